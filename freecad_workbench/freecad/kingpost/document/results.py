"""Keeps each document's results in step with it: out of date at any change, fresh after a recompute."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import FreeCAD

from freecad.kingpost.document.outcome import STALE, Outcome, changed_objects
from freecad.kingpost.document.reading import Reader
from freecad.kingpost.document.recomputing import recompute_around
from freecad.kingpost.objects import memory
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.element import RESULTS, ElementProxy
from freecad.kingpost.objects.memory import WITHOUT_EFFECT
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject
from freecad.kingpost.shapes import forget_solids
from kingpost import InputError
from kingpost.checks.incremental import Checker
from kingpost.reports.wording import STATUS_WORDS, utilisation_text

__all__ = ["STALE", "WITHOUT_EFFECT", "Outcome", "check_document", "outcome_of", "suspended", "watch"]
MOVES_ITS_CONTENTS = ("App::Part", "PartDesign::Body", "App::Link", "App::LinkElement")


@dataclass
class _State:
    """The objects show `shown`, but for those named in `expired`. Those in `undone` have yet to be marked."""

    outcome: Outcome = STALE
    shown: Outcome = STALE
    expired: set[str] = field(default_factory=set)
    undone: set[str] = field(default_factory=set)
    edited: set[str] = field(default_factory=set)
    is_sound: bool = False
    """Whether the last check found no object with an error, and FreeCAD has recomputed none since."""
    is_disturbed: bool = False
    """Undoing brings back earlier colours, on any object."""
    checker: Checker = field(default_factory=Checker)
    reader: Reader = field(default_factory=Reader)


listeners: list[Callable[[Any], None]] = []
"""Each is called with a document whose outcome has changed."""
painters: list[Callable[[Any, list[DocumentObject] | None], None]] = []
"""Each is called with a document and those of its objects that show another verdict; None for all."""
reminders: list[Callable[[Any], None]] = []
"""Each promises to call `show_everywhere` shortly. With one, an edit by hand first marks only its joint."""
_states: dict[str, _State] = defaultdict(_State)
_suspensions: list[None] = []


def outcome_of(document: Any) -> Outcome:
    return _states[document.Name].outcome


def check_document(document: Any) -> Outcome:
    """Recompute, then check."""
    recompute(document)
    return _check(document, _states[document.Name].is_sound)


def recompute(document: Any) -> None:
    """Without a check."""
    state = _states[document.Name]
    with suspended():
        if not (state.is_sound and recompute_around(document, _objects(document, state.edited))):
            state.is_sound = False
            document.recompute()
    state.edited = set()


def is_expiring(document: Any) -> bool:
    """Whether objects still show the results from before an edit."""
    return (state := _states[document.Name]).shown is not state.outcome


def show_everywhere(document: Any) -> None:
    if is_expiring(document):
        _publish(document, STALE)


@contextmanager
def suspended() -> Iterator[None]:
    """Recomputes inside start no check."""
    _suspensions.append(None)
    try:
        yield
    finally:
        _suspensions.pop()


def is_busy() -> bool:
    """Whether a document is being built or checked."""
    return bool(_suspensions)


@cache
def watch() -> None:
    FreeCAD.addDocumentObserver(_Observer())


def _check(document: Any, is_settled: bool = False) -> Outcome:
    # Should the check itself break, no earlier pass stays on show.
    state, outcome = _states[document.Name], STALE
    # A progress bar lets timers run, and a check that one starts must not enter this checker.
    checker, state.checker = state.checker, Checker()
    try:
        model = state.reader.read(document, is_settled)
        with suspended():
            result = checker.check(model)
        outcome = Outcome("", model, result, state.reader.ids, checker.analysed)
    except InputError as error:
        outcome = Outcome(f"Nothing is checked. {error}")
    finally:
        state.checker, state.is_sound = checker, outcome.result is not None
        _publish(document, outcome)
    return outcome


def _publish(document: Any, outcome: Outcome) -> None:
    state = _states[document.Name]
    names = None if state.is_disturbed else changed_objects(state.shown, outcome)
    expired, state.expired, state.is_disturbed = state.expired, set(), False
    state.outcome = state.shown = outcome
    _show(document, None if names is None else names | expired)
    for listener in listeners:
        listener(document)


def _objects(document: Any, names: Iterable[str]) -> list[DocumentObject]:
    """In FreeCAD 1.0, an object that is being taken out of its document has None as its name."""
    return [obj for name in names if name and (obj := document.getObject(name))]


def _show(document: Any, names: Iterable[str] | None) -> None:
    outcome = outcome_of(document)
    objects = None if names is None else _objects(document, names)
    for obj in document.Objects if objects is None else objects:
        if is_a(obj, ElementProxy):
            verdict = outcome.verdict(obj)
            texts = (
                "out of date" if outcome is STALE else STATUS_WORDS[verdict.status],
                utilisation_text(verdict.utilisation),
                verdict.governing.message if verdict.governing else outcome.reason,
            )
            for name, text in zip(RESULTS, texts, strict=True):
                if getattr(obj, name) != text:
                    setattr(obj, name, text)
    for painter in painters:
        painter(document, objects)


def _expire(document: Any, changed: Iterable[DocumentObject], is_by_hand: bool) -> None:
    """Marking every object, only to take that back a moment later, would take longer than the check."""
    state = _states[document.Name]
    if reminders and is_by_hand and state.shown is not STALE:
        was_current, state.outcome = state.outcome is not STALE, STALE
        joints = ([obj, *(obj.Proxy.linked(obj) if is_a(obj, ElementProxy) else ())] for obj in changed)
        if names := {obj.Name for joint in joints for obj in joint} - state.expired:
            state.expired |= names
            _show(document, names)
        for call in (*reminders, *(listeners if was_current else ())):
            call(document)
    elif state.shown is not STALE:
        _publish(document, STALE)
    users = [document]
    for user in users:
        users += [other for other in user.InList if other not in users]
    for other in users[1:]:
        if _states[other.Name].shown is not STALE:
            _publish(other, STALE)


def _edited(obj: DocumentObject) -> None:
    _states[obj.Document.Name].edited.add(obj.Name)
    if obj.Document.Transacting:
        _states[obj.Document.Name].undone.add(obj.Name)
    else:
        _expire(obj.Document, [obj], bool(FreeCAD.getActiveTransaction()))


class _Observer(memory.Observer):
    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        super().slotChangedObject(obj, name)
        document = obj.Document
        if (name in WITHOUT_EFFECT and not document.Transacting) or document.Restoring:
            return
        _edited(obj)
        # FreeCAD does not recompute what a container or a link moves, but holes may depend on it.
        if (
            name in ("Placement", "Group", "PlacementList", "ElementCount")
            and obj.TypeId in MOVES_ITS_CONTENTS
            and not document.Transacting
        ):
            self._touch_all(document)

    def slotCreatedObject(self, obj: DocumentObject) -> None:
        super().slotCreatedObject(obj)
        _edited(obj)

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        super().slotDeletedObject(obj)
        document = obj.Document
        if document.Transacting or document.Restoring:
            return
        _edited(obj)
        if obj.TypeId in MOVES_ITS_CONTENTS:
            self._touch_all(document)
        for part in obj.Proxy.linked(obj) if is_a(obj, ElementProxy) else ():
            part.touch()

    def slotRecomputedDocument(self, document: Any) -> None:
        state = _states[document.Name]
        state.is_sound, state.edited = False, set()
        if not _suspensions and (basis := basis_of(document)) and basis.CheckOnRecompute:
            _check(document)

    def slotUndoDocument(self, document: Any) -> None:
        state = _states[document.Name]
        undone, state.undone = _objects(document, state.undone), set()
        for obj in undone:
            if is_a(obj, Proxy):
                obj.Proxy.hide_unused(obj)
        state.is_disturbed = True
        _expire(document, undone, True)
        _show(document, [obj.Name for obj in undone])

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, document: Any) -> None:
        super().slotDeletedDocument(document)
        _states.pop(document.Name, None)
        forget_solids()

    def _touch_all(self, document: Any) -> None:
        for obj in () if document.Recomputing else document.Objects:
            if is_a(obj, Proxy) and hasattr(obj, "Shape"):
                obj.touch()
