"""A plate's sections, its stability and the balance of its loads."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from kingpost.checks.subject import Worst
from kingpost.checks.workings import steel
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.eurocode import steel as ec3

if TYPE_CHECKING:
    from kingpost.checks.plate_cuts import Cuts
    from kingpost.checks.plate_steel import PlateSteel

ON_THE_CUT = "on the governing cut, from the loads beyond it"


class Cut(NamedTuple):
    """One of `Cuts`, in one combination. Figures alone are kept, since a plate has thousands of cuts."""

    axial: float
    bending: float
    shear: float
    length: float
    net_length: float

    @classmethod
    def of(cls, cuts: Cuts, at: Worst) -> Cut:
        return cls(*map(at, (cuts.axial, cuts.bending, cuts.shear, cuts.length, cuts.net_length)))


def _plate(sheet: Sheet, plate: PlateSteel) -> None:
    steel.material(sheet, plate.annex, plate.grade, plate.f_y, plate.f_u)
    sheet.given("t", plate.t, "mm", "thickness of the plate")


def _cut(sheet: Sheet, cut: Cut) -> None:
    sheet.given("l", cut.length, "mm", "length of the governing cut, found by a search")
    for symbol, value, unit, note in (
        ("N_Ed", cut.axial * sheet["l * t"], "N", "tension"),
        ("V_Ed", cut.shear * sheet["l * t"], "N", "shear force"),
        ("M_Ed", cut.bending * sheet["l^2 * t / 6"], "Nmm", "moment"),
    ):
        sheet.given(symbol, value, unit, f"{note} {ON_THE_CUT}")
    sheet.let("sigma_N", "N_Ed / (l * t)", "MPa")
    sheet.let("sigma_M", "6 * M_Ed / (t * l^2)", "MPa")


@deferred
def gross(sheet: Sheet, plate: PlateSteel, cut: Cut, out_of_plane: float) -> None:
    _plate(sheet, plate)
    _cut(sheet, cut)
    sheet.given("sigma_out", out_of_plane, "MPa", "estimated bending out of the plane")
    sheet.let("sigma_d", total("abs(sigma_N)", "sigma_M", "sigma_out" * sheet.matters("sigma_out")), "MPa")
    sheet.let("tau_d", "V_Ed / (l * t)", "MPa")
    steel.against_yield(sheet, sheet.let("sigma_eq", "sqrt(sigma_d^2 + 3 * tau_d^2)", "MPa", "(6.1)"))


@deferred
def net(sheet: Sheet, plate: PlateSteel, cut: Cut, normal: float, modulus: float) -> None:
    _plate(sheet, plate)
    _cut(sheet, cut)
    sheet.given(
        "l_net", cut.net_length, "mm", "length of the governing cut less its holes, found by a search"
    )
    sheet.let("A_net", "l_net * t", "mm2")
    sheet.given("W_net", modulus * plate.t, "mm3", "of what the holes leave, measured")
    sheet.given(
        "M_net",
        (normal - sheet["abs(N_Ed) / A_net"]) * modulus * plate.t,
        "Nmm",
        "moment about the centroid of that",
    )
    sheet.let("sigma_d", total("abs(N_Ed) / A_net", "M_net / W_net" * bool(sheet["M_net"])), "MPa")
    sheet.let("tau_d", "V_Ed / A_net", "MPa")
    sheet.let("sigma_eq", "sqrt((sigma_d / 0.9)^2 + 3 * tau_d^2)", "MPa", "(6.7), with shear")
    sheet.against("sigma_eq", sheet.let("f_u,d", "f_u / gamma_M2", "MPa"))


@deferred
def buckling(sheet: Sheet, plate: PlateSteel, length: float, width: float) -> None:
    sheet.given("N_Ed", sheet.demand, "N", "compression in the governing strut, found by a search")
    _plate(sheet, plate)
    sheet.given("b_w", width, "mm", "its width, by Whitmore's spread")
    sheet.given("L_cr", length, "mm", "1.2 times its free length, or 2 times at a pin or a single row")
    steel.reduction(
        sheet, sheet.let("sigma_cr", "pi^2 * E * t^2 / (12 * L_cr^2)", "MPa", "Euler"), ec3.CURVE_C
    )
    sheet.against("N_Ed", sheet.let("N_b,Rd", "chi * b_w * t * f_y / gamma_M1", "N", "(6.47)"))


@deferred
def lateral_buckling(sheet: Sheet, plate: PlateSteel, cut: Cut, length: float) -> None:
    _plate(sheet, plate)
    _cut(sheet, cut)
    sheet.let(
        "sigma_d",
        "max(sigma_M - sigma_N, 0)" if sheet["sigma_N"] > 0 else "sigma_M",
        "MPa",
        "compression from bending",
    )
    sheet.given("L_cr", length, "mm", "lateral buckling length across the cut")
    sheet.let("sigma_cr", "pi * t^2 * sqrt(E * G) / (L_cr * l)", "MPa", "a strip under a constant moment")
    chi = steel.reduction(sheet, "sigma_cr", ec3.CURVE_D, "LT")
    sheet.against("sigma_d", sheet.let("f_b,d", f"{chi} * f_y / gamma_M1", "MPa", "(6.55)"))


@deferred
def equilibrium(sheet: Sheet, largest: float, share: float) -> None:
    moments = "a moment counts as itself over the size of the node"
    sheet.given("F_rest", sheet.demand, "N", f"what the sum of the plate's loads leaves over; {moments}")
    sheet.given("F_max", largest, "N", "the greatest of those loads")
    sheet.against("F_rest", sheet.let("F_lim", f"{share:g} * F_max + 1", "N", "allowed for rounding"))
