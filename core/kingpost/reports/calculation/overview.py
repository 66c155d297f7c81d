"""The whole structure as lines, coloured by their verdicts."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.result import Result
from kingpost.maths.vectors import Array, unit
from kingpost.model.bars import Bar
from kingpost.model.members import Member
from kingpost.model.steel import Cable
from kingpost.model.structure import Model
from kingpost.reports.calculation.blocks import Block, Drawing
from kingpost.reports.colours import LEGEND, Colour, colour_of

WIDTH, TALLEST, MARGIN, LEGEND_HEIGHT = 180.0, 70.0, 4.0, 8.0
VIEW = np.array([unit((3, 1.2, 0)), -unit((-0.12, 0.3, 1))])
"""Right and down on the paper."""


def overview(model: Model, result: Result) -> Iterator[Block]:
    shown = [element for element in model.elements if isinstance(element, Bar | Cable)]
    if len(shown) < 2:
        return
    lines = [_axis(element) @ VIEW.T for element in shown]
    low, size = np.vstack(lines).min(0), np.maximum(np.ptp(np.vstack(lines), axis=0), 1)
    scale = min((WIDTH - 2 * MARGIN) / size[0], TALLEST / size[1])
    corner, height = np.array([(WIDTH - scale * size[0]) / 2, MARGIN]), scale * size[1] + 2 * MARGIN
    items = []
    for element, line in zip(shown, lines, strict=True):
        width = 0.35 if isinstance(element, Cable) else min(max(150 * scale, 0.7), 2)
        items.append(_stroke(corner + scale * (line - low), width, colour_of(result.verdict(element.id))))
    x = MARGIN + 6
    for words, colour in LEGEND:
        items.append(_stroke(np.array([[x, height + 2], [x + 4, height + 2]]), 2, colour))
        items.append(f'<text x="{x + 6:g}" y="{height + 2.9:.2f}" font-size="2.5">{words}</text>')
        x += 11 + 1.35 * len(words)
    height = round(height + LEGEND_HEIGHT, 2)
    yield Drawing(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH:g}mm" height="{height}mm"'
        f' viewBox="0 0 {WIDTH:g} {height}" font-family="sans-serif">{"".join(items)}</svg>'
    )


def _axis(element: Bar | Cable) -> Array:
    if isinstance(element, Cable):
        return element.curve()
    if isinstance(element, Member) and element.form.is_curved:
        return element.side_view.to_global(element.form.centre_line(np.linspace(0, element.length, 25)))
    return np.array([element.start, element.end])


def _stroke(points: Array, width: float, colour: Colour) -> str:
    """With a dark rim, without which the palest colour is lost on paper."""
    path = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
    paint = "#" + "".join(f"{round(255 * share):02x}" for share in colour)
    return "".join(
        f'<polyline points="{path}" fill="none" stroke="{own}" stroke-width="{width + rim:.2f}"'
        ' stroke-linecap="round" stroke-linejoin="round"/>'
        for own, rim in (("#333", 0.2), (paint, 0))
    )
