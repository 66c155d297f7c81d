"""kingpost check and kingpost analyse."""

import argparse
from pathlib import Path

from kingpost.checks.run import check
from kingpost.cli.forces import add_force_options, with_forces
from kingpost.cli.shared import Commands, add_model, is_document, loaded, refuse_to_overwrite, say
from kingpost.errors import InputError, located
from kingpost.files.document import has_connections
from kingpost.files.text import write_text, write_together
from kingpost.reporting import checked_and_reported
from kingpost.reports.result_file import as_json
from kingpost.reports.solution import forces_csv, solution_text
from kingpost.reports.terminal import as_text
from kingpost.solution import analyse

EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 3}


def add_commands(commands: Commands) -> None:
    exits = "Exit status: 0 all passes, 1 a check fails, 2 bad input, 3 something is not checked."
    checking = commands.add_parser("check", help="check a model", epilog=exits)
    add_model(checking)
    checking.add_argument("--json", metavar="OUT", help="write every check to a result file")
    checking.add_argument("--report", metavar="OUT.html", help="write the calculation report")
    checking.add_argument(
        "--advice", action="store_true", help="add repairs, stress fields, column curves and durability to it"
    )
    checking.add_argument(
        "--all", action="store_true", help="list every check, not just each part's governing one"
    )
    add_force_options(checking)
    checking.set_defaults(run=_check)

    analysing = commands.add_parser("analyse", help="print a model's reactions and frequencies")
    add_model(analysing)
    analysing.add_argument("--csv", metavar="OUT", help="write the members' forces as a table")
    analysing.set_defaults(run=_analyse)


def _check(options: argparse.Namespace) -> int:
    if options.advice and not options.report:
        raise InputError("--advice needs --report")
    for output in (options.json, options.report):
        refuse_to_overwrite(options.forces, output, "the table of forces")
    if options.json and options.report and Path(options.json).resolve() == Path(options.report).resolve():
        raise InputError(f"{options.report}: is the result file too; choose another name for the report")
    model = loaded(options.model, options.json, options.report)
    if options.forces and is_document(options.model) and has_connections(options.model):
        raise InputError(
            f"{options.model}: its connections would keep their old loads; import the forces in FreeCAD"
        )
    model = with_forces(model, options)
    with located(options.model):
        result, html = checked_and_reported(model, options.advice) if options.report else (check(model), "")
    texts = {options.report: html, options.json: options.json and as_json(result)}
    write_together({path: text.encode() for path, text in texts.items() if path})
    say(as_text(result, options.all))
    return EXIT_CODES[result.status]


def _analyse(options: argparse.Namespace) -> int:
    model = loaded(options.model, options.csv)
    with located(options.model):
        solution = analyse(model)
        text = solution_text(solution)
    if options.csv:
        write_text(options.csv, forces_csv(solution.model))
    say(text)
    return 0
