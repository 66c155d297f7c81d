"""An IFC file with its project, units and spatial structure, and the entities that have an identity."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from kingpost import __version__
from kingpost.model.identity import derived_id
from kingpost.packages import imported

Entity = Any
LONGEST_LABEL = 255
UNITS = (
    ("LENGTHUNIT", "MILLI", "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
)


class Project:
    def __init__(self, name: str, description: str = "") -> None:
        self.file = imported("ifcopenshell", "IFC export").file(schema="IFC4")
        self.new = self.file.create_entity
        self.name = name[:LONGEST_LABEL]
        self.file.header.file_description.description = ("ViewDefinition [ReferenceView_V1.2]",)
        self.file.header.file_name.originating_system = f"Kingpost - Kingpost - {__version__}"
        self.origin = self.new("IfcAxis2Placement3D", self.new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        model = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.origin)
        self.body_context = self.new(
            "IfcGeometricRepresentationSubContext",
            "Body",
            "Model",
            ParentContext=model,
            TargetView="MODEL_VIEW",
        )
        units = [
            self.new("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=unit) for kind, prefix, unit in UNITS
        ]
        self.root = self.rooted(
            "IfcProject",
            name,
            Name=self.name,
            Description=description or None,
            RepresentationContexts=[model],
            UnitsInContext=self.new("IfcUnitAssignment", units),
        )
        self.storey = self._spatial_structure()
        self._links: dict[tuple[str, str, str, int], list[Entity]] = defaultdict(list)

    def _spatial_structure(self) -> Entity:
        parent, placement = self.root, None
        for kind, name in (("IfcSite", "Site"), ("IfcBuilding", self.name), ("IfcBuildingStorey", "Level 0")):
            placement = self.new("IfcLocalPlacement", placement, self.origin)
            child = self.rooted(kind, parent.GlobalId, Name=name, ObjectPlacement=placement)
            self.rooted("IfcRelAggregates", parent.GlobalId, RelatingObject=parent, RelatedObjects=[child])
            parent = child
        return parent

    def rooted(self, kind: str, key: str, **attributes: Any) -> Entity:
        return self.new(kind, GlobalId=derived_id(kind, key), **attributes)

    def contain(self, product: Entity) -> None:
        self._links[
            "IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure", self.storey.id()
        ].append(product)

    def assign_type(self, product: Entity, product_type: Entity) -> None:
        self._links["IfcRelDefinesByType", "RelatedObjects", "RelatingType", product_type.id()].append(
            product
        )

    def assign_material(self, product: Entity, material: Entity) -> None:
        self._links["IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial", material.id()].append(
            product
        )

    def properties(self, values: Mapping[str, tuple[str, Any]]) -> list[Entity]:
        """From each name's IFC type and value. A value of None is left out."""
        return [
            self.new("IfcPropertySingleValue", name, None, self.new(kind, value))
            for name, (kind, value) in values.items()
            if value is not None
        ]

    def add_property_set(self, product: Entity, name: str, values: Mapping[str, tuple[str, Any]]) -> None:
        self._define(product, "IfcPropertySet", name, HasProperties=self.properties(values))

    def add_quantities(self, product: Entity, name: str, values: Mapping[str, tuple[str, float]]) -> None:
        quantities = [
            self.new(f"IfcQuantity{kind}", key, None, None, float(value))
            for key, (kind, value) in values.items()
        ]
        self._define(
            product, "IfcElementQuantity", name, MethodOfMeasurement="BaseQuantities", Quantities=quantities
        )

    def _define(self, product: Entity, kind: str, name: str, **attributes: Any) -> None:
        key = f"{product.GlobalId} {name}"
        definition = self.rooted(kind, key, Name=name, **attributes)
        self.rooted(
            "IfcRelDefinesByProperties", key, RelatedObjects=[product], RelatingPropertyDefinition=definition
        )

    def finished_text(self) -> str:
        for (kind, related, relating, target), products in self._links.items():
            self.rooted(kind, products[0].GlobalId, **{related: products, relating: self.file.by_id(target)})
        self._links.clear()
        return self.file.to_string()
