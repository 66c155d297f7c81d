"""An outline, extruded. Parts, machinings and hardware are all made of these."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import clip, following, triangulate
from kingpost.maths.vectors import Array, Frame, cross, norms, square_to

COPLANAR = 1e-5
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
            return subtract(self, ())
        bottom, top = self.rings()
        caps = np.array(triangulate(self.outline.polygon()))
        walls = _walls(bottom, top)
        return Solid.of(np.concatenate([top[caps], bottom[caps[:, ::-1]], walls[:, :3], walls[:, [0, 2, 3]]]))


def subtract(blank: Prism, pockets: tuple[Prism, ...]) -> Solid:
    """What is left of a convex blank once convex pockets are taken out."""
    pockets += tuple(Prism(blank.frame, void, blank.bottom - 1, blank.top + 1) for void in blank.voids)
    if not pockets:
        return blank.solid()
    whole, tools = _Convex(blank, False), [_Convex(pocket, True) for pocket in pockets]
    faces = list(zip(whole.faces, whole.normals, strict=True))
    for tool in tools:
        faces = [(piece, normal) for face, normal in faces for piece in tool.outside(face, normal, (1,))]
    for index, tool in enumerate(tools):
        walls = [(whole.inside(face), normal) for face, normal in zip(tool.faces, tool.normals, strict=True)]
        for other_index, other in enumerate(tools):
            # Of two walls in the same place, one stays; between pockets that touch, none does.
            swallows = (1, -1) if other_index < index else (-1,)
            if other_index != index:
                walls = [
                    (piece, normal)
                    for wall, normal in walls
                    for piece in other.outside(wall, normal, swallows)
                ]
        faces += [(wall[::-1], -normal) for wall, normal in walls]
    fans = [face[[0, corner, corner + 1]] for face, _ in faces for corner in range(1, len(face) - 1)]
    return Solid.of(np.array(fans).reshape(-1, 3, 3))


class _Convex:
    def __init__(self, prism: Prism, enclosing: bool) -> None:
        bottom, top = prism.rings(enclosing)
        self.faces = [bottom[::-1], top, *_walls(bottom, top)]
        outward = cross(following(bottom) - bottom, prism.frame.z)
        self.normals = np.vstack([-prism.frame.z, prism.frame.z, outward / norms(outward)[:, None]])
        self.levels = (self.normals * np.array([face[0] for face in self.faces])).sum(-1)

    def inside(self, face: Array) -> Array:
        """The part of a polygon that is inside, and not on the surface."""
        if self._misses(face).any():
            return face[:0]
        cutting = (face @ self.normals.T > self.levels).any(0)
        for normal, level in zip(self.normals[cutting], self.levels[cutting], strict=True):
            face = clip(face, face @ normal - level)
        return face

    def outside(self, face: Array, facing: Array, swallows: tuple[int, ...]) -> list[Array]:
        """The pieces of a polygon outside. One on the surface goes if it faces as `swallows` says."""
        if not len(face):
            return []
        all_heights = face @ self.normals.T - self.levels
        lowest, highest = all_heights.min(0).tolist(), all_heights.max(0).tolist()
        for side, low in enumerate(lowest):
            if low > -COPLANAR and not (
                highest[side] < COPLANAR and round(float(self.normals[side] @ facing)) in swallows
            ):
                return [face]
        pieces, cutting = [], np.array(highest) > COPLANAR
        for normal, level in zip(self.normals[cutting], self.levels[cutting], strict=True):
            heights = face @ normal - level
            if (heights > COPLANAR).any():
                pieces.append(clip(face, -heights))
                face = clip(face, heights)
        return [piece for piece in pieces if len(piece)]

    def _misses(self, face: Array) -> Array:
        return (face @ self.normals.T - self.levels > -COPLANAR).all(0)


def _walls(bottom: Array, top: Array) -> Array:
    return np.stack([bottom, following(bottom), following(top), top], axis=1)
