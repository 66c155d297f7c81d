"""What the checks of several elements share: measured joints and bearings, and who is near whom."""

from typing import Literal

import numpy as np

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.joint import Joint
from kingpost.geometry import rigging
from kingpost.geometry.boxes import Boxes
from kingpost.geometry.hardware_rods import cable_rods, fastener_rods
from kingpost.geometry.overlap import Probes, Rods
from kingpost.geometry.solid import bounds_of
from kingpost.maths.vectors import Array
from kingpost.memo import Key
from kingpost.model.connectors import Bearing, FastenerGroup
from kingpost.model.steel import Cable

Kind = Literal["solid", "fittings", "hardware"]
KINDS: tuple[Kind, ...] = ("solid", "fittings", "hardware")


class Site:
    """Call `place` for every element before anything asks what is `near`."""

    def __init__(self, design: Design) -> None:
        self.design, self.scene, self._memo = design, design.scene, design.scene.memo
        self._boxes = {kind: Boxes[str]() for kind in KINDS}
        self._searches = {kind: Boxes[Key]() for kind in KINDS}

    def joint(self, name: str) -> Joint:
        def measured() -> Joint:
            group = self.scene.elements[name]
            assert isinstance(group, FastenerGroup)
            return Joint(self.design, group)

        return self._memo.get(("joint", name), measured)

    def joints_in(self, part: str) -> dict[str, Joint]:
        return {c.id: self.joint(c.id) for c in self.scene.connectors[part] if isinstance(c, FastenerGroup)}

    def seating(self, name: str) -> Seating:
        def measured() -> Seating:
            bearing = self.scene.elements[name]
            assert isinstance(bearing, Bearing)
            return Seating(self.design, bearing)

        return self._memo.get(("seating", name), measured)

    def seatings_on(self, part: str) -> dict[str, Seating]:
        return {c.id: self.seating(c.id) for c in self.scene.connectors[part] if isinstance(c, Bearing)}

    def rods(self, name: str) -> list[Rods]:
        """Of a fastener group or a cable."""

        def made() -> list[Rods]:
            element = self.scene.elements[name]
            if isinstance(element, Cable):
                return list(cable_rods(element, self.scene.product(element).diameter))
            assert isinstance(element, FastenerGroup)
            return [fastener_rods(element, self.scene.stack(element))]

        return self._memo.get(("rods", name), made)

    def cable_probes(self, name: str) -> Probes:
        def made() -> Probes:
            cable = self.scene.elements[name]
            assert isinstance(cable, Cable)
            return Probes(rigging.cable_prisms(self.scene, cable))

        return self._memo.get(("probes", name), made)

    def near(self, kind: Kind, bounds: Array, margin: float = 0) -> list[str]:
        """The work that asks is done again when something enters or leaves the place that it asked about."""
        searches, asker = self._searches[kind], self._memo.working[-1]
        reach, earlier = bounds + np.array([[-1], [1]]) * max(margin, 0), searches.get(asker)
        searches.put(asker, reach if earlier is None else bounds_of(np.vstack([reach, earlier])))
        return sorted(self._boxes[kind].near(bounds, margin))

    def place(self, name: str) -> set[Key]:
        """Returns the work that has to be done again for it."""
        found = self._memo.get(("place", name), lambda: self._bounds(name))
        stale: list[Key] = []
        for kind in KINDS:
            old, new = self._boxes[kind].get(name), found.get(kind)
            if old is not new and not np.array_equal(old, new):  # type: ignore[arg-type]
                self._boxes[kind].put(name, new)
                stale += [
                    key for box in (old, new) if box is not None for key in self._searches[kind].near(box)
                ]
        return self._memo.forget(stale)

    def _bounds(self, name: str) -> dict[Kind, Array]:
        boxes: dict[Kind, list[Array]] = {}
        element = self.scene.elements.get(name)
        if name in self.scene.parts and (piece := self.scene.piece(name)).is_closed:
            boxes = {
                "solid": [piece.solid.bounds],
                "fittings": [fitting.bounds for fitting in piece.fittings],
            }
        elif isinstance(element, FastenerGroup | Cable):
            boxes = {"hardware": [rods.bounds for rods in self.rods(name)]}
            if isinstance(element, Cable):
                boxes["hardware"] += [*self.cable_probes(name).bounds]
        return {kind: bounds_of(np.vstack(listed)) for kind, listed in boxes.items() if listed}
