"""The straight cuts across a plate that may govern, and what loads of unit size do to each."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import Restraint
from kingpost.checks.sharing import unit_shares
from kingpost.geometry.chords import Chords, chords, ligaments
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.caching import by_value
from kingpost.maths.polygons import cross_2d, segments_of
from kingpost.maths.vectors import Array, clamp, norms

LONG_EDGE = 0.2
MOST_EDGES = 100
RIGHT_ANGLE, SAME_ANGLE = np.pi / 2, 5e-5
ZIGZAG_REACH = 5.0
"""In holes: how far a zigzag may run from one connection to another."""
PAIRS_AT_ONCE = 50_000
"""Of a cut and a load, roughly. It bounds the memory for plates with many holes."""
MOST_KEPT_POINTS = 100


class Sections(NamedTuple):
    """Arrays have the cuts on their last axis, and are for a thickness of 1 mm."""

    influences: Array
    """(4, 3 x loads, cuts): axial, bending, shear and net bending stress from each load's Fx, Fy and M."""
    length: Array
    net_length: Array
    net_modulus: Array
    ends: Array
    lateral_length: Array
    buckling_length: Array
    strut_width: Array
    direction: Array
    arms: Array
    """From the cut to each load's centre."""
    is_free: Array
    """Whether that centre lies on the free body."""


