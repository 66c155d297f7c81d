"""How figures are written, and how much room text takes."""

from math import degrees
from string import ascii_uppercase

from kingpost.maths.vectors import Numbers

SIZE = 2.5
LEADING = 1.3
DIAMETER, TIMES, DEGREES, DASH = "Ø", "\N{MULTIPLICATION SIGN}", "\N{DEGREE SIGN}", "\N{EN DASH}"
ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
# In font sizes. These are enough for DejaVu Sans, the widest of the usual fonts.
WIDTHS = {
    **{chr(code): 0.84 for code in range(32, 256)},
    **dict.fromkeys(ascii_uppercase, 0.79),
    **dict.fromkeys("ABCEFKLPRSTVXYZ", 0.7),
    **dict.fromkeys(f"0123456789abcdeghknopqsuvxyzäöüß_{DASH}{DEGREES}", 0.64),
    **dict.fromkeys('frt()-"', 0.44),
    **dict.fromkeys("ijlIJ.,:;'/ ", 0.33),
    **dict.fromkeys("mMW@%Ææ©®¼½¾", 1.0),
}
WIDEST, BOLDER = 1.1, 1.16
LETTERS = ascii_uppercase.replace("I", "").replace("O", "")


def figure(length: Numbers) -> str:
    """To a tenth. The nudge keeps rounding noise from deciding a tie."""
    return f"{round(float(length) + 1e-4, 1) + 0.0:.1f}".removesuffix(".0")


def sizes(*lengths: float) -> str:
    return f" {TIMES} ".join(map(figure, lengths))


def angle(radians: float) -> str:
    return f"{round(degrees(radians) + 1e-6, 2):g}{DEGREES}"


def letter(index: int) -> str:
    """A to Z, then AA, without those that look like digits."""
    before, last = divmod(index, len(LETTERS))
    return (letter(before - 1) if before else "") + LETTERS[last]


def width_of(text: str, size: float = SIZE, bold: bool = False) -> float:
    return sum(WIDTHS.get(character, WIDEST) for character in text) * size * (BOLDER if bold else 1)


def shortened(text: str, most: int = 36) -> str:
    """Names mostly differ at their ends, so the middle goes."""
    return text if len(text) <= most else text[: most // 2] + ELLIPSIS + text[1 - most // 2 :]


def wrapped(text: str, width: float, size: float = SIZE, bold: bool = False) -> list[str]:
    lines, rest = [], " ".join(text.split())
    while width_of(rest, size, bold) > width:
        fits = next(n for n in range(1, len(rest)) if width_of(rest[: n + 1], size, bold) > width)
        end = space if (space := rest.rfind(" ", 0, fits + 1)) > 0 else fits
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, rest]
