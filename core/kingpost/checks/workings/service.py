"""Deflections and accelerations."""

from kingpost.checks.workings.sheet import Sheet, deferred
from kingpost.eurocode.comfort import HIGHEST_FELT
from kingpost.model.loading import Comfort
from kingpost.model.span import Deflection


def _against_span(sheet: Sheet, symbol: str, length: float, ratio: float) -> None:
    sheet.given("l", length, "mm", "span")
    sheet.against(symbol, sheet.let("w_lim", f"l / {ratio:g}", "mm", "the limit that is given"))


@deferred
def deflection(sheet: Sheet, symbol: str, source: str, length: float, ratio: float, k_def: float = 0) -> None:
    creep = sheet.given("k_def", k_def, "", "Table 3.2") if k_def else ""
    _against_span(sheet, sheet.given(symbol, sheet.demand, "mm", source, because=creep), length, ratio)


@deferred
def typed_deflection(sheet: Sheet, given: Deflection, length: float, ratio: float, k_def: float) -> None:
    """With `k_def` 0 it is the instantaneous."""
    sheet.given("w_G", given.w_G, "mm", "instantaneous, under permanent load, as given")
    sheet.given("w_Q", given.w_Q, "mm", "instantaneous, under variable load, as given")
    if k_def:
        sheet.given("k_def", k_def, "", "Table 3.2")
        sheet.given("psi_2", given.psi_2, "", "as given")
        symbol = sheet.let("w_fin", "w_G * (1 + k_def) + w_Q * (1 + psi_2 * k_def)", "mm", "(2.2) to (2.4)")
    else:
        symbol = sheet.let("w_inst", "w_G + w_Q", "mm")
    _against_span(sheet, symbol, length, ratio)


@deferred
def acceleration(sheet: Sheet, comfort: Comfort, is_vertical: bool, mode: int, f: float, M: float) -> None:
    sheet.keep(sheet.given("f", f, "Hz", f"mode {mode + 1}, from the frame analysis"))
    sheet.given("M", M, "kg", "twice the modal mass, for the deck's greatest movement")
    sheet.given("zeta", comfort.damping, "", "damping ratio")
    sheet.given("n", comfort.walkers, "", "walkers")
    if f > (HIGHEST_FELT if is_vertical else 2.5):
        sheet.given("a", 0, "m/s2", "no frequency is low enough to be felt")
    elif not is_vertical:
        sheet.let("a_1", "50 / (M * zeta)", "m/s2", "one walker; (B.4)")
        sheet.let("a", "a_1 * max(0.18 * n, 1)", "m/s2", "(B.5), with k_hor = 1")
    else:
        sheet.let("a_1", f"{200 if f <= 2.5 else 100} / (M * zeta)", "m/s2", "one walker; (B.1)")
        has_runner = comfort.runner and 2.5 < f <= 3.5
        sheet.let("a_n" if has_runner else "a", "a_1 * max(0.23 * n, 1)", "m/s2", "(B.2), with k_vert = 1")
        if has_runner:
            sheet.let("a_run", "600 / (M * zeta)", "m/s2", "one runner; (B.3)")
            sheet.let("a", "max(a_n, a_run)", "m/s2")
    sheet.against("a", sheet.given("a_lim", sheet.capacity, "m/s2", "EN 1990 A2.4.3.2"))
