"""What is remembered of a document is never stale: any sequence of edits gives what a fresh read gives."""

from contextlib import contextmanager
from random import Random

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import kingpost
from builders import direction, example_data, forces, strut_joint, timber
from documents import named, opened, result_of
from freecad.kingpost.document import connecting, making, results, shaping
from freecad.kingpost.document.reading import read_model
from freecad.kingpost.objects import memory
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.proxy import is_a
from kingpost.reports.wording import STATUS_WORDS, utilisation_text

FAR = (0, 3000, 0)


def workshop():
    """A joint placed by hand, one from a template, a declared solid, a spreadsheet and a container."""
    data = strut_joint(30)
    data["members"] += [
        timber("chord", 140, 360, before=900, after=900, centre=FAR),
        timber("brace", 140, 180, angle=50, before=0, after=1500, centre=FAR, forces=forces(N=20)),
    ]
    document = opened(data)
    connecting.connection(document, named(document, "chord", "brace")).Label = "Node"
    named(document, "Node").Template = "outer_plates"
    block = document.addObject("Part::Box", "Block")
    block.Length, block.Width, block.Height, block.Placement.Base = 900, 100, 200, Vector(0, -3000, 0)
    document.recompute()
    making.timber_solid(document, [block]).Label = "declared"
    document.addObject("App::Part", "Container")
    # Made here, since FreeCAD 1.0.0 crashes at the next edit once the making of a link is undone.
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement.Base = named(document, "front"), Vector(0, 6000, 0)
    document.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "=45 kN")
    document.recompute()
    return document


class Edits:
    def __init__(self, document, random):
        self.document, self.random, self.choice = document, random, random.choice
        labels = "strut", "front", "back", "bolts", "chord", "brace", "Node"
        self.names = {label: named(document, label).Name for label in labels}

    def the(self, *labels):
        return self.document.getObject(self.names[self.choice(labels)])

    def size(self):
        self.the("strut", "chord", "brace").Depth = self.choice([180, 225, 300, 360])

    def host(self):
        self.the("strut", "brace").Placement.Base += Vector(self.choice([-6, 6]), 0, 0)

    def pattern(self):
        setattr(self.the("bolts"), self.choice(["FromEnd", "SpacingAlong"]), self.choice([70, 100, 135]))

    def layout(self):
        self.the("Node").Columns = self.choice([1, 2, 3])

    def outline(self):
        self.the("front", "back").Outline = self.choice(["Round its fasteners", "Corners"])

    def load(self):
        self.the("brace", "strut").Force1_N = f"{self.choice([-20, 25, 300])} kN"

    def label(self):
        self.the("strut", "front", "bolts", "chord", "Node").Label = f"name {self.random.random():.4f}"

    def parts(self):
        self.the("bolts").Through = [self.the(n) for n in ("strut", "front", "back")[: self.choice([2, 3])]]

    def expression(self):
        self.the("bolts").setExpression("Load1_Fx", self.choice([None, "-Sheet.A1", "-Sheet.A1"]))

    def cell(self):
        self.document.Sheet.set("A1", self.choice(["=20 kN", "=90 kN", "=60 kN"]))

    def basis(self):
        name, values = self.choice(
            [("Combination1_Duration", ["short", "permanent"]), ("Combination1_Id", ["ULS", "A", "B"])]
        )
        setattr(basis_of(self.document), name, self.choice(values))

    def contain(self):
        obj, container = self.the("strut", "front", "bolts", "brace"), self.document.Container
        for folder in (user for user in obj.InList if user.TypeId == "App::DocumentObjectGroup"):
            folder.removeObject(obj)
        (container.removeObject if obj in container.Group else container.addObject)(obj)

    def container(self):
        self.document.Container.Placement.Base = Vector(self.choice([0, 4, 9]), 0, 0)

    def source(self):
        self.document.Block.Height = self.choice([150, 200, 250])

    def link(self):
        link = self.document.Copy
        link.LinkedObject = self.choice([self.the("front"), self.the("back"), self.document.Block])
        link.Placement = Placement(Vector(0, self.choice([6000, 7000]), 0), Rotation())

    def cut(self):
        if self.document.getObject("Cut"):
            self.document.removeObject("Cut")
            return
        cut, tool = (self.document.addObject(*new) for new in (("Part::Cut", "Cut"), ("Part::Box", "Tool")))
        tool.Length, tool.Width, tool.Height = 60, 400, 80
        tool.Placement.Base = Vector(*direction(0, 700)) + Vector(0, -200, 80)
        cut.Base, cut.Tool = self.the("strut"), tool

    def second_group(self):
        if copies := self.document.getObjectsByLabel("more"):
            self.document.removeObject(copies[0].Name)
            return
        copy = self.document.copyObject(self.the("bolts"))
        copy.Label, copy.Rows, copy.Columns = "more", 1, 1


KINDS = [name for name in vars(Edits) if name != "the" and not name.startswith("_")]


@contextmanager
def nothing_remembered():
    """And afterwards all that was remembered, so that a stale record would last."""
    kept = dict(vars(memory._memory))
    memory.forget_all()
    try:
        yield
    finally:
        vars(memory._memory).update(kept)


def attempt(work, *arguments):
    try:
        return work(*arguments)
    except kingpost.InputError as error:
        return str(error)


def as_read(document):
    elements = [obj for obj in document.Objects if is_a(obj, ElementProxy)]
    return [attempt(work, obj) for obj in elements for work in (obj.Proxy.records, shaping.digest)]


