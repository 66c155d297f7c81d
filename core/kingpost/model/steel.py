"""Steel parts: plates, members, solids of any shape, cables and rods."""

from dataclasses import dataclass
from functools import cached_property
from math import dist
from typing import Annotated

import numpy as np

from kingpost.errors import InputError, located
from kingpost.limits import OUTLINE_POINTS
from kingpost.materials.profiles import Profile, profile_named
from kingpost.materials.steel import steel_grade
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import TOUCHING, first_crossing, following
from kingpost.maths.vectors import Array, Frame, norms, unit
from kingpost.model.bars import Bar
from kingpost.model.mesh import Mesh
from kingpost.model.record import Record, require_distinct
from kingpost.model.values import (
    SHORTEST,
    Coordinate,
    Direction,
    Element,
    Force,
    Id,
    Length,
    Size,
    Vector,
    between,
    holding,
    require_not_parallel,
)

MOST_CORNERS = 1000
LARGEST_SWEEP = 350.0
Corner = Annotated[tuple[Coordinate, ...], holding(2, 3)]
"""(u, v), or (u, v, sweep) where an arc of `sweep` degrees, anticlockwise, leads to the next corner."""


@dataclass(frozen=True, kw_only=True)
class Planar(Element):
    """Laid out in (u, v): u along `x_axis`, v along `normal` x `x_axis`."""

    origin: Vector
    x_axis: Direction
    normal: Direction

    @cached_property
    def frame(self) -> Frame:
        return Frame.on_plane(self.origin, self.x_axis, self.normal)

    def _validate(self) -> None:
        require_not_parallel("x_axis", self.x_axis, "normal", self.normal)


@dataclass(frozen=True, kw_only=True)
class Plate(Planar):
    """`origin` is in the mid-plane. A slot for the plate is `slot_clearance` wider than the plate."""

    material: Annotated[str, steel_grade]
    thickness: Size
    outline: Annotated[tuple[Corner, ...], holding(2, MOST_CORNERS)]
    slot_clearance: Annotated[float, between(0, 20)] = 1.0

    @cached_property
    def contour(self) -> Outline:
        closed = self.outline[0][:2] == self.outline[-1][:2]
        corners = self.outline[:-1] if closed else self.outline
        sweeps = [corner[2] if len(corner) == 3 else 0.0 for corner in corners]
        return Outline(np.array([corner[:2] for corner in corners]), np.radians(sweeps))

    def _validate(self) -> None:
        super()._validate()
        contour = self.contour
        for index in np.flatnonzero(norms(following(contour.corners) - contour.corners) < TOUCHING):
            raise InputError(f"outline: corner {index + 1} and the next are the same point")
        if np.abs(contour.sweeps).max() > np.radians(LARGEST_SWEEP):
            raise InputError(f"outline: an arc may sweep at most {LARGEST_SWEEP:g} degrees")
        polygon = contour.polygon()
        with located("outline"):
            OUTLINE_POINTS.require(len(polygon))
        if crossing := first_crossing(polygon):
            u, v = polygon[crossing[0]]
            raise InputError(f"outline: crosses itself, on the edge that starts at ({u:g}, {v:g})")
        if contour.area < 1:
            raise InputError("outline: encloses no area")


@dataclass(frozen=True, kw_only=True)
class SteelMember(Bar):
    """A tube counts as cold-formed, which is the weaker, unless it is `hot_finished`."""

    material: Annotated[str, steel_grade]
    profile: Annotated[str, profile_named]
    hot_finished: bool = False

    @property
    def section(self) -> Profile:
        return profile_named(self.profile, self.hot_finished)


@dataclass(frozen=True, kw_only=True)
class SteelSolid(Element):
    material: Annotated[str, steel_grade]
    mesh: Mesh


@dataclass(frozen=True, kw_only=True)
class Tension(Record):
    combination: Id
    N: Force


@dataclass(frozen=True, kw_only=True)
class Cable(Element):
    """A cable or rod from pin centre to pin centre. It hangs `sag` below its chord, towards `down`."""

    product: Id
    start: Vector
    end: Vector
    sag: Length = 0.0
    down: Direction = (0.0, 0.0, -1.0)
    prestress: Annotated[float, between(0, 1e9)] = 0.0
    """Its tension as it is drawn, for the analysis."""
    forces: tuple[Tension, ...] = ()

    def curve(self, pieces: int = 24) -> Array:
        """Points along it: a parabola if it sags."""
        shares = np.linspace(0, 1, pieces + 1 if self.sag else 2)[:, None]
        chord = np.subtract(self.end, self.start)
        return self.start + shares * chord + 4 * self.sag * shares * (1 - shares) * unit(self.down)

    def _validate(self) -> None:
        if self.sag and self.prestress:
            raise InputError(
                "prestress: the sag sets the tension of a cable that hangs; give only one of the two"
            )
        if dist(self.start, self.end) < SHORTEST:
            raise InputError("start and end coincide; zero length is no cable")
        if self.sag:
            require_not_parallel(
                "with a sag, the chord", np.subtract(self.end, self.start), "down", self.down
            )
        require_distinct("forces: the combination", (row.combination for row in self.forces))
