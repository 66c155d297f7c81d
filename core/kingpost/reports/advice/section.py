"""The report's last section."""

from collections.abc import Iterator

from kingpost.advice.durability.findings import Durability
from kingpost.checks.result import Result
from kingpost.model.structure import Model
from kingpost.reports.advice import columns, durability, proposals, stress_field
from kingpost.reports.calculation.blocks import Block, Heading, Paragraph

LABEL = "Everything in this section is advice. It changes no verdict above."


def advice(model: Model, result: Result, review: Durability | None) -> Iterator[Block]:
    """`model` has its forces filled in."""
    yield Heading(2, "6  Advice", starts_page=True)
    yield Paragraph(LABEL, "lead")
    yield from proposals.blocks(model, result)
    yield from stress_field.blocks(model, result)
    yield from columns.blocks(model, result)
    yield from durability.blocks(model, result, review)
