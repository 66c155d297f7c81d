"""Which parts share a position."""

import numpy as np
import pytest

import kingpost
from builders import (
    box_mesh,
    example_data,
    girder,
    group,
    model,
    random_rotation,
    rectangle,
    shuffled,
    steel,
    transformed,
)
from shop_files import csv_rows, exported, numbered, together

MIRROR = np.diag([1, -1, 1])
SKEW = [[0, 0], [300, 0], [300, 100, 90], [200, 200], [0, 150]]
HOLES = [[50, 40], [150, 40], [220, 120]]
MITRE = {"point": [1800, 0, 0], "normal": [1, 0, 0.5]}
COMPOUND = {"point": [200, 0, 0], "normal": [-1, 0.4, 0.3]}


def plate(outline=SKEW, points=HOLES, bolts=None, **rest):
    groups = [group(["plate"], [], points, **bolts or {})] if points else []
    return model(steel("plate", 10, outline) | rest, fastener_groups=groups)


def member(points=((400, 60), (500, 60)), length=2000, **rest):
    sizes = {"length": length, "width": 160, "depth": 400} | rest
    return model(
        girder(**sizes), fastener_groups=[group(["beam"], [], [*map(list, points)])] if points else []
    )


def pole(**rest):
    return member([(400, 30)], width=240, depth=240, shape={"type": "round"}, **rest)


def bar(profile, points=((400, 20),), **rest):
    made = {"id": "bar", "material": "S355", "profile": profile, "start": [0, 0, 0], "end": [2000, 0, 0]}
    return model(
        steel_members=[made | {"up": [0, 0, 1]} | rest],
        fastener_groups=[group(["bar"], [], [*map(list, points)])],
    )


def wedge():
    """A tetrahedron with six different edges."""
    vertices = [[0, 0, 0], [300, 0, 0], [0, 200, 0], [0, 0, 100]]
    mesh = {"vertices": vertices, "triangles": [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]}
    return model(steel_solids=[{"id": "wedge", "material": "S235", "mesh": mesh}])


def count(first, second):
    return len(numbered(together(first, second)))


PARTS = {
    "plate": plate(),
    "disc": plate([[250, 0, 180], [-250, 0, 180]]),
    "member": member(cuts=[MITRE, COMPOUND], notches=[{"x": 900, "length": 100, "depth": 40}]),
    "holed": member(holes=[{"x": 900, "diameter": 100}, {"x": 1400, "length": 200, "height": 90}]),
    "arch": member([(1000, 300)], shape={"type": "arch", "rise": 300}),
    "pole": pole(cuts=[COMPOUND]),
    "section": bar("HEB 200"),
    "tube": bar("CHS 150x8"),
    "solid": wedge(),
}


@pytest.mark.parametrize("name", PARTS)
def test_a_part_is_the_same_wherever_it_lies(name):
    random = np.random.default_rng(7)
    for reach in (1e3, 1e4, 1e7):
        moved = transformed(PARTS[name], random_rotation(random), random.uniform(-reach, reach, 3))
        assert count(PARTS[name], shuffled(moved, random)) == 1


@pytest.mark.parametrize(
    ("name", "positions"), [("plate", 1), ("disc", 1), ("holed", 1), ("member", 2), ("pole", 2), ("solid", 2)]
)
def test_a_mirror_image_is_the_same_only_if_turning_gives_it(name, positions):
    assert count(PARTS[name], transformed(PARTS[name], MIRROR)) == positions


