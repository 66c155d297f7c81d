"""Members and plates as a blank and the pockets that are taken out of it."""

from collections.abc import Iterable

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.overlap import meeting_points
from kingpost.geometry.prism import Prism, subtract
from kingpost.geometry.solid import Solid
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, SQUARE
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import clip, convex_hull, intersection, regular
from kingpost.maths.vectors import Array, Frame, norms, square_to, unit
from kingpost.model.members import Cut, Member, Notch
from kingpost.model.steel import Plate

# Tools stand this far proud of the timber, so that no boolean meets faces in one plane.
OVERRUN = 10.0


def plate_blank(plate: Plate) -> Prism:
    return Prism(plate.frame, plate.contour, -plate.thickness / 2, plate.thickness / 2)


def member_blank(member: Member) -> tuple[Prism, tuple[Prism, ...]]:
    """The side view extruded across the width, with square cuts in its outline; and the other machinings."""
    frame = Frame(member.frame.origin, np.array([member.frame.x, -member.frame.z, member.frame.y]))
    corners = Outline.rectangle(0, member.length, -member.depth / 2, member.depth / 2).corners
    pockets = []
    for cut in member.cuts:
        if abs(unit(cut.normal) @ frame.z) < 1e-7:
            corners = clip(corners, (frame.to_global(corners) - cut.point) @ unit(cut.normal))
        else:
            pockets.append(_bevel(member, cut))
    outlines = [_notch(member, notch) for notch in member.notches]
    outlines += [Outline.circle(hole.diameter, hole.x, hole.offset) for hole in member.holes]
    pockets += [
        Prism(frame, shape, -member.width / 2 - OVERRUN, member.width / 2 + OVERRUN) for shape in outlines
    ]
    blank = Prism(frame, Outline.straight(corners), -member.width / 2, member.width / 2)
    if not len(corners) or subtract(blank, tuple(pockets)).volume < 1:
        raise InputError(
            f'members "{member.id}": cuts: nothing is left; a normal points to the side that goes'
        )
    return blank, tuple(pockets)


def _bevel(member: Member, cut: Cut) -> Prism:
    normal, middle = unit(cut.normal), np.add(member.start, member.end) / 2
    size = float(norms([member.length, member.width, member.depth])) / 2 + OVERRUN
    level = float(np.clip((cut.point - middle) @ normal, -size, size))
    square = Outline.rectangle(-size, size, -size, size)
    return Prism(Frame.on_plane(middle, square_to(normal), normal), square, level, size + OVERRUN)


def _notch(member: Member, notch: Notch) -> Outline:
    left = notch.x if notch.x > 0 else -OVERRUN
    right = notch.x + notch.length if notch.x + notch.length < member.length else member.length + OVERRUN
    levels = np.array([member.depth / 2 - notch.depth, member.depth / 2 + OVERRUN])
    return Outline.rectangle(left, right, *(levels if notch.side == "top" else -levels[::-1]))


def slots(member: Member, timber: Solid, plates: Iterable[Plate]) -> tuple[Prism, ...]:
    """A slot for each plate that has timber on both of its faces."""
    found = []
    for plate in plates:
        local = plate.frame.to_local(timber.vertices)
        is_square = np.abs(member.frame.axes @ plate.frame.z).max() > 1 - SQUARE**2 / 2
        cover = min(-local[:, 2].min(), local[:, 2].max()) - (plate.thickness + plate.slot_clearance) / 2
        if is_square and cover > DEEPEST_OVERLAP and len(meeting_points(plate_blank(plate).solid(), timber)):
            window = _grown(local[:, :2], OVERRUN)
            # A saw leaves no timber in the plate's hollows.
            reached = _grown(
                intersection(plate.contour.polygon(enclosing=True), window), plate.slot_clearance
            )
            half = (plate.thickness + plate.slot_clearance) / 2
            found.append(Prism(plate.frame, Outline.straight(reached), -half, half))
    return tuple(found)


def _grown(points: Array, margin: float) -> Array:
    return convex_hull((convex_hull(points)[:, None] + regular(4, margin)).reshape(-1, 2))
