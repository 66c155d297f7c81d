"""Straight cuts across a plate, each of which parts it in two free bodies."""

from dataclasses import dataclass

import numpy as np

from kingpost.maths.polygons import cross_2d, following, nearest_on_segments
from kingpost.maths.vectors import Array, norms

BESIDE = 1e-3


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

    def net(self, centres: Array, diameters: Array) -> tuple[Array, Array, Array]:
        """Per unit thickness: the area, the middle and the section modulus that round holes leave."""
        along, off = centres @ self.direction, centres @ self.normal - self.level[:, None]
        within = (along > self.start[:, None]) & (along < self.end[:, None])
        widths = 2 * np.sqrt(np.maximum(diameters**2 / 4 - off**2, 0)) * within
        widths = np.maximum(widths, _staggered(along, off, diameters, within))
        length, middle = self.end - self.start, (self.start + self.end) / 2
        arms = along - middle[:, None]
        area = np.maximum(length - widths.sum(-1), 1e-6)
        shift = -(widths * arms).sum(-1) / area
        inertia = length**3 / 12 - (widths * arms**2 + widths**3 / 12).sum(-1) - area * shift**2
        return area, middle + shift, np.maximum(inertia, 1e-6) / (length / 2 + np.abs(shift))


def chords(polygon: Array, direction: Array, through: Array) -> Chords:
    """The cuts of an anticlockwise polygon that pass just either side of each point in `through`."""
    normal = np.array([-direction[1], direction[0]])
    levels = np.unique((through @ normal).round(6))
    levels = np.concatenate([levels - BESIDE, levels + BESIDE])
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


def _staggered(along: Array, off: Array, diameters: Array, within: Array) -> Array:
    """What a hole beside the chord takes from a zigzag through it. EN 1993-1-1 6.2.2.2(4)."""
    on_chord = within & (np.abs(off) < 2 * BESIDE)
    widths = np.zeros(off.shape)
    apart = np.abs(along[:, None] - along)
    for index in np.flatnonzero(on_chord.any(-1)):
        pitch = apart[:, on_chord[index]].min(-1)
        behind = within[index] & (off[index] * off[index, on_chord[index]][0] > 0) & (pitch > diameters)
        widths[index] = np.where(behind, diameters - off[index] ** 2 / (4 * np.maximum(pitch, 1e-9)), 0)
    return np.maximum(widths, 0)
