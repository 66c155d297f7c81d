"""Bolts and dowels in timber, EN 1995-1-1 section 8."""

import numpy as np

from kingpost.materials.timber import Family
from kingpost.maths.vectors import Numbers, clamp

LARGEST_DIAMETER = 30.0
SMALLEST_DIAMETER = 6.0
ROW_SPACING_FOR_FULL_EFFECT = 13.0


def yield_moment(d: float, f_uk: float) -> float:
    """M_y,Rk in Nmm. EN 1995-1-1 (8.30)."""
    return 0.3 * f_uk * d**2.6


def embedment_strength(d: float, rho_k: float, family: Family, alpha: Numbers) -> Numbers:
    """f_h,alpha,k in MPa. EN 1995-1-1 (8.31) to (8.33)."""
    k_90 = (0.9 if family == "hardwood" else 1.35) + 0.015 * d
    return 0.082 * (1 - 0.01 * d) * rho_k / (k_90 * np.sin(alpha) ** 2 + np.cos(alpha) ** 2)


def effective_number(n: int, a_1: float, d: float) -> float:
    """n_ef of a row loaded along the grain, and never less than one fastener. EN 1995-1-1 (8.34)."""
    return max(1.0, min(n, n**0.9 * (a_1 / (ROW_SPACING_FOR_FULL_EFFECT * d)) ** 0.25))


def row_efficiency(along_grain: Numbers, alpha: Numbers) -> Numbers:
    """n_ef/n at `alpha` (0 to 90 degrees), from its value along the grain. EN 1995-1-1 8.5.1.1(6)."""
    return along_grain + (1 - along_grain) * alpha / (np.pi / 2)


def plate_washer_diameter(t_steel: float, d: float) -> float:
    """The round washer that a steel plate counts as. EN 1995-1-1 8.5.2(3)."""
    return min(12 * t_steel, 4 * d)


def washer_bearing(area: Numbers, f_c90k: float) -> Numbers:
    """Characteristic capacity in N under a washer. EN 1995-1-1 8.5.2(2)."""
    return 3.0 * f_c90k * area


def plate_thickness_share(t_steel: Numbers, d: float, hole: float) -> Numbers:
    """0 for a thin plate, 1 for a thick one. A loose hole cannot clamp. EN 1995-1-1 8.2.3(1)."""
    return clamp(2 * t_steel / d - 1, 0, 1) * is_tight(d, hole)


def is_tight(d: float, hole: float) -> bool:
    return hole - d < 0.1 * d - 1e-9


def largest_plate_hole(d: float) -> float:
    """EN 1995-1-1 10.4.3(1)."""
    return d + max(2.0, 0.1 * d)


def slip_modulus(rho_mean: float, d: float, steel: bool) -> float:
    """K_ser in N/mm per fastener and shear plane. EN 1995-1-1 Table 7.1, 7.1(3)."""
    return rho_mean**1.5 * d / 23 * (2 if steel else 1)
