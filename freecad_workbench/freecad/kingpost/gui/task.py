"""The task panel of any object. All that is done in it is one step to undo, and Cancel takes it back."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from freecad.kingpost import ICONS
from freecad.kingpost.document import results
from freecad.kingpost.gui import camera
from freecad.kingpost.gui.editors import release
from freecad.kingpost.gui.form import Form
from freecad.kingpost.gui.joint_view import JointView
from freecad.kingpost.gui.mouse import Picking
from freecad.kingpost.gui.words import plain_label, tr
from freecad.kingpost.objects.element import ElementProxy, joinings
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Verdict
from kingpost.checks.result import verdict_of
from kingpost.reports.colours import FAIL, NOT_CHECKED, Colour, colour_of
from kingpost.reports.wording import STATUS_WORDS, utilisation_text

TYPING_MS = 300
JOINT_VIEW = 1.15
"""How much more than the joint itself the view shows."""


def edit(obj: DocumentObject) -> None:
    if not FreeCADGui.Control.activeDialog():
        FreeCAD.setActiveTransaction(tr("Edit {}").format(obj.Label), True)
        open_task(obj)


def open_task(obj: DocumentObject, siblings: Sequence[DocumentObject] = ()) -> "Task":
    """A transaction that was left open would swallow all later work."""
    try:
        return Task(obj, siblings)
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise


class Task:
    """Takes over the open transaction. `siblings` get the same edits, but for their names and places."""

    def __init__(self, obj: DocumentObject, siblings: Sequence[DocumentObject] = ()) -> None:
        self.obj, self.document, self.siblings = obj, obj.Document, siblings
        self._error, self._fault, self._is_open, self._is_changed = (
            "",
            "",
            True,
            self.document.HasPendingTransaction,
        )
        self.form = QtGui.QWidget(
            objectName="KingpostTask",
            windowTitle=obj.Label.replace("<", "\N{SINGLE LEFT-POINTING ANGLE QUOTATION MARK}"),
        )
        self.form.setWindowIcon(QtGui.QIcon(str(ICONS / f"{obj.Proxy.icon}.svg")))
        self.banner, self.fields = plain_label(), Form(obj, self._change, self._pick)
        self.banner.setObjectName("Banner")
        # A fixed height keeps the fields from jumping about under the mouse.
        self.banner.setFixedHeight(5 * self.banner.fontMetrics().lineSpacing() + 10)
        self.banner.setAlignment(QtCore.Qt.AlignTop)
        layout = QtGui.QVBoxLayout(self.form)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.banner)
        self._preview = QtCore.QTimer(singleShot=True, interval=TYPING_MS)
        self._preview.timeout.connect(self.preview)
        view = camera.view_of(self.document)
        self.picking = Picking(view) if view else None
        self.joint = (
            JointView(obj, view, self._dragged, self.preview)
            if view and hasattr(obj.Proxy, "move_fasteners")
            else None
        )
        if self.joint:
            layout.addWidget(
                plain_label(tr("Drag a large square to move a group, or a small one to move one fastener."))
            )
        self._analyse = QtGui.QPushButton(tr("Analyse and check all"), visible=False)
        self._analyse.clicked.connect(lambda: self.preview(is_whole=True))
        layout.addWidget(self._analyse)
        layout.addWidget(self.fields)
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Control.showDialog(self)
        FreeCAD.addDocumentObserver(self)
        self.preview()
        if self.joint and self.joint.dragging.groups and len(corners := camera.corners_of([obj])):
            camera.face(view, self.joint.dragging.groups[0].axis)
            camera.zoom_to(view, corners.mean(0) + (corners - corners.mean(0)) * JOINT_VIEW, least=600)
            self.joint.refresh()

    def preview(self, is_whole: bool = False) -> None:
        """A large analysis is put off, unless the whole is asked for."""
        self._preview.stop()
        if not self._is_open:
            return
        # FreeCAD lets timers run during a long recompute.
        if self.document.Recomputing:
            self._preview.start()
            return
        is_put_off = bool(self.joint and self.joint.is_slow_to_analyse)
        # A recompute would answer a value that is only half typed with a traceback.
        try:
            for obj in (self.obj, *self.siblings):
                obj.Proxy.validate(obj)
            self._fault, outcome = "", self._checked(is_put_off and not is_whole)
        except InputError as error:
            self._fault, outcome = str(error), results.STALE
        self._preview.stop()
        of_fasteners = self.joint.refresh() if self.joint else None
        self._analyse.setVisible(bool(self.joint and self.joint.is_slow_to_analyse))
        self.fields.refresh()
        if self._objection:
            self._say(self._objection, FAIL)
        elif outcome is results.STALE and of_fasteners:
            self._show(of_fasteners, tr("Fasteners only, with the last forces"))
        elif outcome.result is None:
            self._say(outcome.reason, NOT_CHECKED)
        else:
            self._show(
                outcome.verdict(self.obj)
                if is_a(self.obj, ElementProxy)
                else verdict_of(outcome.result.checks)
            )

    @property
    def _objection(self) -> str:
        return self._error or self.fields.refusal or self._fault

    def _checked(self, is_put_off: bool) -> results.Outcome:
        """A joint that no longer fits is no objection: its other parts may be changed next."""
        try:
            for joint in joinings(self.obj):
                joint.Proxy.validate(joint)
        except InputError as error:
            return results.Outcome(str(error))
        if is_put_off:
            results.recompute(self.document)
            return results.outcome_of(self.document)
        return results.check_document(self.document)

    def accept(self) -> bool:
        # A cell that is still being typed in counts.
        self.form.setFocus()
        # An entry that was refused keeps the panel open once, unless that has been shown already.
        self._error = self._error if self._preview.isActive() else ""
        self.preview()
        if self._objection:
            return False
        self._close()
        if results.outcome_of(self.document) is results.STALE:
            results.check_document(self.document)
        FreeCAD.closeActiveTransaction(not self._is_changed)
        for obj in (self.obj, *self.siblings):
            FreeCADGui.Selection.addSelection(obj)
        return True

    def reject(self) -> bool:
        self._close()
        FreeCAD.closeActiveTransaction(True)
        results.check_document(self.document)
        return True

    def isAllowedAlterDocument(self) -> bool:
        return False

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def slotChangedObject(self, obj: DocumentObject, name: str) -> None:
        if (
            self._is_open
            and obj.Document is self.document
            and name not in results.WITHOUT_EFFECT - {"ColourByUtilisation"}
        ):
            self._is_changed = True
            self._say(tr("Checking..."), NOT_CHECKED)
            self._preview.start()

    def slotStartSaveDocument(self, document: Any, path: str) -> None:
        if self._is_open and self.joint and document is self.document:
            self.joint.restore_transparency(document)
            self._preview.start()

    def slotDeletedObject(self, obj: DocumentObject) -> None:
        if obj is self.obj:
            self._abandon(self.document)

    def _abandon(self, document: Any) -> None:
        """Undoing ends the transaction, and so the panel."""
        if document is self.document and self._is_open:
            self._close()
            QtCore.QTimer.singleShot(0, FreeCAD.closeActiveTransaction)

    slotUndoDocument = slotRedoDocument = slotDeletedDocument = _abandon

    def _close(self) -> None:
        self._is_open = False
        self._preview.stop()
        QtCore.QTimer.singleShot(0, lambda: FreeCAD.removeDocumentObserver(self))
        if self.picking:
            self.picking.stop()
        if self.joint:
            self.joint.close(self.document)
        release(self.form)
        FreeCADGui.Control.closeDialog()

    def _change(self, edit: Callable[[], None]) -> None:
        if not self._is_open:
            return
        try:
            before, self._error = self._shared(), ""
            edit()
            changed = {
                name: value
                for name, value in self._shared().items()
                if name not in before or before[name] != value
            }
            for sibling in self.siblings:
                for name, value in changed.items():
                    setattr(sibling, name, value)
        except InputError as error:
            self._error = str(error)
        self._preview.start()

    def _shared(self) -> dict[str, Any]:
        fields = self.obj.Proxy.all_fields(self.obj) if self.siblings else ()
        return {
            f.name: getattr(self.obj, f.name)
            for f, _ in fields
            if f.name not in ("Start", "End", "Length", "Path")
        }

    def _pick(self, beside: Any, receiver: Callable[[Any], None]) -> None:
        if self.picking:
            self.picking.receiver, self.picking.beside = receiver, np.array(tuple(beside))
            self._say(tr("Click a point in the 3D view. On a member, it goes to the axis."), NOT_CHECKED)

    def _dragged(self, verdict: Verdict) -> None:
        """The solids and the other checks follow whenever the mouse rests."""
        self._show(verdict, tr("Fasteners only"))
        self._preview.start()

    def _show(self, verdict: Verdict, scope: str = "") -> None:
        status = " ".join(
            filter(None, (tr(STATUS_WORDS[verdict.status]).upper(), utilisation_text(verdict.utilisation)))
        )
        message = verdict.governing.message if verdict.governing else ""
        self._say(f"{scope}: {status}\n{message}" if scope else f"{status}\n{message}", colour_of(verdict))

    def _say(self, text: str, colour: Colour) -> None:
        ink = "black" if np.dot(colour, (0.3, 0.59, 0.11)) > 0.5 else "white"
        style = (
            f"QLabel {{ background: {QtGui.QColor.fromRgbF(*colour).name()}; color: {ink}; padding: 4px; }}"
        )
        if style != self.banner.styleSheet():
            self.banner.setStyleSheet(style)
        self.banner.setText(text)
        self.banner.setToolTip(f"<p>{escape(text)}</p>")
