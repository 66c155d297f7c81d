"""A closed surface of triangles: the one thing that all measuring works on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.maths.vectors import Array, Frame, cross, norms, square_to

# Lines are moved by this, so that none runs exactly through an edge or along a face.
NUDGE = np.array([0.61803399, 0.41421356, 0.73205081]) * 1e-5
THINNEST = 1e-3
PAIRS_AT_ONCE, PAIRS_WORTH_SIFTING = 20_000, 5000
MAIN_TRIANGLES = 24
NEXT_CORNER = np.array([1, 2, 0])


@dataclass(frozen=True, eq=False)
class Spans:
    """Stretches of lines inside a solid, with the outward normals where each enters and leaves."""

    line: Array
    start: Array
    end: Array
    normals: Array


@dataclass(frozen=True, eq=False)
class Solid:
    """`triangles` is (count, 3, 3), each anticlockwise when seen from outside."""

    triangles: Array

    @classmethod
    def of(cls, triangles: Array) -> Solid:
        """Without the triangles that have no area."""
        whole = cls(triangles)
        return whole if (has_area := whole.areas > 1e-7).all() else cls(triangles[has_area])

    @cached_property
    def _area_vectors(self) -> Array:
        first = self.triangles[:, 0]
        return cross(self.triangles[:, 1] - first, self.triangles[:, 2] - first) / 2

    @cached_property
    def normals(self) -> Array:
        return self._area_vectors / self.areas[:, None]

    @cached_property
    def areas(self) -> Array:
        return norms(self._area_vectors)

    @property
    def vertices(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def bounds(self) -> Array:
        return bounds_of(self.vertices)

    @cached_property
    def main_normals(self) -> Array:
        """Of its largest triangles: the directions in which a neighbour most likely lies clear of it."""
        return self.normals[np.argsort(-self.areas)[:MAIN_TRIANGLES]]

    @property
    def volume(self) -> float:
        relative = self.triangles[:, 0] - self.vertices[:1]
        return float((relative * self._area_vectors).sum() / 3)

    def near(self, bounds: Array, margin: float) -> Array:
        """Which triangles come within `margin` of a bounding box."""
        corners = self.triangles.transpose(1, 2, 0).copy()
        reaches = corners.max(0) >= (bounds[0] - margin)[:, None]
        return (reaches & (corners.min(0) <= (bounds[1] + margin)[:, None])).all(0)

    def spans(self, origins: Array, directions: Array) -> Spans:
        """Where endless lines are inside, as distances from their origins. Directions are unit vectors."""
        is_narrow = directions.ndim == 1 and len(origins) * len(self.triangles) > PAIRS_WORTH_SIFTING
        solid = self._in_line_with(origins, directions) if is_narrow else self
        line, distance, enters, triangle = solid._hits(origins + NUDGE, directions.reshape(-1, 3))
        ends = _stretches(line, distance, enters)
        return Spans(line[ends[:, 0]], *distance[ends].T, solid.normals[triangle[ends]])  # type: ignore[call-arg]

    def _in_line_with(self, origins: Array, direction: Array) -> Solid:
        """The triangles that parallel lines may meet."""
        one = square_to(direction)
        across = np.array([one, cross(one, direction)])
        corners, lines = (across @ self.vertices.T).reshape(2, -1, 3).T, across @ origins.T
        low, high = (
            np.minimum(np.minimum(*corners[:2]), corners[2]),
            np.maximum(np.maximum(*corners[:2]), corners[2]),
        )
        meets = (low < lines.max(1) + THINNEST) & (high > lines.min(1) - THINNEST)
        return Solid(self.triangles[meets[:, 0] & meets[:, 1] & (np.abs(self.normals @ direction) > 1e-9)])

    @cached_property
    def _gauges(self) -> tuple[Array, Array]:
        """A matrix and offsets for a point's height over each triangle, and its two coordinates in it."""
        corner, scale = self.triangles[:, 0], 2 * self.areas[:, None]
        one, two = self.triangles[:, 1] - corner, self.triangles[:, 2] - corner
        vectors = np.array([self.normals, cross(two, self.normals) / scale, cross(self.normals, one) / scale])
        return vectors.reshape(-1, 3).T, (vectors * corner).sum(-1).ravel()

    def _hits(self, origins: Array, directions: Array) -> tuple[Array, Array, Array, Array]:
        """Line, distance, whether it goes in, and triangle; ordered along each line."""
        (matrix, offsets), count = self._gauges, len(self.triangles)
        found: list[tuple[Array, ...]] = []
        batch = max(1, PAIRS_AT_ONCE // max(count, 1))
        for first in range(0, len(origins) or 1, batch):
            origin = origins[first : first + batch]
            direction = directions[first : first + batch] if len(directions) > 1 else directions
            start: Array = (origin @ matrix - offsets).reshape(len(origin), 3, count)
            rate = (direction @ matrix).reshape(len(direction), 3, count)
            # NaN is for the triangles that a line runs along.
            distance = start[:, 0] / np.where(np.abs(rate[:, 0]) > 1e-9, -rate[:, 0], np.nan)
            u, v = start[:, 1] + distance * rate[:, 1], start[:, 2] + distance * rate[:, 2]
            line, triangle = ((np.minimum(u, v) >= 0) & (u + v <= 1)).nonzero()
            enters = rate[line if len(direction) > 1 else 0, 0, triangle] < 0
            found.append((line + first, distance[line, triangle], enters, triangle))
        columns = map(np.concatenate, zip(*found, strict=True)) if found[1:] else found[0]
        line, distance, enters, triangle = columns
        order = np.lexsort((distance, line))
        return line[order], distance[order], enters[order], triangle[order]

    def section(self, frame: Frame, z: float) -> Array:
        """The boundary at height `z`, as anticlockwise segments (count, 2, 2) in the frame's x and y."""
        return section_of(frame.to_local(self.triangles), z)


def _stretches(line: Array, distance: Array, enters: Array) -> Array:
    """The numbers (count, 2) of the hits between which lines are inside."""
    if len(line) % 2 == 0:
        # Mostly each line goes in and out by turns.
        is_paired = enters[::2] & ~enters[1::2] & (line[::2] == line[1::2])
        is_close = (distance[1:] - distance[:-1] <= THINNEST) & (line[1:] == line[:-1])
        if 2 * np.count_nonzero(is_paired) == len(line) and not np.count_nonzero(is_close):
            return np.arange(len(line)).reshape(-1, 2)
    step = 2 * enters - 1
    depth = step.cumsum()
    depth -= (depth - step)[line.searchsorted(line)]
    first = np.flatnonzero((depth[:-1] > 0) & (line[:-1] == line[1:]))
    # Stretches that meet are one: a mesh may have faces inside it.
    apart = (line[first[1:]] != line[first[:-1]]) | (
        distance[first[1:]] - distance[first[:-1] + 1] > THINNEST
    )
    entries = first[np.concatenate([[True], apart])[: len(first)]]
    exits = first[np.concatenate([apart, [True]])[: len(first)]] + 1
    return np.array([entries, exits]).T[distance[exits] - distance[entries] > THINNEST]


def section_of(triangles: Array, z: float) -> Array:
    """A face at that very level counts as below it; else rounding would leave the boundary open."""
    z += NUDGE[2] / 10
    above = triangles[..., 2] > z
    next_above = above.take(NEXT_CORNER, 1)
    # A triangle that is cut has one edge that falls through the level and one that rises.
    corners = np.array(
        [(above > next_above).ravel().nonzero()[0], (above < next_above).ravel().nonzero()[0]]
    ).T
    start = triangles.reshape(-1, 3).take(corners, 0)
    end = triangles.take(NEXT_CORNER, 1).reshape(-1, 3).take(corners, 0)
    share = (z - start[..., 2:]) / (end[..., 2:] - start[..., 2:])
    return start[..., :2] + share * (end[..., :2] - start[..., :2])


def bounds_of(points: Array) -> Array:
    return np.array([points.min(0), points.max(0)])


def boxes_meet(first: Array, second: Array, margin: float = 0) -> Array:
    """Whether bounding boxes, shaped (..., 2, 3), come within `margin` of each other."""
    overlap = np.minimum(first[..., 1, :] - second[..., 0, :], second[..., 1, :] - first[..., 0, :])
    return overlap.min(-1) >= -margin
