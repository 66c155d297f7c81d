"""The fasteners themselves: sizes of holes and washers, shear of the steel, and bolts in tension."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst, millimetres
from kingpost.checks.workings import hardware as workings
from kingpost.checks.workings import limits
from kingpost.eurocode import fasteners as ec5
from kingpost.eurocode import steel as ec3
from kingpost.materials.steel import BoltGrade, bolt_size, fastener_grade, steel_grade
from kingpost.maths.vectors import Array, norms

WASHER_SIZES = (("d_w", 3, "wide"), ("t_w", 0.3, "thick"))
"""The least, in diameters of the bolt."""


def check_sizes(joint: Joint) -> Iterator[Check]:
    group, d = joint.group, joint.group.diameter
    sizes = {"d": (d, f"diameter of the {group.kind}")}
    for piece in joint.stack.pieces:
        part, hole = piece.part.id, joint.hole(piece.part.id)
        widest, clause = ec3.largest_oversize_hole(d), "EN 1090-2 Table 11"
        formula = f"d + {widest - d:g}"
        if joint.members and piece.is_steel:
            widest, formula, clause = ec5.largest_plate_hole(d), "d + max(2, 0.1 * d)", ""
        elif joint.members:
            widest, formula, clause = (d + 1, "d + 1", "") if group.kind == "bolt" else (d, "d", "")
        message = (
            f'The holes of "{group.id}" in "{part}" are {millimetres(hole)} wide;'
            f" they may be {millimetres(widest)}"
        )
        yield joint.design.subject(part, group.id).distance(
            "fastener.hole",
            hole,
            widest,
            message,
            clause=clause,
            steps=limits.maximum("d_0", formula, sizes, clause),
            provisional=group.kind == "dowel" or not joint.members,
        )
    for layer in (joint.layers[0], joint.layers[-1]) if group.kind == "bolt" else ():
        if not layer.piece.is_steel:
            for size, (symbol, share, word) in zip(group.timber_washer, WASHER_SIZES, strict=True):
                least, steps = share * d, limits.minimum(symbol, f"{share} * d", sizes, "10.4.3(2)")
                message = (
                    f'The washers of "{group.id}" are {millimetres(size)} {word};'
                    f" they need {millimetres(least)}"
                )
                yield joint.design.subject(layer.part, group.id).distance(
                    "fastener.washer", least, size, message, steps=steps
                )


def check_hardware(joint: Joint) -> Iterator[Check]:
    yield from _shear(joint)
    if not joint.tension.any():
        return
    if joint.group.kind == "dowel":
        for part in joint.group.through:
            subject = joint.design.subject(part, joint.group.id)
            yield subject.unchecked(
                "fastener.tension", "there is a load along the dowels, which they cannot carry"
            )
    else:
        yield from _tension(joint)


def _tension_resistance(joint: Joint) -> float:
    area = bolt_size(joint.group.diameter).stress_area
    return ec3.bolt_tension(joint.group.tensile_strength, area) / joint.design.annex.gamma_M2


def _shear(joint: Joint) -> Iterator[Check]:
    """For each steel part. A bolt's thread is taken to lie in the shear plane."""
    if not joint.has_steel:
        return
    group, d = joint.group, joint.group.diameter
    grade = fastener_grade(group.grade) if group.grade and not group.f_uk else None
    alpha_v, area = 0.6, np.pi * d**2 / 4
    if group.kind == "bolt":
        alpha_v, area = grade.alpha_v if isinstance(grade, BoltGrade) else 0.5, bolt_size(d).stress_area
    is_soft = isinstance(grade, BoltGrade) and grade.name in ("4.6", "5.6")
    L_j = _length_along_force(joint)
    long_joint = ec3.long_joint_factor(L_j, d)
    left = np.maximum(1 - joint.tension / (1.4 * _tension_resistance(joint)), 0)
    per_plane = joint.lateral * (joint.concentration / joint.plane_count)
    for part in (piece.part.id for piece in joint.stack.pieces if piece.is_steel):
        loose = 0.85 if d <= 14 and joint.hole(part) - d > 1 + 1e-6 and not is_soft else 1.0
        reduction = long_joint * (loose / joint.design.annex.gamma_M2)
        F_vRd = reduction * (alpha_v * group.tensile_strength * area)
        at = Worst(per_plane, F_vRd * left)
        working = f"F_v,Rd = {alpha_v:g} x {group.tensile_strength:g} x {area:.1f} x {at(reduction):.3f}"
        if at(left) < 1:
            working += f", of which tension leaves {at(left):.3f}"
        values = {"fastener": at.index[1] + 1, "F_vRd": at(F_vRd) / KILO, "beta_Lf": at(long_joint)}
        steps = workings.shear(joint, part, at.case, alpha_v, loose, at(L_j))
        yield joint.design.subject(part, group.id).resistance(
            "fastener.shear", at, "kN", working, values, steps=steps, provisional=at(long_joint) < 1
        )


def _length_along_force(joint: Joint) -> Array:
    resultant = joint.loadings[joint.group.through[0]].force @ joint.group.frame.axes[:2].T
    places = joint.stack.points @ (resultant.T / np.maximum(norms(resultant), 1))
    return (places.max(0) - places.min(0))[:, None]


def _tension(joint: Joint) -> Iterator[Check]:
    group, design, size = joint.group, joint.design, bolt_size(joint.group.diameter)
    for layer in (joint.layers[0], joint.layers[-1]):
        subject = design.subject(layer.part, group.id)
        working = (
            f"F_t,Rd = 0.9 x {group.tensile_strength:g} x {size.stress_area:g} / {design.annex.gamma_M2:g}"
        )
        at = Worst(joint.tension, _tension_resistance(joint))
        yield subject.resistance(
            "fastener.tension", at, "kN", working, steps=workings.tension(joint, at.case)
        )
        if layer.piece.is_steel:
            t, d_m = float(layer.thickness.min()), size.across_flats * (1 + 2 / 3**0.5) / 2
            grade = steel_grade(layer.piece.part.material)
            f_y, f_u = grade.strengths(t)
            at = Worst(joint.tension, ec3.punching(d_m, t, f_u) / design.annex.gamma_M2)
            working = f"B_p,Rd = 0.6 pi x {d_m:.1f} x {t:g} x {f_u:g} / {design.annex.gamma_M2:g}"
            steps = workings.punching(joint, at.case, grade.name, t, (f_y, f_u))
            yield subject.resistance("plate.punching", at, "kN", working, steps=steps)
    for washer in joint.washers:
        F_axRk = washer.capacity
        if group.F_axRk is not None:
            F_axRk = np.minimum(F_axRk, group.F_axRk * KILO)
        at = Worst(joint.tension, design.connection_factor * F_axRk)
        working = f"{at(design.connection_factor):.3f} x F_ax,Rk, which is 3 f_c,90,k under the washer"
        values = {"fastener": at.index[1] + 1, "F_axRk": at(F_axRk) / KILO}
        yield design.subject(washer.member.id, group.id).resistance(
            "fastener.washer_bearing",
            at,
            "kN",
            working,
            values,
            steps=workings.washer_bearing(joint, washer, at.case),
        )
