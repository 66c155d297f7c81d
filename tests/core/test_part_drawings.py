"""Shop sheets, read back as a shop would: by their figures, and by scaling what is drawn."""

from math import atan, cos, degrees, radians, sin

import numpy as np
import pytest
import shapely
from pytest import approx

import kingpost
from builders import girder, grid, group, model, random_rotation, rectangle, steel, strut_joint, transformed
from drawn import CASES, bolted, case, scene_of, sheet_of
from kingpost.drawing.parts import part_drawing
from svg_reading import Drawing, segments

TIMES = "\N{MULTIPLICATION SIGN}"
EDGE, HIDDEN = 0.35, 0.18


def columns(rows, *keys):
    return np.array([[float(row[key]) for key in keys] for row in rows])


def listed(sheet, title, *keys):
    return sorted(map(tuple, columns(sheet.table(title), *keys).tolist()))


def true_size(view):
    """The view's edges in true mm from their lower left, and what brings other points there."""
    runs = view.runs(EDGE)
    low = np.concatenate(runs).min(0)
    return [(run - low) * view.scale for run in runs], lambda points: (points - low) * view.scale


def running(view, axis):
    """Each running dimension's figure, and where on the paper its extension line starts."""
    lines = [run for run in view.runs(0.13) if len(run) == 4 and abs(run[0, axis] - run[1, axis]) < 0.011]
    lines = [run for run in lines if run[1, 1 - axis] - run[3, 1 - axis] == approx(4, abs=0.02)]
    nearest = (min(view.texts, key=lambda text: text[1].distance(shapely.Point(run[-1]))) for run in lines)
    return {float(text[0]): run[0, axis] for text, run in zip(nearest, lines, strict=True)}


@pytest.mark.parametrize("name", CASES)
def test_every_sheet_is_sound_and_accounts_for_every_hole(name):
    scene = scene_of(case(name))
    for part in (part for part in scene.parts if name != "bridge" or part.startswith("Frame 3:")):
        sheet = Drawing(part_drawing(scene, part, ["Position 1", "Project"]))
        sheet.assert_sound()
        assert sheet.size in ([297, 210], [420, 297])
        fasteners = sum(len(drilling.centres) for drilling in scene.piece(part).drillings)
        rows = sheet.table("Holes")
        assert sorted(int(row["No."]) for row in rows) == list(range(1, len(rows) + 1))
        assert len(rows) >= fasteners or "Not located" in sheet.prose


@pytest.mark.parametrize("seed", range(8))
def test_a_plate_can_be_made_from_its_figures_or_by_scaling(seed):
    random = np.random.default_rng(seed)
    length, half, t = random.integers(300, 900), random.integers(90, 160), random.integers(6, 30)
    outline = [[0, -half], [length, -half, 180], [length, half], [40, half, -90], [0, half - 40]]
    turn = random.choice([0, random.uniform(0.2, 1.2)])
    points = np.array(grid(3, 2, 50, 60)) @ [[cos(turn), sin(turn)], [-sin(turn), cos(turn)]] + (200, 0)
    bolts = group(["plate"], [], points.tolist(), diameter=16)
    sheet = sheet_of(
        model(steel("plate", int(t), np.array(outline, object).tolist()), fastener_groups=[bolts]), "plate"
    )
    sheet.assert_sound()
    view, holes = sheet.block("Face"), np.add(points, (0, half))
    (rim,), to_true = true_size(view)
    assert view.scale in (1, 2, 5)
    assert f"Scale 1:{view.scale:g} on" in sheet.prose
    area = 2 * half * length + np.pi * half**2 / 2 - np.pi * 40**2 / 4
    assert shapely.Polygon(rim).area == approx(area, rel=3e-4)
    assert to_true(view.circles[:, :2]) == approx(holes[np.lexsort(holes.round(2).T[::-1])], abs=0.08)
    assert view.circles[:, 2] * view.scale == approx(18, abs=0.01)
    assert columns(sheet.table("Holes"), "x", "y") == approx(holes, abs=0.051)
    assert {f"{length + half}", f"{2 * half}", f"R{half}", "R40", f"6 {TIMES} Ø18"} <= set(view.words)
    assert f"{t}" in sheet.block("Edge").words
    arcs = [row["Arc"] for row in sheet.table("Corners") if "Arc" in row]
    assert arcs == [f"R{half} about ({length}, {half}) to C", f"R40 about (0, {2 * half}) to E"]
    for axis in (0, 1):
        figures = running(view, axis)
        assert [to_true(place)[axis] for place in figures.values()] == approx(list(figures), abs=0.12)
        # A skew pattern is left to the table.
        assert set(holes[:, axis].round(1)) <= set(figures) if turn == 0 else len(figures) <= 4
    for number, hole in enumerate(holes, 1):
        places = [
            to_true(np.array(box.centroid.coords[0])) for text, box, _ in view.texts if text == str(number)
        ]
        assert min(np.linalg.norm(place - hole) for place in places) < 9 + 6 * view.scale


