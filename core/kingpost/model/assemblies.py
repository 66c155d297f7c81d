"""A model's joints as a whole: the connectors and the plates that belong together."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import takewhile

from kingpost.model.connectors import Connector, Pin
from kingpost.model.steel import Plate, SteelSolid
from kingpost.model.structure import Model
from kingpost.model.values import LONGEST_NAME

MOST_NAMED = 3


@dataclass(frozen=True)
class Assembly:
    """`plates` are its own steel parts. `joined` are the members and cables, which may be in others too."""

    name: str
    connectors: tuple[Connector, ...]
    plates: tuple[str, ...]
    joined: tuple[str, ...]

    @property
    def own_ids(self) -> tuple[str, ...]:
        return (*self.plates, *(connector.id for connector in self.connectors))


def assemblies(model: Model) -> list[Assembly]:
    """Connectors belong together where they share a plate. No two assemblies have the same name."""
    plates = {element.id for element in model.elements if isinstance(element, Plate | SteelSolid)}
    connectors = sorted((e for e in model.elements if isinstance(e, Connector)), key=lambda e: e.id)
    on_plate = defaultdict(list)
    for connector in connectors:
        for name in plates.intersection(connector.joins):
            on_plate[name].append(connector)
    found: dict[str, Assembly] = {}
    seen: set[str] = set()
    for first in connectors:
        waiting, own = [first], []
        while waiting:
            if (connector := waiting.pop()).id not in seen:
                seen.add(connector.id)
                own.append(connector)
                waiting += [other for name in connector.joins for other in on_plate.pop(name, ())]
        if own:
            parts = {name for connector in own for name in connector.joins}
            name = _name([*(parts & plates), *(connector.id for connector in own)], sorted(parts - plates))
            parts |= {pin.cable for pin in own if isinstance(pin, Pin) and pin.cable}
            own.sort(key=lambda connector: connector.id)
            while name in found:
                name += f" ({first.id})"
            found[name] = Assembly(
                name, tuple(own), tuple(sorted(parts & plates)), tuple(sorted(parts - plates))
            )
    return list(found.values())


def _name(own: list[str], members: list[str]) -> str:
    """The words that its parts' ids begin with, as those of a template's connection do."""
    columns = takewhile(lambda words: len(set(words)) == 1, zip(*map(str.split, own), strict=False))
    shared = " ".join(words[0] for words in columns)
    if len(own) == 1 or shared.endswith(":") or " " in shared:
        return shared.rstrip(":,")
    return f"Joint of {', '.join(members[:MOST_NAMED] or [min(own)])}"[:LONGEST_NAME]
