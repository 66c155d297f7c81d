"""Formulas, figures and verdicts as they are printed."""

import re
import unicodedata
from collections.abc import Iterable

from kingpost.reports.calculation.blocks import Markup, markup, tagged
from kingpost.reports.wording import STATUS_WORDS

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
)
GREEK = {
    spelled: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda').upper()}")
    for name in _NAMES.split()
    for spelled, case in ((name, "SMALL"), (name.title(), "CAPITAL"))
}
SIGNS = {
    " * ": " \N{MIDDLE DOT} ",
    "sqrt": "\N{SQUARE ROOT}",
    "-": "\N{MINUS SIGN}",
}
NO_BREAK = "\N{NO-BREAK SPACE}"
EQUALS = f"{NO_BREAK}={NO_BREAK}"
UNITS = {"deg": "\N{DEGREE SIGN}"}


def formula(text: str) -> Markup:
    """From the notation of a step: f_v,d, gamma_M, x^2 and a * b."""
    html = re.sub(
        r"\^(\([^()]*\)|-?\w+(?:\.\d+)?)", lambda found: f"<sup>{found[1].strip('()')}</sup>", markup(text)
    )
    html = re.sub(r"_(\w+(?:,\w+)*)", r"<sub>\1</sub>", html)
    for plain, sign in SIGNS.items():
        html = html.replace(plain, sign)
    return Markup(re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), html))


def number(value: float, digits: int = 4) -> str:
    """Without an exponent, and with all its whole digits."""
    rounded = round(value) if abs(value) >= 10**digits else float(f"{value:.{digits}g}")
    return f"{rounded + 0.0:.9f}".rstrip("0").rstrip(".").replace("-", SIGNS["-"]) if round(value, 9) else "0"


def numbers(values: Iterable[float]) -> str:
    return ", ".join(map(number, values))


def with_unit(figure: str, unit: str) -> Markup:
    sign = UNITS.get(unit) or (unit and NO_BREAK + unit)
    return markup(figure, Markup(re.sub(r"(?<=[ms])\^?(\d)", r"<sup>\1</sup>", markup(sign))))


def status_word(status: str) -> Markup:
    return tagged("span", STATUS_WORDS[status], class_=status)


def aside(text: str) -> Markup:
    return tagged("span", text, class_="aside")
