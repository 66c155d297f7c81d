"""Solids from other tools, containers and links."""

from math import pi
from pathlib import Path

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Vector
from pytest import approx

from builders import (
    assert_same_results,
    box_mesh,
    checked,
    model,
    record,
    records,
    rules_with,
    strut_joint,
    timber,
)
from documents import hole_centres, named, opened, result_of
from freecad.kingpost.document import making
from freecad.kingpost.document.instances import owner
from freecad.kingpost.document.reading import read_model
from freecad.kingpost.document.results import outcome_of
from freecad.kingpost.objects.basis import basis_of
from kingpost.cli import main

ASKEW = Placement(Vector(100, 2000, -300), Vector(1, 2, 3), 40)
CORNER = Vector(-135, -107.5, -112.5)


def box(document, sizes=(1635, 215, 225), corner=CORNER, kind="Part::Box"):
    made = document.addObject(kind, "Box")
    made.Length, made.Width, made.Height = sizes
    made.Placement.Base = corner
    return made


def part_design_body(document, tmp_path):
    body = document.addObject("PartDesign::Body", "Body")
    body.addObject(box(document, kind="PartDesign::AdditiveBox"))
    return body


def step_file_with_its_holes(document, tmp_path):
    drills = [
        Part.makeCylinder(6.5, 400, Vector(x, -200, z), Vector(0, 1, 0)) for x in (-45, 45) for z in (-45, 45)
    ]
    Part.makeBox(1635, 215, 225, CORNER).cut(drills).exportStep(str(tmp_path / "strut.step"))
    imported = document.addObject("Part::Feature", "Imported")
    imported.Shape = Part.read(str(tmp_path / "strut.step"))
    return imported


def link_to_a_box(document, tmp_path):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = box(document, corner=Vector(0, 9000, 0))
    link.Placement = Placement(CORNER, FreeCAD.Rotation())
    return link


def swap(document, label, declared):
    bolts, old = named(document, "bolts", label)
    bolts.Through = [declared if part is old else part for part in bolts.Through]
    bolts.Load1_On = [declared if part is old else part for part in bolts.Load1_On]
    document.removeObject(old.Name)
    declared.Label = label


@pytest.mark.parametrize(
    "source", [lambda document, _: box(document), part_design_body, step_file_with_its_holes, link_to_a_box]
)
def test_a_declared_solid_is_measured_like_a_native_member(tmp_path, source):
    document = opened(strut_joint())
    solid = making.timber_solid(document, [source(document, tmp_path)])
    solid.Material, solid.ForceCount, solid.Force1_N = "GL32c EN 1194", 1, "40 kN"
    swap(document, "strut", solid)
    assert_same_results(checked(strut_joint()), result_of(document))
    assert solid.Shape.Volume == approx(215 * (1635 * 225 - 4 * pi * 6.5**2))


def test_a_declared_grain_counts():
    document = opened(strut_joint())
    solid = making.timber_solid(document, [box(document)])
    swap(document, "strut", solid)
    solid.Grain = Vector(0, 0, 1)
    assert record(result_of(document), "fastener.lateral").values["alpha"] == approx(90)


def test_a_declared_steel_solid():
    document = opened(strut_joint())
    swap(
        document,
        "front",
        making.steel_solid(document, [box(document, (395, 8, 190), Vector(-300, -115.5, -95))]),
    )
    assert_same_results(checked(strut_joint()), result_of(document))


def test_a_mesh_in_a_model_file_becomes_a_declared_solid():
    data = strut_joint(strut={"mesh": box_mesh([-135, -107.5, -112.5], [1500, 107.5, 112.5])})
    assert_same_results(checked(data), result_of(opened(data)))


def test_an_open_shell_is_not_checked(document):
    shell = document.addObject("Part::Feature", "Shell")
    shell.Shape = Part.Shell(Part.makeBox(900, 90, 200).Faces[1:])
    solid = making.timber_solid(document, [shell])
    assert "open" in record(result_of(document), "member.section", solid.Label).message


def test_a_member_that_is_cut_further_is_measured_as_it_is():
    document = opened(strut_joint())
    strut, bolts = named(document, "strut", "bolts")
    cut = document.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = strut, box(document, (30, 400, 400), Vector(-155, -200, -200))
    assert record(result_of(document), "timber.a3t").capacity == approx(80)
    bolts.FromEnd = 150
    result = result_of(document)
    assert (record(result, "timber.a3t").capacity, result.status) == (approx(95), "pass")
    assert hole_centres(cut) == hole_centres(strut)
    cut.Tool.Placement.Base = Vector(600, -200, 50)
    assert rules_with(result_of(document), "not_checked") == {"member.section"}


def in_container(document, labels):
    container = document.addObject("App::Part", "Joint")
    for label in labels:
        container.addObject(named(document, label))
    return container


def test_a_container_moves_everything_in_it():
    document = opened(strut_joint())
    in_container(document, ("strut", "front", "back", "bolts")).Placement = ASKEW
    assert_same_results(checked(strut_joint()), result_of(document))
    assert read_model(document).members[0].start == approx(tuple(ASKEW.multVec(Vector(-135, 0, 0))))


def test_a_container_moves_one_part_against_the_others():
    document = opened(strut_joint())
    strut, bolts = named(document, "strut", "bolts")
    bolts.Host = None
    in_container(document, ["strut"]).Placement.Base = Vector(7, 0, 0)
    assert record(result_of(document), "timber.a3t").capacity == approx(83)
    assert hole_centres(strut)[0] == (-52, -45)


