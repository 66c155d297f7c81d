"""A body against its convex hull: the flat faces that they share, and the voids between them."""

from dataclasses import dataclass

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.meshes import welded
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array

FLAT = 0.1
"""How far, in mm, a point may lie off the plane of its face."""
MOST_FACES = 24
WIDEST_SLOT_OR_DRILLING = 45.0


@dataclass(frozen=True, eq=False)
class Face:
    """A face of the hull. `covered` is how much of its `area` is the body's surface."""

    normal: Array
    corners: Array
    area: float
    covered: float

    @property
    def centre(self) -> Array:
        return self.corners.mean(0)

    @property
    def is_whole(self) -> bool:
        return abs(self.area - self.covered) < 1 + 1e-5 * self.area


@dataclass(frozen=True, eq=False)
class Hull:
    """`inner` holds those triangles of the body that lie in none of the faces."""

    faces: list[Face]
    inner: Solid

    @property
    def is_body(self) -> bool:
        return not len(self.inner.triangles) and all(face.is_whole for face in self.faces)


def hull_of(solid: Solid) -> Hull | None:
    """None where it has too many faces to be a bar's. Raises InputError."""
    from scipy.spatial import ConvexHull, QhullError

    points = np.unique(solid.vertices, axis=0)
    try:
        hull = ConvexHull(points - points[0])
    except QhullError:
        raise InputError("its body is flat") from None
    facets, faces = points[hull.simplices], list[Face]()
    areas, body_areas = Solid(facets).areas, solid.areas
    is_left, is_inner = np.ones(len(facets), bool), np.ones(len(body_areas), bool)
    while is_left.any():
        if len(faces) == MOST_FACES:
            return None
        first = int(np.where(is_left, areas, -1).argmax())
        corners, normal = facets[first], hull.equations[first, :3]
        for _ in range(2):
            corners = points[np.abs((points - corners.mean(0)) @ normal) < FLAT]
            fitted = np.linalg.svd(corners - corners.mean(0), full_matrices=False)[2][-1]
            normal = fitted * np.sign(fitted @ normal)
        own, covering = (
            is_free & (np.abs((triangles - corners.mean(0)) @ normal) < FLAT).all(-1)
            for is_free, triangles in ((is_left, facets), (is_inner, solid.triangles))
        )
        faces.append(Face(normal, corners, areas[own].sum(), body_areas[covering].sum()))
        is_left &= ~own
        is_left[first] = False
        is_inner &= ~covering
    return Hull(faces, Solid(solid.triangles[is_inner]))


def has_only_narrow_voids(solid: Solid, hull: Hull, across: Array) -> bool:
    """Whether it differs from its hull by drillings and slots alone. `across` are the section's two axes."""
    if not len(hull.inner.triangles) or not is_one_piece(solid):
        return False
    if any(face.covered < face.area / 2 for face in hull.faces):
        return False
    walls = _spread_over(hull.inner)
    points = walls.triangles.mean(1) + FLAT * walls.normals
    # A wall faces another one; the floor of a slot lies between two.
    for directions in (walls.normals, *across):
        spans = solid.spans(points, directions)
        ahead, behind = np.full((2, len(points)), np.inf)
        np.minimum.at(ahead, spans.line[spans.start > 0], spans.start[spans.start > 0])
        np.minimum.at(behind, spans.line[spans.end < 0], -spans.end[spans.end < 0])
        points = points[ahead + behind > WIDEST_SLOT_OR_DRILLING]
    return not len(points)


def _spread_over(surface: Solid) -> Solid:
    """Of the triangles that lie together and face one way, the largest."""
    order = np.argsort(-surface.areas)
    cells = np.hstack([surface.triangles.mean(1) / WIDEST_SLOT_OR_DRILLING, surface.normals])[order].round()
    return Solid(surface.triangles[order[np.unique(cells + 0.0, axis=0, return_index=True)[1]]])


def indexed(solid: Solid) -> tuple[Array, Array]:
    """Its vertices, each once, and its triangles as indices."""
    return welded(solid.vertices.round(6), np.arange(len(solid.vertices)).reshape(-1, 3))


def is_one_piece(solid: Solid) -> bool:
    """Pieces either share no vertex, or share an edge, which then has more than two faces."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    vertices, triangles = indexed(solid)
    ends = triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()
    edges = coo_matrix((np.ones(triangles.size), ends), shape=(len(vertices),) * 2).tocsr()
    return (edges + edges.T).max() <= 2 and connected_components(edges, directed=False)[0] == 1
