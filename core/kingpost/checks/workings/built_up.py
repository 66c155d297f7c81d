"""Stresses and stability of a built-up member."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from kingpost.analysis.composite import bending_length
from kingpost.checks.workings import composite, timber
from kingpost.checks.workings.sections import forces, torsion_constant
from kingpost.checks.workings.sheet import Sheet, call, deferred, total
from kingpost.checks.workings.stability import buckling_length, lateral_factor, lateral_length
from kingpost.eurocode import factors
from kingpost.maths.vectors import Array

if TYPE_CHECKING:
    from kingpost.checks.members.built_up import Pieces


def basis(sheet: Sheet, whole: Pieces, row: int) -> None:
    composite.pieces(sheet, whole.plies)
    timber.strengths(sheet, whole.loaded.f, row)
    for own, characteristic in (("f_t,d", "f_t,0,k"), ("f_c,d", "f_c,0,k"), ("f_m,d", "f_m,k")):
        sheet.let(own, f"k_mod * {characteristic} / gamma_M", "MPa", "(2.14)")
    sheet.given("k_def", factors.k_def(whole.loaded.design.model.settings.service_class), "", "Table 3.2")


def as_beam(sheet: Sheet, whole: Pieces) -> None:
    length = sheet.given("l_B", bending_length(whole.member), "mm", "span for the gamma method; B.1.2")
    for axis, about in zip("yz", whole.about, strict=True):
        composite.inertia(sheet, about, axis, whole.built_up.seam, whole.loaded.f.timber, length)


def as_column(sheet: Sheet, whole: Pieces, row: int, index: int) -> tuple[str, str]:
    """About y or z: the symbols of lambda_ef and of k_c."""
    axis, wood = "yz"[index], whole.loaded.f.timber
    sheet.given("N_c,Ed", whole.pressure[row, 0], "N", "greatest design compression")
    length = buckling_length(sheet, whole.member, axis, whole.lengths[index])
    inertia = composite.inertia(sheet, whole.columns[index], axis, whole.built_up.seam, wood, length)
    shafts = whole.shafts if index and whole.lengths[index] else None
    slenderness = sheet.let(
        "lambda" if shafts else f"lambda_ef,{axis}", f"{length} * sqrt(A_tot / {inertia})", "", "Annex C"
    )
    if shafts:
        slenderness = shafts.slenderness_steps(sheet, row)
    return slenderness, timber.k_c(sheet, wood, slenderness, axis)


def _compression(sheet: Sheet, whole: Pieces, row: int) -> str:
    with sheet.about("col"):
        k_c = [as_column(sheet, whole, row, index)[1] for index in (0, 1)]
    return sheet.let("n_c", f"N_c,Ed / (A_tot * {call('min', k_c)} * f_c,d)", "", "(C.1)")


def _piece(
    sheet: Sheet, whole: Pieces, case: tuple[int, ...], has_axial: bool, k_crit: str = "", k_flange: str = ""
) -> str:
    """The formula of `Pieces.utilisation` for a combination, a station and a piece."""
    (row, column, index), (y, z) = case, whole.about
    forces(sheet, whole.loaded.forces, (row, column))
    i, direct = index + 1, "N_Ed / A_tot" * bool(has_axial and sheet["N_Ed"])
    if sheet["M_y,Ed"] and sheet.matters(f"a_{i},y"):
        direct += f"{' - ' if direct else '-'}M_y,Ed * {composite.lever(y, 'y', index)} / I_ef,y"
    sheet.let("sigma", direct or "0", "MPa", f"at the centre of piece {i}, tension positive; (B.7)")
    sheet.let("sigma_z", f"abs(M_z,Ed * {composite.lever(z, 'z', index)}) / I_ef,z", "MPa", "there, from M_z")
    pressed = f"({k_flange} * f_c,d)" if k_flange else "f_c,d"
    if sheet.matters("sigma_z"):
        direct = f"max((sigma_z + sigma) / f_t,d, (sigma_z - sigma) / {pressed})"
    else:
        direct = ("sigma / f_t,d" if sheet["sigma"] > 0 else f"abs(sigma) / {pressed}") * sheet.matters(
            "sigma"
        )
    for axis, side, k in (("y", "h", k_crit), ("z", "b", "")):
        formula = f"abs(M_{axis},Ed) * {side}_{i} / (2 * I_ef,{axis})"
        stress = sheet.let(f"sigma_m,{axis}", formula, "MPa", f"bending of piece {i}; (B.8)")
        sheet.let(f"m_{axis}", f"{stress} / ({k} * f_m,d)" if k else f"{stress} / f_m,d")
    return total(direct, timber.biaxial(sheet))


def _worst(utilisations: Array, row: int) -> tuple[int, int, int]:
    column, index = np.unravel_index(utilisations[row].argmax(), utilisations.shape[1:])
    return row, int(column), int(index)


@deferred
def stress(sheet: Sheet, whole: Pieces, case: tuple[int, ...]) -> None:
    basis(sheet, whole, case[0])
    as_beam(sheet, whole)
    sheet.conclude(_piece(sheet, whole, case, has_axial=True), "all stresses of the piece added")


@deferred
def shear(sheet: Sheet, whole: Pieces, case: tuple[int, int]) -> None:
    forces(sheet, whole.loaded.forces, case)
    basis(sheet, whole, case[0])
    as_beam(sheet, whole)
    terms = [
        f"abs(V_{way},Ed) * {composite.shear_stress(sheet, about, axis)}"
        for axis, way, about in zip("yz", "zy", whole.about, strict=True)
    ]
    stress = f"sqrt(({terms[0]})^2 + ({terms[1]})^2)" if sheet["V_y,Ed"] else terms[0]
    sheet.against(sheet.let("tau_d", f"{stress} / k_cr", "MPa", "(B.9)"), "f_v,d", "(6.13)")


@deferred
def buckling(sheet: Sheet, whole: Pieces, row: int) -> None:
    basis(sheet, whole, row)
    bending, utilisations = "", whole.utilisation(0)
    if utilisations[row].max() > 1e-7:
        as_beam(sheet, whole)
        formula = _piece(sheet, whole, _worst(utilisations, row), has_axial=False)
        bending = sheet.let("m", formula, "", "the most that bending uses of any piece")
    sheet.conclude(total(_compression(sheet, whole, row), bending))


@deferred
def lateral_buckling(
    sheet: Sheet,
    whole: Pieces,
    row: int,
    web: float,
    k_crit: Array,
    k_flange: Array,
    flatwise: float,
    as_one: bool,
) -> None:
    """`web` is the width that buckles on its own. `as_one` adds the check of all pieces together."""
    member, wood = whole.member, whole.loaded.f.timber
    basis(sheet, whole, row)
    as_beam(sheet, whole)
    sheet.given("b", member.width, "mm", "width")
    sheet.given("h", member.depth, "mm", "depth")
    lateral_length(sheet, member, whole.l_ef)
    utilisations = whole.utilisation(0, k_crit, k_flange)
    case, as_beam_alone, as_flange = _worst(utilisations, row), "", ""
    if np.broadcast_to(k_crit, utilisations.shape)[case] < 1:
        as_beam_alone = lateral_factor(
            sheet, wood, sheet.given("b_w", web, "mm", "width that buckles on its own"), "h"
        )
    if k_flange[case[2]] < 1:
        slenderness = sheet.let(
            "lambda_f", f"l_ef * sqrt(12) / b_{case[2] + 1}", "", "a flange as a column; 9.1.1"
        )
        as_flange = timber.k_c(sheet, wood, slenderness, "f")
    terms = [
        sheet.let("m", _piece(sheet, whole, case, False, as_beam_alone, as_flange), "", "the worst piece")
    ]
    if flatwise < 1 and whole.loaded.forces.Mz[row].any():
        with sheet.about("z"):
            terms = [f"m / {lateral_factor(sheet, wood, 'h', 'b')}"]
    if as_one:
        with sheet.about("all"):
            formula = _piece(sheet, whole, _worst(whole.utilisation(0), row), has_axial=False)
            bending = sheet.let("m", formula, "", "the most that bending uses of any piece")
            terms.append(f"{bending} / {_k_crit_of_all(sheet, whole)}")
    sheet.conclude(
        total(call("max", terms), _compression(sheet, whole, row) if whole.pressure[row, 0] else "")
    )


def _k_crit_of_all(sheet: Sheet, whole: Pieces) -> str:
    numbers = range(1, len(whole.plies) + 1)
    sheet.let("I_z,sum", total(*(f"h_{i} * b_{i}^3 / 12" for i in numbers)), "mm4", "each piece on its own")
    sheet.let("I_tor,sum", total(*(torsion_constant(sheet, f"b_{i}", f"h_{i}") for i in numbers)), "mm4")
    sheet.let("M_crit", "pi / l_ef * sqrt(E_0,05 * I_z,sum * G_0,05 * I_tor,sum)", "Nmm", "(6.31)")
    reaches = (f"abs({composite.lever(whole.about[0], 'y', i - 1)}) + h_{i} / 2" for i in numbers)
    sheet.let("W_ef", f"I_ef,y / ({max(reaches, key=sheet.__getitem__)})", "mm3")
    return timber.k_crit(sheet, sheet.let("sigma_m,crit", "M_crit / W_ef", "MPa"))


def column_shear(sheet: Sheet, whole: Pieces, row: int, index: int) -> str:
    """V_d of buckling about y or z."""
    symbol = f"V_d,{'yz'[index]}"
    if not whole.lengths[index]:
        return sheet.given(symbol, 0, "N", "it is held against buckling")
    slenderness, k_c = as_column(sheet, whole, row, index)
    return sheet.let(symbol, f"N_c,Ed * max(30, min({slenderness}, 60)) / (3600 * {k_c})", "N", "(C.5)")
