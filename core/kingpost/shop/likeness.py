"""Whether one part can be moved and turned onto another. It is never mirrored."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.maths.vectors import Array, Frame, cross, norms, square_to, unit

TOLERANCE = 0.1
# No grid of holes lies square to this, so few marks have the same level along it.
SORTING = unit([0.618, 0.414, 0.732, 0.236, 0.303])


@dataclass(frozen=True, eq=False)
class Likeness:
    """`marks` are rows of global x, y and z, a kind and a size. `key` holds all that is not geometry."""

    key: Hashable
    centre: Array
    marks: Array

    @cached_property
    def arms(self) -> Array:
        return self.marks[:, :3] - self.centre

    @cached_property
    def reach(self) -> float:
        return float(norms(self.arms).max())

    def frame(self, first: int, second: int) -> Frame:
        """At the centre, with z towards one mark and x towards another."""
        axis, side = self.arms[first], self.arms[second]
        is_in_line = norms(cross(side, unit(axis))) < TOLERANCE / 10
        return Frame.on_plane(self.centre, square_to(axis) if is_in_line else side, axis)

    def seen_from(self, frame: Frame) -> Array:
        return np.column_stack([frame.to_local(self.marks[:, :3]), self.marks[:, 3:]])


def motion_between(one: Likeness, other: Likeness) -> Frame | None:
    """The frame whose `to_global` takes each point of one part to its place in the other."""
    if one.key != other.key or abs(one.reach - other.reach) > TOLERANCE:
        return None
    first = int(norms(one.arms).argmax())
    second = int(norms(cross(one.arms, unit(one.arms[first]))).argmax())
    source = one.frame(first, second)
    ours = one.seen_from(source)
    for target in _frames_like(one, first, second, other):
        theirs = other.seen_from(target)
        if _covers(ours, theirs) and _covers(theirs, ours):
            axes = source.axes.T @ target.axes
            return Frame(target.origin - source.origin @ axes, axes)
    return None


def _frames_like(one: Likeness, first: int, second: int, other: Likeness) -> Iterator[Frame]:
    def counterparts(index: int) -> Array:
        is_as_far = np.abs(norms(other.arms) - norms(one.arms[index])) <= TOLERANCE
        return np.flatnonzero(is_as_far & (norms(other.marks[:, 3:] - one.marks[index, 3:]) <= TOLERANCE))

    apart, seconds = norms(one.arms[first] - one.arms[second]), counterparts(second)
    for index in counterparts(first):
        fits = np.abs(norms(other.arms[seconds] - other.arms[index]) - apart) <= 2 * TOLERANCE
        yield from (other.frame(index, partner) for partner in seconds[fits])


def _covers(marks: Array, others: Array) -> bool:
    """Whether each of `others` has a mark within the tolerance."""
    marks = marks[np.argsort(marks @ SORTING)]
    index, last = (np.searchsorted(marks @ SORTING, others @ SORTING + by) for by in (-TOLERANCE, TOLERANCE))
    while len(others) and (index < last).all():
        is_alone = norms(marks[index] - others) > TOLERANCE
        others, index, last = others[is_alone], index[is_alone] + 1, last[is_alone]
    return not len(others)
