"""What a pattern of holes forms: rows, and blocks that can tear out."""

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.caching import by_value
from kingpost.maths.vectors import Array

SAME = 5
"""The decimals to which like patterns agree."""
ROW_DRIFT = 1.0
"""In holes, from one fastener of a row to the next."""


def rows(across: Array, apart: float) -> list[Array]:
    """The largest sets of fasteners in which all are less than `apart` from each other. They may overlap."""
    ordered = across[order := across.argsort(kind="stable")]
    stops = ordered.searchsorted(ordered + (apart - DISTANCE)).tolist()
    return [order[first:stop] for first, stop in enumerate(stops) if not first or stop > stops[first - 1]]


def merged(centres: Array, widths: Array | float) -> Array:
    """The stretches (count, 2) of a line that holes cover."""
    stretches: list[list[float]] = []
    for start, end in sorted(
        zip((centres - widths / 2).tolist(), (centres + widths / 2).tolist(), strict=True)
    ):
        if stretches and start <= stretches[-1][1]:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    return np.array(stretches).reshape(-1, 2)


@dataclass(frozen=True)
class Block:
    """Net lengths round a group that is pulled towards an end. Pairs run from the low side to the high."""

    rows: int
    tension: float
    """Across the back, between the outer rows."""
    shear: tuple[float, ...]
    """Along each outer row, out to the end."""
    flanks: tuple[float, ...]
    """From the back of each outer row to its own side."""


def block(along: Array, across: Array, to_end: Array, to_sides: Array, hole: float) -> Block:
    """`along` rises towards the end. `to_sides` is the reach towards falling and towards rising `across`."""
    count, tension, outer_rows = _back(_shape(along, across), hole)
    ends, sides = to_end.round(SAME).tolist(), to_sides.round(SAME).T.tolist()
    shear = (max(ends[at] for at in row) - (len(row) - 0.5) * hole for row in outer_rows)
    flanks = (min(own[at] for at in row) - hole / 2 for own, row in zip(sides, outer_rows, strict=True))
    return Block(count, tension, *(tuple(max(0.0, own) for own in lengths) for lengths in (shear, flanks)))


def _shape(along: Array, across: Array) -> Array:
    """The same figures for like patterns, wherever they lie."""
    places = np.array([along, across])
    return (places - places[:, :1]).round(SAME) + 0.0


@by_value(512)
def _back(shape: Array, hole: float) -> tuple[int, float, list[list[int]]]:
    """The number of rows, the net length across their backs, and the holes of the two outer ones."""
    along, across = shape
    row_of = _rearmost_in_row(along, across, hole)
    backs = across[np.unique(row_of)]
    tension = np.ptp(backs) + hole - np.diff(merged(backs, hole)).sum()
    outer = [
        np.flatnonzero(np.abs(across[row_of] - at) < hole / 2).tolist() for at in (backs.min(), backs.max())
    ]
    return len(backs), max(0.0, float(tension)), outer


def pulled_parts(along: Array, across: Array, hole: float, pulls: Array) -> list[tuple[Array, Array]]:
    """Sets of holes that can tear out together, each with its pull in the combinations for which it counts.

    They are the whole pattern, the rows that pull while a moment pushes the others, and clusters of rows.
    """
    row_of, cluster = _rows(_shape(along, across), hole)
    is_pulling = pulls @ (row_of[:, None] == row_of) > 1e-3
    if not np.count_nonzero(cluster) and not np.count_nonzero(is_pulling != is_pulling[:, :1]):
        return [(cluster == 0, np.maximum(pulls.sum(-1, keepdims=True), 0))]
    found: dict[bytes, tuple[Array, Array]] = {}
    several = cluster == np.unique(cluster)[:, None] if cluster.any() else ()
    for within in (cluster >= 0, *several):
        pulling = within & is_pulling
        sets, numbers = distinct(pulling)
        own = np.maximum((pulls * pulling).sum(-1), 0)
        for chosen, counts, pull in (
            (within, True, np.maximum(pulls @ within, 0)),
            *((chosen, numbers == number, own) for number, chosen in enumerate(sets)),
        ):
            earlier = found.setdefault(chosen.tobytes(), (chosen, np.zeros((len(pulls), 1))))[1]
            earlier[:, 0] = np.where(counts, pull, earlier[:, 0])
    return [part for part in found.values() if np.count_nonzero(part[0])]


@by_value(512)
def _rows(shape: Array, hole: float) -> tuple[Array, Array]:
    """For each hole, its row and its cluster of rows."""
    along, across = shape
    row_of = _rearmost_in_row(along, across, hole)
    gaps = np.diff(np.sort(across[np.unique(row_of)]))
    return row_of, clusters(across[row_of], max(2.5 * gaps[gaps > hole].min(initial=np.inf), 8 * hole))


def distinct(rows: Array) -> tuple[list[Array], Array]:
    """In the order in which they first occur; and each row's number among them."""
    data, size, seen = rows.tobytes(), rows.shape[1], dict[bytes, int]()
    numbers = [seen.setdefault(data[at : at + size], len(seen)) for at in range(0, len(data), size)]
    return [np.frombuffer(row, bool) for row in seen], np.array(numbers)


def clusters(places: Array, gap: float) -> Array:
    """For each place on a line, the number of its cluster. A wider gap than `gap` starts a new one."""
    ordered = np.sort(places)
    return ordered[1:][ordered[1:] - ordered[:-1] > gap + DISTANCE].searchsorted(places, side="right")


def _rearmost_in_row(along: Array, across: Array, hole: float) -> Array:
    """For each hole. A row may drift, as when a grid is turned a little against the force."""
    behind, aside = along[:, None] - along, np.abs(across[:, None] - across)
    follows = (behind > hole) & (aside < ROW_DRIFT * hole - DISTANCE)
    nearest = np.where(follows, (aside + behind / 1000).round(5), np.inf).argmin(-1)
    rearmost = np.where(follows.any(-1), nearest, np.arange(len(along)))
    while (rearmost[rearmost] != rearmost).any():
        rearmost = rearmost[rearmost]
    return rearmost
