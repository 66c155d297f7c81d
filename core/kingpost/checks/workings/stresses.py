"""Stresses in the sections of a solid timber member."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings.sections import forces, section
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.checks.workings.timber import bending_limits, biaxial, strengths

if TYPE_CHECKING:
    from kingpost.checks.members.loaded import Loaded

Case = tuple[int, int]
"""A combination and a station."""


def loaded_section(sheet: Sheet, loaded: Loaded, case: Case) -> float:
    """Forces, section and strengths. Returns their place."""
    x = forces(sheet, loaded.forces, case)
    section(sheet, loaded.member, x)
    strengths(sheet, loaded.f, case[0])
    return x


def bending(sheet: Sheet, loaded: Loaded, case: Case, axes: str = "yz") -> None:
    """m_y and m_z, the bending stresses over their limits."""
    x = loaded_section(sheet, loaded, case)
    limits = dict(zip("yz", bending_limits(sheet, loaded.f, x, loaded.forces.My[case]), strict=True))
    for axis in axes:
        moment = f"abs(M_{axis},Ed)"
        if axis == "y" and sheet["N_Ed * e"]:
            moment = f"max({moment}, abs(M_y,Ed + N_Ed * e))"
        stress = sheet.let(f"sigma_m,{axis},d", f"{moment} / W_{axis}", "MPa")
        sheet.let(f"m_{axis}", f"{stress} / {limits[axis]}")


def _shear_stress(sheet: Sheet, loaded: Loaded) -> str:
    peak = "4 / 3" if loaded.member.is_round else "1.5"
    return sheet.let("tau_d", f"{peak} * V_Ed / (k_cr * A_v)", "MPa", "(6.13a)")


@deferred
def shear(sheet: Sheet, loaded: Loaded, case: Case) -> None:
    loaded_section(sheet, loaded, case)
    sheet.against(_shear_stress(sheet, loaded), "f_v,d", "(6.13)")


@deferred
def torsion(sheet: Sheet, loaded: Loaded, case: Case, with_shear: bool) -> None:
    loaded_section(sheet, loaded, case)
    sheet.let("tau_tor,d", "abs(T_Ed) / W_tor", "MPa")
    if loaded.member.is_round:
        sheet.given("k_shape", 1.2, "", "a round section; (6.15)")
    else:
        sheet.let("k_shape", "min(1 + 0.05 / q, 1.3)", "", "(6.15)")
    sheet.let("f_tor,d", "k_shape * f_v,d", "MPa")
    if with_shear:
        sheet.conclude(f"tau_tor,d / f_tor,d + ({_shear_stress(sheet, loaded)} / f_v,d)^2", "NCI to 6.1.9")
    else:
        sheet.against("tau_tor,d", "f_tor,d", "(6.14)")


@deferred
def tension_bending(sheet: Sheet, loaded: Loaded, case: Case) -> None:
    bending(sheet, loaded, case)
    sheet.let("sigma_t,0,d", "N_Ed / A", "MPa")
    is_pulled = sheet.matters("sigma_t,0,d") or not biaxial(sheet)
    note = "(6.17), (6.18)" if is_pulled else "(6.11), (6.12)"
    sheet.conclude(total("sigma_t,0,d / f_t,0,d" * is_pulled, biaxial(sheet)), note)


@deferred
def compression(sheet: Sheet, loaded: Loaded, case: Case, with_bending: bool) -> None:
    bending(sheet, loaded, case)
    sheet.let("sigma_c,0,d", "-N_Ed / A", "MPa")
    if with_bending:
        sheet.conclude(total("(sigma_c,0,d / f_c,0,d)^2", biaxial(sheet)), "(6.19), (6.20)")
    else:
        sheet.against("sigma_c,0,d", "f_c,0,d", "(6.2)")
