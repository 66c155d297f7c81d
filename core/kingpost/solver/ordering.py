"""The order in which to eliminate a mesh's nodes."""

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from kingpost.maths.vectors import Array
from kingpost.solver.mesh import GROUND

BAND_ADVANTAGE = 20
"""LAPACK's banded Cholesky gets through this many times the work of SuperLU in the same time."""


def elimination_order(positions: Array, pairs: Array) -> tuple[Array, bool]:
    """And whether it is one for a band, which suits compact grids, or else the one with the least fill."""
    first, second = pairs[(pairs != GROUND).all(-1)].T
    count = len(positions)
    nodes = np.arange(count)
    # Any dominant diagonal will do: only the places of the factors' terms matter.
    terms = np.r_[np.ones(2 * len(first)), np.full(count, 2 * len(first) + 1)]
    graph = csc_matrix((terms, (np.r_[first, second, nodes], np.r_[second, first, nodes])), (count, count))
    trial = splu(graph, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def width(order: Array) -> float:
        places = order.argsort()
        return float(np.abs(places[first] - places[second]).max(initial=0) + 1)

    # Cuthill and McKee cross a grid diagonally, so going from gridline to gridline is often narrower.
    along_axes = (np.lexsort(np.roll(positions.round().T, turn, 0)) for turn in range(3))
    for_band = min(reverse_cuthill_mckee(graph, symmetric_mode=True), *along_axes, key=width)
    if count * width(for_band) ** 2 < BAND_ADVANTAGE * (np.diff(trial.L.indptr) ** 2.0).sum():
        return for_band, True
    return trial.perm_c.argsort(), False
