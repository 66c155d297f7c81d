"""A joint in the rain, seen along its fasteners, with a section through the slabs round it."""

import numpy as np

from kingpost.advice.durability.findings import Durability
from kingpost.advice.durability.overhang import is_slab
from kingpost.drawing.canvas import BLUE, EDGE, HIDDEN, MEDIUM, PLAIN, STEEL, TIMBER, Canvas, Font, Pen
from kingpost.drawing.layout import put
from kingpost.drawing.lettering import DEGREES, shortened
from kingpost.drawing.projection import Shown, project, trimmed
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.polygons import clip
from kingpost.maths.vectors import Array, Frame, cross
from kingpost.model.assemblies import Assembly
from kingpost.model.connectors import FastenerGroup
from kingpost.model.structure import Model

WIDTH, TALLEST, MARGIN = 180.0, 75.0, 5.0
REACH = 2600.0
"""How far from the joint anything is drawn."""
WET, RAIN = "#6fa3ff", Pen(0.3, BLUE, "2,1")


def rain_view(model: Model, joint: Assembly, review: Durability) -> str | None:
    """None where the joint has no level fasteners to look along."""
    groups = [c for c in joint.connectors if isinstance(c, FastenerGroup) and abs(c.frame.z[2]) < SQUARE]
    if not groups:
        return None
    scene, towards = Scene(model.elements, model.cable_types), groups[0].frame.z
    view = Frame.on_plane(groups[0].centres.mean(0), cross(np.array([0, 0, 1.0]), towards), towards)
    crop = tuple((view.origin + REACH * way, way) for way in (*view.axes, *-view.axes))
    own = [name for name in (*joint.joined, *joint.plates) if name in scene.parts]
    own += sorted({plate.id for name in own for plate in scene.plates_fastened_to(name)} - set(own))
    shown = {name: Shown(scene.piece(name).solid, crop) for name in own}
    cuts = {}
    for name in scene.parts.keys() - set(own):
        solid = scene.piece(name).solid
        if len(cut := _cropped(solid.section(view, 0))):
            cuts[name] = cut
    edges = project(list(shown.values()), view).visible
    points = np.concatenate([edges, *cuts.values()]).reshape(-1, 2)
    scale = float(min(np.array([WIDTH - 8 * MARGIN, TALLEST]) / np.ptp(points, axis=0)))
    canvas = Canvas()
    for name in sorted(own, key=lambda name: view.to_local(shown[name].solid.vertices)[:, 2].max()):
        canvas.fill(
            (scale * face for face in shown[name].faces(view)),
            STEEL if scene.piece(name).is_steel else TIMBER,
        )
        canvas.fill((scale * cell for cell in _facing(review.wet.get(name, np.zeros((0, 4, 3))), view)), WET)
    canvas.lines(scale * edges, EDGE)
    for name, cut in sorted(cuts.items()):
        is_roof = is_slab(scene.piece(name).solid)
        canvas.lines(scale * cut, MEDIUM if is_roof else HIDDEN)
        if is_roof and cut[..., 1].min() > 0:
            _label_roof(canvas, name, scale * cut.reshape(-1, 2), scale * points[:, 1].min(), review.angle)
    paper = Canvas()
    put(paper, [canvas], np.array([[(WIDTH - canvas.size[0]) / 2, MARGIN / 2]]))
    return paper.svg(WIDTH, round(canvas.size[1] + MARGIN, 2))


def _label_roof(canvas: Canvas, name: str, corners: Array, bottom: float, angle: float) -> None:
    """With the line within which each of its edges shelters."""
    canvas.text(shortened(name), (bounds_of(corners)[:, 0].mean(), corners[:, 1].max() + 2.5), PLAIN)
    spread = np.tan(np.radians(angle))
    for side in (-1, 1):
        eave = corners[(side * corners[:, 0] - spread * corners[:, 1]).argmax()]
        slope = np.array([side * spread, 1]) * np.cos(np.radians(angle))
        fall = min((eave[1] - bottom) / slope[1], TALLEST)
        canvas.lines([[eave + 12 * slope, eave - fall * slope]], RAIN)
        canvas.text(f"{angle:g}{DEGREES}", eave + 14.5 * slope, Font(colour=BLUE))


def _cropped(segments: Array) -> Array:
    for way in (*np.eye(2), *-np.eye(2)):
        segments = trimmed(segments, segments @ way - REACH)
    return segments


def _facing(cells: Array, view: Frame) -> list[Array]:
    local = view.to_local(cells)
    is_front = cross(local[:, 2] - local[:, 0], local[:, 3] - local[:, 1])[:, 2] > 1e-6
    faces = list(local[is_front & (np.abs(local).min(1) < REACH).all(-1), :, :2])
    for way in (*np.eye(2), *-np.eye(2)):
        faces = [clip(face, face @ way - REACH) for face in faces]
    return faces
