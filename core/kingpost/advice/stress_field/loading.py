"""A member's loads on its mesh, in equilibrium: those of its span, or those that give its force diagram."""

from dataclasses import dataclass

import numpy as np

from kingpost.advice.stress_field.boundary import grain_axes
from kingpost.advice.stress_field.elements import Elements
from kingpost.advice.stress_field.peaks import Spot, spot_on
from kingpost.advice.stress_field.tractions import SLICE, Edge, EndFace, resultants, through_the_body
from kingpost.analysis.sections import BESIDE
from kingpost.analysis.span import SpanAnalysis
from kingpost.checks.subject import KILO, MEGA
from kingpost.errors import InputError
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.members import Member

CONTACT, SHORTEST_CONTACT = 100.0, 20.0
"""The length under a point load, and of a support that has none."""
FINE_STATIONS = 2000
JUMP, MISFIT = 0.02, 0.1
"""Shares of the greatest force or moment."""
UNFITTING = (
    "Its shear forces are not the slope of its moments, so distributed couples make up the difference."
)


@dataclass(frozen=True, eq=False)
class Loading:
    forces: Array
    spots: list[Spot]
    notes: tuple[str, ...] = ()


def of_span(elements: Elements, analysis: SpanAnalysis, factors: Array, faces: list[EndFace]) -> Loading:
    """All loads stand on the edge that faces them. The reactions are parallel to them, without thrust."""
    member, form, x = elements.member, elements.member.form, analysis.x
    down = (member.side_view.axes @ unit(analysis.span.down))[:2]
    if abs(down[1]) < 1e-6:
        raise InputError("span: down: the loads have no part in the plane of the side view")
    top, soffit = (Edge(elements, is_top == (down[1] < 0)) for is_top in (True, False))
    loads, is_point = factors @ analysis.loads, np.diff(x) < 3 * BESIDE
    forces, spots = top.loaded(x, np.append(0, (loads * ~is_point).cumsum()), down), []
    is_point &= np.abs(loads) > 1e-4 * np.abs(loads).sum()
    for u, load in zip(x[1:][is_point], loads[is_point], strict=True):
        length = float(np.clip(2 * top.room(u), BESIDE, CONTACT))
        forces += top.pressed(u, length, load * down)
        spots.append(spot_on(form, "point load", top.point(u), length))
    reactions = []
    for u, face in zip(analysis.supports, faces, strict=True):
        length = min(analysis.span.bearing_length or CONTACT, 2 * soffit.room(u))
        if analysis.span.inset and length >= SHORTEST_CONTACT:
            reactions.append(soffit.pressed(u, length, -down))
            spots.append(spot_on(form, "support", soffit.point(u), length))
        else:
            reactions.append(face.loaded(resultants(form.centre_line(u), -down)))
            spots.append(face.spot("support"))
    effects = resultants(elements.mesh.points, np.array([*reactions, forces])).sum(1)
    balance = np.column_stack([effects[:, :2] @ down, effects[:, 2]])
    return Loading(forces - np.tensordot(np.linalg.solve(balance[:2].T, balance[2]), reactions, 1), spots)


def pull_between(faces: list[EndFace]) -> Array:
    """Of a tie that has a force of 1."""
    way = unit(faces[1].centre - faces[0].centre)
    return faces[0].loaded(resultants(faces[0].centre, way)) + faces[1].loaded(
        resultants(faces[1].centre, -way)
    )


def of_diagram(elements: Elements, combination: str, faces: list[EndFace]) -> Loading:
    """The end faces get the end forces, and each slice what the forces change by in it."""
    member, form = elements.member, elements.member.form
    rows = _rows(member, combination)
    given = rows[:, 0] + BESIDE * 1e-3 * np.arange(len(rows))
    x = np.union1d(form.at_distance(np.linspace(0, form.axis_length, FINE_STATIONS)), given)
    N, V, M = (np.interp(x, given, own) for own in rows.T[1:])
    s = form.section(x)
    along, across = grain_axes(form, s)
    carried = resultants(form.centre_line(x), N[:, None] * along - V[:, None] * across) + np.outer(
        M, (0, 0, 1)
    )
    forces = faces[0].loaded(-carried[0]) + faces[1].loaded(carried[-1])
    forces += through_the_body(elements, (s[1:] + s[:-1]) / 2, -np.diff(carried, axis=0), faces)
    sizes = rows[:, 1:] / (1, 1, form.depths[1])
    is_jump = (np.diff(given) < 1) & (np.abs(np.diff(sizes, axis=0)) > JUMP * np.abs(sizes).max(0) + 1).any(1)
    reach = 2 * SLICE * elements.mesh.cell[0]
    jumps = [
        Spot(
            "jump in the forces",
            form.centre_line(at),
            float(norms((form.depth(form.section(at)) / 2, reach))),
        )
        for at in given[1:][is_jump]
    ]
    misfit = np.abs(_misfits(rows, form.distance(rows[:, 0]))[np.diff(given) >= 1]).sum()
    notes = (UNFITTING,) * bool(misfit > MISFIT * np.abs(M).max() + KILO)
    return Loading(forces, [*(face.spot("loaded end") for face in faces), *jumps], notes)


def _rows(member: Member, combination: str) -> Array:
    """x, N, V and M. The two sides of a jump come in the order that fits their neighbours."""
    listed = [
        (x, row.N * KILO, row.Vz * KILO, row.My * MEGA)
        for row in member.forces
        if row.combination == combination
        for x in ((0, member.length) if row.x is None else (min(max(row.x, 0), member.length),))
    ]
    rows = np.array(sorted(listed, key=lambda row: row[0]))
    for first in np.flatnonzero(np.diff(rows[:, 0]) == 0):
        swapped, near = rows.copy(), slice(max(first - 1, 0), first + 3)
        swapped[[first, first + 1]] = rows[[first + 1, first]]
        rows = swapped if _roughness(swapped[near]) < _roughness(rows[near]) else rows
    return rows


def _misfits(rows: Array, distances: Array) -> Array:
    """By how much the moment changes otherwise than the shear force has it, in each interval."""
    return np.diff(rows[:, 3]) - (rows[1:, 2] + rows[:-1, 2]) / 2 * np.diff(distances)


def _roughness(rows: Array) -> float:
    lengths = np.diff(rows[:, 0])
    changes = np.abs(np.diff(rows[:, 1:3], axis=0)).sum(1)
    # The moments say most, since a distributed load changes the forces too.
    misfits = 10 * np.abs(_misfits(rows, rows[:, 0])) / np.maximum(lengths, 1)
    return float((changes + misfits)[lengths > 0].sum())
