"""Cross-sections of a member, measured on its solid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from kingpost.geometry.machining import machined, member_blank
from kingpost.geometry.solid import THINNEST, Solid, section_of
from kingpost.geometry.tolerances import WIDEST_GAP
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import (
    area_moments,
    area_within,
    convex_hull,
    intersection,
    signed_area,
)
from kingpost.maths.vectors import Array, Frame
from kingpost.model.members import Member
from kingpost.model.steel import Plate

FULL = 0.995
MOST_SAMPLES = 200
SLOT_OVERRUN = 25.0


def section_frame(member: Member, x: float) -> Frame:
    """At the centre of a section. Its x and y are the member's y and z; its z is the grain."""
    frame = member.frame_at(x)
    return Frame(frame.origin, frame.axes[[1, 2, 0]])


def boundary_at(member: Member, solid: Solid, x: float) -> Array:
    return solid.section(section_frame(member, x), 0)


def boundaries_at(member: Member, solid: Solid, stations: Array) -> list[Array]:
    """For stations in rising order."""
    if not member.form.is_plain:
        return [boundary_at(member, solid, x) for x in stations]
    triangles = section_frame(member, 0).to_local(solid.vertices).reshape(-1, 3, 3)
    levels = triangles[..., 2].T.copy()
    triangles = triangles[(levels.max(0) >= stations[0]) & (levels.min(0) <= stations[-1] + THINNEST)]
    return [section_of(triangles, x) for x in stations.tolist()]


@dataclass(frozen=True)
class Section:
    area: float
    W_y: float
    W_z: float


def net_section(boundary: Array, holes: Array | None = None) -> Section:
    """From the segments round a section, and those that run clockwise round its holes."""
    area, centroid, inertia = area_moments(boundary if holes is None else np.concatenate([boundary, holes]))
    if area < 1:
        return Section(0.0, 0.0, 0.0)
    W_z, W_y = np.maximum(inertia, 0) / np.abs(boundary.reshape(-1, 2) - centroid).max(0)
    return Section(float(area), float(W_y), float(W_z))


@dataclass(frozen=True)
class Profile:
    """How a member's section departs from its shape's. Places are distances along it."""

    first: float
    last: float
    full: tuple[float, float] | None
    """From where to where the cuts leave the full section."""
    is_hollowed: bool
    """Whether a notch, a hole or a step weakens it. Flat cuts and the slots for plates do not count."""


def profile(member: Member, solid: Solid, plates: Sequence[Plate]) -> Profile:
    form = member.form
    breaks = np.unique(form.distance(member.stations(solid.vertices)).round(2))
    first, last = float(breaks[0]), float(breaks[-1])
    wide = np.flatnonzero(np.diff(breaks) > 0.1)
    xs = np.concatenate([breaks[wide] + 0.02, (breaks[wide] + breaks[wide + 1]) / 2, breaks[wide + 1] - 0.02])
    xs = np.sort(xs)
    if len(xs) > MOST_SAMPLES:
        xs = np.union1d(xs[:: len(xs) // MOST_SAMPLES + 1], np.linspace(first, last, MOST_SAMPLES)[1:-1])
    if member.shape_type == "straight" and not member.mesh:
        # Cuts alone leave it convex, and in its place.
        areas = [area_within(boundary) / whole for _, boundary, whole in _against_shape(member, solid, xs)]
        return Profile(first, last, _full(xs, areas), False)
    slots = [_slot_allowance(member, plate) for plate in plates]
    filled, hollow = [], False
    for x, boundary, whole in _against_shape(member, solid, form.at_distance(xs)):
        hull = signed_area(convex_hull(boundary.reshape(-1, 2))) if len(boundary) else 0.0
        allowed = sum(area for start, end, area in slots if start <= x <= end)
        hollow |= hull - net_section(boundary).area > allowed + (1 - FULL) * whole + 1
        filled.append(min(_in_place(member, x, boundary) / whole, 1) if whole > 1 else 1)
    # In a convex solid the square root of the area is a concave function (Brunn's theorem).
    roots = np.sqrt(np.abs(filled))
    crest = convex_hull(np.vstack([np.column_stack([xs, roots * 1e3]), [(first, -1), (last, -1)]]))
    crest = crest[crest[:, 1] >= 0]
    crest = crest[np.argsort(crest[:, 0])]
    hollow |= bool((np.interp(xs, crest[:, 0], crest[:, 1] / 1e3) - roots > 1 - FULL).any())
    return Profile(first, last, _full(xs, filled), hollow)


def _full(xs: Array, filled: Sequence[float]) -> tuple[float, float] | None:
    full = xs[np.array(filled) >= FULL]
    return (float(full[0]), float(full[-1])) if len(full) else None


def _in_place(member: Member, x: float, boundary: Array) -> float:
    """The area of a section's hull that lies where the member's shape has its section."""
    if not len(boundary):
        return 0.0
    b, h = np.add(member.sizes_at(x), WIDEST_GAP / 2) / 2
    shared = intersection(convex_hull(boundary.reshape(-1, 2)), Outline.rectangle(-b, b, -h, h).corners)
    return signed_area(shared) if len(shared) else 0.0


def _against_shape(member: Member, solid: Solid, stations: Array) -> Iterator[tuple[float, Array, float]]:
    """Each station with the solid's boundary there, and the area that the member has before any machining."""
    areas = [member.width * member.depth] * len(stations)
    if member.shape_type != "straight":
        whole = machined(member, member_blank(replace(member, cuts=()))[0], ())
        areas = [net_section(boundary).area for boundary in boundaries_at(member, whole, stations)]
    return zip(stations, boundaries_at(member, solid, stations), areas, strict=True)


def _slot_allowance(member: Member, plate: Plate) -> tuple[float, float, float]:
    """From where to where a plate's slot may take how much of the section. An outer plate has none."""
    points = plate.frame.to_global(plate.contour.polygon())
    along = member.stations(points)
    corners, half = (
        member.frame_at(along.mean()).to_local(points),
        np.array(member.sizes_at(along.mean())) / 2,
    )
    through = 0 if abs(plate.frame.z @ member.frame.y) > 0.7 else 1
    is_inside = abs(corners[:, 1 + through].mean()) < half[through] - plate.thickness / 2
    reached = np.ptp(np.clip(corners[:, 2 - through], -half[1 - through], half[1 - through]))
    area = (plate.thickness + 2 * WIDEST_GAP) * min(reached + SLOT_OVERRUN, 2 * half[1 - through])
    return along.min() - SLOT_OVERRUN, along.max() + SLOT_OVERRUN, area * is_inside
