"""Timber members."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from kingpost.errors import InputError, located
from kingpost.limits import APEX_RODS, MACHININGS
from kingpost.maths.vectors import Array, Frame, Numbers, cross, unit
from kingpost.model.bars import Bar
from kingpost.model.built_up import BuiltUp
from kingpost.model.deck import Deck
from kingpost.model.form import Form
from kingpost.model.imported import Imported
from kingpost.model.machinings import Cut, Hole, Notch, Reinforcement
from kingpost.model.mesh import Mesh
from kingpost.model.shapes import Shape
from kingpost.model.span import Deflection, Span
from kingpost.model.values import PARALLEL, Size, between, require_not_parallel, require_within

USUAL_LAMELLA = 45.0
STRAIGHT = Shape(type="straight")
EXCLUDES = {
    "mesh": ("cuts", "notches", "holes", "reinforcement", "built_up", "deck"),
    "built_up": ("cuts", "notches", "holes", "deck"),
    "deck": ("notches", "holes", "reinforcement"),
    "span": ("forces", "deflection"),
}


def _size_or_unset(size: float) -> None:
    if size:
        between(0.1, 1e6)(size)


@dataclass(frozen=True, kw_only=True)
class Member(Bar):
    """With a `mesh`, that is the solid; the axis and shape then give the grain and the full section."""

    material: str = ""
    """Without one it has no grade, and cannot pass."""
    width: Size
    depth: Annotated[float, _size_or_unset] = 0.0
    """At the start. A shape with a pitch can fill it in."""
    shape: Shape | None = None
    lamella: Annotated[float, between(1, 500)] | None = None
    built_up: BuiltUp | None = None
    deck: Deck | None = None
    cuts: tuple[Cut, ...] = ()
    notches: tuple[Notch, ...] = ()
    holes: tuple[Hole, ...] = ()
    reinforcement: Reinforcement | None = None
    mesh: Mesh | None = None
    deflection: Deflection | None = None
    span: Span | None = None
    doubt: str | None = None
    """Why it may not be as it is described. With one, it cannot pass."""
    imported: Imported | None = None

    @property
    def shape_type(self) -> str:
        return (self.shape or STRAIGHT).type

    @property
    def is_round(self) -> bool:
        return self.shape_type == "round"

    @property
    def lies_flat(self) -> bool:
        """Whether its form is seen from above, not from the side."""
        return self.shape_type == "curved_in_plan"

    @property
    def thickness(self) -> float:
        """Square to its form."""
        return self.depth if self.lies_flat else self.width

    @property
    def lamella_thickness(self) -> float:
        return self.lamella or min(USUAL_LAMELLA, self.deck.lamination if self.deck else np.inf)

    @cached_property
    def form(self) -> Form:
        return (self.shape or STRAIGHT).form(self.length, self.width if self.lies_flat else self.depth)

    @cached_property
    def side_view(self) -> Frame:
        """Its x and y are the form's u and v."""
        u, v = self.frame.x, -self.frame.z
        if self.lies_flat and self.shape:
            v = -np.sign(self.shape.rise or 0) * self.frame.y
        return Frame(self.frame.origin, np.array([u, v, cross(u, v)]))

    def stations(self, points: ArrayLike) -> Array:
        """Of the sections that global points lie in."""
        local = self.side_view.to_local(points)
        return self.form.station(self.form.place(local[..., :2])[0]) if self.form.is_curved else local[..., 0]

    def axes_at(self, x: Numbers) -> Array:
        """The local x, y and z at stations, shaped (..., 3, 3). x is the grain."""
        if not self.form.is_curved:
            return np.broadcast_to(self.frame.axes, (*np.shape(x), 3, 3))
        turn = self.form.turn(self.form.section(x))[..., None, None]
        normal, axes = self.side_view.z, self.frame.axes
        across = np.outer(axes @ normal, normal)
        return across + (axes - across) * np.cos(turn) - cross(normal, axes) * np.sin(turn)

    def frame_at(self, x: float) -> Frame:
        """At the centre of a section."""
        if self.form.is_plain:
            return Frame(self.frame.origin + x * self.frame.x, self.frame.axes)
        return Frame(self.side_view.to_global(self.form.centre_line(x)), self.axes_at(x))

    def grain_at(self, points: ArrayLike) -> Array:
        if not self.form.is_curved:
            return np.zeros(np.asarray(points).shape) + self.frame.x
        return self.axes_at(self.stations(points))[..., 0, :]

    def sizes_at(self, x: Numbers) -> tuple[Array, Array]:
        """Width and depth before any machining."""
        side = np.maximum(self.form.depth(self.form.section(x)), 0.01)
        thickness = np.full(side.shape, self.thickness)
        return (side, thickness) if self.lies_flat else (thickness, side)

    def area_at(self, x: Numbers) -> Array:
        """Of the timber in a section, before any machining."""
        if self.built_up:
            plies = self.built_up.section(self.width, self.depth)
            return np.full(np.shape(x), sum(ply.width * ply.depth for ply in plies))
        return np.prod(self.sizes_at(x), axis=0) * (np.pi / 4 if self.is_round else 1)

    def notched(self, x: Numbers) -> tuple[Array, Array]:
        """What notches take from the bottom and from the top."""
        taken = {"bottom": np.zeros(np.shape(x)), "top": np.zeros(np.shape(x))}
        for notch in self.notches:
            taken[notch.side] = np.maximum(taken[notch.side], notch.taken(self.form, x))
        return taken["bottom"], taken["top"]

    def _validate(self) -> None:
        super()._validate()
        MACHININGS.require(len(self.cuts) + len(self.notches) + len(self.holes))
        for key, others in EXCLUDES.items():
            for other in (other for other in others if getattr(self, key) and getattr(self, other)):
                raise InputError(f"{other}: a member with a {key} takes none")
        self._settle_depth()
        with located("shape"):
            form = self.form
        self._validate_shape()
        for name in ("notches", "holes"):
            for number, machining in enumerate(getattr(self, name), 1):
                with located(f"{name} no. {number}"):
                    machining.validate_in(form)
        if self.built_up:
            with located("built_up"):
                self.built_up.validate_in(self.length, self.width, self.depth)
        if self.deck:
            inner_share = form.radius / (form.radius + self.width / 2) if form.is_curved else 1
            with located("deck"):
                self.deck.validate_in(form.axis_length, self.width, self.depth, inner_share)
        if self.span:
            with located("span"):
                self._validate_span(self.span)

    def _settle_depth(self) -> None:
        with located("shape"):
            derived = (self.shape or STRAIGHT).depth_from_pitch(self.length)
        if not self.depth:
            if derived is None and not self.is_round:
                raise InputError('the key "depth" is missing, or 0; it must be between 0.1 and 1000000')
            object.__setattr__(self, "depth", round(derived or self.width, 6))
        elif derived and abs(derived - self.depth) > 1:
            raise InputError(f"depth: the shape's pitch makes it {derived:.1f} mm; leave one of the two out")

    def _validate_shape(self) -> None:
        kind = self.shape_type
        allowed = {
            "built_up": kind == "straight",
            "deck": kind in ("straight", "curved_in_plan"),
            "reinforcement": self.form.apex_zone and not self.lies_flat,
            "span": not self.lies_flat,
            **dict.fromkeys(("notches", "holes"), not self.is_round and not self.lies_flat),
        }
        for key in (key for key, is_allowed in allowed.items() if getattr(self, key) and not is_allowed):
            raise InputError(f'{key}: a member of the shape "{kind}" takes none')
        if self.is_round:
            require_within(
                "depth", self.depth, self.width, self.width, "as both it and the width are the diameter"
            )
        if self.reinforcement:
            most = self.width / self.reinforcement.rows - 2
            require_within(
                "reinforcement: diameter", self.reinforcement.diameter, 6, most, "to fit the width"
            )
            require_within("lamella", self.lamella_thickness, 1, float(self.form.depth(0.0)) / 2)
            with located("reinforcement"):
                APEX_RODS.require(
                    np.ptp(self.form.apex_zone or 0) / self.reinforcement.spacing * self.reinforcement.rows
                )

    def _validate_span(self, span: Span) -> None:
        require_not_parallel("down", span.down, "the axis", self.frame.x)
        span.validate_on(self.length, self.depth)
        if self.built_up and self.built_up.effective_span:
            raise InputError("is the built-up member's span, so that takes no effective_span")
        if span.thrust and not self.form.is_curved:
            raise InputError("thrust: only a curved member has any")
        if not self.form.is_plain and abs(unit(span.down) @ self.frame.y) > PARALLEL:
            raise InputError("down: must lie in the plane of the shape, or the loads would twist the member")
