"""Deflections, and the comfort of people on a footbridge."""

from collections.abc import Iterator

import numpy as np

from kingpost.analysis.frame.bars import Chain
from kingpost.analysis.frame.solution import FrameSolution
from kingpost.checks.result import Check
from kingpost.checks.subject import Subject, Worst
from kingpost.checks.workings import service as workings
from kingpost.eurocode import comfort as ec5
from kingpost.maths.vectors import Array, cross, norms
from kingpost.model.loading import Comfort, DeflectionLimit

FIRST_MODES, MOST_MODES = 12, 96
KILOGRAMS = 1e3


def check_deflection(solution: FrameSolution, limit: DeflectionLimit) -> Iterator[Check]:
    chain, services = solution.assembly.chains[limit.member], solution.services
    subject = Subject(limit.member, None, tuple(service.name for service in services))
    for rule, ratio in (
        ("frame.deflection", limit.final_ratio),
        ("frame.deflection_variable", limit.variable_ratio),
    ):
        if not ratio:
            continue
        if rule == "frame.deflection":
            movements = [solution.final(service) for service in services]
        else:
            movements = [solution.instantaneous(s) - solution.instantaneous(services[0]) for s in services]
        moved = _at_edges(chain, np.array(movements))
        at = Worst(norms(cross(moved, chain.axes(chain.x)[:, 0])).max(1), limit.span / ratio)
        working = f"The movement square to its axis, against {limit.span:g} / {ratio:g}"
        symbol, state = (
            ("w_fin", "with creep") if rule == "frame.deflection" else ("w_Q", "under variable load")
        )
        source = f"square to its axis at x = {at(chain.x):.0f} mm, {state}, from the frame analysis"
        steps = workings.deflection(symbol, source, limit.span, ratio)
        yield subject.resistance(rule, at, "mm", working, {"x": at(chain.x)}, steps=steps)


def _at_edges(chain: Chain, movements: Array) -> Array:
    """(states, 2, nodes, 3)."""
    own = movements[:, None, chain.nodes]
    arms = chain.axes(chain.x)[:, 1] * chain.width * np.array([-0.5, 0.5])[:, None, None]
    return own[..., :3] + cross(own[..., 3:], arms)


def check_comfort(solution: FrameSolution, comfort: Comfort) -> Iterator[Check]:
    """Each mode counts as that of a simple span with the same modal mass, which is half of its whole mass."""
    count = FIRST_MODES
    while (found := solution.modes(count))[0][-1] < ec5.HIGHEST_FELT and len(found[0]) == count < MOST_MODES:
        count *= 2
    frequencies, shapes = found
    for name in comfort.decks:
        subject, chain = Subject(name), solution.assembly.chains[name]
        if frequencies[-1] < ec5.HIGHEST_FELT and len(frequencies) == count:
            yield subject.unchecked(
                "comfort.vertical", f"it has over {count} modes below {ec5.HIGHEST_FELT:g} Hz"
            )
        moved = _at_edges(chain, shapes)
        upright, sideways = (
            2 * KILOGRAMS / np.maximum(size.max((1, 2)), 1e-9) ** 2
            for size in (np.abs(moved[..., 2]), norms(moved[..., :2]))
        )
        zeta, n = comfort.damping, comfort.walkers
        vertical = np.maximum(
            ec5.walking(frequencies, upright, zeta, n),
            ec5.running(frequencies, upright, zeta) * comfort.runner,
        )
        for rule, found_a, masses, limit in (
            ("comfort.vertical", vertical, upright, ec5.VERTICAL_LIMIT),
            (
                "comfort.horizontal",
                ec5.swaying(frequencies, sideways, zeta, n),
                sideways,
                ec5.HORIZONTAL_LIMIT,
            ),
        ):
            mode = int(found_a.argmax())
            values = {"f_1": frequencies[0], "f": frequencies[mode], "M": masses[mode], "zeta": zeta, "n": n}
            working = (
                f"Mode {mode + 1} at {frequencies[mode]:.2f} Hz,"
                f" with M = {masses[mode]:.0f} kg and zeta = {zeta:g}"
            )
            working = working if found_a.any() else "No frequency is low enough to be felt"
            steps = workings.acceleration(comfort, masses is upright, mode, frequencies[mode], masses[mode])
            yield subject.resistance(rule, Worst(found_a[mode], limit), "m/s2", working, values, steps=steps)
