"""What a pattern of holes forms: rows, and blocks that can tear out."""

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.vectors import Array


def rows(across: Array, apart: float) -> list[Array]:
    """The largest sets of fasteners in which all are less than `apart` from each other. They may overlap."""
    order = np.argsort(across, kind="stable")
    stops = np.searchsorted(across[order], across[order] + apart - DISTANCE)
    return [order[first:stop] for first, stop in enumerate(stops) if not first or stop > stops[first - 1]]


def merged(centres: Array, widths: Array | float) -> Array:
    """The stretches (count, 2) of a line that holes cover."""
    stretches: list[list[float]] = []
    for start, end in sorted(zip(centres - widths / 2, centres + widths / 2, strict=True)):
        if stretches and start <= stretches[-1][1]:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    return np.array(stretches).reshape(-1, 2)


@dataclass(frozen=True)
class Block:
    """Net lengths round a group that is pulled towards an end. Pairs run from the low side to the high."""

    tension: float
    """Across the back, between the outer rows."""
    shear: tuple[float, ...]
    """Along each outer row, out to the end."""
    flanks: tuple[float, ...]
    """From the back of each outer row to its own side."""


def block(across: Array, to_end: Array, to_sides: Array, hole: float) -> Block:
    """`to_sides` is (fasteners, 2): the reach towards falling and towards rising `across`."""
    tension = np.ptp(across) + hole - np.diff(merged(across, hole)).sum()
    shear, flanks = [], []
    for side, outermost in enumerate((across.min(), across.max())):
        row = np.flatnonzero(np.abs(across - outermost) < hole / 2)
        shear.append(max(0.0, float(to_end[row].max() - (len(row) - 0.5) * hole)))
        flanks.append(max(0.0, float(to_sides[row, side].min() - hole / 2)))
    return Block(max(0.0, float(tension)), tuple(shear), tuple(flanks))
