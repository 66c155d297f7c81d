"""Fasteners and cables that are in each other's way."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.result import Check
from kingpost.checks.site import Site
from kingpost.geometry.solid import boxes_meet
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup
from kingpost.model.steel import Cable


def check_hardware_clashes(site: Site, element: FastenerGroup | Cable) -> Iterator[Check]:
    name, is_group = element.id, isinstance(element, FastenerGroup)
    for rods in site.rods(name):
        near = (
            (other, theirs) for other in site.near("hardware", rods.bounds) for theirs in site.rods(other)
        )
        for other, theirs in (pair for pair in near if boxes_meet(rods.bounds, pair[1].bounds)):
            if is_group and isinstance(site.scene.elements[other], FastenerGroup):
                yield from _between_groups(site.joint(name), site.joint(other), *rods.meeting(theirs))
            elif name != other and len(rods.meeting(theirs)[0]):
                place = (min(element.through), name) if isinstance(element, FastenerGroup) else (name,)
                yield site.design.subject(*place).fault(
                    "clash.cable", '"{}" and "{}" run into each other'.format(*sorted((name, other)))
                )


def _between_groups(joint: Joint, other: Joint, ours: Array, theirs: Array) -> Iterator[Check]:
    (our_kind, first), (their_kind, second) = (
        divmod(ours, len(joint.group.points)),
        divmod(theirs, len(other.group.points)),
    )
    differ, is_washer = (first != second) | (other is not joint), (our_kind > 0) & (their_kind > 0)
    subject = joint.design.subject(min(joint.group.through), joint.group.id)
    for rule, applies, verb in (
        ("clash.washers", is_washer, "overlap with their washers"),
        ("clash.fastener", ~is_washer, "run into each other"),
    ):
        for pair in np.flatnonzero(differ & applies)[:1]:
            name = other.name(second[pair])
            message = f"{joint.name(first[pair])} and {name[0].lower()}{name[1:]} {verb}"
            yield subject.fault(rule, message, joint.stack.centres[first[pair]])
