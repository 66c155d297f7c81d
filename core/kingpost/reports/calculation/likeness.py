"""Which parts and joints are alike. Like ones share a chapter, where the worst case of each check stands."""

from collections.abc import Hashable
from dataclasses import fields
from functools import cached_property

import numpy as np

from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.assemblies import Assembly
from kingpost.model.bars import Bar
from kingpost.model.connectors import Connector, FastenerGroup, Pin, Weld
from kingpost.model.members import Member
from kingpost.model.steel import Cable, Plate
from kingpost.model.structure import Model
from kingpost.model.values import Element

OF_ONE_PLACE = {
    "id",
    "global_id",
    "start",
    "end",
    "up",
    "origin",
    "x_axis",
    "normal",
    "down",
    "cuts",
    "imported",
}
OF_ONE_CASE = {
    "forces",
    "loads",
    "doubt",
    "prestress",
    "sag",
    "through",
    "between",
    "cable",
    "outline",
    "points",
}


class Likeness:
    def __init__(self, model: Model) -> None:
        self.elements = {element.id: element for element in model.elements}

    @cached_property
    def kinds(self) -> dict[str, int]:
        """By id, a number that like elements share. Plates may differ in outline, and cables in length."""
        found: dict[Hashable, int] = {}
        return {name: found.setdefault(self._kind(e), len(found)) for name, e in self.elements.items()}

    def _kind(self, element: Element) -> Hashable:
        skipped = OF_ONE_PLACE | OF_ONE_CASE
        own: list[Hashable] = [getattr(element, f.name) for f in fields(element) if f.name not in skipped]
        if isinstance(element, Bar):
            own.append(round(element.length))
        if isinstance(element, FastenerGroup):
            own.append(_spread(np.array(element.points)))
        if isinstance(element, Connector):
            names = [*element.joins, *filter(None, [getattr(element, "cable", None)])]
            own.append(frozenset(self._kind(self.elements[name]) for name in names))
        return type(element), *own

    def of_joint(self, joint: Assembly) -> Hashable:
        return tuple(sorted(self.kinds[name] for name in (*joint.own_ids, *joint.joined)))

    def shape(self, joint: Assembly) -> Hashable:
        """Like joints of one shape, wherever they lie, share a drawing."""
        own = [self.elements[name] for name in joint.own_ids]
        points = [point for element in own for point in _landmarks(element)]
        if not points:
            return joint.name
        middle = np.mean(points, axis=0)
        for element in (self.elements[name] for name in joint.joined):
            if isinstance(element, Bar | Cable):
                near, far = sorted(np.array([element.start, element.end]), key=lambda p: norms(p - middle))
                points += [near, near + 200 * (far - near) / norms(far - near)]
                if isinstance(element, Member):
                    points += _near_cuts(element, near, middle)
        return _spread(np.array(points))


def _near_cuts(member: Member, end: Array, middle: Array) -> list[Array]:
    """Each by its point nearest to the joint, and one beyond that."""
    points = []
    for cut in (cut for cut in member.cuts if norms(cut.point - end) < member.length / 2):
        normal = unit(cut.normal)
        foot = middle - (middle - cut.point) @ normal * normal
        points += [foot, foot + 100 * normal]
    return points


def _landmarks(element: Element) -> Array:
    match element:
        case Plate():
            return element.frame.to_global(element.contour.landmarks(2))
        case FastenerGroup():
            return element.centres
        case Weld():
            return np.array([element.start, element.end])
        case Pin():
            return np.array([element.origin])
    return np.zeros((0, 3))


def _spread(points: Array) -> Hashable:
    """Each point's mean distance from all of them, which no turn, move or order changes."""
    # The odd offset keeps round sizes clear of the rounding's steps.
    return tuple(sorted(round(float(norms(points - point).mean()) + 0.0137, 1) for point in points))
