"""Conditions that any passing layout meets, for thousands at once. They only spare the ordinary check work.

Arrays are shaped (cases, fasteners, layouts), or like the end of that. Points and forces are complex numbers.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.designing.cracks import TINY, Cracks
from kingpost.designing.spot import Spot
from kingpost.designing.strength import Strength, angle_index
from kingpost.designing.walls import FARTHEST, Wall
from kingpost.eurocode import fasteners as ec5
from kingpost.eurocode import spacing
from kingpost.eurocode.steel import LEAST_EDGE
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member

IN_ONE_ROW = 0.5


class Ratio(NamedTuple):
    """Of demand to capacity, or something less."""

    rule: str
    part: str
    values: Array


def over(least: Array | float, distance: Array) -> Array:
    return least / np.maximum(distance + DISTANCE, TINY)


def fit(wall: Wall, group: FastenerGroup, patterns: Array, places: Array) -> Iterator[Ratio]:
    """For each pattern in each place, whatever its load."""
    room = wall.room(patterns, places)
    if not isinstance(wall.part, Member):
        yield Ratio("plate.edge", wall.part.id, over(LEAST_EDGE * group.hole_in_steel, room.min(0)))
        return
    is_end = abs(wall.normals.real) > abs(wall.normals.imag)
    for rule, sides in (("timber.a3c", is_end), ("timber.a4c", ~is_end)):
        nearest = room[sides].min(0, initial=np.inf)
        yield Ratio(rule, wall.part.id, over(spacing.a_4c(group.diameter), nearest))


class Rows:
    """How the patterns lie in one member. Arrays end in (fasteners, patterns)."""

    def __init__(self, wall: Wall, group: FastenerGroup, patterns: Array) -> None:
        local, d = patterns.T / wall.grain, group.diameter
        offsets = local[:, None] - local
        along, across = abs(offsets.real), abs(offsets.imag)
        along[np.diag_indices(len(local))] = np.inf
        self.gap = np.where(across < spacing.a_2(group.kind, d) - DISTANCE, along, np.inf).min(0)
        """To the nearest fastener that is not far enough off across the grain."""
        self.mates = across < IN_ONE_ROW
        self.n, a_1 = self.mates.sum(0), np.where(self.mates, along, np.inf).min(0)
        distinct, index = np.unique(self.n + 1j * np.minimum(a_1, FARTHEST).round(3), return_inverse=True)
        n_ef = np.array([ec5.effective_number(round(row.real), row.imag, d) for row in distinct])
        self.n_ef = n_ef[index].reshape(self.n.shape)


def pattern_bounds(
    spot: Spot, wall: Wall, rows: Rows, group: FastenerGroup, strength: Strength
) -> Iterator[Ratio]:
    """For each pattern, wherever it lies, in the best grade and thickness."""
    best, name = strength.best, wall.part.id
    yield Ratio("timber.a1", name, over(spacing.a_1(group.kind, group.diameter, 0), rows.gap.min(0)))
    along = (abs((spot.force / wall.grain).real) / spot.factor).max()
    yield Ratio(
        "fastener.row", name, along / (rows.n_ef / rows.n).sum(0) / best[angle_index(np.array(wall.grain))]
    )


class Loaded:
    """Layouts under their loads, which stay on their lines wherever the group goes."""

    def __init__(
        self, spot: Spot, group: FastenerGroup, patterns: Array, which: Array, places: Array
    ) -> None:
        """Each layout has the pattern that `which` says."""
        self._spot, self._group, self._which = spot, group, which
        self._places, self._arms = places, (arms := patterns.T[:, which])
        self.points = arms + places
        moments = spot.moment[:, None] - (places.conj() * spot.force[:, None]).imag
        turning = 1j * arms / np.maximum((abs(arms) ** 2).sum(0), TINY)
        self.forces = spot.force[:, None, None] / len(arms) + moments[:, None] * turning
        self.sizes = abs(self.forces)

    def axial_demand(self) -> Array:
        """The F_ax,Rk that the bolt with the most tension needs."""
        spot, x, y = self._spot, self._arms.real, self._arms.imag
        tilting = spot.tilting[:, None] + 1j * self._places * spot.axial[:, None]
        xx, xy, yy = (x * x).sum(0), (x * y).sum(0), (y * y).sum(0)
        determinant = np.where(xx * yy - xy**2 > 1, xx * yy - xy**2, np.inf)
        by_x, by_y = -tilting.imag * yy - tilting.real * xy, tilting.real * xx + tilting.imag * xy
        tensions = spot.axial[:, None, None] / len(x) + (by_x[:, None] * x + by_y[:, None] * y) / determinant
        return (abs(tensions).max(1) / spot.factor[:, None]).max(0)

    def demands(self, wall: Wall, rows: Rows) -> tuple[Array, Array]:
        """The F_v,Rk that each fastener needs in its direction; and that along the grain, for the rows."""
        local, factor = self.forces / wall.grain, self._spot.factor[:, None, None]
        alpha = np.arctan2(abs(local.imag), abs(local.real))
        single = self.sizes / factor / ec5.row_efficiency((rows.n_ef / rows.n)[:, self._which], alpha)
        sums = np.einsum("cfl,gfl->cgl", abs(local.real), rows.mates[..., self._which].astype(float))
        return single, (sums / factor / rows.n_ef[:, self._which]).max((0, 1))

    def ratios(self, wall: Wall, rows: Rows, thickness: float) -> Iterator[Ratio]:
        kind, d, name = self._group.kind, self._group.diameter, wall.part.id
        forces = self.forces * (self._spot.sign(name)[:, None, None] / wall.grain)
        ways, reach = forces / np.maximum(self.sizes, TINY), wall.reach(self.points)
        least = spacing.a_1(kind, d, abs(ways.real).max(0))
        yield Ratio("timber.a1", name, over(least, rows.gap[:, self._which]).max(0))
        acts, unloaded = self.sizes > 1, spacing.a_3c(kind, d, ways.imag)
        for sign, to_end, to_edge in zip((1, -1), reach[:2], reach[2:], strict=True):
            is_pulled, is_pushed = acts & (sign * ways.real > -NEGLIGIBLE), sign * ways.imag > NEGLIGIBLE
            for rule, minimum, distance in (
                ("a3t", is_pulled * spacing.a_3t(d), to_end),
                ("a3c", (acts & ~is_pulled) * unloaded, to_end),
                ("a4t", is_pushed * spacing.a_4t(d, ways.imag), to_edge),
            ):
                yield Ratio(f"timber.{rule}", name, over(minimum.max(0), distance).max(0))
        yield Ratio("timber.a4c", name, over(spacing.a_4c(d), reach[2:].min((0, 1))))
        yield Ratio("timber.clearance", name, over(spacing.a_4c(d), wall.clearance(self.points).min(0)))
        cracks = Cracks(self._spot, wall, self.points, reach[2:], thickness)
        yield from (Ratio(rule, name, values) for rule, values in cracks.ratios(forces.imag, self.sizes, d))
