"""The steel of bolts and dowels, and what lies under a bolt's head."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import johansen, shares, steel
from kingpost.checks.workings.johansen import Case
from kingpost.checks.workings.sheet import Sheet, deferred
from kingpost.checks.workings.timber import connection_factors
from kingpost.materials.steel import bolt_size

if TYPE_CHECKING:
    from kingpost.checks.joint import Joint, Washer

TABLE = "EN 1993-1-8 Table 3.4"


@deferred
def shear(
    sheet: Sheet, joint: Joint, part: str, case: Case, alpha_v: float, loose: float, L_j: float
) -> None:
    shares.lateral_force(sheet, joint, *case, part)
    shares.plane_count(sheet, joint)
    uneven = ""
    if joint.concentration > 1 + 1e-9:
        uneven = (
            sheet.given(
                "k_sp", joint.concentration, "", "capacity of the strongest plane in the timber over the mean"
            )
            + " * "
        )
    sheet.let("F_v,Ed", f"{uneven}F_i / n_sp", "N", "per shear plane")
    johansen.fastener(sheet, joint)
    steel.factors(sheet, joint.design.annex)
    area = "A_s" if joint.group.kind == "bolt" else sheet.let("A", "pi * d^2 / 4", "mm2")
    factors = [sheet.given("alpha_v", alpha_v, "", TABLE)]
    if loose < 1:
        factors.append(sheet.given("k_hole", loose, "", "a small bolt in a wide hole; EN 1993-1-8 3.6.1(5)"))
    if L_j > 15 * joint.group.diameter:
        sheet.given("L_j", L_j, "mm", "length of the group along the force")
        factors.append(
            sheet.let("beta_Lf", "max(1 - (L_j - 15 * d) / (200 * d), 0.75)", "", "EN 1993-1-8 (3.5)")
        )
    capacity = sheet.let("F_v,Rd", f"{' * '.join(factors)} * f_u,k * {area} / gamma_M2", "N", TABLE)
    if joint.tension[case]:
        shares.tension(sheet, joint, *case)
        _tension_resistance(sheet)
        formula = "F_v,Rd * max(1 - F_t,Ed / (1.4 * F_t,Rd), 0)"
        capacity = sheet.let("F_v,t,Rd", formula, "N", f"what tension leaves; {TABLE}")
    sheet.against("F_v,Ed", capacity)


def _tension_resistance(sheet: Sheet) -> str:
    return sheet.let("F_t,Rd", "0.9 * f_u,k * A_s / gamma_M2", "N", TABLE)


@deferred
def tension(sheet: Sheet, joint: Joint, case: Case) -> None:
    shares.tension(sheet, joint, *case)
    johansen.fastener(sheet, joint)
    steel.factors(sheet, joint.design.annex)
    sheet.against("F_t,Ed", _tension_resistance(sheet))


@deferred
def punching(
    sheet: Sheet, joint: Joint, case: Case, grade: str, t: float, strengths: tuple[float, float]
) -> None:
    shares.tension(sheet, joint, *case)
    steel.material(sheet, joint.design.annex, grade, *strengths)
    sheet.given("t_p", t, "mm", "thickness of the plate")
    sheet.given("s", bolt_size(joint.group.diameter).across_flats, "mm", "the nut's width across flats")
    sheet.let("d_m", "s * (1 + 2 / sqrt(3)) / 2", "mm", "mean of the widths across flats and corners")
    sheet.against("F_t,Ed", sheet.let("B_p,Rd", "0.6 * pi * d_m * t_p * f_u / gamma_M2", "N", TABLE))


@deferred
def washer_bearing(sheet: Sheet, joint: Joint, washer: Washer, case: Case) -> None:
    shares.tension(sheet, joint, *case)
    johansen.fastener(sheet, joint)
    capacity = johansen.washer_bearing(sheet, joint, washer, case[1])
    if joint.group.F_axRk is not None:
        capacity = f"min({capacity}, {sheet.given('F_ax,Rk', 1000 * joint.group.F_axRk, 'N', 'as given')})"
    connection_factors(sheet, joint.design, case[0])
    sheet.against("F_t,Ed", sheet.let("F_ax,Rd", f"k_mod * {capacity} / gamma_M,j", "N", "(2.17)"))
