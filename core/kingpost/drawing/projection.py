"""The edges of solids as they are seen along a frame's z, parted into visible and hidden ones."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.geometry.solid import Solid
from kingpost.maths.polygons import clip, cross_2d
from kingpost.maths.vectors import Array, Frame, cross, norms

SMOOTH = np.radians(12)
"""Faces that meet at less than this are facets of one curve."""
BESIDE, IN_FRONT = 0.02, 0.3
MOST_EDGES, MOST_PAIRS = 2500, 3e7
Plane = tuple[Array, Array]
"""A point, and the normal towards what is left out."""


@dataclass(frozen=True, eq=False)
class Shown:
    """A solid, as far as it is drawn."""

    solid: Solid
    crop: tuple[Plane, ...] = ()

    def holds(self, points: Array) -> Array:
        inside = np.ones(len(points), bool)
        for point, normal in self.crop:
            inside &= (points - point) @ normal <= 0
        return inside

    @property
    def near(self) -> Solid:
        """The triangles that are not left out altogether."""
        triangles = self.solid.triangles
        for point, normal in self.crop:
            triangles = triangles[((triangles - point) @ normal).min(-1) <= 0]
        return Solid(triangles)

    def faces(self, view: Frame) -> list[Array]:
        """Those that are turned to the viewer, in the view's x and y."""
        near = self.near
        faces = list(near.triangles[near.normals @ view.z > 1e-6])
        for point, normal in self.crop:
            faces = [kept for face in faces if len(kept := clip(face, (face - point) @ normal))]
        return [view.to_local(face)[:, :2] for face in faces]


@dataclass(frozen=True, eq=False)
class Projection:
    """Segments, shaped (count, 2, 2)."""

    visible: Array
    hidden: Array

    def between(self, left: float, right: float) -> "Projection":
        def part(segments: Array) -> Array:
            segments = trimmed(segments, left - segments[..., 0])
            return trimmed(segments, segments[..., 0] - right)

        return Projection(part(self.visible), part(self.hidden))


def project(shown: Sequence[Shown], view: Frame) -> Projection:
    edges = view.to_local(np.concatenate([_drawn_edges(one, view.z) for one in shown]))
    edges = edges[norms(edges[:, 1, :2] - edges[:, 0, :2]) > BESIDE]
    if len(edges) < MOST_EDGES:
        edges = _split(edges)
    is_hidden = np.zeros(len(edges), bool)
    if 0 < len(edges) * sum(len(one.solid.triangles) for one in shown) < MOST_PAIRS:
        is_hidden = _is_hidden(edges, shown, view)
    return Projection(edges[~is_hidden, :, :2], edges[is_hidden, :, :2])


