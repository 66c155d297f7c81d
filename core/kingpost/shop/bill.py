"""The bill of materials, as CSV or xlsx."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kingpost.checks.result import Result
from kingpost.packages import imported
from kingpost.reports.solution import as_spreadsheet_text
from kingpost.reports.wording import DISCLAIMER, STATUS_WORDS
from kingpost.shop.articles import KINDS
from kingpost.shop.positions import Position
from kingpost.shop.wording import status_line, xml_text

Cell = str | float | None
Row = tuple[Cell, ...]
COLUMNS = {
    "Position": 9,
    "Count": 7,
    "Kind": 16,
    "Size": 22,
    "Material": 18,
    "Length [mm]": 10,
    "Width [mm]": 9,
    "Depth [mm]": 9,
    "Weight each [kg]": 11,
    "Total length [m]": 10,
    "Total volume [m3]": 12,
    "Total weight [kg]": 12,
    "Check": 12,
    "Note": 50,
    "Elements": 60,
}
"""With their widths in a spreadsheet."""


@dataclass(frozen=True)
class Bill:
    heading: list[Row]
    lines: list[Row]
    totals: list[Row]
    passes: bool

    @property
    def rows(self) -> list[Row]:
        rows = [*self.heading, (), tuple(COLUMNS), *self.lines, (), *self.totals]
        return [row + (None,) * (len(COLUMNS) - len(row)) for row in rows]


def bill(name: str, positions: Sequence[Position], result: Result, gaps: Mapping[int, list[str]]) -> Bill:
    """`gaps` say, by position number, which files lack it and why."""
    heading: list[Row] = [(f"Bill of materials: {name}" if name else "Bill of materials",)]
    heading += [(status_line(result),), (DISCLAIMER,)]
    lines = [_line(position, result, gaps.get(position.number, [])) for position in positions]
    totals = [
        _total(group, counted)
        for group in dict.fromkeys(KINDS.values())
        if (counted := [position for position in positions if KINDS[position.article.kind] == group])
    ]
    return Bill(heading, lines, [*totals, _total("All", positions)], result.status == "pass")


def as_csv(bill: Bill) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [as_spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row] for row in bill.rows
    )
    # Excel needs the mark to read UTF-8.
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(bill: Bill) -> bytes:
    openpyxl = imported("openpyxl", "the output xlsx")
    workbook, rows, header = openpyxl.Workbook(), bill.rows, len(bill.heading) + 2
    sheet, styles = workbook.active, openpyxl.styles
    sheet.title, sheet.freeze_panes = "Bill of materials", f"A{header + 1}"
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, xml_text(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type, cell.quotePrefix = "s", value != as_spreadsheet_text(value)
            if number in (1, header) or number > len(rows) - len(bill.totals):
                cell.font = styles.Font(bold=True)
    sheet["A2"].font = styles.Font(bold=True, color=None if bill.passes else "C00000")
    for cell, width in zip(sheet[header], COLUMNS.values(), strict=True):
        cell.alignment = styles.Alignment(wrap_text=True, vertical="top")
        sheet.column_dimensions[cell.column_letter].width = width
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _figure(value: float | None, digits: int, times: float = 1) -> float | None:
    if value is None:
        return None
    # Rounding twice keeps noise from deciding a tie.
    rounded = round(round(float(value * times), digits + 3), digits)
    return int(rounded) if rounded.is_integer() else rounded


def _line(position: Position, result: Result, gaps: list[str]) -> Row:
    article, count = position.article, position.count
    return (
        position.number,
        count,
        article.kind,
        article.size,
        article.material,
        *(_figure(size, 1) for size in (article.length, article.width, article.depth)),
        _figure(article.weight, 3),
        _figure(article.length, 3, count / 1000),
        _figure(article.volume, 4, count),
        _figure(article.weight, 2, count),
        STATUS_WORDS[position.status(result)],
        " ".join([article.note, *gaps]).strip() or None,
        "; ".join(position.owners),
    )


def _total(group: str, positions: Sequence[Position]) -> Row:
    def summed(name: str) -> float | None:
        return sum(p.count * (getattr(p.article, name) or 0) for p in positions) or None

    unweighed = ", ".join(str(p.number) for p in positions if p.article.weight is None)
    cells: dict[str, Cell] = {
        "Position": "Total",
        "Count": sum(position.count for position in positions),
        "Kind": group,
        "Total length [m]": _figure(summed("length"), 3, 1e-3)
        if group in ("Cables and rods", "Welds")
        else None,
        "Total volume [m3]": _figure(summed("volume"), 4),
        "Total weight [kg]": _figure(summed("weight"), 2),
        "Note": f"Without the weight of position {unweighed}." if unweighed else None,
    }
    return tuple(map(cells.get, COLUMNS))
