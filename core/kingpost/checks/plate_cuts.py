"""Stresses on straight cuts across a plate, from the balance of the free body beyond each."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import Restraint
from kingpost.geometry.chords import Chords, chords, ligaments
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.polygons import cross_2d, following
from kingpost.maths.vectors import Array, clamp, norms

LONG_EDGE = 0.2
MOST_EDGES = 100
ZIGZAG_REACH = 5.0
"""In holes: how far a zigzag may run from one connection to another."""
PAIRS_AT_ONCE = 50_000
"""Of a cut and a load, roughly. It bounds the memory for plates with many holes."""


class Cuts(NamedTuple):
    """Stresses in MPa are shaped (combinations, cuts), lengths (cuts), and `ends` (2, 2, cuts)."""

    axial: Array
    """Tension is positive."""
    bending: Array
    shear: Array
    out_of_plane: Array
    net_normal: Array
    net_shear: Array
    length: Array
    net_length: Array
    net_modulus: Array
    """Per thickness."""
    ends: Array
    lateral_length: Array
    buckling_length: Array
    strut_width: Array


_last: list[tuple[object, Cuts] | None] = [None]


def cut_stresses(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    """`held` is the edge that takes whatever the loads leave over; without one, they must balance."""
    given = [polygon, t, *(() if held is None else [held])]
    for load in loads:
        given += [load.stretches, load.forces, *vars(load.loading).values()]
        given += [load.hole, load.concentration, load.holds]
    key = [(np.shape(values), np.asarray(values).tobytes()) for values in given]
    # The plates of one joint come one after another, and are often alike in all.
    last = _last[0]
    if last is None or last[0] != key:
        last = _last[0] = key, _stresses(polygon, t, loads, held)
    return last[1]


def _stresses(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    places = [load.points if load.hole else load.stretches[[0, -1], [0, 1]] for load in loads]
    through = np.concatenate([polygon, *places, [load.centre for load in loads]])
    directions = _directions(polygon, loads, held)
    body = _FreeBody(t, loads, held)
    batch = max(1, PAIRS_AT_ONCE // (len(through) * len(body.points)))
    cuts = [chords(polygon, directions[at : at + batch], through) for at in range(0, len(directions), batch)]
    found = [body.stresses(cut) for cut in (*cuts, ligaments(polygon)) if len(cut.way)]
    return Cuts(*(np.concatenate(column, axis=-1) for column in zip(*found, strict=True)))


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
    def __init__(self, t: float, loads: Sequence[Source], held: Array | None) -> None:
        self.t, self.loads, self.held = t, loads, held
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
        forces = np.concatenate([load.forces for load in loads], axis=1)
        if held is None:
            forces = self._balanced(forces)
        self.forces = forces * max(load.concentration for load in loads)

    def _balanced(self, forces: Array) -> Array:
        """What is left over is spread over all loads; else it would pile up on the shortest cut."""
        arms = self.points - self.points.mean(0)
        turning = np.column_stack([-arms[:, 1], arms[:, 0]]) / max((arms**2).sum(), 1)
        return (
            forces - forces.mean(1, keepdims=True) - cross_2d(arms, forces).sum(-1)[:, None, None] * turning
        )

    def stresses(self, cut: Chords) -> Cuts:
        t, length, count = self.t, cut.end - cut.start, len(self.points)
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
        cut, own = (
            cut.only(counts),
            (length, net_length, net_middle, net_modulus, is_flipped, weights, centres),
        )
        length, net_length, net_middle, net_modulus, is_flipped, weights, centres = (
            column.compress(counts, -1) for column in own
        )
        along, across = (
            (weights[:, None] * axis).reshape(2 * count, -1) for axis in (cut.normal, cut.direction)
        )
        N, V = (self.forces.reshape(len(self.forces), -1) @ shares for shares in (along, across))
        about_line = cross_2d(self.points, self.forces) @ weights + V * cut.level
        V = np.abs(V)
        return Cuts(
            N * (np.where(is_flipped, -1, 1) / (length * t)),
            np.abs(about_line - N * ((cut.start + cut.end) / 2)) / (length**2 * t / 6),
            V / (length * t),
            self._moment_about(cut, centres != is_flipped) / (length * t**2 / 6),
            np.abs(N) / (net_length * t) + np.abs(about_line - N * net_middle) / (net_modulus * t),
            V / (net_length * t),
            length,
            net_length,
            net_modulus,
            np.array([cut.start, cut.end])[:, None] * cut.direction + cut.level * cut.normal,
            *self.restraint.across(cut, weights.round(6) >= 0.5),
        )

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

    def _moment_about(self, cut: Chords, free: Array) -> Array:
        """Out of the plane, with each connection's load at its centre."""
        lifts = np.array([load.loading.force[:, 2] for load in self.loads]).T
        tilts = np.array([load.loading.moment[:, :2].T for load in self.loads]).T
        if not lifts.any() and not tilts.any():
            return np.zeros((len(lifts), free.shape[1]))
        arms = cut.height(self.centres) - cut.level
        one, other = (
            np.abs(((tilts @ side) * cut.direction).sum(1) + lifts @ (arms * side))
            for side in (free.astype(float), 1.0 - free)
        )
        return np.minimum(one, other) if self.held is None else one
