"""The kingpost command."""

import argparse
import io
import sys
from collections.abc import Sequence

from kingpost.cli import checking, designing, doctor, examples, exporting, importing, shop
from kingpost.errors import InputError
from kingpost.version import __version__

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return options.run(options)
    except InputError as error:
        print(f"kingpost: {error}", file=sys.stderr)
        return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="kingpost", description="Check timber structures to the Eurocodes.")
    parser.add_argument("--version", action="version", version=f"kingpost {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (checking, designing, exporting, importing, shop, examples, doctor):
        module.add_commands(commands)
    return parser
