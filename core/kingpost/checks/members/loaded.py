"""A timber member under its forces, typed or worked out from the loads on its span."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from kingpost.analysis.sections import Sections, stations
from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.diagram import Diagram, Stations
from kingpost.checks.members.strengths import Strengths
from kingpost.model.members import Member


class Loaded:
    """With a span, `design` has that span's combinations in place of the model's."""

    def __init__(self, design: Design, member: Member, seatings: Mapping[str, Seating]) -> None:
        self.member, self.whole_design = member, design
        self.seatings = [seatings[c.id] for c in design.scene.connectors[member.id] if c.id in seatings]
        self.design, self.diagram = own_forces(design, member)
        self.subject, self.f = self.design.subject(member.id), Strengths(self.design, member)
        self.is_given = self.diagram.is_given[:, None]

    @cached_property
    def forces(self) -> Stations:
        """Wherever they can govern."""
        member = self.member
        varies = member.notches or not member.form.is_plain
        return (self.diagram.refined(stations(member)) if varies else self.diagram).within()

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.member, self.forces.x)


def own_forces(design: Design, member: Member) -> tuple[Design, Diagram]:
    def found() -> tuple[Design, Diagram]:
        design.scene.memo.read((design.scene.parts.kind, member.id))
        if not member.span:
            return design, Diagram.of(member, design.combinations)
        analysis, combinations = design.span(member)
        forces = np.einsum("kc,csf->ksf", np.array([c.factors for c in combinations]), analysis.forces)
        tables = np.dstack([np.broadcast_to(analysis.x, forces.shape[:2]), forces])
        diagram = Diagram([(list(range(len(tables))), tables)], np.ones(len(tables), bool))
        return design.under([(c.name, c.duration) for c in combinations]), diagram

    return design.scene.memo.get(("forces", member.id), found)


def forces_at_joint(design: Design, member: Member, start: float, end: float) -> Stations:
    """For the model's combinations. Each gets all of a span's, scaled to load the timber as heavily."""
    own, diagram = own_forces(design, member)
    x, *forces = diagram.within(start, end)
    if not member.span:
        return Stations(x, *forces)
    scaled = [design.k_mod * (force / own.k_mod).ravel() for force in forces]
    return Stations(np.broadcast_to(x.ravel(), scaled[0].shape), *scaled)
