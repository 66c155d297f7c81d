"""Making records: finding the governing case in arrays, and wording it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kingpost.checks.result import Check, Status
from kingpost.checks.rules import RULES
from kingpost.checks.steps import Derivation, Working
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.vectors import Array, Numbers

KILO = 1e3
MEGA = 1e6
WITHOUT_CAPACITY = 999.0
ROUNDING = 1e-9
SAME_RATIO = 5e-8


def ratio(demand: Numbers, capacity: Numbers) -> Array:
    """Demand over capacity, finite even where there is no capacity."""
    none = capacity <= ROUNDING
    if none is False or not np.count_nonzero(none):
        return np.asarray(demand / capacity)
    return np.where(none, WITHOUT_CAPACITY * np.sign(demand), demand / np.where(none, 1, capacity))


class Worst:
    """The case in which demand over capacity is highest. Call it with any array to get its value there."""

    def __init__(self, demand: Numbers, capacity: Numbers = 1.0, where: Numbers = True) -> None:
        ratios = ratio(demand, capacity)
        if where is not True:
            ratios = np.where(where, ratios, -np.inf)
        highest = ratios.argmax()
        if (value := ratios.item(highest)) == value:
            # The first of equal cases governs, however the model is turned. A NaN governs all.
            highest = (ratios >= value - SAME_RATIO).argmax()
        self._shape, self._flat = ratios.shape, int(highest)
        self.index = tuple(map(int, np.unravel_index(highest, ratios.shape)))
        self.demand, self.capacity = float(self(demand)), float(self(capacity))

    @property
    def case(self) -> tuple[int, int]:
        """Its combination, and its fastener or station."""
        return self.index[0], self.index[1]

    def __call__(self, values: Numbers) -> Any:
        array = np.asarray(values)
        if array.size == 1:
            return array.item()
        if array.shape == self._shape:
            return array.item(self._flat)
        own = zip(self.index[-array.ndim :], array.shape, strict=True)
        return array.item(*[place % size for place, size in own])


@dataclass(frozen=True)
class Subject:
    """What records are made for. `combinations` name the first axis of the arrays in a Worst."""

    part: str
    group: str | None = None
    combinations: tuple[str, ...] = ()

    def resistance(
        self,
        rule: str,
        worst: Worst,
        unit: str,
        working: str,
        values: Mapping[str, Any] = {},
        note: str = "",
        points: ArrayLike = (),
        *,
        steps: Working,
        provisional: bool | None = None,
        brittle: bool | None = None,
    ) -> Check:
        """Where `unit` is kN, `worst` is in N. `provisional` and `brittle` are by default the rule's."""
        scale = KILO if unit == "kN" else 1
        demand, capacity = worst.demand / scale, worst.capacity / scale
        if not isfinite(demand + capacity):
            return self.unchecked(rule, "the calculation gives no finite number")
        utilisation = float(ratio(demand, capacity))
        passes = utilisation <= 1 + ROUNDING
        figures = (
            f"{demand * (abs(demand) >= 1e-4):.4g} {unit} against {capacity:.4g} {unit}"
            if unit
            else f"{utilisation:.3f} of the limit"
        )
        return self._record(
            rule,
            "pass" if passes else "fail",
            f"{self._title(rule)}: {figures}",
            note,
            combination=self.combinations[worst.index[0]] if worst.index else None,
            demand=demand,
            capacity=capacity,
            unit=unit,
            utilisation=utilisation,
            values={
                key: value.item() if isinstance(value, np.generic) else value for key, value in values.items()
            },
            working=working,
            points=_points(points),
            provisional=RULES[rule].provisional if provisional is None else provisional,
            brittle=RULES[rule].brittle if brittle is None else brittle,
            derivation=Derivation(partial(steps, worst.demand, worst.capacity, utilisation)),
        )

    def distance(
        self,
        rule: str,
        least: float,
        measured: float,
        message: str,
        points: ArrayLike = (),
        clause: str = "",
        *,
        steps: Working,
        **rest: Any,
    ) -> Check:
        """`least` must not be more than `measured`. `rest` are further fields of the record."""
        status: Status = "pass" if measured >= least - DISTANCE - ROUNDING else "fail"
        utilisation = float(ratio(least, round(float(measured), 4)))
        return self._record(
            rule,
            status,
            message,
            clause=clause,
            demand=round(float(least), 6),
            capacity=round(float(measured), 4),
            unit="mm",
            utilisation=utilisation,
            derivation=Derivation(partial(steps, float(least), round(float(measured), 4), utilisation)),
            points=_points(points),
            **{"provisional": RULES[rule].provisional} | rest,
        )

    def at_least(self, rule: str, what: str, measured: float, least: float, steps: Working) -> Check:
        return self.distance(
            rule,
            least,
            measured,
            f"{what} is {millimetres(measured)}; it needs {millimetres(least)}",
            steps=steps,
        )

    def at_most(self, rule: str, what: str, measured: float, most: float, steps: Working) -> Check:
        return self.distance(
            rule,
            measured,
            most,
            f"{what} is {millimetres(measured)}; it may be {millimetres(most)}",
            steps=steps,
        )

    def unchecked(self, rule: str, reason: str) -> Check:
        return self._record(rule, "not_checked", f"{self._title(rule)} is not checked: {reason}")

    def fault(self, rule: str, message: str, points: ArrayLike = ()) -> Check:
        """A failure that has no figures."""
        return self._record(rule, "fail", message, points=_points(points))

    def _title(self, rule: str) -> str:
        return f'{RULES[rule].title} of "{self.part}"' + (f' at "{self.group}"' if self.group else "")

    def _record(
        self, rule: str, status: Status, message: str, note: str = "", clause: str = "", **rest: Any
    ) -> Check:
        clause = clause or RULES[rule].clause
        cited = f"{message} ({clause})." if "EN 1" in clause else f"{message}."
        return Check(
            rule=rule,
            clause=clause,
            part=self.part,
            group=self.group,
            status=status,
            message=f"{cited} {note}".strip(),
            **rest,
        )


def millimetres(length: float) -> str:
    return f"{round(float(length), 2):g} mm"


def _points(points: ArrayLike) -> tuple[tuple[float, ...], ...]:
    if isinstance(points, tuple) and not points:
        return ()
    return tuple(map(tuple, (np.asarray(points, dtype=float).round(3) + 0.0).reshape(-1, 3).tolist()))
