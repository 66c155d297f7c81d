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

    window = FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1800, 1000)
    FreeCADGui.activateWorkbench("KingpostWorkbench")
    FreeCADGui.runCommand("Kingpost_Example")
    document = FreeCAD.ActiveDocument
    document.saveAs(str(Path(folder, "frame.FCStd").resolve()))
    export(read_model(document), Path(folder, "frame.ifc"))

    tree = results_panel().tree
    tree.topLevelItem(0).setExpanded(True)
    tree.setCurrentItem(tree.topLevelItem(0).child(1))
    window.findChild(QtGui.QDockWidget, "Report view").hide()
    screenshot(Path(folder, "frame.png"))


def screenshot(path: Path) -> None:
    for _ in range(12):
        QtCore.QCoreApplication.processEvents()
        time.sleep(0.05)
    QtGui.QApplication.primaryScreen().grabWindow(0).save(str(path))
