"""Importing IFC, and its revision, in FreeCAD's window."""

import sys
from pathlib import Path

import FreeCAD
from PySide import QtGui

from window import button, command_with_file, open_workbench, screenshot, settle, widget

sys.path.append(str(Path(__file__).parents[1]))


def roof(path, is_revised):
    from architects_files import Drawing

    drawing = Drawing(unit="m")
    for number in range(3) if is_revised else range(1, 4):
        y = 900 * number + 50 * (is_revised and number == 2)
        slope = {"origin": (0, y, 2800), "x": (2, 0, 1), "z": (-1, 0, 2), "slopes": ((0, 0.5), (0, -0.5))}
        drawing.beam("Sparren <b>", 4000, 80, 200, key=str(number), material="Fichte", **slope)
    plate = drawing.beam(
        "Wall plate",
        3000,
        140,
        280 if is_revised else 240,
        origin=(0, 0, 2500),
        x=(0, 1, 0),
        material="GL24h",
    )
    drawing.open_up(plate, drawing.across(drawing.circle(80), 400, 1300))
    drawing.beam("Post", 2350, 140, 140, origin=(0, 900, 0), x=(0, 0, 1), z=(1, 0, 0), material="Solid")
    drawing.beam("Lintel", material="Steel S235")
    drawing.beam("Gable", kind="IfcWall")
    return drawing.saved(path)


def main(folder):
    open_workbench()
    from freecad.kingpost.document.reading import read_model

    command_with_file("ImportIfc", roof(Path(folder, "roof.ifc"), False))
    assert widget("Summary").text() == "roof.ifc: 5 added, 1 skipped"
    box = widget("Grades").cellWidget(0, 2)
    box.setCurrentText("C24 EN 338")
    box.activated.emit(box.currentIndex())
    screenshot(Path(folder, "first.png"))
    button("OK", widget("KingpostIfcImport"))
    document = FreeCAD.ActiveDocument
    before, steps = read_model(document), document.UndoCount
    assert [member.material for member in before.members] == [*["C24 EN 338"] * 3, "GL24h EN 14080", ""]

    for answer in ("Cancel", "OK"):
        assert read_model(document) == before
        command_with_file("ImportIfc", roof(Path(folder, "roof B.ifc"), True))
        assert widget("Summary").text() == "roof B.ifc: 1 added, 1 moved, 1 resized, 1 removed, 1 skipped"
        screenshot(Path(folder, "revised.png"))
        button(answer, widget("KingpostIfcImport"))
    screenshot(Path(folder, "document.png"))
    assert (document.getObjectsByLabel("Wall plate")[0].Depth, document.UndoCount) == (280, steps + 1)
    document.undo()
    document.recompute()
    assert {*read_model(document).members} == {*before.members}

    Path(folder, "short.ifc").write_text(Path(folder, "roof.ifc").read_text()[:900])
    command_with_file("ImportIfc", Path(folder, "short.ifc"))
    settle()
    assert "is truncated" in widget("qt_msgbox_label", QtGui.QLabel).text()
    button("OK")
