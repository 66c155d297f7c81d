"""What the commands have in common: the model, its check, and printing."""

import argparse
import os
import sys
from pathlib import Path
from typing import TypeAlias

from kingpost.checks.result import Result
from kingpost.checks.run import check
from kingpost.errors import InputError, located
from kingpost.files.model_file import load
from kingpost.model.structure import Model

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="MODEL", help="a model file or, where FreeCAD is installed, an .FCStd"
    )


def loaded(path: str, *outputs: str | None) -> Model:
    for output in outputs:
        refuse_to_overwrite(path, output, "the model")
    if not is_document(path):
        return load(path)
    from kingpost.files.document import load_document

    return load_document(path)


def is_document(path: str) -> bool:
    return path.lower().endswith(".fcstd")


def refuse_to_overwrite(path: str | None, output: str | None, what: str) -> None:
    if path and output and Path(path).exists() and Path(output).exists() and Path(output).samefile(path):
        raise InputError(f"{output}: is {what} itself; choose another name for the output")


def checked(model: Model, path: str) -> Result:
    with located(path):
        return check(model)


def say(text: str) -> None:
    try:
        print(text, flush=True)
    except BrokenPipeError:
        # The reader has gone, as `head` does; the exit status must still be the verdict.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
