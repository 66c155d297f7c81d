"""kingpost footbridge and kingpost example."""

import argparse
from dataclasses import fields
from typing import Any, get_args

from kingpost.bridge.model import footbridge
from kingpost.bridge.plan import Footbridge
from kingpost.cli.shared import Commands, say
from kingpost.examples import EXAMPLES, example
from kingpost.files.model_file import save


def add_commands(commands: Commands) -> None:
    bridges = commands.add_parser("footbridge", help="write a curved suspension footbridge; lengths in mm")
    bridges.add_argument("out", metavar="OUT.json")
    for field in fields(Footbridge):
        kind: dict[str, Any] = (
            {"choices": get_args(field.type)} if isinstance(field.default, str) else {"type": float}
        )
        bridges.add_argument(
            f"--{field.name.replace('_', '-')}", default=field.default, help="default %(default)s", **kind
        )
    bridges.set_defaults(run=_footbridge)

    examples = commands.add_parser("example", help="write an example model")
    examples.add_argument("name", metavar="NAME", help=", ".join(EXAMPLES))
    examples.add_argument("out", metavar="OUT.json")
    examples.set_defaults(run=_example)


def _footbridge(options: argparse.Namespace) -> int:
    save(
        footbridge(**{field.name: getattr(options, field.name) for field in fields(Footbridge)}), options.out
    )
    say(f"Wrote {options.out}.")
    return 0


def _example(options: argparse.Namespace) -> int:
    save(example(options.name), options.out)
    say(f"Wrote {options.out}.")
    return 0
