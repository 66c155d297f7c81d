"""The review of durability, against closed forms and against rays cast one by one."""

import subprocess
import sys
from dataclasses import replace
from math import cos, radians, sin, tan

import numpy as np
import pytest
from lxml import etree

import kingpost
from builders import box_mesh, girder, group, model, random_rotation, rectangle, steel, timber, transformed
from kingpost import InputError, Model, review_durability
from kingpost.advice.durability.shelter import Obstacle, Shelter
from kingpost.geometry.meshes import solid_of
from kingpost.geometry.scene import Scene
from kingpost.progress import reported_to
from kingpost.reports.advice.durability import blocks
from kingpost.reports.calculation.blocks import Drawing, Table

TAN_30 = tan(radians(30))
BEAM = girder(3000, 100, 200)
POST = timber("post", 200, 200, angle=90, before=0, after=2000)


def reviewed(*parts, covers=(), lists=None, **options):
    return review_durability(Model(**model(*parts, **(lists or {}))), covers=covers, **options)


def of_kind(review, kind):
    return {finding.place: finding for finding in review.findings if finding.kind == kind}


def top_of(review, z):
    cells = review.wet["beam"]
    return cells[(cells[..., 2] > z - 0.01).all(-1)].reshape(-1, 3)


def is_shaded(cells, points, margin):
    sides = np.roll(cells, -1, axis=1) - cells
    normals = np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    outward = np.cross(sides, normals[:, None]) / np.maximum(np.linalg.norm(sides, axis=-1), 1e-6)[..., None]

    def distance(point):
        aside, above = ((point - cells) * outward).sum(-1).max(-1), ((point - cells[:, 0]) * normals).sum(-1)
        return np.maximum(aside, np.abs(above)).min()

    return np.array([distance(point) <= margin for point in points])


def sheet(left, right, front, back, z):
    vertices = [[x, y, z] for x, y in rectangle(left, right, front, back)]
    return {"vertices": vertices, "triangles": [[0, 1, 2], [0, 3, 2]]}


@pytest.mark.parametrize(
    ("angle", "depth", "is_sheet"), [(30, 1000, False), (30, 400, True), (45, 700, False), (0, 900, False)]
)
def test_the_zone_under_a_plain_cover_is_depth_times_the_tangent_in_from_each_edge(angle, depth, is_sheet):
    cover = (
        sheet(500, 3500, -1000, 1000, 50 + depth)
        if is_sheet
        else box_mesh((500, -1000, 50 + depth), (3500, 1000, 150 + depth))
    )
    review = reviewed(girder(4000, 3000, 100), covers=[cover], angle=angle, resolution=10)
    half = np.array([1500, 1000]) - depth * tan(radians(angle))
    inside = (half - np.abs(top_of(review, 50)[:, :2] - (2000, 0))).min(-1)
    assert 0 <= inside.max() <= 10
    dry = 4000 * 3000 - of_kind(review, "level_face")["beam"].area
    assert 4 * np.prod(half - 10) <= dry <= 4 * np.prod(half)


@pytest.mark.parametrize("edge", [1500, 18_700])
def test_the_zone_is_as_exact_on_a_long_thin_member(edge):
    cover = box_mesh((edge, -900, 400), (21_000, 900, 450))
    review = reviewed(girder(20_000, 60, 200), covers=[cover], resolution=10)
    assert 0 <= top_of(review, 100)[:, 0].max() - (edge + 300 * TAN_30) <= 10


@pytest.mark.parametrize("as_part", [False, True])
def test_the_overhang_is_depth_times_the_tangent_less_what_is_there(as_part):
    def under(overhang):
        reach = 100 + overhang
        if as_part:
            roof = girder(2 * reach, 2 * reach, 40, id="roof", start=[-reach, 0, 2020], end=[reach, 0, 2020])
            return of_kind(reviewed(POST, roof), "face").get("post")
        cover = box_mesh((-reach, -reach, 2000), (reach, reach, 2040))
        return of_kind(reviewed(POST, covers={"roof": cover}), "face").get("post")

    found = under(400)
    assert 0 <= found.overhang - (2000 * TAN_30 - 400) < 13
    assert 'more overhang of "roof"' in found.message
    assert under(400 + found.overhang) is None
    assert under(400 + found.overhang - 20).overhang == 20


