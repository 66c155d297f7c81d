"""The review of durability: its conditions, its findings, and the shading of wet faces."""

from contextlib import suppress
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
import Part
from PySide import QtCore, QtGui

from freecad.kingpost.document import results
from freecad.kingpost.document.instances import elements_of, finished, owner
from freecad.kingpost.document.reading import Reader
from freecad.kingpost.gui import camera
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.wet_faces import WetFaces
from freecad.kingpost.gui.words import plain_label, tr
from freecad.kingpost.placements import DocumentObject, plain, surrounding
from freecad.kingpost.shapes import mesh_of
from kingpost import Durability, InputError, Mesh, review_durability
from kingpost.advice.durability.findings import ADVICE, KINDS, STEEPEST_ANGLE, USUAL_ANGLE
from kingpost.errors import located

FINDING = QtCore.Qt.UserRole
WIDTH, CLOSEST_VIEW, MOST_UNFOLDED = 460, 3000, 16


def review() -> None:
    """The command. Other solids that are selected become the covers."""
    panel = durability_panel()
    panel.show()
    panel.raise_()
    if _selected_covers():
        panel.take_covers()
    panel.review()


def current_review() -> Durability | None:
    """What the panel shows of the active document, with its ground and covers."""
    if not durability_panel.cache_info().currsize:
        return None
    durability_panel().follow_active_document()
    return durability_panel().found


@cache
def durability_panel() -> "DurabilityPanel":
    panel, window = DurabilityPanel(), FreeCADGui.getMainWindow()
    window.addDockWidget(QtCore.Qt.RightDockWidgetArea, panel)
    if listed := window.findChild(QtGui.QDockWidget, "KingpostResults"):
        window.tabifyDockWidget(listed, panel)
    else:
        window.resizeDocks([panel], [WIDTH], QtCore.Qt.Horizontal)
    return panel


