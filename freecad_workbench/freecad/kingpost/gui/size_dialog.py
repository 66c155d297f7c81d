"""The command that sizes members from the standard sections."""

from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import kingpost
from freecad.kingpost.document.proposals import apply_sizes
from freecad.kingpost.gui.files import checked
from freecad.kingpost.gui.fix_dialog import listing, selected_ids
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import plain_label, tr
from kingpost.reports.proposals import section_text, size_outcome
from kingpost.reports.wording import headline


def size_members() -> None:
    model, _ = checked()
    if not model.members:
        raise kingpost.InputError(tr("There are no timber members to size."))
    chosen = selected_ids(FreeCAD.ActiveDocument).intersection(member.id for member in model.members)
    SizeDialog(FreeCAD.ActiveDocument, kingpost.size_members(model, chosen or None)).open()


class SizeDialog(QtGui.QDialog):  # type: ignore[misc]
    def __init__(self, document: Any, sizing: kingpost.Sizing) -> None:
        super().__init__(
            FreeCADGui.getMainWindow(), windowTitle=tr("Size members"), objectName="KingpostSize"
        )
        self.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        self._document, self._sizes = document, [s for s in sizing.members if s.new not in (None, s.old)]
        table = listing("Sizes", tr("Member"), tr("Now"), tr("Smallest section"))
        for size in sizing.members:
            item = QtGui.QTreeWidgetItem([size.member, section_text(size.old), size_outcome(size)])
            table.addTopLevelItem(item)
        self._remark = plain_label(tr("With these sections: {}").format(headline(sizing.result)))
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
        try:
            with suppress(CancelledError), progress(self.windowTitle()):
                apply_sizes(self._document, self._sizes, self.windowTitle())
                self.accept()
        except kingpost.InputError as error:
            self._remark.setText(str(error))
