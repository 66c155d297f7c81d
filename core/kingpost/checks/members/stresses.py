"""Stresses in the sections of a solid timber member."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.members.loaded import Loaded
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, MEGA, Worst, ratio
from kingpost.checks.workings import stresses as workings
from kingpost.eurocode.members import k_shape


class Stresses:
    """Arrays are shaped (combinations, stations). `m_y` and `m_z` are bending stresses over their limits."""

    def __init__(self, loaded: Loaded) -> None:
        self.loaded, self.subject, self.f = loaded, loaded.subject, loaded.f
        self.forces, self.sections = forces, sections = loaded.forces, loaded.sections
        self.axial = ratio(forces.N, sections.A)
        # Beside a notch the axial force is off centre.
        self.bending_y = ratio(np.abs(forces.My + forces.N * sections.shift), sections.W_y)
        self.bending_y = np.maximum(self.bending_y, ratio(np.abs(forces.My), sections.W_y))
        self.bending_z = ratio(np.abs(forces.Mz), sections.W_z)
        self.f_my, self.f_mz = self.f.bending_at(forces.x, forces.My)
        self.m_y, self.m_z = self.bending_y / self.f_my, self.bending_z / self.f_mz
        self.V = np.hypot(forces.Vy, forces.Vz)
        self.shear = ratio(self.V, self.f.k_cr * sections.shear_area)

    def checks(self) -> Iterator[Check]:
        yield self._shear()
        if self.forces.Mx.any():
            yield from self._torsion()
        if (self.loaded.is_given & (self.axial >= 0)).any():
            yield self._tension()
        if (self.axial < 0).any():
            yield from self._compression()

    def _shear(self) -> Check:
        at, k_cr = Worst(self.shear, self.f.shear, self.loaded.is_given), self.f.k_cr
        peak = "4/3" if self.loaded.member.is_round else "1.5"
        area = at(self.sections.shear_area) * (4 / 3 if self.loaded.member.is_round else 1.5)
        working = f"tau_d = {peak} x {at(self.V):.0f} / ({k_cr:.3f} x {area:.0f})"
        steps = workings.shear(self.loaded, at.case)
        values = {"x": at(self.forces.x), "h": at(self.sections.h), "V": at(self.V) / KILO, "k_cr": k_cr}
        return self.subject.resistance("member.shear", at, "MPa", working, values, steps=steps)

    def _torsion(self) -> Iterator[Check]:
        sections, T = self.sections, np.abs(self.forces.Mx)
        shape, tau = k_shape(sections.b, sections.h, self.loaded.member.is_round), ratio(T, sections.W_t)
        at = Worst(tau, shape * self.f.shear)
        working = f"tau_tor,d = {at(T):.0f} / {at(sections.W_t):.0f}, against {at(shape):.3f} f_v,d"
        values = {"x": at(self.forces.x), "Mx": at(T) / MEGA, "k_shape": at(shape)}
        steps = workings.torsion(self.loaded, at.case, with_shear=False)
        yield self.subject.resistance("member.torsion", at, "MPa", working, values, steps=steps)
        twisted, sheared = tau / (shape * self.f.shear), self.shear / self.f.shear
        if (both := twisted * sheared > 0).any():
            at = Worst(twisted + sheared**2, where=both)
            working = f"{at(twisted):.3f} + {at(sheared):.3f}^2"
            values, steps = {"x": at(self.forces.x)}, workings.torsion(self.loaded, at.case, with_shear=True)
            yield self.subject.resistance("member.torsion_shear", at, "", working, values, steps=steps)

    def _tension(self) -> Check:
        sums = self.axial / self.f.tension + self.f.biaxial(self.m_y, self.m_z)
        at = Worst(sums, where=self.loaded.is_given & (self.axial >= 0))
        working = f"{at(self.axial):.2f} / {at(self.f.tension):.2f} + {self._bending_terms(at)}"
        values = {"sigma_t0d": at(self.axial), "f_t0d": at(self.f.tension), **self._bending_values(at)}
        steps = workings.tension_bending(self.loaded, at.case)
        return self.subject.resistance("member.tension_bending", at, "", working, values, steps=steps)

    def _compression(self) -> Iterator[Check]:
        at = Worst(-self.axial, self.f.compression)
        working = f"sigma_c,0,d = {-at(self.forces.N):.0f} / {at(self.sections.A):.0f}"
        values, steps = (
            {"x": at(self.forces.x)},
            workings.compression(self.loaded, at.case, with_bending=False),
        )
        yield self.subject.resistance("member.compression", at, "MPa", working, values, steps=steps)
        sums = (self.axial / self.f.compression) ** 2 + self.f.biaxial(self.m_y, self.m_z)
        at = Worst(sums, where=self.axial < 0)
        working = f"({-at(self.axial):.2f} / {at(self.f.compression):.2f})^2 + {self._bending_terms(at)}"
        values = {"sigma_c0d": -at(self.axial), "f_c0d": at(self.f.compression), **self._bending_values(at)}
        steps = workings.compression(self.loaded, at.case, with_bending=True)
        yield self.subject.resistance("member.compression_bending", at, "", working, values, steps=steps)

    def _bending_terms(self, at: Worst) -> str:
        about_y = at(self.m_y), f"{at(self.bending_y):.2f} / {at(self.f_my):.2f}"
        about_z = at(self.m_z), f"{at(self.bending_z):.2f} / {at(self.f_mz):.2f}"
        (_, first), (_, second) = sorted((about_y, about_z), key=lambda term: -term[0])
        return f"{first} + {self.f.k_m:g} x {second}"

    def _bending_values(self, at: Worst) -> dict[str, float]:
        return {
            "x": at(self.forces.x),
            "h": at(self.sections.h),
            "N": at(self.forces.N) / KILO,
            "My": at(self.forces.My) / MEGA,
            "Mz": at(self.forces.Mz) / MEGA,
            "sigma_myd": at(self.bending_y),
            "sigma_mzd": at(self.bending_z),
            "f_myd": at(self.f_my),
            "f_mzd": at(self.f_mz),
        }
