"""The edges of a member in its side view, at the middle of its width."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.analysis.sections import BESIDE
from kingpost.errors import InputError
from kingpost.maths.polygons import anticlockwise, clip, cross_2d, following
from kingpost.maths.vectors import Array, Numbers, norms, unit
from kingpost.model.form import Form
from kingpost.model.members import Member

ARC_STEP, SHORTEST_STEP, SAME_POINT = np.radians(0.02), 0.05, 0.01
HOLE_STEPS = 1440
CORNER = np.radians(0.4)
"""A polygon that turns by less stands for a curve."""


@dataclass(frozen=True, eq=False)
class Loop:
    """A fine polygon with the timber on its left. A place on it is the length from its first point."""

    points: Array

    @cached_property
    def places(self) -> Array:
        """Of its points, and of the first once more."""
        return np.append(0, norms(following(self.points) - self.points).cumsum())

    @cached_property
    def turns(self) -> Array:
        """At its points; negative at a re-entrant corner."""
        after = following(self.points) - self.points
        before = np.roll(after, 1, axis=0)
        return np.arctan2(cross_2d(before, after), (before * after).sum(1))

    def at(self, places: Array) -> Array:
        closed = np.vstack([self.points, self.points[:1]])
        return np.stack([np.interp(places, self.places, own) for own in closed.T], axis=-1)


def loops_of(member: Member) -> list[Loop]:
    """The outer edge, then the holes."""
    outer = _notched(member)
    for point, normal in _planes(member)[2 * (member.form.pitch is None) :]:
        outer = clip(outer, (outer - point) @ normal)
    if not len(outer):
        raise InputError("cuts: nothing is left; a normal points to the side that goes")
    outer = outer[norms(following(outer) - outer) > SAME_POINT]
    holes = (hole.placed(member.form, hole.contour).landmarks(HOLE_STEPS) for hole in member.holes)
    return [Loop(outer), *(Loop(anticlockwise(hole)[::-1]) for hole in holes)]


def lies_on_end(member: Member, points: Array) -> Array:
    """For segments, shaped (..., 2, 2): whether they lie in an end face or a cut."""
    heights = [np.abs((points - point) @ normal).max(-1) for point, normal in _planes(member)]
    return np.min(heights, axis=0) < 2 * SAME_POINT


def grain_axes(form: Form, s: Numbers) -> tuple[Array, Array]:
    """Along the grain, and across it towards the top."""
    sine, cosine = np.sin(form.turn(s)), np.cos(form.turn(s))
    return np.stack([cosine, -sine], axis=-1), np.stack([sine, cosine], axis=-1)


def _planes(member: Member) -> list[tuple[Array, Array]]:
    """A point and the outward normal of the two end faces, and of each cut that crosses the side view."""
    form, view, ends = member.form, member.side_view, np.array([0, member.length])
    along = grain_axes(form, form.section(ends) * (form.pitch is None))[0]
    centres = form.centre_line(ends) if form.pitch is None else np.outer(ends, (1, 0))
    planes = [(centres[0], -along[0]), (centres[1], along[1])]
    for cut in member.cuts:
        point, normal = view.to_local(cut.point), view.axes @ unit(cut.normal)
        if (size := norms(normal[:2])) > 1e-6:
            planes.append((normal[:2] * (point @ normal) / size**2, normal[:2] / size))
    return planes


def _notched(member: Member) -> Array:
    form = member.form
    end, arc = -form.place(form.outline.corners[0])[0], form.radius * form.leg_slope
    steps = int(min(form.leg_slope / ARC_STEP, arc / SHORTEST_STEP)) + 1
    breaks = [
        edge + beside
        for notch in member.notches
        for edge in (
            notch.x - notch.ramp,
            notch.x,
            notch.x + notch.length,
            notch.x + notch.length + notch.ramp,
        )
        for beside in (-BESIDE, BESIDE)
    ]
    s = np.unique(
        np.clip([-end, end, *np.linspace(-arc, arc, 2 * steps + 1), *form.section(breaks)], -end, end)
    )
    bottom, top = member.notched(form.station(s))
    if (bottom + top >= form.depth(s))[(bottom > 0) & (top > 0)].any():
        raise InputError("notches: together they sever the member")
    upper = form.point(s, form.depth(s) - top)[::-1]
    if form.pitch is not None:
        upper = np.array(
            [(form.length, form.end_depth / 2), form.point(0.0, form.apex_depth), (0, form.start_depth / 2)]
        )
    return np.vstack([form.point(s, bottom), upper])
