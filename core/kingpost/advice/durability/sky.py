"""What some points see of the sky.

A direction is (u, v, 1), so the rain's cone is a disc, and a triangle hides a convex patch of it. Whatever
stays open is bounded by silhouettes. Following these finds every opening, without sampling the cone.
"""

from functools import cached_property

import numpy as np

from kingpost.advice.durability.edges import Edges
from kingpost.geometry.solid import NEXT_CORNER
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Array, cross, norms

PAIRS_IN_CACHE, LARGEST = 15_000, 10
SEAM = 1e-4
"""Triangles are this much larger, so that nothing slips between two of them."""
BESIDE = 0.02
"""A silhouette is followed this far outside it."""
GRAZING = SQUARE
"""Rain that runs along a face does not reach it."""


class Sky:
    """A ray is stopped where it leaves a solid, so a point inside one sees nothing."""

    def __init__(self, points: Array, triangles: Array, normals: Array, spread: float) -> None:
        self._centre, self._normals, self.spread = points.mean(0), normals, spread
        self._points, self._corners = points - self._centre, triangles - self._centre
        self._depths = (self._corners[:, 0] * normals).sum(-1) - self._points @ normals.T

    @cached_property
    def _sides(self) -> Array:
        """Pluecker coordinates: one product with a ray's tells on which side it passes."""
        starts = self._corners.transpose(1, 0, 2)
        spans = starts[NEXT_CORNER] - starts
        spans /= norms(spans)[..., None]
        return np.concatenate([cross(starts, spans), spans], axis=-1).transpose(0, 2, 1).copy()

    def _rays(self, point: Array, directions: Array) -> Array:
        """Times `_sides` is (3, rays, triangles). A line passes through where all three are positive."""
        return np.hstack([directions, cross(self._points[point], directions)])

    def stops(self, point: Array, directions: Array) -> Array:
        """Which triangles stop each ray."""
        return (self._rays(point, directions) @ self._sides > -SEAM).all(0) & (self._depths > 0)[point]

    def landings(self, directions: Array) -> tuple[Array, Array]:
        """The triangle on which rain that passes each point falls, or -1; and how much lower that is."""
        slopes = directions @ self._normals.T
        clearances = self._rays(np.arange(len(directions)), directions) @ self._sides
        meets = (clearances > -SEAM).all(0) & (self._depths <= 0) & (slopes > 1e-9)
        falls = np.where(meets, -self._depths / np.maximum(slopes, 1e-9), np.inf)
        return np.where(meets.any(-1), falls.argmin(-1), -1), falls.min(-1)

    def silhouettes(self, edges: Edges, facing: Array, among: Array) -> tuple[Array, Array, Array]:
        """The point, the edge and the two end directions of each, within the cone and before the face."""
        ends = edges.ends - self._centre
        left, right = (
            (ends[:, 0] * n).sum(-1) - self._points[among] @ n.T for n in (edges.left, edges.right)
        )
        is_silhouette = (np.minimum(left, right) < 1e-6) & (np.maximum(left, right) > -1e-6)
        row, edge = np.nonzero(is_silhouette & self._may_cross(ends, among, facing))
        point, outward = among[row], np.where(left[row, edge] > right[row, edge], -BESIDE, BESIDE)
        rays = ends[edge] - self._points[point, None]
        aside = cross(rays[:, 0], rays[:, 1])
        rays += (aside * (outward / np.maximum(norms(aside), 1e-12))[:, None])[:, None]
        x, y, z = rays.T
        before = (rays * facing[point, None]).sum(-1).T - GRAZING * z
        wide = self.spread * z
        first, last = _positive(*np.stack([wide - x, wide + x, wide - y, wide + y, z - 1e-3, before], axis=1))
        kept = first < last
        rays = _between(rays[kept], first[kept], last[kept])
        lines, is_inside = _in_disc(rays / rays[..., 2:], self.spread)
        return point[kept][is_inside], edge[kept][is_inside], lines[is_inside]

    def _may_cross(self, ends: Array, among: Array, facing: Array) -> Array:
        """A quick test of which edges are before the points' faces, and near their cones."""
        points, facing = self._points[among], facing[among]
        before = np.maximum(facing @ ends[:, 0].T, facing @ ends[:, 1].T) - (facing * points).sum(-1)[:, None]
        (x, y, z), middle = points.T[..., None], ends.mean(1)
        reach = self.spread * (ends[..., 2].max(-1) - z) + norms(ends[:, 0, :2] - middle[:, :2]) + 2 * BESIDE
        return (before > -2 * BESIDE) & (
            (middle[:, 0] - x) ** 2 + (middle[:, 1] - y) ** 2 < reach * np.abs(reach)
        )

    def open_stretches(self, point: Array, lines: Array) -> tuple[Array, Array]:
        """Of lines between two directions, what no triangle hides from their points."""
        if len(self._normals) > 4 * LARGEST:
            # A roof hides most lines, and then the many small triangles need not be asked.
            a, b, c = self._corners.transpose(1, 0, 2)
            sizes = np.abs((cross(a, b) * c).sum(-1)) / np.maximum(norms(self._corners).prod(-1), 1e-9)
            point, lines = self._unhidden(
                point, lines, np.argsort(-sizes * (self._depths > 0).any(0))[:LARGEST]
            )
        return self._unhidden(point, lines, np.flatnonzero((self._depths[np.unique(point)] > 0).any(0)))

    def _unhidden(self, point: Array, lines: Array, triangles: Array) -> tuple[Array, Array]:
        every, rays = np.arange(len(lines)), [self._rays(point, lines[:, index]) for index in (0, 1)]
        sides, is_behind = self._sides.take(triangles, 2), (self._depths[:, triangles] > 0)[point]
        met = []
        for chunk in np.array_split(every, is_behind.size // PAIRS_IN_CACHE + 1):
            start, end = (ray[chunk] @ sides for ray in rays)
            pairs = np.flatnonzero((np.maximum(start, end) > -SEAM).all(0) & is_behind[chunk])
            met.append(
                (
                    chunk[pairs // is_behind.shape[1]],
                    *(at.reshape(3, -1).take(pairs, 1) for at in (start, end)),
                )
            )
        line, start, end = (np.concatenate(column, axis=-1) for column in zip(*met, strict=True))
        first, last = _positive(start + SEAM, end + SEAM)
        found = [(every, np.full(len(lines), at), np.full(len(lines), at)) for at in (0.0, 1.0)]
        found.append((line[first < last], first[first < last], last[first < last]))
        line, first, last = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(2 * line + first)
        line, first = line[order], first[order]
        hidden = np.maximum.accumulate(2 * line + last[order]) - 2 * line
        gap = np.flatnonzero(line[:-1] == line[1:])
        gap = gap[(first[gap + 1] - hidden[gap]) * norms(lines[:, 1] - lines[:, 0])[line[gap]] > 1e-6]
        return point[line[gap]], _between(lines[line[gap]], hidden[gap], first[gap + 1])


def _positive(start: Array, end: Array) -> tuple[Array, Array]:
    """From which share to which of the way all of some linear functions, along axis 0, are positive."""
    roots = start / np.where(start == end, 1, start - end)
    first = np.where(start > 0, 0, np.where(end > 0, roots, 1))
    return first.max(0), np.where(end > 0, 1, np.where(start > 0, roots, 0)).min(0)


def _between(lines: Array, first: Array, last: Array) -> Array:
    return lines[:, :1] + np.column_stack([first, last])[..., None] * (lines[:, 1:] - lines[:, :1])


def _in_disc(lines: Array, radius: float) -> tuple[Array, Array]:
    start, span = lines[:, 0, :2], lines[:, 1, :2] - lines[:, 0, :2]
    square = np.maximum((span**2).sum(-1), 1e-24)
    nearest = -(start * span).sum(-1) / square
    half = np.sqrt(np.maximum(radius**2 - norms(start + nearest[:, None] * span) ** 2, 0) / square)
    first, last = np.maximum(nearest - half, 0), np.minimum(nearest + half, 1)
    return _between(lines, first, last), first < last
