"""The designs of a joint that meet the bounds, in the order of their weight."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from kingpost.designing.case import KILOGRAMS, Case, Stock
from kingpost.designing.layouts import Layouts
from kingpost.designing.limits import DIAMETERS, GRADES, THICKNESSES, choices
from kingpost.designing.sheets import area_round
from kingpost.designing.shortlist import Pick, Shortlist, Slot
from kingpost.designing.strength import ANY_THICKNESS
from kingpost.maths.vectors import Array

MOST_COMBINED, MOST_OF_ONE = 600, 100
Filter = Callable[[int, Stock, Layouts], Array]
"""Says which layouts of the group with this number are still open."""


class Candidate(NamedTuple):
    """`weight` is in kg, and hardly less than the real one. `grades` meet the bounds."""

    weight: float
    stock: Stock
    picks: tuple[Pick, ...]
    grades: tuple[str | None, ...]


class Combined(NamedTuple):
    """Every combination of the groups' shortlists: its index in each, and its area of each sheet."""

    lists: list[Shortlist]
    picked: Array
    areas: dict[int, Array]


class Candidates:
    """For like joints, which take the same patterns and places. The first one's weight counts."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._lead = lead = cases[0]
        limits, groups = lead.limits, [spot.group for case in cases for spot in case.spots]
        kind, locks = groups[0].kind, limits.locks
        # Bolts and dowels in one joint have no grades in common.
        grades = GRADES[kind] if all(group.kind == kind for group in groups) else ()
        self._grades = choices("grade" in locks, limits.grades, grades, (g.grade for g in groups))
        present = [sheet.plate.thickness for sheet in lead.sheets if sheet.outward is not None]
        self._thicknesses = choices("plate" in locks or not present, limits.thicknesses, THICKNESSES, present)
        diameters = choices(
            "diameter" in locks,
            limits.diameters,
            DIAMETERS[kind if grades else "bolt"],
            (g.diameter for g in groups),
        )
        self.stocks = [
            Stock(d, t, *style) for d, t, style in product(diameters, self._thicknesses, lead.styles)
        ]
        self.slots = [
            Slot(cases, number, self._grades, self._thicknesses) for number in range(len(lead.spots))
        ]
        alike = defaultdict(list)
        for index, sheet in enumerate(lead.sheets):
            marks = (tuple(sheet.placed(spot, np.array([1, 1j])).round(3)) for spot in sheet.spots.values())
            alike[(*sheet.spots, *marks, *sheet.anchors.round(3), sheet.plate.outline)].append(index)
        self._alike = {indices[0]: indices for indices in alike.values()}
        self._admitted, self._relaxed = cache(self._admitted_of), cache(self._relaxed_of)

    def floor(self, stock: Stock) -> float:
        """What its candidates weigh at the least: as if any thickness were as strong as the best."""
        if not (combined := self._relaxed(stock.diameter)):
            return np.inf
        return float(self._weights(stock, combined).min())

    def of(self, stock: Stock, is_open: Filter, heaviest: float) -> Iterator[Candidate]:
        def is_wanted(number: int, layouts: Layouts) -> Array:
            return self._admitted(layouts, stock.diameter, *stock[2:]) & is_open(number, stock, layouts)

        if not (
            combined := self._combined(stock, self._thicknesses.index(stock.thickness), is_wanted, heaviest)
        ):
            return
        pairs, weights = (
            list(zip(combined.lists, combined.picked, strict=True)),
            self._weights(stock, combined),
        )
        meets = np.all([listed.meets[own] for listed, own in pairs], axis=0)
        for at in weights.argsort(kind="stable").tolist():
            if grades := tuple(
                grade for grade, is_met in zip(self._grades, meets[at], strict=True) if is_met
            ):
                picks = tuple(listed.picks[own[at]] for listed, own in pairs)
                yield Candidate(float(weights[at]), stock, picks, grades)

    def _relaxed_of(self, diameter: float | None) -> Combined | None:
        margin = min((margin for margin, _ in self._lead.styles if margin), default=None)
        stock = Stock(diameter, min(filter(None, self._thicknesses), default=None), margin)
        return self._combined(stock, ANY_THICKNESS, lambda _, layouts: np.array(True), np.inf)

    def _combined(
        self, stock: Stock, row: int, is_wanted: Callable[[int, Layouts], Array], heaviest: float
    ) -> Combined | None:
        most, lists = min(MOST_OF_ONE, int(MOST_COMBINED ** (1 / len(self.slots)))), []
        for number, slot in enumerate(self.slots):
            listed = slot.shortlist(
                stock, row, partial(is_wanted, number), self._per_area(stock), most, heaviest
            )
            if not listed:
                return None
            lists.append(listed)
        picked, areas = np.indices([len(listed.picks) for listed in lists]).reshape(len(lists), -1), {}
        for index in self._alike if stock.margin else ():
            sheet = self._lead.sheets[index]
            areas[index] = area_round([lists[n].rings[index][picked[n]] for n in sheet.spots], sheet.anchors)
        return Combined(lists, picked, areas)

    def _weights(self, stock: Stock, combined: Combined) -> Array:
        weights = np.zeros(combined.picked.shape[1])
        for slot, listed, own in zip(self.slots, combined.lists, combined.picked, strict=True):
            weights += (listed.counts * slot.each(stock.diameter, stock.thickness) + listed.ties)[own]
        for index, per_area in self._per_area(stock).items():
            weights += per_area * (combined.areas[index] if stock.margin else self._lead.sheets[index].area)
        return weights

    def _per_area(self, stock: Stock) -> dict[int, float]:
        """Like plates that lie alike share an outline."""
        return {
            first: sum(self._lead.sheets[index].thickness(stock.thickness) for index in indices) * KILOGRAMS
            for first, indices in self._alike.items()
        }

    def _admitted_of(
        self, layouts: Layouts, diameter: float | None, margin: float | None, spacing: float | None
    ) -> Array:
        stock = Stock(diameter, None, margin, spacing)
        admitted = np.array([self._lead.admits(stock, pattern) for pattern in layouts.patterns])[
            layouts.which
        ]
        return admitted if margin else admitted & layouts.in_plates
