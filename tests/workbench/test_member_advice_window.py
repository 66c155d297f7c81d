"""Stress fields and second opinions for columns, from FreeCAD's own window."""

import subprocess
from pathlib import Path


def test_advice_shows_can_be_cancelled_and_goes_when_the_document_changes(tmp_path):
    here = Path(__file__).parent
    command = [here.parents[1] / "scripts/in-freecad", here / "member_advice_steps.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "columns.png").exists()
