"""Text for the user, in their language."""

import re

import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.objects.fields import Field

CONTEXT = "Kingpost"
UNITS_IN_NAMES = {"InKNPerM2": "kN/m2", "InKNmPerM": "kNm/m", "InKNPerM": "kN/m", "InKNm": "kNm"}


def tr(text: str) -> str:
    return QtCore.QCoreApplication.translate(CONTEXT, text)


def caption(field: Field) -> str:
    """A property's name in words, untranslated: Force1_MyInKNm reads "My (kNm)"."""
    name = re.sub(r"^[A-Za-z]+\d+_|^Annex_", "", field.name)
    for suffix, unit in UNITS_IN_NAMES.items():
        if name.endswith(suffix):
            return f"{_spaced(name.removesuffix(suffix))} ({unit})"
    return _spaced(name)


def _spaced(name: str) -> str:
    return name if "_" in name else re.sub(r"(?<=[a-z])[A-Z]", lambda letter: f" {letter[0].lower()}", name)


def plain_label(text: str = "") -> QtGui.QLabel:
    """Users' names stay text, whatever markup they hold."""
    return QtGui.QLabel(text, wordWrap=True, textFormat=QtCore.Qt.PlainText)


def tell(title: str, text: str) -> None:
    box = QtGui.QMessageBox(QtGui.QMessageBox.Warning, title, text, parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
