"""Which entity and predefined type each part is. The names are those of IFC4X3."""

from dataclasses import dataclass

from kingpost import Bearing, Member, Plate, SteelMember
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import sine_between
from kingpost.model.assemblies import Assembly
from kingpost.model.bars import Bar
from kingpost_ifc.project import Project

IN_LINE = 0.02
"""The sine of the widest angle between axes that count as parallel."""


@dataclass(frozen=True)
class Kind:
    """Where the schema lacks `label`, the type is `otherwise`, or else user-defined with that label."""

    entity: str
    label: str
    otherwise: str = ""

    def attributes(self, project: Project, label_attribute: str = "ObjectType") -> dict[str, str]:
        known = project.predefined_types(self.entity)
        for name in (_word(self.label), self.otherwise):
            if name in known:
                return {"PredefinedType": name}
        return {"PredefinedType": "USERDEFINED", label_attribute: self.label}


FASTENER = "IfcMechanicalFastener"
ROLES = {
    **{role: Kind("IfcBeam", role) for role in ("BEAM", "JOIST", "LINTEL")},
    **{role: Kind("IfcColumn", role) for role in ("COLUMN", "PYLON")},
    "ARCH": Kind("IfcMember", "ARCH_SEGMENT"),
}
FITTINGS = {
    "plywood plate": Kind("IfcPlate", "PLYWOOD_PLATE"),
    "anchor plate": Kind("IfcPlate", "ANCHOR_PLATE"),
    "gusset": Kind("IfcPlate", "GUSSET_PLATE"),
    "glued rod": Kind(FASTENER, "GLUED_ROD"),
    "screw": Kind(FASTENER, "SCREW"),
    "bar": Kind(FASTENER, "BAR"),
    "pack": Kind("IfcMember", "PACK"),
    "brace": Kind("IfcMember", "BRACE"),
}
CABLES = {"cable": Kind("IfcMember", "STRUCTURALCABLE"), "rod": Kind("IfcMember", "TIEBAR")}
STEEL_SOLID, WELD = Kind("IfcDiscreteAccessory", "STEEL_PART"), Kind("IfcFastener", "WELD")
JOINT = Kind("IfcElementAssembly", "CONNECTION")


def kind_of_bar(bar: Member | SteelMember) -> Kind:
    if isinstance(bar, Member) and bar.deck:
        return Kind("IfcSlab", "STRESS_LAMINATED_DECK")
    return ROLES.get(_word(bar.role), Kind("IfcMember", bar.role))


def kind_of_plate(plate: Plate, joint: Assembly | None, scene: Scene) -> Kind:
    """By what it does in its joint."""
    own = scene.connectors[plate.id]
    touching = [scene.parts[name] for c in own if isinstance(c, Bearing) for name in c.joins]
    joined = [scene.elements[name] for name in joint.joined] if joint else []
    bars = [element for element in joined if isinstance(element, Bar)]
    if any(isinstance(part, Bar) and _stands_on(part, plate) for part in touching):
        label = "BASE_PLATE"
    elif all(isinstance(connector, Bearing) for connector in own) or not joined:
        label = "SHEET"
    elif len(bars) == len(joined) == 2 and sine_between(bars[0].frame.x, bars[1].frame.x) < IN_LINE:
        label = "SPLICE_PLATE"
    else:
        label = "GUSSET_PLATE"
    return Kind("IfcPlate", label, "SHEET")


def _stands_on(bar: Bar, plate: Plate) -> bool:
    is_upright = max(sine_between(axis, (0, 0, 1)) for axis in (bar.frame.x, plate.normal)) < IN_LINE
    return is_upright and plate.origin[2] < (bar.start[2] + bar.end[2]) / 2


def _word(label: str) -> str:
    return label.upper().replace(" ", "_")
