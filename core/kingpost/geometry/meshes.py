"""Solids that were shaped elsewhere, made ready for measuring."""

import numpy as np

from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import cross_2d, first_crossing, following
from kingpost.maths.vectors import Array, Frame, norms, square_to
from kingpost.model.mesh import Mesh
from kingpost.model.steel import MOST_CORNERS

# A void this much wider than its fastener is an opening, not the fastener's hole.
WIDEST_CLEARANCE = 6.0
SAME_POINT = 1e-3


def welded(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    """The same surface with each point listed once."""
    _, first, index = np.unique(vertices.round(4) + 0.0, axis=0, return_index=True, return_inverse=True)
    corners = index.reshape(-1)[triangles]
    return vertices[first], corners[(corners != np.roll(corners, 1, axis=1)).all(-1)]


def is_closed(mesh: Mesh) -> bool:
    """Whether distinct triangles enclose a volume, walking each edge as often one way as the other."""
    vertices, triangles = welded(np.array(mesh.vertices), np.array(mesh.triangles))
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    paired = np.array_equal(np.sort(starts * len(vertices) + ends), np.sort(ends * len(vertices) + starts))
    rolled = np.take_along_axis(triangles, (triangles.argmin(-1)[:, None] + np.arange(3)) % 3, axis=1)
    return paired and 0 < len(np.unique(rolled, axis=0)) == len(triangles) and solid_of(mesh).volume > 1


def solid_of(mesh: Mesh) -> Solid:
    solid = Solid.of(np.array(mesh.vertices)[np.array(mesh.triangles)])
    return solid if solid.volume >= 0 else Solid(solid.triangles[:, ::-1])


def plugged(solid: Solid, centre: Array, axis: Array, diameter: float) -> tuple[Solid, float | None]:
    """The solid without the hole that it already has for a fastener, and that hole's diameter."""
    offsets = solid.triangles - centre
    radial: Array = offsets - (offsets @ axis)[..., None] * axis
    radii = norms(radial)
    on_wall = (radii <= (diameter + WIDEST_CLEARANCE) / 2).all(-1) & (np.abs(solid.normals @ axis) < SQUARE)
    on_wall &= (radial.mean(1) * solid.normals).sum(-1) < 0
    # A hole's wall goes all the way round, so its normals cancel.
    areas = solid.areas[on_wall]
    if not on_wall.any() or norms(areas @ solid.normals[on_wall]) > 0.01 * areas.sum():
        return solid, None
    radius = float(radii[on_wall].max())
    on_axis = solid.triangles - radial * (radii <= radius + SAME_POINT)[..., None]
    return Solid.of(on_axis), round(2 * radius, 2)


def as_flat_plate(solid: Solid) -> Prism | None:
    """The prism that a solid is, if it is a flat plate without openings."""
    normal = np.linalg.eigh((solid.normals.T * solid.areas) @ solid.normals)[1][:, -1]
    frame = Frame.on_plane(solid.vertices.mean(0), square_to(normal), normal)
    heights = frame.to_local(solid.triangles)[..., 2]
    bottom, top = float(heights.min()), float(heights.max())
    is_face = ((heights - bottom < SAME_POINT).all(-1)) | ((top - heights < SAME_POINT).all(-1))
    if not (is_face | (np.abs(solid.normals @ normal) < SQUARE)).all():
        return None
    corners = _single_loop(solid.section(frame, (bottom + top) / 2))
    is_simple = corners is not None and 2 < len(corners) <= MOST_CORNERS and not first_crossing(corners)
    return None if corners is None or not is_simple else Prism(frame, Outline.straight(corners), bottom, top)


def _single_loop(segments: Array) -> Array | None:
    order, unused = [0], np.arange(1, len(segments))
    while len(unused):
        gaps = norms(segments[unused, 0] - segments[order[-1], 1])
        if gaps.min() > SAME_POINT:
            return None
        order.append(int(unused[gaps.argmin()]))
        unused = np.delete(unused, gaps.argmin())
    corners = segments[order, 0]
    corners = corners[norms(following(corners) - corners) > SAME_POINT]
    leaving = following(corners) - corners
    leaving /= norms(leaving)[:, None]
    return corners[np.abs(cross_2d(np.roll(leaving, 1, axis=0), leaving)) > 1e-5]
