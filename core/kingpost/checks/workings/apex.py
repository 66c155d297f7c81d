"""Sawn edges, apex zones and their rods."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import steel, timber
from kingpost.checks.workings.limits import lengths, no_less, no_more
from kingpost.checks.workings.sections import left_by_rods
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.checks.workings.stresses import Case, loaded_section
from kingpost.materials.steel import bolt_size, fastener_grade

if TYPE_CHECKING:
    from kingpost.checks.members.apex import ApexZone
    from kingpost.checks.members.loaded import Loaded


@deferred
def sawn_edge(sheet: Sheet, loaded: Loaded, case: Case, in_tension: bool) -> None:
    x = loaded_section(sheet, loaded, case)
    moment = "(M_y,Ed + N_Ed * e)" if sheet["N_Ed * e"] else "M_y,Ed"
    axial = " - N_Ed / A" if sheet["N_Ed"] else ""
    sheet.let("sigma_top", f"{moment} / W_y{axial}", "MPa", "in the top edge, compression positive; (6.37)")
    stress = total(f"{'-' * in_tension}sigma_top", "k_m * abs(M_z,Ed) / W_z" * bool(sheet["M_z,Ed"]))
    sheet.let("sigma_m,alpha,d", stress, "MPa", "tension" if in_tension else "compression")
    timber.k_m_alpha(sheet, float(loaded.f.edge_angle(x, in_tension)), in_tension)
    sheet.against("sigma_m,alpha,d", sheet.let("f_m,alpha,d", "k_m,alpha * f_m,y,d", "MPa"), "(6.38)")


def _zone(sheet: Sheet, zone: ApexZone, case: Case) -> str:
    """Returns the symbol of the size out of the curve's plane."""
    member = zone.loaded.member
    sheet.given("M_ap,d", zone.M[case], "Nmm", "design moment in the apex zone")
    b = sheet.given(
        "b_ap" if member.lies_flat else "b", member.thickness, "mm", "size out of the plane of the moment"
    )
    timber.curvature(sheet, zone.f, zone.h_ap, zone.form.pitch or 0)
    sheet.let("W_ap", f"{b} * h_ap^2 / 6", "mm3")
    timber.strengths(sheet, zone.f, case[0])
    return b


def tension_across(sheet: Sheet, zone: ApexZone, row: int, column: int | None = None) -> str:
    """sigma_t,90,d at a station, or its greatest. Returns the symbol of the width."""
    b = _zone(sheet, zone, (row, int(zone.tension[row].argmax()) if column is None else column))
    sheet.let(
        "sigma_t,90,d",
        f"k_p * {'M_ap,d' if sheet['M_ap,d'] >= 0 else 'max(M_ap,d, 0)'} / W_ap",
        "MPa",
        "(6.54)",
    )
    return b


@deferred
def bending(sheet: Sheet, zone: ApexZone, case: Case) -> None:
    member, modulus = zone.loaded.member, "W_ap"
    _zone(sheet, zone, case)
    if rods := member.reinforcement:
        modulus = f"({left_by_rods(sheet, rods.rows, rods.hole)} * W_ap)"
    sheet.let("sigma_m,d", f"k_l * abs(M_ap,d) / {modulus}", "MPa", "(6.42)")
    sheet.against(
        "sigma_m,d", sheet.let("f_m,ap,d", f"k_r * f_m,{'yz'[member.lies_flat]},d", "MPa"), "(6.41)"
    )


@deferred
def across_grain(sheet: Sheet, zone: ApexZone, case: Case, k_dis: float, with_shear: bool) -> None:
    if with_shear:
        loaded_section(sheet, zone.loaded, case)
        sheet.let("tau_d", total("1.5 * V_Ed / (k_cr * A)", "abs(T_Ed) / W_tor" * bool(sheet["T_Ed"])), "MPa")
    b = tension_across(sheet, zone, *case)
    sheet.given("A_ap", zone.form.apex_area, "mm2", "side face of the apex zone; Figure 6.9")
    sheet.given("A_side", zone.form.outline.area, "mm2", "side face of the whole member")
    sheet.let("V_ap", f"{b} * min(A_ap, 2 / 3 * A_side)", "mm3", "stressed volume")
    sheet.let("k_vol", "min(1, (10^7 / V_ap)^0.2)", "", "(6.51)")
    sheet.given("k_dis", k_dis, "", "(6.52)")
    sheet.let("f_t,90,ap,d", "k_dis * k_vol * f_t,90,d", "MPa")
    if with_shear:
        sheet.conclude("tau_d / f_v,d + sigma_t,90,d / f_t,90,ap,d", "(6.53)")
    else:
        sheet.against("sigma_t,90,d", "f_t,90,ap,d", "(6.50)")


