"""The command that sizes members from the standard sections."""

from html import escape
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import kingpost
from freecad.kingpost.document.proposals import apply_sizes
from freecad.kingpost.gui.files import checked
from freecad.kingpost.gui.fix_dialog import listing, say, selected_ids, try_applying
from freecad.kingpost.gui.words import plain_label, tr
from kingpost.reports.proposals import size_rows
from kingpost.reports.wording import headline


def size_members() -> None:
    model, result = checked()
    if not model.members:
        raise kingpost.InputError(tr("There are no timber members to size."))
    chosen = selected_ids(FreeCAD.ActiveDocument).intersection(member.id for member in model.members)
    SizeDialog(FreeCAD.ActiveDocument, result, kingpost.size_members(model, chosen or None)).open()


class SizeDialog(QtGui.QDialog):  # type: ignore[misc]
    def __init__(self, document: Any, before: kingpost.Result, sizing: kingpost.Sizing) -> None:
        super().__init__(
            FreeCADGui.getMainWindow(), windowTitle=tr("Size members"), objectName="KingpostSize"
        )
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self._document, self._sizes = document, [s for s in sizing.members if s.new not in (None, s.old)]
        table = listing("Sizes", tr("Member"), tr("Now (mm)"), tr("Smallest section (mm)"))
        rows = zip(sizing.members, size_rows(sizing), strict=True)
        for size, cells in sorted(rows, key=lambda row: (row[0] not in self._sizes, not row[0].reason)):
            table.addTopLevelItem(item := QtGui.QTreeWidgetItem(list(cells)))
            item.setToolTip(2, f"<p>{escape(size.reason)}</p>" * bool(size.reason))
            font = item.font(2)
            font.setBold(size in self._sizes)
            item.setFont(2, font)
        now, then = tr("Now: {}"), tr("With these sections: {}") if self._sizes else tr("No section changes.")
        self._remark = plain_label(f"{now.format(headline(before))}\n{then.format(headline(sizing.result))}")
        self._remark.setObjectName("Remark")
        buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Ok | QtGui.QDialogButtonBox.Cancel)
        buttons.button(QtGui.QDialogButtonBox.Ok).setText(tr("Apply"))
        buttons.button(QtGui.QDialogButtonBox.Ok).setEnabled(bool(self._sizes))
        buttons.accepted.connect(self._apply)
        buttons.rejected.connect(self.reject)
        layout = QtGui.QVBoxLayout(self)
        for part in (table, self._remark, buttons):
            layout.addWidget(part)
        self.resize(720, 360)

    def _apply(self) -> None:
        document, title = self._document, self.windowTitle()
        why = try_applying(document, title, lambda: apply_sizes(document, self._sizes, title))
        say(self._remark, why, is_bold=True)
        if not why:
            self.accept()
