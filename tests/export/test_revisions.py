"""Importing a revised file into a model that an engineer has worked on."""

from dataclasses import replace

import numpy as np
import pytest

import kingpost
import kingpost_ifc
from architects_files import Drawing, changes, corners_of, gap, imported
from builders import box_mesh, forces, girder, strut_joint
from builders import model as model_data
from kingpost.geometry.piece import Piece
from kingpost.model.identity import global_id_of

STRUT = {"length": 1635, "width": 215, "depth": 225, "origin": (-135, 0, 0)}


@pytest.fixture
def drawn(tmp_path):
    def draw(file="a.ifc", **beams):
        drawing = Drawing()
        for name, values in beams.items():
            hole = values.get("hole")
            beam = drawing.beam(name, **{key: value for key, value in values.items() if key != "hole"})
            if hole:
                drawing.open_up(beam, drawing.across(drawing.circle(80), 400, hole))
        return drawing.saved(tmp_path / file)

    return draw


@pytest.fixture
def joined(drawn):
    """The architect's strut, with the engineer's grade, force, plates and bolts. It passes."""
    model, (strut,) = kingpost.Model(**strut_joint(20)), imported(drawn(strut=STRUT)).model.members
    model = replace(model, members=[replace(strut, material="GL32c", forces=model.members[0].forces)])
    assert kingpost.check(model).status == "pass"
    return model


def edited(model, **values):
    return replace(model, members=[replace(model.members[0], **values), *model.members[1:]])


def test_each_kind_of_change_is_listed_and_followed(drawn):
    first = imported(
        drawn(same={}, moved={}, deeper={}, longer={}, cut={}, gone={}), grades={"Timber": "C24"}
    )
    beams = {
        "same": {},
        "moved": {"origin": (0, 30, 40)},
        "deeper": {"depth": 280},
        "longer": {"length": 4500},
    }
    path = drawn("b.ifc", **beams, cut={"slopes": ((0, 0), (0, 1))}, new={})
    revision = imported(path, first.model)
    assert [(c.kind, c.name, c.detail) for c in revision.changes] == [
        ("added", "new", "120 x 240 x 4000 mm, no grade"),
        ("moved", "moved", "its start by 50 and its end by 50 mm"),
        ("resized", "deeper", "from 120 x 240 x 4000 mm to 120 x 280 x 4000 mm"),
        ("resized", "longer", "from 120 x 240 x 4000 mm to 120 x 240 x 4500 mm"),
        ("reshaped", "cut", "its cuts or its body have changed"),
        ("removed", "gone", "120 x 240 x 4000 mm"),
    ]
    assert [member.material for member in revision.model.members] == ["C24"] * 5 + [""]
    assert [replace(member, material="") for member in revision.model.members] == [
        *imported(path).model.members
    ]
    again = imported(path, revision.model)
    assert (again.changes, again.model) == ([], revision.model)


def test_a_joint_goes_with_its_member_and_cannot_pass_until_it_is_reviewed(drawn, joined):
    model = imported(drawn(strut=STRUT | {"origin": (-35, 20, 500)}), joined).model
    assert model.fastener_groups[0] == replace(joined.fastener_groups[0], origin=(100, 20, 500))
    assert model.members[0].forces == joined.members[0].forces
    result = kingpost.check(model)
    assert {result.verdict(element.id).status for element in model.elements} == {"not_checked"}
    reviewed = kingpost.check(edited(model, doubt=None))
    assert (reviewed.status, reviewed.utilisation) == (
        "pass",
        pytest.approx(kingpost.check(joined).utilisation),
    )


def test_a_joint_stays_where_the_other_end_moves_or_the_member_turns(drawn, joined):
    for change in ({"length": 2000}, {"x": (1, 0, 1), "z": (-1, 0, 1)}):
        model = imported(drawn(strut=STRUT | change), joined).model
        assert (model.plates, model.fastener_groups) == (joined.plates, joined.fastener_groups)
        assert kingpost.check(model).status != "pass"


