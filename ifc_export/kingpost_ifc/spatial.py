"""Writing a setting: the spatial structure and the map conversion."""

from dataclasses import dataclass
from math import isclose

from kingpost import InputError
from kingpost.maths.vectors import Frame
from kingpost_ifc.project import LONGEST_LABEL, Entity, Project
from kingpost_ifc.setting import BUILDING, SITE, STOREY, WORLD, Conversion, Place, Setting

DEPRECATED_IN_4X3 = ("Elevation", "ElevationOfRefHeight", "ElevationOfTerrain")
ONLY_IN_4X3 = ("PredefinedType", "UsageType")
PREFIXES = {1000.0: None, 10.0: "CENTI", 1.0: "MILLI"}
FACTORS = ("FactorX", "FactorY", "FactorZ")


@dataclass(frozen=True, eq=False)
class Holder:
    """A place or an assembly. What it holds is placed relative to it."""

    entity: Entity
    frame: Frame

    def placement(self, project: Project, frame: Frame) -> Entity:
        outer = getattr(self.entity, "ObjectPlacement", None)
        return project.new("IfcLocalPlacement", outer, project.axes(frame, self.frame))

    def hold(self, project: Project, entity: Entity) -> None:
        if entity.is_a("IfcElement") and self.entity.is_a("IfcSpatialElement"):
            project.link("IfcRelContainedInSpatialStructure", self.entity, entity)
        else:
            project.link("IfcRelAggregates", self.entity, entity, self.entity.GlobalId)


def write_setting(project: Project, setting: Setting) -> dict[Place | None, Holder]:
    holders: dict[Place | None, Holder] = {None: Holder(project.root, WORLD)}
    left_out = DEPRECATED_IN_4X3 if project.is_4x3 else ONLY_IN_4X3
    for place in setting.places:
        parent = holders[place.parent]
        entity = project.new(
            place.kind if project.is_4x3 else _kind_in_ifc4(place),
            GlobalId=place.global_id,
            Name=place.name[:LONGEST_LABEL] or None,
            ObjectPlacement=parent.placement(project, place.frame),
            **{name: value for name, value in place.attributes.items() if name not in left_out},
        )
        parent.hold(project, entity)
        holders[place] = Holder(entity, place.frame)
    if setting.conversion:
        _write_conversion(project, setting.conversion)
    return holders


def _kind_in_ifc4(place: Place) -> str:
    """IFC4 has no bridges or roads."""
    if place.kind in (SITE, BUILDING, STOREY):
        return place.kind
    return STOREY if "Part" in place.kind else BUILDING


def _write_conversion(project: Project, conversion: Conversion) -> None:
    unit = conversion.unit and _map_unit(project, *conversion.unit)
    crs = project.new("IfcProjectedCRS", MapUnit=unit, **conversion.crs)
    if conversion.well_known_text and project.is_4x3:
        project.new("IfcWellKnownText", conversion.well_known_text, crs)
    elif conversion.well_known_text:
        crs.Description = conversion.well_known_text
    figures = dict(conversion.figures)
    if factors := {figures[name] for name in FACTORS if name in figures}:
        if len(factors) > 1 and not project.is_4x3:
            raise InputError(
                "the architect's map is scaled differently along its axes; only IFC4X3 can say so"
            )
        if len(factors) == 1:
            figures = {name: value for name, value in figures.items() if name not in FACTORS}
            figures["Scale"] *= factors.pop()
    kind = "IfcMapConversionScaled" if factors else "IfcMapConversion"
    project.new(kind, project.model_context, crs, **figures)


def _map_unit(project: Project, name: str, size: float) -> Entity:
    for known, prefix in PREFIXES.items():
        if isclose(size, known):
            return project.si_unit("LENGTHUNIT", prefix, "METRE")
    metres = project.new("IfcLengthMeasure", size / 1000)
    factor = project.new("IfcMeasureWithUnit", metres, project.si_unit("LENGTHUNIT", None, "METRE"))
    length = project.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
    return project.new("IfcConversionBasedUnit", length, "LENGTHUNIT", name, factor)
