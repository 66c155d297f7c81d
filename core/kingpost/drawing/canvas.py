"""Lines and text on paper, in mm with y upwards. Only what SVG Tiny has is written."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from kingpost.drawing.lettering import SIZE, width_of
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import segments_of
from kingpost.maths.vectors import Array, norms

BLACK, WHITE, RED, BLUE = "#000", "#fff", "#c00000", "#123c8c"
TIMBER, STEEL, DARK_STEEL = "#faeed5", "#d3d8de", "#555"
HALF_HEIGHT, BASELINE = 0.58, 0.33
"""Of a text's box, and from its middle down to the baseline, in font sizes."""
NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Pen:
    width: float
    colour: str = BLACK
    dashes: str = ""

    def __str__(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f' stroke="{self.colour}" stroke-width="{self.width:g}"{dashes}'


@dataclass(frozen=True)
class Font:
    size: float = SIZE
    colour: str = BLACK
    bold: bool = False

    def width(self, text: str) -> float:
        return width_of(text, self.size, self.bold)

    def boxes(self, text: str, centre: Array, along: Array) -> Array:
        """Upright boxes that cover it: one, or a chain where it runs askew."""
        count, span = 1 if abs(along.prod()) < 1e-9 else len(text), along * self.width(text)
        half = np.abs(span) / count / 2 + np.abs(along[::-1]) * HALF_HEIGHT * self.size
        centres = centre + np.outer((np.arange(count) + 0.5) / count - 0.5, span)
        return np.stack([centres - half, centres + half], axis=1)


EDGE, MEDIUM, THIN = Pen(0.35), Pen(0.25), Pen(0.13)
HIDDEN, CENTRE = Pen(0.18, dashes="1.2,0.7"), Pen(0.13, dashes="4,0.7,0.5,0.7")
PLAIN, BOLD, SMALL, TITLE = Font(), Font(bold=True), Font(2.1), Font(3.0, bold=True)


class Canvas:
    """It remembers what is where: labels keep off `taken` boxes, and off `strokes` where they can."""

    def __init__(self) -> None:
        self.taken = np.zeros((0, 2, 2))
        self.strokes = np.zeros((0, 2, 2))
        self.leaders = np.zeros((0, 2, 2))
        self._shapes: list[str] = []
        self._texts: list[str] = []

    @property
    def bounds(self) -> Array:
        points = np.concatenate([self.taken, self.strokes]).reshape(-1, 2)
        return np.array([points.min(0), points.max(0)]).round(2)

    @property
    def size(self) -> Array:
        return np.ptp(self.bounds, axis=0)

    def take(self, centre: ArrayLike, half: ArrayLike) -> None:
        self.taken = np.concatenate([self.taken, [[np.subtract(centre, half), np.add(centre, half)]]])

    def lines(self, runs: Iterable[ArrayLike], pen: Pen = THIN) -> None:
        if arrays := [np.asarray(run, dtype=float) for run in runs]:
            self._path("".join(map(_run, arrays)), pen)
            self.strokes = np.concatenate([self.strokes, *(segments_of(run)[:-1] for run in arrays)])

    def fill(self, polygons: Iterable[ArrayLike], colour: str, opacity: float = 1) -> None:
        if data := "".join(f"{_run(polygon)}Z" for polygon in polygons if np.size(polygon)):
            sheer = f' fill-opacity="{opacity:g}"' * (opacity < 1)
            self._shapes.append(f'<path d="{data}" fill="{colour}"{sheer}/>')

    def outline(self, outline: Outline, pen: Pen = EDGE, fill: str = "") -> None:
        data = f"M{_pair(outline.corners[0])}"
        for (start, middle, end), sweep in zip(outline.edges(), outline.sweeps, strict=True):
            if middle is None:
                data += f"L{_pair(end)}"
            else:
                # In halves, since the rounded ends of a half circle hardly fix its centre.
                radius = f"{radius_of(start, end, sweep):.3f}"
                data += "".join(f"A{radius} {radius} 0 0 {int(sweep < 0)} {_pair(p)}" for p in (middle, end))
        self._path(f"{data}Z", pen, fill)
        self.strokes = np.concatenate([self.strokes, segments_of(outline.polygon())])

    def cross(self, centre: Array, reach: float) -> None:
        self.lines(centre + np.outer([-reach, reach], way) for way in np.eye(2))

    def hole(self, centre: Array, radius: float, overrun: float = 0.0) -> None:
        """A circle with a cross."""
        x, y = _pair(centre).split()
        self._shapes.append(f'<circle cx="{x}" cy="{y}" r="{radius:.3f}" fill="{WHITE}"{MEDIUM}/>')
        self.take(centre, radius)
        self.cross(centre, radius + overrun)

    def text(self, text: str, at: ArrayLike, font: Font = PLAIN, side: int = 0, turn: float = 0) -> None:
        """It runs from `at` (side 1), up to it (-1) or is centred on it. `turn` is in degrees."""
        along = np.array([np.cos(np.radians(turn)), np.sin(np.radians(turn))])
        centre = np.add(at, side * along * font.width(text) / 2)
        self.taken = np.concatenate([self.taken, font.boxes(text, centre, along)])
        x, y = _pair(np.add(at, along[::-1] * (1, -1) * BASELINE * font.size)).split()
        looks = ' font-weight="bold"' * font.bold + f' transform="rotate({-turn:g} {x} {y})"' * bool(turn)
        self._texts.append(
            f'<text x="{x}" y="{y}" font-size="{font.size:g}" fill="{font.colour}"'
            f' text-anchor="{("middle", "start", "end")[side]}"{looks}>'
            f"{escape(NOT_IN_XML.sub(' ', text), quote=False)}</text>"
        )

    def caption(self, text: str, font: Font = TITLE) -> None:
        """Above all that is drawn."""
        (left, _), (_, top) = self.bounds
        self.text(text, (left, top + font.size), font, side=1)

    def paste(self, other: Canvas, shift: Array) -> None:
        self._shapes.append(f'<g transform="translate({_pair(shift)})">\n{other._content()}\n</g>')
        self.take(other.bounds.mean(0) + shift, other.size / 2)

    def svg(self, width: float, height: float) -> str:
        """Of the paper that has its top left corner at the origin."""
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" version="1.2" baseProfile="tiny" width="{width:g}mm"'
            f' height="{height:g}mm" viewBox="0 0 {width:g} {height:g}">\n'
            '<g font-family="Arial, Helvetica, sans-serif" stroke-linejoin="round">\n'
            f'<path d="M0 0H{width:g}V{height:g}H0Z" fill="{WHITE}"/>\n{self._content()}\n</g>\n</svg>\n'
        )

    def _content(self) -> str:
        return "\n".join([*self._shapes, *self._texts])

    def _path(self, data: str, pen: Pen, fill: str = "") -> None:
        self._shapes.append(f'<path d="{data}" fill="{fill or "none"}"{pen}/>')


def radius_of(start: Array, end: Array, sweep: float) -> float:
    return float(norms(end - start) / (2 * abs(np.sin(sweep / 2))))


def _pair(point: ArrayLike) -> str:
    x, y = np.asarray(point, dtype=float).tolist()
    return f"{round(x + 1e-5, 2) + 0.0:.12g} {round(1e-5 - y, 2) + 0.0:.12g}"


def _run(points: ArrayLike) -> str:
    return "M" + "L".join(map(_pair, np.asarray(points)))
