"""How large an input may be. docs/limits.md lists these, and a test holds it to them."""

from dataclasses import dataclass

from kingpost.errors import InputError

MEGABYTE = 10**6


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def __str__(self) -> str:
        return f"{self.most:,} {self.what}"

    def require(self, count: float) -> None:
        if count > self.most:
            raise self.exceeded()

    def exceeded(self) -> InputError:
        return InputError(f"exceeds the limit of {self}")


FILE_SIZE = Limit(500, "MB")
SMALL_FILE_SIZE = Limit(5, "MB")
JSON_VALUES = Limit(30_000_000, "values")
NESTING = Limit(32, "nested levels")
CATALOGUES = Limit(20, "catalogues")
PRODUCTS = Limit(5000, "cable types")

ELEMENTS = Limit(100_000, "parts and connectors")
FASTENERS = Limit(200_000, "fasteners")
COMBINATIONS = Limit(2000, "combinations")
FORCE_ROWS = Limit(3_000_000, "rows of forces and loads")
CASES_TO_CHECK = Limit(50_000_000, "parts, connectors and fasteners times combinations")
MACHININGS = Limit(200, "cuts, notches and holes")
APEX_RODS = Limit(1000, "rods or screws")
OUTLINE_POINTS = Limit(3000, "points, counting the steps of its arcs")

TABLE_ROWS = Limit(2_000_000, "rows")
TABLE_CELLS = Limit(30_000_000, "cells")
SHEETS = Limit(2000, "sheets")

UNPACKED_SIZE = Limit(2000, "MB when unpacked")
INFLATION = Limit(300, "times its own size when unpacked")
ARCHIVE_ENTRIES = Limit(500_000, "packed files")
XML_TAGS = Limit(50_000_000, "XML tags")

LINKED_DOCUMENTS = Limit(200, "linked documents")
LIST_LENGTH = Limit(10_000_000, "entries in a list")
FREECAD_MINUTES = Limit(30, "minutes for FreeCAD to open it")
