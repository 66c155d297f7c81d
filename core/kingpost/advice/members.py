"""The member and the combination that advice is asked for."""

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.incremental import analysed
from kingpost.checks.members.loaded import Loaded
from kingpost.errors import InputError, unknown
from kingpost.maths.vectors import Array
from kingpost.model.structure import Model


def loaded_member(model: Model, name: str) -> Loaded:
    """Under its typed forces, those of its span, or those of the model's analysis."""
    if name not in (names := [member.id for member in model.members]):
        raise unknown("timber member", name, names)
    model = analysed(model).model if model.analysis else model
    member = next(member for member in model.members if member.id == name)
    if not member.material:
        raise InputError(f'members "{name}": has no grade')
    if not member.forces and not member.span:
        raise InputError(f'members "{name}": has neither forces nor a span')
    return Loaded(Design(model), member, {})


def combinations_of(loaded: Loaded) -> list[str]:
    """Those in which it has forces."""
    return [name for name, given in zip(loaded.design.combinations, loaded.is_given, strict=True) if given]


def chosen_row(loaded: Loaded, combination: str | None, severity: Array) -> int:
    """The number of the combination; without a name, of the most severe."""
    if combination is None:
        return int(np.where(loaded.diagram.is_given, severity, -np.inf).argmax())
    if combination not in (given := combinations_of(loaded)):
        raise unknown("combination", combination, given)
    return loaded.design.combinations.index(combination)
