"""Steps that run inside FreeCAD's window, as a user would take them. Each leaves a screenshot."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import numpy as np
from FreeCAD import Vector
from pivy import coin
from PySide import QtCore, QtGui

from window import (
    button,
    choose,
    click,
    command,
    command_with_file,
    drag,
    mouse,
    open_workbench,
    press,
    screenshot,
    select,
    settle,
    type_in_cell,
    type_into,
    widget,
)

STORED = Path(__file__).with_name("stored")


def main(step, folder):
    if step != "without_kingpost":
        open_workbench()
    globals()[step](Path(folder))
    screenshot(Path(folder, f"{step}.png"))


def made(name, *selected):
    select(*selected)
    command(name)
    button("OK")
    return FreeCADGui.Selection.getSelection()[0]


def named(label):
    return FreeCAD.ActiveDocument.getObjectsByLabel(label)[0]


def look(obj):
    from kingpost.reports.colours import LEGEND

    return next(
        (name for name, colour in LEGEND if np.allclose(colour, obj.ViewObject.ShapeColor[:3], atol=0.01)),
        "own",
    )


def headline():
    return widget("KingpostResults").findChildren(QtGui.QLabel)[0].text()


def message():
    """That of the open box, which it closes."""
    (box,) = (box for box in FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox) if box.isVisible())
    text = box.text()
    box.accept()
    settle(0.2)
    return text


def overlay():
    """The texts of its dimension lines; None if there is none."""
    for node in FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren():
        if node.getName() == "KingpostOverlay":
            leaves = (
                leaf
                for group in node.getChildren()
                if isinstance(group, coin.SoGroup)
                for leaf in group.getChildren()
            )
            return [str(leaf.string.getValues()[0]) for leaf in leaves if leaf.getField("string")]
    return None


def from_the_front():
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewFront()
    view.fitAll()
    settle()
    return view


def tie_with_strut():
    command("Beam")
    type_in_cell("ForceTable", "N", "10")
    button("OK")
    command("Strut")
    type_in_cell("ForceTable", "N", "25")
    button("OK")
    return named("Beam"), named("Strut"), made("Connect", named("Beam"), named("Strut"))


def turning_red(folder):
    command("Example")
    document, strut, bolts = FreeCAD.ActiveDocument, named("Right strut"), named("Right bolts at head")
    assert (headline()[:4], look(strut)) == ("PASS", "up to 80%")
    bolts.ViewObject.doubleClicked()
    handle, along = (
        np.array(bolts.Placement.Base) + np.array([0, -107.5, 0]),
        np.array(bolts.Placement.Rotation.multVec(Vector(1, 0, 0))),
    )
    settle()
    assert strut.ViewObject.Transparency == 65
    drag(handle, handle + 9 * along, handle + 28 * along)
    assert any(text.startswith("a3,t 7") and text.endswith("< 84") for text in overlay()), overlay()
    screenshot(folder / "dragged.png")
    button("OK")
    assert (look(strut), look(named("Left strut"))[:5], strut.ViewObject.Transparency, overlay()) == (
        look(bolts),
        "up to",
        0,
        None,
    )
    assert strut.Status == "FAIL"
    document.undo()
    settle(2)
    assert headline().startswith("PASS")
    document.redo()
    settle(2)
    command_with_file("ExportIfc", folder / "moved.ifc")
    document.saveAs(str(folder / "moved.FCStd"))
    choose("Status", "FAIL")
    choose("Part", "Right strut")
    tree = widget("KingpostResults").findChild(QtGui.QTreeWidget)
    assert tree.topLevelItemCount() == 1
    rows = [tree.topLevelItem(0).child(index) for index in range(tree.topLevelItem(0).childCount())]
    row = next(row for row in rows if "loaded end" in row.text(0))
    tree.setCurrentItem(row)
    tree.itemClicked.emit(row, 0)
    assert "from the loaded end" in widget("KingpostResults").findChild(QtGui.QPlainTextEdit).toPlainText()
    assert (FreeCADGui.Selection.getSelection(), len(overlay())) == ([bolts], 1)
    assert FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height.getValue() < 1000
    screenshot(folder / "zoomed.png")
    # Looking for a widget takes time, in which the check could follow.
    title = widget("KingpostResults").findChildren(QtGui.QLabel)[0]
    strut.Depth = 230
    assert ("out of date" in title.text(), tree.topLevelItemCount(), overlay(), look(strut)) == (
        True,
        0,
        None,
        "not checked",
    )


def reopening(folder):
    FreeCAD.openDocument(str(folder / "moved.FCStd"))
    command("Results")
    settle(2)
    assert (headline()[:4], named("Right strut").Status) == ("FAIL", "FAIL")
    command("Colour")
    assert [round(value, 2) for value in named("Right strut").ViewObject.ShapeColor[:3]] == [0.87, 0.71, 0.47]
    from_the_front()


def without_kingpost(folder):
    assert "KingpostWorkbench" not in FreeCADGui.listWorkbenches()
    FreeCAD.openDocument(str(folder / "moved.FCStd"))
    view = from_the_front()
    hits = {
        (view.getObjectInfo((x, y)) or {}).get("Object")
        for x in range(0, view.getSize()[0], 25)
        for y in range(0, view.getSize()[1], 25)
    }
    assert {named(label).Name for label in ("Beam", "Right strut", "Node plate, front")} <= hits


def stored_documents(folder):
    """They were saved by FreeCAD 0.20 without a window."""
    FreeCAD.openDocument(str(STORED / "version-1.FCStd"))
    command("Results")
    settle(2)
    assert headline().startswith("FAIL")
    from_the_front()
    click((0, 0, 0))
    assert FreeCADGui.Selection.getSelection() == [named("Beam")]
    FreeCAD.openDocument(str(STORED / "version-2.FCStd"))
    named("Node").ViewObject.doubleClicked()
    type_into(widget("Rows"), "1")
    button("OK")
    assert len(named("Node").Proxy.records(named("Node"))[-1].points) == 2


def cancelling_and_undoing(folder):
    beam, strut, connection = tie_with_strut()
    document, volumes = beam.Document, [obj.Shape.Volume for obj in (beam, strut, connection)]
    assert document.UndoNames == ["Connect", "Strut", "Beam"]
    connection.ViewObject.doubleClicked()
    choose("Template", "Slotted-in plates")
    type_into(widget("Diameter"), "1.6 cm")
    settle(1.2)
    assert (connection.Diameter.Value, beam.Shape.Volume < volumes[0]) == (16, True)
    type_into(widget("Diameter"), "45")
    button("OK")
    assert "diameter: must be between 6 and 30 mm" in widget("Banner").text()
    screenshot(folder / "refused.png")
    button("Cancel")
    assert np.allclose([obj.Shape.Volume for obj in (beam, strut, connection)], volumes)
    assert (document.UndoCount, headline()[:4], beam.ViewObject.Transparency) == (3, "PASS", 0)
    select()
    command("Deck")
    button("Cancel")
    assert (len(document.Objects), document.UndoCount) == (4, 3)
    beam.ViewObject.doubleClicked()
    type_into(widget("Depth"), "500")
    settle(1.2)
    FreeCADGui.runCommand("Std_Undo")
    settle(1.2)
    assert (FreeCADGui.Control.activeDialog(), beam.Depth.Value, headline()[:4]) == (False, 360, "PASS")
    connection.ViewObject.doubleClicked()
    FreeCAD.closeDocument(document.Name)
    settle()
    assert not FreeCADGui.Control.activeDialog()


def one_document_after_another(folder):
    """PySide may hand out the wrapper of a widget that is gone for a new one at its address."""
    for _ in range(8):
        FreeCADGui.runCommand("Kingpost_Beam")
        assert FreeCADGui.Control.activeDialog()
        button("OK")
        FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
        settle(0.1)


def dragging(folder):
    _, strut, connection = tie_with_strut()
    connection.ViewObject.doubleClicked()
    settle()
    bolts = connection.Proxy.records(connection)[-1]
    handle, along = bolts.centres[0] + np.array([0, -70, 0]), np.array(bolts.x_axis)
    drag(handle, handle + 40 * along, release=False)
    assert any(text.startswith("a1 4") for text in overlay()), overlay()
    mouse(QtCore.QEvent.MouseButtonRelease, handle + 40 * along)
    mouse(QtCore.QEvent.MouseMove, handle + 90 * along)
    settle()
    moved = connection.Proxy.records(connection)[-1].centres - bolts.centres
    assert np.allclose(moved, [40 * along, *np.zeros((3, 3))], atol=2.5), moved
    assert (widget("Banner").text()[:4], look(strut)) == ("FAIL", "distance or fit fails")
    button("Own layouts")
    screenshot(folder / "one_moved.png")
    type_in_cell("LayoutTable", "Moves", " ", entry=1)
    settle()
    assert widget("Banner").text().startswith("PASS")
    button("OK")


def plain_messages(folder):
    beam, _, connection = tie_with_strut()
    document = beam.Document
    select(beam)
    FreeCADGui.runCommand("Std_Delete")
    assert message() == '"Beam" is kept, because it is part of "Connection". Delete that first, or with it.'
    for name, selected, words in (
        ("Connect", [connection], "not a timber member"),
        ("Connect", [], "First select"),
        ("Connect", connection.Members, 'already have "Connection"'),
        ("CopyConnection", [connection], "No other free node"),
        ("Weld", [], "select two steel parts"),
    ):
        select(*selected)
        command(name)
        assert words in message(), name
    document.addProperty("App::PropertyString", "IfcFilePath") if hasattr(document, "addProperty") else None
    if hasattr(document, "IfcFilePath"):
        command("Beam")
        assert "locked IFC document" in message()
        document.removeProperty("IfcFilePath")
    assert (len(document.Objects), headline()[:4]) == (4, "PASS")
    select(beam, connection)
    FreeCADGui.runCommand("Std_Delete")
    assert [obj.Label for obj in document.Objects] == ["Design basis", "Strut"]
    document.undo()
    settle(1.5)
    assert headline().startswith("PASS")


def modelling(folder):
    beam = made("Beam")
    beam.Length, beam.Label = 1200, "<b>Tie</b> & co"
    FreeCAD.ActiveDocument.recompute()
    from_the_front()
    select()
    click((200, -70, 20))
    command("BoltGroup")
    button("OK")
    bolts = named("Bolts")
    assert (bolts.Through, abs(bolts.FromEnd.Value - 200) < 4, abs(bolts.AboveAxis.Value - 20) < 4) == (
        [beam],
        True,
        True,
    )
    plates = [made("Plate", bolts) for _ in range(2)]
    assert ([plate.HostFace for plate in plates], set(bolts.Through)) == (["Front", "Back"], {beam, *plates})
    bolts.ViewObject.doubleClicked()
    type_in_cell("LoadTable", "Fx", "-30")
    screenshot(folder / "bolts.png")
    button("OK")
    assert bolts.Load1_Fx.getValueAs("kN") == -30
    select()
    command("Cable")
    view = from_the_front()
    button("Pick", widget("End"))
    click((1150, -70, 60))
    assert named("Cable").End == Vector(1200, 0, 0), named("Cable").End
    button("OK")
    block = FreeCAD.ActiveDocument.addObject("Part::Box", "Block")
    block.Length, block.Width, block.Height, block.Placement.Base = 500, 100, 200, Vector(-300, 0, -700)
    FreeCAD.ActiveDocument.recompute()
    block.ViewObject.DiffuseColor = faces = [(index / 5, 0.0, 1.0, 0.0) for index in range(6)]
    solid = made("TimberSolid", block)
    command("Colour")
    solid.ViewObject.DiffuseColor = faces
    for _ in range(2):
        command("Colour")
    assert np.allclose(solid.ViewObject.DiffuseColor, faces, atol=0.01)
    link = FreeCAD.ActiveDocument.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement.Base = solid, Vector(0, 600, -900)
    (folder / "own.csv").write_text("id,diameter,design_force\nmine,12,80\n")
    command_with_file("Catalogue", folder / "own.csv")
    named("Cable").Product = "mine"
    command("Colour")
    assert link.ViewObject.OverrideMaterial
    view.fitAll()
    command_with_file("SaveModel", folder / "own.json")
    command_with_file("OpenModel", folder / "own.json")
    assert named("Cable").Product == "mine"


def every_panel(folder):
    command("Example")
    for label in (
        "Design basis",
        "Beam",
        "Mitre plate",
        "Hanger, back",
        "Hanger pin, back",
        "Lug weld, back",
        "Left seat",
    ):
        named(label).ViewObject.doubleClicked()
        settle(0.3)
        assert widget("Banner").text().startswith("PASS"), label
        screenshot(folder / f"panel {label}.png")
        button("OK")
    assert FreeCAD.ActiveDocument.UndoCount == 0


def pasting(folder):
    beam, strut, _ = tie_with_strut()
    clipboard = QtGui.QApplication.clipboard()
    command("Basis")
    clipboard.setText("ULS\tshort\r\nWind\tInstantaneous\r\n")
    press(widget("CombinationTable"), QtCore.Qt.Key_V, "v", QtCore.Qt.ControlModifier)
    settle(1.2)
    screenshot(folder / "basis.png")
    button("OK")
    strut.ViewObject.doubleClicked()
    clipboard.setText("N [kN]\tCombination\n12,5\tULS\n\N{MINUS SIGN}3\tStorm\n")
    button("Paste", widget("KingpostTask"))
    assert (
        'pasted row 2: Combination: unknown value "Storm"' in widget("Banner").text(),
        strut.Force1_N.getValueAs("kN"),
    ) == (True, 25), widget("Banner").text()
    clipboard.setText(clipboard.text().replace("Storm", "Wind"))
    button("Paste", widget("KingpostTask"))
    button("OK")
    assert [(row.combination, row.N) for row in strut.Proxy.record(strut).forces] == [
        ("ULS", 12.5),
        ("Wind", -3),
    ]
    command("Forces")
    dialog = widget("KingpostForces")
    clipboard.setText("member;combination;x [m];My\nBeam;ULS;0;0\nBeam;ULS;3;1.200\n")
    button("Paste", dialog)
    assert "row 2: My" in widget("Problem").text()
    clipboard.setText(clipboard.text().replace("1.200", "1,5") + "Beam;Wind;;0,125\n")
    button("Paste", dialog)
    screenshot(folder / "forces.png")
    button("OK", dialog)
    assert [(row.x, row.My) for row in beam.Proxy.record(beam).forces] == [(0, 0), (3000, 1.5), (None, 0.125)]
    assert (headline()[:4], beam.Document.UndoNames[0]) == ("PASS", "Design forces")


def mistyping(folder):
    beam, strut, connection = tie_with_strut()
    strut.ViewObject.doubleClicked()
    type_into(widget("Depth"), "197,5")
    type_in_cell("ForceTable", "N", "9OO")
    type_in_cell("ForceTable", "Vz", "500 N")
    button("OK")
    assert (strut.Depth.Value, strut.Force1_Vz.getValueAs("kN")) == (197.5, 0.5)
    assert '"9OO"' in widget("Banner").text(), widget("Banner").text()
    screenshot(folder / "refused.png")
    type_in_cell("ForceTable", "N", "25")
    widget("ForceTable").setCurrentCell(2, 0)
    for text, words in (
        ("1,200", "thousands"),
        ("1.200 kN", "thousands"),
        ("ULS\t\t25", "is empty"),
        ("Combination\tN\tN\nULS\t900\t5", "the column"),
    ):
        QtGui.QApplication.clipboard().setText(text)
        button("Paste", widget("KingpostTask"))
        assert (words in widget("Banner").text(), strut.Force1_N.getValueAs("kN")) == (True, 25), text
    type_into(widget("Width"), "120")
    settle()
    assert "equally wide" in widget("Banner").text()
    button("Cancel")
    connection.ViewObject.doubleClicked()
    beam.Document.saveAs(str(folder / "open.FCStd"))
    button("Cancel")
    FreeCAD.closeDocument(beam.Document.Name)
    FreeCAD.openDocument(str(folder / "open.FCStd"))
    assert named("Beam").ViewObject.Transparency == 0


def typing(folder):
    """In FreeCAD's own property editor, and slowly, so that a check in mid-word would show."""
    beam = made("Beam")
    beam.ForceCount = 1
    settle()
    views = FreeCADGui.getMainWindow().findChildren(QtGui.QTreeView)
    editor = next(
        view for view in views if view.isVisible() and "PropertyEditor" in view.metaObject().className()
    )
    model, flags = editor.model(), QtCore.Qt.MatchExactly | QtCore.Qt.MatchRecursive
    (name,) = model.match(model.index(0, 0), QtCore.Qt.DisplayRole, "N", 1, flags)
    editor.setCurrentIndex(name.sibling(name.row(), 1))
    editor.scrollTo(name)
    editor.edit(name.sibling(name.row(), 1))
    settle()
    field = next(box for box in editor.findChildren(QtGui.QAbstractSpinBox) if box.isVisible())
    field.selectAll()
    for key, letter in (*((0, letter) for letter in "57.9"), (QtCore.Qt.Key_Return, "")):
        press(field, key, letter)
        settle()
    assert (beam.Force1_N.UserString, beam.Status) == ("57.90 kN", "pass"), (beam.Force1_N, beam.Status)


