"""The core's geometry as IFC: extrusions where they do, and triangles for the rest."""

from collections.abc import Hashable, Sequence

import numpy as np

from kingpost import InputError
from kingpost.geometry.body import Body
from kingpost.geometry.meshes import welded
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, Frame, square_to
from kingpost.reports.colours import Colour
from kingpost_ifc.project import Entity, Project, plain
from kingpost_ifc.setting import Setting

Style = tuple[str, Colour]
DEFLECTION_IN_METRES = 2e-5
DIGITS = 4
"""Of a mm. Shapes that agree so far are written once."""
REPRESENTATIONS = {
    "IfcExtrudedAreaSolid": "SweptSolid",
    "IfcMappedItem": "MappedRepresentation",
    "IfcTriangulatedFaceSet": "Tessellation",
    "IfcBooleanResult": "CSG",
}


class Shapes:
    """Geometry is written relative to the frame of its element, so like elements share their items."""

    def __init__(self, project: Project) -> None:
        self.project, self.new = project, project.new
        self._profiles: dict[Hashable, Entity] = {}
        self._items: dict[Hashable, Entity] = {}
        self._meshes: dict[Hashable, Solid] = {}

    def representation(self, items: Sequence[Entity]) -> Entity:
        kind = REPRESENTATIONS[items[0].is_a()]
        return self.new("IfcShapeRepresentation", self.project.body_context, "Body", kind, items)

    def axis(self, length: float) -> Entity:
        """A member's ends may lie beyond its cuts, where its body does not show them."""
        ends = [self.project.shared("IfcCartesianPoint", (x, 0.0, 0.0)) for x in (0.0, round(length, 7))]
        context, line = self.project.subcontext("Axis", "GRAPH_VIEW"), self.new("IfcPolyline", ends)
        return self.new("IfcShapeRepresentation", context, "Axis", "Curve3D", [line])

    def product_shape(self, items: Sequence[Entity]) -> Entity:
        return self.new("IfcProductDefinitionShape", None, None, [self.representation(items)])

    def bodies(self, bodies: Sequence[Body], frame: Frame, style: Style) -> list[Entity]:
        """The items of one representation must be all extrusions or all triangles."""
        prisms = [body.blank for body in bodies if isinstance(body.blank, Prism) and not body.tools]
        if len(prisms) == len(bodies):
            return self.extrusions(prisms, frame, style)
        return [self._mesh(_local_body(body, frame), style) for body in bodies]

    def extrusions(self, prisms: Sequence[Prism], frame: Frame, style: Style) -> list[Entity]:
        items = []
        for prism in (_local(prism, frame) for prism in prisms):
            key = _key(prism), style
            if key not in self._items:
                self._items[key] = self._painted(self._solid(prism), style)
            items.append(self._items[key])
        return items

    def _mesh(self, body: Body, style: Style) -> Entity:
        key = _key(body.blank), frozenset(map(_key, body.tools))
        if (key, style) not in self._items:
            if key not in self._meshes:
                self._meshes[key] = _machined(body)
            self._items[key, style] = self._painted(self._solid(self._meshes[key]), style)
        return self._items[key, style]

    def _painted(self, item: Entity, style: Style) -> Entity:
        shared, (name, colour) = self.project.shared, style
        shading = shared("IfcSurfaceStyleShading", shared("IfcColourRgb", None, *colour), 0.0)
        self.new("IfcStyledItem", item, [shared("IfcSurfaceStyle", name, "BOTH", (shading,))])
        return item

    def _solid(self, shape: Prism | Solid) -> Entity:
        if isinstance(shape, Solid):
            return self._face_set(shape.triangles)
        up, position = self.project.shared("IfcDirection", (0.0, 0.0, 1.0)), self.project.axes(shape.frame)
        return self.new("IfcExtrudedAreaSolid", self._profile(shape), position, up, round(shape.height, 7))

    def _profile(self, prism: Prism) -> Entity:
        key = _profile_key(prism)
        if key not in self._profiles:
            outer = self._curve(prism.outline)
            bores = (Outline.circle(diameter, u, v) for u, v, diameter in prism.bores)
            if voids := [self._curve(outline) for outline in (*bores, *prism.voids)]:
                self._profiles[key] = self.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, voids)
            else:
                self._profiles[key] = self.new("IfcArbitraryClosedProfileDef", "AREA", None, outer)
        return self._profiles[key]

    def _curve(self, outline: Outline) -> Entity:
        edges = [[start] if middle is None else [start, middle] for start, middle, _ in outline.edges()]
        points: Array = np.concatenate(edges)
        segments, first = [], 0
        for edge in edges:
            indices = [(first + step) % len(points) + 1 for step in range(len(edge) + 1)]
            segments.append(self.new("IfcLineIndex" if len(edge) == 1 else "IfcArcIndex", indices))
            first += len(edge)
        return self.new(
            "IfcIndexedPolyCurve", self.new("IfcCartesianPointList2D", plain(points)), segments, False
        )

    def _face_set(self, triangles: Array) -> Entity:
        vertices, corners = welded(triangles.reshape(-1, 3), np.arange(triangles.size // 3).reshape(-1, 3))
        points = self.new("IfcCartesianPointList3D", plain(vertices))
        return self.new(
            "IfcTriangulatedFaceSet",
            Coordinates=points,
            Closed=_is_shell(corners),
            CoordIndex=(corners + 1).tolist(),
        )

    def difference(self, body: Body) -> Entity:
        item = self._solid(body.blank)
        for tool in body.tools:
            item = self.new("IfcBooleanResult", "DIFFERENCE", item, self._solid(tool))
        return self.representation([item])


def _machined(body: Body) -> Solid:
    """Reference View has no booleans, so ifcopenshell's kernel works them out in a file of their own."""
    import ifcopenshell.geom

    if isinstance(body.blank, Solid) and not body.tools:
        return body.blank
    shapes = Shapes(Project("Machining", "", "IFC4", Setting()))
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-linear-deflection", DEFLECTION_IN_METRES)
    try:
        mesh = ifcopenshell.geom.create_shape(settings, shapes.difference(body))
    except RuntimeError as error:
        raise InputError(f"its holes and slots cannot be cut for IFC: {error}") from None
    triangles = np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3))] * 1000
    if abs(Solid(triangles).volume / body.volume - 1) > 0.02:
        raise InputError("its holes and slots cannot be cut for IFC; they may overlap")
    return Solid(triangles.round(DIGITS))


