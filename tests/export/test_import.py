"""Members from IFC files: the fit, what is no bar, materials, and Kingpost's own exports."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest

import kingpost
import kingpost_ifc
from architects_files import FORMS, SCHEMAS, UNITS, Drawing, changes, corners_of, gap, imported
from builders import forces, random_rotation, strut_joint
from ifc_reading import volume
from kingpost.examples import EXAMPLES
from kingpost.geometry.machining import machined, member_blank
from kingpost.geometry.piece import Piece
from kingpost.model.identity import global_id_of
from kingpost_ifc.exporter import write

SAMPLE = Path(__file__).parents[3] / "shared/samples/Building-Structural.ifc"


def only_member(drawing, folder):
    (member,) = imported(drawing.saved(folder / "a.ifc")).model.members
    return member


def status_under_a_small_load(member):
    loaded = replace(member, material="C24", forces=forces(N=1))
    return kingpost.check(
        kingpost.Model(members=[loaded], combinations=[{"id": "ULS", "duration": "short"}])
    ).status


@pytest.mark.skipif(not SAMPLE.exists(), reason="buildingSMART's sample is not beside the clone")
def test_the_sample_gives_six_members_that_match_its_quantities():
    file, members = ifcopenshell.open(str(SAMPLE)), imported(SAMPLE).model.members
    assert len(members) == 6
    for member in members:
        stated = ifcopenshell.util.element.get_pset(file.by_guid(member.global_id), "Qto_BeamBaseQuantities")
        assert member.length == pytest.approx(stated["Length"], abs=0.01)
        assert Piece(member).volume / 1e9 == pytest.approx(stated["NetVolume"], rel=1e-6)
        assert (member.material, member.mesh, member.doubt) == ("", None, None)


@pytest.mark.parametrize(("schema", "unit"), list(product(SCHEMAS, UNITS)))
def test_random_bars_come_back(schema, unit, tmp_path):
    random = np.random.default_rng([SCHEMAS.index(schema), list(UNITS).index(unit)])
    storey = random.uniform(-5e5, 5e5, 3)
    drawing, expected = Drawing(schema, unit, storey=storey), {}
    for number, form in enumerate(FORMS * 3):
        sizes = random.uniform((2000, 40, 40), (12_000, 300, 600))
        slopes = random.uniform(-1, 1, (2, 2)) * random.integers(0, 2, (2, 2))
        turn, origin = random_rotation(random), random.uniform(-2e4, 2e4, 3)
        kind = ("IfcBeam", "IfcColumn", "IfcMember")[number % 3]
        item = drawing.bar(*sizes, slopes, form)
        element = drawing.element(form, item, kind=kind, key=str(number), origin=origin, x=turn[0], z=turn[2])
        ends = np.outer([0, sizes[0]], turn[0]) + origin + storey
        corners = corners_of(*sizes, slopes) @ turn + origin + storey
        expected[element.GlobalId] = ends, sorted(sizes[1:]), slopes.any(1).sum(), corners, kind[3:].lower()
    members = imported(drawing.saved(tmp_path / "a.ifc")).model.members
    assert [member.global_id for member in members] == list(expected)
    for member in members:
        ends, section, cuts, corners, role = expected[member.global_id]
        assert (member.mesh, member.doubt, len(member.cuts), member.role) == (None, None, cuts, role)
        assert np.abs(ends - [member.start, member.end]).max() < 0.01
        assert sorted((member.width, member.depth)) == pytest.approx(section, abs=0.01)
        assert gap(corners, Piece(member).solid.vertices) < 0.05


def test_meshes_in_single_precision_and_with_a_placement_that_tells_nothing(tmp_path):
    random, drawing, expected = np.random.default_rng(1), Drawing(), []
    for number in range(30):
        slopes = random.uniform(-1, 1, (2, 2)) * random.integers(0, 2, (2, 2))
        corners = corners_of(5000, 80, 200, slopes) @ random_rotation(random) + random.uniform(-5e4, 5e4, 3)
        drawing.element(str(number), drawing.faceted(corners.astype("f4").astype(float).round(2)))
        expected.append(corners)
    members = imported(drawing.saved(tmp_path / "a.ifc")).model.members
    for member, corners in zip(members, expected, strict=True):
        assert not member.mesh
        assert gap(corners, Piece(member).solid.vertices) < 0.1


def test_a_mapped_item_that_is_scaled_mirrored_and_moved(tmp_path):
    drawing, slopes = Drawing(unit="m"), ((0.3, 0), (0, 0.5))
    item = drawing.bar(2000, 50, 100, slopes, "mapped")
    axes = map(drawing.direction, ((1, 0, 0), (0, -1, 0)))
    item.MappingTarget = drawing.new(
        "IfcCartesianTransformationOperator3D", *axes, drawing.point((5, 6, 7)), 2.0
    )
    drawing.element("a", item)
    corners = corners_of(2000, 50, 100, slopes) * (2, -2, 2) + (5, 6, 7)
    assert gap(corners, Piece(only_member(drawing, tmp_path)).solid.vertices) < 0.01


def test_the_depth_is_the_upright_side_and_in_a_column_the_larger_one(tmp_path):
    drawing = Drawing()
    drawing.beam("flat", 3000, 100, 200, z=(0, 1, 0))
    drawing.beam("upside down", 3000, 100, 200, z=(0, 0, -1))
    drawing.beam("post", 3000, 200, 100, x=(0, 0, 1), z=(1, 0, 0))
    found = [(m.width, m.depth, m.up) for m in imported(drawing.saved(tmp_path / "a.ifc")).model.members]
    assert found == [(200, 100, (0, 0, 1)), (100, 200, (0, 0, 1)), (100, 200, (0, 1, 0))]


def side_view(*corners):
    return lambda d: d.element("a", d.across(d.outline(corners), 120))


def opened(item):
    return lambda d: d.open_up(d.beam("a"), item(d))


H_SHAPE = [(-60, -120), (60, -120), (60, -80), (10, -80), (10, 80), (60, 80), (60, 120), (-60, 120)]
ARC = [
    (r * np.sin(a), r * np.cos(a)) for r, s in ((9000, 1), (9300, -1)) for a in s * np.linspace(-0.2, 0.2, 30)
]
NO_BARS = {
    "notch": side_view((0, 60), (200, 60), (200, 0), (4000, 0), (4000, 240), (0, 240)),
    "birdsmouth": side_view((0, 0), (500, 0), (520, 40), (600, 0), (4000, 0), (4000, 240), (0, 240)),
    "taper": side_view((0, 0), (4000, 0), (4000, 400), (0, 240)),
    "slight taper": side_view((0, 0), (4000, 0), (4000, 245), (0, 240)),
    "double taper": side_view((0, 0), (4000, 0), (4000, 240), (2000, 400), (0, 240)),
    "curve": side_view(*ARC),
    "channel": lambda d: d.element("a", d.along(d.outline(H_SHAPE), 4000)),
    "round": lambda d: d.element("a", d.along(d.circle(200), 4000)),
    "service hole": opened(lambda d: d.across(d.circle(100), 200, 2000)),
    "drilling": opened(lambda d: d.across(d.circle(12), 200, 2000)),
    "blind mortise": opened(lambda d: d.across(d.rectangle(100, 80), 40, 2000, 120)),
    "saw kerf": opened(lambda d: d.across(d.rectangle(3, 100), 200, 2000, -120)),
    "side by side": lambda d: d.element(
        "a", *(d.along(d.rectangle(60, 240), 4000, (0, y, 0)) for y in (0, 60))
    ),
    "end to end": lambda d: d.element(
        "a", *(d.along(d.rectangle(60, 240), 2000, (x, 0, 0)) for x in (0, 2000))
    ),
}


@pytest.mark.parametrize("name", NO_BARS)
def test_what_is_no_bar_stays_a_mesh_and_cannot_pass(name, tmp_path):
    drawing = Drawing()
    NO_BARS[name](drawing)
    revision = imported(drawing.saved(tmp_path / "a.ifc"))
    (member,) = revision.model.members
    assert "kept as a mesh" in revision.changes[0].detail
    assert Piece(member).volume == pytest.approx(volume(drawing.file.by_type("IfcBeam")[0]), rel=0.01)
    assert status_under_a_small_load(member) == "incomplete"


def test_a_body_with_an_item_that_cannot_be_built_is_in_doubt(tmp_path):
    drawing = Drawing()
    drawing.element(
        "a", drawing.bar(3000, 100, 200), drawing.along(drawing.outline([(0, 0), (9, 0), (0, 0)]), 100)
    )
    assert "could not be built" in only_member(drawing, tmp_path).doubt


def test_a_plain_bar_can_pass(tmp_path):
    drawing = Drawing()
    drawing.beam("a")
    assert status_under_a_small_load(only_member(drawing, tmp_path)) == "pass"


def test_a_stub_and_an_opening_that_took_nothing_are_in_doubt(tmp_path):
    drawing = Drawing()
    drawing.beam("stub", 300, 120, 400)
    drawing.open_up(drawing.beam("missed"), drawing.across(drawing.circle(100), 200, 9000))
    drawing.open_up(
        drawing.beam("broken"), drawing.across(drawing.outline([(0, 0), (9, 0), (0, 0)]), 200, 900)
    )
    stub, missed, broken = imported(drawing.saved(tmp_path / "a.ifc")).model.members
    assert "grain" in stub.doubt
    assert "opening" in missed.doubt
    assert "opening" in broken.doubt


@pytest.mark.parametrize(
    ("material", "grade"),
    [
        ("GL24h", "GL24h EN 14080"),
        ("Brettschichtholz_GL 28c", "GL28c EN 14080"),
        ("Glulam GL32c (EN 1194)", "GL32c EN 1194"),
        ("C24", "C24 EN 338"),
        ("Timber C30", "C30 EN 338"),
        ("C30", ""),
        ("GL24h or GL28h", ""),
        ("Glulam GL24", ""),
        *(
            (name, "")
            for name in ("CLT C24", "Brettsperrholz C24", "GL28h/c", "GL28h or GL24", "Timber C24-16")
        ),
        ("Glulam GL 24 h - spruce", "GL24h EN 14080"),
        ("Holz C24 DIN 1052", ""),
        ("Solid", ""),
        (None, ""),
        ("Concrete C30", None),
        ("C30/37", None),
        ("S355J2", None),
        ("Stahlbeton", None),
    ],
)
def test_a_grade_is_taken_only_where_the_file_states_it(material, grade, tmp_path):
    drawing = Drawing("IFC2X3")
    drawing.beam("a", material=material)
    revision = imported(drawing.saved(tmp_path / "a.ifc"))
    assert [member.material for member in revision.model.members] == [grade] * (grade is not None)
    assert changes(revision) == {("skipped" if grade is None else "added", "a")}


def test_the_grade_in_the_property_set_of_a_types_material(tmp_path):
    drawing = Drawing()
    beam, material = drawing.beam("a", material=None), drawing.new("IfcMaterial", "Type 7")
    grade = drawing.new("IfcPropertySingleValue", "StrengthGrade", None, drawing.new("IfcLabel", "C30"))
    drawing.new("IfcMaterialProperties", "Pset_MaterialWood", None, [grade], material)
    kind = drawing.rooted("IfcBeamType", "type", PredefinedType="JOIST")
    drawing.rooted("IfcRelAssociatesMaterial", "type", RelatedObjects=[kind], RelatingMaterial=material)
    drawing.rooted("IfcRelDefinesByType", "type", RelatedObjects=[beam], RelatingType=kind)
    member = only_member(drawing, tmp_path)
    assert (member.material, member.role) == ("C30 EN 338", "joist")


def test_what_cannot_be_read_is_skipped_with_its_reason(tmp_path):
    drawing = Drawing()
    drawing.element("bodiless")
    drawing.beam("far", origin=(5e8, 0, 0))
    drawing.element("flat", drawing.along(drawing.outline([(0, 0), (100, 0), (0, 0)]), 3000))
    drawing.beam("good")
    revision = imported(drawing.saved(tmp_path / "a.ifc"))
    reasons = {change.name: change.detail for change in revision.changes if change.kind == "skipped"}
    assert (list(reasons), [m.id for m in revision.model.members]) == (["bodiless", "far", "flat"], ["good"])
    assert "no body" in reasons["bodiless"]
    assert "100 km" in reasons["far"]


def test_names_stay_text_and_ids_become_distinct(tmp_path):
    drawing, name = Drawing(), "=Träger 'a' \"<b>\" C:\\x/😀"
    for number, text in enumerate((name, "Joist", "Joist", "Joist 1", "two\nlines", " ")):
        drawing.beam(text, key=str(number))
    drawing.beam("twin", key="0")
    members = imported(drawing.saved(tmp_path / "a.ifc")).model.members
    assert [m.id for m in members] == [name, "Joist 2", "Joist 3", "Joist 1", "two lines", "beam", "twin"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_comes_back_from_its_export(name, tmp_path):
    model, path = kingpost.example(name), tmp_path / "a.ifc"
    write(model, kingpost.Result(()), path)
    back = {member.global_id: member for member in imported(path).model.members}
    for member in (member for member in model.members if member.shape_type == "straight"):
        found = back[global_id_of(member, model.name)]
        assert (found.id, found.role) == (member.id, member.role)
        assert found.material.startswith(member.material)
        assert np.abs(np.subtract([found.start, found.end], [member.start, member.end])).max() < 0.1
        assert (found.width, found.depth) == pytest.approx((member.width, member.depth), abs=0.1)
        assert found.frame.axes == pytest.approx(member.frame.axes, abs=1e-6)
        assert bool(found.mesh) == bool(member.built_up or member.notches or member.holes)
        if not found.mesh:
            assert gap(*(machined(m, *member_blank(m)).vertices for m in (found, member))) < 0.1
            assert "dropped" in found.doubt
    if name != "bridge":
        again = imported(path, model).model
        assert replace(again, members=[replace(m, imported=None) for m in again.members]) == model


def test_an_opening_that_the_architect_adds_to_an_export_is_not_dropped(tmp_path):
    model, path = kingpost.Model(**strut_joint(20)), tmp_path / "a.ifc"
    kingpost_ifc.export(model, path)
    drawing = Drawing()
    drawing.file = ifcopenshell.open(str(path))
    drawing.new, drawing.storey = drawing.file.create_entity, None
    strut = next(element for element in drawing.file.by_type("IfcElement") if element.Tag == "strut")
    drawing.context = strut.Representation.Representations[0].ContextOfItems
    drawing.open_up(strut, drawing.across(drawing.circle(60), 300, 900))
    drawing.saved(path)
    assert [member.id for member in imported(path).model.members if member.mesh] == ["strut"]
    revision = imported(path, model)
    assert changes(revision) == {("reshaped", "strut"), ("in doubt", "strut")}
    assert kingpost.check(revision.model).verdict("strut").status == "not_checked"


def test_members_without_a_grade_or_with_an_own_class_come_back_without_one(tmp_path):
    model, path = kingpost.example("built-up"), tmp_path / "a.ifc"
    weak = {"id": "C24, weakened", "base": "C24", "f_mk": 10}
    members = [replace(m, material=weak["id"] * (n == 0)) for n, m in enumerate(model.members)]
    assert kingpost_ifc.export(replace(model, materials=[weak], members=members), path).status != "pass"
    assert [member.material for member in imported(path).model.members] == [""] * len(members)
