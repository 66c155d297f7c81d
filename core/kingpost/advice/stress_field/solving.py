"""From a loaded member to its stress field."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.advice.stress_field import loading
from kingpost.advice.stress_field.apex import apex_of
from kingpost.advice.stress_field.boundary import loops_of
from kingpost.advice.stress_field.elements import Elements
from kingpost.advice.stress_field.field import StressField
from kingpost.advice.stress_field.meshing import meshed
from kingpost.advice.stress_field.peaks import peaks_of, sharp_corners
from kingpost.advice.stress_field.tractions import EndFace
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.subject import KILO
from kingpost.materials.steel import YOUNGS_MODULUS
from kingpost.materials.timber import Timber
from kingpost.maths.vectors import Array, norms, unit
from kingpost.progress import steps


def solved(
    loaded: Loaded,
    row: int,
    grades: Sequence[Timber],
    outer: float,
    tie_diameter: float | None,
    divisions: tuple[int, int],
) -> StressField:
    member, combination, loops = loaded.member, loaded.design.combinations[row], loops_of(loaded.member)
    stages = steps("Solving for the stresses", range(2))
    mesh = meshed(member.form, loops, divisions, outer)
    next(stages)
    elements = Elements(member, mesh, grades, outer)
    faces = [EndFace(elements, way) for way in (-1, 1)]
    if member.span:
        analysis, combinations = loaded.whole_design.span(member)
        loads = loading.of_span(elements, analysis, combinations[row].factors, faces)
    else:
        loads = loading.of_diagram(elements, combination, faces)
    next(stages)
    spots, thrust = [*loads.spots, *sharp_corners(member, loops)], 0.0
    if tie_diameter or (member.span and member.span.thrust):
        movements, thrust = _held_together(elements, loads.forces, faces, tie_diameter)
        spots += [face.spot("anchorage") for face in faces if all(s.centre is not face.centre for s in spots)]
    else:
        movements = elements.movements(loads.forces[None])[0]
    points, triangles, stresses = elements.stresses(movements)
    is_marked = np.any([spot.covers(points) for spot in spots], axis=0)
    line = member.form.centre_line(loaded.forces.x[row])
    lever = line[:, 1] - np.interp(line[:, 0], *np.transpose([face.centre for face in faces]))
    return StressField(
        member=member.id,
        combination=combination,
        points=points,
        triangles=triangles,
        along=stresses[:, 0],
        across=stresses[:, 1],
        shear=stresses[:, 2],
        depends_on_mesh=is_marked,
        spots=tuple(spots),
        peaks=tuple(peaks_of(points, stresses, spots, is_marked)),
        apex=apex_of(loaded, row, thrust * lever * bool(tie_diameter), points, triangles, stresses),
        thrust=thrust / KILO,
        notes=(*loads.notes, *_left_out(loaded, row)),
    )


def _held_together(
    elements: Elements, forces: Array, faces: list[EndFace], tie_diameter: float | None
) -> tuple[Array, float]:
    """The movements, and the force at which the ends part as far as the tie stretches; or not at all."""
    pull = loading.pull_between(faces)
    free, pulled = elements.movements(np.array([forces, pull]))
    length = norms(faces[1].centre - faces[0].centre)
    stretch = length / (YOUNGS_MODULUS * np.pi * tie_diameter**2 / 4) if tie_diameter else 0
    force = float(-(pull * free).sum() / ((pull * pulled).sum() + stretch))
    force = max(force, 0.0) if tie_diameter else force
    return free + force * pulled, force


def _left_out(loaded: Loaded, row: int) -> Iterator[str]:
    member, forces = loaded.member, loaded.forces
    joints = loaded.whole_design.model.fastener_groups
    absent = {
        "the forces out of its plane": max(
            np.abs(own[row]).max() for own in (forces.Vy, forces.Mx, forces.Mz)
        )
        > KILO,
        "the rods across the apex": member.reinforcement,
        "the plywood at its holes": any(hole.plywood for hole in member.holes),
        "the slots and holes of its joints": any(member.id in group.through for group in joints),
        "the skew of its cuts": any(abs(unit(cut.normal) @ member.side_view.z) > 1e-6 for cut in member.cuts),
    }
    if listed := [what for what, is_so in absent.items() if is_so]:
        yield f"Left out: {'; '.join(listed)}."
