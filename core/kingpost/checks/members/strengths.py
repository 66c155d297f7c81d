"""A timber member's design strengths, and what its shape takes from the bending strength."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.design import Design
from kingpost.eurocode import apex, decks
from kingpost.eurocode.members import K_M
from kingpost.eurocode.openings import FLATTEST_NOTCH
from kingpost.materials.timber import Timber
from kingpost.maths.vectors import Array, Numbers
from kingpost.model.members import Member


def bent_thickness(member: Member, timber: Timber) -> float:
    """Of what is bent to a curved member's radius. In a deck of solid timber, that is each lamination."""
    return member.deck.lamination if member.deck and timber.family != "glulam" else member.lamella_thickness


class Strengths:
    """In MPa, over the combinations. The size factor is that of the greatest depth."""

    def __init__(self, design: Design, member: Member) -> None:
        self.design, self.member, self.timber = design, member, design.timber(member)
        timber, factor = self.timber, design.timber_factor(self.timber)
        depth = member.depth if member.lies_flat else member.form.depths[1]
        k_t, k_y, k_z = (design.k_h(timber, side) for side in (max(member.width, depth), depth, member.width))
        # Glulam that is bent flatwise gets no size factor (EN 14080 gives it for the depth of the lay-up).
        k_z = 1 if timber.family == "glulam" else k_z
        if member.is_round or member.lies_flat:
            k_t = k_y = k_z = 1
        self.k_h, self.bent_thickness = (k_t, k_y, k_z), bent_thickness(member, timber)
        self.k_sys, whole = 1.0, factor
        if deck := member.deck:
            self.k_sys = decks.k_sys((deck.effective_width or member.width) / deck.lamination)
            whole = factor * deck.continuous_share
        self.tension, self.compression = whole * timber.f_t0k * k_t, whole * timber.f_c0k
        self.bending_y, self.bending_z = whole * timber.f_mk * k_y * self.k_sys, whole * timber.f_mk * k_z
        self.shear = whole * timber.f_vk * self.k_sys
        self.tension_across, self.compression_across = factor * timber.f_t90k, factor * timber.f_c90k
        self.k_cr, self.k_m = design.k_cr(timber), 1.0 if member.is_round else K_M
        self.k_r = apex.k_r(member.form.radius, self.bent_thickness) if member.form.is_curved else 1.0

    def biaxial(self, m_y: Array, m_z: Array) -> Array:
        return np.maximum(m_y + self.k_m * m_z, self.k_m * m_y + m_z)

    def k_m_alpha(self, x: Array, in_tension: Numbers) -> Array:
        return self._sawn(self.edge_angle(x, in_tension), in_tension)

    def edge_angle(self, x: Numbers, in_tension: Numbers) -> Array:
        """Of the top edge. Where it is pressed in a curved part, it counts as no steeper than on the legs."""
        form = self.member.form
        alpha = form.taper(form.section(x))
        return np.where(in_tension, alpha, np.minimum(alpha, form.taper(form.length)))

    def ramps(self, x: Numbers, My: Numbers) -> Iterator[tuple[Numbers, float, Numbers]]:
        """For notches with ramps that count as sawn edges: where, at what angle, and whether in tension."""
        for notch in (notch for notch in self.member.notches if notch.ramp >= FLATTEST_NOTCH * notch.depth):
            first, last = notch.stretch(self.member.form)
            on_ramp = (np.abs(x - np.clip(x, first, last)) <= notch.ramp) & ((x <= first) | (x >= last))
            yield on_ramp, np.arctan(notch.depth / notch.ramp), My > 0 if notch.side == "bottom" else My < 0

    def pitch_at(self, x: Numbers) -> Numbers:
        """It counts only at the ridge."""
        form = self.member.form
        return (form.pitch or 0) * (np.abs(x - form.length / 2) < 0.01)

    def _sawn(self, alpha: Numbers, in_tension: Numbers) -> Array:
        return apex.k_m_alpha(
            alpha, in_tension, self.bending_y, self.shear, self.tension_across, self.compression_across
        )

    def bending_at(self, x: Array, My: Array) -> tuple[Array, Array]:
        """What M/W may reach about y and about z, with a sawn edge and an apex zone allowed for."""
        form = self.member.form
        share = self.k_m_alpha(x, My < 0) if form.is_sawn else np.ones(np.shape(x))
        for on_ramp, alpha, in_tension in self.ramps(x, My):
            share = np.where(on_ramp, np.minimum(share, self._sawn(alpha, in_tension)), share)
        if form.apex_zone:
            depth = form.depth(form.section(x))
            k_l = apex.k_l(self.pitch_at(x), depth / (form.radius + depth / 2) * form.is_curved)
            in_zone = (x >= form.apex_zone[0]) & (x <= form.apex_zone[1])
            share = np.where(in_zone, np.minimum(share, self.k_r / np.maximum(k_l, 1)), share)
        if self.member.lies_flat:
            return self.bending_y * self.k_r, self.bending_z * share
        return self.bending_y * share, self.bending_z
