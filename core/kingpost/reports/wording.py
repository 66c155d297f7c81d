"""How figures and verdicts are put, in the terminal and in FreeCAD alike."""

from math import ceil

from kingpost.checks.result import Check, Result, counts_of

STATUS_WORDS = {"pass": "pass", "fail": "FAIL", "not_checked": "not checked"}
DISCLAIMER = "The formulas come from secondary sources. An engineer must check these results."


def utilisation_text(utilisation: float | None) -> str:
    """A failure never rounds to 1.000."""
    if utilisation is None:
        return ""
    return f"{ceil(utilisation * 1000 - 1e-6) / 1000 if 1 < utilisation < 1.001 else utilisation:.3f}"


def figures(check: Check) -> tuple[str, str]:
    """Demand and capacity, with their unit."""
    if check.demand is None or check.capacity is None or not check.unit:
        return "", ""
    digits = 1 if check.unit == "mm" else 2
    return f"{check.demand:.{digits}f} {check.unit}", f"{check.capacity:.{digits}f} {check.unit}"


def remarks(check: Check) -> str:
    return ", ".join(word for word in ("brittle", "provisional") if getattr(check, word))


def headline(result: Result) -> str:
    counts = counts_of(result)
    text = f"{result.status.upper()}: {counts['pass']} passed, {counts['fail']} failed"
    text += f", {counts['not_checked']} not checked."
    if result.utilisation is not None:
        text += f" Highest utilisation {utilisation_text(result.utilisation)}."
    return text
