"""The characteristic capacity of a fastener's shear planes, mode by mode."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from kingpost.checks.planes import Failure, Plane, Ply
from kingpost.checks.workings import shares
from kingpost.checks.workings.sheet import Sheet, call, total
from kingpost.eurocode.fasteners import is_tight
from kingpost.eurocode.johansen import yields
from kingpost.materials.steel import bolt_size
from kingpost.materials.timber import Timber
from kingpost.maths.vectors import Array
from kingpost.model.members import Member

if TYPE_CHECKING:
    from kingpost.checks.joint import Joint, Washer

Case = tuple[int, int]
"""A combination and a fastener."""

ALONG = 1e-6
"""In radians: a force this close to the grain lies along it."""
_ONE_HINGE = (
    "1.05 * f_h,1,k * t_1 * d / (2 + beta)"
    " * (sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * M_y,Rk / (f_h,1,k * d * t_1^2)) - beta)"
)
_TWO_HINGES = "1.15 * sqrt(2 * beta / (1 + beta)) * sqrt(2 * M_y,Rk * f_h,1,k * d)"
TIMBER_MODES = {
    "a": "f_h,1,k * t_1 * d",
    "b": "f_h,2,k * t_2 * d",
    "c": (
        "f_h,1,k * t_1 * d / (1 + beta) * (sqrt(beta + 2 * beta^2 * (1 + t_2 / t_1 + (t_2 / t_1)^2)"
        " + beta^3 * (t_2 / t_1)^2) - beta * (1 + t_2 / t_1))"
    ),
    "d": _ONE_HINGE,
    "e": (
        "1.05 * f_h,1,k * t_2 * d / (1 + 2 * beta) * (sqrt(2 * beta^2 * (1 + beta)"
        " + 4 * beta * (1 + 2 * beta) * M_y,Rk / (f_h,1,k * d * t_2^2)) - beta)"
    ),
    "f": _TWO_HINGES,
    "g": "f_h,1,k * t_1 * d",
    "h": "0.5 * f_h,2,k * t_2 * d",
    "j": _ONE_HINGE,
    "k": _TWO_HINGES,
}
STEEL_MODES = {
    "a": "0.4 * f_h,k * t * d",
    **dict.fromkeys("bk", "1.15 * sqrt(2 * M_y,Rk * f_h,k * d)"),
    **dict.fromkeys("cf", "f_h,k * t * d"),
    **dict.fromkeys("dg", "f_h,k * t * d * (sqrt(2 + 4 * M_y,Rk / (f_h,k * d * t^2)) - 1)"),
    **dict.fromkeys("ehm", "2.3 * sqrt(M_y,Rk * f_h,k * d)"),
    **dict.fromkeys("jl", "0.5 * f_h,k * t * d"),
}
EQUATIONS = {"abcdef": 6, "ghjk": 7, "ab": 9, "cde": 10, "fgh": 11, "jk": 12, "lm": 13}


def _at(values: Array, case: Case) -> Any:
    """What is the same in all combinations has a single row."""
    return values[case[0] % len(values), case[1]]


def fastener(sheet: Sheet, joint: Joint) -> None:
    group = joint.group
    sheet.given("d", group.diameter, "mm", f"diameter of the {group.kind}")
    source = "as given" if group.f_uk else f"grade {group.grade}"
    sheet.given("f_u,k", group.tensile_strength, "MPa", f"tensile strength of the {group.kind}, {source}")
    yield_moment(sheet)
    sheet.given("A_s", bolt_size(group.diameter).stress_area, "mm2", "stress area of the thread")


def yield_moment(sheet: Sheet) -> None:
    sheet.let("M_y,Rk", "0.3 * f_u,k * d^2.6", "Nmm", "(8.30)")


def embedment(sheet: Sheet, timber: Timber, alpha: float, number: str = "", part: str = "") -> None:
    """f_h,k; or f_h,1,k and the like for one of two members."""
    own = f",{number}" if number else ""
    rho = sheet.given(f"rho_k{own}", timber.rho_k, "kg/m3", timber.name)
    along = f"0.082 * (1 - 0.01 * d) * {rho}"
    if alpha < ALONG:
        sheet.let(f"f_h{own},k", along, "MPa", "along the grain; (8.32)")
        return
    f_h0 = sheet.let(f"f_h,0{own},k", along, "MPa", "(8.32)")
    k_90 = sheet.let(
        f"k_90{own}", f"{0.9 if timber.family == 'hardwood' else 1.35} + 0.015 * d", "", "(8.33)"
    )
    angle = sheet.given(
        f"alpha_{number}" if number else "alpha",
        np.degrees(alpha),
        "deg",
        f'between the force and the grain of "{part}"',
    )
    sheet.let(f"f_h{own},k", f"{f_h0} / ({k_90} * sin({angle})^2 + cos({angle})^2)", "MPa", "(8.31)")


def washer_bearing(sheet: Sheet, joint: Joint, washer: Washer, index: int) -> str:
    timber = joint.design.timber(washer.member)
    if washer.plate is None:
        widths = [sheet.given("d_w", joint.group.timber_washer[0], "mm", "diameter of the washer")]
    else:
        sheet.given("t_s", washer.plate, "mm", "thickness of the outer plate")
        widths = [sheet.let("d_w", "min(12 * t_s, 4 * d)", "mm", "the plate as a washer; 8.5.2(3)")]
    if 2 * washer.to_edge[index] < sheet["d_w"]:
        widths.append(f"2 * {sheet.given('e_w', washer.to_edge[index], 'mm', 'to the nearest edge')}")
    sheet.given("d_0,w", joint.hole(washer.member.id), "mm", "hole in the timber")
    sheet.let("A_w", f"pi / 4 * max({call('min', widths)}^2 - d_0,w^2, 0)", "mm2", "pressed timber")
    sheet.given("f_c,90,k", timber.f_c90k, "MPa", timber.name)
    return sheet.let("F_w,Rk", "3 * f_c,90,k * A_w", "N", "bearing under the washer; 8.5.2(2)")


def _axial_capacity(sheet: Sheet, joint: Joint, case: Case) -> str:
    """The symbol of what the rope effect may use; empty if that is nothing."""
    if not np.broadcast_to(joint.rope_capacity, joint.lateral.shape)[case]:
        return ""
    if joint.group.F_axRk is None:
        limits = [sheet.let("F_t,Rk", "0.9 * f_u,k * A_s", "N", "the bolt in tension; EN 1993-1-8 Table 3.4")]
        for washer in joint.washers:
            with sheet.about("nut"):
                limits.append(washer_bearing(sheet, joint, washer, case[1]))
        sheet.let("F_ax,Rk", call("min", limits), "N", "8.5.2(1)")
    else:
        sheet.given("F_ax,Rk", 1000 * joint.group.F_axRk, "N", "as given")
    if not joint.tension[case]:
        return "F_ax,Rk"
    shares.tension(sheet, joint, *case)
    return sheet.let("F_ax,rest", "F_ax,Rk - F_t,Ed * gamma_M,j / k_mod", "N", "what tension leaves of it")


def capacity(sheet: Sheet, joint: Joint, planes: Sequence[Plane], case: Case) -> None:
    """F_v,Rk, the mean over the planes. Of a plane and its mirror image, the weaker stands for both."""
    fastener(sheet, joint)
    rope, last, found = _axial_capacity(sheet, joint, case), len(planes) - 1, []
    for index in range(last // 2 + 1):
        weaker = min(index, last - index, key=lambda index: _at(planes[index].capacity, case))
        with sheet.about(f"p{weaker + 1}"):
            formula, note = _plane(sheet, joint, planes[weaker], case, "" if index else rope, bool(index))
            symbol, where = (
                (f"F_v,Rk,{weaker + 1}", f"plane {weaker + 1}") if last > 1 else ("F_v,Rk", "per plane")
            )
            found.append(sheet.let(symbol, formula, "N", f"{where}; {note}"))
    if last > 1:
        note = "the mean; each plane stands for its mirror image too"
        sheet.let("F_v,Rk", f"({total(*found)}) / {len(found)}", "N", note)


def _plane(
    sheet: Sheet, joint: Joint, plane: Plane, case: Case, rope: str, is_inner: bool
) -> tuple[str, str]:
    """The formula of its capacity, and a note on it."""
    timbers = [ply for ply in plane.plies if ply.f_h is not None]
    if len(timbers) == 2:
        modes = []
        for order in (timbers, timbers[::-1])[: 1 + is_inner]:
            with sheet.about(f"l{order[0].layer + 1}"):
                for number, ply in zip("12", order, strict=True):
                    _timber(sheet, joint, ply, case, number, is_halved=is_inner and number == "1")
                modes += timber_modes(sheet, plane.thin.letters, rope)
        return call("min", modes), f"mode ({_at(plane.mode, case)}) governs"
    _timber(sheet, joint, timbers[0], case)
    clamping = float(np.broadcast_to(plane.clamping, joint.lateral.shape)[case])
    if plane.thin is plane.thick:
        return _weakest(sheet, plane.thin, case, rope)
    share = _clamping(sheet, joint, next(ply for ply in plane.plies if ply.f_h is None), case[1])
    if clamping in (0, 1):
        sheet.keep(share)
        return _weakest(sheet, plane.thick if clamping else plane.thin, case, rope)
    for name, failure in (("thin", plane.thin), ("thick", plane.thick)):
        formula, note = _weakest(sheet, failure, case, rope)
        sheet.let(f"F_v,Rk,{name}", formula, "N", f"with a {name} plate, {note}")
    return "F_v,Rk,thin + k_s * (F_v,Rk,thick - F_v,Rk,thin)", "interpolated; 8.2.3(1)"


def _timber(
    sheet: Sheet, joint: Joint, ply: Ply, case: Case, number: str = "", is_halved: bool = False
) -> None:
    member = joint.layers[ply.layer].piece.part
    assert isinstance(member, Member) and ply.alpha is not None
    embedment(sheet, joint.design.timber(member), _at(ply.alpha, case), number, member.id)
    note = f'{"half of the " * is_halved}measured thickness of "{member.id}"'
    sheet.given(f"t_{number}" if number else "t", ply.t[case[1]] / (1 + is_halved), "mm", note)


def _clamping(sheet: Sheet, joint: Joint, plate: Ply, index: int) -> str:
    hole = joint.hole(joint.layers[plate.layer].part)
    if not is_tight(joint.group.diameter, hole):
        sheet.given("d_0", hole, "mm", "hole in the plate")
        note = "the plate counts as thin, as its hole is 0.1 d or more too wide; 8.2.3(1)"
        return sheet.given("k_s", 0, "", note, because="d_0")
    sheet.given("t_s", plate.t[index], "mm", "thickness of the outer plate")
    return sheet.let(
        "k_s", "max(0, min(2 * t_s / d - 1, 1))", "", "0 for a thin plate, 1 for a thick one; 8.2.3(1)"
    )


def _weakest(sheet: Sheet, failure: Failure, case: Case, rope: str) -> tuple[str, str]:
    modes = [
        _mode(sheet, failure.letters, letter, STEEL_MODES[letter], rope * yields(letter, steel=True))
        for letter in failure.letters
    ]
    return call("min", modes), f"mode ({_at(failure.mode, case)}) governs"


def timber_modes(sheet: Sheet, letters: str, rope: str = "") -> list[str]:
    sheet.let("beta", "f_h,2,k / f_h,1,k", "", "(8.8)")
    return [
        _mode(sheet, letters, letter, TIMBER_MODES[letter], rope * (letter in "cdefjk")) for letter in letters
    ]


def _mode(sheet: Sheet, letters: str, letter: str, formula: str, rope: str) -> str:
    note = f"mode ({letter}) of (8.{EQUATIONS[letters]})"
    if rope:
        alone = sheet.let(f"F_J,{letter}", formula, "N", f"{note}, Johansen's part")
        formula, note = (
            f"{alone} + min({rope} / 4, 0.25 * {alone})",
            f"{note}, with the rope effect; 8.2.2(2)",
        )
    return sheet.let(f"F_v,Rk,{letter}", formula, "N", note)
