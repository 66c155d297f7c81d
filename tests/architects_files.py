"""IFC files as architects' programs write them, entity by entity. Arguments are in mm."""

from itertools import product

import ifcopenshell
import numpy as np
from scipy.spatial import ConvexHull

from kingpost import Model
from kingpost.model.identity import derived_id
from kingpost_ifc.importing.reading import read_members
from kingpost_ifc.importing.revision import Revision

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
PREFIXES = {"mm": "MILLI", "cm": "CENTI", "m": None}
FORMS = ("extrusion", "mapped", "brep", "mesh", "polygons")


def corners_of(length, width, depth, slopes=((0, 0), (0, 0))):
    """Of a bar along x from 0. Each end face recedes by its slopes times y and z from its foremost corner."""
    corners = []
    for end, y, z in product((0, 1), (-width / 2, width / 2), (-depth / 2, depth / 2)):
        across, up = slopes[end]
        recess = across * y + up * z + (abs(across) * width + abs(up) * depth) / 2
        corners.append((length - recess if end else recess, y, z))
    return np.array(corners)


class Drawing:
    def __init__(self, schema="IFC4", unit="mm", project="House", storey=(0, 0, 0)):
        self.file, self.scale = ifcopenshell.file(schema=schema), UNITS[unit]
        self.new = new = self.file.create_entity
        length = new("IfcSIUnit", None, "LENGTHUNIT", PREFIXES.get(unit), "METRE")
        if unit not in PREFIXES:
            factor = new("IfcMeasureWithUnit", new("IfcLengthMeasure", self.scale / 1000), length)
            exponents = new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", unit, factor)
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-6, self.axes())
        self.project = self.rooted("IfcProject", project, Name=project, RepresentationContexts=[self.context])
        self.project.UnitsInContext = new("IfcUnitAssignment", [length])
        self.storey = new("IfcLocalPlacement", None, self.axes(storey))

    def rooted(self, kind, key, **attributes):
        return self.new(kind, GlobalId=derived_id(kind, key), **attributes)

    def point(self, point):
        return self.new("IfcCartesianPoint", (np.array(point, float) / self.scale).tolist())

    def direction(self, direction):
        return self.new("IfcDirection", np.array(direction, float).tolist())

    def axes(self, origin=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def rectangle(self, width, depth):
        centre = self.new("IfcAxis2Placement2D", self.point((0, 0)))
        return self.new(
            "IfcRectangleProfileDef", "AREA", None, centre, width / self.scale, depth / self.scale
        )

    def circle(self, diameter):
        centre = self.new("IfcAxis2Placement2D", self.point((0, 0)))
        return self.new("IfcCircleProfileDef", "AREA", None, centre, diameter / 2 / self.scale)

    def outline(self, corners):
        points = [self.point(corner) for corner in corners]
        curve = self.new("IfcPolyline", [*points, points[0]])
        return self.new("IfcArbitraryClosedProfileDef", "AREA", None, curve)

    def along(self, profile, length, origin=(0, 0, 0)):
        """Extruded along x, with the profile's y along z."""
        place = self.axes(origin, (1, 0, 0), (0, 1, 0))
        return self.new(
            "IfcExtrudedAreaSolid", profile, place, self.direction((0, 0, 1)), length / self.scale
        )

    def across(self, profile, width, x=0, z=0):
        """Extruded along y, with the profile in the x-z plane."""
        place = self.axes((x, width / 2, z), (0, -1, 0))
        return self.new("IfcExtrudedAreaSolid", profile, place, self.direction((0, 0, 1)), width / self.scale)

    def bar(self, length, width, depth, slopes=((0, 0), (0, 0)), form="extrusion"):
        corners = corners_of(length, width, depth, slopes)
        if form in FORMS[2:]:
            return self.faceted(corners, form)
        item = self.along(self.rectangle(width, depth), length)
        for end, (across, up) in enumerate(slopes):
            if across or up:
                outward = np.array([2 * end - 1, across, up])
                place = self.axes(corners[4 * end], outward, np.cross(outward, (0, 1, 0)))
                beyond = self.new("IfcHalfSpaceSolid", self.new("IfcPlane", place), False)
                item = self.new("IfcBooleanClippingResult", "DIFFERENCE", item, beyond)
        if form == "mapped":
            source = self.new("IfcRepresentationMap", self.axes(), self.shape([item]))
            target = self.new("IfcCartesianTransformationOperator3D", LocalOrigin=self.point((0, 0, 0)))
            return self.new("IfcMappedItem", source, target)
        return item

    def faceted(self, corners, form="mesh"):
        """The convex hull. IFC2X3 has no meshes, so it gets a brep."""
        hull = ConvexHull(corners)
        triangles = [
            (a, b, c)
            if np.cross(corners[b] - corners[a], corners[c] - corners[a]) @ plane[:3] > 0
            else (a, c, b)
            for (a, b, c), plane in zip(hull.simplices.tolist(), hull.equations, strict=True)
        ]
        if form != "brep" and self.file.schema != "IFC2X3":
            listed = self.new("IfcCartesianPointList3D", (corners / self.scale).tolist())
            indices = (np.array(triangles) + 1).tolist()
            if form == "polygons":
                faces = [self.new("IfcIndexedPolygonalFace", face) for face in indices]
                return self.new("IfcPolygonalFaceSet", Coordinates=listed, Faces=faces)
            return self.new("IfcTriangulatedFaceSet", Coordinates=listed, CoordIndex=indices)
        points = [self.point(corner) for corner in corners]
        loops = (self.new("IfcPolyLoop", [points[index] for index in triangle]) for triangle in triangles)
        faces = [self.new("IfcFace", [self.new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        return self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces))

    def shape(self, items):
        return self.new("IfcShapeRepresentation", self.context, "Body", "SolidModel", items)

    def element(self, name, *items, kind="IfcBeam", material="Timber", key=None, **place):
        element = self.rooted(kind, key or name, Name=name)
        element.ObjectPlacement = self.new("IfcLocalPlacement", self.storey, self.axes(**place))
        if items:
            element.Representation = self.new("IfcProductDefinitionShape", None, None, [self.shape(items)])
        if material:
            made = {"RelatedObjects": [element], "RelatingMaterial": self.new("IfcMaterial", material)}
            self.rooted("IfcRelAssociatesMaterial", element.GlobalId, **made)
        return element

    def beam(self, name, length=4000, width=120, depth=240, slopes=((0, 0), (0, 0)), **rest):
        return self.element(name, self.bar(length, width, depth, slopes), **rest)

    def open_up(self, element, item):
        opening = self.element(f"in {element.Name}", item, kind="IfcOpeningElement", material=None)
        opening.ObjectPlacement.PlacementRelTo = element.ObjectPlacement
        voiding = {"RelatingBuildingElement": element, "RelatedOpeningElement": opening}
        self.rooted("IfcRelVoidsElement", opening.GlobalId, **voiding)

    def saved(self, path):
        path.write_text(self.file.to_string())
        return path


def imported(path, earlier=None, grades=None):

    return Revision(earlier or Model(), read_members(path), grades or {})


def changes(revision):
    return {(change.kind, change.name) for change in revision.changes}


def gap(points, others):
    """How far the convex hulls of two sets of points lie apart, in any of many directions."""
    directions = np.random.default_rng(0).normal(size=(3, 2000))
    directions /= np.linalg.norm(directions, axis=0)
    return np.abs((points @ directions).max(0) - (others @ directions).max(0)).max()
