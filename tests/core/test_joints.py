"""The timber side of joints: layers, capacities and brittle failures."""

from math import sqrt

import numpy as np
import pytest
from pytest import approx

from builders import (
    box_mesh,
    checked,
    direction,
    forces,
    grid,
    group,
    joint,
    load,
    model,
    random_rotation,
    record,
    records,
    rectangle,
    rules_with,
    steel,
    strut_joint,
    timber,
    transformed,
)

F_H, M_Y = 0.082 * 0.88 * 385, 0.3 * 400 * 12**2.6
"""GL24h along the grain, and a 12 mm fastener of 400 MPa."""
TWO_HINGES = 2.3 * sqrt(M_Y * F_H * 12)
SHORT = 0.9 / 1.3
DOWEL = {"kind": "dowel", "points": [[0, 0]]}


def lateral(data, part=None):
    return record(checked(data), "fastener.lateral", part)


def slotted(ys, width, force=-20, **fasteners):
    plates = [steel(f"plate {number}", 8, rectangle(-300, 95, -120, 120), y) for number, y in enumerate(ys)]
    dowels = group(["tie", *(plate["id"] for plate in plates)], [load(["tie"], [force, 0, 0])], **fasteners)
    return model(timber("tie", width), *plates, fastener_groups=[dowels])


@pytest.mark.parametrize(
    ("layers", "mode", "capacity"),
    [
        ([steel("a", 6), timber("b", 30)], "a", 0.4 * F_H * 30 * 12),
        ([steel("a", 6), timber("b", 200)], "b", TWO_HINGES / sqrt(2)),
        ([steel("a", 12), timber("b", 200)], "e", TWO_HINGES),
        ([steel("a", 6), timber("b", 30), steel("c", 6)], "j", 0.5 * F_H * 30 * 12),
        ([steel("a", 9), timber("b", 200), steel("c", 9)], "k", TWO_HINGES * (1 + 1 / sqrt(2)) / 2),
        ([steel("a", 12), timber("b", 200), steel("c", 12)], "m", TWO_HINGES),
        ([steel("a", 6), timber("b", 200), steel("c", 12)], "k", TWO_HINGES / sqrt(2)),
        ([timber("a", 200), steel("x", 4), timber("b", 200)], "h", TWO_HINGES),
        ([timber("a", 200), timber("b", 200)], "f", TWO_HINGES / sqrt(2)),
        ([timber("a", 40), timber("b", 40)], "c", (sqrt(2) - 1) * F_H * 40 * 12),
        ([timber("a", 100), timber("b", 20), timber("c", 100)], "h", 0.5 * F_H * 20 * 12),
        ([timber(name, 200) for name in "abcde"], "k", TWO_HINGES / sqrt(2)),
    ],
)
def test_the_layers_choose_the_equations(layers, mode, capacity):
    values = lateral(joint(layers, [-1, 0, 0], **DOWEL), "b").values
    assert (values["mode"], values["F_vRk"] * 1000) == (mode, approx(capacity))


def test_a_loose_hole_makes_a_thick_plate_thin():
    tight, loose = (lateral(strut_joint(plate=18, plate_hole=hole)) for hole in (13, 14))
    assert (tight.values["mode"], loose.values["mode"]) == ("m", "k")
    assert (tight.provisional, loose.provisional) == (False, True)


def test_slots_are_cut_with_clearance_and_mixed_modes_take_the_lowest():
    check = lateral(slotted([-20, 20], 249, **DOWEL))
    assert check.values["t"] == approx(249 - 2 * 9)
    assert check.values["F_vRk_fastener"] * 1000 == approx(2 * TWO_HINGES + F_H * 31 * 12)
    assert check.brittle
    assert "8.1.3" in check.message


def test_the_thinner_cheek_beside_an_off_centre_slot_counts_twice():
    off_centre, thin = (checked(slotted([y], width, kind="dowel")) for y, width in ((55.5, 200), (0, 89)))
    for rule in ("fastener.lateral", "timber.block_shear"):
        assert record(off_centre, rule).utilisation == approx(record(thin, rule).utilisation)
    assert record(off_centre, "timber.net_tension").utilisation == approx(
        20e3 / (80 * 201 * 19.2 * 1.1 * 0.72)
    )


def test_force_and_moment_are_shared_elastically():
    circle = [direction(45 * step, 80)[::2] for step in range(8)]
    data = joint([steel("a", 8), timber("b", 200, 400), steel("c", 8)], [0, 0, -16], 3.2, points=circle)
    # The bolt that the moment pushes with the force: 16/8 + 3200/(8 x 80), in two planes.
    assert lateral(data).demand == approx(3.5)


