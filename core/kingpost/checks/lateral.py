"""The lateral capacity of single fasteners and of rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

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
from kingpost.model.members import Member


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
    d, count = seat.group.diameter, len(seat.points)
    neighbours = seat.neighbours(ec5.ROW_SPACING_FOR_FULL_EFFECT * d)
    for seats in ([seat], [seat, *neighbours]) if neighbours else ([seat],):
        points = np.concatenate([seat.points_of(other) for other in seats])
        pushes = np.concatenate([seat.forces_of(other)[..., 0] for other in seats], axis=1).round(3)
        for members in patterns.rows(points[:, 1], spacing.a_2(seat.group.kind, d)):
            own, foreign = members[members < count], members[members >= count]
            if len(own) and (len(foreign) or len(seats) == 1):
                same_way = pushes[:, own].sum(-1, keepdims=True) * pushes[:, foreign] > 0
                a_1 = float(np.diff(np.sort(points[members, 0])).min()) if len(members) > 1 else 0.0
                n_ef = ec5.effective_number(len(members), a_1, d)
                yield Row(own, len(members), a_1, n_ef, same_way.any(-1) | (len(seats) == 1))


def _single(seat: Seat, rows: list[Row]) -> Check:
    joint = seat.joint
    efficiency, n = np.full(joint.lateral.shape, np.inf), np.ones(joint.lateral.shape)
    for row in rows:
        cells = np.ix_(row.applies, row.own)
        n[cells] = np.where(row.n_ef / row.n < efficiency[cells], row.n, n[cells])
        efficiency[cells] = np.minimum(efficiency[cells], row.n_ef / row.n)
    alpha = joint.angle_to_grain(seat.member, joint.forces_on(seat.member.id))
    efficiency = ec5.row_efficiency(efficiency, alpha)
    F_vRk, factor = mirrored(joint.planes).mean(0), seat.design.connection_factor
    at = Worst(joint.lateral * joint.reversal / joint.plane_count, factor * F_vRk * efficiency)
    values = {
        "fastener": at.index[1] + 1,
        "F_vRk": at(F_vRk) / KILO,
        "F_vRd": at(factor * F_vRk) / KILO,
        "alpha": np.degrees(at(alpha)),
        "n": int(at(n)),
        "n_ef": at(efficiency * n),
        "f_hk": at(joint.embedment(seat.member, alpha)),
        "t": seat.thickness,
        "M_yRk": joint.yield_moment / MEGA,
        "F_axRk": at(joint.rope_capacity) / KILO,
        **_modes(joint, at),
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
    steps = workings.single(seat, rows, *at.case, at(alpha))
    check = seat.subject.resistance("fastener.lateral", at, "kN", working, values, note, steps=steps)
    d, outer = seat.group.diameter, (joint.layers[0], joint.layers[-1])
    plates = (layer for layer in outer if layer.piece.is_steel and layer.thickness.max() > d / 2)
    if not all(ec5.is_tight(d, joint.hole(plate.part)) for plate in plates):
        note = " The plate counts as thin, because its holes are 0.1 d or more too wide."
        check = replace(check, provisional=True, message=check.message + note)
    return replace(check, brittle=not all(ductile))


def _modes(joint: Joint, at: Worst) -> dict[str, Value]:
    weakest = min(joint.planes, key=lambda plane: (round(at(plane.capacity), 3), at(plane.mode)))
    values: dict[str, Value] = {
        "mode": at(weakest.mode),
        "planes": joint.plane_count,
        "F_vRk_fastener": at(mirrored(joint.planes).sum(0)) / KILO,
    }
    if weakest.thin is not weakest.thick:
        for name, failure in (("thin", weakest.thin), ("thick", weakest.thick)):
            values |= {f"F_vRk_{name}": at(failure.capacity) / KILO, f"mode_{name}": at(failure.mode)}
    return values


def _stiffness(joint: Joint) -> dict[str, Value]:
    """K_ser in kN/mm for a fastener and plane and for the group; K_rot in kNm per radian."""
    planes = []
    for pair in pairwise(layer.piece.part for layer in joint.layers):
        densities = [mean_density(joint.design.timber(part)) for part in pair if isinstance(part, Member)]
        rho_m = float(np.prod(densities)) ** (1 / len(densities))
        planes.append(ec5.slip_modulus(rho_m, joint.group.diameter, joint.has_steel))
    return {
        "K_ser": float(np.mean(planes)) / KILO,
        "K_ser_group": sum(planes) * len(joint.group.points) / KILO,
        "K_rot": sum(planes) * joint.polar_moment / MEGA,
        "rho_mean_assumed": any(joint.design.timber(member).rho_mean is None for member in joint.members),
    }


def _row(seat: Seat, rows: list[Row]) -> Check:
    joint = seat.joint
    along = np.abs((joint.forces_on(seat.member.id) * joint.grain(seat.member)).sum(-1)) * joint.reversal
    F_vRk = mirrored(seat.planes_along_grain).sum(0)
    weakest = np.column_stack([F_vRk[:, row.own].min(-1) for row in rows])
    counted = np.array([row.n_ef * len(row.own) / row.n for row in rows])
    at = Worst(
        np.column_stack([along[:, row.own].sum(-1) for row in rows]),
        seat.design.connection_factor * counted * weakest,
        np.column_stack([row.applies for row in rows]),
    )
    row = rows[at.index[1]]
    working = (
        f"{at(counted):.3f} x {at(seat.design.connection_factor):.3f} x {at(weakest) / KILO:.3f} kN,"
        " over all planes"
    )
    values = {"n": row.n, "n_ef": row.n_ef, "a_1": row.a_1, "F_vRk": at(weakest) / joint.plane_count / KILO}
    steps = workings.whole_row(seat, row, at.index[0], along[at.index[0]])
    return seat.subject.resistance("fastener.row", at, "kN", working, values, steps=steps)