def examples(folder):
    command("ExampleAsPublished")
    assert look(named("Beam")) == "too weak"
    command("ExampleBuiltUp")
    (folder / "annex.json").write_text('{"title": "Strict", "base": "NO", "gamma_M_solid": 2}')
    command_with_file("Annex", folder / "annex.json")
    assert look(named("Lattice")) == "too weak"
    wire = FreeCAD.ActiveDocument.addObject("Part::Polygon", "Wire")
    wire.Nodes = [Vector(5000, 0, 0), Vector(5000, 0, 3000), Vector(8000, 0, 3600)]
    FreeCAD.ActiveDocument.recompute()
    select(wire)
    command("SteelMember")
    choose("Profile", "IPE 200")
    button("OK")
    assert [(round(obj.Length.Value), obj.Profile) for obj in FreeCADGui.Selection.getSelection()] == [
        (3000, "IPE 200"),
        (3059, "IPE 200"),
    ]
    command("ExampleRoofBeams")
    assert [look(named(label)) for label in ("Arch", "Curved", "Double-tapered")] == [
        "up to 50%",
        "up to 80%",
        "up to 100%",
    ]
    command_with_file("ExportIfc", folder / "roof.ifc")
    assert "up to 80%" in (folder / "roof.ifc").read_text()
    for name in FreeCADGui.listCommands():
        if name.startswith("Kingpost_"):
            assert not QtGui.QIcon(FreeCADGui.Command.get(name).getInfo()["pixmap"]).pixmap(16).isNull(), name