def test_a_pitched_roof_shelters_from_its_eaves_and_a_wall_needs_no_overhang():
    slope = radians(25)
    turn = np.array([[cos(slope), 0, sin(slope)], [0, 1, 0], [-sin(slope), 0, cos(slope)]])
    roof = transformed(box_mesh((-1500, -4000, 0), (0, 4000, 80)), turn, (600, 0, 2100))
    wall = box_mesh((-700, -4000, -100), (-500, 4000, 2650))
    found = of_kind(reviewed(POST, covers={"roof": roof, "wall": wall}), "face")["post"]
    assert 0 <= found.overhang - (2100 * TAN_30 - 500) < 13
    assert '"wall"' not in found.message


def test_no_overhang_is_offered_without_a_cover_above():
    far, low = box_mesh((9000, 0, 3000), (9900, 900, 3100)), box_mesh((200, -500, 900), (900, 500, 950))
    assert {finding.overhang for finding in reviewed(POST, covers=[far, low]).findings} == {None}


@pytest.mark.parametrize("seed", range(8))
def test_rain_through_a_thin_gap_is_found_wherever_it_lies(seed):
    """Thick boards on the beam or above it, with a gap that leans, so that no usual direction passes."""
    random = np.random.default_rng(seed)
    x, gap, z = random.uniform(300, 2700), random.uniform(0.5, 3), 100 + seed % 2 * random.uniform(0, 300)
    lean = (seed > 1) * random.uniform(-0.4, 0.4)
    shear = np.array([[1, 0, lean], [0, 1, 0], [0, 0, 1]])
    boards = [
        transformed(box_mesh((left, -900, 0), (right, 900, 60)), shear, (x, 0, z))
        for left, right in ((-5000, 0), (gap, 5000))
    ]
    review = reviewed(BEAM, covers=boards, angle=30 * (seed > 1), resolution=40)
    landing = x + gap / 2 - lean * (z - 100)
    assert is_shaded(review.wet["beam"], [(landing, 0, 100)], 20).all()
    assert np.abs(top_of(review, 100)[:, 0] - landing).max() < 70
    assert of_kind(review, "level_face")["beam"].overhang in (None, 10)


@pytest.mark.parametrize("x", [410, 1033, 2222])
def test_slanting_rain_is_followed_through_openings_whose_vertical_rain_misses(x):
    def round_a_hole(y):
        spans = (-900, x, -900, 900), (x + 4, 3900, -900, 900), (x, x + 4, -900, y), (x, x + 4, y + 4, 900)
        return [sheet(*span, 100) for span in spans]

    assert reviewed(BEAM, covers=round_a_hole(130), resolution=40).wet
    assert not reviewed(BEAM, covers=round_a_hole(170), resolution=40).wet
    cap = box_mesh((-900, -900, 100), (3900, 60, 110))
    cladding = [box_mesh((left, 60, -200), (right, 80, 110)) for left, right in ((-900, x), (x + 1, 3900))]
    wet = reviewed(BEAM, covers=[cap, *cladding], resolution=40).wet["beam"]
    assert np.abs(wet[..., 0] - x).max() < 45


def test_boards_that_touch_or_whose_gaps_are_covered_keep_the_rain_off():
    boards = [box_mesh((x, -900, 100), (x + 1000, 900, 130)) for x in range(-1500, 4000, 1000)]
    assert not reviewed(BEAM, covers=boards).findings
    boards = [box_mesh((x, -900, 100), (x + 990, 900, 130)) for x in range(-1500, 4000, 1000)]
    battens = [box_mesh((x - 40, -900, 140), (x + 30, 900, 160)) for x in range(-1500, 4000, 1000)]
    assert reviewed(BEAM, covers=boards).findings
    assert not reviewed(BEAM, covers=boards + battens).findings
    assert not reviewed(BEAM, covers=[sheet(-500, 3500, -500, 500, 100)]).findings


def test_an_opening_of_a_tenth_of_a_degree_is_found_anywhere_in_the_cone():
    random, point = np.random.default_rng(1), np.zeros((1, 3))
    for radius in (*random.uniform(0, 1150, 10), 1153, 1158, 1400):
        turn = random.uniform(0, 2 * np.pi)
        x, y = radius * cos(turn), radius * sin(turn)
        pieces = (
            (-3e3, x - 2, -3e3, 3e3),
            (x + 2, 3e3, -3e3, 3e3),
            (x - 2, x + 2, -3e3, y - 2),
            (x - 2, x + 2, y + 2, 3e3),
        )
        sheets = [Obstacle("", solid_of(kingpost.Mesh(**sheet(*piece, 2000))), False) for piece in pieces]
        reached, directions = Shelter(sheets, TAN_30).openings(point, np.array([[0, 0, 1.0]]))
        assert bool(len(reached)) == (radius < 2000 * TAN_30)
        assert np.abs(2000 * directions[:, :2] - (x, y)).max(initial=0) < 2.2