@deferred
def rod(sheet: Sheet, zone: ApexZone, row: int, spacing: float, l_ad: float, is_anchorage: bool) -> None:
    design, rods = zone.loaded.design, zone.loaded.member.reinforcement
    assert rods
    tension_across(sheet, zone, row)
    lengths(sheet, {"a_1": (spacing, "spacing of the rods"), "d": (rods.diameter, "diameter of a rod")})
    sheet.given("n_r", rods.rows, "", "rods side by side")
    sheet.let("F_t,90,d", "sigma_t,90,d * b * a_1 / n_r", "N", "on one rod")
    timber.connection_factors(sheet, design, row)
    if is_anchorage:
        sheet.given("l_ad", l_ad, "mm", "half the length of the shortest rod")
        _anchorage(sheet, bool(rods.grade), rods.f_axk)
        formula, note = "k_mod * F_ax,Rk / gamma_M,j / 2", "halved, as the stress along a rod is uneven"
    elif rods.grade:
        steel.factors(sheet, design.annex)
        sheet.given("f_ub", fastener_grade(rods.grade).f_u, "MPa", f"grade {rods.grade}")
        sheet.given("A_s", bolt_size(rods.diameter).stress_area, "mm2", "stress area of the thread")
        formula, note = "0.9 * f_ub * A_s / gamma_M2", "EN 1993-1-8 Table 3.4"
    else:
        sheet.given("F_tens,Rk", 1000 * (rods.F_tensRk or 0), "N", "of a screw, as given")
        formula, note = "F_tens,Rk / gamma_M,j", ""
    sheet.against("F_t,90,d", sheet.let("F_Rd", formula, "N", note))


def _anchorage(sheet: Sheet, is_glued: bool, f_axk: float | None) -> None:
    if is_glued:
        sheet.let("l_ef", "min(l_ad, 1000)", "mm")
        sheet.let("f_k1,k", "min(4, max(5.25 - 0.005 * l_ef, 3.5 - 0.0015 * l_ef))", "MPa", "Table NA.12")
        sheet.let("F_ax,Rk", "pi * d * l_ef * f_k1,k", "N")
    elif f_axk:
        sheet.given("f_ax,k", f_axk, "MPa", "declared for 350 kg/m3")
        sheet.let("F_ax,Rk", "f_ax,k * d * l_ad * (rho_k / 350)^0.8", "N", "(8.40a)")
    else:
        sheet.let("f_ax,k", "0.52 * d^(-0.5) * l_ad^(-0.1) * rho_k^0.8", "MPa", "(8.39)")
        sheet.let("F_ax,Rk", "f_ax,k * d * l_ad * min(d / 8, 1)", "N", "(8.38), (8.40)")


@deferred
def rod_spacing(sheet: Sheet, zone: ApexZone, spacing: float, least: float | None) -> None:
    """At the top edge, against `least` or else against its maximum."""
    lengths(sheet, {"a_1": (spacing, "spacing of the rods"), "h_ap": (zone.h_ap, "depth at the apex")})
    formula = "a_1"
    if zone.form.is_curved:
        sheet.given("r_in", zone.form.radius, "mm", "inner radius")
        formula = "a_1 * (r_in + h_ap) / (r_in + h_ap / 2)"
    sheet.let("a_top", formula, "mm", "at the top edge")
    if least:
        no_less(sheet, "a_top", f"{least:g}", "NA.6.8.6")
    else:
        no_more(sheet, "a_top", "0.75 * h_ap", "NA.6.8.6")


@deferred
def curved_lamella(sheet: Sheet, radius: float, f_mk: float) -> None:
    sheet.given("r_in", radius, "mm", "inner radius")
    sheet.given("f_m,k", f_mk, "MPa", "for the finger joints' bending strength")
    sheet.given("t", sheet.demand, "mm", "thickness of a lamella")
    no_more(sheet, "t", "r_in / 250 * (1 + f_m,k / 150)", "EN 14080 I.5.1")
