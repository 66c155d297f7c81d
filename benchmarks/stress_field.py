"""The CPU time of a stress field of 200 x 25 cells, beside scipy's default solver on the same equations."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
from scipy.sparse.linalg import spsolve

import kingpost
from kingpost.advice.stress_field.boundary import loops_of
from kingpost.advice.stress_field.elements import Elements
from kingpost.advice.stress_field.meshing import meshed
from kingpost.materials.timber import timber_class

RUNS = 5


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    model = kingpost.example("roof-beams")
    cambered, holed = model.members[4], model.members[0]
    mesh = meshed(cambered.form, loops_of(cambered), (200, 25), 0)
    matrix = Elements(cambered, mesh, [timber_class(cambered.material)], 0).stiffness()
    unknowns = matrix.shape[0]
    works = {f"baseline: spsolve alone, {unknowns} unknowns": partial(spsolve, matrix, np.ones(unknowns))}
    works |= {member.id: partial(kingpost.stress_field, model, member.id) for member in (cambered, holed)}
    rounds = [[seconds(work) for work in works.values()] for _ in range(RUNS)]
    for label, times in zip(works, zip(*rounds, strict=True), strict=True):
        print(f"{label:42} {median(times):.2f} s (from {min(times):.2f} to {max(times):.2f})")


if __name__ == "__main__":
    main()
