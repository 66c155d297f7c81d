"""The sheets of an xlsx file.

openpyxl's worksheets make an object of every cell in a merged or linked range, and hold either values or
formulas. So only its parser is used, which passes the written cells one row at a time.
"""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, product
from math import isfinite
from typing import Any

from kingpost.errors import InputError
from kingpost.files.archive import opened_archive
from kingpost.files.forces.sheets import EMPTY, FORMULA, Cell, Line, Sheet
from kingpost.limits import SHEETS, TABLE_CELLS, TABLE_ROWS
from kingpost.packages import imported

NOT_CALCULATED = "is a formula that has not been calculated; open the file in a spreadsheet and save it"
DAMAGED = "is no xlsx workbook, or is damaged"
Rows = dict[int, dict[int, Cell]]


def workbook_sheets(data: bytes) -> list[Sheet]:
    openpyxl = imported("openpyxl", "reading xlsx, unlike CSV,")
    archive = opened_archive(data, DAMAGED)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            contents = archive.read("xl/workbook.xml")
            SHEETS.require(contents.count(b"sheetId"))
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
            # Programs that write formulas without calculating them store 0, and ask for this.
            reader = _Reader(openpyxl, is_stale=bool(re.search(rb'fullCalcOnLoad="(1|true)"', contents)))
            return [reader.sheet(sheet) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(f"{DAMAGED} ({error})") from None


class _Reader:
    """It counts rows and cells over all sheets."""

    def __init__(self, openpyxl: Any, is_stale: bool) -> None:
        self.openpyxl, self.is_stale = openpyxl, is_stale
        self.row_count = self.cell_count = 0

    def sheet(self, sheet: Any) -> Sheet:
        rows: Rows = defaultdict(dict)
        with sheet._get_source() as source:
            parser = self._parser(sheet, source)
            for number, written in parser.parse():
                if cells := dict(self._cells(sheet, written)):
                    self._count(1, max(max(cells), len(written)))
                    rows[number] |= cells
        for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
            self._merge(rows, merged)
        lines = (
            Line(f'sheet "{sheet.title}", row {row}', [cells.get(n + 1, EMPTY) for n in range(max(cells))])
            for row, cells in sorted(rows.items())
            if cells
        )
        return Sheet(sheet.title, [line for line in lines if line.texts])

    def _parser(self, sheet: Any, source: Any) -> Any:
        book, module = sheet.parent, self.openpyxl.worksheet._reader
        parser = module.WorkSheetParser(
            source, sheet._shared_strings, data_only=True, epoch=book.epoch, date_formats=book._date_formats
        )
        parse = parser.parse_cell
        parser.parse_cell = lambda element: (parse(element), element.find(module.FORMULA_TAG) is not None)
        return parser

    def _cells(self, sheet: Any, written: list[tuple[dict[str, Any], bool]]) -> Iterator[tuple[int, Cell]]:
        for stored, is_formula in written:
            if is_formula and (self.is_stale or stored["value"] is None):
                yield stored["column"], Cell(FORMULA, fault=NOT_CALCULATED)
            elif stored["value"] is not None:
                yield stored["column"], _cell(self.openpyxl.cell.read_only.ReadOnlyCell(sheet, **stored))

    def _merge(self, rows: Rows, merged: Any) -> None:
        spanned = range(merged.min_row, merged.max_row + 1)
        self._count(0, len(spanned) * merged.max_col)
        first = rows.get(merged.min_row, {}).get(merged.min_col)
        self._count(sum(row not in rows for row in spanned) if first else 0, 0)
        covered = Cell(first.text, fault="is merged with another cell") if first else EMPTY
        for row, column in islice(product(spanned, range(merged.min_col, merged.max_col + 1)), 1, None):
            if first or column in rows.get(row, ()):
                rows[row][column] = covered

    def _count(self, rows: int, cells: int) -> None:
        """Empty cells to the left of a written one count too."""
        self.row_count += rows
        self.cell_count += cells
        TABLE_ROWS.require(self.row_count)
        TABLE_CELLS.require(self.cell_count)


def _cell(stored: Any) -> Cell:
    value = stored.value
    if stored.data_type == "d":
        return Cell(str(value), fault="is a date or time; the spreadsheet may have changed what was typed")
    if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value):
        return Cell(str(value).strip())
    if "%" in stored.number_format:
        return Cell(f"{value:.0%}", fault="is a percentage; format it as a number")
    return Cell(f"{value:.15g}", float(value))
