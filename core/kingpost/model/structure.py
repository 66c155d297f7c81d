"""The whole model, and the references between its records."""

from collections.abc import Collection, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

from kingpost.errors import InputError, located, unknown
from kingpost.materials.cables import CableProduct, cable_products
from kingpost.materials.tables import find
from kingpost.materials.timber import Timber, timber_class
from kingpost.model.basis import CableType, Combination, Material, Settings
from kingpost.model.connectors import Bearing, Connector, FastenerGroup, Pin, Weld
from kingpost.model.extent import counts_in, require_within_limits
from kingpost.model.loading import Analysis
from kingpost.model.members import Member
from kingpost.model.record import Record, require_distinct
from kingpost.model.steel import Cable, Plate, SteelMember, SteelSolid
from kingpost.model.values import Element

Part = Member | Plate | SteelMember | SteelSolid
ELEMENT_LISTS: dict[str, type[Element]] = {
    "members": Member,
    "plates": Plate,
    "steel_members": SteelMember,
    "steel_solids": SteelSolid,
    "cables": Cable,
    "fastener_groups": FastenerGroup,
    "pins": Pin,
    "welds": Weld,
    "bearings": Bearing,
}


@dataclass(frozen=True, kw_only=True)
class Model(Record):
    name: str = ""
    description: str = ""
    settings: Settings = Settings()  # noqa: RUF009 - frozen
    materials: tuple[Material, ...] = ()
    cable_types: tuple[CableType, ...] = ()
    combinations: tuple[Combination, ...] = ()
    members: tuple[Member, ...] = ()
    plates: tuple[Plate, ...] = ()
    steel_members: tuple[SteelMember, ...] = ()
    steel_solids: tuple[SteelSolid, ...] = ()
    cables: tuple[Cable, ...] = ()
    fastener_groups: tuple[FastenerGroup, ...] = ()
    pins: tuple[Pin, ...] = ()
    welds: tuple[Weld, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    analysis: Analysis | None = None

    @property
    def elements(self) -> tuple[Element, ...]:
        return tuple(chain.from_iterable(getattr(self, name) for name in ELEMENT_LISTS))

    @cached_property
    def combination_ids(self) -> frozenset[str]:
        return frozenset(combination.id for combination in self.combinations)

    def _validate(self) -> None:
        require_within_limits(self, ELEMENT_LISTS)
        require_distinct("the id", (element.id for element in self.elements))
        require_distinct("the global_id", (e.global_id for e in self.elements if e.global_id))
        for name in ("materials", "cable_types", "combinations"):
            require_distinct(f"{name}: the id", (entry.id for entry in getattr(self, name)))
        for name in ELEMENT_LISTS:
            self._validate_list(name, getattr(self, name))

    def _validate_list(self, name: str, elements: Iterable[Element]) -> None:
        try:
            for element in elements:
                validate_against_basis(element, self)
                validate_links(element, self._by_id)
        except InputError as error:
            raise InputError(f'{name} "{element.id}": {error}') from None

    @cached_property
    def _by_id(self) -> dict[str, Element]:
        return {element.id: element for element in self.elements}


def in_lists(elements: Iterable[Element]) -> dict[str, Any]:
    """Elements, sorted into the lists of a model."""
    listed = list(elements)
    return {
        name: [element for element in listed if type(element) is kind] for name, kind in ELEMENT_LISTS.items()
    }


def with_changed(model: Model, elements: Iterable[Element]) -> Model:
    """These in place of its own of the same id and kind. Only what they can have spoiled is validated."""
    new, old = {element.id: element for element in elements}, model._by_id
    lists = {
        name: tuple([new.get(element.id, element) for element in getattr(model, name)])
        for name, kind in ELEMENT_LISTS.items()
        if any(type(element) is kind for element in new.values())
    }
    if any((e.global_id, counts_in(e)) != (old[e.id].global_id, counts_in(old[e.id])) for e in new.values()):
        return replace(model, **lists)  # type: ignore[arg-type]
    changed = copy(model)
    vars(changed).update(lists, _by_id=old | new)
    for name, kind in ELEMENT_LISTS.items():
        changed._validate_list(name, [element for element in new.values() if type(element) is kind])
    return changed


def timber_named(name: str, own: Iterable[Material]) -> Timber:
    materials = {material.id: material for material in own}
    return materials[name].timber if name in materials else timber_class(name)


def cable_product_named(name: str, own: Iterable[CableType]) -> CableProduct:
    return find("cable product", name, cable_products() | {entry.id: entry.product for entry in own})


def validate_against_basis(element: Element, basis: Model) -> None:
    """Raise InputError unless `basis` has the materials and combinations that `element` names."""
    if isinstance(element, Member) and element.material:
        with located("material"):
            timber_named(element.material, basis.materials)
    if isinstance(element, Cable):
        with located("product"):
            cable_product_named(element.product, basis.cable_types)
    if element.combination_ids <= basis.combination_ids:
        return
    combinations = [combination.id for combination in basis.combinations]
    for name in ("forces", "loads"):
        for number, row in enumerate(getattr(element, name, ()), 1):
            _require(f"{name} no. {number}", "combination", row.combination, combinations)


def validate_links(element: Element, others: Mapping[str, Element]) -> None:
    """Raise InputError unless `element` joins what exists and what its kind can join."""
    if not isinstance(element, Connector):
        return
    key = "between" if isinstance(element, Weld | Bearing) else "through"
    for name in element.joins:
        if not isinstance(others.get(name), Part):
            _require(key, "part", name, [other.id for other in others.values() if isinstance(other, Part)])
        if isinstance(element, Pin | Weld) and isinstance(others[name], Member):
            raise InputError(f'{key}: "{name}" is timber, but pins and welds join steel')
    if isinstance(element, Pin) and element.cable and not isinstance(others.get(element.cable), Cable):
        _require("cable", "cable", element.cable, [o.id for o in others.values() if isinstance(o, Cable)])


def _require(place: str, what: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        with located(place):
            raise unknown(what, name, known)
