"""Tapered, curved and cambered members, arches and round timber.

The fourteen beams are those of Vratusa, Kitek Kuzman and Kilar, Structural particulars of glued laminated
beams of variable height. The test beams are those of Gutkowski and Dewey, IABSE Congress 1980.
"""

from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest
from pytest import approx

import kingpost
from builders import (
    box_mesh,
    checked,
    figures,
    forces,
    girder,
    model,
    record,
    records,
    refusal,
    rules_with,
)
from kingpost.eurocode import apex
from kingpost.geometry.piece import Piece
from printed_beams import FOURTEEN, INCH, PSI, loaded_test_beam, printed_beam

CURVED = {"type": "curved", "inner_radius": 9000, "leg_slope": 15}


@pytest.mark.parametrize("name", FOURTEEN)
def test_the_fourteen_beams_have_the_same_volume(name):
    piece = Piece(kingpost.Member(**printed_beam(name)))
    assert piece.volume == approx(3.2e9, rel=0.005)
    assert piece.solid.volume == approx(piece.volume, rel=1e-4)
    failed = rules_with(checked(model(printed_beam(name))), "fail")
    assert ("member.apex_tension" in failed) == (name[0] == "S" or name in ("T-12.5", "T-15"))


@pytest.mark.parametrize(
    ("name", "derived"),
    [
        ("T-5", (800, 0.752, 0.140, 0.60)),
        ("T-10", (600, 0.609, 0.206, 0.94)),
        ("T-15", (400, 0.520, 0.236, 1.14)),
        ("S-12.5", (955, 0.939, 0.501, 2.22)),
        ("S-25", (882, 0.881, 0.707, 3.19)),
        ("S-50", (656, 0.777, 1.013, 4.76)),
    ],
)
def test_their_apex_ratios(name, derived):
    result = checked(model(printed_beam(name)))
    bending, tension = (record(result, rule) for rule in ("member.apex_bending", "member.apex_tension"))
    found = (
        kingpost.Member(**printed_beam(name)).depth,
        bending.utilisation,
        tension.demand,
        tension.utilisation,
    )
    assert found == approx(derived, rel=0.006)


def test_the_straight_one_is_fully_used():
    assert record(checked(model(printed_beam("T-0"))), "member.tension_bending").utilisation == approx(1)


def test_a_double_taper_is_governed_short_of_its_apex():
    edge = record(checked(model(printed_beam("T-10"))), "member.tapered_edge")
    x = 16000 * 600 / (2 * 1400)
    assert figures(edge, "x", "demand") == approx(
        [x, 6 * 21 * x * (16000 - x) / 2 / (200 * (600 + x / 10) ** 2)], rel=0.005
    )
    assert edge.values["k_m_alpha"] == approx(1 / sqrt(1 + (2.8 / (1.5 * 3.2)) ** 2 + (0.28 / 3) ** 2))


@pytest.mark.parametrize(
    ("depth", "width", "P", "stress", "E", "deflection"),
    [
        (42, 5.125, 52, 3810, 2.03e6, (0.389, 10)),
        (39, 5, 54, 4500, 1.46e6, None),
        (27, 5.125, 24.8, 3620, 2.04e6, (0.604, 6)),
        (27, 5, 33, 4940, 1.53e6, None),
    ],
)
def test_the_four_test_beams(depth, width, P, stress, E, deflection):
    result = checked(loaded_test_beam(depth, width, P, E))
    assert record(result, "member.tapered_edge").demand / 1.5 / PSI == approx(stress, rel=0.005)
    if deflection:
        inches = record(result, "member.deflection_inst").demand / INCH
        assert inches * deflection[1] / P == approx(deflection[0], rel=0.01)


def test_a_slight_camber_does_not_strengthen_a_double_taper():
    shape = {"type": "pitched_cambered", "apex_depth": 1600, "inner_radius": 200000, "leg_slope": 0.15}
    beam = printed_beam("T-15", shape=shape, depth=400)
    assert record(checked(model(beam)), "member.apex_tension").utilisation == approx(1.2, abs=0.06)


