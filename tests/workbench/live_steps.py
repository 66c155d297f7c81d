"""Results in FreeCAD's window, where only what has changed is shown anew."""

import sys
from pathlib import Path

import FreeCAD
from PySide import QtGui
from window_steps import headline, look, named

from window import button, command, open_workbench, screenshot, settle, type_in_cell, widget


def main(step, folder):
    open_workbench()
    globals()[step](Path(folder))


def on_show(document):
    tree = widget("KingpostResults").findChild(QtGui.QTreeWidget)
    parts = [tree.topLevelItem(row) for row in range(tree.topLevelItemCount())]
    items = [item for part in parts for item in (part, *map(part.child, range(part.childCount())))]
    boxes = [widget(name, QtGui.QComboBox) for name in ("Status", "Part", "Combination")]
    return (
        [[item.text(column) for column in range(tree.columnCount())] for item in items],
        [[box.itemText(index) for index in range(box.count())] for box in boxes],
        [(obj.Status, obj.Governing, look(obj)) for obj in document.Objects if hasattr(obj, "Status")],
    )


def by_hand(obj, name, value):
    FreeCAD.setActiveTransaction("Edit", True)
    setattr(obj, name, value)
    obj.Document.recompute()
    FreeCAD.closeActiveTransaction()


def edits_show_what_a_whole_refresh_shows(folder):
    command("Example")
    document, bolts = FreeCAD.ActiveDocument, named("Right bolts at head")
    widget("KingpostResults").findChild(QtGui.QTreeWidget).expandAll()
    first, place = on_show(document), bolts.FromEnd.Value
    for edit in (
        lambda: by_hand(bolts, "FromEnd", place - 30),
        lambda: by_hand(named("Left strut"), "Label", "Prop"),
        lambda: (document.undo(), document.undo(), command("Check")),
    ):
        before = on_show(document)
        edit()
        shown = on_show(document)
        assert shown != before
        bolts.FromEnd = bolts.FromEnd
        assert {obj.Status for obj in document.Objects if hasattr(obj, "Status")} == {"out of date"}
        document.recompute()
        assert shown == on_show(document)
    assert shown == first

    document.Basis.CheckOnRecompute = False
    command("Check")
    FreeCAD.setActiveTransaction("Edit", True)
    bolts.FromEnd = place - 30
    assert [look(obj) for obj in (bolts, named("Right strut"))] == ["not checked"] * 2
    settle(1)
    rows, _, objects = on_show(document)
    assert ("out of date" in headline(), rows) == (True, [])
    assert {(status, colour) for status, _, colour in objects} == {("out of date", "not checked")}


def editing_a_long_list(folder):
    sys.path.append(str(Path(__file__).parents[1]))
    from documents import many_combinations, opened

    opened(many_combinations())
    bolts = named("bolts")
    bolts.ViewObject.doubleClicked()
    screenshot(folder / "packed.png")
    button("Edit the entries")
    type_in_cell("LoadTable", "Fx", "-7", entry=1)
    button("OK")
    assert [load.force[0] for load in bolts.Proxy.record(bolts).loads] == [0, -7, *range(-2, -60, -1)]
