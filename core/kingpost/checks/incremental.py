"""Checking a model again after an edit: only what the edit can have changed is worked out."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from kingpost.analysis.end_forces import end_loaded
from kingpost.checks.design import Design
from kingpost.checks.result import Check, PartChecks, Result, one_each
from kingpost.checks.site import Site
from kingpost.checks.tasks import TASKS
from kingpost.checks.unsettled import Unsettled, ungraded_in_analysis
from kingpost.errors import InputError
from kingpost.memo import Key, collector_paused
from kingpost.model.connectors import FastenerGroup
from kingpost.model.index import Index
from kingpost.model.structure import Model
from kingpost.model.values import Element
from kingpost.packages import imported
from kingpost.progress import steps

if TYPE_CHECKING:
    from kingpost.checks.structure.analysed import Analysed

Job = tuple[int, str]
"""A task's number, and its element."""
OF_THE_WHOLE: Job = len(TASKS), ""


def analysed(model: Model) -> "Analysed":
    for name in ungraded_in_analysis(model):
        raise InputError(f'members "{name}": has no grade, so its stiffness and weight are unknown')
    # scipy takes longer to import than a small model takes to check.
    imported("scipy.sparse.linalg", "the analysis")
    from kingpost.checks.structure.analysed import Analysed

    return Analysed(model)


class Checker:
    """Results share the records of each part that an edit has left alone.

    Another basis starts afresh, and so does any change to a model with an analysis, since all forces follow.
    The steps of a result are worked out on the current model, so they hold only until the next check.
    """

    def __init__(self) -> None:
        self.analysed: Analysed | None = None
        self._last: tuple[Model, Result] | None = None
        self._run: _Run | None = None

    def check(self, model: Model) -> Result:
        """Raises InputError where the model cannot be built."""
        if self._last and model.analysis and self._last[0] == model:
            return self._last[1]
        self._last = None
        with collector_paused():
            result = self._checked(model)
        self._last = model, result
        return result

    def _checked(self, model: Model) -> Result:
        if model.analysis or self.analysed or not self._run or self._run.basis != _basis(model):
            self._run = self.analysed = None
            self.analysed = analysed(model) if model.analysis and not ungraded_in_analysis(model) else None
            self._run = _Run(model, self.analysed)
        return self._run.result(model)


def _basis(model: Model) -> tuple[object, ...]:
    return model.settings, model.materials, model.cable_types, model.combinations


class _Run:
    """What is still to do survives an error or a cancellation, so the next call goes on from there."""

    def __init__(self, model: Model, found: "Analysed | None") -> None:
        self.basis, self._found, self._given = _basis(model), found, Index()
        self._design = Design(found.model, found.pulls, found.held) if found else Design(model)
        self._site, self._scene = Site(self._design), self._design.scene
        self._loaded: dict[str, FastenerGroup] = {}
        self._unplaced: set[str] = set()
        self._jobs: set[Job] = set()
        self._unmerged: set[str] = set()
        self._withdrawn: set[str] = set()
        self._parts_of: dict[Job, list[str]] = {}
        self._records: dict[str, dict[Job, list[Check]]] = defaultdict(dict)
        self._merged: dict[str, PartChecks] = {}

    def result(self, model: Model) -> Result:
        self._note(
            self._scene.update(self._found.model.elements if self._found else self._with_end_loads(model))
        )
        for name in steps("Measuring the parts", sorted(self._unplaced)):
            self._note(self._site.place(name))
            self._unplaced.discard(name)
        for job in steps("Checking", sorted(self._jobs)):
            self._keep(job, self._scene.memo.get(job, partial(self._do, job)))
            self._jobs.discard(job)
        unsettled = Unsettled(model)
        self._keep(OF_THE_WHOLE, [*unsettled.records, *(self._found.checks() if self._found else ())])
        self._merge(unsettled)
        lines = self._design.basis() + (self._found.basis() if self._found else ())
        return Result.of_parts(self._merged, lines)

    def _with_end_loads(self, model: Model) -> list[Element]:
        given = self._given
        stale = {name for _, name in given.update(model.elements) if name}

        def loaded(name: str) -> FastenerGroup:
            group = given.elements[name]
            assert isinstance(group, FastenerGroup)
            return end_loaded(group, given)

        for name in stale & self._loaded.keys():
            del self._loaded[name]
        for name in [group.id for group in model.fastener_groups if group.id not in self._loaded]:
            self._loaded[name] = given.memo.get(("loaded", name), partial(loaded, name))
        return [*model.elements, *self._loaded.values()]

    def _note(self, forgotten: Iterable[Key]) -> None:
        for kind, name in forgotten:
            if name is None:
                continue
            if isinstance(kind, int):
                self._jobs.add((kind, name))
            elif kind in ("element", "place"):
                self._unplaced.add(name)
            if kind == "element":
                element = self._scene.elements.get(name)
                self._jobs |= {(n, name) for n, (kinds, _) in enumerate(TASKS) if isinstance(element, kinds)}

    def _do(self, job: Job) -> list[Check]:
        (kinds, task), element = TASKS[job[0]], self._scene.elements.get(job[1])
        return list(task(self._site, element)) if isinstance(element, kinds) else []

    def _keep(self, job: Job, checks: list[Check]) -> None:
        for part in self._parts_of.pop(job, ()):
            del self._records[part][job]
            self._unmerged.add(part)
        for check in checks:
            self._records[check.part].setdefault(job, []).append(check)
        self._parts_of[job] = list({check.part for check in checks})
        self._unmerged.update(self._parts_of[job])

    def _merge(self, unsettled: Unsettled) -> None:
        if unsettled.withdrawn != self._withdrawn:
            self._withdrawn, self._unmerged = unsettled.withdrawn, self._unmerged | self._records.keys()
        for part in self._unmerged:
            checks = (check for _, own in sorted(self._records[part].items()) for check in own)
            self._merged[part] = PartChecks(one_each(filter(unsettled.leaves, checks)))
        self._unmerged = set()
