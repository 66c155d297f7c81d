"""Closed plane outlines of lines and arcs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from kingpost.maths.polygons import following, signed_area
from kingpost.maths.vectors import Array, norms

ARC_TOLERANCE = 0.04
MOST_ARC_STEPS = 180
STRAIGHT = 1e-4


@dataclass(frozen=True, eq=False)
class Outline:
    """`sweeps` holds the angle, anticlockwise, of the arc from each corner to the next; 0 for a line."""

    corners: Array
    sweeps: Array

    @classmethod
    def straight(cls, corners: ArrayLike) -> Outline:
        array = np.asarray(corners, dtype=float)
        return cls(array, np.zeros(len(array)))

    @classmethod
    def rectangle(cls, left: float, right: float, bottom: float, top: float) -> Outline:
        return cls.straight([(left, bottom), (right, bottom), (right, top), (left, top)])

    @classmethod
    def circle(cls, diameter: float, u: float = 0, v: float = 0) -> Outline:
        return cls(np.array([(u + diameter / 2, v), (u - diameter / 2, v)]), np.full(2, np.pi))

    @classmethod
    def rounded(cls, length: float, height: float, radius: float) -> Outline:
        """A rectangle about the origin, with round corners."""
        u, v = length / 2, height / 2
        half = np.array([(u - radius, -v), (u, radius - v), (u, v - radius), (u - radius, v)])
        corners, sweeps = np.vstack([half, -half]), np.tile([np.pi / 2, 0], 4)
        has_length = norms(following(corners) - corners) > 1e-3
        return cls(corners[has_length], sweeps[has_length])

    def moved(self, origin: ArrayLike, angle: float = 0) -> Outline:
        """Turned anticlockwise about its origin, which then goes to `origin`."""
        turn = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
        return Outline(self.corners @ turn + origin, self.sweeps)

    def landmarks(self, steps: int = 64) -> Array:
        """So many points on each edge, from its start."""
        shares = np.arange(steps) / steps
        return np.concatenate(
            [
                start + shares[:, None] * (end - start)
                if abs(sweep) < STRAIGHT
                else _on_arc(start, end, sweep, shares)
                for start, end, sweep in zip(self.corners, following(self.corners), self.sweeps, strict=True)
            ]
        )

    @property
    def area(self) -> float:
        return abs(self._signed_area)

    @property
    def is_anticlockwise(self) -> bool:
        return self._signed_area > 0

    @property
    def is_circle(self) -> bool:
        return len(self.sweeps) == 2 and bool(np.abs(self.sweeps - np.pi).max() < 1e-7)

    def edges(self) -> list[tuple[Array, Array | None, Array]]:
        """Start, the middle if it is an arc, and end of each edge."""
        return [
            (start, None if abs(sweep) < STRAIGHT else _on_arc(start, end, sweep, np.array([0.5]))[0], end)
            for start, end, sweep in zip(self.corners, following(self.corners), self.sweeps, strict=True)
        ]

    def polygon(self, enclosing: bool = False) -> Array:
        """Anticlockwise corners within ARC_TOLERANCE of the outline: never outside it, or never inside."""
        return self._outer_polygon if enclosing else self._inner_polygon

    @cached_property
    def _inner_polygon(self) -> Array:
        return self._polygon(False)

    @cached_property
    def _outer_polygon(self) -> Array:
        return self._polygon(True)

    def _polygon(self, enclosing: bool) -> Array:
        turn = 1 if self.is_anticlockwise else -1
        if not self.sweeps.any():
            return self.corners[::turn]
        pieces = []
        for start, end, sweep in zip(self.corners, following(self.corners), self.sweeps, strict=True):
            pieces.append(start[None])
            if abs(sweep) >= STRAIGHT:
                pieces.append(_between_ends(start, end, sweep, tangent=(sweep * turn > 0) == enclosing))
        return np.concatenate(pieces)[::turn]

    @cached_property
    def _signed_area(self) -> float:
        if not (arcs := np.abs(self.sweeps) >= STRAIGHT).any():
            return signed_area(self.corners)
        sweeps, chords = self.sweeps[arcs], norms(following(self.corners) - self.corners)[arcs]
        segments = chords**2 / (8 * np.sin(sweeps / 2) ** 2) * (sweeps - np.sin(sweeps))
        return signed_area(self.corners) + float(segments.sum())


def _between_ends(start: Array, end: Array, sweep: float, tangent: bool) -> Array:
    radius = float(norms(end - start)) / (2 * abs(np.sin(sweep / 2)))
    widest = 2 * np.arccos(radius / (radius + ARC_TOLERANCE))
    steps = int(np.clip(np.ceil(abs(sweep) / widest), 2, MOST_ARC_STEPS))
    if tangent:
        return _on_arc(start, end, sweep, (np.arange(steps) + 0.5) / steps, 1 / np.cos(sweep / steps / 2))
    return _on_arc(start, end, sweep, np.arange(1, steps) / steps)


def _on_arc(start: Array, end: Array, sweep: float, shares: Array, scale: float = 1) -> Array:
    first, last = complex(*start), complex(*end)
    centre = (first + last) / 2 + 0.5j * (last - first) / np.tan(sweep / 2)
    points = centre + scale * (first - centre) * np.exp(1j * sweep * shares)
    return np.column_stack([points.real, points.imag])
