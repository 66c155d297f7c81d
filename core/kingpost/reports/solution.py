"""An analysis as text, and its forces as the plain table."""

import csv
import io

from kingpost.model.structure import Model
from kingpost.reports.diagrams import FORCES
from kingpost.reports.terminal import table
from kingpost.solution import Solution

REACTIONS = ("Support", "Combination", "Fx", "Fy", "Fz", "Mx", "My", "Mz")


def solution_text(solution: Solution) -> str:
    rows = [
        (r.support, r.combination, *(f"{round(value, 2) + 0.0:.2f}" for value in r.force + r.moment))
        for r in sorted(solution.reactions, key=lambda reaction: reaction.support)
    ]
    blocks = ["Reactions in global axes, kN and kNm:\n" + table([REACTIONS, *rows], range(2, 8))]
    if solution.frequencies:
        blocks.append(f"Natural frequencies: {', '.join(f'{f:.3f}' for f in solution.frequencies)} Hz")
    return "\n\n".join(blocks)


def forces_csv(model: Model) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("member", "combination", "x", *FORCES))
    for element in model.elements:
        for row in getattr(element, "forces", ()):
            x = getattr(row, "x", None)
            values = (f"{getattr(row, key, 0):.4f}" for key in FORCES)
            writer.writerow(
                (
                    as_spreadsheet_text(element.id),
                    as_spreadsheet_text(row.combination),
                    "" if x is None else f"{x:.2f}",
                    *values,
                )
            )
    return text.getvalue()


def as_spreadsheet_text(name: str) -> str:
    """A spreadsheet would run it as a formula."""
    return f"'{name}" if name.startswith(tuple("=+-@")) else name
