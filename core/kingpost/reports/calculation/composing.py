"""The calculation report, from its title to its last joint."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import TYPE_CHECKING

from kingpost.advice.durability.findings import Durability
from kingpost.analysis.end_forces import with_end_loads
from kingpost.checks.result import Result
from kingpost.drawing.joints import joint_drawing
from kingpost.geometry.scene import Scene
from kingpost.model.structure import Model
from kingpost.progress import steps
from kingpost.reports.advice.section import advice
from kingpost.reports.calculation import basis, summary, workings
from kingpost.reports.calculation.blocks import (
    Block,
    Column,
    Drawing,
    Heading,
    Paragraph,
    Report,
    Table,
    table,
)
from kingpost.reports.calculation.chapters import WHOLE, Chapter, Entry, chapters, worst_of
from kingpost.reports.calculation.descriptions import description, details, extreme_forces, joint_loads
from kingpost.reports.calculation.likeness import Likeness
from kingpost.reports.calculation.overview import overview
from kingpost.reports.wording import DISCLAIMER, headline
from kingpost.solution import Solution
from kingpost.version import __version__

if TYPE_CHECKING:
    from kingpost.checks.structure.analysed import Analysed

LONGEST_FOOTER = 60
HOW_TO_READ = (
    "Like parts and like joints share a section, which gives each check for its worst part, fastener,"
    " section and combination. The steps are in N, mm and degrees. For a distance, the demand is the minimum"
    " and the capacity what was measured. Such a rule decides a status, but its ratio, in brackets, is no"
    " utilisation. A member's status and ratio include the checks at its joints."
)


def report_of(
    model: Model,
    result: Result,
    found: "Analysed | None",
    with_advice: bool = False,
    review: Durability | None = None,
) -> Report:
    """`found` is the analysis that gave the result, if any. The advice takes over a `review`."""
    name, loaded = model.name or "Timber structure", found.model if found else with_end_loads(model)
    likeness = Likeness(loaded)
    every = chapters(loaded, result, likeness, (4, 5))
    parts, joints = ([c for c in every if bool(c.entries[0].joint) == kind] for kind in (False, True))
    made, style = (
        f"Kingpost {__version__}, {date.today()}",
        result.status.replace("incomplete", "not_checked"),
    )
    blocks: list[Block] = [
        Heading(1, name),
        Paragraph(f"Calculation report. {made}.", "aside"),
        *map(Paragraph, filter(None, model.description.splitlines())),
        Paragraph(headline(result), f"verdict {style}"),
        Paragraph(DISCLAIMER),
        *overview(model, result),
        Heading(2, "1  Summary"),
        *summary.failures(every),
        *summary.contents("Members", parts),
        *summary.contents("Joints", joints),
        Paragraph(HOW_TO_READ, "aside"),
        Heading(2, "2  What was not checked"),
        *summary.unchecked(every, result),
        Heading(2, "3  Basis"),
        *basis.basis(loaded, result),
        *(basis.analysis(model.analysis, Solution(found)) if found and model.analysis else ()),
    ]
    writer = _Chapters(loaded, likeness)
    for title, listed in (("4  Members", parts), ("5  Joints", joints)):
        blocks += [Heading(2, title, starts_page=True)] if listed else []
        for chapter in steps("Writing the report", listed):
            blocks += writer.blocks(chapter, starts_page=listed is joints and chapter is not listed[0])
    blocks += advice(loaded, result, review) if with_advice else ()
    return Report(
        f"{name}: calculation report", f"{name[:LONGEST_FOOTER]}. {result.status.upper()}. {made}", blocks
    )


class _Chapters:
    def __init__(self, model: Model, likeness: Likeness) -> None:
        self.likeness, self.elements = likeness, likeness.elements
        self.scene = Scene(model.elements, model.cable_types)

    def blocks(self, chapter: Chapter, starts_page: bool) -> Iterator[Block]:
        yield Heading(3, f"{chapter.number}  {chapter.title}", chapter.anchor, starts_page)
        worst = worst_of(chapter.entries)
        if worst.joint:
            yield from self._drawings(chapter)
            yield from self._parts(worst)
            yield from joint_loads(self.elements, chapter.checks)
        elif worst.name in self.elements and worst.name != WHOLE:
            yield Paragraph(description(self.elements[worst.name]), "lead")
            yield from details(self.elements[worst.name])
            yield from extreme_forces([self.elements[entry.name] for entry in chapter.entries])
        if chapter.entries[1:]:
            columns = Column("Name", 49), Column("Governed by", 32), *workings.VERDICT
            rows = ((entry.name, *summary.verdict_cells(entry.verdict)) for entry in chapter.entries)
            yield from table("Each of them", columns, rows)
        if chapter.checks:
            yield from (Heading(4, "Checks"), workings.listed(chapter.number, chapter.checks))
            yield from workings.worked(chapter.number, chapter.checks)

    def _drawings(self, chapter: Chapter) -> Iterator[Block]:
        shapes = defaultdict(list)
        for entry in chapter.entries:
            assert entry.joint
            shapes[self.likeness.shape(entry.joint)].append(entry)
        for entries in steps("Drawing the joints", shapes.values()):
            drawn = worst_of(entries)
            assert drawn.joint
            if chapter.entries[1:]:
                others = ", ".join(entry.name for entry in entries if entry is not drawn)
                yield Paragraph(
                    f"Drawn: {drawn.name}." + f" The same shape: {others}." * bool(others), "lead"
                )
            yield Drawing(joint_drawing(self.scene, drawn.joint, drawn.checks))

    def _parts(self, entry: Entry) -> Iterator[Block]:
        assert entry.joint
        alike = defaultdict(list)
        for name in (*entry.joint.joined, *entry.joint.own_ids):
            alike[description(self.elements[name])].append(name)
        yield Heading(4, "Parts (mm)")
        yield Table((Column("", 55), Column("", 45)), [("; ".join(n), words) for words, n in alike.items()])
