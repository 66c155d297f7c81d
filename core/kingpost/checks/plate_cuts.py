"""Stresses on straight cuts across a plate, from the balance of the free body beyond each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_sections import Sections, sections
from kingpost.geometry.chords import Chords
from kingpost.maths.caching import by_value
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Array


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


def _given(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> object:
    own = [
        (s.stretches, s.forces, s.loading.force, s.loading.moment, s.hole, s.concentration, s.holds)
        for s in loads
    ]
    return polygon, t, held, own


# The plates of one joint come one after another, and are often alike in all.
@by_value(1, _given)
def cut_stresses(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    """`held` is the edge that takes whatever the loads leave over; without one, they must balance."""
    points = np.concatenate([load.points for load in loads])
    forces = np.concatenate([load.forces for load in loads], axis=1)
    if held is None:
        forces = _balanced(points, forces)
    forces = forces * max(load.concentration for load in loads)
    turning = cross_2d(points, forces)
    found = [
        _stresses(own, t, forces, turning, _moment_about(own.cut, own.is_free, loads, held is not None))
        for own in sections(polygon, loads, held)
    ]
    return Cuts(*(np.concatenate(column, axis=-1) for column in zip(*found, strict=True)))


def _balanced(points: Array, forces: Array) -> Array:
    """What is left over is spread over all loads; else it would pile up on the shortest cut."""
    arms = points - points.mean(0)
    turning = np.column_stack([-arms[:, 1], arms[:, 0]]) / max((arms**2).sum(), 1)
    return forces - forces.mean(1, keepdims=True) - cross_2d(arms, forces).sum(-1)[:, None, None] * turning


def _stresses(own: Sections, t: float, forces: Array, turning: Array, out_of_plane: Array) -> Cuts:
    """`turning` is each force's moment about the origin."""
    cut, length, flat = own.cut, own.cut.end - own.cut.start, forces.reshape(len(forces), -1)
    N, V = (
        flat @ (own.weights[:, None] * axis).reshape(flat.shape[1], -1)
        for axis in (cut.normal, cut.direction)
    )
    about_line, V = turning @ own.weights + V * cut.level, np.abs(V)
    return Cuts(
        N * (np.where(own.is_flipped, -1, 1) / (length * t)),
        np.abs(about_line - N * ((cut.start + cut.end) / 2)) / (length**2 * t / 6),
        V / (length * t),
        out_of_plane / (length * t**2 / 6),
        np.abs(N) / (own.net_length * t) + np.abs(about_line - N * own.net_middle) / (own.net_modulus * t),
        V / (own.net_length * t),
        length,
        own.net_length,
        own.net_modulus,
        np.array([cut.start, cut.end])[:, None] * cut.direction + cut.level * cut.normal,
        *own.struts,
    )


def _moment_about(cut: Chords, free: Array, loads: Sequence[Source], is_held: bool) -> Array:
    """Out of the plane, with each connection's load at its centre."""
    lifts = np.array([load.loading.force[:, 2] for load in loads]).T
    tilts = np.array([load.loading.moment[:, :2].T for load in loads]).T
    if not lifts.any() and not tilts.any():
        return np.zeros((len(lifts), free.shape[1]))
    arms = cut.height(np.array([load.centre for load in loads])) - cut.level
    one, other = (
        np.abs(((tilts @ side) * cut.direction).sum(1) + lifts @ (arms * side))
        for side in (free.astype(float), 1.0 - free)
    )
    return one if is_held else np.minimum(one, other)
