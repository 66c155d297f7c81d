"""A joint that a template makes. A choice sets its parameters and layouts, and the template does the rest."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from kingpost.connect.gussets import ALONG, MARGIN
from kingpost.connect.template import Layout, Request, detail_of, template_named
from kingpost.designing.case import Case, Choice, Stock
from kingpost.designing.limits import Limits
from kingpost.designing.spot import PRESENT, Pattern
from kingpost.designing.trial import Changes, Trial
from kingpost.designing.walls import as_complex, as_pairs
from kingpost.errors import InputError
from kingpost.model.assemblies import Assembly
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member
from kingpost.model.values import Element


def remade(trial: Trial, old: Request, new: Request) -> dict[str, Element]:
    """What changes in the model when a connection is asked for something else. Raises InputError."""
    before, after = detail_of(old), detail_of(new)
    found = [replace(e, global_id=trial.given[e.id].global_id) for e in after.elements]
    found += [replace(trial.given[name], **ends) for name, ends in after.ends.items()]  # type: ignore[arg-type]
    for was, now in zip(old.members, new.members, strict=True):
        cuts, new_cuts, member = before.cuts.get(now.id, []), after.cuts.get(now.id, []), trial.given[now.id]
        if (was, cuts) != (now, new_cuts) and isinstance(member, Member):
            kept = [cut for cut in member.cuts if cut not in cuts]
            found.append(replace(member, width=now.width, depth=now.depth, cuts=(*kept, *new_cuts)))
    return {element.id: element for element in found}


class Templated(Case):
    def __init__(
        self, trial: Trial, joint: Assembly, limits: Limits, held: Collection[str], old: Request, now: Request
    ) -> None:
        """The model is made from `old`. The scene shows `now`, which may have other timber."""
        super().__init__(trial, joint, limits, held)
        self._trial, self._old, self._now = trial, old, now
        self._columns = cache(self._columns_of)
        self._indices = [detail_of(now).handles[spot.group.id][0] for spot in self.spots]
        holes = np.concatenate([spot.group.centres for spot in self.spots])
        for index, sheet in enumerate(self.sheets):
            corners = as_complex(sheet.plate.contour.corners)
            gaps = abs(corners[:, None] - as_complex(sheet.plate.frame.to_local(holes))).min(-1)
            anchors = corners[gaps > 1.42 * MARGIN * now["diameter"]]
            outward = 0.0 if sheet.outward == 0 else 1.0
            self.sheets[index] = replace(sheet, anchors=anchors, outward=outward, held_edges=None)

    @property
    def styles(self) -> list[tuple[float | None, float | None]]:
        spacings = () if "pattern" in self.limits.locks else self.limits.spacings
        return [(MARGIN, step) for step in (None, *spacings)]

    def admits(self, stock: Stock, pattern: Pattern) -> bool:
        if stock.spacing is None or pattern == PRESENT:
            return stock.spacing is None and pattern == PRESENT
        return pattern.columns == 1 or pattern.along == stock.spacing * (
            stock.diameter or self._now["diameter"]
        )

    def patterns(self, number: int, diameter: float | None, columns: int, rows: int) -> list[Pattern]:
        """The template sets the distance between the rows."""
        step, spot = 0j, self.spots[number]
        if rows > 1:
            if not (column := self._columns(diameter, rows).get(spot.group.id)):
                return []
            step = complex(np.diff(as_complex(spot.frame.to_local(column.centres[:2])))[0])
        alongs = dict.fromkeys(pattern.along for pattern in super().patterns(number, diameter, columns, 1))
        return [Pattern(columns, rows, along, abs(step.imag), abs(step.real) > 1) for along in alongs]

    def request(self, choice: Choice) -> Request:
        stock, now = choice.stock, self._now
        layouts = [now.layout(index) for index in range(max(self._indices) + 1)]
        d = stock.diameter or now["diameter"]
        values = {"diameter": d, "grade": choice.grade, "plate_thickness": stock.thickness}
        if stock.spacing and any(pattern.columns > 1 for pattern, _ in choice.layouts):
            values["spacing"] = float(stock.spacing * d)
        elif not stock.spacing and d != now["diameter"]:
            values["spacing"] = now["spacing"] or ALONG * now["diameter"]
        for index, spot, (pattern, _) in zip(self._indices, self.spots, choice.layouts, strict=True):
            if pattern != PRESENT:
                layouts[index] = Layout(pattern.columns, pattern.rows)
            elif d != now["diameter"]:
                # The template's own number of rows depends on the diameter.
                columns = layouts[index].columns or now["columns"]
                layouts[index] = replace(layouts[index], rows=len(spot.group.points) // columns)
        unshifted = self._asked(tuple(layouts), **values)
        groups, handles = _groups(unshifted), detail_of(unshifted).handles
        for spot, places, (_, place) in zip(self.spots, self.places, choice.layouts, strict=True):
            index, *axes = handles[spot.group.id]
            way = spot.frame.to_global(as_pairs(places[place])) - groups[spot.group.id].centres.mean(0)
            shift = complex(*np.array(axes) @ way) + layouts[index].shift
            layouts[index] = replace(layouts[index], shift=complex(np.round(shift, 2)))
        return replace(unshifted, layouts=tuple(layouts))

    def changes(self, choice: Choice) -> Changes:
        return remade(self._trial, self._old, self.request(choice))

    def _columns_of(self, diameter: float | None, rows: int) -> dict[str, FastenerGroup]:
        try:
            return _groups(self._asked((Layout(1, rows),) * len(self._now.members), diameter=diameter))
        except InputError:
            return {}

    def _asked(self, layouts: tuple[Layout, ...], **values: Any) -> Request:
        keys = {parameter.key for parameter in template_named(self._now.template).parameters}
        own = dict(self._now.values) | {key: value for key, value in values.items() if value and key in keys}
        return replace(self._now, values=tuple(own.items()), layouts=layouts)


def _groups(request: Request) -> dict[str, FastenerGroup]:
    return {e.id: e for e in detail_of(request).elements if isinstance(e, FastenerGroup)}
