"""The views of a workpiece: whole or in detail, with their dimensions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from kingpost.drawing.canvas import BOLD, CENTRE, EDGE, HIDDEN, SMALL, STEEL, TIMBER, WHITE, Canvas, Pen
from kingpost.drawing.dimensions import break_line, is_crowded, overall, running, square
from kingpost.drawing.labels import label, pointer
from kingpost.drawing.lettering import DIAMETER, TIMES, figure
from kingpost.drawing.projection import chained
from kingpost.drawing.workpiece import Drill, Stretch, Workpiece
from kingpost.geometry.solid import bounds_of
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, norms

AXES = ([0, 1], [0, 2])
"""Which of x, y and z each view shows."""
EVERYWHERE = (-np.inf, np.inf)
FRAME = Pen(0.18, dashes="2.5,1")
MOST_CORNERS = 8
"""More are left to their table."""
NUMBER_PITCH = 4.5
"""Holes that are closer on paper are not all numbered."""


def whole(work: Workpiece, scale: int, details: Sequence[Stretch]) -> Canvas:
    """What lies in `details` is left for those to dimension."""
    views = [_View(work, index, scale, EVERYWHERE, details).drawn() for index in (0, 1)]
    for view, name in zip(views, work.views, strict=True):
        view.caption(f"{name}, 1:{scale}")
    return _stacked(views)


def detail(work: Workpiece, number: int, scale: int, stretch: Stretch) -> Canvas:
    main, second = (_View(work, index, scale, stretch) for index in (0, 1))
    views = [main.drawn()]
    views[0].caption(f"Detail {number}, 1:{scale}")
    if second.has_features:
        views.append(second.drawn())
        views[1].caption(work.views[1], BOLD)
    return _stacked(views)


def section(work: Workpiece, scale: int) -> Canvas:
    canvas = Canvas()
    for index, outline in enumerate(work.section):
        canvas.outline(
            _shrunk(outline, scale), EDGE, (WHITE if index else STEEL) if work.is_steel else TIMBER
        )
    for axis, size in enumerate(work.size[:0:-1]):
        overall(canvas, np.outer([-0.5, 0.5], work.size[:0:-1]) / scale, axis, figure(size))
    canvas.caption(f"Section, 1:{scale}")
    return canvas


@dataclass(eq=False)
class _View:
    """The main view (0) or the one below it (1), of a stretch of x."""

    work: Workpiece
    index: int
    scale: int
    stretch: Stretch
    details: Sequence[Stretch] = ()

    def __post_init__(self) -> None:
        work, index, axes = self.work, self.index, AXES[self.index]
        self.canvas = Canvas()
        self.groups = [
            here
            for group in work.groups
            if all(drill.axis == 1 for drill in group) == index
            and (here := [drill for drill in group if self._is_its_own(drill.ends[0])])
        ]
        corners = (c for c in work.corners if self._is_its_own(c.place) and len(c.place) > axes[1])
        self.corners = [(corner.name, corner.place[axes]) for corner in corners]
        self.callouts = [
            (callout.text, np.array(list(filter(self._is_its_own, callout.points)))[:, axes])
            for callout in work.callouts
            if callout.view == index and self._is_its_own(callout.points[0])
        ]
        self.centres = [] if index else list(filter(self._is_its_own, work.centres))
        self.walls = list(filter(self._is_its_own, work.walls[index]))

    @property
    def has_features(self) -> bool:
        return any((self.groups, self.corners, self.callouts, self.walls))

    def _is_its_own(self, point: Array) -> bool:
        left, right = self.stretch
        return bool(left <= point[0] <= right) and not any(a <= point[0] <= b for a, b in self.details)

    def drawn(self) -> Canvas:
        canvas, scale, box = self.canvas, self.scale, self._body()
        self._holes()
        self._dimensions(box)
        for number, stretch in enumerate(() if self.index else self.details, 1):
            points = self.work.projections[0].between(*stretch).visible.reshape(-1, 2)
            frame = bounds_of(points) / scale + [[-1.5], [1.5]]
            canvas.outline(Outline.rectangle(*frame.T.ravel()), FRAME)
            label(canvas, [f"Detail {number}"], (frame[:, 0].mean(), frame[1, 1]), BOLD)
        summaries = [self._numbers(group) for group in self.groups]
        for name, place in self.corners:
            label(canvas, [name], place / scale, BOLD, on_line=6)
        for text, points in (*self.callouts, *summaries):
            pointer(canvas, [text], points / scale)
        return canvas

    def _body(self) -> Array:
        """Returns its box on paper."""
        work, canvas, scale = self.work, self.canvas, self.scale
        box = np.array([(0, 0), work.size[AXES[self.index]]]) / scale
        if work.outline:
            canvas.outline(Outline.rectangle(*box.T.ravel()) if self.index else _shrunk(work.outline, scale))
            return box
        seen = work.projections[self.index].between(*self.stretch)
        canvas.lines((run / scale for run in chained(seen.hidden)), HIDDEN)
        canvas.lines((run / scale for run in chained(seen.visible)), EDGE)
        points = seen.visible.reshape(-1, 2)
        for x in self.stretch:
            if len(ends := points[np.abs(points[:, 0] - x) < 1e-6]):
                break_line(canvas, *bounds_of(ends) / scale)
        return box if self.stretch == EVERYWHERE or not len(points) else bounds_of(points) / scale

    def _holes(self) -> None:
        left, right = self.stretch
        drills = (drill for drill in self.work.drills if left <= drill.ends[0, 0] <= right)
        seen = {(*(d.ends[:, AXES[self.index]] + 1e-4).round(2).ravel(), d.diameter) for d in drills}
        for *flat, diameter in sorted(seen):
            ends, radius = np.reshape(flat, (2, 2)) / self.scale, diameter / 2 / self.scale
            if norms(ends[1] - ends[0]) < 0.02:
                self.canvas.hole(ends[0], radius, min(0.8, radius))
            elif radius < 0.5:
                self.canvas.lines([ends], CENTRE)
            else:
                aside = square(ends[1] - ends[0]) * radius
                self.canvas.lines([ends + aside, ends - aside], HIDDEN)
        for centre in self.centres:
            self.canvas.cross(centre / self.scale, 1.5)

    def _dimensions(self, box: Array) -> None:
        """Running ones, as far as they stay legible. Tables and notes have every figure too."""
        is_whole, corners = self.stretch == EVERYWHERE, [place for _, place in self.corners]
        corners *= len(corners) <= MOST_CORNERS
        first = [*self.centres, *self.walls]
        for holes in map(self._places, self.groups):
            columns, rows = (len(set(map(figure, values))) for values in holes.T)
            first += list(holes) if columns * rows <= 2 * len(holes) else []
        for axis in (0, 1):
            has_datum = bool((first or corners) and box[0, axis] < 1e-3)
            for points in (first + corners, first, corners, []):
                chosen = np.reshape([box[0] * self.scale] * has_datum + points, (-1, 2))
                if not is_crowded(chosen, axis, self.scale):
                    running(self.canvas, chosen, axis, self.scale, box[0, 1 - axis])
                    break
            if is_whole and (axis or not self.index):
                overall(self.canvas, box, axis, figure(self.work.size[AXES[self.index][axis]]), 9)

    def _places(self, group: list[Drill]) -> Array:
        return np.array([drill.ends[0, AXES[self.index]] for drill in group])

    def _numbers(self, group: list[Drill]) -> tuple[str, Array]:
        """Writes them, and returns a label for the group with the points that it may lead to."""
        points, diameter = self._places(group), group[0].diameter
        pitches = np.sort(norms(points[:, None] - points))[:, 1:2] / self.scale
        pitch = max(float(np.median(pitches)), 0.1) if len(group) > 12 else NUMBER_PITCH
        step = ceil(round((NUMBER_PITCH / pitch) ** 2, 3))
        for index in sorted({*range(0, len(group), step), len(group) - 1}):
            clear = diameter / 2 / self.scale + 0.3
            label(
                self.canvas, [str(group[index].number)], points[index] / self.scale, SMALL, clear, on_line=3
            )
        text = f"{len(group)} {TIMES} " * (len(group) > 1) + f"{DIAMETER}{round(diameter, 2):g}"
        text += f", nos. {group[0].number} to {group[-1].number}" * (step > 1)
        rim = np.array([(-1, -1), (1, -1)]) * diameter / 8**0.5 * (group[0].axis == 2 - self.index)
        return text, (points[[0, -1], None] + rim).reshape(-1, 2)


def _shrunk(outline: Outline, scale: int) -> Outline:
    return replace(outline, corners=outline.corners / scale)


def _stacked(views: list[Canvas]) -> Canvas:
    """One below the other, with their x in line."""
    canvas, level = Canvas(), 0.0
    for view in views:
        canvas.paste(view, np.array([0, level - view.bounds[1, 1]]))
        level -= view.size[1] + 4
    return canvas
