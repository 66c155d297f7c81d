"""Buckling of a plate's free lengths, as struts of Whitmore's width."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.plate_cuts import Cuts
from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_restraint import CLAMPED, HINGED, SPREAD
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst
from kingpost.eurocode import steel as ec3
from kingpost.geometry.boundary import cast
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import cross_2d, following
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
            yield subject.resistance("plate.buckling", at, "kN", working, values)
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
        yield subject.resistance("plate.lateral_buckling", at, "MPa", working, values)


def _from_holes(polygon: Array, load: Source, loads: Sequence[Source]) -> tuple[Array, Array, Array]:
    forces = load.forces.sum(1) * load.concentration
    rows = []
    for row, force in enumerate(forces):
        opposing = [other.points for other in loads if other.holds and other.forces[row].sum(0) @ force < -1]
        rows.append(_strut(polygon, load, force, np.concatenate(opposing)) if opposing else (0.0, 1.0, 1.0))
    force, length, width = np.array(rows).T[..., None]
    return force, length, width


def _strut(polygon: Array, load: Source, force: Array, supports: Array) -> tuple[float, float, float]:
    """Force, buckling length and width; no force unless something pushes back in the load's path."""
    direction = force / norms(force)
    along, across = load.points @ direction, cross_2d(direction, load.points)
    ahead, aside = supports @ direction - along.max(), cross_2d(direction, supports)
    outside = np.maximum(np.maximum(aside - across.max(), across.min() - aside), 0)
    in_path = (ahead > DISTANCE) & (outside <= SPREAD * (ahead + np.ptp(along)) + DISTANCE)
    if not in_path.any():
        return 0.0, 1.0, 1.0
    free = float(np.hypot(ahead, outside)[in_path].min())
    sideways, edges = np.array([-direction[1], direction[0]]), np.stack([polygon, following(polygon)], axis=1)
    room = cast(load.points, edges, np.array([sideways, -sideways]))[0]
    spread = SPREAD * max(float(np.ptp(along)), 2 * load.hole, free / 2)
    flanks = (
        min((across + room[:, 0]).max(), across.max() + spread),
        max((across - room[:, 1]).min(), across.min() - spread),
    )
    return (
        float(norms(force)),
        (HINGED if np.ptp(along) < load.hole else CLAMPED) * free,
        float(flanks[0] - flanks[1]),
    )
