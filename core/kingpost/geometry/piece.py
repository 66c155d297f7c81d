"""One part together with the slots and holes that its connections give it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.geometry import meshes
from kingpost.geometry.body import Body
from kingpost.geometry.machining import OVERRUN, member_blank, plate_blank, slots
from kingpost.geometry.prism import Prism, subtract
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array
from kingpost.model.members import Member
from kingpost.model.steel import Plate
from kingpost.model.structure import Part


@dataclass(frozen=True, eq=False)
class Drilling:
    """The holes that one connector asks of a part."""

    connector: str
    centres: Array
    axis: Array
    diameter: float


class Piece:
    """`solid` is what is measured: it has the part's cuts, notches and slots, but no fastener holes."""

    def __init__(self, part: Part, drillings: Sequence[Drilling] = (), plates: Sequence[Plate] = ()) -> None:
        self.part = part
        self.drillings = drillings
        self.is_steel = not isinstance(part, Member)
        self.is_closed = True
        self.hole_diameters = {drilling.connector: drilling.diameter for drilling in drillings}
        self._ready_made: set[tuple[str, int]] = set()
        self._pockets: tuple[Prism, ...] = ()
        self._blank: Prism | Solid
        if isinstance(part, Plate):
            self._blank = plate_blank(part)
            self.solid = self._blank.solid()
        elif part.mesh:
            self._blank = meshes.solid_of(part.mesh)
            self.is_closed = meshes.is_closed(part.mesh)
            self.solid = self._without_holes(self._blank) if self.is_closed else self._blank
        elif isinstance(part, Member):
            self._blank, self._pockets = member_blank(part)
            self.solid = subtract(self._blank, self._pockets)
            if cut := slots(part, self.solid, plates):
                self._pockets += cut
                self.solid = subtract(self._blank, self._pockets)

    @cached_property
    def flat(self) -> Prism | None:
        """A steel part as an outline and a thickness, if it is a flat plate."""
        if not self.is_steel or not self.is_closed:
            return None
        return self._blank if isinstance(self._blank, Prism) else meshes.as_flat_plate(self.solid)

    @cached_property
    def body(self) -> Body:
        volume = self._blank.volume if not self._pockets else self.solid.volume
        drills = []
        for drilling in self.drillings if self.is_closed else ():
            spans = self.solid.spans(drilling.centres, drilling.axis)
            for index in sorted(set(spans.line.tolist())):
                if (drilling.connector, index) not in self._ready_made:
                    drills.append(self._drill(drilling, drilling.centres[index]))
                    volume -= drills[-1].outline.area * (spans.end - spans.start)[spans.line == index].sum()
        return Body.drilled(self._blank, self._pockets, drills, float(volume))

    def _drill(self, drilling: Drilling, centre: Array) -> Prism:
        levels = (self.solid.vertices - centre) @ drilling.axis
        ends = centre + np.outer([levels.min() - OVERRUN, levels.max() + OVERRUN], drilling.axis)
        return Prism.cylinder(ends[0], ends[1], drilling.diameter)

    def _without_holes(self, solid: Solid) -> Solid:
        for drilling in self.drillings:
            diameters = []
            for index, centre in enumerate(drilling.centres):
                solid, found = meshes.plugged(solid, centre, drilling.axis, drilling.diameter)
                diameters.append(found or drilling.diameter)
                if found:
                    self._ready_made.add((drilling.connector, index))
            self.hole_diameters[drilling.connector] = max(diameters)
        return solid
