"""BTLx as compas_timber reads it, against the model in space."""

import json
import subprocess
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import ifcopenshell.guid
import numpy as np
import pytest
from scipy.spatial import ConvexHull

import kingpost
from builders import box_mesh, girder, group, model, random_rotation, rectangle, steel, transformed
from kingpost.geometry.scene import Scene
from kingpost.model.identity import global_id_of
from shop_files import bill_lines, exported, together

ROOT = Path(__file__).parents[2]
SEEDS = range(12)
NAME = '=Träger <b>"1"</b> & \\ / \N{PILE OF POO}'


def beam(*others, groups=(), **rest):
    return model(girder(2000, 160, 400, **rest), *others, fastener_groups=list(groups))


def slotted(outline, dowel=(100, 0), y=20, plate=None, **rest):
    place = {key: value for key, value in (plate or {}).items() if key in ("normal", "x_axis", "origin")}
    dowels = group(["beam", "plate"], [], [list(dowel)], kind="dowel") | place
    return beam(steel("plate", 10, outline, y, **plate or {}), groups=[dowels], **rest)


def drilled(normal, origin=(700, 10, 60)):
    return beam(
        groups=[group(["beam"], [], [[0, 0]], origin=origin) | {"normal": normal, "x_axis": [1, 2, 3]}]
    )


def random_member(seed):
    random = np.random.default_rng(seed)
    between = random.uniform
    cuts = [
        {"point": [x + sign * -between(120, 200), 0, 0], "normal": [sign, *(between(-0.6, 0.6, 2) * kept)]}
        for x, sign in ((0, -1), (2000, 1))
        for kept in random.integers(0, 2, (random.integers(0, 3), 2))
    ]
    side, ramp = random.choice(["top", "bottom"]), random.choice([0, 150])
    notches = [{"x": between(500, 700), "length": 150, "depth": between(20, 90), "side": side, "ramp": ramp}]
    holes = [{"x": 1100, "diameter": between(30, 90), "offset": between(-60, 60)}]
    angles = np.sort(between(0, 2 * np.pi) + np.arange(6) * np.pi / 3 + between(-0.4, 0.4, 6))
    centre = [(150, 0), (1850, 40), (1400, 150), (1400, -150)][seed % 4]
    outline = (centre + np.column_stack([np.cos(angles), np.sin(angles)]) * between(200, 300)).tolist()
    data = slotted(
        outline,
        (np.clip(centre[0], 250, 1750), centre[1] / 2),
        between(-40, 40),
        cuts=cuts,
        notches=notches,
        holes=holes,
    )
    data = json.loads(json.dumps(data, default=float))
    return together(data, transformed(data, random_rotation(random), between(-1e4, 1e4, 3)))


