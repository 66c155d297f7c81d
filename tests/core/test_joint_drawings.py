"""The report's drawings of joints, read back as a checking engineer would."""

import re
from collections import Counter
from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx

from builders import (
    checked,
    direction,
    grid,
    joint,
    random_rotation,
    rectangle,
    steel,
    strut_joint,
    timber,
    transformed,
)
from drawn import CASES, case, joints_of
from kingpost.drawing.canvas import BLUE, RED

AT_LEAST = "\N{GREATER-THAN OR EQUAL TO}"
DISTANCE = re.compile(rf"(\S+) ([\d.]+) ([<{AT_LEAST}]) ([\d.]+)")


@cache
def drawings(name):
    return joints_of(case(name), checked(case(name)).checks, "Frame 3:" * (name == "bridge"))


def drawing_of(data):
    (found,) = joints_of(data, checked(data).checks)
    return found


def distances(part, colour):
    return [text for text, _, fill in part.texts if fill == colour and DISTANCE.fullmatch(text)]


def assert_lines_measure_their_figures(drawing):
    for view in drawing.blocks("View"):
        for colour, width in ((BLUE, 0.2), (RED, 0.4)):
            drawn = [np.linalg.norm(run[1] - run[0]) * view.scale for run in view.runs(width, colour)]
            written = [float(text.split()[1]) for text, _, fill in view.texts if fill == colour]
            assert sorted(drawn) == approx(sorted(written), abs=0.5 + 0.015 * view.scale)


@pytest.mark.parametrize("name", CASES)
def test_every_joint_is_sound_fits_the_page_and_is_drawn_to_scale(name):
    assert drawings(name) or name in ("roof-beams", "built-up", "bridge-members")
    for drawing in drawings(name):
        drawing.assert_sound()
        assert drawing.size[0] == 180
        assert drawing.size[1] <= 150
        assert_lines_measure_their_figures(drawing)


def test_a_joint_shows_its_distances_layers_and_parts():
    drawing = drawing_of(strut_joint())
    # Bolts of 12 at 90 by 90, 90 from the end of a strut 225 deep: 7d, 3d, 5d and 4d; 1.2 d_0 in steel.
    expected = ["a3,t 90 > 84", "a4,c 68 > 36", "a1 90 > 60", "a2 90 > 48", "e 50 > 16"]
    assert sorted(distances(drawing, BLUE)) == sorted(text.replace(">", AT_LEAST) for text in expected)
    assert distances(drawing, RED) == []
    section, view = drawing.block("Section"), drawing.block("View")
    assert section.words[:4] == ["8 mm S235", "215 mm GL32c EN 1194", "8 mm S235", "231"]
    heights = [np.ptp(run[:, 1]) * section.scale for run in section.runs(0.13)[:3]]
    assert heights == approx([8, 215, 8], abs=0.15)
    assert view.circles[:, 2] * view.scale == approx([12] * 4, abs=0.01)
    assert {"strut", "215 \N{MULTIPLICATION SIGN} 225, GL32c EN 1194", "front, t = 8"} <= set(view.words)
    # The strut's end is behind the plate, and the strut is broken off well before its 1635 mm.
    end = np.concatenate(view.runs(0.18))[:, 0].min()
    assert (view.circles[0, 0] - end) * view.scale == approx(90, abs=0.1)
    assert np.ptp(np.concatenate(view.runs(0.35))[:, 0]) * view.scale < 700


