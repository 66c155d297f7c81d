"""The tree of parts and their checks. It redraws only what has changed, and fills a part on opening."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from typing import Any

from PySide import QtCore, QtGui

from freecad.kingpost.document.outcome import NO_RESULT, parts_of
from freecad.kingpost.gui.words import tr
from kingpost import Check, Result, Verdict
from kingpost.checks.result import changed_parts, severity, verdict_of
from kingpost.checks.rules import RULES
from kingpost.reports.colours import Colour, colour_of
from kingpost.reports.wording import STATUS_WORDS, figures, utilisation_text

RIGHT_ALIGNED = (2, 3, 4)
SWATCH = 12
ROWS_MEASURED, MOST_OPENED = 30, 2000
Place = tuple[tuple[float, ...], str]
"""It sorts the worst part first, and ends with the part's id."""


class ResultTree(QtGui.QTreeWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(uniformRowHeights=True, alternatingRowColors=True, indentation=12)
        self.setHeaderLabels(
            [tr("Part and check"), tr("At"), tr("Demand"), tr("Capacity"), tr("Ratio"), tr("Status")]
        )
        header = self.header()
        header.setStretchLastSection(False)
        header.setResizeContentsPrecision(ROWS_MEASURED)
        header.setSectionResizeMode(QtGui.QHeaderView.ResizeToContents)
        header.setSectionResizeMode(0, QtGui.QHeaderView.Stretch)
        header.setSectionResizeMode(1, QtGui.QHeaderView.Interactive)
        header.resizeSection(1, 5 * self.fontMetrics().lineSpacing())
        self.setTextElideMode(QtCore.Qt.ElideMiddle)
        self._expanded: dict[str, bool] = {}
        self.empty()
        self.itemExpanded.connect(self._opened)
        self.itemCollapsed.connect(lambda item: self._expanded.update({item.text(0): False}))

    def empty(self) -> None:
        self.setCurrentItem(None)
        self.clear()
        self._result = NO_RESULT
        self._order: list[Place] = []
        self._parts: dict[str, tuple[Place, list[Check]]] = {}

    def follow(self, result: Result, admits: Callable[[Check], bool] | None) -> None:
        """After `empty`, if the filter has changed."""
        changed, parts = changed_parts(self._result, result), parts_of(result)
        self._result = result
        for name in changed & self._parts.keys():
            row = bisect_left(self._order, self._parts.pop(name)[0])
            del self._order[row]
            self.takeTopLevelItem(row)
        for name in changed & parts.keys():
            if checks := [*filter(admits, parts[name].checks)]:
                rank = max(map(severity, checks)) if admits else parts[name].rank
                self._parts[name] = (tuple(-value for value in rank), name), checks
        added = sorted(self._parts[name][0] for name in changed & self._parts.keys())
        for place in added:
            self._add(place, result.verdict(place[1]))
        # A filter that leaves thousands of parts is no reason to draw all their rows.
        is_few = admits is not None and sum(len(checks) for _, checks in self._parts.values()) <= MOST_OPENED
        for place in (place for place in added if is_few or self._expanded.get(place[1])):
            item = self.topLevelItem(bisect_left(self._order, place))
            self._fill(item)
            item.setExpanded(True)

    def check_at(self, item: Any) -> Check:
        """A part's row stands for its worst."""
        parent = item.parent()
        return self._sorted((parent or item).text(0))[parent.indexOfChild(item) if parent else 0]

    def _sorted(self, name: str) -> list[Check]:
        return sorted(self._parts[name][1], key=severity, reverse=True)

    def _add(self, place: Place, verdict: Verdict) -> None:
        row, item = (
            bisect_left(self._order, place),
            _item((place[1], "", "", ""), verdict, verdict.utilisation),
        )
        item.setChildIndicatorPolicy(QtGui.QTreeWidgetItem.ShowIndicator)
        self._order.insert(row, place)
        self.insertTopLevelItem(row, item)

    def _opened(self, item: Any) -> None:
        if not item.parent():
            self._expanded[item.text(0)] = True
            self._fill(item)

    def _fill(self, item: Any) -> None:
        for check in () if item.childCount() else self._sorted(item.text(0)):
            texts = tr(RULES[check.rule].title), check.group or "", *figures(check)
            item.addChild(_item(texts, verdict_of([check]), check.utilisation))


def _item(texts: tuple[str, ...], verdict: Verdict, ratio: float | None) -> Any:
    item = QtGui.QTreeWidgetItem([*texts, utilisation_text(ratio), tr(STATUS_WORDS[verdict.status])])
    item.setIcon(0, swatch(colour_of(verdict)))
    for column in RIGHT_ALIGNED:
        item.setTextAlignment(column, QtCore.Qt.AlignRight)
    return item


@cache
def swatch(colour: Colour) -> Any:
    pixmap = QtGui.QPixmap(SWATCH, SWATCH)
    pixmap.fill(QtGui.QColor.fromRgbF(*colour))
    return QtGui.QIcon(pixmap)
