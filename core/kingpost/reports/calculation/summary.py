"""The report's first pages: how everything stands, what fails, and what was not checked."""

from collections.abc import Iterator, Sequence

from kingpost.checks.result import Result, Verdict
from kingpost.checks.rules import RULES
from kingpost.reports.calculation.blocks import Block, Column, Paragraph, table, tagged
from kingpost.reports.calculation.chapters import Chapter
from kingpost.reports.calculation.typesetting import status_word
from kingpost.reports.calculation.workings import VERDICT
from kingpost.reports.wording import utilisation_text

NOT_COVERED = (
    "Only what is modelled is checked, for the combinations of this report. No check covers: the supports,"
    " junctions and hinges of an analysis; vibration, other than a footbridge's; fire, fatigue, durability,"
    " and stresses from changes of moisture; the greatest edge distances and pitches in steel, prying, and"
    " lamellar tearing; the deflection of a member that was given no span, deflection or limit; the sliding"
    " of a curved beam's support; replaceable pins, the proof strength of cables, and"
    " the stress limit of cables in service; clashes of"
    " welds, and of forks with one another. An analysis has no imperfections. Forces typed on members are"
    " not compared with loads typed on joints."
)


def verdict_cells(verdict: Verdict) -> tuple[str, str, str]:
    rule = RULES[verdict.governing.rule].title if verdict.governing else ""
    return rule, utilisation_text(verdict.utilisation), status_word(verdict.status)


def contents(title: str, chapters: Sequence[Chapter]) -> list[Block]:
    columns = Column("No.", 6), Column("Name", 43), Column("Governed by", 32), *VERDICT
    rows = ((_link(chapter), chapter.title, *verdict_cells(chapter.verdict)) for chapter in chapters)
    return table(title, columns, rows)


def failures(chapters: Sequence[Chapter]) -> list[Block]:
    return table("What fails", (Column("", 6), Column("", 94)), _messages(chapters, "fail"))


def unchecked(chapters: Sequence[Chapter], result: Result) -> Iterator[Block]:
    rows = _messages(chapters, "not_checked")
    rows += [
        (_link(chapter), f'No check applies to "{entry.name}".')
        for chapter in chapters
        for entry in chapter.entries
        if not entry.verdict.governing
    ]
    yield from table("Checks that could not be made", (Column("", 6), Column("", 94)), rows)
    if not rows:
        yield Paragraph("No check that applies was left out." if result.checks else "The model is empty.")
    yield Paragraph(NOT_COVERED)
    if rules := dict.fromkeys(RULES[check.rule] for check in result.checks if check.provisional):
        listed = "; ".join(f"{rule.title} ({rule.clause})" for rule in rules)
        yield Paragraph(
            f"These rules are provisional, as their sources are unconfirmed or disagree: {listed}."
        )


def _messages(chapters: Sequence[Chapter], status: str) -> list[tuple[str, str]]:
    """Of every part, not only the worst of like ones."""
    found = (
        (_link(chapter), check.message)
        for chapter in chapters
        for entry in chapter.entries
        for check in entry.checks
        if check.status == status
    )
    return list(dict.fromkeys(found))


def _link(chapter: Chapter) -> str:
    return tagged("a", chapter.number, href=f"#{chapter.anchor}")
