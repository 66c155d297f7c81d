"""Strengths, factors and the buckling curve of steel."""

from kingpost.checks.workings.sheet import Sheet
from kingpost.eurocode import steel as ec3
from kingpost.eurocode.annex import Annex
from kingpost.materials.steel import SHEAR_MODULUS, YOUNGS_MODULUS

CURVES = {ec3.CURVE_A: "a", ec3.CURVE_B: "b", ec3.CURVE_C: "c", ec3.CURVE_D: "d"}


def factors(sheet: Sheet, annex: Annex) -> None:
    for number, value in enumerate((annex.gamma_M0, annex.gamma_M1, annex.gamma_M2)):
        sheet.given(f"gamma_M{number}", value, "", f"annex {annex.name}")


def material(sheet: Sheet, annex: Annex, grade: str, f_y: float, f_u: float) -> None:
    for symbol, value in (("f_y", f_y), ("f_u", f_u)):
        sheet.given(symbol, value, "MPa", f"{grade}; EN 1993-1-1 Table 3.1")
    for symbol, value in (("E", YOUNGS_MODULUS), ("G", SHEAR_MODULUS)):
        sheet.given(symbol, value, "MPa", "EN 1993-1-1 3.2.6")
    factors(sheet, annex)


def against_yield(sheet: Sheet, stress: str) -> None:
    sheet.against(stress, sheet.let("f_y,d", "f_y / gamma_M0", "MPa"))


def reduction(sheet: Sheet, critical: str, imperfection: float, axis: str = "") -> str:
    """chi, from the critical stress. `axis` ends the symbols."""
    own = f"_{axis}" if axis else ""
    slenderness = sheet.let(
        f"lambda_rel{own.replace('_', ',')}", f"sqrt(f_y / {critical})", "", "relative slenderness"
    )
    alpha = sheet.given(f"alpha{own}", imperfection, "", f"buckling curve {CURVES[imperfection]}")
    phi = sheet.let(f"Phi{own}", f"0.5 * (1 + {alpha} * ({slenderness} - 0.2) + {slenderness}^2)")
    note = "(6.56)" if axis == "LT" else "(6.49)"
    return sheet.let(f"chi{own}", f"min(1, 1 / ({phi} + sqrt({phi}^2 - {slenderness}^2)))", "", note)
