"""Reading a FreeCAD document, by asking FreeCAD in a process of its own."""

import json
import os
import shutil
import subprocess
import zipfile
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from kingpost.errors import InputError, located
from kingpost.files.inert_copy import CONTENTS, DAMAGED, inert_copy
from kingpost.files.model_file import load
from kingpost.files.text import FilePath
from kingpost.limits import FREECAD_MINUTES
from kingpost.model.structure import Model

COMMANDS = ("freecadcmd", "FreeCADCmd", "/Applications/FreeCAD.app/Contents/Resources/bin/freecadcmd")
NEEDS_FREECAD = "reading an .FCStd needs FreeCAD, with freecadcmd or FreeCADCmd on the PATH"
SCRIPT = """\
import json, os, freecad
namespace, document, folder = json.loads(os.environ["KINGPOST_PATHS"])
freecad.__path__.insert(0, namespace)
from freecad.kingpost.headless import convert
convert(document, folder)
"""


def load_document(path: FilePath) -> Model:
    """The model in an .FCStd file. Raises InputError."""
    with located(str(path)), TemporaryDirectory() as scratch:
        folder = Path(scratch)
        log = _convert(inert_copy(Path(path).resolve(), folder), folder)
        # FreeCAD opens what it can of a damaged file, and a part that is missing is never checked.
        if f"Invalid {CONTENTS}" in log:
            raise InputError(DAMAGED)
        if (folder / "error.txt").exists():
            raise InputError((folder / "error.txt").read_text("utf-8"))
        if not (folder / "model.json").exists():
            raise InputError(f"FreeCAD could not read it: {log.strip()[-300:]}")
        return load(folder / "model.json")


def freecad_command() -> str | None:
    return next(filter(None, map(shutil.which, COMMANDS)), None)


def _convert(document: Path, folder: Path) -> str:
    """FreeCAD's error output."""
    command, workbench = freecad_command(), find_spec("freecad.kingpost")
    if not command or not workbench or not workbench.origin:
        raise InputError(NEEDS_FREECAD)
    (folder / "read_document.py").write_text(SCRIPT)
    environment = os.environ | {
        "FREECAD_USER_HOME": str(folder),
        # As ASCII, since FreeCAD may read its environment in the C locale.
        "KINGPOST_PATHS": json.dumps([str(Path(workbench.origin).parents[1]), str(document), str(folder)]),
    }
    try:
        run = subprocess.run(
            [command, str(folder / "read_document.py")],
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=60 * FREECAD_MINUTES.most,
        )
    except subprocess.TimeoutExpired:
        raise FREECAD_MINUTES.exceeded() from None
    return run.stderr.decode(errors="replace")


def has_connections(path: FilePath) -> bool:
    """Whether an intact document has any that a template lays out."""
    with zipfile.ZipFile(path) as archive:
        return b'"freecad.kingpost.objects.connection"' in archive.read(CONTENTS)
