"""Both ways of factorising, against numpy's dense algebra."""

import numpy as np
import pytest

import kingpost
from frames import DEAD, as_model, storeys
from kingpost.solver.matrix import Factors, Pattern
from kingpost.solver.mesh import Elements, Mesh, spring


def springs(random, pairs):
    positions = random.normal(size=(max(map(max, pairs)) + 1, 3))
    parts = [spring(pair, positions[pair[0]], np.eye(3), np.ones(6)) for pair in pairs]
    roots = random.normal(size=(len(pairs), 12, 12))
    return Mesh(positions, Elements.joined(parts)), roots @ roots.swapaxes(1, 2)


GRID = [(0, 1), *((n, n + 1) for n in range(1, 36) if n % 6), *((n, n + 6) for n in range(1, 31))]
STAR = [(0, 1), *((1, n) for n in range(2, 40))]


@pytest.mark.parametrize(("pairs", "is_banded"), [(GRID, True), (STAR, False)])
@pytest.mark.parametrize("softening", [0, 12])
def test_movements_and_positive_pivots(pairs, is_banded, softening):
    random = np.random.default_rng(softening)
    mesh, blocks = springs(random, pairs)
    blocks -= softening * np.eye(12)
    dense = np.zeros((mesh.is_free.size,) * 2)
    for pair, block in zip(pairs, blocks, strict=True):
        slots = (6 * np.array(pair)[:, None] + np.arange(6)).ravel()
        dense[np.ix_(slots, slots)] += block
    pattern, loads = Pattern(mesh), random.normal(size=mesh.is_free.shape)
    factors = Factors(pattern, blocks)
    assert pattern.is_banded == is_banded
    assert factors.is_positive == (np.linalg.eigvalsh(dense[6:, 6:]).min() > 0) == (not softening)
    assert factors.solve(loads)[1:].ravel() == pytest.approx(
        np.linalg.solve(dense[6:, 6:], loads[1:].ravel())
    )


def grid(frame):
    return as_model(frame, [(0, 0, 1) if bar["q"][2] else (1, 0, 0) for bar in frame["bars"]])


def test_a_grid_that_can_slide_is_a_mechanism():
    frame = storeys((4, 3, 3))
    frame["supports"] = [(node, [True, False, *[True] * 4]) for node, _ in frame["supports"]]
    with pytest.raises(kingpost.InputError, match=r'mechanism: "M\d+" at x = \d+ mm can move along Y'):
        kingpost.analyse(grid(frame))


def test_the_feet_of_a_grid_carry_its_loads():
    solution = kingpost.analyse(grid(storeys((4, 3, 3))))
    carried = sum(r.force[2] for r in solution.reactions if r.combination == f"1 {DEAD['id']}")
    assert carried == pytest.approx(2 * 2 * (3 * 3 * 5 + 4 * 2 * 4.5))
