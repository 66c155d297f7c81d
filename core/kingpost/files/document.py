"""Reading a FreeCAD document, by asking FreeCAD in a process of its own."""

import json
import os
import re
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
FOLDER_OF_COPY = re.compile(r"(?<=File: )\.\./\d+/")
PROLOGUE = 'import json, os\narguments = json.loads(os.environ["KINGPOST_JSON"])\n'
CONVERT = """\
import freecad
freecad.__path__.insert(0, arguments[0])
from freecad.kingpost.headless import convert
convert(*arguments[1:])
"""


def load_document(path: FilePath) -> Model:
    """The model in an .FCStd file. Raises InputError."""
    with located(str(path)), TemporaryDirectory() as scratch:
        folder, workbench = Path(scratch), find_spec("freecad.kingpost")
        copy = inert_copy(Path(path).resolve(), folder)
        if not workbench or not workbench.origin:
            raise InputError(NEEDS_FREECAD)
        log = run_in_freecad(CONVERT, folder, str(Path(workbench.origin).parents[1]), str(copy), scratch)
        # FreeCAD opens what it can of a damaged file, and a part that is missing is never checked.
        if f"Invalid {CONTENTS}" in log:
            raise InputError(DAMAGED)
        if (folder / "error.txt").exists():
            raise InputError(FOLDER_OF_COPY.sub("", (folder / "error.txt").read_text("utf-8")))
        if not (folder / "model.json").exists():
            raise InputError(f"FreeCAD could not read it: {log.strip()[-300:]}")
        return load(folder / "model.json")


def freecad_command() -> str | None:
    return next(filter(None, map(shutil.which, COMMANDS)), None)


def run_in_freecad(script: str, folder: Path, *arguments: str) -> str:
    """Without the user's settings and add-ons. The script finds `arguments`; its error output comes back."""
    if not (command := freecad_command()):
        raise InputError(NEEDS_FREECAD)
    (folder / "kingpost_script.py").write_text(PROLOGUE + script)
    try:
        run = subprocess.run(
            [command, str(folder / "kingpost_script.py")],
            # As ASCII, since FreeCAD may read its environment in the C locale.
            env=os.environ | {"FREECAD_USER_HOME": str(folder), "KINGPOST_JSON": json.dumps(arguments)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=60 * FREECAD_MINUTES.most,
        )
    except subprocess.TimeoutExpired:
        raise FREECAD_MINUTES.exceeded() from None
    except OSError as error:
        raise InputError(f"{command} does not start: {error.strerror}") from None
    return run.stderr.decode(errors="replace")


def has_connections(path: FilePath) -> bool:
    """Whether an intact document has any that a template lays out."""
    with zipfile.ZipFile(path) as archive:
        return b'"freecad.kingpost.objects.connection"' in archive.read(CONTENTS)
