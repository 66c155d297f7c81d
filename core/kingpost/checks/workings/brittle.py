"""Splitting, block shear and plug shear."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from kingpost.checks.workings import johansen
from kingpost.checks.workings.sheet import MEASURED, Sheet, deferred, total
from kingpost.checks.workings.timber import characteristic, connection_factors
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.seat import Seat
    from kingpost.checks.splitting import Edge

PLUG_DEPTHS = {
    "a": ("0.4 * t", "(A.6)"),
    "b": ("1.4 * sqrt(M_y,Rk / (f_h,k * d))", "(A.6)"),
    **dict.fromkeys("eh", ("2 * sqrt(M_y,Rk / (f_h,k * d))", "(A.7)")),
    **dict.fromkeys("dg", ("t * (sqrt(2 + 4 * M_y,Rk / (f_h,k * d * t^2)) - 1)", "(A.7)")),
}


def _edge(sheet: Sheet, edge: Edge, row: int) -> None:
    note = "the fasteners' elastic shares across the grain, summed towards the loaded edge"
    sheet.given("F_90,Ed", edge.push[row, 0], "N", note)
    sheet.given("b", edge.seat.thickness, "mm", f"thickness of the timber, {MEASURED}")
    sheet.given("h", edge.h, "mm", f"depth, {MEASURED}")
    sheet.given("h_e", edge.h_e, "mm", "from the loaded edge to the farthest fastener")
    connection_factors(sheet, edge.seat.design, row)


@deferred
def splitting(sheet: Sheet, edge: Edge, row: int, shear: float, is_known: bool) -> None:
    _edge(sheet, edge, row)
    sheet.given("V_Ed", shear, "N", "the member's greater shear beside the joint")
    formula = "max(V_Ed, F_90,Ed / 2)" if is_known else "max(V_Ed, F_90,Ed)"
    sheet.let(
        "F_v,Ed", formula, "N", "(8.3)" if is_known else "its shear does not account for the joint's force"
    )
    sheet.let("F_90,Rk", "14 * b * sqrt(h_e / (1 - h_e / h))", "N", "(8.4)")
    sheet.against("F_v,Ed", sheet.let("F_90,Rd", "k_mod * F_90,Rk / gamma_M,j", "N", "(2.17)"), "(8.2)")


@deferred
def german_splitting(sheet: Sheet, edge: Edge, row: int, planes: int, rows: Array, is_long: bool) -> None:
    seat = edge.seat
    _edge(sheet, edge, row)
    characteristic(sheet, seat.design.timber(seat.member))
    johansen.fastener(sheet, seat.joint)
    sheet.let(
        "t_ef",
        f"min(b, {6 * min(planes, 2)} * d)",
        "mm",
        f"loaded from {'both sides' if planes > 1 else 'one side'}",
    )
    sheet.given("a_r", edge.a_r, "mm", "between the outermost fasteners, along the grain")
    sheet.let("k_s", "max(1, 0.7 + 1.4 * a_r / h)")
    sheet.given("n", len(rows), "", "rows")
    levels = [
        sheet.given(f"h_{number}", level, "mm", f"row {number}, from the unloaded edge")
        for number, level in enumerate(rows, 1)
    ]
    sheet.let("k_r", f"n / ({total(*(f'(h_1 / {level})^2' for level in levels))})")
    sheet.let(
        "F_90,Rk", "k_s * k_r * (6.5 + 18 * (h_e / h)^2) * (t_ef * h)^0.8 * f_t,90,k", "N", "NCI to 8.1.4"
    )
    note = "halved, as the joint is longer than the member is deep" if is_long else "(2.17)"
    sheet.against(
        "F_90,Ed", sheet.let("F_90,Rd", f"{'0.5 * ' * is_long}k_mod * F_90,Rk / gamma_M,j", "N", note)
    )


@deferred
def too_near_the_edge(sheet: Sheet, edge: Edge, row: int) -> None:
    _edge(sheet, edge, row)
    share = sheet.let("alpha_e", "h_e / h")
    sheet.against(
        "F_90,Ed",
        sheet.given("F_90,Rd", 0, "N", "below 0.2, only short-term loads are allowed", because=share),
    )


@deferred
def block_shear(
    sheet: Sheet,
    seat: Seat,
    row: int,
    L_v: float,
    L_t: float,
    depths: Sequence[tuple[float, float | None, str]],
) -> None:
    timber = seat.design.timber(seat.member)
    sheet.given(
        "F_bs,Ed", sheet.demand, "N", "the elastic shares of the block's fasteners, summed towards the end"
    )
    characteristic(sheet, timber)
    sheet.given("L_net,t", L_t, "mm", "across the back of the block, less the holes; (A.5)")
    sheet.given("L_net,v", L_v, "mm", "along both sides of the block, less the holes; (A.4)")
    johansen.fastener(sheet, seat.joint)
    johansen.embedment(sheet, timber, 0)
    thicknesses, areas = [], []
    for number, (t, t_ef, mode) in enumerate(depths, 1):
        with sheet.about(str(number)):
            thicknesses.append(sheet.given("t", t, "mm", f"thickness of a layer, {MEASURED}"))
            area = "L_net,v * t"
            if t_ef is not None:
                formula, equation = PLUG_DEPTHS[mode]
                sheet.let("t_ef", formula, "mm", f"mode ({mode}); {equation}")
                area = f"min({area}, L_net,v / 2 * (L_net,t + 2 * t_ef))"
            areas.append(
                sheet.let("A_v" if len(depths) > 1 else "A_net,v", area, "mm2", f"in mode ({mode}); (A.3)")
            )
    sheet.let("A_net,v", total(*areas), "mm2", "over all layers")
    sheet.let("A_net,t", total(*(f"L_net,t * {t}" for t in thicknesses)), "mm2", "(A.2)")
    sheet.let("F_bs,Rk", "max(1.5 * A_net,t * f_t,0,k, 0.7 * A_net,v * f_v,k)", "N", "(A.1)")
    connection_factors(sheet, seat.design, row)
    sheet.against("F_bs,Ed", sheet.let("F_bs,Rd", "k_mod * F_bs,Rk / gamma_M,j", "N", "(2.17)"))
