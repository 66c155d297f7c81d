"""The effective section of a built-up member, by the gamma method."""

import numpy as np

from kingpost.analysis.composite import Composite
from kingpost.checks.workings.sheet import Sheet, total
from kingpost.eurocode.built_up import ULTIMATE_SLIP
from kingpost.materials.timber import Timber, mean_density
from kingpost.model.built_up import Ply, Seam


def pieces(sheet: Sheet, plies: list[Ply]) -> None:
    for i, ply in enumerate(plies, 1):
        sheet.given(f"b_{i}", ply.width, "mm", f"width of piece {i}")
        sheet.given(f"h_{i}", ply.depth, "mm", f"depth of piece {i}")
        sheet.given(f"y_{i}", ply.back, "mm", "its centre, behind the axis")
        sheet.given(f"z_{i}", ply.up, "mm", "its centre, above the axis")
        sheet.let(f"A_{i}", f"b_{i} * h_{i}", "mm2")
    sheet.let("A_tot", total(*(f"A_{i + 1}" for i in range(len(plies)))), "mm2")


def slip_modulus(sheet: Sheet, seam: Seam, timber: Timber) -> None:
    """K_u of one fastener."""
    sheet.given("d", seam.diameter, "mm", f"diameter of a {seam.kind}")
    sheet.given(
        "rho_m", mean_density(timber), "kg/m3", timber.name if timber.rho_mean else "assumed as 1.1 rho_k"
    )
    formula = (
        "rho_m^1.5 * d^0.8 / 30" if seam.kind == "nail" and not seam.predrilled else "rho_m^1.5 * d / 23"
    )
    sheet.let("K_ser", formula, "N/mm", "Table 7.1")
    sheet.let("K_u", "2 / 3 * K_ser", "N/mm", "(2.1)")


def fastener_rows(sheet: Sheet, seam: Seam) -> None:
    sheet.given("s", seam.spacing, "mm", f"spacing of the {seam.kind}s")
    sheet.given("n_r", seam.rows or 1, "", "rows side by side")


def inertia(sheet: Sheet, about: Composite, axis: str, seam: Seam, timber: Timber, length: str) -> str:
    """I_ef, with gamma_i and a_i of each piece. `length` is the symbol of the span or the buckling length."""
    place, side = ("z", "h") if axis == "y" else ("y", "b")
    numbers, slips = range(1, len(about.gamma) + 1), about.gamma < 1
    if slips.any():
        slip_modulus(sheet, seam, timber)
        fastener_rows(sheet, seam)
        slip = "K_u"
        if not np.isclose(about.softening, ULTIMATE_SLIP):
            slip = sheet.let(
                "K_u,fin",
                "K_u * (1 + k_def) / (1 + 2 * k_def)",
                "N/mm",
                "joints creep twice as much; 2.3.2.2",
            )
        sheet.let(
            "k",
            f"{'2 * ' * (about.seams == 2)}n_r * {slip} / s",
            "MPa",
            "stiffness of a piece's joints per length",
        )
    for i in numbers:
        if slips[i - 1]:
            sheet.let(
                f"gamma_{i},{axis}", f"1 / (1 + pi^2 * E_0,mean * A_{i} / (k * {length}^2))", "", "(B.5)"
            )
    weights = [f"{f'gamma_{i},{axis} * ' * bool(slips[i - 1])}A_{i}" for i in numbers]
    moments = total(*(f"{weight} * {place}_{i}" for i, weight in zip(numbers, weights, strict=True)))
    centre = ""
    if abs(sheet[moments]) > 1e-9 * sheet["A_tot"]:
        centre = " - " + sheet.let(
            f"{place}_0", f"({moments}) / ({total(*weights)})", "mm", "neutral axis; (B.6)"
        )
    terms = []
    for i, weight in zip(numbers, weights, strict=True):
        sheet.let(f"a_{i},{axis}", f"{place}_{i}{centre}", "mm", "from the neutral axis")
        terms += [f"A_{i} * {side}_{i}^2 / 12", f"{weight} * a_{i},{axis}^2" * sheet.matters(f"a_{i},{axis}")]
    return sheet.let(f"I_ef,{axis}", total(*terms), "mm4", "(B.1)")


def lever(about: Composite, axis: str, index: int) -> str:
    """The formula of gamma_i a_i."""
    return f"gamma_{index + 1},{axis} * " * bool(about.gamma[index] < 1) + f"a_{index + 1},{axis}"


def flow(sheet: Sheet, about: Composite, axis: str) -> str:
    """The formula of the force per length in a seam under a shear force of 1, as `Composite.flow`."""
    index = int((np.abs(about.gamma * about.areas * about.offsets) * ~about.is_core).argmax())
    formula = f"A_{index + 1} * abs({lever(about, axis, index)}){' / 2' * (about.seams == 2)}"
    return sheet.named(f"{sheet.let(f'S_{axis}', formula, 'mm3', 'first moment for one seam')} / I_ef,{axis}")


def shear_stress(sheet: Sheet, about: Composite, axis: str) -> str:
    """The formula of the greatest stress under a shear force of 1, as `Composite.shear_stress`."""
    side, breadth = ("h", "b") if axis == "y" else ("b", "h")
    cores, indices = np.flatnonzero(about.is_core), range(len(about.gamma))
    core, arms = cores[0], [f"abs({lever(about, axis, index)})" for index in indices]
    outward = (about.offsets - about.offsets[core]) * (-1 if about.offsets[core] > 0 else 1)
    attached = [f"A_{index + 1} * {lever(about, axis, index)}" for index in indices if outward[index] > 1e-6]
    width = total(*(f"{breadth}_{index + 1}" for index in cores))
    own = f"max({side}_{core + 1} / 2 - {arms[core]}, 0)^2 / 2"
    candidates = [total(f"abs({total(*attached)}) / ({width})" * bool(attached), own)]
    for index in indices:
        if not about.is_core[index] or sheet[arms[index]] < 1e-6:
            arm, size = arms[index], f"{side}_{index + 1}"
            candidates.append(
                f"({arm} + {size} / 2)^2 / 2" if sheet[arm] < sheet[size] / 2 else f"{arm} * {size}"
            )
    note = "effective first moment over the width, where that is greatest; (B.9)"
    return f"{sheet.let(f'S_b,{axis}', max(candidates, key=sheet.__getitem__), 'mm2', note)} / I_ef,{axis}"
