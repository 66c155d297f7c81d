"""Between the screen and the model."""

from typing import Any

import FreeCADGui
import numpy as np

from freecad.kingpost.placements import placement_of
from kingpost.maths.vectors import Array, Frame, cross, unit

FROM_THE_FRONT_LEFT = (0.6046, -0.1173, -0.1501, 0.7734)
BORDER = 1.15


def view_of(document: Any) -> Any:
    """Its 3D view, even while a spreadsheet is in front; None if that is closed."""
    gui = FreeCADGui.getDocument(document.Name)
    views = gui.mdiViewsOfType("Gui::View3DInventor")
    return gui.ActiveView if hasattr(gui.ActiveView, "getCameraNode") else next(iter(views), None)


def corners_of(objects: list[Any]) -> Array:
    boxes = (
        obj.ViewObject.getBoundingBox()
        for obj in objects
        if hasattr(obj, "Shape") or obj.TypeId == "App::Link"
    )
    return np.array(
        [tuple(box.getPoint(index)) for box in boxes if box.isValid() for index in range(8)]
    ).reshape(-1, 3)


def look_at_all(document: Any) -> None:
    if view := view_of(document):
        view.getCameraNode().orientation.setValue(*FROM_THE_FRONT_LEFT)
        zoom_to(view, corners_of(document.Objects))


def face(view: Any, normal: Array) -> None:
    """Look at a plane from the side that its normal points to, as upright as can be."""
    upward = np.eye(3)[2 if abs(normal[2]) < 0.9 else 1]
    right = unit(cross(upward, normal))
    rotation = placement_of(Frame(np.zeros(3), np.array([right, cross(normal, right), normal]))).Rotation
    view.getCameraNode().orientation.setValue(*rotation.Q)


def zoom_to(view: Any, points: Array, least: float = 0) -> None:
    """Fill the view with these global points, keeping its direction."""
    if not len(points):
        return
    FreeCADGui.updateGui()
    camera, axes, (width, height) = view.getCameraNode(), _axes(view), view.getSize()
    local = points @ axes.T
    middle, (across, up, deep) = (local.min(0) + local.max(0)) / 2, np.ptp(local, axis=0)
    # The camera's height spans the shorter side of the window.
    size = BORDER * max(across * min(height / width, 1), up * min(width / height, 1), least, 1)
    if hasattr(camera, "height"):
        camera.height.setValue(size)
        distance = size + deep
    else:
        distance = size / 2 / np.tan(camera.heightAngle.getValue() / 2) + deep / 2
    camera.position.setValue(*(middle @ axes + distance * axes[2]))
    camera.focalDistance.setValue(distance)


class Lens:
    """The camera as it stands now. Pixels count from the lower left."""

    def __init__(self, view: Any) -> None:
        camera, size = view.getCameraNode(), np.array(view.getSize())
        self._axes, self._middle = _axes(view), size / 2
        self._eye = np.array(camera.position.getValue().getValue())
        is_parallel = hasattr(camera, "height")
        self._pixel = camera.height.getValue() / size.min() if is_parallel else 0
        self._spread = 0 if is_parallel else 2 * np.tan(camera.heightAngle.getValue() / 2) / size.min()

    def ray(self, pixel: Array) -> tuple[Array, Array]:
        """A point and a direction."""
        offset = (pixel - self._middle) @ self._axes[:2]
        return self._eye + offset * self._pixel, unit(offset * self._spread - self._axes[2])

    def pixel_of(self, point: Array) -> Array:
        """FreeCAD 0.20's own answer is wrong for some shapes of window."""
        local = self._axes @ (point - self._eye)
        return self._middle + local[:2] / (self._pixel + self._spread * max(-local[2], 1))


def _axes(view: Any) -> Array:
    """Right, up and towards the eye."""
    return np.array(view.getCameraOrientation().toMatrix().A).reshape(4, 4)[:3, :3].T
