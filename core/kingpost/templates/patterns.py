"""Patterns of fasteners and outlines of plates, about their centres. Points are complex numbers."""

from cmath import rect
from math import pi


def grid(columns: int, rows: int, along: float, across: float) -> tuple[complex, ...]:
    return tuple(
        complex((column - (columns - 1) / 2) * along, (row - (rows - 1) / 2) * across)
        for row in range(rows)
        for column in range(columns)
    )


def shifted(points: tuple[complex, ...], columns: int, shift: float, alternate: bool) -> tuple[complex, ...]:
    """A grid with each row moved on from the last, or with every other row moved."""
    steps = [index // columns % 2 if alternate else index // columns for index in range(len(points))]
    middle = max(steps, default=0) / 2
    return tuple(point + (step - middle) * shift for point, step in zip(points, steps, strict=True))


def circle(count: int, radius: float) -> tuple[complex, ...]:
    return tuple(rect(radius, 2 * pi * index / count) for index in range(count))


def rounded_rectangle(length: float, width: float, radius: float) -> list[tuple[float, ...]]:
    """As a plate's outline."""
    outline: list[tuple[float, ...]] = []
    for u, v, leaving in ((-1, -1, -1j), (1, -1, 1), (1, 1, 1j), (-1, 1, -1)):
        centre = complex(u * (length / 2 - radius), v * (width / 2 - radius))
        start, end = centre + radius * leaving * -1j, centre + radius * leaving
        outline += [(start.real, start.imag, 90.0)] * (radius > 0) + [(end.real, end.imag)]
    following = outline[1:] + outline[:1]
    return [corner for corner, after in zip(outline, following, strict=True) if corner[:2] != after[:2]]