def sections(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    """In batches. Those of a small plate are kept for its like."""
    is_small = sum(len(load.points) for load in loads) <= MOST_KEPT_POINTS
    return (_kept if is_small else _batches)(polygon, loads, held)


@by_value(16, lambda polygon, loads, held: (polygon, held, [load.place for load in loads]))
def _kept(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    columns = zip(*_batches(polygon, loads, held), strict=True)
    return [Sections(*(np.concatenate(column, axis=-1) for column in columns))]


def _batches(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    places = [load.points if load.hole else load.stretches[[0, -1], [0, 1]] for load in loads]
    through = np.concatenate([polygon, *places, [load.centre for load in loads]])
    directions, body = _directions(polygon, loads, held), _FreeBody(loads, held)
    batch = max(1, PAIRS_AT_ONCE // (len(through) * len(body.points)))
    cuts = [chords(polygon, directions[at : at + batch], through) for at in range(0, len(directions), batch)]
    cuts[-1] = cuts[-1].followed_by(ligaments(polygon))
    return (body.sections(cut) for cut in cuts if len(cut.way))


def _long_edges(polygon: Array) -> Array:
    edges = segments_of(polygon)
    lengths = norms(edges[:, 1] - edges[:, 0])
    return edges[lengths >= LONG_EDGE * lengths.max() - DISTANCE]


def _directions(polygon: Array, loads: Sequence[Source], held: Array | None) -> Array:
    """Along and across the long edges, the lines of fasteners and the lines between connections."""
    vectors = [np.diff(_long_edges(polygon), axis=1)[:MOST_EDGES, 0]]
    vectors += [] if held is None else [held[1:] - held[0]]
    vectors += [(first.centre - second.centre)[None] for first, second in combinations(loads, 2)]
    for points in (load.points for load in loads if len(load.points) > 1):
        gaps = norms(offsets := points[:, None] - points)
        vectors.append(offsets[(gaps > 0) & (gaps < gaps.min(initial=np.inf, where=gaps > 0) + DISTANCE)])
    found = np.concatenate(vectors)
    kept: list[float] = []
    for angle in dict.fromkeys((np.arctan2(*found[norms(found) > 1].T[::-1]) % RIGHT_ANGLE).tolist()):
        if all(SAME_ANGLE < abs(angle - other) < RIGHT_ANGLE - SAME_ANGLE for other in kept):
            kept.append(angle)
    angles = np.add.outer([0, RIGHT_ANGLE], sorted(kept) or [0.0]).ravel()
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _balanced(points: Array, forces: Array) -> Array:
    """What is left over is spread over all loads; else it would pile up on the shortest cut."""
    arms = points - points.mean(0)
    turning = arms[:, ::-1] * (-1, 1) / max((arms**2).sum(), 1)
    return forces - forces.mean(1, keepdims=True) - cross_2d(arms, forces).sum(-1)[:, None, None] * turning


class _FreeBody:
    def __init__(self, loads: Sequence[Source], held: Array | None) -> None:
        self.loads, self.held = loads, held
        self.stretches = np.concatenate([load.stretches for load in loads])
        self.points = self.stretches.mean(1)
        self.holes = np.concatenate([np.full(len(load.points), load.hole) for load in loads])
        self.centres = np.array([load.centre for load in loads])
        self.owner = np.concatenate([np.full(len(load.points), index) for index, load in enumerate(loads)])
        self.is_hole = self.holes > 0
        centres, owner = self.points[self.is_hole], self.owner[self.is_hole]
        self.linked = (owner[:, None] == owner) | (
            norms(centres[:, None] - centres) < ZIGZAG_REACH * self.holes.max()
        )
        self.restraint = Restraint(loads, held)
        forces = np.zeros((len(loads), 3, *self.points.shape))
        for index, load in enumerate(loads):
            forces[index, :, self.owner == index] = unit_shares(load.points).swapaxes(0, 1)
        forces = forces.reshape(-1, *self.points.shape)
        forces = _balanced(self.points, forces) if held is None else forces
        self._actions = np.array([forces[..., 0], forces[..., 1], cross_2d(self.points, forces)])

    def sections(self, cut: Chords) -> Sections:
        length, count = cut.end - cut.start, len(self.points)
        net_length, net_middle, net_modulus = cut.net(
            self.points[self.is_hole], self.holes[self.is_hole], self.linked
        )
        # The ends of the held edge are drawn in a little, so that they lie clearly on one side.
        held = np.zeros((0, 2)) if self.held is None else 0.98 * self.held + 0.02 * self.held[::-1]
        beyond = cut.beyond(np.concatenate([*self.stretches.swapaxes(0, 1), self.centres, held]))
        first, second, centres, held_ends = np.split(beyond, np.cumsum([count, count, len(self.centres)]))
        is_flipped, is_crossed = held_ends.any(0), first != second
        heights = self.stretches @ cut.normals.T
        weights = (first != is_flipped).astype(float)
        piece, chord = np.nonzero(is_crossed)
        low, high = np.sort(heights[piece, :, cut.way[chord]]).T
        crossing = (high - cut.level[chord]) / np.maximum(high - low, 1e-9)
        weights[piece, chord] = np.abs(is_flipped[chord] - clamp(crossing, 0, 1))
        counts = (length > self._shortest(cut, heights, is_crossed)) | (net_length < length - DISTANCE)
        counts &= held_ends.all(0) | ~is_flipped
        own = length, net_length, net_middle, net_modulus, is_flipped, weights, centres != is_flipped
        cut, kept = cut.only(counts), (column.compress(counts, -1) for column in own)
        length, net_length, net_middle, net_modulus, is_flipped, weights, is_free = kept
        N, V, M = self._forces(cut, weights)
        influences = [
            N * ((1 - 2 * is_flipped) / length),
            (M - N * ((cut.start + cut.end) / 2)) * (6 / length**2),
            V / length,
            (M - N * net_middle) / net_modulus,
        ]
        ends = np.array([cut.start, cut.end])[:, None] * cut.direction + cut.level * cut.normal
        struts, arms = self.restraint.across(cut, weights >= 0.4999995), cut.height(self.centres) - cut.level
        return Sections(
            np.array(influences), length, net_length, net_modulus, ends, *struts, cut.direction, arms, is_free
        )

    def _forces(self, cut: Chords, weights: Array) -> tuple[Array, Array, Array]:
        """Across each cut, along it, and about its point that is nearest to the origin."""
        x, y, turning = self._actions @ weights
        cosine, sine = cut.direction
        along = x * cosine + y * sine
        return y * cosine - x * sine, along, turning + along * cut.level

    def _shortest(self, cut: Chords, heights: Array, is_crossed: Array) -> Array:
        """A weld's load is not spread finely enough for a cut that clips its corner or grazes its line."""
        shortest = np.full(len(cut.way), 0.1)
        for index, load in enumerate(self.loads):
            own = self.owner == index
            if (is_parted := is_crossed[own].any(0)).any():
                piece = float(norms(load.stretches[0, 1] - load.stretches[0, 0]))
                grazes = np.ptp(heights[own], axis=(0, 1)) < WIDEST_GAP
                least = np.where(grazes, np.inf, 4 * piece)[cut.way[is_parted]]
                shortest[is_parted] = np.maximum(shortest[is_parted], least)
        return shortest
