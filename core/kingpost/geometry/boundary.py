"""Distances from fastener axes to the real boundary of a part, the least over a layer's thickness."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.geometry.grain import GrainPlane
from kingpost.geometry.piece import Piece
from kingpost.geometry.solid import NEXT_CORNER, section_of
from kingpost.geometry.stack import Layer
from kingpost.geometry.tolerances import DISTANCE, SQUARE
from kingpost.maths.caching import by_value
from kingpost.maths.polygons import TOUCHING, nearest_on_segments, segments_of
from kingpost.maths.vectors import Array, Frame, clamp, norms

DIRECTIONS = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)])
SKIN = 2e-3
SAME = 8


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What lies round each fastener, in the x and y of `plane`."""

    plane: GrainPlane
    points: Array
    reach: Array
    """(fasteners, DIRECTIONS): how far the material goes."""
    square_reach: Array
    """The same, but measured at right angles to the edge that is met."""
    nearest: Array
    """The vector to the nearest point of the boundary."""
    nearest_skew: Array
    """The vector to the nearest skew face or inner corner; inf where there is none."""
    level: Array
    """The z at which a dimension line is drawn."""

    @property
    def frame(self) -> Frame:
        return self.plane.frame

    def line(self, fastener: int, vector: Array) -> Array:
        """The two global ends of a measured distance."""
        (x, y), (dx, dy), z = self.points[fastener].tolist(), vector.tolist(), self.level[fastener]
        return self.plane.placed([(x, y, z), (x + dx, y + dy, z)])


def surroundings(
    plane: GrainPlane, centres: Array, layers: Sequence[Layer], within: float = np.inf
) -> Surroundings:
    """Measure the layers of one part. A boundary further off than `within` may be missed."""
    points = plane.local(centres)[:, :2]
    reach, square_reach = np.full((2, len(points), 4), np.inf)
    nearest, nearest_skew = np.full((2, len(points), 2), np.inf)
    walls, done = _Walls(layers[0].piece, plane.frame), set()
    for layer in layers:
        levels = sorted(set(zip(layer.start.tolist(), layer.end.tolist(), strict=True)))
        for start, end in levels:
            alike = (layer.start == start) & (layer.end == end) if levels[1:] else np.ones(len(points), bool)
            square, skew = plane.edges(*walls.between(start + SKIN, end - SKIN))
            if (case := (alike.tobytes(), square.tobytes(), skew.tobytes())) in done:
                continue
            done.add(case)
            if np.isfinite(within):
                square, skew = (_near(found, points, within) for found in (square, skew))
            # Rounded, so that like parts get the very same figures.
            found = _measured(*(own.round(SAME) + 0.0 for own in (points[alike], square, skew)))
            keep = (np.minimum, np.minimum, _shorter, _shorter)
            for least, own, better in zip(
                (reach, square_reach, nearest, nearest_skew), found, keep, strict=True
            ):
                least[alike] = better(least[alike], own) if len(done) > 1 else own  # type: ignore[operator]
    at_corner = norms(nearest) < reach.min(-1) - DISTANCE
    nearest_skew[at_corner] = nearest[at_corner]
    x, y = points[:, :1], points[:, 1:]
    reach[:, :2] = np.abs(plane.length(x, x + reach[:, :2] * DIRECTIONS[:2, 0], y))
    return Surroundings(plane, points, reach, square_reach, nearest, nearest_skew, layers[-1].end)


@by_value(8)
def _measured(points: Array, square: Array, skew: Array) -> tuple[Array, Array, Array, Array]:
    edges = np.concatenate([square, skew])
    vectors = _to_edges(points, edges)
    return *cast(points, edges, DIRECTIONS), _shortest(vectors), _shortest(vectors[:, len(square) :])


def clearances(frame: Frame, layer: Layer, directions: Array) -> tuple[Array, float]:
    """For a lone fastener at the frame's origin: `square_reach` in any directions, and the least distance."""
    edges = np.concatenate(_Walls(layer.piece, frame).between(layer.start[0] + SKIN, layer.end[0] - SKIN))
    origin = np.zeros((1, 2))
    return cast(origin, edges, directions)[1][0], float(norms(_shortest(_to_edges(origin, edges))[0]))


