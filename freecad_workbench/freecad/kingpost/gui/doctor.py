"""The command that reports what is installed."""

import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.gui.words import tr
from kingpost.reports.installation import installation_text


def show_installation() -> None:
    dialog = QtGui.QDialog(FreeCADGui.getMainWindow(), windowTitle=tr("Kingpost's installation"))
    dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    text = QtGui.QPlainTextEdit(installation_text(), objectName="installation", readOnly=True)
    text.setFont(QtGui.QFontDatabase.systemFont(QtGui.QFontDatabase.FixedFont))
    buttons = QtGui.QDialogButtonBox(QtGui.QDialogButtonBox.Close)
    buttons.rejected.connect(dialog.reject)
    copy = buttons.addButton(tr("Copy"), QtGui.QDialogButtonBox.ActionRole)
    copy.clicked.connect(lambda *_: QtGui.QApplication.clipboard().setText(text.toPlainText()))
    layout = QtGui.QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.resize(text.fontMetrics().averageCharWidth() * 110, text.fontMetrics().lineSpacing() * 32)
    dialog.open()