def test_stiffness():
    values = lateral(joint([steel("a", 8), timber("b", 200), steel("c", 8)], [-1, 0, 0])).values
    K = 2 * 420**1.5 * 12 / 23 / 1000
    assert [values[key] for key in ("K_ser", "K_ser_group", "K_rot")] == approx(
        [K, 8 * K, 8 * K * 2 * 45**2 / 1000]
    )


@pytest.mark.parametrize(
    ("points", "n", "a_1"),
    [
        (grid(4, 1, 60, 0), 4, 60),
        ([[0, 0], [60, 47]], 2, 60),
        ([[0, 0], [60, 48]], 1, 0),
        ([[-70, -40], [0, 0], [70, 40]], 2, 70),
    ],
)
def test_fasteners_closer_than_a2_share_a_row_and_rows_do_not_chain(points, n, a_1):
    expected = n**0.9 * (a_1 / 156) ** 0.25 if n > 1 else 1
    assert lateral(strut_joint(points=points)).values["n_ef"] == approx(expected)


def test_splitting_a_group_in_two_gains_nothing():
    whole = strut_joint(40)
    halves = [
        group(["front", "strut", "back"], [load(["strut"], [-20, 0, 0])], [[u, -45], [u, 45]], f"at {u}")
        for u in (-45, 45)
    ]
    one, two = checked(whole), checked(whole | {"fastener_groups": halves})
    for rule in ("fastener.lateral", "fastener.row", "timber.block_shear"):
        assert max(check.utilisation for check in records(two, rule)) >= record(one, rule).utilisation - 1e-9


@pytest.mark.parametrize(("duration", "force"), [("medium", 20 + 5), ("short", 20)])
def test_lasting_loads_that_reverse_add_half(duration, force):
    data = strut_joint(20, settings={"duration": duration})
    data["combinations"].append({"id": "back", "duration": duration})
    data["fastener_groups"][0]["loads"].append(load(["strut"], [10, 0, 0], combination="back"))
    assert lateral(data).demand == approx(force / 8)


def test_bolts_in_tension_bear_on_their_washers_and_lose_rope_effect():
    result = checked(joint([timber("a", 100), timber("b", 100)], [-4, 8, 0]))
    F_axRk = 3 * 2.5 * np.pi / 4 * (36**2 - 13**2) / 1000
    washer = record(result, "fastener.washer_bearing", "a")
    assert (washer.demand, washer.capacity) == approx((2, SHORT * F_axRk))
    assert record(result, "fastener.tension", "a").capacity == approx(0.9 * 400 * 84.3 / 1250)
    assert record(result, "fastener.lateral", "a").values["F_axRk"] == approx(F_axRk - 2 / SHORT)


def hanger(member_forces, x=3000, force=20, annex="EN", duration="short"):
    """Bolts 55 and 145 mm above the soffit of a 140 x 600 beam."""
    beam = timber("beam", 140, 600, before=x, after=6000 - x, centre=(0, 0, 200), forces=member_forces)
    plates = [steel(name, 8, rectangle(-95, 95, -400, 95)) for name in ("front", "back")]
    return checked(
        joint([plates[0], beam, plates[1]], [0, 0, -force], settings={"annex": annex, "duration": duration})
    )


def stations(*rows):
    return [{"combination": "ULS", "x": x, "Vz": V} for x, V in rows]


@pytest.mark.parametrize(
    ("member_forces", "demand"),
    [
        ([], 20),
        (forces(), 20),
        (forces(Vz=25), 25),
        (stations((0, 10), (3000, 10), (3000, -10), (6000, -10)), 10),
        (stations((0, 15), (3000, 15), (3000, -5), (6000, -5)), 15),
        (stations((0, 10), (6000, -10)), 20),
        (stations((0, 0), (3046, 20), (3046, -60), (6000, 0)), 60),
    ],
)
def test_splitting_takes_the_members_shear_only_where_that_is_known(member_forces, demand):
    check = record(hanger(member_forces), "timber.splitting")
    assert (check.demand, check.capacity) == approx(
        (demand, SHORT * 14 * 140 * sqrt(145 / (1 - 145 / 600)) / 1000)
    )


def test_splitting_before_a_jump_takes_the_greater_side():
    result = hanger(stations((0, 0), (4000, 20), (4000, -60), (6000, 0)))
    assert record(result, "timber.splitting").demand == approx(60 * 3046 / 4000, rel=0.001)


def test_the_german_splitting_rule():
    k_r = 2 / (1 + (455 / 545) ** 2)
    F_90Rk = k_r * (6.5 + 18 * (145 / 600) ** 2) * (140 * 600) ** 0.8 * 0.5
    assert record(hanger([], annex="DE"), "timber.splitting_de").capacity == approx(SHORT * F_90Rk / 1000)
    assert not records(hanger([]), "timber.splitting_de")


