"""A fastener group's place: its layers, their outlines and its loads. Points are complex numbers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.members.loaded import forces_at_joint
from kingpost.checks.sharing import share_out
from kingpost.designing.walls import FARTHEST, Wall, as_complex, as_pairs
from kingpost.geometry.fasteners import fasteners
from kingpost.materials.steel import fastener_grade
from kingpost.maths.vectors import Array, Frame, cross
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member
from kingpost.templates.patterns import grid

LEAST_SLANT = np.sin(np.radians(20))
MOST_CASES = 6


class Pattern(NamedTuple):
    """Spacings are in mm. Columns stand square to the rows, or slant with the force or the other grain."""

    columns: int
    rows: int
    along: float = 0.0
    across: float = 0.0
    slants: bool = False


PRESENT = Pattern(0, 0)


class Spot:
    """The frame stands at the present centroid, with x along the grain. Like joints get like frames."""

    def __init__(self, joint: Joint, given: FastenerGroup, towards: Array, surcharge: float) -> None:
        """`given` is the group as the model has it. y points to the side of `towards`."""
        self.joint, self.group = joint, given
        self.crossings = max(joint.stack.crossings, key=len)
        self._shape = fasteners(given, joint.stack)[joint.stack.crossings.index(self.crossings)][0]
        self.centre = joint.stack.centres.mean(0)
        self.frame = self._frame(towards)
        self._lines: dict[tuple[bool, bool], bool] = {}
        self.shear_in, self.volume = cache(self._shear_in), cache(self._volume)
        self.walls: dict[str, Wall] = {}
        for crossing in self.crossings:
            part, level = (
                crossing.piece.part,
                self.centre + (crossing.start + crossing.end) / 2 * given.frame.z,
            )
            if part.id not in self.walls:
                grain = self._flat(part.grain_at(self.centre)) if isinstance(part, Member) else 1 + 0j
                self.walls[part.id] = Wall(self.frame, crossing, level, grain / abs(grain))
        self.timber = [wall for wall in self.walls.values() if isinstance(wall.part, Member)]
        loading = joint.loadings[given.through[0]]
        force, moment = as_complex(loading.force @ self.frame.axes.T), loading.moment @ self.frame.z
        axial, tilting = loading.force @ self.frame.z, as_complex(loading.moment @ self.frame.axes.T)
        self.cases = _extremes(force, moment, tilting, joint.design.connection_factor[:, 0])
        self.force, self.moment, self.axial, self.tilting = (
            surcharge * load[self.cases] for load in (force, moment, axial, tilting)
        )
        self.factor = joint.design.connection_factor[self.cases, 0]
        largest = self.force[abs(self.force / self.factor).argmax()]
        self.line = complex(largest / abs(largest)) if abs(largest) > 1 else 1 + 0j
        self.line *= np.sign(round(self.line.real, 2) or self.line.imag)

    def _flat(self, vector: Array) -> complex:
        return complex(*self.frame.axes[:2] @ vector)

    def _frame(self, towards: Array) -> Frame:
        own, x, up = self.group.frame, self.group.frame.x, self.group.frame.y
        if self.joint.members:
            member = max(self.joint.members, key=lambda m: np.round(abs(m.grain_at(self.centre) @ own.x), 6))
            x = member.grain_at(self.centre) * (-1 if member.stations(self.centre) < member.length / 2 else 1)
            up = -member.frame.z
        frame = Frame.on_plane(self.centre, x, own.z)
        side = round(frame.to_local(towards)[1]) or round(float(frame.y @ up), 6)
        return Frame.on_plane(self.centre, x, -own.z) if side < 0 else frame

    def sign(self, part: str) -> Array:
        """Of `force` and `moment` in each case, as they act on this part."""
        own, first = (self.joint.loadings[name] for name in (part, self.group.through[0]))
        agreement = (own.force * first.force).sum(-1) + (own.moment * first.moment).sum(-1)
        return np.sign(agreement[self.cases])

    def share(self, part: str) -> float:
        names = [crossing.piece.part.id for crossing in self.crossings]
        return (names[1:].count(part) + names[:-1].count(part)) / (len(names) - 1)

    def _shear_in(self, member: Member) -> tuple[list[tuple[Array, Array]], Array]:
        """Its stations and shear forces in each case; and a column of all the stations."""
        middle = float(member.stations(self.centre))
        given = forces_at_joint(self.joint.design, member, middle - FARTHEST, middle + FARTHEST)
        y, z = member.frame.axes[1:] @ cross(self.frame.z, member.frame.x)
        diagrams = []
        for x, V in zip(given.x[self.cases], (given.Vy * y + given.Vz * z)[self.cases], strict=True):
            # Of the two sides of a jump, the lesser.
            order = abs(V).argsort()
            places, first = np.unique(x[order], return_index=True)
            diagrams.append((places, V[order][first]))
        return diagrams, np.unique(given.x)[:, None]

    @cached_property
    def slant(self) -> float:
        """How far a slanting column runs along the grain for each mm across it."""
        for way in (*(wall.grain for wall in self.timber), self.line):
            if abs(way.imag) > LEAST_SLANT:
                return way.real / way.imag if abs(way.real) > 0.05 else 0.0
        return 0.0

    def points(self, patterns: Sequence[Pattern]) -> Array:
        """Of patterns with one number of fasteners, about their centroids."""
        if patterns[0] == PRESENT:
            return as_complex(self.frame.to_local(self.group.centres))[None]
        units = np.array([_unit_grid(*pattern[:2]) for pattern in patterns])
        along, across, slants = np.array(patterns).T[2:, :, None]
        return along * units.real + across * units.imag * (1j + slants * self.slant)

    def can_take(self, pattern: Pattern) -> bool:
        """A line of fasteners cannot take a moment about itself."""
        way = pattern.columns > 1, pattern.slants
        if way not in self._lines and 1 in pattern[:2]:
            points, loading = as_pairs(self.points([pattern])[0]), self.joint.loadings[self.group.through[0]]
            self._lines[way] = share_out(self.frame, points, loading).is_complete
        return 1 not in pattern[:2] or self._lines[way]

    def places(self, steps: tuple[float, ...]) -> Array:
        """Along the load's line and the grain; and along and across the middle of the timber."""
        shifts = np.array([0, *(sign * step for step in steps for sign in (1, -1))])
        lanes = (0, self.line), (0, 1), (self._middle, 1), (self._middle, 1j)
        return (
            np.concatenate([start + shifts * way for start, way in lanes]) if steps else np.zeros(1, complex)
        )

    @cached_property
    def _middle(self) -> complex:
        """The nearest point that is midway between the edges of all the timber."""
        if not self.timber:
            return 0j
        reaches = np.array([wall.reach(np.zeros(1))[2:, 0] for wall in self.timber])
        across = [(-wall.grain.imag, wall.grain.real) for wall in self.timber]
        offsets = np.nan_to_num(reaches, posinf=0) @ (0.5, -0.5)
        return complex(*np.linalg.lstsq(np.array(across), offsets, rcond=0.05)[0].round(2))

    def sized(self, diameter: float | None, grade: str | None) -> FastenerGroup:
        """Holes keep their clearance, and washers their proportions. A declared F_ax,Rk never grows."""
        old, changes = self.group, dict[str, Any]()
        scale = (diameter or old.diameter) / old.diameter
        if diameter and diameter != old.diameter:
            changes["diameter"] = diameter
            for key in ("plate_hole", "timber_hole"):
                changes[key] = getattr(old, key) and round(getattr(old, key) + diameter - old.diameter, 6)
            for key in ("washer_diameter", "washer_thickness"):
                changes[key] = getattr(old, key) and round(getattr(old, key) * scale, 6)
        if grade:
            changes |= {"grade": grade, "f_uk": None}
        if old.F_axRk:
            weaker = fastener_grade(grade).f_u / old.tensile_strength if grade else 1
            changes["F_axRk"] = round(old.F_axRk * min(1, scale) ** 2 * min(1, weaker), 6)
        return replace(old, **changes)

    def _volume(self, diameter: float, growth: float) -> float:
        """Of one such fastener with its nut and washers, where the layers are `growth` thicker."""
        scale = diameter / self.group.diameter
        washers = tuple((size * scale, thickness * scale) for size, thickness in self._shape.washers)
        shape = replace(self._shape, diameter=diameter, grip=self._shape.grip + growth, washers=washers)
        return sum(prism.volume for prism in shape.prisms(self.frame))


@cache
def _unit_grid(columns: int, rows: int) -> Array:
    return np.array(grid(columns, rows, 1, 1))


def _extremes(force: Array, moment: Array, tilting: Array, factor: Array) -> Array:
    """The combinations that are likely to govern. The ordinary check tries them all."""
    acting = np.flatnonzero(abs(force) + abs(moment) > 0)
    if len(acting) <= MOST_CASES:
        return acting if len(acting) else np.zeros(1, int)
    sizes = np.array([force.real, force.imag, moment]) / factor
    others = abs(np.array([force, tilting.real, tilting.imag])) / factor
    return np.unique([*sizes.argmax(1), *sizes.argmin(1), *others.argmax(1)])
