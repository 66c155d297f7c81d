"""kingpost design and kingpost size."""

import argparse
from dataclasses import replace

from kingpost.checks.result import severity
from kingpost.checks.run import check
from kingpost.cli.shared import Commands, add_model, is_document, loaded, say
from kingpost.designing.limits import LOCKS, Limits
from kingpost.designing.outcome import Redesign, changed
from kingpost.errors import InputError, located
from kingpost.files.model_file import save
from kingpost.model.assemblies import assemblies
from kingpost.model.connectors import FastenerGroup
from kingpost.model.record import from_data
from kingpost.model.structure import Model
from kingpost.proposing import design, size_members
from kingpost.reports.proposals import redesign_text, sizing_text

EXITS = "Exit status: 0 once the file is written, whether or not all passes; 2 bad input."
LISTS = {
    "locks": ("--lock", f"what stays as it is: any of {','.join(LOCKS)}"),
    "diameters": ("--diameters", "the only diameters to choose from, such as 12,16"),
    "grades": ("--grades", "the only grades to choose from, such as 4.6,8.8"),
    "thicknesses": ("--thicknesses", "the only plate thicknesses to choose from, such as 8,10"),
}


def add_commands(commands: Commands) -> None:
    joints = _parser(commands, "design", "find the least steel for the joints that do not pass")
    which = joints.add_mutually_exclusive_group()
    which.add_argument("--all", action="store_true", help="design the joints that pass too")
    which.add_argument(
        "--joint",
        action="append",
        metavar="NAME",
        help="only this joint, or that of this part; may be repeated",
    )
    joints.add_argument("--common", action="store_true", help="give like joints one design")
    for key, (flag, words) in LISTS.items():
        joints.add_argument(flag, dest=key, action="append", default=[], metavar="LIST", help=words)
    joints.add_argument(
        "--choose", type=int, choices=(1, 2, 3), default=1, help="write this proposal, or the last there is"
    )
    joints.set_defaults(run=_design)

    members = _parser(commands, "size", "find the smallest standard section for each member")
    members.add_argument("--member", action="append", metavar="ID", help="only this one; may be repeated")
    members.set_defaults(run=_size)


def _parser(commands: Commands, name: str, words: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=words, epilog=EXITS)
    add_model(parser)
    parser.add_argument("out", metavar="OUT.json", help="the new model file")
    return parser


def _model(options: argparse.Namespace) -> Model:
    if is_document(options.out):
        raise InputError(
            f"{options.out}: the output is a model file, not a FreeCAD document; end it in .json"
        )
    return loaded(options.model, options.out)


def _design(options: argparse.Namespace) -> int:
    lists = {key: _values(key, getattr(options, key)) for key in LISTS}
    model, names = _model(options), options.joint
    if options.all:
        names = [j.name for j in assemblies(model) if any(isinstance(c, FastenerGroup) for c in j.connectors)]
    with located(options.model):
        redesign = design(model, names, common=options.common, **lists)  # type: ignore[arg-type]
        if options.choose > 1:
            redesign = _with_choice(model, redesign, options.choose)
    save(redesign.model, options.out)
    which = f", with proposal {options.choose}" * any(joint.proposals for joint in redesign.joints)
    say(f"{redesign_text(redesign)}\nWrote {options.out}{which}.")
    return 0


def _with_choice(model: Model, redesign: Redesign, number: int) -> Redesign:
    from kingpost.designing.joints import Designer

    chosen = (proposal for joint in redesign.joints for proposal in joint.proposals[:number][-1:])
    other = changed(model, (element for proposal in chosen for element in proposal.elements))
    redesign = replace(redesign, model=other, result=check(other))
    if worse := Designer(model, check(model), Limits()).setbacks(redesign):
        raise InputError(
            f"--choose {number}: the whole model does not pass with it. {max(worse, key=severity).message}"
        )
    return redesign


def _values(key: str, texts: list[str]) -> tuple[object, ...]:
    words = [word.strip() for text in texts for word in text.split(",")]
    with located(LISTS[key][0]):
        values = words if key in ("locks", "grades") else [*map(_number, words)]
        return getattr(from_data(Limits, {key: values}), key)


def _number(word: str) -> float:
    try:
        return float(word.upper().removeprefix("M"))
    except ValueError:
        raise InputError(f'must be numbers with commas between them, not "{word}"') from None


def _size(options: argparse.Namespace) -> int:
    model = _model(options)
    with located(options.model):
        sizing = size_members(model, options.member)
    save(sizing.model, options.out)
    say(f"{sizing_text(sizing)}\nWrote {options.out}.")
    return 0
