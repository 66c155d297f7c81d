"""The piece of a member that a joint's drawing shows."""

from dataclasses import dataclass

import numpy as np

from kingpost.drawing.dimensions import square
from kingpost.drawing.projection import Plane
from kingpost.drawing.timberwork import section_text
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array, Frame, norms, unit
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember

END_ON = 0.2
"""A member is seen end on where the sine of its angle to the line of sight is less."""


@dataclass(frozen=True, eq=False)
class Rim:
    """Across a stub in the view, where it is broken off or furthest from the joint."""

    ends: Array
    outward: Array
    is_broken: bool


class Stub:
    """It reaches a little beyond the global points `wanted`, or to the member's end if that is near."""

    def __init__(self, bar: Member | SteelMember, solid: Solid, wanted: Array) -> None:
        self.bar, self.solid = bar, solid
        depth = bar.depth if isinstance(bar, Member) else bar.section.h
        margin = float(np.clip(0.45 * depth, 60, 140))
        stations, whole = self._stations(wanted), self._stations(solid.vertices)
        self._limits = []
        for sign in (-1, 1):
            last, end = max((sign * stations).max(), (sign * whole).min()), (sign * whole).max()
            is_broken = last + 1.6 * margin < end - 1e-3
            reach = last + margin if is_broken else end - min(1, np.ptp(whole) / 2)
            self._limits.append((self._plane(sign * reach, sign), is_broken, round(reach - last, 3)))
        self.crop = tuple(plane for plane, is_broken, _ in self._limits if is_broken)

    @property
    def section(self) -> str:
        return section_text(self.bar) if isinstance(self.bar, Member) else self.bar.section.name

    def rims(self, view: Frame) -> list[Rim]:
        """At least one, unless it is seen end on."""
        found = []
        longer = max(self._limits, key=lambda limit: limit[2])
        for (origin, normal), is_broken, _ in [limit for limit in self._limits if limit[1]] or [longer]:
            if norms(outward := view.axes[:2] @ normal) > END_ON:
                plane = Frame.on_plane(origin, view.z, normal)
                cut = self.solid.section(plane, 0).reshape(-1, 2)
                # The plane may meet an arch a second time.
                cut = plane.to_global(cut)
                cut = view.to_local(cut[np.abs(self._stations(cut) - self._stations(origin[None])) < 1])[
                    :, :2
                ]
                if len(cut):
                    across = (cut @ square(outward)).round(3)
                    found.append(Rim(cut[[across.argmin(), across.argmax()]], unit(outward), is_broken))
        return found

    def _stations(self, points: Array) -> Array:
        bar = self.bar
        return bar.stations(points) if isinstance(bar, Member) else bar.frame.to_local(points)[:, 0]

    def _plane(self, station: float, sign: int) -> Plane:
        if isinstance(self.bar, Member):
            frame = self.bar.frame_at(station)
            return frame.origin, sign * frame.x
        return self.bar.frame.to_global([station]), sign * self.bar.frame.x
