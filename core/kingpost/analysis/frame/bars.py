"""A timber or steel member as a chain of beams."""

from functools import cached_property
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from kingpost.analysis import rigidity
from kingpost.materials.steel import STEEL_WEIGHT
from kingpost.materials.timber import Timber, unit_weight
from kingpost.maths.vectors import Array, Numbers, norms
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember
from kingpost.solver.mesh import GAUSS

SAME_NODE = 5.0
VARYING_PIECES, MOST_PIECES = 48, 8


class Chain:
    """Call `want` for each station that needs a node, then `divide`."""

    x: Array
    nodes: Array
    elements: slice

    def __init__(self, member: Member | SteelMember, timber: Timber | None) -> None:
        self.member, self.timber = member, timber
        self.shaped = member if isinstance(member, Member) and not member.form.is_plain else None
        self.is_curved = bool(self.shaped and self.shaped.form.is_curved)
        self.varies = bool(self.shaped or getattr(member, "notches", None))
        section = member.section if isinstance(member, SteelMember) else None
        self.width, self.depth = (section.b, section.h) if section else (member.width, member.depth)  # type: ignore[union-attr]
        self.side = max(self.width, self.depth)
        self._is_plain_timber = isinstance(member, Member) and not (
            self.varies or member.shape or member.built_up or member.deck
        )
        self.wanted: list[float] = []

    def station(self, point: ArrayLike) -> float:
        x = self.shaped.stations(point) if self.shaped else self.member.frame.to_local(point)[0]
        return min(max(float(x), 0), self.member.length)

    def centres(self, x: Numbers) -> Array:
        if self.shaped:
            return self.shaped.side_view.to_global(self.shaped.form.centre_line(x))
        return self.member.frame.origin + np.asarray(x)[..., None] * self.member.frame.x

    def axes(self, x: Numbers) -> Array:
        if self.shaped:
            return self.shaped.axes_at(x)
        return self.member.frame.axes + np.zeros((*np.asarray(x).shape, 1, 1))

    def divide(self, is_fine: bool, longest: float) -> None:
        """Without `is_fine`, a plain member has nodes only where something acts on it."""
        length, places, given = self.member.length, [0.0], self.member.buckling
        # One beam is too stiff to put a short buckling length to the test.
        is_fine = is_fine or any(0 < (own or 0) < length for own in (given.y, given.z))
        longest = min(max(longest, length / 200), length / VARYING_PIECES if self.varies else length)
        for x in sorted(self.wanted):
            if places[-1] + SAME_NODE < x < length - SAME_NODE:
                places.append(x)
        stations = [0.0]
        for first, last in zip(places, [*places[1:], length], strict=True):
            count = (
                min(ceil((last - first) / (2 * min(self.width, self.depth))), MOST_PIECES) if is_fine else 1
            )
            count = max(count, ceil((last - first) / longest - 1e-9))
            if self.shaped and self.is_curved:
                form = self.shaped.form
                steps = np.linspace(form.distance(first), form.distance(last), count + 1)
                stations += [*form.at_distance(steps[1:-1]), last]
            else:
                stations += [*(first + (last - first) * n / count for n in range(1, count)), last]
        self.x = np.array(stations)

    def nearest(self, x: float) -> int:
        """Of its nodes, counted from its start."""
        return int(np.abs(self.x - x).argmin())

    @cached_property
    def points(self) -> Array:
        return self.centres(self.x)

    @cached_property
    def gauss_stations(self) -> Array:
        return self.x[:-1, None] + (self.x[1:] - self.x[:-1])[:, None] * GAUSS

    @cached_property
    def lengths(self) -> Array:
        return norms(np.diff(self.points, axis=0))

    @cached_property
    def rigidity(self) -> Array:
        """(pieces, 2, 6)."""
        member, x = self.member, self.gauss_stations
        if isinstance(member, SteelMember):
            return np.broadcast_to(rigidity.of_steel(member.section), (*x.shape, 6))
        assert self.timber
        if self._is_plain_timber:
            return np.full((*x.shape, 6), rigidity.of_rectangle(self.width, self.depth, self.timber))
        return rigidity.of_timber(member, self.timber, x.ravel()).reshape(-1, 2, 6)

    @property
    def weights(self) -> Array:
        """Of each piece, per length."""
        member = self.member
        if isinstance(member, SteelMember):
            return np.full(len(self.lengths), STEEL_WEIGHT * member.section.properties[0])
        assert self.timber
        steel = member.deck.steel_per_length(member.width) if member.deck else 0
        return unit_weight(self.timber) * member.area_at(self.gauss_stations).mean(1) + STEEL_WEIGHT * steel