def test_spot_values():
    assert [apex.k_m_alpha(radians(5), pulled, 24, 3.5, 0.5, 2.5) for pulled in (True, False)] == approx(
        [0.751, 0.926], abs=0.001
    )
    beam = girder(
        12000, 160, 800, shape={"type": "double_tapered", "apex_depth": 1200}, forces=forces(My=100)
    )
    result = checked(model(beam))
    assert record(result, "member.apex_bending").values["k_l"] == approx(1.117, abs=0.001)
    assert figures(record(result, "member.apex_tension"), "k_p", "V_apex", "k_vol") == approx(
        [0.01333, 0.2266e9, 0.536], rel=0.001
    )
    for slope, volume in ((12, 1.783e9), (8, 1.238e9)):
        shape = {
            "type": "pitched_cambered",
            "apex_depth": 1600,
            "inner_radius": 15000,
            "leg_slope": slope,
            "pitch": 12,
        }
        result = checked(model(girder(20000, 200, 0, shape=shape, forces=forces(My=100))))
        assert record(result, "member.apex_tension").values["V_apex"] == approx(volume, rel=0.001)


def test_a_sawn_edge_in_tension_is_weaker_and_an_apex_in_hogging_does_not_split():
    shape = {"type": "double_tapered", "apex_depth": 600 + 6000 * np.tan(radians(5))}
    result = checked(model(girder(12000, 160, 600, shape=shape, forces=forces(My=-96))))
    assert record(result, "member.tapered_edge").utilisation == approx(10 / (0.751 * 17.28), rel=0.002)
    assert record(result, "member.tension_bending").utilisation == approx(10 / (0.751 * 17.28), rel=0.002)
    assert record(result, "member.apex_tension").demand == 0


def test_tension_across_the_grain_with_shear():
    result = checked(model(girder(12000, 160, 600, shape=CURVED, forces=forces(My=48, Vz=30))))
    strength = 1.4 * (1e7 / (160 * radians(15) * (9600**2 - 9000**2))) ** 0.2 * 0.36
    expected = 1.5 * 30e3 / (0.67 * 96000) / 2.52 + 0.25 * 600 / 9300 * 5 / strength
    assert record(result, "member.apex_shear").utilisation == approx(expected)


def test_a_tight_radius_weakens_thick_lamellas_and_rules_them_out():
    beam = girder(12000, 160, 600, shape=CURVED | {"inner_radius": 6000}, forces=forces(My=10))
    result = checked(model(beam))
    assert record(result, "member.apex_bending").values["k_r"] == approx(0.76 + 6000 / 45 / 1000)
    assert figures(record(result, "member.lamella"), "demand", "capacity", "status") == [
        45,
        approx(24 * 1.16),
        "fail",
    ]
    assert checked(model(beam | {"lamella": 27})).status == "pass"
    wet = model(girder(6000, 140, 360, lamella=45, forces=forces())) | {"settings": {"service_class": 3}}
    assert rules_with(checked(wet), "fail") == {"member.lamella"}


def test_an_arch_buckles_sideways_sooner_than_a_straight_bar():
    """Timoshenko's critical moment and pressure of a circular bar between forks."""
    angle, radius, EI, GJ = (
        0.7,
        10000,
        11500 * 600 * 140**3 / 12,
        650 * 600 * 140**3 * (1 - 0.63 * 140 / 600) / 3,
    )
    rest = {"forces": forces(N=-20, My=10), "buckling": {}}
    arch = girder(
        2 * radius * sin(angle / 2),
        140,
        600,
        shape={"type": "arch", "rise": radius * (1 - cos(angle / 2))},
        **rest,
    )
    curved, straight = checked(model(arch)), checked(model(girder(radius * angle, 140, 600, **rest)))
    moment = sqrt(((EI - GJ) / (2 * radius)) ** 2 + EI * GJ * (pi / (radius * angle)) ** 2) - (EI + GJ) / (
        2 * radius
    )
    ours, theirs = (
        record(result, "member.lateral_buckling").values["sigma_m_crit"] for result in (curved, straight)
    )
    assert ours / theirs == approx(moment / (pi / (radius * angle) * sqrt(EI * GJ)))
    force = EI / (radius * angle) ** 2 * (pi**2 - angle**2) ** 2 / (pi**2 + angle**2 * EI / GJ)
    ours, theirs = (record(result, "member.buckling").values["lambda_rel_z"] for result in (curved, straight))
    assert (theirs / ours) ** 2 == approx(force / (pi**2 * EI / (radius * angle) ** 2))


