"""A sheet from which a shop can make one part."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, product

import numpy as np

from kingpost.drawing.canvas import Canvas
from kingpost.drawing.dimensions import paragraphs, tables
from kingpost.drawing.lettering import DASH, DIAMETER, figure
from kingpost.drawing.part_views import Stretch, Views
from kingpost.drawing.sheet import BLOCK_WIDTH, PAPERS, SCALES, sheet
from kingpost.drawing.steelwork import steel_workpiece
from kingpost.drawing.timberwork import timber_workpiece
from kingpost.drawing.workpiece import Workpiece
from kingpost.errors import InputError, unknown
from kingpost.geometry.scene import Scene
from kingpost.model.connectors import FastenerGroup, Weld
from kingpost.model.members import Member

AROUND_VIEWS = np.array([65, 75])
"""The paper that margins and dimensions take."""
MOST_ROWS, MOST_NOTES = 20, 12
CLOSE_ENOUGH = 5
"""At this scale nothing needs a detail."""


def part_drawing(scene: Scene, part_id: str, heading: Sequence[str]) -> str:
    """On A4 or A3; on larger paper only if its tables and details fit neither. Raises InputError."""
    if part_id not in scene.parts:
        raise unknown("part", part_id, scene.parts)
    piece = scene.piece(part_id)
    part = piece.part
    work = timber_workpiece(scene, piece, part) if isinstance(part, Member) else steel_workpiece(piece)
    views, stretches = Views(work), _stretches(work)
    texts = [*_tables(work), *_notes([*_remarks(scene, part_id, work), *work.notes])]
    if work.section:
        texts.insert(0, views.section(_scale_for(work.size[1:].max() / 45)))

    @cache
    def whole(scale: int, has_details: bool) -> Canvas:
        return views.whole(scale, stretches if has_details else [])

    @cache
    def details(scale: int) -> list[Canvas]:
        return [views.detail(number, scale, stretch) for number, stretch in enumerate(stretches, 1)]

    for paper, scale, closer in _choices(work, stretches):
        blocks = [whole(scale, closer is not None), *(details(closer) if closer else ()), *texts]
        if drawn := sheet(paper, scale, blocks, [heading, [f"{part_id}: {work.description}"]]):
            return drawn
    raise InputError(f'"{part_id}": its holes and corners are too many for one sheet of A0')


def _scale_for(least: float) -> int:
    return next(scale for scale in SCALES if scale >= least)


def _choices(work: Workpiece, stretches: list[Stretch]) -> Iterator[tuple[str, int, int | None]]:
    """The paper, the scale and that of the details, best first."""
    extent = np.array([work.size[0], work.size[1] + work.size[2]])
    for papers in (("A4", "A3"), ("A2",), ("A1",), ("A0",)):
        first = SCALES.index(_scale_for((extent / (PAPERS[papers[-1]] - AROUND_VIEWS)).max()))
        scales = SCALES[first : first + 3]
        for closer, scale, paper in product(
            (5, 10, 20, None), scales[:2] if papers[-1] != "A0" else scales, papers
        ):
            is_enlarged = bool(stretches and closer and scale > max(closer, CLOSE_ENOUGH))
            if not is_enlarged or closer:
                yield paper, scale, closer if is_enlarged else None


def _stretches(work: Workpiece) -> list[Stretch]:
    """Round each group of fasteners, cut, notch and slot. Those that meet are one."""
    if work.outline:
        return []
    wanted = list(work.details)
    for _, group in groupby((d for d in work.drills if d.is_fastener), lambda drill: drill.group):
        places = np.array([drill.ends[:, 0] for drill in group])
        wanted.append((places.min(), places.max()))
    merged: list[list[float]] = []
    margin, length = 90.0, work.size[0]
    for left, right in sorted(wanted):
        if right - left > length / 2:
            continue
        left, right = (
            left - margin if left > 4 * margin else -1,
            right + margin if right < length - 4 * margin else length + 1,
        )
        if merged and left < merged[-1][1] + margin:
            merged[-1][1] = max(merged[-1][1], right)
        else:
            merged.append([left, right])
    return [(left, right) for left, right in merged]


def _tables(work: Workpiece) -> Iterator[Canvas]:
    rows = []
    for drill in work.drills:
        is_through = drill.axis is not None and not drill.is_blind
        start, end = (
            [DASH if is_through and axis == drill.axis else figure(v) for axis, v in enumerate(point)]
            for point in drill.ends
        )
        rows.append([str(drill.number), *start, f"{round(drill.diameter, 2):g}"])
        if not is_through:
            rows.append(["to", *end, ""])
    yield from _table("Holes", ["No.", "x", "y", "z", DIAMETER], rows)
    rows = [[c.name, *[*map(figure, c.place), DASH][:3], c.remark] for c in work.corners]
    yield from _table("Corners", ["", "x", "y", "z", "Arc"], rows)


def _table(title: str, head: list[str], rows: list[list[str]]) -> list[Canvas]:
    """Without the columns that say nothing."""
    kept = [index for index in range(len(head)) if any(row[index] not in ("", DASH) for row in rows)]
    return tables(title, [head[i] for i in kept], [[row[i] for i in kept] for row in rows], MOST_ROWS)


def _remarks(scene: Scene, part_id: str, work: Workpiece) -> Iterator[str]:
    main, second = (name.lower() for name in work.views)
    datum = f"x runs from the leftmost point and y from the lowest point of the {main}"
    yield f"{datum}." if work.outline else f"{datum}; z runs back from the front, upwards in the {second}."
    for name, group in groupby(work.drills, lambda drill: drill.group):
        first, *others = (drill.number for drill in group)
        holes = f"Holes {first} to {others[-1]}" if others else f"Hole {first}"
        connector = scene.elements.get(name)
        use = (
            f"{connector.kind}s {DIAMETER}{connector.diameter:g}"
            if isinstance(connector, FastenerGroup)
            else "a pin"
        )
        yield f'{holes}: for {use}, "{name}".' if connector else f"{holes}: for {name}."
    if any(drill.is_blind for drill in work.drills):
        yield 'A hole with a row "to" is drilled from its first point, and ends at the second.'
    elif work.drills:
        yield "All holes go right through."
    if welds := [f'"{c.id}"' for c in scene.connectors[part_id] if isinstance(c, Weld)]:
        yield f"Welds are not drawn or located here: {', '.join(welds)}."


def _notes(notes: list[str]) -> Iterator[Canvas]:
    for first in range(0, len(notes), MOST_NOTES):
        canvas = paragraphs([("", note) for note in notes[first : first + MOST_NOTES]], BLOCK_WIDTH - 10)
        canvas.caption("Notes")
        yield canvas
