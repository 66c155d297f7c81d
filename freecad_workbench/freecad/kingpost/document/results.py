"""Keeps each document's results in step with it: out of date at any change, fresh after a recompute."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import FreeCAD

from freecad.kingpost.document.reading import elements_by_object, model_of
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.element import RESULTS, ElementProxy
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Model, Result, Verdict
from kingpost.checks.incremental import Checker
from kingpost.reports.wording import STATUS_WORDS, utilisation_text

if TYPE_CHECKING:
    from kingpost.checks.structure.analysed import Analysed

OUT_OF_DATE = "The results are out of date. Recompute, or press Check."
WITHOUT_EFFECT = {*RESULTS, "Visibility", "Label2", "ColourByUtilisation", "_GroupTouched"}
MOVES_ITS_CONTENTS = ("App::Part", "PartDesign::Body", "App::Link", "App::LinkElement")


@dataclass(frozen=True)
class Outcome:
    """A result, or the reason why there is none. `ids` are the elements of each object, by its Name."""

    reason: str = OUT_OF_DATE
    model: Model | None = None
    result: Result | None = None
    ids: dict[str, list[str]] = field(default_factory=dict)
    analysed: "Analysed | None" = None

    def verdict(self, obj: DocumentObject) -> Verdict:
        return (self.result or Result(())).verdict(*self.ids.get(obj.Name, ()))


STALE = Outcome()
listeners: list[Callable[[Any], None]] = []
"""Each is called with a document whose outcome has changed."""
_outcomes: dict[str, Outcome] = {}
_suspensions: list[None] = []


def outcome_of(document: Any) -> Outcome:
    return _outcomes.get(document.Name, STALE)


def check_document(document: Any) -> Outcome:
    """Recompute, then check."""
    with suspended():
        document.recompute()
    return _check(document)


@contextmanager
def suspended() -> Iterator[None]:
    """Recomputes inside start no check."""
    _suspensions.append(None)
    try:
        yield
    finally:
        _suspensions.pop()


@cache
def watch() -> None:
    FreeCAD.addDocumentObserver(_Observer())


def _check(document: Any) -> Outcome:
    # Should the check itself break, no earlier pass stays on show.
    if outcome_of(document) is not STALE:
        _publish(document, STALE)
    try:
        elements = elements_by_object(document)
        model = model_of(document, elements)
        ids = {obj.Name: [element.id for element in listed] for obj, listed in elements.items()}
        checker = Checker()
        outcome = Outcome("", model, checker.check(model), ids, checker.analysed)
    except InputError as error:
        outcome = Outcome(f"Nothing is checked. {error}")
    _publish(document, outcome)
    return outcome


def _expire(document: Any) -> None:
    for affected in (document, *document.InList):
        if outcome_of(affected) is not STALE:
            _publish(affected, STALE)


def _publish(document: Any, outcome: Outcome) -> None:
    _outcomes[document.Name] = outcome
    for obj in document.Objects:
        if is_a(obj, ElementProxy):
            verdict = outcome.verdict(obj)
            obj.Status = "out of date" if outcome is STALE else STATUS_WORDS[verdict.status]
            obj.Utilisation = utilisation_text(verdict.utilisation)
            obj.Governing = verdict.governing.message if verdict.governing else outcome.reason
    for listener in listeners:
        listener(document)


class _Observer:
    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        document = obj.Document
        if name in WITHOUT_EFFECT or document.Restoring or document.Transacting:
            return
        _expire(document)
        # FreeCAD does not recompute what a container or a link moves, but holes may depend on it.
        if obj.TypeId in MOVES_ITS_CONTENTS and name in (
            "Placement",
            "Group",
            "PlacementList",
            "ElementCount",
        ):
            self._touch_all(document)

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        if not obj.Document.Transacting:
            _expire(obj.Document)

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        document = obj.Document
        if document.Transacting or document.Restoring:
            return
        _expire(document)
        if obj.TypeId in MOVES_ITS_CONTENTS:
            self._touch_all(document)
        for part in obj.Proxy.linked(obj) if is_a(obj, ElementProxy) else ():
            part.touch()

    def slotRecomputedDocument(self, document: Any) -> None:
        basis = basis_of(document)
        if basis and basis.CheckOnRecompute and not _suspensions:
            _check(document)

    def slotUndoDocument(self, document: Any) -> None:
        for obj in document.Objects:
            if is_a(obj, Proxy):
                obj.Proxy.hide_unused(obj)
        _expire(document)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, document: Any) -> None:
        _outcomes.pop(document.Name, None)

    def _touch_all(self, document: Any) -> None:
        for obj in () if document.Recomputing else document.Objects:
            if is_a(obj, Proxy) and hasattr(obj, "Shape"):
                obj.touch()
