"""Small models as the data of a model file, and ways to look at their results."""

import copy
import json
from math import cos, radians, sin

import numpy as np
import pytest

import kingpost
from calculator import follow
from kingpost.model.record import to_data

SQUARE = [[-45, -45], [45, -45], [-45, 45], [45, 45]]


def direction(degrees, size=1.0):
    """In the x-z plane."""
    return [size * cos(radians(degrees)), 0, size * sin(radians(degrees))]


def grid(columns, rows, along, across):
    return [
        [(c - (columns - 1) / 2) * along, (r - (rows - 1) / 2) * across]
        for r in range(rows)
        for c in range(columns)
    ]


def rectangle(left, right, bottom, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def forces(**values):
    return [{"combination": "ULS", **values}]


def timber(
    name, width, depth=225, material="GL24h", angle=0, before=135, after=1500, centre=(0, 0, 0), **rest
):
    """Its axis runs from `before` one side of the origin to `after` the other."""
    start, end = (np.add(centre, direction(angle, size)).tolist() for size in (-before, after))
    sizes = {"width": width, "depth": depth, "up": direction(angle + 90)}
    return {"id": name, "material": material, "start": start, "end": end, **sizes, "forces": forces(), **rest}


def girder(length, width, depth, material="GL24h", **rest):
    """Along x from the origin, held sideways."""
    sizes = {"start": [0, 0, 0], "end": [length, 0, 0], "up": [0, 0, 1], "width": width, "depth": depth}
    return {"id": "beam", "material": material, **sizes, "buckling": {"z": 0, "lateral": 0}, **rest}


def span(*loads, **rest):
    return {"loads": list(loads), "self_weight": False, "bearing_length": 200, **rest}


def dead(**values):
    return {"action": "G", "duration": "permanent", **values}


def live(duration="short", action="Q", **values):
    return {"action": action, "duration": duration, **values}


def steel(name, thickness, outline=None, y=0, **rest):
    place = {"origin": [0, y, 0], "x_axis": [1, 0, 0], "normal": [0, -1, 0]}
    outline = outline or rectangle(-300, 95, -95, 95)
    return {"id": name, "material": "S235", "thickness": thickness, "outline": outline, **place, **rest}


def load(on, force, moment=(0, 0, 0), combination="ULS"):
    return {"combination": combination, "on": list(on), "force": list(force), "moment": list(moment)}


def group(through, loads, points=SQUARE, name="bolts", origin=(0, 0, 0), **rest):
    place = {"origin": list(origin), "x_axis": [1, 0, 0], "normal": [0, -1, 0]}
    sizes = {"kind": "bolt", "diameter": 12, "grade": "4.8"}
    return {"id": name, **sizes, **place, "points": points, "through": list(through), "loads": loads, **rest}


def model(*parts, duration="short", annex="EN", overrides=None, **lists):
    return {
        "settings": {"annex": annex, "service_class": 2, "overrides": overrides or {}},
        "combinations": [{"id": "ULS", "duration": duration}],
        "members": [part for part in parts if "width" in part],
        "plates": [part for part in parts if "thickness" in part],
        **lists,
    }


def stacked(*layers):
    """The layers laid on one another along y, about y = 0."""
    sizes = [layer.get("width") or layer["thickness"] for layer in layers]
    middles = np.cumsum(sizes) - np.divide(sizes, 2) - sum(sizes) / 2
    placed = copy.deepcopy(layers)
    for layer, y in zip(placed, middles.tolist(), strict=True):
        for key in {"start", "end", "origin"} & layer.keys():
            layer[key][1] = y
    return placed


def joint(layers, force, moment=0, on=None, settings=None, **fasteners):
    """The force acts on every second layer, from the second on. The moment is about y."""
    on = on or [layer["id"] for layer in layers[1::2]]
    bolts = group([layer["id"] for layer in layers], [load(on, force, (0, moment, 0))], **fasteners)
    return model(*stacked(*layers), fastener_groups=[bolts], **(settings or {}))


def strut_joint(force=40.0, plate=8, strut=None, **fasteners):
    """A strut in tension between two plates, with its first bolts 90 mm from the end."""
    middle = timber(
        "strut", 215, **{"material": "GL32c EN 1194", "forces": forces(N=abs(force)), **(strut or {})}
    )
    return joint([steel("front", plate), middle, steel("back", plate)], [-force, 0, 0], **fasteners)


def box_mesh(low, high):
    corners = [[(low, high)[index >> axis & 1][axis] for axis in range(3)] for index in range(8)]
    faces = (0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)
    return {"vertices": corners, "triangles": [t for a, b, c, d in faces for t in ([a, b, c], [a, c, d])]}


def example_data(name):
    return to_data(kingpost.example(name))


def checked(data):
    return kingpost.check(kingpost.Model(**data))


def records(result, rule, part=None, group=None):
    return [
        c for c in result.checks if c.rule == rule and part in (None, c.part) and group in (None, c.group)
    ]


def record(result, rule, part=None, group=None):
    """Its steps are followed too, so that every branch that a test reaches keeps a true derivation."""
    (found,) = records(result, rule, part, group)
    follow(found)
    return found


def figures(check, *keys):
    """Its values, or its demand, capacity or utilisation."""
    return [check.values[key] if key in check.values else getattr(check, key) for key in keys]


def refusal(data):
    with pytest.raises(kingpost.InputError) as caught:
        checked(data)
    return str(caught.value)


def rules_with(result, status):
    return {check.rule for check in result.checks if check.status == status}


def written(data, path):
    path.write_text(json.dumps({"format": "kingpost", "version": 1, **data}), "utf-8")
    return str(path)


def random_rotation(random):
    matrix = np.linalg.qr(random.normal(size=(3, 3)))[0]
    return matrix * np.linalg.det(matrix)


def transformed(data, matrix, shift=(0, 0, 0)):
    """Turned and moved; mirrored too, where the matrix's determinant is negative."""
    hand = round(np.linalg.det(matrix))

    def visit(value, key=None):
        if key in ("start", "end", "origin", "point", "vertices"):
            return (np.array(value) @ matrix.T + shift).tolist()
        if key in ("up", "down", "x_axis", "normal", "force", "moment"):
            return (matrix @ value * (hand if key == "moment" else 1)).tolist()
        if key in ("outline", "points"):
            return [[u, *(hand * rest for rest in others)] for u, *others in value]
        if key in ("Vy", "Mx", "Mz"):
            return hand * value
        if isinstance(value, dict):
            return {name: visit(item, name) for name, item in value.items()}
        return [visit(item) for item in value] if isinstance(value, list) else value

    return visit(data)


def shuffled(value, random, key=None):
    if isinstance(value, dict):
        return {name: shuffled(item, random, name) for name, item in value.items()}
    if (
        isinstance(value, list)
        and value
        and (isinstance(value[0], dict) or key in ("points", "through", "on"))
    ):
        return [shuffled(value[index], random) for index in random.permutation(len(value))]
    return value


def assert_same_results(first, second, tolerance=1e-4):
    ours, theirs = ({(c.rule, c.part, c.group): c for c in result.checks} for result in (first, second))
    assert ours.keys() == theirs.keys()
    for key, check in ours.items():
        assert check.status == theirs[key].status, key
        assert abs((check.utilisation or 0) - (theirs[key].utilisation or 0)) <= tolerance * max(
            1, check.utilisation or 0
        ), key
