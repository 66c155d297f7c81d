"""Stresses on straight cuts across a plate, from the balance of the free body beyond each."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.geometry.chords import Chords, chords
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import cross_2d, following, nearest_on_segments
from kingpost.maths.vectors import Array, norms

LONG_EDGE = 0.2
MOST_EDGES = 100


class Cuts(NamedTuple):
    """Stresses in MPa are shaped (combinations, cuts), lengths (cuts), and `ends` (2, 2, cuts)."""

    axial: Array
    bending: Array
    shear: Array
    out_of_plane: Array
    net_normal: Array
    net_shear: Array
    length: Array
    net_length: Array
    ends: Array


def farthest_edges(polygon: Array, centre: Array) -> list[Array]:
    edges = _long_edges(polygon)
    distances = norms(nearest_on_segments(centre[None], edges[:, 0], edges[:, 1])[0] - centre)
    return list(edges[distances > distances.max() - DISTANCE])


def cut_stresses(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    """`held` is the edge that takes whatever the loads leave over; without one, they must balance."""
    if held is None:
        directions = _directions(polygon, loads)
    else:
        directions = np.diff(held, axis=0) / norms(np.diff(held, axis=0))
    places = [load.points if load.hole else load.stretches[[0, -1], [0, 1]] for load in loads]
    through = np.concatenate([polygon, *places, [load.centre for load in loads]])
    body = _FreeBody(t, loads, held)
    found = [body.stresses(chords(polygon, direction, through)) for direction in directions]
    return Cuts(*(np.concatenate(column, axis=-1) for column in zip(*found, strict=True)))


def _long_edges(polygon: Array) -> Array:
    edges = np.stack([polygon, following(polygon)], axis=1)
    lengths = norms(edges[:, 1] - edges[:, 0])
    return edges[lengths >= LONG_EDGE * lengths.max() - DISTANCE]


def _directions(polygon: Array, loads: Sequence[Source]) -> Array:
    """Along and across the long edges, the lines of fasteners and the lines between connections."""
    vectors = [*np.diff(_long_edges(polygon), axis=1)[:MOST_EDGES, 0]]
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
        t, length, is_hole = self.t, cut.end - cut.start, self.holes > 0
        net_length, net_middle, net_modulus = cut.net(self.points[is_hole], self.holes[is_hole])
        weights = self._weights(cut)
        N, V = (self.forces @ cut.normal) @ weights.T, (self.forces @ cut.direction) @ weights.T
        about_line = cross_2d(self.points, self.forces) @ weights.T + V * cut.level
        ends = (
            np.array([cut.start, cut.end])[:, None] * cut.direction[:, None] + cut.level * cut.normal[:, None]
        )
        every = Cuts(
            axial=np.abs(N) / (length * t),
            bending=np.abs(about_line - N * (cut.start + cut.end) / 2) / (length**2 * t / 6),
            shear=np.abs(V) / (length * t),
            out_of_plane=self._moment_about(cut) / (length * t**2 / 6),
            net_normal=np.abs(N) / (net_length * t) + np.abs(about_line - N * net_middle) / (net_modulus * t),
            net_shear=np.abs(V) / (net_length * t),
            length=length,
            net_length=net_length,
            ends=ends,
        )
        # Loads are not spread finely enough for a cut that only clips a corner.
        shortest = max(4 * float(norms(self.stretches[:, 1] - self.stretches[:, 0]).max()), 1.0)
        counts = (length > min(shortest, length.max() / 2)) | (net_length < length - DISTANCE)
        return Cuts(*(column[..., counts] for column in every))

    def _is_held_beyond(self, cut: Chords) -> Array:
        return np.array(False) if self.held is None else cut.beyond(self.held.mean(0)[None])

    def _weights(self, cut: Chords) -> Array:
        """(cuts, loads): how much of each load acts on the free body."""
        first, second = np.split(cut.beyond(np.concatenate([*self.stretches.swapaxes(0, 1)])), 2, axis=1)
        heights = self.stretches @ cut.normal
        crossing = (heights.max(-1) - cut.level[:, None]) / np.maximum(np.ptp(heights, axis=-1), 1e-9)
        beyond = np.where(first == second, first, np.clip(crossing, 0, 1))
        return np.where(self._is_held_beyond(cut), 1 - beyond, beyond)

    def _moment_about(self, cut: Chords) -> Array:
        """Out of the plane, with each connection's load at its centre."""
        lifts = np.array([load.loading.force[:, 2] for load in self.loads]).T
        tilts = np.array([load.loading.moment[:, :2] @ cut.direction for load in self.loads]).T
        tilts += lifts * (self.centres @ cut.normal)
        free = cut.beyond(self.centres) != self._is_held_beyond(cut)
        one, other = (np.abs(tilts @ side.T - (lifts @ side.T) * cut.level) for side in (free, ~free))
        return np.minimum(one, other) if self.held is None else one
