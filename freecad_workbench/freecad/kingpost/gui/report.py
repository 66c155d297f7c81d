"""The command that writes the calculation report."""

from pathlib import Path

import FreeCAD

from freecad.kingpost.document.results import outcome_of
from freecad.kingpost.gui.durability import current_review
from freecad.kingpost.gui.files import announce, ask_to_save, checked
from freecad.kingpost.gui.words import tr
from kingpost.files.text import write_bytes


def write_report(with_advice: bool = False) -> None:
    from freecad.kingpost.gui.pdf import as_pdf
    from kingpost.reports.calculation.composing import report_of
    from kingpost.reports.calculation.page import as_html

    model, result = checked()
    found = outcome_of(FreeCAD.ActiveDocument).analysed
    if path := ask_to_save(tr("Calculation report"), "PDF (*.pdf);;HTML (*.html)", ".pdf"):
        report = report_of(model, result, found, with_advice, current_review())
        is_html = Path(path).suffix.lower() in (".html", ".htm")
        write_bytes(path, as_html(report).encode() if is_html else as_pdf(report))
        announce(path, result)
