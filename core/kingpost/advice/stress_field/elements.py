"""Plane stress in orthotropic triangles of six nodes. Stresses are along the grain, across it, and shear."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from kingpost.advice.stress_field.boundary import grain_axes
from kingpost.advice.stress_field.meshing import SIDES, UNMESHABLE, Triangles
from kingpost.errors import InputError
from kingpost.materials.timber import Timber
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Array
from kingpost.model.members import Member

POISSON = 0.4
"""Contraction across the grain under a stress along it."""
GAUSS = np.full((3, 3), 1 / 6) + np.eye(3) / 2
"""Three points, in the shares of the corners."""
SHAPES = np.hstack([GAUSS * (2 * GAUSS - 1), 4 * GAUSS[:, SIDES].prod(-1)])


def _slopes() -> Array:
    """Of the shape functions along two sides, shaped (points, 2, nodes)."""
    of_shares, (first, second) = np.array([(-1, 1, 0), (-1, 0, 1)]), SIDES.T
    middles = GAUSS[:, None, first] * of_shares[:, second] + GAUSS[:, None, second] * of_shares[:, first]
    return np.dstack([(4 * GAUSS[:, None] - 1) * of_shares, 4 * middles])


def elasticity(timber: Timber) -> Array:
    E_0, E_90 = timber.E_0mean, timber.E_90mean
    coupling = -POISSON / max(E_0, E_90)
    return np.linalg.inv([(1 / E_0, coupling, 0), (coupling, 1 / E_90, 0), (0, 0, 1 / timber.G_mean)])


class Elements:
    """The material's axes follow the lamellas at each Gauss point. `grades` are the core's and the outer."""

    def __init__(self, member: Member, mesh: Triangles, grades: Sequence[Timber], outer: float) -> None:
        self.member, self.mesh, corners = member, mesh, mesh.points[mesh.nodes]
        self.points, slopes = SHAPES @ corners, _slopes()
        self.s, self.t = member.form.place(self.points)
        along, across = grain_axes(member.form, self.s)
        first, second = (slopes[:, side] @ corners for side in range(2))
        doubled = cross_2d(first, second)
        if doubled.min() <= 0:
            raise InputError(UNMESHABLE)
        self.areas = doubled / 6
        d_along, d_across = (
            (
                cross_2d(way, second)[..., None] * slopes[:, 0]
                + cross_2d(first, way)[..., None] * slopes[:, 1]
            )[..., None]
            / doubled[..., None, None]
            for way in (along, across)
        )
        along, across = along[:, :, None], across[:, :, None]
        strains = [d_along * along, d_across * across, d_across * along + d_along * across]
        self._strains = np.stack(strains, axis=2).reshape(-1, 3, 3, 12)
        from_edge = np.minimum(self.t, member.form.depth(self.s) - self.t).mean(1)
        self.is_outer = from_edge < outer if outer else np.zeros(len(corners), bool)
        self._stresses = np.array([*map(elasticity, grades)])[self.is_outer.astype(int), None] @ self._strains
        self._freedoms = (2 * mesh.nodes[..., None] + np.arange(2)).reshape(-1, 12).astype(np.int32)

    def stiffness(self) -> csc_matrix:
        """Three stiff springs hold it. Loads in equilibrium leave them without force."""
        weighted = self._stresses * (self.member.width * self.areas)[..., None, None]
        blocks = self._strains.reshape(-1, 9, 12).transpose(0, 2, 1) @ weighted.reshape(-1, 9, 12)
        u, size = self.mesh.points[:, 0], self.mesh.points.size
        held = np.array([2 * u.argmin(), 2 * u.argmin() + 1, 2 * u.argmax() + 1], np.int32)
        terms = np.append(blocks, np.full(3, blocks.max()))
        rows, columns = (
            np.append(self._freedoms.repeat(12, 1), held),
            np.append(np.tile(self._freedoms, 12), held),
        )
        return csc_matrix((terms, (rows, columns)), shape=(size, size))

    def movements(self, loads: Array) -> Array:
        """Both are shaped (cases, nodes, 2)."""
        # The supernodes of a plane mesh are small, and so are the best panels.
        factors = splu(
            self.stiffness(), "MMD_AT_PLUS_A", 0, relax=4, panel_size=4, options={"SymmetricMode": True}
        )
        return factors.solve(loads.reshape(len(loads), -1).T).T.reshape(loads.shape)

    def stresses(self, movements: Array) -> tuple[Array, Array, Array]:
        """Points, their triangles and their mean stresses. Where two grades meet, each has its points."""
        at_gauss = (self._stresses @ movements.ravel()[self._freedoms][:, None, :, None])[..., 0]
        at_corners = (np.linalg.inv(GAUSS) @ at_gauss).reshape(-1, 3)
        keys, numbers = np.unique(
            (2 * self.mesh.nodes[:, :3] + self.is_outer[:, None]).ravel(), return_inverse=True
        )
        sums = np.column_stack([np.bincount(numbers, own) for own in at_corners.T])
        return self.mesh.points[keys // 2], numbers.reshape(-1, 3), sums / np.bincount(numbers)[:, None]
