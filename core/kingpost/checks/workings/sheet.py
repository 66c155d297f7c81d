"""The sheet on which a derivation is written."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import isclose
from typing import Concatenate, ParamSpec

from kingpost.checks.steps import Step
from kingpost.checks.workings.formulas import SYMBOL, value_of, with_figures
from kingpost.maths.vectors import Numbers

UTILISATION = "eta"
NO_CAPACITY = "there is no capacity"
MEASURED = "measured in the model"
Arguments = ParamSpec("Arguments")


class Sheet:
    """For a check with these figures, in N and mm. Steps that its utilisation does not need are left out."""

    def __init__(self, demand: float, capacity: float, utilisation: float) -> None:
        self.demand, self.capacity, self._utilisation = demand, capacity, utilisation
        self._steps: dict[str, Step] = {}
        self._values: dict[str, float] = {}
        self._kept: set[str] = set()
        self._tag = ""
        self._renamed: dict[str, str] = {}

    def __getitem__(self, formula: str) -> float:
        return value_of(self._named(formula), self._values)

    def has(self, symbol: str, value: float) -> bool:
        known = self._values.get(self._named(symbol))
        return known is not None and isclose(known, value, rel_tol=1e-9, abs_tol=1e-9)

    def given(self, symbol: str, value: Numbers, unit: str = "", note: str = "") -> str:
        """Like `let`, it returns the symbol under which the step stands."""
        return self._add(Step(symbol, "", "", float(value), unit, note))

    def let(self, symbol: str, formula: str, unit: str = "", note: str = "") -> str:
        return self._add(Step(symbol, self._named(formula), "", self[formula], unit, note))

    def keep(self, *symbols: str) -> None:
        """Steps that explain a choice, although no formula uses them."""
        self._kept.update(map(self._named, symbols))

    @contextmanager
    def about(self, tag: str) -> Iterator[None]:
        """For a further plane, section or piece: a symbol that is taken by another value gains `tag`."""
        outer = self._tag, self._renamed
        self._tag, self._renamed = tag, dict(self._renamed)
        yield
        self._tag, self._renamed = outer

    def against(self, demand: str, capacity: str, note: str = "") -> None:
        """The last step, from two symbols, which take the check's own figures."""
        for symbol, value in ((demand, self.demand), (capacity, self.capacity)):
            self._set(replace(self._steps[symbol], value=value))
        self.keep(demand, capacity)
        if self.capacity > 1e-6:
            self.conclude(f"{demand} / {capacity}", note)
        else:
            self.keep(self.given(UTILISATION, self._utilisation, "", NO_CAPACITY))

    def conclude(self, formula: str, note: str = "") -> None:
        """The last step, which takes the check's own utilisation."""
        self._set(Step(UTILISATION, self._named(formula), "", self._utilisation, "", note))
        self.keep(UTILISATION)

    def steps(self) -> tuple[Step, ...]:
        needed = set(self._kept)
        for step in reversed(self._steps.values()):
            if step.symbol in needed:
                needed.update(SYMBOL.findall(step.formula))
        return tuple(
            replace(step, numbers=with_figures(step.formula, self._values)) if step.formula else step
            for step in self._steps.values()
            if step.symbol in needed
        )

    def _named(self, formula: str) -> str:
        return SYMBOL.sub(lambda found: self._renamed.get(found[0], found[0]), formula)

    def _add(self, step: Step) -> str:
        if self.has(step.symbol, step.value):
            return self._named(step.symbol)
        symbol = step.symbol
        while symbol in self._steps:
            symbol += ("," if "_" in symbol else "_") + (self._tag or "2")
        self._renamed[step.symbol] = symbol
        self._set(replace(step, symbol=symbol))
        return symbol

    def _set(self, step: Step) -> None:
        self._steps[step.symbol], self._values[step.symbol] = step, step.value


Working = Callable[[Sheet], None]


def deferred(write: Callable[Concatenate[Sheet, Arguments], None]) -> Callable[Arguments, Working]:
    """Called without its sheet, the function only keeps its arguments until the steps are asked for."""
    return lambda *arguments, **named: lambda sheet: write(sheet, *arguments, **named)


def worked(working: Working, demand: float, capacity: float, utilisation: float) -> tuple[Step, ...]:
    sheet = Sheet(demand, capacity, utilisation)
    working(sheet)
    return sheet.steps()


def call(function: str, terms: Iterable[str]) -> str:
    """min() or max() of the terms that differ."""
    first, *others = dict.fromkeys(terms)
    return f"{function}({', '.join([first, *others])})" if others else first


def total(*terms: str) -> str:
    """The sum of those that are not empty."""
    return " + ".join(filter(None, terms)) or "0"
