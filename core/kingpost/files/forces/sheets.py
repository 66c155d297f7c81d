"""Cells, lines and sheets, whatever file they come from."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from kingpost.errors import InputError

BRACKETED = re.compile(r"[\[(]([^\])]{0,100})[\])]")
FORMULA = "(formula)"
"""Stands for a value that is not known."""
Numbers = Callable[[str], float]


@dataclass(frozen=True, slots=True)
class Cell:
    text: str = ""
    value: float | None = None
    """Where a workbook stores it as a number."""
    fault: str = ""
    """Why it must not be taken as a number."""

    @property
    def title(self) -> str:
        """Without its unit, spaces, accents and capitals."""
        letters = unicodedata.normalize("NFKD", BRACKETED.sub("", self.text)).casefold()
        return re.sub(r"[^\w/]|_", "", letters)

    @property
    def unit(self) -> str:
        return " ".join(BRACKETED.findall(self.text)).strip()

    @property
    def looks_numeric(self) -> bool:
        return bool(re.fullmatch(r"\W?\d[\d\W]*([eE]\W?\d+)?", self.text))

    def number(self, numbers: Numbers) -> float:
        if self.fault:
            raise InputError(self.fault)
        if not self.text:
            raise InputError("is empty; enter 0 if there is none")
        return numbers(self.text) if self.value is None else self.value


EMPTY = Cell()


@dataclass(frozen=True)
class Line:
    place: str
    cells: list[Cell]

    def at(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else EMPTY

    @cached_property
    def texts(self) -> list[str]:
        """Those that are not empty."""
        return [cell.text for cell in self.cells if cell.text]

    @property
    def is_remark(self) -> bool:
        """Words in one cell, which cannot be a row that has lost its cells or has another delimiter."""
        text, *others = dict.fromkeys(self.texts)
        return not others and bool(re.search(r"[#: ]", text)) and not re.search(r"[;\t|]|,\S", text)

    @cached_property
    def titles(self) -> list[str]:
        return [cell.title if cell.text and cell.value is None else "" for cell in self.cells]


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[Line]
    """Those that are not empty."""
    delimiter: str = ""

    @cached_property
    def following(self) -> dict[str, Line]:
        """By the place of the line before."""
        return {before.place: line for before, line in pairwise(self.lines)}
