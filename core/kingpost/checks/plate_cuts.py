"""Stresses on straight cuts across a plate, from the balance of the free body beyond each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_sections import Sections, sections
from kingpost.maths.vectors import Array


class Cuts(NamedTuple):
    """Stresses in MPa are shaped (combinations, cuts), lengths (cuts), and `ends` (2, 2, cuts)."""

    axial: Array
    """Tension is positive."""
    bending: Array
    shear: Array
    net_bending: Array
    out_of_plane: Array
    """It has a single row of zeros if no load leaves the plane."""
    length: Array
    net_length: Array
    net_modulus: Array
    """Per thickness."""
    ends: Array
    lateral_length: Array
    buckling_length: Array
    strut_width: Array

    def only(self, chosen: Array) -> "Cuts":
        numbers = chosen.nonzero()[0]
        return Cuts(*(column.take(numbers, -1) for column in self))


def cut_stresses(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    """`held` is the edge that takes whatever the loads leave over; without one, they must balance."""
    actions = [column for load in loads for column in (load.loading.force[:, :2], load.loading.moment[:, 2:])]
    sizes = np.concatenate(actions, axis=1) * (max(load.concentration for load in loads) / t)
    found = []
    for own in sections(polygon, loads, held):
        stresses = sizes @ own.influences
        np.abs(stresses[1:], out=stresses[1:])
        out_of_plane = _moment_about(own, loads, held is not None) / (own.length * t**2 / 6)
        found.append((*stresses, out_of_plane, *(getattr(own, name) for name in Cuts._fields[5:])))
    if len(found) == 1:
        return Cuts(*found[0])
    return Cuts(*(np.concatenate(column, axis=-1) for column in zip(*found, strict=True)))


def _moment_about(cut: Sections, loads: Sequence[Source], is_held: bool) -> Array:
    """Out of the plane, with each connection's load at its centre."""
    lifts = np.array([load.loading.force[:, 2] for load in loads]).T
    tilts = np.array([load.loading.moment[:, :2].T for load in loads]).T
    if not lifts.any() and not tilts.any():
        return np.zeros((1, len(cut.length)))
    per_load = np.array([cut.arms, *(np.broadcast_to(axis, cut.arms.shape) for axis in cut.direction)])
    actions = np.concatenate([lifts, tilts[:, 0], tilts[:, 1]], axis=1)
    one, other = (
        np.abs(actions @ (per_load * side).reshape(-1, len(cut.length)))
        for side in (cut.is_free, ~cut.is_free)
    )
    return one if is_held else np.minimum(one, other)
