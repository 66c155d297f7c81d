"""The best layouts of one group, and the steel that they need."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from kingpost.designing.case import Case, Stock
from kingpost.designing.layouts import ALLOWED, Instance, Layouts, Miss
from kingpost.designing.sheets import CORNERS, area_round, outmost
from kingpost.designing.spot import PRESENT
from kingpost.designing.strength import Strength
from kingpost.maths.vectors import Array
from kingpost.progress import still_working

TIE = 1e-7
"""In kg. Of designs that weigh the same, those with more reserve and less change come first."""

Pick = tuple[Layouts, int]
Filter = Callable[[Layouts], Array]
"""Says which layouts are still open."""


class Shortlist(NamedTuple):
    """`meets` says for each grade whether it meets the bounds. `rings` are for `area_round`, by sheet."""

    picks: list[Pick]
    counts: Array
    ties: Array
    meets: Array
    rings: dict[int, Array]


class Slot:
    """The group with this number in each of the like joints."""

    def __init__(
        self, cases: Sequence[Case], number: int, grades: list[str | None], thicknesses: list[float | None]
    ) -> None:
        self._cases, self._number, self._grades, self._thicknesses = cases, number, grades, thicknesses
        self._lead, self._spot, limits = cases[0], cases[0].spots[number], cases[0].limits
        self._shapes: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for shape in product(range(1, limits.columns + 1), range(1, limits.rows + 1)):
            if shape != (1, 1) and "pattern" not in limits.locks:
                self._shapes[shape[0] * shape[1]].append(shape)
        self._places = np.sort(np.unique(self._lead.places[number].round(1), return_index=True)[1])
        self._made: dict[tuple[float | None, int], Layouts | None] = {}
        self._instances, self._rings = cache(self._instances_of), cache(self._rings_of)
        self._areas, self.each = cache(self._areas_of), cache(self._weight_of_each)

    @property
    def miss(self) -> Miss | None:
        """None where some layout meets the bounds."""
        made = list(filter(None, self._made.values()))
        if any(len(layouts.which) for layouts in made):
            return None
        timber = [wall.part.id for wall in self._spot.timber]
        rule, part = (
            ("fastener.lateral", timber[0]) if timber else ("fastener.shear", self._spot.group.through[0])
        )
        return min((miss for layouts in made for miss in layouts.misses), default=Miss(3, np.inf, rule, part))

    def shortlist(
        self, stock: Stock, row: int, is_open: Filter, per_area: dict[int, float], most: int, heaviest: float
    ) -> Shortlist | None:
        """The best of each shape, then the next best. `row` is the thickness's; `per_area` is by sheet."""
        each, tables = self.each(stock.diameter, stock.thickness), []
        sheets = [
            index for index in per_area if stock.margin and self._number in self._lead.sheets[index].spots
        ]
        batches = list(self._open(stock.diameter, row, is_open, heaviest / each))
        for batch, (layouts, kept) in enumerate(batches):
            moves = abs(self._lead.places[self._number][layouts.where[kept]])
            ties = TIE * (moves / 200 + layouts.usage(row).min(0)[kept] * (layouts.patterns[0] != PRESENT))
            costs = layouts.count * each + ties
            costs += sum(
                self._areas(index, stock.diameter, layouts)[kept] * per_area[index] for index in sheets
            )
            order = np.lexsort([costs, layouts.columns[kept]])
            shapes = layouts.columns[kept][order]
            ranks = np.arange(len(order)) - np.searchsorted(shapes, shapes)
            table = np.array([costs[order], ranks, ties[order], kept[order], np.full(len(order), batch)])
            tables.append(table[:, ranks < most])
        if not tables:
            return None
        table = np.concatenate(tables, axis=1)
        *_, ties, ats, owners = table[:, np.sort(np.lexsort(table[:2])[:most])]
        chosen = [(own, ats[owners == batch].astype(int)) for batch, (own, _) in enumerate(batches)]
        margin = (stock.margin or 0) * (stock.diameter or self._spot.group.diameter)
        return Shortlist(
            [(layouts, at) for layouts, own in chosen for at in own.tolist()],
            np.concatenate([np.full(len(own), layouts.count) for layouts, own in chosen]),
            ties,
            np.concatenate([layouts.usage(row)[:, own].T <= ALLOWED for layouts, own in chosen]),
            {index: np.concatenate([self._ring(index, margin, *own) for own in chosen]) for index in sheets},
        )

    def _open(
        self, diameter: float | None, row: int, is_open: Filter, most: float
    ) -> Iterator[tuple[Layouts, Array]]:
        """It stops well above the fewest fasteners that meet the bounds, and the fewest that are open."""
        fewest = max(own.strength.fewest for own in self._instances(diameter))
        for count in (0, *sorted(count for count in self._shapes if count >= fewest)):
            if count > most:
                break
            if (layouts := self._layouts(diameter, count)) and len(layouts.which):
                most = min(most, 2.5 * count + 3) if count else most
                is_strong = layouts.usage(row).min(0) <= ALLOWED
                if is_strong.any() and len(kept := np.flatnonzero(is_strong & is_open(layouts))):
                    most = min(most, 1.5 * count + 1) if count else most
                    yield layouts, kept

    def _layouts(self, diameter: float | None, count: int) -> Layouts | None:
        """A count of 0 stands for the present pattern."""
        if (key := (diameter, count)) not in self._made:
            still_working()
            shapes = self._shapes.get(count, ())
            patterns = [p for shape in shapes for p in self._lead.patterns(self._number, diameter, *shape)]
            patterns = [p for p in patterns if all(c.spots[self._number].can_take(p) for c in self._cases)]
            self._made[key] = None
            if patterns or not count:
                self._made[key] = Layouts(self._instances(diameter), patterns or [PRESENT], self._places)
        return self._made[key]

    def _instances_of(self, diameter: float | None) -> list[Instance]:
        found, is_free = [], any(margin for margin, _ in self._lead.styles)
        for case in self._cases:
            spot, groups = (
                case.spots[self._number],
                [case.sized(self._number, diameter, g) for g in self._grades],
            )
            resized = {sheet.plate.id for sheet in case.sheets if sheet.outward is not None}
            reshaped = frozenset(sheet.plate.id for sheet in case.sheets if is_free)
            strength = Strength(spot, groups, resized, self._thicknesses)
            found.append(Instance(spot, groups[0], strength, case.places[self._number], reshaped))
        return found

    def _weight_of_each(self, diameter: float | None, thickness: float | None) -> float:
        thicknesses = [sheet.thickness(thickness) for sheet in self._lead.sheets]
        return self._lead.fastener_weight(
            self._number, self._lead.sized(self._number, diameter, None), thicknesses
        )

    def _rings_of(self, index: int, layouts: Layouts) -> tuple[Array, Array, Array]:
        """In a sheet: the outmost points of each pattern and of a unit square, and each layout's place."""
        sheet, spot = self._lead.sheets[index], self._spot
        origin = sheet.placed(spot, np.zeros(1, complex))
        patterns, square = (
            outmost(sheet.placed(spot, points) - origin) for points in (layouts.points, CORNERS)
        )
        return patterns, square, sheet.placed(spot, self._lead.places[self._number][layouts.where])

    def _ring(self, index: int, margin: float, layouts: Layouts, chosen: Array | slice) -> Array:
        patterns, square, places = self._rings(index, layouts)
        return (patterns + margin * square)[layouts.which[chosen]] + places[chosen, None]

    def _areas_of(self, index: int, diameter: float | None, layouts: Layouts) -> Array:
        """For ranking the layouts: a sheet's area if the other groups were small and stayed put."""
        sheet, d = self._lead.sheets[index], diameter or self._spot.group.diameter
        others = [
            sheet.placed(spot, 3 * d * CORNERS) for spot in sheet.spots.values() if spot is not self._spot
        ]
        return area_round(
            [self._ring(index, 2 * d, layouts, slice(None))], np.concatenate([sheet.anchors, *others])
        )
