"""Straight cuts across a plate, each of which parts it in two free bodies."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from kingpost.maths.caching import by_value
from kingpost.maths.polygons import contains, cross_2d, following, nearest_on_segments
from kingpost.maths.vectors import Array, clamp, norms

BESIDE = 1e-3
EVEN_STEPS = 24
MOST_LIGAMENTS = 24
OWN = ("way", "level", "start", "end", "_start_place", "_end_place")
"""The arrays with one value for each chord."""


@dataclass(frozen=True, eq=False)
class Chords:
    """Cuts in several directions. Each runs from `start` to `end`, at `level` along its normal.

    Arrays have the chords on their last axis.
    """

    directions: Array
    way: Array
    """Which of the directions each chord has."""
    level: Array
    start: Array
    end: Array
    _polygon: Array
    _start_place: Array
    _end_place: Array

    @cached_property
    def normals(self) -> Array:
        return _turned(self.directions)

    @cached_property
    def direction(self) -> Array:
        return self.directions.T.take(self.way, -1)

    @cached_property
    def normal(self) -> Array:
        return self.normals.T.take(self.way, -1)

    def only(self, chosen: Array) -> "Chords":
        return replace(self, **{name: getattr(self, name)[chosen] for name in OWN})

    def followed_by(self, other: "Chords") -> "Chords":
        """Of the same polygon."""
        other = replace(other, way=other.way + len(self.directions))
        names = ("directions", *OWN)
        return replace(
            self, **{name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in names}
        )

    def along(self, points: Array) -> Array:
        """(points, chords): in the measure of `start` and `end`."""
        return (points @ self.directions.T).take(self.way, -1)

    def height(self, points: Array) -> Array:
        """(points, chords): in the measure of `level`."""
        return (points @ self.normals.T).take(self.way, -1)

    def beyond(self, points: Array) -> Array:
        """(points, chords): which points belong to the free body on the side that `normal` points to."""
        count = len(self._polygon)
        places = _boundary_places(self._polygon, points, self.directions) % count
        walked = places.take(self.way, -1) - self._end_place
        np.add(walked, count, out=walked, where=walked < 0)
        return walked < (self._start_place - self._end_place) % count

    def net(self, centres: Array, diameters: Array, linked: Array) -> tuple[Array, Array, Array]:
        """Per unit thickness: the area, the middle and the section modulus that round holes leave.

        `linked` marks the pairs of holes between which a zigzag may run.
        """
        along, off = self.along(centres), self.height(centres) - self.level
        within = (along > self.start) & (along < self.end)
        widths = 2 * np.sqrt(np.maximum(diameters[:, None] ** 2 / 4 - off**2, 0)) * within
        length, middle = self.end - self.start, (self.start + self.end) / 2
        arms = along - middle
        area = np.maximum(length - widths.sum(0), 1e-6)
        shift = -(widths * arms).sum(0) / area
        inertia = length**3 / 12 - (widths * (arms**2 + widths**2 / 12)).sum(0) - area * shift**2
        modulus = np.maximum(inertia, 1e-6) / (length / 2 + np.abs(shift))
        zigzags = _zigzags(self.directions @ centres.T, self.normals @ centres.T, diameters, linked)
        taken = zigzags.T.take(self.way, -1) * (within & (np.abs(off) < 2 * BESIDE))
        least = clamp(length - taken.max(0, initial=0), 1e-6, area)
        return least, middle + shift, modulus * least / area


@by_value(64)
def ligaments(polygon: Array) -> Chords:
    """The shortest cuts from the inner corners of an anticlockwise polygon to the boundary opposite."""
    edges = following(polygon) - polygon
    lengths = norms(edges)
    inner = np.flatnonzero(cross_2d(np.roll(edges, 1, axis=0), edges) < -1e-6 * lengths)
    targets = nearest_on_segments(polygon[inner], polygon, following(polygon))
    shares, spans = norms(targets - polygon) / lengths, norms(targets - polygon[inner, None])
    walked = np.cumsum(lengths) - lengths
    way_round = np.abs(walked + shares * lengths - walked[inner, None])
    spans[np.minimum(way_round, lengths.sum() - way_round) < 2 * spans + 1] = np.inf
    found = []
    for corner, ends, share, span in zip(inner, targets, shares, spans, strict=True):
        for edge in np.argsort(span)[: min(np.isfinite(span).sum(), 4)]:
            start, end = polygon[corner], ends[edge]
            if contains(polygon, np.linspace(start, end, 9)[1:-1]).all():
                direction = (end - start) / span[edge]
                measures = cross_2d(direction, start), start @ direction, end @ direction
                found.append((span[edge], *direction, *measures, corner, edge + share[edge]))
                break
    table = np.array(found).reshape(-1, 8)
    table = table[table[:, 0] <= np.sort(table[:, 0])[:MOST_LIGAMENTS].max(initial=0) + BESIDE]
    level, first, last, first_place, last_place = table[:, 3:].T
    return Chords(table[:, 1:3], np.arange(len(table)), level, first, last, polygon, first_place, last_place)


def chords(polygon: Array, directions: Array, through: Array) -> Chords:
    """The cuts of an anticlockwise polygon just either side of each point in `through`, and some between."""
    way, levels = _levels(_turned(directions) @ through.T)
    line, along, place = _crossings(polygon, directions, way, levels)
    order = np.lexsort((along, line))
    enter, leave = order[::2], order[1::2]
    # A line may just touch a corner.
    enter, leave = np.array([enter, leave])[:, along[leave] > along[enter] + 1e-9]
    line = line[enter]
    return Chords(
        directions, way[line], levels[line], along[enter], along[leave], polygon, place[enter], place[leave]
    )


def _turned(directions: Array) -> Array:
    return directions[:, ::-1] * (-1, 1)


def _levels(heights: Array) -> tuple[Array, Array]:
    """The direction and the level of each line, from the heights (directions, points) that matter."""
    heights = np.sort(heights.round(6))
    is_new = np.ones(heights.shape, bool)
    is_new[:, 1:] = heights[:, 1:] != heights[:, :-1]
    # On a taper the greatest stress lies between the corners.
    even = np.linspace(heights[:, 0], heights[:, -1], EVEN_STEPS + 1).T
    is_clear = np.abs(even[..., None] - heights[:, None]).min(-1) > 10 * BESIDE
    counts = np.hstack([is_new, is_new, is_clear])
    return counts.nonzero()[0], np.hstack([heights - BESIDE, heights + BESIDE, even])[counts]


def _crossings(polygon: Array, directions: Array, way: Array, levels: Array) -> tuple[Array, Array, Array]:
    """Where lines cross the boundary: which line, how far along it, and the edge's number plus its share."""
    ring = np.concatenate([polygon, polygon[:1]])
    heights, along = _turned(directions) @ ring.T, directions @ ring.T
    above = heights[way] > levels[:, None]
    line, edge = np.nonzero(above[:, :-1] != above[:, 1:])
    corner = way[line] * len(ring) + edge
    height, start = heights.take(corner), along.take(corner)
    share = (levels[line] - height) / (heights.take(corner + 1) - height)
    return line, start + share * (along.take(corner + 1) - start), edge + share


