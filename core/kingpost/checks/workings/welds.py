"""Fillet welds, and the steel beside them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import steel
from kingpost.checks.workings.limits import no_less
from kingpost.checks.workings.sheet import MEASURED, Sheet, deferred, total
from kingpost.geometry.fillets import Fillets
from kingpost.model.connectors import Weld

if TYPE_CHECKING:
    from kingpost.checks.design import Design

FORCES = ("across the line", "off the face", "along the line")
MOMENTS = ("that lifts one end off the face", "in the plane of the face", "about the line")


def _sizes(sheet: Sheet, weld: Weld, shape: Fillets) -> None:
    sheet.given("a", weld.throat, "mm", "throat")
    sheet.given("l", shape.length, "mm", f"length of the weld, {MEASURED}")
    formula = (
        "l" if weld.full_size_ends else "l - 2 * a" if sheet["l - 2 * a"] > 0.1 else "max(l - 2 * a, 0.1)"
    )
    sheet.let("l_eff", formula, "mm", "4.5.1(1)")


@deferred
def size(sheet: Sheet, weld: Weld, shape: Fillets, name: str, least: float) -> None:
    _sizes(sheet, weld, shape)
    if name == "throat":
        no_less(sheet, "a", f"{least:g}", "4.5.2(2)")
    else:
        no_less(sheet, "l_eff", "max(30, 6 * a)", "4.5.1(2)")


def _per_length(sheet: Sheet, design: Design, weld: Weld, shape: Fillets, row: int, length: str) -> None:
    loading = design.loading(weld, weld.between[0])
    for axis, vector, force, moment in zip("xyz", shape.frame.axes, FORCES, MOMENTS, strict=True):
        sheet.given(f"F_{axis}", abs(vector @ loading.force[row]), "N", f"design force {force}")
        sheet.given(f"M_{axis}", abs(vector @ loading.moment[row]), "Nmm", f"design moment {moment}")
    _sizes(sheet, weld, shape)
    for axis, about, way in zip("xyz", ("y", "x", ""), FORCES, strict=True):
        bending = f"6 * M_{about} / {length}^2" if about and sheet[f"M_{about}"] else ""
        sheet.let(f"q_{axis}", total(f"F_{axis} / {length}", bending), "N/mm", f"{way}, at the worse end")


@deferred
def stress(
    sheet: Sheet,
    design: Design,
    weld: Weld,
    shape: Fillets,
    case: tuple[int, int],
    lever: float,
    f_u: float,
    beta_w: float,
) -> None:
    """The second of `case` is 0 where the two forces across the line add up on the throat, and else 1."""
    _per_length(sheet, design, weld, shape, case[0], "l_eff")
    sheet.given("n", weld.sides, "", "fillets")
    sheet.given("z", lever, "mm", "lever of the moment about the line")
    sheet.let("q_off", total("q_y / n", "M_z / (l_eff * z)" * bool(sheet["M_z"])), "N/mm", "on one fillet")
    for symbol, sign in zip(("sigma_perp", "tau_perp"), "-+" if case[1] else "+-", strict=True):
        sheet.let(symbol, f"abs(q_off {sign} q_x / n) / (a * sqrt(2))", "MPa")
    sheet.let("tau_par", "q_z / (n * a)", "MPa")
    sheet.given("f_u", f_u, "MPa", "of the weaker part")
    sheet.given("beta_w", beta_w, "", "Table 4.1")
    steel.factors(sheet, design.annex)
    combined = "beta_w * sqrt(sigma_perp^2 + 3 * (tau_perp^2 + tau_par^2))"
    sheet.let("sigma_w", f"max({combined}, sigma_perp / 0.9)", "MPa", "both limits of (4.1)")
    long = ""
    if sheet["l_eff"] > 150 * weld.throat:
        long = sheet.let("beta_Lw", "max(1.2 - 0.2 * l_eff / (150 * a), 0)", "", "a long weld; (4.9)") + " * "
    sheet.against("sigma_w", sheet.let("f_w,d", f"{long}f_u / gamma_M2", "MPa"))


@deferred
def parent(
    sheet: Sheet,
    design: Design,
    weld: Weld,
    shape: Fillets,
    row: int,
    part: str,
    carrying: float,
    lies_flat: bool,
) -> None:
    _per_length(sheet, design, weld, shape, row, "l")
    steel.material(sheet, design.annex, design.scene.parts[part].material, *design.steel_strengths(part))
    sheet.given("t", carrying, "mm", "thickness of the plate; twice that where it carries on both sides")
    normal, transverse = ("q_x", "q_y") if lies_flat else ("q_y", "q_x")
    sheet.let("sigma_d", f"{normal} / t", "MPa")
    sheet.let("tau_d", f"sqrt(q_z^2 + {transverse}^2) / t", "MPa")
    steel.against_yield(sheet, sheet.let("sigma_eq", "sqrt(sigma_d^2 + 3 * tau_d^2)", "MPa", "(6.1)"))
