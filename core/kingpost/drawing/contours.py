"""Bands of equal value over a mesh of triangles, their colours, and their legend."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from kingpost.drawing.canvas import SMALL, THIN, Canvas
from kingpost.drawing.plot import round_step, tick_text
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import clip, cross_2d, following
from kingpost.maths.vectors import Array, norms

BLUE, PALE, RED = np.array([(0.08, 0.27, 0.58), (0.96, 0.96, 0.94), (0.7, 0.06, 0.12)])
LIGHT_BLUE, LIGHT_RED = np.array([(0.45, 0.7, 0.86), (0.97, 0.62, 0.42)])
MOST_BANDS = 6
"""On each side of zero."""
LEAST_STEP = 0.01
SWATCH = 2.6


@dataclass(frozen=True, eq=False)
class Scale:
    """Each sign has its own step. There is one colour more than there are `levels`; the outer ones run on."""

    levels: Array
    colours: Array

    @classmethod
    def of(cls, values: Array) -> "Scale":
        below, above = (_levels(float(most)) for most in (-values.min(), values.max()))
        shades = [
            _shades(len(below), LIGHT_BLUE, BLUE)[::-1],
            PALE[None],
            _shades(len(above), LIGHT_RED, RED),
        ]
        return cls(np.concatenate([-below[::-1], above]), np.concatenate(shades))

    @property
    def codes(self) -> list[str]:
        return ["#" + bytes((255 * colour).round().astype(np.uint8)).hex() for colour in self.colours]

    def bands(self, points: Array, triangles: Array, values: Array) -> Iterator[list[Array]]:
        """For each colour, the convex polygons that have it."""
        corners = np.column_stack([points, values])[triangles]
        least, most = corners[..., 2].min(1), corners[..., 2].max(1)
        for low, high in pairwise([-np.inf, *self.levels, np.inf]):
            is_whole = (least >= low) & (most < high)
            pieces = list(corners[is_whole, :, :2])
            for triangle in corners[(most >= low) & (least < high) & ~is_whole]:
                below = clip(triangle, triangle[:, 2] - high)
                if len(piece := clip(below, low - below[:, 2])):
                    pieces.append(piece[:, :2])
            yield pieces

    def draw(self, canvas: Canvas, left: float, top: float, width: float) -> None:
        step = min(width / len(self.colours), 10)
        for number, code in enumerate(self.codes):
            start = left + number * step
            canvas.outline(Outline.rectangle(start, start + step, top - SWATCH, top), THIN, code)
        for number, level in enumerate(self.levels, 1):
            canvas.text(tick_text(level), (left + number * step, top - SWATCH - 1.8), SMALL)


def _levels(most: float) -> Array:
    step = round_step(max(most / MOST_BANDS, LEAST_STEP))
    # A level at the greatest value would speckle an even field.
    return step * np.arange(1, max(ceil(most / step - 0.05), 2))


def _shades(count: int, light: Array, dark: Array) -> Array:
    shares = np.arange(1, count + 1) / max(count, 2)
    return np.column_stack(
        [np.interp(shares, (0, 0.5, 1), own) for own in zip(PALE, light, dark, strict=True)]
    )


def merged(polygons: list[Array], tolerance: float) -> Iterator[Array]:
    """The rings round anticlockwise polygons that share sides, without the corners that hardly show."""
    sides: set[tuple[complex, complex]] = set()
    for polygon in polygons:
        corners = ((polygon / tolerance * 100 + 0.137).round() @ (1, 1j)).tolist()
        for start, end in pairwise([*corners, corners[0]]):
            if (end, start) in sides:
                sides.remove((end, start))
            elif start != end:
                sides.add((start, end))
    onward = defaultdict(list)
    for start, end in sides:
        onward[start].append(end)
    for start in onward:
        ring = [start]
        while onward.get(ring[-1]):
            ring.append(onward[ring[-1]].pop())
        if len(ring) > 3:
            yield _thinned(np.column_stack([np.real(ring), np.imag(ring)])[:-1] * tolerance / 100, tolerance)


def _thinned(ring: Array, tolerance: float) -> Array:
    for turn in range(8):
        before = np.roll(ring, 1, axis=0)
        chords = following(ring) - before
        is_flat = np.abs(cross_2d(chords, ring - before)) < tolerance * norms(chords)
        # No two neighbours go at once.
        is_flat[turn % 2 :: 2] = is_flat[-1] = False
        ring = ring[~is_flat]
    return ring
