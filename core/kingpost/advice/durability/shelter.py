"""All that keeps rain off, and the ways past it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.advice.durability.edges import Edges, edges_of
from kingpost.advice.durability.sky import GRAZING, Sky
from kingpost.geometry.solid import NEXT_CORNER, NUDGE, Solid, bounds_of
from kingpost.maths.polygons import regular, segments_of
from kingpost.maths.vectors import Array, norms
from kingpost.progress import steps

UP = np.array([0.0, 0.0, 1.0])
LIFT = 0.1
"""A point is tested this far off its face, so a narrower gap is closed."""
FEWEST_POINTS, MOST_PAIRS = 24, 30_000
RIM_SIDES, PROBES = 48, regular(12, 1)
MOST_CONVEX_TRIANGLES = 2000


@dataclass(frozen=True, eq=False)
class Obstacle:
    """One that is not closed is a sheet, which stops rain from either side."""

    name: str
    solid: Solid
    is_closed: bool

    @cached_property
    def faces(self) -> Solid:
        if self.is_closed:
            return self.solid
        # A sheet that lies on timber must stay above the points that are lifted off that.
        return Solid(self.solid.triangles + 3 * LIFT * UP)

    @cached_property
    def is_convex(self) -> bool:
        solid = self.solid
        if not self.is_closed or len(solid.triangles) > MOST_CONVEX_TRIANGLES:
            return False
        levels = (solid.triangles[:, 0] * solid.normals).sum(-1)
        return bool((solid.vertices @ solid.normals.T - levels).max() < LIFT / 10)


def steepest_side(normals: Array, spread: float) -> Array:
    """How squarely the best placed rain meets faces. They stay dry unless it is more than GRAZING."""
    return normals[:, 2] + spread * norms(normals[:, :2])


class Shelter:
    """`spread` is the tangent of the rain's angle. Directions point to where rain comes from."""

    def __init__(self, obstacles: Sequence[Obstacle], spread: float) -> None:
        self.obstacles, self.spread = obstacles, spread
        sides = [(body, each.faces.triangles) for body, each in enumerate(obstacles)]
        sides += [(body, triangles[:, ::-1]) for body, triangles in sides if not obstacles[body].is_closed]
        whole = Solid(np.concatenate([triangles for _, triangles in sides]))
        is_met = steepest_side(whole.normals, spread) > 1e-9
        self.triangles, self.normals = whole.triangles[is_met], whole.normals[is_met]
        self.body = np.concatenate([np.full(len(triangles), body) for body, triangles in sides])[is_met]
        self.edges = Edges.joined([edges_of(each.faces, body) for body, each in enumerate(obstacles)])
        self._limits = _limits(self.triangles), _limits(self.edges.ends[:, [0, 1, 1]])

    def openings(
        self, points: Array, facing: Array, own: Array | None = None, thorough: Array | None = None
    ) -> tuple[Array, Array]:
        """Each point that rain reaches, once or more, and a direction.

        `own` are the bodies that they lie on. Where `thorough`, every opening gets a direction, not just one.
        """
        thorough = np.zeros(len(points), bool) if thorough is None else thorough
        found = [(np.zeros(0, int), np.zeros((0, 3)))]
        for batch, triangles, edges in self._batches(points, 1, own):
            point, directions = self._past(points[batch], facing[batch], thorough[batch], triangles, edges)
            found.append((batch[point], directions))
        reached, directions = map(np.concatenate, zip(*found, strict=True))
        return reached, directions

    def reaches(self, points: Array, normals: Array) -> Array:
        """Whether rain reaches points on faces."""
        tested = np.flatnonzero(steepest_side(normals, self.spread) > GRAZING)
        reached, _ = self.openings((points + LIFT * normals)[tested], normals[tested])
        return np.isin(np.arange(len(points)), tested[reached])

    def _past(
        self, points: Array, facing: Array, thorough: Array, triangles: Array, edges: Array
    ) -> tuple[Array, Array]:
        """A few rays settle most points. Only the rest need their silhouettes followed."""
        sky, every = self._sky(points, triangles), np.arange(len(points))
        level = facing[:, :2] / np.maximum(norms(facing[:, :2]), GRAZING)[:, None]
        tried = np.column_stack([self.spread * level, np.ones(len(points))])
        stops = sky.stops(every, tried)
        in_doubt = stops.any(-1)
        found = [(every[~in_doubt], tried[~in_doubt])]
        in_doubt |= thorough
        if self.spread and in_doubt.any():
            probes = np.column_stack([self.spread * PROBES, np.ones(len(PROBES))])
            is_tried = thorough[:, None] | (in_doubt[:, None] & (np.arange(len(PROBES)) % 3 == 0))
            point, probe = np.nonzero(is_tried & (facing @ probes.T > GRAZING))
            passes = ~sky.stops(point, probes[probe]).any(-1)
            found.append((point[passes], probes[probe[passes]]))
            in_doubt[point[passes]] = thorough[point[passes]]
        if self.spread and in_doubt.any():
            point, edge, lines = sky.silhouettes(self.edges[edges], facing, every[in_doubt])
            # A body that hides one direction, and has no silhouette in the cone, hides all.
            is_open = np.zeros((len(points), len(self.obstacles)), bool)
            is_open[point, self.edges.body[edges[edge]]] = True
            in_doubt &= ~(stops & ~is_open[:, self.body[triangles]]).any(-1)
            point, lines = sky.open_stretches(point[in_doubt[point]], lines[in_doubt[point]])
            found.append((point, lines.mean(1)))
        reached, directions = map(np.concatenate, zip(*found, strict=True))
        return reached, directions

    def open_sky(self, points: Array) -> tuple[Array, Array]:
        """Points, and directions that outline and cross the sky that each sees, a hair beyond the cone."""
        ring = np.column_stack(
            [regular(RIM_SIDES, self.spread / np.cos(np.pi / RIM_SIDES)), np.ones(RIM_SIDES)]
        )
        fixed = np.concatenate([segments_of(ring), ring.reshape(2, -1, 3).transpose(1, 0, 2)[::6]])
        found = [(np.zeros(0, int), np.zeros((0, 3)))]
        for batch, triangles, edges in self._batches(points, 1):
            sky, every = self._sky(points[batch], triangles), np.arange(len(batch))
            is_open = ~sky.stops(every, upward := np.tile(UP, (len(batch), 1))).any(-1)
            found.append((batch[is_open], upward[is_open]))
            if self.spread:
                point, _, lines = sky.silhouettes(self.edges[edges], upward, every)
                point, lines = sky.open_stretches(
                    np.concatenate([point, np.repeat(every, len(fixed))]),
                    np.concatenate([lines, np.tile(fixed, (len(batch), 1, 1))]),
                )
                found += [(batch[point], lines[:, 0]), (batch[point], lines[:, 1])]
                is_long = norms(lines[:, 1] - lines[:, 0]) > 1.01 * norms(ring[1] - ring[0])
                found.append((batch[point[is_long]], lines[is_long].mean(1)))
        seeing, directions = map(np.concatenate, zip(*found, strict=True))
        return seeing, directions

    def landings(self, points: Array, directions: Array) -> tuple[Array, Array]:
        """The triangles and the places where rain lands after it has passed these points."""
        found = [(np.zeros(0, int), np.zeros((0, 3)))]
        for batch, triangles, _ in self._batches(points, -1):
            if len(triangles):
                met, falls = self._sky(points[batch], triangles).landings(directions[batch])
                lands = batch[met >= 0]
                found.append(
                    (triangles[met[met >= 0]], points[lands] - falls[met >= 0, None] * directions[lands])
                )
        met, places = map(np.concatenate, zip(*found, strict=True))
        return met, places

    def _sky(self, points: Array, triangles: Array) -> Sky:
        return Sky(points + NUDGE, self.triangles[triangles], self.normals[triangles], self.spread)

    def _batches(
        self, points: Array, sense: int, own: Array | None = None
    ) -> Iterator[tuple[Array, Array, Array]]:
        """Neighbouring points, with the triangles and edges in their cones above (1) or below (-1)."""
        batches: list[tuple[Array, Array, Array]] = []
        waiting = [(np.arange(len(points)), *(np.arange(limits.shape[1]) for limits in self._limits))]
        while waiting and len(points):
            batch, *near = waiting.pop()
            if own is not None and np.ptp(own[batch]) == 0 and self.obstacles[own[batch[0]]].is_convex:
                near = [
                    n[bodies[n] != own[batch[0]]]
                    for n, bodies in zip(near, (self.body, self.edges.body), strict=True)
                ]
            bounds = bounds_of(points[batch])
            triangles, edges = (
                chosen[_in_reach(limits.take(chosen, 1), bounds, self.spread, sense)]
                for chosen, limits in zip(near, self._limits, strict=True)
            )
            is_one_spot = np.ptp(bounds, axis=0).max() < LIFT
            if is_one_spot or len(batch) <= FEWEST_POINTS or len(batch) * (len(triangles) + 10) <= MOST_PAIRS:
                batches.append((batch, triangles, edges))
            else:
                axis = np.ptp(bounds, axis=0).argmax()
                is_low = points[batch, axis] < bounds[:, axis].mean()
                waiting += [(batch[half], triangles, edges) for half in (is_low, ~is_low)]
        return steps("Following the rain", batches)


