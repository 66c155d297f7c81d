"""Parts and connectors in their places. Each piece is built when it is first asked for."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.piece import Drilling, Piece
from kingpost.geometry.stack import Stack
from kingpost.materials.cables import CableProduct
from kingpost.maths.vectors import Frame, square_to
from kingpost.model.basis import CableType
from kingpost.model.connectors import Connector, FastenerGroup, Pin
from kingpost.model.members import Member
from kingpost.model.steel import Cable, Plate
from kingpost.model.structure import Part, cable_product_named
from kingpost.model.values import Element


class Scene:
    """`elements` may be a whole model's, or just one element's neighbours."""

    def __init__(self, elements: Iterable[Element], cable_types: Iterable[CableType] = ()) -> None:
        self.elements = {element.id: element for element in sorted(elements, key=lambda element: element.id)}
        self.parts = {name: part for name, part in self.elements.items() if isinstance(part, Part)}
        self.connectors: dict[str, list[Connector]] = defaultdict(list)
        self.pins: dict[str, list[Pin]] = defaultdict(list)
        for element in self.elements.values():
            if isinstance(element, Connector):
                for part in element.joins:
                    self.connectors[part].append(element)
            if isinstance(element, Pin) and element.cable:
                self.pins[element.cable].append(element)
        self._cable_types = tuple(cable_types)
        self._pieces: dict[str, Piece] = {}
        self._stacks: dict[str, Stack] = {}

    def piece(self, name: str) -> Piece:
        if name not in self._pieces:
            part = self.parts[name]
            drillers = [c for c in self.connectors[name] if isinstance(c, FastenerGroup | Pin)]
            drillings = [self._drilling(connector, part) for connector in drillers]
            self._pieces[name] = Piece(part, drillings, self.plates_fastened_to(name))
        return self._pieces[name]

    def plates_fastened_to(self, name: str) -> list[Plate]:
        names = {other for c in self.connectors[name] if isinstance(c, FastenerGroup) for other in c.through}
        return [plate for other in sorted(names) if isinstance(plate := self.parts.get(other), Plate)]

    def stack(self, connector: FastenerGroup | Pin) -> Stack:
        if connector.id not in self._stacks:
            pieces = [self.piece(name) for name in sorted(connector.through)]
            points = connector.points if isinstance(connector, FastenerGroup) else ((0.0, 0.0),)
            self._stacks[connector.id] = Stack(_frame(connector), np.array(points), pieces)
        return self._stacks[connector.id]

    def product(self, cable: Cable) -> CableProduct:
        return cable_product_named(cable.product, self._cable_types)

    def cable_of(self, pin: Pin) -> Cable | None:
        cable = self.elements.get(pin.cable or "")
        return cable if isinstance(cable, Cable) else None

    def pin_sizes(self, pin: Pin) -> tuple[float, float]:
        """The diameters of a pin and of its hole."""
        cable = self.cable_of(pin)
        diameter = pin.diameter or (self.product(cable).pin_diameter if cable else None)
        if diameter is None:
            raise InputError(f'pins "{pin.id}": needs a diameter; the catalogue gives none for this cable')
        if pin.hole and pin.hole < diameter:
            raise InputError(
                f'pins "{pin.id}": hole: {pin.hole:g} mm is less than the pin\'s {diameter:g} mm'
            )
        return diameter, pin.hole or diameter + (1 if diameter < 25 else 2)

    def _drilling(self, connector: FastenerGroup | Pin, part: Part) -> Drilling:
        axis = _frame(connector).z
        if isinstance(connector, Pin):
            return Drilling(connector.id, np.array([connector.origin]), axis, self.pin_sizes(connector)[1])
        diameter = connector.hole_in_timber if isinstance(part, Member) else connector.hole_in_steel
        return Drilling(connector.id, connector.centres, axis, diameter)


def _frame(connector: FastenerGroup | Pin) -> Frame:
    if isinstance(connector, FastenerGroup):
        return connector.frame
    return Frame.on_plane(connector.origin, square_to(connector.normal), connector.normal)
