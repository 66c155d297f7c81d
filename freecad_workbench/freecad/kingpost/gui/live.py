"""Keeps the colours in step with the results, and refreshes results that no recompute will."""

from contextlib import suppress
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

from freecad.kingpost.document import results
from freecad.kingpost.gui.colours import repaint
from freecad.kingpost.objects.basis import basis_of

SETTLING_MS, GRACE_MS = 250, 500
_waiting: set[str] = set()
_edited: set[str] = set()


def follow(document: Any) -> None:
    """Check the document once it has settled, as after opening, renaming or undoing."""
    _waiting.add(document.Name)
    _timer().start()


@cache
def _timer() -> Any:
    results.listeners.append(_changed)
    results.painters.append(repaint)
    results.reminders.append(_remind)
    FreeCAD.addDocumentObserver(_Observer())
    timer = QtCore.QTimer(singleShot=True, interval=SETTLING_MS)
    timer.timeout.connect(_settled)
    return timer


def _changed(document: Any) -> None:
    if results.outcome_of(document) is results.STALE:
        follow(document)


def _remind(document: Any) -> None:
    _edited.add(document.Name)
    _grace().start()


@cache
def _grace() -> Any:
    timer = QtCore.QTimer(singleShot=True, interval=GRACE_MS)
    timer.timeout.connect(_show_everywhere)
    return timer


def _show_everywhere() -> None:
    """Unless a check has followed the edit by now."""
    for name in sorted(_edited & FreeCAD.listDocuments().keys()):
        # FreeCAD lets timers run during a long recompute.
        if (document := FreeCAD.getDocument(name)).Recomputing:
            _grace().start()
            continue
        _edited.discard(name)
        results.show_everywhere(document)


def _settled() -> None:
    for name in sorted(_waiting & FreeCAD.listDocuments().keys()):
        document = FreeCAD.getDocument(name)
        # An open transaction is a value that is still being typed, or a part that is being dragged.
        if document.Restoring or document.Recomputing or results.is_busy() or FreeCAD.getActiveTransaction():
            _timer().start()
            continue
        _waiting.discard(name)
        basis = basis_of(document)
        if results.outcome_of(document) is not results.STALE:
            continue
        if basis and basis.CheckOnRecompute and not document.RecomputesFrozen:
            # Results are not stored, so they are no reason to ask for saving. FreeCAD 0.20 asks anyway.
            was_modified = FreeCADGui.getDocument(name).Modified
            results.check_document(document)
            with suppress(AttributeError):
                FreeCADGui.getDocument(name).Modified = was_modified
        else:
            repaint(document)


class _Observer:
    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name == "ColourByUtilisation" and not obj.Document.Restoring:
            repaint(obj.Document)
