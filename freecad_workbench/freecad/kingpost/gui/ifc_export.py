"""The command that exports IFC."""

from pathlib import Path

import FreeCAD
from PySide import QtGui

from freecad.kingpost.gui.files import announce, checked
from freecad.kingpost.gui.words import tr
from kingpost.packages import imported


def export_ifc() -> None:
    from freecad.kingpost.gui.ifc_dialog import ExportDialog
    from kingpost_ifc.exporter import write

    imported("ifcopenshell", "IFC export")
    model, result = checked()
    dialog = ExportDialog(FreeCAD.ActiveDocument)
    try:
        if dialog.exec_() != QtGui.QDialog.Accepted:
            return
        dialog.remember()
        path, options = dialog.selectedFiles()[0], dialog.chosen()
    finally:
        dialog.deleteLater()
    write(model, result, path, options)
    announce(tr("{} and {}").format(path, Path(options.bcf).name) if options.bcf else path, result)
