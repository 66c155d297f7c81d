"""Real FreeCAD, imported into the test process. Without it these tests fail; they are never skipped."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

_home = tempfile.TemporaryDirectory()
os.environ["FREECAD_USER_HOME"] = _home.name
_install = Path(shutil.which("freecadcmd") or "freecadcmd").resolve().parents[1]
sys.path += [str(_install / "lib"), str(_install / "Mod"), str(_install / "Mod/Part")]

import FreeCAD  # noqa: E402


@pytest.fixture
def document():
    made = FreeCAD.newDocument()
    made.UndoMode = 1
    return made


@pytest.fixture(autouse=True)
def close_documents():
    yield
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
