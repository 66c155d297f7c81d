"""An IFC file with its project and units. What is alike is written once, and shared."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from kingpost import __version__
from kingpost.maths.vectors import Array, Frame
from kingpost.model.identity import derived_id
from kingpost.packages import imported
from kingpost_ifc.setting import WORLD, Setting

Entity = Any
Values = Mapping[str, tuple[str, Any]]
"""The IFC type and the value of each name. A value of None is left out."""
LONGEST_LABEL = 255
SCHEMAS = {"IFC4": ("IFC4", "ReferenceView_V1.2"), "IFC4X3": ("IFC4X3_ADD2", "ReferenceView")}
UNITS = (
    ("LENGTHUNIT", "MILLI", "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
    ("FORCEUNIT", "MEGA", "NEWTON"),
    ("PRESSUREUNIT", "MEGA", "PASCAL"),
)
DERIVED_UNITS = {
    "MASSDENSITYUNIT": {"MASSUNIT": 1, "VOLUMEUNIT": -1},
    "MODULUSOFELASTICITYUNIT": {"FORCEUNIT": 1, "AREAUNIT": -1},
}
RELATIONS = {
    "IfcRelAggregates": ("RelatingObject", "RelatedObjects"),
    "IfcRelAssociatesMaterial": ("RelatingMaterial", "RelatedObjects"),
    "IfcRelContainedInSpatialStructure": ("RelatingStructure", "RelatedElements"),
    "IfcRelDefinesByProperties": ("RelatingPropertyDefinition", "RelatedObjects"),
    "IfcRelDefinesByType": ("RelatingType", "RelatedObjects"),
}


class Project:
    def __init__(self, name: str, description: str, schema: str, setting: Setting) -> None:
        ifcopenshell = imported("ifcopenshell", "IFC export")
        identifier, view = SCHEMAS[schema]
        self.file = ifcopenshell.file(schema=identifier)
        self.file.header.file_description.description = (f"ViewDefinition [{view}]",)
        self.file.header.file_name.originating_system = f"Kingpost - Kingpost - {__version__}"
        self.name, self.is_4x3 = name[:LONGEST_LABEL], schema == "IFC4X3"
        self.new = self.file.create_entity
        self.shared = cache(self.new)
        """As `new`, for entities without an identity."""
        self._schema = ifcopenshell.schema_by_name(identifier)
        self._links: dict[tuple[str, int], tuple[str, list[Entity]]] = {}
        self._definitions: dict[tuple[object, ...], Entity] = {}
        north = setting.true_north and self.new("IfcDirection", setting.true_north)
        self.model_context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes(setting.world), north
        )
        self.body_context = self.subcontext("Body", "MODEL_VIEW")
        self.root = self.rooted(
            "IfcProject",
            name,
            Name=self.name,
            Description=description or None,
            RepresentationContexts=[self.model_context],
            UnitsInContext=self._units(),
        )

    def subcontext(self, identifier: str, view: str) -> Entity:
        kind = "IfcGeometricRepresentationSubContext"
        return self.shared(kind, identifier, "Model", ParentContext=self.model_context, TargetView=view)

    def _units(self) -> Entity:
        named = {kind: self.si_unit(kind, prefix, name) for kind, prefix, name in UNITS}
        derived = [
            self.new(
                "IfcDerivedUnit",
                [self.new("IfcDerivedUnitElement", named[base], power) for base, power in powers.items()],
                kind,
            )
            for kind, powers in DERIVED_UNITS.items()
        ]
        return self.new("IfcUnitAssignment", [*named.values(), *derived])

    def si_unit(self, kind: str, prefix: str | None, name: str) -> Entity:
        return self.shared("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name)

    def predefined_types(self, kind: str) -> set[str]:
        """Those that say something, in this file's schema."""
        items = self._schema.declaration_by_name(f"{kind}TypeEnum").enumeration_items()
        return set(items) - {"USERDEFINED", "NOTDEFINED"}

    def axes(self, frame: Frame, parent: Frame = WORLD) -> Entity:
        x, _, z = map(tuple, plain(frame.axes @ parent.axes.T, 12))
        origin = self.shared("IfcCartesianPoint", tuple(plain(parent.to_local(frame.origin))))
        return self.shared(
            "IfcAxis2Placement3D", origin, self.shared("IfcDirection", z), self.shared("IfcDirection", x)
        )

    def rooted(self, kind: str, key: str, **attributes: Any) -> Entity:
        return self.new(kind, GlobalId=derived_id(kind, key), **attributes)

    def link(self, kind: str, relating: Entity, related: Entity, key: str = "") -> None:
        """One relation holds all that is linked to `relating`. The first link gives it its GlobalId."""
        if (kind, relating.id()) not in self._links:
            self._links[kind, relating.id()] = key or related.GlobalId, []
        self._links[kind, relating.id()][1].append(related)

    def properties(self, values: Values) -> list[Entity]:
        return [
            self.shared("IfcPropertySingleValue", name, None, self._value(kind, value))
            for name, (kind, value) in values.items()
            if value is not None
        ]

    def _value(self, kind: str, value: Any) -> Entity:
        return self.shared(kind, value[:LONGEST_LABEL] if kind == "IfcLabel" else value)

    def add_property_set(self, product: Entity, name: str, values: Values) -> None:
        self._define(product, name, values)

    def add_quantities(self, product: Entity, values: Values) -> None:
        rounded = {name: (kind, float(f"{value:.9g}")) for name, (kind, value) in values.items()}
        self._define(product, f"Qto_{product.is_a()[3:]}BaseQuantities", rounded)

    def _define(self, product: Entity, name: str, values: Values) -> None:
        content, key = (name, *values.items()), f"{product.GlobalId} {name}"
        if content not in self._definitions:
            self._definitions[content] = (
                self._quantities(key, name, values)
                if name.startswith("Qto_")
                else self.rooted("IfcPropertySet", key, Name=name, HasProperties=self.properties(values))
            )
        if product.is_a("IfcTypeObject"):
            product.HasPropertySets = [*(product.HasPropertySets or ()), self._definitions[content]]
        else:
            self.link("IfcRelDefinesByProperties", self._definitions[content], product, key)

    def _quantities(self, key: str, name: str, values: Values) -> Entity:
        quantities = [
            self.shared(f"IfcQuantity{kind}", label, None, None, value)
            for label, (kind, value) in values.items()
        ]
        return self.rooted(
            "IfcElementQuantity", key, Name=name, MethodOfMeasurement="BaseQuantities", Quantities=quantities
        )

    def finished_text(self) -> str:
        for (kind, relating), (key, related) in self._links.items():
            ends = zip(RELATIONS[kind], (self.file.by_id(relating), related), strict=True)
            self.rooted(kind, key, **dict(ends))
        self._links.clear()
        return self.file.to_string()


def plain(numbers: Array, digits: int = 7) -> list[Any]:
    """Without the noise of rounding, and without negative zeros."""
    return (numbers.round(digits) + 0.0).tolist()
