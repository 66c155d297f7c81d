"""Puts a label where it covers no other text and crosses the fewest lines."""

from collections.abc import Sequence
from itertools import count, product

import numpy as np
from numpy.typing import ArrayLike

from kingpost.drawing.canvas import HALF_HEIGHT, PLAIN, WHITE, Canvas, Font, Pen
from kingpost.drawing.lettering import LEADING
from kingpost.maths.polygons import cross_2d, regular
from kingpost.maths.vectors import Array, norms, unit

WAYS = np.roll(regular(16, 1), -2, axis=0)
"""From the upper right, which wins a tie."""
NEAR, FAR = np.array([0.0, 2.0, 4.0]), np.array([6.5, 9.0, 12.0, 16.0, 20.0, 25.0, 31.0])
PADDING, DOT = 0.25, regular(8, 0.3)
# Each is as bad as so many mm of leader.
ON_LINE, THROUGH_TEXT, ACROSS_LEADER, ASTRAY, OUTSIDE = 20.0, 30.0, 10.0, 3.0, 5.0


def label(
    canvas: Canvas,
    lines: Sequence[str],
    anchors: ArrayLike,
    font: Font = PLAIN,
    clear: float = 0.6,
    room: Array | None = None,
    on_line: float = ON_LINE,
    gaps: Array = NEAR,
) -> None:
    """Beside one of `anchors`, `clear` of it; or further off with a leader. It prefers the box `room`."""
    anchors, pitch = np.reshape(anchors, (-1, 2)).round(3), LEADING * font.size
    half = np.array([max(map(font.width, lines)), pitch * (len(lines) - 1) + 2 * HALF_HEIGHT * font.size]) / 2
    options = []
    for attempt in count():
        starts, ends, centres = _candidates(anchors, clear + gaps, half + PADDING)
        lengths = norms(ends - starts) - clear
        costs = _costs(canvas, np.stack([starts, ends], 1), centres, half + PADDING, on_line) + lengths
        costs += ASTRAY * (lengths > 0.1) + np.arange(len(costs)) * 1e-3
        if room is not None:
            beyond = np.abs(centres - room.mean(0)) + half - np.ptp(room, axis=0) / 2
            costs += OUTSIDE * np.maximum(beyond, 0).sum(-1)
        best = int(costs.argmin())
        options.append((costs[best], starts[best], ends[best], centres[best], lengths[best]))
        cost, start, end, centre, length = min(options, key=lambda option: option[0])
        gaps = FAR + attempt * FAR[-1]
        if cost < (np.inf if attempt else FAR[0] + ASTRAY):
            break
    if length > 0.1:
        canvas.lines([[start + unit(end - start) * max(clear - 0.3, 0), end]], Pen(0.1, font.colour))
        canvas.leaders = np.concatenate([canvas.leaders, [[start, end]]])
    if not clear:
        canvas.fill([start + DOT], font.colour)
    if _meets(canvas.strokes, centre[None], half).any():
        canvas.fill([centre + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])], WHITE)
    # The estimate is generous, so text keeps to the side where its leader is.
    side = int(np.sign(round(centre[0] - end[0], 3)))
    for index, line in enumerate(lines):
        canvas.text(
            line, centre + np.array([-side * half[0], pitch * ((len(lines) - 1) / 2 - index)]), font, side
        )


def pointer(
    canvas: Canvas, lines: Sequence[str], anchors: Array, font: Font = PLAIN, room: Array | None = None
) -> None:
    """A label that always has a leader, which ends in a dot."""
    label(canvas, lines, anchors, font, 0, room, gaps=NEAR[1:])


