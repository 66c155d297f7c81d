"""Dimension lines, zones, arrows, handles and diagrams, drawn over the model."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from pivy import coin

from freecad.kingpost import preferences
from freecad.kingpost.gui.camera import Lens
from kingpost.checks.annotations import Dimension, Marks
from kingpost.maths.vectors import Array, cross, norms, square_to, unit
from kingpost.reports.colours import FAIL, Colour
from kingpost.reports.diagrams import Drawing

PASS, ZONE, ARROW, HANDLE, WHITE = (
    (0.0, 0.42, 0.36),
    (0.25, 0.65, 1.0),
    (0.05, 0.05, 0.4),
    (0.1, 0.1, 0.1),
    (1.0, 1.0, 1.0),
)
POSITIVE, NEGATIVE = (0.95, 0.1, 0.7), (1.0, 0.6, 0.0)
NAME = "KingpostOverlay"
TICK = 6.0
LABEL_PIXELS = (90, 26)


class Overlay:
    """It is in the view's scene only while it shows something."""

    def __init__(self, view: Any) -> None:
        self.view, self.scene, self.root = view, view.getSceneGraph(), coin.SoAnnotation()
        self.scene.ref()
        self.root.ref()
        self.root.setName(NAME)

    def clear(self) -> None:
        self.root.removeAllChildren()
        if self.scene.findChild(self.root) >= 0:
            self.scene.removeChild(self.root)

    def show(self, groups: Sequence[Marks] = (), dimensions: Iterable[Dimension] = ()) -> None:
        nodes = [_faces(marks.zones, ZONE, 0.55) for marks in groups if preferences.ZONES.get()]
        nodes += [_arrows(marks) for marks in groups if preferences.ARROWS.get()]
        lines = [(line, square_to(np.diff(line.ends, axis=0)[0] + 1e-9)) for line in dimensions]
        lines += [
            (line, marks.axis)
            for marks in groups
            for line in marks.dimensions
            if preferences.DIMENSIONS.get()
        ]
        nodes += [_dimension(line, axis) for line, axis in lines]
        # What fails gets its own place, and is drawn last.
        ordered = sorted((line for line, _ in lines), key=lambda line: line.passes)
        nodes += self._labels(
            [(np.array([0.25, 0.75]) @ d.ends, d.text, PASS if d.passes else FAIL) for d in ordered]
        )
        self._put([*nodes, *map(_handles, groups)])

    def draw(self, drawing: Drawing) -> None:
        labels = self._labels([(point, text, ARROW) for point, text in drawing.labels])
        self._put([_lines(drawing.positive, POSITIVE, 2), _lines(drawing.negative, NEGATIVE, 2), *labels])

    def _put(self, nodes: list[Any]) -> None:
        self.clear()
        unpickable, flat = coin.SoPickStyle(), coin.SoLightModel()
        unpickable.style, flat.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
        for node in (unpickable, flat, *nodes):
            self.root.addChild(node)
        # Ahead of any cut through the view, which would hide the labels.
        self.scene.insertChild(self.root, 0)

    def _labels(self, texts: list[tuple[Array, str, Colour]]) -> list[Any]:
        """Each moves up until it is clear of those before it."""
        taken: list[Array] = []
        labels: list[Any] = []
        lens = Lens(self.view)
        for point, text, colour in texts:
            pixel = lens.pixel_of(point)
            while any((abs(pixel - other) < LABEL_PIXELS).all() for other in taken):
                pixel[1] += 4
            taken.append(pixel)
            eye, direction = lens.ray(pixel)
            labels.insert(0, _label(eye + direction * ((point - eye) @ direction), text, colour))
        return labels


def _group(colour: Colour, shape: Any, points: Array, width: float = 1, transparency: float = 0) -> Any:
    group, material, style, coordinates = (
        coin.SoSeparator(),
        coin.SoMaterial(),
        coin.SoDrawStyle(),
        coin.SoCoordinate3(),
    )
    material.diffuseColor.setValue(*colour)
    material.transparency.setValue(transparency)
    style.lineWidth = style.pointSize = width
    coordinates.point.setValues(0, len(points), points.tolist())
    for node in (material, style, coordinates, shape):
        group.addChild(node)
    return group


def _chains(shape: Any, chains: Sequence[Array], colour: Colour, **look: float) -> Any:
    if not chains:
        return coin.SoSeparator()
    shape.numVertices.setValues(0, len(chains), [len(chain) for chain in chains])
    return _group(colour, shape, np.concatenate(chains), **look)


def _faces(polygons: Sequence[Array], colour: Colour, transparency: float) -> Any:
    return _chains(coin.SoFaceSet(), polygons, colour, transparency=transparency)


def _lines(chains: Sequence[Array], colour: Colour, width: float) -> Any:
    return _chains(coin.SoLineSet(), chains, colour, width=width)


def _arrows(marks: Marks) -> Any:
    chains = []
    for start, arrow in zip(marks.fasteners, marks.arrows, strict=True):
        if norms(arrow) > 1:
            tip, back = start + arrow, -unit(arrow) * min(marks.diameter, float(norms(arrow)) / 2)
            side = cross(marks.axis, back) / 2.5
            chains += [np.array([start, tip]), np.array([tip + back + side, tip, tip + back - side])]
    return _lines(chains, ARROW, 2)


def _handles(marks: Marks) -> Any:
    """A dot on each fastener, and a larger square for the whole group."""
    both = coin.SoSeparator()
    for points, size in ((marks.fasteners, 7), (marks.fasteners.mean(0)[None], 13)):
        both.addChild(_group(HANDLE, coin.SoPointSet(), points, size + 4))
        both.addChild(_group(WHITE, coin.SoPointSet(), points, size))
    return both


def _dimension(line: Dimension, axis: Array) -> Any:
    span = line.ends[1] - line.ends[0]
    tick = TICK * cross(axis, span) / max(float(norms(span)), 1e-9)
    chains = [line.ends, *(np.array([end - tick, end + tick]) for end in line.ends)]
    return _lines(chains, PASS if line.passes else FAIL, 2 if line.passes else 3)


def _label(point: Array, text: str, colour: Colour) -> Any:
    group, place, label = (
        coin.SoSeparator(),
        coin.SoTranslation(),
        coin.SoType.fromName("SoFrameLabel").createInstance(),
    )
    place.translation.setValue(*point)
    label.textColor.setValue(*WHITE)
    label.backgroundColor.setValue(*colour)
    label.size.setValue(9)
    label.string.setValue(text)
    group.addChild(place)
    group.addChild(label)
    return group
