"""A linear frame beside PyNiteFEA, and the bridge. Run scripts/setup-oracle first."""

import sys
from pathlib import Path
from statistics import median

import numpy as np

import kingpost
from kingpost.solver.equilibrium import Solver
from kingpost.solver.mesh import RIGID, Elements, Mesh, beams, spring
from measuring import timed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from frames import as_model, by_the_oracle, storeys

RUNS = 5


def by_the_solver(frame: dict) -> np.ndarray:
    """From the same lists that PyNiteFEA gets, to the nodes' movements."""
    positions, bars = np.array([(0, 0, 0), *frame["nodes"]]), frame["bars"]
    nodes = np.array([bar["nodes"] for bar in bars]) + 1
    b, h = (np.array([bar[key] for bar in bars], dtype=float) for key in ("width", "depth"))
    chords, q = np.diff(positions[nodes], axis=1)[:, 0], np.array([bar["q"] for bar in bars])
    lengths = np.linalg.norm(chords, axis=1, keepdims=True)
    x = chords / lengths
    y = np.cross(x, frame["ups"])
    E, G, J = frame["E"], frame["G"], h * b**3 * (1 / 3 - 0.21 * b / h * (1 - (b / h) ** 4 / 12))
    rigidity = np.column_stack(
        [E * b * h, *[G * b * h / 1.2] * 2, G * J, E * b * h**3 / 12, E * h * b**3 / 12]
    )
    axes = np.stack([x, y, np.cross(x, y)], axis=1)
    parts = [beams(nodes, positions[nodes], *(np.stack([own] * 2, axis=1) for own in (axes, rigidity)))]
    parts += [
        spring((n + 1, 0), positions[n + 1], np.eye(3), RIGID * holds) for n, holds in frame["supports"]
    ]
    loads = np.zeros((len(positions), 6))
    for end, sign in enumerate((1, -1)):
        np.add.at(loads, nodes[:, end], np.hstack([q / 2, sign * np.cross(chords, q) / 12]) * lengths)
    return Solver(Mesh(positions, Elements.joined(parts)), False).solve(loads).state.movements[1:, :3]


def seconds(work) -> float:
    return median(timed(work)["clock"] for _ in range(RUNS))


def compare(shape: str, frame: dict) -> None:
    """By turns, since a shared machine's speed drifts. Each one's best run counts."""
    rounds = []
    for _ in range(RUNS):
        solved = min(by_the_oracle([frame] * 3), key=lambda run: run["seconds"])
        frame["ups"], expected = solved["ups"], np.array(solved["movements"])
        assert np.abs(by_the_solver(frame) - expected).max() < 0.005 * np.abs(expected).max()
        works = (lambda: by_the_solver(frame), lambda: kingpost.analyse(as_model(frame, frame["ups"])))
        rounds.append([solved["seconds"], *(min(timed(work)["clock"] for _ in range(3)) for work in works)])
    baseline, *times = np.min(rounds, axis=0)
    print(f"{shape} of {len(frame['bars'])} members, PyNiteFEA: {baseline:.2f} s")
    titles = "Kingpost's solver", "kingpost.analyse, with making the model's records"
    for title, taken in zip(titles, times, strict=True):
        print(f"{title}: {taken:.3f} s, {baseline / taken:.1f} times as fast")


def main() -> None:
    compare("A hall", storeys((48, 5, 3)))
    compare("A block", storeys((10, 8, 7)))
    bridge = kingpost.example("bridge")
    print(f"The bridge, analysed: {seconds(lambda: kingpost.analyse(bridge)):.1f} s")
    print(f"The bridge, analysed and checked: {seconds(lambda: kingpost.check(bridge)):.1f} s")


if __name__ == "__main__":
    main()
