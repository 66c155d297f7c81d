"""The straight cuts across a plate that may govern, and what lies beyond each. No load has a part in them."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import Restraint
from kingpost.geometry.chords import Chords, chords, ligaments
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.caching import by_value
from kingpost.maths.polygons import following
from kingpost.maths.vectors import Array, clamp, norms

LONG_EDGE = 0.2
MOST_EDGES = 100
ZIGZAG_REACH = 5.0
"""In holes: how far a zigzag may run from one connection to another."""
PAIRS_AT_ONCE = 50_000
"""Of a cut and a load, roughly. It bounds the memory for plates with many holes."""


MOST_KEPT_POINTS = 100


class Sections(NamedTuple):
    """Arrays have the cuts on their last axis."""

    cut: Chords
    net_length: Array
    net_middle: Array
    net_modulus: Array
    is_flipped: Array
    weights: Array
    """For each point of the loads, how much of it acts on the free body."""
    is_free: Array
    """The same for each load's centre."""
    struts: tuple[Array, Array, Array]


def sections(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    """In batches. Those of a small plate are kept for its like."""
    is_small = sum(len(load.points) for load in loads) <= MOST_KEPT_POINTS
    return (_kept if is_small else _batches)(polygon, loads, held)


@by_value(16, lambda polygon, loads, held: (polygon, held, [(s.stretches, s.hole, s.holds) for s in loads]))
def _kept(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    return list(_batches(polygon, loads, held))


def _batches(polygon: Array, loads: Sequence[Source], held: Array | None) -> Iterable[Sections]:
    places = [load.points if load.hole else load.stretches[[0, -1], [0, 1]] for load in loads]
    through = np.concatenate([polygon, *places, [load.centre for load in loads]])
    directions, body = _directions(polygon, loads, held), _FreeBody(loads, held)
    batch = max(1, PAIRS_AT_ONCE // (len(through) * len(body.points)))
    cuts = [chords(polygon, directions[at : at + batch], through) for at in range(0, len(directions), batch)]
    return (body.sections(cut) for cut in (*cuts, ligaments(polygon)) if len(cut.way))


def _long_edges(polygon: Array) -> Array:
    edges = np.stack([polygon, following(polygon)], axis=1)
    lengths = norms(edges[:, 1] - edges[:, 0])
    return edges[lengths >= LONG_EDGE * lengths.max() - DISTANCE]


def _directions(polygon: Array, loads: Sequence[Source], held: Array | None) -> Array:
    """Along and across the long edges, the lines of fasteners and the lines between connections."""
    vectors = [*np.diff(_long_edges(polygon), axis=1)[:MOST_EDGES, 0]]
    vectors += [] if held is None else [held[1] - held[0]]
    vectors += [first.centre - second.centre for first, second in combinations(loads, 2)]
    for load in loads:
        offsets = load.points[:, None] - load.points
        gaps = np.where(offsets.any(-1), norms(offsets), np.inf)
        vectors += [*offsets[np.isfinite(gaps) & (gaps < gaps.min() + DISTANCE)]]
    angles = np.array([np.arctan2(y, x) for x, y in vectors if np.hypot(x, y) > 1]) % (np.pi / 2)
    angles = angles[np.unique(angles.round(6), return_index=True)[1]]
    angles = np.concatenate([angles, angles + np.pi / 2])
    return np.column_stack([np.cos(angles), np.sin(angles)])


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
        own = net_length, net_middle, net_modulus, is_flipped, weights, centres != is_flipped
        cut, kept = cut.only(counts), [column.compress(counts, -1) for column in own]
        struts = self.restraint.across(cut, weights.compress(counts, -1).round(6) >= 0.5)
        return Sections(cut, *kept, struts)  # type: ignore[call-arg, arg-type]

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
