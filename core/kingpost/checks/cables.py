"""Cables and rods against their resistance."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import rigging
from kingpost.maths.vectors import Array
from kingpost.model.steel import Cable


def tensions(design: Design, cable: Cable) -> Array:
    """In N, shaped (combinations, 1)."""
    given = {row.combination: row.N * KILO for row in cable.forces}
    return np.array([[given.get(name, 0.0)] for name in design.combinations])


def check_cable(design: Design, cable: Cable) -> Iterator[Check]:
    subject, product, N = design.subject(cable.id), design.scene.product(cable), tensions(design, cable)
    if reason := design.lacking(row.combination for row in cable.forces):
        yield subject.unchecked("member.forces", reason)
    if N.min() < 0:
        combination = design.combinations[int(N.argmin())]
        message = (
            f'"{cable.id}" is slack in "{combination}":'
            f" it cannot carry {-N.min() / KILO:.4g} kN of compression"
        )
        yield replace(subject.fault("cable.slack", message), combination=combination)
    if cable.forces and N.max() >= 0:
        limits = {"the maker's design force": product.design_force}
        if product.breaking_force:
            limits["the breaking force / (1.5 gamma_R)"] = product.breaking_force / (
                1.5 * design.annex.gamma_R
            )
        F_Rd, source = min((limit, name) for name, limit in limits.items() if limit)
        at = Worst(np.maximum(N, 0), F_Rd * KILO)
        values, steps = {"product": product.name}, rigging.cable(design, cable)
        yield subject.resistance("cable.tension", at, "kN", f"F_Rd is {source}", values, steps=steps)