def assert_as_fresh(document, history):
    outcome = results.outcome_of(document)
    with nothing_remembered():
        model = attempt(read_model, document)
        result = model if isinstance(model, str) else attempt(kingpost.check, model)
        if isinstance(result, str):
            assert outcome.reason == f"Nothing is checked. {result}", history
            return False
        assert (outcome.model, outcome.result) == (model, result), history
        for obj in (obj for obj in document.Objects if is_a(obj, ElementProxy)):
            records = obj.Proxy.records(obj)
            verdict = result.verdict(*(record.id for record in records))
            assert obj.Status == STATUS_WORDS[verdict.status], history
            assert obj.Utilisation == utilisation_text(verdict.utilisation), history
            memory.forget_all()
            pieces = [obj.Proxy.shape(obj, shaping.scene_of(obj), record) for record in records]
            shown = obj.Shape.transformed(
                obj.getGlobalPlacement().multiply(obj.Placement.inverse()).toMatrix()
            )
            assert corners([shown]) == approx(corners(pieces), abs=1e-3), (obj.Label, history)
    return True


def corners(shapes):
    points = [vertex.Point for shape in shapes for vertex in shape.Vertexes]
    return [len(points), *sum(points, Vector()), sum(point.Length for point in points)]


@pytest.mark.parametrize("seed", range(4))
def test_any_edits_undos_and_redos_give_what_a_fresh_read_gives(seed, monkeypatch):
    # With a reminder, only the objects that have changed are marked, as in the window.
    monkeypatch.setattr(results, "reminders", [lambda _: None] * (seed % 2))
    document, random, history, checked = workshop(), Random(seed), [], 0
    edits = Edits(document, random)
    for kind in random.sample([*KINDS, *["undo"] * 6, *["redo"] * 2], len(KINDS) + 8):
        history.append(kind)
        if kind in ("undo", "redo"):
            getattr(document, kind)()
        else:
            FreeCAD.setActiveTransaction(kind, True)
            getattr(edits, kind)()
            if random.random() < 0.7:
                document.recompute()
            FreeCAD.closeActiveTransaction(random.random() < 0.1)
        remembered = as_read(document)
        with nothing_remembered():
            assert remembered == as_read(document), history
        if random.random() < 0.4:
            results.check_document(document)
            checked += assert_as_fresh(document, history)
    assert checked


@contextmanager
def whole_recomputes():
    class Counter(list):
        def slotRecomputedDocument(self, document):
            self.append(document.Name)

    FreeCAD.addDocumentObserver(counted := Counter([None]))
    try:
        yield lambda: len(counted) - 1
    finally:
        FreeCAD.removeDocumentObserver(counted)


@pytest.mark.parametrize("seed", range(2))
def test_an_edit_by_hand_is_followed_without_recomputing_the_whole_document(seed, monkeypatch):
    monkeypatch.setattr(results, "reminders", [lambda _: None])
    document, random = workshop(), Random(seed)
    document.removeObject("Copy")
    results.check_document(document)
    edits = Edits(document, random)
    with whole_recomputes() as count:
        for kind in random.sample(["size", "host", "pattern", "pattern", "layout", "outline", "load"], 7):
            FreeCAD.setActiveTransaction(kind, True)
            getattr(edits, kind)()
            results.check_document(document)
            FreeCAD.closeActiveTransaction()
            assert assert_as_fresh(document, kind)
            assert not document.isTouched()
        assert count() == 0


def test_an_error_by_hand_is_marked_and_withdraws_the_results(monkeypatch):
    monkeypatch.setattr(results, "reminders", [lambda _: None])
    document = opened(strut_joint())
    FreeCAD.setActiveTransaction("Edit", True)
    named(document, "bolts").setExpression("FromEnd", "1 mm + 1 kg")
    for depth in (270, 315):
        named(document, "strut").Depth = depth
        assert results.check_document(document).reason.endswith("Unit mismatch in plus operation")
        assert "Invalid" in named(document, "bolts").State
    FreeCAD.closeActiveTransaction()


def test_a_group_that_moves_as_a_whole_keeps_its_solids():
    document = opened(strut_joint())
    bolts = named(document, "bolts")
    shape, middle = bolts.Shape, bolts.Shape.BoundBox.Center
    bolts.FromEnd = bolts.FromEnd.Value + 10
    document.recompute()
    assert bolts.Shape.isPartner(shape)
    assert bolts.Shape.BoundBox.Center.distanceToPoint(middle) == approx(10)


def test_an_edit_leaves_other_records_and_shapes_alone():
    document = workshop()
    before, chord = results.outcome_of(document).model, named(document, "chord").Shape
    named(document, "bolts").FromEnd = 140
    for obj in document.Objects:
        if is_a(obj, ElementProxy):
            obj.touch()
    result_of(document)
    pairs = zip(before.elements, results.outcome_of(document).model.elements, strict=True)
    assert [new.id for old, new in pairs if new is not old] == ["bolts"]
    assert named(document, "chord").Shape.isSame(chord)


def test_a_shape_that_was_overwritten_is_built_again():
    document = opened(strut_joint())
    strut, cube = named(document, "strut"), Part.makeBox(1, 1, 1)
    cube.Placement = strut.Placement
    volume, strut.Shape = strut.Shape.Volume, cube
    strut.touch()
    result_of(document)
    assert strut.Shape.Volume == approx(volume)


def test_a_lug_follows_the_pin_of_its_cable():
    document = opened(example_data("frame"))
    lug = named(document, "Lug, front")
    volume = lug.Shape.Volume
    named(document, "Rod 1, front").Product = "rod M30"
    document.recompute()
    assert lug.Shape.Volume > volume + 1000
