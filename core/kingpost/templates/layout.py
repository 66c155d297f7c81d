"""Laying out a plane structure in the global x-z plane, with complex numbers for its points."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from kingpost.model.connectors import Load
from kingpost.model.steel import Plate
from kingpost.model.values import Point, Vector

FRONT = (0.0, -1.0, 0.0)


def spatial(point: complex, y: float = 0.0) -> Vector:
    return round(point.real, 9), round(y, 9), round(point.imag, 9)


def flat(point: complex) -> Point:
    return round(point.real, 6), round(point.imag, 6)


def placed(origin: complex, x_axis: complex, y: float = 0.0) -> dict[str, Any]:
    """The keys that put a plate or a group in the plane."""
    return {"origin": spatial(origin, y), "x_axis": spatial(x_axis), "normal": FRONT}


def loads_on(part: str, forces: Mapping[str, complex]) -> tuple[Load, ...]:
    return tuple(Load(combination=name, on=(part,), force=spatial(force)) for name, force in forces.items())


def plate_pair(
    name: str, y: float, origin: complex, x_axis: complex, outline: Iterable[Sequence[float]], **rest: Any
) -> tuple[Plate, ...]:
    """Like plates with their mid-planes at -y and y."""
    corners = tuple(map(tuple, outline))
    return tuple(
        Plate(id=f"{name}, {side}", outline=corners, **placed(origin, x_axis, sign * y), **rest)
        for side, sign in (("front", -1), ("back", 1))
    )
