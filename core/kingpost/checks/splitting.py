"""Splitting of a member under forces across its grain."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kingpost.checks.members.loaded import forces_at_joint
from kingpost.checks.result import Check
from kingpost.checks.seat import Seat, strongest_run
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import brittle as workings
from kingpost.eurocode import brittle
from kingpost.geometry import patterns
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.vectors import Array, cross, norms

# The member's shear counts as known where its jump at the joint is at least this much of the joint's force.
EXPLAINED = 0.95
# A force this slightly across the grain does not bring the member's shear into the check.
ROUNDING = 0.01


def check_splitting(seat: Seat) -> Iterator[Check]:
    for edge in _edges(seat):
        if seat.design.timber(seat.member).family == "hardwood":
            yield seat.subject.unchecked("timber.splitting", "the rule is for softwood")
            continue
        yield edge.eurocode()
        if seat.design.annex.german_splitting and round(edge.h_e / edge.h, 6) <= 0.7:
            yield from edge.german()


def _edges(seat: Seat) -> Iterator["Edge"]:
    """Fasteners closer than half the depth open one crack, behind those that push towards the edge."""
    gap, count, sizes = (seat.edges[1] - seat.edges[0]) / 2, len(seat.points), norms(seat.forces)
    seats = [seat, *seat.neighbours(gap)]
    across = np.concatenate([seat.forces_of(other)[..., 1] * other.joint.reversal for other in seats], axis=1)
    is_pushing = np.abs(across[:, :count]) > NEGLIGIBLE * sizes + 1e-6
    if not np.count_nonzero(is_pushing):
        return
    stations = np.concatenate([other.stations for other in seats])
    cluster, slight = patterns.clusters(stations, gap), ROUNDING * sizes.sum(-1, keepdims=True)
    for near in (cluster == index for index in sorted(set(cluster[:count].tolist()))):
        own, shear = near[:count], _member_shear(seat, stations[near])
        for sign in (1, -1):
            pushes = sign * across
            if not np.count_nonzero(pushing := is_pushing & (pushes[:, :count] > 0) & own):
                continue
            push = strongest_run(seat.stations[own], pushes[:, :count][:, own])
            if seats[1:]:
                push = np.maximum(push, strongest_run(stations[near], pushes[:, near]))
            crack, (sets, numbers) = Crack.of(seat, push, push > slight, *shear), patterns.distinct(pushing)
            for number, chosen in enumerate(sets):
                if np.count_nonzero(chosen):
                    yield Edge(seat, sign, chosen, crack, numbers[:, None] == number)


def _member_shear(seat: Seat, stations: Array) -> tuple[Array, Array]:
    """Beside these fasteners: the greatest, and by how much it jumps."""
    window = stations.min() - WIDEST_GAP, stations.max() + WIDEST_GAP
    forces = forces_at_joint(seat.design, seat.member, *window)
    y, z = seat.section.axes[1:] @ cross(seat.around.frame.z, seat.section.x)
    shear, given = forces.Vy * y + forces.Vz * z, (forces.x > window[0]) & (forces.x < window[1])
    jump = np.where(given, shear, -np.inf).max(-1) - np.where(given, shear, np.inf).min(-1)
    return np.abs(shear).max(-1, keepdims=True), jump[:, None]


class Crack(NamedTuple):
    """By combination: the fasteners' push, the member's shear, and whether that accounts for the push."""

    push: Array
    shear: Array
    is_known: Array

    @classmethod
    def of(cls, seat: Seat, push: Array, is_askew: Array, shear: Array, jump: Array) -> "Crack":
        return cls(push, shear * is_askew, is_askew & (not seat.member.span) & (jump >= EXPLAINED * push))


class Edge:
    """The edge towards which `sign` times y points, and the `chosen` fasteners that push towards it."""

    def __init__(self, seat: Seat, sign: int, chosen: Array, crack: Crack, is_loaded: Array) -> None:
        self.seat, self.crack, self.push, self.is_loaded, self._chosen = (
            seat,
            crack,
            crack.push,
            is_loaded,
            chosen,
        )
        far_edge = min(sign * edge for edge in seat.edges)
        self.from_unloaded_edge = sign * seat.points[chosen, 1] - far_edge
        least = float(self.from_unloaded_edge.min())
        reach = seat.around.reach[chosen, 2 if sign > 0 else 3]
        self.h_e = float(reach[self.from_unloaded_edge < least + DISTANCE].min())
        self.h = self.h_e + max(least, DISTANCE)

    @property
    def a_r(self) -> float:
        return float(np.ptp(self.seat.stations[self._chosen]))

    def eurocode(self) -> Check:
        seat, (push, largest, is_known) = self.seat, self.crack
        demand = np.maximum(largest, push / (1 + is_known))
        F_90Rk = brittle.splitting_capacity(seat.thickness, self.h, self.h_e)
        at = Worst(demand, seat.design.connection_factor * F_90Rk, self.is_loaded)
        working = (
            f"F_90,Rd = {at(seat.design.connection_factor):.3f} x 14 x {seat.thickness:g}"
            f" x sqrt({self.h_e:.1f} / (1 - {self.h_e:.1f} / {self.h:.1f}))"
        )
        is_shear = at(is_known) or at(largest) > at(self.push)
        note = "The demand is " + (
            "the member's shear." if is_shear else "the joint's force across the grain."
        )
        values = {"F_90Rk": F_90Rk / KILO, "h_e": self.h_e, "h": self.h, "b": seat.thickness}
        steps = workings.splitting(self, at.index[0], at(largest), at(is_known))
        return seat.subject.resistance("timber.splitting", at, "kN", working, values, note, steps=steps)

    def german(self) -> Iterator[Check]:
        seat, design = self.seat, self.seat.design
        timber, d = design.timber(seat.member), seat.group.diameter
        planes = round(seat.joint.nominal_share(seat.member.id) * seat.joint.plane_count)
        t_ef = min(seat.thickness, 6 * d * min(planes, 2))
        rows = np.unique(np.maximum(self.from_unloaded_edge, DISTANCE).round(2))
        a_r = self.a_r
        F_90Rk = brittle.german_splitting_capacity(t_ef, self.h, rows, a_r, timber.f_t90k)
        is_long = a_r > self.h + DISTANCE
        factor = design.connection_factor * (0.5 if is_long else 1)
        at = Worst(self.push, factor * F_90Rk, self.is_loaded)
        working = (
            f"F_90,Rd = {at(factor):.3f} k_s k_r (6.5 + 18 ({self.h_e:.1f} /"
            f" {self.h:.1f})^2) ({t_ef:g} x {self.h:.1f})^0.8 x {timber.f_t90k:g}"
        )
        values = {"F_90Rk": F_90Rk / KILO, "h_e": self.h_e, "h": self.h, "t_ef": t_ef, "a_r": a_r}
        note = "The joint is longer than the member is deep, so half the capacity counts." if is_long else ""
        steps = workings.german_splitting(self, at.index[0], planes, rows, is_long)
        yield seat.subject.resistance("timber.splitting_de", at, "kN", working, values, note, steps=steps)
        lasting = self.is_loaded & design.is_lasting[:, None]
        if round(self.h_e / self.h, 6) < 0.2 and lasting.any():
            note = "With h_e/h below 0.2, only short-term loads are allowed."
            at = Worst(self.push, 0, lasting)
            steps = workings.too_near_the_edge(self, at.index[0])
            yield seat.subject.resistance("timber.splitting_de", at, "kN", "", values, note, steps=steps)
