"""A group's force and moment, and the share of one fastener."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.checks.workings.sheet import Sheet, total
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.joint import Joint


def group_load(sheet: Sheet, joint: Joint, row: int, part: str) -> None:
    loading, axes = joint.design.loading(joint.group, part), joint.group.frame.axes
    for axis, force in zip("xy", axes[:2] @ loading.force[row], strict=True):
        sheet.given(f"F_{axis}", force, "N", f"design force on the group, along its {axis} axis")
    sheet.given("M_Ed", axes[2] @ loading.moment[row], "Nmm", "design moment about the group's centre")
    sheet.given("n_tot", len(joint.stack.points), "", f"{joint.group.kind}s in the group")


def lateral_force(sheet: Sheet, joint: Joint, row: int, fastener: int, part: str) -> None:
    """F_i over all planes, and its components F_x,i and F_y,i, on the side that `part` belongs to."""
    group_load(sheet, joint, row, part)
    name = f"{joint.group.kind} {fastener + 1}"
    is_turned = bool(joint.polar_moment and sheet["M_Ed"])
    if is_turned:
        _place(sheet, joint, fastener)
        sheet.given("I_p", joint.polar_moment, "mm2", "sum of the squared distances from the group's centre")
    for axis, turning in (("x", " - M_Ed * y_i / I_p"), ("y", " + M_Ed * x_i / I_p")):
        sheet.let(f"F_{axis},i", f"F_{axis} / n_tot{turning * is_turned}", "N", "shared elastically")
    formula = "sqrt(F_x,i^2 + F_y,i^2)" if is_turned else "sqrt(F_x^2 + F_y^2) / n_tot"
    sheet.let("F_i", formula, "N", f"on {name}, over all its planes")


def with_reversal(sheet: Sheet, joint: Joint, row: int, fastener: int) -> str:
    """F_i, with half of a lasting force that opposes it."""
    opposed = 2 * (joint.reversal[row, fastener] - 1) * joint.lateral[row, fastener]
    if opposed < 1e-6:
        return "F_i"
    sheet.given("F_rev", opposed, "N", "the greatest lasting force on it in the opposite direction")
    return sheet.let("F_i,rev", "F_i + 0.5 * F_rev", "N", "8.1.5")


def tension(sheet: Sheet, joint: Joint, row: int, fastener: int) -> None:
    """F_t,Ed in one bolt."""
    axial, arms = joint.shares[min(joint.group.through)].axial[row], _arms(joint)
    sheet.given("F_z", axial.sum(), "N", "design force along the bolts")
    sheet.given("n_tot", len(axial), "", "bolts in the group")
    terms = ["F_z / n_tot"]
    if np.ptp(axial) > 1e-6 and abs(arms[:, 0] @ arms[:, 1]) > 1e-9 * joint.polar_moment:
        terms.append(
            sheet.given("F_M", axial[fastener] - axial.mean(), "N", "its elastic share of the tilting moment")
        )
    elif np.ptp(axial) > 1e-6:
        _place(sheet, joint, fastener)
        for axis, arm in zip("xy", arms.T, strict=True):
            if abs(axial @ arm) > 1e-3:
                sheet.given(f"M_t,{axis}", axial @ arm, "Nmm", f"tilting moment, with its lever along {axis}")
                sheet.given(f"I_p,{axis}", arm @ arm, "mm2", f"sum of the squares of all {axis}")
                terms.append(f"M_t,{axis} * {axis}_i / I_p,{axis}")
    sheet.let("F_t,Ed", f"abs({total(*terms)})", "N", f"in bolt {fastener + 1}")


def plane_count(sheet: Sheet, joint: Joint) -> None:
    sheet.given("n_sp", joint.plane_count, "", "shear planes of a fastener")


def _arms(joint: Joint) -> Array:
    return joint.stack.points - joint.stack.points.mean(0)


def _place(sheet: Sheet, joint: Joint, fastener: int) -> None:
    for axis, arm in zip("xy", _arms(joint)[fastener], strict=True):
        sheet.given(f"{axis}_i", arm, "mm", f"of {joint.group.kind} {fastener + 1}, from the group's centre")
