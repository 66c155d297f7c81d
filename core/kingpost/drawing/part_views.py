"""The views of a workpiece: whole or in detail, with their dimensions."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from kingpost.drawing import dimensions
from kingpost.drawing.canvas import BOLD, CENTRE, EDGE, HIDDEN, SMALL, STEEL, THIN, TIMBER, WHITE, Canvas, Pen
from kingpost.drawing.labels import label
from kingpost.drawing.lettering import DIAMETER, TIMES, figure
from kingpost.drawing.projection import Projection, Shown, chained, project
from kingpost.drawing.workpiece import Drill, Workpiece
from kingpost.geometry.solid import bounds_of
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, norms

AXES = ([0, 1], [0, 2])
"""Which of x, y and z each view shows."""
Stretch = tuple[float, float]
FRAME = Pen(0.18, dashes="2.5,1")


@dataclass(eq=False)
class Views:
    work: Workpiece

    @cached_property
    def projections(self) -> list[Projection]:
        shown = [Shown(solid) for solid in self.work.solids]
        return [project(shown, self.work.view(index)) for index in (0, 1)]

    def whole(self, scale: int, details: list[Stretch]) -> Canvas:
        """What lies in `details` is left for those to dimension."""
        views = [self._view(index, scale, (-np.inf, np.inf), details) for index in (0, 1)]
        for view, name in zip(views, self.work.views, strict=True):
            view.caption(f"{name}, 1:{scale}")
        return _stacked(views)

    def detail(self, number: int, scale: int, stretch: Stretch) -> Canvas:
        work = self.work
        places = [
            *(drill.ends[0] for drill in work.drills if drill.axis != 2),
            *(corner.place for corner in work.corners if len(corner.place) == 3),
            *(callout.points[0] for callout in work.callouts if callout.view),
        ]
        levels = self.projections[1].between(*stretch).visible[..., 1]
        has_more = any(stretch[0] <= place[0] <= stretch[1] for place in places)
        has_more |= not work.section and bool((np.minimum(levels, work.size[2] - levels).min(-1) > 1).any())
        views = [self._view(index, scale, stretch, []) for index in range(1 + has_more)]
        views[0].caption(f"Detail {number}, 1:{scale}")
        for view in views[1:]:
            view.caption(work.views[1], BOLD)
        return _stacked(views)

    def section(self, scale: int) -> Canvas:
        canvas, outlines = Canvas(), [_shrunk(outline, scale) for outline in self.work.section]
        for index, outline in enumerate(outlines):
            canvas.outline(outline, EDGE, (WHITE if index else STEEL) if self.work.is_steel else TIMBER)
        box = bounds_of(np.concatenate([outline.landmarks(2) for outline in self.work.section]))
        for axis in (0, 1):
            dimensions.overall(canvas, box / scale, axis, figure(np.ptp(box[:, axis])))
        canvas.caption(f"Section, 1:{scale}")
        return canvas

    def _view(self, index: int, scale: int, stretch: Stretch, details: list[Stretch]) -> Canvas:
        work, canvas, axes = self.work, Canvas(), AXES[index]
        box = self._body(canvas, index, scale, stretch)

        def is_here(point: Array) -> bool:
            return stretch[0] <= point[0] <= stretch[1] and not any(a <= point[0] <= b for a, b in details)

        for drill in work.drills:
            if stretch[0] <= drill.ends[0, 0] <= stretch[1] and not (index and work.outline):
                _draw_drill(canvas, drill.ends[:, axes] / scale, drill.diameter / scale)
        drills = [drill for drill in work.drills if is_here(drill.ends[0]) and (drill.axis == 1) == index]
        corners = [c for c in work.corners if is_here(c.place) and (not index or len(c.place) == 3)]
        self._dimension(canvas, index, scale, box, drills, [c.place[axes] for c in corners], stretch)
        for number, (left, right) in enumerate(details if not index else (), 1):
            part = self.projections[0].between(left, right).visible.reshape(-1, 2)
            (x0, y0), (x1, y1) = bounds_of(part) / scale + [[-1.5], [1.5]]
            canvas.outline(Outline.rectangle(x0, x1, y0, y1), FRAME)
            label(canvas, [f"Detail {number}"], ((x0 + x1) / 2, y1), BOLD)
        for drill in drills:
            clear = drill.diameter / 2 / scale + 0.3
            label(canvas, [str(drill.number)], drill.ends[0, axes] / scale, SMALL, clear, on_line=3)
        for corner in corners:
            label(canvas, [corner.name], corner.place[axes] / scale, BOLD, on_line=6)
        for callout in work.callouts:
            if callout.view == index and is_here(callout.points[0]):
                label(canvas, [callout.text], callout.points[:, axes] / scale, clear=0)
        for (_, diameter), alike in groupby(drills, lambda drill: (drill.group, drill.diameter)):
            points = np.array([drill.ends[0, axes] for drill in alike]) / scale
            text = f"{len(points)} {TIMES} " * (len(points) > 1) + f"{DIAMETER}{round(diameter, 2):g}"
            label(canvas, [text], points[[0, -1]], clear=diameter / 2 / scale)
        return canvas

    def _body(self, canvas: Canvas, index: int, scale: int, stretch: Stretch) -> Array:
        """Returns its box on paper."""
        work = self.work
        box = np.array([(0, 0), work.size[AXES[index]]]) / scale
        if work.outline:
            canvas.outline(Outline.rectangle(*box.T.ravel()) if index else _shrunk(work.outline, scale))
            return box
        seen = self.projections[index].between(*stretch)
        canvas.lines((run / scale for run in chained(seen.hidden)), HIDDEN)
        canvas.lines((run / scale for run in chained(seen.visible)), EDGE)
        points = seen.visible.reshape(-1, 2)
        for x in stretch:
            if len(ends := points[np.abs(points[:, 0] - x) < 1e-6]):
                dimensions.break_line(canvas, *bounds_of(ends) / scale)
        return bounds_of(points) / scale if np.isfinite(stretch[0]) and len(points) else box

    def _dimension(
        self,
        canvas: Canvas,
        index: int,
        scale: int,
        box: Array,
        drills: list[Drill],
        corners: list[Array],
        stretch: Stretch,
    ) -> None:
        work, is_whole = self.work, not np.isfinite(stretch[0])
        centres = [centre for centre in work.centres if not index and stretch[0] <= centre[0] <= stretch[1]]
        for centre in centres:
            canvas.lines([centre / scale + np.outer([-1.5, 1.5], way) for way in np.eye(2)])
        for _, group in groupby(drills, lambda drill: drill.group):
            points = [drill.ends[0, AXES[index]] for drill in group]
            columns, rows = (len({figure(point[axis]) for point in points}) for axis in (0, 1))
            centres += points if columns * rows <= 2 * len(points) else []
        if index and not work.section and not work.outline and not is_whole:
            seen = self.projections[1].between(*stretch).visible
            walls = seen[(np.abs(seen[:, 0, 1] - seen[:, 1, 1]) < 1e-3)]
            dimensions.running(
                canvas,
                np.column_stack([np.full(len(walls), box[0, 0] * scale), walls[:, 0, 1]]),
                1,
                scale,
                box[0, 0],
            )
            axes: tuple[int, ...] = (0,)
        else:
            axes = (0, 1)
        for axis in axes:
            has_zero = (is_whole and not index) or (box[0, axis] < 1e-3 and bool(centres or corners))
            zero = [box[0] * scale] * has_zero
            options = (
                np.reshape([*zero, *found], (-1, 2)) for found in (centres + corners, centres, corners, [])
            )
            chosen = next(found for found in options if not dimensions.is_crowded(found, axis, scale))
            dimensions.running(canvas, chosen, axis, scale, box[0, 1 - axis])
        if is_whole:
            for axis in (1,) if index else (0, 1):
                dimensions.overall(canvas, box, axis, figure(work.size[AXES[index][axis]]), 9)


def _draw_drill(canvas: Canvas, ends: Array, diameter: float) -> None:
    if norms(ends[1] - ends[0]) < 0.02:
        canvas.circle(ends[0], diameter / 2)
        canvas.lines(
            [ends[0] + np.outer([-1, 1], way) * (diameter / 2 + min(0.8, diameter / 2)) for way in np.eye(2)],
            THIN,
        )
    elif diameter < 1:
        canvas.lines([ends], CENTRE)
    else:
        aside = dimensions.square(ends[1] - ends[0]) * diameter / 2
        canvas.lines([ends + aside, ends - aside], HIDDEN)


def _shrunk(outline: Outline, scale: int) -> Outline:
    return Outline(outline.corners / scale, outline.sweeps)


def _stacked(views: list[Canvas]) -> Canvas:
    """One below the other, with their x in line."""
    canvas, level = Canvas(), 0.0
    for view in views:
        canvas.paste(view, np.array([0, level - view.bounds[1, 1]]))
        level -= view.size[1] + 4
    return canvas
