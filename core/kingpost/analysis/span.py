"""A member on two supports: its forces by statics, its thrust and deflection by virtual work. N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from kingpost.analysis import rigidity
from kingpost.analysis.sections import BESIDE, stations
from kingpost.eurocode.annex import Annex
from kingpost.eurocode.combinations import combination_name, shortest, variable_shares
from kingpost.eurocode.factors import Duration
from kingpost.materials.timber import Timber, unit_weight
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.members import Member
from kingpost.model.span import SpanLoad

PERMANENT = {1: "G", -1: "G upward"}
"""Permanent loads in the two directions get their factors apart."""
DEFLECTION_STEP = 4


@dataclass(frozen=True, eq=False)
class LoadCombination:
    """`factors` are those of the cases."""

    name: str
    duration: Duration
    factors: Array


class SpanAnalysis:
    """The cases are the permanent loads, then each variable action. Forces are N, Vy, Vz, Mx, My, Mz."""

    def __init__(self, member: Member, timber: Timber) -> None:
        assert member.span
        self.member, self.timber, self.span = member, timber, member.span
        self.supports = self.span.inset, member.length - self.span.inset
        edges = [edge for load in self.span.loads for edge in _stretch(load, member.length)]
        beside = np.add(self.supports, (-BESIDE, BESIDE))
        self.x = np.unique(np.clip([*stations(member), *self.supports, *beside, *edges], 0, member.length))
        self._steps = np.diff(member.form.distance(self.x))
        self._axes = member.axes_at(self.x)
        self._rise = member.form.centre_line(self.x)[:, 1] * member.form.is_curved
        self._variable = list(self.span.variable_actions.values())[::-1]
        permanent = {sign: loads for sign in PERMANENT if (loads := self._permanent(sign)).any()}
        self._names = [*(PERMANENT[sign] for sign in permanent), *(load.action for load in self._variable)]
        loads = np.array([*permanent.values(), *map(self._action, self._variable)]).reshape(
            -1, len(self._steps)
        )
        self._permanent_count, self.loads = len(permanent), loads
        """The loads are shaped (cases, intervals between the stations)."""
        self.forces, self.reactions = self._statics(loads, unit(self.span.down))
        """(cases, stations, 6), and global (cases, 2, 3)."""
        if self.span.thrust:
            self._hold_ends()

    def combinations(self, annex: Annex) -> list[LoadCombination]:
        """EN 1990 (6.10), with each variable action leading, accompanying and absent."""
        found: dict[str, LoadCombination] = {}
        for permanent in product((annex.gamma_G, 1.0), repeat=self._permanent_count):
            for shares, _ in self._variable_shares():
                factors = np.array([*permanent, *(annex.gamma_Q * shares)])
                duration = shortest(
                    load.duration for load, share in zip(self._variable, shares, strict=True) if share
                )
                found[repr(factors)] = LoadCombination(
                    combination_name(factors, self._names), duration, factors
                )
        return list(found.values())

    def deflections(self, k_def: float) -> tuple[Array, Array]:
        """Stations, and the greatest movement off the chord there. With `k_def` 0 it is the instantaneous."""
        probes = np.eye(len(self._steps))[::DEFLECTION_STEP]
        # Joints creep twice as much as timber (EN 1995-1-1 2.3.2.2).
        strains = self.forces * self._flexibility((1 + k_def) / (1 + 2 * k_def))
        # Only a plain member takes loads from the side.
        axes = self.member.frame.axes[1 if self.member.form.is_plain else 2 :]
        work = np.array([np.einsum("csf,psf->cp", strains, self._statics(probes, axis)[0]) for axis in axes])
        psi_2 = np.array([load.psi_2 for load in self._variable])
        factors = np.array(
            [
                [*[1 + k_def] * self._permanent_count, *(shares + present * psi_2 * k_def)]
                for shares, present in self._variable_shares()
            ]
        )
        return probes @ _middles(self.x), np.linalg.norm(factors @ work, axis=0).max(0)

    def _variable_shares(self) -> Iterator[tuple[Array, Array]]:
        return variable_shares([load.psi_0 for load in self._variable])

    def _permanent(self, sign: int) -> Array:
        given = (
            load for load in self.span.loads if load.duration == "permanent" and sign * (load.q + load.P) > 0
        )
        weight = unit_weight(self.timber) * _middles(self.member.area_at(self.x)) * self._steps
        return sum(map(self._lumped, given), weight * (self.span.self_weight and sign > 0))

    def _action(self, first: SpanLoad) -> Array:
        return np.sum([self._lumped(load) for load in self.span.loads if load.action == first.action], axis=0)

    def _lumped(self, load: SpanLoad) -> Array:
        """The load on each interval."""
        first, last = _stretch(load, self.member.length)
        if load.P:
            first, last = np.clip((first, last), *self.supports)
        lengths = np.diff(np.clip(self.x, first, last))
        return lengths * (1e3 * load.P / (last - first) if load.P else load.q)

    def _statics(self, loads: Array, direction: Array) -> tuple[Array, Array]:
        """Both reactions are parallel to the loads. What lies on an overhang does not relieve the span."""
        along, sideways, down = self.member.frame.axes @ direction
        x, (first, last) = self.x, self.supports
        arm = x + (self._rise * along / down if self._rise.any() else 0)
        middles, (start, end) = _middles(x), np.interp(self.supports, x, arm)
        # A point load over a support goes straight into it.
        before, after = middles < first + BESIDE, middles > last - BESIDE
        far = (loads * ~before * ~after) @ (_middles(arm) - start) / (end - start)
        near = (loads * ~before * ~after).sum(-1) - far
        shear, moment = _carried(loads * ~before * ~after, arm)
        shear, moment = shear + near[:, None], moment + near[:, None] * (arm - start)
        left, right = _carried(loads, arm), _carried(loads[:, ::-1], -arm[::-1])
        shear = np.where(x < first, left[0], np.where(x > last, -right[0][:, ::-1], shear))
        moment = np.where(x < first, left[1], np.where(x > last, right[1][:, ::-1], moment))
        forces = np.dstack(
            [shear[..., None] * (self._axes @ direction), moment[..., None] * (0, down, -sideways)]
        )
        reactions = np.column_stack([near + loads @ before, far + loads @ after])
        return forces.round(6), -reactions[..., None] * direction

    def _hold_ends(self) -> None:
        chord = self.member.frame.x
        under_thrust = -np.column_stack([self._axes @ chord, self._rise[:, None] * (0, 1, 0)])
        strains = under_thrust * self._flexibility(1)
        thrust = -(self.forces * strains).sum((1, 2))[:, None, None] / (under_thrust * strains).sum()
        self.forces = self.forces + thrust * under_thrust
        self.reactions = self.reactions + thrust * np.array([chord, -chord])

    def _flexibility(self, softening: float) -> Array:
        """(stations, 6): each station's length over its stiffness."""
        stiffness = rigidity.of_timber(self.member, self.timber, self.x, softening)
        return _middles(np.pad(self._steps, 1))[:, None] / stiffness

    def thrusts(self, reactions: Array) -> Array:
        """The part of reactions that is square to the loads."""
        down = unit(self.span.down)
        return norms(reactions - (reactions @ down)[..., None] * down)


def _stretch(load: SpanLoad, length: float) -> tuple[float, float]:
    x = load.x or 0.0
    return (x - BESIDE, x + BESIDE) if load.P else (x, x + load.length if load.length else length)


def _middles(values: Array) -> Array:
    return (values[1:] + values[:-1]) / 2


def _carried(loads: Array, arm: Array) -> tuple[Array, Array]:
    """Shear and moment at each station from the loads before it."""
    total, first_moment = (
        np.pad(terms.cumsum(-1), ((0, 0), (1, 0))) for terms in (loads, loads * _middles(arm))
    )
    return -total, first_moment - total * arm
