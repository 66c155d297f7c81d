"""Buckling of a solid timber member."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings import timber
from kingpost.checks.workings.sections import torsion_constant
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.checks.workings.stresses import bending
from kingpost.eurocode.members import STOCKY
from kingpost.materials.timber import Timber
from kingpost.model.members import Member

if TYPE_CHECKING:
    from kingpost.checks.members.stability import Stability


def buckling_length(sheet: Sheet, member: Member, axis: str, length: float) -> str:
    source = (
        "the member's length"
        if getattr(member.buckling, axis) is None
        else "as given"
        if length
        else "it is held"
    )
    return sheet.given(f"l_{axis}", length, "mm", f"buckling length about {axis}; {source}")


def lateral_length(sheet: Sheet, member: Member, l_ef: float) -> None:
    if member.buckling.lateral is None and member.span:
        sheet.given("l", member.form.axis_length, "mm", "the member's length")
        h = sheet.given(
            "h" if sheet.has("h", member.form.depths[1]) else "h_max",
            member.form.depths[1],
            "mm",
            "greatest depth",
        )
        sheet.let("l_ef", f"l + 2 * {h}", "mm", "loaded on its top edge; Table 6.1")
    else:
        source = "the member's length" if member.buckling.lateral is None else "as given"
        sheet.given("l_ef", l_ef, "mm", f"lateral buckling length; {source}")


def lateral_factor(sheet: Sheet, wood: Timber, b: str, h: str, share: str = "") -> str:
    """k_crit of a rectangle with these sides, as in `lateral_factors`."""
    if not sheet["l_ef"] or sheet[h] < sheet[b]:
        return sheet.given(
            "k_crit", 1, "", "it is bent flatwise" if sheet["l_ef"] else "it is held sideways; 6.3.3(5)"
        )
    formula, note = f"0.78 * {b}^2 * E_0,05 / ({h} * l_ef)", "(6.32)"
    if wood.G_005 or wood.family == "hardwood":
        inertia = sheet.let("I_weak", f"{h} * {b}^3 / 12", "mm4")
        torsion = sheet.let("I_tor", torsion_constant(sheet, b, h), "mm4")
        modulus = sheet.let("W_strong", f"{b} * {h}^2 / 6", "mm3")
        formula, note = f"pi * sqrt(E_0,05 * {inertia} * G_0,05 * {torsion}) / (l_ef * {modulus})", "(6.31)"
    return timber.k_crit(
        sheet, sheet.let("sigma_m,crit", f"{share} * {formula}" if share else formula, "MPa", note)
    )


def _curve(sheet: Sheet, member: Member, length: str) -> None:
    """The half turns `nu` over this length, and the stiffness ratio, as in `curved_stability`."""
    form = member.form
    sheet.given("r_in", form.radius, "mm", "inner radius")
    sheet.given("h_c", form.depths[0], "mm", "least size in the plane of the curve")
    sheet.given("b_c", member.thickness, "mm", "size out of that plane")
    sheet.given("beta", np.degrees(form.leg_slope), "deg", "half the angle of the curved part")
    sheet.let("r_c", "r_in + h_c / 2", "mm")
    sheet.let("s_c", f"min(1, 2 * beta * pi / 180 * r_c / {length})", "", "the curved share of the length")
    sheet.let(
        "nu", f"{length} / r_c * (s_c + sin(180 * s_c) / pi) / pi", "", "half turns between the restraints"
    )
    sheet.let("I_tor,c", torsion_constant(sheet, "b_c", "h_c"), "mm4")
    sheet.let(
        "kappa", "E_0,mean * h_c * b_c^3 / 12 / (G_mean * I_tor,c)", "", "bending over torsional stiffness"
    )


def _column(sheet: Sheet, stability: Stability, row: int) -> None:
    """n_c, k_c,y and k_c,z."""
    member, least = stability.member, stability.sections
    which = "" if member.form.is_plain and not member.notches else "least "
    sheet.given("N_c,Ed", max(-stability.stresses.forces.N[row].min(), 0), "N", "greatest design compression")
    if member.is_round:
        sheet.given("d", least.h.min(), "mm", f"{which}diameter")
        area, radii = "pi * d^2 / 4", ("d / 4", "d / 4")
    else:
        sheet.given("b", least.b.min(), "mm", f"{which}width")
        sheet.given("h", least.h.min(), "mm", f"{which}depth")
        area, radii = "b * h", ("h / sqrt(12)", "b / sqrt(12)")
    if np.isclose(sheet[area], least.A.min()):
        sheet.let("A", area, "mm2")
    else:
        sheet.given("A", least.A.min(), "mm2", "least area, less the holes of rods or bars")
    timber.strengths(sheet, stability.f, row)
    sheet.let("sigma_c,0,d", "N_c,Ed / A", "MPa")
    sheet.let("n_c", "sigma_c,0,d / f_c,0,d")
    for axis, radius, given in zip("yz", radii, stability.lengths, strict=True):
        length = buckling_length(sheet, member, axis, given)
        if member.form.is_curved and given and (axis == "y") == member.lies_flat:
            _curve(sheet, member, length)
            formula = "max(max(1 - nu^2, 0)^2 / (1 + nu^2 * kappa), 10^(-6))"
            sheet.let("k_N", formula, "", "of a straight bar's critical force; Timoshenko and Gere 7.8")
            length = sheet.let(f"l_{axis},ef", f"{length} / sqrt(k_N)", "mm")
        sheet.let(f"i_{axis}", radius, "mm")
        timber.k_c(sheet, stability.f.timber, sheet.let(f"lambda_{axis}", f"{length} / i_{axis}"), axis)


def _greatest_bending(sheet: Sheet, stability: Stability, row: int, axes: str) -> None:
    """Each at its own station."""
    stresses = stability.stresses
    for axis, ratios in zip("yz", (stresses.m_y[row], stresses.m_z[row]), strict=True):
        if axis in axes and ratios.max() > 1e-7:
            with sheet.about(f"M{axis}"):
                bending(sheet, stresses.loaded, (row, int(ratios.argmax())), axis)
        else:
            sheet.given(f"m_{axis}", 0, "", f"no moment about {axis}")


@deferred
def buckling(sheet: Sheet, stability: Stability, row: int) -> None:
    _column(sheet, stability, row)
    _greatest_bending(sheet, stability, row, "yz")
    if max(stability.slenderness) <= STOCKY:
        sheet.keep("lambda_rel,y", "lambda_rel,z")
        sheet.conclude(f"max(n_c, {total('n_c^2', timber.biaxial(sheet))})", "it is stocky; 6.3.2(2)")
        return
    has_y, has_z = sheet.matters("m_y"), sheet.matters("m_z")
    sheet.let("eta_y", total("n_c / k_c,y", "m_y" * has_y, "k_m * m_z" * has_z), "", "(6.23)")
    sheet.let("eta_z", total("n_c / k_c,z", "k_m * m_y" * has_y, "m_z" * has_z), "", "(6.24)")
    sheet.conclude("max(eta_y, eta_z)")


@deferred
def lateral_buckling(sheet: Sheet, stability: Stability, row: int, k_crit: float, is_turning: bool) -> None:
    member, (strong, weak) = stability.member, "yz" if stability.is_upright else "zy"
    is_pressed = stability.c[row, 0] > 0
    if is_pressed:
        _column(sheet, stability, row)
    _greatest_bending(sheet, stability, row, strong + (weak if k_crit < 1 else ""))
    timber.characteristic(sheet, stability.f.timber)
    with sheet.about("max"):
        width, depth = stability.sizes
        sides = [sheet.given("b", width, "mm", "width"), sheet.given("h", depth, "mm", "greatest depth")]
    lateral_length(sheet, member, stability.l_ef)
    share = ""
    with sheet.about("lat"):
        if is_turning:
            _curve(sheet, member, "l_ef")
            sheet.let("s_M", "nu / (2 * sqrt(kappa))")
            formula = "max(sqrt(1 + (s_M * (kappa - 1))^2) - s_M * (kappa + 1), 10^(-6))"
            share = sheet.let(
                "k_M", formula, "", "of a straight beam's critical moment; Timoshenko and Gere 7.7"
            )
    b, h = sides if stability.is_upright else sides[::-1]
    bent = f"m_{strong} / {lateral_factor(sheet, stability.f.timber, b, h, share)}"
    has_weak = sheet.matters(f"m_{weak}")
    alone, added = total(bent, f"0.7 * m_{weak}" * has_weak), ", with the weak axis added" * has_weak
    if not is_pressed:
        sheet.conclude(alone, f"(6.33){added}")
        return
    sheet.let("eta_m", alone, "", f"(6.33){added}")
    sheet.let(
        "eta_c", total(f"({bent})^2", f"n_c / k_c,{weak}", f"m_{weak}" * has_weak), "", f"(6.35){added}"
    )
    sheet.conclude("max(eta_m, eta_c)")
