"""A user's own catalogue of cables and rods, as CSV."""

import csv
import io
from dataclasses import fields

from kingpost.errors import InputError, located, unknown
from kingpost.files.numbers import number
from kingpost.files.text import FilePath, read_text
from kingpost.limits import PRODUCTS, SMALL_FILE_SIZE
from kingpost.model.basis import CableType
from kingpost.model.record import from_data, require_distinct

COLUMNS = [field.name for field in fields(CableType)]
TEXT_COLUMNS = ("id", "kind")


def read_catalogue(path: FilePath) -> tuple[CableType, ...]:
    """One product to a row, under a header that names the columns. Raises InputError."""
    with located(str(path)):
        text = read_text(path, SMALL_FILE_SIZE)
        delimiter, rows = _table(text)
        (header_line, header), *products = rows
        PRODUCTS.require(len(products))
        with located(f"line {header_line}"):
            names = _column_names(header)
        entries = []
        for line, cells in products:
            with located(f"line {line}"):
                entries.append(_entry(names, cells, delimiter))
        require_distinct("the id", (entry.id for entry in entries))
        return tuple(entries)


def _table(text: str) -> tuple[str, list[tuple[int, list[str]]]]:
    """The delimiter, and the numbered rows that are not empty, from the header on."""
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if row]
        except csv.Error as error:
            raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
        for index, (_, cells) in enumerate(rows):
            if {"id", "diameter"} <= {cell.lower() for cell in cells}:
                return delimiter, [row for row in rows[index:] if any(row[1])]
    raise InputError(f"no header row names the columns id and diameter; known are {', '.join(COLUMNS)}")


def _column_names(header: list[str]) -> list[str]:
    names = ["_".join(cell.lower().split()) for cell in header]
    require_distinct("the column", filter(None, names))
    for name in filter(None, names):
        if name not in COLUMNS:
            raise unknown("column", name, COLUMNS)
    return names


def _entry(names: list[str], cells: list[str], delimiter: str) -> CableType:
    values: dict[str, str | float] = {}
    for index, cell in enumerate(cells):
        name = names[index] if index < len(names) else ""
        if cell and not name:
            raise InputError(f'"{cell}" stands in a column that has no header')
        if cell:
            with located(name):
                values[name] = (
                    cell if name in TEXT_COLUMNS else number(cell, "," if delimiter == "," else ".,")
                )
    return from_data(CableType, values)
