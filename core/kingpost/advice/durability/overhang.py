"""How much further the covers would have to reach to shelter a place."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from kingpost.advice.durability.shelter import Obstacle, Shelter
from kingpost.geometry.solid import PAIRS_AT_ONCE, Solid
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Array, clamp, norms

STEEPEST_ROOF = np.cos(np.radians(60.5))
FURTHEST = 3000.0
"""A cover further off in plan has nothing to do with a place."""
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

    def overhang(self, points: Array, own: Collection[str]) -> Overhang | None:
        """Level, from all their edges. None where no cover is above, or rain comes only through a gap."""
        spread = self._shelter.spread
        eaves = self._eaves[~np.isin(self._names, list(own))[self._eaves.body]]
        points = _outermost(points, spread)
        ends = eaves.ends - points[:, None, None]
        ends = _above(ends)
        rise = ends[..., 2].max(-1)
        apart = np.where(rise > 0, _distances(ends[..., :2]), np.inf)
        if (apart.min(-1, initial=np.inf) > FURTHEST).any():
            return None
        is_near = apart - spread * rise <= (apart + spread * rise).min(-1, keepdims=True) + 1
        kept = is_near.any(0)
        ends, is_near, bodies = ends[:, kept], is_near[:, kept], eaves.body[kept]
        seeing, directions = self._shelter.open_sky(points)
        length, used = 0.0, set()
        for rays in np.array_split(np.arange(len(seeing)), len(seeing) * len(bodies) // PAIRS_AT_ONCE + 1):
            near = ends[seeing[rays]]
            misses = _distances(near[..., :2] - near[..., 2:] * directions[rays, None, None, :2])
            misses[~is_near[seeing[rays]]] = np.inf
            length = max(length, misses.min(-1).max(initial=0))
            used |= set(self._names[bodies[misses.argmin(-1)]].tolist())
        if length < 0.1:
            return None
        return Overhang(ROUNDED_TO * ceil(length / ROUNDED_TO - 1e-3), tuple(sorted(used)))


def _outermost(points: Array, spread: float) -> Array:
    """Those that a straight edge shelters last, whichever way it runs; and a few from in between."""
    last = (points[:, :2] @ BEARINGS.T - spread * points[:, 2:]).argmax(0)
    return points[np.union1d(last, np.linspace(0, len(points) - 1, SPREAD_POINTS).astype(int))]


def _above(ends: Array) -> Array:
    """Segments, cut off at the level 0."""
    heights, others = ends[..., 2:], ends[..., ::-1, :]
    shares = np.where((heights < 0) & (others[..., 2:] > 0), heights, 0) / np.minimum(
        heights - others[..., 2:], -1e-12
    )
    return np.where((shares > 0) & (np.arange(3) == 2), 0, ends + shares * (others - ends))


def _distances(ends: Array) -> Array:
    """From the origin to segments."""
    start, span = ends[..., 0, :], ends[..., 1, :] - ends[..., 0, :]
    share = -np.einsum("...i,...i", start, span) / np.maximum(norms(span) ** 2, 1e-24)
    return norms(start + clamp(share, 0, 1)[..., None] * span)
