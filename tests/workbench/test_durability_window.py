"""The command that reviews durability, in FreeCAD's own window."""

import subprocess
from pathlib import Path

HERE = Path(__file__).parent


def test_covers_selection_cancelling_and_a_shading_that_is_never_stale(tmp_path):
    subprocess.run([HERE.parents[1] / "scripts/in-freecad", HERE / "rain_steps.py", tmp_path], check=True)
    assert (tmp_path / "post.png").exists()
