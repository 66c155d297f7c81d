"""Second opinions for columns: Malhotra, IABSE Congress 1980, and Larsen, CIB-W18 8-15-1."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

import kingpost
from builders import forces, girder, model, record
from kingpost.advice.columns.opinion import column_opinion
from kingpost.model.record import from_data
from kingpost.reports.advice.columns import blocks
from kingpost.reports.calculation.blocks import Drawing, Heading


def unfactored(column, **values):
    """k_mod and gamma_M cancel."""
    overrides = {"gamma_M_timber": 1.1, "k_h": False}
    materials = [{"id": "own", "base": "C24", **values}]
    return from_data(
        kingpost.Model, model(column, duration="instantaneous", overrides=overrides, materials=materials)
    )


def larsens(width=50, depth=150, **rest):
    column = girder(2640, width, depth, "own", buckling={}) | rest
    return column_opinion(unfactored(column, E_005=11200, G_005=700, f_c0k=40, f_mk=44), "beam")


@pytest.mark.parametrize(("slenderness", "share"), [(20, 0.9866), (50, 0.8470), (100, 0.3146), (150, 0.1438)])
def test_the_tangent_modulus_curve(slenderness, share):
    column = girder(slenderness * 100 / sqrt(12), 100, 120, "own", buckling={}, forces=forces(N=-10))
    opinion = column_opinion(unfactored(column, E_005=10000, f_c0k=30), "beam")
    assert (opinion.axis, opinion.slenderness, opinion.crushing) == ("z", approx(slenderness), approx(360))
    assert opinion.tangent_modulus / 360 == approx(share, abs=5e-5)
    assert opinion.curves[slenderness, :2] == approx([slenderness, share], abs=5e-5)


@pytest.mark.parametrize(("N", "M"), [(1e-6, 7.296), (10, 5.620), (20, 2.499)])
def test_larsens_failure_moments(N, M):
    for opinion in (larsens(forces=forces(N=-N, My=M)), larsens(150, 50, forces=forces(N=-N, Mz=-M))):
        assert opinion.second_order.utilisation == approx(1, abs=1e-4)
        assert np.interp(N, *opinion.second_order.curve[::-1].T) == approx(M, abs=2e-3)


def test_the_utilisation_is_the_inverse_load_factor_even_beyond_instability():
    for factor in (0.5, 30):
        opinion = larsens(forces=forces(N=-10 * factor, My=5.62 * factor))
        assert opinion.second_order.utilisation == approx(factor, rel=1e-4)


def test_a_column_that_is_held_all_round_has_the_strength_of_its_section():
    opinion = larsens(forces=forces(N=-100, My=2, Mz=0.5), buckling={"y": 0, "z": 0, "lateral": 0})
    assert opinion.second_order.utilisation == approx(100 / 300 + 2 / 8.25 + 0.5 / 2.75)
    assert opinion.tangent_modulus == opinion.eurocode == approx(300)


@pytest.mark.parametrize("seed", range(20))
def test_on_the_eurocodes_curve_the_checks_give_one(seed):
    random = np.random.default_rng(seed)
    lengths = dict(zip(("y", "z", "lateral"), random.choice([0, 300, 3000, 6000], 3).tolist(), strict=True))
    sizes = random.choice([60, 140, 400], 2, replace=False).tolist()
    N, My, Mz = random.uniform(0.1, 1, 3) * (-20, 3, 3)

    def column(factor):
        loads = forces(N=factor * N, My=factor * My, Mz=factor * Mz)
        return from_data(kingpost.Model, model(girder(3000, *sizes, buckling=lengths, forces=loads)))

    factor = 1 / column_opinion(column(1), "beam").second_order.eurocode_utilisation
    assert kingpost.check(column(factor)).utilisation == approx(1)


def test_built_up_columns_take_b_from_the_effective_slenderness():
    example = kingpost.example("built-up")
    result = kingpost.check(example)
    for column in example.members[:5]:
        opinion = column_opinion(example, column.id)
        values = next(c for c in result.checks_of(column.id) if c.rule == "built_up.buckling").values
        effective = max(values["lambda_ef_y"], values["lambda_ef_z"])
        assert opinion.slenderness / sqrt(opinion.B) == approx(effective)
        assert opinion.eurocode / opinion.crushing == approx(min(values["k_cy"], values["k_cz"]))
        S = pi**2 * 7400 + 21 * effective**2
        F_cr = (S - sqrt(S**2 - 3.6 * effective**2 * pi**2 * 7400 * 21)) / (1.8 * effective**2)
        assert opinion.tangent_modulus / opinion.crushing == approx(F_cr / 21)
        assert opinion.second_order is None
    assert column_opinion(example, "Layered").slenderness == approx(3600 * sqrt(12) / 135)


def test_the_worst_combination_allows_for_its_duration():
    rows = [{"combination": name, "N": N} for name, N in (("dead", -80), ("gust", -100), ("lift", 500))]
    durations = {"dead": "permanent", "gust": "short", "lift": "short"}
    combinations = [{"id": name, "duration": duration} for name, duration in durations.items()]
    post = from_data(
        kingpost.Model, model(girder(3000, 140, 140, buckling={}, forces=rows), combinations=combinations)
    )
    opinion = column_opinion(post, "beam")
    assert opinion.combination == "dead"
    assert opinion.N / opinion.eurocode == approx(record(kingpost.check(post), "member.buckling").utilisation)
    assert column_opinion(post, "beam", "gust").N == 100
    for asked, reason in (("lift", 'not in compression in "lift"'), ("gusts", 'did you mean "gust"')):
        with pytest.raises(kingpost.InputError, match=reason):
            column_opinion(post, "beam", asked)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Arch", 'members "Arch": the theories of columns are for straight members'),
        ("Straight, notched and holed", "never in compression"),
        ("Round pots", 'did you mean "Round post"'),
    ],
)
def test_what_is_no_column_is_refused(name, reason):
    with pytest.raises(kingpost.InputError, match=reason):
        column_opinion(kingpost.example("roof-beams"), name)


def test_the_report_treats_like_columns_once():
    posts = [
        girder(3000, 140, 140, buckling={}, forces=forces(N=N))
        | {"id": name, "start": [0, y, 0], "end": [3000, y, 0]}
        for name, y, N in (("a", 0, -50), ("<b>", 500, -60), ("tie", 1000, 60))
    ]
    both, tie = (from_data(kingpost.Model, model(*listed)) for listed in (posts, posts[2:]))
    heading, drawing, *_ = found = list(blocks(both, kingpost.check(both)))
    assert [block for block in found if isinstance(block, Heading)] == [heading]
    assert heading.html() == "<h4>Column: &lt;b&gt;, the worst of 2 alike</h4>"
    assert isinstance(drawing, Drawing) and 'viewBox="0 0 180 ' in drawing.svg
    assert not list(blocks(tie, kingpost.check(tie)))