def creases(solid: Solid) -> tuple[Array, Array, Array]:
    """Each stretch along which two triangles meet, and their two normals."""
    edges = np.stack([solid.triangles, np.roll(solid.triangles, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    normals = np.repeat(solid.normals, 3, axis=0)
    corners = np.unique(edges.reshape(-1, 3).round(4) + 0.0, axis=0, return_inverse=True)[1].reshape(-1, 2)
    forth, back = corners @ [corners.size, 1], corners @ [1, corners.size]
    order = np.argsort(forth)
    twins = order[np.searchsorted(forth[order], back) % max(len(order), 1)]
    is_matched = forth[twins] == back
    whole, rest = np.flatnonzero(is_matched & (forth < back)), np.flatnonzero(~is_matched)
    shared, first, second = _overlaps(edges[rest])
    return (
        np.concatenate([edges[whole], shared]),
        normals[np.concatenate([whole, rest[first]])],
        normals[np.concatenate([twins[whole], rest[second]])],
    )


def _overlaps(edges: Array) -> tuple[Array, Array, Array]:
    """Machining leaves corners in the middle of other triangles' edges."""
    lengths = norms(edges[:, 1] - edges[:, 0])
    ways = (edges[:, 1] - edges[:, 0]) / np.maximum(lengths, 1e-9)[:, None]
    pairs = [np.zeros((0, 2), int)]
    for start in range(0, len(edges), 500):
        found = np.argwhere(ways[start : start + 500] @ ways.T < 1e-8 - 1) + np.array([start, 0])
        pairs.append(found[found[:, 0] < found[:, 1]])
    first, second = np.concatenate(pairs).T
    offsets = edges[second] - edges[first, :1]
    reach = np.clip((offsets * ways[first, None]).sum(-1), 0, lengths[first, None])
    meet = (norms(cross(offsets, ways[first, None])).max(-1) < 1e-3) & (reach[:, 0] - reach[:, 1] > 1e-3)
    return (edges[first, :1] + reach[..., None] * ways[first, None])[meet], first[meet], second[meet]


def _drawn_edges(shown: Shown, towards: Array) -> Array:
    edges, first, second = creases(shown.near)
    is_rim = (first @ towards > 1e-6) != (second @ towards > 1e-6)
    edges = edges[is_rim | ((first * second).sum(-1) < np.cos(SMOOTH))]
    for point, normal in shown.crop:
        edges = trimmed(edges, (edges - point) @ normal)
    return edges


def trimmed(segments: Array, heights: Array) -> Array:
    """The parts of segments where a linear function with these end values is at most 0."""
    if (heights <= 0).all():
        return segments
    kept = heights.min(-1) <= 0
    segments, heights = segments[kept], heights[kept]
    shares = np.where(heights > 0, heights / np.maximum(heights - heights[:, ::-1], 1e-12), 0)
    return segments + shares[..., None] * (segments[:, ::-1] - segments)


def _split(edges: Array) -> Array:
    """Wherever one passes another in the view, since only there can it go out of sight."""
    starts, spans = edges[:, 0, :2], edges[:, 1, :2] - edges[:, 0, :2]
    lengths, turns = norms(spans), cross_2d(spans[:, None], spans)
    crosses = np.abs(turns) > 1e-4 * lengths * lengths[:, None]
    aside = cross_2d(starts - starts[:, None], spans)
    shares = aside / np.where(crosses, turns, 1)
    inward = (0.5 - np.abs(shares - 0.5)) * lengths[:, None]
    edge, other = np.nonzero(crosses & (inward > BESIDE) & (inward.T > -1e-3))
    # Edges that lie behind one another get the same pieces, or their dashes would fill each other's gaps.
    under, over = np.nonzero(~crosses & (np.abs(aside) < 1e-3 * lengths))
    ends = ((edges[over, :, :2] - starts[under, None]) * spans[under, None]).sum(-1) / lengths[
        under, None
    ] ** 2
    every = np.arange(len(edges))
    owners = np.concatenate([edge, np.repeat(under, 2), every, every])
    places = np.concatenate(
        [shares[edge, other], ends.clip(0, 1).ravel(), np.zeros(len(edges)), np.ones(len(edges))]
    )
    order = np.lexsort((places, owners))
    owners, places = owners[order], places[order]
    points = edges[owners, 0] + places[:, None] * (edges[owners, 1] - edges[owners, 0])
    is_piece = np.diff(places) * lengths[owners[1:]] > 1e-3
    return np.stack([points[:-1], points[1:]], axis=1)[is_piece]


def _is_hidden(edges: Array, shown: Sequence[Shown], view: Frame) -> Array:
    """Where something is in front on both sides of an edge."""
    aside = cross(edges[:, 1] - edges[:, 0], np.array([0.0, 0.0, 1.0]))
    aside *= BESIDE / norms(aside)[:, None]
    origins = view.to_global(np.concatenate([edges.mean(1) + aside, edges.mean(1) - aside]))
    is_covered = np.zeros(len(origins), bool)
    for one in shown:
        spans = one.solid.spans(origins, view.z)
        middles = origins[spans.line] + np.outer((np.maximum(spans.start, 0) + spans.end) / 2, view.z)
        covers = one.holds(middles) | one.holds(origins[spans.line])
        is_covered[spans.line[covers & (spans.end > IN_FRONT)]] = True
    return is_covered.reshape(2, -1).all(0)


def chained(segments: Array) -> list[Array]:
    """Joined into runs, each stretch once, so that dashes carry on round a curve."""
    links: dict[tuple[float, ...], set[tuple[float, ...]]] = defaultdict(set)
    for start, end in (map(tuple, pair) for pair in (segments + 1e-4).round(2).tolist()):
        if start != end:
            links[start].add(end)
            links[end].add(start)
    runs = []
    for first in sorted(links, key=lambda point: (len(links[point]) == 2, point)):
        while links[first]:
            run = [first]
            while links[run[-1]]:
                run.append(min(links[run[-1]]))
                links[run[-2]].remove(run[-1])
                links[run[-1]].remove(run[-2])
            runs.append(np.array(run))
    return runs
