"""The holes and the sawn faces that a part really has."""

from typing import NamedTuple

import numpy as np

from kingpost.geometry.machining import machined, member_blank
from kingpost.geometry.piece import Piece
from kingpost.geometry.solid import THINNEST, Solid
from kingpost.maths.vectors import Array, unit
from kingpost.model.members import Member


class UnwritableError(Exception):
    """A format cannot hold the whole of a part. The message says why."""


class DrilledHole(NamedTuple):
    start: Array
    end: Array
    diameter: float


class Plane(NamedTuple):
    """`normal` is a unit vector that points away from the part."""

    point: Array
    normal: Array

    def heights(self, points: Array) -> Array:
        return (points - self.point) @ self.normal

    def is_face_of(self, solid: Solid) -> bool:
        lies_in = (np.abs(self.heights(solid.triangles)) < THINNEST).all(-1)
        return bool((lies_in & (solid.normals @ self.normal > 0.5)).any())


def drilled_holes(piece: Piece) -> list[DrilledHole]:
    """For its fasteners and pins, from where each first enters to where it last leaves."""
    found = []
    for drilling in piece.drillings:
        spans = piece.solid.spans(drilling.centres, drilling.axis)
        for line in np.unique(spans.line):
            levels = spans.start[spans.line == line].min(), spans.end[spans.line == line].max()
            start, end = drilling.centres[line] + np.outer(levels, drilling.axis)
            found.append(DrilledHole(start, end, piece.hole_diameters[drilling.connector]))
    return found


def effective_cuts(member: Member) -> list[Plane]:
    """Those that leave a face."""
    sawn = machined(member, *member_blank(member))
    planes = (Plane(np.array(cut.point), unit(cut.normal)) for cut in member.cuts)
    return [plane for plane in planes if plane.is_face_of(sawn)]


def square_ends(member: Member, solid: Solid) -> tuple[Plane, Plane]:
    """The two planes across a straight member's axis between which it just fits."""
    frame = member.frame
    along = frame.to_local(solid.vertices)[:, 0]
    return Plane(frame.to_global([along.min()]), -frame.x), Plane(frame.to_global([along.max()]), frame.x)
