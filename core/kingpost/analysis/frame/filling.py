"""A model with the forces that its analysis has found."""

from dataclasses import replace
from typing import Any

import numpy as np

from kingpost.analysis.frame.connectors import ConnectorLoads
from kingpost.analysis.frame.solution import FrameSolution
from kingpost.maths.vectors import Array
from kingpost.model.bars import Forces
from kingpost.model.basis import Combination
from kingpost.model.connectors import Connector, Load
from kingpost.model.members import Member
from kingpost.model.steel import Tension
from kingpost.model.structure import Model, in_lists

FILE_UNITS = np.repeat([1e3, 1e6], 3)
COMPONENTS = ("N", "Vy", "Vz", "Mx", "My", "Mz")
NOISE = 1e-7


def filled(solution: FrameSolution, connectors: ConnectorLoads) -> Model:
    """Typed forces stay, in their own combinations."""
    model, assembly, names = solution.model, solution.assembly, [c.name for c in solution.combinations]
    largest = max(float(np.abs(forces.response.forces[:, :3]).max()) for forces in solution.ultimate) / 1e3
    solved, elements = list(zip(names, solution.ultimate, strict=True)), []
    loaded = {load.on for load in solution.analysis.loads}

    def tidy(values: Array) -> Any:
        """Rounding noise would count as torsion or as a load on an edge."""
        scaled = values.reshape(-1, 6) / FILE_UNITS
        return (scaled * (np.abs(scaled) > NOISE * largest + 1e-4)).round(6).tolist()

    for element in model.elements:
        changes: dict[str, Any] = {}
        if chain := assembly.chains.get(element.id):
            tables = [(name, forces.along(chain)) for name, forces in solved]
            changes["forces"] = chain.member.forces + tuple(
                Forces(combination=name, x=x, **dict(zip(COMPONENTS, row, strict=True)))
                for name, table in tables
                for x, row in zip(table[:, 0].tolist(), tidy(table[:, 1:]), strict=True)
            )
            if isinstance(element, Member) and element.id in loaded and element.buckling.lateral is None:
                # As on a span, the loads are taken to stand on the top edge.
                lateral = element.form.axis_length + 2 * element.form.depths[1]
                changes["buckling"] = replace(element.buckling, lateral=lateral)
        elif rope := assembly.rigging.ropes.get(element.id):
            found = (
                Tension(combination=name, N=round(forces.tension(rope) / 1e3, 6)) for name, forces in solved
            )
            changes["forces"] = (*rope.cable.forces, *found)
        elif isinstance(element, Connector) and element.id in connectors.found:
            on, actions = connectors.found[element.id]
            rows = zip(names, tidy(actions), strict=True)
            changes["loads"] = (
                *element.loads,
                *(Load(combination=n, on=on, force=r[:3], moment=r[3:]) for n, r in rows),
            )
            if element.id in connectors.doubts:
                changes["doubt"] = connectors.doubts[element.id]
        elements.append(replace(element, **changes) if changes else element)
    combinations = (
        *model.combinations,
        *(Combination(id=c.name, duration=c.duration) for c in solution.combinations),
    )
    return replace(model, combinations=combinations, analysis=None, **in_lists(elements))
