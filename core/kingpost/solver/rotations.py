"""Finite rotations, for arrays of them."""

import numpy as np

from kingpost.maths.vectors import Array, norms

_CROSS = np.cross(np.eye(3)[:, None], np.eye(3)).swapaxes(1, 2).reshape(3, 9)


def skew(vectors: Array) -> Array:
    """The matrices that take the cross product with these vectors, from the left."""
    return (vectors.reshape(-1, 3) @ _CROSS).reshape(*vectors.shape, 3)


def matrices(vectors: Array) -> Array:
    """Rotations about these vectors, by their lengths."""
    turns, spin = norms(vectors)[..., None, None] / np.pi, skew(vectors)
    return np.eye(3) + np.sinc(turns) * spin + np.sinc(turns / 2) ** 2 / 2 * (spin @ spin)


def vectors_of(rotations: Array) -> Array:
    """The inverse of `matrices`, below half a turn."""
    sines = rotations.reshape(-1, 9) @ _CROSS.T / 2
    angles = np.arctan2(norms(sines), (np.trace(rotations, axis1=-2, axis2=-1) - 1) / 2)
    return sines / np.sinc(angles / np.pi)[:, None]


def turned(rotations: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", rotations, vectors)


def turned_back(rotations: Array, vectors: Array) -> Array:
    return np.einsum("...ji,...j->...i", rotations, vectors)
