"""What the elements do when the nodes have moved: their forces, and how those change.

Beams and springs deform in the frame half way between their two ends, which may turn by any amount.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.maths.vectors import Array, cross, norms
from kingpost.solver.mesh import BEAM, CONTACT, TIE, Mesh
from kingpost.solver.rotations import matrices, skew, turned, turned_back, vectors_of

SLACK = 1e-8
"""What is left of a slack tie's stiffness. It only steers the iteration, and carries nothing."""
_MOVE_A, _TURN_A, _MOVE_B, _TURN_B = np.eye(12).reshape(4, 3, 12)
_MEAN_TURN = (_TURN_A + _TURN_B) / 2


@dataclass(frozen=True, eq=False)
class State:
    """In first order, `rotations` stay at rest, and the last three of a node's `movements` stand for them."""

    movements: Array
    rotations: Array

    @classmethod
    def at_rest(cls, count: int) -> "State":
        return cls(np.zeros((count, 6)), np.tile(np.eye(3), (count, 1, 1)))

    def after(self, step: Array, is_large: bool) -> "State":
        if not is_large:
            return State(self.movements + step, self.rotations)
        rotations = matrices(step[:, 3:]) @ self.rotations
        return State(np.hstack([(self.movements + step)[:, :3], vectors_of(rotations)]), rotations)


