"""Nodes and the elements between them. Node 0 is the ground."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from kingpost.maths.vectors import Array, cross, norms, unit
from kingpost.solver.rotations import skew

GROUND = 0
RIGID = np.repeat([1e9, 1e15], 3)
"""A spring that stands for a rigid hold: 1000 kN move it by a micrometre."""
BEAM, SPRING, CONTACT, TIE = range(4)
GAUSS = 0.5 + np.array([-1, 1]) / 12**0.5


@dataclass(frozen=True, eq=False)
class Elements:
    """Each joins two points, which are held rigidly to their nodes.

    `stiffness` gives the force and moment on its second end, about its middle and in its `axes`, from the
    movement and rotation of that end against the first. A contact only pushes, and a tie only pulls, along x.
    """

    kind: Array
    nodes: Array
    points: Array
    axes: Array
    stiffness: Array
    prestress: Array

    @classmethod
    def joined(cls, parts: list["Elements"]) -> "Elements":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    @cached_property
    def chords(self) -> Array:
        return self.points[:, 1] - self.points[:, 0]

    @cached_property
    def lengths(self) -> Array:
        return norms(self.chords)


@dataclass(frozen=True, eq=False)
class Mesh:
    positions: Array
    elements: Elements

    @cached_property
    def arms(self) -> Array:
        return self.elements.points - self.positions[self.elements.nodes]

    @cached_property
    def is_free(self) -> Array:
        """(nodes, 6). A node that only has ties, at its own place, has no rotation."""
        elements, is_free = self.elements, np.ones((len(self.positions), 6), bool)
        turns = (elements.kind != TIE)[:, None] | self.arms.any(-1)
        is_free[:, 3:] = np.isin(np.arange(len(is_free)), elements.nodes[turns])[:, None]
        is_free[GROUND] = False
        return is_free


def beams(
    nodes: Array, points: Array, axes: Array, rigidity: Array, centres: Array | None = None
) -> Elements:
    """Sections are given at the two Gauss points: their axes, and EA, GA_y, GA_z, GJ, EI_y and EI_z.

    `centres` are theirs, where a beam is curved. The result is exact for a straight one of one section.
    """
    count, chords = len(nodes), points[:, 1] - points[:, 0]
    levers = (
        (0.5 - GAUSS)[:, None] * chords[:, None] if centres is None else points.mean(1)[:, None] - centres
    )
    x = chords / norms(chords)[:, None]
    z = cross(x, axes[:, :, 1].sum(1))
    z /= norms(z)[:, None]
    own = np.stack([x, cross(z, x), z], axis=1)
    back = own.swapaxes(1, 2)[:, None]
    to_section = np.zeros((count, 2, 6, 6))
    to_section[..., :3, :3] = to_section[..., 3:, 3:] = axes @ back
    to_section[..., 3:, :3] = axes @ skew(levers) @ back
    weights = norms(chords)[:, None, None] / 2 / rigidity
    flexibility = (to_section.swapaxes(2, 3) @ (weights[..., None] * to_section)).sum(1)
    return Elements(np.full(count, BEAM), nodes, points, own, _inverses(flexibility), np.zeros(count))


def _inverses(matrices: Array) -> Array:
    """Of positive ones, by Gauss and Jordan. OpenBLAS wakes its threads for each, which is far slower."""
    table = matrices.transpose(1, 2, 0).copy()
    for step in range(len(table)):
        row, column = table[step] / table[step, step], table[:, step].copy()
        row[step], table[:, step] = 1 / column[step], 0
        table -= column[:, None] * row
        table[step] = row
    return table.transpose(2, 0, 1).copy()


def spring(
    nodes: tuple[int, int], point: Array, axes: Array, stiffness: Array, kind: int = SPRING
) -> Elements:
    """`stiffness` is a matrix, or its diagonal."""
    matrix = np.diag(stiffness) if stiffness.ndim == 1 else stiffness
    return Elements(*(np.array([value]) for value in (kind, nodes, (point, point), axes, matrix, 0.0)))


def tie(nodes: tuple[int, int], points: Array, EA: float, prestress: float = 0.0) -> Elements:
    """It has `prestress` where it is drawn."""
    chord = points[1] - points[0]
    stiffness = np.diag([(EA + prestress) / norms(chord), 0, 0, 0, 0, 0])
    axes = np.vstack([unit(chord), np.zeros((2, 3))])
    return Elements(*(np.array([value]) for value in (TIE, nodes, points, axes, stiffness, prestress)))
