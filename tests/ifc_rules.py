"""buildingSMART's validation rules, which ifcopenshell.validate does not know. Each yields what breaks it."""

import re
from collections import Counter
from functools import cache
from math import isclose

import ifcopenshell.util.element
import ifcopenshell.util.pset
import ifcopenshell.util.unit
import numpy as np
from shapely import LinearRing, Polygon

DEPRECATED = ("IfcPresentationStyleAssignment", "IfcMaterialList", "IfcFaceBasedSurfaceModel")
DEPRECATED_IN_4X3 = {
    "IfcBuildingStorey": ("Elevation",),
    "IfcBuilding": ("ElevationOfRefHeight", "ElevationOfTerrain", "BuildingAddress"),
    "IfcSite": ("LandTitleNumber", "SiteAddress"),
}
QUANTITY_KINDS = {
    f"Q_{kind.upper()}": f"IfcQuantity{kind}" for kind in ("Length", "Area", "Volume", "Weight")
}
PRECISION = 1e-5


def IFC101(file):
    if file.schema_identifier not in ("IFC2X3", "IFC4", "IFC4X3_ADD2"):
        yield file.schema_identifier


def IFC102(file):
    yield from (
        entity for entity in file if entity.is_a() in DEPRECATED or entity.is_a().endswith("StandardCase")
    )
    attributes = {"IfcMechanicalFastener": ("NominalDiameter", "NominalLength")}
    for kind, names in (attributes | (DEPRECATED_IN_4X3 if file.schema == "IFC4X3" else {})).items():
        yield from (e for e in file.by_type(kind) for name in names if getattr(e, name) is not None)


def OJT001(file):
    for kind, label in (("IfcObject", "ObjectType"), ("IfcElementType", "ElementType")):
        for entity in file.by_type(kind):
            if getattr(entity, "PredefinedType", None) == "USERDEFINED" and not getattr(entity, label):
                yield entity
    for relation in file.by_type("IfcRelDefinesByType"):
        if relation.RelatingType.PredefinedType != "NOTDEFINED":
            yield from (entity for entity in relation.RelatedObjects if entity.PredefinedType)


@cache
def _template(schema, name):
    return ifcopenshell.util.pset.get_template(schema).get_by_name(name)


def _applies(template, owner):
    for entry in template.ApplicableEntity.split(","):
        kind, _, narrower = entry.strip().partition("/")
        if owner.is_a("IfcMaterial"):
            own = owner.Category
        else:
            own = ifcopenshell.util.element.get_predefined_type(owner)
        is_kind = owner.is_a(kind) or (owner.is_a("IfcTypeObject") and owner.is_a() == f"{kind}Type")
        if is_kind and narrower.lower() in ("", (own or "").lower()):
            return True
    return False


def _standard(file, definition, entries, owners, kind_of):
    template = _template(file.schema_identifier, definition.Name)
    if template is None or not owners or not all(_applies(template, owner) for owner in owners):
        yield definition
        return
    allowed = {entry.Name: entry for entry in template.HasPropertyTemplates}
    yield from (e for e in entries if e.Name not in allowed or not kind_of(e, allowed[e.Name]))


def _owners(definition):
    return [*definition.DefinesType, *(e for rel in definition.DefinesOccurrence for e in rel.RelatedObjects)]


def PSE001(file):
    def is_typed(entry, template):
        return entry.NominalValue.is_a() == template.PrimaryMeasureType and not template.Enumerators

    for found in file.by_type("IfcPropertySet"):
        if found.Name.startswith("Pset_"):
            yield from _standard(file, found, found.HasProperties, _owners(found), is_typed)
    for found in file.by_type("IfcMaterialProperties"):
        yield from _standard(file, found, found.Properties, [found.Material], is_typed)


def PSE002(file):
    for found in file.by_type("IfcPropertySet"):
        if found.Name.lower().startswith("pset") and not found.Name.startswith("Pset_"):
            yield found


def QTY001(file):
    def is_typed(entry, template):
        return entry.is_a() == QUANTITY_KINDS.get(template.TemplateType)

    for found in file.by_type("IfcElementQuantity"):
        yield from _standard(file, found, found.Quantities, _owners(found), is_typed)
        if found.MethodOfMeasurement != "BaseQuantities":
            yield found


def SPS003(file):
    yield from (e for e in file.by_type("IfcElement") if e.Decomposes and e.ContainedInStructure)


def SPS007(file):
    yield from (
        e for e in file.by_type("IfcElement") if not e.Decomposes and len(e.ContainedInStructure) != 1
    )


def OJP001(file):
    for element in file.by_type("IfcElement"):
        for relation in element.Decomposes:
            if element.ObjectPlacement.PlacementRelTo != relation.RelatingObject.ObjectPlacement:
                yield element


