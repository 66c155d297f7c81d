"""Stress fields and second opinions for columns in FreeCAD's window."""

from pathlib import Path

import FreeCAD
import FreeCADGui

from window import button, choose, command, open_workbench, screenshot, select, settle, widget


def is_drawn():
    scene = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    return [node.getName() for node in scene.getChildren()].count("KingpostStresses") == 1


def page():
    return widget("AdvicePage").toPlainText()


def main(folder):
    open_workbench()
    stress_fields(Path(folder))
    columns(Path(folder))


def stress_fields(folder):
    import kingpost
    from freecad.kingpost.document.reading import read_model
    from freecad.kingpost.gui import waiting
    from freecad.kingpost.gui.actions import show

    show(kingpost.example("roof-beams"))
    document = FreeCAD.ActiveDocument
    (beam,) = document.getObjectsByLabel("Pitched cambered")
    before = read_model(document), len(document.Objects), document.UndoCount
    for obj in document.getObjectsByLabel("Members")[0].Group:
        obj.Visibility = obj is beam
    select(beam)
    command("StressField")
    select()
    assert widget("AdviceMember").currentText() == "Pitched cambered"
    choose("Component", "Across the grain")
    assert is_drawn() and "Left out: the rods across the apex" in page()
    screenshot(folder / "stress-field.png")
    choose("Component", "No contours")
    assert not is_drawn() and "Tension across" in page()
    choose("Component", "Shear")

    widget("Tie").setValue(24)
    assert not is_drawn() and not page()
    choose("OuterGrade", "GL32h EN 14080")
    assert is_drawn() and "The ends are held together by" in page()
    choose("AdviceMember", "Round post")
    assert not is_drawn() and "cannot describe round timber" in widget("AdviceNotice").text()

    # With no patience, the progress bar shows at once.
    patience, waiting.PATIENCE_SECONDS = waiting.PATIENCE_SECONDS, 0
    canceller = waiting.QtCore.QTimer(interval=1)
    canceller.timeout.connect(
        lambda: getattr(waiting.QtGui.QApplication.activeModalWidget(), "cancel", list)()
    )
    canceller.start()
    choose("AdviceMember", "Curved")
    canceller.stop()
    waiting.PATIENCE_SECONDS = patience
    assert not is_drawn() and widget("AdviceNotice").text() == "Cancelled."
    assert (read_model(document), len(document.Objects), document.UndoCount) == before

    button("Calculate")
    assert is_drawn()
    beam.Width = 190
    assert not is_drawn() and not page()
    button("Calculate")
    assert is_drawn()
    widget("KingpostStressField").close()
    assert not is_drawn()
    command("StressField")
    FreeCAD.closeDocument(document.Name)
    settle()
    assert not page()
    button("Calculate")
    assert widget("AdviceNotice").text() == "No document is open."
    widget("KingpostStressField").close()


def columns(folder):
    import kingpost
    from freecad.kingpost.gui.actions import show

    show(kingpost.example("frame"))
    command("ColumnOpinions")
    choose("AdviceMember", "Right strut")
    assert "never in compression" in widget("AdviceNotice").text()
    choose("AdviceMember", "Beam")
    assert "N = 52.9 kN and M = 220.3 kNm" in page()
    screenshot(folder / "columns.png")
