"""How long `kingpost check` takes, start-up included, beside starting Python with numpy."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import kingpost

RUNS = 9


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with TemporaryDirectory() as folder:
        commands = {"baseline: import numpy": ["-c", "import numpy"]}
        for name in ("frame", "truss-node"):
            path = Path(folder, f"{name}.json")
            kingpost.save(kingpost.example(name), path)
            commands[f"kingpost check {name}"] = ["-m", "kingpost", "check", str(path)]
        rounds = [[seconds(*command) for command in commands.values()] for _ in range(RUNS)]
    for label, times in zip(commands, zip(*rounds, strict=True), strict=True):
        print(f"{label:28} {median(times):.2f} s (from {min(times):.2f} to {max(times):.2f})")


if __name__ == "__main__":
    main()
