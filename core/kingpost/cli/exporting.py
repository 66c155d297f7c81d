"""kingpost export."""

import argparse

from kingpost.cli.shared import Commands, add_model, checked, loaded, say
from kingpost.reports.wording import headline


def add_commands(commands: Commands) -> None:
    exporting = commands.add_parser("export", help="write IFC with the results")
    add_model(exporting)
    exporting.add_argument("out", metavar="OUT.ifc")
    exporting.add_argument(
        "--colours", choices=("material", "utilisation"), default="material", help="what the colours show"
    )
    exporting.set_defaults(run=_export)


def _export(options: argparse.Namespace) -> int:
    from kingpost_ifc.exporter import write

    model = loaded(options.model, options.out)
    result = checked(model, options.model)
    write(model, result, options.out, options.colours)
    say(f"Wrote {options.out}. {headline(result)}")
    return 0
