"""What is taken out of a timber member, and what strengthens it there."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from kingpost.errors import InputError
from kingpost.materials.steel import fastener_grade
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, Numbers
from kingpost.model.form import Form
from kingpost.model.record import Record
from kingpost.model.values import (
    Coordinate,
    Direction,
    Length,
    Size,
    Vector,
    between,
    require_keys,
    require_within,
)

CORNER_RADIUS = 25.0
JUST = 1e-3
"""Keeps a limit that is itself impossible out of a range."""


@dataclass(frozen=True, kw_only=True)
class Cut(Record):
    """Removes the side that `normal` points to."""

    point: Vector
    normal: Direction


@dataclass(frozen=True, kw_only=True)
class Notch(Record):
    """Across the whole width, from `x` to `x + length`. Beyond that it runs out over `ramp`."""

    x: Coordinate
    length: Size
    depth: Size
    side: Literal["bottom", "top"] = "bottom"
    ramp: Length = 0.0

    def stretch(self, form: Form) -> tuple[float, float]:
        """From where to where it has its full depth. One that reaches an end runs on without limit."""
        end = self.x + self.length
        return self.x if self.x > JUST else -np.inf, end if end < form.length - JUST else np.inf

    def taken(self, form: Form, x: Numbers) -> Array:
        """How deep it is at these stations."""
        first, last = self.stretch(form)
        outside = np.maximum(first - x, x - last)
        return self.depth * np.where(outside <= 0, 1, np.maximum(1 - outside / (self.ramp or 1e-9), 0))

    def validate_in(self, form: Form) -> None:
        require_within("x", self.x, JUST - self.length, form.length - JUST, "to lie in the member")
        ends = np.clip([self.x - self.ramp, self.x + self.length + self.ramp], 0, form.length)
        least = float(form.depth(form.section(ends)).min())
        require_within("depth", self.depth, 0.1, least - JUST, "or it severs the member")
        if self.side == "top" and form.is_sawn:
            raise InputError('side: must be "bottom"; a sawn edge takes no notch')
        if form.is_curved and form.apex_zone and ends[1] > form.apex_zone[0] and ends[0] < form.apex_zone[1]:
            raise InputError(
                "x: must keep the notch out of the curved part, from {:.0f} to {:.0f} mm".format(
                    *form.apex_zone
                )
            )


@dataclass(frozen=True, kw_only=True)
class Plywood(Record):
    """One plate glued to each face. It reaches `overlap` past the hole along the grain, `margin` across."""

    thickness: Size
    overlap: Size
    margin: Size
    f_tk: Annotated[float, between(1, 100)] = 7.0


@dataclass(frozen=True, kw_only=True)
class Hole(Record):
    """A service hole across the width, round or rectangular. `offset` runs from mid-depth towards `up`."""

    x: Coordinate
    diameter: Size | None = None
    length: Size | None = None
    height: Size | None = None
    corner_radius: Length | None = None
    offset: Coordinate = 0.0
    plywood: Plywood | None = None

    @property
    def sizes(self) -> tuple[float, float]:
        """Along the grain and across it."""
        return self.diameter or self.length or 0.0, self.diameter or self.height or 0.0

    @property
    def radius(self) -> float:
        """Of its corners."""
        most = min(self.sizes) / 2
        return (
            most
            if self.diameter
            else min(most, CORNER_RADIUS if self.corner_radius is None else self.corner_radius)
        )

    @property
    def contour(self) -> Outline:
        """About its centre."""
        return Outline.circle(self.diameter) if self.diameter else Outline.rounded(*self.sizes, self.radius)

    @property
    def plate_contour(self) -> Outline:
        assert self.plywood
        length, height = np.add(self.sizes, (2 * self.plywood.overlap, 2 * self.plywood.margin))
        return Outline.rounded(length, height, 0)

    def placed(self, form: Form, contour: Outline) -> Outline:
        """A contour about its centre, in the member's side view."""
        s = form.section(self.x)
        return contour.moved(form.point(s, form.depth(s) / 2 + self.offset), -float(form.turn(s)))

    def timber_left(self, form: Form, contour: Outline) -> tuple[float, float]:
        """The least below and above such a contour, notches aside."""
        s, t = form.place(self.placed(form, contour).landmarks())
        return float(t.min()), float((form.depth(s) - t).min())

    def _validate(self) -> None:
        rectangle = (self.length, self.height, self.corner_radius)
        if not min(self.sizes) or (self.diameter and rectangle != (None, None, None)):
            raise InputError("needs either a diameter, or a length and a height")
        require_within("corner_radius", self.corner_radius or 0, 0, min(self.sizes) / 2)

    def validate_in(self, form: Form) -> None:
        require_within("x", self.x, 0, form.length, "to lie inside the member")
        (below, above), height = self.timber_left(form, self.contour), self.sizes[1]
        why, room = "or the hole breaks an edge", height + below + above
        require_within("diameter" if self.diameter else "height", height, 0.1, room - 2 * JUST, why)
        require_within("offset", self.offset, self.offset - below + JUST, self.offset + above - JUST, why)
        if self.plywood:
            most = self.plywood.margin + min(self.timber_left(form, self.plate_contour))
            require_within(
                "plywood: margin", self.plywood.margin, 0.1, most, "to keep the plates on the member"
            )


@dataclass(frozen=True, kw_only=True)
class Reinforcement(Record):
    """Rods or screws across the grain of the apex zone, `rows` side by side, `spacing` apart at mid-depth."""

    kind: Literal["glued_rod", "screw"]
    diameter: Annotated[float, between(6, 30)]
    spacing: Annotated[float, between(50, 1e4)]
    rows: Annotated[int, between(1, 4)] = 1
    grade: Annotated[str, fastener_grade] | None = None
    F_tensRk: Annotated[float, between(0.1, 1e4)] | None = None
    f_axk: Annotated[float, between(1, 30)] | None = None

    @property
    def hole(self) -> float:
        return self.diameter + (1 if self.kind == "glued_rod" else 0)

    def _validate(self) -> None:
        require_keys(self, self.kind, {"glued_rod": (("grade",), ()), "screw": (("F_tensRk",), ("f_axk",))})
        if self.kind == "screw" and self.f_axk is None:
            require_within("diameter", self.diameter, 6, 12, "unless the maker's f_axk is given")