def alongside(canvas: Canvas, text: str, ends: Array, font: Font) -> bool:
    """Writes it along a line, if that is long enough and has nothing beside it."""
    length = float(norms(ends[1] - ends[0]))
    if length < font.width(text) - 1:
        return False
    turn = round(90 - (90 - float(np.degrees(np.arctan2(*(ends[1] - ends[0])[::-1]))) + 0.01) % 180, 1)
    along = np.array([np.cos(np.radians(turn)), np.sin(np.radians(turn))])
    taken = canvas.taken
    for side, shift in product((1, -1), np.array([0, 0.5, -0.5]) * max(length - font.width(text) - 3, 0)):
        centre = ends.mean(0) + shift * along + side * along[::-1] * (-1, 1) * 0.75 * font.size
        boxes = font.boxes(text, centre, along)
        middles, half = boxes.mean(1), np.ptp(boxes[0], axis=0) / 2
        is_covered = _within(middles, taken.mean(1), half + np.ptp(taken, axis=1) / 2).any()
        if not is_covered and not _meets(canvas.strokes, middles, half - 0.3 * font.size).any():
            canvas.text(text, centre, font, turn=turn)
            return True
    return False


def _candidates(anchors: Array, gaps: Array, half: Array) -> tuple[Array, Array, Array]:
    """The starts and ends of leaders, and the centres of the labels."""
    ends = anchors[:, None, None] + gaps[:, None, None] * WAYS
    sides = np.sign(WAYS.round(6)) * np.where(np.abs(WAYS) < 0.5, (1, 0), 1)
    starts = np.broadcast_to(anchors[:, None, None], ends.shape)
    return starts.reshape(-1, 2), ends.reshape(-1, 2), (ends + sides * half).reshape(-1, 2)


def _costs(canvas: Canvas, leaders: Array, centres: Array, half: Array, on_line: float) -> Array:
    low, high = centres.min(0) - half, centres.max(0) + half
    taken, strokes, others = (
        _near(found, low, high) for found in (canvas.taken, canvas.strokes, canvas.leaders)
    )
    middles, halves = (taken[:, 0] + taken[:, 1]) / 2, (taken[:, 1] - taken[:, 0]) / 2
    is_free = ~_within(centres, middles, half + halves).any(-1)
    costs, leaders, centres = np.full(len(centres), np.inf), leaders[is_free], centres[is_free]
    is_own = _within(leaders[:, 0], middles, halves + 0.01)
    costs[is_free] = (
        on_line * np.sqrt(np.minimum(_meets(strokes, centres, half).sum(-1), 4))
        + THROUGH_TEXT * _meets(others, centres, half).sum(-1)
        + THROUGH_TEXT * np.minimum((_meets(leaders, middles, halves[:, None]).T & ~is_own).sum(-1), 3)
        + ACROSS_LEADER * (_straddles(leaders, others) & _straddles(others, leaders).T).sum(-1)
    )
    return costs


def _near(segments: Array, low: Array, high: Array) -> Array:
    start, end = segments[:, 0], segments[:, 1]
    inside = (np.maximum(start, end) >= low) & (np.minimum(start, end) <= high)
    return segments[inside[:, 0] & inside[:, 1]]


def _within(points: Array, middles: Array, halves: Array) -> Array:
    """(points, boxes)"""
    x, y = (np.abs(points[:, axis, None] - middles[:, axis]) < halves[..., axis] - 1e-3 for axis in (0, 1))
    return x & y


def _meets(segments: Array, centres: Array, half: Array) -> Array:
    """(boxes, segments)"""
    middles, reach = (segments[:, 0] + segments[:, 1]) / 2, (segments[:, 1] - segments[:, 0]) / 2
    aside = np.abs(cross_2d(middles, reach) - cross_2d(centres[:, None], reach))
    width = half[..., 0] * np.abs(reach[:, 1]) + half[..., 1] * np.abs(reach[:, 0])
    return _within(centres, middles, half + np.abs(reach)) & (aside < width - 1e-6)


def _straddles(first: Array, second: Array) -> Array:
    """(first, second): whether the second's ends lie well on both sides of the first's line."""
    span = (first[:, 1] - first[:, 0])[:, None]
    one, two = (cross_2d(span, second[:, end]) - cross_2d(span, first[:, :1]) for end in (0, 1))
    return (one * two < 0) & (np.minimum(np.abs(one), np.abs(two)) > 0.02 * norms(span))
