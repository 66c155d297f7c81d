"""Models whose drawings are tested: examples, templates, and joints of less usual kinds."""

from functools import cache

import kingpost
from builders import (
    box_mesh,
    example_data,
    girder,
    grid,
    group,
    joint,
    load,
    model,
    rectangle,
    steel,
    strut_joint,
    timber,
)
from kingpost.drawing.joints import joint_drawing
from kingpost.drawing.parts import part_drawing
from kingpost.examples import EXAMPLES
from kingpost.geometry.scene import Scene
from kingpost.model.assemblies import assemblies
from kingpost.model.record import to_data
from nodes import NODES, connected, request_for, rope
from svg_reading import Drawing

LUG = [[0, -60], [150, -60, 180], [150, 60], [0, 60]]
WALL = steel(
    "wall", 20, rectangle(-100, 100, -120, 120), origin=[-10, 0, 0], x_axis=[0, 1, 0], normal=[1, 0, 0]
)
WELD = {"id": "weld", "between": ["lug", "wall"], "start": [0, 0, -60], "end": [0, 0, 60], "throat": 5}
PIN = {
    "id": "pin",
    "origin": [150, 0, 0],
    "normal": [0, -1, 0],
    "grade": "8.8",
    "through": ["lug"],
    "diameter": 30,
}
CURVED = {"type": "curved", "inner_radius": 9000, "leg_slope": 12}
CROOKED = [{"point": [100, 0, 0], "normal": [-1, 0.5, 0.25]}]


def bolted(member, plates, **fasteners):
    names = [member["id"], *(plate["id"] for plate in plates)]
    return model(member, *plates, fastener_groups=[group(names, [load(names[:1], [5, 0, 0])], **fasteners)])


def two_ways():
    data = strut_joint()
    data["plates"].append(
        steel("lid", 10, rectangle(200, 500, -90, 90), origin=[0, 0, 117.5], normal=[0, 0, 1])
    )
    data["plates"][0]["outline"] = rectangle(-300, 500, -95, 122.5)
    down = {"name": "down", "origin": (350, 0, 0), "normal": [0, 0, 1], "diameter": 16}
    data["fastener_groups"].append(group(["lid", "strut"], [load(["strut"], [9, 0, 0])], **down))
    data["welds"] = [
        WELD | {"between": ["lid", "front"], "start": [200, -107.5, 117.5], "end": [500, -107.5, 117.5]}
    ]
    return data


def with_mesh(triangles):
    data, mesh = strut_joint(), box_mesh([-135, -107.5, -112.5], [1500, 107.5, 112.5])
    data["members"][0]["mesh"] = mesh | {"triangles": mesh["triangles"][:triangles]}
    return data


def with_solid():
    data = strut_joint()
    del data["plates"][0]
    mesh = box_mesh([-300, -115.5, -95], [95, -107.5, 95])
    return data | {"steel_solids": [{"id": "front", "material": "S235", "mesh": mesh}]}


def on_steel():
    beam = {
        "id": "beam",
        "material": "S355",
        "profile": "HEB 260",
        "up": [0, 0, 1],
        "start": [-200, 0, 0],
        "end": [3000, 0, 0],
    }
    bolts = group(["beam", "fin"], [load(["fin"], [0, 0, 9])])
    return model(
        steel("fin", 10, rectangle(-300, 95, -80, 80), y=-10), steel_members=[beam], fastener_groups=[bolts]
    )


ODD = {
    "weld": lambda: model(steel("lug", 15, LUG), WALL, welds=[WELD]),
    "pin": lambda: model(
        steel("lug", 15, LUG),
        pins=[PIN | {"cable": "stay"}],
        cables=[rope("stay", [150, 0, 0], [2000, 0, 600], 20)],
    ),
    "no contact": lambda: model(
        timber("a", 100),
        timber("b", 100, centre=(0, 0, 400)),
        bearings=[{"id": "seat", "between": ["a", "b"]}],
    ),
    "too close": lambda: strut_joint(points=grid(3, 4, 50, 40), strut={"depth": 180, "before": 120}),
    "missed": lambda: strut_joint(points=[[0, 0], [0, 400]]),
    "askew": lambda: strut_joint(normal=[0.2, -1, 0.1]),
    "two ways": two_ways,
    "mesh": lambda: with_mesh(12),
    "open mesh": lambda: with_mesh(10),
    "solid": with_solid,
    "on steel": on_steel,
    "compound cut": lambda: bolted(
        girder(4000, 160, 400, cuts=CROOKED),
        [steel("plate", 10, rectangle(-200, 520, -150, 150))],
        origin=(380, 0, 0),
    ),
    "curved": lambda: bolted(
        girder(8000, 160, 400, shape=CURVED),
        [steel("plate", 10, rectangle(3850, 4150, 300, 760))],
        origin=(4000, 0, 640),
    ),
    "round": lambda: bolted(
        girder(3000, 240, 240, "C24", shape={"type": "round"}, cuts=CROOKED),
        [steel("plate", 10, rectangle(-200, 520, -90, 90))],
        origin=(380, 0, 0),
    ),
    "many": lambda: joint(
        [
            timber("a", 100, 900, before=1200),
            steel("b", 12, rectangle(-1500, 900, -420, 420)),
            timber("c", 100, 900, before=1200),
        ],
        [200, 0, 0],
        points=grid(16, 10, 100, 80),
    ),
}
CASES = [*EXAMPLES, *NODES, *ODD]


@cache
def case(name):
    """As the data of a model file."""
    if name in ODD:
        return ODD[name]()
    return example_data(name) if name in EXAMPLES else to_data(connected(request_for(name, NODES[name])))


def scene_of(data):
    built = kingpost.Model(**data)
    return Scene(built.elements, built.cable_types)


def sheet_of(data, part, heading=("Part",)):
    return Drawing(part_drawing(scene_of(data), part, heading))


def joints_of(data, checks, prefix=""):
    scene = scene_of(data)
    return [
        Drawing(joint_drawing(scene, one, checks))
        for one in assemblies(kingpost.Model(**data))
        if one.name.startswith(prefix)
    ]
