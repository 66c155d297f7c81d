"""What a review of durability gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kingpost.maths.vectors import Array

USUAL_ANGLE, STEEPEST_ANGLE = 30.0, 80.0
KINDS = {
    "service_class": "Service class",
    "ground": "Near the ground",
    "shoe": "Shoe that traps water",
    "slot": "Slot that traps water",
    "end_grain": "Exposed end grain",
    "level_face": "Level face",
    "joint": "Exposed joint",
    "face": "Exposed faces",
}
"""The titles of the findings, the gravest first."""
ADVICE = "This is advice. It changes no Eurocode verdict."


@dataclass(frozen=True)
class Finding:
    """`place` names a member or a joint, and `parts` are the ids of what is concerned."""

    kind: str
    place: str
    parts: tuple[str, ...]
    message: str
    point: tuple[float, ...] | None = None
    area: float | None = None
    """In mm2, erring on the wet side."""
    overhang: float | None = None
    """By how much the covers above would have to reach further, level, to shelter it."""


@dataclass(frozen=True, eq=False)
class Durability:
    """`notes` say what the review assumed and left out."""

    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    angle: float
    resolution: float
    wet: Mapping[str, Array] = field(repr=False)
    """By the id of each timber member that rain reaches, where: quadrilaterals shaped (count, 4, 3)."""
