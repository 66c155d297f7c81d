"""The nails or dowels between the pieces of a built-up member."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import built_up, composite, johansen, timber
from kingpost.checks.workings.limits import lengths, no_less
from kingpost.checks.workings.sections import forces
from kingpost.checks.workings.sheet import Sheet, call, deferred, total
from kingpost.eurocode import nails

if TYPE_CHECKING:
    from kingpost.checks.members.built_up import Pieces
    from kingpost.checks.members.seams import Fastening


def _sizes(sheet: Sheet, fastening: Fastening) -> None:
    kind = fastening.seam.kind
    sizes = {
        "d": (fastening.d, f"diameter of a {kind}"),
        "t_1": (fastening.through, "the piece that it passes through"),
        "t_into": (fastening.into, "the piece that it enters"),
        "t_2": (fastening.penetration, "its penetration"),
    }
    lengths(sheet, sizes)
    composite.fastener_rows(sheet, fastening.seam)


def capacity(sheet: Sheet, fastening: Fastening, row: int) -> str:
    """F_v,Rd of one fastener."""
    seam = fastening.seam
    _sizes(sheet, fastening)
    sheet.given("f_u,k", seam.f_uk or nails.USUAL_STRENGTH, "MPa", f"tensile strength of a {seam.kind}")
    johansen.yield_moment(sheet)
    formula, note = "0.082 * (1 - 0.01 * d) * rho_k", "(8.16)" if seam.kind == "nail" else "(8.32)"
    if seam.kind == "nail" and not seam.predrilled:
        formula, note = "0.082 * rho_k * d^(-0.3)", "(8.15)"
    sheet.let("f_h,1,k", formula, "MPa", note)
    sheet.let("f_h,2,k", "f_h,1,k", "MPa")
    sheet.let("F_v,Rk", call("min", johansen.timber_modes(sheet, "abcdef")), "N", "without the rope effect")
    timber.connection_factors(sheet, fastening.loaded.design, row)
    return sheet.let("F_v,Rd", "k_mod * F_v,Rk / gamma_M,j", "N", "(2.17)")


@deferred
def seam(sheet: Sheet, whole: Pieces, fastening: Fastening, case: tuple[int, int]) -> None:
    forces(sheet, whole.loaded.forces, case)
    built_up.basis(sheet, whole, case[0])
    built_up.as_beam(sheet, whole)
    bent = [
        f"abs(V_{way},Ed) * {composite.flow(sheet, about, axis)}"
        for axis, way, about in zip("yz", "zy", whole.about, strict=True)
        if about.flow and sheet[f"V_{way},Ed"]
    ]
    pressed = []
    for index, (axis, about) in enumerate(zip("yz", whole.columns, strict=True)):
        if about.flow and whole.pressure[case[0], 0]:
            with sheet.about("col"):
                shear = built_up.column_shear(sheet, whole, case[0], index)
                pressed.append(f"{shear} * {composite.flow(sheet, about, axis)}")
    sheet.let("q", total(*bent, call("max", pressed or [""])), "N/mm", "force per length in a seam; (B.10)")
    composite.fastener_rows(sheet, fastening.seam)
    sheet.against(
        sheet.let("F_v,Ed", "q * s / n_r", "N", "on one fastener"), capacity(sheet, fastening, case[0])
    )


def spacings(sheet: Sheet, fastening: Fastening) -> None:
    """The least, for any direction of the force."""
    _sizes(sheet, fastening)
    table = "Table 8.2" if fastening.seam.kind == "nail" else "Table 8.5"
    for symbol, least in zip(("a_1", "a_2", "a_3,t", "a_4,t", "a_4,c"), fastening.least, strict=True):
        sheet.let(symbol, f"{least / fastening.d:g} * d", "mm", f"the least; {table}")


@deferred
def layout(sheet: Sheet, fastening: Fastening, symbol: str, formula: str, note: str = "") -> None:
    spacings(sheet, fastening)
    no_less(sheet, symbol, formula, note)
