"""Taking convex prisms out of another, face by face."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.maths.polygons import Points, clipped, following
from kingpost.maths.vectors import Array, cross, norms, unit

COPLANAR = 1e-5


class Face:
    def __init__(self, corners: Points, normal: Array) -> None:
        x, y, z = zip(*corners, strict=True)
        self.corners, self.normal = corners, normal
        self.box = min(x), min(y), min(z), max(x), max(y), max(z)


class Convex:
    """Between two like rings of corners, which run anticlockwise when seen from beyond `top`."""

    def __init__(self, bottom: Array, top: Array) -> None:
        axis = unit(top[0] - bottom[0])
        outward = cross(following(bottom) - bottom, axis)
        self._normals = np.concatenate([[-axis, axis], outward / norms(outward)[:, None]])
        self._levels = (self._normals * np.concatenate([bottom[:1], top[:1], bottom])).sum(-1)
        self._planes = list(zip(*self._normals.T.tolist(), self._levels.tolist(), strict=True))
        low, high = bottom.tolist(), top.tolist()
        walls = zip(low, low[1:] + low[:1], high[1:] + high[:1], high, strict=True)
        self.faces = list(zip([low[::-1], high, *map(list, walls)], self._normals, strict=True))
        self.box = Face(low + high, axis).box

    def inside(self, corners: Points) -> Points:
        """The part of a polygon that is inside, and not on the surface."""
        lowest, highest = self._extremes(corners)
        if max(lowest) > -COPLANAR:
            return []
        for (a, b, c, level), high in zip(self._planes, highest, strict=True):
            if high > 0:
                corners = clipped(corners, [a * x + b * y + c * z - level for x, y, z in corners])
        return corners

    def outside(self, faces: Sequence[Face], swallows: tuple[int, ...]) -> list[Face]:
        """The pieces of faces outside. One on the surface goes if it faces as `swallows` says."""
        return [
            piece
            for face in faces
            for piece in (self._pieces(face, swallows) if _meet(face.box, self.box) else (face,))
        ]

    def _pieces(self, face: Face, swallows: tuple[int, ...]) -> Iterator[Face]:
        lowest, highest = self._extremes(corners := face.corners)
        for side, low in enumerate(lowest):
            if low > -COPLANAR and not (
                highest[side] < COPLANAR and round(float(self._normals[side] @ face.normal)) in swallows
            ):
                yield face
                return
        for (a, b, c, level), high in zip(self._planes, highest, strict=True):
            if high > COPLANAR:
                heights = [a * x + b * y + c * z - level for x, y, z in corners]
                if max(heights, default=0) > COPLANAR:
                    if piece := clipped(corners, [-height for height in heights]):
                        yield Face(piece, face.normal)
                    corners = clipped(corners, heights)

    def _extremes(self, corners: Points) -> tuple[list[float], list[float]]:
        """The least and the greatest height over each of its planes."""
        heights = np.array(corners) @ self._normals.T - self._levels
        heights.sort(0)
        return heights[0].tolist(), heights[-1].tolist()


def subtract(whole: Convex, tools: Sequence[Convex]) -> Array:
    """The triangles of what is left."""
    faces = [Face(*face) for face in whole.faces]
    for tool in tools:
        faces = tool.outside(faces, (1,))
    polygons = [face.corners for face in faces]
    for index, tool in enumerate(tools):
        walls = [Face(within, normal) for corners, normal in tool.faces if (within := whole.inside(corners))]
        for other_index, other in enumerate(tools):
            # Of two walls in the same place, one stays; between pockets that touch, none does.
            if other_index != index and _meet(tool.box, other.box):
                walls = other.outside(walls, (1, -1) if other_index < index else (-1,))
        polygons += [wall.corners[::-1] for wall in walls]
    fans = [
        value for own in polygons for at in range(2, len(own)) for value in (*own[0], *own[at - 1], *own[at])
    ]
    return np.array(fans).reshape(-1, 3, 3)


def _meet(one: Sequence[float], other: Sequence[float]) -> bool:
    """Boxes are the low corner, then the high one."""
    return (
        one[2] - other[5] < COPLANAR > other[2] - one[5]
        and one[0] - other[3] < COPLANAR > other[0] - one[3]
        and one[1] - other[4] < COPLANAR > other[1] - one[4]
    )
