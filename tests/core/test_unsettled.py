"""Members without a grade, or with a doubt: nothing that depends on them passes."""

from dataclasses import replace

import pytest

import kingpost
from builders import checked, dead, girder, model, records, rules_with, span, strut_joint, timber
from kingpost.checks.dragging import FastenerChecker


def with_member(whole, name, **values):
    return replace(whole, members=[replace(m, **values) if m.id == name else m for m in whole.members])


def test_without_a_grade_a_joint_has_no_figures_and_the_file_has_no_material(tmp_path):
    graded = kingpost.Model(**strut_joint(20))
    assert kingpost.check(graded).status == "pass"
    kingpost.save(with_member(graded, "strut", material=""), tmp_path / "a.json")
    ungraded = kingpost.load(tmp_path / "a.json")
    assert (tmp_path / "a.json").read_text().count('"material"') == len(graded.plates)
    checker = FastenerChecker(ungraded)
    dragged = checker.check(checker.measure(ungraded, [group.id for group in ungraded.fastener_groups]))
    for result in (kingpost.check(ungraded), dragged):
        assert {(c.rule, c.status, c.utilisation) for c in result.checks} == {
            ("member.grade", "not_checked", None)
        }
        assert {check.part for check in result.checks} == {"front", "strut", "back"}


def test_a_distance_that_is_too_short_in_any_timber_still_fails():
    result = checked(strut_joint(20, strut={"material": "", "depth": 140}))
    assert set(rules_with(result, "fail")) == {"timber.a4c"}


@pytest.mark.parametrize("name", ["frame", "truss-node"])
def test_no_joint_or_bearing_of_an_example_passes_on_a_member_without_a_grade(name):
    whole = kingpost.example(name)
    for member in whole.members:
        result = kingpost.check(with_member(whole, member.id, material=""))
        joints = [e for e in (*whole.fastener_groups, *whole.bearings) if member.id in e.joins]
        assert joints
        for joint in joints:
            assert {result.verdict(each).status for each in (joint.id, *joint.joins)} == {"not_checked"}
        ids = {member.id, *(joint.id for joint in joints)}
        assert not [c for c in result.checks if ids & {c.part, c.group} and c.status == "pass"]


def test_a_member_that_stands_apart_still_passes():
    beam = girder(4000, 140, 360, "", span=span(dead(q=1)))
    result = checked(model(beam, timber("apart", 100, centre=(0, 900, 0))))
    assert (result.verdict("beam").status, result.verdict("apart").status) == ("not_checked", "pass")


def two_analysed_beams(**first):
    members = [girder(4000, 140, 360, id=str(y), start=[0, y, 0], end=[4000, y, 0]) for y in (0, 900)]
    holds = ["x", "y", "z", "rx"]
    supports = [{"id": f"{x} {y}", "point": [x, y, 0], "holds": holds} for x in (0, 4000) for y in (0, 900)]
    cases = [{"id": "G", "duration": "permanent", "self_weight": True}]
    return kingpost.Model(
        members=[members[0] | first, members[1]], analysis={"cases": cases, "supports": supports}
    )


def test_an_analysis_needs_every_grade():
    assert kingpost.check(two_analysed_beams()).verdict("900").status == "pass"
    ungraded = two_analysed_beams(material="")
    assert [(c.part, c.rule) for c in kingpost.check(ungraded).checks] == [
        (n, "member.grade") for n in ("0", "900")
    ]
    with pytest.raises(kingpost.InputError, match='"0": has no grade'):
        kingpost.analyse(ungraded)


def test_a_doubt_keeps_the_figures_and_reaches_joints_and_the_analysis():
    sure, result = checked(strut_joint(20)), checked(strut_joint(20, strut={"doubt": "it has moved"}))
    assert (result.status, result.utilisation) == ("incomplete", sure.utilisation)
    assert {check.part for check in records(result, "member.doubt")} == {"front", "strut", "back"}
    assert "it has moved" in result.verdict("strut").governing.message
    assert kingpost.check(two_analysed_beams(doubt="it is gone")).verdict("900").status == "not_checked"
