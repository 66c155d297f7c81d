"""Fixing joints and sizing members in FreeCAD's window."""

from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from window import button, choose, command, open_workbench, screenshot, select, settle, widget


def statuses(document):
    return {obj.Status for obj in document.Objects if hasattr(obj, "Status")}


@contextmanager
def cancelled():
    """With no patience, the progress bar shows at once."""
    from freecad.kingpost.gui import waiting

    patience, waiting.PATIENCE_SECONDS = waiting.PATIENCE_SECONDS, 0
    canceller = QtCore.QTimer(interval=1)
    canceller.timeout.connect(lambda: getattr(QtGui.QApplication.activeModalWidget(), "cancel", list)())
    canceller.start()
    yield
    canceller.stop()
    waiting.PATIENCE_SECONDS = patience


def main(folder):
    open_workbench()
    import kingpost
    from freecad.kingpost.document.reading import read_model
    from freecad.kingpost.gui.actions import show

    document = show(kingpost.example("frame-as-published"))
    (bolts,), steps = document.getObjectsByLabel("Right bolts at head"), document.UndoCount
    command("Fix")
    assert widget("Joint").currentText() == "Joint of Beam, Right strut (FAIL)"
    assert widget("Proposals").topLevelItemCount() == 3
    widget("Proposals").setCurrentItem(widget("Proposals").topLevelItem(1))
    settle()
    widget("KingpostFix").grab().save(str(Path(folder, "design.png")))

    for lock in ("grade", "pattern", "diameter", "plate"):
        widget(lock).click()
    assert widget("Proposals").topLevelItemCount() == 0
    button("Search", widget("KingpostFix"))
    assert '"Lateral capacity" (EN 1995-1-1 8.2) blocks it' in widget("Remark").text()
    assert widget("Caption").text() == "As it is now"
    screenshot(Path(folder, "blocked.png"))
    choose("Joint", "Joint of Left strut, Right strut (not checked)")
    button("Search", widget("KingpostFix"))
    assert widget("Remark").text().startswith("No design can mend this. The loads")

    choose("Joint", "Joint of Beam, Right strut (FAIL)")
    widget("grade").click()
    given = read_model(document)
    for name in ("Search", "Apply"):
        with cancelled():
            button(name, widget("KingpostFix"))
        assert widget("Remark").text() == "Cancelled. Nothing was changed."
        assert (read_model(document), document.UndoCount) == (given, steps)
        button("Search", widget("KingpostFix"))
    button("Apply", widget("KingpostFix"))
    assert not FreeCADGui.getMainWindow().findChildren(QtGui.QDialog, "KingpostFix")
    assert (statuses(document), document.UndoCount) == ({"pass", "not checked"}, steps + 1)
    assert (bolts.Diameter.Value, bolts.Columns, bolts.Rows) == (12, 2, 2)
    document.undo()
    command("Check")
    assert (bolts.Grade, bolts.Status) == ("4.8", "FAIL")

    (strut,) = document.getObjectsByLabel("Right strut")
    select(strut)
    with cancelled():
        command("SizeMembers")
    assert not FreeCADGui.getMainWindow().findChildren(QtGui.QDialog, "KingpostSize")
    command("SizeMembers")
    assert widget("Sizes").topLevelItemCount() == 1
    screenshot(Path(folder, "size.png"))
    with cancelled():
        button("Apply", widget("KingpostSize"))
    assert (read_model(document), document.UndoCount) == (given, steps)
    button("Apply", widget("KingpostSize"))
    settle()
    assert (strut.Depth.Value, FreeCAD.ActiveDocument.UndoCount) == (180, steps + 1)
