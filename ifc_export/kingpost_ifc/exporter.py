"""Each element of a model as the IFC entity that fits it, with its quantities and its verdict."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from kingpost import Cable, FastenerGroup, Member, Model, Pin, Plate, Result, SteelSolid, Weld
from kingpost.errors import located
from kingpost.files.text import FilePath, write_text
from kingpost.geometry.fasteners import FastenerShape, fasteners
from kingpost.geometry.hardware import prisms_of
from kingpost.geometry.rigging import curve
from kingpost.geometry.scene import Scene
from kingpost.materials.steel import DENSITY
from kingpost.materials.timber import mean_density
from kingpost.maths.vectors import Frame, norms
from kingpost.model.identity import derived_id, global_id_of
from kingpost.model.structure import Part, timber_named
from kingpost.model.values import Element
from kingpost_ifc.materials import Materials
from kingpost_ifc.project import Entity, Project
from kingpost_ifc.shapes import WORLD, Shapes

ROLES = {"BEAM": "IfcBeam", "JOIST": "IfcBeam", "LINTEL": "IfcBeam", "COLUMN": "IfcColumn"}
ROLES |= dict.fromkeys(("STRUT", "CHORD", "BRACE", "RAFTER", "PURLIN", "POST", "STUD", "COLLAR"), "IfcMember")
SQUARE_METRE, CUBIC_METRE = 1e6, 1e9


def write(model: Model, result: Result, path: FilePath) -> None:
    exporter = _Exporter(model, result)
    for element in exporter.scene.elements.values():
        with located(f'"{element.id}"'):
            exporter.add(element)
    write_text(path, exporter.project.finished_text())


def _user_defined(label: str) -> dict[str, str]:
    return {"PredefinedType": "USERDEFINED", "ObjectType": label}


class _Exporter:
    def __init__(self, model: Model, result: Result) -> None:
        self.model, self.result = model, result
        self.scene = Scene(model.elements, model.cable_types)
        self.project = Project(model.name or "Kingpost model", model.description)
        self.shapes, self.materials = Shapes(self.project), Materials(self.project)
        self._fastener_types: dict[tuple[str, str, FastenerShape], Entity] = {}
        basis = {"Status": ("IfcLabel", result.status), "Basis": ("IfcText", "; ".join(result.basis))}
        self.project.add_property_set(self.project.root, "Kingpost_Basis", basis)

    def add(self, element: Element) -> None:
        """A bearing is no thing of its own; its results are on the parts that touch."""
        match element:
            case Member():
                self._member(element)
            case Plate():
                self._plate(element)
            case SteelSolid():
                self._part(
                    element, "IfcDiscreteAccessory", WORLD, element.material, _user_defined("STEEL_PART")
                )
            case FastenerGroup():
                self._fasteners(element)
            case Cable():
                product = self.scene.product(element)
                label = "TIEBAR" if product.kind == "rod" else "STRUCTURALCABLE"
                cable = self._hardware(element, "IfcMember", product.name, _user_defined(label))
                length = norms(np.diff(curve(element), axis=0)).sum()
                self.project.add_quantities(cable, "Qto_MemberBaseQuantities", {"Length": ("Length", length)})
            case Pin():
                sizes = {"NominalDiameter": self.scene.pin_sizes(element)[0]}
                self._hardware(element, "IfcMechanicalFastener", element.grade, _user_defined("PIN") | sizes)
            case Weld():
                weld = self._hardware(element, "IfcFastener", "Weld metal", {"PredefinedType": "WELD"})
                throat = {"a": ("IfcPositiveLengthMeasure", element.throat)}
                self.project.add_property_set(weld, "Pset_FastenerWeld", throat)

    def _member(self, member: Member) -> None:
        role, timber = member.role.upper(), timber_named(member.material, self.model.materials)
        kind = ROLES.get(role, "IfcMember")
        frame = member.upright_frame
        attributes = {"PredefinedType": role} if role in ROLES else _user_defined(member.role)
        product, piece = self._part(member, kind, frame, timber.name, attributes), self.scene.piece(member.id)
        self.project.add_property_set(
            product, f"Pset_{kind[3:]}Common", {"LoadBearing": ("IfcBoolean", True)}
        )
        if piece.is_closed:
            length, area = np.ptp(frame.to_local(piece.solid.vertices)[:, 0]), member.width * member.depth
            quantities = {
                "Length": ("Length", length),
                "CrossSectionArea": ("Area", area / SQUARE_METRE),
                **_amounts(length * area, piece.body.volume, mean_density(timber)),
            }
            self.project.add_quantities(product, f"Qto_{kind[3:]}BaseQuantities", quantities)

    def _plate(self, plate: Plate) -> None:
        product = self._part(plate, "IfcPlate", plate.frame, plate.material, {"PredefinedType": "SHEET"})
        area, volume = plate.contour.area, self.scene.piece(plate.id).body.volume
        quantities = {
            "Width": ("Length", plate.thickness),
            "GrossArea": ("Area", area / SQUARE_METRE),
            "NetArea": ("Area", volume / plate.thickness / SQUARE_METRE),
            **_amounts(area * plate.thickness, volume, DENSITY),
        }
        self.project.add_quantities(product, "Qto_PlateBaseQuantities", quantities)

    def _part(self, part: Part, kind: str, frame: Frame, material: str, attributes: dict[str, Any]) -> Entity:
        piece = self.scene.piece(part.id)
        items, category = (
            [self.shapes.body(piece.body, frame, piece.is_closed)],
            "steel" if piece.is_steel else "wood",
        )
        product = self._product(part, kind, frame, items, attributes)
        self.materials.paint(items, category)
        self.materials.assign(product, material, category)
        return product

    def _hardware(
        self, element: Cable | Pin | Weld, kind: str, material: str, attributes: dict[str, Any]
    ) -> Entity:
        prisms = prisms_of(self.scene, element)
        items = [self.shapes.extrusion(prism, prisms[0].frame) for prism in prisms]
        product = self._product(element, kind, prisms[0].frame, items, attributes)
        self.materials.paint(items, "steel")
        self.materials.assign(product, material, "steel")
        return product

    def _fasteners(self, group: FastenerGroup) -> None:
        new = self.project.new
        grade = f"f_uk {group.f_uk:g}" if group.f_uk else group.grade or ""
        unmoved = new("IfcCartesianTransformationOperator3D", None, None, self.project.origin.Location)
        for number, (shape, frame) in enumerate(fasteners(group, self.scene.stack(group)), 1):
            product_type = self._fastener_type(group.kind, grade, shape)
            item = new("IfcMappedItem", product_type.RepresentationMaps[0], unmoved)
            product = self._product(group, "IfcMechanicalFastener", frame, [item], {}, f"/{number}")
            self.project.assign_type(product, product_type)
            self.materials.assign(product, grade, "steel")

    def _fastener_type(self, kind: str, grade: str, shape: FastenerShape) -> Entity:
        key, label = (kind, grade, shape), "Bolt M" if kind == "bolt" else "Dowel "
        if key not in self._fastener_types:
            items = [self.shapes.extrusion(prism, WORLD) for prism in shape.prisms(WORLD)]
            self.materials.paint(items, "steel")
            source = self.project.new(
                "IfcRepresentationMap", self.project.origin, self.shapes.representation(items)
            )
            self._fastener_types[key] = self.project.rooted(
                "IfcMechanicalFastenerType",
                f"{self.project.name} {key}",
                Name=f"{label}{shape.diameter:g} x {shape.length:g}, {grade}",
                PredefinedType=kind.upper(),
                NominalDiameter=shape.diameter,
                NominalLength=float(shape.length),
                RepresentationMaps=[source],
            )
        return self._fastener_types[key]

    def _product(
        self,
        element: Element,
        kind: str,
        frame: Frame,
        items: Sequence[Entity],
        attributes: dict[str, Any],
        suffix: str = "",
    ) -> Entity:
        global_id = global_id_of(element, self.model.name)
        product = self.project.new(
            kind,
            GlobalId=derived_id(global_id, suffix) if suffix else global_id,
            Name=element.id + suffix,
            Tag=element.id + suffix,
            ObjectPlacement=self.shapes.placement(frame),
            Representation=self.shapes.product_shape(items),
            **attributes,
        )
        self.project.contain(product)
        verdict = self.result.verdict(element.id)
        governing = verdict.governing
        values = {
            "Status": ("IfcLabel", verdict.status),
            "Utilisation": ("IfcRatioMeasure", verdict.utilisation),
            "GoverningRule": ("IfcLabel", governing.rule if governing else ""),
            "GoverningClause": ("IfcLabel", governing.clause if governing else ""),
            "GoverningCombination": ("IfcLabel", (governing and governing.combination) or ""),
            "Message": ("IfcText", governing and governing.message),
        }
        self.project.add_property_set(product, "Kingpost_Check", values)
        return product


def _amounts(gross: float, net: float, density: float) -> dict[str, tuple[str, float]]:
    return {
        "GrossVolume": ("Volume", gross / CUBIC_METRE),
        "NetVolume": ("Volume", net / CUBIC_METRE),
        "NetWeight": ("Weight", net / CUBIC_METRE * density),
    }
