"""The frame of M. Kleinhenz, Analyzing a curved suspension timber bridge, TVBK-5217, Lund 2012.

"Printed" figures are the thesis's. "Derived" ones use the standards' own inputs on the same joints.
"""

from dataclasses import replace

import pytest
from pytest import approx

import kingpost
from builders import record, rules_with
from kingpost.templates.frame import frame
from kingpost.templates.frame_designs import AS_PUBLISHED, FRAME_1, FRAME_11, REVISED

JOINTS = {
    "in the right strut": ("Right strut", "Right bolts at head"),
    "in the beam, left": ("Beam", "Left bolts in beam"),
    "in the beam, right": ("Beam", "Right bolts in beam"),
    "at the node": ("Right strut", "Right bolts at node"),
}
PLANES = 8


def with_the_thesis_inputs(design, gamma_M_connection=1.3):
    model = frame(design)
    return kingpost.check(
        replace(
            model,
            settings=replace(
                model.settings, overrides={"gamma_M_connection": gamma_M_connection, "k_h": False}
            ),
            materials=[{"id": "thesis", "base": "GL32c EN 1194", "rho_k": 450, "E_005": 10500}],
            members=[replace(member, material="thesis") for member in model.members],
            fastener_groups=[replace(group, F_axRk=9.161) for group in model.fastener_groups],
        )
    )


@pytest.fixture(scope="module")
def published():
    return kingpost.check(kingpost.example("frame-as-published"))


@pytest.fixture(scope="module")
def thesis():
    return with_the_thesis_inputs(AS_PUBLISHED)


@pytest.fixture(scope="module")
def thesis_joints():
    return with_the_thesis_inputs(AS_PUBLISHED, gamma_M_connection=1.1)


@pytest.fixture(scope="module")
def end_frame():
    return with_the_thesis_inputs(replace(AS_PUBLISHED, beam_depth=270, forces=(FRAME_1,)))


def stresses(check):
    return check.demand, check.capacity


def test_the_deep_beam(thesis):
    assert stresses(record(thesis, "member.shear", "Beam")) == approx((2.19, 2.22), abs=0.005)
    assert record(thesis, "member.tension_bending", "Beam").utilisation == approx(0.56, abs=0.005)
    assert record(thesis, "member.deflection").values["w_quasi_permanent"] == approx(2.33, abs=0.005)


def test_the_shallow_beam(end_frame):
    assert record(end_frame, "member.shear", "Beam").demand == approx(0.81, abs=0.005)
    assert record(end_frame, "member.tension_bending", "Beam").utilisation == approx(0.58, abs=0.005)


def test_the_struts(thesis):
    assert stresses(record(thesis, "member.compression", "Left strut")) == approx((3.77, 18.35), abs=0.005)
    assert record(thesis, "member.buckling", "Left strut").values["lambda_rel_z"] == approx(0.265, abs=0.001)
    right = record(thesis, "member.buckling", "Right strut")
    assert (right.values["lambda_rel_z"], right.values["k_cz"]) == approx((0.633, 0.949), abs=0.002)
    assert right.utilisation == approx(0.05, abs=0.005)


@pytest.mark.parametrize(
    ("part", "bearing", "values", "demand", "capacity"),
    [
        (
            "Beam",
            "Left seat",
            {"force": 177.2, "length": 231.9, "A_ef": 215 * 291.9, "k_c90": 1.75},
            2.82,
            3.63,
        ),
        ("Beam", "Right seat", {"force": 17.65, "length": 553, "A_ef": 215 * 613}, 0.13, 3.63),
        ("Left strut", "Left mitre", {"force": 117.4, "area": 215 * 350, "alpha": 50}, 1.56, 5.44),
    ],
)
def test_bearing_on_the_measured_contact(thesis, part, bearing, values, demand, capacity):
    check = record(thesis, "timber.bearing", part, bearing)
    assert {key: check.values[key] for key in values} == approx(values, rel=0.003)
    assert stresses(check) == approx((demand, capacity), abs=0.006)


def test_splitting(published, end_frame):
    left = record(end_frame, "timber.splitting", "Beam", "Left bolts in beam")
    assert (left.values["h_e"], left.values["F_90Rk"], *stresses(left)) == approx(
        (135.8, 49.8, 24.6, 34.5), rel=0.003
    )
    right = record(published, "timber.splitting", "Beam", "Right bolts in beam")
    assert (right.values["h_e"], right.values["F_90Rk"], *stresses(right)) == approx(
        (118.8, 35.9, 25.0, 24.9), rel=0.003
    )
    assert right.status == "fail"


def test_splitting_passes_with_the_bolts_a_little_higher():
    raised = replace(AS_PUBLISHED, right=replace(AS_PUBLISHED.right, from_soffit=39.8))
    check = record(kingpost.check(frame(raised)), "timber.splitting", "Beam", "Right bolts in beam")
    assert (check.values["h_e"], check.capacity, check.status) == (
        approx(122),
        approx(25.3, rel=0.003),
        "pass",
    )