def test_round_timber():
    pylon = girder(
        5000, 400, 0, shape={"type": "round"}, buckling={}, forces=forces(N=-800, My=30, Mz=10, Vz=50, Mx=5)
    )
    result, area, W = checked(model(pylon)), pi * 200**2, pi * 400**3 / 32
    assert record(result, "member.shear").demand == approx(4 / 3 * 50e3 / (0.67 * area))
    assert figures(record(result, "member.torsion"), "demand", "capacity") == approx(
        [5e6 / (2 * W), 1.2 * 2.52]
    )
    buckling = record(result, "member.buckling")
    assert buckling.values["lambda_rel_y"] == approx(50 / pi * sqrt(24 / 9600))
    assert buckling.utilisation == approx((800e3 / area / buckling.values["k_cy"] + 40e6 / W) / 17.28)
    assert not records(result, "member.lateral_buckling")


def test_torsion_of_a_rectangle():
    """Saint-Venant's factor for sides of 1 to 3 is 0.267."""
    result = checked(model(girder(4000, 140, 420, forces=forces(Mx=2, Vz=30))))
    torsion = record(result, "member.torsion")
    assert torsion.demand == approx(2e6 / (0.267 * 420 * 140**2), rel=0.01)
    assert torsion.capacity == approx(1.15 * 2.52)
    shear = record(result, "member.shear").utilisation
    assert record(result, "member.torsion_shear").utilisation == approx(torsion.utilisation + shear**2)


RODS = {"kind": "glued_rod", "diameter": 16, "spacing": 400, "rows": 2, "grade": "4.8"}


def test_glued_rods_take_the_tension_of_a_failing_apex():
    result = checked(model(printed_beam("S-25", reinforcement=RODS)))
    assert not records(result, "member.apex_tension")
    length = 2 * np.arcsin(2000 / 9100) * (9100 + 654)
    anchorage = record(result, "member.apex_anchorage")
    assert figures(anchorage, "count", "spacing") == approx([22, length / 11], rel=1e-4)
    assert anchorage.demand == approx(0.707 * 200 * length / 11 / 2 / 1000, rel=0.002)
    l_ad = anchorage.values["l_ad"]
    assert 480 < l_ad < 500
    assert anchorage.capacity == approx(0.9 / 1.3 * (5.25 - 0.005 * l_ad) * pi * 16 * l_ad / 2 / 1000)
    assert record(result, "member.apex_rods").capacity == approx(0.9 * 400 * 157 / 1.25 / 1000)
    assert record(result, "member.apex_bending").utilisation == approx(0.881 * 200 / 166, rel=0.002)
    closer = RODS | {"spacing": anchorage.values["largest_spacing"]}
    assert (
        anchorage.status,
        record(checked(model(printed_beam("S-25", reinforcement=closer))), "member.apex_anchorage").status,
    ) == ("fail", "pass")


