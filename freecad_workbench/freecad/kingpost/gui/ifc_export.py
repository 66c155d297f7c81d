"""The command that exports IFC."""

import FreeCAD

from freecad.kingpost.gui.files import announce, ask_to_save, checked
from freecad.kingpost.gui.words import tr
from freecad.kingpost.objects.basis import basis_of
from kingpost.packages import imported


def export_ifc() -> None:
    from kingpost_ifc.exporter import write

    imported("ifcopenshell", "IFC export")
    model, result = checked()
    if path := ask_to_save(tr("Export IFC"), "IFC 4 (*.ifc)", ".ifc"):
        is_coloured = getattr(basis_of(FreeCAD.ActiveDocument), "ColourByUtilisation", False)
        write(model, result, path, "utilisation" if is_coloured else "material")
        announce(path, result)