CASES = {
    "plain": beam(id=NAME),
    "shortened": beam(
        cuts=[{"point": [150, 0, 0], "normal": [-1, 0, 0]}, {"point": [2500, 0, 0], "normal": [1, 0, 0]}]
    ),
    "hip": beam(cuts=[{"point": [1800, 0, 0], "normal": n} for n in ([1, 0.8, 0.3], [1, -0.5, 0.3])]),
    "shallow cut": beam(cuts=[{"point": [1000, 0, 200], "normal": [0.1, 0, 1]}]),
    "notches": beam(
        notches=[
            {"x": 0, "length": 200, "depth": 80},
            {"x": 900, "length": 120, "depth": 50, "side": "top"},
            {"x": 1850, "length": 150, "depth": 60, "side": "top"},
            {"x": 1700, "length": 300, "depth": 70, "ramp": 280},
        ]
    ),
    "service holes": beam(
        holes=[
            {"x": 500, "length": 240, "height": 100, "offset": 40},
            {"x": 1000, "length": 100, "height": 80, "corner_radius": 0},
            {"x": 1500, "diameter": 120, "offset": -30},
        ]
    ),
    "openings in the offcut": beam(
        cuts=[{"point": [600, 0, 0], "normal": [-1, 0, 0]}],
        notches=[{"x": 0, "length": 200, "depth": 80}, {"x": 500, "length": 200, "depth": 40}],
        holes=[{"x": 300, "length": 100, "height": 80}, {"x": 580, "diameter": 100, "offset": 60}],
    ),
    "end slot": slotted(rectangle(-200, 300, -250, 250)),
    "blind slot": slotted(rectangle(1700, 2200, -120, 60), (1800, 0)),
    "side slot": slotted(rectangle(800, 1100, -50, 400), (900, 0)),
    "pointed slot": slotted([[700, 400], [900, -100], [1300, 400]], (900, 50)),
    "round slot": slotted([[-200, -100], [300, -100, 180], [300, 100], [-200, 100]]),
    "flat slot": slotted(rectangle(-200, 300, -50, 150), plate={"normal": [0, 0, 1], "origin": [0, 0, 70]}),
    "slot across": slotted(
        rectangle(-30, 200, 0, 300),
        (20, 100),
        plate={"normal": [1, 0, 0], "x_axis": [0, 1, 0], "origin": [600, 0, 0]},
    ),
    "upright hole": drilled([0, 0, 1]),
    "hole leaning forward": drilled([0.5, 0, 1]),
    "hole leaning back": drilled([-0.7, 1, 0]),
    "frame": "frame",
    "truss": "truss-node",
    **{f"seed {seed}": random_member(seed) for seed in SEEDS},
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """For each case its scene, and what the oracle found for each member."""
    models = [kingpost.example(c) if isinstance(c, str) else kingpost.Model(**c) for c in CASES.values()]
    deliveries = [exported(m, tmp_path_factory.mktemp("btlx"), "btlx") for m in models]
    assert [(name, d.left_out) for name, d in zip(CASES, deliveries, strict=True) if d.left_out] == []
    command = [
        ROOT / ".venv-oracle/bin/python",
        "-I",
        ROOT / "tests/btlx_oracle.py",
        *(delivery.files[0] for delivery in deliveries),
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = {}
    for name, built, pieces in zip(CASES, models, json.loads(done.stdout), strict=True):
        ids = {global_id_of(member, built.name): member.id for member in built.members}
        by_id = {ids[ifcopenshell.guid.compress(piece["guid"].replace("-", ""))]: piece for piece in pieces}
        assert len(pieces) == len(by_id) == len(ids)
        found[name] = Scene(built.elements, built.cable_types), by_id
    return found


def of_kind(piece, kind):
    return [machining for machining in piece["machinings"] if machining["kind"] == kind]


def in_hull(corners, points, margin=0.0):
    planes = ConvexHull(corners).equations
    return (points @ planes[:, :3].T + planes[:, 3] < margin).all(-1)


def from_axis(points, point, axis):
    return np.linalg.norm(np.cross(np.subtract(points, point), axis), axis=-1)


def contour_corners(machining):
    """With points along each arc, on the circle through its three."""
    points, corners = list(np.array(machining["points"])), []
    start = points.pop(0)
    for is_arc in machining["arcs"]:
        middle, end = points.pop(0) if is_arc else None, points.pop(0)
        if is_arc:
            rows = [middle - start, end - start, machining["normal"]]
            centre = start + np.linalg.solve(rows, [rows[0] @ rows[0] / 2, rows[1] @ rows[1] / 2, 0])
            arms = np.linspace(start, end, 60) - centre
            corners += list(centre + arms * np.linalg.norm(arms[0]) / np.linalg.norm(arms, axis=1)[:, None])
        corners.append(start := end)
    return np.array(corners)


def is_left_by_the_machine(piece, points):
    left = in_hull(piece["blank"], points)
    for machining in piece["machinings"]:
        if machining["kind"] == "JackRafterCut":
            left &= (points - machining["point"]) @ machining["normal"] < 0
        elif machining["kind"] == "Drilling":
            left &= from_axis(points, machining["point"], machining["axis"]) > machining["diameter"] / 2
        elif machining["kind"] == "FreeContour":
            ring, normal = contour_corners(machining), np.array(machining["normal"])
            is_anticlockwise = np.cross(ring - ring[0], np.roll(ring, -1, 0) - ring[0]).sum(0) @ normal > 0
            assert (machining["is_through"], machining["tool"] == "left") == (True, is_anticlockwise)
            left &= ~in_hull(np.vstack([ring + normal, ring - 1000 * normal]), points)
        else:
            left &= ~in_hull(machining["corners"], points)
    return left


def is_in_the_model(scene, name, points):
    spans = scene.piece(name).solid.spans(points, np.array([0.36, 0.48, 0.8]))
    inside = np.isin(np.arange(len(points)), spans.line[(spans.start < 0) & (spans.end > 0)])
    for bolts in scene.connectors[name]:
        for centre in getattr(bolts, "centres", ()):
            inside &= from_axis(points, centre, bolts.frame.z) > bolts.hole_in_timber / 2
    return inside


@pytest.mark.parametrize("case", CASES)
def test_the_machine_leaves_the_member_of_the_model(read, case):
    scene, pieces = read[case]
    random = np.random.default_rng(1)
    directions = random.normal(size=(120, 3))
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    for name, piece in pieces.items():
        solid = scene.piece(name).solid
        on_faces = random.dirichlet([0.5] * 3, 8) @ solid.triangles
        beside = [on_faces + depth * solid.normals[:, None] for depth in (-20, -4, -1.5, -0.2, 0.2, 3)]
        points = np.vstack([*np.vstack(beside), random.dirichlet([0.3] * 8, 1000) @ piece["blank"]])
        modelled = is_in_the_model(scene, name, points)
        wrong = modelled != is_left_by_the_machine(piece, points)
        assert wrong.mean() < 0.05
        for point, is_timber in zip(points[wrong], modelled[wrong], strict=True):
            # Only a slot may take more than the model's, by up to 1 mm.
            in_slot = any(in_hull(slot["corners"], point) for slot in of_kind(piece, "Slot"))
            near = point + directions * (1.1 if is_timber and in_slot else 0.06)
            assert (is_in_the_model(scene, name, near) != is_timber).any(), (name, point)


@pytest.mark.parametrize("case", CASES)
def test_planes_and_axes_are_those_of_the_model(read, case):
    scene, pieces = read[case]
    for name, piece in pieces.items():
        member = scene.parts[name]
        planes = [(cut.point, np.divide(cut.normal, np.linalg.norm(cut.normal))) for cut in member.cuts]
        planes += [(member.start, -member.frame.x), (member.end, member.frame.x)]
        for cut in of_kind(piece, "JackRafterCut"):
            assert any(
                np.allclose(cut["normal"], normal, atol=1e-6)
                and abs(np.subtract(cut["point"], point) @ normal) < 0.01
                for point, normal in planes
            )
        groups = [c for c in scene.connectors[name] if isinstance(c, kingpost.FastenerGroup)]
        axes = [(centre, g.frame.z, g.hole_in_timber) for g in groups for centre in g.centres]
        for hole in (hole for hole in member.holes if hole.diameter):
            centre = member.start + hole.x * member.frame.x - hole.offset * member.frame.z
            axes.append((centre, member.frame.y, hole.diameter))
        drillings = of_kind(piece, "Drilling")
        assert len(drillings) == len(axes)
        for centre, axis, diameter in axes:
            ends = centre + np.outer([-200, 200], axis)
            (drilling,) = (d for d in drillings if from_axis(ends, d["point"], d["axis"]).max() < 0.01)
            assert drilling["diameter"] == pytest.approx(diameter, abs=1e-3)


def test_only_faces_without_timber_behind_them_are_open(read):
    pieces = [piece for _, pieces in read.values() for piece in pieces.values()]
    faces = [(piece, face) for piece in pieces for m in piece["machinings"] for face in m.get("open", ())]
    assert len(faces) >= 6
    for piece, face in faces:
        assert not in_hull(piece["blank"], np.mean(face, axis=0), -0.02)


@pytest.mark.parametrize(
    ("case", "length", "others"),
    [
        ("plain", 2000, {}),
        ("shortened", 1850, {}),
        ("notches", 2000, {"Lap": 3, "FreeContour": 1}),
        ("service holes", 2000, {"Drilling": 1, "FreeContour": 2}),
        *((f"{kind} slot", 2000, {"Slot": 1, "Drilling": 1}) for kind in ("end", "blind", "side", "pointed")),
    ],
)
def test_common_machinings_are_one_processing_each(read, case, length, others):
    (piece,) = read[case][1].values()
    assert piece["sizes"] == [length, 160, 400]
    assert Counter(machining["kind"] for machining in piece["machinings"]) == {"JackRafterCut": 2, **others}


def test_a_slot_through_the_end_is_cut_from_a_long_side_and_open_on_two_faces(read):
    (slot,) = of_kind(read["end slot"][1]["beam"], "Slot")
    assert (slot["side"], len(slot["open"])) == (1, 2)
    assert np.array([np.min(slot["corners"], 0), np.max(slot["corners"], 0)]) == pytest.approx(
        np.array([[0, 14.5, -200], [301, 25.5, 200]])
    )


def test_names_and_positions_come_through(read):
    assert read["plain"][1][NAME]["name"] == NAME
    assert {name: piece["position"] for name, piece in read["truss"][1].items()} == {
        "Chord": 1,
        "Strut": 2,
        "Tie": 2,
    }


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (beam(shape={"type": "single_tapered", "end_depth": 500}), "its shape is single tapered"),
        (beam(built_up={"type": "layered", "plies": 2, "seam": {"kind": "glue"}}), "it is built up"),
        (beam(mesh=box_mesh((0, -80, -200), (2000, 80, 200))), "it is a solid that was shaped elsewhere"),
        (beam(cuts=[{"point": [0, 60, 180], "normal": [0, 1, 1]}]), "a cut runs along the grain"),
        (drilled([0, 1, 0.3]), "a hole leans sideways to the face that it enters"),
        (slotted(rectangle(500, 800, -100, 100), (600, 0)), "a slot has no mouth on any side"),
        (
            slotted(rectangle(-200, 300, -250, 250), plate={"normal": [0.005, -1, 0]}),
            "a slot is not square to its faces",
        ),
        (model(girder(150_000, 160, 400)), "a cut lies outside the ranges that BTLx allows"),
    ],
)
def test_what_cannot_be_written_whole_is_left_out_and_named(tmp_path, data, reason):
    delivery = exported(together(data, model(girder(900, 100, 100))), tmp_path, "btlx", "csv")
    assert delivery.left_out == (f'Position 1 ("beam"). Not in BTLx: {reason}.',)
    assert bill_lines(tmp_path)[0]["Note"].endswith(f"Not in BTLx: {reason}.")
    project = ElementTree.parse(tmp_path / "members.btlx").find("{*}Project")
    assert [part.get("Annotation") for part in project.findall(".//{*}Part")] == ["beam2"]
    assert project.get("Comment").endswith("Left out: position 1.")
