"""What the rules for a plate's sections take and give. Like plates share both."""

from typing import NamedTuple

from kingpost.checks.steps import Working
from kingpost.checks.subject import Worst
from kingpost.eurocode.annex import Annex
from kingpost.maths.vectors import Array


class PlateSteel(NamedTuple):
    grade: str
    t: float
    f_y: float
    f_u: float
    annex: Annex

    @property
    def figures(self) -> object:
        annex = self.annex
        return self.grade, self.t, annex.name, annex.gamma_M0, annex.gamma_M1, annex.gamma_M2


class Finding(NamedTuple):
    """The makings of a record. The `ends` of its cut are in the plate's plane."""

    rule: str
    at: Worst
    unit: str
    working: str
    values: dict[str, float]
    steps: Working
    ends: Array | None = None
