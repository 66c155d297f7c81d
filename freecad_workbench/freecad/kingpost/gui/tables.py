"""A list of an object, such as its forces, as a table that takes rows pasted from a spreadsheet."""

import re
from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from freecad.kingpost.gui import cells
from freecad.kingpost.gui.editors import Change
from freecad.kingpost.gui.words import caption, plain_label, tr
from freecad.kingpost.objects import fields as kinds
from freecad.kingpost.objects.basis import combination_names
from freecad.kingpost.objects.fields import MOST_ROWS, Rows
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError
from kingpost.errors import located, unknown
from kingpost.files.numbers import pasted_rows
from kingpost.model.record import require_distinct

REFUSED = "#f08080"


class PastingTable(QtGui.QTableWidget):  # type: ignore[misc]
    def __init__(self, paste: Callable[[list[list[str]]], None], guard: Change) -> None:
        super().__init__()
        self.paste: Callable[[], None] = lambda: guard(
            lambda: paste(pasted_rows(QtGui.QApplication.clipboard().text()))
        )

    def event(self, event: Any) -> bool:
        """FreeCAD's own Paste and Delete would take these keys first."""
        is_ours = event.type() == QtCore.QEvent.ShortcutOverride and (
            event.matches(QtGui.QKeySequence.Paste) or event.matches(QtGui.QKeySequence.Delete)
        )
        if is_ours:
            event.accept()
        return is_ours or super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)