SAME = {
    "corners backwards": (plate(), plate([[200, 200, -90], [300, 100], [300, 0], [0, 0], [0, 150]])),
    "a corner on an edge": (plate(), plate([[120, 0], *SKEW[1:], [0, 0]])),
    "an arc in two": (
        plate(),
        plate([*SKEW[:2], [300, 100, 30], [200 + 50 * 3**0.5, 150, 60], *SKEW[3:]]),
    ),
    "a circle from elsewhere": (PARTS["disc"], plate([[0, 250, 90], [-250, 0, 270]])),
    "a hole within the tolerance": (plate(), plate(points=[[50.05, 40], *HOLES[1:]])),
    "a dowel in the bolt's hole": (plate(), plate(bolts={"kind": "dowel", "grade": "S235"})),
    "a bolt that misses": (plate(), plate(points=[*HOLES, [900, 0]])),
    "a plate as a solid": (
        plate(rectangle(0, 300, 0, 200)),
        model(
            steel_solids=[{"id": "plate", "material": "S235", "mesh": box_mesh((0, -5, 0), (300, 5, 200))}],
            fastener_groups=plate()["fastener_groups"],
        ),
    ),
    "from the other end": (member(cuts=[MITRE]), member(cuts=[MITRE], start=[2000, 0, 0], end=[0, 0, 0])),
    "upside down": (member(cuts=[COMPOUND]), member(cuts=[COMPOUND], up=[0, 0, -1])),
    "cut to length": (member(), member(length=2500, cuts=[{"point": [2000, 0, 0], "normal": [1, 0, 0]}])),
    "the standard spelt out": (member(), member(material="GL24h EN 14080", role="strut")),
    "sawn timber on its side": (
        member(material="C24"),
        member(material="C24", width=400, depth=160, up=[0, 1, 0]),
    ),
    "a pole rolled": (pole(cuts=[COMPOUND]), pole(cuts=[COMPOUND], up=[0, 0.3, 1])),
    "a tube rolled": (bar("CHS 150x8"), bar("chs 150 x 8", up=[0, 0.3, 1])),
}
DIFFERENT = {
    "grade": (plate(), plate(material="S355")),
    "thickness": (plate(), plate(thickness=10.5)),
    "a hole moved": (plate(), plate(points=[[50.3, 40], *HOLES[1:]])),
    "a hole more": (plate(), plate(points=[*HOLES, [100, 100]])),
    "a hole fewer": (plate(), plate(points=HOLES[1:])),
    "wider holes": (plate(), plate(bolts={"plate_hole": 13.5})),
    "a hollow arc": (plate(), plate([*SKEW[:2], [300, 100, -10], *SKEW[3:]])),
    "a flatter arc": (plate(), plate([*SKEW[:2], [300, 100, 88], *SKEW[3:]])),
    "class": (member(), member(material="GL28h")),
    "lamellas": (member(), member(lamella=33)),
    "glulam on its side": (member(), member(width=400, depth=160, up=[0, 1, 0])),
    "grain": (member((), 400, depth=300, material="C24"), member((), 300, depth=400, material="C24")),
    "a cut": (member(cuts=[MITRE]), member(cuts=[MITRE | {"normal": [1, 0, 0.505]}])),
    "a notch": (member(), member(notches=[{"x": 900, "length": 20, "depth": 1}])),
    "holes on the other side of a mitre": (
        member(cuts=[MITRE]),
        member([(400, -60), (500, -60)], cuts=[MITRE]),
    ),
    "a pole's cut against its hole": (pole(cuts=[MITRE]), pole(cuts=[MITRE | {"normal": [1, 0.5, 0]}])),
    "flanges drilled, not the web": (bar("HEB 200"), bar("HEB 200", up=[0, 1, 0])),
    "finish": (bar("CHS 150x8"), bar("CHS 150x8", hot_finished=True)),
}


@pytest.mark.parametrize("case", SAME)
def test_the_same_part_described_differently(case):
    assert count(*SAME[case]) == count(*SAME[case][::-1]) == 1


@pytest.mark.parametrize("case", DIFFERENT)
def test_parts_that_differ(case):
    assert count(*DIFFERENT[case]) == count(*DIFFERENT[case][::-1]) == 2


def test_open_meshes_share_nothing():
    data = wedge()
    data["steel_solids"][0]["mesh"]["triangles"].pop()
    assert count(data, data) == 2


def test_numbers_follow_the_ids_as_people_count():
    lengths = {"Beam 10": 900, "Beam 2": 800, "Beam 1": 900, "Beam 11": 700}
    data = model(*(girder(length, 100, 200, id=name) for name, length in lengths.items()))
    assert numbered(data) == [["Beam 1", "Beam 10"], ["Beam 2"], ["Beam 11"]]


@pytest.mark.parametrize("name", ["frame", "truss-node", "roof-beams", "built-up"])
def test_moving_and_reordering_a_model_leaves_its_bill(tmp_path, name):
    random, data = np.random.default_rng(3), example_data(name)
    exported(kingpost.Model(**data), tmp_path / "first", "csv")
    exported(shuffled(transformed(data, random_rotation(random), (4e3, -7e4, 900)), random), tmp_path, "csv")
    assert csv_rows(tmp_path) == csv_rows(tmp_path / "first")
