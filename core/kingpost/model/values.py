"""Field types that carry their own limits."""

import re
from collections.abc import Callable, Mapping, Sized
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil, floor, hypot
from typing import Annotated

from numpy.typing import ArrayLike

from kingpost.errors import InputError
from kingpost.maths.vectors import sine_between
from kingpost.model.record import Record, require_distinct

PARALLEL = 1e-3
SHORTEST = 1.0
LONGEST_NAME = 200  # IFC labels end at 255


def between(least: float, most: float) -> Callable[[float], None]:
    def rule(value: float) -> None:
        if not least <= value <= most:
            raise InputError(f"must be between {least:.10g} and {most:.10g}, not {value:g}")

    return rule


def holding(least: int, most: int) -> Callable[[Sized], None]:
    def rule(items: Sized) -> None:
        if not least <= len(items) <= most:
            wanted = str(least) if least == most else f"{least} to {most}"
            raise InputError(f"must have {wanted} entries, not {len(items)}")

    return rule


def require_within(
    name: str, value: float, least: float, most: float, why: str = "", unit: str = "mm"
) -> None:
    """For a range that follows from other fields. The limits are printed so that each is allowed."""
    if least - 1e-6 <= value <= most + 1e-6:
        return
    top = f"{floor(most * 10 + 1e-4) / 10:.10g} {unit}".strip()
    if least > most + 1e-6:
        raise InputError(f"{name}: no value fits the sizes round it")
    if most - least < 0.1:
        allowed = f"{most:.10g} {unit}"
    else:
        allowed = f"between {ceil(least * 10 - 1e-4) / 10:.10g} and {top}"
    raise InputError(f"{name}: must be {allowed}{', ' if why else ''}{why}, not {value:.10g}")


def require_keys(
    record: Record, kind: str, keys: Mapping[str, tuple[tuple[str, ...], tuple[str, ...]]]
) -> None:
    """`keys` holds, for each kind of the record, those that it needs and those that it may have."""
    needed, optional = keys[kind]
    for key in needed:
        if getattr(record, key) is None:
            raise InputError(f'the key "{key}" is missing; "{kind}" needs it')
    for key in (key for lists in keys.values() for listed in lists for key in listed):
        if key not in needed + optional and getattr(record, key) is not None:
            raise InputError(f'{key}: "{kind}" takes none')


def require_not_parallel(first: str, one: ArrayLike, second: str, other: ArrayLike) -> None:
    if sine_between(one, other) < PARALLEL:
        raise InputError(f"{first} must not be parallel to {second}")


def _not_zero(vector: "Vector") -> None:
    if hypot(*vector) < 1e-9:
        raise InputError("is a direction, so it must not be zero")


def _one_line(name: str) -> None:
    if not name.strip() or re.search(r"[\n\r\t]", name):
        raise InputError("must be one line of text, and not empty")
    if len(name) > LONGEST_NAME:
        raise InputError(f"must have at most {LONGEST_NAME} characters")


def _ifc_global_id(text: str) -> None:
    if not re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", text):
        raise InputError(f'must be an IFC GlobalId of 22 characters, not "{text}"')


Id = Annotated[str, _one_line]
Ids = Annotated[tuple[Id, ...], lambda ids: require_distinct("the id", ids)]
Coordinate = Annotated[float, between(-1e8, 1e8)]
Size = Annotated[float, between(0.1, 1e6)]
Length = Annotated[float, between(0, 1e6)]
Force = Annotated[float, between(-1e9, 1e9)]
Positive = Annotated[float, between(0.001, 1e9)]
Vector = tuple[Coordinate, Coordinate, Coordinate]
Direction = Annotated[Vector, _not_zero]
Point = tuple[Coordinate, Coordinate]


@dataclass(frozen=True, kw_only=True)
class Element(Record):
    """Something that results are reported for."""

    id: Id
    global_id: Annotated[str, _ifc_global_id] | None = None

    @cached_property
    def combination_ids(self) -> frozenset[str]:
        """Those that it has forces or loads for."""
        rows = (row for name in ("forces", "loads") for row in getattr(self, name, ()))
        return _shared(frozenset(row.combination for row in rows))


@lru_cache(maxsize=16)
def _shared(names: frozenset[str]) -> frozenset[str]:
    """Most elements have the same, and need no copy of their own."""
    return names
