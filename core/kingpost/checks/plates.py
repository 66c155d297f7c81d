"""A flat steel part as a free body: the balance of its loads, its sections and its stability."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.joint import Joint
from kingpost.checks.plate_buckling import check_stability
from kingpost.checks.plate_cuts import Cuts, cut_stresses
from kingpost.checks.plate_loads import Source, UnknownLoadError, sources
from kingpost.checks.plate_restraint import farthest_edges
from kingpost.checks.result import Check
from kingpost.checks.steps import Working
from kingpost.checks.subject import KILO, MEGA, Subject, Worst
from kingpost.checks.workings import plates as workings
from kingpost.checks.workings.plates import Cut
from kingpost.geometry.prism import Prism
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.vectors import Array, cross, norms
from kingpost.model.connectors import FastenerGroup

THICKEST = 80.0
UNBALANCED = 0.02
# Bending out of the plane is only estimated, so it may use no more than this share of f_y.
MOST_OUT_OF_PLANE = 0.1


def check_plate(
    design: Design, part: str, joints: Mapping[str, Joint], seatings: Mapping[str, Seating]
) -> Iterator[Check]:
    piece, subject = design.scene.piece(part), design.subject(part)
    if not piece.flat:
        shape = "it is not a flat plate without openings" if piece.is_closed else "its mesh is open"
        yield subject.unchecked("plate.section", shape)
        return
    try:
        loads = list(sources(design, part, piece.flat.frame, joints, seatings))
    except UnknownLoadError as error:
        yield subject.unchecked("plate.section", str(error))
        return
    if piece.flat.height > THICKEST:
        yield subject.unchecked("plate.section", f"strengths are known up to a thickness of {THICKEST:g} mm")
    elif not loads:
        yield subject.unchecked("plate.section", "nothing is connected to it")
    else:
        yield from _Plate(design, part, piece.flat, loads).checks()


class _Plate:
    def __init__(self, design: Design, part: str, flat: Prism, loads: list[Source]) -> None:
        self.design, self.subject, self.frame, self.loads = design, design.subject(part), flat.frame, loads
        self.outline, self.polygon, self.t = flat.outline, flat.outline.polygon(), flat.height
        self.f_y, self.f_u = design.steel_strengths(part)

    def checks(self) -> Iterator[Check]:
        balance = _equilibrium(self.subject, self.loads)
        partners = {
            (frozenset(c.joins), getattr(c, "cable", None)) for c in (load.connector for load in self.loads)
        }
        if len(partners) == 1 and (len(self.loads) == 1 or balance.status != "pass"):
            yield from self._held_elsewhere()
            return
        yield balance
        yield from (
            check for check in self._strength(None) if balance.status == "pass" or check.status == "fail"
        )

    def _held_elsewhere(self) -> Iterator[Check]:
        edges = farthest_edges(
            self.outline, np.mean([load.centre for load in self.loads], axis=0), self._is_exposed
        )
        if not edges:
            yield self.subject.unchecked(
                "plate.section", "it has one connection, and no edge that could hold it"
            )
        note = " The plate has one connection, and is taken as held along its farthest edge."
        for edge in edges:
            yield from (replace(check, message=check.message + note) for check in self._strength(edge))

    def _is_exposed(self, points: Array) -> Array:
        """Which points of the plate lie clear of the timber that it is fastened to."""
        exposed = np.ones(len(points), bool)
        groups = (load.connector for load in self.loads if isinstance(load.connector, FastenerGroup))
        for name in {name for group in groups for name in group.through} - {self.subject.part}:
            piece = self.design.scene.piece(name)
            if not piece.is_steel:
                exposed[piece.solid.spans(self.frame.to_global(points), self.frame.z).line] = False
        return exposed

    def _strength(self, held: Array | None) -> Iterator[Check]:
        cuts = cut_stresses(self.polygon, self.t, self.loads, held)
        if cuts.out_of_plane.max() > MOST_OUT_OF_PLANE * self.f_y:
            yield self.subject.unchecked("plate.section", "it is bent out of its plane, which is not covered")
        yield self._gross(cuts)
        if (has_holes := cuts.net_length < cuts.length - DISTANCE).any():
            yield self._net(cuts, has_holes)
        yield from check_stability(
            self.design, self.subject.part, self.polygon, self.t, self.f_y, self.loads, cuts
        )

    def _gross(self, cuts: Cuts) -> Check:
        out_of_plane = np.minimum(cuts.out_of_plane, MOST_OUT_OF_PLANE * self.f_y)
        normal = np.abs(cuts.axial) + cuts.bending + out_of_plane
        at = Worst(np.sqrt(normal**2 + 3 * cuts.shear**2), self.f_y / self.design.annex.gamma_M0)
        working = (
            f"sqrt({at(normal):.1f}^2 + 3 x {at(cuts.shear):.1f}^2) on {at(cuts.length):.1f} x {self.t:g}"
        )
        values = {"length": at(cuts.length), "thickness_needed": self.t * at.demand / at.capacity}
        steps = workings.gross(self.design, self.subject.part, self.t, Cut.of(cuts, at), at(out_of_plane))
        return self._on_cut("plate.section", cuts, at, working, values, steps)

    def _net(self, cuts: Cuts, has_holes: Array) -> Check:
        stress = np.sqrt((cuts.net_normal / 0.9) ** 2 + 3 * cuts.net_shear**2)
        at = Worst(stress, self.f_u / self.design.annex.gamma_M2, has_holes)
        working = (
            f"sqrt(({at(cuts.net_normal):.1f} / 0.9)^2 + 3 x"
            f" {at(cuts.net_shear):.1f}^2) on {at(cuts.net_length):.1f} x {self.t:g}"
        )
        values = {"A_net": at(cuts.net_length) * self.t}
        steps = workings.net(
            self.design,
            self.subject.part,
            self.t,
            Cut.of(cuts, at),
            at(cuts.net_normal),
            at(cuts.net_modulus),
        )
        return self._on_cut("plate.net_section", cuts, at, working, values, steps)

    def _on_cut(
        self, rule: str, cuts: Cuts, at: Worst, working: str, values: dict[str, float], steps: Working
    ) -> Check:
        ends = self.frame.to_global(cuts.ends[..., at.index[1]])
        return self.subject.resistance(rule, at, "MPa", working, values, points=ends, steps=steps)


def _equilibrium(subject: Subject, loads: Sequence[Source]) -> Check:
    centres = np.array([load.centre for load in loads])
    arms = np.column_stack([centres - centres.mean(0), np.zeros(len(loads))])[:, None]
    forces = np.array([load.loading.force for load in loads])
    moments = np.array([load.loading.moment for load in loads])
    force, moment = forces.sum(0), (moments + cross(arms, forces)).sum(0)
    points = np.concatenate([load.points for load in loads])
    size = max(2 * float(norms(points - points.mean(0)).max()), 100.0)
    in_plane = (norms(forces[..., :2]) + np.abs(moments[..., 2]) / size).max(0)
    whole = (norms(forces) + norms(moments) / size).max(0)
    left_over = np.column_stack(
        [norms(force[:, :2]), np.abs(moment[:, 2]) / size, np.abs(force[:, 2]), norms(moment[:, :2]) / size]
    )
    largest = np.column_stack([in_plane, in_plane, whole, whole])
    at = Worst(left_over, UNBALANCED * largest + 1)
    row = at.index[0]
    values = {"force": float(norms(force[row])) / KILO, "moment": float(norms(moment[row])) / MEGA}
    working = "{force:.2f} kN and {moment:.2f} kNm are left over".format(**values)
    if at.demand <= at.capacity:
        steps = workings.equilibrium(at(largest), UNBALANCED)
        return subject.resistance("node.equilibrium", at, "kN", working, values, steps=steps)
    combination = subject.combinations[row]
    message = (
        f'The loads on "{subject.part}" do not balance in "{combination}":'
        f" {working}. One is wrong or missing, so the plate is not checked."
    )
    return replace(
        subject.unchecked("node.equilibrium", ""), message=message, combination=combination, values=values
    )
