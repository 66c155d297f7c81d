"""The command that writes the files for the shop."""

from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import kingpost
from freecad.kingpost.gui.files import announce, checked
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import plain_label, tell, tr
from kingpost.reports.wording import headline
from kingpost.shop.delivery import USUAL_OUTPUTS, Delivery, chosen_outputs

PACKAGES = {"xlsx": "openpyxl", "dxf": "ezdxf"}
ALARM = "color: #c00; font-weight: bold"
MOST_LISTED = 12


def export_shop() -> None:
    ShopDialog(*checked()).open()


class ShopDialog(QtGui.QDialog):  # type: ignore[misc]
    def __init__(self, model: kingpost.Model, result: kingpost.Result) -> None:
        super().__init__(
            FreeCADGui.getMainWindow(), windowTitle=tr("Export for the shop"), objectName="KingpostShop"
        )
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self._model, self._result, layout = model, result, QtGui.QVBoxLayout(self)
        layout.addWidget(_status(result))
        self._boxes = _choices()
        for box in self._boxes.values():
            layout.addWidget(box)
        saved = FreeCAD.ActiveDocument.FileName
        self._folder = QtGui.QLineEdit(
            f"{Path(saved).with_suffix('')}-shop" if saved else "", objectName="Folder"
        )
        browse, row = QtGui.QPushButton(tr("Choose..."), autoDefault=False), QtGui.QHBoxLayout()
        browse.clicked.connect(self._browse)
        for part in (QtGui.QLabel(tr("Folder")), self._folder, browse):
            row.addWidget(part)
        layout.addLayout(row)
        layout.addWidget(plain_label(tr("The files of an earlier export to this folder are replaced.")))
        self._problem = plain_label()
        self._problem.setObjectName("Problem")
        self._problem.setStyleSheet(ALARM)
        self._folder.textChanged.connect(self._problem.clear)
        layout.addWidget(self._problem)
        buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self._write)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons)
        self.setMinimumWidth(560)

    def _browse(self) -> None:
        if folder := QtGui.QFileDialog.getExistingDirectory(self, self.windowTitle(), self._folder.text()):
            self._folder.setText(folder)

    def _write(self) -> None:
        from kingpost.shop.export import write

        folder = Path(self._folder.text().strip())
        if not folder.is_absolute():
            self._problem.setText(tr("Choose a folder, or type its whole path."))
            return
        try:
            outputs = chosen_outputs(name for name, box in self._boxes.items() if box.isChecked())
            with suppress(CancelledError):
                with progress(self.windowTitle()):
                    delivery = write(self._model, self._result, folder, outputs)
                self.accept()
                _report(delivery, folder)
        except kingpost.InputError as error:
            self._problem.setText(str(error))


def _status(result: kingpost.Result) -> QtGui.QLabel:
    label = plain_label(headline(result))
    label.setObjectName("Verdict")
    if result.status != "pass":
        label.setText(f"{label.text()}\n{tr('Every file will be marked as not for production.')}")
        label.setStyleSheet(ALARM)
    return label


def _choices() -> dict[str, QtGui.QCheckBox]:
    titles = {
        "csv": tr("Bill of materials (CSV)"),
        "xlsx": tr("Bill of materials (xlsx)"),
        "dxf": tr("Plates for cutting (DXF)"),
        "btlx": tr("Straight members for a joinery machine (BTLx)"),
        "svg": tr("A dimensioned drawing of each part (SVG)"),
    }
    boxes = {}
    for name, title in titles.items():
        boxes[name] = box = QtGui.QCheckBox(title, objectName=name, checked=name in USUAL_OUTPUTS)
        if name in PACKAGES and not find_spec(PACKAGES[name]):
            box.setText(tr("{}: needs the Python package {}").format(title, PACKAGES[name]))
            box.setChecked(False)
            box.setEnabled(False)
    return boxes


def _report(delivery: Delivery, folder: Path) -> None:
    announce(str(folder), delivery.result)
    remarks = delivery.remarks
    for remark in remarks:
        FreeCAD.Console.PrintMessage(remark + "\n")
    if len(remarks) > MOST_LISTED:
        remarks[MOST_LISTED:] = [tr("And {} more.").format(len(remarks) - MOST_LISTED)]
    if remarks:
        tell(tr("Export for the shop"), "\n".join([tr("Wrote {}.").format(folder), "", *remarks]))
