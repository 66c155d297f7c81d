"""Members and bearing, EN 1995-1-1 sections 2 and 6. Stresses in MPa."""

import numpy as np

from kingpost.materials.timber import Family
from kingpost.maths.vectors import Numbers

K_M = 0.7
STOCKY = 0.3
BEARING_SPREAD = 30.0


def shear_stress(V: Numbers, b: float, h: float, k_cr: float) -> Numbers:
    """tau_d of a rectangle. EN 1995-1-1 (6.13), (6.13a)."""
    return 1.5 * V / (k_cr * b * h)


def relative_slenderness(length: float, side: float, f_c0k: float, E_005: float) -> float:
    """lambda_rel of a rectangle that buckles in the direction of `side`. EN 1995-1-1 (6.21), (6.22)."""
    return length * 12**0.5 / side / np.pi * (f_c0k / E_005) ** 0.5


def k_c(lambda_rel: float, family: Family) -> float:
    """EN 1995-1-1 (6.25) to (6.29)."""
    if lambda_rel <= STOCKY:
        return 1.0
    beta_c = 0.1 if family == "glulam" else 0.2
    k = 0.5 * (1 + beta_c * (lambda_rel - STOCKY) + lambda_rel**2)
    return 1 / (k + (k**2 - lambda_rel**2) ** 0.5)


def critical_bending_stress(b: float, h: float, l_ef: float, E_005: float, G_005: float) -> float:
    """sigma_m,crit of a rectangle with h >= b. EN 1995-1-1 (6.31)."""
    I_z, I_tor, W_y = h * b**3 / 12, h * b**3 * (1 - 0.63 * b / h) / 3, b * h**2 / 6
    return np.pi * (E_005 * I_z * G_005 * I_tor) ** 0.5 / (l_ef * W_y)


def critical_bending_stress_softwood(b: float, h: float, l_ef: float, E_005: float) -> float:
    """sigma_m,crit. EN 1995-1-1 (6.32)."""
    return 0.78 * b**2 * E_005 / (h * l_ef)


def k_crit(lambda_rel_m: float) -> float:
    """EN 1995-1-1 (6.34)."""
    if lambda_rel_m <= 0.75:
        return 1.0
    return 1.56 - 0.75 * lambda_rel_m if lambda_rel_m <= 1.4 else 1 / lambda_rel_m**2


def k_c90(family: Family, support: str, length: float, longest: float | None) -> float:
    """EN 1995-1-1 6.1.5(3), (4), for a contact of `length` that is at least 2h from the next."""
    if family == "hardwood" or support == "unspecified":
        return 1.0
    if support == "continuous":
        return 1.5 if family == "glulam" else 1.25
    if family == "softwood":
        return 1.5
    return 1.75 if longest is None or length <= longest else 1.0


def compressive_strength_at_angle(f_c0d: Numbers, f_c90d: Numbers, k_c90: Numbers, alpha: float) -> Numbers:
    """f_c,alpha,d. EN 1995-1-1 (6.16)."""
    return f_c0d / (f_c0d / (k_c90 * f_c90d) * np.sin(alpha) ** 2 + np.cos(alpha) ** 2)


def final_deflection(w_G: float, w_Q: float, psi_2: float, k_def: float) -> float:
    """w_fin under the characteristic combination. EN 1995-1-1 (2.2) to (2.4)."""
    return w_G * (1 + k_def) + w_Q * (1 + psi_2 * k_def)


def quasi_permanent_deflection(w_G: float, w_Q: float, psi_2: float, k_def: float) -> float:
    """The final deflection under the quasi-permanent combination. EN 1995-1-1 2.2.3(3)."""
    return (w_G + psi_2 * w_Q) * (1 + k_def)