class RowsTable(QtGui.QWidget):  # type: ignore[misc]
    """Each row of the list is a column here, since the panel is narrow. Typing in the last adds one."""

    def __init__(self, obj: DocumentObject, rows: Rows, change: Change) -> None:
        super().__init__()
        self.obj, self.rows, self.change, self.shown = obj, rows, change, cells.shown_columns(rows)
        self.refused: dict[tuple[int, int], str] = {}
        """Why, for each cell whose text is not stored. That text stays until it is mended."""
        self.table = table = PastingTable(self._paste, change)
        table.setObjectName(f"{rows.prefix}Table")
        table.setRowCount(len(self.shown))
        for line, index in enumerate(self.shown):
            item = QtGui.QTableWidgetItem(cells.heading(rows.columns[index]))
            item.setToolTip(tr(rows.columns[index].tip))
            table.setVerticalHeaderItem(line, item)
        height = self.fontMetrics().lineSpacing() + 6
        table.verticalHeader().setDefaultSectionSize(height)
        table.horizontalHeader().setDefaultSectionSize(5 * height)
        table.setFixedHeight(len(self.shown) * table.verticalHeader().defaultSectionSize() + 2 * height + 4)
        table.setItemDelegate(_Choices(self))
        table.itemChanged.connect(self._typed)
        layout = QtGui.QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(table, 0, 0, 1, 2)
        self.note = plain_label()
        self.unpack = QtGui.QPushButton(tr("Edit the entries"), autoDefault=False)
        self.unpack.clicked.connect(lambda *_: change(lambda: rows.unpack(obj)))
        layout.addWidget(self.note, 2, 0, 1, 2)
        layout.addWidget(self.unpack, 3, 0, 1, 2)
        for column, (text, tip, action) in enumerate(
            (
                (
                    tr("Paste"),
                    tr("Replace the list by rows copied from a spreadsheet, with or without their header"),
                    table.paste,
                ),
                (tr("Remove"), tr("Remove the selected entry"), lambda: change(self._remove)),
            )
        ):
            button = QtGui.QPushButton(text, toolTip=tip, autoDefault=False)
            button.clicked.connect(lambda *_, action=action: action())
            layout.addWidget(button, 1, column)
        self.remove = button

    def refresh(self) -> None:
        table, count = self.table, self.rows.count(self.obj)
        is_packed = bool(self.rows.packing.size(self.obj))
        table.setVisible(not is_packed)
        self.remove.setEnabled(not is_packed)
        self.note.setVisible(is_packed)
        self.unpack.setVisible(is_packed and count <= MOST_ROWS)
        if is_packed:
            hint = "" if count <= MOST_ROWS or self.rows.shared else tr("Edit them with the command Forces.")
            self.note.setText(tr("Its {} entries are kept as one list.").format(count) + f" {hint}")
            table.setColumnCount(0)
            return
        is_editing = table.state() == QtGui.QAbstractItemView.EditingState
        table.blockSignals(True)
        table.setColumnCount(count + 1)
        table.setHorizontalHeaderLabels(
            [*(self.obj.Proxy.row_title(self.obj, self.rows, n + 1) for n in range(count)), tr("new")]
        )
        for column in range(count + 1):
            row = self.rows.row(column + 1)
            for line, index in enumerate(self.shown):
                text = cells.text_of(self.obj, row[index]) if column < count else ""
                if (item := table.item(line, column)) is None:
                    table.setItem(line, column, QtGui.QTableWidgetItem(text))
                    continue
                is_refused = (line, column) in self.refused
                item.setBackground(QtGui.QColor(REFUSED) if is_refused else QtGui.QBrush())
                if not is_refused and not (
                    is_editing and (line, column) == (table.currentRow(), table.currentColumn())
                ):
                    item.setText(text)
        table.blockSignals(False)

    def choices(self, line: int) -> list[str]:
        field = self.rows.columns[self.shown[line]]
        if field.kind is kinds.SWITCH:
            return list(cells.YES_NO)
        if field.kind is kinds.LINK:
            return [part.Label for part in self.obj.Proxy.linked(self.obj)]
        return list(field.choices(self.obj.Document) if callable(field.choices) else field.choices)

    def _typed(self, item: Any) -> None:
        place, text = (item.row(), item.column()), item.text()

        def edit() -> None:
            try:
                self._store(*place, text)
            except InputError as error:
                self.refused[place] = str(error)

        if text.strip() or item.column() < self.rows.count(self.obj):
            self.change(edit)

    def _store(self, line: int, column: int, text: str, is_pasted: bool = False) -> None:
        if column >= self.rows.count(self.obj):
            self._add()
        cells.store(self.obj, self.rows.row(column + 1), self.shown[line], text, is_pasted)
        self.refused.pop((line, column), None)

    def _add(self) -> None:
        """A fresh row, in the first combination that has none."""
        obj, count = self.obj, self.rows.count(self.obj)
        used = {row.get("combination") for row in self.rows.read(obj)}
        with obj.Proxy.adjusting():
            self.rows.reset(obj, count + 1)
        setattr(obj, self.rows.counter.name, count + 1)
        for field in (field for field in self.rows.row(count + 1) if field.key == "combination"):
            for name in [name for name in combination_names(obj.Document) if name not in used][:1]:
                field.write(obj, name)

    def _remove(self) -> None:
        if not 0 <= self.table.currentColumn() < self.rows.count(self.obj):
            raise InputError(tr("First click the entry to remove."))
        self.obj.Proxy.remove_row(self.obj, self.rows, self.table.currentColumn() + 1)
        self.refused.clear()

    def _paste(self, pasted: list[list[str]]) -> None:
        """One value goes into the current cell. Anything more replaces the list, or else changes nothing."""
        if not pasted:
            raise InputError(tr("There is no table on the clipboard."))
        if len(pasted) == len(pasted[0]) == 1 and self.table.currentItem():
            self._store(self.table.currentRow(), self.table.currentColumn(), pasted[0][0], is_pasted=True)
            return
        order, body = self._columns_of(pasted)
        with self.rows.replaced(self.obj, len(body)):
            for number, texts in enumerate(body, 1):
                with located(f"pasted row {number}"):
                    if any(texts[len(order) :]):
                        raise InputError(f"has more than the {len(order)} cells that there are")
                    for index, text in zip(order, [*texts, *[""] * len(order)], strict=False):
                        cells.store(self.obj, self.rows.row(number), index, text, is_pasted=True)
        self.refused.clear()

    def _columns_of(self, pasted: list[list[str]]) -> tuple[list[int], list[list[str]]]:
        """By the header, if the first row is one. A unit in it must be the table's."""
        names = {_title(caption(self.rows.columns[index]))[0]: index for index in self.shown}
        titles = [_title(cell) for cell in pasted[0]]
        if not any(name in names for name, _ in titles):
            return self.shown, pasted
        require_distinct("the column", (name for name, _ in titles))
        for name, unit in titles:
            if name not in names:
                raise unknown("column", name, names)
            field = self.rows.columns[names[name]]
            if unit and unit != (own := field.kind.unit or _title(caption(field))[1]):
                raise InputError(f'the column "{name}" must be in {own or "no unit"}, not in {unit}')
        return [names[name] for name, _ in titles], pasted[1:]


def _title(text: str) -> tuple[str, str]:
    name, _, unit = re.sub(r"[\])]", "", text).replace("[", "(").partition("(")
    return name.strip().lower(), unit.strip()


class _Choices(QtGui.QStyledItemDelegate):  # type: ignore[misc]
    def __init__(self, table: RowsTable) -> None:
        super().__init__(table)
        self.choices = table.choices

    def createEditor(self, parent: Any, option: Any, index: Any) -> Any:
        if not (choices := self.choices(index.row())):
            return super().createEditor(parent, option, index)
        box = QtGui.QComboBox(parent)
        box.addItems(choices)
        box.activated.connect(
            lambda _: (self.commitData.emit(box), self.closeEditor.emit(box, self.EndEditHint.NoHint))
        )
        return box