def _limits(triangles: Array) -> Array:
    """Each one's box; and, since slivers have large ones, a direction across it in plan and its extent."""
    spans = (triangles[:, NEXT_CORNER] - triangles)[..., :2]
    longest = spans[np.arange(len(spans)), norms(spans).argmax(-1)]
    across = longest[:, ::-1] * (1, -1) / np.maximum(norms(longest), 1e-9)[:, None]
    levels = (triangles[..., :2] * across[:, None]).sum(-1)
    return np.column_stack(
        [triangles.min(1), triangles.max(1), across, levels.min(1), levels.max(1)]
    ).T.copy()


def _in_reach(limits: Array, bounds: Array, spread: float, sense: int) -> Array:
    low, high, across, (least, most) = limits[:3], limits[3:6], limits[6:8], limits[8:]
    first, last = bounds[:, :2]
    rise = high[2] - bounds[0, 2] if sense > 0 else bounds[1, 2] - low[2]
    x, y = np.maximum(np.maximum(low[:2] - last[:, None], first[:, None] - high[:2]), 0)
    middle = (first + last) / 2 @ across
    aside = np.maximum(least - middle, middle - most) - (last - first) / 2 @ np.abs(across)
    return (rise > 0) & (np.maximum(np.sqrt(x * x + y * y), aside) <= 1.01 * spread * rise + LIFT)
