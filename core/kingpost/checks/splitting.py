"""Splitting of a member under forces across its grain."""

from collections.abc import Iterator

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
    for edge in (*_cracks(seat, 1), *_cracks(seat, -1)):
        if seat.design.timber(seat.member).family == "hardwood":
            yield seat.subject.unchecked("timber.splitting", "the rule is for softwood")
            continue
        yield edge.eurocode()
        if seat.design.annex.german_splitting and round(edge.h_e / edge.h, 6) <= 0.7:
            yield from edge.german()


def _cracks(seat: Seat, sign: int) -> Iterator["Edge"]:
    """Fasteners closer than half the depth open one crack, behind those that push towards the edge."""
    extent = sign * np.array(seat.edges)
    gap, count = float(np.ptp(extent)) / 2, len(seat.points)
    seats = [seat, *seat.neighbours(gap)]
    stations = np.concatenate([other.stations for other in seats])
    pushes = np.concatenate([sign * seat.design_forces_of(other)[..., 1] for other in seats], axis=1)
    cluster = patterns.clusters(stations, gap)
    is_pushing = pushes[:, :count] > NEGLIGIBLE * norms(seat.forces) + 1e-6
    for near in (cluster == index for index in np.unique(cluster[:count])):
        own = near & (np.arange(len(near)) < count)
        push = np.maximum(*(strongest_run(stations[chosen], pushes[:, chosen]) for chosen in (own, near)))
        pushing = is_pushing & own[:count]
        for chosen in np.unique(pushing[pushing.any(-1)], axis=0) if pushing.any() else ():
            is_loaded = (pushing == chosen).all(-1, keepdims=True)
            yield Edge(seat, sign, chosen, float(extent.min()), stations[near], push, is_loaded)


class Edge:
    """The edge towards which `sign` times y points, and the `chosen` fasteners that push towards it."""

    def __init__(
        self,
        seat: Seat,
        sign: int,
        chosen: Array,
        far_edge: float,
        stations: Array,
        push: Array,
        is_loaded: Array,
    ) -> None:
        self.seat, self.stations, self.push, self.is_loaded = seat, stations, push, is_loaded
        self.a_r = float(np.ptp(seat.stations[chosen]))
        self.from_unloaded_edge = sign * seat.points[chosen, 1] - far_edge
        farthest = self.from_unloaded_edge < self.from_unloaded_edge.min() + DISTANCE
        self.h_e = float(seat.around.reach[chosen][farthest, 2 if sign > 0 else 3].min())
        self.h = self.h_e + max(float(self.from_unloaded_edge.min()), DISTANCE)

    def eurocode(self) -> Check:
        seat, member = self.seat, self.seat.member
        window = self.stations.min() - WIDEST_GAP, self.stations.max() + WIDEST_GAP
        forces = forces_at_joint(seat.design, member, *window)
        y, z = seat.section.axes[1:] @ cross(seat.around.frame.z, seat.section.x)
        shear = forces.Vy * y + forces.Vz * z
        is_askew = self.push > ROUNDING * norms(seat.forces).sum(-1, keepdims=True)
        largest = np.abs(shear).max(-1, keepdims=True) * is_askew
        given = (forces.x > window[0]) & (forces.x < window[1])
        jump = np.where(given, shear, -np.inf).max(-1) - np.where(given, shear, np.inf).min(-1)
        is_known = is_askew & (not member.span) & (jump[:, None] >= EXPLAINED * self.push)
        demand = np.where(is_known, np.maximum(largest, self.push / 2), np.maximum(largest, self.push))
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
