"""The names of an imported table, each beside the name in the model that it stands for."""

from collections.abc import Callable, Iterable, Sequence

from PySide import QtCore, QtGui

from freecad.kingpost.gui.words import tr
from kingpost.files.forces.names import matcher

Qt = QtCore.Qt
UNCHOSEN, SKIPPED, FIRST_NAME = range(3)
SWITCHES_FROM = 2


class Choice(QtGui.QComboBox):  # type: ignore[misc]
    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        """Scrolling the table must not give a member other forces or another grade."""
        event.ignore()


def read_only(table: QtGui.QTableWidget, headings: Sequence[str]) -> None:
    table.setHorizontalHeaderLabels(headings)
    table.verticalHeader().hide()
    table.horizontalHeader().setStretchLastSection(True)
    table.horizontalHeader().setDefaultAlignment(Qt.AlignLeft | Qt.AlignVCenter)
    table.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
    table.setSelectionMode(QtGui.QAbstractItemView.NoSelection)


class NameTable(QtGui.QTableWidget):  # type: ignore[misc]
    """Its columns are the table's name, the model's, some switches and a summary."""

    def __init__(
        self, name: str, headings: Sequence[str], known: Iterable[str], changed: Callable[[], None]
    ) -> None:
        super().__init__(0, len(headings), objectName=name)
        self.known, self.changed, self.names = list(known), changed, list[str]()
        self.choices = QtCore.QStringListModel([tr("(choose)"), tr("(skip)"), *self.known], self)
        read_only(self, headings)
        self.itemChanged.connect(self._on_item)

    def fill(self, names: Iterable[str]) -> None:
        """What has been chosen stays while the names do."""
        if (distinct := list(dict.fromkeys(names))) == self.names:
            return
        self.names = distinct
        self.blockSignals(True)
        self.setRowCount(len(distinct))
        match = matcher(self.known)
        for row, name in enumerate(distinct):
            for column in range(self.columnCount()):
                self.setItem(row, column, item := QtGui.QTableWidgetItem("" if column else name))
                if SWITCHES_FROM <= column < self.columnCount() - 1:
                    item.setCheckState(Qt.Unchecked)
            box, same = Choice(), match(name)
            box.setModel(self.choices)
            box.setCurrentIndex(FIRST_NAME + self.known.index(same) if same else UNCHOSEN)
            box.activated.connect(lambda *_: self.changed())
            self.setCellWidget(row, 1, box)
        self.blockSignals(False)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)

    def unchosen(self) -> list[str]:
        return [name for row, name in enumerate(self.names) if self._index(row) == UNCHOSEN]

    def skip_unchosen(self) -> None:
        for row in (row for row in range(self.rowCount()) if self._index(row) == UNCHOSEN):
            self.cellWidget(row, 1).setCurrentIndex(SKIPPED)

    def mapping(self) -> dict[str, str | None]:
        """What is not chosen yet counts as skipped."""
        targets = [None, None, *self.known]
        return {name: targets[self._index(row)] for row, name in enumerate(self.names)}

    def switched(self, switch: int) -> list[str]:
        """The model's names."""
        return [
            target
            for row, target in enumerate(self.mapping().values())
            if target and self.item(row, SWITCHES_FROM + switch).checkState() == Qt.Checked
        ]

    def summarise(self, summary: Callable[[str], str]) -> None:
        """`summary` takes the model's name."""
        for row, target in enumerate(self.mapping().values()):
            self.item(row, self.columnCount() - 1).setText(summary(target) if target else "")

    def _on_item(self, item: QtGui.QTableWidgetItem) -> None:
        if item.column() < self.columnCount() - 1:
            self.changed()

    def _index(self, row: int) -> int:
        return self.cellWidget(row, 1).currentIndex()
