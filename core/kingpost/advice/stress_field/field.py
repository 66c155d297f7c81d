"""The stress field of a timber member: what is asked for, and what comes out."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from kingpost.advice.members import chosen_row, loaded_member
from kingpost.advice.stress_field.apex import Apex
from kingpost.advice.stress_field.peaks import Peak, Spot
from kingpost.checks.diagram import peak
from kingpost.errors import InputError, located
from kingpost.maths.vectors import Array
from kingpost.model.members import Member
from kingpost.model.structure import Model, timber_named
from kingpost.model.values import require_within


@dataclass(frozen=True, eq=False, kw_only=True)
class StressField:
    """Advice. Design stresses in MPa at `points`, with tension positive.

    Points are (u, v) in mm: u from the member's start towards its end, and v towards its `up`.
    """

    member: str
    combination: str
    points: Array
    triangles: Array
    along: Array
    across: Array
    shear: Array
    depends_on_mesh: Array
    """For each point, whether it lies in one of the `spots`."""
    spots: tuple[Spot, ...]
    peaks: tuple[Peak, ...]
    apex: Apex | None
    thrust: float
    """In kN: the force in the tie, or between supports that do not slide."""
    notes: tuple[str, ...]
    """What is left out or assumed."""


def stress_field(
    model: Model,
    member: str,
    combination: str | None = None,
    *,
    outer_grade: str | None = None,
    outer_lamellas: int = 2,
    tie_diameter: float | None = None,
    mesh: tuple[int, int] = (200, 25),
) -> StressField:
    """Plane orthotropic finite elements of a timber member; by default in its worst combination.

    So many `outer_lamellas` at the top and at the soffit are of the `outer_grade`. The tie is a steel rod
    between the ends of a member with a span. `mesh` counts the cells along and across the grain.
    Raises InputError.
    """
    try:
        from kingpost.advice.stress_field.solving import solved
    except ModuleNotFoundError as error:
        raise InputError(
            f"a stress field needs the Python package {error.name}; install it with pip"
        ) from None
    loaded = loaded_member(model, member)
    with located(f'members "{member}"'):
        own, grades, outer = loaded.member, [loaded.f.timber], 0.0
        _require_plane(own)
        if not isinstance(mesh, tuple | list) or len(mesh) != 2:
            raise InputError("mesh: must be two counts, along the grain and across it")
        _require_count("mesh, along the grain", mesh[0], 4, 2000)
        _require_count("mesh, across the grain", mesh[1], 2, 400)
        if outer_grade is not None:
            with located("outer_grade"):
                grades.append(timber_named(outer_grade, model.materials))
            _require_count(
                "outer_lamellas", outer_lamellas, 1, int(own.form.depths[1] / 2 / own.lamella_thickness)
            )
            outer = outer_lamellas * own.lamella_thickness
        if tie_diameter is not None:
            _require_tie(own, tie_diameter)
        forces, sections = loaded.forces, loaded.sections
        severity = (
            peak(np.abs(forces.My) / sections.W_y + np.abs(forces.N) / sections.A) / loaded.design.k_mod
        )
        return solved(
            loaded, chosen_row(loaded, combination, severity[:, 0]), grades, outer, tie_diameter, mesh
        )


def _require_plane(member: Member) -> None:
    obstacles = {
        "round timber": member.is_round,
        "a member that is curved in plan": member.lies_flat,
        "a built-up member": member.built_up,
        "a deck": member.deck,
        "a solid that is given as a mesh, or cut by other tools": member.mesh,
    }
    for what in (what for what, is_so in obstacles.items() if is_so):
        raise InputError(f"a plane stress field cannot describe {what}")


def _require_count(name: str, count: object, least: int, most: int) -> None:
    if not isinstance(count, Integral) or not least <= int(count) <= most:
        raise InputError(f"{name}: must be a whole number from {least} to {most}, not {count!r}")


def _require_tie(member: Member, diameter: object) -> None:
    if not member.span or member.span.thrust:
        raise InputError("tie_diameter: a tie needs a span whose supports slide")
    if not isinstance(diameter, Real):
        raise InputError(f"tie_diameter: must be a number, not {diameter!r}")
    require_within("tie_diameter", float(diameter), 1, 500)
