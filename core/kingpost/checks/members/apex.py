"""Sawn edges, and the apex zone of double-tapered, curved and pitched cambered members."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.reinforcement import check_reinforcement
from kingpost.checks.result import Check
from kingpost.checks.subject import MEGA, Worst
from kingpost.checks.workings import apex as workings
from kingpost.eurocode import apex as ec5
from kingpost.eurocode.members import shear_stress
from kingpost.maths.vectors import Array
from kingpost.model.members import Member


def check_sawn_edge(loaded: Loaded) -> Iterator[Check]:
    forces, sections, f, form = loaded.forces, loaded.sections, loaded.f, loaded.member.form
    if not form.is_sawn:
        return
    top = forces.N / sections.A - (forces.My + forces.N * sections.shift) / sections.W_y
    sideways = f.k_m * np.abs(forces.Mz) / sections.W_z
    stress = np.stack([sideways - top, sideways + top], axis=-1)
    k_m_alpha = np.stack([f.k_m_alpha(forces.x, in_tension) for in_tension in (False, True)], axis=-1)
    at = Worst(stress, k_m_alpha * f.bending_y[..., None], loaded.is_given[..., None])
    x, h, W_y = (at(values[..., None]) for values in (forces.x, sections.h, sections.W_y))
    alpha, f_md = np.degrees(form.taper(form.section(x))).item(), at(f.bending_y[..., None])
    working = (
        f"At x = {x:.0f} mm, with h = {h:.0f} mm and the edge in {('compression', 'tension')[at.index[2]]}:"
        f" k_m,alpha f_m,d = {at(k_m_alpha):.3f} x {f_md:.2f}"
    )
    values = {"x": x, "h": h, "W": W_y, "alpha": alpha, "k_m_alpha": at(k_m_alpha), "f_md": f_md}
    steps = workings.sawn_edge(loaded, at.case, in_tension=bool(at.index[2]))
    yield loaded.subject.resistance("member.tapered_edge", at, "MPa", working, values, steps=steps)


def check_apex(loaded: Loaded) -> Iterator[Check]:
    member, subject = loaded.member, loaded.subject
    if not member.form.apex_zone:
        return
    zone = ApexZone(loaded)
    if member.form.is_curved and loaded.f.timber.family != "glulam" and not member.deck:
        yield subject.unchecked("member.apex_bending", "the rules for curved members are for glulam")
    elif zone.depth_over_radius > ec5.DEEPEST_FOR_RADIUS:
        reason = f"h_ap/r is {zone.depth_over_radius:.2f}, and the rules hold up to {ec5.DEEPEST_FOR_RADIUS}"
        yield subject.unchecked("member.apex_bending", reason)
    else:
        yield zone.bending()
        if member.reinforcement:
            yield from check_reinforcement(zone)
        elif not member.deck:
            yield from zone.across_grain()


class ApexZone:
    """The greatest moment anywhere in the zone is taken to act at the apex."""

    def __init__(self, loaded: Loaded) -> None:
        member, forces = loaded.member, loaded.forces
        self.loaded, self.form, self.subject, self.f = loaded, member.form, loaded.subject, loaded.f
        assert self.form.apex_zone
        self.inside = (forces.x >= self.form.apex_zone[0]) & (forces.x <= self.form.apex_zone[1])
        self.h_ap = float(self.form.depth(0.0))
        self.depth_over_radius = self.h_ap / (self.form.radius + self.h_ap / 2) * self.form.is_curved
        self.M: Array = self.inside * (np.abs(forces.Mz) if member.lies_flat else forces.My)
        self.W = member.thickness * self.h_ap**2 / 6
        self.k_p = ec5.k_p(self.form.pitch or 0, self.depth_over_radius)
        self.tension = self.k_p * np.maximum(self.M, 0) / self.W

    def bending(self) -> Check:
        member, M = self.loaded.member, np.abs(self.M)
        k_l, W = ec5.k_l(self.form.pitch or 0, self.depth_over_radius), self.W * _left_by_rods(member)
        f_md = self.f.bending_z if member.lies_flat else self.f.bending_y
        at = Worst(k_l * M / W, self.f.k_r * f_md, self.inside & self.loaded.is_given)
        working = f"sigma_m,d = {k_l:.3f} x {at(M):.0f} / {W:.0f}, against {self.f.k_r:.3f} x {at(f_md):.2f}"
        values = {"M_ap": at(M) / MEGA, "h_ap": self.h_ap, "k_l": k_l, "k_r": self.f.k_r, "f_md": at(f_md)}
        steps = workings.bending(self, at.case)
        return self.subject.resistance("member.apex_bending", at, "MPa", working, values, steps=steps)

    def across_grain(self) -> Iterator[Check]:
        form, forces, where = self.form, self.loaded.forces, self.inside & self.loaded.is_given
        volume = self.loaded.member.thickness * min(form.apex_area, 2 / 3 * form.outline.area)
        k_vol, k_dis = ec5.k_vol(volume), ec5.k_dis(form.is_cambered)
        strength = k_dis * k_vol * self.f.tension_across
        at = Worst(self.tension, strength, where)
        working = (
            f"sigma_t,90,d = {self.k_p:.4f} x {max(at(self.M), 0):.0f} / {self.W:.0f},"
            f" against {k_dis:g} x {k_vol:.3f} x {at(self.f.tension_across):.3f}"
        )
        values = {
            "M_ap": at(self.M) / MEGA,
            "k_p": self.k_p,
            "k_dis": k_dis,
            "k_vol": k_vol,
            "V_apex": volume,
        }
        steps = workings.across_grain(self, at.case, k_dis, with_shear=False)
        yield self.subject.resistance("member.apex_tension", at, "MPa", working, values, steps=steps)
        sections = self.loaded.sections
        tau = (
            shear_stress(np.hypot(forces.Vy, forces.Vz), sections.A, self.f.k_cr)
            + np.abs(forces.Mx) / sections.W_t
        )
        at = Worst(tau / self.f.shear + self.tension / strength, where=where)
        working = f"{at(tau):.3f} / {at(self.f.shear):.3f} + {at(self.tension):.3f} / {at(strength):.3f}"
        values = {"x": at(forces.x), "tau_d": at(tau)}
        steps = workings.across_grain(self, at.case, k_dis, with_shear=True)
        yield self.subject.resistance("member.apex_shear", at, "", working, values, steps=steps)


def _left_by_rods(member: Member) -> float:
    rods = member.reinforcement
    return 1 - rods.rows * rods.hole / member.width if rods else 1