def scattered(solid, count, random):
    faces = random.choice(len(solid.areas), count, p=solid.areas / solid.areas.sum())
    shares = random.dirichlet([1, 1, 1], count)
    return np.einsum("pc,pci->pi", shares, solid.triangles[faces]), solid.normals[faces]


def is_stopped(solids, origins, directions):
    stopped = np.zeros(len(origins), bool)
    for solid in solids:
        spans = solid.spans(origins, directions / np.linalg.norm(directions, axis=1)[:, None])
        stopped[spans.line[spans.end > 0]] = True
    return stopped


@pytest.mark.parametrize("seed", range(1, 4))
def test_whatever_a_single_ray_reaches_is_shaded_and_every_opening_is_real(seed):
    random = np.random.default_rng(seed)
    shapes = [
        {"holes": [{"x": 700, "diameter": 120}]},
        {"shape": {"type": "curved", "inner_radius": 3000, "leg_slope": 9}},
        {},
    ]
    member = transformed(girder(1500, 160, 300, **shapes[seed % 3]), random_rotation(random))
    middle = np.add(member["start"], member["end"]) / 2
    covers = [
        transformed(
            box_mesh((-700, -500, 0), (700, 500, 40)),
            random_rotation(random),
            middle + random.normal((0, 0, 1100), 350),
        )
        for _ in range(9)
    ]
    review = reviewed(member, covers=covers, resolution=20)
    own = Scene(Model(**model(member)).elements).piece("beam").solid
    solids = [own, *(solid_of(kingpost.Mesh(**cover)) for cover in covers)]
    points, normals = scattered(own, 200, random)
    points += 0.1 * normals
    turns, radii = random.uniform(0, 2 * np.pi, 120), TAN_30 * random.uniform(0, 1, 120) ** 0.25
    rays = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), np.ones(120)])
    point, ray = np.nonzero(normals @ rays.T > 0.01)
    wet = np.unique(point[~is_stopped(solids, points[point], rays[ray])])
    assert 0 < len(wet) < len(np.unique(point))
    assert is_shaded(review.wet["beam"], points[wet], 0.5).all()

    facing = np.unique(point)
    shelter = Shelter([Obstacle("", solid, True) for solid in solids], TAN_30)
    reached, directions = shelter.openings(points[facing], normals[facing])
    assert set(wet) <= set(facing[reached])
    assert np.hypot(*directions[:, :2].T).max() <= TAN_30 + 1e-9
    assert not is_stopped(solids, points[facing[reached]], directions).any()


def test_an_open_beam_has_its_top_sides_and_ends_wet_but_only_its_top_in_vertical_rain():
    areas = [{f.kind: f.area for f in reviewed(BEAM, angle=angle).findings if f.area} for angle in (30, 0)]
    assert areas[0] == pytest.approx({"face": 1.54e6, "end_grain": 4e4, "level_face": 3e5})
    assert areas[1] == pytest.approx({"face": 3e5, "level_face": 3e5})


@pytest.mark.parametrize(("slope", "holds_water"), [(0, True), (4, True), (6, False), (15, False)])
def test_a_slope_drains_the_top_of_a_post_but_it_stays_end_grain(slope, holds_water):
    cut = {"point": [0, 0, 1900], "normal": [sin(radians(slope)), 0, cos(radians(slope))]}
    review = reviewed(POST | {"cuts": [cut]})
    assert bool(of_kind(review, "level_face")) == holds_water
    assert of_kind(review, "end_grain")["post"].area == pytest.approx(4e4 / cos(radians(slope)))


def test_a_cap_keeps_the_end_grain_dry():
    assert {
        f.kind for f in reviewed(POST, covers=[box_mesh((-100, -100, 2000), (100, 100, 2002))]).findings
    } == {
        "service_class",
        "face",
    }


def test_ground_clearance_is_reviewed_only_with_a_ground():
    assert "Ground clearance was not reviewed" in " ".join(reviewed(POST).notes)
    assert not of_kind(reviewed(POST), "ground")
    assert not of_kind(reviewed(POST, ground=-300), "ground")
    assert "299 mm above" in of_kind(reviewed(POST, ground=-299.6), "ground")["post"].message
    assert "0 mm above" in of_kind(reviewed(POST, ground=0), "ground")["post"].message
    assert "50 mm below" in of_kind(reviewed(POST, ground=50), "ground")["post"].message


