"""Members and plates as a blank and the pockets that are taken out of it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.overlap import do_overlap
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, SQUARE
from kingpost.maths.caching import by_value
from kingpost.maths.outline import ARC_TOLERANCE, Outline
from kingpost.maths.polygons import anticlockwise, clip, convex_hull, intersection, regular
from kingpost.maths.vectors import Array, Frame, norms, square_to, unit
from kingpost.model.form import Form
from kingpost.model.machinings import Cut, Notch
from kingpost.model.members import Member
from kingpost.model.steel import Plate, SteelMember

# Tools stand this far proud of the timber, so that no boolean meets faces in one plane.
OVERRUN = 10.0
MOST_FACETS = 240


def plate_blank(plate: Plate) -> Prism:
    return Prism(plate.frame, plate.contour, -plate.thickness / 2, plate.thickness / 2)


@lru_cache(maxsize=256)
def plate_solid(plate: Plate) -> Solid:
    """Each member that it is slotted into asks for it too."""
    return plate_blank(plate).solid()


def steel_blank(member: SteelMember) -> Prism:
    return Prism(member.end_view, member.section.outline, 0, member.length, voids=member.section.voids)


def plies(member: Member) -> list[Prism]:
    """The pieces of a built-up member."""
    assert member.built_up
    return [
        Prism(
            member.side_view,
            Outline.rectangle(0, member.length, ply.up - ply.depth / 2, ply.up + ply.depth / 2),
            -ply.back - ply.width / 2,
            -ply.back + ply.width / 2,
        )
        for ply in member.built_up.section(member.width, member.depth)
    ]


def member_blank(member: Member) -> tuple[Prism, tuple[Prism, ...]]:
    """The side view extruded across the member, with such cuts as its outline can take; and the rest."""
    if member.is_round:
        blank = Prism(member.end_view, Outline.circle(member.width), 0, member.length)
        return blank, tuple(_bevel(member, cut) for cut in member.cuts)
    frame, outline, pockets = member.side_view, member.form.outline, []
    for cut in member.cuts:
        if abs(unit(cut.normal) @ frame.z) < 1e-7 and not member.form.is_curved:
            heights = (frame.to_global(outline.corners) - cut.point) @ unit(cut.normal)
            outline = Outline.straight(clip(outline.corners, heights))
        else:
            pockets.append(_bevel(member, cut))
    return Prism(frame, outline, -member.thickness / 2, member.thickness / 2), tuple(pockets)


def openings(member: Member) -> tuple[Prism, ...]:
    """Notches and service holes."""
    outlines = [_notch(member.form, notch) for notch in member.notches]
    outlines += [hole.placed(member.form, hole.contour) for hole in member.holes]
    half = member.width / 2 + OVERRUN
    return tuple(Prism(member.side_view, outline, -half, half) for outline in outlines)


def machined(member: Member, blank: Prism, pockets: tuple[Prism, ...]) -> Solid:
    """What is left of a member's blank. A curved one is its convex hull, less what lies under the soffit."""
    form = member.form
    if form.is_curved:
        ring, soffit_corners = _faceted(form)
        under = Prism(blank.frame, Outline.straight(ring[:soffit_corners]), blank.bottom - 1, blank.top + 1)
        blank = replace(
            blank, outline=Outline.straight(np.delete(ring, slice(1, soffit_corners - 1), axis=0))
        )
        pockets = (under, *pockets)
    if not len(blank.outline.corners) or (solid := blank.less(pockets)).volume < 1:
        raise InputError(
            f'members "{member.id}": cuts: nothing is left; a normal points to the side that goes'
        )
    return solid


def arc_steps(form: Form) -> int:
    """How many facets a curved face has."""
    radius = form.radius + form.start_depth
    return int(np.clip(np.ceil(form.leg_slope / np.arccos(1 - ARC_TOLERANCE / radius)), 2, MOST_FACETS))


def _faceted(form: Form) -> tuple[Array, int]:
    """The outline with corners that lie on its arcs, and how many of them are the soffit's."""
    steps, outline = arc_steps(form), form.outline
    is_kept = (np.arange(steps) == 0) | (outline.sweeps != 0)[:, None]
    ring = outline.landmarks(steps)[is_kept.ravel()]
    return ring, int((np.abs(form.place(ring)[1]) < 1e-2).sum())


def _bevel(member: Member, cut: Cut) -> Prism:
    normal, middle = unit(cut.normal), np.add(member.start, member.end) / 2
    corners = member.side_view.to_global(member.form.outline.landmarks(8))
    size = 1.02 * float(np.hypot(norms(corners - middle).max(), member.thickness / 2)) + OVERRUN
    level = float(np.clip((cut.point - middle) @ normal, -size, size))
    square = Outline.rectangle(-size, size, -size, size)
    return Prism(Frame.on_plane(middle, square_to(normal), normal), square, level, size + OVERRUN)


def _notch(form: Form, notch: Notch) -> Outline:
    beyond = form.start_depth * (1 + np.tan(min(form.leg_slope, 1.4)))
    ends = np.clip(notch.stretch(form), -beyond, form.length + beyond)
    floor, surface = form.section(ends), form.section(ends + np.array([-notch.ramp, notch.ramp]))
    s = np.concatenate([floor, (surface + (surface - floor) * OVERRUN / notch.depth)[::-1]])
    inside = np.array([notch.depth, notch.depth, -OVERRUN, -OVERRUN])
    corners = form.point(s, inside if notch.side == "bottom" else form.start_depth - inside)
    return Outline.straight(anticlockwise(corners))


def slots(member: Member, timber: Solid, plates: Iterable[Plate]) -> dict[str, Prism]:
    """By the plate's id, a slot for each one that has timber on both of its faces."""
    found = {}
    for plate in plates:
        local, half = plate.frame.to_local(timber.vertices), (plate.thickness + plate.slot_clearance) / 2
        is_square = np.abs(member.frame.axes @ plate.frame.z).max() > 1 - SQUARE**2 / 2
        cover = min(-local[:, 2].min(), local[:, 2].max()) - half
        if is_square and cover > DEEPEST_OVERLAP and do_overlap(plate_solid(plate), timber):
            polygon, shadow = plate.contour.polygon(enclosing=True), local[:, :2].round(6) + 0.0
            found[plate.id] = Prism(plate.frame, _slot(polygon, shadow, plate.slot_clearance), -half, half)
    return found


@by_value(16)
def _slot(plate: Array, timber: Array, clearance: float) -> Outline:
    """A saw leaves no timber in the plate's hollows."""
    return Outline.straight(_grown(intersection(plate, _grown(timber, OVERRUN)), clearance))


def _grown(points: Array, margin: float) -> Array:
    return convex_hull((convex_hull(points)[:, None] + regular(4, margin)).reshape(-1, 2))
