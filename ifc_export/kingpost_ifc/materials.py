"""IFC materials with their standard property sets, in MPa and kg/m3."""

from dataclasses import dataclass

from kingpost.materials import steel
from kingpost.materials.timber import Timber, mean_density
from kingpost_ifc.project import Entity, Project, Values

COLOURS = {"wood": (0.85, 0.68, 0.44), "steel": (0.55, 0.58, 0.62)}


@dataclass(frozen=True)
class Material:
    """Without a `grade`, Kingpost knows no more than its name."""

    name: str
    category: str
    grade: Timber | steel.Steel | steel.BoltGrade | None = None

    @property
    def density(self) -> float | None:
        if isinstance(self.grade, Timber):
            return mean_density(self.grade)
        return steel.DENSITY if self.category == "steel" else None


UNGRADED = Material("Timber", "wood")


def wood(timber: Timber) -> Material:
    return Material(timber.name, "wood", timber)


def metal(name: str) -> Material:
    return Material(name, "steel", steel.fastener_grades().get(name))


class Materials:
    def __init__(self, project: Project) -> None:
        self.project = project
        self._written: dict[Material, Entity] = {}

    def assign(self, product: Entity, material: Material) -> None:
        if material not in self._written:
            self._written[material] = self._write(material)
        self.project.link("IfcRelAssociatesMaterial", self._written[material], product)

    def _write(self, material: Material) -> Entity:
        entity = self.project.new("IfcMaterial", material.name, None, material.category)
        for name, values in self._property_sets(material).items():
            if properties := self.project.properties(values):
                is_thin = name == "Pset_MaterialSteel" and isinstance(material.grade, steel.Steel)
                remark = "For a thickness of up to 40 mm" if is_thin else None
                self.project.new("IfcMaterialProperties", name, remark, properties, entity)
        return entity

    def _property_sets(self, material: Material) -> dict[str, Values]:
        grade = material.grade
        sets: dict[str, Values] = {
            "Pset_MaterialCommon": {"MassDensity": ("IfcMassDensityMeasure", material.density)}
        }
        if grade is None:
            return sets
        if isinstance(grade, Timber):
            moduli = grade.E_0mean, grade.G_mean
            sets["Pset_MaterialWood"] = {"StrengthGrade": ("IfcLabel", grade.name)}
        else:
            moduli = steel.YOUNGS_MODULUS, steel.SHEAR_MODULUS
            sets["Pset_MaterialSteel"] = {
                "YieldStress": ("IfcPressureMeasure", float(grade.f_y)),
                "UltimateStress": ("IfcPressureMeasure", float(grade.f_u)),
                "StructuralGrade": ("IfcLabel", grade.name if self.project.is_4x3 else None),
            }
        sets["Pset_MaterialMechanical"] = {
            name: ("IfcModulusOfElasticityMeasure", float(modulus))
            for name, modulus in zip(("YoungModulus", "ShearModulus"), moduli, strict=True)
        }
        return sets
