"""Things that are in each other's way, and timber that touches what it is not connected to."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.result import Check
from kingpost.checks.site import Site
from kingpost.geometry import rigging
from kingpost.geometry.contact import contacts
from kingpost.geometry.fasteners import fasteners
from kingpost.geometry.overlap import Probes, meeting_points
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of, boxes_meet
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, WIDEST_GAP
from kingpost.materials.steel import bolt_size
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, norms
from kingpost.model.connectors import FastenerGroup, Pin
from kingpost.model.members import Member
from kingpost.model.steel import Cable
from kingpost.model.structure import Part

SOCKET = 1.5
"""A socket's outer diameter over the nut's width across flats."""
VERBS = {"clash.fastener": "runs into", "clash.spanner": "has no room for a spanner beside"}


def of_part(site: Site, part: Part) -> Iterator[Check]:
    if (piece := site.scene.piece(part.id)).is_closed:
        yield from _between_parts(site, piece)
        yield from _fittings(site, piece)


def of_group(site: Site, group: FastenerGroup) -> Iterator[Check]:
    yield from _holes(site.joint(group.id))
    yield from _fasteners(site, site.joint(group.id))


def of_pin(site: Site, pin: Pin) -> Iterator[Check]:
    for part, _ in _hits(site, Probes(rigging.pin_prisms(site.scene, pin)), [pin.through]):
        yield site.design.subject(part, pin.id).fault("clash.fastener", f'Pin "{pin.id}" runs into "{part}"')


def of_cable(site: Site, cable: Cable) -> Iterator[Check]:
    for part, _ in _hits(site, site.cable_probes(cable.id), [()]):
        for name in (cable.id, part):
            yield site.design.subject(name).fault("clash.cable", f'"{cable.id}" runs through "{part}"')


def _hits(site: Site, probes: Probes, own: Sequence[Collection[str]]) -> Iterator[tuple[str, Array]]:
    """Parts, with the prisms that run into them. `own` are those that do not count: for all, or for each."""
    for name in site.near("solid", bounds_of(probes.bounds.reshape(-1, 3))):
        counts = np.array([name not in parts for parts in own])
        if counts.any() and len(found := probes.hitting(site.scene.piece(name).solid, counts)):
            yield name, found


def _between_parts(site: Site, one: Piece) -> Iterator[Check]:
    first, subject = one.part.id, site.design.subject
    for second in (name for name in site.near("solid", one.solid.bounds, WIDEST_GAP) if name > first):
        other = site.scene.piece(second)
        if second in one.slots or first in other.slots:
            continue
        if len(shared := meeting_points(one.solid, other.solid)):
            for name in (first, second):
                yield subject(name).fault("clash.parts", f'"{first}" and "{second}" overlap', shared[0])
        elif (
            not (one.is_steel and other.is_steel)
            and second not in _connected(site.scene, first)
            and contacts(one.solid, other.solid)
        ):
            reason = f'"{first}" touches "{second}" without a connection; add a bearing, or leave a gap'
            for piece in (one, other):
                if not piece.is_steel:
                    yield subject(piece.part.id).unchecked("timber.bearing", reason)


def _fittings(site: Site, piece: Piece) -> Iterator[Check]:
    """Against other parts and their fittings, fasteners and cables."""
    name, scene, probes = piece.part.id, site.scene, {}
    for fitting in piece.fittings:
        box = fitting.bounds
        others = [(other, scene.piece(other).solid) for other in site.near("solid", box) if other != name]
        for other in (other for other in site.near("fittings", box) if other != name):
            near = (
                own for own in scene.piece(other).fittings if boxes_meet(own.bounds, box, -DEEPEST_OVERLAP)
            )
            others += [(other, theirs.solid) for theirs in near]
        met = {other for other, solid in others if len(meeting_points(fitting.solid, solid))}
        for other in site.near("hardware", box):
            if other not in probes:
                probes[other] = _hardware_probes(site, other)
            met |= {other} if len(probes[other].hitting(fitting.solid)) else set()
        for other in sorted(met):
            message = f'One {fitting.kind} of "{name}" runs into "{other}"'
            yield site.design.subject(name).fault("clash.fitting", message, box.mean(0))


def _hardware_probes(site: Site, name: str) -> Probes:
    if isinstance(group := site.scene.elements[name], FastenerGroup):
        placed = fasteners(group, site.scene.stack(group))
        return Probes([prism for shape, frame in placed for prism in shape.prisms(frame)])
    return site.cable_probes(name)


def _connected(scene: Scene, part: str) -> set[str]:
    """The parts that connectors link to this one, directly or by way of steel."""
    found, waiting = {part}, [part]
    while waiting:
        joined = scene.partners(waiting.pop()) - found
        waiting += [name for name in joined if not isinstance(scene.parts[name], Member)]
        found |= joined
    return found


def _holes(joint: Joint) -> Iterator[Check]:
    for piece in joint.stack.pieces if joint.layers else ():
        part = piece.part
        if not isinstance(part, Member) or joint.stack.is_across_grain(part):
            distances = norms(joint.surroundings(part.id).nearest)
            if distances.min() < joint.hole(part.id) / 2:
                fastener = int(distances.argmin())
                message = f'{joint.name(fastener)} breaks the edge of "{part.id}" with its hole'
                yield joint.design.subject(part.id, joint.group.id).fault(
                    "clash.hole", message, joint.stack.centres[fastener]
                )


def _fasteners(site: Site, joint: Joint) -> Iterator[Check]:
    group, placed = joint.group, fasteners(joint.group, joint.stack)
    socket = Outline.circle(SOCKET * bolt_size(group.diameter).across_flats)
    starts = np.array([frame.origin for _, frame in placed])
    ends = np.array([starts, starts + np.outer([shape.grip for shape, _ in placed], group.frame.z)])
    reach = max(3 * group.diameter, *group.timber_washer)
    # The nut of a fastener that is askew or loose may touch its own parts; that is reported elsewhere.
    own = group.through if joint.stack.irregularity else ()
    if not {*site.near("solid", bounds_of(ends.reshape(-1, 3)), reach)} - {*own}:
        return
    cases: list[tuple[int, str, Prism, Collection[str]]] = []
    for number, (shape, frame) in enumerate(placed):
        shank, *hardware = shape.prisms(frame)
        cases.append((number, "clash.fastener", shank, group.through))
        cases += [(number, "clash.fastener", washer, own) for washer in hardware[1:3]]
        cases += [
            (number, "clash.spanner", Prism(frame, socket, nut.bottom, nut.top), own) for nut in hardware[::3]
        ]
    for part, hitting in _hits(site, Probes([case[2] for case in cases]), [case[3] for case in cases]):
        firsts = {cases[index][1]: cases[index] for index in hitting[::-1]}
        for number, rule, prism, _ in firsts.values():
            message = f'{joint.name(number)} {VERBS[rule]} "{part}"'
            yield site.design.subject(part, group.id).fault(rule, message, prism.frame.origin)
