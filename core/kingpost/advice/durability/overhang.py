"""How much further the covers would have to reach to shelter a place."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from kingpost.advice.durability.shelter import Obstacle, Shelter
from kingpost.geometry.solid import Solid, bounds_of
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Array, clamp

STEEPEST_ROOF = np.cos(np.radians(60.5))
FURTHEST = 3000.0
"""A cover further than this outside a place's cone has nothing to do with it."""
ROUNDED_TO = 10
BEARINGS, SPREAD_POINTS = regular(72, 1), 8


@dataclass(frozen=True)
class Overhang:
    length: float
    covers: tuple[str, ...]


def is_slab(solid: Solid) -> bool:
    """Whether a part is a deck or a roof rather than a bar: its plan is a third of its surface."""
    return bool(3 * np.maximum(solid.normals[:, 2], 0) @ solid.areas >= solid.areas.sum())


class Roofs:
    """Bars are left out, so an overhang does not count on their shadows."""

    def __init__(self, covers: Sequence[Obstacle], spread: float) -> None:
        self._shelter, self._names = Shelter(covers, spread), np.array([cover.name for cover in covers])
        edges = self._shelter.edges
        self._eaves = edges[np.maximum(np.abs(edges.left[:, 2]), np.abs(edges.right[:, 2])) > STEEPEST_ROOF]
        self._bounds = np.sort(self._eaves.ends, axis=1)

    def overhang(self, points: Array, own: Collection[str]) -> Overhang | None:
        """Level, from all their edges. None where no cover is above, or rain comes only through a gap."""
        spread = self._shelter.spread
        points = _outermost(points, spread)
        reach = FURTHEST + 2 * spread * (self._bounds[:, 1, 2] - points[:, 2].min())
        low, high = bounds_of(points)[:, :2]
        is_about = np.maximum(self._bounds[:, 0, :2] - high, low - self._bounds[:, 1, :2]).max(-1) <= reach
        eaves = self._eaves[is_about & ~np.isin(self._names, list(own))[self._eaves.body]]
        # Shaped (x, y or z; start or end; point; edge).
        ends = _above(eaves.ends.T[:, :, None] - points.T[:, None, :, None])
        rise = ends[2].max(0)
        apart = np.where(rise > 0, _distances(*ends[:2]), np.inf)
        if ((apart - spread * rise).min(-1, initial=np.inf) > FURTHEST).any():
            return None
        is_near = apart - spread * rise <= (apart + spread * rise).min(-1, keepdims=True) + 1
        seeing, directions = self._shelter.open_sky(points)
        length, used = 0.0, set()
        for point in np.unique(seeing):
            x, y, z = ends[:, :, point][..., None, is_near[point]]
            u, v, _ = directions[seeing == point].T[..., None]
            misses = _distances(x - u * z, y - v * z)
            length = max(length, misses.min(-1).max())
            used |= set(self._names[eaves.body[is_near[point]][misses.argmin(-1)]].tolist())
        if length < 0.1:
            return None
        return Overhang(ROUNDED_TO * ceil(length / ROUNDED_TO - 1e-3), tuple(sorted(used)))


def _outermost(points: Array, spread: float) -> Array:
    """Those that a straight edge shelters last, whichever way it runs; and a few from in between."""
    last = (points[:, :2] @ BEARINGS.T - spread * points[:, 2:]).argmax(0)
    return points[np.union1d(last, np.linspace(0, len(points) - 1, SPREAD_POINTS).astype(int))]


def _above(ends: Array) -> Array:
    """Segments, cut off at the level 0."""
    heights, others = ends[2], ends[:, ::-1]
    shares = np.where((heights < 0) & (others[2] > 0), heights, 0) / np.minimum(heights - others[2], -1e-12)
    return ends + shares * (others - ends)


def _distances(x: Array, y: Array) -> Array:
    """From the origin to segments, whose start and end lie along the first axis."""
    along, up = x[1] - x[0], y[1] - y[0]
    share = clamp(-(x[0] * along + y[0] * up) / np.maximum(along**2 + up**2, 1e-24), 0, 1)
    return np.sqrt((x[0] + share * along) ** 2 + (y[0] + share * up) ** 2)
