"""What hangs on a model's members, and where their joints go when they move."""

from collections.abc import Mapping

import numpy as np

from kingpost.analysis.end_forces import END_ZONE
from kingpost.maths.vectors import Array, norms
from kingpost.model.assemblies import assemblies
from kingpost.model.connectors import Connector, FastenerGroup
from kingpost.model.members import Member
from kingpost.model.structure import Model
from kingpost_ifc.importing.faces import FLAT


def in_use(model: Model) -> set[str]:
    """The ids that a connector or the analysis names."""
    names = {name for element in model.elements if isinstance(element, Connector) for name in element.joins}
    if analysis := model.analysis:
        names |= {entry.on or "" for entry in (*analysis.loads, *analysis.supports)}  # type: ignore[attr-defined]
        names |= {name for junction in analysis.junctions for name in junction.parts}
        names |= {limit.member for limit in analysis.deflections}
        names |= set(analysis.comfort.decks if analysis.comfort else ())
    return names


def joint_shifts(model: Model, revised: Mapping[str, Member]) -> dict[str, Array]:
    """By plate and connector. A joint goes along only if all that it joins shift alike, without turning."""
    members, shifts = {member.id: member for member in model.members}, dict[str, Array]()
    for assembly in assemblies(model):
        groups = [group for group in assembly.connectors if isinstance(group, FastenerGroup)]
        if not groups or not all(name in members and name in revised for name in assembly.joined):
            continue
        centre = np.concatenate([group.centres for group in groups]).mean(0)
        found = [_shift_at(centre, members[name], revised[name]) for name in assembly.joined]
        if found and norms(found[0]) > FLAT and norms(np.subtract(found, found[0])).max() < FLAT:
            shifts |= dict.fromkeys(assembly.own_ids, found[0])
    return shifts


def _shift_at(point: Array, old: Member, new: Member) -> Array:
    """That of the end near the point; elsewhere a change of length moves nothing. NaN if it has turned."""
    start, end = np.array([new.start, new.end]) - [old.start, old.end]
    if np.abs(new.frame.axes - old.frame.axes).max() * old.length > FLAT:
        return np.full(3, np.nan)
    x = float(old.stations(point))
    if min(x, old.length - x) < END_ZONE * max(old.width, old.depth) or norms(end - start) < FLAT:
        return start if x < old.length / 2 else end
    return start - (start @ old.frame.x) * old.frame.x
