"""Fits finished blocks, such as views and tables, on to paper."""

from collections.abc import Sequence

import numpy as np

from kingpost.drawing.canvas import Canvas
from kingpost.maths.vectors import Array


def packed(blocks: Sequence[Canvas], size: Array, gap: float, reserved: Sequence[Array] = ()) -> Array | None:
    """How far right and down each goes, as high up as there is room; or None if one finds none."""
    boxes = list(reserved)
    for block in blocks:
        own, taken = block.size, np.reshape(boxes, (-1, 2, 2))
        lefts, tops = (np.unique([0, *taken[:, 1, axis] + gap]) for axis in (0, 1))
        places = np.stack(np.meshgrid(lefts, tops), axis=-1).reshape(-1, 1, 2)
        overlaps = np.minimum(places + own - taken[:, 0], taken[:, 1] - places) > 1e-6 - gap
        is_free = ~overlaps.all(-1).any(-1) & (places[:, 0] + own <= size).all(-1)
        if not is_free.any():
            return None
        place = places[is_free.argmax(), 0]
        boxes.append(np.array([place, place + own]))
    return np.array(boxes[len(reserved) :])[:, 0]


def extent(blocks: Sequence[Canvas], places: Array) -> Array:
    return (places + np.array([block.size for block in blocks])).max(0)


def put(paper: Canvas, blocks: Sequence[Canvas], places: Array) -> None:
    """`places` are those of their top left corners, right and down from the paper's."""
    for block, place in zip(blocks, places, strict=True):
        paper.paste(block, place * (1, -1) - block.bounds.diagonal())
