"""A long list as one text property. As numbered properties, a building's forces would be millions of them."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from freecad.kingpost.placements import DocumentObject
from kingpost import InputError

PACKED_VERSION = 3
"""Only objects with a packed list get it, so that an earlier Kingpost still reads all others."""


class Packing:
    """The text is JSON, with a list of values for each key. `size` spares reading it for its length."""

    def __init__(self, prefix: str, group: str) -> None:
        self._text, self._size, self._group = f"{prefix}Packed", f"{prefix}PackedSize", group

    def size(self, obj: DocumentObject) -> int:
        return max(getattr(obj, self._size, 0), 0)

    def read(self, obj: DocumentObject) -> list[dict[str, Any]]:
        """Raises InputError."""
        if not self.size(obj):
            return []
        try:
            rows = _rows(getattr(obj, self._text))
        except (ValueError, TypeError, AttributeError, RecursionError):
            rows = []
        if len(rows) != self.size(obj):
            raise InputError(f"{self._text}: is damaged; paste or import the list again")
        return [row.copy() for row in rows]

    def write(self, obj: DocumentObject, rows: Sequence[Mapping[str, Any]]) -> None:
        keys = dict.fromkeys(key for row in rows for key in row)
        columns = {key: [row.get(key) for row in rows] for key in keys}
        self.restore(obj, (json.dumps(columns, separators=(",", ":")), len(rows)))

    def state(self, obj: DocumentObject) -> tuple[str, int]:
        return getattr(obj, self._text, ""), self.size(obj)

    def restore(self, obj: DocumentObject, state: tuple[str, int]) -> None:
        if not state[1] and not self.size(obj):
            return
        for name, kind, value in zip((self._text, self._size), ("String", "Integer"), state, strict=True):
            if not hasattr(obj, name):
                obj.addProperty(f"App::Property{kind}", name, self._group, "A long list", 0, False, True)
            setattr(obj, name, value)
        obj.FormatVersion = max(obj.FormatVersion, PACKED_VERSION)


@lru_cache(maxsize=16)
def _rows(text: str) -> list[dict[str, Any]]:
    columns = json.loads(text)
    return [
        {key: value for key, value in zip(columns, values, strict=True) if value is not None}
        for values in zip(*columns.values(), strict=True)
    ]
