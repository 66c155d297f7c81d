"""Finite rotations, for arrays of them."""

import numpy as np

from kingpost.maths.vectors import Array, norms


def skew(vectors: Array) -> Array:
    """The matrices that take the cross product with these vectors, from the left."""
    found = np.zeros((*vectors.shape, 3))
    for axis, (row, column) in enumerate(((2, 1), (0, 2), (1, 0))):
        found[..., row, column], found[..., column, row] = vectors[..., axis], -vectors[..., axis]
    return found


def matrices(vectors: Array) -> Array:
    """Rotations about these vectors, by their lengths."""
    turns, spin = norms(vectors)[..., None, None] / np.pi, skew(vectors)
    return np.eye(3) + np.sinc(turns) * spin + np.sinc(turns / 2) ** 2 / 2 * (spin @ spin)


def vectors_of(rotations: Array) -> Array:
    """The inverse of `matrices`, below half a turn."""
    flat = rotations.reshape(-1, 9)
    sines = (flat.take([7, 2, 3], 1) - flat.take([5, 6, 1], 1)) / 2
    angles = np.arctan2(norms(sines), (np.trace(rotations, axis1=-2, axis2=-1) - 1) / 2)
    return sines / np.sinc(angles / np.pi)[:, None]


def turned(rotations: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", rotations, vectors)


def turned_back(rotations: Array, vectors: Array) -> Array:
    return np.einsum("...ji,...j->...i", rotations, vectors)
