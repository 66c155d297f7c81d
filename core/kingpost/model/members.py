"""Timber members, their machinings and their internal forces."""

from dataclasses import dataclass
from functools import cached_property
from math import dist
from typing import Annotated, ClassVar, Literal

import numpy as np

from kingpost.errors import InputError
from kingpost.maths.vectors import Frame, cross, unit
from kingpost.model.mesh import Mesh
from kingpost.model.record import Record, require_distinct
from kingpost.model.values import (
    Coordinate,
    Direction,
    Element,
    Force,
    Id,
    Length,
    Size,
    Vector,
    between,
    require_not_parallel,
)

SHORTEST = 1.0
STATION_OVERSHOOT = 1.0


@dataclass(frozen=True, kw_only=True)
class Cut(Record):
    """Removes the side that `normal` points to."""

    point: Vector
    normal: Direction


@dataclass(frozen=True, kw_only=True)
class Notch(Record):
    """Across the whole width, from `x` to `x + length`."""

    x: Coordinate
    length: Size
    depth: Size
    side: Literal["bottom", "top"] = "bottom"


@dataclass(frozen=True, kw_only=True)
class Hole(Record):
    """A round service hole across the width. `offset` runs from the axis towards `up`."""

    x: Coordinate
    diameter: Size
    offset: Coordinate = 0.0


@dataclass(frozen=True, kw_only=True)
class Buckling(Record):
    """Buckling lengths. None is the member's length; 0 is held."""

    y: Length | None = None
    z: Length | None = None
    lateral: Length | None = None


@dataclass(frozen=True, kw_only=True)
class Deflection(Record):
    """Instantaneous deflections under permanent and variable load, limited to length / `span_ratio`."""

    w_G: Length
    w_Q: Length
    psi_2: Annotated[float, between(0, 1)]
    span_ratio: Annotated[float, between(10, 10_000)] = 300.0


@dataclass(frozen=True, kw_only=True)
class Forces(Record):
    combination: Id
    x: Coordinate | None = None
    N: Force = 0.0
    Vy: Force = 0.0
    Vz: Force = 0.0
    Mx: Force = 0.0
    My: Force = 0.0
    Mz: Force = 0.0


@dataclass(frozen=True, kw_only=True)
class Member(Element):
    """With a `mesh`, that is the solid; the axis then gives the grain and the sizes the full section."""

    unsupported_keys: ClassVar = {"shape": "tapered and curved members are not supported"}

    role: Id = "beam"
    material: Id
    start: Vector
    end: Vector
    up: Direction = (0.0, 0.0, 1.0)
    width: Size
    depth: Size
    cuts: tuple[Cut, ...] = ()
    notches: tuple[Notch, ...] = ()
    holes: tuple[Hole, ...] = ()
    mesh: Mesh | None = None
    buckling: Buckling = Buckling()
    deflection: Deflection | None = None
    forces: tuple[Forces, ...] = ()

    @property
    def length(self) -> float:
        return dist(self.start, self.end)

    @cached_property
    def frame(self) -> Frame:
        """x along the grain, z opposite to `up`."""
        x = unit(np.subtract(self.end, self.start))
        y = unit(cross(x, unit(self.up)))
        return Frame(np.array(self.start), np.array([x, y, cross(x, y)]))

    @property
    def upright_frame(self) -> Frame:
        """x along the grain, z along `up`, as FreeCAD and IFC place things."""
        return Frame(self.frame.origin, self.frame.axes * [[1], [-1], [-1]])

    def _validate(self) -> None:
        if self.length < SHORTEST:
            raise InputError(f"start and end give a length of {self.length:g} mm; zero length is no member")
        require_not_parallel("up", self.up, "the axis from start to end", np.subtract(self.end, self.start))
        if self.mesh and (self.cuts or self.notches or self.holes):
            raise InputError("a mesh is the finished solid, so it takes no cuts, notches or holes")
        self._validate_machinings()
        self._validate_stations()

    def _validate_machinings(self) -> None:
        for number, notch in enumerate(self.notches, 1):
            if notch.depth >= self.depth:
                raise InputError(f"notches no. {number}: its depth of {notch.depth:g} mm severs the member")
            if not -notch.length < notch.x < self.length:
                raise InputError(f"notches no. {number}: lies outside the member")
        for number, hole in enumerate(self.holes, 1):
            if not 0 <= hole.x <= self.length or abs(hole.offset) + hole.diameter / 2 >= self.depth / 2:
                raise InputError(f"holes no. {number}: does not lie inside the member")

    def _validate_stations(self) -> None:
        all_along = [row.combination for row in self.forces if row.x is None]
        require_distinct("forces: without an x, the combination", all_along)
        for number, row in enumerate(self.forces, 1):
            if row.x is None:
                continue
            if row.combination in all_along:
                raise InputError(f'forces: "{row.combination}" has rows with and without an x')
            if not -STATION_OVERSHOOT <= row.x <= self.length + STATION_OVERSHOOT:
                raise InputError(
                    f"forces no. {number}: x = {row.x:g} is beyond the length of {self.length:g} mm"
                )
