"""Exporting IFC with its options in FreeCAD's window. The architect's file is synthetic."""

import sys
from pathlib import Path

import FreeCAD
from PySide import QtCore, QtGui

from window import Qt, button, choose, command, open_workbench, press, screenshot, type_into, widget

sys.path.append(str(Path(__file__).parents[1]))


def in_dialog(work):
    """The command returns only once `work` has closed its dialog."""
    failures = []

    def answer():
        dialog = QtGui.QApplication.activeModalWidget()
        if not isinstance(dialog, QtGui.QFileDialog):
            QtCore.QTimer.singleShot(100, answer)
            return
        try:
            work(dialog)
        except Exception as error:
            failures.append(error)
            dialog.reject()

    QtCore.QTimer.singleShot(100, answer)
    command("ExportIfc")
    if failures:
        raise failures[0]


def enter(name, text):
    type_into(widget(name), text)
    widget(name).editingFinished.emit()


def save_as(path):
    widget("fileNameEdit").setText(str(path))
    press(widget("fileNameEdit"), Qt.Key_Return)


def main(folder_name):
    open_workbench()
    import kingpost
    from builders import strut_joint
    from freecad.kingpost.gui.actions import show
    from ifc_settings import House

    folder, document = Path(folder_name), show(kingpost.Model(**strut_joint(57.9)))
    house = House("IFC4", 1000).saved(folder)

    def fill_in(dialog):
        screenshot(folder / "empty.png")
        enter("architect", __file__)
        assert "is no IFC file" in widget("Problem").text()
        enter("architect", str(house))
        choose("storey", "Dach")
        choose("schema", "IFC4X3")
        widget("bcf").click()
        enter("crs", "EPSG:25832")
        enter("eastings", "691000,125")
        save_as(folder / "joint")
        assert widget("Problem").text().startswith("northings: is missing")
        screenshot(folder / "refused.png")
        enter("northings", "5335000")
        enter("height", "520")
        save_as(folder / "joint")

    def decline(dialog):
        assert (widget("storey").currentText(), widget("eastings").text()) == ("Dach", "691000,125")
        QtCore.QTimer.singleShot(500, lambda: button("No", QtGui.QApplication.activeModalWidget()))
        save_as(folder / "taken.ifc")
        button("Cancel", dialog)

    in_dialog(fill_in)
    document.saveAs(str(folder / "joint.FCStd"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.openDocument(str(folder / "joint.FCStd"))
    (folder / "taken.bcf").write_text("somebody's comments")
    in_dialog(decline)
