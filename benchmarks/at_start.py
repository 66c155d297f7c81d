"""What FreeCAD does for the add-on when it starts, in a window that has started without it."""

import importlib
import json
import os
import sys
import time
from pathlib import Path

import FreeCAD
import FreeCADGui

import freecad

ROOT = Path(__file__).resolve().parents[1]


def main(out: str) -> None:
    assert "KingpostWorkbench" not in FreeCADGui.listWorkbenches()
    started = int(Path("/proc/self/stat").read_text().rpartition(")")[2].split()[19]) / os.sysconf(
        "SC_CLK_TCK"
    )
    whole = {"clock": time.clock_gettime(time.CLOCK_BOOTTIME) - started, "cpu": time.process_time()}
    freecad.__path__.insert(0, str(ROOT / "freecad_workbench/freecad"))
    clock, cpu = time.perf_counter(), time.process_time()
    FreeCAD.Metadata(str(ROOT / "package.xml"))
    importlib.import_module("freecad.kingpost.init_gui")
    own = {"clock": time.perf_counter() - clock, "cpu": time.process_time() - cpu}
    assert "KingpostWorkbench" in FreeCADGui.listWorkbenches() and "kingpost" not in sys.modules
    Path(out).write_text(json.dumps({"own": own, "whole": whole}))
