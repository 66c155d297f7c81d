"""What the commands that read and write files have in common."""

import re
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

import kingpost
from freecad.kingpost.document import results
from freecad.kingpost.gui.words import tr
from kingpost.reports.wording import headline

NOTICE_MS = 5000


def checked() -> tuple[kingpost.Model, kingpost.Result]:
    outcome = results.check_document(FreeCAD.ActiveDocument)
    if outcome.model is None or outcome.result is None:
        raise kingpost.InputError(outcome.reason)
    return outcome.model, outcome.result


def ask_to_open(title: str, kinds: str) -> str:
    return QtGui.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), title, "", kinds)[0]


def ask_to_save(title: str, kinds: str, suffix: str) -> str:
    document = FreeCAD.ActiveDocument
    offered = Path(document.FileName).with_suffix(suffix) if document.FileName else document.Label + suffix
    path, kind = QtGui.QFileDialog.getSaveFileName(FreeCADGui.getMainWindow(), title, str(offered), kinds)
    suffix = next(iter(re.findall(r"\*(\.\w+)", kind)), suffix)
    # Without asking, a suffix is added only where that overwrites nothing.
    return path + suffix if path and not Path(path).suffix and not Path(path + suffix).exists() else path


def announce(path: str, result: kingpost.Result) -> None:
    FreeCAD.Console.PrintMessage(tr("Wrote {}. {}").format(path, headline(result)) + "\n")
    FreeCADGui.getMainWindow().statusBar().showMessage(tr("Wrote {}.").format(Path(path).name), NOTICE_MS)
