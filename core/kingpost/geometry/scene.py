"""Parts and connectors in their places. Each piece is built when it is first asked for."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.piece import Drilling, Piece
from kingpost.geometry.stack import Stack
from kingpost.materials.cables import CableProduct
from kingpost.maths.vectors import Frame, square_to
from kingpost.model.basis import CableType
from kingpost.model.connectors import FastenerGroup, Pin
from kingpost.model.index import Index
from kingpost.model.members import Member
from kingpost.model.steel import Cable, Plate
from kingpost.model.structure import Part, cable_product_named
from kingpost.model.values import Element


class Scene(Index):
    """`elements` may be a whole model's, or just one element's neighbours."""

    def __init__(self, elements: Iterable[Element], cable_types: Iterable[CableType] = ()) -> None:
        super().__init__(elements)
        self._cable_types = tuple(cable_types)

    def piece(self, name: str) -> Piece:
        """It outlasts a move of its fasteners."""

        def hole_diameters() -> dict[str, float]:
            return {c.id: self._hole_diameter(c, self.parts[name]) for c in self._drillers(name)}

        def drillings() -> list[Drilling]:
            return [self._drilling(connector, self.parts[name]) for connector in self._drillers(name)]

        def built() -> Piece:
            plates, holes = (
                self.plates_fastened_to(name),
                self.memo.get(("holes", name), hole_diameters, True),
            )
            return Piece(
                self.parts[name], plates, holes, partial(self.memo.get, ("drillings", name), drillings)
            )

        return self.memo.get(("piece", name), built)

    def plates_fastened_to(self, name: str) -> list[Plate]:
        def found() -> list[Plate]:
            names = {
                other for c in self.connectors[name] if isinstance(c, FastenerGroup) for other in c.through
            }
            return [plate for other in sorted(names) if isinstance(plate := self.parts.get(other), Plate)]

        return self.memo.get(("plates", name), found, True)

    def partners(self, name: str) -> set[str]:
        """The parts that share a connector with this one."""
        return self.memo.get(
            ("partners", name), lambda: {other for c in self.connectors[name] for other in c.joins}, True
        )

    def stack(self, connector: FastenerGroup | Pin) -> Stack:
        def measured() -> Stack:
            self.memo.read((self.elements.kind, connector.id))
            pieces = [self.piece(name) for name in sorted(connector.through)]
            points = connector.points if isinstance(connector, FastenerGroup) else ((0.0, 0.0),)
            return Stack(_frame(connector), np.array(points), pieces)

        return self.memo.get(("stack", connector.id), measured)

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

    def _drillers(self, name: str) -> list[FastenerGroup | Pin]:
        return [c for c in self.connectors[name] if isinstance(c, FastenerGroup | Pin)]

    def _hole_diameter(self, connector: FastenerGroup | Pin, part: Part) -> float:
        if isinstance(connector, Pin):
            return self.pin_sizes(connector)[1]
        return connector.hole_in_timber if isinstance(part, Member) else connector.hole_in_steel

    def _drilling(self, connector: FastenerGroup | Pin, part: Part) -> Drilling:
        centres = np.array([connector.origin]) if isinstance(connector, Pin) else connector.centres
        return Drilling(connector.id, centres, _frame(connector).z, self._hole_diameter(connector, part))


def _frame(connector: FastenerGroup | Pin) -> Frame:
    if isinstance(connector, FastenerGroup):
        return connector.frame
    return Frame.on_plane(connector.origin, square_to(connector.normal), connector.normal)
