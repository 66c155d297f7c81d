"""The steel node of the footbridge's frame, with its hangers and the rods of the tension arch."""

from cmath import rect
from collections.abc import Iterator, Sequence
from math import cos, radians, sin
from typing import Any

import numpy as np

from kingpost.maths.vectors import Array, cross, unit
from kingpost.model.connectors import Load, Pin, Weld
from kingpost.model.steel import Cable, Plate, Tension
from kingpost.model.values import Element
from kingpost.templates.frame_designs import FrameForces
from kingpost.templates.layout import FRONT, flat, plate_pair, spatial

WIDTH = 215.0
HALF_SPAN = 1250.0
CENTRE = -1000 - 1000j
PLATES = ("Node plate, front", "Node plate, back")
TIE = "Mitre plate"
NODE_PLATE = 18.0
MITRE_PLATE = 14.0
LUG = 25.0
THROAT = 8.0
HANGER = rect(1, radians(180 - 48))
EAR, EAR_RADIUS = 380 * HANGER, 55.0
# Half the angle between neighbouring frames, by which the arch turns on either side of the node.
ARCH_TURN = radians(1.15)


def direction_to(point: complex) -> complex:
    return (point - CENTRE) / abs(point - CENTRE)


MITRE = (direction_to(-HALF_SPAN) * direction_to(HALF_SPAN)) ** 0.5
HALF_ANGLE = MITRE / direction_to(HALF_SPAN)
TIE_CENTRE = CENTRE + MITRE * MITRE_PLATE / 2 * HALF_ANGLE.real / HALF_ANGLE.imag


def mitre_force(forces: FrameForces) -> float:
    """What the strut that is in compression presses on the mitre with."""
    return max(-forces.left_strut, -forces.right_strut, 0) * HALF_ANGLE.imag


def elements(
    forces: Sequence[FrameForces], left_arm: Sequence[complex], right_arm: Sequence[complex]
) -> Iterator[Element]:
    outline: list[tuple[float, ...]] = [flat(corner - CENTRE) for corner in (*right_arm, *left_arm)]
    outline += [(*flat(EAR + rect(EAR_RADIUS, radians(90))), 112), flat(EAR + rect(EAR_RADIUS, radians(202)))]
    outline += [flat(MITRE * corner) for corner in (-200 + 45j, -200 - 45j)]
    yield from plate_pair(
        "Node plate", (WIDTH + NODE_PLATE) / 2, CENTRE, 1, outline, material="S235", thickness=NODE_PLATE
    )
    yield Plate(
        id=TIE,
        material="S235",
        thickness=MITRE_PLATE,
        origin=spatial(TIE_CENTRE),
        x_axis=spatial(MITRE),
        normal=spatial(1j * MITRE),
        outline=((-175, -WIDTH / 2), (175, -WIDTH / 2), (175, WIDTH / 2), (-175, WIDTH / 2)),
    )
    for plate, side, sign in zip(PLATES, ("front", "back"), (-1, 1), strict=True):
        yield from _hanger(forces, plate, side, sign)
        yield from _arch(forces, plate, side, sign)


def _hanger(forces: Sequence[FrameForces], plate: str, side: str, sign: int) -> Iterator[Element]:
    y, name = sign * (WIDTH + NODE_PLATE) / 2, f"Hanger, {side}"
    start, end = spatial(CENTRE + EAR, y), spatial(CENTRE + 2000 * HANGER, y)
    tensions = tuple(Tension(combination=case.name, N=case.hangers / 2) for case in forces)
    yield Cable(id=name, product="strand 20.1", start=start, end=end, forces=tensions)
    yield Pin(
        id=f"Hanger pin, {side}",
        origin=start,
        normal=FRONT,
        diameter=30,
        grade="8.8",
        through=(plate,),
        cable=name,
    )


def _arch(forces: Sequence[FrameForces], plate: str, side: str, sign: int) -> Iterator[Element]:
    """A lug in the plane of three rods, and the welds that pass their force through the node."""
    along, pull = np.array(spatial(MITRE)), np.array([sin(ARCH_TURN), sign * cos(ARCH_TURN), 0])
    normal, lug = unit(cross(along, pull)), f"Lug, {side}"
    # The lug leans with the rods, so it stands on one edge of its root.
    root = spatial(TIE_CENTRE, sign * (WIDTH / 2 + NODE_PLATE)) + pull * LUG / 2 * abs(normal[1])
    outline = (-135, 0), (135, 0), (150, 30), (150, 140), (-150, 140), (-150, 30)
    yield Plate(
        id=lug,
        material="S355",
        thickness=LUG,
        origin=_tidy(root),
        x_axis=_tidy(along),
        normal=_tidy(normal),
        outline=outline,
    )
    for number, offset in enumerate((100, 0, -100), 1):
        pin, rod = root + offset * along + 80 * pull, f"Rod {number}, {side}"
        tensions = tuple(Tension(combination=case.name, N=round(case.arch / 3, 2)) for case in forces)
        yield Cable(id=rod, product="rod M36", start=_tidy(pin), end=_tidy(pin + 700 * pull), forces=tensions)
        yield Pin(
            id=f"Rod pin {number}, {side}",
            origin=_tidy(pin),
            normal=_tidy(normal),
            grade="8.8",
            through=(lug,),
            cable=rod,
        )
    welds = (
        ("Lug weld", lug, 135, WIDTH / 2 + NODE_PLATE, -pull),
        ("Mitre weld", TIE, 175, WIDTH / 2, pull * [0, 1, 0]),
    )
    for name, part, half, y, direction in welds:
        yield Weld(
            id=f"{name}, {side}",
            between=(part, plate),
            start=spatial(TIE_CENTRE - half * MITRE, sign * y),
            end=spatial(TIE_CENTRE + half * MITRE, sign * y),
            throat=THROAT,
            full_size_ends=part == lug,
            loads=tuple(
                Load(combination=case.name, on=(part,), force=_tidy(case.arch * direction)) for case in forces
            ),
        )


def _tidy(vector: Array) -> Any:
    return tuple(vector.round(9).tolist())
