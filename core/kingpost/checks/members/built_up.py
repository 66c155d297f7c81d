"""Built-up members: the stresses in their pieces, their stability, and the seams between the pieces."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.analysis.composite import Axis, Composite, bending_length
from kingpost.checks.diagram import peak
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.seams import Fastening
from kingpost.checks.members.shafts import Lattice, Spaced
from kingpost.checks.members.stability import buckling_lengths, lateral_factors
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import built_up as workings
from kingpost.checks.workings.seams import seam as seam_steps
from kingpost.eurocode import built_up as ec5
from kingpost.eurocode import factors
from kingpost.eurocode.members import k_c, k_crit, relative_slenderness, torsion_constant
from kingpost.maths.vectors import Array
from kingpost.model.built_up import Ply

AXES: tuple[Axis, ...] = ("y", "z")
NO_MOMENT = 1e3
# Width over thickness, up to which an orthotropic wall buckles at about three times its strength or more.
PRESSED_WALL, BENT_WALL, OUTSTAND = 8.0, 19.0, 2.8


def check_built_up(loaded: Loaded) -> Iterator[Check]:
    member, forces, subject = loaded.member, loaded.forces, loaded.subject
    assert member.built_up
    k_def = factors.k_def(loaded.design.model.settings.service_class)
    # Joints creep twice as much as timber, which loads the pieces more and the fasteners less.
    fresh, crept = (Pieces(loaded, ec5.ULTIMATE_SLIP * share) for share in (1, (1 + k_def) / (1 + 2 * k_def)))
    if forces.Mx.any():
        yield subject.unchecked("member.torsion", "there is no rule for a built-up section")
    if member.built_up.has_shafts and (forces.Mz.any() or forces.Vy.any()):
        yield subject.unchecked(
            "built_up.stress", "Annex C does not cover bending across the gap between the shafts"
        )
    for about, M in zip(fresh.about, (forces.My, forces.Mz), strict=True):
        least = np.maximum(0.05 * peak(np.abs(M)), NO_MOMENT)
        at_ends = np.abs(M) * (
            (forces.x <= forces.x.min(-1, keepdims=True)) | (forces.x >= forces.x.max(-1, keepdims=True))
        )
        is_simple_span = not (np.maximum(np.minimum(peak(M), peak(-M)), peak(at_ends)) > least).any()
        insets = (min(x, member.length - x) for x in loaded.design.held.get(member.id, ()))
        is_simple_span &= not (M.any() and any(inset > member.length / 100 for inset in insets))
        if not is_simple_span and about.gamma.min() < 1 and not member.built_up.effective_span:
            yield subject.unchecked(
                "built_up.stress", "its moments are not those of a simple span, so it needs an effective_span"
            )
    if reason := _thin_wall(member.built_up.type, fresh.plies, bool(fresh.pressure.any())):
        yield subject.unchecked("built_up.stress", reason)
    yield from fresh.section_checks()
    yield from crept.section_checks()
    yield from fresh.joints()


def _thin_wall(kind: str, plies: list[Ply], is_pressed: bool) -> str | None:
    if kind == "box":
        t = plies[0].depth
        walls = [
            ((plies[0].width - 2 * t) / t, PRESSED_WALL),
            (plies[2].depth / t, PRESSED_WALL if is_pressed else BENT_WALL),
        ]
    elif kind == "jointed":
        walls = [((flange.width - plies[1].width) / 2 / flange.depth, OUTSTAND) for flange in plies[::2]]
        walls.append((plies[1].depth / plies[1].width, PRESSED_WALL if is_pressed else BENT_WALL))
    else:
        return None
    ratio, limit = max(walls, key=lambda wall: wall[0] / wall[1])
    return (
        f"a wall is {ratio:.3g} times as wide as it is thick, and may buckle above {limit:g}"
        if ratio > limit
        else None
    )


class Pieces:
    """Stresses are shaped (combinations, stations, plies)."""

    def __init__(self, loaded: Loaded, softening: float) -> None:
        member, timber, forces = loaded.member, loaded.f.timber, loaded.forces
        assert member.built_up
        self.loaded, self.member, self.built_up, self.subject = (
            loaded,
            member,
            member.built_up,
            loaded.subject,
        )
        self.plies = member.built_up.section(member.width, member.depth)
        self.about = y, z = [
            Composite(member, timber, axis, bending_length(member), softening) for axis in AXES
        ]
        self.area, factor = float(y.areas.sum()), loaded.design.timber_factor(timber)[..., None]
        self.f_t, self.f_c, self.f_m = factor * timber.f_t0k, factor * timber.f_c0k, factor * timber.f_mk
        My, Mz = forces.My[..., None], np.abs(forces.Mz[..., None])
        self.from_y, self.from_z = (
            -My * y.gamma * y.offsets / y.inertia,
            Mz * z.gamma * np.abs(z.offsets) / z.inertia,
        )
        self.m_y, self.m_z = (
            np.abs(My) * y.side / 2 / y.inertia / self.f_m,
            Mz * z.side / 2 / z.inertia / self.f_m,
        )
        self.pressure = peak(np.maximum(-forces.N, 0))
        *self.lengths, self.l_ef = buckling_lengths(member)
        kinds: dict[str, type[Spaced | Lattice]] = {"spaced": Spaced, "lattice": Lattice}
        self.shafts = kinds[self.built_up.type](self) if self.built_up.has_shafts else None
        self.columns = [
            Composite(member, timber, axis, length or np.inf, ec5.ULTIMATE_SLIP)
            for axis, length in zip(AXES, self.lengths, strict=True)
        ]
        self.slenderness: list[Array] = [
            np.array(length * (self.area / column.inertia) ** 0.5)
            for length, column in zip(self.lengths, self.columns, strict=True)
        ]
        if self.shafts and self.lengths[1]:
            self.slenderness[1] = self.shafts.slenderness(self.lengths[1], float(self.slenderness[1]))
        self.k_c = [self._k_c(slenderness) for slenderness in self.slenderness]

    def _k_c(self, slenderness: Array | float) -> Array:
        timber = self.loaded.f.timber
        return k_c(relative_slenderness(slenderness, timber.f_c0k, timber.E_005), timber.family)

    def utilisation(
        self, axial: Array | float, k_crit: Array | float = 1.0, k_flange: Array | float = 1.0
    ) -> Array:
        """Of each ply, with all stresses added. The sign of Mz is not relied on."""
        pulled, pressed = (self.from_z + sign * (axial + self.from_y) for sign in (1, -1))
        direct = np.maximum(pulled / self.f_t, pressed / (k_flange * self.f_c))
        return direct + self.loaded.f.biaxial(self.m_y / k_crit, self.m_z)

    def section_checks(self) -> Iterator[Check]:
        forces, (y, z), given = self.loaded.forces, self.about, self.loaded.is_given
        axial = forces.N[..., None] / self.area
        at = Worst(self.utilisation(axial), where=given[..., None])
        direct, own = at(axial + self.from_y), at(self.m_y * self.f_m)
        working = f"Piece {at.index[2] + 1}: sigma = {direct:.2f} at its centre, sigma_m = {own:.2f} about y"
        working += f"; {at(self.from_z):.2f} and {at(self.m_z * self.f_m):.2f} about z"
        values = {"x": at(forces.x[..., None]), "piece": at.index[2] + 1, "sigma": direct, "sigma_m": own}
        values, steps = values | self._stiffness(self.about), workings.stress(self, at.index)
        yield self.subject.resistance("built_up.stress", at, "", working, values, steps=steps)
        tau = np.hypot(forces.Vz * y.shear_stress, forces.Vy * z.shear_stress) / self.loaded.f.k_cr
        at = Worst(tau, self.loaded.f.shear, given)
        working = f"tau_d = V S_ef / (k_cr b I_ef), with k_cr = {self.loaded.f.k_cr:.3f}"
        values, steps = {"x": at(forces.x), "k_cr": self.loaded.f.k_cr}, workings.shear(self, at.case)
        yield self.subject.resistance("member.shear", at, "MPa", working, values, steps=steps)
        if self.pressure.any():
            yield self._buckling()
        if self.l_ef and (self.m_y.any() or self.m_z.any()):
            yield self._lateral_buckling()

    def _stiffness(self, composites: list[Composite]) -> dict[str, float]:
        return {
            f"{name}_{axis}": value
            for axis, about in zip(AXES, composites, strict=True)
            for name, value in (("gamma", float(about.gamma.min())), ("I_ef", about.inertia))
        }

    def _buckling(self) -> Check:
        c, k = self.pressure / self.area / self.f_c[..., 0], np.minimum(*self.k_c)
        m = peak(self.utilisation(0).max(-1))
        at = Worst(c / k + m, where=c > 0)
        values = self._stiffness(self.columns)
        for axis, slenderness, own in zip(AXES, self.slenderness, self.k_c, strict=True):
            values |= {f"lambda_ef_{axis}": at(slenderness), f"k_c{axis}": at(own)}
        working, steps = f"{at(c):.3f} / {at(k):.3f} + {at(m):.3f}", workings.buckling(self, at.index[0])
        return self.subject.resistance("built_up.buckling", at, "", working, values, steps=steps)

    def _lateral_buckling(self) -> Check:
        """A pressed flange counts as a column (9.1.1), and a piece without one as a beam on its own."""
        member, timber, kind, forces = (
            self.member,
            self.loaded.f.timber,
            self.built_up.type,
            self.loaded.forces,
        )
        back, up, widths, _ = np.array(self.plies).T
        is_flange = (np.arange(len(up)) != 1) if kind == "jointed" else (up != 0)
        is_whole = kind == "layered" and self.built_up.seam.kind == "glue"
        web = member.width if is_whole else float(widths[~is_flange][0])
        alone = lateral_factors(timber, web, member.depth, self.l_ef)
        is_bare = ~np.any(
            [forces.My * level >= 0 for level in np.where(np.arange(len(up)) == 0, 1, -1)[is_flange]], axis=0
        )
        k_crit = np.where(np.asarray(is_bare)[..., None] & ~is_flange, alone["k_crit"], 1)
        k_flange = np.where(is_flange, self._k_c(self.l_ef * 12**0.5 / widths), 1)
        flatwise = (
            lateral_factors(timber, member.depth, member.width, self.l_ef)["k_crit"] if back.any() else 1
        )
        c = self.pressure / self.area / self.f_c[..., 0] / np.minimum(*self.k_c)
        m = peak(self.utilisation(0, k_crit, k_flange).max(-1)) / np.where(
            peak(np.abs(forces.Mz)) > 0, flatwise, 1
        )
        if as_one := kind == "jointed" or (kind == "box" and self.built_up.seam.kind != "glue"):
            m = np.maximum(m, peak(self.utilisation(0).max(-1)) / self._k_crit_of_all())
        at = Worst(m + c, where=self.loaded.is_given)
        values = alone | {"k_c_flange": float(k_flange.min())}
        working = f"{at(m):.3f} + {at(c):.3f}"
        steps = workings.lateral_buckling(self, at.index[0], web, k_crit, k_flange, flatwise, as_one)
        check = self.subject.resistance("member.lateral_buckling", at, "", working, values, steps=steps)
        return replace(check, provisional=True)

    def _k_crit_of_all(self) -> float:
        """By (6.31), with the pieces bending sideways and twisting each on its own."""
        timber, y = self.loaded.f.timber, self.about[0]
        I_z = sum(ply.depth * ply.width**3 / 12 for ply in self.plies)
        I_tor = sum(torsion_constant(*sorted((ply.width, ply.depth))) for ply in self.plies)
        critical = (
            np.pi / self.l_ef * (timber.E_005 * I_z * (timber.G_005 or timber.E_005 / 16) * I_tor) ** 0.5
        )
        W = y.inertia / (y.gamma * np.abs(y.offsets) + y.side / 2).max()
        return k_crit(float(timber.f_mk * W / critical) ** 0.5)

    def joints(self) -> Iterator[Check]:
        column = [
            ec5.column_shear(self.pressure, slenderness, k) * bool(length)
            for slenderness, k, length in zip(self.slenderness, self.k_c, self.lengths, strict=True)
        ]
        if self.shafts:
            yield from self.shafts.checks(column[1])
        elif self.built_up.seam.kind != "glue":
            yield from self._seams(column)

    def _seams(self, column: list[Array]) -> Iterator[Check]:
        forces, plies, kind = self.loaded.forces, self.plies, self.built_up.type
        bent = np.abs(forces.Vz) * self.about[0].flow + np.abs(forces.Vy) * self.about[1].flow
        flow = bent + np.maximum(*(V * about.flow for V, about in zip(column, self.columns, strict=True)))
        if kind == "layered":
            pairs = [(plies[0].width, plies[0].width, self.member.depth)]
        else:
            web = plies[1] if kind == "jointed" else plies[2]
            pairs = [(ply.depth, web.depth, min(ply.width, web.width)) for ply in plies if ply.up != web.up]
        for through, into, face in pairs:
            fastening = Fastening(self.loaded, through, into)
            force = flow * fastening.a_1 / fastening.rows
            at = Worst(force, fastening.F_vRd, self.loaded.is_given)
            working = f"F = {at(flow):.2f} N/mm x {fastening.a_1:g} / {fastening.rows}"
            values = {
                "x": at(forces.x),
                "F_vRk": fastening.F_vRk / KILO,
                "V_column": at(np.maximum(*column)) / KILO,
            }
            steps = seam_steps(self, fastening, at.case)
            yield self.subject.resistance("built_up.seam", at, "kN", working, values, steps=steps)
            yield from fastening.layout(face, from_both_sides=len(plies) > 2)
