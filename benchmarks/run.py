"""Every speed target, with what is measured now and its baseline from the same run."""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import kingpost
from hall import BAYS
from measuring import Figures, medians, model_named

HERE = Path(__file__).resolve().parent
IN_FREECAD = HERE.parent / "scripts/in-freecad"
Line = tuple[str, str, str, bool | None]
"""The work, its figures, the target, and whether that is met; None where there is none."""


class Rows:
    """Each public method is a row. Every measurement has a fresh process, and is taken once for all rows."""

    def __init__(self, folder: Path, bays: int, clock: str) -> None:
        self._folder, self._bays, self._clock = folder, bays, clock
        self._hall, self._tenth = str(bays), str(max(bays // 10, 1))
        self._file, self._measured = cache(self._saved), cache(self._measure)

    def move(self) -> Iterator[Line]:
        bridge, hall, analysed = (
            self._measured("editing", name) for name in ("frozen", self._hall, "bridge")
        )
        own, large = (self._time(figures["bolt move"]) for figures in (bridge, hall))
        whole = self._time(self._measured("check", "frozen"))
        figures = f"{self._spread(bridge, 'bolt move')}; a whole check takes {whole:.2f} s"
        yield "Move a bolt group in the bridge, forces frozen", figures, "under 100 ms", own < 0.1
        figures = f"{self._spread(hall, 'bolt move')}, {large / own:.1f} times the bridge's"
        yield "The same in the hall", figures, "at most 1.5 times", large <= 1.5 * own
        yield "Dowels in the hall, whose members are slotted", self._spread(hall, "dowel move"), "", None
        for title, kind in (("fasteners only, with the last forces", "move"), ("analysed anew", "script")):
            key = f"bolt {kind}"
            is_met = self._time(analysed[key]) < 0.1
            yield (
                f"The analysed bridge: {title}",
                self._spread(analysed, key),
                "under 100 ms",
                is_met,
            )
        figures = f"bridge {self._spread(bridge, 'bolt script')}; hall {self._spread(hall, 'bolt script')}"
        yield "By a script, which first marks every object out of date", figures, "", None

    def drag(self) -> Iterator[Line]:
        for title, name in (("bridge", "frozen"), ("hall", self._hall)):
            found = self._measured("editing", name)
            is_met = self._time(found["bolt drag"]) < 0.03
            yield (
                f"One step of a drag in the {title}",
                self._spread(found, "bolt drag"),
                "under 30 ms",
                is_met,
            )

    def check(self) -> Iterator[Line]:
        own, plain = (self._measured(work, self._hall) for work in ("check", "one_by_one"))
        taken, baseline = self._time(own), self._time(plain)
        yield "Check the hall", f"{taken:.1f} s for {own['records']:,} records", "under 5 s", taken < 5
        yield "Its peak memory, with the model", f"{own['peak']:.0f} MB", "under 1 GB", own["peak"] < 1000
        figures = (
            f"{baseline / taken:.1f} times as fast as {baseline:.0f} s"
            f" for {plain['cases']:,} cases, from a sample of {plain['sampled']:,}"
        )
        yield (
            "Against the fastener formulas alone, case by case",
            figures,
            "at least 30 times",
            baseline >= 30 * taken,
        )

    def solids(self) -> Iterator[Line]:
        found = self._measured("solids", "bridge")
        own, cut = self._time(found["own"]), self._time(found["cut"])
        figures = f"{own:.2f} s, {cut / own:.0f} times as fast as {cut:.2f} s with one cut each"
        yield (
            f"Build the bridge's {found['parts']} drilled solids",
            figures,
            "at least 10 times",
            cut >= 10 * own,
        )

    def export(self) -> Iterator[Line]:
        printed = _output(sys.executable, HERE / "export.py")
        ((faster, smaller),) = re.findall(r"([\d.]+) times as fast.* ([\d.]+) times as small", printed)
        is_met = min(float(faster), float(smaller)) >= 3
        yield "Export the bridge to IFC", printed, "3 times as fast and as small", is_met

    def scaling(self) -> Iterator[Line]:
        works = {"check": "Check", "clash": "Clash search", "export": "Export", "load": "Read the model file"}
        for work, title in works.items():
            yield self._growth(title, *(self._measured(work, name) for name in (self._tenth, self._hall)))

    def open(self) -> Iterator[Line]:
        sizes = (self._measured("editing", name)["open"] for name in (self._tenth, self._hall))
        yield self._growth("Open in FreeCAD, with solids and checks", *sizes)
        yield "Open the bridge", f"{self._time(self._measured('editing', 'bridge')['open']):.1f} s", "", None

    def start(self) -> Iterator[Line]:
        out, runs = self._folder / "start.json", []
        for _ in range(3):
            _output(IN_FREECAD, HERE / "at_start.py", out, WITHOUT_KINGPOST="1")
            runs.append(json.loads(out.read_text()))
        own, whole = (self._time(medians([run[key] for run in runs])) for key in ("own", "whole"))
        figures = f"{own * 1000:.1f} ms; FreeCAD alone takes {whole:.1f} s"
        yield "The add-on's share of FreeCAD's start-up", figures, "under 50 ms", own < 0.05

    def analysis(self) -> Iterator[Line]:
        yield "Frame analysis", _output(sys.executable, HERE / "analysis.py"), "", None

    def stress(self) -> Iterator[Line]:
        yield "Stress fields", _output(sys.executable, HERE / "stress_field.py"), "", None

    def _growth(self, title: str, small: Figures, large: Figures) -> Line:
        factor = self._bays / int(self._tenth)
        time, memory = self._time(large) / self._time(small), large["added"] / max(small["added"], 0.1)
        figures = (
            f"{self._time(small):.2f} s to {self._time(large):.2f} s, {time:.1f} times;"
            f" {small['added']:.0f} MB to {large['added']:.0f} MB added, {memory:.1f} times"
        )
        is_met = max(time, memory) <= 1.2 * factor
        return f"{title}, {factor:g} times the model", figures, f"at most {1.2 * factor:g} times", is_met

    def _spread(self, found: Figures, kind: str) -> str:
        usual, slowest = (1000 * self._time(found[key]) for key in (kind, f"slowest {kind}"))
        return f"{usual:.0f} ms (median; slowest {slowest:.0f} ms)"

    def _time(self, figures: Figures) -> float:
        return figures[self._clock]

    def _saved(self, name: str) -> Path:
        kingpost.save(model_named(name), path := self._folder / f"{name}.json")
        return path

    def _measure(self, work: str, name: str) -> Figures:
        in_window, out = work in ("editing", "solids"), self._folder / "figures.json"
        command = (IN_FREECAD, HERE / "in_window.py") if in_window else (sys.executable, HERE / "in_core.py")
        _output(*command, work, self._file(name), out, KINGPOST_SECONDS="7200")
        return json.loads(out.read_text())


def _output(*command: object, **variables: str) -> str:
    done = subprocess.run(
        [*map(str, command)], stdout=subprocess.PIPE, text=True, env=os.environ | variables, check=True
    )
    return done.stdout.strip()


def main() -> int:
    """Returns 1 if a row could not be measured. A target that is missed is no error."""
    names, parser = (
        [name for name in vars(Rows) if name[0] != "_"],
        argparse.ArgumentParser(description=__doc__),
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(names)}; by default all")
    parser.add_argument("--bays", type=int, default=BAYS, help=f"of the hall; the targets are for {BAYS}")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, as on a busy machine")
    arguments, status = parser.parse_args(), 0
    if unknown := [name for name in arguments.rows if name not in names]:
        parser.error(f"there is no row {unknown[0]}; choose from {', '.join(names)}")
    print(f"A hall of {arguments.bays} bays; {'CPU time' if arguments.cpu else 'time on the clock'}.")
    with TemporaryDirectory() as folder:
        rows = Rows(Path(folder), arguments.bays, "cpu" if arguments.cpu else "clock")
        for name in arguments.rows or names:
            try:
                for work, figures, target, is_met in getattr(rows, name)():
                    verdict = (
                        "" if is_met is None else f" (target: {target}): {'met' if is_met else 'MISSED'}"
                    )
                    print(f"\n{work}{verdict}", *figures.splitlines(), sep="\n    ", flush=True)
            except subprocess.CalledProcessError as error:
                print(f"\n{name}: NOT MEASURED, since {Path(error.cmd[1]).name} failed", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