@pytest.mark.parametrize(
    ("where", "alpha", "f_h", "thin", "thick", "F_vRk", "n_ef", "R_d"),
    [
        ("in the right strut", 0, 32.47, 11.116, 14.867, 12.366, 1.63, 66.0),
        ("in the beam, left", 76, 21.66, 9.080, 12.563, 10.241, 1.94, 65.0),
        ("in the beam, right", 24, 29.85, 10.659, 14.349, 11.889, 1.70, 66.15),
        ("at the node", 0, 32.47, 11.116, 14.867, 14.867, 1.63, 79.4),
    ],
)
def test_printed_joints(thesis_joints, where, alpha, f_h, thin, thick, F_vRk, n_ef, R_d):
    check = record(thesis_joints, "fastener.lateral", *JOINTS[where])
    found = [check.values[key] for key in ("f_hk", "F_vRk_thin", "F_vRk_thick", "F_vRk", "n_ef")]
    assert [*found, PLANES * check.capacity] == approx([f_h, thin, thick, F_vRk, n_ef, R_d], rel=0.005)
    assert check.values["alpha"] == approx(alpha, abs=0.1)


@pytest.mark.parametrize(
    ("where", "F_vRk", "R_d", "ratio"),
    [
        ("in the right strut", 12.077, 54.39, 1.065),
        ("in the beam, left", 9.864, 52.99, 0.470),
        ("in the beam, right", 11.580, 54.49, 1.063),
        ("at the node", 15.007, 67.59, 0.857),
    ],
)
def test_derived_joints(published, where, F_vRk, R_d, ratio):
    check = record(published, "fastener.lateral", *JOINTS[where])
    assert (check.values["F_vRk"], PLANES * check.capacity, check.utilisation) == approx(
        (F_vRk, R_d, ratio), rel=0.002
    )
    assert check.values["M_yRk"] == approx(0.076745, rel=1e-4)


@pytest.mark.parametrize(
    ("rule", "part", "group", "distance"),
    [
        ("timber.a3t", "Right strut", "Right bolts at head", 90),
        ("timber.a3t", "Right strut", "Right bolts at node", 180),
        ("timber.a4c", "Right strut", "Right bolts at node", 67.5),
        ("timber.a4t", "Beam", "Left bolts in beam", 48.5),
        ("timber.a4t", "Beam", "Right bolts in beam", 36.6),
    ],
)
def test_measured_distances(published, rule, part, group, distance):
    assert record(published, rule, part, group).capacity == approx(distance, abs=0.01)


def test_the_steel_of_the_node():
    result = kingpost.check(kingpost.example("frame"))
    assert record(result, "plate.section", "Mitre plate").values["thickness_needed"] == approx(12.1, abs=0.05)
    assert stresses(record(result, "cable.tension", "Hanger, front")) == (104, 222)
    assert stresses(record(result, "cable.tension", "Rod 1, front")) == approx((992 / 3, 371), abs=0.01)


def test_the_lug_weld():
    """The thesis pulls square to the plate; in the example the rods are 1.15 degrees off that."""
    model = kingpost.example("frame")
    square = [{"combination": "frame 11", "on": ["Lug, front"], "force": [0, 992, 0]}]
    welds = [replace(weld, loads=square) if weld.id == "Lug weld, front" else weld for weld in model.welds]
    values = record(kingpost.check(replace(model, welds=welds)), "weld.stress", "Lug, front").values
    assert values["throat_needed"] == approx(7.2, abs=0.05)
    # Its printed 7.1 mm sets the whole force on the throat against 0.9 f_u / gamma_M2.
    on_throat = (values["sigma_perp"] ** 2 + values["tau_perp"] ** 2) ** 0.5
    assert 8 * on_throat / (0.9 * 360 / 1.25) == approx(7.1, abs=0.05)


def test_the_published_frame_fails_only_where_it_should(published):
    assert {(c.rule, c.group) for c in published.checks if c.status == "fail"} == {
        ("timber.splitting", "Right bolts in beam"),
        ("fastener.lateral", "Right bolts in beam"),
        ("fastener.lateral", "Right bolts at head"),
        ("fastener.row", "Right bolts at head"),
    }
    assert rules_with(published, "not_checked") == {"node.equilibrium"}


@pytest.mark.parametrize("name", ["frame", "truss-node"])
def test_the_other_examples_pass_with_nothing_unchecked(name):
    model = kingpost.example(name)
    result = kingpost.check(model)
    assert result.status == "pass"
    assert {result.verdict(element.id).status for element in model.elements} == {"pass"}


def test_the_revised_frame_also_takes_the_end_frames_forces():
    assert not rules_with(kingpost.check(frame(replace(REVISED, forces=(FRAME_11, FRAME_1)))), "fail")
