"""An outline, extruded. Parts, machinings and hardware are all made of these."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.geometry.convex import Convex, subtract
from kingpost.geometry.solid import Solid
from kingpost.maths.caching import by_value
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import following, triangulate
from kingpost.maths.vectors import Array, Frame, norms, square_to

Bore = tuple[float, float, float]
"""u, v and diameter of a round hole through a prism."""


@dataclass(frozen=True, eq=False)
class Prism:
    """Runs along the frame's z from `bottom` to `top`."""

    frame: Frame
    outline: Outline
    bottom: float
    top: float
    bores: tuple[Bore, ...] = ()
    voids: tuple[Outline, ...] = ()
    """Convex, anticlockwise openings in a convex outline. Unlike bores, they are boundaries."""

    @classmethod
    def cylinder(cls, start: Array, end: Array, diameter: float) -> Prism:
        frame = Frame.on_plane(start, square_to(end - start), end - start)
        return cls(frame, Outline.circle(diameter), 0, float(norms(end - start)))

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def volume(self) -> float:
        bored = sum(np.pi * diameter**2 / 4 for *_, diameter in self.bores)
        return (self.outline.area - bored - sum(void.area for void in self.voids)) * self.height

    def rings(self, enclosing: bool = False) -> tuple[Array, Array]:
        """The global corners of the bottom and of the top."""
        ring = self.frame.to_global(self.outline.polygon(enclosing))
        return ring + self.bottom * self.frame.z, ring + self.top * self.frame.z

    def solid(self) -> Solid:
        """Without the bores: fastener holes are no boundary."""
        if self.voids:
            return self.less(())
        bottom, top = self.rings()
        return Solid.of(np.concatenate([bottom, top])[_triangles(self.outline.polygon())])

    def less(self, pockets: Sequence[Prism]) -> Solid:
        """What is left of a convex prism once convex pockets are taken out."""
        pockets = [*pockets, *(Prism(self.frame, void, self.bottom - 1, self.top + 1) for void in self.voids)]
        if not pockets:
            return self.solid()
        tools = [Convex(*map(self.frame.to_local, pocket.rings(enclosing=True))) for pocket in pockets]
        triangles = subtract(Convex(*map(self.frame.to_local, self.rings())), tools)
        return Solid.of(self.frame.to_global(triangles.reshape(-1, 3)).reshape(-1, 3, 3))


@by_value(64)
def _triangles(polygon: Array) -> Array:
    """Of a prism, by the numbers of its corners: first those of the bottom, then those of the top."""
    caps, own = np.array(triangulate(polygon)), np.arange(count := len(polygon))
    walls = np.array([own, following(own), following(own) + count, own + count]).T
    return np.concatenate([caps + count, caps[:, ::-1], walls[:, :3], walls[:, [0, 2, 3]]])
