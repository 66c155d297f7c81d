"""Plates, welds, pins and cables. S235: f_y = 235 and f_u / gamma_M2 = 288 MPa."""

from math import pi, sqrt

import pytest
from pytest import approx

from builders import (
    box_mesh,
    checked,
    forces,
    grid,
    group,
    joint,
    load,
    model,
    record,
    records,
    rectangle,
    rules_with,
    steel,
    strut_joint,
)


def between_bolts(outline, force, t=10, points=([0, 0],), span=700, split=False):
    """A plate that two blocks pull apart, through bolts at u = 0 and u = `span`."""
    blocks, groups = [], []
    for name, u, sign in (("left", 0, -1), ("right", span, 1)):
        blocks.append(
            steel(name, 40, rectangle(*sorted((u - sign * 120, u + sign * 600)), -300, 300), y=20 + t / 2)
        )
        for number, own in enumerate([[point] for point in points] if split else [points]):
            loads = [load(["plate"], [sign * force * len(own) / len(points), 0, 0])]
            mirrored = [[sign * a, b] for a, b in own]
            groups.append(
                group(
                    ["plate", name], loads, mirrored, f"{name} {number}", (u, 0, 0), diameter=20, grade="8.8"
                )
            )
    return checked(model(steel("plate", t, outline), *blocks, fastener_groups=groups))


def chi(length, t):
    slenderness = length * sqrt(12) / t / (pi * sqrt(210000 / 235))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    return 1 / (phi + sqrt(phi**2 - slenderness**2))


def test_gross_and_net_section():
    result = between_bolts(rectangle(-60, 760, -50, 50), 100)
    assert record(result, "plate.section", "plate").demand == approx(100)
    assert record(result, "plate.net_section", "plate").utilisation == approx(
        100e3 / (0.9 * 780 * 288), rel=1e-4
    )


@pytest.mark.parametrize("length", [200, 420, 2000])
def test_a_strap_with_one_connection_is_checked_across_its_width(length):
    layers = [
        steel("strap", 8, rectangle(-length, 50, -40, 40)),
        steel("block", 30, rectangle(-50, 500, -99, 99)),
    ]
    result = checked(joint(layers, [-145, 0, 0], diameter=20, points=[[0, 0]]))
    assert record(result, "plate.net_section", "strap").utilisation == approx(
        145e3 / (0.9 * 58 * 8 * 288), rel=1e-4
    )


def test_a_zigzag_through_staggered_holes():
    chevron = [[28 * abs(step), 50 * step] for step in range(-2, 3)]
    result = between_bolts(rectangle(-150, 850, -130, 130), 100, points=chevron)
    by_hand = 100e3 / (0.9 * 10 * (260 - 110 + 4 * 28**2 / 200) * 288)
    # Slanting cuts also get the zigzag's deduction, which errs a little on the safe side.
    assert by_hand <= record(result, "plate.net_section", "plate").utilisation <= 1.06 * by_hand


def test_the_ligament_between_offset_notches():
    lower, upper = [[359, -60], [360, -10], [361, -60]], [[341, 60], [340, 10], [339, 60]]
    result = between_bolts([[-60, -60], *lower, [760, -60], [760, 60], *upper, [-60, 60]], 50)
    # At 45 degrees, sigma = tau = 50 kN / (40 x 10 mm).
    assert record(result, "plate.section", "plate").demand == approx(2 * 125)


def test_a_taper_is_worst_between_its_corners():
    outline = [[-900, -240], [0, -40], [60, -40], [60, 40], [0, 40], [-900, 240]]
    layers = [steel("arm", 40, outline), steel("block", 30, rectangle(-99, 99, -500, 99))]
    result = checked(joint(layers, [0, 0, -100], diameter=24, points=[[0, 0]]))
    worst = max(
        sqrt((6e5 * x / (40 * h**2)) ** 2 + 3 * (1e5 / (40 * h)) ** 2)
        for x in range(900)
        for h in [80 + x / 2.25]
    )
    assert record(result, "plate.section", "arm").demand == approx(worst, rel=0.005)


