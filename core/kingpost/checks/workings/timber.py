"""Factors and design strengths of timber."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings.sheet import Sheet, call
from kingpost.eurocode.members import STOCKY
from kingpost.materials.timber import Timber

if TYPE_CHECKING:
    from kingpost.checks.design import Design
    from kingpost.checks.members.strengths import Strengths


def characteristic(sheet: Sheet, timber: Timber) -> None:
    for symbol, value in (
        ("f_m,k", timber.f_mk),
        ("f_t,0,k", timber.f_t0k),
        ("f_t,90,k", timber.f_t90k),
        ("f_c,0,k", timber.f_c0k),
        ("f_c,90,k", timber.f_c90k),
        ("f_v,k", timber.f_vk),
        ("E_0,mean", timber.E_0mean),
        ("E_0,05", timber.E_005),
        ("G_mean", timber.G_mean),
    ):
        sheet.given(symbol, value, "MPa", timber.name)
    if timber.G_005:
        sheet.given("G_0,05", timber.G_005, "MPa", timber.name)
    else:
        sheet.let("G_0,05", "E_0,05 / 16", "MPa", "the class lists none")
    sheet.given("rho_k", timber.rho_k, "kg/m3", timber.name)


def k_mod(sheet: Sheet, design: Design, row: int) -> None:
    case = f"service class {design.model.settings.service_class}, load duration {design.durations[row]}"
    sheet.given("k_mod", design.k_mod[row, 0], "", f"{case}; Table 3.1")


def gamma_M(sheet: Sheet, design: Design, timber: Timber) -> None:
    source = "override" if design.overrides.gamma_M_timber else f"Table 2.3, annex {design.annex.name}"
    sheet.given("gamma_M", design.gamma_M(timber), "", f"{timber.family}; {source}")


def connection_factors(sheet: Sheet, design: Design, row: int) -> None:
    k_mod(sheet, design, row)
    source = "override" if design.overrides.gamma_M_connection else f"Table 2.3, annex {design.annex.name}"
    sheet.given("gamma_M,j", design.gamma_M_connection, "", f"connections; {source}")


def strengths(sheet: Sheet, f: Strengths, row: int) -> None:
    """Every design strength, with k_cr and k_m."""
    design, timber, member = f.design, f.timber, f.member
    characteristic(sheet, timber)
    k_mod(sheet, design, row)
    gamma_M(sheet, design, timber)
    k_t, k_y, k_z = _size_factors(sheet, f)
    whole = system = ""
    if deck := member.deck:
        sheet.given("b_ef", deck.effective_width or member.width, "mm", "loaded width of the deck")
        sheet.given("b_lam", deck.lamination, "mm", "width of a lamination")
        system = sheet.let("k_sys", "max(1, min(1 + 0.2 * (b_ef / b_lam - 1) / 7, 1.2))", "", "Figure 6.12")
        if deck.butt_joints:
            sheet.given("n_butt", deck.butt_joints, "", "one lamination in so many has a butt joint")
            whole = sheet.let("k_butt", "1 - 1 / n_butt", "", "EN 1995-2 6.1.2")
    for symbol, *factors in (
        ("f_t,0,d", whole, k_t, "f_t,0,k"),
        ("f_c,0,d", whole, "f_c,0,k"),
        ("f_m,y,d", whole, system, k_y, "f_m,k"),
        ("f_m,z,d", whole, k_z, "f_m,k"),
        ("f_v,d", whole, system, "f_v,k"),
        ("f_t,90,d", "f_t,90,k"),
        ("f_c,90,d", "f_c,90,k"),
    ):
        sheet.let(symbol, f"k_mod * {' * '.join(filter(None, factors))} / gamma_M", "MPa", "(2.14)")
    note = f"6.1.7(2), annex {design.annex.name}"
    if design.overrides.k_cr or design.annex.k_cr.get(timber.family):
        sheet.given("k_cr", f.k_cr, "", "override" if design.overrides.k_cr else note)
    else:
        sheet.let("k_cr", f"min(1, {design.annex.cracked_shear_strength[timber.family]:g} / f_v,k)", "", note)
    sheet.given("k_m", f.k_m, "", "6.1.6(2)")


def _size_factors(sheet: Sheet, f: Strengths) -> list[str]:
    """In tension, about y and about z. Empty where it is 1."""
    if f.k_h == (1, 1, 1):
        return ["", "", ""]
    depth, width = f.member.form.depths[1], f.member.width
    b = sheet.given("b", width, "mm", "width")
    h = sheet.given("h" if sheet.has("h", depth) else "h_max", depth, "mm", "greatest depth")
    formula, note = (
        ("min((600 / {})^0.1, 1.1)", "(3.2)")
        if f.timber.family == "glulam"
        else ("min((150 / {})^0.2, 1.3)", "(3.1)")
    )
    sides = (("k_h,t", h if depth >= width else b), ("k_h,y", h), ("k_h,z", b))
    return [
        "" if factor == 1 else sheet.let(symbol, formula.format(side), "", f"size factor; {note}")
        for factor, (symbol, side) in zip(f.k_h, sides, strict=True)
    ]


def k_m_alpha(sheet: Sheet, alpha: float, in_tension: bool, edge: str = "sawn edge") -> str:
    sheet.given("alpha", np.degrees(alpha), "deg", f"between the {edge} and the grain")
    share, across, note = (
        (0.75, "f_t,90,d", "tension; (6.39)") if in_tension else (1.5, "f_c,90,d", "compression; (6.40)")
    )
    terms = f"(f_m,y,d * tan(alpha) / ({share} * f_v,d))^2 + (f_m,y,d * tan(alpha)^2 / {across})^2"
    return sheet.let("k_m,alpha", f"1 / sqrt(1 + {terms})", "", f"{edge} in {note}")


def curvature(sheet: Sheet, f: Strengths, depth: float, pitch: float) -> None:
    """k_r, k_l and k_p, for a section of this depth in an apex zone."""
    form = f.member.form
    sheet.given("h_ap", depth, "mm", "depth in the apex zone")
    if form.is_curved:
        sheet.given("r_in", form.radius, "mm", "inner radius")
        sheet.given("t_lam", f.bent_thickness, "mm", "thickness of a lamella")
        sheet.let("r", "r_in + 0.5 * h_ap", "mm", "(6.48)")
        sheet.let("k_r", "min(0.76 + 0.001 * r_in / t_lam, 1)", "", "(6.49)")
    else:
        sheet.given("k_r", 1, "", "the lamellas are straight; 6.4.3(5)")
    sheet.given("alpha_ap", np.degrees(pitch), "deg", "slope at the ridge")
    for number, formula, equation in (
        (1, "1 + 1.4 * tan(alpha_ap) + 5.4 * tan(alpha_ap)^2", 44),
        (2, "0.35 - 8 * tan(alpha_ap)", 45),
        (3, "0.6 + 8.3 * tan(alpha_ap) - 7.8 * tan(alpha_ap)^2", 46),
        (4, "6 * tan(alpha_ap)^2", 47),
        (5, "0.2 * tan(alpha_ap)", 57),
        (6, "0.25 - 1.5 * tan(alpha_ap) + 2.6 * tan(alpha_ap)^2", 58),
        (7, "2.1 * tan(alpha_ap) - 4 * tan(alpha_ap)^2", 59),
    ):
        sheet.let(f"k_{number}", formula, "", f"(6.{equation})")
    k_l, k_p = "k_1", "k_5"
    if form.is_curved and pitch:
        k_l = "k_1 + k_2 * h_ap / r + k_3 * (h_ap / r)^2 + k_4 * (h_ap / r)^3"
        k_p = "k_5 + k_6 * h_ap / r + k_7 * (h_ap / r)^2"
    elif form.is_curved:
        k_l, k_p = "1 + 0.35 * h_ap / r + 0.6 * (h_ap / r)^2", "0.25 * h_ap / r"
    sheet.let("k_l", k_l, "", "(6.43)")
    sheet.let("k_p", k_p, "", "(6.56)")


def bending_limits(sheet: Sheet, f: Strengths, x: float, My: float) -> tuple[str, str]:
    """The symbols of what M/W may reach about y and about z, as in `Strengths.bending_at`."""
    form, shares = f.member.form, []
    if form.is_sawn and (alpha := float(f.edge_angle(x, My < 0))):
        shares.append(k_m_alpha(sheet, alpha, My < 0))
    for on_ramp, alpha, in_tension in f.ramps(x, My):
        if on_ramp:
            with sheet.about("ramp"):
                shares.append(k_m_alpha(sheet, alpha, in_tension, "ramp of the notch"))
    if form.apex_zone and form.apex_zone[0] <= x <= form.apex_zone[1]:
        curvature(sheet, f, float(form.depth(form.section(x))), float(f.pitch_at(x)))
        shares.append("k_r / max(k_l, 1)")
    about_y, about_z = "f_m,y,d", "f_m,z,d"
    note = "with the shape allowed for"
    if f.member.lies_flat:
        if form.is_curved:
            curvature(sheet, f, float(form.depth(form.section(x))), float(f.pitch_at(x)))
            about_y = sheet.let("f_m,y,ef", "k_r * f_m,y,d", "MPa", note)
        if shares:
            about_z = sheet.let("f_m,z,ef", f"{call('min', shares)} * f_m,z,d", "MPa", note)
    elif shares:
        about_y = sheet.let("f_m,y,ef", f"{call('min', shares)} * f_m,y,d", "MPa", note)
    return about_y, about_z


def biaxial(sheet: Sheet, m_y: str = "m_y", m_z: str = "m_z") -> str:
    """The bending term of (6.11) and (6.12), without an axis that has no moment."""
    if not sheet.matters(m_z):
        return m_y if sheet.matters(m_y) else ""
    return f"max({m_y} + k_m * {m_z}, k_m * {m_y} + {m_z})" if sheet.matters(m_y) else m_z


def k_c(sheet: Sheet, timber: Timber, slenderness: str, axis: str) -> str:
    """`axis` ends the symbols."""
    relative = sheet.let(
        f"lambda_rel,{axis}", f"{slenderness} / pi * sqrt(f_c,0,k / E_0,05)", "", "(6.21), (6.22)"
    )
    if sheet[relative] <= STOCKY:
        return sheet.given(f"k_c,{axis}", 1, "", "the relative slenderness is 0.3 or less", because=relative)
    sheet.given("beta_c", 0.1 if timber.family == "glulam" else 0.2, "", "(6.29)")
    k = sheet.let(
        f"k_{axis}", f"0.5 * (1 + beta_c * ({relative} - 0.3) + {relative}^2)", "", "(6.27), (6.28)"
    )
    return sheet.let(f"k_c,{axis}", f"1 / ({k} + sqrt({k}^2 - {relative}^2))", "", "(6.25), (6.26)")


def k_crit(sheet: Sheet, critical: str) -> str:
    slenderness = sheet.let("lambda_rel,m", f"sqrt(f_m,k / {critical})", "", "(6.30)")
    if sheet[slenderness] <= 0.75:
        return sheet.given(
            "k_crit", 1, "", "the relative slenderness is 0.75 or less; (6.34)", because=slenderness
        )
    formula = "1.56 - 0.75 * lambda_rel,m" if sheet[slenderness] <= 1.4 else "1 / lambda_rel,m^2"
    return sheet.let("k_crit", formula, "", "(6.34)")
