"""A progress bar with Cancel, for work that takes long."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from freecad.kingpost.gui.words import tr
from kingpost.progress import reported_to

PATIENCE_SECONDS = 0.7
SHARE_FOR_THE_WINDOW = 0.2
"""Of the time. A large model takes longer to draw than a step of the work."""


class CancelledError(Exception):
    """The user has pressed Cancel."""


@contextmanager
def progress(title: str) -> Iterator[None]:
    """The bar shows once the work has lasted a while. Raises CancelledError."""
    dialog = QtGui.QProgressDialog(
        FreeCADGui.getMainWindow(), windowTitle=title, autoReset=False, autoClose=False
    )
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    # A new dialog would show itself after four seconds.
    dialog.reset()
    due = monotonic() + PATIENCE_SECONDS

    def listen(stage: str, done: int, total: int) -> None:
        nonlocal due
        # Inside a recompute, FreeCAD must be neither re-entered nor interrupted.
        if (now := monotonic()) < due or any(d.Recomputing for d in FreeCAD.listDocuments().values()):
            return
        dialog.setLabelText(tr(stage))
        dialog.setMaximum(total)
        dialog.show()
        dialog.setValue(done)
        QtCore.QCoreApplication.processEvents()
        due = now + (monotonic() - now) / SHARE_FOR_THE_WINDOW
        if dialog.wasCanceled():
            raise CancelledError

    try:
        with reported_to(listen):
            yield
    finally:
        dialog.hide()
        dialog.deleteLater()
