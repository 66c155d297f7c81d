"""The mouse in the 3D view: picking a point, and dragging handles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import FreeCAD
import numpy as np
from PySide import QtCore

from freecad.kingpost.document.picks import snapped
from freecad.kingpost.gui.camera import Lens
from freecad.kingpost.placements import vector
from kingpost.checks.annotations import Marks
from kingpost.maths.vectors import Array, norms

GRIP_PIXELS = 10
EDGE_ON = 0.05


class _Filter(QtCore.QObject):  # type: ignore[misc]
    def __init__(self, handle: Callable[[Any, Any], bool]) -> None:
        super().__init__()
        self.handle = handle

    def eventFilter(self, viewport: Any, event: Any) -> bool:
        return self.handle(viewport, event)


class Listening:
    """To the left button and to movement, until `stop`. A method that returns True keeps the event.

    It listens to the widget: in the scene, selection and navigation swallow the release of a button.
    """

    def __init__(self, view: Any) -> None:
        self.view, self._filter = view, _Filter(self._event)
        # A wrapper of this widget that outlived it would be handed out again for a later one.
        view.graphicsView().viewport().installEventFilter(self._filter)

    def stop(self) -> None:
        del self._filter

    def _event(self, viewport: Any, event: Any) -> bool:
        listener = {
            QtCore.QEvent.MouseMove: self.moved,
            QtCore.QEvent.MouseButtonPress: self.pressed,
            QtCore.QEvent.MouseButtonDblClick: self.pressed,
            QtCore.QEvent.MouseButtonRelease: self.released,
        }.get(event.type())
        if listener is None or event.button() not in (QtCore.Qt.LeftButton, QtCore.Qt.NoButton):
            return False
        place = event.position() if hasattr(event, "position") else event.localPos()
        x, y = np.array([place.x(), place.y()]) * viewport.devicePixelRatioF()
        return listener(np.array([x, self.view.getSize()[1] - 1 - y]))

    def pressed(self, pixel: Array) -> bool:
        return False

    def moved(self, pixel: Array) -> bool:
        return False

    def released(self, pixel: Array) -> bool:
        return False


class Picking(Listening):
    """While `receiver` is set, a click gives it a global point: on the model, or else level with `beside`."""

    receiver: Callable[[Any], None] | None = None
    beside = np.zeros(3)

    def pressed(self, pixel: Array) -> bool:
        return self.receiver is not None

    def released(self, pixel: Array) -> bool:
        if self.receiver is None:
            return False
        receiver, self.receiver = self.receiver, None
        if hit := self.view.getObjectInfo(tuple(map(int, pixel))):
            obj = FreeCAD.getDocument(hit["Document"]).getObject(hit["Object"])
            receiver(snapped(obj, vector((hit["x"], hit["y"], hit["z"]))))
        else:
            point, direction = Lens(self.view).ray(pixel)
            normal = np.eye(3)[np.abs(direction).argmax()]
            receiver(
                vector((point + direction * ((self.beside - point) @ normal) / (direction @ normal)).round())
            )
        return True


@dataclass
class _Grip:
    marks: Marks
    fastener: int | None
    start: Array
    done: Array


class Dragging(Listening):
    """`move` gets a group's id, a fastener or None for all, and each further step. Steps are whole mm."""

    def __init__(
        self, view: Any, move: Callable[[str, int | None, Array], None], finish: Callable[[], None]
    ) -> None:
        super().__init__(view)
        self.groups: Sequence[Marks] = ()
        self._move, self._finish = move, finish
        self._grip: _Grip | None = None

    def pressed(self, pixel: Array) -> bool:
        lens = Lens(self.view)
        handles = [
            (float(norms(lens.pixel_of(point) - pixel)), marks, fastener)
            for marks in self.groups
            for fastener, point in ((None, marks.fasteners.mean(0)), *enumerate(marks.fasteners))
        ]
        distance, marks, fastener = min(handles, key=lambda handle: handle[0], default=(np.inf, None, None))
        if marks and distance <= GRIP_PIXELS and (start := self._on_plane(marks, pixel)) is not None:
            self._grip = _Grip(marks, fastener, start, np.zeros(3))
        return self._grip is not None

    def moved(self, pixel: Array) -> bool:
        grip = self._grip
        if grip and (point := self._on_plane(grip.marks, pixel)) is not None:
            whole = (grip.marks.axes @ (point - grip.start)).round() @ grip.marks.axes
            if norms(whole - grip.done) > 0.5:
                self._move(grip.marks.group, grip.fastener, whole - grip.done)
                grip.done = whole
        return grip is not None

    def released(self, pixel: Array) -> bool:
        if not self.moved(pixel):
            return False
        self._grip = None
        self._finish()
        return True

    def _on_plane(self, marks: Marks, pixel: Array) -> Array | None:
        point, direction = Lens(self.view).ray(pixel)
        if abs(slope := direction @ marks.axis) < EDGE_ON:
            return None
        return point + direction * ((marks.fasteners[0] - point) @ marks.axis) / slope
