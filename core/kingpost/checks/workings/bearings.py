"""Pressure on timber and on steel."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings import steel, timber
from kingpost.checks.workings.sections import station
from kingpost.checks.workings.sheet import MEASURED, Sheet, deferred
from kingpost.materials.timber import Timber

if TYPE_CHECKING:
    from kingpost.checks.bearings import Pressure
    from kingpost.checks.design import Design
    from kingpost.checks.members.strengths import Strengths

Spread = tuple[float, ...]
"""What is added to the length on each side of a contact square to the grain. Empty for any other."""


def _contact(sheet: Sheet, pressure: Pressure, row: int) -> None:
    sheet.given("F_c,d", pressure.force[row, 0], "N", "the design force square to this face")
    sheet.given("A", pressure.contact.area, "mm2", f"contact, {MEASURED}")


@deferred
def on_steel(sheet: Sheet, design: Design, pressure: Pressure, row: int) -> None:
    _contact(sheet, pressure, row)
    grade = design.scene.parts[pressure.part].material
    steel.material(sheet, design.annex, grade, *design.steel_strengths(pressure.part))
    steel.against_yield(sheet, sheet.let("sigma_c,d", "F_c,d / A", "MPa"))


@deferred
def on_timber(
    sheet: Sheet,
    design: Design,
    wood: Timber,
    pressure: Pressure,
    row: int,
    backed: float,
    length: float,
    spread: Spread,
    alpha: float,
    k_c90: float,
) -> None:
    _contact(sheet, pressure, row)
    area = "A"
    if backed < 1:
        area = f"{sheet.given('k_web', backed, '', 'the share of it that has a web behind it')} * A"
    if spread:
        area = f"{area} * {_spread(sheet, length, spread)} / l"
    timber.characteristic(sheet, wood)
    timber.k_mod(sheet, design, row)
    timber.gamma_M(sheet, design, wood)
    for angle in (0, 90):
        sheet.let(f"f_c,{angle},d", f"k_mod * f_c,{angle},k / gamma_M", "MPa", "(2.14)")
    _at_angle(sheet, area, alpha, k_c90)


@deferred
def on_support(
    sheet: Sheet,
    f: Strengths,
    row: int,
    x: float,
    force: float,
    sides: tuple[float, float],
    spread: Spread,
    alpha: float,
    k_c90: float,
) -> None:
    """`sides` are the contact's width and length."""
    station(sheet, x)
    sheet.given("F_c,d", force, "N", "design reaction")
    timber.strengths(sheet, f, row)
    sheet.given("b_c", sides[0], "mm", "width that bears")
    length = (
        _spread(sheet, sides[1], spread) if spread else sheet.given("l", sides[1], "mm", "length that bears")
    )
    _at_angle(sheet, f"b_c * {length}", alpha, k_c90)


def _spread(sheet: Sheet, length: float, spread: tuple[float, ...]) -> str:
    sheet.given("l", length, "mm", "length of the contact along the grain")
    for number, added in enumerate(spread, 1):
        sheet.given(
            f"e_{number}",
            added,
            "mm",
            "the least of 30 mm, l, the timber beyond, and half the way to the next contact",
        )
    return sheet.let("l_ef", "l + e_1 + e_2", "mm", "6.1.5(1)")


def _at_angle(sheet: Sheet, area: str, alpha: float, k_c90: float) -> None:
    if area != "A":
        area = sheet.let("A_ef", area, "mm2")
    sheet.let("sigma_c,d", f"F_c,d / {area}", "MPa", "(6.4)")
    sheet.given("k_c,90", k_c90, "", "6.1.5(2)" if k_c90 == 1 else "for this kind of support; 6.1.5(3), (4)")
    sheet.keep(sheet.given("alpha", np.degrees(alpha), "deg", "between the pressure and the grain"))
    formula, note = "f_c,0,d / (f_c,0,d / (k_c,90 * f_c,90,d) * sin(alpha)^2 + cos(alpha)^2)", "(6.16)"
    if alpha == np.pi / 2:
        formula, note = "k_c,90 * f_c,90,d", "(6.3)"
    sheet.against("sigma_c,d", sheet.let("f_c,alpha,d", formula, "MPa", note))
