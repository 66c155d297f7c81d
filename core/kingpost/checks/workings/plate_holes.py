"""Bearing in a plate's holes, and block tearing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings import johansen, shares, steel
from kingpost.checks.workings.sheet import MEASURED, Sheet, call, deferred
from kingpost.eurocode import steel as ec3
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.plate_holes import PlateHoles

TABLE = "EN 1993-1-8 Table 3.4"
WAYS = ("+x", "-x", "+y", "-y")
"""As DIRECTIONS, in the group's axes."""
DISTANCES = (
    ("e_1", "to the end", "e_1 / (3 * d_0)"),
    ("p_1", "to the next hole ahead", "p_1 / (3 * d_0) - 0.25"),
    ("e_2", "to the edge", "2.8 * e_2 / d_0 - 1.7"),
    ("p_2", "to the next hole aside", "1.4 * p_2 / d_0 - 1.7"),
)


def _plate(sheet: Sheet, holes: PlateHoles) -> None:
    steel.material(sheet, holes.annex, holes.grade, holes.f_y, holes.f_u)
    sheet.given("t", holes.t, "mm", "thickness of the plate")
    sheet.given("d_0", holes.d_0, "mm", "diameter of the holes")


def _combined(sheet: Sheet, pairs: Sequence[tuple[str, str]]) -> None:
    """The last step, from the demand and the capacity along one axis or along both."""
    if len(pairs) == 1 and sheet[pairs[0][1]] > 1e-6:
        sheet.conclude(" / ".join(pairs[0]))
        return
    terms = [sheet.ratio(f"eta_{number}", *pair) for number, pair in enumerate(pairs, 1)]
    sheet.conclude(f"sqrt({' + '.join(f'{term}^2' for term in terms)})", "both components together")


@deferred
def bearing(
    sheet: Sheet, holes: PlateHoles, case: tuple[int, int], components: Array, is_single_lap: Array
) -> None:
    joint = holes.joint
    shares.lateral_force(sheet, joint, *case, holes.part)
    sheet.given("k_pl", holes.share, "", "this plate's share of the force, by its shear planes")
    johansen.fastener(sheet, joint)
    _plate(sheet, holes)
    pairs, loaded = [], np.flatnonzero(components > 1e-6).tolist() or [0]
    for index in loaded:
        axis = WAYS[index][1]
        with sheet.about(axis, always=len(loaded) > 1):
            force = sheet.let("F_b,Ed", f"k_pl * abs(F_{axis},i)", "N", f"towards {WAYS[index]}")
            factor = _bearing_factor(sheet, holes, index)
            note = TABLE
            if is_single_lap[index]:
                factor, note = f"min({factor}, 1.5)", f"{TABLE}; a single lap with one row, 3.6.1(10)"
            pairs.append((force, sheet.let("F_b,Rd", f"{factor} * f_u * d * t / gamma_M2", "N", note)))
    _combined(sheet, pairs)


def _bearing_factor(sheet: Sheet, holes: PlateHoles, index: int) -> str:
    """The formula of k_1 alpha_b at the weakest hole."""
    weakest = holes.bearing_factors()[index].argmin()
    terms: tuple[list[str], list[str]] = [], []
    for (symbol, what, term), values in zip(DISTANCES, holes.bearing_distances(), strict=True):
        if np.isfinite(values[index, weakest]):
            sheet.given(
                symbol,
                values[index, weakest],
                "mm",
                f"from hole {weakest + 1}, the weakest towards {WAYS[index]}, {what}",
            )
            terms[symbol.endswith("2")].append(term)
    for symbol, limits in (("alpha_b", [*terms[0], "f_u,k / f_u", "1"]), ("k_1", [*terms[1], "2.5"])):
        least = call("min", limits)
        sheet.let(symbol, least if sheet[least] > 0 else f"max({least}, 0)", "", TABLE)
    if ec3.is_oversize(holes.joint.group.diameter, holes.d_0):
        return f"{sheet.given('k_hole', 0.8, '', f'oversize holes; {TABLE}')} * k_1 * alpha_b"
    return "k_1 * alpha_b"


@deferred
def tearing(sheet: Sheet, holes: PlateHoles, blocks: Sequence[tuple[int, float, Sequence[float]]]) -> None:
    """For each direction that is loaded: its index, the force, and the weakest path."""
    _plate(sheet, holes)
    pairs = []
    for index, force, (_, A_nt, A_nv, is_halved) in blocks:
        with sheet.about(WAYS[index][1], always=len(blocks) > 1):
            note = f"this plate's share of the force on the block's fasteners, towards {WAYS[index]}"
            demand = sheet.given("V_Ed", force, "N", note)
            for kind, word, area in (("nt", "tension", A_nt), ("nv", "shear", A_nv)):
                sheet.given(
                    f"L_{kind}", area / holes.t, "mm", f"net length in {word} on the weakest path, {MEASURED}"
                )
                sheet.let(f"A_{kind}", f"L_{kind} * t", "mm2")
            formula = f"{'0.5 * ' * bool(is_halved)}f_u * A_nt / gamma_M2 + f_y * A_nv / (sqrt(3) * gamma_M0)"
            pairs.append(
                (demand, sheet.let("V_eff,Rd", formula, "N", "eccentric; (3.10)" if is_halved else "(3.9)"))
            )
    _combined(sheet, pairs)
