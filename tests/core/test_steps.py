"""Every check with figures can be followed with a calculator. `builders.record` follows many more."""

import copy
import json
import pickle
from dataclasses import asdict, replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import kingpost
from builders import (
    checked,
    direction,
    forces,
    girder,
    grid,
    joint,
    load,
    model,
    record,
    rectangle,
    steel,
    strut_joint,
    timber,
)
from calculator import calculate, follow
from frames import DEAD, acting, bar, framed, held
from kingpost.checks.rules import RULES
from kingpost.checks.steps import steps_of
from kingpost.checks.workings.formulas import figure, value_of, with_figures
from kingpost.checks.workings.sheet import Sheet
from kingpost.examples import EXAMPLES

WITHOUT_FIGURES = {
    *("member.forces", "member.section", "steel.lateral_buckling", "steel.torsion", "steel.local"),
    *("member.grade", "member.doubt", "frame.sway", "connection.fit", "connection.loads", "cable.slack"),
    *(rule for rule in RULES if rule.startswith("clash.")),
}
NAILS = {"kind": "nail", "diameter": 4, "length": 100, "spacing": 50}
SCREWS = {"kind": "screw", "diameter": 12, "spacing": 600, "F_tensRk": 39, "f_axk": 10}
BARS = {"lamination": 90, "bar_diameter": 20, "bar_f_yk": 900, "bar_spacing": 500, "bar_force": 150}
DECK = BARS | {"plate_length": 250, "plate_height": 220, "plate_thickness": 30}

TWO_WEAK_BARS = {
    "bars_per_station": 2,
    "bar_force": 5,
    "plate_height": 150,
    "transverse_shear": 10,
    "transverse_moment": 2,
}
GUSSETS = {
    "type": "spaced",
    "plies": 2,
    "thickness": 60,
    "bays": 4,
    "spacer_length": 300,
    "gusset": 25,
    "seam": {"kind": "glue"},
}


def beam(width=140, depth=400, material="C24", loads=None, **rest):
    return checked(model(girder(4000, width, depth, material, forces=forces(**loads), **rest)))


def pulled_bolts(**fasteners):
    data = strut_joint(**fasteners)
    data["fastener_groups"][0]["loads"] = [load(["strut"], [-30, 8, 5], [0.3, 0.5, 0.2])]
    return checked(data)


def hung_low():
    layers = [steel("front", 8), timber("beam", 140, 600, before=1500, centre=(0, 0, 220)), steel("back", 8)]
    settings = {"annex": "DE", "duration": "permanent"}
    return checked(joint(layers, [0, 0, -10], settings=settings, points=grid(2, 1, 90, 0)))


def long_row():
    plates = [steel(name, 8, rectangle(-600, 600, -95, 95)) for name in ("front", "back")]
    layers = [plates[0], timber("beam", 140, before=800), plates[1]]
    points = [[x, y + x / 50] for x, y in grid(9, 2, 100, 90)]
    return checked(joint(layers, [50, 0, 0], 5, points=points))


def long_weld():
    base = steel("base", 40, rectangle(-500, 500, -99, 99)) | {"origin": [0, 0, -20], "normal": [0, 0, 1]}
    line = {"id": "weld", "between": ["fin", "base"], "start": [-400, 0, 0], "end": [400, 0, 0], "throat": 4}
    welds = [line | {"loads": [load(["fin"], [100, 10, 50], [0.5, 10, 1])]}]
    return checked(model(steel("fin", 10, rectangle(-400, 400, 0, 300)), base, welds=welds))


def steel_bar(profile, **loads):
    member = {"id": "bar", "material": "S355", "profile": profile, "start": [0, 0, 0], "end": [4000, 0, 0]}
    return checked(model(steel_members=[member | {"forces": forces(**loads)}]))


