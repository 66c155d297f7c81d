"""Which members get a piece of advice, where like ones share it."""

from collections import defaultdict
from collections.abc import Collection

from kingpost.checks.result import Check, Result
from kingpost.model.structure import Model
from kingpost.reports.calculation.likeness import Likeness


def worst_of_each_kind(model: Model, result: Result, rules: Collection[str]) -> list[tuple[str, Check]]:
    """A title, and the highest check by these rules, for each kind of timber member that has one."""
    kinds, alike = Likeness(model).kinds, defaultdict(list)
    for member in model.members:
        own = [c for c in result.checks_of(member.id) if c.rule in rules and c.utilisation]
        if own:
            alike[kinds[member.id]].append(max(own, key=_utilisation))
    return [
        (worst.part + f", the worst of {len(checks)} alike" * (len(checks) > 1), worst)
        for checks in alike.values()
        for worst in [max(checks, key=_utilisation)]
    ]


def _utilisation(check: Check) -> float:
    return round(check.utilisation or 0, 7)