def cast(points: Array, edges: Array, directions: Array) -> tuple[Array, Array]:
    """How far rays (points, directions) run to an edge, and how far that edge's line is from the point."""
    along, across = directions.T, directions.T[::-1] * [[-1], [1]]
    # Arrays are shaped (edges, points, directions), since reducing the first axis is the fastest.
    start, span = edges[:, 0], edges[:, 1] - edges[:, 0]
    ahead, aside = (np.dot(start, axes)[:, None] - np.dot(points, axes) for axes in (along, across))
    run, slant = (span @ along)[:, None], (span @ across)[:, None]
    share = clamp(aside / np.where(np.abs(slant) > 1e-12, -slant, np.inf), 0, 1)
    distance = ahead + share * run
    met = (np.abs(aside + share * slant) <= TOUCHING) & (distance > -TOUCHING)
    distance = np.where(met, np.maximum(distance, 0), np.inf)
    least = distance.min(0, initial=np.inf)
    sines = np.abs(slant) / np.maximum(np.hypot(slant, run), 1e-12)
    return least, least * ((distance <= least + TOUCHING) * sines).max(0, initial=1e-9)


class _Walls:
    """The faces of a piece that the frame's z runs along."""

    def __init__(self, piece: Piece, frame: Frame) -> None:
        self._piece, self._frame = piece, frame

    def between(self, bottom: float, top: float) -> tuple[Array, Array]:
        """The edges of the square and of the skew ones between two levels, seen along z."""
        if (corners := self._piece.contour_between(self._frame, bottom, top)) is None:
            square, skew = self._triangles
            return _between(square, bottom, top), _between(skew, bottom, top)
        edges = segments_of(corners)
        x, y = np.abs(edges[:, 1] - edges[:, 0]).T
        is_square = np.minimum(x, y) <= SQUARE / 5 * np.hypot(x, y)
        return edges[is_square], edges[~is_square]

    @cached_property
    def _triangles(self) -> tuple[Array, Array]:
        solid = self._piece.solid
        triangles = self._frame.to_local(solid.vertices).reshape(-1, 3, 3)
        facing = np.abs(solid.normals @ self._frame.axes.T)
        is_wall = norms(facing[:, :2]) > 2 * SQUARE
        is_square = np.sort(facing, axis=-1)[:, 1] < SQUARE / 5
        return triangles[is_wall & is_square], triangles[is_wall & ~is_square]


def _between(triangles: Array, bottom: float, top: float) -> Array:
    if not len(triangles):
        return np.zeros((0, 2, 2))
    starts, ends = triangles.reshape(-1, 3), triangles.take(NEXT_CORNER, 1).reshape(-1, 3)
    within = (np.maximum(starts[:, 2], ends[:, 2]) > bottom) & (np.minimum(starts[:, 2], ends[:, 2]) < top)
    starts, spans = starts[within], (ends - starts)[within]
    rise = np.where(np.abs(spans[:, 2]) > 1e-12, spans[:, 2], 1e-12)
    shares = clamp((np.array([bottom, top]) - starts[:, 2:]) / rise[:, None], 0, 1)
    clipped = starts[:, None, :2] + shares[..., None] * spans[:, None, :2]
    return np.concatenate([clipped, section_of(triangles, bottom), section_of(triangles, top)])


def _near(edges: Array, points: Array, margin: float) -> Array:
    """Each edge that comes near the points, once."""
    meets = (edges.max(1) >= points.min(0) - margin) & (edges.min(1) <= points.max(0) + margin)
    kept = edges[meets.all(-1) & (norms(edges[:, 1] - edges[:, 0]) > DISTANCE)]
    return np.unique(kept.round(2), axis=0) if len(kept) else kept


def _to_edges(points: Array, edges: Array) -> Array:
    return nearest_on_segments(points, edges[:, 0], edges[:, 1]) - points[:, None]


def _shortest(vectors: Array) -> Array:
    """Of each point's vectors."""
    if not vectors.shape[1]:
        return np.full((len(vectors), 2), np.inf)
    return vectors[np.arange(len(vectors)), norms(vectors).round(6).argmin(-1)]


def _shorter(first: Array, second: Array) -> Array:
    return np.where((norms(first) <= norms(second))[:, None], first, second)
