"""Solving a model's frame for all its combinations."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from kingpost.analysis.frame.assembly import Assembly, Seats
from kingpost.analysis.frame.forces import InternalForces
from kingpost.analysis.frame.loads import Loads, combined, loads_of
from kingpost.analysis.frame.situations import Service, Situations
from kingpost.errors import InputError, unknown
from kingpost.eurocode.factors import k_def
from kingpost.maths.vectors import Array, norms
from kingpost.model.loading import Analysis
from kingpost.model.structure import Model
from kingpost.progress import steps
from kingpost.solver.equilibrium import NoEquilibriumError, Solver, UnstableError
from kingpost.solver.modes import natural_modes
from kingpost.solver.response import Response

GRAVITY = 9810.0
ULTIMATE_SLIP = 2 / 3
MOST_TURN = 0.2
"""In radians. Beyond it, the drawn geometry says too little for the checks."""
MOVES = tuple(f"{verb} {axis}" for verb in ("move along", "turn about") for axis in "XYZ")


class FrameSolution:
    """`ultimate` has the forces of each of the `combinations`. The rest is worked out on demand."""

    def __init__(self, model: Model, analysis: Analysis, seats: Seats) -> None:
        self.model, self.analysis, self.is_large = model, analysis, analysis.order == 2
        self.assembly, self.situations = Assembly(model, analysis, seats), Situations(analysis.cases)
        with self._explained(""):
            self.solver = Solver(self.assembly.mesh, self.is_large)
        self.cases = [loads_of(self.assembly, case) for case in analysis.cases]
        for case, loads in zip(analysis.cases, self.cases, strict=True):
            if not loads.on_nodes.any():
                raise InputError(f'cases "{case.id}": has no loads; add one, or remove the case')
        self.combinations = self.situations.ultimate(model.settings.choices)
        for own in (c for c in model.combinations if any(c.id == made.name for made in self.combinations)):
            raise InputError(f'combinations "{own.id}": the analysis makes one of that name; rename it')
        self._solved: dict[tuple[bytes, bytes], Response] = {}
        self._starts: dict[bytes, list[tuple[Array, Response]]] = {}
        self.scale = (
            self.design_scale if self.is_large else self.assembly.scale(self._families(1), ULTIMATE_SLIP)
        )
        self.ultimate = [
            self.forces(c.name, c.factors, self.scale)
            for c in steps("Analysing the structure", self.combinations)
        ]

    def _families(self, factor: float) -> dict[str, float]:
        return dict.fromkeys(self.model.settings.choices.gamma_M, factor)

    @property
    def design_scale(self) -> Array:
        """Mean stiffness over gamma_M. EN 1995-1-1 2.2.2(1), 2.4.1(2)."""
        annex, overrides = self.model.settings.choices, self.model.settings.overrides
        timber = {family: 1 / (overrides.gamma_M_timber or gamma) for family, gamma in annex.gamma_M.items()}
        return self.assembly.scale(
            timber, ULTIMATE_SLIP / (overrides.gamma_M_connection or annex.gamma_M_connection)
        )

    def forces(self, name: str, factors: Array, scale: Array | None = None) -> InternalForces:
        """With mean stiffness, unless a `scale` is given."""
        loads, scale = combined(self.cases, factors), np.ones(len(self.scale)) if scale is None else scale
        if (key := (factors.tobytes(), scale.tobytes())) not in self._solved:
            self._solved[key] = self._solve(name, loads, scale)
        return InternalForces(self.assembly, self._solved[key], loads)

    def _solve(self, name: str, loads: Loads, scale: Array) -> Response:
        """It starts from the solution with the nearest loads."""
        earlier = self._starts.setdefault(scale.tobytes(), [])
        nearest = min(earlier, key=lambda entry: np.abs(entry[0] - loads.on_nodes)[:, :3].sum(), default=None)
        with self._explained(f'in "{name}": '):
            response = self.solver.solve(
                loads.on_nodes, scale, nearest[1].state if nearest and self.is_large else None
            )
        turns = norms(response.state.movements[:, 3:])
        if self.is_large and turns.max() > MOST_TURN:
            place, degrees = self.assembly.layout.names[turns.argmax()], np.degrees(turns.max())
            raise InputError(
                f'in "{name}": {place} turns by {degrees:.0f} degrees, which is too far to be checked'
            )
        earlier.append((loads.on_nodes, response))
        return response

    @contextmanager
    def _explained(self, place: str) -> Iterator[None]:
        try:
            yield
        except UnstableError as error:
            what = f"{self.assembly.layout.names[error.node]} can {MOVES[error.direction]} without resistance"
            cause = "the structure is a mechanism" if error.is_mechanism else "the structure buckles"
            raise InputError(f"{place}{cause}: {what}") from None
        except NoEquilibriumError as error:
            raise InputError(
                f"{place}no equilibrium is found beyond {error.share:.0%} of the way to this load;"
                " the structure buckles, lifts off, or loses a cable that it needs"
            ) from None

    @cached_property
    def services(self) -> list[Service]:
        return self.situations.service()

    @property
    def names(self) -> list[str]:
        return [situation.name for situation in (*self.combinations, *self.services)]  # type: ignore[attr-defined]

    def named(self, name: str) -> InternalForces:
        if name not in self.names:
            raise unknown("combination", name, self.names)
        if (index := self.names.index(name)) < len(self.ultimate):
            return self.ultimate[index]
        return self.forces(name, self.services[index - len(self.ultimate)].characteristic)

    def instantaneous(self, service: Service) -> Array:
        """The movements of the nodes."""
        return self.forces(service.name, service.characteristic).response.state.movements

    def final(self, service: Service) -> Array:
        """With creep under the quasi-permanent loads; joints have twice as much. EN 1995-1-1 2.3.2.2."""
        creep = k_def(self.model.settings.service_class)
        crept = self.assembly.scale(self._families(1 / (1 + creep)), 1 / (1 + 2 * creep))
        late, early = (
            self.forces(service.name, service.lasting, s).response.state.movements for s in (crept, None)
        )
        return self.instantaneous(service) + late - early

    def modes(self, count: int) -> tuple[Array, Array]:
        """The permanent loads are the mass, and give cables their tension."""
        permanent = self.forces(self.services[0].name, self.services[0].characteristic)
        masses = np.maximum(-permanent.loads.on_nodes[:, 2], 0) / GRAVITY
        if not masses.any():
            raise InputError("natural frequencies need a permanent case with weight, which is the mass")
        spins = np.zeros((len(masses), 3))
        for chain in self.assembly.chains.values():
            inertia = masses[chain.nodes] * (chain.width**2 + chain.depth**2) / 12
            spins[chain.nodes] = np.sqrt(inertia)[:, None] * chain.axes(chain.x)[:, 0]
        return natural_modes(self.solver.tangent(permanent.response), masses, spins, count)
