"""Turning, moving or mirroring a model, or reordering its lists, changes no result."""

import json

import numpy as np
import pytest

from builders import (
    assert_same_results,
    checked,
    dead,
    direction,
    example_data,
    forces,
    girder,
    grid,
    joint,
    live,
    load,
    model,
    random_rotation,
    record,
    rectangle,
    shuffled,
    span,
    steel,
    timber,
    transformed,
)


def random_joint(random):
    def wood(name, angle=0):
        cut = {
            "point": direction(angle, -random.uniform(200, 300)),
            "normal": direction(angle + 180 + random.uniform(-50, 50)),
        }
        section = forces(N=random.uniform(-50, 50), Vz=random.uniform(0, 9), My=random.uniform(-3, 3))
        return timber(name, random.uniform(40, 160), 330, angle=angle, before=500, cuts=[cut], forces=section)

    def plate(name):
        return steel(name, random.uniform(5, 14), rectangle(-500, 190, -170, 180))

    angle = random.uniform(0, 180)
    layers = [
        [plate("a"), wood("b"), plate("c")],
        [wood("a"), plate("b"), wood("c")],
        [wood("a"), wood("b", angle), wood("c")],
        [plate("a"), wood("b", angle)],
        [wood("a"), plate("b"), wood("c"), plate("d"), wood("e")],
    ][random.integers(5)]
    points = np.array(grid(*random.integers(2, 4, 2), 85, 70))
    points += random.uniform(-12, 12, points.shape) * random.integers(2)
    force = direction(random.choice([0, 90, random.uniform(0, 360)]), random.uniform(5, 60))
    settings = {"annex": random.choice(["EN", "DE"]).item(), "duration": "medium"}
    data = joint(
        layers, force, random.uniform(-2, 2) * random.integers(2), settings=settings, points=points.tolist()
    )
    data["combinations"].append({"id": "pull", "duration": "long"})
    data["fastener_groups"][0]["loads"].append(
        load(data["fastener_groups"][0]["loads"][0]["on"], [0, 0.1, 0], combination="pull")
    )
    return data


def variants(data, random):
    yield transformed(data, random_rotation(random), random.uniform(-5e4, 5e4, 3))
    yield transformed(data, -random_rotation(random))
    yield shuffled(data, random)


@pytest.mark.parametrize("name", ["frame", "frame-as-published", "truss-node"])
def test_examples(name):
    data = example_data(name)
    expected = checked(data)
    for variant in variants(data, np.random.default_rng(7)):
        assert_same_results(expected, checked(variant))


@pytest.mark.parametrize("seed", range(4))
def test_a_turned_frame_still_passes_when_its_figures_are_rounded(seed):
    turned = transformed(example_data("frame"), random_rotation(np.random.default_rng(seed)))
    rounded = json.loads(json.dumps(turned), parse_float=lambda text: round(float(text), 5))
    result = checked(rounded)
    assert (result.status, result.verdict("Mitre plate").utilisation) == (
        "pass",
        pytest.approx(992e3 / (350 * 14 * 235), rel=0.002),
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_joints(seed):
    random = np.random.default_rng(seed)
    data = random_joint(random)
    expected = checked(data)
    for variant in variants(data, random):
        assert_same_results(expected, checked(variant))


def notched(**loading):
    return model(girder(4000, 90, 360, **loading, notches=[{"x": 3800, "length": 200, "depth": 90}]))


def bolted(force, points=((0, 0),), **member):
    wood = timber("t", 60, before=200, **member)
    return joint([steel("a", 8), wood, steel("b", 8)], force, points=[list(point) for point in points])


def tapered_under_its_own_moment():
    shape = {"type": "double_tapered", "apex_depth": 400}
    data = bolted([0, 0, 0], grid(2, 2, 70, 80), shape=shape, forces=forces(My=3))
    data["fastener_groups"][0]["loads"] = []
    return data


COINCIDENCES = {
    "a notch that ends with its member": notched(forces=forces(Vz=10, My=3)),
    "a support at a notch's corner": notched(
        span=span(dead(q=2), live(P=20, x=3800), inset=200, bearing_length=100, down=[0, 0, -1])
    ),
    "a bolt at a notch's corner": bolted(
        [5, 0, 0], forces=forces(Vz=10), notches=[{"x": 200, "length": 150, "depth": 30}]
    ),
    "no force across a cut end": bolted(
        [30, 0, 0], forces=forces(N=40, My=3), cuts=[{"point": [-100, 0, 0], "normal": [-1, 0, 1]}]
    ),
    "a joint's moment that is its member's": tapered_under_its_own_moment(),
}


@pytest.mark.parametrize("name", COINCIDENCES)
def test_rounding_does_not_decide_where_places_or_forces_coincide(name):
    data, random = COINCIDENCES[name], np.random.default_rng(0)
    expected = checked(data)
    for _ in range(8):
        turned = transformed(data, random_rotation(random), random.uniform(-1e4, 1e4, 3))
        assert_same_results(expected, checked(turned), 1e-3)


def test_a_bolt_at_the_corner_of_a_notch_hangs_the_member_from_it():
    assert record(checked(COINCIDENCES["a bolt at a notch's corner"]), "member.notch").values["lever"] == 150


@pytest.mark.parametrize("seed", range(10))
def test_more_load_never_lowers_a_utilisation(seed):
    data = random_joint(np.random.default_rng(seed))
    before = {(c.rule, c.part): c.utilisation for c in checked(data).checks if c.utilisation}
    for row in data["fastener_groups"][0]["loads"]:
        row |= {key: [1.5 * value for value in row[key]] for key in ("force", "moment")}
    after = {(c.rule, c.part): c.utilisation for c in checked(data).checks}
    assert all(after[key] is None or after[key] >= value - 1e-9 for key, value in before.items())