def test_a_joint_is_measured_again_in_a_smaller_section(drawn, joined):
    result = kingpost.check(imported(drawn(strut=STRUT | {"depth": 140}), joined).model)
    assert "timber.a4c" in {check.rule for check in result.checks if check.status == "fail"}


def test_a_removed_member_with_a_joint_is_kept_in_doubt(drawn, joined):
    revision = imported(drawn(other={"origin": (0, 900, 0)}), joined)
    assert changes(revision) == {("added", "other"), ("kept", "strut"), ("in doubt", "strut")}
    assert revision.model.fastener_groups == joined.fastener_groups
    assert kingpost.check(revision.model).verdict("bolts").status == "not_checked"


def test_a_new_opening_or_material_or_grade_puts_a_joined_member_in_doubt(drawn, joined):
    for change in ({"hole": 900}, {"material": "Steel"}, {"material": "C18"}, {"material": "Softwood"}):
        model = imported(drawn(strut=STRUT | change), joined).model
        assert (model.members[0].material, model.members[0].mesh) == ("GL32c", None)
        assert kingpost.check(model).status == "incomplete"


def test_a_member_that_is_drawn_the_other_way_round_is_the_same(drawn, joined):
    revision = imported(drawn(strut=STRUT | {"origin": (1500, 0, 0), "x": (-1, 0, 0)}), joined)
    assert (revision.changes, revision.model) == ([], joined)


def test_the_engineers_changes_stay_unless_the_file_changes_the_same(drawn):
    model = edited(imported(drawn(a={})).model, id="mine", depth=400)
    assert imported(drawn(a={}), model).model == model
    (wider,) = imported(drawn(a={"width": 160}), model).model.members
    assert (wider.id, wider.width, wider.depth, wider.doubt) == ("mine", 160, 400, None)
    (replaced,) = imported(drawn(a={"depth": 260}), model).model.members
    assert replaced.depth == 260
    assert "120 x 400" in replaced.doubt


def test_notches_cuts_and_forces_follow_a_shorter_member(drawn):
    model = edited(
        replace(imported(drawn(a={})).model, combinations=[{"id": "ULS", "duration": "short"}]),
        notches=[{"x": 3800, "length": 200, "depth": 40}],
        cuts=[{"point": (120, 0, 0), "normal": (-1, 0, 1)}],
        forces=[{"combination": "ULS", "x": x, "Vz": 5} for x in (0, 4000)],
    )
    (member,) = imported(drawn(a={"length": 3000, "origin": (0, 700, 0)}), model).model.members
    assert (member.notches[0].x, [row.x for row in member.forces]) == (2800, [0, 3000])
    assert member.cuts[0].point == (120, 700, 0)
    assert "review its forces" in member.doubt


def test_the_files_cuts_replace_its_earlier_ones(drawn):
    model = edited(imported(drawn(a={"slopes": ((0, 1), (0, 0))})).model, lamella=40)
    slopes = ((0, 0), (0.5, 0))
    (member,) = imported(drawn(a={"slopes": slopes, "depth": 300}), model).model.members
    assert gap(corners_of(4000, 120, 300, slopes), Piece(member).solid.vertices) < 0.01


def test_a_member_whose_notch_would_sever_it_is_left_as_it_was_and_stays_listed(drawn):
    model = edited(imported(drawn(a={})).model, notches=[{"x": 0, "length": 200, "depth": 110}])
    revised = imported(drawn(a={"depth": 100}), model).model
    assert edited(revised, doubt=None) == model
    assert "could not follow" in revised.members[0].doubt
    assert changes(imported(drawn(a={"depth": 100}), revised)) == {("resized", "a")}


