"""Straight members of rectangular section."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.diagram import Diagram, peak
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, MEGA, Worst
from kingpost.eurocode import factors
from kingpost.eurocode import members as ec5
from kingpost.maths.vectors import Array
from kingpost.model.members import Member


class Strengths:
    """Design strengths in MPa, over the combinations."""

    def __init__(self, design: Design, member: Member) -> None:
        self.timber = timber = design.timber(member)
        factor = design.timber_factor(timber)
        self.tension = factor * timber.f_t0k * design.k_h(timber, max(member.width, member.depth))
        self.compression = factor * timber.f_c0k
        self.bending_y = factor * timber.f_mk * design.k_h(timber, member.depth)
        # Glulam that is bent flatwise gets no size factor (EN 14080 gives it for the depth of the lay-up).
        self.bending_z = (
            factor * timber.f_mk * (1 if timber.family == "glulam" else design.k_h(timber, member.width))
        )
        self.shear = factor * timber.f_vk


def biaxial(m_y: Array, m_z: Array) -> Array:
    return np.maximum(m_y + ec5.K_M * m_z, ec5.K_M * m_y + m_z)


def check_member(design: Design, member: Member) -> Iterator[Check]:
    subject, piece = design.subject(member.id), design.scene.piece(member.id)
    if reason := design.lacking(row.combination for row in member.forces):
        yield subject.unchecked("member.forces", reason)
    if member.deflection:
        yield _deflection(design, member)
    if not piece.is_closed:
        yield subject.unchecked("member.section", "its mesh is open, so it cannot be measured")
        return
    yield from _scope(design, member)
    if member.forces:
        yield from _Stresses(design, member).checks()


def _scope(design: Design, member: Member) -> Iterator[Check]:
    """What applies to this member, but lies outside the rules here."""
    subject, solid = design.subject(member.id), design.scene.piece(member.id).solid
    if member.notches:
        yield subject.unchecked("member.notch", "stresses at notches are not covered")
    if member.holes:
        yield subject.unchecked("member.hole", "stresses at service holes are not covered")
    if any(row.Mx for row in member.forces):
        yield subject.unchecked("member.torsion", "torsion is not covered")
    if member.forces:
        along = member.frame.to_local(solid.vertices)[:, 0]
        start, end = Diagram(member, design.combinations).covered()
        if max(start - along.min(), along.max() - end) > max(member.width, member.depth):
            yield subject.unchecked("member.forces", f"its stations cover only x = {start:g} to {end:g} mm")


def _deflection(design: Design, member: Member) -> Check:
    given = member.deflection
    assert given
    terms = given.w_G, given.w_Q, given.psi_2, factors.k_def(design.model.settings.service_class)
    worst = Worst(ec5.final_deflection(*terms), member.length / given.span_ratio)
    working = f"w_fin = {terms[0]:g} (1 + {terms[3]:g}) + {terms[1]:g} (1 + {terms[2]:g} x {terms[3]:g})"
    values = {"k_def": terms[3], "w_quasi_permanent": ec5.quasi_permanent_deflection(*terms)}
    return design.subject(member.id).resistance("member.deflection", worst, "mm", working, values)


class _Stresses:
    def __init__(self, design: Design, member: Member) -> None:
        self.design, self.member, self.subject = design, member, design.subject(member.id)
        self.f = Strengths(design, member)
        diagram = Diagram(member, design.combinations)
        self.forces, self.is_given = diagram.within(), diagram.is_given[:, None]
        b, h = member.width, member.depth
        self.axial = self.forces.N / (b * h)
        self.bending_y, self.bending_z = (
            6 * np.abs(self.forces.My) / (b * h**2),
            6 * np.abs(self.forces.Mz) / (h * b**2),
        )
        self.m_y, self.m_z = self.bending_y / self.f.bending_y, self.bending_z / self.f.bending_z
        # Stability belongs to the whole member, so the greatest force meets the greatest moment.
        self.peak_c = peak(np.maximum(-self.axial, 0)) / self.f.compression
        timber = self.f.timber
        self.slenderness = [
            ec5.relative_slenderness(
                member.length if length is None else length, side, timber.f_c0k, timber.E_005
            )
            for length, side in ((member.buckling.y, h), (member.buckling.z, b))
        ]
        self.k_c = [ec5.k_c(slenderness, timber.family) for slenderness in self.slenderness]

    def checks(self) -> Iterator[Check]:
        yield self._shear()
        if (self.is_given & (self.axial >= 0)).any():
            yield self._tension()
        if (self.axial < 0).any():
            yield from self._compression()
            yield self._buckling()
        is_upright = self.member.depth >= self.member.width
        if (self.m_y if is_upright else self.m_z).any():
            yield self._lateral_buckling(is_upright)

    def _shear(self) -> Check:
        b, h, k_cr = self.member.width, self.member.depth, self.design.k_cr(self.f.timber)
        V = np.hypot(self.forces.Vy, self.forces.Vz)
        at = Worst(ec5.shear_stress(V, b, h, k_cr), self.f.shear, self.is_given)
        working = f"tau_d = 1.5 x {at(V):.0f} / ({k_cr:.3f} x {b:g} x {h:g})"
        values = {"x": at(self.forces.x), "V": at(V) / KILO, "k_cr": k_cr}
        return self.subject.resistance("member.shear", at, "MPa", working, values)

    def _tension(self) -> Check:
        sums = self.axial / self.f.tension + biaxial(self.m_y, self.m_z)
        at = Worst(sums, where=self.is_given & (self.axial >= 0))
        working = f"{at(self.axial):.2f} / {at(self.f.tension):.2f} + {self._bending_terms(at)}"
        values = {"sigma_t0d": at(self.axial), "f_t0d": at(self.f.tension), **self._bending_values(at)}
        return self.subject.resistance("member.tension_bending", at, "", working, values)

    def _compression(self) -> Iterator[Check]:
        at = Worst(-self.axial, self.f.compression)
        working = f"sigma_c,0,d = {-at(self.forces.N):.0f} / ({self.member.width:g} x {self.member.depth:g})"
        yield self.subject.resistance("member.compression", at, "MPa", working, {"x": at(self.forces.x)})
        at = Worst((self.axial / self.f.compression) ** 2 + biaxial(self.m_y, self.m_z), where=self.axial < 0)
        working = f"({-at(self.axial):.2f} / {at(self.f.compression):.2f})^2 + {self._bending_terms(at)}"
        values = {"sigma_c0d": -at(self.axial), "f_c0d": at(self.f.compression), **self._bending_values(at)}
        yield self.subject.resistance("member.compression_bending", at, "", working, values)

    def _buckling(self) -> Check:
        c, m_y, m_z, (k_cy, k_cz) = self.peak_c, peak(self.m_y), peak(self.m_z), self.k_c
        about_y, about_z = c / k_cy + m_y + ec5.K_M * m_z, c / k_cz + ec5.K_M * m_y + m_z
        values = {
            "lambda_rel_y": self.slenderness[0],
            "lambda_rel_z": self.slenderness[1],
            "k_cy": k_cy,
            "k_cz": k_cz,
        }
        if max(self.slenderness) <= ec5.STOCKY:
            at = Worst(np.maximum(c, c**2 + biaxial(m_y, m_z)), where=c > 0)
            working = "lambda_rel <= 0.3 about both axes, so the strength of the section governs"
        else:
            at = Worst(np.maximum(about_y, about_z), where=c > 0)
            working = (
                f"max({at(c):.3f} / {k_cy:.3f} + {at(m_y):.3f} + 0.7 x {at(m_z):.3f}, "
                f"{at(c):.3f} / {k_cz:.3f} + 0.7 x {at(m_y):.3f} + {at(m_z):.3f})"
            )
            values |= {"about_y": at(about_y), "about_z": at(about_z)}
        return self.subject.resistance("member.buckling", at, "", working, values)

    def _lateral_buckling(self, is_upright: bool) -> Check:
        member, timber = self.member, self.f.timber
        length = member.length if member.buckling.lateral is None else member.buckling.lateral
        b, h = sorted((member.width, member.depth))
        values = {"l_ef": length, "k_crit": 1.0}
        if length:
            if timber.G_005 or timber.family == "hardwood":
                critical = ec5.critical_bending_stress(
                    b, h, length, timber.E_005, timber.G_005 or timber.E_005 / 16
                )
            else:
                critical = ec5.critical_bending_stress_softwood(b, h, length, timber.E_005)
            slenderness = (timber.f_mk / critical) ** 0.5
            values |= {
                "sigma_m_crit": critical,
                "lambda_rel_m": slenderness,
                "k_crit": ec5.k_crit(slenderness),
            }
        k_crit = values["k_crit"]
        strong, weak = (self.m_y, self.m_z) if is_upright else (self.m_z, self.m_y)
        m, c = peak(strong) / k_crit, self.peak_c / self.k_c[1 if is_upright else 0]
        # The standard has no term for the weak axis; leaving it out would be unsafe in a slender beam.
        sideways = peak(weak) * (k_crit < 1)
        with_compression = m**2 + c + sideways
        at = Worst(np.maximum(m + ec5.K_M * sideways, with_compression * (c > 0)))
        working = f"m = {at(peak(strong)):.3f} / {k_crit:.3f}; weak axis {at(sideways):.3f}"
        if at(c):
            working += f"; m^2 + {at(c):.3f} + weak axis = {at(with_compression):.3f}"
            values["with_compression"] = at(with_compression)
        return self.subject.resistance("member.lateral_buckling", at, "", working, values)

    def _bending_terms(self, at: Worst) -> str:
        first, second = sorted((at(self.m_y), at(self.m_z)), reverse=True)
        return f"{first:.3f} + {ec5.K_M} x {second:.3f}"

    def _bending_values(self, at: Worst) -> dict[str, float]:
        return {
            "x": at(self.forces.x),
            "N": at(self.forces.N) / KILO,
            "My": at(self.forces.My) / MEGA,
            "Mz": at(self.forces.Mz) / MEGA,
            "sigma_myd": at(self.bending_y),
            "sigma_mzd": at(self.bending_z),
            "f_myd": at(self.f.bending_y),
            "f_mzd": at(self.f.bending_z),
        }