@pytest.mark.parametrize("split", [False, True])
def test_a_free_length_buckles_however_its_bolts_are_grouped(split):
    result = between_bolts(rectangle(-130, 830, -70, 70), -50, points=[[0, 0], [70, 0]], split=split)
    check = record(result, "plate.buckling", "plate")
    assert check.utilisation >= 50e3 / (chi(1.2 * 700, 10) * 1400 * 235) * (1 - 1e-6)
    assert check.values["buckling_length"] == approx(2 * 770 if split else 840)


def test_a_neck_buckles_with_its_own_width():
    half = [[-130, -70], [150, -70], [150, -20], [550, -20], [550, -70], [830, -70]]
    result = between_bolts(half + [[u, -v] for u, v in reversed(half)], -20, points=[[0, 0], [70, 0]])
    assert record(result, "plate.buckling", "plate").values["width"] == approx(40)


def test_a_fin_plate_buckles_sideways_but_is_no_strut():
    layers = [
        steel("fin", 10, rectangle(-300, 50, -100, 100)),
        steel("block", 30, rectangle(-50, 50, -500, 99)),
    ]
    result = checked(joint(layers, [0, 0, -25], diameter=20, grade="8.8", points=[[0, 0]]))
    critical = pi * 10**2 * sqrt(210000 * 81000) / (600 * 200)
    phi = 0.5 * (1 + 0.76 * (sqrt(235 / critical) - 0.2) + 235 / critical)
    check = record(result, "plate.lateral_buckling", "fin")
    assert (check.demand, check.capacity) == approx(
        (112.5, 235 / (phi + sqrt(phi**2 - 235 / critical))), rel=0.001
    )
    assert result.verdict("fin").status == "pass"


def test_steel_on_steel():
    blocks = steel("a", 10, rectangle(0, 100, 0, 50)), steel("b", 20, rectangle(40, 200, 50, 99))
    data = model(
        *blocks, bearings=[{"id": "seat", "between": ["a", "b"], "loads": [load(["b"], [0, 0, 30])]}]
    )
    assert record(checked(data), "plate.contact", "a").demand == approx(30e3 / 600)


def test_a_neck_counts_beside_a_long_weld():
    half = [[200, 0], [200, 200], [20, 200], [20, 240], [60, 240], [60, 900]]
    result = tee(
        [0, 0, -150], outline=half + [[-u, v] for u, v in reversed(half)], start=[-190, 0, 0], end=[190, 0, 0]
    )
    assert record(result, "plate.section", "fin").demand == approx(375, rel=0.001)


def test_a_tie_does_not_buckle():
    result = between_bolts(rectangle(-130, 830, -200, 200), 100, t=6, points=grid(2, 2, 70, 300))
    assert result.verdict("plate").status == "pass"


def test_distances_in_a_rounded_plate():
    data = strut_joint()
    data["plates"][0]["outline"] = [[-300, -70], [0, -70, 180], [0, 70], [-300, 70]]
    check = record(checked(data), "plate.edge", "front")
    assert (check.demand, check.capacity, check.status) == (
        approx(15.6),
        approx(70 - 45 * sqrt(2), abs=0.05),
        "fail",
    )


@pytest.mark.parametrize(("points", "least"), [([[0, 0], [30, 0]], 2.2), ([[0, -15], [0, 15]], 2.4)])
def test_pitch_along_and_across_the_force(points, least):
    check = record(checked(strut_joint(points=points)), "plate.pitch", "front")
    assert (check.demand, check.capacity) == approx((least * 13, 30))