def test_a_mesh_member_follows_its_hole(drawn):
    model = edited(imported(drawn(a={"hole": 900})).model, lamella=40)
    assert not imported(drawn(a={"hole": 900}), model).changes
    revision = imported(drawn(a={"hole": 1500}), model)
    x = np.array(revision.model.members[0].mesh.vertices)[:, 0]
    assert changes(revision) == {("reshaped", "a")}
    assert set(np.round(x / 500) * 500) == {0, 1500, 4000}


def test_own_members_copies_and_those_of_another_file_are_left_alone(drawn):
    model = imported(drawn("roof.ifc", rafter={}), imported(drawn("floor.ifc", a={}, b={})).model).model
    own = replace(model.members[1], id="own", global_id=None, imported=None)
    model = replace(
        model, members=[*model.members, own, replace(model.members[1], id="copy", global_id=None)]
    )
    revision = imported(drawn("floor, revised.ifc", a={}), model)
    assert changes(revision) == {("removed", "b")}
    assert [member.id for member in revision.model.members] == ["a", "rafter", "own", "copy"]


def returned(model, path, **beam):
    """Its first member comes back as the architect has redrawn it."""
    drawing = Drawing()
    drawing.beam("beam", **beam).GlobalId = global_id_of(model.members[0], model.name)
    return imported(drawing.saved(path), model)


def test_a_drawn_taper_that_comes_back_straight_is_in_doubt(tmp_path):
    shape = {"type": "double_tapered", "apex_depth": 480}
    model = kingpost.Model(**model_data(girder(4000, 120, 240, shape=shape, forces=forces(My=5))))
    (member,) = returned(model, tmp_path / "a.ifc", material="GL24h").model.members
    assert "plain bar" in member.doubt


@pytest.mark.parametrize(("material", "doubt"), [("GL32h", None), ("C18", "C18"), ("Softwood", "Softwood")])
def test_a_drawn_member_that_comes_back_of_another_material_is_in_doubt(material, doubt, tmp_path):
    model = kingpost.Model(**model_data(girder(4000, 120, 240, "GL32h")))
    (member,) = returned(model, tmp_path / "a.ifc", material=material).model.members
    assert doubt in member.doubt if doubt else member.doubt is None


def test_a_drawn_member_and_an_own_solid_are_never_lost(drawn, tmp_path):
    model = kingpost.Model(**model_data(girder(4000, 120, 240, buckling={})))
    back = returned(model, tmp_path / "a.ifc", material="GL24h").model
    assert ("kept", "beam") in changes(imported(drawn(other={}), back))
    model = edited(imported(drawn(a={})).model, mesh=box_mesh([0, -60, -120], [3900, 60, 120]))
    (member,) = imported(drawn(a={"width": 100}), model).model.members
    assert (member.mesh, "your own" in member.doubt) == (model.members[0].mesh, True)


def test_one_replaced_size_of_two_is_in_doubt(drawn):
    model = edited(imported(drawn(a={})).model, width=160, depth=400)
    (member,) = imported(drawn(a={"depth": 200}), model).model.members
    assert (member.width, member.depth, "160 x 400" in member.doubt) == (160, 200, True)


def test_an_opening_in_a_wall_goes_through_its_beams(tmp_path):
    drawing = Drawing()
    beam, wall = drawing.beam("a"), drawing.element("wall", kind="IfcWall", material=None)
    drawing.rooted("IfcRelAggregates", "x", RelatingObject=wall, RelatedObjects=[beam])
    drawing.open_up(wall, drawing.across(drawing.rectangle(400, 300), 400, 2000, 150))
    (member,) = imported(drawing.saved(tmp_path / "a.ifc")).model.members
    assert Piece(member).volume == pytest.approx(120 * (4000 * 240 - 400 * 120))


def test_the_architects_file_is_not_exported_over(drawn):
    path = drawn(a={})
    before = path.read_bytes()
    with pytest.raises(kingpost.InputError, match="imported from"):
        kingpost_ifc.export(imported(path).model, path)
    assert path.read_bytes() == before
