"""A solid that was shaped elsewhere."""

from dataclasses import dataclass
from typing import Annotated

from kingpost.errors import InputError
from kingpost.model.record import Record
from kingpost.model.values import Vector, holding

MOST_TRIANGLES = 200_000


@dataclass(frozen=True, kw_only=True)
class Mesh(Record):
    """Triangles, as indices from 0 into `vertices`, which are global."""

    vertices: Annotated[tuple[Vector, ...], holding(3, 3 * MOST_TRIANGLES)]
    triangles: Annotated[tuple[tuple[int, int, int], ...], holding(1, MOST_TRIANGLES)]

    def _validate(self) -> None:
        for number, triangle in enumerate(self.triangles, 1):
            if min(triangle) < 0 or max(triangle) >= len(self.vertices):
                raise InputError(f"triangles no. {number}: vertices run from 0 to {len(self.vertices) - 1}")
