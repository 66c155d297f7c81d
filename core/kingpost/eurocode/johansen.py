"""Failure modes of one fastener in one shear plane, in N. EN 1995-1-1 8.2.2 and 8.2.3.

`f` is an embedment strength, `t` a timber thickness, `M` the yield moment and `F_ax` the axial capacity
of a bolt. For dowels, or without the rope effect, `F_ax` is 0.
"""

import numpy as np

from kingpost.maths.vectors import Numbers

Modes = dict[str, Numbers]
"""Capacities by the letter of their mode."""

ROPE_LIMIT = 0.25


def _with_rope(johansen: Numbers, F_ax: Numbers) -> Numbers:
    return johansen + np.minimum(F_ax / 4, ROPE_LIMIT * johansen)


def timber_single_shear(
    f_1: Numbers, t_1: Numbers, f_2: Numbers, t_2: Numbers, d: float, M: float, F_ax: Numbers
) -> Modes:
    """(8.6)."""
    beta, q = f_2 / f_1, t_2 / t_1
    root = np.sqrt(beta + 2 * beta**2 * (1 + q + q**2) + beta**3 * q**2)
    return {
        "a": f_1 * t_1 * d,
        "b": f_2 * t_2 * d,
        "c": _with_rope(f_1 * t_1 * d / (1 + beta) * (root - beta * (1 + q)), F_ax),
        "d": _with_rope(_one_hinge(f_1, t_1, f_2, d, M), F_ax),
        "e": _with_rope(_one_hinge(f_2, t_2, f_1, d, M), F_ax),
        "f": _with_rope(1.15 * np.sqrt(2 * beta / (1 + beta) * 2 * M * f_1 * d), F_ax),
    }


def timber_double_shear(
    f_1: Numbers, t_1: Numbers, f_2: Numbers, t_2: Numbers, d: float, M: float, F_ax: Numbers
) -> Modes:
    """(8.7). Member 1 is the side, member 2 the middle."""
    single = timber_single_shear(f_1, t_1, f_2, t_2, d, M, F_ax)
    return {"g": single["a"], "h": single["b"] / 2, "j": single["d"], "k": single["f"]}


def _one_hinge(f: Numbers, t: Numbers, f_other: Numbers, d: float, M: float) -> Numbers:
    beta = f_other / f
    root = np.sqrt(2 * beta * (1 + beta) + 4 * beta * (2 + beta) * M / (f * d * t**2))
    return 1.05 * f * t * d / (2 + beta) * (root - beta)


def one_thin_plate(f: Numbers, t: Numbers, d: float, M: float, F_ax: Numbers) -> Modes:
    """(8.9)."""
    return {"a": 0.4 * f * t * d, "b": _with_rope(1.15 * np.sqrt(2 * M * f * d), F_ax)}


def one_thick_plate(f: Numbers, t: Numbers, d: float, M: float, F_ax: Numbers) -> Modes:
    """(8.10)."""
    return {
        "c": f * t * d,
        "d": _with_rope(f * t * d * (np.sqrt(2 + 4 * M / (f * d * t**2)) - 1), F_ax),
        "e": _with_rope(2.3 * np.sqrt(M * f * d), F_ax),
    }


def central_plate(f: Numbers, t: Numbers, d: float, M: float, F_ax: Numbers) -> Modes:
    """(8.11)."""
    return dict(zip("fgh", one_thick_plate(f, t, d, M, F_ax).values(), strict=True))


def two_thin_plates(f: Numbers, t: Numbers, d: float, M: float, F_ax: Numbers) -> Modes:
    """(8.12)."""
    return {"j": 0.5 * f * t * d, "k": one_thin_plate(f, t, d, M, F_ax)["b"]}


def two_thick_plates(f: Numbers, t: Numbers, d: float, M: float, F_ax: Numbers) -> Modes:
    """(8.13)."""
    return {"l": 0.5 * f * t * d, "m": one_thick_plate(f, t, d, M, F_ax)["e"]}


def yields(mode: str, steel: bool) -> bool:
    """Whether the fastener forms a hinge in this mode, which makes the failure ductile."""
    return mode in ("bdeghkm" if steel else "defjk")
