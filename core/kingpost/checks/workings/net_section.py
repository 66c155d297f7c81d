"""Timber sections that are measured on the solid: at a joint, and in a cut end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.subject import Worst
from kingpost.checks.workings.sections import station
from kingpost.checks.workings.sheet import MEASURED, Sheet, call, deferred, total
from kingpost.checks.workings.timber import bending_limits, biaxial, strengths
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.members.strengths import Strengths
    from kingpost.checks.net_section import NetSections

AT_THE_JOINT = "the member's, but no less than the joint brings about"


def _section(sheet: Sheet, sections: NetSections, at: Worst) -> None:
    station(sheet, at(sections.x))
    for symbol, values, unit in (
        ("A_net", sections.area, "mm2"),
        ("W_y,net", sections.W_y, "mm3"),
        ("W_z,net", sections.W_z, "mm3"),
    ):
        sheet.given(symbol, at(values), unit, f"less holes and slots, {MEASURED}")
    strengths(sheet, sections.f, at.index[0])


@deferred
def tension(sheet: Sheet, sections: NetSections, at: Worst) -> None:
    sheet.given("N_t,Ed", at.demand, "N", AT_THE_JOINT)
    _section(sheet, sections, at)
    sheet.against("N_t,Ed", sheet.let("N_t,Rd", "A_net * f_t,0,d", "N", "(6.1)"))


@deferred
def stresses(
    sheet: Sheet, sections: NetSections, at: Worst, forces: tuple[Array, ...], hogging: Array
) -> None:
    """`forces` are the tension, the compression and the moments about y and z."""
    for (symbol, unit), values in zip(
        (("N_t,Ed", "N"), ("N_c,Ed", "N"), ("M_y,Ed", "Nmm"), ("M_z,Ed", "Nmm")), forces, strict=True
    ):
        sheet.given(symbol, at(values), unit, AT_THE_JOINT)
    _section(sheet, sections, at)
    for axis, limit in zip("yz", bending_limits(sheet, sections.f, at(sections.x), at(hogging)), strict=True):
        sheet.ratio(f"m_{axis}", f"M_{axis},Ed", f"W_{axis},net * {limit}", f"bending about {axis}")
    sheet.ratio("n_t", "N_t,Ed", "A_net * f_t,0,d", "tension")
    sheet.ratio("n_c", "N_c,Ed", "A_net * f_c,0,d", "compression")
    axial = [term for term in ("n_t", "n_c^2") if sheet.matters(term)]
    combined = total(call("max", axial or [""]), biaxial(sheet))
    sheet.conclude(f"max({combined}, n_c)" if sheet.matters("n_c") else combined, "(6.2), (6.17) to (6.20)")


@deferred
def shear(sheet: Sheet, f: Strengths, row: int, x: float, V: float, area: float, is_at_joint: bool) -> None:
    station(sheet, x)
    sheet.given("V_Ed", V, "N", AT_THE_JOINT if is_at_joint else "design shear force")
    sheet.given(
        "A", max(area, 1e-3), "mm2", f"{'less slots' if is_at_joint else 'what the cut leaves'}, {MEASURED}"
    )
    strengths(sheet, f, row)
    sheet.against(sheet.let("tau_d", "1.5 * V_Ed / (k_cr * A)", "MPa", "(6.13a)"), "f_v,d", "(6.13)")