def test_a_long_member_has_its_holes_in_an_enlarged_detail():
    plate = steel("plate", 10, rectangle(7700, 8200, -100, 100))
    sheet = sheet_of(bolted(girder(8000, 160, 400), [plate], origin=(7850, 0, 20)), "beam")
    side, (_, detail) = sheet.block("Side view"), sheet.blocks("Detail 1")
    assert (side.scale, detail.scale) == (25, 5)
    assert np.ptp(np.concatenate(true_size(side)[0]), axis=0) == approx([8000, 400], abs=0.3)
    assert {"8000", "400"} <= set(side.words)
    assert listed(sheet, "Holes", "x", "y", "Ø") == [(x, y, 13) for x in (7805, 7895) for y in (175, 265)]
    along, right = running(detail, 0), np.concatenate(detail.runs(EDGE))[:, 0].max()
    assert [8000 - 5 * (right - along[x]) for x in (7805, 7895)] == approx([7805, 7895], abs=0.1)
    assert {0, 175, 265} <= set(running(detail, 1))
    # The plate is 10 thick and the slot 1 wider; the slot is 1 clear of the plate's edges.
    assert 'Slot for "plate": 11 wide, from z = 74.5 to 85.5' in sheet.prose
    floor = columns(sheet.table("Corners"), "x", "y")
    assert [*floor.min(0), *floor.max(0)] == [7699, 99, 8000, 301]
    assert {74.5, 85.5} <= set(running(sheet.blocks("Top view")[1], 1))
    hidden = segments(true_size(side)[1](run) for run in side.runs(HIDDEN))
    assert (np.abs(hidden[..., 0] - 7699).max(-1) < 0.3).any()


def test_a_compound_cut_is_given_by_its_angles_and_its_four_corners():
    sheet = sheet_of(case("compound cut"), "beam")
    # The plane is x = 100 + y / 2 + z / 4; the front is at y = -80.
    corners = [row for row in sheet.table("Corners") if row["z"][0].isdigit()]
    assert columns(corners, "x", "y", "z").tolist() == [
        [0, 0, 0],
        [80, 0, 160],
        [100, 400, 0],
        [180, 400, 160],
    ]
    side, top = degrees(atan(4)), degrees(atan(2))
    assert f"Cut 1: {side:.2f}° to x in the side view and {top:.2f}° to x in the top view." in sheet.prose
    view = sheet.block("Side view")
    runs, to_true = true_size(view)
    seen, hidden = (
        shapely.MultiLineString(runs),
        shapely.MultiLineString(list(map(to_true, view.runs(HIDDEN)))),
    )
    assert seen.distance(shapely.Point(50, 200)) < 0.3 < seen.distance(shapely.Point(130, 200))
    assert hidden.distance(shapely.Point(130, 200)) < 0.3
    assert "it meets the axis at x = 67.1" in sheet_of(case("round"), "beam").prose  # 120 * hypot(1/2, 1/4)


def test_holes_from_above_are_located_in_the_top_view():
    sheet = sheet_of(case("two ways"), "strut")
    rows = [row for row in sheet.table("Holes") if row["Ø"] == "17"]
    assert sorted(columns(rows, "x", "z").tolist()) == [[x, z] for x in (440, 530) for z in (62.5, 152.5)]
    assert {62.5, 152.5} <= set(running(sheet.block("Top view"), 1))


def test_a_skew_hole_is_given_by_where_it_enters_and_leaves():
    rows = sheet_of(case("askew"), "strut").table("Holes")
    ways = columns(rows, "to x", "to y", "to z") - columns(rows, "x", "y", "z")
    assert ways == approx(np.tile([43, 21.5, -215], (4, 1)), abs=0.11)


def test_notches_and_service_holes_are_located():
    holes = [{"x": 2000, "diameter": 90, "offset": 30}, {"x": 3000, "length": 200, "height": 80}]
    notch = {"x": 0, "length": 200, "depth": 100, "ramp": 300}
    sheet = sheet_of(model(girder(5000, 140, 500, holes=holes, notches=[notch])), "beam")
    sheet.assert_sound()
    assert listed(sheet, "Corners", "x", "y") == [
        (0, 100),
        (0, 500),
        (200, 100),
        (500, 0),
        (5000, 0),
        (5000, 500),
    ]
    assert "Opening 1: Ø90, centred on (2000, 280)." in sheet.words
    assert f"Opening 2: 200 {TIMES} 80, R25, centred on (3000, 250)." in sheet.words
    drawn = shapely.MultiLineString(true_size(sheet.block("Side view"))[0])
    assert drawn.distance(shapely.Point(2000, 280)) == approx(45, abs=0.3)


