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
OUT_OF_PLANE = 1.6
"""What a plate is taken to lack where it is bent too much to be checked."""
CAUTION = 0.6
"""One layout's plate may be far weaker than another's, so a failure counts only in part."""
OF_THE_THICKNESS = ("pin.", "weld.", "plate.contact")


class Strike(NamedTuple):
    """Against layouts of one shape that are no larger and lie near, in plates that are no thicker."""

    columns: int
    size: float
    place: complex
    radius: float
    thickness: float
    margin: float


class WeakPlate(NamedTuple):
    """A plate needs one of these sizes. `is_kept` says that it is about the present outline."""

    is_kept: bool
    breadth: float
    length: float
    thickness: float


class Lessons:
    def __init__(self, lead: Case) -> None:
        self._lead, self._repeats = lead, Counter[object]()
        self._barred: dict[Layouts, set[int]] = defaultdict(set)
        self._strikes: dict[Layouts, list[Strike]] = defaultdict(list)
        self._too_thin = 0.0
        self._drilled: dict[int, float] = {}
        self._splitting: dict[int, float] = {}
        self._weak_plates: list[WeakPlate] = []

    def learn(self, candidate: Candidate, check: Check | None, number: int | None) -> None:
        """`number` is that of the group that the check is about."""
        stock, picks = candidate.stock, dict(enumerate(candidate.picks))
        rule, utilisation = (check.rule, check.utilisation) if check else ("", None)
        excess = min(max(utilisation or 1, LEAST_STEP), 3)
        if power := THICKNESS_POWERS.get(rule):
            excess = excess if utilisation else OUT_OF_PLANE
            sizes = (self._extents(n, stock, layouts)[:, at] for n, (layouts, at) in picks.items())
            breadth, length = min(map(tuple, sizes))
            thinnest = self._thickness(stock) * excess ** (CAUTION / power)
            self._weak_plates.append(WeakPlate(not stock.margin, breadth * excess, 2 * length, thinnest))
            return
        if rule.startswith(OF_THE_THICKNESS) and check and check.status == "fail":
            self._too_thin = max(self._too_thin, self._thickness(stock))
            return
        in_timber = rule.startswith("timber.")
        for own, (layouts, at) in picks.items() if number is None else [(number, picks[number])]:
            if number is not None and in_timber and rule != "timber.block_shear" and self._is_alone(own):
                self._barred[layouts].add(at)
            if (
                number is not None
                and rule.startswith("timber.splitting")
                and layouts.splitting[at] > 0.7 * excess
            ):
                self._splitting[own] = min(self._splitting.get(own, 1), layouts.splitting[at] / excess)
                continue
            if number is not None and rule == "timber.net_tension":
                self._drilled[own] = min(
                    self._drilled.get(own, np.inf), self._holes_abreast(own, stock, layouts)[at]
                )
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
        if number in self._drilled:
            likely &= self._holes_abreast(number, stock, layouts) < self._drilled[number]
        for weak in self._weak_plates:
            if t < weak.thickness and weak.is_kept == (not stock.margin):
                breadths, lengths = self._extents(number, stock, layouts)
                likely &= (breadths >= weak.breadth) | (lengths > weak.length)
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

    def _holes_abreast(self, number: int, stock: Stock, layouts: Layouts) -> Array:
        """About how much of a section the holes take."""
        d, x = stock.diameter or self._lead.spots[number].group.diameter, layouts.points.real
        return d * (abs(x[:, None] - x[..., None]) < 2.5 * d).sum(-1).max(-1)[layouts.which]

    def _extents(self, number: int, stock: Stock, layouts: Layouts) -> Array:
        """Of the plate at each layout, across the load and along it. A kept outline has the same for all."""
        if stock.margin is None:
            return np.ones((2, len(layouts.which)))
        spot = self._lead.spots[number]
        return layouts.spans + 2 * stock.margin * (stock.diameter or spot.group.diameter)


def _sizes(layouts: Layouts) -> Array:
    return abs(layouts.points).max(1)[layouts.which]
