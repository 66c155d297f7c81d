"""Tables 8.4 and 8.5 of EN 1995-1-1, for fasteners of 12 mm."""

from math import dist, sqrt

import pytest
from pytest import approx

from builders import (
    checked,
    direction,
    group,
    joint,
    load,
    record,
    records,
    rules_with,
    steel,
    strut_joint,
    timber,
)


def lengths(result, rule, group=None):
    check = record(result, rule, group=group)
    return check.demand, check.capacity


def one_fastener(force, kind="bolt", **member):
    layers = [steel("front", 8), timber("strut", 215, **member), steel("back", 8)]
    return checked(joint(layers, force, points=[[0, 0]], kind=kind))


@pytest.mark.parametrize(
    ("before", "status"), [(129, "pass"), (128.99, "pass"), (128.98, "fail"), (128, "fail")]
)
def test_the_loaded_end_to_a_hundredth_of_a_millimetre(before, status):
    assert record(checked(strut_joint(strut={"before": before})), "timber.a3t").status == status


def test_the_message_and_the_points():
    check = record(checked(strut_joint(strut={"before": 117})), "timber.a3t")
    assert (
        check.message == 'Bolt 1 of "bolts" is 72 mm from the loaded end of "strut"; '
        "it needs 84 mm (EN 1995-1-1 Table 8.4)."
    )
    assert (dist(*check.points), check.points[1][0]) == approx((72, -117))


def test_a_distance_decides_the_status_but_not_the_utilisation():
    tight, ample = (checked(strut_joint(10, strut={"depth": depth})) for depth in (162, 300))
    assert record(tight, "timber.a4c").utilisation == approx(1)
    assert tight.verdict("strut").utilisation == approx(ample.verdict("strut").utilisation)


def test_a_force_along_the_grain_loads_no_edge():
    result = checked(strut_joint())
    assert not records(result, "timber.a4t")
    assert lengths(result, "timber.a4c") == (36, 67.5)


@pytest.mark.parametrize(("kind", "a3c"), [("bolt", 12 * (1 + 3 * sqrt(3))), ("dowel", 42 * sqrt(3))])
def test_a_force_at_an_angle(kind, a3c):
    result = one_fastener(direction(60), kind, centre=(0, 0, -30))
    assert lengths(result, "timber.a3c") == approx((a3c, 135))
    assert lengths(result, "timber.a3t") == (84, 1500)
    assert lengths(result, "timber.a4t") == approx((12 * (2 + sqrt(3)), 82.5))
    assert lengths(result, "timber.a4c") == (36, 142.5)


def test_at_right_angles_the_end_counts_as_loaded():
    assert lengths(one_fastener([0, 0, 5]), "timber.a3t") == (84, 135)


def test_each_combination_loads_its_own_end():
    data = strut_joint(-40, strut={"before": 105})
    assert not rules_with(checked(data), "fail")
    data["combinations"].append({"id": "uplift", "duration": "short"})
    data["fastener_groups"][0]["loads"].append(load(["strut"], [-1, 0, 0], combination="uplift"))
    check = record(checked(data), "timber.a3t")
    assert (check.status, check.combination) == ("fail", "uplift")


def test_a_skew_cut():
    result = one_fastener([-5, 0, 0], cuts=[{"point": [-90, 0, 0], "normal": direction(110)}])
    assert lengths(result, "timber.a3t") == approx((84, 90))
    assert lengths(result, "timber.clearance") == approx((36, 90 * direction(70)[0]), abs=1e-3)
    assert rules_with(result, "fail") == {"timber.clearance", "timber.a4c"}


def test_a_bevel_counts_with_its_least_distance():
    result = one_fastener([-5, 0, 0], cuts=[{"point": [-100, 0, 0], "normal": [-1, 0.2, 0]}])
    assert lengths(result, "timber.a3t") == approx((84, 100 - 0.2 * 107.5), abs=1e-3)


def test_notches_and_service_holes_are_boundaries():
    notched = one_fastener([0, 0, -5], notches=[{"x": 0, "length": 300, "depth": 70}])
    assert lengths(notched, "timber.a4t") == approx((48, 42.5))
    holed = one_fastener([5, 0, 0], holes=[{"x": 235, "diameter": 60}])
    assert lengths(holed, "timber.a3t") == approx((84, 70), abs=0.05)


@pytest.mark.parametrize(
    ("offset", "rule", "figures", "status"),
    [
        ([60, 0], "a1", (60, 60), "pass"),
        ([0, 48], "a2", (48, 48), "pass"),
        ([50, 47], "a2", (48, 47), "fail"),
        ([59, 20], "a1", (60, 59), "fail"),
        ([60, 47], "a1", (60, 60), "pass"),
    ],
)
def test_a_pair_is_far_enough_apart_either_way(offset, rule, figures, status):
    data = strut_joint(points=[[0, 0], offset])
    (check,) = (c for c in checked(data).checks if c.rule in ("timber.a1", "timber.a2"))
    assert (check.rule, (check.demand, check.capacity), check.status) == (f"timber.{rule}", figures, status)


def test_fasteners_of_other_groups_count():
    data = strut_joint(points=[[0, 0]])
    loads = [load(["strut"], [-5, 0, 0])]
    data["fastener_groups"].append(group(["front", "strut", "back"], loads, [[70, 0]], "thick", diameter=16))
    assert lengths(checked(data), "timber.a1", "bolts") == (80, 70)


def test_without_loads_only_hopeless_distances_are_reported():
    assert not records(checked(strut_joint(0)), "timber.a3c")
    assert record(checked(strut_joint(0, strut={"before": 80})), "timber.a3c").status == "fail"
