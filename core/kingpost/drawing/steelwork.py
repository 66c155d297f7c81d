"""Plates, steel members and steel solids as workpieces."""

from dataclasses import replace

import numpy as np

from kingpost.drawing.canvas import radius_of
from kingpost.drawing.lettering import figure, letter, sizes
from kingpost.drawing.workpiece import SAME, Callout, Corner, Workpiece, measured
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid
from kingpost.maths.outline import STRAIGHT, Outline
from kingpost.maths.polygons import following
from kingpost.maths.vectors import Array, Frame, norms
from kingpost.model.steel import Plate, SteelMember

MOST_FACETS = 60


def steel_workpiece(piece: Piece) -> Workpiece:
    part = piece.part
    if isinstance(part, SteelMember):
        return _member(piece, part)
    if piece.flat:
        return _plate(piece, piece.flat)
    work = measured(piece, _own_axes(piece.solid), piece.solid.vertices, [piece.solid])
    work.description = f"{sizes(*work.size)} overall, {part.material}"
    work.notes.append(
        "Only the overall sizes and the listed holes are dimensioned. Take the shape from the model."
    )
    return work


def _member(piece: Piece, member: SteelMember) -> Workpiece:
    profile, (across, up, along) = member.section, member.end_view.axes
    box = member.end_view.to_global(
        [(-profile.b / 2, -profile.h / 2, 0), (profile.b / 2, profile.h / 2, member.length)]
    )
    finish = "" if profile.kind == "I" else ", hot-finished" if member.hot_finished else ", cold-formed"
    work = measured(piece, np.array([along, up, -across]), box, [piece.solid])
    work.description = f"{profile.name}, {figure(member.length)} long, {member.material}{finish}"
    work.section = (profile.outline, *profile.voids)
    walls = (
        f"Web {profile.t_w:g}, flanges {profile.t_f:g}" if profile.kind == "I" else f"Wall {profile.t_w:g}"
    )
    work.notes.append(f"{walls} thick. Both ends are cut square.")
    return work


def _plate(piece: Piece, flat: Prism) -> Workpiece:
    axes = flat.frame.axes if isinstance(piece.part, Plate) else _own_axes(piece.solid)
    rim = flat.frame.to_global(_extremes(flat.outline, np.arctan2(*(flat.frame.axes[1::-1] @ axes[0]))))
    points = np.concatenate([rim + level * flat.frame.z for level in (flat.bottom, flat.top)])
    work = measured(piece, axes, points, [piece.solid])
    work.description = f"Plate {sizes(*work.size)}, {piece.part.material}"
    corners = work.datum.to_local(flat.frame.to_global(flat.outline.corners))[:, :2]
    if not isinstance(piece.part, Plate):
        corners = corners[:: 1 if Outline.straight(corners).is_anticlockwise else -1]
        corners = np.roll(corners, -np.lexsort(corners.round(2).T)[0], axis=0)
    work.outline, work.views = replace(flat.outline, corners=corners), ("Face", "Edge")
    if len(corners) > MOST_FACETS and not isinstance(piece.part, Plate):
        work.notes.append(
            f"The outline's {len(corners)} corners are not dimensioned. Take them from the model."
        )
        return work
    for index, (start, middle, end) in enumerate(work.outline.edges()):
        remark = ""
        if middle is not None:
            sweep = work.outline.sweeps[index]
            radius, (x, y) = f"R{figure(radius_of(start, end, sweep))}", _centre(start, end, sweep)
            remark = f"{radius} about ({figure(x)}, {figure(y)}) to {letter((index + 1) % len(corners))}"
            work.callouts.append(Callout(radius, middle[None]))
        work.corners.append(Corner(letter(index), start, remark))
    return work


def _centre(start: Array, end: Array, sweep: float) -> Array:
    return (start + end) / 2 + (end - start)[::-1] * (-0.5, 0.5) / np.tan(sweep / 2)


def _extremes(outline: Outline, turn: float) -> Array:
    """Its corners, and where its arcs reach furthest along axes that are turned by this angle."""
    points = list(outline.corners)
    for start, end, sweep in zip(outline.corners, following(outline.corners), outline.sweeps, strict=True):
        if abs(sweep) >= STRAIGHT:
            centre, angles = _centre(start, end, sweep), turn + np.arange(4) * np.pi / 2
            swept = (angles - np.arctan2(*(start - centre)[::-1])) * np.sign(sweep) % (2 * np.pi)
            ways = np.column_stack([np.cos(angles), np.sin(angles)])[swept < abs(sweep)]
            points += list(centre + norms(start - centre) * ways)
    return np.array(points)


def _own_axes(solid: Solid) -> Array:
    """It faces the viewer with its largest face, and stands on the largest that is square to that."""
    if not len(solid.triangles):
        return np.eye(3)
    normals, owners = np.unique(solid.normals.round(4) + 0.0, axis=0, return_index=True, return_inverse=True)[
        1:
    ]
    areas = np.bincount(owners.ravel(), solid.areas)
    front, *others = solid.normals[normals[np.lexsort((normals, -(areas / SAME).round()))]]
    base = next((n for n in others if abs(n @ front) < 1e-3), np.eye(3)[np.abs(front).argmin()])
    down, right, _ = Frame.on_plane(np.zeros(3), base, front).axes
    return np.array([right, -down, front])
