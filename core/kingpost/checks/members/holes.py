"""Service holes, plain or between glued plywood plates."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import peak
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.supports import supports
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, MEGA, Worst, ratio
from kingpost.checks.workings import openings as workings
from kingpost.eurocode import openings as ec5
from kingpost.eurocode.members import shear_stress
from kingpost.geometry.sections import net_section
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import segments_of
from kingpost.maths.vectors import Array
from kingpost.model.machinings import Hole, Plywood

SMALL_HOLES_APART = 3
"""In their sizes. Closer ones weaken the same timber."""


def check_holes(loaded: Loaded) -> Iterator[Check]:
    for number, hole in enumerate(loaded.member.holes, 1):
        yield from ServiceHole(loaded, hole, number).checks()


class ServiceHole:
    """The greatest shear and the greatest moment over its length act together."""

    def __init__(self, loaded: Loaded, hole: Hole, number: int) -> None:
        self.loaded, self.hole, self.number = loaded, hole, number
        self.member, self.subject, self.f = member, _, _ = loaded.member, loaded.subject, loaded.f
        self.name, self.note = f'hole no. {number} of "{member.id}"', f"This is hole no. {number}."
        self.a, self.h_d = hole.sizes
        self.first, self.last = hole.x - self.a / 2, hole.x + self.a / 2
        self.forces = loaded.diagram.within(self.first, self.last)
        notched = np.max(member.notched(np.linspace(self.first, self.last, 33)), axis=-1)
        self.below, self.above = np.maximum(
            np.subtract(hole.timber_left(member.form, hole.contour), notched), 1e-3
        )
        self.h, self.is_round = float(self.below + self.h_d + self.above), bool(hole.diameter)
        self.V, self.M = peak(np.abs(self.forces.Vz)), peak(np.abs(self.forces.My))
        self.tension = ec5.hole_tension(
            self.V, self.M, self.h, self.h_d, min(self.below, self.above), self.is_round
        )
        self.values = {"x": hole.x, "h": self.h, "h_d": self.h_d, "h_r": min(self.below, self.above)}

    def checks(self) -> Iterator[Check]:
        yield self._net_section()
        is_large = max(self.a, self.h_d) > ec5.SMALL_HOLE
        if reason := self._obstacle():
            yield self.subject.unchecked("member.hole", f"hole no. {self.number} {reason}")
        elif self.hole.plywood:
            yield from self._plywood(self.hole.plywood)
        elif is_large and self.loaded.design.model.settings.service_class == 3:
            yield self.subject.fault("member.hole", f"In service class 3, {self.name} needs plywood")
        else:
            yield self._plain()
        if is_large or self.hole.plywood:
            yield from self._layout()

    def _obstacle(self) -> str | None:
        zone = self.member.form.apex_zone
        if zone and self.last > zone[0] and self.first < zone[1]:
            return "lies in the apex zone, which has its own tension across the grain"
        for number, other in enumerate(self.member.holes, 1):
            least = SMALL_HOLES_APART * max(self.a, self.h_d, *other.sizes)
            gap = self._clear(other.x - other.sizes[0] / 2, other.x + other.sizes[0] / 2)
            if (
                number != self.number
                and least <= SMALL_HOLES_APART * ec5.SMALL_HOLE
                and gap < least - DISTANCE
            ):
                return (
                    f"is less than {least:g} mm from no. {number} along the grain;"
                    " enter the two as one opening"
                )
        return "is under torsion, for which there is no rule" if self.forces.Mx.any() else None

    def _plain(self) -> Check:
        b, l_t, k_t90 = self.member.width, ec5.hole_spread(self.h, self.h_d, self.is_round), ec5.k_t90(self.h)
        at = Worst(self.tension, 0.5 * l_t * b * k_t90 * self.f.tension_across, self.loaded.is_given)
        working = (
            f"F_t,90,d from V = {at(self.V) / KILO:.4g} kN and M = {at(self.M) / MEGA:.4g} kNm,"
            f" against 0.5 x {l_t:.0f} x {b:g} x {k_t90:.3f} x {at(self.f.tension_across):.3f}"
        )
        values = self.values | {"l_t90": l_t, "k_t90": k_t90}
        steps = workings.plain(self, at.index[0])
        return self.subject.resistance("member.hole", at, "kN", working, values, self.note, steps=steps)

    def _plywood(self, plates: Plywood) -> Iterator[Check]:
        design, subject, given = self.loaded.design, self.subject, self.loaded.is_given
        # Plywood further from the hole than this carries nothing.
        a_r = min(plates.overlap, 0.3 * (self.h_d + self.h))
        h_ad = plates.margin + 0.15 * self.h_d * self.is_round
        at = Worst(self.tension, 2 * a_r * h_ad * ec5.PLYWOOD_BOND * design.connection_factor, given)
        working = (
            f"F_t,90,d against 2 x {a_r:.0f} x {h_ad:.0f} x"
            f" {ec5.PLYWOOD_BOND} x {at(design.connection_factor):.3f}"
        )
        values = self.values | {"a_r": a_r, "h_ad": h_ad}
        steps = workings.plywood(self, plates, at.index[0], is_bond=True)
        yield subject.resistance("member.hole_bond", at, "kN", working, values, self.note, steps=steps)
        stress = ec5.PLYWOOD_PEAK * self.tension / (2 * a_r * plates.thickness)
        at = Worst(stress, design.connection_factor * plates.f_tk, given)
        working = (
            f"k_k sigma_t,d = {ec5.PLYWOOD_PEAK:g} x {at(self.tension):.0f}"
            f" / (2 x {a_r:.0f} x {plates.thickness:g})"
        )
        steps = workings.plywood(self, plates, at.index[0], is_bond=False)
        yield subject.resistance(
            "member.hole_plywood", at, "MPa", working, self.values, self.note, steps=steps
        )
        service = float(shear_stress(self.V.max() / design.annex.gamma_G, self.member.width * self.h, 1))
        rule, of_plywood = "member.hole_layout", f"of the plywood at {self.name}"
        if service > ec5.HIGHEST_SERVICE_SHEAR:
            reason = (
                "plywood is sized up to a shear stress in service of 1.2 MPa,"
                f" and {self.name} has {service:.2f}"
            )
            yield subject.unchecked("member.hole", reason)
        least = max(ec5.plywood_share(service) * self.member.width / 2, ec5.THINNEST_PLYWOOD)
        yield subject.at_least(
            rule, f"The thickness {of_plywood}", plates.thickness, least, workings.plywood_thickness(self)
        )
        for word, symbol, size in (("overlap", "a_p", plates.overlap), ("margin", "h_1", plates.margin)):
            steps = workings.least(self, symbol, "a / 4")
            yield subject.at_least(rule, f"The {word} {of_plywood}", size, self.a / 4, steps)

    def _net_section(self) -> Check:
        """The timber above and below a rectangular hole also bends on its own."""
        b, forces, f, chords = self.member.width, self.forces, self.f, np.array([self.below, self.above])
        strips = ((0, self.below), (self.h - self.above, self.h))
        net = net_section(
            np.concatenate([segments_of(Outline.rectangle(0, b, *strip).corners) for strip in strips])
        )
        shift = self.h_d * abs(self.below - self.above) / 2 / chords.sum()
        shares = np.maximum(chords / chords.sum(), chords**3 / (chords**3).sum())
        local = self.V * self.a / 2 * (not self.is_round) * (shares * 6 / (b * chords**2)).max()
        f_my, f_mz = f.bending_at(forces.x, forces.My)
        m_y = (ratio(np.abs(forces.My) + np.abs(forces.N) * shift, net.W_y) + local) / f_my
        axial = ratio(np.abs(forces.N), net.area * np.where(forces.N > 0, f.tension, f.compression))
        normal: Array = axial + f.biaxial(m_y, ratio(np.abs(forces.Mz), net.W_z * f_mz))
        shear = shear_stress(np.hypot(forces.Vy, forces.Vz), net.area, f.k_cr) / f.shear
        at = Worst(np.maximum(normal, shear), where=self.loaded.is_given)
        working = f"max(axial force and bending {at(normal):.3f}, shear {at(shear):.3f})"
        values = self.values | {
            "A_net": net.area,
            "W_y_net": net.W_y,
            "bending": at(normal),
            "shear": at(shear),
        }
        steps = workings.net_section(self, at.case)
        return self.subject.resistance("member.hole_section", at, "", working, values, self.note, steps=steps)

    def _layout(self) -> Iterator[Check]:
        subject, rule, name, h = self.subject, "member.hole_layout", self.name, self.h
        limits = ec5.hole_limits(h, self.h_d, bool(self.hole.plywood))
        height, length, timber_left, to_next = workings.HOLE_LIMITS[bool(self.hole.plywood)]
        yield subject.at_most(
            rule, f"The height of {name}", self.h_d, limits.height, workings.most(self, "h_d", height)
        )
        yield subject.at_most(
            rule, f"The length of {name}", self.a, limits.length, workings.most(self, "a", length)
        )
        minima = [
            (
                f"The timber beside {name}",
                min(self.below, self.above),
                limits.timber_left,
                "h_r",
                timber_left,
            ),
            (
                f"The corner radius of {name}",
                self.hole.radius,
                limits.corner_radius,
                "r",
                f"{limits.corner_radius:g}",
            ),
            (f"The distance from {name} to an end or a notch", self._to_end(), h, "l_v", "h"),
        ]
        for support in supports(self.loaded):
            what = f"The distance from {name} to a support or a joint"
            minima.append((what, self._clear(support.x), h / 2, "l_A", "h / 2"))
        for number, other in enumerate(self.member.holes, 1):
            if number != self.number:
                gap = self._clear(other.x - other.sizes[0] / 2, other.x + other.sizes[0] / 2)
                minima.append(
                    (f"The distance from {name} to no. {number}", gap, limits.to_next, "l_z", to_next)
                )
        for what, size, least, symbol, formula in minima:
            yield subject.at_least(rule, what, size, least, workings.least(self, symbol, formula))

    def _clear(self, *stretch: float) -> float:
        return max(min(stretch) - self.last, self.first - max(stretch), 0)

    def _to_end(self) -> float:
        member = self.member
        frame = member.frame_at(self.hole.x)
        edges = frame.origin - np.outer(self.hole.offset + np.array([-0.6, 0.6]) * self.h_d, frame.z)
        spans = self.loaded.design.scene.piece(member.id).solid.spans(edges, frame.x)
        ends = [
            min(-spans.start[spans.line == line].min(), spans.end[spans.line == line].max())
            for line in set(spans.line)
        ]
        to_end = min([self.hole.x, member.length - self.hole.x, *(ends if member.cuts else ())]) - self.a / 2
        return max(
            min([to_end, *(self._clear(n.x - n.ramp, n.x + n.length + n.ramp) for n in member.notches)]), 0
        )
