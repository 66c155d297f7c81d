"""The stiffness matrix of a whole mesh."""

from contextlib import suppress
from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, cho_solve_banded, cholesky_banded
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from kingpost.maths.vectors import Array
from kingpost.solver.mesh import Mesh
from kingpost.solver.ordering import elimination_order

SHIFT = 8e-16
"""Keeps a mechanism's pivot from being exactly zero, so that its movement can be found."""
LOOSEST = 2e-14
"""The least stiffness of any movement, against that of its degrees of freedom held one by one."""


class Pattern:
    """Where each element's terms go. What is held has the number `size`."""

    def __init__(self, mesh: Mesh) -> None:
        order, self.is_banded = elimination_order(mesh.positions, mesh.elements.nodes)
        self.shape, slots = mesh.is_free.shape, (6 * order[:, None] + np.arange(6)).ravel()
        self.slots = slots[mesh.is_free.ravel()[slots]]
        self.size = len(self.slots)
        numbers = np.full(mesh.is_free.size, self.size, np.int32)
        numbers[self.slots] = np.arange(self.size)
        self.numbers = numbers.reshape(-1, 6)[mesh.elements.nodes].reshape(-1, 12)

    def _terms(self, blocks: Array, is_kept: Array) -> list[Array]:
        rows, columns = self.numbers[:, :, None], self.numbers[:, None]
        return [np.broadcast_to(own, blocks.shape)[is_kept] for own in (blocks, rows, columns)]

    @cached_property
    def _sparse_places(self) -> tuple[Array, Array, Array, Array]:
        """Which terms count and where each goes; and the matrix's rows and the starts of its columns."""
        is_free = self.numbers < self.size
        is_kept = is_free[:, :, None] & is_free[:, None]
        _, rows, columns = self._terms(is_kept, is_kept)
        places, slots = np.unique(columns * np.int64(self.size) + rows, return_inverse=True)
        return (
            is_kept,
            slots,
            places % self.size,
            np.searchsorted(places, self.size * np.arange(self.size + 1)),
        )

    def sparse(self, blocks: Array) -> csc_matrix:
        is_kept, slots, rows, starts = self._sparse_places
        terms = np.bincount(slots, blocks[is_kept]) + SHIFT * (
            rows == np.arange(self.size).repeat(np.diff(starts))
        )
        return csc_matrix((terms, rows, starts), shape=(self.size, self.size))

    def band(self, blocks: Array) -> Array:
        """The diagonal and those below it, as LAPACK stores them."""
        rows = self.numbers[:, :, None]
        terms, rows, columns = self._terms(blocks, (rows < self.size) & (rows >= self.numbers[:, None]))
        width = int((rows - columns).max()) + 1
        places = columns * np.int64(width - 1)
        places += rows
        band = np.bincount(places, terms, self.size * width).reshape(-1, width).T
        band[0] += SHIFT
        return band


class Factors:
    """Scaled to a unit diagonal and factorised without pivoting, so the pivots show if it is positive."""

    def __init__(self, pattern: Pattern, blocks: Array) -> None:
        self._pattern, numbers = pattern, pattern.numbers
        diagonal = np.abs(np.bincount(numbers.ravel(), blocks.diagonal(0, 1, 2).ravel(), pattern.size + 1))
        scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
        blocks = blocks * scale[numbers][:, :, None]
        blocks *= scale[numbers][:, None]
        self._scale, self._blocks, self._band = scale[:-1], blocks, None
        if pattern.is_banded:
            with suppress(LinAlgError):  # Cholesky's method stops at a pivot that is not positive
                self._band = cholesky_banded(pattern.band(self._blocks), True, True, check_finite=False)
        if self._band is None:
            matrix, options = pattern.sparse(self._blocks), {"SymmetricMode": True}
            self._sparse = splu(matrix, "NATURAL", diag_pivot_thresh=0, options=options)

    def _solve(self, loads: Array) -> Array:
        if self._band is None:
            return self._sparse.solve(loads)
        return cho_solve_banded((self._band, True), loads, check_finite=False)

    def _on_nodes(self, scaled: Array) -> Array:
        movements = np.zeros(self._pattern.shape)
        movements.flat[self._pattern.slots] = self._scale * scaled
        return movements

    def solve(self, loads: Array) -> Array:
        return self._on_nodes(self._solve(self._scale * loads.ravel()[self._pattern.slots]))

    @property
    def is_positive(self) -> bool:
        pivots = self._sparse.U.diagonal() if self._band is None else self._band[0]
        return bool((pivots > 0).all())

    def softest(self) -> tuple[Array, bool]:
        """The movement that is resisted least, and whether nothing resists it."""
        shape = np.random.default_rng(0).normal(size=len(self._scale))
        for _ in range(3):
            shape = self._solve(shape)
            shape /= np.linalg.norm(shape)
        own = np.append(shape, 0)[self._pattern.numbers]
        work = (own[:, None] @ self._blocks @ own[..., None]).sum()
        return self._on_nodes(shape), bool(abs(work + SHIFT) < LOOSEST)
