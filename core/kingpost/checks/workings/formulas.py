"""Formulas as text: their symbols, their value, and the same text with figures put in."""

import ast
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from math import floor, isclose, isfinite, log10
from typing import Any

import numpy as np

SYMBOL = re.compile(r"\b(?!pi\b)[A-Za-z]\w*(?:,\w+)*\b(?!\()")
FEWEST_DIGITS, MOST_DIGITS = 4, 9
CLOSE_ENOUGH = 5e-4
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
    "sin": lambda angle: np.sin(np.radians(angle)).round(15),
    "cos": lambda angle: np.cos(np.radians(angle)).round(15),
    "tan": lambda angle: np.tan(np.radians(angle)),
}
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
}


def value_of(formula: str, values: Mapping[str, float]) -> float:
    with np.errstate(all="ignore"):
        return float(_value(_parsed(formula), [values[symbol] for symbol in SYMBOL.findall(formula)]))


def with_figures(formula: str, values: Mapping[str, float]) -> str:
    """With as few digits as give its value again, which a small difference of large figures would not."""
    exact, own = value_of(formula, values), {symbol: values[symbol] for symbol in SYMBOL.findall(formula)}
    for digits in range(FEWEST_DIGITS, MOST_DIGITS + 1):
        rounded = {symbol: float(f"{value:.{digits}g}") for symbol, value in own.items()}
        if isclose(value_of(formula, rounded), exact, rel_tol=CLOSE_ENOUGH, abs_tol=1e-9):
            break
    return SYMBOL.sub(lambda found: _in_place(found, figure(own[found[0]], digits)), formula)


def figure(value: float, digits: int = FEWEST_DIGITS) -> str:
    """Such as 0.6923, 123456 or 12.35 * 10^6."""
    if not value or not isfinite(value):
        return f"{value + 0.0:g}"
    exponent = floor(log10(abs(value)))
    if -4 <= exponent < 6:
        text = f"{value:.{max(digits - 1 - exponent, 0)}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    power = exponent // 3 * 3
    return f"{figure(value / 10**power, digits)} * 10^" + (f"{power}" if power > 0 else f"({power})")


def _in_place(found: re.Match[str], text: str) -> str:
    before, after = found.string[: found.start()].rstrip()[-1:], found.string[found.end() :][:1]
    is_bound = after == "^" or before in ("/", "^") or (text.startswith("-") and before not in ("", "(", ","))
    return f"({text})" if is_bound and (text.startswith("-") or "*" in text) else text


@lru_cache(maxsize=2048)
def _parsed(formula: str) -> ast.expr:
    """Symbols are no Python names, so each becomes _0, _1 and so on."""
    places = iter(range(len(formula)))
    return ast.parse(SYMBOL.sub(lambda _: f"_{next(places)}", formula).replace("^", "**"), mode="eval").body


def _value(node: ast.expr, values: list[float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return np.pi if name == "pi" else values[int(name[1:])]
        case ast.UnaryOp(op=sign, operand=operand):
            return OPERATORS[type(sign)](_value(operand, values))
        case ast.BinOp(left=left, op=operator, right=right):
            return OPERATORS[type(operator)](_value(left, values), _value(right, values))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return FUNCTIONS[name](*(_value(argument, values) for argument in arguments))
    raise ValueError(f"{ast.unparse(node)} is no arithmetic")
