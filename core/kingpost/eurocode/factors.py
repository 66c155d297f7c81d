"""Modification factors of EN 1995-1-1 section 3."""

from typing import Literal, get_args

from kingpost.materials.timber import Timber

Duration = Literal["permanent", "long", "medium", "short", "instantaneous"]


def k_mod(service_class: int, duration: Duration) -> float:
    """EN 1995-1-1 Table 3.1, solid timber and glulam."""
    values = (0.5, 0.55, 0.65, 0.7, 0.9) if service_class == 3 else (0.6, 0.7, 0.8, 0.9, 1.1)
    return values[get_args(Duration).index(duration)]


def k_def(service_class: int) -> float:
    """EN 1995-1-1 Table 3.2, solid timber and glulam."""
    return {1: 0.6, 2: 0.8, 3: 2.0}[service_class]


def k_h(timber: Timber, h: float) -> float:
    """Size factor on f_m,k and f_t,0,k. EN 1995-1-1 (3.1), (3.2)."""
    if timber.family == "glulam":
        return max(1.0, min((600 / h) ** 0.1, 1.1))
    return max(1.0, min((150 / h) ** 0.2, 1.3)) if timber.rho_k <= 700 else 1.0
