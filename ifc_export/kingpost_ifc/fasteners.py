"""Bolts, dowels, pins, screws and rods. Like ones have one type, which holds their sizes and geometry."""

from collections.abc import Sequence

from kingpost import FastenerGroup, Pin
from kingpost.geometry.fasteners import FastenerShape, fasteners
from kingpost.geometry.hardware import prisms_of
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame, norms
from kingpost.model.values import Element
from kingpost_ifc.entities import FASTENER, Kind
from kingpost_ifc.materials import Material, metal
from kingpost_ifc.products import Products
from kingpost_ifc.project import Entity
from kingpost_ifc.setting import WORLD


class Fasteners:
    def __init__(self, products: Products, scene: Scene) -> None:
        self.products, self.project, self.scene = products, products.project, scene
        self._types: dict[tuple[object, ...], tuple[Entity, Entity]] = {}
        """Each with the item that shows its geometry."""

    def add_group(self, group: FastenerGroup) -> None:
        material = metal(f"f_uk {group.f_uk:g}" if group.f_uk else group.grade or "")
        kind, style = Kind(FASTENER, group.kind.upper()), self.products.style(group, material)
        for number, (shape, frame) in enumerate(fasteners(group, self.scene.stack(group)), 1):
            key = group.kind, material.name, shape, *style[: self.products.shows_verdicts]
            if key not in self._types:
                items = self.products.shapes.extrusions(shape.prisms(WORLD), WORLD, style)
                product_type = self._add_type(key, kind, material, items, shape.diameter, shape.length)
                if group.kind == "bolt":
                    self._describe_bolt(product_type, shape)
            self._place(group, key, material, frame, f"/{number}")

    def add_pin(self, pin: Pin) -> None:
        self.add_shank(pin, Kind(FASTENER, "PIN"), metal(pin.grade), prisms_of(self.scene, pin))

    def add_shank(
        self, element: Element, kind: Kind, material: Material, prisms: Sequence[Prism], suffix: str = ""
    ) -> None:
        """The first prism is the round shank; the others are its heads or nuts."""
        shank, style = prisms[0], self.products.style(element, material)
        frame = Frame(shank.frame.to_global([0, 0, shank.bottom]), shank.frame.axes)
        sizes = round(2 * float(norms(shank.outline.corners[0])), 3), round(float(shank.height), 3)
        ends = tuple(round(float(prism.bottom - shank.bottom), 3) + 0.0 for prism in prisms)
        key = kind.label, material.name, sizes, ends, style[0]
        if key not in self._types:
            self._add_type(key, kind, material, self.products.shapes.extrusions(prisms, frame, style), *sizes)
        self._place(element, key, material, frame, suffix)

    def _add_type(
        self,
        key: tuple[object, ...],
        kind: Kind,
        material: Material,
        items: list[Entity],
        diameter: float,
        length: float,
    ) -> Entity:
        new, origin = self.project.new, self.project.axes(WORLD)
        source = new("IfcRepresentationMap", origin, self.products.shapes.representation(items))
        title = "Bolt M" if kind.label == "BOLT" else kind.label.replace("_", " ").capitalize() + " "
        product_type = self.project.rooted(
            f"{FASTENER}Type",
            f"{self.project.name} {key}",
            Name=f"{title}{diameter:g} x {length:g}, {material.name}",
            NominalDiameter=diameter,
            NominalLength=float(length),
            RepresentationMaps=[source],
            **kind.attributes(self.project, "ElementType"),
        )
        self.products.materials.assign(product_type, material)
        unmoved = self.project.shared("IfcCartesianTransformationOperator3D", None, None, origin.Location)
        self._types[key] = product_type, new("IfcMappedItem", source, unmoved)
        return product_type

    def _describe_bolt(self, product_type: Entity, shape: FastenerShape) -> None:
        values = {
            "ThreadDiameter": ("IfcPositiveLengthMeasure", shape.diameter),
            "NutsCount": ("IfcCountMeasure", 1),
            "WashersCount": ("IfcCountMeasure", len(shape.washers)),
            **dict.fromkeys(("HeadShape", "NutShape"), ("IfcLabel", "Hexagon")),
        }
        self.project.add_property_set(product_type, "Pset_MechanicalFastenerBolt", values)

    def _place(
        self, element: Element, key: tuple[object, ...], material: Material, frame: Frame, suffix: str
    ) -> None:
        product_type, item = self._types[key]
        product = self.products.add(element, None, material, frame, [item], suffix)
        self.project.link("IfcRelDefinesByType", product_type, product)
