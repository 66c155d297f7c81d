"""Sizes and distances against their limits."""

from collections.abc import Mapping

import numpy as np

from kingpost.checks.workings.sheet import MEASURED, Sheet, deferred
from kingpost.eurocode import spacing
from kingpost.maths.vectors import Array

Sizes = Mapping[str, tuple[float, str]]
"""Lengths in mm by their symbols, each with what it is."""

LEAST_IN_TIMBER = {
    "a_1": ("(4 + abs(cos(alpha))) * d", "(3 + 2 * abs(cos(alpha))) * d"),
    "a_2": ("4 * d", "3 * d"),
    "a_3,t": ("max(7 * d, 80)",) * 2,
    "a_3,c": ("max(1 + 6 * sin(alpha), 4) * d", "max(7 * d, 80) * max(sin(alpha), 0.5)"),
    "a_4,t": ("max(2 + 2 * sin(alpha), 3) * d",) * 2,
    "a_4,c": ("3 * d",) * 2,
}
"""For bolts and for dowels."""
SYMBOLS = {
    "a1": "a_1",
    "a2": "a_2",
    "a3t": "a_3,t",
    "a3c": "a_3,c",
    "a4t": "a_4,t",
    "a4c": "a_4,c",
    "clearance": "a_4,c",
}


def no_less(sheet: Sheet, symbol: str, formula: str, note: str = "") -> None:
    """Ends a sheet with a minimum. The size itself is a given, unless it is on the sheet already."""
    least = _limit(sheet, symbol, "min", formula, note)
    sheet.against(least, _size(sheet, symbol, sheet.capacity))


def no_more(sheet: Sheet, symbol: str, formula: str, note: str = "") -> None:
    most = _limit(sheet, symbol, "max", formula, note)
    sheet.against(_size(sheet, symbol, sheet.demand), most)


def _size(sheet: Sheet, symbol: str, value: float) -> str:
    return sheet.given(symbol, value, "mm", MEASURED)


def _limit(sheet: Sheet, symbol: str, bound: str, formula: str, note: str) -> str:
    name = f"{symbol}{',' if '_' in symbol else '_'}{bound}"
    if formula.replace(".", "").isdigit():
        return sheet.given(name, float(formula), "mm", note)
    return sheet.let(name, formula, "mm", note)


def lengths(sheet: Sheet, sizes: Sizes) -> None:
    for symbol, (value, note) in sizes.items():
        sheet.given(symbol, value, "mm", note)


@deferred
def minimum(sheet: Sheet, symbol: str, formula: str, sizes: Sizes, note: str = "") -> None:
    lengths(sheet, sizes)
    no_less(sheet, symbol, formula, note)


@deferred
def maximum(sheet: Sheet, symbol: str, formula: str, sizes: Sizes, note: str = "") -> None:
    lengths(sheet, sizes)
    no_more(sheet, symbol, formula, note)


@deferred
def in_timber(sheet: Sheet, rule: str, kind: spacing.Kind, d: float, force: Array) -> None:
    """`force` is that on the fastener which sets the minimum, along the grain and across it."""
    sheet.given("d", d, "mm", f"diameter of the {kind}")
    if force.any():
        along, across = np.abs(force)
        sheet.given("alpha", np.degrees(np.arctan2(across, along)), "deg", "between its force and the grain")
    else:
        sheet.given("alpha", 90 * (rule == "a1"), "deg", "it has no force, so the least minimum counts")
    symbol = SYMBOLS[rule]
    no_less(sheet, symbol, LEAST_IN_TIMBER[symbol][kind == "dowel"], spacing.table(kind))
