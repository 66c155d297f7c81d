"""Splitting of a member under forces across its grain."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import Diagram
from kingpost.checks.result import Check
from kingpost.checks.seat import Seat, strongest_run
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import KILO, Worst
from kingpost.eurocode import brittle
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.vectors import norms

# The member's shear counts as known where its jump at the joint is at least this much of the joint's force.
EXPLAINED = 0.95


def check_splitting(seat: Seat) -> Iterator[Check]:
    for sign in (1, -1):
        edge = _Edge(seat, sign)
        if not edge.is_loaded.any():
            continue
        if seat.design.timber(seat.member).family == "hardwood":
            yield seat.subject.unchecked("timber.splitting", "the rule is for softwood")
            continue
        yield edge.eurocode()
        if seat.design.annex.german_splitting and round(edge.h_e / edge.h, 6) <= 0.7:
            yield from edge.german()


class _Edge:
    """The edge towards which `sign` times y points."""

    def __init__(self, seat: Seat, sign: int) -> None:
        self.seat = seat
        across = sign * seat.points[:, 1]
        solid = seat.design.scene.piece(seat.member.id).solid
        extent = sign * seat.around.frame.to_local(solid.vertices)[:, 1]
        self.from_unloaded_edge = across - extent.min()
        farthest = across < across.min() + DISTANCE
        self.h_e = float(seat.around.reach[farthest, 2 if sign > 0 else 3].min())
        self.h = self.h_e + max(float(self.from_unloaded_edge.min()), DISTANCE)
        own = strongest_run(seat.stations, sign * seat.design_forces_of(seat)[..., 1])
        self.is_loaded = own > NEGLIGIBLE * norms(seat.forces).sum(-1, keepdims=True) + 1e-6
        # Groups closer than half the depth open one crack.
        seats = [seat, *seat.neighbours(float(np.ptp(extent)) / 2)]
        self.stations = np.concatenate([other.stations for other in seats])
        pushes = np.concatenate([sign * seat.design_forces_of(other)[..., 1] for other in seats], axis=1)
        self.push = np.maximum(own, strongest_run(self.stations, pushes))

    def eurocode(self) -> Check:
        seat, member = self.seat, self.seat.member
        window = self.stations.min() - WIDEST_GAP, self.stations.max() + WIDEST_GAP
        forces = Diagram(member, seat.design.combinations).within(*window)
        y, z = member.frame.axes[1:] @ seat.around.frame.y
        shear = forces.Vy * y + forces.Vz * z
        largest = np.abs(shear).max(-1, keepdims=True)
        given = (forces.x > window[0]) & (forces.x < window[1])
        jump = np.where(given, shear, -np.inf).max(-1) - np.where(given, shear, np.inf).min(-1)
        is_known = jump[:, None] >= EXPLAINED * self.push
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
        return seat.subject.resistance("timber.splitting", at, "kN", working, values, note)

    def german(self) -> Iterator[Check]:
        seat, design = self.seat, self.seat.design
        timber, d = design.timber(seat.member), seat.group.diameter
        planes = round(seat.joint.nominal_share(seat.member.id) * seat.joint.plane_count)
        t_ef = min(seat.thickness, 6 * d * min(planes, 2))
        rows = np.unique(np.maximum(self.from_unloaded_edge, DISTANCE).round(2))
        a_r = float(np.ptp(seat.stations))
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
        yield seat.subject.resistance("timber.splitting_de", at, "kN", working, values, note)
        lasting = self.is_loaded & design.is_lasting[:, None]
        if round(self.h_e / self.h, 6) < 0.2 and lasting.any():
            note = "With h_e/h below 0.2, only short-term loads are allowed."
            yield seat.subject.resistance(
                "timber.splitting_de", Worst(self.push, 0, lasting), "kN", "", values, note
            )
