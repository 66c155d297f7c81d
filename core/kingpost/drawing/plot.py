"""Small graphs: curves and points over two scaled axes, with a key beneath."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor, log10

import numpy as np
from numpy.typing import ArrayLike

from kingpost.drawing.canvas import BLACK, BLUE, BOLD, MEDIUM, RED, SMALL, Canvas, Pen
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Array

WIDTH = 90.0
"""Two stand side by side on a page."""
CORNER, SIZE = np.array([14.0, -52.0]), np.array([71.0, 45.0])
OPINION, EUROCODE, OWN = Pen(0.45, BLUE), Pen(0.35, BLACK, "1.6,0.9"), Pen(0.35, RED)
GRID, ZERO = Pen(0.13, "#ccd0d6"), Pen(0.18, "#555")
KEY_LINE = 3.4


@dataclass(frozen=True, eq=False)
class Series:
    """Rows of x and y. A single one is drawn as a dot."""

    name: str
    points: ArrayLike
    pen: Pen


def round_step(least: float) -> float:
    """The first of 1, 2, 2.5 and 5 times a power of ten that is no smaller."""
    power = 10.0 ** floor(log10(least))
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least * (1 - 1e-9))


def tick_text(value: float) -> str:
    return f"{round(value, 9) + 0.0:.9g}".replace("-", "\N{MINUS SIGN}")


def plot(title: str, x_title: str, y_title: str, series: Sequence[Series]) -> Canvas:
    """It hangs from the origin, and both axes include 0."""
    canvas, runs = Canvas(), [np.asarray(one.points, dtype=float) for one in series]
    x_ticks, y_ticks = map(_ticks, np.concatenate(runs).T)
    low, high = np.array([(x_ticks[0], y_ticks[0]), (x_ticks[-1], y_ticks[-1])])

    def on_paper(points: ArrayLike) -> Array:
        return CORNER + (np.asarray(points) - low) / (high - low) * SIZE

    for x in x_ticks:
        canvas.lines([on_paper([(x, low[1]), (x, high[1])])], GRID if x else ZERO)
        canvas.text(tick_text(x), on_paper((x, low[1])) - (0, 2.3), SMALL)
    for y in y_ticks:
        canvas.lines([on_paper([(low[0], y), (high[0], y)])], GRID if y else ZERO)
        canvas.text(tick_text(y), on_paper((low[0], y)) - (1.2, 0), SMALL, side=-1)
    canvas.lines([on_paper([(low[0], high[1]), low, (high[0], low[1])])], MEDIUM)
    canvas.text(title, (CORNER[0], -3), BOLD, side=1)
    canvas.text(x_title, CORNER + np.array([SIZE[0] / 2, -5.8]), SMALL)
    canvas.text(y_title, (2.5, CORNER[1] + SIZE[1] / 2), SMALL, turn=90)
    for line, (one, run) in enumerate(zip(series, runs, strict=True)):
        key = CORNER - (0, 10 + KEY_LINE * line)
        if len(run) == 1:
            dots = (on_paper(run[0]), key + np.array([3, 0]))
            canvas.fill([centre + regular(16, 0.9) for centre in dots], one.pen.colour)
        else:
            canvas.lines([on_paper(run), key + np.array([(0, 0), (6, 0)])], one.pen)
        canvas.text(one.name, key + np.array([8, 0]), SMALL, side=1)
    return canvas


def side_by_side(canvases: Sequence[Canvas], width: float = WIDTH) -> str:
    """The SVG of canvases that hang from the origin, each this wide."""
    sheet = Canvas()
    for number, canvas in enumerate(canvases):
        sheet.paste(canvas, np.array([number * width, 0]))
    return sheet.svg(len(canvases) * width, round(1 - sheet.bounds[0, 1], 1))


def _ticks(values: Array) -> Array:
    low, high = min(values.min(), 0), max(values.max(), 0)
    step = round_step(max(high - low, 1e-3) / 6)
    first = floor(low / step + 0.02)
    return step * np.arange(first, max(ceil(high / step - 0.02), first + 1) + 1)
