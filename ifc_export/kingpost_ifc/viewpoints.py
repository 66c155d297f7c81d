"""Where to stand to see a check's fault. Everything is global, in mm."""

from dataclasses import dataclass

import numpy as np

from kingpost import Cable, FastenerGroup, Member, Pin, Plate
from kingpost.checks.result import Check
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of
from kingpost.maths.vectors import Array, Frame, cross, norms, sine_between, unit
from kingpost.model.bars import Bar
from kingpost.model.values import Element
from kingpost_ifc.extents import extent

FIELD_OF_VIEW = 60.0
"""In degrees. Viewers of BCF 2.1 take 45 to 60."""
LEAST_RADIUS, MARGIN, OBLIQUE = 250.0, 1.3, 0.25
UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Camera:
    position: Array
    direction: Array
    up: Array


def camera_for(check: Check, scene: Scene, shown: list[str]) -> Camera:
    """From the side and a little above, and far enough to stand outside what is shown."""
    part, connector = scene.elements[check.part], scene.elements.get(check.group or "")
    low, high = bounds_of(_fault(check, part, scene))
    target, side = (low + high) / 2, _side(connector) if connector else None
    side = _side(part) if side is None else side
    side = np.array([0.0, 1.0, 0.0]) if side is None else side
    side = side * np.sign(side @ (-0.2, -0.5, 1.0) or 1)
    view = _upright(side)
    back = unit(view.z + OBLIQUE * (view.x - view.y))
    distance = max(float(norms(high - low)) / 2 * MARGIN, LEAST_RADIUS) / np.sin(
        np.radians(FIELD_OF_VIEW / 2)
    )
    solids = [scene.piece(name).solid for name in shown if name in scene.parts]
    distance += max((solid.spans(target[None], back).end.max(initial=0) for solid in solids), default=0)
    return Camera(target + distance * back, -back, _upright(back).x)


def _upright(back: Array) -> Frame:
    """Its x is up in a picture that is taken against `back`."""
    return Frame.on_plane(np.zeros(3), UP if sine_between(back, UP) > 0.01 else (0, -1, 0), back)


def _fault(check: Check, part: Element, scene: Scene) -> Array:
    """The points that were measured, or else the connector, the section or the whole part."""
    if check.points:
        return np.array(check.points)
    if check.group and check.group in scene.elements:
        return extent(scene, check.group)
    x = check.values.get("x")
    if isinstance(part, Member) and isinstance(x, float | int):
        section = part.frame_at(x)
        return section.origin + np.outer((-1, 1), section.z) * max(part.sizes_at(x))
    if isinstance(part, Bar) and isinstance(x, float | int):
        return part.frame.to_global([(x, 0, 0)])
    return extent(scene, check.part)


def _side(element: Element) -> Array | None:
    """The direction from which it shows most."""
    match element:
        case FastenerGroup() | Pin() | Plate():
            return unit(element.normal)
        case Member() if element.lies_flat or element.deck:
            return element.frame.z
        case Bar():
            return element.frame.y
        case Cable():
            chord = np.subtract(element.end, element.start)
            return unit(cross(chord, UP)) if sine_between(chord, UP) > 0.01 else None
    return None
