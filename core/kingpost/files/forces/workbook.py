"""The sheets of an xlsx file."""

import io
import re
import warnings
from collections import defaultdict
from math import isfinite
from typing import Any
from zipfile import ZipFile

from kingpost.errors import InputError
from kingpost.files.forces.sheets import FORMULA, Cell, Line, Sheet
from kingpost.packages import imported

NOT_CALCULATED = "is a formula that has not been calculated; open the file in a spreadsheet and save it"


def workbook_sheets(data: bytes) -> list[Sheet]:
    openpyxl = imported("openpyxl", "reading xlsx, unlike CSV,")
    try:
        with warnings.catch_warnings(), ZipFile(io.BytesIO(data)) as archive:
            warnings.simplefilter("ignore")
            values, formulas = (openpyxl.load_workbook(io.BytesIO(data), data_only=b) for b in (True, False))
            # Programs that write formulas without calculating them store 0, and ask for this.
            is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(f"is no xlsx workbook, or is damaged ({error})") from None
    return [_sheet(sheet, formulas[sheet.title], is_stale) for sheet in values.worksheets]


def _sheet(values: Any, formulas: Any, is_stale: bool) -> Sheet:
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    # One styled cell far away would make iter_rows() create billions of empty ones.
    for (row, column), written in formulas._cells.items():
        if written.value is not None:
            stored = values.cell(row, column)
            is_unknown = written.data_type == "f" and (is_stale or stored.value is None)
            rows[row][column] = Cell(FORMULA, fault=NOT_CALCULATED) if is_unknown else _cell(stored)
    for merged in values.merged_cells.ranges:
        if first := rows[merged.min_row].get(merged.min_col):
            for row, column in list(merged.cells)[1:]:
                rows[row][column] = Cell(first.text, fault="is merged with another cell")
    lines = (
        Line(f'sheet "{values.title}", row {row}', [cells.get(n + 1, Cell()) for n in range(max(cells))])
        for row, cells in sorted(rows.items())
        if cells
    )
    return Sheet(values.title, [line for line in lines if line.texts])


def _cell(stored: Any) -> Cell:
    value = stored.value
    if stored.is_date and not isinstance(value, str):
        return Cell(str(value), fault="is a date or time; the spreadsheet may have changed what was typed")
    if isinstance(value, bool) or not isinstance(value, int | float) or not isfinite(value):
        return Cell(str(value).strip())
    if "%" in stored.number_format:
        return Cell(f"{value:.0%}", fault="is a percentage; format it as a number")
    return Cell(f"{value:.15g}", float(value))
