"""Faces on which two parts touch."""

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.solid import Solid, boxes_meet
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, SQUARE, WIDEST_GAP
from kingpost.maths.polygons import convex_hull, cross_2d, following, intersection
from kingpost.maths.vectors import Array, Frame, square_to

SMALLEST_AREA = 25.0


@dataclass(frozen=True, eq=False)
class Contact:
    """`normal` points out of the first part, into the second."""

    normal: Array
    area: float
    centroid: Array
    rim: Array
    """The corners of its convex hull, in order."""


def contacts(first: Solid, second: Solid) -> list[Contact]:
    """One contact for each plane in which the two touch."""
    if not boxes_meet(first.bounds, second.bounds, WIDEST_GAP):
        return []
    ours, theirs = first.near(second.bounds, WIDEST_GAP), second.near(first.bounds, WIDEST_GAP)
    triangles, normals = first.triangles[ours], first.normals[ours]
    facing, facing_normals = second.triangles[theirs], second.normals[theirs]
    found = []
    waiting = np.ones(len(triangles), bool)
    while waiting.any():
        seed = waiting.argmax()
        origin, normal = triangles[seed, 0], normals[seed]
        coplanar = (
            waiting & (normals @ normal > 1 - 1e-6) & (np.abs((triangles[:, 0] - origin) @ normal) < 1e-2)
        )
        waiting &= ~coplanar
        opposite = facing[facing_normals @ normal < SQUARE**2 / 2 - 1]
        if len(opposite):
            plane = Frame.on_plane(origin, square_to(normal), normal)
            if contact := _in_plane(plane, plane.to_local(triangles[coplanar]), plane.to_local(opposite)):
                found.append(contact)
    return found


def _in_plane(plane: Frame, ours: Array, theirs: Array) -> Contact | None:
    area, moment, corners = 0.0, np.zeros(2), []
    for triangle in theirs[
        (theirs[..., 2].min(-1) <= WIDEST_GAP) & (theirs[..., 2].max(-1) >= -DEEPEST_OVERLAP)
    ]:
        flat = triangle[:, :2]
        slope = np.linalg.solve(np.column_stack([flat, np.ones(3)]), triangle[:, 2])
        meets = (ours[..., :2].min(1) < flat.max(0)).all(-1) & (ours[..., :2].max(1) > flat.min(0)).all(-1)
        for shared in (intersection(own[:, :2], flat) for own in ours[meets]):
            gaps = shared @ slope[:2] + slope[2]
            twice = cross_2d(shared, following(shared))
            if twice.sum() > 1e-3 and gaps.max() <= WIDEST_GAP and gaps.min() >= -WIDEST_GAP:
                area += twice.sum() / 2
                moment += twice @ (shared + following(shared)) / 6
                corners.append(shared)
    if area < SMALLEST_AREA:
        return None
    return Contact(
        plane.z, area, plane.to_global(moment / area), plane.to_global(convex_hull(np.concatenate(corners)))
    )
