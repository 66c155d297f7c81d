"""The N-M diagrams of a rectangular column, by second-order theory and by the Eurocode."""

from collections.abc import Callable

import numpy as np

from kingpost.advice.columns.theories import BeamColumn, greatest
from kingpost.checks.diagram import peak
from kingpost.checks.members.stability import Stability, lateral_factors
from kingpost.eurocode.members import K_M, STOCKY
from kingpost.maths.vectors import Array, Numbers

RAYS = 91


class Interaction:
    """Strengths and moduli are characteristic, so forces are divided by their k_mod / gamma_M."""

    def __init__(self, stability: Stability) -> None:
        f, forces, timber = stability.f, stability.stresses.forces, stability.f.timber
        axes = [0, 1] if stability.is_upright else [1, 0]
        self.factors = f.design.timber_factor(timber)[:, 0]
        moments = np.hstack([peak(np.abs(forces.My)), peak(np.abs(forces.Mz))])[:, axes]
        self.forces = np.hstack([peak(np.maximum(-forces.N, 0)), moments])
        """N, and the moments about the strong and the weak axis, for each combination."""
        (b, h), lengths, k_h = (
            sorted(stability.sizes),
            np.take(stability.lengths, axes),
            np.take(f.k_h[1:], axes),
        )
        self.column = BeamColumn(
            b=b,
            h=h,
            strong_length=lengths[0],
            weak_length=lengths[1],
            lateral_length=stability.l_ef,
            E=timber.E_005,
            G=timber.G_005 or timber.E_005 / 16,
            f_c=timber.f_c0k,
            f_strong=k_h[0] * timber.f_mk,
            f_weak=k_h[1] * timber.f_mk,
        )
        self._k_c, self._is_stocky = stability.k_c[axes], max(stability.slenderness) <= STOCKY
        self._k_crit = lateral_factors(timber, b, h, stability.l_ef)["k_crit"]

    def utilisations(self, holds: Callable[[Array, Array, Array], Array]) -> Array:
        """The inverse of the factor by which each combination's forces may grow."""
        forces = self.forces / self.factors[:, None]
        above = 2 / np.maximum((forces / self.column.resistances).max(1), 1e-12)
        return 1 / greatest(lambda factor: holds(*(factor * forces.T)), above)

    def curve(self, holds: Callable[[Array, Array, Array], Array], row: int) -> Array:
        """Rows of design N and M, beside the combination's moment about the weak axis."""
        weak, (N_R, M_R, _) = self.forces[row, 2] / self.factors[row], self.column.resistances
        angles = np.linspace(0, np.pi / 2, RAYS)
        N, M = N_R * self._k_c.min() * np.cos(angles), M_R * self._k_crit * np.sin(angles)
        above = np.full(RAYS, 2 / min(self._k_c.min(), self._k_crit))
        reach = greatest(lambda factor: holds(factor * N, factor * M, weak), above)
        return self.factors[row] * reach[:, None] * np.column_stack([N, M])

    def meets_eurocode(self, N: Array, M: Array, M_weak: Numbers) -> Array:
        """EN 1995-1-1 (6.19), (6.20), (6.23), (6.24), (6.33) and (6.35), as the checks apply them."""
        (N_R, M_R, M_weak_R), (k_strong, k_weak) = self.column.resistances, self._k_c
        c, strong, weak = N / N_R, M / M_R, M_weak / M_weak_R
        pressed = (c**2, c**2) if self._is_stocky else (c / k_strong, c / k_weak)
        m, sideways = strong / self._k_crit, weak * (self._k_crit < 1)
        sums = [pressed[0] + strong + K_M * weak, pressed[1] + K_M * strong + weak]
        return np.max([c, *sums, m + K_M * sideways, m**2 + c / k_weak + sideways], axis=0) <= 1
