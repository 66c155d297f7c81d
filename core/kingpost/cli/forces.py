"""The options of `kingpost check` for a table of forces."""

import argparse
import sys

from kingpost.errors import InputError
from kingpost.files.forces.importing import import_forces
from kingpost.files.forces.reading import DECIMAL_MARKS
from kingpost.files.forces.rows import DOUBTS
from kingpost.model.record import require_distinct
from kingpost.model.structure import Model

PASSED_ON = ("reverse", "upside_down", "accept", "sheet", "units", "decimal")


def add_force_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("forces from a table").add_argument
    add("--forces", metavar="TABLE", help="CSV or xlsx; its rows replace the forces of the members they name")
    mapping = "the model's name for a {} of the table; NAME= skips it, and '*=' all that are unknown"
    doubts = "; ".join(f"{key}: {meaning}" for key, meaning in DOUBTS.items())
    for option, value, words in (
        ("--member", "NAME=ID", mapping.format("member")),
        ("--combination", "NAME=ID", mapping.format("combination")),
        ("--reverse", "ID", "a member whose stations run from its end to its start"),
        ("--upside-down", "ID", "a member whose top in the table is opposite to its up"),
        ("--accept", "DOUBT", doubts),
    ):
        add(option, metavar=value, action="append", default=[], help=words)
    add("--sheet", metavar="NAME", help="read only this sheet")
    add("--units", metavar="kN,m", help="for columns that state none")
    add("--decimal", choices=DECIMAL_MARKS, help="the decimal mark, where the numbers do not show it")


def with_forces(model: Model, options: argparse.Namespace) -> Model:
    """Warnings go to standard error."""
    if options.forces is None:
        for name in (name for name in ("member", "combination", *PASSED_ON) if getattr(options, name)):
            raise InputError(f"--{name.replace('_', '-')} needs --forces")
        return model
    model, warnings = import_forces(
        model,
        options.forces,
        members=_names("--member", options.member),
        combinations=_names("--combination", options.combination),
        **{name: getattr(options, name) for name in PASSED_ON},
    )
    for warning in warnings:
        print(f"kingpost: warning: {options.forces}: {warning}", file=sys.stderr)
    return model


def _names(option: str, pairs: list[str]) -> dict[str, str | None]:
    for pair in (pair for pair in pairs if "=" not in pair):
        raise InputError(f'{option}: "{pair}" must read NAME=ID, or NAME= to skip it')
    parts = [pair.rpartition("=") for pair in pairs]
    require_distinct(f"{option}: the name", (name.strip() for name, _, _ in parts))
    return {name.strip(): target.strip() or None for name, _, target in parts}
