"""The calculation report, for programs."""

from kingpost.checks.incremental import Checker
from kingpost.checks.result import Result
from kingpost.files.text import FilePath, write_text
from kingpost.model.structure import Model


def report(model: Model, path: FilePath, *, advice: bool = False) -> Result:
    """Check a model, and write its calculation as one HTML file. Raises InputError."""
    result, html = checked_and_reported(model, advice)
    write_text(path, html)
    return result


def checked_and_reported(model: Model, advice: bool) -> tuple[Result, str]:
    # Imported late, to keep the drawings out of every command's start.
    from kingpost.reports.calculation.composing import report_of
    from kingpost.reports.calculation.page import as_html

    checker = Checker()
    result = checker.check(model)
    return result, as_html(report_of(model, result, checker.analysed, advice))
