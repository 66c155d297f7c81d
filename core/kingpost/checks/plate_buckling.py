"""Buckling of a plate's free lengths, as struts of Whitmore's width."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.checks.plate_cuts import Cuts
from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import CLAMPED, HINGED, SPREAD
from kingpost.checks.plate_steel import Finding, PlateSteel
from kingpost.checks.subject import Worst
from kingpost.checks.workings import plates as workings
from kingpost.eurocode import steel as ec3
from kingpost.geometry.boundary import cast
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import segments_of
from kingpost.maths.vectors import Array, norms

# Stresses below this share of f_y get no record.
SLIGHT = 0.002
# A smaller share of a load is what rounding leaves of one that is square to the path.
LEAST_PUSH = 1e-5


def stability(polygon: Array, steel: PlateSteel, loads: Sequence[Source], cuts: Cuts) -> Iterator[Finding]:
    """Across every cut; and for each group or pin alone, since on a cut a tie may hide a strut beside it."""
    t, f_y, f_yd = steel.t, steel.f_y, steel.f_y / steel.annex.gamma_M1
    struts = [(np.minimum(cuts.axial, 0) * (-t * cuts.length), cuts.buckling_length, cuts.strut_width)]
    struts += [own for load in loads if load.hole and (own := _from_holes(polygon, load, loads))]
    for force, length, width in struts:
        if (force / (width * t)).max() > SLIGHT * f_y:
            chi = ec3.buckling_reduction(f_y, ec3.strip_buckling_stress(t, length), ec3.CURVE_C)
            at = Worst(force, chi * width * t * f_yd)
            working = f"N_b,Rd = {at(chi):.3f} x {at(width):.1f} x {t:g} x {f_yd:.1f}"
            values = {"buckling_length": at(length), "width": at(width), "chi": at(chi)}
            steps = workings.buckling(steel, at(length), at(width))
            yield Finding("plate.buckling", at, "kN", working, values, steps)
    # Tension holds a strip straight, so only the compression that bending leaves counts.
    bending = np.maximum(cuts.bending - np.maximum(cuts.axial, 0), 0)
    if bending.max() > SLIGHT * f_y:
        critical = ec3.strip_lateral_buckling_stress(t, cuts.length, cuts.lateral_length)
        chi = ec3.buckling_reduction(f_y, critical, ec3.CURVE_D)
        at = Worst(bending, chi * f_yd)
        working = (
            f"chi_LT = {at(chi):.3f} for {at(cuts.length):.0f} x {t:g} over {at(cuts.lateral_length):.0f} mm"
        )
        values = {"length": at(cuts.lateral_length), "chi": at(chi)}
        steps = workings.lateral_buckling(steel, workings.Cut.of(cuts, at), at(cuts.lateral_length))
        yield Finding("plate.lateral_buckling", at, "MPa", working, values, steps)


def _from_holes(polygon: Array, load: Source, loads: Sequence[Source]) -> tuple[Array, Array, Array] | None:
    """Force, buckling length and width; no force unless something pushes back in the load's path."""
    forces = load.loading.force[:, :2] * load.concentration
    sizes = norms(forces)
    directions = forces.T / np.where(sizes > 0, sizes, 1)
    sideways = directions[::-1] * [[-1], [1]]
    others = np.array([other.loading.force * other.holds for other in loads])
    opposes = (others[..., :2] * directions.T).sum(-1) < -LEAST_PUSH * norms(others)
    # Arrays are shaped (points, combinations).
    along, across = load.points @ directions, load.points @ sideways
    front, left, right = along.max(0), across.max(0), across.min(0)
    depth, supports = front - along.min(0), np.concatenate([other.points for other in loads])
    ahead, aside = supports @ directions - front, supports @ sideways
    outside = np.maximum(np.maximum(aside - left, right - aside), 0)
    in_path = opposes.repeat([len(other.points) for other in loads], axis=0)
    in_path &= (ahead > DISTANCE) & (outside <= SPREAD * (ahead + depth) + DISTANCE)
    if not np.count_nonzero(is_strut := in_path.any(0)):
        return None
    free = np.where(in_path, ahead**2 + outside**2, np.inf).min(0) ** 0.5
    spread = SPREAD * np.maximum(np.maximum(depth, 2 * load.hole), free / 2)

    sideways, across, strut = sideways.T[is_strut], across[:, is_strut], np.ones((3, len(forces), 1))
    room = cast(load.points, segments_of(polygon), np.concatenate([sideways, -sideways]))[0]
    left = np.minimum((across + room[:, : len(sideways)]).max(0), (left + spread)[is_strut])
    right = np.maximum((across - room[:, len(sideways) :]).min(0), (right - spread)[is_strut])
    strut[0, :, 0] = sizes * is_strut
    strut[1:, is_strut, 0] = (np.where(depth < load.hole, HINGED, CLAMPED) * free)[is_strut], left - right
    return strut[0], strut[1], strut[2]