class Response:
    """`forces` (elements, 6) act on the second ends, about the middles, in global axes."""

    def __init__(self, mesh: Mesh, scale: Array, state: State, is_large: bool) -> None:
        self.mesh, self.state, self.is_large, elements = mesh, state, is_large, mesh.elements
        self.scale, self.is_tie = scale, elements.kind == TIE
        self.arms, self.chords, self.axes = mesh.arms, elements.chords, elements.axes
        strains = self._large_strains() if is_large else self._small_strains()
        stiffness = elements.stiffness * scale[:, None, None]
        self._bow = elements.lengths / 12 * (elements.kind == BEAM) * is_large
        # A bent beam's arc is longer than its chord.
        strains[:, 0] += self._bow * (strains[:, 4:] ** 2).sum(-1) / 2
        local = turned(stiffness, strains)
        local[:, 0] += elements.prestress
        is_off = (self.is_tie & (local[:, 0] < 0)) | ((elements.kind == CONTACT) & (local[:, 0] > 0))
        local[is_off], stiffness[is_off] = 0, SLACK * stiffness[is_off]
        local[:, 4:] += (self._bow * local[:, 0])[:, None] * strains[:, 4:]
        self.local, self._stiffness, self._bends = local, stiffness, self._bow[:, None] * strains[:, 4:]
        self.forces = (local.reshape(-1, 2, 3) @ self.axes).reshape(-1, 6)

    def _small_strains(self) -> Array:
        movements = self.state.movements[self.mesh.elements.nodes]
        turns = movements[..., 3:]
        shifts, mean_turn = movements[..., :3] + cross(turns, self.arms), (turns[:, 0] + turns[:, 1]) / 2
        stretch = shifts[:, 1] - shifts[:, 0] + cross(self.chords * ~self.is_tie[:, None], mean_turn)
        return np.hstack([turned(self.axes, stretch), turned(self.axes, turns[:, 1] - turns[:, 0])])

    def _large_strains(self) -> Array:
        elements, is_tie = self.mesh.elements, self.is_tie
        rotations = self.state.rotations[elements.nodes]
        self.arms = turned(rotations, self.mesh.arms)
        shifts = self.state.movements[elements.nodes, :3] + (self.arms - self.mesh.arms)
        self.chords = elements.chords + (shifts[:, 1] - shifts[:, 0])
        bend = vectors_of(rotations[:, 0].swapaxes(1, 2) @ rotations[:, 1]) * ~is_tie[:, None]
        middle = rotations[:, 0] @ matrices(bend / 2)
        stretch = turned_back(middle, self.chords) - elements.chords
        strains = np.hstack([turned(elements.axes, stretch), turned(elements.axes, bend)])
        self.axes, lengths = elements.axes @ middle.swapaxes(1, 2), norms(self.chords[is_tie])
        self.axes[is_tie, 0] = self.chords[is_tie] / lengths[:, None]
        strains[is_tie, 0] = lengths - elements.lengths[is_tie]
        return strains

    @cached_property
    def _chord_rates(self) -> Array:
        return _MOVE_B - _MOVE_A - skew(self.arms[:, 1]) @ _TURN_B + skew(self.arms[:, 0]) @ _TURN_A

    @cached_property
    def _strain_rates(self) -> Array:
        """(elements, 6, 12), in global axes."""
        stretch = self._chord_rates + skew(self.chords * ~self.is_tie[:, None]) @ _MEAN_TURN
        return np.concatenate([stretch, np.broadcast_to(_TURN_B - _TURN_A, stretch.shape)], axis=1)

    @cached_property
    def _local_rates(self) -> Array:
        rates = (self.axes[:, None] @ self._strain_rates.reshape(-1, 2, 3, 12)).reshape(-1, 6, 12)
        rates[:, 0] += np.einsum("ei,eij->ej", self._bends, rates[:, 4:])
        return rates

    @cached_property
    def resistance(self) -> Array:
        """(nodes, 6): the loads that would hold this state."""
        force, moment = self.forces[:, :3], self.forces[:, 3:]
        levers = self.arms + self.chords[:, None] * np.array([[0.5], [-0.5]])
        ends = np.dstack([np.stack([force] * 2, 1), moment[:, None] + cross(levers, force[:, None])]) * [
            [-1],
            [1],
        ]
        slots = 6 * self.mesh.elements.nodes[..., None] + np.arange(6)
        return np.bincount(slots.ravel(), ends.ravel(), self.state.movements.size).reshape(-1, 6)

    def predicted(self, step: Array) -> Array:
        """The local forces after a step, if all were linear."""
        strains = turned(self._local_rates, step[self.mesh.elements.nodes].reshape(-1, 12))
        return self.local + turned(self._stiffness, strains)

    def elastic_stiffness(self) -> Array:
        return self._local_rates.swapaxes(1, 2) @ self._stiffness @ self._local_rates

    def geometric_stiffness(self, local: Array) -> Array:
        """(elements, 12, 12), from these local forces turning with the elements."""
        local, is_tie, rates = local.copy(), self.is_tie, self._strain_rates
        least = SLACK * self.mesh.elements.stiffness[is_tie, 0, 0] * self.mesh.elements.lengths[is_tie]
        local[is_tie, 0] = np.maximum(local[is_tie, 0], least)
        spins = skew(local.reshape(-1, 2, 3) @ self.axes)
        force, follows = spins[:, 0], ~is_tie[:, None, None]
        matrix = -rates.swapaxes(1, 2) @ (spins.reshape(-1, 6, 3) * follows @ _MEAN_TURN)
        half = force @ self._chord_rates / 2 * follows
        matrix[:, 3:6] += half - force @ skew(self.arms[:, 0]) @ _TURN_A
        matrix[:, 9:] += half + force @ skew(self.arms[:, 1]) @ _TURN_B
        bends = self._local_rates[:, 4:]
        matrix += (self._bow * local[:, 0])[:, None, None] * bends.swapaxes(1, 2) @ bends
        across = skew(self.axes[is_tie, 0]) @ rates[is_tie, :3]
        matrix[is_tie] += (
            (local[is_tie, 0] / norms(self.chords[is_tie]))[:, None, None] * across.swapaxes(1, 2) @ across
        )
        return (matrix + matrix.swapaxes(1, 2)) / 2

    def axial_stiffness(self, shares: Array) -> Array:
        """The same from normal forces alone. `shares` multiply them for buckling about y and about z."""
        elements, local = self.mesh.elements, self._local_rates
        tension, is_beam = self.local[:, 0], elements.kind == BEAM
        matrix = self.geometric_stiffness(self.local * self.is_tie[:, None] * shares[:, :1])
        sways = (self.axes @ self._chord_rates)[:, [2, 1]]
        for rates, factor in (
            (sways, 1 / np.maximum(elements.lengths, 1e-9)),
            (local[:, 4:], elements.lengths / 12),
        ):
            weights = (tension * factor * is_beam)[:, None] * shares
            matrix += rates.swapaxes(1, 2) @ (weights[..., None] * rates)
        return matrix
