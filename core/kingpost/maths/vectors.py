"""Array types, and right-handed frames."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = Any
"""A float or an array of floats. Formulas take either, and broadcast."""
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def unit(vector: ArrayLike) -> Array:
    array = np.asarray(vector, dtype=float)
    return array / norms(array)


def norms(vectors: ArrayLike) -> Array:
    """Lengths of vectors that lie along the last axis."""
    array = np.asarray(vectors, dtype=float)
    return np.sqrt(array.dot(array) if array.ndim == 1 else np.einsum("...i,...i", array, array))


def cross(first: Array, second: Array) -> Array:
    """Cross product along the last axis; several times faster than numpy's on small arrays."""
    if first.ndim == second.ndim == 1:
        return np.array(_crossed(first.tolist(), second.tolist()))
    return first.take(_NEXT, -1) * second.take(_LAST, -1) - first.take(_LAST, -1) * second.take(_NEXT, -1)


def clamp(values: Numbers, least: Numbers, most: Numbers) -> Array:
    """As numpy's clip, and several times faster on small arrays."""
    return np.minimum(np.maximum(values, least), most)


def sine_between(first: ArrayLike, second: ArrayLike) -> float:
    return hypot(*_crossed(_direction(first), _direction(second)))


def square_to(direction: ArrayLike) -> Array:
    """Some unit vector at right angles to `direction`."""
    along = _direction(direction)
    flattest = min(range(3), key=lambda axis: abs(along[axis]))
    return np.array(_normalised(_crossed(along, [float(axis == flattest) for axis in range(3)])))


# For a single vector, plain floats are several times faster than arrays.
def _crossed(first: Sequence[float], second: Sequence[float]) -> Sequence[float]:
    (a, b, c), (x, y, z) = first, second
    return b * z - c * y, c * x - a * z, a * y - b * x


def _normalised(vector: Sequence[float]) -> Sequence[float]:
    x, y, z = vector
    length = hypot(x, y, z) or np.nan
    return x / length, y / length, z / length


def _direction(vector: ArrayLike) -> Sequence[float]:
    return _normalised(np.asarray(vector, dtype=float).tolist())


@dataclass(frozen=True, eq=False)
class Frame:
    """An origin and three unit axes, the rows of `axes`."""

    origin: Array
    axes: Array

    @classmethod
    def on_plane(cls, origin: ArrayLike, x_axis: ArrayLike, normal: ArrayLike) -> Frame:
        """The frame whose z is `normal` and whose x is `x_axis`, projected into the plane."""
        z = _direction(normal)
        y = _normalised(_crossed(z, _direction(x_axis)))
        return cls(np.asarray(origin, dtype=float), np.array([_crossed(y, z), y, z]))

    @property
    def x(self) -> Array:
        return self.axes[0]

    @property
    def y(self) -> Array:
        return self.axes[1]

    @property
    def z(self) -> Array:
        return self.axes[2]

    def to_local(self, points: ArrayLike) -> Array:
        return (np.asarray(points, dtype=float) - self.origin) @ self.axes.T

    def to_global(self, points: ArrayLike) -> Array:
        """Global points from local (x, y, z), or from (x, y) in the frame's plane."""
        local = np.asarray(points, dtype=float)
        return self.origin + local @ self.axes[: local.shape[-1]]
