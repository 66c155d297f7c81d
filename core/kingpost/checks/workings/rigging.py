"""Cables, pins and lugs."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import steel
from kingpost.checks.workings.limits import lengths
from kingpost.checks.workings.sheet import Sheet, call, deferred
from kingpost.geometry.stack import Layer
from kingpost.materials.steel import steel_grade
from kingpost.model.connectors import Pin
from kingpost.model.steel import Cable

if TYPE_CHECKING:
    from kingpost.checks.design import Design

TABLE = "EN 1993-1-8 Table 3.10"


@deferred
def cable(sheet: Sheet, design: Design, part: Cable) -> None:
    product, limits = design.scene.product(part), []
    sheet.given("F_Ed", sheet.demand, "N", "design tension")
    if product.design_force:
        limits.append(
            sheet.given(
                "F_Rd,m", 1000 * product.design_force, "N", f"the maker's design force of {product.name}"
            )
        )
    if product.breaking_force:
        sheet.given("F_uk", 1000 * product.breaking_force, "N", f"breaking force of {product.name}")
        sheet.given("gamma_R", design.annex.gamma_R, "", "EN 1993-1-11 Table 6.2")
        limits.append("F_uk / (1.5 * gamma_R)")
    sheet.against("F_Ed", sheet.let("F_Rd", call("min", limits), "N", "EN 1993-1-11 6.2"))


def _pin(sheet: Sheet, design: Design, pin: Pin, strengths: tuple[float, float]) -> None:
    sheet.given("d", design.scene.pin_sizes(pin)[0], "mm", "diameter of the pin")
    for symbol, value in zip(("f_yp", "f_up"), strengths, strict=True):
        sheet.given(symbol, value, "MPa", f"of the pin, grade {pin.grade}")
    steel.factors(sheet, design.annex)


def _shear(sheet: Sheet, pin: Pin, force: float, shear: float) -> None:
    sheet.given("F_Ed", force, "N", "design force on the middle plate")
    if abs(shear - force / 2) < 1e-6:
        sheet.let("F_v,Ed", "F_Ed / 2", "N", "per shear plane")
    else:
        sheet.given("F_v,Ed", shear, "N", "on the nearer outer plate, by the lever rule")
    sheet.let("A", "pi * d^2 / 4", "mm2")
    sheet.let("F_v,Rd", "0.6 * A * f_up / gamma_M2", "N", TABLE)


@deferred
def shank(
    sheet: Sheet,
    design: Design,
    pin: Pin,
    strengths: tuple[float, float],
    force: float,
    shear: float,
    sizes: tuple[float, ...] = (),
) -> None:
    """In shear; or also in bending, if the `sizes` a, b and c are given."""
    _pin(sheet, design, pin, strengths)
    _shear(sheet, pin, force, shear)
    if not sizes:
        sheet.against("F_v,Ed", "F_v,Rd")
        return
    taken = ", assumed for the fork" if pin.cable else ""
    notes = f"thickness of an outer plate{taken}", "thickness of the middle plate", f"gap{taken}"
    lengths(sheet, dict(zip("abc", zip(sizes, notes, strict=True), strict=True)))
    sheet.let("M_Ed", "F_Ed * (b + 4 * c + 2 * a) / 8", "Nmm", "EN 1993-1-8 Figure 3.11")
    sheet.let("W_el", "pi * d^3 / 32", "mm3")
    sheet.let("M_Rd", "1.5 * W_el * f_yp / gamma_M0", "Nmm", TABLE)
    sheet.conclude("sqrt((M_Ed / M_Rd)^2 + (F_v,Ed / F_v,Rd)^2)", TABLE)


def _lug(sheet: Sheet, design: Design, layer: Layer) -> None:
    sheet.given("F_Ed", sheet.demand, "N", "design force on this plate")
    sheet.given("t", layer.thickness[0], "mm", "thickness of the plate")
    grade = steel_grade(layer.piece.part.material)
    steel.material(sheet, design.annex, grade.name, *grade.strengths(sheet["t"]))


@deferred
def bearing(sheet: Sheet, design: Design, pin: Pin, strengths: tuple[float, float], layer: Layer) -> None:
    _lug(sheet, design, layer)
    _pin(sheet, design, pin, strengths)
    sheet.against("F_Ed", sheet.let("F_b,Rd", "1.5 * t * d * min(f_y, f_yp) / gamma_M0", "N", TABLE))


@deferred
def lug(sheet: Sheet, design: Design, layer: Layer, d_0: float, end: float, side: float) -> None:
    _lug(sheet, design, layer)
    sizes = {
        "d_0": (d_0, "diameter of the hole"),
        "a": (end, "steel beyond the hole along the force, measured"),
        "c": (side, "least steel beside the hole, measured"),
    }
    lengths(sheet, sizes)
    formula = "2 * t * f_y * max(min(a - 2 * d_0 / 3, c - d_0 / 3), 0) / gamma_M0"
    sheet.against(
        "F_Ed", sheet.let("F_Rd", formula, "N", "EN 1993-1-8 Table 3.9, type A, solved for the force")
    )
