"""Single fasteners and rows under lateral load."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.planes import mirrored
from kingpost.checks.workings import johansen, shares
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.checks.workings.timber import connection_factors
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.lateral import Row
    from kingpost.checks.seat import Seat

MOST_TERMS = 8


@deferred
def single(sheet: Sheet, seat: Seat, row: Row, case: int, fastener: int, alpha: float) -> None:
    joint = seat.joint
    shares.lateral_force(sheet, joint, case, fastener, seat.member.id)
    force = shares.with_reversal(sheet, joint, case, fastener)
    shares.plane_count(sheet, joint)
    sheet.let("F_v,Ed", f"{force} / n_sp", "N", "per shear plane")
    connection_factors(sheet, seat.design, case)
    johansen.capacity(sheet, joint, joint.planes, (case, fastener))
    if row.n > 1:
        _effective_number(sheet, row, "n_ef,0" if alpha >= johansen.ALONG else "n_ef")
    if row.n > 1 and alpha >= johansen.ALONG:
        with sheet.about("row"):
            angle = sheet.given(
                "alpha", np.degrees(alpha), "deg", f'between the force and the grain of "{seat.member.id}"'
            )
        sheet.let("n_ef", f"n_ef,0 + (n - n_ef,0) * {angle} / 90", "", "8.5.1.1(6)")
    sheet.let("F_v,Rd", f"{'n_ef / n * ' * (row.n > 1)}k_mod * F_v,Rk / gamma_M,j", "N", "(2.17), (8.1)")
    sheet.against("F_v,Ed", "F_v,Rd")


@deferred
def whole_row(sheet: Sheet, seat: Seat, row: Row, case: int, along: Array) -> None:
    """`along` is the force along the grain on each of the row's own fasteners."""
    joint = seat.joint
    _row_force(sheet, seat, row, case, along)
    connection_factors(sheet, seat.design, case)
    capacities = mirrored(seat.planes_along_grain).sum(0)
    weakest = row.own[capacities[case % len(capacities), row.own].argmin()]
    with sheet.about("min"):
        johansen.capacity(sheet, joint, seat.planes_along_grain, (case, weakest))
    shares.plane_count(sheet, joint)
    _effective_number(sheet, row, "n_ef")
    counted = "n_ef" if len(row.own) == row.n else "n_ef * n_own / n"
    sheet.let("F_v,ef,Rd", f"{counted} * n_sp * k_mod * F_v,Rk / gamma_M,j", "N", "(2.17), (8.1)")
    sheet.against("F_0,Ed", "F_v,ef,Rd")


def _row_force(sheet: Sheet, seat: Seat, row: Row, case: int, along: Array) -> None:
    joint, first, note = seat.joint, int(row.own[0]), "on the row, along the grain"
    sheet.given("n_own", len(row.own), "", f"{seat.group.kind}s of this group in the row")
    if np.ptp(along) < 1e-3:
        shares.lateral_force(sheet, joint, case, first, seat.member.id)
        force = shares.with_reversal(sheet, joint, case, first)
        alpha = joint.angle_to_grain(seat.member)[case, first]
        sheet.given("alpha_F", np.degrees(alpha), "deg", "between its force and the grain")
        sheet.let("F_0,Ed", f"n_own * {force} * cos(alpha_F)", "N", note)
        return
    shares.group_load(sheet, joint, case, seat.member.id)
    sheet.keep("F_x", "F_y", "M_Ed", "n_tot")
    if len(along) > MOST_TERMS:
        sheet.given("F_0,Ed", along.sum(), "N", f"{note}: the sum of its fasteners' elastic shares")
        return
    terms = (
        sheet.given(
            f"F_0,{index + 1}", force, "N", f"elastic share of {seat.group.kind} {index + 1}, along the grain"
        )
        for index, force in zip(row.own, along, strict=True)
    )
    sheet.let("F_0,Ed", total(*terms), "N", note)


def _effective_number(sheet: Sheet, row: Row, symbol: str) -> None:
    sheet.given(
        "n", row.n, "", "fasteners in the row" + ", with the neighbouring groups" * (len(row.own) < row.n)
    )
    if row.n == 1:
        sheet.given(symbol, 1, "", "a fastener on its own")
    else:
        sheet.given("a_1", row.a_1, "mm", "least spacing in the row, measured")
        sheet.let(symbol, "max(1, min(n, n^0.9 * (a_1 / (13 * d))^0.25))", "", "along the grain; (8.34)")
