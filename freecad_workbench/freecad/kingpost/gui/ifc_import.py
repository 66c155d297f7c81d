"""The command that imports IFC, and its preview, in which missing grades are asked for."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.document.ifc_import import apply_revision, present_state
from freecad.kingpost.document.transactions import transaction
from freecad.kingpost.gui import camera
from freecad.kingpost.gui.files import ask_to_open
from freecad.kingpost.gui.name_table import Choice, read_only
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import plain_label, tr
from kingpost import InputError, Model
from kingpost.materials.timber import timber_classes
from kingpost_ifc.importing.reading import Reading, read_members
from kingpost_ifc.importing.revision import Host, Revision
from kingpost_ifc.importing.summary import open_materials, other_elements, tally

MOST_MATERIALS_SHOWN = 5


def import_ifc() -> None:
    if path := ask_to_open(tr("Import IFC"), "IFC (*.ifc *.ifczip *.IFC *.ifcZIP)"):
        IfcImportDialog(FreeCAD.ActiveDocument, read_members(path)).open()


class IfcImportDialog(QtGui.QDialog):  # type: ignore[misc]
    def __init__(self, document: Any, reading: Reading) -> None:
        """Without a document, OK makes one. Raises InputError while the document has errors."""
        if document:
            document.recompute()
        model, host = present_state(document) if document else (Model(), Host())
        super().__init__(FreeCADGui.getMainWindow(), windowTitle=tr("Import IFC"))
        self.setObjectName("KingpostIfcImport")
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self.document, self.reading, self.model, self.host = document, reading, model, host
        self.choices = ["", None, *(material.id for material in model.materials), *timber_classes()]
        self.boxes: dict[str, Choice] = {}
        self.grades = _table("Grades", [tr("Material in the file"), tr("Members"), tr("Grade"), ""])
        self.changes = _table("Changes", [tr("Change"), tr("Member"), tr("Details")])
        self.summary, self.problem = plain_label(), plain_label()
        self.summary.setObjectName("Summary")
        self.problem.setObjectName("Problem")
        self.problem.setStyleSheet("color: #c00; font-weight: bold")
        self.buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        self.buttons.accepted.connect(self._apply)
        self.buttons.rejected.connect(self.reject)
        self._ask_for_grades()
        self._lay_out()
        self._preview()

    def _ask_for_grades(self) -> None:
        materials = open_materials(self.reading)
        self.grades.setRowCount(len(materials))
        for row, (name, number) in enumerate(materials.items()):
            box = self.boxes[name] = Choice()
            box.addItems([tr("(no grade)"), tr("(skip)"), *self.choices[2:]])
            box.activated.connect(lambda *_: self._preview())
            _fill_row(self.grades, row, name, str(number))
            self.grades.setCellWidget(row, 2, box)
        self.grades.resizeColumnsToContents()
        rows = min(len(materials), MOST_MATERIALS_SHOWN) * self.grades.verticalHeader().defaultSectionSize()
        self.grades.setFixedHeight(rows + self.grades.horizontalHeader().sizeHint().height() + 4)

    def _lay_out(self) -> None:
        layout = QtGui.QVBoxLayout(self)
        layout.addWidget(self.summary)
        if self.boxes:
            hint = tr(
                "The file gives these materials no grade. A member without one is not checked."
                " Members that have one keep it."
            )
            layout.addWidget(plain_label(hint))
            layout.addWidget(self.grades)
        layout.addWidget(self.changes, 1)
        if others := other_elements(self.reading):
            text = tr("Skipped, as they are no beams, columns or members: {}.")
            layout.addWidget(plain_label(text.format(others)))
        layout.addWidget(self.problem)
        layout.addWidget(self.buttons)
        self.resize(960, 620)

    def _preview(self) -> None:
        grades = {name: self.choices[box.currentIndex()] for name, box in self.boxes.items()}
        self.revision = Revision(self.model, self.reading, grades, self.host)
        self.changes.setRowCount(len(self.revision.changes))
        for row, change in enumerate(self.revision.changes):
            _fill_row(self.changes, row, tr(change.kind), change.name, change.detail)
        for column in (0, 1):
            self.changes.resizeColumnToContents(column)
        counts = ", ".join(f"{number} {tr(kind)}" for kind, number in tally(self.revision).items())
        self.summary.setText(f"{self.reading.file}: {counts or tr('no change')}")
        has_members = bool(self.reading.members)
        self._say("" if has_members else tr("The file holds no timber member that can be read."))
        self.buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(has_members)

    def _say(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))

    def _apply(self) -> None:
        document = self.document or FreeCAD.newDocument()
        self.document = document
        try:
            with suppress(CancelledError):
                with progress(self.windowTitle()), transaction(document, self.windowTitle()):
                    apply_revision(document, self.revision, Path(self.reading.file).stem)
                if not self.model.elements:
                    camera.look_at_all(document)
                self.accept()
        except InputError as error:
            self._say(tr("Nothing is changed: {}").format(error))


def _table(name: str, headings: list[str]) -> QtGui.QTableWidget:
    table = QtGui.QTableWidget(0, len(headings), objectName=name)
    read_only(table, headings)
    return table


def _fill_row(table: QtGui.QTableWidget, row: int, *texts: str) -> None:
    for column, text in enumerate(texts):
        table.setItem(row, column, QtGui.QTableWidgetItem(text))