def test_tapered_and_curved_members_give_their_corners_and_radii():
    tapered = sheet_of(
        model(girder(9000, 140, 400, shape={"type": "double_tapered", "apex_depth": 850})), "beam"
    )
    assert listed(tapered, "Corners", "x", "y") == [(0, 0), (0, 400), (4500, 850), (9000, 0), (9000, 400)]
    assert f"sawn at {degrees(atan(0.1)):.2f}° to x" in tapered.prose
    curved, slope = sheet_of(case("curved"), "beam"), radians(12)
    length, foot = 8000 + 400 * sin(slope), 400 * sin(slope)
    tangent = length / 2 - 9000 * sin(slope)
    assert {"R9000", "R9400", f"{length:.1f}"} <= set(curved.block("Side view").words)
    assert (round(tangent, 1), round((tangent - foot) * np.tan(slope), 1)) in listed(
        curved, "Corners", "x", "y"
    )


def test_hidden_edges_that_lie_behind_one_another_are_drawn_once():
    hidden = sheet_of(case("curved"), "beam").blocks("Top view")[1].runs(HIDDEN)
    lines = shapely.MultiLineString(hidden)
    assert shapely.unary_union(lines).length == approx(lines.length, rel=0.01)


def test_apex_rods_end_above_the_lowest_lamella():
    rods = {"kind": "glued_rod", "diameter": 16, "spacing": 1500, "grade": "4.8"}
    shape = {"type": "double_tapered", "apex_depth": 850}
    sheet = sheet_of(model(girder(9000, 140, 400, shape=shape, lamella=40, reinforcement=rods)), "beam")
    assert listed(sheet, "Holes", "x", "y", "z", "to y", "Ø") == [(4500, 850, 70, 40, 17)]


def test_other_kinds_of_part_say_what_they_are_and_what_is_left_out():
    beam = sheet_of(case("on steel"), "beam")
    assert "beam: HEB 260, 3200 long, S355" in beam.words
    assert shapely.Polygon(true_size(beam.block("Section"))[0][0]).area == approx(11840, rel=0.01)
    assert listed(beam, "Holes", "x", "y") == [(x, y) for x in (155, 245) for y in (85, 175)]
    assert f"front: Plate 395 {TIMES} 190 {TIMES} 8, S235" in sheet_of(case("solid"), "front").words
    assert "only its overall sizes" in sheet_of(case("mesh"), "strut").prose
    assert 'Not located: 1 of the 2 holes of "bolts".' in sheet_of(case("missed"), "strut").words
    assert "no holes are located" in sheet_of(case("open mesh"), "strut").prose
    assert "not drawn or located" in sheet_of(case("built-up"), "Jointed beam").prose
    assert 'Welds are not drawn or located here: "weld".' in sheet_of(case("weld"), "lug").words


@pytest.mark.parametrize(
    "name", ["frame", "truss-node", "compound cut", "two ways", "solid", "on steel", "curved"]
)
def test_moving_and_turning_a_model_leaves_its_sheets_as_they_are(name):
    random = np.random.default_rng(len(name))
    turned = transformed(case(name), random_rotation(random), random.uniform(-5e4, 5e4, 3))
    for part in scene_of(turned).parts:
        first, second = sheet_of(case(name), part), sheet_of(turned, part)
        assert first.words == second.words, part
        assert first.circles == approx(second.circles, abs=0.03)
        lines = [shapely.MultiLineString(sheet.runs(EDGE)) for sheet in (first, second)]
        assert shapely.hausdorff_distance(*lines) < 0.05


def test_a_sheet_grows_rather_than_leave_out_a_hole():
    bolts = group(["plate"], [], grid(25, 18, 70, 70))
    sheet = sheet_of(
        model(steel("plate", 10, rectangle(-950, 950, -650, 650)), fastener_groups=[bolts]), "plate"
    )
    sheet.assert_sound()
    assert (len(sheet.table("Holes")), len(sheet.circles), sheet.size) == (450, 450, [594, 420])


def test_names_stay_text():
    name, data = '=Träger <b>&"\\ Ж', strut_joint()
    data["members"][0]["id"] = data["fastener_groups"][0]["through"][1] = name
    data["fastener_groups"][0] |= {"loads": [], "id": "W" * 200}
    sheet = sheet_of(data, name, [name, "", "bell\a and\nbreak", "long " * 60])
    sheet.assert_sound()
    assert {name, "bell  and break"} <= set(sheet.words)
    assert sheet.prose.count("long") == 60


def test_an_unknown_part_is_refused():
    with pytest.raises(kingpost.InputError, match='unknown part "strutt"; did you mean "strut"'):
        sheet_of(strut_joint(), "strutt")