@pytest.mark.parametrize("service_class", [1, 2, 3])
def test_timber_in_the_rain_or_the_ground_needs_service_class_3(service_class):
    data, roof = (
        Model(**model(POST) | {"settings": {"service_class": service_class}}),
        [sheet(-3e3, 3e3, -3e3, 3e3, 2100)],
    )
    for options in ({}, {"covers": roof, "ground": 0}):
        assert bool(of_kind(review_durability(data, **options), "service_class")) == (service_class < 3)
    sheltered = review_durability(data, covers=roof)
    assert not sheltered.findings
    assert ("service class 2 may do" in sheltered.notes[-1]) == (service_class == 3)


def test_a_slot_traps_water_only_where_rain_reaches_its_mouth():
    def post_on(half):
        blade = steel("blade", 12, rectangle(-half, half, -80, 300))
        dowels = group(["post", "blade"], [], origin=(0, 0, 170), kind="dowel", grade="S235")
        return Model(**model(POST, blade, fastener_groups=[dowels]))

    base, hidden = post_on(130), post_on(80)
    assert not of_kind(review_durability(hidden), "slot")
    assert {*of_kind(review_durability(base), "slot")} == {"post"}
    assert not of_kind(review_durability(base), "shoe")
    assert not of_kind(review_durability(base, angle=0), "slot")
    wide = [sheet(-1000, 1000, -1000, 1000, 2000)]
    assert of_kind(review_durability(base, covers=wide), "slot")["post"].overhang == pytest.approx(
        260, abs=10
    )
    assert not of_kind(reviewed(girder(3000, 100, 300, holes=[{"x": 900, "diameter": 30}])), "slot")


def test_a_shoe_closes_round_a_lower_end_and_two_plates_or_a_cap_do_not():
    def kinds(z, *names):
        plates = {
            name: steel(name, 8, rectangle(-100, 100, z, z + 300), y)
            for name, y in (("front", -104), ("back", 104))
        }
        level = {"normal": [0, 0, 1], "origin": [0, 0, 2004 if z else -4]}
        plates["end"] = steel("end", 8, rectangle(-100, 100, -108, 108), **level)
        bolts = group(["front", "post", "back"], [], origin=(0, 0, z + 150))
        return reviewed(POST, *map(plates.get, names), lists={"fastener_groups": [bolts]})

    assert {*of_kind(kinds(0, "front", "back", "end"), "shoe")["post"].parts} == {
        "post",
        "front",
        "back",
        "end",
    }
    assert not of_kind(kinds(0, "front", "back"), "shoe")
    assert not of_kind(kinds(1700, "front", "back", "end"), "shoe")


def test_a_joint_is_reached_only_where_it_is():
    def joints(x):
        other = girder(3000, 100, 200, id="other", start=[0, 100, 0], end=[3000, 100, 0])
        lists = {"fastener_groups": [group(["beam", "other"], [], origin=(x, 0, 0))]}
        return of_kind(
            reviewed(BEAM, other, covers=[sheet(-900, 1500, -900, 900, 300)], lists=lists), "joint"
        )

    assert not joints(1100)
    assert joints(1500)["bolts"].overhang == pytest.approx(95 + 395 * TAN_30, abs=11)


def test_a_bearing_is_a_joint():
    seat = girder(3000, 200, 200, start=[-1500, 0, 2100], end=[1500, 0, 2100])
    lists = {"bearings": [{"id": "seat", "between": ["post", "beam"]}]}
    assert {*of_kind(reviewed(POST, seat, lists=lists), "joint")} == {"seat"}
    assert not of_kind(reviewed(POST, seat, lists=lists, angle=0), "joint")


def test_moving_a_model_and_turning_it_in_plan_changes_nothing():
    data = model(POST, girder(1400, 1400, 40, id="roof", start=[-700, 0, 2020], end=[700, 0, 2020]))
    turn = np.array([[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]])
    here, there = (
        review_durability(Model(**d)).findings for d in (data, transformed(data, turn, (4e7, -7e7, 3e5)))
    )
    assert [(f.kind, f.place, f.overhang) for f in here] == [(f.kind, f.place, f.overhang) for f in there]
    assert [f.area or 0 for f in here] == pytest.approx([f.area or 0 for f in there], rel=0.005)


@pytest.fixture(scope="module")
def bridge():
    whole = kingpost.example("bridge")
    return whole, review_durability(whole)