def test_screws_in_the_apex():
    screws = {"kind": "screw", "diameter": 12, "spacing": 1000, "F_tensRk": 39}
    result = checked(model(printed_beam("T-15", reinforcement=screws)))
    anchorage = record(result, "member.apex_anchorage")
    l_ad = (1600 - 0.15 * 400 - 12 - 18) / 2
    assert anchorage.capacity == approx(0.9 / 1.3 * 0.52 * 12**0.5 * l_ad**0.9 * 410**0.8 / 2 / 1000)
    assert figures(record(result, "member.apex_rods"), "demand", "capacity") == approx(
        [0.236 * 160, 30], rel=0.002
    )
    crowded = checked(model(printed_beam("T-15", reinforcement=screws | {"rows": 3})))
    assert figures(record(crowded, "member.apex_layout"), "demand", "capacity") == approx(
        [48, 200 / 6], rel=1e-4
    )


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"shape": CURVED, "material": "C24"}, "member.apex_bending"),
        ({"shape": CURVED | {"inner_radius": 700}, "lamella": 3}, "member.apex_bending"),
        ({"shape": CURVED, "cuts": [{"point": [6000, 0, 1500], "normal": [0, 0, 1]}]}, "member.section"),
        ({"shape": {"type": "arch", "rise": 3000}, "buckling": {}}, "member.lateral_buckling"),
        ({"mesh": box_mesh([0, -80, 0], [12000, 80, 600])}, "member.section"),
        ({"shape": CURVED, "holes": [{"x": 6000, "diameter": 60}]}, "member.hole"),
    ],
)
def test_what_lies_outside_the_rules_never_passes(changes, rule):
    result = checked(model(girder(12000, 160, 600, lamella=30, forces=forces(My=1)) | changes))
    assert (rules_with(result, "not_checked"), result.status) == ({rule}, "incomplete")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"shape": CURVED | {"inner_radius": 30000}},
            "inner_radius: must be between 10 and 22882.2 mm, to fit the span",
        ),
        (
            {"shape": {"type": "curved", "inner_radius": 3000, "curved_length": 7000}},
            "curved_length: must be between 0.1 and 5908.8 mm",
        ),
        ({"shape": {"type": "arch", "rise": 7000}}, "rise: must be between 12 and 6000 mm"),
        (
            {"shape": {"type": "double_tapered", "apex_depth": 500}},
            "apex_depth: must be between 600 and 6600 mm",
        ),
        (
            {"shape": {"type": "double_tapered", "apex_depth": 900, "pitch": 20}, "depth": 0},
            "pitch: must be between 0 and 8.5 degrees",
        ),
        (
            {"shape": {"type": "double_tapered", "apex_depth": 900, "pitch": 2}},
            "depth: the shape's pitch makes it 690.5 mm",
        ),
        (
            {"shape": {"type": "double_tapered", "apex_depth": 900, "rise": 2}},
            'rise: "double_tapered" takes none',
        ),
        ({"shape": {"type": "curved_in_plan", "rise": -7000}}, "rise: must be between -6000 and -12 mm"),
        ({"shape": {"type": "round"}}, "depth: must be 160 mm"),
        ({"depth": 0}, '"depth" is missing'),
        (
            {"notches": [{"x": 0, "length": 200, "depth": 700}]},
            "notches no. 1: depth: must be between 0.1 and 599.9 mm",
        ),
        (
            {"holes": [{"x": 3000, "diameter": 200, "offset": 250}]},
            "holes no. 1: offset: must be between -199.9 and 199.9 mm",
        ),
        ({"holes": [{"x": 3000, "length": 200, "height": 650}]}, "height: must be between 0.1 and 599.9 mm"),
        (
            {
                "holes": [
                    {"x": 3000, "diameter": 200, "plywood": {"thickness": 20, "overlap": 99, "margin": 250}}
                ]
            },
            "plywood: margin: must be between 0.1 and 200 mm",
        ),
        (
            {"shape": CURVED, "notches": [{"x": 5000, "length": 200, "depth": 50}]},
            "curved part, from 3593 to 8407 mm",
        ),
        ({"reinforcement": RODS}, 'reinforcement: a member of the shape "straight" takes none'),
    ],
)
def test_impossible_geometry_names_the_parameter_and_its_range(changes, words):
    message = refusal(model(girder(12000, 160, 600) | changes))
    assert message.startswith('members "beam"')
    assert words in message


def random_shape(random):
    length, depth = random.uniform(6000, 20000), random.uniform(300, 900)
    soffit = {"inner_radius": random.uniform(0.3, 0.9) * length, "leg_slope": random.uniform(2, 25)}
    shapes = (
        {"type": "single_tapered", "end_depth": random.uniform(200, 1500)},
        {"type": "double_tapered", "apex_depth": depth + random.uniform(0, 900)},
        {"type": "curved", **soffit},
        {"type": "pitched_cambered", "apex_depth": depth + random.uniform(0, 900), **soffit},
        {"type": "arch", "rise": random.uniform(0.02, 0.5) * length},
        {"type": "curved_in_plan", "rise": random.uniform(0.02, 0.3) * length * random.choice([-1, 1])},
    )
    return kingpost.Member(**girder(length, 160, depth, shape=shapes[random.integers(len(shapes))]))


@pytest.mark.parametrize("seed", range(24))
def test_the_checked_sections_are_those_of_the_solid(seed):
    member = random_shape(random := np.random.default_rng(seed))
    piece = Piece(member)
    assert piece.solid.volume == approx(piece.volume, rel=2e-4)
    for x in random.uniform(0.1, 0.9, 5) * member.length:
        frame = member.frame_at(x)
        assert member.stations(frame.origin) == approx(x)
        for axis, size in zip(frame.axes[1:], member.sizes_at(x), strict=True):
            spans = piece.solid.spans(frame.origin[None], axis)
            assert (*spans.start, *spans.end) == approx((-size / 2, size / 2), abs=0.3)
        ahead = member.frame_at(x + 1)
        on_soffit = [
            f.origin + (f.z if not member.lies_flat else 0) * member.sizes_at(at)[1] / 2
            for f, at in ((frame, x), (ahead, x + 1))
        ]
        assert np.cross(np.diff(on_soffit, axis=0)[0], frame.x) == approx([0, 0, 0], abs=2e-3)
