"""The file dialog of the IFC export, with the export's options under it."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.gui.files import ask_to_open
from freecad.kingpost.gui.words import plain_label, tr
from freecad.kingpost.objects.basis import basis_of
from kingpost.errors import InputError, located
from kingpost.files.numbers import number
from kingpost_ifc.architect import setting_of
from kingpost_ifc.options import Options
from kingpost_ifc.setting import Georeference

REMEMBERED = "Kingpost_IfcExport"
"""The key in a document's Meta."""
FIGURES = ("eastings", "northings", "height", "rotation")


class ExportDialog(QtGui.QFileDialog):  # type: ignore[misc]
    def __init__(self, document: Any) -> None:
        super().__init__(FreeCADGui.getMainWindow(), tr("Export IFC"))
        self.setObjectName("KingpostIfcExport")
        # A system's own dialog takes no further widgets.
        self.setOption(QtGui.QFileDialog.DontUseNativeDialog)
        self.setAcceptMode(QtGui.QFileDialog.AcceptSave)
        self.setNameFilter("IFC (*.ifc *.ifczip)")
        self.setDefaultSuffix("ifc")
        saved = document.FileName
        self.selectFile(str(Path(saved).with_suffix(".ifc")) if saved else f"{document.Label}.ifc")
        self._document = document
        self._schema = _choice("schema", {"IFC4": "IFC4 Reference View", "IFC4X3": "IFC4X3"})
        self._colours = _choice("colours", {"material": tr("Material"), "utilisation": tr("Utilisation")})
        self._colours.setCurrentIndex(int(getattr(basis_of(document), "ColourByUtilisation", False)))
        self._unit = _choice(
            "unit", {"metre": tr("metre"), "foot": tr("foot"), "us survey foot": tr("US survey foot")}
        )
        self._storey = QtGui.QComboBox(objectName="storey", editable=True)
        self._bcf = QtGui.QCheckBox(
            tr("Write the failing checks to a BCF file of the same name"), objectName="bcf"
        )
        self._lines = {name: QtGui.QLineEdit(objectName=name) for name in ("architect", "crs", *FIGURES)}
        self._lines["storey"] = self._storey.lineEdit()
        self._problem = plain_label()
        self._problem.setObjectName("Problem")
        self._problem.setStyleSheet("color: #c00; font-weight: bold")
        self.layout().addWidget(self._arranged(), self.layout().rowCount(), 0, 1, -1)
        self._recall()
        self._lines["architect"].editingFinished.connect(self._list_storeys)
        self._lines["architect"].textChanged.connect(self._hint)
        self._hint()
        self.resize(760, 600)

    def _arranged(self) -> Any:
        lines, browse = self._lines, QtGui.QPushButton(tr("Browse..."), autoDefault=False)
        browse.clicked.connect(self._browse)
        lines["architect"].setPlaceholderText(
            tr("Optional: its site, storeys and map conversion are taken over")
        )
        lines["crs"].setPlaceholderText(tr("Optional, such as EPSG:25832"))
        lines["rotation"].setPlaceholderText("0")
        lines["rotation"].setToolTip(tr("Of the model's x axis, anticlockwise from east"))
        box = QtGui.QGroupBox(tr("Options"))
        form = QtGui.QFormLayout(box)
        form.setFieldGrowthPolicy(QtGui.QFormLayout.AllNonFixedFieldsGrow)
        form.addRow(tr("Schema"), _row(self._schema, tr("Colours"), self._colours))
        form.addRow(tr("Architect's file"), _row(lines["architect"], browse))
        form.addRow(tr("Storey"), self._storey)
        form.addRow(
            tr("Map (CRS)"), _row(lines["crs"], tr("Unit"), self._unit, tr("Rotation (°)"), lines["rotation"])
        )
        form.addRow(
            tr("Origin's eastings"),
            _row(lines["eastings"], tr("Northings"), lines["northings"], tr("Height"), lines["height"]),
        )
        form.addRow(self._bcf)
        form.addRow(self._problem)
        return box

    def _hint(self) -> None:
        has_file = bool(self._text("architect"))
        self._lines["storey"].setPlaceholderText(tr("Each part by its level") if has_file else "Level 0")

    def _browse(self) -> None:
        if path := ask_to_open(tr("The architect's file"), "IFC (*.ifc *.ifczip)"):
            self._lines["architect"].setText(path)
            self._lines["architect"].setModified(True)
            self._list_storeys()

    def _list_storeys(self) -> None:
        line = self._lines["architect"]
        if not line.isModified():
            return
        line.setModified(False)
        self._storey.clear()
        self._problem.clear()
        try:
            self._storey.addItems(
                ["", *setting_of(self._text("architect")).names()] if line.text().strip() else []
            )
        except InputError as error:
            self._problem.setText(str(error))

    def _text(self, name: str) -> str:
        return self._lines[name].text().strip()

    def chosen(self) -> Options:
        return Options(
            self._colours.currentData(),
            self._schema.currentData(),
            self._text("architect") or None,
            self._lines["storey"].text() or None,
            self._georeference(),
            Path(self.selectedFiles()[0]).with_suffix(".bcf") if self._bcf.isChecked() else None,
        )

    def _georeference(self) -> Georeference | None:
        if not any(map(self._text, ("crs", *FIGURES))):
            return None
        figures = {}
        for name in FIGURES:
            with located(name):
                if not self._text(name) and name != "rotation":
                    raise InputError(tr("is missing; a place on the map needs the CRS and the whole origin"))
                # Surveyors give three decimals, so a point is taken as the decimal mark.
                figures[name] = number(self._text(name) or "0", doubtful=",")
        return Georeference(crs=self._text("crs").upper(), unit=self._unit.currentData(), **figures)

    def accept(self) -> None:
        if self.selectedFiles() and not Path(self.selectedFiles()[0]).is_dir():
            try:
                options = self.chosen()
                options.validate_for(self.selectedFiles()[0])
            except InputError as error:
                self._problem.setText(str(error))
                return
            if options.bcf and Path(options.bcf).exists() and not self._may_replace(Path(options.bcf)):
                return
        super().accept()

    def _may_replace(self, path: Path) -> bool:
        question, buttons = tr("{} exists. Replace it?").format(path.name), QtGui.QMessageBox
        box = QtGui.QMessageBox(buttons.Warning, self.windowTitle(), question, buttons.Yes | buttons.No, self)
        box.setTextFormat(QtCore.Qt.PlainText)
        return box.exec_() == buttons.Yes

    def remember(self) -> None:
        """The colours are left out: they follow what the document shows."""
        state = {name: line.text() for name, line in self._lines.items()}
        state |= {
            "schema": self._schema.currentData(),
            "unit": self._unit.currentData(),
            "bcf": self._bcf.isChecked(),
        }
        if state != self._recalled:
            self._document.Meta = self._document.Meta | {REMEMBERED: json.dumps(state)}

    def _recall(self) -> None:
        self._recalled = dict.fromkeys(self._lines, "") | {"schema": "IFC4", "unit": "metre", "bcf": False}
        with suppress(ValueError, TypeError):
            self._recalled |= json.loads(self._document.Meta.get(REMEMBERED, "{}"))
        for name, line in self._lines.items():
            line.setText(str(self._recalled[name]))
        for box in (self._schema, self._unit):
            box.setCurrentIndex(max(box.findData(self._recalled[box.objectName()]), 0))
        self._bcf.setChecked(bool(self._recalled["bcf"]))


def _choice(name: str, titles: dict[str, str]) -> Any:
    box = QtGui.QComboBox(objectName=name)
    for value, title in titles.items():
        box.addItem(title, value)
    return box


def _row(*items: Any) -> Any:
    row = QtGui.QHBoxLayout()
    for item in items:
        is_narrow = isinstance(item, str | QtGui.QPushButton)
        row.addWidget(QtGui.QLabel(item) if isinstance(item, str) else item, 0 if is_narrow else 1)
    return row
