"""The lateral capacity of single fasteners and of rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import prod

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.planes import mirrored
from kingpost.checks.result import Check, Value
from kingpost.checks.seat import Seat
from kingpost.checks.subject import KILO, MEGA, Worst
from kingpost.checks.workings import lateral as workings
from kingpost.eurocode import fasteners as ec5
from kingpost.eurocode import johansen, spacing
from kingpost.geometry import patterns
from kingpost.materials.timber import mean_density
from kingpost.maths.vectors import Array


@dataclass(frozen=True, eq=False)
class Row:
    """`own` are the seat's fasteners in a row of `n`. `applies` marks the combinations in which it acts."""

    own: Array
    n: int
    a_1: float
    n_ef: float
    applies: Array


def check_lateral(seat: Seat) -> Iterator[Check]:
    rows = list(_rows(seat))
    for check in (_single(seat, rows), _row(seat, rows)):
        row = seat.design.combinations.index(check.combination) if check.combination else 0
        if (seat.joint.reversal[row] > 1 + 1e-9).any():
            note = " The force includes half of the reversed one (8.1.5)."
            check = replace(check, provisional=True, message=check.message + note)
        yield check


def _rows(seat: Seat) -> Iterator[Row]:
    """The group's own rows, and the longer ones that it forms with neighbours that push the same way."""
    d, count, always = seat.group.diameter, len(seat.points), np.ones(len(seat.joint.lateral), bool)
    neighbours = seat.neighbours(ec5.ROW_SPACING_FOR_FULL_EFFECT * d)
    for seats in ([seat], [seat, *neighbours]) if neighbours else ([seat],):
        points = np.concatenate([seat.points_of(other) for other in seats])
        for members in patterns.rows(points[:, 1], spacing.a_2(seat.group.kind, d)):
            own, foreign = members[members < count], members[members >= count]
            if len(own) and (len(foreign) or len(seats) == 1):
                places = sorted(points[members, 0].tolist())
                a_1 = min((second - first for first, second in pairwise(places)), default=0.0)
                applies = _push_alike(seat, seats, own, foreign) if len(foreign) else always
                yield Row(own, len(members), a_1, ec5.effective_number(len(members), a_1, d), applies)


def _push_alike(seat: Seat, seats: list[Seat], own: Array, foreign: Array) -> Array:
    pushes = np.concatenate([seat.forces_of(other)[..., 0] for other in seats], axis=1).round(3)
    return (pushes[:, own].sum(-1, keepdims=True) * pushes[:, foreign] > 0).any(-1)


def _single(seat: Seat, rows: list[Row]) -> Check:
    joint = seat.joint
    along_grain = np.full(joint.lateral.shape[::-1], np.inf)
    for row in rows:
        own = np.where(row.applies, row.n_ef / row.n, np.inf)
        along_grain[row.own] = np.minimum(along_grain[row.own], own)
    alpha = joint.angle_to_grain(seat.member)
    efficiency = ec5.row_efficiency(along_grain.T, alpha)
    F_vRk, factor = mirrored(joint.planes).sum(0) / joint.plane_count, seat.design.connection_factor
    at = Worst(joint.lateral * joint.reversal / joint.plane_count, factor * F_vRk * efficiency)
    case, fastener = at.case
    row = min((r for r in rows if r.applies[case] and fastener in r.own.tolist()), key=lambda r: r.n_ef / r.n)
    values = {
        "fastener": at.index[1] + 1,
        "F_vRk": at(F_vRk) / KILO,
        "F_vRd": at(factor) * at(F_vRk) / KILO,
        "alpha": np.degrees(at(alpha)),
        "n": row.n,
        "n_ef": at(efficiency) * row.n,
        "f_hk": joint.embedment(seat.member, at(alpha)),
        "t": seat.thickness,
        "M_yRk": joint.yield_moment / MEGA,
        "F_axRk": at(joint.rope_capacity) / KILO,
        **_modes(joint, at, at(F_vRk)),
        **_stiffness(joint),
    }
    modes = [at(plane.mode) for plane in joint.planes]
    ductile = [johansen.yields(mode, joint.has_steel) for mode in modes]
    note = f"Mode ({values['mode']}) governs" + ("." if all(ductile) else "; embedment alone is brittle.")
    if any(ductile) and not all(ductile):
        note += " The modes are not compatible (8.1.3), so each plane counts with its lowest."
    working = (
        f"F_v,Rd n_ef/n = {at(factor):.3f} x {at(F_vRk) / KILO:.3f} kN x {values['n_ef']:.3f} / {values['n']}"
    )
    d, outer = seat.group.diameter, (joint.layers[0], joint.layers[-1])
    plates = (layer for layer in outer if layer.piece.is_steel and layer.thickness.max() > d / 2)
    if is_loose := not all(ec5.is_tight(d, joint.hole(plate.part)) for plate in plates):
        note += " The plate counts as thin, because its holes are 0.1 d or more too wide."
    steps = workings.single(seat, row, case, fastener, at(alpha))
    return seat.subject.resistance(
        "fastener.lateral",
        at,
        "kN",
        working,
        values,
        note,
        steps=steps,
        provisional=is_loose or None,
        brittle=not all(ductile),
    )


