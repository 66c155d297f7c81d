"""Loads for fastener groups that have none, from the forces at their members' ends. kN and kNm."""

from dataclasses import replace

import numpy as np

from kingpost.maths.vectors import Array, cross, norms
from kingpost.model.bars import Bar, Forces
from kingpost.model.connectors import Connector, FastenerGroup, Load
from kingpost.model.index import Index
from kingpost.model.members import Member
from kingpost.model.structure import Model

METRE = 1e3
SAME_STATION = 10.0
PAST_FASTENERS = 50.0
EXCESS, SLACK = 1.1, (0.5, 0.1)
"""How much more than another a force and a moment may be, and still count as the same."""
END_ZONE = 3.0
"""In a member's largest sides."""


def components(row: Forces) -> Array:
    return np.array([(row.N, row.Vy, row.Vz), (row.Mx, row.My, row.Mz)])


def sides(member: Bar, combination: str, x: float) -> Array:
    """The forces just before and just after a station. Rows at one station count in their order."""
    x = float(np.clip(x, 0, member.length))
    rows = sorted((row for row in member.forces if row.combination == combination), key=lambda r: r.x or 0)
    stations, values = np.array([row.x or 0 for row in rows]), np.array([components(row) for row in rows])
    if len(near := values[abs(stations - x) <= SAME_STATION]) > 1:
        return near[[0, -1]]
    after = int(np.searchsorted(stations, x))
    pair = np.clip([after - 1, after], 0, len(rows) - 1)
    share = (x - stations[pair[0]]) / (float(np.ptp(stations[pair])) or np.inf)
    return np.array([values[pair[0]] + share * (values[pair[1]] - values[pair[0]])] * 2)


def grows(near: Array, far: Array, distance: float) -> bool:
    """Or reverses, by more than the shear accounts for."""
    (force, moment), found = norms(near), np.maximum(norms(far), norms(far - near))
    limits = EXCESS * np.array([force, moment + max(force, found[0]) * distance / METRE]) + SLACK
    return bool((found > limits).any())


def are_uneven(one: Array, other: Array, normal: Array, share: float, arm: float, noise: float) -> bool:
    """The forces and moments (..., 2, 3) that two sides bring. A moment counts as a force on `arm`."""

    def size(action: Array) -> float:
        return float((norms(action[..., 0, :]) + abs(action[..., 1, :] @ normal) / arm).max())

    return size(one - other) > share * size(one) + noise


def with_end_loads(model: Model) -> Model:
    index = Index(model.elements)
    return replace(model, fastener_groups=tuple(end_loaded(group, index) for group in model.fastener_groups))


def end_loaded(group: FastenerGroup, index: Index) -> FastenerGroup:
    """Only a group without loads gets any, if it is alone at the end of each member on one of its sides."""
    if any(any(load.force + load.moment) for load in group.loads):
        return group
    timber = [part for name in group.through if isinstance(part := index.parts[name], Member)]
    ending = [m for m in timber if m.forces and _is_alone_at_end(group, m, index.connectors[m.id])]
    has_steel = len(timber) < len(group.through)
    return _loaded(group, ending) if ending and (len(ending) == len(timber)) == has_steel else group


def _is_alone_at_end(group: FastenerGroup, member: Member, connectors: list[Connector]) -> bool:
    is_start = member.stations(group.origin) < member.length / 2
    from_end = member.stations(group.centres) if is_start else member.length - member.stations(group.centres)
    # A bearing only relieves the fasteners.
    others = (c for c in connectors if isinstance(c, FastenerGroup) and c.id != group.id)
    return from_end.min() <= END_ZONE * max(member.width, member.depth) and not any(
        (member.stations(other.origin) < member.length / 2) == is_start
        and abs(member.stations(other.origin) - member.length * (not is_start))
        < from_end.max() + END_ZONE * member.depth
        for other in others
    )


def _loaded(group: FastenerGroup, members: list[Member]) -> FastenerGroup:
    loads, doubt, centre = [], None, group.centres.mean(0)
    for name in sorted(set.intersection(*({row.combination for row in m.forces} for m in members))):
        actions = []
        for member in members:
            stations = member.stations(group.centres)
            is_start = bool(stations.mean() < member.length / 2)
            end, past = (
                (0, stations.max() + PAST_FASTENERS)
                if is_start
                else (member.length, stations.min() - PAST_FASTENERS)
            )
            near, far = (sides(member, name, x)[int(is_start)] for x in (end, past))
            if grows(near, far, abs(past - end)):
                doubt = (
                    f'the forces of "{member.id}" grow within the joint in "{name}"; give the group its loads'
                )
            frame = member.frame_at(end)
            force, moment = (-near if is_start else near) @ frame.axes
            arm = frame.origin - centre
            actions.append(
                [force, moment + cross(arm - (arm @ group.frame.z) * group.frame.z, force) / METRE]
            )
        if len(members) == 2 and are_uneven(
            np.array(actions[0]), np.array(actions[1]), group.frame.z, 0.02, 0.1, 1e-3
        ):
            doubt = f'"{members[0].id}" and "{members[1].id}" bring unequal forces in "{name}"'
        force, moment = np.sum(actions, axis=0).round(7).tolist()
        loads.append(Load(combination=name, on=tuple(m.id for m in members), force=force, moment=moment))
    return replace(group, loads=tuple(loads), doubt=group.doubt or doubt)
