"""Plane polygons as arrays of corners, without the first corner repeated."""

from math import hypot

import numpy as np

from kingpost.maths.vectors import Array, clamp, norms

TOUCHING = 1e-6
Points = list[list[float]]


def cross_2d(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def following(corners: Array) -> Array:
    """Each corner's successor."""
    return np.concatenate([corners[1:], corners[:1]])


def signed_area(corners: Array) -> float:
    """Positive where the corners run anticlockwise."""
    relative = corners - corners[:1]
    return float(cross_2d(relative, following(relative)).sum() / 2)


def area_within(segments: Array) -> float:
    """Positive where they run anticlockwise."""
    x0, y0, x1, y1 = segments.reshape(-1, 4).T
    return float(x0 @ y1 - y0 @ x1) / 2


def area_moments(segments: Array) -> tuple[float, Array, Array]:
    """Inside anticlockwise segments: the area, its centroid, and the second moments of x and y about that."""
    start, end = segments[:, 0], segments[:, 1]
    twice = cross_2d(start, end)
    area = float(twice.sum() / 2)
    centroid = twice @ (start + end) / (6 * area or 1)
    return area, centroid, twice @ (start**2 + start * end + end**2) / 12 - area * centroid**2


def segments_of(corners: Array) -> Array:
    return np.concatenate([corners, following(corners)], axis=1).reshape(len(corners), 2, corners.shape[1])


def perimeter(corners: Array) -> float:
    return float(norms(following(corners) - corners).sum())


def anticlockwise(corners: Array) -> Array:
    return corners if signed_area(corners) > 0 else corners[::-1]


def regular(sides: int, radius: float) -> Array:
    angles = np.arange(sides) * 2 * np.pi / sides
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def nearest_on_segments(points: Array, starts: Array, ends: Array) -> Array:
    """The point of each segment that is nearest to each point, shaped (points, segments, dimensions)."""
    spans = ends - starts
    shares = np.einsum("psi,si->ps", points[:, None] - starts, spans) / np.maximum((spans**2).sum(-1), 1e-24)
    return starts + clamp(shares, 0, 1)[..., None] * spans


def distances_to_edges(points: Array, corners: Array) -> Array:
    """Shaped (points, edges)."""
    return norms(nearest_on_segments(points, corners, following(corners)) - points[:, None])


def contains(corners: Array, points: Array) -> Array:
    starts, ends = corners - points[:, None], following(corners) - points[:, None]
    straddles = (starts[..., 1] > 0) != (ends[..., 1] > 0)
    to_the_right = (cross_2d(starts, ends) > 0) == (ends[..., 1] > 0)
    return (straddles & to_the_right).sum(-1) % 2 == 1


def first_crossing(corners: Array) -> tuple[int, int] | None:
    """Two edges that cross or touch other than at a corner that they share."""
    count = len(corners)
    spans = following(corners) - corners
    start_sides = cross_2d(spans[:, None], corners - corners[:, None])
    straddles = start_sides * np.roll(start_sides, -1, axis=1) < 0
    touches = distances_to_edges(corners, corners) < TOUCHING
    own = np.eye(count, dtype=bool)
    touches &= ~(own | np.roll(own, -1, axis=1))
    neighbours = np.roll(own, 1, axis=1) | np.roll(own, -1, axis=1)
    pairs = np.argwhere((straddles & straddles.T & ~neighbours) | touches)
    return (int(pairs[0].min()), int(pairs[0].max())) if len(pairs) else None


def clip(corners: Array, heights: Array) -> Array:
    """The part of a polygon, in 2D or 3D, where a linear function with these corner values is at most 0."""
    kept = clipped(points := corners.tolist(), heights.tolist())
    return corners if kept is points else np.array(kept).reshape(-1, corners.shape[1])


def clipped(points: Points, heights: list[float]) -> Points:
    """The same for lists, which are several times faster than arrays this small."""
    if max(heights, default=0) < TOUCHING:
        return points
    levels, kept = [0.0 if -TOUCHING < height < TOUCHING else height for height in heights], []
    for index, (start, first) in enumerate(zip(points, levels, strict=True), 1 - len(points)):
        if first <= 0:
            kept.append(start)
        if first * (second := levels[index]) < 0:
            kept.append(
                [a + (b - a) * first / (first - second) for a, b in zip(start, points[index], strict=True)]
            )
    return kept if len(kept) > 2 else []


def intersection(corners: Array, convex: Array) -> Array:
    """The part of a polygon that lies inside a convex one."""
    points, window = corners.tolist(), anticlockwise(convex).tolist()
    for (x0, y0), (x1, y1) in zip(window, window[1:] + window[:1], strict=True):
        length = max(hypot(x1 - x0, y1 - y0), 1e-12)
        cosine, sine = (x1 - x0) / length, (y1 - y0) / length
        points = clipped(points, [(x - x0) * sine - (y - y0) * cosine for x, y in points])
    return np.array(points).reshape(-1, 2)


def convex_hull(points: Array) -> Array:
    """Anticlockwise, without corners that lie on an edge."""

    def chain(ordered: Points) -> Points:
        kept: Points = []
        for x, y in ordered:
            while len(kept) > 1:
                (x0, y0), (x1, y1) = kept[-2:]
                if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 1e-4:
                    break
                kept.pop()
            kept.append([x, y])
        return kept[:-1]

    ordered = [[x, y] for x, y in sorted({(x, y) for x, y in points.round(6).tolist()})]
    return np.array(chain(ordered) + chain(ordered[::-1]), dtype=float).reshape(-1, 2)


def triangulate(corners: Array) -> list[tuple[int, int, int]]:
    """Corner indices of triangles that tile a simple anticlockwise polygon, by cutting off ears."""
    points, remaining, triangles = corners.tolist(), list(range(len(corners))), []
    while len(remaining) > 2:
        ring = [points[index] for index in remaining]
        turns = [_side(ring[tip - 1], ring[tip], ring[tip + 1 - len(ring)]) for tip in range(len(ring))]
        ears = (tip for tip, turn in enumerate(turns) if turn > TOUCHING and _is_ear(ring, tip))
        tip = next(ears, int(np.abs(turns).argmin()))
        triangles.append((remaining[tip - 1], remaining[tip], remaining[(tip + 1) % len(remaining)]))
        del remaining[tip]
    return triangles


def _side(start: list[float], end: list[float], point: list[float]) -> float:
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def _is_ear(ring: Points, tip: int) -> bool:
    a, b, c, *others = ring[tip - 1 :] + ring[: tip - 1]
    return not any(
        _side(c, a, point) > -TOUCHING and _side(a, b, point) > -TOUCHING and _side(b, c, point) > -TOUCHING
        for point in others
    )
