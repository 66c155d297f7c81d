"""A sheet from which a shop can make one part."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np

from kingpost.drawing import part_views
from kingpost.drawing.canvas import Canvas
from kingpost.drawing.dimensions import paragraphs, tables
from kingpost.drawing.lettering import DASH, DIAMETER, figure
from kingpost.drawing.sheet import BLOCK_WIDTH, PAPERS, SCALES, sheet
from kingpost.drawing.steelwork import steel_workpiece
from kingpost.drawing.timberwork import timber_workpiece
from kingpost.drawing.workpiece import Stretch, Workpiece
from kingpost.errors import InputError, unknown
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup, Weld
from kingpost.model.members import Member

AROUND_VIEWS = np.array([62, 75])
"""The paper that margins and dimensions take."""
MOST_ROWS, MOST_NOTES = 20, 12
DETAIL_SCALES = (5, 10, 20)
AROUND_DETAIL = 90.0


def part_drawing(scene: Scene, part_id: str, heading: Sequence[str]) -> str:
    """On A4 or A3; on larger paper only if its tables and details fit neither. Raises InputError."""
    if part_id not in scene.parts:
        raise unknown("part", part_id, scene.parts)
    piece = scene.piece(part_id)
    part = piece.part
    work = timber_workpiece(scene, piece, part) if isinstance(part, Member) else steel_workpiece(piece)
    stretches = _stretches(work)
    others = [*_tables(work), *_notes([*_remarks(scene, part_id, work), *work.notes])]
    if work.section:
        others.insert(0, part_views.section(work, _at_least(work.size[1:].max() / 50)))

    @cache
    def whole(scale: int, has_details: bool) -> Canvas:
        return part_views.whole(work, scale, stretches if has_details else [])

    @cache
    def details(scale: int) -> list[Canvas]:
        return [part_views.detail(work, n, scale, stretch) for n, stretch in enumerate(stretches, 1)]

    for paper, scale, closer in _choices(work, bool(stretches)):
        blocks = [whole(scale, bool(closer)), *(details(closer) if closer else ()), *others]
        if drawn := sheet(paper, scale, blocks, [heading, [f"{part_id}: {work.description}"]]):
            return drawn
    raise InputError(f'"{part_id}": its holes and corners are too many for one sheet of A0')


def _at_least(least: float) -> int:
    return next(scale for scale in SCALES if scale >= round(least, 4))


def _choices(work: Workpiece, has_details: bool) -> Iterator[tuple[str, int, int | None]]:
    """The paper, the scale and that of the details, best first."""
    extent = np.array([work.size[0], work.size[1] + work.size[2]])

    def scales(paper: str, count: int) -> tuple[int, ...]:
        first = SCALES.index(_at_least((extent / (PAPERS[paper] - AROUND_VIEWS)).max()))
        return SCALES[first : first + count]

    is_plain = not (work.drills or work.corners or work.centres)
    yield from (("A4", scale, None) for scale in scales("A4", 2) if scale <= 2 or is_plain)
    for papers in (("A4", "A3"), ("A2",), ("A1",), ("A0",)):
        for closer, scale, paper in product(DETAIL_SCALES, scales(papers[-1], 2), papers):
            if scale >= scales(paper, 1)[0]:
                yield paper, scale, closer if has_details and scale > closer else None
    yield from (("A0", scale, None) for scale in scales("A0", 5))


def _stretches(work: Workpiece) -> list[Stretch]:
    """Round each group of fasteners, cut, notch and slot. Those that meet are one."""
    places: list[Array] = [np.array([d.ends[:, 0] for d in g]) for g in work.groups if g[0].is_fastener]
    wanted = [*work.details, *((x.min(), x.max()) for x in places)]
    merged: list[Stretch] = []
    margin, length = AROUND_DETAIL, work.size[0]
    for left, right in sorted(wanted) if not work.outline else ():
        if right - left < length / 2 + 0.01:
            left = left - margin if left > 4 * margin + 0.01 else -1
            right = right + margin if right < length - 4 * margin - 0.01 else length + 1
            if merged and left < merged[-1][1] + margin + 0.01:
                (left, before), merged = merged[-1], merged[:-1]
                right = max(right, before)
            merged.append((left, right))
    return merged


def _tables(work: Workpiece) -> Iterator[Canvas]:
    rows = []
    for drill in work.drills:
        start, end = (list(map(figure, point)) for point in drill.ends)
        if drill.axis is not None and not drill.is_blind:
            start[drill.axis], end = DASH, [""] * 3
        rows.append([str(drill.number), *start, *end, f"{round(drill.diameter, 2):g}"])
    yield from _table("Holes", ["No.", "x", "y", "z", "to x", "to y", "to z", DIAMETER], rows)
    rows = [[c.name, *[*map(figure, c.place), DASH][:3], c.remark] for c in work.corners]
    yield from _table("Corners", ["", "x", "y", "z", "Arc"], rows)


def _table(title: str, head: list[str], rows: list[list[str]]) -> list[Canvas]:
    """Without the columns that say nothing."""
    kept = [index for index in range(len(head)) if any(row[index] not in ("", DASH) for row in rows)]
    return tables(title, [head[i] for i in kept], [[row[i] for i in kept] for row in rows], MOST_ROWS)


def _remarks(scene: Scene, part_id: str, work: Workpiece) -> Iterator[str]:
    main, second = (name.lower() for name in work.views)
    datum = f"Datum: x runs from the leftmost point and y from the lowest point of the {main}"
    yield f"{datum}." if work.outline else f"{datum}; z runs back from the front, upwards in the {second}."
    for first, *others in work.groups:
        holes = f"Holes {first.number} to {others[-1].number}" if others else f"Hole {first.number}"
        connector = scene.elements[first.group] if first.is_fastener else None
        if isinstance(connector, FastenerGroup):
            yield f'{holes}: for {connector.kind}s {DIAMETER}{connector.diameter:g}, "{first.group}".'
        else:
            yield f'{holes}: for the pin "{first.group}".' if connector else f"{holes}: for {first.group}."
    for drilling in scene.piece(part_id).drillings:
        if missing := len(drilling.centres) - sum(drill.group == drilling.connector for drill in work.drills):
            yield f'Not located: {missing} of the {len(drilling.centres)} holes of "{drilling.connector}".'
    if any(drill.is_blind for drill in work.drills):
        yield 'A hole with figures under "to" is drilled from its first point, and ends there.'
    elif work.drills:
        yield "All holes go right through."
    if welds := [f'"{c.id}"' for c in scene.connectors[part_id] if isinstance(c, Weld)]:
        yield f"Welds are not drawn or located here: {', '.join(welds)}."


def _notes(notes: list[str]) -> Iterator[Canvas]:
    for first in range(0, len(notes), MOST_NOTES):
        canvas = paragraphs([("", note) for note in notes[first : first + MOST_NOTES]], BLOCK_WIDTH - 10)
        canvas.caption("Notes")
        yield canvas
