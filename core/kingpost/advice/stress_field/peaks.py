"""The greatest stresses, and the places where they depend on the mesh."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.advice.stress_field.boundary import CORNER, Loop
from kingpost.maths.vectors import Array, norms
from kingpost.model.form import Form
from kingpost.model.members import Member

KINDS = {
    "tension along": (0, 1),
    "compression along": (0, -1),
    "tension across": (1, 1),
    "compression across": (1, -1),
    "shear": (2, 0),
}
"""The column of the stresses, and their sign."""
REACH = 0.15
"""Of a disturbance, in depths."""
SHARPEST_RADIUS = 5.0
NOTICEABLE = 0.005


@dataclass(frozen=True, eq=False)
class Spot:
    """A circle in which the stresses depend on the mesh, or on how a force is taken to enter."""

    cause: str
    centre: Array
    radius: float

    def covers(self, points: Array) -> Array:
        return norms(points - self.centre) <= self.radius


@dataclass(frozen=True, eq=False)
class Peak:
    """`stress` is positive. `cause` says why it depends on the mesh, and is empty if it does not."""

    kind: str
    stress: float
    point: Array
    cause: str


def spot_on(form: Form, cause: str, centre: Array, length: float = 0.0) -> Spot:
    return Spot(cause, centre, length / 2 + REACH * float(form.depth(form.place(centre)[0])))


def sharp_corners(member: Member, loops: Sequence[Loop]) -> Iterator[Spot]:
    """The re-entrant ones, and the ridge."""
    form = member.form
    corners = [point for loop in loops for point in loop.points[loop.turns < -CORNER]]
    for hole in member.holes:
        if 0 < hole.radius < SHARPEST_RADIUS:
            corners += list(hole.placed(form, hole.contour).corners[::2])
    if form.pitch:
        corners.append(form.point(0.0, form.apex_depth))
    return (spot_on(form, "sharp corner", corner) for corner in corners)


def peaks_of(points: Array, stresses: Array, spots: Sequence[Spot], is_marked: Array) -> Iterator[Peak]:
    """Of each kind, the greatest outside the spots; and that within them, where it is greater still."""
    for kind, (column, sign) in KINDS.items():
        values, least = sign * stresses[:, column] if sign else np.abs(stresses[:, column]), NOTICEABLE
        for is_among in (~is_marked, is_marked):
            at = int((values * is_among).argmax())
            if is_among[at] and values[at] > least:
                covering = sorted((spot.radius, spot.cause) for spot in spots if spot.covers(points[at]))
                yield Peak(kind, float(values[at]), points[at], covering[0][1] if covering else "")
                least = values[at] * 1.01
