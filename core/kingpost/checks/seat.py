"""One group of fasteners as one member feels it."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.planes import Plane
from kingpost.eurocode import spacing
from kingpost.geometry.tolerances import DISTANCE, SQUARE
from kingpost.maths.vectors import Array, Frame, norms, sine_between
from kingpost.model.members import Member


class Seat:
    """Coordinates are those of `around`: x along the grain, y across it."""

    def __init__(self, joint: Joint, member: Member) -> None:
        self.joint, self.member, self.design, self.group = joint, member, joint.design, joint.group
        self.subject = joint.design.subject(member.id, joint.group.id)
        self.around = joint.surroundings(member.id)
        self.points = self.around.points
        self.layers = joint.stack.layers_of(member.id)
        self.others: list[Seat] = []
        """The other groups in the same member."""

    @cached_property
    def thicknesses(self) -> Array:
        """Of each layer. A layer and its mirror image carry the same force, so the thinner counts."""
        own = np.array([layer.thickness for layer in self.layers]).min(-1)
        return np.minimum(own, own[::-1])

    @cached_property
    def thickness(self) -> float:
        return float(self.thicknesses.sum())

    @cached_property
    def stations(self) -> Array:
        """Each fastener's x along the member."""
        return self.member.stations(self.joint.stack.centres_in(self.member))

    @cached_property
    def section(self) -> Frame:
        """The member's, at the middle of the group."""
        return self.member.frame_at(float(self.stations.mean()))

    @cached_property
    def edges(self) -> tuple[float, float]:
        """The least and the greatest y of the member, about the group."""
        member, plane = self.member, self.around.plane
        if member.form.is_plain:
            corners = self.design.scene.piece(member.id).solid.vertices
        else:
            halves = np.max(member.sizes_at(self.stations), axis=-1) / 2
            corners = self.section.to_global([(0, *(halves * (y, z))) for y in (-1, 1) for z in (-1, 1)])
        across = plane.local(corners)[:, 1]
        return float(across.min()), float(across.max())

    @cached_property
    def forces(self) -> Array:
        """(combinations, fasteners, 2): this member's share, without the surcharge for reversal."""
        return self._share_of(self.joint)

    @property
    def directions(self) -> Array:
        """(2, combinations, fasteners): the cosine and the sine of each force; zero where there is none."""
        return _directions(self.forces)

    def a_1(self, fastener: int | slice = slice(None)) -> Array:
        """In each combination."""
        return spacing.a_1(self.group.kind, self.group.diameter, _directions(self.forces[:, fastener])[0])

    @cached_property
    def spacings(self) -> Array:
        """(2, fasteners): the a_1 and the a_2 that each needs."""
        return np.array(
            [self.a_1().max(0), [spacing.a_2(self.group.kind, self.group.diameter)] * len(self.points)]
        )

    @cached_property
    def planes_along_grain(self) -> list[Plane]:
        return self.joint.planes_along(self.member)

    @cached_property
    def stretch(self) -> tuple[float, float]:
        """Its first and its last station."""
        stations = self.stations.tolist()
        return min(stations), max(stations)

    def points_of(self, other: Seat) -> Array:
        return self.points if other is self else self.around.plane.local(other.joint.stack.centres)[:, :2]

    def forces_of(self, other: Seat) -> Array:
        return self.forces if other is self else self._share_of(other.joint)

    def _share_of(self, joint: Joint) -> Array:
        forces = joint.forces_on(self.member.id)
        return self.around.plane.components(forces, joint.stack.centres) * joint.share(self.member.id)

    def is_parallel_to(self, other: Seat) -> bool:
        return sine_between(self.group.normal, other.group.normal) <= SQUARE

    def neighbours(self, gap: float) -> list[Seat]:
        """The parallel groups that a chain of gaps along the grain, each up to `gap`, links to this one."""
        found: list[Seat] = []
        first, last = self.stretch
        while near := [
            other
            for other in self.others
            if other.stretch[0] <= last + gap
            and other.stretch[1] >= first - gap
            and other not in found
            and self.is_parallel_to(other)
        ]:
            found += near
            first, last = min(first, *(o.stretch[0] for o in near)), max(last, *(o.stretch[1] for o in near))
        return found


def _directions(forces: Array) -> Array:
    sizes = norms(forces)
    return (forces.T / np.where(sizes > 0, sizes, np.inf).T).swapaxes(1, -1)


def strongest_run(stations: Array, pushes: Array) -> Array:
    """The greatest sum over fasteners that are next to one another: under a moment, one half of the group."""
    order = stations.argsort()
    places = stations[order]
    is_end = np.concatenate([places[1:] - places[:-1] > DISTANCE, [True]])
    sums = pushes.T[order].cumsum(0)[is_end]
    return (sums - np.minimum(np.minimum.accumulate(sums), 0)).max(0, initial=0)[:, None]
