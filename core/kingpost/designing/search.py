"""The lightest designs of a joint that pass the ordinary check.

Candidates are tried in the order of their weight. After a failure, those that are likely to fail in the same
way are put off. If few of those are lighter than the best that passes, they are all tried in the end.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

import numpy as np

from kingpost.checks.incremental import Job
from kingpost.checks.result import Check, one_each
from kingpost.designing.candidates import Candidate, Candidates, Filter
from kingpost.designing.case import Case, Choice, Stock
from kingpost.designing.lessons import Lessons
from kingpost.designing.spot import Pattern
from kingpost.designing.trial import Changes, Concern, Trial, about
from kingpost.errors import InputError
from kingpost.memo import collector_paused
from kingpost.model.values import Element
from kingpost.progress import steps

USUAL_TRIALS, MOST_TRIALS, MOST_PUT_OFF = 10, 80, 60
STALLED = 10
GRAM = 1e-3
MOST_EXCESS = 1.6
"""How much heavier than the best another proposal may be."""
BY_GRADE = ("fastener.", "timber.block_shear", "plate.bearing")
Judge = Callable[[Changes, list[Job], Concern], Check | None]


class Found(NamedTuple):
    weight: float
    checks: tuple[Check, ...]
    choice: Choice
    changes: Changes


class Search:
    """`cases` are like joints, which get one design. `found` is sorted, and each differs in its fasteners."""

    def __init__(self, trial: Trial, cases: Sequence[Case], judge: Judge | None = None) -> None:
        self.candidates, self.cases, self._trial = Candidates(cases), list(cases), trial
        self._judge = judge or trial.objection
        self._lessons, self._tried = Lessons(cases[0]), set[object]()
        self._found: dict[object, Found] = {}
        self._is_by_diameter = len({stock.diameter for stock in self.candidates.stocks}) > 2
        self.objections: list[Check] = []
        self._failures, self._order = 0, list(cases)

    @property
    def found(self) -> list[Found]:
        return sorted(self._found.values(), key=lambda found: found.weight)

    @property
    def _best(self) -> float:
        return min((found.weight for found in self._found.values()), default=np.inf)

    @property
    def _is_stalled(self) -> bool:
        """Whether design after design has done nothing for the one rule that objects."""
        last = self.objections[-STALLED:]
        if len(last) < STALLED or len({(check.rule, check.part, check.status) for check in last}) > 1:
            return False
        first, *others = (check.utilisation or 0 for check in last)
        is_unchecked = last[0].status == "not_checked" and last[0].rule != "plate.section"
        return is_unchecked or 0 < 0.995 * first < min(others)

    @collector_paused()
    def run(self, count: int) -> "Search":
        """Until `count` are found. With 0, any one will do."""
        likely = self._in_order(self._lessons.is_likely, self._heaviest_other)
        untried = (candidate for candidate in likely if self._kind(candidate) not in self._found)
        for number, candidate in zip(steps("Trying designs", range(MOST_TRIALS)), untried, strict=False):
            self._try(candidate)
            if self._is_stalled or (self._found and (len(self._found) >= count or number >= USUAL_TRIALS)):
                break
        if count or not self._found:
            self._try_those_put_off()
        return self

    def _try_those_put_off(self) -> None:
        lighter = list(
            islice(self._in_order(self._lessons.is_possible, lambda _: self._best - GRAM), MOST_PUT_OFF + 1)
        )
        for candidate in steps("Trying designs", lighter if len(lighter) <= MOST_PUT_OFF else []):
            if candidate.weight < self._best - GRAM:
                self._try(candidate, self._best - GRAM)

    def _in_order(self, is_open: Filter, heaviest: Callable[[Stock], float]) -> Iterator[Candidate]:
        """A lesson only makes a stock's next candidate heavier, so it is sought again in its turn."""
        stocks = self.candidates.stocks
        floors = map(self.candidates.floor, stocks)
        queue = sorted((floor, index) for index, floor in enumerate(floors) if floor < np.inf)
        heads: dict[int, tuple[int, Candidate, Iterator[Candidate]]] = {}
        while queue:
            weight, index = heappop(queue)
            if weight > (most := heaviest(stocks[index])):
                continue
            if index in heads and heads[index][0] == self._failures:
                _, candidate, rest = heads[index]
                seen = self._failures
                if self._stays_held(candidate):
                    yield candidate
            else:
                rest, seen = self.candidates.of(stocks[index], is_open, most), self._failures
            if head := next((own for own in rest if own[1:3] not in self._tried), None):
                heads[index] = seen, head, rest
                heappush(queue, (head.weight, index))

    def _stays_held(self, candidate: Candidate) -> bool:
        choice = Choice(candidate.stock, None, _layouts(candidate))
        try:
            if all(case.stays_held(choice) for case in self.cases):
                return True
        except InputError:
            return True  # trying it teaches the search why not
        self._tried.add(candidate[1:3])
        return False

    def _try(self, candidate: Candidate, heaviest: float = np.inf) -> None:
        self._tried.add(candidate[1:3])
        layouts, check, number = _layouts(candidate), None, None
        for grade in candidate.grades:
            try:
                choice, lead = Choice(candidate.stock, grade, layouts), self.cases[0]
                if heaviest < np.inf and lead.weight(lead.changes(choice)) >= heaviest:
                    return
                check, number = self._objection(choice, self._kind(candidate))
            except InputError:
                break
            if not check:
                return
            self.objections.append(check)
            if not check.rule.startswith(BY_GRADE):
                break
        self._failures += 1
        self._lessons.learn(candidate, check, number)

    def _objection(self, choice: Choice, kind: object) -> tuple[Check | None, int | None]:
        """With the number of the group that it is about. Without one, the choice is kept."""
        changes, own, checks = dict[str, Element](), set[str](), []
        for case in list(self._order):
            changes |= case.changes(choice)
            own |= case.own  # a joint must not spoil a like one beside it
            if check := self._judge(changes, case.jobs, about(own)):
                # The joint that objects is the likeliest to do so again.
                self._order.sort(key=lambda other: other is not case)
                names = [spot.group.id for spot in case.spots]
                return check, names.index(check.group) if check.group in names else None
            checks += self._trial.checks(case.jobs, case.must_pass)
        weight = self.cases[0].weight(changes)
        if kind not in self._found or weight < self._found[kind].weight:
            self._found[kind] = Found(weight, one_each(checks), choice, changes)
        return None, None

    def _kind(self, candidate: Candidate) -> object:
        """Proposals differ in their diameter or, if there is little choice of that, in their numbers."""
        counts = (layouts.count for layouts, _ in candidate.picks)
        return candidate.stock.diameter if self._is_by_diameter else (candidate.stock.diameter, *counts)

    def _heaviest_other(self, stock: Stock) -> float:
        return -np.inf if stock.diameter in self._found else self._best * MOST_EXCESS


def _layouts(candidate: Candidate) -> tuple[tuple[Pattern, int], ...]:
    return tuple((own.patterns[own.which[at]], int(own.where[at])) for own, at in candidate.picks)
