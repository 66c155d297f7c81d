"""Fasteners and cables as plain cylinders, for finding those that are in each other's way."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from kingpost.geometry.fasteners import fasteners
from kingpost.geometry.overlap import Rods
from kingpost.geometry.stack import Stack
from kingpost.maths.vectors import norms, unit
from kingpost.model.connectors import FastenerGroup
from kingpost.model.steel import Cable

# Cables may meet at their ends, so this many diameters of each end are left out.
FREE_END = 3.0


def fastener_rods(group: FastenerGroup, stack: Stack) -> Rods:
    """All shanks, then all heads, washers and nuts, kind by kind."""
    placed = fasteners(group, stack)
    of_shape = {
        shape: [(p.bottom, p.top, norms(p.outline.corners[0])) for p in shape.prisms(stack.frame)]
        for shape in {shape for shape, _ in placed}
    }
    sizes = np.array([of_shape[shape] for shape, _ in placed])
    origins = np.tile([frame.origin for _, frame in placed], (sizes.shape[1], 1))
    return Rods(origins, group.frame.z, *sizes.swapaxes(0, 1).reshape(-1, 3).T)


def cable_rods(cable: Cable, d: float) -> Iterator[Rods]:
    points = cable.curve()
    for index, (start, end) in enumerate(pairwise(points)):
        bottom, top = (
            FREE_END * d * (index == 0),
            norms(end - start) - FREE_END * d * (index == len(points) - 2),
        )
        if top > bottom:
            yield Rods(start[None], unit(end - start), *np.array([[bottom], [top], [d / 2]]))
