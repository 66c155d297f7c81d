"""The calculation report in FreeCAD's window."""

from dataclasses import replace
from pathlib import Path

from PySide import QtGui

from window import command_with_file, open_workbench

NAME = '=Brücke "Süd" <b>&amp;'


def main(folder):
    open_workbench()
    import kingpost
    from freecad.kingpost.gui.actions import show

    dark = QtGui.QPalette(QtGui.QColor("#222"))
    QtGui.QApplication.setPalette(dark)
    show(replace(kingpost.example("frame-as-published"), name=NAME))
    command_with_file("ReportWithAdvice", Path(folder, "report.pdf"))
    command_with_file("Report", Path(folder, "report.html"))
