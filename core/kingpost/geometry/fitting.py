"""The axis and the full section of a solid that was shaped elsewhere."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kingpost.errors import InputError
from kingpost.geometry.solid import Solid, bounds_of
from kingpost.maths.vectors import Array, Frame, cross, norms, sine_between, square_to, unit

MOST_FACES = 40


def fitted_axis(solid: Solid, grain: ArrayLike, up: ArrayLike) -> dict[str, Any]:
    """A member's start, end, up, width and depth. A direction that is zero follows the largest faces."""
    faces = _largest_faces(solid)
    along = unit(grain) if np.any(grain) else _longest_direction(solid, faces)
    if np.any(up) and sine_between(up, along) < 1e-3:
        raise InputError("up must not be parallel to the grain")
    side = up if np.any(up) else next((n for n in faces if sine_between(n, along) > 0.7), square_to(along))
    frame = Frame.on_plane(np.zeros(3), side, along)
    low, high = bounds_of(frame.to_local(solid.vertices))
    (depth, width, _), middle, upward = high - low, (low + high) / 2, frame.x
    if not np.any(up) and width > depth:
        depth, width, upward = width, depth, frame.y
    start, end = (frame.to_global([*middle[:2], level]).round(6).tolist() for level in (low[2], high[2]))
    upward = upward if np.any(up) else _positive(upward)
    return {
        "start": start,
        "end": end,
        "up": upward.tolist(),
        "width": round(width, 4),
        "depth": round(depth, 4),
    }


def _largest_faces(solid: Solid) -> Array:
    """Their normals, largest first."""
    _, first, index = np.unique(solid.normals.round(5) + 0.0, axis=0, return_index=True, return_inverse=True)
    areas = np.bincount(index.reshape(-1), solid.areas)
    return solid.normals[first[np.argsort(-areas.round(), kind="stable")[:MOST_FACES]]]


def _longest_direction(solid: Solid, faces: Array) -> Array:
    """The line in which the largest face meets the next one, or the one across that."""
    meeting = next((line for line in cross(faces[0], faces) if norms(line) > 0.1), square_to(faces[0]))
    candidates = unit(meeting), unit(cross(faces[0], meeting))
    return _positive(max(candidates, key=lambda direction: round(float(np.ptp(solid.vertices @ direction)))))


def _positive(direction: Array) -> Array:
    return direction * np.sign(direction[np.abs(direction).round(6).argmax()])
