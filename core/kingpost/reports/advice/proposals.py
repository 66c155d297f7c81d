"""Proposals for the joints that do not pass."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kingpost.analysis.end_forces import with_end_loads
from kingpost.checks.result import Check, Result
from kingpost.designing.joints import Designer, named, open_joints
from kingpost.designing.limits import Limits
from kingpost.designing.outcome import JointDesign, Proposal
from kingpost.drawing.joints import joint_drawing
from kingpost.geometry.scene import Scene
from kingpost.model.structure import Model
from kingpost.reports.calculation.blocks import (
    Block,
    Column,
    Drawing,
    Heading,
    Markup,
    Paragraph,
    Table,
    markup,
    tagged,
)
from kingpost.reports.calculation.likeness import Likeness
from kingpost.reports.proposals import weight_text
from kingpost.reports.wording import utilisation_text

COLUMNS = (
    Column("No.", 6),
    Column("Proposal", 70),
    Column("Steel", 12, "right"),
    Column("Utilisation", 12, "right"),
)


def blocks(model: Model, result: Result) -> Iterator[Block]:
    failing, likeness = open_joints(model, result), Likeness(model)
    kinds = {joint.name: likeness.of_joint(joint) for joint in failing}
    designer = Designer(model, result, Limits(), lambda joint: kinds.get(joint.name, joint.name))
    alike = defaultdict(list)
    for design in designer.designs(failing):
        alike[kinds[design.joints[0]], design.rule].append(design)
    for designs in alike.values():
        yield from _joint(model, replace(designs[0], joints=tuple(n for own in designs for n in own.joints)))


def _joint(model: Model, design: JointDesign) -> Iterator[Block]:
    yield Heading(4, f"{'Proposals' if design.proposals else 'No proposal'}: {design.title}")
    if design.joints[1:]:
        yield Paragraph(f"Also for: {', '.join(design.joints[1:])}.")
    if not design.proposals:
        yield Paragraph(design.reason)
        return
    yield Paragraph(
        f"Its fasteners and plates now weigh {weight_text(design.weight or 0)}. Each proposal passes the"
        " joint's checks with the present forces and timber. None is part of the model that is checked here."
    )
    rows = [
        (
            str(number),
            markup(tagged("b", own.summary), *own.details, between=Markup("<br>")),
            weight_text(own.weight),
            utilisation_text(own.utilisation),
        )
        for number, own in enumerate(design.proposals, 1)
    ]
    yield Table(COLUMNS, rows)
    yield Paragraph("Drawn: proposal 1.", "lead")
    yield Drawing(proposal_drawing(model, design.joints[0], design.proposals[0]))


def proposal_drawing(model: Model, joint: str, proposal: Proposal) -> str:
    return drawing_of(proposal.applied_to(model), joint, proposal.checks)


def drawing_of(model: Model, joint: str, checks: Sequence[Check]) -> str:
    loaded = with_end_loads(model)
    return joint_drawing(Scene(loaded.elements, model.cable_types), named(loaded, [joint])[0], checks)
