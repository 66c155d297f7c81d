"""An element's body as triangles, in the file's world coordinates and in mm."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array

MM_PER_METRE = 1000
DEFLECTION_IN_METRES = 5e-4
FARTHEST = 1e8
BODIES = ("Body", "Facetation", "Body-Fallback", None)
# Some versions log an error for each material that has no colour.
KERNEL_ERROR = re.compile(r"^\[error\](?!.*\n#\d+=Ifc\w*(?:Material|Style))", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True, eq=False)
class Shaped:
    """`axes` are those of its placement, as rows. `axis` holds the ends of its "Axis", if that is a line."""

    solid: Solid
    axes: Array
    axis: Array | None
    doubt: str


def shape_of(element: Any, mm_per_unit: float) -> Shaped:
    """With its openings taken out. Raises InputError."""
    import ifcopenshell

    listed = element.Representation.Representations if element.Representation else ()
    shapes = {shape.RepresentationIdentifier: shape for shape in reversed(listed)}
    body = next((shapes[name] for name in BODIES if name in shapes), None)
    if body is None:
        raise InputError("it has no body")
    ifcopenshell.get_log()
    matrix, doubt = _placement(element), ""
    if any(map(_is_subtracted, element.HasOpenings)):
        triangles, whole = (_tessellated(element, body, with_openings) for with_openings in (True, False))
        if abs(Solid(whole).volume - Solid(triangles).volume) < 1:
            doubt = "the file gives it an opening that took nothing away"
    elif any(map(_is_subtracted, _openings_of_wholes(element))):
        triangles = _tessellated(element, body, with_openings=True)
    elif body.Items and all(item.is_a("IfcTriangulatedFaceSet") for item in body.Items):
        # The kernel takes seconds to sew a mesh that needs no sewing here.
        triangles = np.concatenate([_listed(item) for item in body.Items]) * mm_per_unit
    else:
        triangles = _tessellated(element, body, with_openings=False)
    # The kernel goes on without an item, a clipping or an opening that it cannot build.
    if KERNEL_ERROR.search(ifcopenshell.get_log()):
        doubt = doubt or "a part of its geometry could not be built"
    axes, origin, axis = matrix[:3, :3], matrix[3, :3] * MM_PER_METRE, _line(shapes.get("Axis"))
    solid = _solid(triangles @ axes + origin)
    return Shaped(solid, axes, None if axis is None else axis * mm_per_unit @ axes + origin, doubt)


def _placement(element: Any) -> Array:
    """Three axes and the origin in metres, as rows."""
    from ifcopenshell.geom import create_shape, settings

    if element.ObjectPlacement is None:
        raise InputError("it has no placement")
    try:
        return np.reshape(create_shape(settings(), element.ObjectPlacement).matrix, (4, 4))
    except RuntimeError:
        raise InputError("its placement cannot be worked out") from None


def _tessellated(element: Any, body: Any, with_openings: bool) -> Array:
    """In the element's own axes."""
    from ifcopenshell.geom import create_shape, settings

    chosen = settings()
    chosen.set("mesher-linear-deflection", DEFLECTION_IN_METRES)
    chosen.set("disable-opening-subtractions", not with_openings)
    try:
        shape = create_shape(chosen, element, body)
    except RuntimeError:
        raise InputError("its body cannot be built") from None
    corners = np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)
    return np.reshape(shape.geometry.verts, (-1, 3))[corners] * MM_PER_METRE


def _listed(face_set: Any) -> Array:
    points = np.array(face_set.Coordinates.CoordList, dtype=float)
    for numbers in filter(None, (getattr(face_set, "PnIndex", None), face_set.CoordIndex)):
        if np.min(numbers) < 1 or np.max(numbers) > len(points):
            raise InputError("its mesh names a point that it lacks")
        points = points[np.array(numbers) - 1]
    return points.reshape(len(face_set.CoordIndex), 3, 3)


def _solid(triangles: Array) -> Solid:
    if not (np.abs(triangles) < FARTHEST).all():
        raise InputError("it lies more than 100 km from the origin; ask for a file in local coordinates")
    solid = Solid.of(triangles)
    if not len(solid.triangles):
        raise InputError("its body has no faces")
    return solid if solid.volume >= 0 else Solid(solid.triangles[:, ::-1])


def _openings_of_wholes(element: Any) -> Iterator[Any]:
    """A window in a wall goes through the wall's studs."""
    while element.Decomposes:
        element = element.Decomposes[0].RelatingObject
        yield from getattr(element, "HasOpenings", ())


def _is_subtracted(voiding: Any) -> bool:
    """An opening that has only a "Reference" shape is already cut in the body."""
    shape = voiding.RelatedOpeningElement.Representation
    return not shape or any(each.RepresentationIdentifier != "Reference" for each in shape.Representations)


def _line(shape: Any) -> Array | None:
    is_line = shape and len(shape.Items) == 1 and shape.Items[0].is_a("IfcPolyline")
    points = [point.Coordinates for point in shape.Items[0].Points] if is_line else []
    return np.array(points) if [len(point) for point in points] == [3, 3] else None
