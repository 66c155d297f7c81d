"""Follows a check's steps as a checking engineer would, with nothing but their text."""

import math
import re

from pytest import approx

from kingpost.checks.steps import steps_of

KEYS = {
    "__builtins__": {},
    "pi": math.pi,
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
}
WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+(?:,[A-Za-z0-9]+)*)?")
UNITS = {
    "",
    "N",
    "Nmm",
    "N/mm",
    "Nmm/mm",
    "mm",
    "mm2",
    "mm3",
    "mm4",
    "MPa",
    "deg",
    "kg/m3",
    "kg",
    "Hz",
    "m/s2",
}


def calculate(text, known=None):
    """Without `known`, a symbol in the text is an error."""
    filled = WORD.sub(lambda word: word[0] if word[0] in KEYS else f"({known[word[0]]!r})", text)
    return eval(filled.replace("^", "**"), KEYS)


def follow(check):
    """A line's figures give its value, as does its formula with the lines above. The last is the verdict."""
    steps, known = steps_of(check), {}
    if check.utilisation is None:
        assert not steps
        return
    assert steps, check.rule
    for step in steps:
        where = check.rule, step
        assert WORD.fullmatch(step.symbol) and step.symbol not in known, where
        assert step.unit in UNITS and math.isfinite(step.value), where
        assert bool(step.formula) == bool(step.numbers) and (step.formula or step.note), where
        if step.formula:
            assert calculate(step.numbers) == approx(step.value, rel=1e-3, abs=1e-4), where
            assert calculate(step.formula, known) == approx(step.value, rel=1e-4, abs=1e-4), where
        known[step.symbol] = step.value
    assert steps[-1].value == check.utilisation, check.rule
    assert steps[-1].formula or check.capacity == approx(0, abs=1e-9), check.rule
