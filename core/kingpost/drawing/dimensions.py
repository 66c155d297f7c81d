"""Dimension lines, running dimensions, break lines and tables. Places are on paper."""

from collections.abc import Sequence

import numpy as np

from kingpost.drawing.canvas import BOLD, PLAIN, THIN, Canvas, Font, Pen
from kingpost.drawing.lettering import LEADING, SIZE, figure, wrapped
from kingpost.maths.vectors import Array, norms, unit

PITCH = LEADING * SIZE
ROW = 3.9
FURTHEST_SHIFT = 7.0


def square(direction: Array) -> Array:
    """The unit vector to the left."""
    return unit(direction)[::-1] * (-1, 1)


def arrows(canvas: Canvas, ends: Array, pen: Pen = THIN, head: float = 1.8) -> None:
    """A line with a head at each end."""
    if (length := float(norms(ends[1] - ends[0]))) > 0.01:
        along = unit(ends[1] - ends[0]) * min(head, length / 2.5)
        wings = np.outer([-1, 1], square(along) * norms(along) * 0.24)
        canvas.lines([ends], pen)
        canvas.fill(
            [[ends[0], *(ends[0] + along + wings)], [ends[1], *(ends[1] - along + wings)]], pen.colour
        )


def overall(canvas: Canvas, box: Array, axis: int, text: str, gap: float = 7.0) -> None:
    """The width of a box above it (axis 0), or its height to the right."""
    out = np.eye(2)[1 - axis]
    feet = np.array([box[1] * out + box[0] * (1 - out), box[1]])
    canvas.lines([[foot + out, foot + out * (gap + 1)] for foot in feet])
    arrows(canvas, feet + out * gap)
    is_tight = bool(np.ptp(box[:, axis]) < PLAIN.width(text) + 1)
    canvas.text(text, feet.mean(0) + out * (gap + 0.75 * SIZE + is_tight), turn=90 * axis)


def spread(places: Array, pitch: float = PITCH) -> Array:
    """Ascending places, moved as little as will leave `pitch` between them."""
    steps = pitch * np.arange(len(places))
    pools: list[list[float]] = []
    for place in (places - steps).tolist():
        pools.append([place])
        while len(pools) > 1 and sum(pools[-2]) / len(pools[-2]) > sum(pools[-1]) / len(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    return np.array([sum(pool) / len(pool) for pool in pools for _ in pool]) + steps


def is_crowded(points: Array, axis: int, scale: float) -> bool:
    places = _outermost(points, axis)[:, axis] / scale
    return bool(np.abs(spread(places) - places).max(initial=0) > FURTHEST_SHIFT)


def running(canvas: Canvas, points: Array, axis: int, scale: float, edge: float) -> None:
    """The x of points in true mm, written below the level `edge`; or their y, to the left of it."""
    points = _outermost(points, axis)
    places, order = points[:, axis] / scale, slice(None, None, -1 if axis else 1)
    for point, place, moved in zip(points, places, spread(places) if len(points) else (), strict=True):
        run = np.array(
            [(place, point[1 - axis] / scale), (place, edge - 3), (moved, edge - 6), (moved, edge - 7)]
        )
        canvas.lines([run[:, order]])
        canvas.text(
            figure(point[axis]), np.array([moved, edge - 7.5])[order], side=-1, turn=0 if axis else 90
        )


def _outermost(points: Array, axis: int) -> Array:
    """For each figure, the point that is furthest from where it is written, so its line passes them all."""
    found = {figure(point[axis]): point for point in points[np.argsort(points[:, 1 - axis])]}
    return np.reshape(sorted(found.values(), key=lambda point: point[axis]), (-1, 2))


def break_line(canvas: Canvas, start: Array, end: Array) -> None:
    if (length := float(norms(end - start))) > 0.5:
        along, size = unit(end - start), min(1.2, length / 6)
        zigzag = np.array([(-1, 0), (-0.4, 1.2), (0.4, -1.2), (1, 0)]) @ [along, square(along)] * size
        canvas.lines([[start - along, *(zigzag + (start + end) / 2), end + along]], Pen(0.18))


def tables(title: str, head: Sequence[str], rows: Sequence[Sequence[str]], most: int) -> list[Canvas]:
    """In pieces of at most so many rows."""
    widths = [
        max(BOLD.width(name), *map(PLAIN.width, cells)) + 2.6
        for name, *cells in zip(head, *rows, strict=True)
        if cells
    ]
    rights, pieces = np.cumsum(widths), []
    for first in range(0, len(rows), most):
        canvas, shown = Canvas(), [head, *rows[first : first + most]]
        for index, row in enumerate(shown):
            for cell, right in zip(row, rights, strict=True):
                if cell:
                    canvas.text(cell, (right - 1.2, -ROW * (index + 0.5)), PLAIN if index else BOLD, side=-1)
        canvas.lines([(0, -ROW * index), (rights[-1], -ROW * index)] for index in range(len(shown) + 1))
        canvas.lines([(x, 0), (x, -ROW * len(shown))] for x in (0, *rights))
        canvas.caption(title)
        pieces.append(canvas)
    return pieces


def paragraphs(entries: Sequence[tuple[str, str]], width: float, font: Font = PLAIN) -> Canvas:
    """Each entry is a tag, which may be empty, and its text."""
    canvas, level, bold = Canvas(), 0.0, Font(font.size, bold=True)
    indent = max(bold.width(tag) + 1.5 * bool(tag) for tag, _ in entries)
    for tag, text in entries:
        if tag:
            canvas.text(tag, (0, level), bold, side=1)
        for line in wrapped(text, width - indent, font.size):
            canvas.text(line, (indent, level), font, side=1)
            level -= LEADING * font.size
        level -= 0.2 * font.size
    return canvas
