"""A copy of the project in FreeCAD's Mod folder, at first without ifcopenshell. Run by test_add_on."""

import sys
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

from window import button, command, command_with_file, open_workbench, screenshot, widget


def main(folder, name):
    folder, home = Path(folder), Path(FreeCAD.getUserAppDataDir()).resolve()
    packages = str(Path(find_spec("ifcopenshell").origin).parents[1])
    sys.path[:] = [place for place in sys.path if place != packages]
    open_workbench()
    assert Path(sys.modules["kingpost"].__file__).resolve().is_relative_to(home / "Mod" / name)
    assert not QtGui.QPixmap(FreeCADGui.activeWorkbench().Icon).isNull()

    command("ExampleTruss")
    assert "pass" in {getattr(obj, "Status", "") for obj in FreeCAD.ActiveDocument.Objects}
    command("ExportIfc")
    screenshot(folder / "missing.png")
    (message,) = (
        box for box in FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible()
    )
    assert "needs the Python package ifcopenshell" in message.text()
    advice = message.text().partition("To get it")[2]
    message.accept()

    command("Doctor")
    screenshot(folder / "doctor.png")
    report = widget("installation").toPlainText()
    assert advice in report
    assert f"FreeCAD       {FreeCAD.Version()[0]}.{FreeCAD.Version()[1]}" in report
    dialog = widget("installation").window()
    button("Copy", dialog)
    assert QtGui.QApplication.clipboard().text() == report
    dialog.reject()
    (folder / "advice.txt").write_text(advice.replace(FreeCAD.getUserAppDataDir(), ""), "utf-8")

    sys.path.append(packages)
    invalidate_caches()
    command_with_file("ExportIfc", folder / "node.ifc")
    assert "Kingpost_Check" in (folder / "node.ifc").read_text()
