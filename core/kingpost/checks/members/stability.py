"""Buckling of a whole timber member, in which the greatest force meets the greatest moment."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.analysis import curved_stability
from kingpost.analysis.sections import Sections, stations
from kingpost.checks.diagram import peak
from kingpost.checks.members.stresses import Stresses
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst
from kingpost.checks.workings import stability as workings
from kingpost.eurocode import members as ec5
from kingpost.materials.timber import Timber
from kingpost.model.members import Member


def buckling_lengths(member: Member) -> tuple[float, float, float]:
    """About y, about z and lateral. The loads of a span are taken to stand on its top edge."""
    own, given = member.form.axis_length, member.buckling
    lateral = own + 2 * member.form.depths[1] * bool(member.span)
    return (
        own if given.y is None else given.y,
        own if given.z is None else given.z,
        (lateral if given.lateral is None else given.lateral),
    )


def lateral_factors(timber: Timber, b: float, h: float, l_ef: float, share: float = 1.0) -> dict[str, float]:
    """k_crit and what leads to it. `share` is that of a straight beam's critical stress."""
    if not l_ef or h < b:
        return {"l_ef": l_ef, "k_crit": 1.0}
    if timber.G_005 or timber.family == "hardwood":
        critical = ec5.critical_bending_stress(b, h, l_ef, timber.E_005, timber.G_005 or timber.E_005 / 16)
    else:
        critical = ec5.critical_bending_stress_softwood(b, h, l_ef, timber.E_005)
    slenderness = (timber.f_mk / (share * critical)) ** 0.5
    return {
        "l_ef": l_ef,
        "sigma_m_crit": share * critical,
        "lambda_rel_m": slenderness,
        "k_crit": ec5.k_crit(slenderness),
    }


def check_stability(stresses: Stresses) -> Iterator[Check]:
    stability, member = Stability(stresses), stresses.loaded.member
    checks = [stability.buckling()] if (stresses.axial < 0).any() else []
    if not member.is_round and (stresses.m_y if stability.is_upright else stresses.m_z).any():
        checks.append(stability.lateral_buckling())
    return (replace(check, provisional=member.form.is_curved) for check in checks)


class Stability:
    """A member buckles as if it had its least section throughout, and sideways as if it had its greatest."""

    def __init__(self, stresses: Stresses) -> None:
        self.member, self.f, self.subject = member, f, _ = (
            stresses.loaded.member,
            stresses.f,
            stresses.subject,
        )
        self.m_y, self.m_z = peak(stresses.m_y), peak(stresses.m_z)
        self.stresses, self.sections = _, sections = stresses, _sections_between_ends(member)
        self.c = peak(np.maximum(-stresses.forces.N, 0)) / sections.A.min() / f.compression
        *lengths, self.l_ef = buckling_lengths(member)
        self.lengths = tuple(lengths)
        across = 0 if member.lies_flat else 1
        lengths[across] /= curved_stability.force_share(*self._curvature(lengths[across])) ** 0.5
        sides = np.array([sections.h.min(), sections.b.min()])
        radii = sides / (4 if member.is_round else 12**0.5)
        self.slenderness = ec5.relative_slenderness(lengths / radii, f.timber.f_c0k, f.timber.E_005)
        self.k_c = ec5.k_c(self.slenderness, f.timber.family)
        self.sizes = member.width, member.depth if member.lies_flat else member.form.depths[1]
        self.is_upright = self.sizes[1] >= self.sizes[0]

    def _curvature(self, length: float) -> tuple[float, float]:
        form, timber, thickness = self.member.form, self.f.timber, self.member.thickness
        if not form.is_curved or not length:
            return 0.0, 1.0
        side = form.depths[0]
        torsion = timber.G_mean * ec5.torsion_constant(*sorted((thickness, side)))
        return curved_stability.turn_between_restraints(
            form, length
        ), timber.E_0mean * side * thickness**3 / 12 / torsion

    def buckling(self) -> Check:
        c, m_y, m_z, (k_cy, k_cz), k_m = self.c, self.m_y, self.m_z, self.k_c, self.f.k_m
        about_y, about_z = c / k_cy + m_y + k_m * m_z, c / k_cz + k_m * m_y + m_z
        values = {
            "lambda_rel_y": self.slenderness[0],
            "lambda_rel_z": self.slenderness[1],
            "k_cy": k_cy,
            "k_cz": k_cz,
        }
        if max(self.slenderness) <= ec5.STOCKY:
            at = Worst(np.maximum(c, c**2 + self.f.biaxial(m_y, m_z)), where=c > 0)
            working = "lambda_rel <= 0.3 about both axes, so the strength of the section governs"
        else:
            at = Worst(np.maximum(about_y, about_z), where=c > 0)
            working = (
                f"max({at(c):.3f} / {k_cy:.3f} + {at(m_y):.3f} + {k_m:g} x {at(m_z):.3f}, "
                f"{at(c):.3f} / {k_cz:.3f} + {k_m:g} x {at(m_y):.3f} + {at(m_z):.3f})"
            )
            values |= {"about_y": at(about_y), "about_z": at(about_z)}
        steps = workings.buckling(self, at.index[0])
        return self.subject.resistance("member.buckling", at, "", working, values, steps=steps)

    def lateral_buckling(self) -> Check:
        is_in_curved_plane = self.is_upright != self.member.lies_flat
        turn, stiffness_ratio = self._curvature(self.l_ef * is_in_curved_plane)
        share = curved_stability.moment_share(turn, stiffness_ratio)
        values = lateral_factors(self.f.timber, min(self.sizes), max(self.sizes), self.l_ef, share)
        k_crit = values["k_crit"]
        strong, weak = (self.m_y, self.m_z) if self.is_upright else (self.m_z, self.m_y)
        m, c = strong / k_crit, self.c / self.k_c[1 if self.is_upright else 0]
        # The standard has no term for the weak axis; leaving it out would be unsafe in a slender beam.
        sideways = weak * (k_crit < 1)
        with_compression = m**2 + c + sideways
        at = Worst(np.maximum(m + ec5.K_M * sideways, with_compression * (c > 0)))
        working = f"m = {at(strong):.3f} / {k_crit:.3f}; weak axis {at(sideways):.3f}"
        if at(c):
            working += f"; m^2 + {at(c):.3f} + weak axis = {at(with_compression):.3f}"
            values["with_compression"] = at(with_compression)
        if at.demand <= 1 and turn > curved_stability.MOST_TURN:
            reason = (
                f"it turns by {180 * turn:.0f} degrees between its lateral restraints;"
                f" the rule holds up to {180 * curved_stability.MOST_TURN:.0f}"
            )
            return self.subject.unchecked("member.lateral_buckling", reason)
        steps = workings.lateral_buckling(self, at.index[0], k_crit, is_turning=turn > 0)
        return self.subject.resistance("member.lateral_buckling", at, "", working, values, steps=steps)


def _sections_between_ends(member: Member) -> Sections:
    """A notch that stays within one depth of an end does not make the member more slender."""
    inner = [
        n
        for n in member.notches
        if n.x + n.length + n.ramp > member.depth and n.x - n.ramp < member.length - member.depth
    ]
    if member.form.is_plain and not member.notches:
        return Sections(member, np.zeros(1))
    return Sections(replace(member, notches=tuple(inner)), stations(member))
