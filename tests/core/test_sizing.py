"""Sizing members from the standard sections."""

from dataclasses import replace

import pytest

import kingpost
from builders import dead, forces, girder, live, model, span, strut_joint, written
from kingpost.cli import main
from kingpost.materials.sizes import standard_sections


def test_a_tie_gets_the_least_area_that_its_strength_allows():
    given = kingpost.Model(**model(girder(3000, 215, 450, forces=forces(N=300)), overrides={"k_h": False}))
    needed = 300e3 / (0.9 * 19.2 / 1.25)
    expected = min((s for s in standard_sections(45) if s[0] * s[1] >= needed), key=lambda s: s[0] * s[1])
    assert kingpost.size_members(given).members == (kingpost.MemberSize("beam", (215, 450), expected),)


def test_no_smaller_section_of_a_span_passes():
    given = kingpost.Model(**model(girder(6000, 90, 180, span=span(dead(q=4), live(q=6)))))
    sizing = kingpost.size_members(given)
    width, depth = sizing.members[0].new
    assert (kingpost.check(given).status, sizing.result.status) == ("fail", "pass")
    for other in (s for s in standard_sections(45) if s[0] * s[1] < width * depth):
        member = replace(given.members[0], width=other[0], depth=other[1])
        assert kingpost.check(replace(given, members=[member])).status != "pass"


def test_a_joint_holds_the_width_and_keeps_its_edge_distances():
    sizing = kingpost.size_members(kingpost.Model(**strut_joint(30)))
    # The bolts are 90 apart and need 3 d to either edge, which is 162 mm.
    assert (sizing.members[0].new, sizing.result.status) == ((215, 180), "pass")


def test_typed_deflections_keep_the_stiffness_that_they_belong_to():
    beam = girder(3000, 140, 360, forces=forces(My=5), deflection={"w_G": 2, "w_Q": 3, "psi_2": 0.3})
    width, depth = kingpost.size_members(kingpost.Model(**model(beam))).members[0].new
    assert width * depth**3 >= 140 * 360**3


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (girder(3000, 100, 200, "C24", forces=forces(N=1)), "of glulam"),
        (girder(3000, 100, 200, "", forces=forces(N=1)), "no grade"),
        (girder(3000, 100, 200), "none are given"),
        (girder(3000, 100, 200, forces=forces(N=9000)), "No standard section passes. Tension"),
    ],
)
def test_a_member_that_cannot_be_sized_stays_with_the_reason(member, words):
    sizing = kingpost.size_members(given := kingpost.Model(**model(member)))
    assert (sizing.model, sizing.members[0].new) == (given, None)
    assert words in sizing.members[0].reason


def test_the_command(tmp_path, capsys):
    path, out = written(strut_joint(30), tmp_path / "in.json"), str(tmp_path / "out.json")
    assert [main(["size", path, *rest]) for rest in ([path], [out, "--member", "strat"], [out])] == [2, 2, 0]
    assert "strut (215 x 225): 215 x 180" in capsys.readouterr().out
    assert kingpost.load(out).members[0].depth == 180


def test_with_an_analysis_a_limit_on_the_deflection_is_kept():
    analysis = {
        "cases": [
            {"id": "G", "duration": "permanent", "self_weight": True},
            {"id": "Q", "duration": "medium"},
        ],
        "supports": [
            {"id": "A", "point": [0, 0, 0], "holds": ["x", "y", "z", "rx"]},
            {"id": "B", "point": [6000, 0, 0], "holds": ["y", "z", "rx"]},
        ],
        "loads": [{"id": "floor", "case": "Q", "on": "beam", "kind": "line", "value": 5}],
    }
    limited = analysis | {"deflections": [{"member": "beam", "span": 6000, "final_ratio": 400}]}
    free, stiff = (
        kingpost.size_members(kingpost.Model(members=[girder(6000, 215, 900)], analysis=own))
        for own in (analysis, limited)
    )
    assert (free.result.status, stiff.result.status) == ("pass", "pass")
    assert free.model.members[0].depth < stiff.model.members[0].depth < 900


def floor(load, height=0):
    supports = [
        {"id": name, "on": "beam", "point": [x, 0, height], "holds": holds}
        for name, x, holds in (("A", 0, ["x", "y", "z", "rx"]), ("B", 6000, ["y", "z", "rx"]))
    ]
    cases, loads = [{"id": "Q", "duration": "medium"}], [{"id": "floor", "case": "Q", "on": "beam"} | load]
    return kingpost.Model(
        members=[girder(6000, 215, 630)], analysis={"cases": cases, "supports": supports, "loads": loads}
    )


def test_an_area_load_does_not_shrink_with_its_member():
    (size,) = kingpost.size_members(floor({"kind": "area", "value": 30})).members
    assert size.new[0] == 215
    assert "nothing limits its deflection" in size.reason


def test_a_member_goes_on_touching_its_supports():
    sizing = kingpost.size_members(floor({"kind": "line", "value": 2}, -315))
    assert sizing.model.members[0].depth >= 630
