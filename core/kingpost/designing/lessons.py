"""What failed trials say about other designs: some are bound to fail too, and others are likely to."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from kingpost.checks.result import Check
from kingpost.designing.candidates import Candidate
from kingpost.designing.case import Case, Stock
from kingpost.designing.layouts import Layouts
from kingpost.maths.vectors import Array

LEAST_STEP = 1.03
NEAR = 15.0
THICKNESS_POWERS = {
    "plate.section": 1,
    "plate.net_section": 1,
    "plate.buckling": 2.5,
    "plate.lateral_buckling": 2,
}
"""How a plate's resistance grows with its thickness, roughly."""
OF_THE_THICKNESS = ("pin.", "weld.", "plate.contact")


class Strike(NamedTuple):
    """Against layouts of one shape that are no larger and lie near, in plates that are no thicker."""

    columns: int
    size: float
    place: complex
    radius: float
    thickness: float
    margin: float


class Lessons:
    def __init__(self, lead: Case) -> None:
        self._lead, self._repeats = lead, Counter[object]()
        self._barred: dict[Layouts, set[int]] = defaultdict(set)
        self._strikes: dict[Layouts, list[Strike]] = defaultdict(list)
        self._too_thin = 0.0
        self._splitting: dict[int, float] = {}
        self._plates: dict[tuple[bool, float], float] = {}

    def learn(self, candidate: Candidate, check: Check | None, number: int | None) -> None:
        """`number` is that of the group that the check is about."""
        stock, picks = candidate.stock, dict(enumerate(candidate.picks))
        rule, excess = (
            (check.rule, min(max(check.utilisation or 1, LEAST_STEP), 3)) if check else ("", LEAST_STEP)
        )
        if (power := THICKNESS_POWERS.get(rule)) and check and check.status == "fail":
            breadth = min(float(self._breadths(n, stock, layouts)[at]) for n, (layouts, at) in picks.items())
            key, needed = (stock.margin is None, power), excess * breadth * self._thickness(stock) ** power
            self._plates[key] = max(self._plates.get(key, 0), needed)
            return
        if rule.startswith(OF_THE_THICKNESS) and check and check.status == "fail":
            self._too_thin = max(self._too_thin, self._thickness(stock))
            return
        in_timber = rule.startswith("timber.")
        for own, (layouts, at) in picks.items() if number is None else [(number, picks[number])]:
            if number is not None and in_timber and rule != "timber.block_shear" and self._is_alone(own):
                self._barred[layouts].add(at)
            if number is not None and rule.startswith("timber.splitting") and layouts.splitting[at] > 0.05:
                self._splitting[own] = min(self._splitting.get(own, 1), layouts.splitting[at] / excess)
                continue
            self._repeats[own, rule] += 1
            repeats = self._repeats[own, rule]
            self._strikes[layouts].append(
                Strike(
                    layouts.columns[at],
                    float(_sizes(layouts)[at]) * excess ** min(repeats, 4),
                    self._lead.places[own][layouts.where[at]],
                    NEAR * 2.0 ** min(repeats, 8),
                    np.inf if in_timber or repeats > 3 else self._thickness(stock),
                    np.inf if in_timber or repeats > 6 else stock.margin or np.inf,
                )
            )

    def is_possible(self, number: int, stock: Stock, layouts: Layouts) -> Array:
        possible = np.ones(len(layouts.which), bool)
        possible[list(self._barred[layouts])] = False
        return possible

    def is_likely(self, number: int, stock: Stock, layouts: Layouts) -> Array:
        likely, t = self.is_possible(number, stock, layouts), self._thickness(stock)
        likely &= layouts.splitting <= self._splitting.get(number, np.inf)
        likely &= t > self._too_thin
        for (is_kept, power), needed in self._plates.items():
            if is_kept == (stock.margin is None):
                likely &= self._breadths(number, stock, layouts) * t**power >= needed
        if strikes := [
            s for s in self._strikes[layouts] if t <= s.thickness and (stock.margin or 0) <= s.margin
        ]:
            sizes, places = _sizes(layouts), self._lead.places[number][layouts.where]
            for strike in strikes:
                is_near = abs(places - strike.place) <= strike.radius
                likely &= ~(is_near & (layouts.columns == strike.columns) & (sizes <= strike.size))
        return likely

    def _is_alone(self, number: int) -> bool:
        """Whether no other group of the joint shares its timber."""
        names = [member.id for spot in self._lead.spots for member in spot.joint.members]
        return all(names.count(member.id) == 1 for member in self._lead.spots[number].joint.members)

    def _thickness(self, stock: Stock) -> float:
        return min((sheet.thickness(stock.thickness) for sheet in self._lead.sheets), default=1.0)

    def _breadths(self, number: int, stock: Stock, layouts: Layouts) -> Array:
        """Of the plate at each layout, across the load. An outline that is kept has the same for all."""
        if stock.margin is None:
            return np.ones(len(layouts.which))
        spot = self._lead.spots[number]
        across = np.ptp((layouts.points / spot.line).imag, axis=1)[layouts.which]
        return across + 2 * stock.margin * (stock.diameter or spot.group.diameter)


def _sizes(layouts: Layouts) -> Array:
    return abs(layouts.points).max(1)[layouts.which]
