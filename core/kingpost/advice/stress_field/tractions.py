"""Forces spread over a mesh's edges and its area."""

import numpy as np

from kingpost.advice.stress_field.boundary import grain_axes, lies_on_end
from kingpost.advice.stress_field.elements import SHAPES, Elements
from kingpost.advice.stress_field.peaks import Spot
from kingpost.errors import InputError
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Array, norms

STRIPS = 16
"""Into which a side is divided, to add up its load."""
FLATTEST_END = 0.2
"""The sine of the least angle between an end face and the grain."""
SLICE = 2
"""In cells."""


def resultants(points: Array, forces: Array) -> Array:
    """F_u, F_v and the anticlockwise moment about the origin."""
    return np.concatenate([forces, cross_2d(points, forces)[..., None]], axis=-1)


def _side_shapes(shares: Array) -> Array:
    return np.column_stack(
        [(1 - shares) * (1 - 2 * shares), shares * (2 * shares - 1), 4 * shares * (1 - shares)]
    )


_BORDERS = _side_shapes(np.linspace(0, 1, STRIPS + 1))
_MEANS = (_BORDERS[:-1] + 4 * _side_shapes((np.arange(STRIPS) + 0.5) / STRIPS) + _BORDERS[1:]) / 6
"""Of the shape functions over each strip."""


def _on_nodes(elements: Elements, nodes: Array, forces: Array) -> Array:
    count = len(elements.mesh.points)
    return np.column_stack(
        [np.bincount(nodes.ravel(), forces[..., axis].ravel(), count) for axis in range(2)]
    )


def _beam_patterns(elements: Elements, s: Array, height: Array) -> Array:
    """How beam theory spreads N, M and V, shaped (..., 3, 2). `height` runs from -1 to 1."""
    along, across = grain_axes(elements.member.form, s)
    return np.stack([along, along * height[..., None], across * (1 - height[..., None] ** 2)], axis=-2)


class Edge:
    """The top or the soffit, from left to right."""

    def __init__(self, elements: Elements, is_top: bool) -> None:
        edge = elements.mesh.edge
        u = elements.mesh.points[edge[:, 0], 0]
        first, last = (u.argmax(), u.argmin()) if is_top else (u.argmin(), u.argmax())
        sides = np.roll(edge, -first, axis=0)[: (last - first) % len(edge)]
        self.elements, self.sides = elements, sides[::-1][:, [1, 0, 2]] if is_top else sides
        borders = (_BORDERS @ elements.mesh.points[self.sides])[:, :-1].reshape(-1, 2)
        borders = np.vstack([borders, elements.mesh.points[self.sides[-1, 1]]])
        self.u, self._v = np.maximum.accumulate(borders[:, 0].round(6)), borders[:, 1]

    def room(self, u: float) -> float:
        """From there to its nearer end."""
        return float(min(u - self.u[0], self.u[-1] - u))

    def point(self, u: float) -> Array:
        return np.array([u, np.interp(u, self.u, self._v)])

    def loaded(self, places: Array, sums: Array, direction: Array) -> Array:
        """`sums` is the load up to each place. What lies beyond an end goes on that end."""
        reached = np.interp(self.u, places, sums)
        reached[self.u == self.u[-1]], reached[self.u == self.u[0]] = sums[-1], 0
        shares = np.diff(reached).reshape(-1, STRIPS) @ _MEANS
        return _on_nodes(self.elements, self.sides, shares[..., None] * direction)

    def pressed(self, u: float, length: float, force: Array) -> Array:
        return self.loaded(u + np.array([-0.5, 0.5]) * length, np.arange(2.0), force)


class EndFace:
    """What the end and its cuts leave facing along the grain. `way` is -1 at the start and 1 at the end."""

    def __init__(self, elements: Elements, way: int) -> None:
        mesh, form = elements.mesh, elements.member.form
        ends = mesh.points[mesh.edge[:, :2]]
        facing = way * np.diff(form.place(ends)[1])[:, 0] / norms(ends[:, 1] - ends[:, 0])
        facing *= lies_on_end(elements.member, ends)
        if facing.max() < 1e-3:
            raise InputError("cuts: they leave no end face to load")
        self.elements, self.sides = elements, mesh.edge[facing >= min(FLATTEST_END, facing.max() / 2)]
        corners = mesh.points[self.sides]
        self.points, borders = _MEANS @ corners, form.place(_BORDERS @ corners)[1]
        s, t = form.place(self.points)
        weights = np.abs(np.diff(borders))
        self.centre = np.average(self.points.reshape(-1, 2), axis=0, weights=weights.ravel())
        height = 2 * (t - borders.min()) / np.ptp(borders) - 1
        self._patterns = _beam_patterns(elements, s, height) * weights[..., None, None]

    def loaded(self, resultant: Array) -> Array:
        effects = resultants(self.points[:, :, None], self._patterns).sum((0, 1))
        forces = np.linalg.solve(effects.T, resultant) @ self._patterns
        return _on_nodes(self.elements, self.sides, _MEANS.T @ forces)

    def spot(self, cause: str) -> Spot:
        return Spot(cause, self.centre, 1.2 * float(norms(self.points - self.centre).max()))


def through_the_body(elements: Elements, s: Array, loads: Array, faces: list[EndFace]) -> Array:
    """Resultants that act in the sections `s`, each spread over the two slices beside it."""
    member, form = elements.member, elements.member.form
    first, last = (float(form.place(face.centre)[0]) for face in faces)
    count = max(int((last - first) / (SLICE * elements.mesh.cell[0])), 1)

    def slices(places: Array) -> tuple[Array, Array]:
        position = np.interp(places, (first, last), (0, count))
        before = np.minimum(position.astype(int), count - 1)
        return np.stack([before, before + 1]), np.stack([1 + before - position, position - before])

    bottom, top = member.notched(form.station(elements.s))
    height = np.clip(2 * (elements.t - bottom) / (form.depth(elements.s) - bottom - top) - 1, -1, 1)
    patterns = _beam_patterns(elements, elements.s, height) * elements.areas[..., None, None]
    effects, wanted = np.zeros((count + 1, 3, 3)), np.zeros((count + 1, 3))
    numbers, shares = slices(s)
    np.add.at(wanted, numbers, shares[..., None] * loads)
    numbers, shares = slices(elements.s)
    np.add.at(effects, numbers, shares[..., None, None] * resultants(elements.points[:, :, None], patterns))
    sizes = np.linalg.solve(effects.transpose(0, 2, 1), wanted[..., None])[..., 0]
    forces = ((shares[..., None] * sizes[numbers]).sum(0)[..., None] * patterns).sum(-2)
    return _on_nodes(elements, elements.mesh.nodes, SHAPES.T @ forces)