def test_block_shear_between_outer_plates():
    check = record(checked(strut_joint()), "timber.block_shear")
    assert (check.values["L_net_t"], check.values["L_net_v"]) == approx((77, 2 * (180 - 19.5)))
    assert check.capacity == approx(SHORT * 1.5 * 77 * 215 * 19.5 / 1000)


def test_block_shear_survives_a_slight_turn_of_the_pattern():
    data = strut_joint(points=grid(3, 3, 72, 60), strut={"before": 220}, x_axis=direction(6))
    assert record(checked(data), "timber.block_shear").values["L_net_t"] == approx(120 * direction(6)[0] - 26)


@pytest.mark.parametrize(("stagger", "holes"), [(0, 2), (29, 2), (31, 1)])
def test_holes_within_half_a_spacing_lie_in_one_section(stagger, holes):
    data = strut_joint(points=[[0, -45], [stagger, 45]])
    assert record(checked(data), "timber.net_tension").values["A_net"] == approx(215 * (225 - 13 * holes))


@pytest.mark.parametrize(("gap", "lost"), [(0, 30), (0.1, 30), (29, 30), (31, 0)])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_notch_within_half_a_spacing_lies_in_the_fasteners_section(gap, lost, side):
    notch = {"x": 300 + side * (gap + 50) - 50, "length": 100, "depth": 30}
    member = timber("t", 60, 225, before=300, forces=forces(N=170), notches=[notch])
    data = joint([steel("a", 8), member, steel("b", 8)], [-5, 0, 0], points=[[0, 0]])
    for seed in range(4):
        turned = transformed(data, random_rotation(np.random.default_rng(seed)), (700, -300, 100))
        assert record(checked(turned), "timber.net_tension").values["A_net"] == approx(60 * (225 - 13 - lost))


def test_a_service_hole_beside_a_fastener_lies_in_its_section():
    hole = {"x": 320, "diameter": 30, "offset": 60}
    member = timber("t", 60, 225, before=300, forces=forces(N=170), holes=[hole])
    result = checked(joint([steel("a", 8), member, steel("b", 8)], [-5, 0, 0], points=[[0, 0]]))
    assert record(result, "timber.net_tension").values["A_net"] == approx(60 * (225 - 13 - 30), rel=2e-3)


def test_an_eccentric_group_bends_its_member():
    data = strut_joint(30, points=grid(2, 1, 90, 0), strut={"centre": (0, 0, 60)})
    check = record(checked(data), "timber.net_section")
    tension, bending = 30e3 / (215 * 212 * 19.5), 30e3 * 60 / (check.values["W_y_net"] * 32)
    assert check.utilisation == approx((tension + bending) / (1.1 * 0.72))


def test_shear_between_the_columns_of_a_moment_joint():
    data = joint([steel("a", 8), timber("b", 100), steel("c", 8)], [0, 0, 0], 1.8, points=grid(2, 1, 90, 0))
    assert record(checked(data), "timber.net_shear").demand == approx(1.5 * 20e3 / (0.67 * 100 * 225))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"timber_hole": 14}, "fastener.hole"),
        ({"washer_diameter": 30}, "fastener.washer"),
        ({"washer_thickness": 2}, "fastener.washer"),
        ({"kind": "dowel", "timber_hole": 13}, "fastener.hole"),
    ],
)
def test_sizes_of_holes_and_washers(changes, rule):
    assert rules_with(
        checked(joint([timber("a", 100), timber("b", 100)], [-1, 0, 0], **changes)), "fail"
    ) == {rule}


def with_gap():
    data = strut_joint()
    data["plates"][0]["origin"][1] -= 3
    return data


def with_open_mesh():
    mesh = box_mesh([-135, -107.5, -112.5], [1500, 107.5, 112.5])
    return strut_joint(strut={"mesh": mesh | {"triangles": mesh["triangles"][1:]}})


def in_end_grain():
    plate = steel("plate", 10, rectangle(-90, 90, -90, 90)) | {
        "origin": [-5, 0, 0],
        "normal": [1, 0, 0],
        "x_axis": [0, 1, 0],
    }
    bolts = group(["plate", "post"], [load(["post"], [0, 0, 5])], normal=[1, 0, 0], x_axis=[0, 1, 0])
    return model(timber("post", 200, before=0, after=300), plate, fastener_groups=[bolts])


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (strut_joint(0), "no loads"),
        (strut_joint(diameter=36, points=[[0, 0]]), "6 to 30 mm"),
        (strut_joint(normal=[0, -1, 0.05]), "oblique"),
        (in_end_grain(), "end grain"),
        (with_gap(), "gap of 3.0 mm"),
        (with_open_mesh(), "open"),
        (strut_joint(on=["front"]), "alternate"),
        (strut_joint(points=[[0, 0]], moment=1), "moment"),
        (joint([steel("a", 8), timber("b", 99), timber("c", 99)], [1, 0, 0]), "timber and steel"),
        (joint([steel("a", 8), timber("b", 99), steel("c", 8), timber("d", 99)], [1, 0, 0]), "symmetric"),
    ],
)
def test_a_joint_outside_the_rules_is_not_checked(data, reason):
    result = checked(data)
    assert {check.status for check in records(result, "fastener.lateral")} == {"not_checked"}
    assert reason in records(result, "fastener.lateral")[0].message
    assert "pass" not in {result.verdict(part).status for part in data["fastener_groups"][0]["through"]}


