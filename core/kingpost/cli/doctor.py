"""kingpost doctor."""

import argparse

from kingpost.cli.shared import Commands, say
from kingpost.reports.installation import installation_text


def add_commands(commands: Commands) -> None:
    doctor = commands.add_parser("doctor", help="report what is installed, and how to get what is missing")
    doctor.set_defaults(run=_doctor)


def _doctor(options: argparse.Namespace) -> int:
    say(installation_text())
    return 0
