"""The slot for a plate. It may be any convex polygon, but a BTLx slot has four corners, two on a side."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import degrees, sin

import numpy as np

from kingpost.geometry.prism import Prism
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import clip, convex_hull, distances_to_edges, following, signed_area
from kingpost.maths.vectors import Array, Frame, cross, norms, unit
from kingpost.shop.btlx.blank import ON_FACE, Blank, Processing, Side
from kingpost.shop.machinings import Plane, UnwritableError

# So much timber may go beyond the modelled slot, where that saves a wall.
EXCESS = 1.0
NARROWEST = 0.5


class _View:
    """The slot's mid-plane from one side: x along that side, y into the timber."""

    def __init__(self, side: Side, middle: Plane) -> None:
        self.side = side
        self.is_turned = bool(abs(middle.normal @ side.frame.x) > 0.5)
        along, across = (1, 0) if self.is_turned else (0, 1)
        self.offset = float(side.frame.to_local(middle.point)[across])
        origin, x = side.frame.origin + self.offset * side.frame.axes[across], side.frame.axes[along]
        self.frame = Frame(origin, np.array([x, -side.frame.z, cross(side.frame.z, x)]))
        self.length, self.depth = side.sizes[along], side.sizes[2]

    def window(self, left: float = 0, right: float = 0, below: float = 0) -> Array:
        """The blank's section, grown by these margins."""
        return self.frame.to_global(
            Outline.rectangle(-left, self.length + right, 0, self.depth + below).corners
        )

    def is_on_surface(self, one: Array, other: Array) -> bool:
        ends = np.array([one, other])
        gaps = np.column_stack([ends[:, 0], [self.length, self.depth] - ends])
        return bool((gaps < ON_FACE).all(0).any())


def slots(blank: Blank, cuts: Sequence[Plane], tool: Prism) -> list[Processing]:
    """One slot where that will do; otherwise a fan of them from one mouth."""
    bottom, top = tool.rings()
    ring, normal = (bottom + top) / 2, tool.frame.z
    square = blank.frame.axes[np.abs(blank.frame.axes @ normal).argmax()]
    if np.ptp(ring @ square) > 5 * ON_FACE:
        raise UnwritableError("a slot is not square to its faces")
    middle = Plane(ring.mean(0), square)
    views = [_View(side, middle) for side in blank.sides if abs(side.frame.z @ square) < 0.5]
    # A bevel leaves more timber beside one wall of the slot than in its middle.
    bevels = [
        Plane(cut.point + cut.normal * abs(cut.normal @ normal) * tool.height / 2, cut.normal) for cut in cuts
    ]
    walls = _needed_walls(ring, normal, _clipped(views[0].window(), bevels))
    choices = [(view, shape) for view in views for shape in _shapes(view, walls)]
    if not choices:
        raise UnwritableError("a slot has no mouth on any side")
    view, (left, right, *floor) = min(choices, key=lambda choice: _effort(*choice))
    if len(floor) == 1:
        floor = [floor[0] + (NARROWEST / 2, 0), floor[0] - (NARROWEST / 2, 0)]
    return [_slot(view, np.array([left, right, *pair]), tool.height) for pair in pairwise(floor)]


def _clipped(corners: Array, planes: Sequence[Plane]) -> Array:
    for plane in planes:
        corners = clip(corners, plane.heights(corners))
    return corners


def _needed_walls(ring: Array, normal: Array, timber: Array) -> list[Plane]:
    """Without those that lie outside the timber, or only take the tip off a corner."""
    edges = following(ring) - ring
    walls = [
        Plane(ring[index], unit(cross(edges[index], normal)))
        for index in np.argsort(norms(edges).round(3), kind="stable")
    ]
    needed: list[Plane] = []
    for index, wall in enumerate(walls):
        taken = _clipped(timber, [*needed, *walls[index + 1 :]])
        beyond = taken[np.max([other.heights(taken) for other in walls], axis=0) > 0]
        if (distances_to_edges(beyond, ring).min(-1) > EXCESS).any():
            needed.append(wall)
    return needed


def _shapes(view: _View, walls: Sequence[Plane]) -> Iterator[Array]:
    """Polygons within the walls that begin with their mouth. Each ends at the other faces, or runs past."""
    far = view.length + view.depth
    for margins in product((0, far), repeat=3):
        shape = convex_hull(view.frame.to_local(_clipped(view.window(*margins), walls))[:, :2])
        mouth = np.flatnonzero((shape[:, 1] < ON_FACE) & (following(shape)[:, 1] < ON_FACE))
        if len(mouth) == 1 and np.ptp(shape[shape[:, 1] < ON_FACE, 0]) > EXCESS:
            yield np.roll(shape, -mouth[0], axis=0)


def _effort(view: _View, shape: Array) -> tuple[bool, int, bool, int]:
    is_undercut = bool(np.ptp(shape[:, 0]) > shape[1, 0] - shape[0, 0] + ON_FACE)
    return is_undercut, max(len(shape), 4), view.side.is_end, round(signed_area(shape))


def _slot(view: _View, corners: Array, thickness: float) -> Processing:
    """`corners` are the reference point, the mouth's other end, the opposite point, and the fourth."""
    edges = (following(corners) - corners) @ [1, 1j]
    at_reference, _, at_opposite, at_fourth = np.pi - np.angle(edges / np.roll(edges, 1))
    start = corners[0, 0], view.offset
    values: dict[str, float | str] = {
        "Orientation": "start",
        "StartX": start[view.is_turned],
        "StartY": start[not view.is_turned],
        "StartDepth": 0,
        "Angle": 90 if view.is_turned else 0,
        "Inclination": 90,
        # Square to the wall at the reference point.
        "Length": abs(edges[2]) * sin(at_fourth),
        "Depth": corners[3, 1],
        "Thickness": thickness,
        "AngleRefPoint": degrees(at_reference),
        "AngleOppPoint": 180 - degrees(at_fourth),
        "AddAngleOppPoint": degrees(at_opposite + at_fourth) - 180,
    }
    faces = {"Start": corners[[3, 0]], "End": corners[[1, 2]], "Bottom": corners[[2, 3]]}
    open_faces = [name for name, ends in faces.items() if view.is_on_surface(*ends)]
    return Processing("Slot", "Slot", view.side, values, (*open_faces, "Top"))
