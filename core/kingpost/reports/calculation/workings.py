"""Checks as a table, and one by one as formula, numbers and clause."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from kingpost.checks.result import Check
from kingpost.checks.rules import RULES
from kingpost.checks.steps import Step, steps_of
from kingpost.checks.workings.formulas import figure
from kingpost.reports.calculation.blocks import (
    Block,
    Column,
    Heading,
    Markup,
    Paragraph,
    Table,
    markup,
    tagged,
)
from kingpost.reports.calculation.typesetting import EQUALS, NO_BREAK, aside, formula, status_word, with_unit
from kingpost.reports.wording import figures, remarks, utilisation_text

VERDICT = Column("Ratio", 7, "right"), Column("Status", 12)
CHECKS = (
    Column("No.", 7),
    Column("Check", 22),
    Column("Where", 28),
    Column("Demand", 12, "right"),
    Column("Capacity", 12, "right"),
    *VERDICT,
)
STEPS = Column("", 72), Column("", 28)


def place(check: Check) -> str:
    return check.part + (f" at {check.group}" if check.group and check.group != check.part else "")


def listed(section: str, checks: Sequence[Check]) -> Table:
    rows = [
        (
            tagged("a", f"{section}.{count}", href=f"#check-{section}.{count}"),
            RULES[check.rule].title,
            place(check),
            *figures(check),
            ratio(check),
            status_word(check.status),
        )
        for count, check in enumerate(checks, 1)
    ]
    return Table(CHECKS, rows)


def ratio(check: Check) -> str:
    """That of a detailing rule is no utilisation, and stands in brackets."""
    text = utilisation_text(check.utilisation)
    return f"({text})" if text and RULES[check.rule].detailing else text


def worked(section: str, checks: Sequence[Check]) -> Iterator[Block]:
    for count, check in enumerate(checks, 1):
        facts = check.clause, check.combination and f"combination {check.combination}", remarks(check)
        title = markup(
            f"{section}.{count}  {RULES[check.rule].title}  ", aside("; ".join(filter(None, facts)))
        )
        yield Heading(4, title, f"check-{section}.{count}")
        steps = steps_of(check)
        yield Paragraph(check.message, "lead" if steps else check.status)
        if steps:
            yield Table(STEPS, [*_rows(steps[:-1]), _conclusion(check, steps[-1])], "steps")


def _rows(steps: Iterable[Step]) -> Iterator[Sequence[str]]:
    """What is given comes first, run together by its source."""
    given = [step for step in steps if not step.formula]
    if given:
        sources = (
            markup(markup(*map(_line, alike), between=", "), aside(f" [{note}]" if note else ""))
            for note, alike in groupby(given, lambda step: step.note)
        )
        yield (markup(*sources, between="; "),)
    yield from (
        (_line(step), aside(step.note)) if step.note else (_line(step),) for step in steps if step.formula
    )


def _line(step: Step, value: str = "") -> str:
    shown = value or with_unit(Markup(formula(figure(step.value)).replace(" ", NO_BREAK)), step.unit)
    is_repeated = step.numbers.replace(".", "", 1).isdigit()
    terms = dict.fromkeys(filter(None, (step.symbol, step.formula, "" if is_repeated else step.numbers)))
    return markup(
        *map(formula, terms),
        shown,
        between=" = " if step.formula else EQUALS,
    )


def _conclusion(check: Check, step: Step) -> Sequence[str]:
    line = _line(step, tagged("b", utilisation_text(check.utilisation)))
    return markup(line, ": ", status_word(check.status)), aside(step.note)
