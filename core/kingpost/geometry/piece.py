"""One part together with the slots and holes that its connections give it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.geometry import meshes
from kingpost.geometry.body import Body
from kingpost.geometry.fittings import fittings
from kingpost.geometry.machining import (
    OVERRUN,
    machined,
    member_blank,
    openings,
    plate_blank,
    plies,
    slots,
    steel_blank,
)
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array
from kingpost.model.members import Member
from kingpost.model.steel import Plate, SteelMember, SteelSolid
from kingpost.model.structure import Part


@dataclass(frozen=True, eq=False)
class Drilling:
    """The holes that one connector asks of a part."""

    connector: str
    centres: Array
    axis: Array
    diameter: float


@dataclass(frozen=True, eq=False)
class _Stock:
    """`solid` is the blank less the pockets."""

    blank: Prism | Solid
    pockets: tuple[Prism, ...]
    solid: Solid


class Piece:
    """`solid` is what is measured: it has the part's cuts, notches and slots, but no fastener holes."""

    def __init__(
        self,
        part: Part,
        plates: Sequence[Plate] = (),
        hole_diameters: Mapping[str, float] = {},
        drillings: Callable[[], Sequence[Drilling]] = tuple,
    ) -> None:
        """`drillings` tells where the holes are now."""
        self.part, self._drillings = part, drillings
        self._bodies: tuple[Sequence[Drilling], list[Body]] | None = None
        self.is_steel = not isinstance(part, Member)
        self.is_closed = True
        self.slots: tuple[Prism, ...] = ()
        self.hole_diameters = dict(hole_diameters)
        self._ready_made: set[tuple[str, int]] = set()
        self.fittings = fittings(part) if isinstance(part, Member) else []
        self._stocks = self._make_stocks(plates)
        solids = [stock.solid for stock in self._stocks]
        self.solid = solids[0] if len(solids) == 1 else Solid(np.concatenate([s.triangles for s in solids]))

    def _make_stocks(self, plates: Sequence[Plate]) -> list[_Stock]:
        part = self.part
        if isinstance(part, Plate | SteelMember):
            prism = plate_blank(part) if isinstance(part, Plate) else steel_blank(part)
            return [_Stock(prism, (), prism.solid())]
        if part.mesh:
            solid, self.is_closed = meshes.solid_of(part.mesh), meshes.is_closed(part.mesh)
            return [_Stock(solid, (), self._without_holes(solid) if self.is_closed else solid)]
        assert isinstance(part, Member)
        if part.built_up:
            return [_Stock(ply, (), ply.solid()) for ply in plies(part)]
        blank, pockets = member_blank(part)
        pockets += openings(part)
        solid = machined(part, blank, pockets)
        self.slots = slots(part, solid, plates)
        if self.slots:
            pockets += self.slots
            solid = machined(part, blank, pockets)
        return [_Stock(blank, pockets, solid)]

    @cached_property
    def flat(self) -> Prism | None:
        """A steel part as an outline and a thickness, if it is a flat plate."""
        if isinstance(self.part, Plate):
            return plate_blank(self.part)
        return (
            meshes.as_flat_plate(self.solid) if isinstance(self.part, SteelSolid) and self.is_closed else None
        )

    @property
    def drillings(self) -> Sequence[Drilling]:
        return self._drillings()

    @property
    def bodies(self) -> list[Body]:
        """One, unless the part is built up."""
        if not self._bodies or self._bodies[0] is not self.drillings:
            self._bodies = self.drillings, [self._body(stock) for stock in self._stocks]
        return self._bodies[1]

    @property
    def volume(self) -> float:
        """Without its fittings."""
        return sum(body.volume for body in self.bodies)

    def _body(self, stock: _Stock) -> Body:
        drills = [fitting.hole for fitting in self.fittings if fitting.hole]
        for drilling in self.drillings if self.is_closed else ():
            met = set(stock.solid.spans(drilling.centres, drilling.axis).line.tolist())
            fresh = (index for index in sorted(met) if (drilling.connector, index) not in self._ready_made)
            drills += [self._drill(drilling, drilling.centres[index]) for index in fresh]
        volume = stock.solid.volume if stock.pockets else stock.blank.volume
        for drill in drills:
            spans = stock.solid.spans(drill.frame.origin[None], drill.frame.z)
            volume -= (
                drill.outline.area
                * np.diff(np.clip([spans.start, spans.end], drill.bottom, drill.top), axis=0).sum()
            )
        return Body.drilled(stock.blank, stock.pockets, drills, float(volume))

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