def _is_shell(corners: Array) -> bool:
    """IFC calls a face set closed only if each edge is walked exactly once each way."""
    starts, ends, count = corners.ravel(), np.roll(corners, -1, axis=1).ravel(), corners.max() + 1
    return np.array_equal(np.unique(starts * count + ends), np.sort(ends * count + starts))


def _local_body(body: Body, frame: Frame) -> Body:
    blank = body.blank
    local = _local(blank, frame) if isinstance(blank, Prism) else Solid(frame.to_local(blank.triangles))
    return Body(local, tuple(_local(tool, frame) for tool in body.tools), body.volume)


def _local(prism: Prism, frame: Frame) -> Prism:
    """The same prism seen from `frame`, with its own frame at its bottom."""
    origin, axes = (
        frame.to_local(prism.frame.to_global([0, 0, prism.bottom])),
        prism.frame.axes @ frame.axes.T,
    )
    base, outline = Frame(origin, axes), prism.outline
    if outline.is_circle and not (prism.bores or prism.voids or outline.corners.sum(0).any()):
        # A cylinder's x axis is arbitrary, and would tell like parts apart.
        base = Frame.on_plane(origin, square_to(base.z.round(9)), base.z)
    return Prism(base, outline, 0.0, float(prism.height), prism.bores, prism.voids)


def _key(shape: Prism | Solid) -> Hashable:
    if isinstance(shape, Solid):
        return _rounded(shape.triangles)
    return (
        _profile_key(shape),
        _rounded(np.append(shape.frame.origin, shape.top)),
        _rounded(shape.frame.axes, 9),
    )


def _profile_key(prism: Prism) -> Hashable:
    outlines = ((_rounded(o.corners), _rounded(o.sweeps, 9)) for o in (prism.outline, *prism.voids))
    return *outlines, _rounded(np.array(prism.bores))


def _rounded(numbers: Array, digits: int = DIGITS) -> bytes:
    return (numbers.round(digits) + 0.0).tobytes()
