"""Bolts with their heads, washers and nuts, and dowels. Lengths follow from the layers."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil

from kingpost.geometry.prism import Prism
from kingpost.geometry.stack import Stack
from kingpost.materials.steel import bolt_size
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Frame
from kingpost.model.connectors import FastenerGroup

LENGTH_STEP = 5
LOOSE_GRIP = 100.0
Washer = tuple[float, float]


@dataclass(frozen=True)
class FastenerShape:
    """The layers lie between z = 0 and `grip`. `washers` are under the nut, at z = 0, and under the head."""

    diameter: float
    grip: float
    washers: tuple[Washer, ...]

    @property
    def length(self) -> float:
        """A bolt's is measured under the head, and leaves two threads beyond the nut."""
        if not self.washers:
            return self.grip
        needed = self.grip + sum(thickness for _, thickness in self.washers)
        needed += bolt_size(self.diameter).nut_height + 0.3 * self.diameter
        return ceil(needed / LENGTH_STEP - 1e-9) * LENGTH_STEP

    def prisms(self, frame: Frame) -> list[Prism]:
        """The shank comes first. No two overlap."""
        shank = _circle(self.diameter)
        if not self.washers:
            return [Prism(frame, shank, 0, self.grip)]
        size, bore = bolt_size(self.diameter), ((0.0, 0.0, self.diameter),)
        hexagon = _hexagon(size.across_flats)
        (nut_washer, under_nut), (head_washer, under_head) = self.washers
        head = self.grip + under_head
        return [
            Prism(frame, shank, head - self.length, head),
            Prism(frame, hexagon, head, head + size.head_height),
            Prism(frame, _circle(head_washer), self.grip, head, bore),
            Prism(frame, _circle(nut_washer), -under_nut, 0, bore),
            Prism(frame, hexagon, -under_nut - size.nut_height, -under_nut, bore),
        ]


# Like fasteners share their outlines, so that what follows from an outline is worked out once.
@lru_cache(maxsize=64)
def _circle(diameter: float) -> Outline:
    return Outline.circle(diameter)


@lru_cache(maxsize=64)
def _hexagon(across_flats: float) -> Outline:
    return Outline.straight(regular(6, across_flats / 3**0.5))


def fasteners(group: FastenerGroup, stack: Stack) -> list[tuple[FastenerShape, Frame]]:
    """Each fastener and its place. One that meets nothing is still drawn, so that it can be found."""
    on_steel = (2 * group.diameter, round(0.2 * group.diameter, 1))
    placed, timber_washer, axes = [], group.timber_washer, stack.frame.axes
    for centre, crossings in zip(stack.centres, stack.crossings, strict=True):
        start = min((crossing.start for crossing in crossings), default=-LOOSE_GRIP / 2)
        end = max((crossing.end for crossing in crossings), default=LOOSE_GRIP / 2)
        outer_steel = [crossings[side].piece.is_steel if crossings else False for side in (0, -1)]
        washers = tuple(on_steel if steel else timber_washer for steel in outer_steel)
        shape = FastenerShape(group.diameter, round(end - start, 3), washers if group.kind == "bolt" else ())
        placed.append((shape, Frame(centre + start * axes[2], axes)))
    return placed
