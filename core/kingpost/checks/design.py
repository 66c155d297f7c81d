"""A model made ready for checking: its factors and loads as arrays over the combinations, in N and mm."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from kingpost.analysis.span import LoadCombination, SpanAnalysis
from kingpost.checks.subject import KILO, MEGA, Subject
from kingpost.eurocode import factors
from kingpost.eurocode.factors import Duration
from kingpost.geometry.scene import Scene
from kingpost.materials.steel import steel_grade
from kingpost.materials.timber import Timber
from kingpost.maths.vectors import Array
from kingpost.model.connectors import Connector
from kingpost.model.members import Member
from kingpost.model.record import to_data
from kingpost.model.structure import Model, timber_named

# Lets a member without a grade be measured. `Unsettled` withdraws every figure that follows from it.
STAND_IN = "GL24h EN 14080"


@dataclass(frozen=True, eq=False)
class Loading:
    """Global force and moment, shaped (combinations, 3)."""

    force: Array
    moment: Array


class Design:
    """Arrays have one row for each combination, and a column that broadcasts over fasteners or sections.

    Only the basis of `model` counts. The elements are those that `scene` is given.
    """

    def __init__(
        self,
        model: Model,
        pulls: Mapping[str, Mapping[str, Array]] = {},
        held: Mapping[str, Sequence[float]] = {},
    ) -> None:
        """From an analysis: cables' forces by pin and combination, and the stations that hold each member."""
        self.model, self.pulls, self.held = model, pulls, held
        self.scene, self._timbers = Scene((), model.cable_types), dict[str, Timber]()
        self.annex, self.overrides = model.settings.choices, model.settings.overrides
        self.gamma_M_connection = self.overrides.gamma_M_connection or self.annex.gamma_M_connection
        self._combine(sorted((c.id, c.duration) for c in model.combinations) or [("none", "permanent")])

    def _combine(self, listed: Sequence[tuple[str, Duration]]) -> None:
        self.combinations, durations = tuple(name for name, _ in listed), [duration for _, duration in listed]
        self.durations = durations
        self.k_mod = np.array([[factors.k_mod(self.model.settings.service_class, d)] for d in durations])
        self.is_lasting = np.isin(durations, ("permanent", "long", "medium"))
        self.is_long_term = np.isin(durations, ("permanent", "long"))
        self.connection_factor = self.k_mod / self.gamma_M_connection

    def under(self, combinations: Sequence[tuple[str, Duration]]) -> "Design":
        """The same design with other combinations."""
        other = copy(self)
        other._combine(combinations)
        return other

    def span(self, member: Member) -> tuple[SpanAnalysis, list[LoadCombination]]:
        def analysed() -> tuple[SpanAnalysis, list[LoadCombination]]:
            self.scene.memo.read((self.scene.parts.kind, member.id))
            analysis = SpanAnalysis(member, self.timber(member))
            return analysis, analysis.combinations(self.annex)

        return self.scene.memo.get(("span", member.id), analysed)

    def subject(self, part: str, group: str | None = None) -> Subject:
        return Subject(part, group, self.combinations)

    def timber(self, member: Member) -> Timber:
        if (name := member.material or STAND_IN) not in self._timbers:
            self._timbers[name] = timber_named(name, self.model.materials)
        return self._timbers[name]

    def gamma_M(self, timber: Timber) -> float:
        return self.overrides.gamma_M_timber or self.annex.gamma_M[timber.family]

    def timber_factor(self, timber: Timber) -> Array:
        """k_mod / gamma_M."""
        return self.k_mod / self.gamma_M(timber)

    def steel_strengths(self, part: str) -> tuple[float, float]:
        """f_y and f_u. What is no flat plate gets those of thick steel."""
        piece = self.scene.piece(part)
        return steel_grade(piece.part.material).strengths(piece.flat.height if piece.flat else np.inf)

    def k_h(self, timber: Timber, h: float) -> float:
        return 1.0 if self.overrides.k_h is False else factors.k_h(timber, h)

    def k_cr(self, timber: Timber) -> float:
        fixed = self.overrides.k_cr or self.annex.k_cr.get(timber.family)
        return fixed or min(1.0, self.annex.cracked_shear_strength[timber.family] / timber.f_vk)

    def lacking(self, given: Iterable[str]) -> str | None:
        """Which combinations are not among `given`, as a reason."""
        if (named := set(given)).issuperset(self.combinations):
            return None
        missing = ", ".join(f'"{name}"' for name in self.combinations if name not in named)
        if not named:
            return "none are given"
        return f"none are given for {missing}; enter zeros if there are none"

    def loading(self, connector: Connector, part: str) -> Loading:
        """What a connector exerts on the whole side that `part` belongs to."""
        rows = {load.combination: load for load in connector.loads}
        actions = np.array(
            [
                (*load.force, *load.moment, 1 if part in load.on else -1)
                if (load := rows.get(name))
                else (0,) * 7
                for name in self.combinations
            ]
        )
        return Loading(actions[:, :3] * (actions[:, 6:] * KILO), actions[:, 3:6] * (actions[:, 6:] * MEGA))

    def basis(self) -> tuple[str, ...]:
        lines = [
            f"Annex {self.annex.name} ({self.annex.title}), service class {self.model.settings.service_class}"
        ]
        if own := self.model.settings.own_annex:
            changes = ", ".join(f"{key} = {value:g}" for key, value in to_data(own).items() if key != "title")
            lines.append(f"Own annex, which differs from {self.annex.name} in: {changes or 'nothing'}")
        lines += [f"Override: {key} = {str(value).lower()}" for key, value in to_data(self.overrides).items()]
        for material in sorted(self.model.materials, key=lambda material: material.id):
            changes = "".join(f", {key} = {value:g}" for key, value in material.changes.items())
            lines.append(f'Own class "{material.id}": {material.base}{changes}')
        return tuple(lines)
