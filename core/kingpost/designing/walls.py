"""The outline of a part that a group's fasteners must stay inside. Points are complex numbers."""

import numpy as np

from kingpost.geometry.boundary import DIRECTIONS, cast
from kingpost.geometry.solid import section_of
from kingpost.geometry.stack import Crossing
from kingpost.maths.polygons import convex_hull, following, nearest_on_segments
from kingpost.maths.vectors import Array, Frame, norms

FARTHEST = 2000.0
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
        self._inner = pairs[is_inner & is_near]
        # The many facets of an arc would cost time and add little.
        kept = np.unique((np.angle(normals) / LIKE_ANGLE).round(), return_index=True)[1]
        self.normals, self._offsets = normals[kept], offsets[kept]

    def room(self, patterns: Array, places: Array) -> Array:
        """Shaped (patterns, places, sides): from each side of the convex hull to the nearest fastener."""
        turns = (self.normals * self.grain).conj()
        outmost = (patterns[..., None] * turns).real.max(1)
        return self._offsets - outmost[:, None] - (places[:, None] * turns).real

    def reach(self, points: Array) -> Array:
        """How far the material goes in each of DIRECTIONS, which come first in the shape."""
        local, reach = points / self.grain, np.full((len(DIRECTIONS), *points.shape), np.inf)
        for normal, offset in zip(self.normals, self._offsets, strict=True):
            distance = offset - (local * normal.conjugate()).real
            for way, cosine in enumerate(DIRECTIONS @ (normal.real, normal.imag)):
                if cosine > 1e-6:
                    np.minimum(reach[way], distance / cosine, out=reach[way])
        if len(self._inner) and points.size:
            distinct, index = np.unique(local.ravel().round(3), return_inverse=True)
            batches = np.array_split(as_pairs(distinct), len(distinct) * len(self._inner) // 20_000 + 1)
            found = np.concatenate([cast(batch, self._inner, DIRECTIONS)[0] for batch in batches])
            reach = np.minimum(reach, found[index].T.reshape(reach.shape))
        return reach
