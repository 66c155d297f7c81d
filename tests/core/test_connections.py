"""Connection templates: what they lay out passes the ordinary checks, and their loads follow from statics."""

from dataclasses import replace
from math import cos, sin
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import kingpost
from builders import (
    assert_same_results,
    forces,
    random_rotation,
    records,
    rules_with,
    timber,
    transformed,
)
from kingpost.checks.annotations import marks
from kingpost.checks.dragging import FastenerChecker
from kingpost.connect.likeness import like_nodes
from kingpost.connect.node import Node
from kingpost.connect.template import Layout, detail_of, suitable, templates
from kingpost.maths.polygons import contains
from nodes import CHORD, NODES, ULS, arm, connected, request_for


def result_of(template, data=None, **changes):
    return kingpost.check(connected(request_for(template, data or NODES[template], **changes)))


def marks_of(model, group):
    checker = FastenerChecker(model)
    joints = checker.measure(model, [group])
    return marks(joints[group], checker.check(joints))


def faults(result):
    return [check.message for check in result.checks if check.status != "pass"]


def test_every_template_has_a_case_here():
    assert NODES.keys() == templates().keys()


@pytest.mark.parametrize("template", NODES)
def test_a_template_suits_its_node_and_passes_as_it_comes(template):
    assert suitable(request_for(template, NODES[template]).node)[0] == template
    assert faults(result_of(template)) == []


@pytest.mark.parametrize("template", NODES)
def test_turning_a_node_changes_nothing(template):
    matrix = (
        np.array([[cos(2), -sin(2), 0], [sin(2), cos(2), 0], [0, 0, 1]])
        if template == "column_base"
        else random_rotation(np.random.default_rng(1))
    )
    assert_same_results(
        result_of(template), result_of(template, transformed(NODES[template], matrix, (900, -50, 7000))), 2e-3
    )


@pytest.mark.parametrize("seed", range(20))
def test_any_node_is_laid_out_without_a_clash_or_a_short_distance(seed):
    random = np.random.default_rng(seed)
    angles = np.cumsum(random.uniform(25, 50, random.integers(1, 4))) * random.choice([-1, 1])
    arms = [
        arm(
            f"arm {n}",
            angle,
            random.uniform(-9, 9),
            depth=random.uniform(120, 300),
            before=random.uniform(-50, 60),
        )
        for n, angle in enumerate(angles)
    ]
    values = {
        "diameter": random.choice([8.0, 12.0]),
        "columns": random.integers(1, 4),
        "rows": random.integers(2, 5),
    }
    assert (
        faults(result_of(("outer_plates", "slotted_plates")[seed % 2], {"members": [CHORD, *arms]}, **values))
        == []
    )


@pytest.mark.parametrize(
    "shape",
    [
        {"type": "arch", "rise": 1500},
        {"type": "double_tapered", "apex_depth": 900},
        {"type": "curved", "inner_radius": 12000, "leg_slope": 12},
    ],
)
def test_on_shaped_members(shape):
    beam = timber("beam", 140, 450, before=0, after=9000, shape=shape, lamella=25)
    for x in (2500, 4500):
        top = kingpost.Member(**beam).frame_at(x).origin
        assert faults(result_of("outer_plates", {"members": [beam, arm("post", 80, 5, centre=top)]})) == []
    assert faults(result_of("column_base", {"members": [beam | {"forces": forces(N=-20)}]})) == []


def test_loads_are_the_end_forces_with_their_eccentricity():
    beam = arm("beam", 0, 0, depth=400) | {
        "forces": [*forces(x=0, N=3, Vz=10), *forces(x=2000, N=3, Vz=10, My=20)]
    }
    model = connected(
        request_for("outer_plates", {"members": [timber("column", 140, 300, angle=90, before=1500), beam]})
    )
    in_column, in_beam = model.fastener_groups
    # The column's face, a gap of 10, 7 d to the first bolts, and half of their spacing.
    assert in_beam.origin == approx((150 + 10 + 84 + 42, 0, 0))
    assert (in_beam.loads[0].force, in_beam.loads[0].moment) == (approx((-3, 0, 10)), approx((0, 2.86, 0)))
    assert (in_column.loads[0].force, in_column.loads[0].moment) == (approx((3, 0, -10)), approx((0, 0, 0)))


def test_typed_forces_replace_the_members_and_missing_ones_are_not_made_up():
    typed = (("strut", kingpost.Forces(combination="ULS", N=300)),)
    assert "fastener.lateral" in rules_with(result_of("outer_plates", typed=typed), "fail")
    bare = result_of("outer_plates", {"members": [CHORD, arm("strut", -40, 0) | {"forces": []}]})
    assert {check.status for check in records(bare, "fastener.lateral")} == {"not_checked"}


