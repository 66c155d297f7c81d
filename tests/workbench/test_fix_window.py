"""The commands of automatic design, in FreeCAD's own window."""

import subprocess
from pathlib import Path


def test_locks_proposals_refusals_and_one_step_to_undo(tmp_path):
    steps = Path(__file__).with_name("fix_steps.py")
    done = subprocess.run(
        [steps.parents[2] / "scripts/in-freecad", steps, tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "size.png").exists()
