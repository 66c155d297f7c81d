"""The points that tell a part from others, however it was described."""

from collections.abc import Hashable
from dataclasses import replace
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import NUDGE, Solid
from kingpost.materials.timber import Timber
from kingpost.maths.outline import STRAIGHT, Outline
from kingpost.maths.polygons import following
from kingpost.maths.vectors import Array
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember
from kingpost.shop.likeness import Likeness
from kingpost.shop.machinings import drilled_holes, effective_cuts, square_ends

# A direction is marked by points this far from the centre.
POINTER = 100.0
Mark = IntEnum("Mark", "CORNER MIDDLE CIRCLE HOLE FACE NORMAL GRAIN UP")


def prism_likeness(prism: Prism, key: Hashable) -> Likeness:
    marks = _prism_marks(prism)
    return Likeness(key, marks[:, :3].mean(0), marks)


def steel_likeness(piece: Piece, key: Hashable) -> Likeness:
    part = piece.part
    if piece.flat:
        return _drilled(prism_likeness(piece.flat, key), piece)
    if not isinstance(part, SteelMember):
        return _drilled(Likeness(key, _centroid(piece.solid), _corner_marks(piece.solid)), piece)
    section, centre = part.section, np.add(part.start, part.end) / 2
    box = Outline.rounded(section.b, section.h, 0)
    marks = [
        _prism_marks(Prism(part.end_view, section.outline if section.kind == "CHS" else box, 0, part.length))
    ]
    if section.kind == "I":
        marks.append(_both_ways(centre, part.frame.z, Mark.UP))
    return _drilled(Likeness((key, section), centre, np.vstack(marks)), piece)


def timber_likeness(piece: Piece, timber: Timber) -> Likeness:
    member = piece.part
    assert isinstance(member, Member)
    if member.is_round and not member.mesh:
        centre, marks = _pole(member, piece.solid)
        marks += map(_prism_marks, piece.slots.values())
    else:
        centre, marks = _centroid(piece.solid), [_corner_marks(piece.solid)]
    marks.append(_both_ways(centre, member.frame.x, Mark.GRAIN))
    # Glulam on its side is another product.
    if timber.family == "glulam" and not member.is_round:
        marks.append(_both_ways(centre, member.frame.z, Mark.UP))
    marks += [_prism_marks(fitting.prisms[0]) for fitting in piece.fittings]
    built_up = member.built_up and replace(member.built_up, effective_span=None)
    key = timber, member.shape_type, member.lamella_thickness, built_up, member.deck, member.reinforcement
    return _drilled(Likeness(key, centre, np.vstack(marks)), piece)


def _marks(points: ArrayLike, kind: Mark, size: float = 0) -> Array:
    rows = np.reshape(points, (-1, 3))
    return np.column_stack([rows, np.tile([kind, size], (len(rows), 1))])


def _both_ways(centre: Array, direction: Array, kind: Mark) -> Array:
    return _marks(centre + np.outer([-POINTER, POINTER], direction), kind)


def _drilled(likeness: Likeness, piece: Piece) -> Likeness:
    holes = [_marks([hole.start, hole.end], Mark.HOLE, hole.diameter) for hole in drilled_holes(piece)]
    return replace(likeness, marks=np.vstack([likeness.marks, *holes]))


def _pole(member: Member, solid: Solid) -> tuple[Array, list[Array]]:
    """Its facets turn with `up`, so it is marked by its flat faces."""
    ends = square_ends(member, solid)
    centre = (ends[0].point + ends[1].point) / 2
    marks = [_marks(centre, Mark.CIRCLE, member.width)]
    for plane in (*effective_cuts(member), *(end for end in ends if end.is_face_of(solid))):
        foot = centre - plane.heights(centre) * plane.normal
        marks += [_marks(foot, Mark.FACE), _marks(foot + POINTER * plane.normal, Mark.NORMAL)]
    return centre, marks


def _centroid(solid: Solid) -> Array:
    relative = solid.triangles - solid.vertices[0]
    volumes = np.linalg.det(relative)
    return solid.vertices[0] + volumes @ relative.sum(1) / (4 * volumes.sum())


def _corner_marks(solid: Solid) -> Array:
    """Where three faces meet. Other vertices depend on how the faces were split into triangles."""
    _, first, index = np.unique(
        (solid.vertices + NUDGE).round(3), axis=0, return_index=True, return_inverse=True
    )
    normals, spread = np.repeat(solid.normals, 3, axis=0), np.zeros((len(first), 3, 3))
    np.add.at(spread, index.reshape(-1), normals[:, :, None] * normals[:, None])
    return _marks(solid.vertices[first[np.linalg.eigvalsh(spread)[:, 0] > 1e-9]], Mark.CORNER)


def _prism_marks(prism: Prism) -> Array:
    flat = [mark for outline in (prism.outline, *prism.voids) for mark in _outline_marks(outline)]
    flat += [(np.array([(u, v)]), Mark.HOLE, diameter) for u, v, diameter in prism.bores]
    return np.vstack(
        [
            _marks(prism.frame.to_global(points) + level * prism.frame.z, kind, size)
            for points, kind, size in flat
            for level in (prism.bottom, prism.top)
        ]
    )


def _outline_marks(outline: Outline) -> list[tuple[Array, Mark, float]]:
    """The ends and middles of its edges, after joining those that continue one another."""
    corners, sweeps = outline.corners, outline.sweeps
    chords = (following(corners) - corners) @ [1, 1j]
    curvatures = 2 * np.sin(sweeps / 2) / np.abs(chords)
    kinks = np.angle(chords * np.exp(-0.5j * sweeps) / np.roll(chords * np.exp(0.5j * sweeps), 1))
    bends = np.abs(curvatures - np.roll(curvatures, 1)) > STRAIGHT * np.abs(curvatures)
    real = np.flatnonzero((np.abs(kinks) > STRAIGHT) | bends)
    if len(real) < 2:
        arm = chords[0] / 2 * (1 + 1j / np.tan(sweeps[0] / 2))
        return [(corners[:1] + np.array([arm.real, arm.imag]), Mark.CIRCLE, 2 * float(abs(arm)))]
    joined = Outline(corners[real], np.add.reduceat(np.roll(sweeps, -real[0]), real - real[0]))
    return [(joined.corners, Mark.CORNER, 0), (joined.landmarks(2)[1::2], Mark.MIDDLE, 0)]
