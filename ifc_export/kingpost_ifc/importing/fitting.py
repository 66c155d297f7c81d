"""The member that a body is: a rectangular bar with flat cuts where that is true, and else a mesh."""

from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from itertools import combinations
from typing import Any

import numpy as np

from kingpost.geometry.fitting import fitted_axis
from kingpost.geometry.machining import machined, member_blank
from kingpost.geometry.solid import Solid, bounds_of
from kingpost.maths.vectors import Array, Frame, cross, norms, unit
from kingpost.model.imported import Imported
from kingpost.model.machinings import Cut
from kingpost.model.members import Member
from kingpost.model.mesh import Mesh
from kingpost_ifc.importing.bodies import Shaped
from kingpost_ifc.importing.faces import (
    FLAT,
    Face,
    Hull,
    has_only_narrow_voids,
    hull_of,
    indexed,
    is_one_piece,
)

ALIGNED = 0.999
CLEARLY_HIGHER = 0.01
ORDER_OF_AXES = [0, 2, 1]
STUBBY = 1.5
"""A length, in larger sides, below which the shape does not tell the grain."""
DROPPED = "the holes and slots of its body were dropped; model its joints again"
PIECES = "its body is several pieces, which may not act as one"
SHORT = "it is so short that its grain may run another way"


@dataclass(frozen=True, eq=False)
class Fit:
    """`bar` has no mesh. Unless `is_bar`, it is only the box round the body."""

    bar: Member
    solid: Solid
    is_bar: bool
    doubt: str = ""

    @cached_property
    def mesh(self) -> Mesh:
        vertices, triangles = indexed(self.solid)
        return Mesh(vertices=vertices.tolist(), triangles=triangles.tolist())

    @cached_property
    def digest(self) -> str:
        """The same wherever the body lies. Empty where the bar is the body."""
        if self.is_bar and not self.doubt:
            return ""
        # The odd offset keeps round sizes away from the steps of the rounding.
        steps = np.floor(self.bar.frame.to_local(self.solid.vertices) / FLAT + 0.37).astype("<i8")
        return sha256(np.unique(steps, axis=0).tobytes()).hexdigest()[:16]

    def turned_like(self, earlier: Member | Imported) -> "Fit":
        """With its start and top nearest to the earlier ones, so that forces keep their meaning."""
        bar, (x, y, z) = self.bar, self.bar.frame.axes
        if x @ np.subtract(earlier.end, earlier.start) < 0:
            bar = replace(bar, start=bar.end, end=bar.start)
        up = max((-z, z, y, -y), key=lambda side: round(float(side @ unit(earlier.up)), 6))
        if abs(up @ y) > ALIGNED:
            bar = replace(bar, width=bar.depth, depth=bar.width)
        return replace(self, bar=replace(bar, up=up.round(10).tolist()))


def fitted(shaped: Shaped, is_kingposts: bool) -> Fit:
    """Kingpost's placements give a member's axes, and its narrow voids are its joints'. Raises InputError."""
    solid, hull = shaped.solid, hull_of(shaped.solid)
    if is_kingposts and (fit := _as_placed(shaped, hull)):
        return fit
    axes = _bar_axes(hull.faces, solid) if hull else None
    if axes is None:
        axes = Member(id="box", **fitted_axis(solid, np.zeros(3), np.zeros(3))).upright_frame.axes
    box = _box(solid, _oriented(axes, solid, shaped.axes))
    doubt = SHORT if _is_stubby(box) else ""
    bar = _cut(box, hull) if hull and hull.is_body else None
    return Fit(bar, solid, True, doubt) if bar else _as_mesh(box, solid, doubt)


def _as_placed(shaped: Shaped, hull: Hull | None) -> Fit | None:
    """None where another program may have given it a placement of its own."""
    solid, box = shaped.solid, _box(shaped.solid, shaped.axes)
    whole = _along(box, shaped.axis)
    if whole is None and _is_stubby(box):
        return None
    if hull and (hull.is_body or has_only_narrow_voids(solid, hull, shaped.axes[1:])):
        bar = _cut(whole or box, hull)
        if bar:
            return Fit(bar, solid, True, "" if hull.is_body else DROPPED)
    return _as_mesh(box, solid)