def _modes(joint: Joint, at: Worst, F_vRk: float) -> dict[str, Value]:
    weakest = min(joint.planes, key=lambda plane: (round(at(plane.capacity), 3), at(plane.mode)))
    values: dict[str, Value] = {
        "mode": at(weakest.mode),
        "planes": joint.plane_count,
        "F_vRk_fastener": F_vRk * joint.plane_count / KILO,
    }
    if weakest.thin is not weakest.thick:
        for name, failure in (("thin", weakest.thin), ("thick", weakest.thick)):
            values |= {f"F_vRk_{name}": at(failure.capacity) / KILO, f"mode_{name}": at(failure.mode)}
    return values


def _stiffness(joint: Joint) -> dict[str, Value]:
    """K_ser in kN/mm for a fastener and plane and for the group; K_rot in kNm per radian."""
    planes, timbers = [], {member.id: joint.design.timber(member) for member in joint.members}
    for pair in pairwise(layer.part for layer in joint.layers):
        densities = [mean_density(timbers[part]) for part in pair if part in timbers]
        rho_m = prod(densities) ** (1 / len(densities))
        planes.append(ec5.slip_modulus(rho_m, joint.group.diameter, joint.has_steel))
    return {
        "K_ser": sum(planes) / len(planes) / KILO,
        "K_ser_group": sum(planes) * len(joint.group.points) / KILO,
        "K_rot": sum(planes) * joint.polar_moment / MEGA,
        "rho_mean_assumed": any(timber.rho_mean is None for timber in timbers.values()),
    }


def _row(seat: Seat, rows: list[Row]) -> Check:
    joint = seat.joint
    along = joint.lateral * np.cos(joint.angle_to_grain(seat.member)) * joint.reversal
    F_vRk = mirrored(seat.planes_along_grain).sum(0)
    weakest = np.array([F_vRk.T[row.own].min(0) for row in rows]).T
    counted = np.array([row.n_ef * len(row.own) / row.n for row in rows])
    at = Worst(
        np.array([along.T[row.own].sum(0) for row in rows]).T,
        seat.design.connection_factor * counted * weakest,
        np.array([row.applies for row in rows]).T,
    )
    row = rows[at.index[1]]
    working = (
        f"{at(counted):.3f} x {at(seat.design.connection_factor):.3f} x {at(weakest) / KILO:.3f} kN,"
        " over all planes"
    )
    values = {"n": row.n, "n_ef": row.n_ef, "a_1": row.a_1, "F_vRk": at(weakest) / joint.plane_count / KILO}
    steps = workings.whole_row(seat, row, at.index[0], along[at.index[0], row.own])
    return seat.subject.resistance("fastener.row", at, "kN", working, values, steps=steps)
