"""Reviewing durability in FreeCAD's window."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import Mesh
from pivy import coin
from PySide import QtCore, QtGui

from window import button, command, open_workbench, screenshot, select, settle, widget


def is_shaded(document):
    scene = FreeCADGui.getDocument(document.Name).ActiveView.getSceneGraph()
    return any(
        scene.getChild(n).getName() == coin.SbName("KingpostWetFaces") for n in range(scene.getNumChildren())
    )


def rows():
    tree = widget("Findings")
    return {item.text(0): item for item in map(tree.topLevelItem, range(tree.topLevelItemCount()))}


def main(folder):
    open_workbench()
    import kingpost
    from freecad.kingpost.gui import waiting
    from freecad.kingpost.gui.actions import show

    post = kingpost.Member(
        id="Pfosten <b>Ö",
        material="GL24h",
        start=(0, 0, 0),
        end=(0, 0, 2000),
        up=(1, 0, 0),
        width=200,
        depth=200,
    )
    document = show(kingpost.Model(members=[post]))
    before = len(document.Objects), document.UndoCount
    command("Durability")
    assert is_shaded(document) and "Level face (1)" in rows()
    assert "Ground clearance was not reviewed" in widget("Advice").toPlainText()
    assert before == (len(document.Objects), document.UndoCount)
    widget("Findings").setCurrentItem(rows()["Exposed end grain (1)"].child(0))
    assert [obj.Label for obj in FreeCADGui.Selection.getSelection()] == [post.id]
    widget("Shade").click()
    assert not is_shaded(document)
    widget("Shade").click()
    assert is_shaded(document)

    # A roof in a container that is moved: 400 mm overhang of the 1155 that 2000 mm need.
    document.openTransaction("Roof")
    house, roof = document.addObject("App::Part", "House"), document.addObject("Part::Box", "Roof")
    assert not is_shaded(document) and not rows()
    house.addObject(roof)
    roof.Length, roof.Width, roof.Placement.Base = 1000, 1000, FreeCAD.Vector(-500, -500, 0)
    house.Placement.Base = FreeCAD.Vector(0, 0, 2000)
    document.recompute()
    document.commitTransaction()
    FreeCADGui.Selection.addSelection(roof)
    command("Durability")
    assert widget("Covers").text() == "Covers: Roof"
    assert rows()["Exposed faces (1)"].child(0).text(1) == "760 mm" and "Level face (1)" not in rows()
    roof.Visibility = False
    assert is_shaded(document)
    widget("HasGround").click()
    assert not is_shaded(document)
    button("Review")
    assert "Near the ground (1)" in rows()
    screenshot(Path(folder, "post.png"))
    document.undo()
    assert not is_shaded(document)
    button("Review")
    assert widget("Covers").text().startswith("No covers") and "Level face (1)" in rows()

    tent = document.addObject("Mesh::Feature", "Tent")
    tent.Mesh = Mesh.createBox(4000, 4000, 10)
    tent.Placement.Base = FreeCAD.Vector(0, 0, 2100)
    select(tent)
    button("Take selection")
    button("Review")
    assert widget("DurabilityHeadline").text().endswith("Members in the rain: 0.")
    select()
    button("Take selection")

    def cancel():
        dialog = QtGui.QApplication.activeModalWidget()
        dialog.cancel() if dialog else QtCore.QTimer.singleShot(0, cancel)

    patience, waiting.PATIENCE_SECONDS = waiting.PATIENCE_SECONDS, 0
    QtCore.QTimer.singleShot(0, cancel)
    button("Review")
    waiting.PATIENCE_SECONDS = patience
    assert not is_shaded(document) and not rows()

    button("Review")
    widget("KingpostDurability").close()
    assert not is_shaded(document)
    command("Durability")
    other = FreeCAD.newDocument()
    settle()
    assert not is_shaded(document) and not widget("HasGround").isChecked()
    button("Review")
    assert widget("DurabilityHeadline").text().endswith("there is no timber to review")
    FreeCAD.closeDocument(other.Name)
    settle()
    button("Review")
    assert is_shaded(document)
    FreeCAD.closeDocument(document.Name)
    settle()
    assert not rows()
