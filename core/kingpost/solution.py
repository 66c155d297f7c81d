"""What an analysis has found, for programs."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from kingpost.checks.incremental import analysed
from kingpost.errors import unknown
from kingpost.model.structure import Model

if TYPE_CHECKING:
    from kingpost.checks.structure.analysed import Analysed

Triple = tuple[float, float, float]


@dataclass(frozen=True)
class Reaction:
    """What a support exerts on the structure, in global axes. kN and kNm."""

    support: str
    combination: str
    force: Triple
    moment: Triple


class Solution:
    def __init__(self, found: "Analysed") -> None:
        self._found, self._frame = found, found.frame

    @cached_property
    def model(self) -> Model:
        """With the computed combinations and forces in place of its analysis."""
        return self._found.model

    @cached_property
    def reactions(self) -> tuple[Reaction, ...]:
        """In the ultimate combinations, then in the characteristic ones."""
        return tuple(
            Reaction(
                support, name, *map(tuple, (forces.of_link(link, is_drawn=False) / [[1e3], [1e6]]).tolist())
            )
            for name in self._frame.names
            for forces in [self._frame.named(name)]
            for support, link in self._frame.assembly.supports.items()
        )

    @property
    def frequencies(self) -> tuple[float, ...]:
        """In Hz: as many as the analysis's `modes`."""
        return self._found.frequencies

    def movement(self, member: str, x: float, combination: str) -> Triple:
        """Of a member's axis, in mm along the global axes."""
        if member not in self._frame.assembly.chains:
            raise unknown("member", member, self._frame.assembly.chains)
        return tuple(
            self._frame.named(combination).movements(self._frame.assembly.chains[member], x).tolist()
        )


def analyse(model: Model) -> Solution:
    """Work out a model's forces from the loads in its `analysis`. Raises InputError."""
    return Solution(analysed(model))
