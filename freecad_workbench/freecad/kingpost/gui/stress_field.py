"""The command that draws a member's stresses on it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from pivy import coin
from PySide import QtGui

from freecad.kingpost.gui import camera
from freecad.kingpost.gui.member_advice import MemberAdvice, offer
from freecad.kingpost.gui.words import tr
from kingpost import Member, Model
from kingpost.advice.stress_field.field import StressField, stress_field
from kingpost.materials.timber import timber_classes
from kingpost.maths.vectors import Array, Frame
from kingpost.reports.advice import stress_field as figures

NAME = "KingpostStresses"
DASHES = 0x0F0F


def show_stress_field() -> None:
    _dock().open()


@cache
def _dock() -> "Stresses":
    return Stresses()


class Stresses(MemberAdvice):
    def __init__(self) -> None:
        super().__init__(tr("Stress field"), "KingpostStressField")
        self._scene: Any = None
        self._found: tuple[Member, StressField] | None = None
        self._faced = ""
        self.grade, self.lamellas = self.chooser("OuterGrade"), QtGui.QSpinBox(objectName="OuterLamellas")
        self.lamellas.setRange(1, 99)
        self.lamellas.setValue(2)
        self.tie = QtGui.QSpinBox(objectName="Tie", maximum=500, suffix=" mm", specialValueText=tr("None"))
        for box in (self.lamellas, self.tie):
            box.valueChanged.connect(lambda _: self.withdraw(tr("Press Calculate.")))
        self.component = QtGui.QComboBox(objectName="Component")
        for title, key in (
            (tr("Along the grain"), "along"),
            (tr("Across the grain"), "across"),
            (tr("Shear"), "shear"),
        ):
            self.component.addItem(title, key)
        self.component.addItem(tr("No contours"))
        self.component.activated.connect(lambda _: self._show())
        outer = QtGui.QHBoxLayout()
        outer.addWidget(self.lamellas)
        outer.addWidget(self.grade, 1)
        self.form.addRow(tr("Outer lamellas"), outer)
        self.form.addRow(tr("Diameter of a tie"), self.tie)
        self.form.addRow(tr("Contours"), self.component)

    def suits(self, member: Member) -> bool:
        return not member.lies_flat and bool(not member.form.is_plain or member.notches or member.holes)

    def open(self) -> None:
        self._faced = ""
        super().open()

    def advise(self, model: Model, member: str, combination: str | None) -> None:
        offer(
            self.grade, [*(own.id for own in model.materials), *timber_classes()], tr("Of the member's grade")
        )
        field = stress_field(
            model,
            member,
            combination,
            outer_grade=self.grade.currentData(),
            outer_lamellas=self.lamellas.value(),
            tie_diameter=self.tie.value() or None,
        )
        self._found = next(own for own in model.members if own.id == member), field
        self._show()

    def withdraw(self, reason: str) -> None:
        super().withdraw(reason)
        self._found = None
        self._erase()

    def _show(self) -> None:
        self._erase()
        if not self._found:
            return
        (member, field), component = self._found, self.component.currentData()
        legend = [figures.legend(field, component)] if component else []
        plots = figures.apex_plots(field.apex) if field.apex else []
        self.present([*legend, *plots[:: -1 if component == "across" else 1]], figures.findings(field))
        if component and (view := camera.view_of(self.document)):
            self._scene = view.getSceneGraph()
            self._scene.ref()
            self._scene.addChild(_contours(field, component, member.side_view))
            if self._faced != member.id:
                self._faced = member.id
                camera.face(view, member.side_view.z)
                camera.zoom_to(view, member.side_view.to_global(field.points))

    def _erase(self) -> None:
        if self._scene is not None:
            for node in [node for node in self._scene.getChildren() if node.getName() == NAME]:
                self._scene.removeChild(node)
            self._scene.unref()
        self._scene = None


def _contours(field: StressField, component: str, side: Frame) -> Any:
    """In the middle of the member, and drawn over everything."""
    root, picking, light, style = (
        coin.SoAnnotation(),
        coin.SoPickStyle(),
        coin.SoLightModel(),
        coin.SoDrawStyle(),
    )
    root.setName(NAME)
    picking.style, light.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
    style.linePattern, style.lineWidth = DASHES, 2
    scale, nodes = figures.scale_of(field, component), [picking, light]
    bands = scale.bands(field.points, field.triangles, getattr(field, component))
    for colour, pieces in zip(scale.colours, bands, strict=True):
        nodes += _painted(coin.SoFaceSet(), pieces, colour, side)
    nodes += _painted(coin.SoLineSet(), figures.edges(field.points, field.triangles), np.zeros(3), side)
    for node in (*nodes, style, *_painted(coin.SoLineSet(), figures.circles(field), np.zeros(3), side)):
        root.addChild(node)
    return root


def _painted(shape: Any, chains: Sequence[Array], colour: Array, side: Frame) -> list[Any]:
    if not chains:
        return []
    paint, corners, points = coin.SoBaseColor(), coin.SoCoordinate3(), side.to_global(np.concatenate(chains))
    paint.rgb.setValue(*colour.tolist())
    corners.point.setValues(0, len(points), points.tolist())
    shape.numVertices.setValues(0, len(chains), [len(chain) for chain in chains])
    return [paint, corners, shape]
