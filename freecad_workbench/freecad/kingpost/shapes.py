"""Between the core's geometry and FreeCAD's shapes."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import Part
from numpy.typing import ArrayLike

from freecad.kingpost.placements import frame_of, placement_of, plain, vector
from kingpost import Bearing, Cable, FastenerGroup, InputError, Mesh, Pin, Weld
from kingpost.geometry.body import Body
from kingpost.geometry.contact import contacts
from kingpost.geometry.fasteners import FastenerShape, fasteners
from kingpost.geometry.hardware import prisms_of
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Frame
from kingpost.model.values import Element

Shape = Any
MESH_TOLERANCE = 0.05
SAME_DECIMALS, LEVER = 6, 1e3
"""Lengths that agree to so many decimals are the same. An angle counts by what it moves at this distance."""
MOST_SOLIDS = 1024
_solids: dict[Hashable, Shape] = {}


def prism_shape(prism: Prism) -> Shape:
    return _shared(prism, ())


def _shared(blank: Prism, tools: Sequence[Prism]) -> Shape:
    """Like parts are one solid in different places, which FreeCAD also meshes only once."""
    local = [replace(tool, frame=_within(tool.frame, blank.frame)) for tool in tools]
    key = (
        _figures(blank),
        *((_figures(tool), _pose(tool.frame)) for tool in local),
    )

    def made() -> Shape:
        return _extruded(blank).cut([prism_shape(tool) for tool in local]) if tools else _extruded(blank)

    return _kept(key, made, blank.frame)


def _group_shape(frame: Frame, placed: Sequence[tuple[FastenerShape, Frame]]) -> Shape:
    local, world = [(shape, _within(own, frame)) for shape, own in placed], Frame(np.zeros(3), np.eye(3))

    def made() -> Shape:
        shapes = {shape: prisms_shape(shape.prisms(world)) for shape in {shape for shape, _ in placed}}
        return Part.Compound([_placed(shapes[shape], own) for shape, own in local])

    return _kept(tuple((shape, _pose(own)) for shape, own in local), made, frame)


def _kept(key: Hashable, made: Callable[[], Shape], frame: Frame) -> Shape:
    shape = _solids[key] = _solids.pop(key) if key in _solids else made()
    if len(_solids) > MOST_SOLIDS:
        del _solids[next(iter(_solids))]
    return _placed(shape, frame)


def _placed(shape: Shape, frame: Frame) -> Shape:
    return shape.transformed(placement_of(frame).toMatrix())


def are_same(first: Sequence[Shape], second: Sequence[Shape]) -> bool:
    """Whether they are the very same shapes in the same places, so that FreeCAD need not mesh them again."""
    return len(first) == len(second) and all(
        one.isPartner(other) and _pose(frame_of(one.Placement)) == _pose(frame_of(other.Placement))
        for one, other in zip(first, second, strict=True)
    )


def _pose(frame: Frame) -> bytes:
    return _rounded(frame.origin, frame.axes * LEVER)


def forget_solids() -> None:
    _solids.clear()


def _within(frame: Frame, outer: Frame) -> Frame:
    return Frame(outer.to_local(frame.origin), frame.axes @ outer.axes.T)


def _figures(prism: Prism) -> tuple[bytes, ...]:
    outlines = (_rounded(each.corners, each.sweeps * LEVER) for each in (prism.outline, *prism.voids))
    return _rounded((prism.bottom, prism.top), prism.bores), *outlines


def _rounded(*arrays: ArrayLike) -> bytes:
    return (np.concatenate([np.ravel(array) for array in arrays]).round(SAME_DECIMALS) + 0.0).tobytes()


def _extruded(prism: Prism) -> Shape:
    """In its own frame."""
    face = Part.Face(_wire(prism.outline, prism.bottom))
    if prism.bores or prism.voids:
        # A hole must run the other way round than the outline.
        turn = -1 if prism.outline.is_anticlockwise else 1
        voids = [_wire(void, prism.bottom) for void in prism.voids]
        bores = [_circle(u, v, prism.bottom, diameter, turn) for u, v, diameter in prism.bores]
        face.cutHoles([*bores, *(void.reversed() for void in voids)])
    return face.extrude(vector((0, 0, prism.height)))


def prisms_shape(prisms: Iterable[Prism]) -> Shape:
    return Part.Compound([prism_shape(prism) for prism in prisms])


def element_shape(scene: Scene, element: Element) -> Shape:
    """In global coordinates. A bearing shows as the outline of its contact."""
    if isinstance(element, FastenerGroup):
        return _group_shape(element.frame, fasteners(element, scene.stack(element)))
    if isinstance(element, Bearing):
        rims = (contact.rim for contact in contacts(*(scene.piece(name).solid for name in element.between)))
        return Part.Compound([Part.makePolygon([vector(point) for point in (*rim, rim[0])]) for rim in rims])
    if isinstance(element, Cable | Pin | Weld):
        return prisms_shape(prisms_of(scene, element))
    return _piece_shape(scene.piece(element.id))


def _piece_shape(piece: Piece) -> Shape:
    """With its fittings."""
    shapes = [
        *map(body_shape, piece.bodies),
        *(prism_shape(p) for fitting in piece.fittings for p in fitting.prisms),
    ]
    return shapes[0] if len(shapes) == 1 else Part.Compound(shapes)


def body_shape(body: Body, blank: Shape | None = None) -> Shape:
    """`blank` is the exact shape of a blank that the core knows as a mesh."""
    if blank is None:
        if isinstance(body.blank, Prism):
            return _shared(body.blank, body.tools)
        blank = solid_shape(body.blank)
    return blank.cut([prism_shape(tool) for tool in body.tools]) if body.tools else blank


def solid_shape(solid: Solid) -> Shape:
    """A solid with flat faces merged; a shell if the surface is open."""
    shape = Part.Shape()
    corners = np.arange(len(solid.vertices)).reshape(-1, 3).tolist()
    shape.makeShapeFromMesh(([vector(point) for point in solid.vertices], list(map(tuple, corners))), 1e-4)
    shape.sewShape()
    if len(shape.Shells) == 1 and shape.Shells[0].isClosed():
        return Part.Solid(shape.Shells[0]).removeSplitter()
    return shape


def mesh_of(shape: Shape) -> Mesh:
    if shape.isNull() or not shape.Faces:
        raise InputError("has no faces to measure")
    # A copy has no coarse mesh left over from the display.
    points, triangles = shape.copy().tessellate(MESH_TOLERANCE)
    return Mesh(vertices=tuple(plain(point) for point in points), triangles=triangles)  # type: ignore[misc]


def outline_of(shape: Shape) -> list[tuple[float, ...]]:
    """The corners of a closed wire of lines and arcs in the x-y plane."""
    if len(shape.Wires) != 1 or not shape.Wires[0].isClosed():
        raise InputError("must be one closed outline; holes come from fasteners and pins")
    wire, outline = shape.Wires[0], []
    if any(not isinstance(edge.Curve, Part.Line | Part.Circle) for edge in wire.Edges):
        raise InputError("may hold only lines and arcs of circles")
    if len(wire.Edges) == 1:
        circle = wire.Edges[0].Curve
        return [(circle.Center.x + side * circle.Radius, circle.Center.y, 180.0) for side in (1, -1)]
    corners = [np.array(plain(vertex.Point)[:2]) for vertex in wire.OrderedVertexes]
    for edge, start, end in zip(wire.OrderedEdges, corners, corners[1:] + corners[:1], strict=True):
        middle = np.array(plain(edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2))[:2])
        bulge = 2 * cross_2d(middle - start, end - start) / ((end - start) @ (end - start))
        outline.append(plain((*start, np.degrees(4 * np.arctan(bulge)))))
    return outline


def _wire(outline: Outline, z: float) -> Shape:
    if outline.is_circle:
        u, v = outline.corners.mean(0)
        return _circle(u, v, z, float(np.linalg.norm(outline.corners[0] - outline.corners[1])))
    edges = []
    for edge in outline.edges():
        points = [vector((*point, z)) for point in edge if point is not None]
        edges.append((Part.LineSegment(*points) if len(points) == 2 else Part.Arc(*points)).toShape())
    return Part.Wire(edges)


def _circle(u: float, v: float, z: float, diameter: float, turn: int = 1) -> Shape:
    return Part.Wire(Part.makeCircle(diameter / 2, vector((u, v, z)), vector((0, 0, turn))))
