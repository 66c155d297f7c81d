"""The sheet on which a derivation is written."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import isclose
from typing import Concatenate, ParamSpec

from kingpost.checks.steps import Step, Working
from kingpost.checks.subject import ROUNDING, ratio
from kingpost.checks.workings.formulas import SYMBOL, value_of, with_figures
from kingpost.maths.vectors import Numbers

UTILISATION = "eta"
NO_CAPACITY = "there is no capacity"
MEASURED = "measured in the model"
NOISE = {"N": 1e-3, "Nmm": 0.1, "mm": 1e-7, "deg": 1e-6, "MPa": 1e-6}
"""By unit, what turning a model or solving it leaves of a zero."""
Arguments = ParamSpec("Arguments")


class Sheet:
    """For a check with these figures, in N and mm. Steps that its utilisation does not need are left out."""

    def __init__(self, demand: float, capacity: float, utilisation: float) -> None:
        self.demand, self.capacity, self._utilisation = demand, capacity, utilisation
        self._steps: dict[str, Step] = {}
        self._values: dict[str, float] = {}
        self._kept: set[str] = set()
        self._reasons: dict[str, str] = {}
        self._tag, self._always = "", False
        self._renamed: dict[str, str] = {}

    def __getitem__(self, formula: str) -> float:
        return value_of(self.named(formula), self._values)

    def has(self, symbol: str, value: float) -> bool:
        known = self._values.get(self.named(symbol))
        return known is not None and isclose(known, value, rel_tol=1e-9, abs_tol=1e-9)

    def matters(self, formula: str) -> bool:
        """Whether a stress or a ratio is more than what rounding leaves of a zero."""
        return abs(self[formula]) > 1e-7

    def given(self, symbol: str, value: Numbers, unit: str = "", note: str = "", because: str = "") -> str:
        """Like `let`, it returns the symbol under which the step stands. It is chosen `because` of a step."""
        figure = 0.0 if abs(value) <= NOISE.get(unit, 0) else float(value)
        named = self._add(Step(symbol, "", "", figure, unit, note))
        self._reasons.setdefault(named, self.named(because))
        return named

    def let(self, symbol: str, formula: str, unit: str = "", note: str = "") -> str:
        return self._add(Step(symbol, self.named(formula), "", self[formula] + 0.0, unit, note))

    def ratio(self, symbol: str, demand: str, capacity: str, note: str = "") -> str:
        """As the checks take it, finite even where there is no capacity."""
        if self[capacity] > ROUNDING:
            return self.let(
                symbol, f"{demand} / {f'({capacity})' if ' ' in capacity else capacity}", "", note
            )
        return self.given(symbol, ratio(self[demand], 0), "", NO_CAPACITY, because=f"{demand} + {capacity}")

    def keep(self, *symbols: str) -> None:
        """Steps that explain a choice, although no formula uses them."""
        self._kept.update(map(self.named, symbols))

    @contextmanager
    def about(self, tag: str, always: bool = False) -> Iterator[None]:
        """For a further plane, section or piece: a symbol that is taken by another step gains `tag`."""
        outer = self._tag, self._always, self._renamed
        self._tag, self._always, self._renamed = tag, always, dict(self._renamed)
        yield
        self._tag, self._always, self._renamed = outer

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
        self._set(Step(UTILISATION, self.named(formula), "", self._utilisation, "", note))
        self.keep(UTILISATION)

    def steps(self) -> tuple[Step, ...]:
        needed = set(self._kept)
        for step in reversed(self._steps.values()):
            if step.symbol in needed:
                needed.update(SYMBOL.findall(step.formula or self._reasons.get(step.symbol, "")))
        return tuple(
            replace(step, numbers=with_figures(step.formula, self._values)) if step.formula else step
            for step in self._steps.values()
            if step.symbol in needed
        )

    def named(self, formula: str) -> str:
        """With the symbols under which its steps stand, for use outside of `about`."""
        return SYMBOL.sub(lambda found: self._renamed.get(found[0], found[0]), formula)

    def _add(self, step: Step) -> str:
        symbol, known = step.symbol, self.named(step.symbol)
        if self.has(symbol, step.value) and (
            not self._tag or step.formula in ("", self._steps[known].formula)
        ):
            return known
        while symbol in self._steps or (self._always and symbol == step.symbol):
            symbol += ("," if "_" in symbol else "_") + (self._tag or "2")
        self._renamed[step.symbol] = symbol
        self._set(replace(step, symbol=symbol))
        return symbol

    def _set(self, step: Step) -> None:
        self._steps[step.symbol], self._values[step.symbol] = step, step.value


def deferred(write: Callable[Concatenate[Sheet, Arguments], None]) -> Callable[Arguments, Working]:
    """Called without its sheet, the function only keeps its arguments until the steps are asked for."""

    def keep(*arguments: Arguments.args, **named: Arguments.kwargs) -> Working:
        def work(demand: float, capacity: float, utilisation: float) -> tuple[Step, ...]:
            sheet = Sheet(demand, capacity, utilisation)
            write(sheet, *arguments, **named)
            return sheet.steps()

        return work

    return keep


def call(function: str, terms: Iterable[str]) -> str:
    """min() or max() of the terms that differ."""
    first, *others = dict.fromkeys(terms)
    return f"{function}({', '.join([first, *others])})" if others else first


def total(*terms: str) -> str:
    """The sum of those that are not empty."""
    return " + ".join(filter(None, terms)) or "0"