def _boundary_places(polygon: Array, points: Array, directions: Array) -> Array:
    """(points, directions): a place on the boundary that each point can reach without crossing any chord."""
    edges = following(polygon) - polygon
    offsets = points[:, None] - nearest_on_segments(points, polygon, following(polygon))
    edge = norms(offsets).argmin(-1)
    offset = offsets[np.arange(len(points)), edge]
    places = edge + norms(points - offset - polygon[edge]) / norms(edges[edge])
    inside = (cross_2d(edges[edge], offset) > 0) & (norms(offset) > BESIDE)
    inner, ways = points[inside], len(directions)
    way, levels = np.tile(np.arange(ways), len(inner)), (inner @ _turned(directions).T).ravel()
    line, along, place = _crossings(polygon, directions, way, levels)
    order = np.argsort(-np.abs(along - (inner @ directions.T).take(line)), kind="stable")
    point, way = np.divmod(line[order], ways)
    places = np.repeat(places[:, None], ways, axis=1)
    places[np.flatnonzero(inside)[point], way] = place[order]  # the nearest crossing is written last
    return places


def _zigzags(along: Array, off: Array, diameters: Array, linked: Array) -> Array:
    """(directions, holes): the most that a zigzag through a hole takes. EN 1993-1-1 6.2.2.2(4)."""
    up_to, onwards = np.split(
        _zigzags_ending(np.vstack([along, -along]), np.vstack([off, off]), diameters, linked), 2
    )
    return up_to + onwards - diameters


def _zigzags_ending(along: Array, off: Array, diameters: Array, linked: Array) -> Array:
    """The same for zigzags that end in the hole."""
    taken, ways = np.zeros(along.shape) + diameters, np.arange(len(along))
    for hole in np.argsort(along).T:
        pitch, stagger = along[ways, hole, None] - along, off[ways, hole, None] - off
        regained = stagger**2 / (4 * np.maximum(pitch, BESIDE))
        taken[ways, hole] += (taken - regained).max(-1, initial=0, where=linked[hole] & (pitch > BESIDE))
    return taken
