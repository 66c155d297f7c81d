"""Numbers and tables as spreadsheets write them."""

import csv
import io
import re
from collections.abc import Iterable
from math import isfinite

from kingpost.errors import InputError

SPACES = "[ '\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}]"
OTHER_MARK = {".": ",", ",": "."}


def number(cell: str, doubtful: str = ".,") -> float:
    """With a decimal point or comma. A mark in `doubtful` before three last digits may part thousands."""
    text = _signed(cell)
    if grouped := re.match(rf"[-+]?[1-9]\d{{0,2}}({SPACES}\d{{3}})+(?!\d)", text):
        text = re.sub(SPACES, "", grouped[0]) + text[grouped.end() :]
    if doubtful and re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}[{doubtful}]\d{{3}}", text):
        raise InputError(f'"{cell}" may hold a thousands separator; leave that out, or add a fourth decimal')
    if not re.fullmatch(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?", text):
        raise InputError(f'"{cell}" is not a plain number')
    if not isfinite(value := float(text.replace(",", "."))):
        raise InputError(f'"{cell}" is too large')
    return value


def number_with(mark: str, cell: str) -> float:
    """`mark` is known to be the decimal mark, so the other one can only part thousands."""
    text, other = _signed(cell), OTHER_MARK[mark]
    if other not in text:
        return number(cell, doubtful="")
    if not re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}([{other}]\d{{3}})+([{mark}]\d*)?", text):
        raise InputError(f'"{cell}" is not a plain number with the decimal mark "{mark}"')
    return number(text.replace(other, ""), doubtful="")


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Those that some cell cannot be read without."""
    readings = ([mark for mark in OTHER_MARK if _is_number_with(mark, cell)] for cell in set(cells))
    return {marks[0] for marks in readings if len(marks) == 1}


def _is_number_with(mark: str, cell: str) -> bool:
    try:
        number_with(mark, cell)
    except InputError:
        return False
    return True


def _signed(cell: str) -> str:
    return cell.strip().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")


def pasted_rows(text: str) -> list[list[str]]:
    """The rows that are not empty. Cells are parted by tabs, or else by semicolons."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter="\t" if "\t" in text else ";")
    try:
        return [cells for row in reader if any(cells := [cell.strip() for cell in row])]
    except csv.Error as error:
        raise InputError(f"row {reader.line_num}: {error}") from None
