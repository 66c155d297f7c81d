"""Reading the bundled tables, and finding an entry by the name that a user typed."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from kingpost.errors import unknown

Entry = TypeVar("Entry")
TEXT_COLUMNS = {"name", "standard", "family", "kind"}


def read_table(name: str) -> list[dict[str, Any]]:
    """Rows of data/<name>.csv. An empty number is None."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [
            {key: cell if key in TEXT_COLUMNS else float(cell) if cell else None for key, cell in row.items()}
            for row in csv.DictReader(file)
        ]


def find(what: str, name: str, entries: Mapping[str, Entry]) -> Entry:
    """The entry called `name`, whatever its letter case and spacing."""
    if name in entries:
        return entries[name]
    for key, entry in entries.items():
        if _plain(key) == _plain(name):
            return entry
    raise unknown(what, name, entries)


def _plain(name: str) -> str:
    return "".join(name.lower().split())