def test_members_that_do_not_balance_are_reported():
    result = result_of("splice", {"members": [arm("left", 180, 40), arm("right", 0, 20)]})
    assert result.status != "pass"
    assert {check.status for check in records(result, "node.equilibrium")} != {"pass"}


def test_a_welded_base_plate_is_drawn_but_never_passes():
    result = result_of("column_base", base_plate=20.0)
    assert (result.verdict("Node: plate, weld").status, result.verdict("Node: base plate").status) == (
        "pass",
        "not_checked",
    )


def test_a_moved_group_is_marked_where_it_fails():
    model = connected(request_for("splice", NODES["splice"], (Layout(), Layout(shift=-12, moves=((3, 5j),)))))
    found = marks_of(model, "Node: bolts in right")
    lines = {line.text: line for line in found.dimensions}
    assert (lines["a3,t 72 < 84"].passes, lines["a3,t 72 < 84"].ends[:, 0]) == (False, approx([77, 5]))
    assert np.sign(found.arrows[:, 0]).tolist() == [-1] * 4
    corners = np.concatenate(found.zones)
    assert (corners[:, 0].min(), corners[:, 2].min(), corners[:, 2].max()) == approx(
        (5 + 84, -54, 54), abs=0.01
    )


def test_a_fastener_passes_just_where_the_zone_is():
    random, request = (
        np.random.default_rng(0),
        request_for("outer_plates", NODES["outer_plates"], columns=1, rows=1),
    )
    found, verdicts = marks_of(connected(request), "Node: bolts in strut"), set()
    for shift in random.uniform(-70, 70, (12, 2)) @ [1, 1j]:
        moved = connected(replace(request, layouts=(Layout(), Layout(shift=shift))))
        point, failed = moved.fastener_groups[1].centres[:, ::2], rules_with(kingpost.check(moved), "fail")
        passes = not any(
            rule.startswith(("timber.a", "timber.clearance", "connection.fit")) for rule in failed
        )
        assert any(contains(zone[:, ::2], point)[0] for zone in found.zones) == passes
        verdicts.add(passes)
    assert verdicts == {True, False}


def test_like_nodes_are_found_mirrored_too_and_only_once():
    chord = timber("chord", 140, 360, before=0, after=12000)
    struts = [
        arm(f"strut {x}", angle, 5, centre=(x, 0, 0), depth=depth)
        for x, angle, depth in (
            (2000, 45, 180),
            (4000, 45, 180),
            (7000, 135, 180),
            (8000, 60, 180),
            (10000, 45, 225),
        )
    ]
    members = kingpost.Model(combinations=ULS, members=[chord, *struts]).members
    node = Node(members[:2])
    found = [other for other, _ in like_nodes(node, members, (), ())]
    assert [[arm.member.id for arm in other.arms] for other in found] == [
        ["chord", "strut 4000"],
        ["chord", "strut 7000"],
    ]
    assert list(like_nodes(node, members, (), found)) == []
    posts = kingpost.Model(
        combinations=ULS, members=[arm(f"post {x}", 90, 1, centre=(x, 0, 0)) for x in (0, 3000)]
    ).members
    assert [(other.arms[0].member.id, end) for other, end in like_nodes(Node(posts[:1]), posts, (), ())] == [
        ("post 3000", "start")
    ]


@pytest.mark.parametrize(
    ("template", "data", "values", "words"),
    [
        ("outer_plates", NODES["slotted_plates"], {}, "must be equally wide"),
        ("outer_plates", NODES["timber_lap"], {}, "middles must lie in one plane"),
        ("outer_plates", {"members": [CHORD, arm("far", 45, 1, before=-1900)]}, {}, '"far" does not reach'),
        (
            "outer_plates",
            {"members": [CHORD, arm("rolled", 90, 1) | {"up": [1, 1, 0]}]},
            {},
            '"rolled" does not lie in one plane',
        ),
        (
            "outer_plates",
            {"members": [CHORD, arm("crossing", 90, 1, before=1000)]},
            {},
            "only one member may run on",
        ),
        ("outer_plates", NODES["outer_plates"], {"diameter": 40.0}, "diameter: must be between 6 and 30 mm"),
        ("truss_node", NODES["truss_node"], {"plate_thickness": 50.0}, "to leave timber beside the slots"),
    ],
)
def test_what_does_not_fit_says_why(template, data, values, words):
    with pytest.raises(kingpost.InputError, match=words):
        detail_of(request_for(template, data, **values))


def test_the_manuals_template(monkeypatch):
    page, own = (Path(__file__).parents[2] / "docs/connections.md").read_text("utf-8"), {}
    exec(page.split("```")[1].removeprefix("python"), own)
    monkeypatch.setitem(templates(), "bolted_slot", own["TEMPLATE"])
    assert faults(result_of("bolted_slot", NODES["slotted_plates"])) == []