@pytest.mark.parametrize("count", [0, 3])
def test_a_link_to_a_container_is_checked_as_copies(count):
    document = opened(strut_joint(57.9))
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject, link.ShowElement = in_container(document, ("strut", "front", "back", "bolts")), False
    link.Placement, link.ElementCount = ASKEW, count
    link.PlacementList = [Placement(Vector(0, 500 * index, 0), FreeCAD.Rotation()) for index in range(count)]
    result = result_of(document)
    assert [check.utilisation for check in records(result, "fastener.lateral")] == approx(
        [1.065] * (1 + max(count, 1)), abs=0.001
    )
    assert rules_with(result, "fail") == {"fastener.lateral", "fastener.row"}
    assert outcome_of(document).verdict(link).status == "fail"


def test_a_link_to_a_plate_is_a_plate():
    document = opened(strut_joint())
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement = named(document, "front"), named(document, "back").Placement
    swap(document, "back", link)
    assert_same_results(checked(strut_joint()), result_of(document))


def test_an_undeclared_solid_in_a_group_is_an_error():
    document = opened(strut_joint())
    bolts = named(document, "bolts")
    bolts.Through = [*bolts.Through, box(document)]
    document.recompute()
    assert "declare it" in outcome_of(document).reason


def test_an_intersection_counts_but_not_before_it_is_recomputed():
    document = opened(strut_joint())
    common, tool = (
        document.addObject("Part::MultiCommon", "Common"),
        box(document, (2000, 400, 400), Vector(-130, -200, -200)),
    )
    common.Shapes = [tool, named(document, "strut")]
    assert record(result_of(document), "timber.a3t").capacity == approx(85)
    tool.Placement.Base = Vector(-105, -200, -200)
    document.recompute([named(document, "front")])
    assert outcome_of(document).result is None
    assert record(result_of(document), "timber.a3t").capacity == approx(60)


def test_a_body_on_a_member_keeps_its_grain(document):
    strut, body = making.strut(document), document.addObject("PartDesign::Body", "Body")
    strut.ForceCount = 1
    body.BaseFeature, body.Placement = strut, ASKEW
    assert result_of(document).status == "pass"
    assert read_model(document).members[0].end == approx(
        tuple(ASKEW.multVec(Vector(strut.Length.Value, 0, 0)))
    )


def test_a_sliced_member_is_an_error(document):
    from BOPTools import SplitFeatures

    beam = making.beam(document)
    sliced = SplitFeatures.makeSlice("Slice")
    sliced.Base, sliced.Tools = beam, [box(document)]
    document.recompute()
    assert "use a Cut" in outcome_of(document).reason


def test_a_linked_document(tmp_path, document):
    source = FreeCAD.newDocument()
    linked, own = making.beam(source), making.beam(document)
    linked.ForceCount, own.Start, own.End = 1, Vector(0, 900, 0), Vector(3000, 900, 0)
    source.recompute()
    for each in (source, document):
        each.saveAs(str(tmp_path / f"{each.Name}.FCStd"))
    document.addObject("App::Link", "Copy").LinkedObject = linked
    assert result_of(document).verdict("Copy").status == "pass"
    linked.Force1_N = "4000 kN"
    assert outcome_of(document).result is None
    assert result_of(document).verdict("Copy").status == "fail"
    basis_of(source).ServiceClass = "3"
    document.recompute()
    assert "another design basis" in outcome_of(document).reason
    document.save()
    Path(source.FileName).unlink()
    assert main(["check", document.FileName]) == 2


def test_a_declared_solid_that_is_cut_further_is_followed(document):
    solid, cut = making.timber_solid(document, [box(document)]), document.addObject("Part::Cut", "Cut")
    solid.ForceCount, cut.Base, cut.Tool = 1, solid, box(document, (200, 400, 400), Vector(600, -200, 0))
    assert rules_with(result_of(document), "not_checked") == {"member.section"}
    cut.Base = solid.Source
    document.recompute()
    assert "not followed" in outcome_of(document).reason


@pytest.mark.parametrize(
    ("kind", "key", "cause"),
    [
        ("Part::Compound", "Links", "cuts"),
        ("App::LinkGroup", "ElementList", "kind of link"),
        ("App::Link", "LinkedObject", "holes"),
    ],
)
def test_what_is_not_followed_is_refused(kind, key, cause):
    document = opened(strut_joint())
    other, strut = document.addObject(kind, "Other"), named(document, "strut")
    setattr(other, key, strut if kind == "App::Link" else [strut])
    if cause == "cuts":
        cut = document.addObject("Part::Cut", "Cut")
        cut.Base, cut.Tool = other, box(document, (50, 50, 50))
    document.recompute()
    assert cause in outcome_of(document).reason


def test_a_step_of_a_body_stands_for_the_body(document, tmp_path):
    body = part_design_body(document, tmp_path)
    assert owner(body.Group[0]) is body


def test_an_own_axis_turns_with_its_solid():
    document = opened(model(timber("beam", 200, 200, mesh=box_mesh([-135, -100, -100], [1500, 100, 100]))))
    named(document, "beam").Source.Placement = ASKEW
    assert result_of(document).status == "pass"
    assert read_model(document).members[0].end == approx(tuple(ASKEW.multVec(Vector(1500, 0, 0))))


def test_a_scaled_element_of_a_link_array_is_refused(document):
    link = document.addObject("App::Link", "Copy")
    link.LinkedObject, link.ElementCount = making.beam(document), 2
    link.ElementList[1].Scale = 2
    document.recompute()
    assert "scaled" in outcome_of(document).reason
