"""The stresses through the apex, beside the Eurocode's."""

from dataclasses import dataclass

import numpy as np

from kingpost.checks.members.apex import ApexZone
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.subject import MEGA
from kingpost.eurocode import apex as ec5
from kingpost.maths.vectors import Array

BESIDE_THE_NODES = 1e-4


@dataclass(frozen=True, eq=False, kw_only=True)
class Apex:
    """From the soffit upwards, in mm and MPa. The Eurocode's values are None beyond its rule."""

    heights: Array
    along: Array
    across: Array
    M: float
    """In kNm: the greatest in the apex zone, less the relief from a tie."""
    eurocode_along: float | None
    """At the soffit."""
    eurocode_across: float | None


def apex_of(
    loaded: Loaded, row: int, relief: Array, points: Array, triangles: Array, stresses: Array
) -> Apex | None:
    """`relief` is a tie's moment at the stations. There is no apex where a hole or a notch is in the way."""
    member, form = loaded.member, loaded.member.form
    if not form.apex_zone or any(member.notched(form.length / 2)):
        return None
    if any(abs(hole.x - form.length / 2) <= hole.sizes[0] / 2 for hole in member.holes):
        return None
    heights, along, across = _section(form.length / 2 + BESIDE_THE_NODES, points, triangles, stresses)
    if not len(heights):
        return None
    zone = ApexZone(loaded)
    moments = (loaded.forces.My[row] - relief)[zone.inside[row]]
    M, is_covered = float(moments[np.abs(moments).argmax()]), zone.depth_over_radius <= ec5.DEEPEST_FOR_RADIUS
    k_l = ec5.k_l(form.pitch or 0, zone.depth_over_radius)
    return Apex(
        heights=heights - form.point(0.0, 0.0)[1],
        along=along,
        across=across,
        M=M / MEGA,
        eurocode_along=float(k_l * M / zone.W) if is_covered else None,
        eurocode_across=float(zone.k_p * M / zone.W) if is_covered else None,
    )


def _section(u: float, points: Array, triangles: Array, stresses: Array) -> Array:
    """v and the two normal stresses where the triangles' sides cross u."""
    values = np.column_stack([points[:, 0] - u, points[:, 1], stresses[:, :2]])
    first, second = values[triangles], values[np.roll(triangles, 1, axis=1)]
    crosses = (first[..., 0] > 0) != (second[..., 0] > 0)
    first, second = first[crosses], second[crosses]
    pairs = (first + first[:, :1] / (first - second)[:, :1] * (second - first)).reshape(-1, 2, 4)
    # Each triangle's two crossings stay together, so that the step between two grades runs the right way.
    pairs = np.where((pairs[:, 0, 1] > pairs[:, 1, 1])[:, None, None], pairs[:, ::-1], pairs)
    return pairs[pairs[..., 1].sum(1).argsort()].reshape(-1, 4).T[1:]
