"""Named bounding boxes that can be searched and changed."""

from collections.abc import Hashable
from typing import Generic, TypeVar

import numpy as np

from kingpost.maths.vectors import Array

Name = TypeVar("Name", bound=Hashable)


class Boxes(Generic[Name]):
    def __init__(self) -> None:
        self._columns: dict[Name, int] = {}
        self._names: list[Name] = []
        # The low corners, then minus the high ones: one comparison searches them. NaN meets nothing.
        self._limits = np.full((6, 64), np.nan)

    def get(self, name: Name) -> Array | None:
        limits = self._limits[:, self._columns[name]] if name in self._columns else None
        return None if limits is None or np.isnan(limits[0]) else limits.reshape(2, 3) * [[1], [-1]]

    def put(self, name: Name, bounds: Array | None) -> None:
        """Without `bounds`, it is nowhere."""
        if name not in self._columns:
            self._columns[name] = len(self._names)
            self._names.append(name)
            if len(self._names) > self._limits.shape[1]:
                self._limits = np.hstack([self._limits, np.full(self._limits.shape, np.nan)])
        self._limits[:, self._columns[name]] = np.nan if bounds is None else (bounds * [[1], [-1]]).ravel()

    def near(self, bounds: Array, margin: float = 0) -> list[Name]:
        reach = (bounds[::-1] * [[1], [-1]] + margin).reshape(6, 1)
        return [self._names[column] for column in np.flatnonzero((self._limits <= reach).all(0))]
