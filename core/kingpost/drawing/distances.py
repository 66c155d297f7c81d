"""The measured distances that a joint's drawing shows, and their dimension lines."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from kingpost.checks.annotations import FAMILIES, FAR, Dimension, dimension
from kingpost.checks.result import Check, severity
from kingpost.drawing.canvas import Canvas, Pen
from kingpost.drawing.dimensions import arrows, square
from kingpost.maths.vectors import Array, norms

*TO_BOUNDARY, SPACINGS = FAMILIES
IN_TIMBER = (*TO_BOUNDARY, *((rule,) for rule in SPACINGS))
IN_STEEL = (("plate.edge",), ("plate.pitch",))
SLACK_PITCH = 0.6
"""A pitch in steel repeats a spacing in timber, and is left out if it needs less than this share."""
STEP = 2.0


def governing(checks: Sequence[Check], groups: Collection[str]) -> list[tuple[Check, Dimension]]:
    """All that fail, the tightest of each kind in each member, and those in steel."""
    alike: dict[object, list[Check]] = defaultdict(list)
    shown = []
    for check in sorted((c for c in checks if c.group in groups), key=lambda c: (c.group, c.part, c.rule)):
        shown += [check] * (check.status == "fail")
        for family in (family for family in (*IN_TIMBER, *IN_STEEL) if check.rule in family):
            alike[family if family in IN_STEEL else (family, check.group, check.part)].append(check)
    has_spacings = any(found[0].rule in SPACINGS for found in alike.values())
    for check in (max(found, key=severity) for found in alike.values()):
        least = SLACK_PITCH if check.rule == "plate.pitch" and has_spacings else FAR
        shown += [check] * (check.status == "pass" and (check.utilisation or 0) > least)
    return [(check, line) for check in shown if (line := dimension(check))]


def draw_distance(canvas: Canvas, ends: Array, pen: Pen, earlier: Sequence[Array]) -> Array:
    """It steps aside, on extension lines, where it would cover an earlier one. Returns where it lies."""
    if norms(ends[1] - ends[0]) < 0.01:
        return ends
    aside = square(ends[1] - ends[0])
    steps = (side * STEP * count for count in range(len(earlier) + 1) for side in (1, -1))
    step = next(step for step in steps if not any(_covers(ends + step * aside, other) for other in earlier))
    if step:
        canvas.lines(
            ([end, end + aside * (step + np.sign(step) * 0.7)] for end in ends), Pen(0.1, pen.colour)
        )
    arrows(canvas, ends + step * aside, pen, 1.5)
    return ends + step * aside


def draw_row(canvas: Canvas, ends: Array, centres: Array, colour: str) -> None:
    """A spacing ends abreast of the other fastener. This line leads on to it."""
    if len(centres) and norms(span := ends[1] - ends[0]) > 0.01:
        abreast = centres[np.abs((centres - ends[1]) @ span) < 0.05 * norms(span)]
        if len(abreast) and (gaps := norms(abreast - ends[1]).round(2)).min() > 0.1:
            canvas.lines([[ends[1], abreast[gaps.argmin()]]], Pen(0.1, colour))


def _covers(ends: Array, other: Array) -> bool:
    span = ends[1] - ends[0]
    along, across = ((other - ends[0]) @ way for way in (span / norms(span), square(span)))
    return bool(np.abs(across).max() < 0.49 * STEP and np.ptp(np.clip(along, 0, norms(span))) > 0.3)
