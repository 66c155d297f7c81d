import pytest

from builders import (
    checked,
    forces,
    group,
    joint,
    load,
    model,
    rectangle,
    rules_with,
    steel,
    strut_joint,
    timber,
)


def clashes(data):
    return {rule for rule in rules_with(checked(data), "fail") if rule.startswith("clash")}


def rod(name, start, end):
    return {"id": name, "product": "rod M20", "start": start, "end": end, "forces": forces(N=10)}


def with_plate(plate):
    data = strut_joint()
    return data | {"plates": [*data["plates"], plate]}


def crossing_bolts(x):
    data = strut_joint(points=[[0, 0]])
    return data | {
        "fastener_groups": [
            *data["fastener_groups"],
            group(["strut"], [], [[0, 0]], "down", (x, 0, 0), normal=[0, 0, 1]),
        ]
    }


def lapped(spacing):
    return joint(
        [timber("a", 100), timber("b", 100)], [-1, 0, 0], points=[[0, 0], [spacing, 0]], washer_diameter=70
    )


def beside_the_heads(z):
    return with_plate(
        steel("rib", 10, rectangle(-90, 90, -200, -115.5)) | {"origin": [0, 0, z + 5], "normal": [0, 0, 1]}
    )


def unlisted():
    layers = [timber("a", 60), timber("packing", 20), timber("b", 60)]
    data = joint(layers, [-1, 0, 0])
    data["fastener_groups"][0] |= {"through": ["a", "b"], "loads": [load(["a"], [1, 0, 0])]}
    return data


@pytest.mark.parametrize(
    ("clashing", "clear", "rule"),
    [
        (
            model(timber("a", 100), timber("b", 100, centre=(0, 99, 0))),
            model(timber("a", 100), timber("b", 100, centre=(0, 100, 0))),
            "clash.parts",
        ),
        (
            model(timber("a", 100), steel("b", 5, rectangle(0, 9, 0, 9))),
            model(timber("a", 100), steel("b", 5, y=60)),
            "clash.parts",
        ),
        (unlisted(), strut_joint(), "clash.fastener"),
        (crossing_bolts(10), crossing_bolts(60), "clash.fastener"),
        (lapped(69), lapped(70), "clash.washers"),
        (strut_joint(points=[[0, 90]]), strut_joint(points=[[0, 88]]), "clash.hole"),
        (beside_the_heads(58), beside_the_heads(59), "clash.spanner"),
        (
            strut_joint() | {"cables": [rod("rod", [800, 110, -900], [800, 110, 900])]},
            strut_joint() | {"cables": [rod("rod", [800, 118, -900], [800, 118, 900])]},
            "clash.cable",
        ),
        (
            strut_joint() | {"cables": [rod("rod", [45, -128, -900], [45, -128, 900])]},
            strut_joint() | {"cables": [rod("rod", [0, -128, -900], [0, -128, 900])]},
            "clash.cable",
        ),
        (
            model(cables=[rod("a", [0, 0, 0], [900, 0, 900]), rod("b", [0, 0, 900], [900, 0, 0])]),
            model(cables=[rod("a", [0, 0, 0], [900, 0, 900]), rod("b", [0, 0, 0], [900, 0, 0])]),
            "clash.cable",
        ),
    ],
)
def test_each_clash_and_its_near_miss(clashing, clear, rule):
    assert clashes(clashing) == {rule}
    assert clashes(clear) == set()
