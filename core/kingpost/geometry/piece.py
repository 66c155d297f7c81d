"""One part together with the slots and holes that its connections give it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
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
    plate_solid,
    plies,
    slots,
    steel_blank,
)
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array, Frame, sine_between
from kingpost.model.members import Member
from kingpost.model.steel import Plate, SteelMember, SteelSolid
from kingpost.model.structure import Part

PARALLEL = 1e-7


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
        self.slots: Mapping[str, Prism] = {}
        self.hole_diameters = dict(hole_diameters)
        self._ready_made: set[tuple[str, int]] = set()
        self.fittings = fittings(part) if isinstance(part, Member) else []
        self._stocks = self._make_stocks(plates)
        solids = [stock.solid for stock in self._stocks]
        self.solid = solids[0] if len(solids) == 1 else Solid(np.concatenate([s.triangles for s in solids]))

    def _make_stocks(self, plates: Sequence[Plate]) -> list[_Stock]:
        part = self.part
        if isinstance(part, Plate):
            return [_Stock(plate_blank(part), (), plate_solid(part))]
        if isinstance(part, SteelMember):
            return [_Stock(prism := steel_blank(part), (), prism.solid())]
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
            pockets += tuple(self.slots.values())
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
        volume = stock.solid.volume if stock.pockets else stock.blank.volume
        for drill in drills:
            spans = stock.solid.spans(drill.frame.origin[None], drill.frame.z)
            ends = np.clip([spans.start, spans.end], drill.bottom, drill.top)
            volume -= drill.outline.area * (ends[1] - ends[0]).sum()
        for drilling in self.drillings if self.is_closed else ():
            spans = stock.solid.spans(drilling.centres, drilling.axis)
            is_fresh = [(drilling.connector, line) not in self._ready_made for line in spans.line.tolist()]
            drills += self._drills(drilling, drilling.centres[np.unique(spans.line[is_fresh])])
            volume -= np.pi * drilling.diameter**2 / 4 * (spans.end - spans.start)[is_fresh].sum()
        return Body.drilled(stock.blank, stock.pockets, drills, float(volume))

    def _drills(self, drilling: Drilling, centres: Array) -> list[Prism]:
        levels, axis = self.solid.vertices @ drilling.axis, drilling.axis
        starts = centres + np.outer(levels.min() - OVERRUN - centres @ axis, axis)
        drill = Prism.cylinder(np.zeros(3), (np.ptp(levels) + 2 * OVERRUN) * axis, drilling.diameter)
        return [replace(drill, frame=Frame(start, drill.frame.axes)) for start in starts]

    def contour_between(self, frame: Frame, bottom: float, top: float) -> Array | None:
        """Its corners in the frame's x and y, if it is a plain extrusion along z between these levels."""
        (stock, *others), axis = self._stocks, frame.z
        blank = stock.blank
        if others or isinstance(blank, Solid) or blank.voids or sine_between(blank.frame.z, axis) > PARALLEL:
            return None
        if isinstance(self.part, Member) and self.part.form.is_curved:
            return None
        for pocket in stock.pockets:
            level, slope = (pocket.frame.origin - frame.origin) @ axis, pocket.frame.z @ axis
            low, high = sorted((level + slope * pocket.bottom, level + slope * pocket.top))
            if (low < top and high > bottom) or sine_between(pocket.frame.z, axis) > PARALLEL:
                return None
        return frame.to_local(blank.frame.to_global(blank.outline.polygon()))[:, :2]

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
