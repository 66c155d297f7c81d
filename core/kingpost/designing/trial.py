"""The ordinary checks, tried on changed parts. A trial stops at the first objection."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from kingpost.analysis.end_forces import METRE, end_loaded
from kingpost.checks.design import Design
from kingpost.checks.incremental import Job, analysed
from kingpost.checks.result import Check, Result, severity
from kingpost.checks.site import KINDS, Site
from kingpost.checks.tasks import TASKS
from kingpost.checks.unsettled import Unsettled, ungraded_in_analysis
from kingpost.geometry.solid import bounds_of
from kingpost.maths.vectors import Array, cross
from kingpost.memo import Key
from kingpost.model.connectors import Connector, FastenerGroup, Load, Pin, Weld
from kingpost.model.index import Index
from kingpost.model.structure import Model
from kingpost.model.values import Element
from kingpost.progress import still_working

Changes = Mapping[str, Element]
Concern = Callable[[Check], bool]
REACH = 1500.0
"""How far a change may reach beyond the present parts."""
REDISTRIBUTED = 0.01
"""How much worse a new analysis may make a check that failed before."""


def carried(loads: Iterable[Load], shift: Array) -> tuple[Load, ...]:
    """The same forces on the same lines, about a centre that has moved by `shift`."""
    return tuple(
        replace(load, moment=(load.moment - cross(shift, np.array(load.force)) / METRE).round(7).tolist())
        for load in loads
    )


def setbacks(
    before: Iterable[Check], after: Iterable[Check], must_pass: Concern, slack: float = 0
) -> list[Check]:
    """What does not pass, unless it need not and was as bad before."""
    earlier = _open(before)
    return [c for key, c in _open(after).items() if must_pass(c) or _is_worse(c, earlier.get(key), slack)]


def about(names: Collection[str]) -> Concern:
    return lambda check: check.part in names or check.group in names


def slack_of(model: Model) -> float:
    return REDISTRIBUTED if model.analysis else 0


def _open(checks: Iterable[Check]) -> dict[tuple[str, str, str | None], Check]:
    """The worst of each rule, part and group that does not pass, as a result keeps it."""
    listed = sorted((check for check in checks if check.status != "pass"), key=severity)
    return {(check.rule, check.part, check.group): check for check in listed}


def _is_worse(check: Check, old: Check | None, slack: float = 0) -> bool:
    return not old or old.status != check.status or severity(check)[2] > severity(old)[2] * (1 + slack) + 1e-6


class Trial:
    """`given` are the model's elements, with the changes that were adopted. An analysis is not repeated."""

    def __init__(self, model: Model, before: Result) -> None:
        """`before` is the model's check."""
        found = analysed(model) if model.analysis and not ungraded_in_analysis(model) else None
        self.site = Site(Design(found.model, found.pulls, found.held) if found else Design(model))
        self.scene = self.site.scene
        self.given = {element.id: element for element in model.elements}
        self._solved = {element.id: element for element in found.model.elements} if found else {}
        self._index = Index(model.elements)
        self._loaded = self._solved or {name: self._with_loads(e) for name, e in self.given.items()}
        self._before, self._unsettled = _open(before.checks), Unsettled(model)
        self._objections: Counter[Job] = Counter()
        self._unplaced: set[str] = set()
        self._shown: dict[str, tuple[Element, Element]] = {}
        self.show({})

    def show(self, changes: Changes) -> None:
        """Put these into the scene, in place of any earlier ones."""
        self._index.update((self.given | dict(changes)).values())
        # Like joints are added one by one, and an analysis gives each group many loads to carry along.
        kept = {name: pair for name, pair in self._shown.items() if changes.get(name) is pair[0]}
        self._shown = {
            name: kept[name] if self._solved and name in kept else (element, self._with_loads(element))
            for name, element in changes.items()
        }
        loaded = self._loaded | {name: element for name, (_, element) in self._shown.items()}
        self._note(self.scene.update(loaded.values()))
        for name in sorted(self._unplaced):
            self._note(self.site.place(name))
            self._unplaced.discard(name)

    def jobs_about(self, parts: Collection[str], places: Array) -> list[Job]:
        """The checks of these parts; then of all that they are joined to, and all that is near the places."""
        names = {*parts, *(c.id for part in parts for c in self.scene.connectors[part])}
        names |= {other for part in parts for other in self.scene.partners(part)}
        names |= self.scene.memo.get(
            (("watched", places.tobytes()), None),
            lambda: {name for kind in KINDS for name in self.site.near(kind, bounds_of(places), REACH)},
        )
        jobs = (
            (n, name)
            for n, (kinds, _) in enumerate(TASKS)
            for name in names
            if isinstance(self.given[name], kinds)
        )
        return sorted(jobs, key=lambda job: (job[1] not in parts, job))

    def objection(
        self, changes: Changes, jobs: Iterable[Job], must_pass: Concern, counts: Concern = bool
    ) -> Check | None:
        """The worst of the first job that objects. Only checks that `counts` accepts can."""
        still_working()
        self.show(changes)
        for job in sorted(jobs, key=lambda job: (-self._objections[job], job[1] not in changes)):
            after = _open(self._checks(job)).items()
            worse = (c for key, c in after if must_pass(c) or _is_worse(c, self._before.get(key)))
            if found := list(filter(counts, worse)):
                self._objections[job] += 1
                return max(found, key=severity)
        return None

    def checks(self, jobs: Iterable[Job], wanted: Concern) -> list[Check]:
        """Of what is in the scene now."""
        return [check for job in jobs for check in self._checks(job) if wanted(check)]

    def adopt(self, changes: Changes, must_pass: Concern) -> None:
        """Later trials must not undo what has passed with these."""
        self.given |= changes
        self._index.update(self.given.values())
        self._loaded |= {name: self._with_loads(element) for name, element in changes.items()}
        self._before = {key: check for key, check in self._before.items() if not must_pass(check)}

    def _checks(self, job: Job) -> list[Check]:
        return self.scene.memo.get(job, partial(self._run, *job))

    def _run(self, number: int, name: str) -> list[Check]:
        return list(filter(self._unsettled.leaves, TASKS[number][1](self.site, self.scene.elements[name])))

    def _note(self, forgotten: Iterable[Key]) -> None:
        self._unplaced |= {name for kind, name in forgotten if kind in ("element", "place") and name}

    def _with_loads(self, element: Element) -> Element:
        if not (solved := self._solved.get(element.id)):
            return end_loaded(element, self._index) if isinstance(element, FastenerGroup) else element
        kept = {
            key: getattr(solved, key) for key in ("forces", "buckling", "doubt") if getattr(solved, key, None)
        }
        if isinstance(solved, Connector) and isinstance(element, Connector):
            found = carried(solved.loads[len(element.loads) :], _centre(element) - _centre(solved))
            kept["loads"] = (*element.loads, *found)
        return replace(element, **kept)


def _centre(connector: Connector) -> Array:
    match connector:
        case FastenerGroup():
            return connector.centres.mean(0)
        case Weld():
            return np.add(connector.start, connector.end) / 2
        case Pin():
            return np.array(connector.origin)
    return np.zeros(3)
