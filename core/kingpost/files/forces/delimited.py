"""A text file of cells."""

import csv
import io
from collections.abc import Callable

from kingpost.errors import InputError
from kingpost.files.forces.sheets import Cell, Line, Sheet
from kingpost.files.text import decoded
from kingpost.limits import TABLE_CELLS, TABLE_ROWS

DELIMITERS = "\t;,|"


def delimited_sheet(data: bytes, name: str, is_header: Callable[[Line], bool]) -> Sheet:
    """Parted by the delimiter that gives it a header. Without one, the sheet is empty."""
    text = decoded(data, "cp1252").replace("\N{ZERO WIDTH NO-BREAK SPACE}", "").rstrip("\x1a")
    TABLE_ROWS.require(max(text.count("\n"), text.count("\r")))
    TABLE_CELLS.require(max(map(text.count, DELIMITERS)))
    for delimiter in filter(text.__contains__, DELIMITERS):
        lines, fault = _lines(text, delimiter)
        if any(map(is_header, lines)):
            if fault:
                raise InputError(fault)
            return Sheet(name, lines, delimiter)
    return Sheet(name, [])


def _lines(text: str, delimiter: str) -> tuple[list[Line], str]:
    """Those up to the first fault, and that fault. Unless strict, a stray quote would swallow rows."""
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    lines: list[Line] = []
    start = 1
    try:
        for cells in reader:
            if any(cell.count(delimiter) > 1 and "\n" in cell for cell in cells):
                return lines, f"row {start}: a quote is not closed before the next row"
            if (line := Line(f"row {start}", [Cell(cell.strip()) for cell in cells])).texts:
                lines.append(line)
            start = reader.line_num + 1
    except csv.Error as error:
        return lines, f"row {start}: is not valid CSV; look at its quotes ({error})"
    return lines, ""