def test_bolt_shear_and_bearing():
    plates = [
        steel(name, t, rectangle(-45, 300, -35, 35), material="S355")
        for name, t in (("a", 20), ("b", 10), ("c", 20))
    ]
    result = checked(joint(plates, [-80, 0, 0], diameter=20, grade="8.8", points=[[0, 0]]))
    shear = record(result, "fastener.shear", "b")
    assert (shear.demand, shear.capacity) == approx((40, 94.08))
    assert record(result, "plate.bearing", "b").capacity == approx(133.636, abs=0.001)


def test_holes_beyond_oversize_fail_in_steel_alone():
    result = checked(joint([steel("a", 10), steel("b", 10)], [-10, 0, 0], plate_hole=16))
    assert rules_with(result, "fail") == {"fastener.hole"}


def test_a_node_that_does_not_balance_is_reported():
    data = strut_joint()
    data["plates"].append(steel("block", 215, rectangle(-600, -150, -99, 99)))
    loads = [load(["block"], [30, 0, 0])]
    data["fastener_groups"].append(group(["front", "block", "back"], loads, name="far", origin=(-220, 0, 0)))
    check = record(checked(data), "node.equilibrium", "front")
    assert (check.status, check.values["force"]) == ("not_checked", approx(5))


def test_a_plate_that_is_bent_out_of_its_plane_is_not_checked():
    result = checked(joint([steel("a", 8), steel("b", 8)], [0, 10, 0]))
    assert "plate.section" in rules_with(result, "not_checked")
    assert record(result, "plate.punching", "a").capacity == approx(0.6 * pi * 19.39 * 8 * 0.288, rel=1e-3)


def tee(force, moment=(0, 0, 0), t=10, outline=None, **weld):
    """A plate in the x-z plane, standing on a base at z = 0."""
    base = steel("base", 40, rectangle(-200, 200, -99, 99)) | {"origin": [0, 0, -20], "normal": [0, 0, 1]}
    line = {"id": "weld", "between": ["fin", "base"], "start": [-100, 0, 0], "end": [100, 0, 0], "throat": 5}
    welds = [line | {"loads": [load(["fin"], force, moment)], "full_size_ends": True} | weld]
    return checked(model(steel("fin", t, outline or rectangle(-100, 100, 0, 300)), base, welds=welds))


@pytest.mark.parametrize(
    ("force", "moment", "stress"),
    [([100, 0, 0], 0, 50 * sqrt(3)), ([0, 0, -100], 0, 50 * sqrt(2)), ([0, 0, 0], 10, 150 * sqrt(2))],
)
def test_fillets_by_the_directional_method(force, moment, stress):
    assert record(tee(force, (0, moment, 0)), "weld.stress", "fin").utilisation == approx(stress / 360)


def test_weld_ends_and_sizes():
    assert record(tee([100, 0, 0], full_size_ends=False), "weld.stress", "fin").values["length"] == 190
    assert rules_with(tee([1, 0, 0], throat=2.5), "fail") == {"weld.throat"}
    assert rules_with(tee([1, 0, 0], start=[-14, 0, 0], end=[14, 0, 0]), "fail") == {"weld.length"}


def test_a_short_weld_overloads_the_plate_beside_it():
    result = tee([0, 0, -150], t=5, throat=8, start=[-35, 0, 0], end=[35, 0, 0])
    assert record(result, "weld.parent", "fin").demand == approx(150e3 / 350)


@pytest.mark.parametrize(
    ("weld", "reason"),
    [
        ({"sides": 1}, "single fillet"),
        ({"end": [150, 0, 0]}, "whole line"),
        ({"start": [-100, 0, 9], "end": [100, 0, 9]}, "face"),
        ({"loads": []}, "no loads"),
    ],
)
def test_welds_outside_the_rules(weld, reason):
    check = record(tee([0, 0, -50], **weld), "weld.stress", "fin")
    assert check.status == "not_checked"
    assert reason in check.message


