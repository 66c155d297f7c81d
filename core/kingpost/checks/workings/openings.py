"""Notches and service holes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import timber
from kingpost.checks.workings.limits import lengths, no_less, no_more
from kingpost.checks.workings.sections import forces, station
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.eurocode import openings as ec5
from kingpost.model.machinings import Plywood

if TYPE_CHECKING:
    from kingpost.checks.members.holes import ServiceHole
    from kingpost.checks.members.strengths import Strengths

LAYOUT = "NA.6.7, NA.6.8.4"
HOLE_LIMITS = {
    False: ("0.15 * h", "0.4 * h", "0.35 * h", "max(1.5 * h, 300)"),
    True: ("0.4 * h", "min(h, 2.5 * h_d)", "0.3 * h", "max(h, 300)"),
}
"""As the first four of `HoleLimits`, without plywood and with it."""


@deferred
def notch(
    sheet: Sheet,
    f: Strengths,
    row: int,
    x: float,
    V: float,
    depths: tuple[float, float],
    lever: float | None,
    i: float,
) -> None:
    """`depths` are h and h_ef. There is no `lever` where the corner is not pulled open."""
    station(sheet, x)
    sheet.given("V_Ed", V, "N", "greatest design shear force at the notch")
    lengths(
        sheet,
        {
            "b": (f.member.width, "width"),
            "h": (depths[0], "full depth"),
            "h_ef": (depths[1], "depth that is left"),
        },
    )
    timber.strengths(sheet, f, row)
    sheet.let("tau_d", "1.5 * V_Ed / (k_cr * b * h_ef)", "MPa", "(6.60)")
    if lever is None:
        sheet.given("k_v", 1, "", "its corner is not pulled open; (6.61)")
    else:
        sheet.given("x_n", lever, "mm", "from the reaction to the corner, but at least M/V")
        sheet.given("i", i, "", "length of the ramp over its depth")
        sheet.given("k_n", 6.5 if f.timber.family == "glulam" else 5, "", "(6.63)")
        sheet.let("alpha", "h_ef / h")
        opening = "sqrt(alpha * (1 - alpha)) + 0.8 * x_n / h * sqrt(1 / alpha - alpha^2)"
        sheet.let("k_v", f"min(1, k_n * (1 + 1.1 * i^1.5 / sqrt(h)) / (sqrt(h) * ({opening})))", "", "(6.62)")
    sheet.against("tau_d", sheet.let("f_v,n,d", "k_v * f_v,d", "MPa"), "(6.60)")


def _sizes(sheet: Sheet, hole: ServiceHole) -> None:
    sizes = {
        "b": (hole.member.width, "width"),
        "h_d": (hole.h_d, "height of the hole"),
        "a": (hole.a, "length of the hole"),
        "h_ru": (hole.below, "timber below it"),
        "h_ro": (hole.above, "timber above it"),
    }
    lengths(sheet, sizes)
    sheet.let("h", "h_ru + h_d + h_ro", "mm")


def _tension(sheet: Sheet, hole: ServiceHole, row: int) -> None:
    sheet.given("V_d", hole.V[row, 0], "N", "greatest design shear force over the hole")
    sheet.given("M_d", hole.M[row, 0], "Nmm", "greatest design moment over the hole")
    _sizes(sheet, hole)
    height = sheet.let("h_d,ef", "0.7 * h_d", "mm", "a round hole") if hole.is_round else "h_d"
    sheet.let("h_r", total("min(h_ru, h_ro)", "0.15 * h_d" * hole.is_round), "mm")
    formula = f"V_d * {height} / (4 * h) * (3 - ({height} / h)^2) + 0.008 * M_d / h_r"
    sheet.let("F_t,90,d", formula, "N", "NA.6.7")


@deferred
def plain(sheet: Sheet, hole: ServiceHole, row: int) -> None:
    _tension(sheet, hole, row)
    timber.strengths(sheet, hole.f, row)
    sheet.let("l_t,90", f"{0.353 if hole.is_round else 0.5} * h_d + 0.5 * h", "mm")
    sheet.let("k_t,90", "min(1, sqrt(450 / h))")
    sheet.against("F_t,90,d", sheet.let("F_t,90,Rd", "0.5 * l_t,90 * b * k_t,90 * f_t,90,d", "N", "NA.6.7"))


@deferred
def plywood(sheet: Sheet, hole: ServiceHole, plates: Plywood, row: int, is_bond: bool) -> None:
    _tension(sheet, hole, row)
    sizes = {
        "a_p": (plates.overlap, "overlap of the plywood beside the hole"),
        "h_1": (plates.margin, "its margin above and below the hole"),
        "t_r": (plates.thickness, "its thickness"),
    }
    lengths(sheet, sizes)
    sheet.let("a_r", "min(a_p, 0.3 * (h_d + h))", "mm", "the overlap that carries")
    timber.connection_factors(sheet, hole.loaded.design, row)
    if is_bond:
        sheet.let("h_ad", total("h_1", "0.15 * h_d" * hole.is_round), "mm")
        sheet.given("f_k2,k", ec5.PLYWOOD_BOND, "MPa", "Table NA.12")
        sheet.against(
            "F_t,90,d", sheet.let("F_Rd", "2 * a_r * h_ad * k_mod * f_k2,k / gamma_M,j", "N", "NA.6.8.4")
        )
    else:
        sheet.given("k_k", ec5.PLYWOOD_PEAK, "", "for the uneven stress; NA.6.8.4")
        sheet.given("f_t,k", plates.f_tk, "MPa", "of the plywood, as given")
        sheet.let("sigma_t,d", "k_k * F_t,90,d / (2 * a_r * t_r)", "MPa")
        sheet.against("sigma_t,d", sheet.let("f_t,d", "k_mod * f_t,k / gamma_M,j", "MPa"))


@deferred
def least(sheet: Sheet, hole: ServiceHole, symbol: str, formula: str) -> None:
    _sizes(sheet, hole)
    no_less(sheet, symbol, formula, LAYOUT)


@deferred
def most(sheet: Sheet, hole: ServiceHole, symbol: str, formula: str) -> None:
    _sizes(sheet, hole)
    no_more(sheet, symbol, formula, LAYOUT)


@deferred
def plywood_thickness(sheet: Sheet, hole: ServiceHole) -> None:
    _sizes(sheet, hole)
    sheet.given("V_d", hole.V.max(), "N", "greatest design shear force over the hole, in any combination")
    sheet.given("gamma_G", hole.loaded.design.annex.gamma_G, "", "to get back to service loads")
    sheet.let("tau", "1.5 * V_d / (gamma_G * b * h)", "MPa")
    formula = "min(0.1 + 0.625 * tau, 0.2 + 0.375 * tau, 0.65)"
    sheet.let("k_t", formula, "", "both plates over the width; Kolb and Frech")
    no_less(sheet, "t_r", f"max(k_t * b / 2, {ec5.THINNEST_PLYWOOD:g})")


@deferred
def net_section(sheet: Sheet, hole: ServiceHole, case: tuple[int, int]) -> None:
    x = forces(sheet, hole.forces, case)
    _sizes(sheet, hole)
    timber.strengths(sheet, hole.f, case[0])
    sheet.let("A_net", "b * (h_ru + h_ro)", "mm2")
    sheet.let(
        "z_c",
        "(h_ru^2 / 2 + h_ro * (h - h_ro / 2)) / (h_ru + h_ro)",
        "mm",
        "of the centroid, from the soffit",
    )
    steiner = "h_ru * (z_c - h_ru / 2)^2 + h_ro * (h - h_ro / 2 - z_c)^2"
    sheet.let("I_y,net", f"b * ((h_ru^3 + h_ro^3) / 12 + {steiner})", "mm4")
    sheet.let("W_y,net", "I_y,net / max(z_c, h - z_c)", "mm3")
    sheet.let("W_z,net", "(h_ru + h_ro) * b^2 / 6", "mm3")
    moment = "(abs(M_y,Ed) + abs(N_Ed * (z_c - h / 2)))" if sheet["N_Ed"] else "abs(M_y,Ed)"
    local = "" if hole.is_round else _local_bending(sheet, hole, case[0])
    sheet.let("sigma_m,y,d", total(f"{moment} / W_y,net", local), "MPa")
    about_y, about_z = timber.bending_limits(sheet, hole.f, x, hole.forces.My[case])
    sheet.let("m_y", f"sigma_m,y,d / {about_y}")
    sheet.let("m_z", f"abs(M_z,Ed) / (W_z,net * {about_z})")
    axial = f"abs(N_Ed) / (A_net * f_{'t' if sheet['N_Ed'] > 0 else 'c'},0,d)"
    sheet.let(
        "eta_m", total(axial * bool(sheet["N_Ed"]), timber.biaxial(sheet)), "", "axial force and bending"
    )
    sheet.let("eta_v", "1.5 * V_Ed / (k_cr * A_net * f_v,d)", "", "shear; (6.13)")
    sheet.conclude("max(eta_m, eta_v)")


def _local_bending(sheet: Sheet, hole: ServiceHole, row: int) -> str:
    sheet.given("V_d", hole.V[row, 0], "N", "greatest design shear force over the hole")
    for chord in ("ru", "ro"):
        formula = f"max(h_{chord} / (h_ru + h_ro), h_{chord}^3 / (h_ru^3 + h_ro^3))"
        sheet.let(f"s_{chord}", formula, "", "its share of the shear, by area or by stiffness")
    formula = "V_d * a / 2 * 6 / b * max(s_ru / h_ru^2, s_ro / h_ro^2)"
    return sheet.let("sigma_loc", formula, "MPa", "the timber beside the hole bends on its own")
