"""Automatic design of joints."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import kingpost
from builders import (
    direction,
    grid,
    group,
    joint,
    load,
    model,
    random_rotation,
    rectangle,
    stacked,
    steel,
    strut_joint,
    timber,
    transformed,
    written,
)
from kingpost.cli import main
from kingpost.designing.case import Case, Choice, Stock
from kingpost.designing.joints import Designer
from kingpost.designing.limits import Limits
from kingpost.designing.outcome import changed
from kingpost.designing.spot import PRESENT
from kingpost.designing.trial import Trial, about, setbacks
from kingpost.designing.withdrawal import withdrawn
from kingpost.model.assemblies import assemblies
from kingpost.model.copies import renamed
from kingpost.model.record import to_data
from kingpost.model.structure import in_lists
from kingpost.progress import reported_to
from kingpost.reports.advice.proposals import blocks
from nodes import CHORD, arm, connected, request_for

WEAK = kingpost.Model(**strut_joint(57.9))
QUICK = {"diameters": [12], "thicknesses": [8]}


def about_the_origin(bolts):
    centre = bolts.centres.mean(0) / 1000
    return np.array([(*own.force, *(own.moment + np.cross(centre, own.force))) for own in bolts.loads])


def assert_only_steel_changed(before, after):
    assert replace(after, plates=before.plates, fastener_groups=before.fastener_groups) == before
    for old, new in zip(before.fastener_groups, after.fastener_groups, strict=True):
        assert np.allclose(about_the_origin(old), about_the_origin(new), rtol=0, atol=1e-4)


def lap(force, angle=50, **bolts):
    sides = [timber(name, 70, 200, angle=angle, before=300) for name in ("front", "back")]
    return joint(
        [sides[0], timber("chord", 140, 280, before=1500), sides[1]], direction(angle, force), **bolts
    )


def hanger(force, **settings):
    """A slotted-in plate that pulls a beam across its grain."""
    parts = timber("beam", 160, 400, before=1500), steel("plate", 8, rectangle(-110, 110, -400, 60))
    dowels = group(["beam", "plate"], [load(["beam"], [0, 0, -force])], origin=(0, 0, -80), kind="dowel")
    return model(*parts, fastener_groups=[dowels | {"grade": "S235"}], **settings)


def test_the_published_frame_is_repaired_and_its_unbalanced_node_is_named():
    given = kingpost.example("frame-as-published")
    redesign = kingpost.design(given)
    repaired, node = redesign.joints
    assert (repaired.joints, len(repaired.proposals)) == (("Joint of Beam, Right strut",), 3)
    assert [p.weight for p in repaired.proposals] == sorted(p.weight for p in repaired.proposals)
    assert (node.proposals, node.rule) == ((), "node.equilibrium")
    assert node.reason.startswith('No design can mend this. The loads on "Node plate, back" do not balance')
    assert redesign.model == repaired.proposals[0].applied_to(given)
    for proposal in repaired.proposals:
        result = kingpost.check(new := proposal.applied_to(given))
        assert {(c.rule, c.status) for c in result.checks if c.status != "pass"} == {
            ("node.equilibrium", "not_checked")
        }
        assert result.verdict(*(e.id for e in proposal.elements)).utilisation == pytest.approx(
            proposal.utilisation
        )
        assert_only_steel_changed(given, new)


def exhaustive(given, limits):
    """Every design that the limits allow goes through the ordinary check, the lightest first."""
    case = Case(Trial(given, kingpost.check(given)), assemblies(given)[0], limits, ())
    shapes = [
        shape for shape in product(range(1, limits.columns + 1), range(1, limits.rows + 1)) if shape != (1, 1)
    ]
    found = []
    for d, t, (margin, _) in product(limits.diameters, limits.thicknesses or [None], case.styles):
        layouts = [
            product(
                [PRESENT, *(pattern for shape in shapes for pattern in case.patterns(number, d, *shape))],
                np.unique(places.round(1), return_index=True)[1],
            )
            for number, places in enumerate(case.places)
        ]
        for grade, chosen in product(limits.grades, [*product(*layouts)]):
            changes = case.changes(choice := Choice(Stock(d, t, margin), grade, chosen))
            found.append((case.weight(changes), changes, choice))
    found.sort(key=lambda entry: entry[0])
    return next(
        w
        for w, changes, choice in found
        if case.stays_held(choice) and kingpost.check(changed(given, changes.values())).status == "pass"
    )


def splice(force):
    members = [arm("left", 180, force, before=-5), arm("right", 0, force, before=-5)]
    plates = stacked(
        steel("a", 6, rectangle(-300, 300, -80, 80)), members[0], steel("b", 6, rectangle(-300, 300, -80, 80))
    )
    groups = [
        group(
            ["a", name, "b"],
            [load([name], [-side * force, 0, 0])],
            grid(1, 2, 0, 60),
            f"in {name}",
            (side * 150, 0, 0),
        )
        for name, side in (("left", -1), ("right", 1))
    ]
    return model(*members, plates[0], plates[2], fastener_groups=groups)


def pulled():
    """A moment about the grain, which the washers must bear."""
    data = joint([timber("a", 100, before=300), timber("b", 100, before=300)], [-5, 0, 0])
    data["fastener_groups"][0]["loads"][0] |= {"force": [-5, 1, 0], "moment": [0.5, 0, 0.1]}
    return data


SMALL = {
    "diameters": (10, 12),
    "grades": ("8.8",),
    "columns": 2,
    "rows": 2,
    "spacings": (4, 7),
    "margins": (2,),
}
SMALL_CASES = {
    "strut": (strut_joint(50), {"thicknesses": (3, 6), "steps": ()}),
    "thin plates": (strut_joint(45), {"thicknesses": (2, 3), "steps": (), "grades": ("4.6", "8.8")}),
    "moment": (
        joint([steel("a", 6), timber("b", 140), steel("c", 6)], [-20, 0, 3], 0.5),
        {"locks": ("plate",), "steps": (20,)},
    ),
    "pulled bolts": (pulled(), {"steps": (20,)}),
    "lap": (lap(36), {"steps": (), "columns": 3}),
    "splitting": (
        hanger(24, annex="DE"),
        {"thicknesses": (6,), "steps": (60,), "grades": ("S235",), "spacings": (5,)},
    ),
    "two groups": (splice(38), {"thicknesses": (4,), "steps": (), "diameters": (10,), "spacings": (7,)}),
}


@pytest.mark.parametrize("name", SMALL_CASES)
def test_the_search_finds_what_exhaustive_search_does(name):
    data, own = SMALL_CASES[name]
    given, limits = kingpost.Model(**data), Limits(**SMALL | own)
    redesign = Designer(given, kingpost.check(given), limits).redesign(assemblies(given))
    assert redesign.result.status == "pass"
    assert redesign.joints[0].proposals[0].weight == pytest.approx(exhaustive(given, limits), abs=1e-3)


def test_the_weight_is_that_of_the_plates_less_their_holes_and_of_the_dowels():
    (design,) = kingpost.design(
        kingpost.Model(**hanger(60)), locks=["diameter", "pattern", "position", "plate"]
    ).joints
    volume = (220 * 460 - 4 * np.pi * 6.5**2) * 8 + 4 * np.pi * 6**2 * 160
    assert design.weight == pytest.approx(volume * 7850e-9, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_every_proposal_passes_under_the_same_loads_wherever_the_joint_stands(seed):
    random = np.random.default_rng(seed)
    layers = [steel("a", 6), timber("b", 165, 315, before=random.uniform(60, 150)), steel("c", 6)]
    data = joint(layers, direction(random.uniform(165, 195), random.uniform(45, 70)), random.uniform(-1, 1))
    given = kingpost.Model(**transformed(data, random_rotation(random), random.normal(size=3) * 3000))
    (design,) = kingpost.design(given, diameters=[12, 16], thicknesses=[8, 12]).joints
    assert design.proposals
    for proposal in design.proposals:
        new = proposal.applied_to(given)
        assert kingpost.check(new).status == "pass"
        assert_only_steel_changed(given, new)


def test_a_group_that_moves_off_its_loads_line_takes_the_moment():
    given = kingpost.Model(**strut_joint(20, origin=(0, 0, 45)))
    new = kingpost.design(given, locks=["diameter", "grade", "pattern", "plate"]).model
    (bolts,) = new.fastener_groups
    assert (kingpost.check(given).status, kingpost.check(new).status) == ("fail", "pass")
    assert bolts.origin[2] < 32
    assert bolts.loads[0].moment[1] == pytest.approx(-20 * (45 - bolts.origin[2]) / 1000)


@pytest.mark.parametrize(
    ("lock", "kept"),
    [
        ("diameter", lambda m: m.fastener_groups[0].diameter),
        ("grade", lambda m: m.fastener_groups[0].grade),
        ("pattern", lambda m: m.fastener_groups[0].points),
        ("position", lambda m: m.fastener_groups[0].origin),
        ("plate", lambda m: m.plates),
    ],
)
def test_what_is_locked_stays(lock, kept):
    redesign = kingpost.design(WEAK, locks=[lock], diameters=[10, 16], grades=["8.8"], thicknesses=[6])
    assert (redesign.result.status, kept(redesign.model)) == ("pass", kept(WEAK))


def test_fasteners_keep_clear_of_a_service_hole_and_the_plate_keeps_the_edge_that_holds_it():
    given = kingpost.Model(**hanger(30))
    hole = kingpost.Hole(x=1500, diameter=50)
    free = kingpost.design(given, assemblies(given)[0].name, **QUICK)
    assert {corner for corner in free.model.plates[0].outline if corner[1] < -399} == {
        (-110, -400),
        (110, -400),
    }
    holed = replace(given, members=[replace(given.members[0], holes=[hole])])
    redesign = kingpost.design(holed, "bolts", **QUICK)
    assert redesign.result.verdict("bolts", "plate").status == "pass"
    assert np.linalg.norm(redesign.model.fastener_groups[0].centres, axis=1).min() >= 25 + 3 * 12 - 0.01


def test_when_nothing_fits_the_rule_is_named_and_the_size_is_the_least_that_works():
    def beam(depth):
        data = hanger(62)
        data["members"][0]["depth"] = depth
        return kingpost.Model(**data)

    (design,) = kingpost.design(beam(225), **QUICK).joints
    ((name, width, depth),) = design.sizes
    assert (design.proposals, design.rule, name, width) == ((), "timber.net_shear", "beam", 160)
    assert f'One would pass if "beam" were 160 x {depth:g}.' in design.reason
    assert kingpost.design(beam(depth), **QUICK).result.status == "pass"
    assert not kingpost.design(beam(depth - 45), **QUICK).joints[0].proposals


def twins():
    """The second is turned, and carries more."""
    second = kingpost.Model(
        **transformed(strut_joint(80), random_rotation(np.random.default_rng(1)), (0, 5000, 0))
    )
    names = {element.id: f"other {element.id}" for element in second.elements}
    first = kingpost.Model(**strut_joint(30))
    return replace(first, **in_lists([*first.elements, *(renamed(e, names) for e in second.elements)]))


def test_like_joints_get_one_design_that_suits_the_worst():
    def designs(redesign):
        groups = redesign.model.fastener_groups
        return {(g.diameter, g.grade, g.points) for g in groups}, {p.outline for p in redesign.model.plates}

    alone, common = kingpost.design(twins(), **QUICK), kingpost.design(twins(), common=True, **QUICK)
    assert (alone.result.status, common.result.status) == ("pass", "pass")
    assert [len(kinds) for kinds in (*designs(alone), *designs(common))] == [2, 2, 1, 1]
    assert common.joints[0].joints == ("Joint of other strut", "Joint of strut")
    assert common.joints[0].proposals[0].weight == alone.joints[0].proposals[0].weight


def test_like_joints_that_pass_stay_unless_something_is_lighter():
    given = kingpost.design(twins(), common=True, **QUICK).model
    names, locks = [joint.name for joint in assemblies(given)], ["diameter", "pattern", "plate"]
    (design,) = kingpost.design(given, names, common=True, locks=locks).joints
    assert (len(design.joints), design.reason) == (2, "It passes, and nothing lighter was found.")


@pytest.mark.parametrize(
    ("part", "kept"), [("other strut", ["Joint of strut"]), ("bolts", ["Joint of other strut"]), ("roof", [])]
)
def test_only_the_designs_that_a_setback_is_about_are_withdrawn(part, kept):
    given = twins()
    designs = kingpost.design(given, ["bolts", "other bolts"], **QUICK).joints
    setback = replace(kingpost.check(given).verdict("other bolts").governing, part=part, group=None)
    left = withdrawn(given, designs, [setback])
    assert [design.title for design in left if design.proposals] == kept
    assert all(setback.message in design.reason for design in left if not design.proposals)


def test_a_failure_nearby_that_stays_as_it_is_blocks_nothing():
    def failure(status):
        return replace(kingpost.check(WEAK).verdict("bolts").governing, status=status)

    both = [failure("fail"), failure("not_checked")]
    assert not setbacks(both[:1], both, about(()))
    assert setbacks(both[:1], both[1:], about(())) == both[1:]


def test_a_group_that_takes_its_members_forces_goes_on_doing_so():
    data = strut_joint(57.9)
    data["fastener_groups"][0]["loads"] = []
    redesign = kingpost.design(kingpost.Model(**data), **QUICK)
    assert (redesign.result.status, redesign.model.fastener_groups[0].loads) == ("pass", ())
    assert (
        redesign.joints[0].proposals[0].weight == kingpost.design(WEAK, **QUICK).joints[0].proposals[0].weight
    )


def test_a_template_gets_parameters_from_which_it_makes_a_joint_that_passes():
    request = request_for("slotted_plates", {"members": [CHORD, arm("strut", 40, 70)]})
    given = connected(request)
    requests = {bolts.id: request for bolts in given.fastener_groups}
    designer = Designer(
        given, before := kingpost.check(given), Limits(diameters=(10, 12), thicknesses=(8,)), None, requests
    )
    (design,) = designer.redesign().joints
    assert (before.status, bool(design.proposals)) == ("fail", True)
    for proposal in design.proposals:
        assert kingpost.check(connected(*proposal.requests)).status == "pass"
        assert not any(layout.moves for layout in proposal.requests[0].layouts)


def pulled_splice(pull):
    request = request_for("splice", {"members": [arm("left", 180, 0), arm("right", 0, 0)]}, grade="4.6")
    data = to_data(connected(request)) | {"combinations": []}
    for element in (*data["members"], *data["fastener_groups"]):
        element["forces" if "width" in element else "loads"] = []
    data["analysis"] = {
        "cases": [{"id": "Q", "duration": "short"}],
        "supports": [
            {"id": "A", "point": [-2000, 0, 0], "holds": ["x", "y", "z", "rx", "ry", "rz"]},
            {"id": "B", "point": [2000, 0, 0], "holds": ["y", "z", "rx"]},
        ],
        "loads": [
            {
                "id": "pull",
                "case": "Q",
                "on": "right",
                "kind": "point",
                "x": 2000,
                "value": pull,
                "direction": [1, 0, 0],
            }
        ],
    }
    return data


def test_with_an_analysis_the_whole_is_solved_again_and_no_loads_are_stored():
    redesign = kingpost.design(given := kingpost.Model(**pulled_splice(45)), **QUICK)
    assert (kingpost.check(given).status, kingpost.check(redesign.model).status) == ("fail", "pass")
    assert not any(bolts.loads for bolts in redesign.model.fastener_groups)
    own = assemblies(given)[0].own_ids
    assert redesign.joints[0].proposals[0].utilisation == redesign.result.verdict(*own).utilisation


def test_a_design_with_which_the_structure_sags_too_much_is_withdrawn():
    def beam(ratio):
        data = pulled_splice(1)
        data["analysis"]["loads"][0] |= {"x": 500, "direction": [0, 0, -1]}
        data["analysis"]["deflections"] = [{"member": "right", "span": 4000, "final_ratio": ratio}]
        return kingpost.Model(**data)

    sag = max(c.utilisation for c in kingpost.check(beam(300)).checks if "deflection" in c.rule)
    given = beam(0.999 * 300 / sag)
    redesign = kingpost.design(given, assemblies(given)[0].name, **QUICK)
    assert (redesign.model, redesign.result.status, redesign.joints[0].proposals) == (given, "pass", ())
    assert "withdrawn" in redesign.joints[0].reason
    assert "deflection" in redesign.joints[0].rule


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"doubt": "its load is a guess"}, "its load is a guess"),
        ({"origin": [0, 0, 900]}, "misses"),
        ({"normal": [0.1, -1, 0]}, "oblique"),
    ],
)
def test_what_cannot_be_checked_is_left_alone_with_the_reason(change, words):
    data = strut_joint(57.9)
    data["fastener_groups"][0] |= change
    redesign = kingpost.design(given := kingpost.Model(**data))
    assert (redesign.model, redesign.joints[0].proposals) == (given, ())
    assert words in redesign.joints[0].reason


def test_a_moment_about_the_grain_rules_out_a_single_row():
    data = strut_joint(57.9)
    data["fastener_groups"][0]["loads"][0]["moment"] = [0.1, 0, 0.1]
    redesign = kingpost.design(kingpost.Model(**data), diameters=[12], thicknesses=[20])
    assert redesign.result.verdict("bolts").status == "pass"
    assert np.ptp(redesign.model.fastener_groups[0].points, axis=0).min() > 0


def test_a_joint_that_passes_is_changed_only_on_request_and_only_for_less_steel():
    given = kingpost.Model(**strut_joint(30))
    assert kingpost.design(given).joints == ()
    redesign = kingpost.design(given, "bolts", locks=["diameter", "pattern", "plate"])
    assert (redesign.model, redesign.joints[0].reason) == (given, "It passes, and nothing lighter was found.")


@pytest.mark.parametrize(
    ("strut", "rule"), [({"material": ""}, "member.grade"), ({"doubt": "a guess"}, "member.doubt")]
)
def test_timber_without_a_grade_or_in_doubt_gets_no_proposal(strut, rule):
    (design,) = kingpost.design(kingpost.Model(**strut_joint(57.9, strut=strut))).joints
    assert (design.proposals, design.rule) == ((), rule)


def test_a_search_can_be_cancelled():
    def cancel(stage, done, total):
        if stage == "Trying designs":
            raise KeyboardInterrupt

    with reported_to(cancel), pytest.raises(KeyboardInterrupt):
        kingpost.design(WEAK)


def test_the_command_writes_the_chosen_proposal_and_exits_0_even_if_nothing_fits(tmp_path, capsys):
    path, out = written(strut_joint(57.9), tmp_path / "in.json"), str(tmp_path / "out.json")
    assert main(["design", path, out, "--diameters", "M10,12,16", "--lock", "grade", "--choose", "2"]) == 0
    second = kingpost.design(WEAK, diameters=[10, 12, 16], locks=["grade"]).joints[0].proposals[1]
    assert kingpost.load(out) == second.applied_to(WEAK)
    assert f"2. {second.summary}" in capsys.readouterr().out
    assert main(["design", path, out, "--lock", "diameter,grade,pattern", "--lock", "position,plate"]) == 0
    assert kingpost.load(out) == WEAK
    assert "No design was found, with diameter" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["in.json"], "is the model itself"),
        (["out.FCStd"], "not a FreeCAD document"),
        (["out.json", "--lock", "diametre"], 'did you mean "diameter"'),
        (["out.json", "--diameters", "12;16"], "--diameters: must be numbers"),
        (["out.json", "--diameters", "nan"], "finite"),
        (["out.json", "--thicknesses", "0"], "between 2 and 80"),
        (["out.json", "--grades", "9.9"], "unknown bolt or steel grade"),
        (["out.json", "--joint", "bolt"], 'unknown joint "bolt"; did you mean "bolts"'),
    ],
)
def test_bad_input_is_named_and_changes_no_file(arguments, words, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(strut_joint(57.9), tmp_path / "in.json")
    (tmp_path / "out.json").write_text("earlier")
    files = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(["design", "in.json", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == files


def test_the_report_has_proposals_only_for_what_does_not_pass():
    fine = kingpost.Model(**strut_joint(30))
    assert not list(blocks(fine, kingpost.check(fine)))
    weak = kingpost.Model(**strut_joint(57.9, name="<b> & ä"))
    html = "".join(block.html() for block in blocks(weak, kingpost.check(weak)))
    assert "Proposals: Joint of strut" in html
    assert "&lt;b&gt; &amp; ä: " in html
    assert "<svg" in html


def test_a_plate_with_one_connection_stays_held_along_its_own_edge():
    outline = rectangle(-130, 95, -95, 95)
    layers = [steel("front", 8, outline), timber("beam", 140, 450, before=1500), steel("back", 8, outline)]
    proposals = kingpost.design(kingpost.Model(**joint(layers, [110, 0, 0])), **QUICK).joints[0].proposals
    assert proposals
    for proposal in proposals:
        plate = next(element for element in proposal.elements if element.id == "front")
        assert {(-130, -95), (-130, 95)} <= set(plate.outline)
        assert min(u for u, _ in plate.outline) == -130


def test_plates_keep_their_thickness_under_a_declared_axial_capacity():
    given = kingpost.Model(
        **strut_joint(
            100,
            plate=20,
            diameter=24,
            grade="8.8",
            points=[[0, -50], [0, 50]],
            strut={"before": 200},
            F_axRk=52,
        )
    )
    redesign = kingpost.design(given, ["bolts"], locks=["diameter", "grade"])
    assert [plate.thickness for plate in redesign.model.plates] == [20, 20]