def _as_mesh(box: Member, solid: Solid, doubt: str = "") -> Fit:
    """The checks find what a mesh lacks of its box, but not where pieces merely touch."""
    return Fit(box, solid, False, doubt if is_one_piece(solid) else PIECES)


def _is_stubby(box: Member) -> bool:
    return box.length < STUBBY * max(box.width, box.depth)


def _bar_axes(faces: list[Face], solid: Solid) -> Array | None:
    """Of the prisms that two pairs of parallel faces make, the one with the least section."""
    pairs = [
        unit(one.normal * one.area - other.normal * other.area)
        for one, other in combinations(faces, 2)
        if one.normal @ other.normal < -ALIGNED
    ]
    found = [
        Frame.on_plane(np.zeros(3), cross(one, other), one).axes
        for one, other in combinations(pairs, 2)
        if abs(one @ other) < 1 - ALIGNED
    ]
    sizes = [np.ptp(solid.vertices @ axes.T, axis=0) for axes in found]
    slender = [(size[1] * size[2], index) for index, size in enumerate(sizes) if size[0] > size.max() - FLAT]
    return found[min(slender)[1]] if slender else None


def _oriented(axes: Array, solid: Solid, placement: Array) -> Array:
    """x runs as the placement's axis along it does. z is the side that is higher, or else the larger one."""
    x, sides = axes[0], axes[1:]
    along = next((axis for axis in placement[ORDER_OF_AXES] if abs(axis @ x) > ALIGNED), None)
    x = _positive(x) if along is None else x * np.sign(along @ x)
    heights, sizes = np.abs(sides[:, 2]), np.ptp(solid.vertices @ sides.T, axis=0)
    is_level_told = abs(x[2]) < ALIGNED and np.ptp(heights) > CLEARLY_HIGHER
    up = sides[(heights if is_level_told else (sizes + FLAT * np.abs(sides[:, 0]))).argmax()]
    up = up * np.sign(up[2]) if abs(up[2]) > CLEARLY_HIGHER else _positive(up)
    return np.array([x, cross(up, x), up])


def _positive(direction: Array) -> Array:
    return direction * np.sign(direction[np.abs(direction).round(6).argmax()])


def _box(solid: Solid, axes: Array) -> Member:
    low, high = bounds_of(solid.vertices @ axes.T)
    (_, width, depth), middle = (high - low).round(3).tolist(), (low + high) / 2
    start, end = (np.array([[x, *middle[1:]] for x in (low[0], high[0])]) @ axes).round(4).tolist()
    return Member(id="bar", start=start, end=end, up=axes[2].round(10).tolist(), width=width, depth=depth)


def _along(box: Member, axis: Array | None) -> Member | None:
    """With the ends of its axis, which may lie beyond its cuts."""
    if axis is None:
        return None
    local, (start, end) = box.frame.to_local(axis), axis.round(4).tolist()
    is_axis = norms(local[:, 1:]).max() < FLAT and local[0, 0] < FLAT and local[1, 0] > box.length - FLAT
    return replace(box, start=start, end=end) if is_axis else None


def _squared(normal: Array, box: Member) -> Any:
    """Without a tilt that is only noise, which would cost the cut a boolean."""
    local = box.frame.axes @ normal
    is_real = np.abs(local) * [box.length, box.width, box.depth] > FLAT / 2
    return (unit(local * is_real) @ box.frame.axes).round(10).tolist()


def _cut(box: Member, hull: Hull) -> Member | None:
    """None unless the box has the body's four sides, and is the hull once it is cut."""
    limits = np.array([[0, -box.width / 2, -box.depth / 2], [box.length, box.width / 2, box.depth / 2]])
    cuts, sides = [], 0
    for face in hull.faces:
        is_on = (np.abs(box.frame.to_local(face.corners)[:, None] - limits) < FLAT).all(0)
        sides += bool(is_on[:, 1:].any())
        if not is_on.any():
            cuts.append(Cut(point=face.centre.round(4).tolist(), normal=_squared(face.normal, box)))
    if sides != 4:
        return None
    bar = replace(box, cuts=tuple(sorted(cuts, key=lambda cut: float(box.stations(cut.point)))))
    corners = machined(bar, *member_blank(bar)).vertices
    excess = max(((corners - face.centre) @ face.normal).max() for face in hull.faces)
    return bar if excess < 2 * FLAT else None
