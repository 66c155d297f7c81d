"""A joint while it is edited: its parts translucent, its marks drawn, and its fasteners free to drag."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from PySide import QtCore

import kingpost
from freecad.kingpost import preferences
from freecad.kingpost.document.neighbours import neighbourhood
from freecad.kingpost.document.results import STALE, outcome_of
from freecad.kingpost.document.shaping import require_sound
from freecad.kingpost.gui.cutaway import Cutaway
from freecad.kingpost.gui.mouse import Dragging
from freecad.kingpost.gui.overlay import Overlay
from freecad.kingpost.objects.basis import basis_model
from freecad.kingpost.placements import DocumentObject
from kingpost.checks.annotations import marks
from kingpost.checks.dragging import FastenerChecker
from kingpost.checks.joint import Joint
from kingpost.maths.vectors import Array
from kingpost.model.structure import in_lists
from kingpost.model.values import Element

MOST_ANALYSED_AT_EACH_EDIT = 100
"""Elements. So many take about a second."""


class JointView:
    """`moved` is called after each step of a drag with the fasteners' verdict, and `dropped` at its end."""

    def __init__(
        self,
        obj: DocumentObject,
        view: Any,
        moved: Callable[[kingpost.Verdict], None],
        dropped: Callable[[], None],
    ) -> None:
        self.obj, self.overlay, self._moved = obj, Overlay(view), moved
        self._cutaway = Cutaway(self.overlay.scene)
        self.dragging = Dragging(view, self._step, lambda: QtCore.QTimer.singleShot(0, dropped))
        self._analysed: kingpost.Model | None = None
        self._known: dict[str, Element] = {}
        self._checker: FastenerChecker | None = None
        self._transparencies: dict[str, int] = {}
        # Movements that arrive while one is being checked are worked in together.
        self._redraw = QtCore.QTimer(singleShot=True, interval=0)
        self._redraw.timeout.connect(self._after_step)

    @property
    def is_slow_to_analyse(self) -> bool:
        return len(self._known) > MOST_ANALYSED_AT_EACH_EDIT

    def refresh(self) -> kingpost.Verdict | None:
        """From the parameters alone, so it needs no recompute."""
        for part in (self.obj, *self.obj.Proxy.linked(self.obj)):
            if hasattr(part.ViewObject, "Transparency") and part.Name not in self._transparencies:
                self._transparencies[part.Name] = part.ViewObject.Transparency
                part.ViewObject.Transparency = max(
                    part.ViewObject.Transparency, preferences.TRANSPARENCY.get()
                )
        try:
            require_sound(self.obj)
            groups = [e.id for e in self.obj.Proxy.records(self.obj) if isinstance(e, kingpost.FastenerGroup)]
            result, joints = self._check(groups)
            self.dragging.groups = [marks(joints[group], result) for group in groups]
        except kingpost.InputError:
            self.dragging.groups = ()
            self.overlay.clear()
            return None
        self.overlay.show(self.dragging.groups)
        self._cutaway.show(self.dragging.groups)
        return result.verdict(*groups)

    def _check(self, groups: list[str]) -> tuple[kingpost.Result, dict[str, Joint]]:
        """Until the next analysis, the fasteners keep the loads of the last."""
        basis, outcome = basis_model(self.obj.Document), outcome_of(self.obj.Document)
        if outcome is not STALE:
            self._analysed = outcome.analysed.model if outcome.analysed else None
            self._known = {e.id: e for e in self._analysed.elements} if self._analysed else {}
        if self._analysed:
            basis = replace(basis, combinations=self._analysed.combinations)
        if not self._checker or self._checker.basis != basis:
            self._checker = FastenerChecker(basis)
        elements = [_with_loads_of(self._known.get(e.id), e) for e in neighbourhood(self.obj)]
        joints = self._checker.measure(replace(basis, **in_lists(elements)), groups)
        if outcome.result:
            own = tuple(check for group in groups for check in outcome.result.checks_of(group))
            return kingpost.Result(own), joints
        return self._checker.check(joints), joints

    def close(self, document: Any) -> None:
        self._redraw.stop()
        self.dragging.stop()
        self.overlay.clear()
        self._cutaway.clear()
        self.restore_transparency(document)

    def restore_transparency(self, document: Any) -> None:
        # A document that is being closed has lost its view objects already.
        with suppress(NameError):
            for name, transparency in self._transparencies.items():
                if part := document.getObject(name):
                    part.ViewObject.Transparency = transparency
        self._transparencies.clear()

    def _step(self, group: str, fastener: int | None, shift: Array) -> None:
        self.obj.Proxy.move_fasteners(self.obj, group, fastener, shift)
        self._redraw.start()

    def _after_step(self) -> None:
        if verdict := self.refresh():
            self._moved(verdict)


def _with_loads_of(analysed: Element | None, element: Element) -> Element:
    loads = {key: getattr(analysed, key) for key in ("forces", "loads") if hasattr(analysed, key)}
    return replace(element, **loads) if loads else element
