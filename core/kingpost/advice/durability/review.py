"""The review of durability, for programs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated

from kingpost.advice.durability.findings import STEEPEST_ANGLE, USUAL_ANGLE, Durability
from kingpost.errors import InputError, located
from kingpost.model.mesh import Mesh
from kingpost.model.record import Record, from_data
from kingpost.model.structure import Model
from kingpost.model.values import Coordinate, between


@dataclass(frozen=True, kw_only=True)
class Conditions(Record):
    angle: Annotated[float, between(0, STEEPEST_ANGLE)]
    ground: Coordinate | None
    resolution: Annotated[float, between(1, 200)] | None


def review_durability(
    model: Model,
    *,
    angle: float = USUAL_ANGLE,
    ground: float | None = None,
    covers: Mapping[str, Mesh] | Iterable[Mesh] = (),
    resolution: float | None = None,
) -> Durability:
    """Advice on what may rot, in rain up to `angle` degrees from the vertical. Raises InputError.

    `ground` is the ground's Z. `covers` are roofs and cladding that are not parts of the model.
    """
    # Imported late, to keep it out of every command's start.
    from kingpost.advice.durability.survey import Survey

    conditions = Conditions(angle=angle, ground=ground, resolution=resolution)
    if isinstance(covers, str) or not isinstance(covers, Iterable):
        raise InputError("covers: must be a list of meshes, or a dictionary of them by name")
    named = (
        covers if isinstance(covers, Mapping) else {f"Cover {n}": mesh for n, mesh in enumerate(covers, 1)}
    )
    meshes = {}
    for name, mesh in named.items():
        with located(f'covers "{name}"'):
            meshes[str(name)] = from_data(Mesh, mesh)
    return Survey(model, meshes, conditions.angle, conditions.resolution).review(conditions.ground)