def footbridge(span, width=2000):
    deck = bar("beam", (0, 0, 0), (span, 0, 0), width, 400)
    supports = [held((0, 0, 0), ("x", "y", "z", "rx")), held((span, 0, 0), ("y", "z", "rx"))]
    cases = [DEAD | {"self_weight": True}, {"id": "Q", "duration": "short"}]
    limits = [{"member": "beam", "span": span, "final_ratio": 200, "variable_ratio": 400}]
    loads, comfort = [acting("beam", "line", 3, "Q")], {"decks": ["beam"], "runner": True}
    return kingpost.check(framed([deck], supports, loads, cases=cases, deflections=limits, comfort=comfort))


MODELS = {
    **{
        name: lambda name=name: kingpost.check(kingpost.example(name))
        for name in EXAMPLES
        if name != "bridge"
    },
    "twisted beam": lambda: beam(loads={"Mx": 2, "Vz": 20, "Vy": 3, "My": 20, "Mz": 2, "N": 10}),
    "bolts in tension": lambda: pulled_bolts(F_axRk=9),
    "a skew pattern in tension": lambda: pulled_bolts(points=[[-45, -45], [45, -20], [-20, 45], [60, 50]]),
    "washers": lambda: checked(joint([timber("a", 60), timber("b", 100, angle=40)], direction(40, 8))),
    "hung near the edge": hung_low,
    "long row": long_row,
    "long weld": long_weld,
    "steel strut": lambda: steel_bar("HEB 200", N=-500, My=30, Mz=5, Vz=40),
    "steel web": lambda: steel_bar("IPE 300", Vz=250),
    "steel root": lambda: steel_bar("IPE 300", Vz=250, My=100),
    "steel flange": lambda: steel_bar("HEB 200", Vy=400, Vz=20, My=50),
    "round tube": lambda: steel_bar("CHS 150x8", N=50, My=10, Mz=5, Vz=40, Mx=3),
    "square tube": lambda: steel_bar("RHS 200x100x8", N=50, My=10, Vy=10, Vz=40, Mx=3),
    "single lap in wide holes": lambda: checked(
        joint(
            [steel("a", 8), steel("b", 8)], [20, 0, 0], points=grid(1, 2, 0, 70), plate_hole=15, grade="8.8"
        )
    ),
    "glued gussets": lambda: beam(240, 160, loads={"N": -100}, built_up=GUSSETS, buckling={}),
    "deck pulled apart": lambda: beam(
        1800,
        400,
        "GL28h",
        {"Mz": 900, "Vy": 5},
        deck=DECK | TWO_WEAK_BARS,
        shape={"type": "curved_in_plan", "rise": 300},
    ),
    "curved with screws": lambda: beam(
        160, 400, "GL28h", {"My": 60}, shape={"type": "arch", "rise": 300}, reinforcement=SCREWS
    ),
    "stiff footbridge": lambda: footbridge(7000),
    "swaying footbridge": lambda: footbridge(17_000, 240),
    "runner": lambda: footbridge(17_000),
    "declared screws": lambda: beam(
        160,
        400,
        "GL28h",
        {"My": 60},
        shape={"type": "double_tapered", "apex_depth": 700},
        reinforcement=SCREWS,
    ),
    "deck without butt joints": lambda: beam(1800, 250, loads={"My": 50}, deck=DECK | {"butt_joints": 0}),
    "layers bent flatwise": lambda: beam(
        400,
        50,
        loads={"Mz": 3, "N": -2},
        built_up={"type": "layered", "plies": 2, "seam": NAILS | {"length": 260, "predrilled": True}},
        buckling={"z": 0},
    ),
}


@cache
def result_of(name):
    return MODELS[name]()


def values(check):
    return {step.symbol: step.value for step in steps_of(check)}


@pytest.mark.parametrize("name", MODELS)
def test_every_step_gives_its_value_and_the_last_the_utilisation(name):
    for check in result_of(name).checks:
        follow(check)


def test_every_rule_with_figures_is_followed():
    followed = {check.rule for name in MODELS for check in result_of(name).checks if steps_of(check)}
    assert followed == RULES.keys() - WITHOUT_FIGURES


