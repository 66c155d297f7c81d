"""Buckling of a plate's free lengths, as struts of Whitmore's width."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.plate_cuts import Cuts
from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import CLAMPED, HINGED, SPREAD
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst
from kingpost.checks.workings import plates as workings
from kingpost.eurocode import steel as ec3
from kingpost.geometry.boundary import cast
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import segments_of
from kingpost.maths.vectors import Array, norms

# Stresses below this share of f_y get no record.
SLIGHT = 0.002


def check_stability(
    design: Design, part: str, polygon: Array, t: float, f_y: float, loads: Sequence[Source], cuts: Cuts
) -> Iterator[Check]:
    """Across every cut; and for each group or pin alone, since on a cut a tie may hide a strut beside it."""
    subject, f_yd = design.subject(part), f_y / design.annex.gamma_M1
    struts = [(np.maximum(-cuts.axial, 0) * cuts.length * t, cuts.buckling_length, cuts.strut_width)]
    struts += [_from_holes(polygon, load, loads) for load in loads if load.hole]
    for force, length, width in struts:
        if (force / (width * t)).max() > SLIGHT * f_y:
            chi = ec3.buckling_reduction(f_y, ec3.strip_buckling_stress(t, length), ec3.CURVE_C)
            at = Worst(force, chi * width * t * f_yd)
            working = f"N_b,Rd = {at(chi):.3f} x {at(width):.1f} x {t:g} x {f_yd:.1f}"
            values = {"buckling_length": at(length), "width": at(width), "chi": at(chi)}
            steps = workings.buckling(design, part, t, at(length), at(width))
            yield subject.resistance("plate.buckling", at, "kN", working, values, steps=steps)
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
        steps = workings.lateral_buckling(design, part, t, workings.Cut.of(cuts, at), at(cuts.lateral_length))
        yield subject.resistance("plate.lateral_buckling", at, "MPa", working, values, steps=steps)


def _from_holes(polygon: Array, load: Source, loads: Sequence[Source]) -> tuple[Array, Array, Array]:
    """Force, buckling length and width; no force unless something pushes back in the load's path."""
    forces = load.forces.sum(1) * load.concentration
    sizes = norms(forces)[:, None]
    directions = forces / np.where(sizes > 0, sizes, 1)
    sideways = directions[:, ::-1] * (-1, 1)
    along, across = directions @ load.points.T, sideways @ load.points.T
    front, depth = along.max(-1, keepdims=True), np.ptp(along, axis=-1, keepdims=True)
    left, right = across.max(-1, keepdims=True), across.min(-1, keepdims=True)

    supports = np.concatenate([other.points for other in loads])
    opposes = np.array([other.holds & ((other.forces.sum(1) * forces).sum(-1) < -1) for other in loads])
    ahead, aside = directions @ supports.T - front, sideways @ supports.T
    outside = np.maximum(np.maximum(aside - left, right - aside), 0)
    in_path = opposes.T.repeat([len(other.points) for other in loads], axis=1)
    in_path &= (ahead > DISTANCE) & (outside <= SPREAD * (ahead + depth) + DISTANCE)
    is_strut = in_path.any(-1, keepdims=True)
    free = np.where(in_path, np.hypot(ahead, outside), np.inf).min(-1, keepdims=True)

    room = cast(load.points, segments_of(polygon), np.vstack([sideways, -sideways]))[0].T
    spread = SPREAD * np.maximum(np.maximum(depth, 2 * load.hole), free / 2)
    left = np.minimum((across + room[: len(forces)]).max(-1, keepdims=True), left + spread)
    right = np.maximum((across - room[len(forces) :]).min(-1, keepdims=True), right - spread)
    return (
        np.where(is_strut, sizes, 0.0),
        np.where(is_strut, np.where(depth < load.hole, HINGED, CLAMPED) * free, 1.0),
        np.where(is_strut, left - right, 1.0),
    )
