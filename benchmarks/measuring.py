"""Time and memory of a piece of work, and the models that are measured."""

import gc
import re
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import kingpost
from hall import hall

Figures = dict[str, Any]


def model_named(name: str) -> kingpost.Model:
    """The "bridge", the same "frozen" with the forces of its analysis typed in, or a hall by its bays."""
    if name.isdigit():
        return hall(int(name))
    bridge = kingpost.example("bridge")
    return kingpost.analyse(bridge).model if name == "frozen" else bridge


def timed(work: Callable[[], object]) -> Figures:
    """Seconds on the clock, and of this process's CPU."""
    clock, cpu = time.perf_counter(), time.process_time()
    work()
    return {"clock": time.perf_counter() - clock, "cpu": time.process_time() - cpu}


def medians(runs: list[Figures]) -> Figures:
    return {key: median(run[key] for run in runs) for key in runs[0]}


def weighed(work: Callable[[], object]) -> Figures:
    """With the process's `peak` memory meanwhile and how much of that is `added`, in MB. Needs Linux."""
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")
    before, figures = _megabytes("VmRSS"), timed(work)
    return figures | {"peak": _megabytes("VmHWM"), "added": _megabytes("VmHWM") - before}


def _megabytes(name: str) -> float:
    return int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6