@pytest.mark.parametrize("seed", range(12))
def test_joints_of_any_layers(seed):
    random = np.random.default_rng(seed)
    count, has_steel, is_steel_outside = random.choice([2, 3, 5, 7]), seed % 3, seed % 3 == 1
    layers = [
        steel(f"layer {index}", float(random.choice([4, 9, 14])))
        if has_steel and index % 2 != is_steel_outside
        else timber(
            f"layer {index}",
            float(random.integers(40, 140)),
            material=str(random.choice(["C24", "GL28h", "D40"])),
            angle=float(random.uniform(0, 90)),
        )
        for index in range(count)
    ]
    kind = str(random.choice(["bolt", "dowel"]))
    result = checked(joint(layers, direction(random.uniform(0, 360), 30), random.uniform(-1, 1), kind=kind))
    assert any(check.rule == "fastener.lateral" and check.utilisation for check in result.checks)
    for check in result.checks:
        follow(check)


def test_a_dowel_shows_all_its_modes():
    """The figures are those of a separate calculation: d = 12, S235, GL24h, 60 mm each side of a plate."""
    layers = [timber("left", 60), steel("plate", 10), timber("right", 60)]
    data = joint(layers, [20, 0, 0], kind="dowel", grade="S235", points=grid(4, 1, 60, 0))
    found = values(record(checked(data), "fastener.lateral", "left"))
    symbols = "M_y,Rk", "f_h,k", "F_v,Rk,f", "F_v,Rk,g", "F_v,Rk,h", "n_ef", "k_mod", "F_v,Ed"
    assert [found[symbol] for symbol in symbols] == approx(
        [69071, 27.78, 20003, 9869, 11037, 2.742, 0.9, 2500], rel=2e-4
    )


def test_a_column_shows_its_slenderness_and_nothing_that_it_does_not_need():
    found = values(record(beam(160, 160, "GL24h", {"N": -100}, buckling={}), "member.buckling"))
    assert [found["lambda_rel,y"], found["k_c,y"]] == approx([1.378, 0.475], abs=5e-4)
    assert not found.keys() & {"f_v,d", "f_m,k", "m_y"}


def test_no_capacity_is_said_in_words():
    last = steps_of(record(result_of("hung near the edge"), "timber.splitting_de"))[-1]
    assert (last.value, last.formula, last.note) == (999, "", "there is no capacity")


def test_steps_survive_copies_and_stay_out_of_the_data():
    result = checked(strut_joint())
    unpickled, copied = pickle.loads(pickle.dumps(result)), copy.deepcopy(result)
    assert unpickled == copied == result
    for check, *others in zip(result.checks, unpickled.checks, copied.checks, strict=True):
        assert all(steps_of(other) == steps_of(check) for other in (*others, replace(check, message="")))
        assert "derivation" not in json.dumps(asdict(check)) + repr(check)


def test_checking_writes_no_steps(monkeypatch):
    monkeypatch.delattr(Sheet, "given")
    assert checked(strut_joint()).utilisation > 0


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.9 / 1.3, "0.6923"),
        (100, "100"),
        (123456.7, "123457"),
        (-12345678, "-12.35 * 10^6"),
        (2e-5, "20 * 10^(-6)"),
        (-0.0, "0"),
    ],
)
def test_figures(value, text):
    assert figure(value) == text


@pytest.mark.parametrize(
    ("formula", "numbers"),
    [
        ("a_1,k^2 - a_1,k", "(-3)^2 - (-3)"),
        ("min(a_1,k, b) / b", "min(-3, 2 * 10^6) / (2 * 10^6)"),
        ("h - h_e", "600 - 599.9876"),
    ],
)
def test_figures_keep_a_formula_true(formula, numbers):
    known = {"a_1,k": -3, "b": 2e6, "h": 600, "h_e": 599.98760001}
    assert with_figures(formula, known) == numbers
    assert calculate(numbers) == approx(value_of(formula, known), rel=1e-3)


def test_a_formula_is_only_arithmetic():
    with pytest.raises(ValueError, match="no arithmetic"):
        value_of("[1][0]", {})
