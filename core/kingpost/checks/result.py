"""The one result type. Table, panel, colours and IFC are views of it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import InitVar, dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Literal

from kingpost.checks.rules import RULES
from kingpost.checks.steps import Derivation

Status = Literal["pass", "fail", "not_checked"]
STATUSES: tuple[Status, ...] = ("pass", "not_checked", "fail")
Value = float | str | bool
ORDER = {rule: index for index, rule in enumerate(RULES)}
MOST_MESSAGES = 5


@dataclass(frozen=True, kw_only=True)
class Check:
    """One rule for one part and group, at its governing fastener, section and combination."""

    rule: str
    clause: str
    part: str
    group: str | None = None
    combination: str | None = None
    demand: float | None = None
    capacity: float | None = None
    unit: str = ""
    utilisation: float | None = None
    status: Status
    values: Mapping[str, Value] = field(default_factory=dict)
    message: str
    working: str = ""
    points: tuple[tuple[float, ...], ...] = ()
    provisional: bool = False
    brittle: bool = False
    derivation: InitVar[Derivation | None] = None
    """For `steps_of`. It is no field, so `replace` keeps it, while `asdict` and comparisons leave it out."""

    def __post_init__(self, derivation: Derivation | None) -> None:
        object.__setattr__(self, "derivation", derivation)


@dataclass(frozen=True)
class Verdict:
    """How one element stands."""

    status: Status
    utilisation: float | None
    governing: Check | None


@dataclass(frozen=True, eq=False)
class PartChecks:
    """One part's records. Results share them while the part is unchanged, with what is known of them."""

    checks: tuple[Check, ...]

    @cached_property
    def groups(self) -> frozenset[str]:
        return frozenset(check.group for check in self.checks if check.group)

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    @cached_property
    def counts(self) -> tuple[int, ...]:
        """Of each of STATUSES."""
        return tuple(map([check.status for check in self.checks].count, STATUSES))

    @cached_property
    def rank(self) -> tuple[int, bool, float]:
        return severity(self.verdict.governing) if self.verdict.governing else (-1, False, 0)


@dataclass(frozen=True)
class Result:
    """`basis` lists the annex, the service class and every override, as lines of text."""

    checks: tuple[Check, ...]
    basis: tuple[str, ...] = ()

    @classmethod
    def of_parts(cls, parts: Mapping[str, PartChecks], basis: tuple[str, ...]) -> "Result":
        ordered = {name: parts[name] for name in sorted(parts)}
        result = cls(tuple(chain.from_iterable(part.checks for part in ordered.values())), basis)
        vars(result)["_parts"] = ordered
        return result

    @property
    def status(self) -> Literal["pass", "fail", "incomplete"]:
        worst = max(self._parts.values(), key=lambda part: part.rank, default=PartChecks(()))
        return "incomplete" if worst.verdict.status == "not_checked" else worst.verdict.status

    @property
    def utilisation(self) -> float | None:
        ratios = (part.verdict.utilisation for part in self._parts.values())
        return max((ratio for ratio in ratios if ratio is not None), default=None)

    def verdict(self, *ids: str) -> Verdict:
        """For the parts, cables or connections with these ids, taken together."""
        if len(ids) == 1 and ids[0] in self._parts and ids[0] not in self._parts_at:
            return self._parts[ids[0]].verdict
        return verdict_of(check for name in ids for check in self.checks_of(name))

    def checks_of(self, name: str) -> list[Check]:
        """Those with this id as their part or their group."""
        parts = sorted({name, *self._parts_at.get(name, ())} & self._parts.keys())
        return [check for part in parts for check in self._parts[part].checks if name in (part, check.group)]

    @cached_property
    def _parts(self) -> dict[str, PartChecks]:
        found = defaultdict(list)
        for check in self.checks:
            found[check.part].append(check)
        return {name: PartChecks(tuple(checks)) for name, checks in found.items()}

    @cached_property
    def _parts_at(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for name, part in self._parts.items():
            for group in part.groups:
                found[group].append(name)
        return found


def counts_of(result: Result) -> dict[Status, int]:
    columns = zip((0, 0, 0), *[part.counts for part in result._parts.values()], strict=True)
    return dict(zip(STATUSES, map(sum, columns), strict=True))


def changed_parts(before: Result, after: Result) -> set[str]:
    """Those whose records may differ."""
    old, new = before._parts, after._parts
    return (old.keys() - new.keys()) | {name for name, part in new.items() if old.get(name) is not part}


def changed_ids(before: Result, after: Result) -> set[str]:
    """Those parts, and the connections in them."""
    names = changed_parts(before, after)
    parts = (own[name] for own in (before._parts, after._parts) for name in names & own.keys())
    return names.union(*(part.groups for part in parts))


def severity(check: Check) -> tuple[int, bool, float]:
    """Sorts the check that matters most last."""
    return STATUSES.index(check.status), not RULES[check.rule].detailing, round(check.utilisation or 0, 7)


def verdict_of(checks: Iterable[Check]) -> Verdict:
    listed = list(checks)
    governing = max(listed, key=severity, default=None)
    ratios = [c.utilisation for c in listed if c.utilisation is not None and not RULES[c.rule].detailing]
    return Verdict(governing.status if governing else "not_checked", max(ratios, default=None), governing)


def one_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst record for each rule, part and group. Records without figures keep all their messages."""
    alike = defaultdict(list)
    for record in checks:
        alike[record.part, record.group or "", ORDER[record.rule]].append(record)
    kept = []
    for _, records in sorted(alike.items()):
        worst = max(sorted(records, key=lambda record: record.combination or ""), key=severity)
        if worst.demand is None:
            messages = sorted({record.message for record in records if record.status == worst.status})
            more = f" And {len(messages) - MOST_MESSAGES} more." if len(messages) > MOST_MESSAGES else ""
            worst = replace(worst, message=" ".join(messages[:MOST_MESSAGES]) + more)
        kept.append(worst)
    return tuple(kept)
