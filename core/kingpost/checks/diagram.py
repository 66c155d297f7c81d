"""A member's internal forces along its length, in N and Nmm."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from math import isfinite
from typing import NamedTuple

import numpy as np

from kingpost.checks.subject import KILO, MEGA
from kingpost.maths.vectors import Array
from kingpost.model.bars import Bar

UNITS = np.array([1, *[KILO] * 3, *[MEGA] * 3])
SAME_PLACE = 1e-4
"""A jump this near to a place counts there, with both its sides."""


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

    def __init__(self, batches: Sequence[tuple[Sequence[int], Array]], is_given: Array) -> None:
        """A batch holds the numbers of combinations with the same stations, and their tables."""
        self._batches, self.is_given = batches, is_given

    @classmethod
    def of(cls, member: Bar, combinations: tuple[str, ...]) -> "Diagram":
        """From its typed forces."""
        rows: dict[str, list[tuple[float, ...]]] = defaultdict(list)
        for row in member.forces:
            for x in (0, member.length) if row.x is None else (row.x,):
                rows[row.combination].append((x, row.N, row.Vy, row.Vz, row.Mx, row.My, row.Mz))
        tables, alike = [sorted(rows.get(name, [(0.0,) * 7])) for name in combinations], defaultdict(list)
        for number, table in enumerate(tables):
            alike[tuple(row[0] for row in table)].append(number)
        batches = [(numbers, np.array([tables[n] for n in numbers]) * UNITS) for numbers in alike.values()]
        return cls(batches, np.array([name in rows for name in combinations]))

    def gap(self, places: Array, allowed: float) -> str | None:
        """Why the stations of some combination do not reach these places, as a reason."""
        given = [tables[0, :, 0] for numbers, tables in self._batches if self.is_given[numbers].any()]
        start, end = max(x[0] for x in given), min(x[-1] for x in given)
        is_short = max(start - places.min(), places.max() - end) > allowed
        return f"its stations cover only x = {start:g} to {end:g} mm" if is_short else None

    def refined(self, places: Array) -> "Diagram":
        """With stations at these places too."""
        return Diagram([(own, _refined(tables, places)) for own, tables in self._batches], self.is_given)

    def within(self, start: float = -np.inf, end: float = np.inf) -> Stations:
        """Every set of forces that can govern between two places."""
        found = []
        for _, tables in self._batches:
            x = tables[0, :, 0]
            ends = [_at(tables, place) for place in (start, end) if isfinite(place)]
            found.append(
                np.concatenate(
                    [tables[:, (x >= start - SAME_PLACE) & (x <= end + SAME_PLACE)], *ends], axis=1
                )
            )
        if len(found) == 1:
            return Stations(*found[0].transpose(2, 0, 1))
        most = max(rows.shape[1] for rows in found)
        padded = np.empty((len(self.is_given), most, 7))
        for (numbers, _), rows in zip(self._batches, found, strict=True):
            padded[numbers] = rows[:, np.minimum(np.arange(most), rows.shape[1] - 1)]
        return Stations(*padded.transpose(2, 0, 1))


def _refined(tables: Array, wanted: Array) -> Array:
    x = tables[0, :, 0]
    places = np.setdiff1d(wanted, x)
    if np.diff(x).all():
        index = np.interp(places, x, np.arange(len(x)))
        before, share = tables[:, index.astype(int)], (index % 1)[:, None]
        added = [before + share * (tables[:, np.ceil(index).astype(int)] - before)]
        added[0][..., 0] = places
    else:
        added = [_at(tables, place) for place in places]
    rows = np.concatenate([tables, *added], axis=1)
    return rows[:, np.argsort(rows[0, :, 0], kind="stable")]


def _at(tables: Array, place: float) -> Array:
    """The forces at a place that is no station."""
    x = tables[0, :, 0].tolist()
    if place in x:
        return tables[:, :0]
    split = bisect_left(x, place)
    before = tables[:, bisect_left(x, x[split - 1]) : split]
    after = tables[:, split : bisect_right(x, x[split]) if split < len(x) else split]
    if before.size and after.size:
        before, after = _pairings(before, after)
        change = after - before
        rows = before + (place - before[..., :1]) / change[..., :1] * change
    else:
        rows = np.concatenate([before, after], axis=1)
    rows[..., 0] = place
    return rows


def _pairings(before: Array, after: Array) -> tuple[Array, Array]:
    """Rows have no order, so both sides of a jump count, unless the moments show which one belongs here."""
    if before.shape[1] == after.shape[1] == 1:
        return before, after
    before, after = np.repeat(before, after.shape[1], axis=1), np.tile(after, (before.shape[1], 1))
    from_shear = np.abs(before + after)[..., [3, 2]] / 2 * (after - before)[..., :1]
    change = np.abs(after - before)[..., 5:]
    fits = (np.abs(change - from_shear) <= 1e4 + 0.02 * from_shear).all(-1) & (change > 1e5).any(-1)
    # A pair that does not belong repeats one that does, so that all combinations keep as many rows.
    counts = fits | ~fits.any(-1, keepdims=True)
    chosen = (
        np.arange(len(fits))[:, None],
        np.where(counts, np.arange(fits.shape[1]), fits.argmax(-1)[:, None]),
    )
    return before[chosen], after[chosen]


def peak(values: Array) -> Array:
    """The greatest over the stations, for each combination."""
    return values.max(-1, keepdims=True)