def test_the_bridges_node_is_dry_in_vertical_rain_but_reached_at_30_degrees(bridge):
    whole, review = bridge
    vertical = review_durability(whole, angle=0)
    assert not of_kind(vertical, "joint")
    assert not [name for name in vertical.wet if "strut" in name]
    assert "steel that stands out into the rain" in vertical.notes[-1]
    nodes = [finding for name, finding in of_kind(review, "joint").items() if name.endswith("node")]
    assert len(nodes) == 22
    # The deck's soffit ends 1250 mm from its axis, at Z = -157.5.
    radius = (20_000**2 + 4700**2) / (2 * 4700)
    points = Scene(whole.elements).piece("Frame 5: near strut").solid.vertices
    outward = np.hypot(points[:, 0] - 20_000, points[:, 1] - 4700 + radius) - radius
    needed = (outward + (-157.5 - points[:, 2]) * TAN_30 - 1250).max()
    assert all(0 <= node.overhang - needed < 13 and '"Deck"' in node.message for node in nodes)


def test_the_narrow_bands_between_the_bridges_plates_are_shaded(bridge):
    (whole, review), random = bridge, np.random.default_rng(0)
    scene = Scene(whole.elements)
    shelter = Shelter([Obstacle(name, scene.piece(name).solid, True) for name in scene.parts], TAN_30)
    for name in (f"Frame {number}: near strut" for number in range(2, 12)):
        points, normals = scattered(scene.piece(name).solid, 600, random)
        wet = points[shelter.reaches(points, normals)]
        assert len(wet) > 50 and is_shaded(review.wet[name], wet, 0.5).all()


def test_the_report_treats_like_parts_once_and_draws_the_worst_joint(bridge):
    whole, review = bridge
    made = list(blocks(whole, kingpost.Result(()), review))
    (table,) = (block for block in made if isinstance(block, Table))
    (node,) = (row for row in table.rows if "node" in row[0])
    assert node[0].endswith("and 21 like it")
    assert len(table.rows) < 30
    (drawing,) = (block for block in made if isinstance(block, Drawing))
    assert "Deck" in "".join(etree.fromstring(drawing.svg).itertext())


def test_the_report_keeps_names_as_text_and_is_silent_without_timber():
    made = blocks(Model(**model(POST | {"id": "<b>Pfosten & Ö"})), kingpost.Result(()))
    html = "".join(block.html() for block in made)
    assert "&lt;b&gt;Pfosten &amp; Ö" in html and "<b>Pfosten" not in html
    assert "not reviewed, since no ground level" in html
    assert not list(blocks(Model(), kingpost.Result(())))


@pytest.mark.parametrize("name", ["truss-node", "built-up"])
def test_every_member_of_an_example_without_a_roof_is_in_the_rain(name):
    example = kingpost.example(name)
    assert review_durability(example).wet.keys() == {member.id for member in example.members}


def test_a_member_with_an_open_mesh_is_named_as_not_reviewed():
    mesh = box_mesh((0, 450, -100), (3000, 550, 100))
    torn = BEAM | {"id": "torn", "mesh": mesh | {"triangles": mesh["triangles"][1:]}}
    assert reviewed(POST, torn).notes[-1] == 'Not reviewed, since the mesh is open: "torn".'


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"angle": -1}, "angle: must be between 0 and 80"),
        ({"angle": float("nan")}, "angle: must be a finite number"),
        ({"ground": "low"}, "ground: must be a number"),
        ({"resolution": 0}, "resolution: must be between"),
        ({"covers": 3}, "covers: must be a list"),
        (
            {"covers": {"roof": {"vertices": [[0, 0, 0]] * 3, "triangles": [[0, 1, 5]]}}},
            'covers "roof": triangles',
        ),
        (
            {"covers": [{"vertices": [[0, 0, 0]] * 3, "triangles": [[0, 1, 2]]}]},
            'covers "Cover 1": its triangles have no area',
        ),
    ],
)
def test_bad_conditions_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        reviewed(POST, **options)


def test_nothing_to_review_and_too_much_are_refused():
    with pytest.raises(InputError, match="no timber"):
        review_durability(replace(Model(**model(POST)), members=()))
    with pytest.raises(InputError, match="resolution: must be at least"):
        reviewed(girder(50_000, 5000, 200), resolution=1)


def test_it_tells_how_far_it_is_and_can_be_ended():
    def cancel(stage, done, total):
        if stage == "Following the rain":
            raise TimeoutError

    with pytest.raises(TimeoutError), reported_to(cancel):
        reviewed(POST)


def test_importing_kingpost_does_not_load_the_survey():
    script = "import sys, kingpost; print('kingpost.advice.durability.survey' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False\n"
