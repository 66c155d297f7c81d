"""A member's internal forces along its length, in N and Nmm."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from kingpost.checks.subject import KILO, MEGA
from kingpost.maths.vectors import Array
from kingpost.model.members import Member


class Stations(NamedTuple):
    """Each is shaped (combinations, stations). A combination without forces has zeros."""

    x: Array
    N: Array
    Vy: Array
    Vz: Array
    Mx: Array
    My: Array
    Mz: Array


class Diagram:
    """Linear between stations and constant beyond them. Rows that share an x are the sides of a jump."""

    def __init__(self, member: Member, combinations: tuple[str, ...]) -> None:
        rows: dict[str, list[list[float]]] = defaultdict(list)
        for row in member.forces:
            values = [row.N * KILO, row.Vy * KILO, row.Vz * KILO, row.Mx * MEGA, row.My * MEGA, row.Mz * MEGA]
            rows[row.combination] += [
                [x, *values] for x in ((0, member.length) if row.x is None else (row.x,))
            ]
        self.is_given = np.array([name in rows for name in combinations])
        self._tables = [np.array(sorted(rows.get(name, [[0.0] * 7]))) for name in combinations]

    def covered(self) -> tuple[float, float]:
        """The stretch that the stations of every given combination span."""
        given = [table for table, is_given in zip(self._tables, self.is_given, strict=True) if is_given]
        return max(table[0, 0] for table in given), min(table[-1, 0] for table in given)

    def within(self, start: float = -np.inf, end: float = np.inf) -> Stations:
        """Every set of forces that can govern between two places."""
        found = []
        for table in self._tables:
            x = table[:, 0]
            ends = [_at(table, place) for place in (start, end) if np.isfinite(place)]
            found.append(np.vstack([table[(x >= start) & (x <= end)], *ends]))
        most = max(map(len, found))
        padded = np.array([rows[np.minimum(np.arange(most), len(rows) - 1)] for rows in found])
        return Stations(*np.moveaxis(padded, -1, 0))


def _at(table: Array, place: float) -> Array:
    """The forces at a place that is no station.

    Rows have no order, so the side of a jump that applies is the one whose forces continue more gently.
    """
    x = table[:, 0]
    if place in x:
        return table[:0]
    if not x[0] < place < x[-1]:
        rows = table[x == (x[0] if place < x[0] else x[-1])]
    else:
        before, after = table[x == x[x < place].max()], table[x == x[x > place].min()]
        share = (place - before[0, 0]) / (after[0, 0] - before[0, 0])
        changes = np.abs(before[:, None] - after)[..., 1:4].sum(-1)
        first, second = np.nonzero(changes <= changes.min() + 1e-6)
        rows = before[first] + share * (after[second] - before[first])
    rows[:, 0] = place
    return rows
