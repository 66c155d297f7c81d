"""The command that exports for the shop, in FreeCAD's own window."""

import subprocess
from pathlib import Path


def test_a_failing_model_bad_folders_and_members_that_are_left_out(tmp_path):
    here = Path(__file__).parent
    command = [here.parents[1] / "scripts/in-freecad", here / "shop_steps.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "left-out.png").exists()
