"""What a shop needs to know of a part, measured from its datum.

x runs along it from its leftmost point, y up from its lowest, and z back from its front.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

import numpy as np

from kingpost.drawing.lettering import letter
from kingpost.drawing.projection import Projection, Shown, project
from kingpost.geometry.machining import machined, member_blank, openings, plies
from kingpost.geometry.piece import Piece
from kingpost.geometry.solid import Solid, bounds_of
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, Frame, norms
from kingpost.model.members import Member

SAME = 0.05
Stretch = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Drill:
    """From where it enters to where it ends."""

    number: int
    group: str
    ends: Array
    diameter: float
    is_blind: bool = False
    is_fastener: bool = True

    @property
    def axis(self) -> int | None:
        """The one of x, y and z that it runs along."""
        moves = np.abs(self.ends[1] - self.ends[0]) > SAME
        return int(moves.argmax()) if moves.sum() == 1 else None


@dataclass(frozen=True, eq=False)
class Corner:
    """Without a z, it is the same right through."""

    name: str
    place: Array
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Callout:
    """A label at one of some points, in the main view (0) or in the one below it."""

    text: str
    points: Array
    view: int = 0


@dataclass(eq=False)
class Workpiece:
    """`datum` has x, y and z as its axes, and so is left-handed."""

    datum: Frame
    size: Array
    solids: list[Solid]
    is_steel: bool
    description: str = ""
    views: tuple[str, str] = ("Side view", "Top view")
    outline: Outline | None = None
    """Of a flat part."""
    section: Sequence[Outline] = ()
    corners: list[Corner] = field(default_factory=list)
    drills: list[Drill] = field(default_factory=list)
    centres: list[Array] = field(default_factory=list)
    """Of service holes."""
    walls: tuple[list[Array], list[Array]] = field(default_factory=lambda: ([], []))
    """Further points to be dimensioned, in each view."""
    details: list[Stretch] = field(default_factory=list)
    """Stretches of x that deserve a closer look."""
    callouts: list[Callout] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def projections(self) -> list[Projection]:
        """The main view, and the one from above it."""
        (x, y, z), shown = self.datum.axes, [Shown(solid) for solid in self.solids]
        return [project(shown, Frame(self.datum.origin, np.array(axes))) for axes in ((x, y, -z), (x, z, y))]

    @property
    def groups(self) -> list[list[Drill]]:
        return [list(group) for _, group in groupby(self.drills, lambda drill: drill.group)]

    def add_corners(self, points: Array) -> str:
        """Letters them in this order, and returns their names. Points that differ in z alone are one."""
        names = []
        for point in points:
            levels = points[norms(points[:, :2] - point[:2]) < SAME, 2:]
            place = point[:2] if levels.size and np.ptp(levels) > SAME else point
            same = (c for c in self.corners if len(c.place) == len(place) and norms(c.place - place) < SAME)
            if not (corner := next(same, None)):
                self.corners.append(corner := Corner(letter(len(self.corners)), place))
            names.append(corner.name)
        return ", ".join(dict.fromkeys(names))


def measured(piece: Piece, axes: Array, points: Array, solids: list[Solid]) -> Workpiece:
    """`axes` are right, up and towards the viewer. `points` span the part."""
    axes = axes * [[1], [1], [-1]]
    low, high = bounds_of(points @ axes.T)
    work = Workpiece(Frame(low @ axes, axes), high - low, solids, piece.is_steel)
    for number, (group, ends, diameter, is_blind) in enumerate(_holes(piece), 1):
        local = work.datum.to_local(ends)
        work.drills.append(Drill(number, group, local, diameter, is_blind, group in piece.hole_diameters))
    if not piece.is_closed:
        work.notes.append("Its mesh is open, so no holes are located.")
    return work


def _holes(piece: Piece) -> Iterator[tuple[str, Array, float, bool]]:
    for drilling in piece.drillings if piece.is_closed else ():
        spans = piece.solid.spans(drilling.centres, drilling.axis)
        for index in np.unique(spans.line):
            levels = spans.start[spans.line == index].min(), spans.end[spans.line == index].max()
            ends = drilling.centres[index] + np.outer(levels, drilling.axis)
            yield drilling.connector, ends, piece.hole_diameters[drilling.connector], False
    for fitting in piece.fittings:
        if (hole := fitting.hole) and len(
            (spans := piece.solid.spans(hole.frame.origin[None], hole.frame.z)).line
        ):
            reached = (spans.end > hole.bottom) & (spans.start < hole.top)
            if reached.any():
                first, last = spans.start[reached].min(), spans.end[reached].max()
                ends = hole.frame.origin + np.outer([last, max(first, hole.bottom)], hole.frame.z)
                yield f"{fitting.kind}s", ends, 2 * float(norms(hole.outline.corners[0])), first < hole.bottom


def unslotted(piece: Piece) -> list[Solid]:
    """One solid for each ply."""
    part = piece.part
    if not isinstance(part, Member) or part.mesh or (not piece.drillings and not part.built_up):
        return [piece.solid]
    if part.built_up:
        return [ply.solid() for ply in plies(part)]
    blank, pockets = member_blank(part)
    return [machined(part, blank, pockets + openings(part))]
