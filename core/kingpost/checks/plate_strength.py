"""The gross and net sections of a plate, and its stability."""

from collections.abc import Sequence

import numpy as np

from kingpost.checks.plate_buckling import stability
from kingpost.checks.plate_cuts import Cuts, cut_stresses
from kingpost.checks.plate_loads import Source
from kingpost.checks.plate_steel import Finding, PlateSteel
from kingpost.checks.subject import Worst
from kingpost.checks.workings import plates as workings
from kingpost.checks.workings.plates import Cut
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.caching import by_value
from kingpost.maths.vectors import Array

# Bending out of the plane is only estimated, so it may use no more than this share of f_y.
MOST_OUT_OF_PLANE = 0.1


@by_value(4, lambda polygon, steel, loads, held: (polygon, steel.figures, [s.figures for s in loads], held))
def plate_strength(
    polygon: Array, steel: PlateSteel, loads: Sequence[Source], held: Array | None
) -> tuple[bool, list[Finding]]:
    """And first, whether it is bent out of its plane by more than these cover."""
    cuts = cut_stresses(polygon, steel.t, loads, held)
    findings = [_gross(steel, cuts)]
    if (has_holes := cuts.net_length < cuts.length - DISTANCE).any():
        findings.append(_net(steel, cuts.only(has_holes)))
    findings += stability(polygon, steel, loads, cuts)
    return bool(cuts.out_of_plane.max() > MOST_OUT_OF_PLANE * steel.f_y), findings


def _gross(steel: PlateSteel, cuts: Cuts) -> Finding:
    out_of_plane, t = np.minimum(cuts.out_of_plane, MOST_OUT_OF_PLANE * steel.f_y), steel.t
    normal = np.abs(cuts.axial) + cuts.bending + out_of_plane
    at = Worst(np.sqrt(normal**2 + 3 * cuts.shear**2), steel.f_y / steel.annex.gamma_M0)
    working = f"sqrt({at(normal):.1f}^2 + 3 x {at(cuts.shear):.1f}^2) on {at(cuts.length):.1f} x {t:g}"
    values = {"length": at(cuts.length), "thickness_needed": t * at.demand / at.capacity}
    steps = workings.gross(steel, Cut.of(cuts, at), at(out_of_plane))
    return Finding("plate.section", at, "MPa", working, values, steps, cuts.ends[..., at.index[1]].copy())


def _net(steel: PlateSteel, cuts: Cuts) -> Finding:
    narrowing = cuts.length / cuts.net_length
    normal, shear = np.abs(cuts.axial) * narrowing + cuts.net_bending, cuts.shear * narrowing
    at = Worst(np.sqrt((normal / 0.9) ** 2 + 3 * shear**2), steel.f_u / steel.annex.gamma_M2)
    working = (
        f"sqrt(({at(normal):.1f} / 0.9)^2 + 3 x {at(shear):.1f}^2) on {at(cuts.net_length):.1f} x {steel.t:g}"
    )
    values = {"A_net": at(cuts.net_length) * steel.t}
    steps = workings.net(steel, Cut.of(cuts, at), at(normal), at(cuts.net_modulus))
    return Finding("plate.net_section", at, "MPa", working, values, steps, cuts.ends[..., at.index[1]].copy())
