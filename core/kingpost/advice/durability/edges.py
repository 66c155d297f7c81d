"""The edges of a solid that can bound what it hides."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.meshes import SAME_POINT
from kingpost.geometry.solid import NEXT_CORNER, PAIRS_AT_ONCE, Solid
from kingpost.maths.vectors import Array, cross, norms


@dataclass(frozen=True, eq=False)
class Edges:
    """Each runs anticlockwise round its `left` face. Without a neighbour, `right` is that face's back."""

    ends: Array
    left: Array
    right: Array
    body: Array

    def __getitem__(self, chosen: Array) -> Edges:
        return Edges(self.ends[chosen], self.left[chosen], self.right[chosen], self.body[chosen])

    @classmethod
    def joined(cls, listed: list[Edges]) -> Edges:
        return cls(
            *map(np.concatenate, zip(*((e.ends, e.left, e.right, e.body) for e in listed), strict=True))
        )


def edges_of(solid: Solid, body: int) -> Edges:
    """The mesh may be open, or touch itself: an edge is left out only between two triangles of one plane."""
    _, first, corners = np.unique(
        solid.vertices.round(4) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    points, corners = solid.vertices[first], corners.reshape(-1, 3)
    sides = np.stack([corners, corners[:, NEXT_CORNER]], axis=-1).reshape(-1, 2)
    faces = np.repeat(np.arange(len(corners)), 3)
    if (is_lone := _twins(sides) < 0).any():
        pieces, owners = _split(sides[is_lone], points)
        sides = np.concatenate([sides[~is_lone], pieces])
        faces = np.concatenate([faces[~is_lone], faces[is_lone][owners]])
    twins, left = _twins(sides), solid.normals[faces]
    right = np.where(twins[:, None] < 0, -left, left[twins])
    kept = (
        (twins < np.arange(len(sides))) & ((left * right).sum(-1) < 1 - 1e-12) & (sides[:, 0] != sides[:, 1])
    )
    return Edges(points[sides], left, right, np.full(len(sides), body))[kept]


def _twins(sides: Array) -> Array:
    """The side that runs the other way, if these two are all that join their corners; or else -1."""
    keys = np.sort(sides, axis=1) @ [sides.max() + 1, 1]
    order = np.argsort(keys)
    _, starts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    pairs = order[starts[counts == 2, None] + np.arange(2)]
    pairs = pairs[sides[pairs[:, 0], 0] == sides[pairs[:, 1], 1]]
    twins = np.full(len(sides), -1)
    twins[pairs] = pairs[:, ::-1]
    return twins


def _split(sides: Array, points: Array) -> tuple[Array, Array]:
    """At the corners that machining leaves in the middle of them. Also gives the side of each piece."""
    used, every = np.unique(sides), np.arange(len(sides))
    starts, spans = points[sides[:, 0]], points[sides[:, 1]] - points[sides[:, 0]]
    lengths = np.maximum(norms(spans), 1e-9)
    found = [(every, sides[:, 0], np.zeros(len(sides))), (every, sides[:, 1], lengths)]
    for chunk in np.array_split(every, len(sides) * len(used) // PAIRS_AT_ONCE + 1):
        ways = spans[chunk] / lengths[chunk, None]
        along = ways @ points[used].T - (ways * starts[chunk]).sum(-1)[:, None]
        side, corner = np.nonzero((along > SAME_POINT) & (along < lengths[chunk, None] - SAME_POINT))
        is_on = norms(cross(points[used[corner]] - starts[chunk[side]], ways[side])) < SAME_POINT / 10
        found.append((chunk[side[is_on]], used[corner[is_on]], along[side[is_on], corner[is_on]]))
    owners, corners, along = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((along, owners))
    owners, corners = owners[order], corners[order]
    goes_on = owners[:-1] == owners[1:]
    return np.column_stack([corners[:-1], corners[1:]])[goes_on], owners[1:][goes_on]
