"""Buckling of a plate between its connections, as a strut of Whitmore's width."""

from collections.abc import Iterator, Sequence

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.plate_loads import WELD_PIECES, Source
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst
from kingpost.eurocode import steel as ec3
from kingpost.geometry.boundary import cast
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import cross_2d, following
from kingpost.maths.vectors import Array, norms

SPREAD = np.tan(np.radians(30))
# Buckling lengths over the free length, for a plate that may sway; and over the pitch between fasteners.
CLAMPED, HINGED, BETWEEN_FASTENERS = 1.2, 2.0, 0.6


def plate_buckling(
    design: Design,
    part: str,
    polygon: Array,
    t: float,
    f_y: float,
    loads: Sequence[Source],
    held: Array | None,
) -> Iterator[Check]:
    for load in loads:
        forces = load.forces.sum(1) * load.concentration
        sizes = norms(forces)[:, None]
        others = _supports(load, loads, held, holding_only=False)
        length, width = np.array([_strut(polygon, load, force, others) for force in forces]).T[..., None]
        if length.any():
            chi = ec3.buckling_reduction(
                f_y, ec3.strip_buckling_stress(t, np.maximum(length, 1)), ec3.CURVE_C
            )
            at = Worst(sizes, chi * width * t * f_y / design.annex.gamma_M1, length > 0)
            working = (
                f"N_b,Rd = {at(chi):.3f} x {at(width):.1f} x {t:g} x {f_y:g} / {design.annex.gamma_M1:g}"
            )
            values = {"buckling_length": at(length), "width": at(width), "chi": at(chi)}
            yield design.subject(part, load.connector.id).resistance(
                "plate.buckling", at, "kN", working, values
            )


def free_length(loads: Sequence[Source], held: Array | None) -> float:
    """The farthest that a connection is from the nearest thing that holds the plate."""
    gaps = [
        norms(load.points[:, None] - others).min()
        for load in loads
        if len(others := _supports(load, loads, held))
    ]
    return float(max(gaps, default=0))


def _supports(load: Source, loads: Sequence[Source], held: Array | None, holding_only: bool = True) -> Array:
    if held is not None:
        return np.linspace(held[0], held[1], WELD_PIECES + 1)
    others = [other for other in loads if other is not load]
    holding = [other for other in others if other.holds]
    return np.concatenate(
        [np.zeros((0, 2)), *(other.points for other in (holding if holding or holding_only else others))]
    )


def _strut(polygon: Array, load: Source, force: Array, supports: Array) -> tuple[float, float]:
    """Buckling length and width; no length where the load pulls away from all that holds the plate."""
    if norms(force) < 1:
        return 0.0, 1.0
    direction = force / norms(force)
    along, across = load.stretches @ direction, cross_2d(direction, load.stretches)
    ahead, aside = supports @ direction - along.max(), cross_2d(direction, supports)
    is_ahead = supports @ direction > along.mean() + DISTANCE
    if not is_ahead.any():
        return 0.0, 1.0
    outside = np.maximum(np.maximum(aside - across.max(), across.min() - aside), 0)
    in_path = is_ahead & (outside <= SPREAD * (np.maximum(ahead, 0) + np.ptp(along)) + DISTANCE)
    distances = np.hypot(np.maximum(ahead, 0), outside)
    free = float(distances[in_path if in_path.any() else is_ahead].min())
    is_hinged = not load.holds or (load.hole > 0 and np.ptp(along) < load.hole)
    pitch = float(np.diff(np.sort(load.points @ direction)).max(initial=0))
    length = max((HINGED if is_hinged else CLAMPED) * free, BETWEEN_FASTENERS * pitch, 1.0)

    spread = SPREAD * max(float(np.ptp(along)), 2 * load.hole, 0 if load.hole or np.ptp(across) else free)
    sideways = np.array([-direction[1], direction[0]])
    flanks = load.points[[across.mean(-1).argmax(), across.mean(-1).argmin()]] + DISTANCE * 100 * direction
    edges = np.stack([polygon, following(polygon)], axis=1)
    room = np.diag(cast(flanks, edges, np.array([sideways, -sideways]))[0])
    room = np.where(np.isfinite(room), room, 0)
    return length, float(
        np.ptp(across.mean(-1)) + np.minimum(room, spread + np.ptp(across, axis=-1).max() / 2).sum()
    )
