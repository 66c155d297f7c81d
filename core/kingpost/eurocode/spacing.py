"""Minimum distances in mm: EN 1995-1-1 Table 8.4 (bolts) and Table 8.5 (dowels, as amended by A2).

`sine` and `cosine` belong to the angle between force and grain; their signs do not matter.
"""

from typing import Literal

import numpy as np

from kingpost.maths.vectors import Numbers

Kind = Literal["bolt", "dowel"]


def table(kind: Kind) -> str:
    return "EN 1995-1-1 Table 8.4" if kind == "bolt" else "EN 1995-1-1 Table 8.5"


def a_1(kind: Kind, d: float, cosine: Numbers) -> Numbers:
    return (4 + np.abs(cosine)) * d if kind == "bolt" else (3 + 2 * np.abs(cosine)) * d


def a_2(kind: Kind, d: float) -> float:
    return 4 * d if kind == "bolt" else 3 * d


def a_3t(d: float) -> float:
    return max(7 * d, 80.0)


def a_3c(kind: Kind, d: float, sine: Numbers) -> Numbers:
    if kind == "bolt":
        return d * np.maximum(1 + 6 * np.abs(sine), 4)
    return a_3t(d) * np.maximum(np.abs(sine), 0.5)


def a_4t(d: float, sine: Numbers) -> Numbers:
    return d * np.maximum(2 + 2 * np.abs(sine), 3)


def a_4c(d: float) -> float:
    return 3 * d
