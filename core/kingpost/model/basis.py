"""What holds for the whole structure: settings, combinations, own timber classes and cable products."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Literal

from kingpost.errors import InputError
from kingpost.eurocode.annex import Annex, annex_named
from kingpost.eurocode.factors import Duration
from kingpost.materials.cables import CableProduct
from kingpost.materials.timber import Timber, timber_class
from kingpost.model.record import Record, to_data
from kingpost.model.values import Id, Positive, Size, between

PartialFactor = Annotated[float, between(1, 5)]
CrackFactor = Annotated[float, between(0.1, 1)]
Strength = Annotated[float, between(0.01, 200)]
Modulus = Annotated[float, between(10, 100_000)]
Density = Annotated[float, between(100, 1500)]


@dataclass(frozen=True, kw_only=True)
class Overrides(Record):
    gamma_M_timber: PartialFactor | None = None
    gamma_M_connection: PartialFactor | None = None
    k_cr: CrackFactor | None = None
    k_h: bool | None = None
    rope_effect: bool | None = None


@dataclass(frozen=True, kw_only=True)
class OwnAnnex(Record):
    """National choices that differ from those of a bundled annex."""

    title: Id
    gamma_M_glulam: PartialFactor | None = None
    gamma_M_solid: PartialFactor | None = None
    gamma_M_connection: PartialFactor | None = None
    k_cr_glulam: CrackFactor | None = None
    k_cr_solid: CrackFactor | None = None
    gamma_G: PartialFactor | None = None
    gamma_Q: PartialFactor | None = None
    gamma_M0: PartialFactor | None = None
    gamma_M1: PartialFactor | None = None
    gamma_M2: PartialFactor | None = None
    gamma_R: Annotated[float, between(0.9, 5)] | None = None

    def applied_to(self, base: Annex) -> Annex:
        changes = to_data(self)
        for factor in ("gamma_M", "k_cr"):
            glulam, solid = (changes.pop(f"{factor}_{product}", None) for product in ("glulam", "solid"))
            own = {"glulam": glulam, "softwood": solid, "hardwood": solid}
            changes[factor] = getattr(base, factor) | {
                family: value for family, value in own.items() if value
            }
        return replace(base, **changes)


@dataclass(frozen=True, kw_only=True)
class Settings(Record):
    annex: Annotated[str, annex_named] = "EN"
    own_annex: OwnAnnex | None = None
    service_class: Literal[1, 2, 3] = 2
    overrides: Overrides = Overrides()

    @property
    def choices(self) -> Annex:
        base = annex_named(self.annex)
        return self.own_annex.applied_to(base) if self.own_annex else base


@dataclass(frozen=True, kw_only=True)
class Combination(Record):
    id: Id
    duration: Duration


@dataclass(frozen=True, kw_only=True)
class Material(Record):
    """A timber class that differs from `base` in the values given."""

    id: Id
    base: Annotated[str, timber_class]
    f_mk: Strength | None = None
    f_t0k: Strength | None = None
    f_t90k: Strength | None = None
    f_c0k: Strength | None = None
    f_c90k: Strength | None = None
    f_vk: Strength | None = None
    E_0mean: Modulus | None = None
    E_005: Modulus | None = None
    E_90mean: Modulus | None = None
    G_mean: Modulus | None = None
    G_005: Modulus | None = None
    rho_k: Density | None = None
    rho_mean: Density | None = None

    @property
    def changes(self) -> dict[str, float]:
        return {key: value for key, value in to_data(self).items() if key not in ("id", "base")}

    @cached_property
    def timber(self) -> Timber:
        return replace(timber_class(self.base), name=self.id, **self.changes)  # type: ignore[arg-type]


@dataclass(frozen=True, kw_only=True)
class CableType(Record):
    """A cable or rod that the bundled catalogue lacks."""

    id: Id
    kind: Literal["cable", "rod"] = "cable"
    diameter: Size
    area: Positive | None = None
    breaking_force: Positive | None = None
    design_force: Positive | None = None
    pin_diameter: Size | None = None

    def _validate(self) -> None:
        if self.design_force is None and (self.breaking_force is None or self.kind == "rod"):
            raise InputError("needs a design_force; for a cable, a breaking_force will do")

    @property
    def product(self) -> CableProduct:
        sizes = self.diameter, self.area, self.breaking_force, self.design_force, self.pin_diameter
        return CableProduct(self.id, self.kind, *sizes)
