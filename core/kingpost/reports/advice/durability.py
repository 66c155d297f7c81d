"""The review of durability in the report."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from math import inf

from kingpost.advice.durability.findings import KINDS, Durability, Finding
from kingpost.advice.durability.review import review_durability
from kingpost.checks.result import Result
from kingpost.errors import InputError
from kingpost.model.assemblies import assemblies
from kingpost.model.structure import Model
from kingpost.reports.advice.rain_view import rain_view
from kingpost.reports.calculation.blocks import Block, Column, Drawing, Heading, Paragraph, Table, tagged
from kingpost.reports.calculation.likeness import Likeness

COLUMNS = Column("Where", 28), Column("What was found, at the worst of them", 72)


def blocks(model: Model, result: Result, review: Durability | None = None) -> Iterator[Block]:
    """Without a `review`, the model is reviewed with no ground and no covers. No check has a part in it."""
    if not model.members:
        return
    yield Heading(4, "Durability")
    try:
        review = review or review_durability(model)
    except InputError as error:
        yield Paragraph(f"It was not reviewed: {error}.")
        return
    yield Paragraph(" ".join(review.notes), "lead")
    if not review.findings:
        yield Paragraph("Nothing was found.")
        return
    likeness, joints = Likeness(model), {joint.name: joint for joint in assemblies(model)}
    alike: dict[str, dict[Hashable, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for found in review.findings:
        kind = (
            likeness.of_joint(joints[found.place])
            if found.kind == "joint"
            else likeness.kinds.get(found.place)
        )
        alike[found.kind][kind].append(found)
    rows: list[tuple[str, ...]] = []
    for name, groups in alike.items():
        rows += [(tagged("b", KINDS[name]),), *map(_row, groups.values())]
    yield Table(COLUMNS, rows)
    if curable := [found for found in review.findings if found.kind == "joint" and found.overhang]:
        worst = max(curable, key=_gravity)
        if svg := rain_view(model, joints[worst.place], review):
            yield Paragraph(
                f"{worst.place}, the joint that needs the most overhang. Rain reaches the blue timber.",
                "lead",
            )
            yield Drawing(svg)


def _gravity(found: Finding) -> tuple[float, ...]:
    """What no overhang shelters is the worst."""
    if found.kind == "ground" and found.point:
        return (-found.point[2],)
    return found.overhang or inf, round(found.area or 0, -2)


def _row(alike: list[Finding]) -> tuple[str, str]:
    worst, others = max(alike, key=_gravity), len(alike) - 1
    return worst.place + f", and {others} like it" * bool(others), worst.message
