"""Exporting for the shop in FreeCAD's window."""

import sys
from pathlib import Path

import FreeCADGui
from PySide import QtGui

from window import button, command, open_workbench, screenshot, widget


def main(folder):
    open_workbench()
    import kingpost
    from freecad.kingpost.gui.actions import show

    out = Path(folder, "für die Werkstatt")
    show(kingpost.example("frame-as-published"))
    command("ExportShop")
    assert widget("Verdict").text().startswith("FAIL")
    button("OK", widget("KingpostShop"))
    assert widget("Problem").text().startswith("Choose a folder")
    Path(folder, "file").touch()
    widget("Folder").setText(str(Path(folder, "file")))
    button("OK", widget("KingpostShop"))
    assert widget("Problem").text().endswith("it is not a folder")
    widget("Folder").setText(str(out))
    screenshot(Path(folder, "dialog.png"))
    has_dxf = widget("dxf").isChecked()
    button("OK", widget("KingpostShop"))
    assert not FreeCADGui.getMainWindow().findChildren(QtGui.QDialog, "KingpostShop")
    assert "NOT FOR PRODUCTION" in (out / "bill-of-materials.csv").read_text("utf-8")
    assert {path.suffix for path in out.glob("[!.]*")} == {".csv", ".btlx", ".svg", *[".dxf"] * has_dxf}

    # None in sys.modules is how Python marks a package as absent.
    sys.modules["ezdxf"] = None
    show(kingpost.example("roof-beams"))
    command("ExportShop")
    assert not widget("dxf").isEnabled()
    widget("svg").click()
    widget("Folder").setText(str(out))
    button("OK", widget("KingpostShop"))
    assert 'Position 1 ("Arch"). Not in BTLx' in widget("", QtGui.QMessageBox).text()
    screenshot(Path(folder, "left-out.png"))
    button("OK", widget("", QtGui.QMessageBox))
    assert sorted(path.name for path in out.glob("[!.]*")) == ["bill-of-materials.csv", "members.btlx"]
