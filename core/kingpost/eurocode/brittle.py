"""Timber that fails round a group of fasteners: splitting, block shear and plug shear."""

import numpy as np

from kingpost.maths.vectors import Array


def splitting_capacity(b: float, h: float, h_e: float) -> float:
    """F_90,Rk in N, softwood. EN 1995-1-1 (8.4)."""
    return 14 * b * (h_e / (1 - h_e / h)) ** 0.5


def german_splitting_capacity(t_ef: float, h: float, rows: Array, a_r: float, f_t90k: float) -> float:
    """F_90,Rk in N. `rows` are distances from the unloaded edge. DIN EN 1995-1-1/NA, NCI to 8.1.4."""
    k_s = max(1, 0.7 + 1.4 * a_r / h)
    k_r = len(rows) / np.sum((rows.min() / rows) ** 2)
    return k_s * k_r * (6.5 + 18 * (1 - rows.min() / h) ** 2) * (t_ef * h) ** 0.8 * f_t90k


def plug_depth(mode: str, t: float, f_h: float, d: float, M: float) -> float | None:
    """t_ef in mm; None where the block has the timber's whole thickness. EN 1995-1-1 (A.6), (A.7)."""
    if mode == "a":
        return 0.4 * t
    if mode == "b":
        return 1.4 * (M / (f_h * d)) ** 0.5
    if mode in "eh":
        return 2 * (M / (f_h * d)) ** 0.5
    return t * ((2 + 4 * M / (f_h * d * t**2)) ** 0.5 - 1) if mode in "dg" else None


def block_shear_area(L_net_v: float, L_net_t: float, t: float, t_ef: float | None) -> float:
    """A_net,v in mm2. EN 1995-1-1 (A.3), but a plug is never stronger than the whole block."""
    return L_net_v * t if t_ef is None else min(L_net_v * t, L_net_v / 2 * (L_net_t + 2 * t_ef))


def block_shear_capacity(A_net_t: float, A_net_v: float, f_t0k: float, f_vk: float) -> float:
    """F_bs,Rk in N. EN 1995-1-1 (A.1)."""
    return max(1.5 * A_net_t * f_t0k, 0.7 * A_net_v * f_vk)
