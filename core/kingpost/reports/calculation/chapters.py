"""A model's checks, sorted into chapters of like members and like joints."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from kingpost.checks.result import Check, Result, Verdict, severity, verdict_of
from kingpost.checks.rules import RULES
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.model.structure import Model
from kingpost.reports.calculation.likeness import Likeness

OF_THE_WHOLE = ("frame.", "comfort.")
WHOLE = "The whole structure"


@dataclass(eq=False)
class Entry:
    """A member, a cable, a loose plate or a joint. A member's verdict includes the checks at its joints."""

    name: str
    verdict: Verdict
    joint: Assembly | None = None
    checks: list[Check] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Chapter:
    """`checks` are the worst case of each rule, for each kind of part and connector."""

    number: str
    entries: list[Entry]
    checks: list[Check]

    @property
    def title(self) -> str:
        others = len(self.entries) - 1
        return self.entries[0].name + f", and {others} like it" * bool(others)

    @property
    def anchor(self) -> str:
        return f"section-{self.number}"

    @property
    def verdict(self) -> Verdict:
        worst, ratios = worst_of(self.entries).verdict, (e.verdict.utilisation for e in self.entries)
        return Verdict(worst.status, max((r for r in ratios if r is not None), default=None), worst.governing)


def worst_of(entries: Iterable[Entry]) -> Entry:
    unchecked = 1, True, 0.0
    return max(entries, key=lambda e: severity(e.verdict.governing) if e.verdict.governing else unchecked)


def chapters(model: Model, result: Result, likeness: Likeness, numbers: tuple[int, int]) -> list[Chapter]:
    """Those of the members, then those of the joints, with these two `numbers`."""
    joints = [Entry(joint.name, result.verdict(*joint.own_ids), joint) for joint in assemblies(model)]
    owners = {name: entry for entry in joints if entry.joint for name in entry.joint.own_ids}
    parts = {e.id: Entry(e.id, result.verdict(e.id)) for e in model.elements if e.id not in owners}
    whole: list[Check] = []
    for check in result.checks:
        entry = owners.get(check.group or "") or owners.get(check.part) or parts.get(check.part)
        (entry.checks if entry and not check.rule.startswith(OF_THE_WHOLE) else whole).append(check)
    like_parts, like_joints = defaultdict(list), defaultdict(list)
    for name, entry in parts.items():
        like_parts[likeness.kinds[name]].append(entry)
    for entry in joints:
        assert entry.joint
        like_joints[likeness.of_joint(entry.joint)].append(entry)
    first = [[Entry(WHOLE, verdict_of(whole), None, whole)]] if whole else []
    return [
        Chapter(f"{number}.{count}", entries, _worst_cases(entries, likeness))
        for number, groups in zip(
            numbers, ([*first, *like_parts.values()], like_joints.values()), strict=True
        )
        for count, entries in enumerate(groups, 1)
    ]


def _worst_cases(entries: list[Entry], likeness: Likeness) -> list[Check]:
    """A record without figures does not hide one that has them."""
    alike: dict[Hashable, list[Check]] = defaultdict(list)
    for check in (check for entry in entries for check in entry.checks):
        part, group = (likeness.kinds.get(name or "", -1) for name in (check.part, check.group))
        alike[list(RULES).index(check.rule), part, group, check.demand is None].append(check)
    return [max(alike[key], key=severity) for key in sorted(alike)]  # type: ignore[type-var]
