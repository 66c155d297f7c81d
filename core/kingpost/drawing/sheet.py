"""A sheet of paper with its border and title block."""

from collections.abc import Sequence

import numpy as np

from kingpost.drawing.canvas import EDGE, PLAIN, THIN, Canvas, Font
from kingpost.drawing.layout import extent, packed, put
from kingpost.drawing.lettering import LEADING, wrapped
from kingpost.maths.outline import Outline

PAPERS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
SCALES = (1, 2, 5, 10, 20, 25, 50, *(step * 10**power for power in range(2, 8) for step in (1, 2, 5)))
BORDER, MARGIN, GAP, BLOCK_WIDTH = 10.0, 15.0, 6.0, 130.0
HEADLINE = Font(4.0, bold=True)


def sheet(paper: str, scale: int, blocks: Sequence[Canvas], fields: Sequence[Sequence[str]]) -> str | None:
    """None if the blocks do not fit. Each field of the title block is some lines; the first is the title."""
    size = np.array(PAPERS[paper], dtype=float)
    title = _title_block([*fields, [f"Scale 1:{scale} on {paper}. Sizes in mm."]])
    corner = size - BORDER - title.size
    places = packed(blocks, size - 2 * MARGIN, GAP, [np.array([corner - MARGIN + GAP / 2, size])])
    if places is None:
        return None
    # What room is left goes half to each side, as far as the title block allows.
    spare = np.array([size[0] - MARGIN, corner[1] - GAP]) - MARGIN - extent(blocks, places)
    places += np.maximum(spare, 0) / 2 * (spare[1] > 0)
    canvas = Canvas()
    canvas.outline(Outline.rectangle(BORDER, size[0] - BORDER, BORDER - size[1], -BORDER))
    put(canvas, [*blocks, title], np.vstack([places + MARGIN, corner]))
    return canvas.svg(*size)


def _title_block(fields: Sequence[Sequence[str]]) -> Canvas:
    canvas, level, font = Canvas(), 0.0, HEADLINE
    for field in filter(None, fields):
        canvas.lines([[(0, level), (BLOCK_WIDTH, level)]], THIN)
        level -= 1.2
        for text in filter(str.strip, field):
            for line in wrapped(text, BLOCK_WIDTH - 5, font.size, font.bold):
                canvas.text(line, (2.5, level - LEADING * font.size / 2), font, side=1)
                level -= LEADING * font.size
            font = PLAIN
        level -= 1.2
    canvas.outline(Outline.rectangle(0, BLOCK_WIDTH, level, 0), EDGE)
    return canvas
