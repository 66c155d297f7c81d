"""Steel members: elastic stresses and flexural buckling."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.diagram import Diagram, peak
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst
from kingpost.checks.workings import steel_members as workings
from kingpost.eurocode import steel as ec3
from kingpost.materials.steel import YOUNGS_MODULUS, steel_grade
from kingpost.maths.vectors import Array
from kingpost.model.steel import SteelMember

# Up to this depth over width, a rectangular tube does not buckle sideways at any usable length.
STOCKY_TUBE = 2.0


def check_steel_member(design: Design, member: SteelMember) -> Iterator[Check]:
    subject = design.subject(member.id)
    if reason := design.lacking(row.combination for row in member.forces):
        yield subject.unchecked("member.forces", reason)
    for connector in design.scene.connectors[member.id]:
        reason = f'"{connector.id}" weakens it or loads its walls, which is not covered'
        yield design.subject(member.id, connector.id).unchecked("steel.local", reason)
    if member.forces:
        yield from SteelStresses(design, member).checks()


class SteelStresses:
    def __init__(self, design: Design, member: SteelMember) -> None:
        self.member, self.annex, self.subject = member, design.annex, design.subject(member.id)
        self.diagram, self.profile = Diagram.of(member, design.combinations), member.section
        self.is_given = self.diagram.is_given[:, None]
        # A web is at its most slender where the moment is least.
        self.forces = self.diagram.refined(np.linspace(0, member.length, 101)).within()
        self.A, self.I_y, self.I_z = self.profile.properties
        self.f_y = steel_grade(member.material).strengths(self.profile.t_f)[0]
        self.axial = self.forces.N / self.A
        self.bending_y = np.abs(self.forces.My) * self.profile.h / 2 / self.I_y
        self.bending_z = np.abs(self.forces.Mz) * self.profile.b / 2 / self.I_z

    def checks(self) -> Iterator[Check]:
        member, subject, profile = self.member, self.subject, self.profile
        if reason := self.diagram.gap(np.array([0, member.length]), max(profile.b, profile.h)):
            yield subject.unchecked("member.forces", reason)
        yield self._section()
        if (self.axial < 0).any():
            yield self._buckling()
        if reason := self._slender_wall():
            yield subject.unchecked("steel.local", reason)
        if profile.kind == "I" and self.forces.Mx.any():
            yield subject.unchecked("steel.torsion", "torsion of an open section is not covered")
        if member.buckling.lateral != 0 and self._can_twist():
            reason = (
                "that is not covered; if it is held against twisting, set its lateral buckling length to 0"
            )
            yield subject.unchecked("steel.lateral_buckling", reason)

    def _can_twist(self) -> bool:
        profile, z = self.profile, self.member.buckling.z
        if profile.kind == "I":
            is_braced = z is not None and z < self.member.length
            return bool(self.bending_y.any() or (is_braced and (self.axial < 0).any()))
        strong = self.bending_y if profile.h > profile.b else self.bending_z
        return max(profile.h / profile.b, profile.b / profile.h) > STOCKY_TUBE and bool(strong.any())

    def _stresses(self) -> tuple[Array, Array]:
        """Normal and shear stress, at each of the places (last axis) that can govern."""
        p, forces, direct = self.profile, self.forces, np.abs(self.axial)
        Vy, Vz, T, inner = np.abs(forces.Vy), np.abs(forces.Vz), np.abs(forces.Mx), p.h - 2 * p.t_f
        if p.kind == "CHS":
            tau = 2 * np.hypot(Vy, Vz) / self.A + T * p.h / 4 / self.I_y
            return (direct + np.hypot(self.bending_y, self.bending_z))[..., None], tau[..., None]
        corner, flange = direct + self.bending_y + self.bending_z, p.b * p.t_f * (p.h - p.t_f) / 2
        if p.kind == "RHS":
            sides = p.h * p.t_w * (p.b - p.t_w) / 2 + p.t_f * (p.b - 2 * p.t_w) ** 2 / 4
            tau = Vz * (flange + p.t_w * inner**2 / 4) / self.I_y + Vy * sides / self.I_z
            enclosed = (p.h - p.t_f) * (p.b - p.t_w) - (4 - np.pi) * (p.r - p.t_w / 2) ** 2
            return corner[..., None], ((tau + T / enclosed) / (2 * p.t_w))[..., None]
        fillets = (2 - np.pi / 2) * p.r**2 * (inner / 2 - 0.22 * p.r)
        at_root = Vz * (flange + fillets + p.t_w * p.r * (inner - p.r) / 2) / (self.I_y * p.t_w)
        at_middle = Vz * (flange + fillets + p.t_w * inner**2 / 8) / (self.I_y * p.t_w)
        in_flange = Vz * flange / (2 * self.I_y * p.t_f) + 1.5 * Vy / (2 * p.b * p.t_f)
        beside_web = self.bending_z * (p.t_w + 2 * p.r) / p.b
        normal = (
            corner,
            direct + self.bending_y + beside_web,
            direct + self.bending_y * (inner - 2 * p.r) / p.h,
            direct,
        )
        return np.stack(normal, axis=-1), np.stack([0 * Vz, in_flange, at_root, at_middle], axis=-1)

    def _section(self) -> Check:
        sigma, tau = self._stresses()
        at = Worst(np.sqrt(sigma**2 + 3 * tau**2), self.f_y / self.annex.gamma_M0, self.is_given[..., None])
        values = {
            "x": at(self.forces.x[..., None]),
            "sigma": at(sigma),
            "tau": at(tau),
            "A": self.A,
            "I_y": self.I_y,
            "I_z": self.I_z,
        }
        working = f"{self.profile.name}: sqrt({at(sigma):.1f}^2 + 3 x {at(tau):.1f}^2)"
        steps = workings.section(self, at.case, at.index[2])
        return self.subject.resistance("steel.section", at, "MPa", working, values, steps=steps)

    def buckling_length(self, axis: str) -> float:
        given = getattr(self.member.buckling, axis)
        return max(self.member.length if given is None else given, 1)

    def _buckling(self) -> Check:
        member, profile, f_yd = self.member, self.profile, self.f_y / self.annex.gamma_M1
        curves = ec3.imperfections(profile.kind, profile.h, profile.b, member.hot_finished)
        pressed, m_y, m_z = (
            peak(stress) / f_yd for stress in (np.maximum(-self.axial, 0), self.bending_y, self.bending_z)
        )
        values: dict[str, float] = {}
        terms = []
        for axis, inertia, alpha in zip("yz", (self.I_y, self.I_z), curves, strict=True):
            euler = np.pi**2 * YOUNGS_MODULUS * inertia / self.A / self.buckling_length(axis) ** 2
            slenderness, chi = (self.f_y / euler) ** 0.5, ec3.buckling_reduction(self.f_y, euler, alpha)
            values |= {f"lambda_{axis}": slenderness, f"chi_{axis}": chi}
            terms.append((pressed / chi, ec3.interaction_factor(slenderness, pressed / chi)))
        (n_y, k_yy), (n_z, k_zz) = terms
        k_zy = np.maximum(0.8 * k_yy, 1)
        at = Worst(np.maximum(n_y + k_yy * m_y, n_z + k_zy * m_y) + k_zz * m_z, where=pressed > 0)
        working = (
            f"max({at(n_y):.3f} + {at(k_yy):.3f} x {at(m_y):.3f},"
            f" {at(n_z):.3f} + {at(k_zy):.3f} x {at(m_y):.3f})"
            f" + {at(k_zz):.3f} x {at(m_z):.3f}"
        )
        steps = workings.buckling(self, at.index[0], curves)
        return self.subject.resistance("steel.buckling", at, "", working, values, steps=steps)

    def _slender_wall(self) -> str | None:
        """Why the section is of class 4, or may buckle in shear."""
        p, epsilon, pressed = self.profile, (235 / self.f_y) ** 0.5, -self.axial
        is_pressed = bool((pressed + self.bending_y + self.bending_z > 0).any())
        if p.kind == "CHS":
            return (
                "it is of class 4"
                if is_pressed and p.h / p.t_w > ec3.MOST_SLENDER_TUBE * epsilon**2
                else None
            )
        walls = [(p.h, p.t_w, pressed + self.bending_z * (p.kind == "RHS"), self.bending_y, self.forces.Vz)]
        if p.kind == "RHS":
            walls.append((p.b, p.t_f, pressed + self.bending_y, self.bending_z, self.forces.Vy))
        elif is_pressed and (p.b - p.t_w - 2 * p.r) / 2 / p.t_f > ec3.MOST_SLENDER_OUTSTAND * epsilon:
            return "its flanges are of class 4"
        for side, t, uniform, bending, V in walls:
            flat = side - (3 * t if p.kind == "RHS" else 2 * (p.t_f + p.r))
            most = uniform + bending * flat / side
            limit = ec3.most_slender_wall((2 * uniform - most) / np.maximum(most, 1e-9))
            if ((most > 0) & (flat / t > limit * epsilon)).any():
                return "a wall of it is of class 4 under these forces"
            if V.any() and (side - 2 * p.t_f) / t > ec3.MOST_SLENDER_IN_SHEAR * epsilon:
                return "a wall of it may buckle in shear"
        return None
