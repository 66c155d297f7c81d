"""Members with their fittings, plates, steel solids, cables and welds, with properties and quantities."""

from collections import Counter
from math import dist

import numpy as np

from kingpost import Cable, Member, Plate, SteelMember, SteelSolid, Weld
from kingpost.geometry.fittings import Fitting
from kingpost.geometry.hardware import prisms_of
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.maths.polygons import following
from kingpost.maths.vectors import Frame, norms
from kingpost.model.assemblies import Assembly
from kingpost.model.structure import Part, timber_named
from kingpost.model.values import Element
from kingpost_ifc import entities
from kingpost_ifc.entities import Kind
from kingpost_ifc.fasteners import Fasteners
from kingpost_ifc.materials import UNGRADED, Material, metal, wood
from kingpost_ifc.products import Products
from kingpost_ifc.project import Entity
from kingpost_ifc.setting import WORLD

SQUARE_METRE, CUBIC_METRE = 1e6, 1e9
WELD_SIZES = {False: ("a", "z", "l"), True: ("NominalThroatThickness", "WeldLegLength", "WeldElementLength")}
"""Their names in IFC4, and in IFC4X3."""
Quantities = dict[str, tuple[str, float]]


class Parts:
    def __init__(self, products: Products, fasteners: Fasteners, scene: Scene) -> None:
        self.products, self.project, self.fasteners, self.scene = products, products.project, fasteners, scene

    def add_member(self, member: Member) -> None:
        own_classes = self.products.model.materials
        material = wood(timber_named(member.material, own_classes)) if member.material else UNGRADED
        piece = self.scene.piece(member.id)
        length = float(np.ptp(member.form.distance(member.stations(piece.solid.vertices))))
        area = None if member.form.is_sawn else float(member.area_at(0.0))
        length = length if area else member.form.axis_length
        gross = length * area if area else member.form.outline.area * member.width
        product = self._bar(member, material, length, area, gross)
        if member.cuts and not member.form.is_curved:
            product.Representation.Representations += (self.products.shapes.axis(member.length),)
        counts: Counter[str] = Counter()
        for fitting in piece.fittings:
            counts[fitting.kind] += 1
            own = metal(fitting.material) if fitting.is_steel else Material(fitting.material, "wood")
            own = material if fitting.material == member.material else own
            self._fitting(member, fitting, own, f"/{fitting.kind} {counts[fitting.kind]}")

    def add_steel_member(self, member: SteelMember) -> None:
        area = member.section.properties[0]
        product = self._bar(member, metal(member.material), member.length, area, area * member.length)
        product.Description = member.section.name

    def _bar(
        self, bar: Member | SteelMember, material: Material, length: float, area: float | None, gross: float
    ) -> Entity:
        """`area` is None where the section varies."""
        piece, kind = self.scene.piece(bar.id), entities.kind_of_bar(bar)
        product = self._part(bar, kind, material, bar.upright_frame)
        quantities = {"Length": ("Length", length)}
        if area and kind.entity != "IfcSlab":
            quantities["CrossSectionArea"] = "Area", area / SQUARE_METRE
        if piece.is_closed:
            quantities |= _amounts(gross, piece.volume, material)
        slope = float(np.arcsin(min(abs(bar.frame.x[2]), 1)).round(9))
        self._describe(product, quantities, None if kind.entity == "IfcSlab" else slope)
        return product

    def _fitting(self, member: Member, fitting: Fitting, material: Material, suffix: str) -> None:
        kind, prism = entities.FITTINGS[fitting.kind], fitting.prisms[0]
        if kind.entity == entities.FASTENER:
            self.fasteners.add_shank(member, kind, material, fitting.prisms, suffix)
            return
        product = self._extruded(member, kind, material, list(fitting.prisms), suffix)
        if kind.entity == "IfcPlate":
            self._describe(product, _of_plate(prism.height, prism.outline.area, prism.volume, material))
        else:
            corners = prism.outline.corners
            length = {"Length": ("Length", float(norms(following(corners) - corners).max()))}
            self._describe(product, length | _amounts(prism.volume, prism.volume, material))

    def add_plate(self, plate: Plate, joint: Assembly | None) -> None:
        material, volume = metal(plate.material), self.scene.piece(plate.id).volume
        product = self._part(plate, entities.kind_of_plate(plate, joint, self.scene), material, plate.frame)
        self._describe(product, _of_plate(plate.thickness, plate.contour.area, volume, material))

    def add_steel_solid(self, solid: SteelSolid) -> None:
        self._part(solid, entities.STEEL_SOLID, metal(solid.material), WORLD)

    def add_cable(self, cable: Cable) -> None:
        make = self.scene.product(cable)
        material, prisms = Material(make.name, "steel"), prisms_of(self.scene, cable)
        product = self._extruded(cable, entities.CABLES[make.kind], material, prisms)
        self._describe(product, {"Length": ("Length", norms(np.diff(cable.curve(), axis=0)).sum())})

    def add_weld(self, weld: Weld) -> None:
        product = self._extruded(weld, entities.WELD, metal("Weld metal"), prisms_of(self.scene, weld))
        sizes = weld.throat, weld.throat * 2**0.5, dist(weld.start, weld.end)
        values: dict[str, tuple[str, object]] = {
            name: ("IfcPositiveLengthMeasure", round(size, 4))
            for name, size in zip(WELD_SIZES[self.project.is_4x3], sizes, strict=True)
        }
        values |= dict.fromkeys(("Type1", "Type2")[: weld.sides], ("IfcLabel", "Fillet weld"))
        self.project.add_property_set(product, "Pset_FastenerWeld", values)

    def _part(self, part: Part, kind: Kind, material: Material, frame: Frame) -> Entity:
        bodies, style = self.scene.piece(part.id).bodies, self.products.style(part, material)
        return self.products.add(
            part, kind, material, frame, self.products.shapes.bodies(bodies, frame, style)
        )

    def _extruded(
        self, element: Element, kind: Kind, material: Material, prisms: list[Prism], suffix: str = ""
    ) -> Entity:
        frame = prisms[0].frame
        items = self.products.shapes.extrusions(prisms, frame, self.products.style(element, material))
        return self.products.add(element, kind, material, frame, items, suffix)

    def _describe(self, product: Entity, quantities: Quantities, slope: float | None = None) -> None:
        values = {"LoadBearing": ("IfcBoolean", True), "Slope": ("IfcPlaneAngleMeasure", slope)}
        self.project.add_property_set(product, f"Pset_{product.is_a()[3:]}Common", values)
        self.project.add_quantities(product, quantities)


def _of_plate(thickness: float, area: float, volume: float, material: Material) -> Quantities:
    return {
        "Width": ("Length", thickness),
        "GrossArea": ("Area", area / SQUARE_METRE),
        "NetArea": ("Area", volume / thickness / SQUARE_METRE),
        **_amounts(area * thickness, volume, material),
    }


def _amounts(gross: float, net: float, material: Material) -> Quantities:
    volumes = {"Gross": gross / CUBIC_METRE, "Net": net / CUBIC_METRE}
    amounts = {f"{name}Volume": ("Volume", volume) for name, volume in volumes.items()}
    if density := material.density:
        amounts |= {f"{name}Weight": ("Weight", volume * density) for name, volume in volumes.items()}
    return amounts