def test_a_bolt_that_misses_its_timber_fails():
    check = record(checked(strut_joint(points=[[0, 0], [-200, 0]])), "connection.fit", "strut")
    assert (check.status, check.message) == ("fail", 'Bolt 2 of "bolts" misses "strut".')


def test_dowels_cannot_be_pulled():
    result = checked(joint([timber("a", 100), timber("b", 100)], [-4, 8, 0], kind="dowel"))
    assert rules_with(result, "not_checked") == {"fastener.tension"}


def test_a_group_without_loads_in_one_combination_is_incomplete():
    data = strut_joint()
    data["combinations"].append({"id": "wind", "duration": "short"})
    verdict = checked(data).verdict("bolts")
    assert (verdict.status, verdict.governing.rule) == ("not_checked", "connection.loads")


def test_a_mesh_is_measured_like_a_native_part():
    native = checked(strut_joint())
    meshed = checked(strut_joint(strut={"mesh": box_mesh([-135, -107.5, -112.5], [1500, 107.5, 112.5])}))
    assert [c.utilisation for c in meshed.checks] == approx([c.utilisation for c in native.checks])
    assert meshed.status == "pass"


def test_outer_plates_do_not_hide_a_hole_in_a_mesh():
    """The boxes leave a void of 20 x 15 mm across the width, between the plates."""
    boxes = [
        ((-135, -112.5), (-110, 112.5)),
        ((-90, -112.5), (1500, 112.5)),
        ((-110, -112.5), (-90, 0)),
        ((-110, 15), (-90, 112.5)),
    ]
    mesh = {"vertices": [], "triangles": []}
    for (left, bottom), (right, top) in boxes:
        box = box_mesh([left, -107.5, bottom], [right, 107.5, top])
        mesh["triangles"] += (np.array(box["triangles"]) + len(mesh["vertices"])).tolist()
        mesh["vertices"] += box["vertices"]
    assert "weakens" in record(checked(strut_joint(strut={"mesh": mesh})), "member.section").message


@pytest.mark.parametrize(
    ("force", "moment", "pull"), [(-200, 0, 100), (0, 30, 30e3 * 600 / (2 * (270**2 + 330**2)))]
)
def test_each_cluster_of_rows_can_tear_out_alone(force, moment, pull):
    plates = [steel(name, 12, rectangle(-900, 60, -390, 390)) for name in ("a", "c")]
    points = [[0, z] for z in (-330, -270, 270, 330)]
    result = checked(
        joint([plates[0], timber("b", 200, 800), plates[1]], [force, 0, 0], moment, points=points)
    )
    check = record(result, "timber.block_shear")
    assert (check.demand, check.values["L_net_t"]) == approx((pull, 47))
    assert record(result, "plate.block_tearing", "a").demand >= pull / 2 - 1e-6


@pytest.mark.parametrize(("force", "moment", "apart"), [(0, 10, 200), (-20, 0, 800)])
def test_only_nearby_fasteners_that_push_towards_an_edge_give_h_e(force, moment, apart):
    """One bolt is 100 mm above the soffit, the other 100 mm below the top."""
    plates = [steel(name, 12, rectangle(-500, 500, -900, 280)) for name in ("a", "c")]
    points = [[apart / 2, -200], [-apart / 2, 200]]
    data = joint(
        [plates[0], timber("b", 140, 600, before=2000), plates[1]], [0, 0, force], moment, points=points
    )
    assert record(checked(data), "timber.splitting").values["h_e"] == approx(100)


def test_rounding_across_the_grain_does_not_bring_in_the_members_shear():
    data = joint([steel("a", 8), timber("b", 140, forces=forces(Vz=45)), steel("c", 8)], [-20, 0, -0.1])
    assert record(checked(data), "timber.splitting").demand == approx(0.1)


def test_a_plate_is_held_where_it_leaves_the_timber():
    def with_plate(outline, force):
        data = slotted([0], 200, force)
        data["members"][0]["depth"], data["plates"][0]["outline"] = 600, outline
        return checked(data)

    short, long = (with_plate(rectangle(-435, tail, -95, 95), 60) for tail in (95, 900))
    assert record(long, "plate.buckling").utilisation == approx(record(short, "plate.buckling").utilisation)
    assert record(with_plate(rectangle(-235, 95, -300, 300), -60), "plate.section").utilisation < 0.2
