"""Straight cuts across a plate, each of which parts it in two free bodies."""

from dataclasses import dataclass

import numpy as np

from kingpost.maths.polygons import contains, cross_2d, following, nearest_on_segments
from kingpost.maths.vectors import Array, norms

BESIDE = 1e-3
EVEN_STEPS = 24
MOST_LIGAMENTS = 24


@dataclass(frozen=True, eq=False)
class Chords:
    """Parallel cuts. Each runs along `direction` from `start` to `end`, at `level` along `normal`."""

    direction: Array
    normal: Array
    level: Array
    start: Array
    end: Array
    _polygon: Array
    _start_place: Array
    _end_place: Array

    def beyond(self, points: Array) -> Array:
        """(chords, points): which points belong to the free body on the side that `normal` points to."""
        places = _boundary_places(self._polygon, points, self.direction, self.normal)
        count = len(self._polygon)
        return (places - self._end_place[:, None]) % count < ((self._start_place - self._end_place) % count)[
            :, None
        ]

    def net(self, centres: Array, diameters: Array, linked: Array) -> tuple[Array, Array, Array]:
        """Per unit thickness: the area, the middle and the section modulus that round holes leave.

        `linked` marks the pairs of holes between which a zigzag may run.
        """
        along, off = centres @ self.direction, centres @ self.normal - self.level[:, None]
        within = (along > self.start[:, None]) & (along < self.end[:, None])
        widths = 2 * np.sqrt(np.maximum(diameters**2 / 4 - off**2, 0)) * within
        length, middle = self.end - self.start, (self.start + self.end) / 2
        arms = along - middle[:, None]
        area = np.maximum(length - widths.sum(-1), 1e-6)
        shift = -(widths * arms).sum(-1) / area
        inertia = length**3 / 12 - (widths * arms**2 + widths**3 / 12).sum(-1) - area * shift**2
        modulus = np.maximum(inertia, 1e-6) / (length / 2 + np.abs(shift))
        zigzags = _zigzags(along, centres @ self.normal, diameters, linked) * (
            within & (np.abs(off) < 2 * BESIDE)
        )
        least = np.clip(length - zigzags.max(-1, initial=0), 1e-6, area)
        return least, middle + shift, modulus * least / area


def ligaments(polygon: Array) -> list[Chords]:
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
                normal = np.array([-direction[1], direction[0]])
                level, first, last, *places = np.array(
                    [start @ normal, start @ direction, end @ direction, corner, edge + share[edge]]
                )[:, None]
                found.append((span[edge], Chords(direction, normal, level, first, last, polygon, *places)))
                break
    longest = sorted(span for span, _ in found)[:MOST_LIGAMENTS]
    return [cut for span, cut in found if span <= longest[-1] + BESIDE]


def chords(polygon: Array, direction: Array, through: Array) -> Chords:
    """The cuts of an anticlockwise polygon just either side of each point in `through`, and some between."""
    normal = np.array([-direction[1], direction[0]])
    levels = np.unique((through @ normal).round(6))
    levels = np.concatenate([levels - BESIDE, levels + BESIDE, _between(levels)])
    line, along, place = _crossings(polygon, levels, direction, normal)
    order = np.lexsort((along, line))
    enter, leave = order[::2], order[1::2]
    return Chords(
        direction,
        normal,
        levels[line[enter]],
        along[enter],
        along[leave],
        polygon,
        place[enter],
        place[leave],
    )


def _crossings(polygon: Array, levels: Array, direction: Array, normal: Array) -> tuple[Array, Array, Array]:
    """Where lines cross the boundary: which line, how far along it, and the edge's number plus its share."""
    heights, next_heights = polygon @ normal, following(polygon) @ normal
    line, edge = np.nonzero((heights > levels[:, None]) != (next_heights > levels[:, None]))
    share = (levels[line] - heights[edge]) / (next_heights - heights)[edge]
    return (
        line,
        (polygon[edge] + share[:, None] * (following(polygon) - polygon)[edge]) @ direction,
        edge + share,
    )


def _boundary_places(polygon: Array, points: Array, direction: Array, normal: Array) -> Array:
    """A place on the boundary that each point can reach without crossing any chord."""
    edges = following(polygon) - polygon
    offsets = points[:, None] - nearest_on_segments(points, polygon, following(polygon))
    edge = norms(offsets).argmin(-1)
    offset = offsets[np.arange(len(points)), edge]
    places = edge + norms(points - offset - polygon[edge]) / norms(edges[edge])
    line, along, place = _crossings(polygon, points @ normal, direction, normal)
    order = np.argsort(-np.abs(along - (points @ direction)[line]), kind="stable")
    inside = (cross_2d(edges[edge], offset) > 0) & (norms(offset) > BESIDE)
    order = order[inside[line[order]]]
    places[line[order]] = place[order]  # the nearest crossing is written last
    return places


def _between(levels: Array) -> Array:
    """On a taper the greatest stress lies between the corners."""
    even = np.linspace(levels[0], levels[-1], EVEN_STEPS + 1)
    return even[np.abs(even[:, None] - levels).min(-1) > 10 * BESIDE]


def _zigzags(along: Array, off: Array, diameters: Array, linked: Array) -> Array:
    """For each hole, the most that a zigzag through it takes from a section. EN 1993-1-1 6.2.2.2(4)."""
    pitch = along - along[:, None]
    regained = np.where(
        linked & (pitch > BESIDE), (off - off[:, None]) ** 2 / (4 * np.maximum(pitch, BESIDE)), np.inf
    )
    up_to, onwards, order = diameters.copy(), diameters.copy(), np.argsort(along)
    for first, last in zip(order, order[::-1], strict=True):
        up_to[first] += max(0, (up_to - regained[:, first]).max())
        onwards[last] += max(0, (onwards - regained[last]).max())
    return up_to + onwards - diameters
