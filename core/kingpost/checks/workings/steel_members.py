"""Elastic stresses and flexural buckling of rolled sections and tubes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import steel
from kingpost.checks.workings.limits import lengths
from kingpost.checks.workings.sections import forces
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.materials.steel import steel_grade

if TYPE_CHECKING:
    from kingpost.checks.members.steel import SteelStresses

PLACES_IN_AN_I = (
    ("at a flange's tip", "sigma_N + sigma_My + sigma_Mz", "0"),
    (
        "in a flange beside the web",
        "sigma_N + sigma_My + sigma_Mz * (t_w + 2 * r) / b",
        "abs(V_z,Ed) * S_f / (2 * I_y * t_f) + 1.5 * abs(V_y,Ed) / (2 * b * t_f)",
    ),
    (
        "in the web at the root",
        "sigma_N + sigma_My * (h_w - 2 * r) / h",
        "abs(V_z,Ed) * (S_f + S_r + t_w * r * (h_w - r) / 2) / (I_y * t_w)",
    ),
    ("in the middle of the web", "sigma_N", "abs(V_z,Ed) * (S_f + S_r + t_w * h_w^2 / 8) / (I_y * t_w)"),
)


def _profile(sheet: Sheet, member: SteelStresses) -> None:
    p, grade = member.profile, steel_grade(member.member.material)
    lengths(
        sheet,
        {
            symbol: (size, p.name)
            for symbol, size in (("h", p.h), ("b", p.b), ("t_w", p.t_w), ("t_f", p.t_f), ("r", p.r))
        },
    )
    for symbol, value, unit in (
        ("A", member.A, "mm2"),
        ("I_y", member.I_y, "mm4"),
        ("I_z", member.I_z, "mm4"),
    ):
        sheet.given(symbol, value, unit, f"{p.name}, integrated over its outline")
    steel.material(sheet, member.annex, grade.name, *grade.strengths(p.t_f))


@deferred
def section(sheet: Sheet, member: SteelStresses, case: tuple[int, int], place: int) -> None:
    forces(sheet, member.forces, case)
    _profile(sheet, member)
    sheet.let("sigma_N", "abs(N_Ed) / A", "MPa")
    sheet.let("sigma_My", "abs(M_y,Ed) * h / (2 * I_y)", "MPa")
    sheet.let("sigma_Mz", "abs(M_z,Ed) * b / (2 * I_z)", "MPa")
    sheet.let("h_w", "h - 2 * t_f", "mm")
    sheet.let("S_f", "b * t_f * (h - t_f) / 2", "mm3", "first moment of a flange")
    if member.profile.kind == "CHS":
        where, sigma = "the greatest round the tube", "sigma_N + sqrt(sigma_My^2 + sigma_Mz^2)"
        tau = "2 * V_Ed / A + abs(T_Ed) * h / (4 * I_y)"
    elif member.profile.kind == "RHS":
        sheet.let("S_y", "S_f + t_w * h_w^2 / 4", "mm3")
        sheet.let("S_z", "h * t_w * (b - t_w) / 2 + t_f * (b - 2 * t_w)^2 / 4", "mm3")
        sheet.let(
            "A_m",
            "(h - t_f) * (b - t_w) - (4 - pi) * (r - t_w / 2)^2",
            "mm2",
            "inside the wall's middle line",
        )
        where, sigma = "the greatest in the walls", "sigma_N + sigma_My + sigma_Mz"
        tau = "(abs(V_z,Ed) * S_y / I_y + abs(V_y,Ed) * S_z / I_z + abs(T_Ed) / A_m) / (2 * t_w)"
    else:
        sheet.let(
            "S_r", "(2 - pi / 2) * r^2 * (h_w / 2 - 0.22 * r)", "mm3", "first moment of two root fillets"
        )
        where, sigma, tau = PLACES_IN_AN_I[place]
    stress = sheet.let("sigma_d", sigma, "MPa", where)
    if sheet.matters(tau):
        sheet.let("tau_d", tau, "MPa", where)
        stress = sheet.let("sigma_eq", "sqrt(sigma_d^2 + 3 * tau_d^2)", "MPa", "(6.1)")
    steel.against_yield(sheet, stress)


@deferred
def buckling(sheet: Sheet, member: SteelStresses, row: int, curves: tuple[float, float]) -> None:
    sheet.given("N_Ed", -member.forces.N[row].min(), "N", "greatest design compression")
    _profile(sheet, member)
    sheet.let("f_y,d", "f_y / gamma_M1", "MPa")
    for axis, side, M, curve in zip("yz", "hb", (member.forces.My, member.forces.Mz), curves, strict=True):
        sheet.given(f"M_{axis},Ed", abs(M[row]).max(), "Nmm", f"greatest design moment about {axis}")
        sheet.let(f"m_{axis}", f"M_{axis},Ed * {side} / (2 * I_{axis} * f_y,d)")
        sheet.given(
            f"L_cr,{axis}",
            member.buckling_length(axis),
            "mm",
            f"buckling length about {axis}; 1 where it is held",
        )
        euler = sheet.let(f"sigma_cr,{axis}", f"pi^2 * E * I_{axis} / (A * L_cr,{axis}^2)", "MPa", "Euler")
        sheet.let(f"n_{axis}", f"N_Ed / ({steel.reduction(sheet, euler, curve, axis)} * A * f_y,d)")
        sheet.let(
            f"k_{axis}{axis}",
            f"1 + 0.6 * min(lambda_rel,{axis}, 1) * n_{axis}",
            "",
            "Table B.1, with C_m = 1",
        )
    sheet.let("k_zy", "max(0.8 * k_yy, 1)", "", "Table B.1, but at least 1")
    about_z = "k_zz * m_z" * sheet.matters("m_z")
    for axis, equation in (("y", "(6.61)"), ("z", "(6.62)")):
        sheet.let(
            f"eta_{axis}",
            total(f"n_{axis}", f"k_{axis}y * m_y" * sheet.matters("m_y"), about_z),
            "",
            equation,
        )
    sheet.conclude("max(eta_y, eta_z)")