class DurabilityPanel(QtGui.QDockWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(tr("Kingpost durability"), objectName="KingpostDurability")
        self.found: Durability | None = None
        self._shading: WetFaces | None = None
        self._objects: dict[str, str] = {}
        self._covers: list[str] = []
        self._document_name = ""
        self.angle = QtGui.QDoubleSpinBox(
            objectName="RainAngle", maximum=STEEPEST_ANGLE, decimals=0, suffix="°"
        )
        self.angle.setValue(USUAL_ANGLE)
        self.has_ground = QtGui.QCheckBox(tr("Ground at Z"), objectName="HasGround")
        self.ground = QtGui.QDoubleSpinBox(
            objectName="Ground", minimum=-1e8, maximum=1e8, decimals=0, suffix=" mm"
        )
        self.ground.setEnabled(False)
        self.shades = QtGui.QCheckBox(tr("Shade what rain reaches"), objectName="Shade", checked=True)
        self.covers, self.headline = plain_label(), plain_label()
        self.covers.setObjectName("Covers")
        self.headline.setObjectName("DurabilityHeadline")
        self.headline.setStyleSheet("font-weight: bold")
        self.tree = QtGui.QTreeWidget(objectName="Findings", uniformRowHeights=True, indentation=12)
        self.tree.setHeaderLabels([tr("Finding and place"), tr("More overhang")])
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QtGui.QHeaderView.Stretch)
        self.tree.header().setSectionResizeMode(1, QtGui.QHeaderView.ResizeToContents)
        self.details = QtGui.QPlainTextEdit(objectName="Advice", readOnly=True)
        self.details.setMaximumHeight(12 * self.fontMetrics().lineSpacing())
        self._lay_out()
        self.has_ground.toggled.connect(self.ground.setEnabled)
        for signal in (self.angle.valueChanged, self.ground.valueChanged, self.has_ground.toggled):
            signal.connect(lambda _: self.expire())
        self.shades.toggled.connect(lambda _: self._shade())
        self.tree.currentItemChanged.connect(lambda item, _: self._go_to(item))
        FreeCAD.addDocumentObserver(_Observer(self))
        self._follow(FreeCAD.ActiveDocument)

    def _lay_out(self) -> None:
        take = QtGui.QPushButton(
            tr("Take selection"), toolTip=tr("The selected solids and meshes shelter too")
        )
        take.clicked.connect(lambda: self.take_covers())
        start = QtGui.QPushButton(tr("Review"))
        start.clicked.connect(lambda: self.review())
        self.setWidget(QtGui.QWidget())
        grid = QtGui.QGridLayout(self.widget())
        grid.setColumnStretch(0, 1)
        rain = plain_label(tr("Rain from the vertical, up to"))
        pairs = (rain, self.angle), (self.has_ground, self.ground), (self.covers, take), (self.shades, start)
        for row, pair in enumerate(pairs):
            for column, widget in enumerate(pair):
                grid.addWidget(widget, row, column)
        for row, widget in enumerate(
            (self.headline, self.tree, self.details, plain_label(tr(ADVICE))), len(pairs)
        ):
            grid.addWidget(widget, row, 0, 1, 2)

    def closeEvent(self, event: Any) -> None:
        self.expire()
        super().closeEvent(event)

    def follow_active_document(self) -> None:
        if getattr(FreeCAD.ActiveDocument, "Name", "") != self._document_name:
            self._follow(FreeCAD.ActiveDocument)

    def _follow(self, document: Any) -> None:
        """One document's ground and covers say nothing about another."""
        self._document_name = document.Name if document else ""
        self.has_ground.setChecked(False)
        self._set_covers([])

    def closing(self, document: Any) -> None:
        if document.Name == self._document_name:
            self._follow(None)

    def changed(self, document: Any) -> None:
        if self.found and self._document_name in [each.Name for each in (document, *document.InList)]:
            self.expire()

    def take_covers(self) -> None:
        self.follow_active_document()
        self._set_covers(_selected_covers())

    def _set_covers(self, covers: list[DocumentObject]) -> None:
        self._covers = [obj.Name for obj in covers]
        labels = ", ".join(obj.Label for obj in covers[:3]) + ", ..." * (len(covers) > 3)
        self.covers.setText(tr("Covers: {}").format(labels) if covers else tr("No covers besides the parts"))
        self.expire()

    def expire(self) -> None:
        self.found = None
        self._shade()
        self.tree.clear()
        self.details.clear()
        self.headline.setText(tr("Not reviewed as it is now. Press Review."))

    def review(self) -> None:
        self.follow_active_document()
        if not (document := FreeCAD.ActiveDocument):
            return
        self._set_covers([obj for name in self._covers if (obj := document.getObject(name))])
        try:
            with suppress(CancelledError), progress(tr("Review durability")):
                self._list(self._reviewed(document))
        except InputError as error:
            self.headline.setText(tr("Nothing is reviewed. {}").format(error))

    def _reviewed(self, document: Any) -> Durability:
        results.recompute(document)
        model = (reader := Reader()).read(document)
        self._objects = {
            own: finished(document.getObject(name)).Name for name, ids in reader.ids.items() for own in ids
        }
        covers: dict[str, Mesh] = {}
        for obj in map(document.getObject, self._covers):
            covers[f"{obj.Label} ({obj.Name})" if obj.Label in covers else obj.Label] = _mesh(obj)
        ground = self.ground.value() if self.has_ground.isChecked() else None
        return review_durability(model, angle=self.angle.value(), ground=ground, covers=covers)

    def _list(self, found: Durability) -> None:
        self.found = found
        self.headline.setText(
            tr("Findings: {}. Members in the rain: {}.").format(len(found.findings), len(found.wet))
        )
        for kind, title in KINDS.items():
            if listed := [(index, f) for index, f in enumerate(found.findings) if f.kind == kind]:
                parent = QtGui.QTreeWidgetItem(self.tree, [f"{tr(title)} ({len(listed)})"])
                parent.setExpanded(len(listed) <= MOST_UNFOLDED)
                for index, finding in listed:
                    overhang = f"{finding.overhang:g} mm" if finding.overhang else ""
                    item = QtGui.QTreeWidgetItem(parent, [finding.place, overhang])
                    item.setTextAlignment(1, QtCore.Qt.AlignRight)
                    item.setData(0, FINDING, index)
        self._go_to(None)
        self._shade()

    def _shade(self) -> None:
        if self._shading:
            self._shading.remove()
            self._shading = None
        if self.found and self.found.wet and self.shades.isChecked():
            view = camera.view_of(FreeCAD.getDocument(self._document_name))
            self._shading = WetFaces(view, self.found.wet.values()) if view else None

    def _go_to(self, item: Any) -> None:
        if not self.found:
            return
        self.details.setPlainText("\n".join(self.found.notes))
        if not item or not item.parent():
            return
        finding, document = (
            self.found.findings[item.data(0, FINDING)],
            FreeCAD.getDocument(self._document_name),
        )
        self.details.setPlainText("\n".join([f"{finding.place}: {finding.message}", "", *self.found.notes]))
        FreeCADGui.Selection.clearSelection()
        for name in dict.fromkeys(self._objects[part] for part in finding.parts):
            FreeCADGui.Selection.addSelection(document.getObject(name))
        if finding.point and (view := camera.view_of(document)):
            camera.zoom_to(view, np.array([finding.point]), CLOSEST_VIEW)


class _Observer:
    def __init__(self, panel: DurabilityPanel) -> None:
        self.panel = panel

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if name not in results.WITHOUT_EFFECT:
            self.panel.changed(obj.Document)

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        self.panel.changed(obj.Document)

    slotDeletedObject = slotCreatedObject

    def slotActivateDocument(self, document: Any) -> None:
        QtCore.QTimer.singleShot(0, self.panel.follow_active_document)

    def slotDeletedDocument(self, document: Any) -> None:
        self.panel.closing(document)


def _selected_covers() -> list[DocumentObject]:
    """Kingpost's own parts shelter anyway."""
    selected = dict.fromkeys(map(owner, FreeCADGui.Selection.getSelection()))
    return [
        obj
        for obj in selected
        if not elements_of(obj) and (obj.isDerivedFrom("Mesh::Feature") or Part.getShape(obj).Faces)
    ]


def _mesh(obj: DocumentObject) -> Mesh:
    with located(f'"{obj.Label}"'):
        if "Invalid" in obj.State:
            raise InputError(f"has an error: {obj.getStatusString()}")
        if obj.isDerivedFrom("Mesh::Feature"):
            (points, triangles), place = obj.Mesh.Topology, surrounding(obj)
            return Mesh(vertices=tuple(plain(place.multVec(p)) for p in points), triangles=triangles)  # type: ignore[misc]
        return mesh_of(Part.getShape(obj).transformed(surrounding(obj).toMatrix()))
