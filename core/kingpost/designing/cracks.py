"""Lower bounds of the ratios for splitting. Arrays are shaped as in `bounds`."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.splitting import ROUNDING
from kingpost.designing.spot import Spot
from kingpost.designing.walls import FARTHEST, Wall
from kingpost.eurocode import brittle
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.vectors import Array
from kingpost.model.members import Member

TINY = 1e-9


class Cracks:
    def __init__(self, spot: Spot, wall: Wall, points: Array, to_edges: Array, thickness: float) -> None:
        """`to_edges` are the distances to either edge, or to a hole or notch on the way."""
        assert isinstance(wall.part, Member)
        self._spot, self._member, self._to_edges, self._b = spot, wall.part, to_edges, thickness
        self._local, self._to_hull = points / wall.grain, np.clip(wall.reach_in_hull(points)[2:], 1, FARTHEST)
        self._stations = wall.part.stations(spot.centre) + self._local.real
        self._h = self._to_hull.sum(0).min(0)
        self._is_one = np.diff(np.sort(self._stations, axis=0), axis=0).max(0, initial=0) < self._h / 2

    def ratios(self, across: Array, sizes: Array, d: float) -> Iterator[tuple[str, Array]]:
        spot, factor, (shear, may_be_known) = self._spot, self._spot.factor[:, None], self._shear()
        for sign, to_edge, behind in zip((1, -1), self._to_edges, self._to_hull[::-1], strict=True):
            if not (is_pushing := sign * across > NEGLIGIBLE * sizes + 1).any():
                continue
            pushes, h_e = sign * across * is_pushing, np.clip(to_edge, 1, FARTHEST)
            push = np.where(self._is_one, pushes.sum(1), pushes.max(1)) * spot.share(self._member.id)
            each = brittle.splitting_capacity(self._b, h_e + behind, h_e)
            levels = np.where(is_pushing, sign * self._local.imag, np.inf)
            is_farthest = levels <= levels.min(1, keepdims=True) + DISTANCE
            capacity = np.where(
                self._is_one, np.where(is_farthest, each, np.inf).min(1), np.max(each, axis=0)
            )
            given = shear * (push > ROUNDING * sizes.sum(1))
            yield (
                "timber.splitting",
                (np.maximum(push / (1 + may_be_known), given) / factor / capacity).max(0),
            )
            if spot.joint.design.annex.german_splitting and self._member.form.is_plain:
                reaches = is_pushing * (self._h - behind)
                applies = self._is_one & (reaches.max(1) < 0.7 * self._h)
                yield "timber.splitting_de", (applies * push / factor / self._german(reaches, d)).max(0)
                lasts = is_pushing.any(1) & spot.joint.design.is_lasting[spot.cases, None]
                yield "timber.splitting_de", (lasts * 0.2 * self._h / np.maximum(reaches.max(1), 1)).max(0)

    def _german(self, reaches: Array, d: float) -> Array:
        """The capacity of a lone fastener, times the most that k_s and k_r can be."""
        spot, h, counts = self._spot, float(self._h.max()), reaches > 0
        t_ef = min(self._b, 6 * d * min(round(spot.share(self._member.id) * (len(spot.crossings) - 1)), 2))
        h_e, lone = _lone_capacities(t_ef, h, spot.joint.design.timber(self._member).f_t90k)
        rows = np.maximum(h - reaches, TINY)
        k_r = np.maximum(counts.sum(1), 1) / np.maximum(
            (counts * (rows.min(1)[:, None] / rows) ** 2).sum(1), 1
        )
        k_s = np.maximum(1, 0.7 + 1.4 * np.ptp(self._stations, axis=0) / h)
        return k_s * k_r * np.interp(reaches.max(1), h_e, lone)

    def _shear(self) -> tuple[Array, Array]:
        """The least shear of the member at each layout, and whether a station there may show a jump."""
        spot, member, stations = self._spot, self._member, self._stations
        if member.span or member.form.is_curved:
            return np.zeros(1), np.array(not member.span)
        middles, (diagrams, places) = stations.mean(0), spot.shear_in(member)
        is_near = (places > stations.min(0) - WIDEST_GAP) & (places < stations.max(0) + WIDEST_GAP)
        return np.array([abs(np.interp(middles, x, V)) for x, V in diagrams]), is_near.any(0)


@lru_cache(maxsize=256)
def _lone_capacities(t_ef: float, h: float, f_t90k: float) -> tuple[Array, list[float]]:
    """Distances from the loaded edge, and the German capacity of one fastener at each."""
    h_e = np.linspace(0, 0.7 * h, 15)
    return h_e, [brittle.german_splitting_capacity(t_ef, h, np.array([h - e]), 0, f_t90k) for e in h_e]