def analysing(folder):
    beam = made("Beam")
    made("Support", beam)
    assert "mechanism" in headline()
    made("Support", beam)
    select(beam)
    command("Load")
    type_into(widget("LoadInKNPerM"), "10")
    settle()
    assert widget("Banner").text().startswith("PASS"), widget("Banner").text()
    screenshot(folder / "load.png")
    button("OK")
    choose("Diagram", "My")
    choose("DiagramCombination", "1.35 G + 1.5 Q")
    # (1.35 x 0.2077 + 15) x 9 / 8
    assert overlay() == ["17.19 kNm"]
    screenshot(folder / "moments.png")
    choose("Diagram", "Reactions")
    assert overlay() == ["22.92 kN"] * 2
    command("Analysis")
    type_in_cell("CaseTable", "Id", "Snow", entry=1)
    type_into(widget("Frequencies"), "2")
    screenshot(folder / "analysis.png")
    button("OK")
    assert (named("Load").Case, headline()[:4]) == ("Snow", "PASS")
    beam.Length = 9000
    assert overlay() is None
    beam.Document.recompute()
    assert (headline()[:4], named("Support001").Shape.BoundBox.XMax > 8900) == ("FAIL", True)


def whole_bridge(folder):
    command("Footbridge")
    type_into(widget("rise"), "30 m")
    button("OK")
    assert "rise: must be between" in widget("Problem").text()
    screenshot(folder / "dialog.png")
    for name, text in (("chord", "14 m"), ("rise", "1.5 m"), ("frame_spacing", "2.8 m")):
        type_into(widget(name), text)
    button("OK")
    choose("Diagram", "Deflected shape")
    choose("DiagramCombination", "service: 1 G + 1 Q left")
    assert "drawn x" in overlay()[0]

    choose("Diagram", widget("Diagram").itemText(0))
    bolts, view = named("Frame 2: node: bolts in Frame 2: near strut"), FreeCADGui.ActiveDocument.ActiveView
    nodes = view.getSceneGraph().getNumChildren()
    bolts.ViewObject.doubleClicked()
    assert widget("Banner").text().startswith("PASS")
    in_front = view.getObjectInfo(tuple(size // 2 for size in view.getSize()))["Object"]
    assert bolts.Document.getObject(in_front) in bolts.Through
    for finish in ("Analyse and check all", "OK"):
        plate = bolts.Through[0].BuiltFrom
        bolts.FromEnd = bolts.FromEnd.Value + 1
        settle(1.5)
        assert widget("Banner").text().startswith("Fasteners only, with the last forces: ")
        assert bolts.Through[0].BuiltFrom != plate
        assert bolts.Status == "out of date" and "out of date" in headline()
        screenshot(folder / "put_off.png")
        button(finish)
        assert bolts.Status == "pass" and "passed" in headline()
    assert view.getSceneGraph().getNumChildren() == nodes


def cancelling_long_work(folder):
    def cancel():
        if isinstance(dialog := QtGui.QApplication.activeModalWidget(), QtGui.QProgressDialog):
            timer.stop()
            dialog.grab().save(str(folder / "progress.png"))
            dialog.findChild(QtGui.QPushButton).click()

    import freecad.kingpost.gui.waiting as waiting

    waiting.PATIENCE_SECONDS = 0
    timer = QtCore.QTimer(interval=10, timeout=cancel)
    timer.start()
    command("Example")
    assert (timer.isActive(), FreeCAD.listDocuments()) == (False, {})
    command("ExampleBridgeMembers")
    assert headline().startswith("PASS")


def preferences_and_translation(folder):
    class Shouting(QtCore.QTranslator):
        def translate(self, context, text, *_):
            return text.upper() if context == "Kingpost" else None

    def answer():
        choose("Annex", "NO")
        choose("Timber", "C24 EN 338")
        screenshot(folder / "preferences.png")
        button("OK", QtGui.QApplication.activeModalWidget())

    QtCore.QTimer.singleShot(2000, answer)
    FreeCADGui.showPreferences("Kingpost")
    QtGui.QApplication.installTranslator(translator := Shouting())
    command("Beam")
    assert "WIDTH" in [label.text() for label in widget("KingpostTask").findChildren(QtGui.QLabel)]
    assert (named("Design basis").Annex, named("Beam").Material) == ("NO", "C24 EN 338")
    QtGui.QApplication.removeTranslator(translator)
