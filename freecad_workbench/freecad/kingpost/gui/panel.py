"""The list of results."""

from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtCore, QtGui

from freecad.kingpost.document import results
from freecad.kingpost.document.outcome import NO_RESULT, parts_of
from freecad.kingpost.gui import camera
from freecad.kingpost.gui.diagrams import Diagrams
from freecad.kingpost.gui.overlay import Overlay
from freecad.kingpost.gui.result_tree import SWATCH, ResultTree, swatch
from freecad.kingpost.gui.words import plain_label, tr
from kingpost import Check, Result
from kingpost.checks.annotations import dimension
from kingpost.checks.result import changed_parts
from kingpost.reports.colours import LEGEND
from kingpost.reports.wording import DISCLAIMER, STATUS_WORDS, headline, remarks

WIDTH, CLOSEST_VIEW = 560, 700


@cache
def results_panel() -> "Panel":
    panel = Panel()
    FreeCADGui.getMainWindow().addDockWidget(QtCore.Qt.RightDockWidgetArea, panel)
    FreeCADGui.getMainWindow().resizeDocks([panel], [WIDTH], QtCore.Qt.Horizontal)
    return panel


class Filter(QtGui.QComboBox):  # type: ignore[misc]
    """Offers the values that the checks have. Its first entry lets all of them through."""

    def __init__(self, name: str, everything: str, values: Callable[[Check], list[str]]) -> None:
        super().__init__(objectName=name)
        self.everything, self.values = everything, values
        self._counts: Counter[str] = Counter()
        self.setSizePolicy(QtGui.QSizePolicy.Ignored, QtGui.QSizePolicy.Fixed)

    def offer(self, gone: list[Check], come: list[Check]) -> None:
        """What is chosen stays, so that a list that has become empty shows as empty."""
        before = set(self._counts)
        self._counts.update(value for check in come for value in self.values(check))
        for value in (value for check in gone for value in self.values(check)):
            self._counts[value] -= 1
            if not self._counts[value]:
                del self._counts[value]
        if self.count() and before == self._counts.keys():
            return
        chosen = [self.currentText()] * (self.currentIndex() > 0)
        names = sorted({*chosen, *self._counts})
        self.clear()
        self.addItems([self.everything, *names])
        self.setCurrentIndex(names.index(chosen[0]) + 1 if chosen else 0)

    @property
    def chosen(self) -> str | None:
        return self.currentText() if self.currentIndex() > 0 else None


