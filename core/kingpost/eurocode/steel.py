"""Steel plates, bolts, pins and welds. Characteristic resistances; the caller divides by gamma_M."""

import numpy as np

from kingpost.materials.steel import SHEAR_MODULUS, YOUNGS_MODULUS
from kingpost.maths.vectors import Numbers, clamp

LEAST_EDGE = 1.2
LEAST_PITCH_ALONG = 2.2
LEAST_PITCH_ACROSS = 2.4
CURVE_A = 0.21
CURVE_B = 0.34
CURVE_C = 0.49
CURVE_D = 0.76
# Limits on c/t over epsilon; that of a round tube is on d/t over epsilon squared.
MOST_SLENDER_OUTSTAND = 14.0
MOST_SLENDER_TUBE = 90.0
MOST_SLENDER_IN_SHEAR = 60.0


def bolt_tension(f_ub: float, A_s: float) -> float:
    """F_t,Rk in N. EN 1993-1-8 Table 3.4."""
    return 0.9 * f_ub * A_s


def punching(d_m: float, t: Numbers, f_u: float) -> Numbers:
    """B_p,Rk in N. EN 1993-1-8 Table 3.4."""
    return 0.6 * np.pi * d_m * t * f_u


def long_joint_factor(L_j: Numbers, d: float) -> Numbers:
    """beta_Lf. EN 1993-1-8 (3.5)."""
    return clamp(1 - (L_j - 15 * d) / (200 * d), 0.75, 1)


def bearing_factor(
    e_1: Numbers, p_1: Numbers, e_2: Numbers, p_2: Numbers, d_0: float, strength_ratio: float
) -> Numbers:
    """k_1 alpha_b, with `strength_ratio` f_ub/f_u and inf for a missing pitch. EN 1993-1-8 Table 3.4."""
    alpha_b = np.minimum(np.minimum(e_1 / (3 * d_0), p_1 / (3 * d_0) - 0.25), min(strength_ratio, 1))
    k_1 = np.minimum(np.minimum(2.8 * e_2, 1.4 * p_2) / d_0 - 1.7, 2.5)
    return np.maximum(k_1, 0) * np.maximum(alpha_b, 0)


def is_oversize(d: float, d_0: float) -> bool:
    """Wider than EN 1090-2 Table 11 and EN 1993-1-8 3.6.1(5) allow a normal hole to be."""
    return d_0 - d > (3 if d >= 27 else 2 if d >= 12 else 1) + 1e-6


def largest_oversize_hole(d: float) -> float:
    """EN 1090-2 Table 11."""
    return d + (8 if d >= 27 else 6 if d >= 24 else 4 if d >= 16 else 3)


def block_tearing(A_nt: float, A_nv: float, f_ud: float, f_yd: float, eccentric: bool) -> float:
    """V_eff,Rd in N, from f_u/gamma_M2 and f_y/gamma_M0. EN 1993-1-8 (3.9), (3.10)."""
    return (0.5 if eccentric else 1) * f_ud * A_nt + f_yd * A_nv / 3**0.5


def buckling_reduction(f_y: float, sigma_cr: Numbers, imperfection: float) -> Numbers:
    """chi. EN 1993-1-1 (6.49), (6.56)."""
    slenderness = np.sqrt(f_y / sigma_cr)
    phi = 0.5 * (1 + imperfection * (slenderness - 0.2) + slenderness**2)
    return np.minimum(1, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))


def imperfections(kind: str, h: float, b: float, hot_finished: bool) -> tuple[float, float]:
    """alpha about y and z, for flanges up to 40 mm. EN 1993-1-1 Tables 6.1, 6.2."""
    if kind != "I":
        return (CURVE_A, CURVE_A) if hot_finished else (CURVE_C, CURVE_C)
    return (CURVE_A, CURVE_B) if h / b > 1.2 else (CURVE_B, CURVE_C)


def interaction_factor(slenderness: float, n: Numbers) -> Numbers:
    """k_yy or k_zz of an elastic section under a constant moment. EN 1993-1-1 Table B.1."""
    return 1 + 0.6 * min(slenderness, 1) * n


def most_slender_wall(psi: Numbers) -> Numbers:
    """c/t over epsilon of an internal part in class 3, for the stress ratio psi. EN 1993-1-1 Table 5.2."""
    return 42 / (0.67 + 0.33 * np.maximum(psi, -1))


def strip_buckling_stress(t: float, length: Numbers) -> Numbers:
    """Euler's stress in MPa of a flat strip."""
    return np.pi**2 * YOUNGS_MODULUS * t**2 / (12 * length**2)


def strip_lateral_buckling_stress(t: float, h: Numbers, length: Numbers) -> Numbers:
    """M_cr/W in MPa of a flat strip under a constant moment in its plane."""
    return np.pi * t**2 * (YOUNGS_MODULUS * SHEAR_MODULUS) ** 0.5 / (length * h)


def pin_shear(d: float, f_up: float) -> float:
    """F_v,Rk in N per plane. EN 1993-1-8 Table 3.10."""
    return 0.6 * np.pi * d**2 / 4 * f_up


def pin_bending(d: float, f_yp: float) -> float:
    """M_Rk in Nmm. EN 1993-1-8 Table 3.10."""
    return 1.5 * np.pi * d**3 / 32 * f_yp


def pin_moment(F: Numbers, middle: float, outer: float, gap: float) -> Numbers:
    """M_Ed in Nmm. EN 1993-1-8 Figure 3.11."""
    return F * (middle + 4 * gap + 2 * outer) / 8


def lug_resistance(a: Numbers, c: Numbers, d_0: float, t: float, f_y: float) -> Numbers:
    """The force in N for which end `a` and side `c` just suffice. EN 1993-1-8 Table 3.9, type A."""
    return 2 * t * f_y * np.maximum(np.minimum(a - 2 * d_0 / 3, c - d_0 / 3), 0)


def weld_stress(sigma_perp: Numbers, tau_perp: Numbers, tau_par: Numbers, beta_w: float) -> Numbers:
    """The stress in MPa that must not pass f_u/gamma_M2, by both limits of EN 1993-1-8 (4.1)."""
    combined = beta_w * np.sqrt(sigma_perp**2 + 3 * (tau_perp**2 + tau_par**2))
    return np.maximum(combined, np.abs(sigma_perp) / 0.9)


def long_weld_factor(length: float, a: float) -> float:
    """beta_Lw,1. EN 1993-1-8 (4.9)."""
    return max(0.0, min(1.0, 1.2 - 0.2 * length / (150 * a)))
