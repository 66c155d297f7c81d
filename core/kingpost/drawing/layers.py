"""A section along a fastener or a pin, through its layers."""

from typing import NamedTuple

import numpy as np

from kingpost.drawing.canvas import DARK_STEEL, MEDIUM, STEEL, THIN, TIMBER, WHITE, Canvas, Font, Pen
from kingpost.drawing.dimensions import arrows, spread
from kingpost.drawing.lettering import LEADING, figure, shortened
from kingpost.drawing.projection import trimmed
from kingpost.geometry.fasteners import fasteners
from kingpost.geometry.rigging import pin_prisms
from kingpost.geometry.scene import Scene
from kingpost.maths.outline import Outline
from kingpost.model.connectors import FastenerGroup, Pin

FONT = Font(2.3)
HALF_WIDTH, HATCH = 7.0, 1.6


class Band(NamedTuple):
    """Levels are measured from the first layer's outer face."""

    bottom: float
    top: float
    text: str
    is_steel: bool


class Layers(NamedTuple):
    """Equal for connectors that look alike. `hardware` is the radius, bottom and top of each piece."""

    bands: tuple[Band, ...]
    hardware: tuple[tuple[float, float, float], ...]


def layers_of(scene: Scene, connector: FastenerGroup | Pin) -> Layers | None:
    """At its first fastener."""
    stack = scene.stack(connector)
    if not (crossings := stack.crossings[0]):
        return None
    zero = min(crossing.start for crossing in crossings)
    if isinstance(connector, Pin):
        prisms, base = pin_prisms(scene, connector), zero
    else:
        shape, frame = fasteners(connector, stack)[0]
        prisms, base = shape.prisms(frame), 0
    bands = []
    for index, (start, end, piece, _) in enumerate(crossings):
        text = f"{figure(end - start)} mm {shortened(piece.part.material, 20)}"
        # Round timber counts with less than it has, and other fasteners may meet less.
        if stack.layers and (least := stack.layers[index].thickness.min()) < end - start - 0.05:
            text += f" (least counted: {figure(least)})"
        bands.append(Band(round(start - zero, 2), round(end - zero, 2), text, piece.is_steel))
    hardware = np.array([(p.outline.corners[:, 0].max(), p.bottom - base, p.top - base) for p in prisms])
    return Layers(tuple(bands), tuple(map(tuple, (hardware + 1e-4).round(2).tolist())))


def layer_section(layers: Layers, scale: float) -> Canvas:
    """The side that faces the viewer is at the top."""
    canvas = Canvas()
    half = max(HALF_WIDTH, max(radius for radius, _, _ in layers.hardware) / scale + 2)
    texts, reached = [], 0.0
    for band in layers.bands:
        bottom, top = band.bottom / scale, band.top / scale
        canvas.outline(
            Outline.rectangle(-half, half, bottom, top), THIN, DARK_STEEL if band.is_steel else TIMBER
        )
        if not band.is_steel:
            starts = np.arange(bottom - 2 * half, top, HATCH)
            lines = np.array([[(-half, y), (half, y + 2 * half)] for y in starts])
            lines = trimmed(lines, bottom - lines[..., 1])
            canvas.lines(trimmed(lines, lines[..., 1] - top), Pen(0.08))
        if band.bottom - reached > 0.04:
            texts.append(((reached + band.bottom) / 2, f"{figure(band.bottom - reached)} mm gap"))
        texts.append(((band.bottom + band.top) / 2, band.text))
        reached = max(reached, band.top)
    for index, (radius, bottom, top) in enumerate(layers.hardware):
        canvas.outline(
            Outline.rectangle(*np.array([-radius, radius, bottom, top]) / scale),
            MEDIUM,
            STEEL if index else WHITE,
        )
    texts.sort()
    levels = np.array([level for level, _ in texts]) / scale
    for (_, text), level, moved in zip(texts, levels, spread(levels, LEADING * FONT.size), strict=True):
        canvas.lines([[(half, level), (half + 1, level), (half + 3.5, moved), (half + 4.2, moved)]])
        canvas.text(text, (half + 4.6, moved), FONT, side=1)
    if len(layers.bands) > 1:
        ends = np.array([(-half - 2.5, 0), (-half - 2.5, reached / scale)])
        canvas.lines([[end - (0.8, 0), end + np.array([2, 0])] for end in ends])
        arrows(canvas, ends, head=1.4)
        canvas.text(figure(reached), ends.mean(0) - (2.2, 0), FONT, turn=90)
    return canvas
