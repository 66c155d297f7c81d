"""A flat steel part as a free body: the balance of its loads, its sections and its stability."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.joint import Joint
from kingpost.checks.plate_loads import Source, UnknownLoadError, sources
from kingpost.checks.plate_restraint import farthest_edges
from kingpost.checks.plate_steel import PlateSteel
from kingpost.checks.plate_strength import plate_strength
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, MEGA, Subject, Worst
from kingpost.checks.workings import plates as workings
from kingpost.geometry.prism import Prism
from kingpost.maths.caching import by_value
from kingpost.maths.vectors import Array, cross, norms
from kingpost.model.connectors import FastenerGroup

THICKEST = 80.0
UNBALANCED = 0.02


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
        self.outline, grade = flat.outline, design.scene.parts[part].material
        self.steel = PlateSteel(grade, flat.height, *design.steel_strengths(part), design.annex)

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
        is_bent, findings = plate_strength(self.outline.polygon(), self.steel, self.loads, held)
        if is_bent:
            yield self.subject.unchecked("plate.section", "it is bent out of its plane, which is not covered")
        for rule, at, unit, working, values, steps, ends in findings:
            points = () if ends is None else self.frame.to_global(ends)
            yield self.subject.resistance(rule, at, unit, working, values, points=points, steps=steps)


# The plates of one joint come one after another, and are often alike in all.
@by_value(1, lambda loads: [load.figures for load in loads])
def _left_over(loads: Sequence[Source]) -> tuple[Worst, float, dict[str, float]]:
    """With the largest load, and the force and moment that are left."""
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
    return at, at(largest), values


def _equilibrium(subject: Subject, loads: Sequence[Source]) -> Check:
    at, largest, values = _left_over(loads)
    working = "{force:.2f} kN and {moment:.2f} kNm are left over".format(**values)
    if at.demand <= at.capacity:
        steps = workings.equilibrium(largest, UNBALANCED)
        return subject.resistance("node.equilibrium", at, "kN", working, values, steps=steps)
    combination = subject.combinations[at.index[0]]
    message = (
        f'The loads on "{subject.part}" do not balance in "{combination}":'
        f" {working}. One is wrong or missing, so the plate is not checked."
    )
    return replace(
        subject.unchecked("node.equilibrium", ""),
        message=message,
        combination=combination,
        values=dict(values),
    )
