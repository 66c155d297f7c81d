"""The nails or dowels between two pieces of a built-up member."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.members.loaded import Loaded
from kingpost.checks.result import Check
from kingpost.checks.workings.seams import layout as layout_steps
from kingpost.eurocode import fasteners, johansen, nails, spacing
from kingpost.maths.vectors import Array


class Fastening:
    """Through a piece `through` thick, into one `into` thick, in single shear and without the rope effect."""

    def __init__(self, loaded: Loaded, through: float, into: float) -> None:
        assert loaded.member.built_up
        self.loaded, self.seam, self.timber = loaded, loaded.member.built_up.seam, loaded.f.timber
        seam, rho_k = self.seam, self.timber.rho_k
        assert seam.diameter and seam.length and seam.spacing
        self.d, self.a_1, self.rows = d, _, _ = seam.diameter, seam.spacing, seam.rows or 1
        self.through, self.into = through, into
        self.penetration = float(np.clip(seam.length - through, 1e-3, into))
        if seam.kind == "nail":
            f_h = nails.embedment_strength(d, rho_k, bool(seam.predrilled))
            self.least = nails.spacings(d, rho_k, bool(seam.predrilled))
        else:
            f_h = fasteners.embedment_strength(d, rho_k, self.timber.family, 0)
            self.least = nails.Spacings(
                spacing.a_1("dowel", d, 1),
                spacing.a_2("dowel", d),
                spacing.a_3t(d),
                spacing.a_4t(d, 1),
                spacing.a_4c(d),
            )
        M_y = fasteners.yield_moment(d, seam.f_uk or nails.USUAL_STRENGTH)
        self.F_vRk = float(
            min(johansen.timber_single_shear(f_h, through, f_h, self.penetration, d, M_y, 0).values())
        )
        self.F_vRd: Array = loaded.design.connection_factor * self.F_vRk

    def layout(self, face: float, is_gusset: bool = False, from_both_sides: bool = False) -> Iterator[Check]:
        """`face` is the width that the rows share."""
        subject, rule, d = self.loaded.subject, "built_up.layout", self.d
        of_them = f'of the {self.seam.kind}s in "{self.loaded.member.id}"'
        # Nails that meet from two sides must be staggered, unless enough timber lies beyond their points.
        meet = from_both_sides and self.seam.kind == "nail" and 2 * self.penetration > self.into
        staggered = meet and self.into - self.penetration <= 4 * d
        steps = (
            layout_steps(self, "s", "2 * a_1", "nails that meet are staggered")
            if staggered
            else layout_steps(self, "s", "a_1")
        )
        yield subject.at_least(
            rule, f"The spacing {of_them}", self.a_1, self.least.a_1 * (1 + staggered), steps
        )
        least, formula = (self.rows - 1) * self.least.a_2 + 2 * self.least.a_4c, "(n_r - 1) * a_2 + 2 * a_4,c"
        if is_gusset:
            # Its grain runs across the column, so its rows follow one another towards its end.
            least = (self.rows - 1) * self.least.a_1 + self.least.a_3t + self.least.a_4t
            formula = "(n_r - 1) * a_1 + a_3,t + a_4,t"
        yield subject.at_least(
            rule, f"The width for the rows {of_them}", face, least, layout_steps(self, "b", formula)
        )
        least, formula = min(self.into, 4 * d), "min(t_into, 4 * d)"
        if self.seam.kind == "nail":
            least, formula = nails.LEAST_PENETRATION * d, f"{nails.LEAST_PENETRATION:g} * d"
        steps = layout_steps(self, "t_2", formula)
        yield subject.at_least(rule, f"The penetration {of_them}", self.penetration, least, steps)
        thinnest = min(self.through, self.into, face)
        if (
            self.seam.kind == "nail"
            and not self.seam.predrilled
            and nails.needs_predrilling(d, self.timber.rho_k, thinnest)
        ):
            yield subject.fault(rule, f"The holes {of_them} must be predrilled")
