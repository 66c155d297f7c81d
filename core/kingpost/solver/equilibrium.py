"""Finding the state in which a mesh carries its loads."""

import numpy as np

from kingpost.maths.vectors import Array, cross, norms
from kingpost.solver.matrix import Factors, Pattern
from kingpost.solver.mesh import CONTACT, GROUND, TIE, Mesh
from kingpost.solver.response import Response, State

TOLERANCE, LEAST_FORCE, BALANCE = 1e-7, 0.02, 1e-5
LEVER = np.repeat([1.0, 1000.0], 3)
"""Makes moments comparable with forces, and rotations with movements."""
MOST_ITERATIONS, SMALLEST_STEP, MOST_TURN = 30, 1 / 128, 1.0
QUICK = 0.05
"""While each iteration leaves less than this share of the error, the matrix is not factorised again."""


class UnstableError(Exception):
    """`movement` (nodes, 6) meets no resistance: from the start, or else only under load."""

    def __init__(self, movement: Array, is_mechanism: bool) -> None:
        self.is_mechanism, sizes = is_mechanism, np.abs(movement * LEVER)
        # A movement says more than the rotation that goes with it.
        sizes[:, 3:] /= 100
        self.node, self.direction = (int(i) for i in np.unravel_index(sizes.argmax(), sizes.shape))


class NoEquilibriumError(Exception):
    def __init__(self, share: float) -> None:
        self.share = share
        """Of the load, up to which there was one."""


class Solver:
    """With `is_large`, in the deformed geometry. `scale` multiplies each element's stiffness."""

    def __init__(self, mesh: Mesh, is_large: bool) -> None:
        self.mesh, self.is_large, self.pattern = mesh, is_large, Pattern(mesh)
        self._is_linear = not is_large and not np.isin(mesh.elements.kind, (TIE, CONTACT)).any()
        self._rest, self._scale = State.at_rest(len(mesh.positions)), np.ones(len(mesh.elements.kind))
        self._linear = Factors(self.pattern, self._stiffness_at_rest())
        movement, is_loose = self._linear.softest()
        if is_loose:
            raise UnstableError(movement, True)

    def _stiffness_at_rest(self) -> Array:
        elements, rest = self.mesh.elements, Response(self.mesh, self._scale, self._rest, False)
        blocks = rest.elastic_stiffness()
        if self.is_large:
            # Any tie that comes under tension resists sideways.
            taut = 1e-4 * elements.stiffness[:, 0, 0] * elements.lengths * rest.is_tie
            blocks += rest.geometric_stiffness(taut[:, None] * np.eye(6)[0])
        return blocks

    def solve(self, loads: Array, scale: Array | None = None, start: State | None = None) -> Response:
        """Raises UnstableError or NoEquilibriumError. The load goes on in smaller steps where it must."""
        scale = np.ones(len(self._scale)) if scale is None else scale
        response = Response(self.mesh, scale, start or self._rest, self.is_large)
        first, done, step = response.resistance, 0.0, 1.0
        while done < 1:
            share = min(done + step, 1)
            if found := self._iterate(response, scale, first + share * (loads - first)):
                response, done, step = found, share, 2 * step
            elif (step := step / 4) < SMALLEST_STEP:
                raise NoEquilibriumError(done)
        self._require_balance(response, loads)
        if self.is_large and not (factors := self.tangent(response)).is_positive:
            raise UnstableError(factors.softest()[0], False)
        return response

    def tangent(self, response: Response, local: Array | None = None) -> Factors:
        if self._is_linear:
            if (response.scale != self._scale).any():
                self._scale, self._linear = (
                    response.scale,
                    Factors(self.pattern, response.elastic_stiffness()),
                )
            return self._linear
        blocks = response.elastic_stiffness()
        if self.is_large:
            blocks += response.geometric_stiffness(response.local if local is None else local)
        return Factors(self.pattern, blocks)

    def _iterate(self, response: Response, scale: Array, loads: Array) -> Response | None:
        """Newton's method. Its geometric stiffness takes predicted forces, which a turn does not inflate."""
        local, factors, before = response.local, None, np.inf
        for iteration in range(MOST_ITERATIONS):
            left_over = (loads - response.resistance) * self.mesh.is_free
            error, size = np.abs(left_over / LEVER).max(), np.abs(response.forces / LEVER).max()
            if iteration and error <= TOLERANCE * size + LEAST_FORCE:
                return response
            if factors is None or error > QUICK * before:
                factors = self.tangent(response, local)
            step, before = factors.solve(left_over), error if iteration else 0
            if not np.isfinite(step).all() or (self.is_large and np.abs(step[:, 3:]).max() > MOST_TURN):
                return None
            local = response.predicted(step) if self.is_large else local
            response = Response(self.mesh, scale, response.state.after(step, self.is_large), self.is_large)
        return None

    def _require_balance(self, response: Response, loads: Array) -> None:
        """Loads against reactions, about the middle of the structure."""
        outer = loads * self.mesh.is_free
        outer[GROUND] = response.resistance[GROUND]
        places = self.mesh.positions + response.state.movements[:, :3] * self.is_large
        arms = places - places[1:].mean(0)
        force, moment = outer[:, :3].sum(0), (outer[:, 3:] + cross(arms, outer[:, :3])).sum(0)
        size = np.abs(outer[1:] / LEVER).sum() + np.abs(response.forces / LEVER).max()
        if max(norms(force), norms(moment) / max(norms(arms[1:]).max(), LEVER[3])) > BALANCE * size + 1:
            raise NoEquilibriumError(1)
