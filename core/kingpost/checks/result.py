"""The one result type. Table, panel, colours and IFC are views of it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import InitVar, dataclass, field
from functools import cached_property
from typing import Literal

from kingpost.checks.rules import RULES
from kingpost.checks.steps import Derivation

Status = Literal["pass", "fail", "not_checked"]
Value = float | str | bool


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


@dataclass(frozen=True)
class Result:
    """`basis` lists the annex, the service class and every override, as lines of text."""

    checks: tuple[Check, ...]
    basis: tuple[str, ...] = ()

    @property
    def status(self) -> Literal["pass", "fail", "incomplete"]:
        status = verdict_of(self.checks).status
        return "incomplete" if status == "not_checked" else status

    @property
    def utilisation(self) -> float | None:
        return verdict_of(self.checks).utilisation

    def verdict(self, *ids: str) -> Verdict:
        """For the parts, cables or connections with these ids, taken together."""
        return verdict_of(check for element in ids for check in self._by_element.get(element, ()))

    @cached_property
    def _by_element(self) -> dict[str | None, list[Check]]:
        found: dict[str | None, list[Check]] = defaultdict(list)
        for check in self.checks:
            found[check.part].append(check)
            found[check.group].append(check)
        return found


def severity(check: Check) -> tuple[int, bool, float]:
    """Sorts the check that matters most last."""
    rank = ("pass", "not_checked", "fail").index(check.status)
    return rank, not RULES[check.rule].detailing, round(check.utilisation or 0, 7)


def verdict_of(checks: Iterable[Check]) -> Verdict:
    listed = list(checks)
    governing = max(listed, key=severity, default=None)
    ratios = [c.utilisation for c in listed if c.utilisation is not None and not RULES[c.rule].detailing]
    return Verdict(governing.status if governing else "not_checked", max(ratios, default=None), governing)
