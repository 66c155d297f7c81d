"""What is drawn on a joint while it is detailed: dimension lines, allowed zones and force arrows."""

from dataclasses import dataclass, replace

import numpy as np

from kingpost.checks.distances import least_to_boundary
from kingpost.checks.joint import Joint
from kingpost.checks.result import Check, Result, severity
from kingpost.checks.seat import Seat
from kingpost.eurocode import spacing
from kingpost.geometry.boundary import surroundings
from kingpost.maths.polygons import clip
from kingpost.maths.vectors import Array, norms

SYMBOLS = {
    **{
        f"timber.{rule}": symbol
        for rule, symbol in zip(
            ("a1", "a2", "a3t", "a3c", "a4t", "a4c", "clearance"),
            ("a1", "a2", "a3,t", "a3,c", "a4,t", "a4,c", "a4,c"),
            strict=True,
        )
    },
    "plate.edge": "e",
    "plate.pitch": "p",
}
FAMILIES = (
    ("timber.a3t", "timber.a3c"),
    ("timber.a4t", "timber.a4c", "timber.clearance"),
    ("timber.a1", "timber.a2"),
)
# In diameters.
LONGEST_ARROW, ZONE_REACH = 5, 30
MOST_CELLS = 72
FAR = 0.2
"""A distance whose minimum is less than this share of it is not drawn."""


@dataclass(frozen=True, eq=False)
class Dimension:
    ends: Array
    text: str
    passes: bool


@dataclass(frozen=True, eq=False)
class Marks:
    """For one group. Everything is global, and lies on the face of the timber that the axis leaves by."""

    group: str
    axes: Array
    """The two in its plane."""
    axis: Array
    diameter: float
    fasteners: Array
    arrows: Array
    """The force on the timber in the governing combination, from each fastener."""
    zones: list[Array]
    """Convex polygons, within which a fastener is far enough from every end and edge."""
    dimensions: list[Dimension]


def dimension(check: Check) -> Dimension | None:
    """A distance that fails is never rounded to look as if it passed."""
    if check.rule not in SYMBOLS or len(check.points) != 2 or check.demand is None or check.capacity is None:
        return None
    passes = check.status == "pass"
    digits = 0 if passes or round(check.capacity) < round(check.demand) else 2
    measured, least = (f"{round(value, digits):g}" for value in (check.capacity, check.demand))
    sign = "\N{GREATER-THAN OR EQUAL TO}" if passes else "<"
    return Dimension(np.array(check.points), f"{SYMBOLS[check.rule]} {measured} {sign} {least}", passes)


def marks(joint: Joint, result: Result) -> Marks:
    group, timbers = joint.group, [member.id for member in joint.members]
    checks = [check for check in result.checks if check.group == group.id]
    seats = [
        Seat(joint, member)
        for member in joint.members
        if joint.layers and joint.stack.is_across_grain(member)
    ]
    level = max((float(seat.around.level.max()) for seat in seats), default=0.0)
    loaded = [part for load in group.loads for part in load.on]
    part = next(iter([*(name for name in loaded if name in timbers), *timbers, *loaded, *group.through]))
    governing = max((check for check in checks if check.combination), key=severity, default=None)
    row = joint.design.combinations.index(governing.combination) if governing and governing.combination else 0
    forces = joint.forces_on(part)[row]
    arrows = forces * LONGEST_ARROW * group.diameter / max(float(norms(forces).max()), 1e-9)
    centres, zones = joint.stack.centres + level * group.frame.z, _zone(seats, level) if seats else []
    axes = group.frame.axes
    return Marks(group.id, axes[:2], axes[2], group.diameter, centres, arrows, zones, _dimensions(checks))


def _dimensions(checks: list[Check]) -> list[Dimension]:
    """Those that fail, and the tightest to an end, to an edge and between fasteners."""
    shown = [check for check in checks if check.status == "fail"]
    for family in FAMILIES:
        alike = [check for check in checks if check.rule in family and (check.utilisation or 0) > FAR]
        shown += (
            [max(alike, key=severity)] if alike and all(check.status == "pass" for check in alike) else []
        )
    lines = {(line.text, line.passes): line for line in map(dimension, shown) if line}
    return list(lines.values())


def _zone(seats: list[Seat], level: float) -> list[Array]:
    """The margin to the rules is sampled on a grid. It is linear near each edge, so cells are cut exactly."""
    first, d = seats[0], seats[0].group.diameter
    low, high = (
        bound(first.points[:, 0]) + sign * ZONE_REACH * d for bound, sign in ((np.min, -1), (np.max, 1))
    )
    us, vs = (np.linspace(a, b, int(min((b - a) / d, MOST_CELLS)) + 2) for a, b in ((low, high), first.edges))
    local = np.dstack([*np.meshgrid(us, vs, indexing="ij"), np.full((len(us), len(vs)), level)])
    points = first.around.plane.placed(local)
    in_plane = (points - level * first.group.frame.z).reshape(-1, 3)
    margins = np.array([_margin(seat, in_plane) for seat in seats]).min(0).reshape(local.shape[:2])
    corners, values = (
        np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
        for grid in (points, margins)
    )
    is_whole, is_cut = values.min(-1) >= 0, (values.min(-1) < 0) & (values.max(-1) > 0)
    return [
        *(corners[is_whole] if first.member.form.is_curved else _joined(corners, is_whole)),
        *(piece for piece in map(clip, corners[is_cut], -values[is_cut]) if len(piece)),
    ]


def _joined(corners: Array, is_whole: Array) -> Array:
    """Each run of whole cells along a straight grain, as one."""
    across, along = np.nonzero(np.diff(is_whole.T, prepend=False, append=False))
    first, last = corners[along[::2], across[::2]], corners[along[1::2] - 1, across[::2]]
    return np.concatenate([first[:, :1], last[:, 1:3], first[:, 3:]], axis=1)


def _margin(seat: Seat, points: Array) -> Array:
    layers = [
        replace(
            layer, start=np.full(len(points), layer.start.max()), end=np.full(len(points), layer.end.min())
        )
        for layer in seat.layers
    ]
    d = seat.group.diameter
    around = surroundings(seat.around.plane, points, layers, within=2 * spacing.a_3t(d))
    margin = np.minimum(
        (around.reach - least_to_boundary(seat)).min(-1), norms(around.nearest_skew) - spacing.a_4c(d)
    )
    is_inside = np.isin(np.arange(len(points)), layers[0].piece.solid.spans(points, seat.group.frame.z).line)
    return np.where(is_inside, np.minimum(margin, 1e3), -1e3)