class Panel(QtGui.QDockWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(tr("Kingpost results"), objectName="KingpostResults")
        self.headline, self.basis = plain_label(), plain_label()
        self.headline.setStyleSheet("font-weight: bold")
        words = {
            status: [tr(word), *[tr("all but pass")] * (status != "pass")]
            for status, word in STATUS_WORDS.items()
        }
        self.filters = (
            Filter("Status", tr("Any status"), lambda c: words[c.status]),
            Filter("Part", tr("Any part"), lambda c: [c.part, *filter(None, [c.group])]),
            Filter(
                "Combination", tr("Any governing combination"), lambda c: [*filter(None, [c.combination])]
            ),
        )
        self.tree = ResultTree()
        self.details = QtGui.QPlainTextEdit(
            readOnly=True, placeholderText=tr("Click a row to see its place and its working.")
        )
        self.details.setMaximumHeight(10 * self.fontMetrics().lineSpacing())
        self.setWidget(QtGui.QWidget())
        layout, row = QtGui.QVBoxLayout(self.widget()), QtGui.QHBoxLayout()
        for widget in (
            self.headline,
            self.basis,
            self.tree,
            self.details,
            _legend(),
            plain_label(tr(DISCLAIMER)),
        ):
            layout.addWidget(widget)
        layout.insertLayout(2, row)
        self.diagrams = Diagrams()
        layout.insertWidget(5, self.diagrams)
        for box, stretch in zip(self.filters, (2, 3, 4), strict=True):
            row.addWidget(box, stretch)
            box.activated.connect(lambda _: self._filter())
        self._offered = NO_RESULT
        self._overlay: Overlay | None = None
        self.tree.currentItemChanged.connect(lambda item, _: self._show_details(item))
        self.tree.itemClicked.connect(lambda item, _: self._go_to(item))
        results.listeners.append(lambda _: self.refresh())
        FreeCAD.addDocumentObserver(_Observer(self))

    def closeEvent(self, event: Any) -> None:
        self.diagrams.hide_drawing()
        super().closeEvent(event)

    def refresh(self) -> None:
        document = FreeCAD.ActiveDocument
        outcome = results.outcome_of(document) if document else results.Outcome(tr("No document is open."))
        self.tree.setCurrentItem(None)
        self._show_details(None)
        self.headline.setText(headline(outcome.result) if outcome.result else tr(outcome.reason))
        self.diagrams.follow(document, outcome)
        self.tree.setEnabled(bool(outcome.result))
        # The rows stay, greyed out, for the moment between an edit by hand and its check.
        if outcome.result or not (document and results.is_expiring(document)):
            self.basis.setText("\n".join(outcome.result.basis) if outcome.result else "")
            self._list(outcome.result)

    def _list(self, result: Result | None) -> None:
        if result is None:
            self.tree.empty()
            return
        changed, before, self._offered = changed_parts(self._offered, result), self._offered, result
        gone, come = (
            [check for name in changed & parts.keys() for check in parts[name].checks]
            for parts in (parts_of(before), parts_of(result))
        )
        for box in self.filters:
            box.offer(gone, come)
        chosen = [(box.chosen, box.values) for box in self.filters if box.chosen is not None]

        def admits(check: Check) -> bool:
            return all(value in values(check) for value, values in chosen)

        self.tree.follow(result, admits if chosen else None)

    def _filter(self) -> None:
        self.tree.empty()
        self.refresh()

    def _show_details(self, item: Any) -> None:
        if self._overlay:
            self._overlay.clear()
        self.details.setPlainText(_details(self.tree.check_at(item)) if item else "")

    def _go_to(self, item: Any) -> None:
        check, document = self.tree.check_at(item), FreeCAD.ActiveDocument
        element = check.group if check.group and item.parent() else check.part
        objects = [
            document.getObject(name)
            for name, ids in results.outcome_of(document).ids.items()
            if element in ids
        ]
        FreeCADGui.Selection.clearSelection()
        for obj in objects:
            FreeCADGui.Selection.addSelection(obj)
        if view := camera.view_of(document):
            self._show_details(item)
            self._overlay, line = Overlay(view), dimension(check) if item.parent() else None
            if line:
                self._overlay.show(dimensions=[line])
            camera.zoom_to(view, np.array(check.points) if line else camera.corners_of(objects), CLOSEST_VIEW)


class _Observer:
    def __init__(self, panel: Panel) -> None:
        self.panel = panel

    def slotActivateDocument(self, document: Any) -> None:
        QtCore.QTimer.singleShot(0, self.panel.refresh)

    slotDeletedDocument = slotActivateDocument


def _details(check: Check) -> str:
    values = ", ".join(
        f"{key} = {float(f'{value:.4g}'):g}" if isinstance(value, float) else f"{key} = {value}"
        for key, value in check.values.items()
    )
    combination = check.combination and tr("combination {}").format(check.combination)
    facts = "; ".join(filter(None, (check.rule, combination, remarks(check))))
    return "\n".join(filter(None, (check.message, check.working, values, facts)))


def _legend() -> Any:
    legend = QtGui.QWidget()
    grid = QtGui.QGridLayout(legend)
    grid.setContentsMargins(0, 0, 0, 0)
    for index, (text, colour) in enumerate(LEGEND):
        row, column = divmod(index, 3)
        grid.addWidget(QtGui.QLabel(pixmap=swatch(colour).pixmap(SWATCH)), row, 2 * column)
        grid.addWidget(QtGui.QLabel(tr(text)), row, 2 * column + 1)
        grid.setColumnStretch(2 * column + 1, 1)
    return legend
