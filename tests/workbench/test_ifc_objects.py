"""Imported members in a document, and revisions of them."""

from dataclasses import replace

import FreeCAD
import numpy as np
import pytest

import kingpost
from architects_files import Drawing, changes, corners_of, gap, imported
from builders import strut_joint
from documents import named, result_of
from freecad.kingpost.document import connecting
from freecad.kingpost.document.building import new_document
from freecad.kingpost.document.ifc_import import apply_revision, present_state
from freecad.kingpost.document.reading import read_model
from freecad.kingpost.document.transactions import transaction
from kingpost.geometry.piece import Piece
from kingpost_ifc.importing.reading import read_members
from kingpost_ifc.importing.revision import Revision


@pytest.fixture
def take(tmp_path):
    def take_in(document, with_holes=(), **beams):
        drawing = Drawing()
        for name, values in beams.items():
            beam = drawing.beam(name, **values)
            if name in with_holes:
                drawing.open_up(beam, drawing.across(drawing.circle(80), 400, 900))
        model, host = present_state(document)
        revision = Revision(model, read_members(drawing.saved(tmp_path / "a.ifc")), {}, host)
        with transaction(document, "Import"):
            apply_revision(document, revision, "a")
        return revision

    return take_in


def at(y, **values):
    return {"origin": (0, y, 0), **values}


def test_no_grade_and_a_doubt_survive_saving(document, take, tmp_path):
    take(document, ["holed"], cut=at(0, slopes=((0.2, 1), (0, 0))), holed=at(900), stub=at(1800, length=300))
    before = read_model(document)
    document.saveAs(str(tmp_path / "a.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "a.FCStd"))
    assert read_model(document) == before
    assert [(m.material, bool(m.mesh), bool(m.doubt)) for m in before.members] == [
        ("", False, False),
        ("", True, False),
        ("", False, True),
    ]
    assert {check.rule for check in result_of(document).checks} == {"member.grade", "member.doubt"}
    assert not take(
        document, ["holed"], cut=at(0, slopes=((0.2, 1), (0, 0))), holed=at(900), stub=at(1800, length=300)
    ).changes


def test_a_revision_is_one_step_to_undo(document, take):
    take(
        document,
        ["mesh", "mended", "gone"],
        **{n: at(900 * y) for y, n in enumerate(("bar", "mesh", "mended", "gone"))},
    )
    named(document, "bar").Material, named(document, "mesh").Lamella = "C24 EN 338", 40
    named(document, "bar").LineInDepth = "Top"
    document.recompute()
    before, count, steps = read_model(document), len(document.Objects), document.UndoCount
    slopes = ((0, 0), (0, 1))
    revision = take(
        document, ["mesh"], bar=at(50, slopes=slopes), mesh=at(950), mended=at(1800), new=at(5000)
    )
    after = {member.id: member for member in read_model(document).members}
    assert after.keys() == revision.members.keys() == {"bar", "mesh", "mended", "new"}
    for name, member in revision.members.items():
        assert gap(Piece(member).solid.vertices, Piece(after[name]).solid.vertices) < 0.01
    assert (
        gap(np.add(corners_of(4000, 120, 240, slopes), (0, 50, 0)), Piece(after["bar"]).solid.vertices) < 0.01
    )
    assert (after["bar"].material, after["mesh"].lamella, after["mended"].mesh) == ("C24 EN 338", 40, None)
    assert document.UndoCount == steps + 1
    document.undo()
    document.recompute()
    restored = read_model(document)
    assert ({*restored.members}, len(document.Objects)) == ({*before.members}, count)


def test_plates_and_bolts_go_with_their_member(take, tmp_path):
    strut, drawing = {"length": 1635, "width": 215, "depth": 225}, Drawing()
    drawing.beam("strut", **strut, origin=(-135, 0, 0))
    model, (member,) = (
        kingpost.Model(**strut_joint(20)),
        imported(drawing.saved(tmp_path / "a.ifc")).model.members,
    )
    document = new_document(
        replace(model, members=[replace(member, material="GL32c", forces=model.members[0].forces)])
    )
    utilisation = result_of(document).utilisation
    take(document, strut=strut | {"origin": (0, 70, 300)})
    assert result_of(document).status == "incomplete"
    named(document, "strut").Doubt = ""
    assert (result_of(document).status, result_of(document).utilisation) == (
        "pass",
        pytest.approx(utilisation),
    )


def test_a_connection_is_made_on_members_without_a_grade_and_keeps_a_removed_one(document, take):
    chord = {"length": 3000, "width": 200, "depth": 280, "origin": (-1500, 0, 0)}
    post = {"length": 2000, "width": 200, "depth": 200, "x": (0, 0, 1), "z": (1, 0, 0), "origin": (0, 0, 140)}
    take(document, chord=chord, post=post)
    joint = connecting.connection(document, named(document, "chord", "post"), [])
    assert result_of(document).verdict("post").status != "pass"
    assert changes(take(document, chord=chord | {"depth": 320})) == {
        ("resized", "chord"),
        ("kept", "post"),
        ("in doubt", "post"),
    }
    assert ([part.Label for part in joint.Members], named(document, "chord").Depth) == (
        ["chord", "post"],
        320,
    )
    assert result_of(document).status != "pass"


def test_expressions_copies_and_containers(document, take):
    take(document, bound=at(0), contained=at(900), copied=at(1800))
    named(document, "bound").setExpression("Depth", "240 mm")
    copy = document.copyObject(named(document, "copied"))
    part = document.addObject("App::Part", "Part")
    part.addObject(named(document, "contained"))
    part.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(30, 0, 0))
    document.recompute()
    revision = take(document, bound=at(0, depth=300), contained=at(1000))
    members = {member.id: member for member in read_model(document).members}
    assert members.keys() == {"bound", "contained", copy.Label}
    assert (members["bound"].depth, "has an expression" in members["bound"].doubt) == (240, True)
    assert members["contained"].start == pytest.approx((0, 1000, 0), abs=1e-6)
    assert ("removed", "copied") in changes(revision)
