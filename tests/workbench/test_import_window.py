"""The commands that import forces and IFC, in FreeCAD's own window."""

import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize(("steps", "picture"), [("import_steps", "mapped"), ("ifc_import_steps", "revised")])
def test_mapping_undoing_and_failing(steps, picture, tmp_path):
    here = Path(__file__).parent
    command = [here.parents[1] / "scripts/in-freecad", here / f"{steps}.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / f"{picture}.png").exists()
