"""What scripts/demo does inside FreeCAD."""

import time
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui


def main(folder: str) -> None:
    from freecad.kingpost.document.reading import read_model
    from freecad.kingpost.gui.panel import results_panel
    from kingpost_ifc import export

    open_workbench()
    FreeCADGui.runCommand("Kingpost_Example")
    document = FreeCAD.ActiveDocument
    document.saveAs(str(Path(folder, "frame.FCStd").resolve()))
    export(read_model(document), Path(folder, "frame.ifc"))

    tree = results_panel().tree
    tree.topLevelItem(0).setExpanded(True)
    tree.setCurrentItem(tree.topLevelItem(0).child(1))
    screenshot(Path(folder, "frame.png"))


def open_workbench() -> None:
    """In a window that fills the virtual screen, with only the model's tree docked."""
    window = FreeCADGui.getMainWindow()
    FreeCADGui.activateWorkbench("KingpostWorkbench")
    window.setFixedSize(QtGui.QApplication.primaryScreen().size())
    window.move(0, 0)
    for dock in window.findChildren(QtGui.QDockWidget):
        # FreeCAD 1.0 renamed the dock.
        dock.setVisible(dock.objectName() in ("Combo View", "Model"))
        window.resizeDocks([dock], [330], QtCore.Qt.Horizontal)
    settle()


def settle() -> None:
    for _ in range(12):
        QtCore.QCoreApplication.processEvents()
        time.sleep(0.05)


def screenshot(path: Path) -> None:
    settle()
    QtGui.QApplication.primaryScreen().grabWindow(0).save(str(path))