def GEM001(file):
    for faces in file.by_type("IfcTriangulatedFaceSet"):
        edges = Counter(edge for a, b, c in faces.CoordIndex for edge in ((a, b), (b, c), (c, a)))
        if not faces.Closed or any(count != 1 or edges[b, a] != 1 for (a, b), count in edges.items()):
            yield faces.id()


def _has_twins(points):
    return len(np.unique((np.array(points) / PRECISION).round(), axis=0)) < len(points)


def GEM111(file):
    """Held against the points of face sets too."""
    for line in (*file.by_type("IfcPolyline"), *file.by_type("IfcPolyLoop")):
        if _has_twins([point.Coordinates for point in line[0]]):
            yield line
    yield from (
        found.id() for found in file.by_type("IfcCartesianPointList3D") if _has_twins(found.CoordList)
    )


def GEM112(file):
    for curve in file.by_type("IfcIndexedPolyCurve"):
        runs = [segment.wrappedValue for segment in curve.Segments]
        is_closed = all(run[-1] == after[0] for run, after in zip(runs, runs[1:] + runs[:1], strict=True))
        if _has_twins(curve.Points.CoordList) or not is_closed:
            yield curve


def BRP003(file):
    """A triangle is planar if it has three corners; other faces could be warped."""
    yield from (*file.by_type("IfcFace"), *file.by_type("IfcIndexedPolygonalFace"))
    for faces in file.by_type("IfcTriangulatedFaceSet"):
        yield from (corners for corners in faces.CoordIndex if len(set(corners)) != 3)


def _ring(curve):
    points, ring = np.array(curve.Points.CoordList) @ [1, 1j], []
    for segment in curve.Segments:
        corners = points[np.array(segment.wrappedValue) - 1]
        if segment.is_a("IfcArcIndex"):
            start, middle, end = corners
            ratio = (end - start) / (middle - start)
            centre = start + (middle - start) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
            sweep = 2 * np.angle((middle - centre) / (start - centre))
            corners = centre + (start - centre) * np.exp(1j * sweep * np.linspace(0, 1, 25))
        ring += [(corner.real, corner.imag) for corner in corners[:-1]]
    return LinearRing(ring)


def SWE001(file):
    for profile in file.by_type("IfcArbitraryClosedProfileDef"):
        if not Polygon(
            _ring(profile.OuterCurve), list(map(_ring, getattr(profile, "InnerCurves", ())))
        ).is_valid:
            yield profile


def GEM051(file):
    if "Model" not in [
        context.ContextType for context in file.by_type("IfcProject")[0].RepresentationContexts
    ]:
        yield "no Model context"


def GEM052(file):
    contexts = file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    yield from (context for context in contexts if not context.HasSubContexts)
    for shape in file.by_type("IfcShapeRepresentation"):
        if shape.ContextOfItems.ContextIdentifier != shape.RepresentationIdentifier:
            yield shape


def MPD001(file):
    for shape in file.by_type("IfcShapeRepresentation"):
        for item in (item for item in shape.Items if item.is_a("IfcMappedItem")):
            source = item.MappingSource.MappedRepresentation
            if (source.RepresentationIdentifier, shape.RepresentationType) != (
                shape.RepresentationIdentifier,
                "MappedRepresentation",
            ):
                yield shape


def GRF003(file):
    if file.by_type("IfcBuilding") and not file.by_type("IfcProjectedCRS"):
        yield "no CRS"


def GRF004(file):
    """The form of the code. Whether EPSG lists it is not known here."""
    yield from (crs for crs in file.by_type("IfcProjectedCRS") if not re.fullmatch(r"EPSG:\d{4,5}", crs.Name))


def GRF005(file):
    own = ifcopenshell.util.unit.calculate_unit_scale(file)
    for conversion in file.by_type("IfcMapConversion"):
        unit, size = conversion.TargetCRS.MapUnit, 1.0
        if unit and unit.is_a("IfcConversionBasedUnit"):
            unit, size = (
                unit.ConversionFactor.UnitComponent,
                unit.ConversionFactor.ValueComponent.wrappedValue,
            )
        size = size * ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) if unit else own
        if not isclose(conversion.Scale or 1, own / size):
            yield conversion


def PJS003(file):
    ids = Counter(entity.GlobalId for entity in file.by_type("IfcRoot"))
    yield from (text for text, count in ids.items() if count > 1 or not re.fullmatch(r"[0-3][\w$]{21}", text))


RULES = {name: rule for name, rule in dict(globals()).items() if re.fullmatch(r"[A-Z]{3}\d{3}", name)}


def broken_rules(file):
    return {name: found[:3] for name, rule in RULES.items() if (found := list(map(str, rule(file))))}
