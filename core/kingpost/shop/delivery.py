"""The export for the shop as its callers see it. The writers are loaded only when it runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from kingpost.checks.result import Result
from kingpost.checks.run import check
from kingpost.errors import InputError, unknown
from kingpost.files.text import FilePath
from kingpost.model.structure import Model

OUTPUTS = ("csv", "xlsx", "dxf", "btlx", "svg")
USUAL_OUTPUTS = ("csv", "dxf", "btlx", "svg")


@dataclass(frozen=True)
class Delivery:
    """`left_out` has a sentence for each position that a format lacks. `set_aside` are the user's files."""

    result: Result
    files: tuple[Path, ...]
    left_out: tuple[str, ...]
    set_aside: tuple[Path, ...]

    @property
    def remarks(self) -> list[str]:
        moved = (f"A changed or unknown file was in the way, and is now {path}." for path in self.set_aside)
        return [*moved, *self.left_out]


def export_shop(model: Model, folder: FilePath, outputs: Iterable[str] = USUAL_OUTPUTS) -> Delivery:
    """Checks the model and writes the files, whether it passes or not. Raises InputError."""
    from kingpost.shop.export import write

    chosen = chosen_outputs(outputs)
    return write(model, check(model), folder, chosen)


def chosen_outputs(outputs: Iterable[str]) -> set[str]:
    """From names, or from one text with commas between them."""
    names = outputs.split(",") if isinstance(outputs, str) else outputs
    chosen = {name.strip().lower() for name in names} - {""}
    for name in sorted(chosen - set(OUTPUTS)):
        raise unknown("output", name, OUTPUTS)
    if not chosen:
        raise InputError(f"choose at least one output of {', '.join(OUTPUTS)}")
    return chosen