@pytest.mark.parametrize("seed", range(10))
def test_every_failing_distance_is_red_and_fasteners_have_the_numbers_of_the_messages(seed):
    random = np.random.default_rng(seed)
    angle, points = random.uniform(0, 180), np.array(grid(3, 3, *random.uniform(40, 70, 2)))
    points = random.permutation(points + random.uniform(-4, 4, points.shape))
    layers = [
        timber("a", 80, 220, before=random.uniform(100, 150)),
        steel("b", 8, rectangle(-300, 85, -85, 85)),
        timber("c", 80, 240, angle=angle, before=random.uniform(120, 170)),
    ]
    data = joint(layers, direction(random.uniform(0, 360), 20), points=points.tolist())
    drawing = drawing_of(data)
    drawing.assert_sound()
    assert_lines_measure_their_figures(drawing)
    failing = [
        c for c in checked(data).checks if c.status == "fail" and len(c.points) == 2 and c.unit == "mm"
    ]
    red = [
        [float(figure) for figure in DISTANCE.fullmatch(text).group(2, 4)] for text in distances(drawing, RED)
    ]
    assert failing
    assert all(measured < least for measured, least in red)
    for check in failing:
        assert np.abs(np.subtract(red, (check.capacity, check.demand))).max(-1).min() <= 0.5
    view = drawing.block("View")
    centres = view.circles[:, :2]
    assert (centres - centres[0]) * view.scale == approx(points - points[0], abs=0.1)
    for text, box, _ in (found for found in view.texts if found[0].isdigit()):
        assert shapely.distance(box, shapely.points(centres)).argmin() == int(text) - 1


def test_a_near_miss_does_not_look_like_a_pass():
    assert distances(drawing_of(strut_joint(strut={"before": 128.9})), RED) == ["a3,t 83.9 < 84"]


def test_fasteners_in_two_directions_get_a_view_each():
    (drawing,) = drawings("two ways")
    views = drawing.blocks("View along")
    assert [round(view.circles[0, 2] * view.scale) for view in views] == [12, 16]
    assert f"a4,c 62 {AT_LEAST} 48" in views[1].words


def test_a_section_shows_the_gaps_of_a_slot_and_what_counts_of_round_timber():
    (slotted,) = drawings("compound cut")
    assert slotted.block("Section").words[:3] == ["74.5 mm GL24h", "0.5 mm gap", "10 mm S235"]
    assert f"least counted: {240 / 8**0.5 - 5.5:.1f}" in drawings("round")[0].prose


def test_joints_without_fasteners_have_their_figures_too():
    seat = next(drawing for drawing in drawings("frame") if "Left seat" in drawing.prose)
    strut = next(member for member in case("frame")["members"] if member["id"] == "Left strut")
    axis = np.subtract(strut["end"], strut["start"])
    length = 225 * np.linalg.norm(axis) / abs(axis[2])
    assert f"contact {length:.1f}" in seat.words
    assert f"bearing on {215 * length:.0f} mm²" in seat.prose
    assert "fillet weld, throat 5, 120 long, on both sides" in drawings("weld")[0].prose
    assert {"stay", "15 mm S235"} <= set(drawings("pin")[0].words)
    assert "do not touch" in drawings("no contact")[0].prose


@pytest.mark.parametrize("name", ["frame", "truss-node", "timber_lap", "anchorage", "too close"])
def test_moving_a_joint_changes_nothing_and_tilting_it_changes_no_figure(name):
    random, expected = np.random.default_rng(len(name)), drawings(name)
    spin = np.array([direction(37), direction(127), [0, 1, 0]])[:, [0, 2, 1]]
    for matrix in (spin, random_rotation(random)):
        data = transformed(case(name), matrix, random.uniform(-5e4, 5e4, 3))
        for first, second in zip(expected, joints_of(data, checked(data).checks), strict=True):
            second.assert_sound()
            assert all(abs(float(text.get("x"))) < 500 for text in second.element.iter("{*}text"))
            assert Counter(distances(first, BLUE)) == Counter(distances(second, BLUE))
            assert Counter(distances(first, RED)) == Counter(distances(second, RED))
            if matrix is spin:
                views = [drawing.block("View") for drawing in (first, second)]
                assert views[0].words == views[1].words
                before, after = (view.circles - view.circles[:1] for view in views)
                assert before == approx(after, abs=0.03)


def test_names_stay_text():
    name, data = '=Trä <b>&"\\ Ж', strut_joint()
    data["members"][0]["id"] = data["fastener_groups"][0]["through"][1] = name
    data["fastener_groups"][0] |= {"loads": [], "id": "W" * 200}
    drawing = drawing_of(data)
    drawing.assert_sound()
    assert name in drawing.words
