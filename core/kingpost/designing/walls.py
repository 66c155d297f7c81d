"""The outline of a part that a group's fasteners must stay inside. Points are complex numbers."""

import numpy as np

from kingpost.geometry.boundary import DIRECTIONS, cast
from kingpost.geometry.solid import section_of
from kingpost.geometry.stack import Crossing
from kingpost.maths.polygons import convex_hull, following, nearest_on_segments
from kingpost.maths.vectors import Array, Frame, norms

FARTHEST = 2000.0
SAG = 1.0
LIKE_ANGLE = np.radians(2)


def as_complex(points: Array) -> Array:
    return points[..., 0] + 1j * points[..., 1]


def as_pairs(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


class Wall:
    """One section through a layer, so no distance is less than the real one. `grain` is its own x."""

    def __init__(self, frame: Frame, crossing: Crossing, level: Array, grain: complex) -> None:
        """`level` is a point in the layer."""
        self.part, self.grain = crossing.piece.part, grain
        triangles = frame.to_local(crossing.piece.solid.triangles)
        edges = as_complex(section_of(triangles, frame.to_local(level)[2])) / grain
        hull = as_complex(convex_hull(as_pairs(edges.ravel()).round(3)))
        normals = -1j * (following(hull) - hull) / abs(following(hull) - hull)
        offsets = (hull / normals).real
        is_inner = (offsets - (edges.mean(1)[:, None] / normals).real).min(-1) > 0.5
        pairs = as_pairs(edges)
        is_near = norms(nearest_on_segments(np.zeros((1, 2)), pairs[:, 0], pairs[:, 1])[0]) < FARTHEST
        turn = 1 if (edges[:, 0].conj() * edges[:, 1]).imag.sum() > 0 else -1
        self._inner = as_pairs(_chords(edges[is_inner & is_near, ::turn]))
        """With the material on their left."""
        # The many facets of an arc would cost time and add little.
        kept = np.unique((np.angle(normals) / LIKE_ANGLE).round(), return_index=True)[1]
        self.normals, self._offsets = normals[kept], offsets[kept]

    def room(self, patterns: Array, places: Array) -> Array:
        """Shaped (sides, patterns, places): from each side of the convex hull to the nearest fastener."""
        turns = (self.normals * self.grain).conj()[:, None, None]
        outmost = (patterns * turns).real.max(-1, keepdims=True)
        return self._offsets[:, None, None] - outmost - (places * turns).real

    def reach_in_hull(self, points: Array) -> Array:
        """How far the convex hull goes in each of DIRECTIONS, which come first in the shape."""
        local, reach = points / self.grain, np.full((len(DIRECTIONS), *points.shape), np.inf)
        for normal, offset in zip(self.normals, self._offsets, strict=True):
            distance = offset - (local * normal.conjugate()).real
            for way, cosine in enumerate(DIRECTIONS @ (normal.real, normal.imag)):
                if cosine > 1e-6:
                    np.minimum(reach[way], distance / cosine, out=reach[way])
        return reach

    def reach(self, points: Array) -> Array:
        """The same for the material."""
        reach = self.reach_in_hull(points)
        if len(self._inner):
            found = cast(as_pairs(points.ravel() / self.grain), self._inner, DIRECTIONS)[0]
            reach = np.minimum(reach, found.T.reshape(reach.shape))
        return reach

    def clearance(self, points: Array) -> Array:
        """From notches, holes and hollow faces; 0 for a point that lies in one."""
        if not len(self._inner):
            return np.full(points.shape, np.inf)
        start, end = as_complex(self._inner).T
        local = ((points / self.grain)[..., None] - start) / (end - start)
        distances = abs((local - np.clip(local.real, 0, 1)) * (end - start))
        nearest = np.take_along_axis(local, distances.argmin(-1)[..., None], -1)[..., 0]
        is_outside = (abs(nearest.real - 0.5) < 0.5) & (nearest.imag < 0)
        return distances.min(-1) * ~is_outside


def _chords(edges: Array) -> Array:
    """Runs of edges as their chords, where those hardly leave the material's boundary and never enter it."""
    after = {complex(start.round(2)): complex(end) for start, end in edges if abs(end - start) > 0.02}
    ends = {complex(np.round(end, 2)) for end in after.values()}
    chords = []
    for first in sorted(after, key=lambda start: start in ends):
        run = [first]
        while (point := after.pop(complex(np.round(run[-1], 2)), None)) is not None:
            rises = ((np.array(run) - run[0]) * np.exp(-1j * np.angle(point - run[0]))).imag
            if rises.max() > SAG or rises.min() < -0.02:
                chords.append((run[0], run[-1]))
                run = run[-1:]
            run.append(point)
        chords += [(run[0], run[-1])] * bool(run[1:])
    return np.array(chords, complex).reshape(-1, 2)
