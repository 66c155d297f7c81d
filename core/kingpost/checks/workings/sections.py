"""The section of a solid timber member, and the forces on it."""

import numpy as np

from kingpost.analysis.sections import Sections
from kingpost.checks.diagram import Stations
from kingpost.checks.workings.sheet import Sheet
from kingpost.model.members import Member

FORCES = (
    ("N_Ed", "N", "axial force, tension positive"),
    ("V_y,Ed", "N", "shear force along y"),
    ("V_z,Ed", "N", "shear force along z"),
    ("T_Ed", "Nmm", "torque"),
    ("M_y,Ed", "Nmm", "moment about y"),
    ("M_z,Ed", "Nmm", "moment about z"),
)


def station(sheet: Sheet, x: float) -> None:
    sheet.keep(sheet.given("x", x, "mm", "the governing section, from the member's start"))


def forces(sheet: Sheet, stations: Stations, case: tuple[int, int]) -> float:
    """All six, and V_Ed. Returns their place."""
    station(sheet, x := float(stations.x[case]))
    for (symbol, unit, note), values in zip(FORCES, stations[1:], strict=True):
        sheet.given(symbol, values[case], unit, f"design {note}")
    sheet.let("V_Ed", "sqrt(V_y,Ed^2 + V_z,Ed^2)" if sheet["V_y,Ed"] else "abs(V_z,Ed)", "N")
    return x


def section(sheet: Sheet, member: Member, x: float) -> None:
    """A, A_v, W_y, W_z, W_tor and the centroid's shift e, as in `Sections`."""
    found, left = Sections(member, np.array(x)), ""
    sheet.given("e", found.shift, "mm", "of the centroid beside the notch, upwards")
    if member.is_round:
        sheet.given("d", found.h, "mm", "diameter")
        values = ["pi * d^2 / 4", "A", "pi * d^3 / 32", "pi * d^3 / 32"]
        sheet.let("W_tor", "pi * d^3 / 16", "mm3")
    else:
        sheet.given("b", found.b, "mm", "width")
        sheet.given(
            "h", found.h, "mm", "depth" if member.form.is_plain and not member.notches else "depth there"
        )
        values = ["b * h", "b * h", "b * h^2 / 6", "h * b^2 / 6"]
        torsion_modulus(sheet, "b", "h")
    if (rods := member.reinforcement) and (zone := member.form.apex_zone) and zone[0] <= x <= zone[1]:
        left = f"{left_by_rods(sheet, rods.rows, rods.hole)} * "
    if deck := member.deck:
        sheet.given("b_ef", deck.effective_width or found.b, "mm", "loaded width of the deck")
        sheet.given("d_0", deck.hole, "mm", "hole of a bar")
        holes, inertia = "d_0", "d_0^3 / 12"
        if deck.bars_per_station > 1:
            sheet.given("z_0", deck.levels(member.depth)[-1], "mm", "of a bar, from the axis")
            holes, inertia = "2 * d_0", "2 * (d_0^3 / 12 + d_0 * z_0^2)"
        sheet.let("h_net", f"h - {holes}", "mm")
        values = ["b * h_net", "b_ef * h_net", f"b_ef * (h^3 / 12 - {inertia}) * 2 / h", "h_net * b^2 / 6"]
    for symbol, formula in zip(("A", "A_v", "W_y", "W_z"), values, strict=True):
        sheet.let(symbol, left * (symbol != "A_v") + formula, "mm3" if "W" in symbol else "mm2")


def left_by_rods(sheet: Sheet, rows: int, hole: float) -> str:
    sheet.given("n_r", rows, "", "rods side by side")
    sheet.given("d_r", hole, "mm", "hole of a rod")
    return sheet.let("k_net", "1 - n_r * d_r / b", "", "what the rods' holes leave")


def torsion_modulus(sheet: Sheet, *sides: str) -> None:
    short, long = sorted(sides, key=sheet.__getitem__)
    sheet.let("q", f"{short} / {long}")
    fit = "1 + 0.6095 * q + 0.8865 * q^2 - 1.8023 * q^3 + 0.91 * q^4"
    sheet.let("W_tor", f"{long} * {short}^2 / (3 * ({fit}))", "mm3", "Roark's fit to Saint-Venant's solution")


def torsion_constant(sheet: Sheet, *sides: str) -> str:
    """Its formula, for a rectangle."""
    short, long = sorted(sides, key=sheet.__getitem__)
    return f"{long} * {short}^3 * (1 - 0.63 * {short} / {long}) / 3"
