"""What a search may change, and what it chooses from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, TypeVar, get_args

from kingpost.eurocode.fasteners import LARGEST_DIAMETER, SMALLEST_DIAMETER
from kingpost.materials.steel import fastener_grade
from kingpost.model.record import Record
from kingpost.model.values import between

Value = TypeVar("Value")
Lock = Literal["diameter", "grade", "pattern", "position", "plate"]
LOCKS: tuple[Lock, ...] = get_args(Lock)
DIAMETERS = {"bolt": (10.0, 12.0, 16.0, 20.0, 24.0), "dowel": (8.0, 10.0, 12.0, 16.0, 20.0, 24.0)}
GRADES = {"bolt": ("4.6", "5.6", "8.8"), "dowel": ("S235", "S355")}
THICKNESSES = (5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0)
STEPS = (*range(10, 201, 10), *range(220, 401, 20), *range(450, 801, 50))


@dataclass(frozen=True, kw_only=True)
class Limits(Record):
    """An empty list stands for the usual sizes and the present one."""

    locks: tuple[Lock, ...] = ()
    diameters: tuple[Annotated[float, between(SMALLEST_DIAMETER, LARGEST_DIAMETER)], ...] = ()
    grades: tuple[Annotated[str, fastener_grade], ...] = ()
    thicknesses: tuple[Annotated[float, between(2, 80)], ...] = ()
    columns: int = 8
    rows: int = 6
    spacings: tuple[float, ...] = (3, 4, 5, 7, 10, 13)
    """In diameters."""
    margins: tuple[float, ...] = (2, 3)
    """From a hole to a new outline, in diameters. Less than 2 would weaken the plate as a washer."""
    steps: tuple[float, ...] = STEPS
    """How far a group may move either way, in mm."""
    surcharge: float = 1.0
    """On the loads, where the fasteners are chosen."""

    @property
    def is_free(self) -> bool:
        """Whether the present design is among the choices."""
        return not (self.diameters or self.grades or self.thicknesses)


def choices(
    is_locked: bool, asked: Sequence[Value], usual: Sequence[Value], present: Iterable[Value | None]
) -> list[Value | None]:
    """None leaves each part as it is, and comes first."""
    if is_locked:
        return [None]
    if asked:
        return list(dict.fromkeys(asked))
    own: set[object] = set(present)
    return [value for value in (None, *usual) if value is None or own != {value}]
