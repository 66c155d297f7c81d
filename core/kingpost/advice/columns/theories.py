"""Two theories of the timber column. N and mm."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from kingpost.eurocode.members import torsion_constant
from kingpost.maths.vectors import Array, Numbers

SPRUCE = 0.9
"""The c of Ylinen's curve of stress and strain."""
BOW = 0.0035
HALVINGS = 50


def tangent_modulus_share(slenderness: Numbers, E: float, F_u: float, B: Numbers = 1.0) -> Numbers:
    """F_cr / F_u. Malhotra, IABSE Congress 1980; rearranged so that it holds at no slenderness too."""
    euler, crushing = B * np.pi**2 * E, F_u * slenderness**2
    S = euler + crushing
    return 2 * euler / (S + np.sqrt(S**2 - 4 * SPRUCE * euler * crushing))


@dataclass(frozen=True, kw_only=True)
class BeamColumn:
    """A bowed rectangle with h >= b, under constant moments. Larsen, CIB-W18 8-15-1.

    His column has one length and no moment about its weak axis. A length of 0 is held.
    """

    b: float
    h: float
    strong_length: float
    weak_length: float
    lateral_length: float
    E: float
    G: float
    f_c: float
    f_strong: float
    f_weak: float

    @property
    def resistances(self) -> Array:
        """Of the section, to N and to the two moments."""
        return self.b * self.h * np.array([self.f_c, self.f_strong * self.h / 6, self.f_weak * self.b / 6])

    def holds(self, N: Array, M: Array, M_weak: Numbers) -> Array:
        """Whether it is stable, and its corner within the strength. N is compression."""
        area = self.b * self.h
        I_x, I_y = area * self.h**2 / 12, area * self.b**2 / 12
        euler_x, euler_y = np.pi**2 * self.E * I_x, np.pi**2 * self.E * I_y
        GI = self.G * torsion_constant(self.b, self.h) - N * (I_x + I_y) / area
        twisting = M**2 / _positive(GI)
        in_plane = 1 - N * self.strong_length**2 / euler_x
        D = 1 - (N * self.weak_length**2 + (1 - I_y / I_x) * twisting * self.lateral_length**2) / euler_y
        M_x = (M + N * BOW * self.strong_length) / _positive(in_plane)
        M_y = (M_weak + BOW * (N * self.weak_length + twisting * self.lateral_length)) / _positive(D)
        N_R, M_xR, M_yR = self.resistances
        is_stable = (in_plane > 0) & (D > 0) & ((GI > 0) | (not self.lateral_length))
        return is_stable & (N / N_R + M_x / M_xR + M_y / M_yR <= 1)


def _positive(values: Array) -> Array:
    return np.maximum(values, 1e-12)


def greatest(holds: Callable[[Array], Array], above: Array) -> Array:
    """The factors up to which something holds. It holds at none that is `above`."""
    low, high = np.zeros_like(above), above
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        is_held = holds(middle)
        low, high = np.where(is_held, middle, low), np.where(is_held, high, middle)
    return low
