"""A check as a calculation that can be followed by hand."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from kingpost.checks.result import Check


@dataclass(frozen=True)
class Step:
    """One line, in N, mm and degrees. A given has neither `formula` nor `numbers`."""

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    note: str


Working = Callable[[float, float, float], tuple[Step, ...]]
"""Gives the steps of a check with this demand, capacity and utilisation."""


class Derivation:
    """Steps that are worked out when they are first asked for."""

    def __init__(self, work: Callable[[], tuple[Step, ...]]) -> None:
        self._work = work

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        return self._work()

    def __deepcopy__(self, memo: object) -> "Derivation":
        return self

    def __reduce__(self) -> tuple[type["Derivation"], tuple[object]]:
        """The work refers to the whole design, so its outcome is pickled in its place."""
        return Derivation, (partial(tuple, self.steps),)


def steps_of(check: "Check") -> tuple[Step, ...]:
    """From what is given to the utilisation, which comes last. A check without figures has none."""
    derivation: Derivation | None = vars(check).get("derivation")
    return derivation.steps if derivation else ()
