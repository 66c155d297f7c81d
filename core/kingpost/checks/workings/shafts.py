"""Spaced and lattice columns."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings import built_up, composite, seams, timber
from kingpost.checks.workings.limits import lengths, no_less, no_more
from kingpost.checks.workings.sections import torsion_modulus
from kingpost.checks.workings.sheet import MEASURED, Sheet, deferred, total
from kingpost.geometry.braces import Brace
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.members.seams import Fastening
    from kingpost.checks.members.shafts import Lattice, Shafts, Spaced


def _sizes(sheet: Sheet, shafts: Shafts) -> None:
    sizes = {
        "t_sh": (shafts.t, "thickness of a shaft"),
        "h": (shafts.member.depth, "depth"),
        "a_sh": (shafts.centres, "between the shafts' centres"),
        "l_1": (shafts.bay, "length of a bay"),
        "l_2": (shafts.built_up.spacer_length or 0, "length of a spacer"),
        "t_g": (shafts.built_up.gusset or 0, "thickness of a gusset"),
    }
    lengths(sheet, sizes)
    sheet.let("a", "a_sh - t_sh", "mm", "gap between the shafts")
    sheet.let("lambda_1", "sqrt(12) * l_1 / t_sh", "", "of one shaft; (C.12)")


@deferred
def least(sheet: Sheet, shafts: Shafts, symbol: str, formula: str) -> None:
    _sizes(sheet, shafts)
    no_less(sheet, symbol, formula, "Annex C")


@deferred
def most(sheet: Sheet, shafts: Shafts, symbol: str, formula: str) -> None:
    _sizes(sheet, shafts)
    no_more(sheet, symbol, formula, "Annex C")


def spaced_slenderness(sheet: Sheet, shafts: Spaced, eta: float) -> str:
    _sizes(sheet, shafts)
    sheet.given("n_sh", shafts.built_up.plies or 2, "", "shafts")
    sheet.given("eta_C", eta, "", "for these spacers and this load duration; Table C.1")
    return sheet.let("lambda_ef,z", "sqrt(lambda^2 + eta_C * n_sh / 2 * max(lambda_1, 30)^2)", "", "(C.10)")


def lattice_slenderness(sheet: Sheet, lattice: Lattice, nails: int) -> str:
    _sizes(sheet, lattice)
    if lattice.fastening:
        composite.slip_modulus(sheet, lattice.built_up.seam, lattice.f.timber)
        sheet.given("n_d", nails, "", "nails in the end of a diagonal, over both faces")
        sheet.given(
            "theta", np.degrees(np.arccos(lattice.boards[0].direction[0])), "deg", "slope of a diagonal"
        )
        sheet.let("A_f", "t_sh * h", "mm2", "of one chord")
        formula = (
            f"{25 if lattice.is_v else 50} * a_sh * E_0,mean * A_f / (l_z^2 * n_d * K_u * sin(2 * theta))"
        )
        sheet.let("mu", formula, "", "(C.18)" if lattice.is_v else "(C.19)")
    else:
        sheet.given("e", lattice.built_up.eccentricity or 0, "mm", "eccentricity of the joints")
        formula = f"{'4 * ' * lattice.is_v}12 * (e / t_sh)^2 * (a_sh / l_z)^2"
        sheet.let("mu", formula, "", "(C.16)" if lattice.is_v else "(C.17)")
    sheet.let("lambda_tot", "2 * l_z / a_sh", "", "(C.15)")
    note = "(C.14), but no less than that of one chord"
    return sheet.let("lambda_ef,z", "max(lambda_tot * max(sqrt(1 + mu), 1.05), lambda_1)", "", note)


def _column_shear(sheet: Sheet, shafts: Shafts, row: int) -> None:
    built_up.basis(sheet, shafts.whole, row)
    _sizes(sheet, shafts)
    built_up.column_shear(sheet, shafts.whole, row, 1)
    sheet.let("f_r,d", "2 * f_t,90,d", "MPa", "rolling shear; 6.1.7(1)")


def _spacer_force(sheet: Sheet, shafts: Spaced, row: int) -> None:
    _column_shear(sheet, shafts, row)
    sheet.let("T_d", "V_d,z * l_1 / a_sh", "N", "on a spacer; (C.13)")
    sheet.let("M_g", "T_d / 2 * a_sh / 2", "Nmm", "in each of two gussets")


@deferred
def spacer(sheet: Sheet, shafts: Spaced, row: int) -> None:
    _spacer_force(sheet, shafts, row)
    if shafts.built_up.gusset:
        sheet.let("tau_d", "1.5 * T_d / 2 / (k_cr * t_g * l_2)", "MPa")
        sheet.let("sigma_m,d", "6 * M_g / (t_g * l_2^2)", "MPa")
        sheet.conclude("max(tau_d / f_v,d, sigma_m,d / f_m,z,d)")
    else:
        sheet.against(sheet.let("tau_d", "1.5 * T_d / (k_cr * l_2 * h)", "MPa"), "f_v,d", "(6.13)")


@deferred
def gusset_glue(sheet: Sheet, shafts: Spaced, row: int) -> None:
    _spacer_force(sheet, shafts, row)
    torsion_modulus(sheet, "t_sh", "l_2")
    sheet.against(
        sheet.let("tau_d", "1.5 * T_d / 2 / (t_sh * l_2) + M_g / W_tor", "MPa", "in the glue line"), "f_r,d"
    )


def _row_exponent(sheet: Sheet, fastening: Fastening) -> None:
    seams.spacings(sheet, fastening)
    formula = "max(0.5, min(0.5 + (s / d - 4) / 15, 0.7 + (s / d - 7) / 20, 0.85 + 0.0375 * (s / d - 10), 1))"
    sheet.let("k_ef", formula, "", "Table 8.1, interpolated")


@deferred
def spacer_nails(sheet: Sheet, shafts: Spaced, row: int, fastening: Fastening, in_row: int) -> None:
    _spacer_force(sheet, shafts, row)
    _row_exponent(sheet, fastening)
    sheet.given("n", in_row, "", "nails that fit in a row")
    sheet.let("n_ef", "n_r * n^k_ef", "", "over all rows; (8.17)")
    formula = "T_d / n_ef"
    if shafts.built_up.gusset:
        sheet.let(
            "I_p",
            "n * n_r * ((n^2 - 1) * s^2 + (n_r^2 - 1) * a_1^2) / 12",
            "mm2",
            "of the nails in one shaft",
        )
        formula = (
            "sqrt((T_d / 2 / n_ef + M_g / I_p * (n_r - 1) * a_1 / 2)^2 + (M_g / I_p * (n - 1) * s / 2)^2)"
        )
    sheet.against(
        sheet.let("F_v,Ed", formula, "N", "on the worst nail"), seams.capacity(sheet, fastening, row)
    )


def _brace_force(sheet: Sheet, lattice: Lattice, row: int, board: Brace) -> None:
    _column_shear(sheet, lattice, row)
    sheet.given(
        "theta_b",
        np.degrees(np.arcsin(min(abs(board.direction[1]), 1))),
        "deg",
        "between this brace and the chords",
    )
    sheet.let("F_b,d", "V_d,z / (2 * sin(theta_b))", "N", "in the brace on each of two faces")


@deferred
def brace(sheet: Sheet, lattice: Lattice, row: int, board: Brace) -> None:
    _brace_force(sheet, lattice, row, board)
    lengths(sheet, {"b_b": (lattice.breadth, "width of a brace"), "t_b": (lattice.board, "its thickness")})
    sheet.let("sigma_d", "F_b,d / (b_b * t_b)", "MPa")
    k_c = timber.k_c(
        sheet, lattice.f.timber, sheet.let("lambda_b", "a_sh / sin(theta_b) * sqrt(12) / min(b_b, t_b)"), "b"
    )
    sheet.against(
        "sigma_d", sheet.let("f_b,d", f"min({k_c} * f_c,0,d, f_t,0,d)", "MPa", "it may push or pull")
    )


@deferred
def brace_nails(
    sheet: Sheet, lattice: Lattice, row: int, board: Brace, fastening: Fastening, rows: Array
) -> None:
    _brace_force(sheet, lattice, row, board)
    _row_exponent(sheet, fastening)
    counts = [sheet.given(f"n_{i}", n, "", f"nails that fit in row {i}") for i, n in enumerate(rows, 1)]
    sheet.let("n_ef", total(*(f"{count}^k_ef" for count in counts)), "", "(8.17)")
    sheet.against("F_b,d", sheet.let("F_Rd", f"n_ef * {seams.capacity(sheet, fastening, row)}", "N"))


@deferred
def brace_glue(sheet: Sheet, lattice: Lattice, row: int, board: Brace, area: float) -> None:
    _brace_force(sheet, lattice, row, board)
    sheet.given("A_g", area, "mm2", f"where the brace lies on a chord, {MEASURED}")
    sheet.against("F_b,d", sheet.let("F_Rd", "A_g * f_r,d / 1.5", "N", "with a parabolic stress"))
