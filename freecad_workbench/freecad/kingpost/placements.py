"""Between FreeCAD's placements and the core's frames."""

from collections.abc import Iterable
from typing import Any

import FreeCAD
import numpy as np

from kingpost.maths.vectors import Frame

Placement = Any
DocumentObject = Any


def vector(values: Iterable[float]) -> Any:
    return FreeCAD.Vector(*map(float, values))


def plain(values: Iterable[float]) -> tuple[float, ...]:
    """Without the noise that turning leaves."""
    return tuple(round(float(value), 10) + 0.0 for value in values)


def frame_of(placement: Placement) -> Frame:
    matrix = np.array(placement.toMatrix().A).reshape(4, 4)
    return Frame(matrix[:3, 3], matrix[:3, :3].T)


def placement_of(frame: Frame) -> Placement:
    return FreeCAD.Placement(vector(frame.origin), FreeCAD.Rotation(*map(vector, frame.axes), "ZXY"))


def surrounding(obj: DocumentObject) -> Placement:
    """The placement of the containers that an object is in."""
    parent = obj.getParentGeoFeatureGroup()
    return surrounding(parent).multiply(parent.Placement) if parent else FreeCAD.Placement()


def global_placement(obj: DocumentObject) -> Placement:
    return surrounding(obj).multiply(obj.Placement)


def is_identity(placement: Placement) -> bool:
    return bool(np.allclose(placement.toMatrix().A, np.eye(4).ravel(), rtol=0, atol=1e-10))