def lug(N=100, end=(3000, 0, 0), **cable):
    plate = steel("lug", 20, [[-300, -50], [0, -50, 180], [0, 50], [-300, 50]])
    rod = {
        "id": "rod",
        "product": "rod M24",
        "start": [0, 0, 0],
        "end": list(end),
        "forces": forces(N=N),
        **cable,
    }
    pin = {
        "id": "pin",
        "origin": [0, 0, 0],
        "normal": [0, 1, 0],
        "grade": "8.8",
        "through": ["lug"],
        "cable": "rod",
    }
    return model(plate, cables=[rod], pins=[pin])


def test_a_rod_on_its_lug():
    """The catalogue gives a pin of 22 mm, which gets a hole of 23 mm."""
    result = checked(lug())
    assert record(result, "cable.tension").capacity == 160
    assert record(result, "pin.shear").capacity == approx(0.6 * pi * 121 * 0.64)
    assert record(result, "pin.bearing").capacity == approx(1.5 * 20 * 22 * 0.235)
    assert record(result, "pin.bending").values["M_Ed"] == approx(100 * (20 + 4 + 24) / 8000)
    assert record(result, "pin.lug").capacity == approx(40 * 0.235 * (38.5 - 46 / 3), rel=0.004)
    assert result.status == "pass"


def test_a_sagging_cable_pulls_along_its_tangent():
    moment = 100e3 * 0.8 / sqrt(1.64) * 300
    straight, sagging = (record(checked(lug(sag=sag)), "plate.section").demand for sag in (0, 600))
    assert straight == approx(50, rel=0.01)
    assert sagging > moment / (20 * 100**2 / 6)


def test_compression_in_a_cable_is_slack():
    check = record(checked(lug(-5)), "cable.slack")
    assert check.status == "fail"
    assert "slack" in check.message


def test_an_own_cable_without_a_design_force():
    data = lug(product="mine") | {
        "cable_types": [{"id": "mine", "diameter": 20, "breaking_force": 300, "pin_diameter": 25}]
    }
    assert record(checked(data), "cable.tension").capacity == approx(200)


@pytest.mark.parametrize("changes", [{"end": (3000, 300, 0)}, {"start": [10, 0, 0]}, {"forces": []}])
def test_a_cable_that_does_not_fit_its_lug_is_not_checked(changes):
    result = checked(lug(**changes))
    assert "pass" not in {result.verdict(name).status for name in ("lug", "rod", "pin")}


def test_a_pins_outer_plates_share_by_the_lever_rule():
    plates = [steel("near", 10, y=-12.5), steel("middle", 15), steel("far", 10, y=42.5)]
    pin = {
        "id": "pin",
        "origin": [0, 0, 0],
        "normal": [0, 1, 0],
        "diameter": 20,
        "grade": "8.8",
        "through": ["near", "middle", "far"],
        "loads": [load(["middle"], [110, 0, 0])],
    }
    result = checked(model(*plates, pins=[pin]))
    assert [record(result, "pin.bearing", name).demand for name in ("near", "middle", "far")] == approx(
        [85, 110, 25]
    )
    assert record(result, "pin.shear").demand == approx(85)


def with_front_as_mesh(mesh):
    data = strut_joint()
    return data | {
        "plates": data["plates"][1:],
        "steel_solids": [{"id": "front", "material": "S235", "mesh": mesh}],
    }


def test_a_flat_steel_mesh_is_checked_like_a_plate():
    native, meshed = (
        checked(strut_joint()),
        checked(with_front_as_mesh(box_mesh([-300, -115.5, -95], [95, -107.5, 95]))),
    )
    assert [c.utilisation for c in meshed.checks] == approx([c.utilisation for c in native.checks], rel=1e-4)


def test_a_mesh_with_every_face_twice_is_not_measured():
    mesh = box_mesh([-300, -115.5, -95], [95, -107.5, 95])
    result = checked(with_front_as_mesh(mesh | {"triangles": 2 * mesh["triangles"]}))
    assert {check.status for check in records(result, "plate.section")} == {"not_checked"}
