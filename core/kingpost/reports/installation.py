"""What Kingpost finds on this machine, and how to get what it lacks."""

import platform
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from kingpost.errors import InputError
from kingpost.files.document import NEEDS_FREECAD, freecad_command, run_in_freecad
from kingpost.packages import OPTIONAL, fault, remedy
from kingpost.version import __version__

WRITE_VERSION = """\
import FreeCAD, pathlib
pathlib.Path(arguments[0]).write_text(".".join(FreeCAD.Version()[:3]))
"""


def installation_text() -> str:
    rows = [
        ("Kingpost", f"{__version__} in {Path(__file__).parents[1]}"),
        ("Python", f"{platform.python_version()} on {platform.system()}, {sys.executable}"),
        ("numpy", _found(import_module("numpy"))),
    ]
    off = []
    for name, package in OPTIONAL.items():
        try:
            rows.append((name, _found(import_module(name), package.first_used)))
        except Exception as error:
            rows.append((name, fault(name, error)))
            off.append(f"Off: {package.serves}.\n{remedy(name)}")
    freecad = _freecad()
    rows.append(("FreeCAD", freecad or "is not found"))
    if not freecad:
        off.append(f"Off: {NEEDS_FREECAD}.")
    table = "\n".join(f"{name:<14}{words}" for name, words in rows)
    return "\n\n".join([table, *(off or ["Every command is available."])])


def _found(module: Any, inner: str = "") -> str:
    if inner:
        import_module(f"{module.__name__}.{inner}")
    version = getattr(module, "__version__", None) or getattr(module, "version", "of unknown version")
    return f"{version} in {Path(module.__file__).parent}"


def _freecad() -> str | None:
    """The one that this runs in, or else the one that would read a document."""
    if running := sys.modules.get("FreeCAD"):
        return f"{'.'.join(running.Version()[:3])} in {running.getHomePath()}"
    with suppress(InputError, FileNotFoundError), TemporaryDirectory() as scratch:
        answer = Path(scratch, "version.txt")
        run_in_freecad(WRITE_VERSION, Path(scratch), str(answer))
        return f"{answer.read_text()}, {freecad_command()}"
    return None
