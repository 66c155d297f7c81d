"""The box that a member is made from, its reference sides, and a processing on one of them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, Frame, cross
from kingpost.model.members import Member
from kingpost.shop.machinings import UnwritableError, square_ends

ON_FACE = 0.01
ANGLE, ALONG, ACROSS = (0.1, 179.9), (-100_000, 100_000), (-50_000, 50_000)
RANGES = {
    **dict.fromkeys(("Inclination", "AngleRefPoint", "AngleOppPoint"), ANGLE),
    **dict.fromkeys(("StartX", "Length"), ALONG),
    **dict.fromkeys(("StartY", "Width", "Depth", "Thickness", "Diameter"), ACROSS),
}
"""As the schema limits them."""


@dataclass(frozen=True, eq=False)
class Side:
    """The frame is global, with z out of the timber. `sizes` are along x, along y and into the timber."""

    number: int
    frame: Frame
    sizes: Array

    @property
    def is_end(self) -> bool:
        return self.number > 4


@dataclass(frozen=True, eq=False)
class Blank:
    """From the frame's origin, `sizes` are the Length along x, the Height along y and the Width along z."""

    frame: Frame
    sizes: Array

    @classmethod
    def of(cls, member: Member, solid: Solid) -> "Blank":
        view = member.side_view
        first, last = (float(view.to_local(end.point)[0]) for end in square_ends(member, solid))
        origin = view.to_global([first, -member.depth / 2, -member.width / 2])
        return cls(Frame(origin, view.axes), np.array([last - first, member.depth, member.width]))

    @cached_property
    def sides(self) -> list[Side]:
        """1 to 4 go round the member from its underside; 5 is its start and 6 its end."""
        x, y, z = self.frame.axes
        layout = [
            ((0, 0, 0), x, z),
            ((0, 1, 0), x, -y),
            ((0, 1, 1), x, -z),
            ((0, 0, 1), x, y),
            ((0, 0, 0), z, y),
            ((1, 1, 0), z, -y),
        ]
        found = []
        for number, (corner, along, across) in enumerate(layout, 1):
            frame = Frame(
                self.frame.to_global(self.sizes * corner), np.array([along, across, cross(along, across)])
            )
            found.append(Side(number, frame, np.abs(frame.axes @ self.frame.axes.T) @ self.sizes))
        return found


@dataclass(frozen=True, eq=False)
class Processing:
    """`values` are in the schema's order. `open_faces` are those of its six that no timber limits."""

    kind: str
    name: str
    side: Side
    values: dict[str, float | str] = field(default_factory=dict)
    open_faces: tuple[str, ...] = ()
    contour: Outline | None = None

    def __post_init__(self) -> None:
        for name in self.values.keys() & RANGES.keys():
            if not RANGES[name][0] <= float(self.values[name]) <= RANGES[name][1]:
                raise UnwritableError(f"a {self.name.lower()} lies outside the ranges that BTLx allows")
