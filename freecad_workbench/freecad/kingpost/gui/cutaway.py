"""A cut through the view that takes away what stands between the eye and a joint."""

from collections.abc import Sequence
from typing import Any

from pivy import coin

from kingpost.checks.annotations import Marks

CLEARANCE = 500.0
"""In front of the timber, for plates, nuts and sockets."""


class Cutaway:
    def __init__(self, scene: Any) -> None:
        self._scene, self._cut = scene, coin.SoClipPlane()
        self._cut.ref()

    def show(self, groups: Sequence[Marks]) -> None:
        """As seen along the first one's axis. The overlay must be on show, as the scene's first node."""
        if not groups:
            return
        axis = groups[0].axis
        level = max(float((marks.fasteners @ axis).max()) for marks in groups) + CLEARANCE
        self._cut.plane.setValue(coin.SbPlane(coin.SbVec3f(*-axis), -level))
        if self._scene.findChild(self._cut) < 0:
            self._scene.insertChild(self._cut, 1)

    def clear(self) -> None:
        if self._scene.findChild(self._cut) >= 0:
            self._scene.removeChild(self._cut)
