"""How far an element reaches, which decides its storey and what a camera must take in."""

import numpy as np

from kingpost import Bearing, Cable, FastenerGroup, Pin, Weld
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of
from kingpost.maths.vectors import Array


def extent(scene: Scene, *ids: str) -> Array:
    """The lowest and the highest global coordinates. Of hardware, only its axes count."""
    return bounds_of(np.concatenate([_points(scene, name) for name in ids]))


def _points(scene: Scene, name: str) -> Array:
    match element := scene.elements[name]:
        case FastenerGroup():
            return element.centres
        case Pin():
            return np.array([element.origin])
        case Weld():
            return np.array([element.start, element.end])
        case Cable():
            return element.curve()
        case Bearing():
            # Where the boxes of its parts overlap, or else the gap between them.
            boxes = np.array([scene.piece(part).solid.bounds for part in element.between])
            return np.array([boxes[:, 0].max(0), boxes[:, 1].min(0)])
    return scene.piece(name).solid.bounds
