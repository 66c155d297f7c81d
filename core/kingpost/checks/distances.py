"""Spacings, end distances and edge distances in timber."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import Worst, millimetres, ratio
from kingpost.checks.workings import limits
from kingpost.eurocode import spacing
from kingpost.geometry.boundary import DIRECTIONS
from kingpost.maths.vectors import Array, Numbers, norms

ENDS, EDGES = slice(0, 2), slice(2, 4)


def check_distances(seat: Seat) -> Iterator[Check]:
    """Without loads, only a distance that no direction of load could save is reported."""
    for check in (*_to_boundary(seat), *_to_skew_face(seat), *_between_fasteners(seat)):
        if seat.joint.is_loaded or check.status == "fail":
            yield check


def least_to_boundary(seat: Seat) -> Array:
    """For each of DIRECTIONS, the most that any fastener needs in any combination."""
    most = np.zeros(len(DIRECTIONS))
    for *_, sides, least, applies in _boundaries(seat):
        most[sides] = np.maximum(most[sides], (least * applies).max(0).max(0))
    return most


def _boundaries(seat: Seat) -> list[tuple[str, str, slice, Numbers, Array]]:
    """Each rule, what it measures to, in which two of DIRECTIONS, its minimum, and where it applies."""
    kind, d, (cosine, sine) = seat.group.kind, seat.group.diameter, seat.directions
    acts = (cosine != 0) | (sine != 0)
    counts = (acts | ~acts.any(0))[..., None]
    loads_end = _both_ways((cosine > -NEGLIGIBLE) & acts, (cosine < NEGLIGIBLE) & acts)
    loads_edge = _both_ways(sine > NEGLIGIBLE, sine < -NEGLIGIBLE)
    return [
        ("a3t", "loaded end", ENDS, spacing.a_3t(d), loads_end),
        ("a3c", "unloaded end", ENDS, spacing.a_3c(kind, d, sine[..., None]), counts & ~loads_end),
        ("a4t", "loaded edge", EDGES, spacing.a_4t(d, sine[..., None]), loads_edge),
        ("a4c", "unloaded edge", EDGES, spacing.a_4c(d), counts & ~loads_edge),
    ]


def _both_ways(forwards: Array, backwards: Array) -> Array:
    return np.concatenate([forwards[..., None], backwards[..., None]], axis=-1)


def _to_boundary(seat: Seat) -> Iterator[Check]:
    for rule, boundary, sides, least, applies in _boundaries(seat):
        reach = seat.around.reach[:, sides]
        if np.count_nonzero(applies := applies & np.isfinite(reach)):
            at = Worst(least, reach, applies)
            row, fastener, direction = at.index
            line = seat.around.line(fastener, DIRECTIONS[sides][direction] * at.capacity)
            where = f'from the {boundary} of "{seat.member.id}"'
            yield _record(seat, rule, at, row, fastener, where, line, (seat, row, fastener))


def _to_skew_face(seat: Seat) -> Iterator[Check]:
    distances = norms(seat.around.nearest_skew)
    if np.isfinite(distances).any():
        at = Worst(spacing.a_4c(seat.group.diameter), distances, np.isfinite(distances))
        (fastener,) = at.index
        line = seat.around.line(fastener, seat.around.nearest_skew[fastener])
        where = f'from a skew face of "{seat.member.id}"'
        yield _record(seat, "clearance", at, None, fastener, where, line, (seat, 0, fastener))


def _between_fasteners(seat: Seat) -> Iterator[Check]:
    """From its own fasteners to all in the member."""
    seats, count = (seat, *seat.others), len(seat.points)
    owners = [(other, fastener) for other in seats for fastener in range(len(other.points))]
    centres = np.concatenate([other.joint.stack.centres for other in seats])
    offsets = seat.around.plane.local(centres)[:, :2] - seat.points[:, None]
    if crossing := [other for other in seat.others if not seat.is_parallel_to(other)]:
        # Fasteners that cross can only be apart along the grain.
        offsets[:, [other in crossing for other, _ in owners], 1] = 0
    x, y = seat.points.T[..., None]
    lengths = (seat.around.plane.length(x, x + offsets[..., 0], at) for at in (y, y + offsets[..., 1]))
    gaps = np.array([np.minimum(*map(np.abs, lengths)), np.abs(offsets[..., 1])])
    needs = np.concatenate([other.spacings for other in seats], axis=1)
    least = np.maximum(needs[:, :count, None], needs[:, None])
    along = np.less_equal(*ratio(least, gaps.round(4)).round(7))
    is_pair = np.arange(count)[:, None] != np.arange(len(owners))
    for axis, applies in enumerate((along & is_pair, ~along & is_pair)):
        if np.count_nonzero(applies):
            at = Worst(least[axis], gaps[axis], applies)
            first, column = at.index
            other, second = owners[column]
            own_a1, other_a1 = seat.a_1(first), other.a_1(second)
            row = int(np.maximum(own_a1, other_a1).round(6).argmax())
            name, way = other.joint.name(second), ("along", "across")[axis]
            where = f'{way} the grain of "{seat.member.id}" from {name[0].lower()}{name[1:]}'
            line = seat.around.line(first, offsets[first, column] * DIRECTIONS[2 * axis])
            is_own = needs[1, first] >= needs[1, column] if axis else own_a1[row] >= other_a1[row]
            setter = (seat, row, first) if is_own else (other, row, second)
            yield _record(seat, f"a{axis + 1}", at, None if axis else row, first, where, line, setter)


def _record(
    seat: Seat,
    rule: str,
    at: Worst,
    row: int | None,
    fastener: int,
    where: str,
    line: Array,
    setter: tuple[Seat, int, int],
) -> Check:
    """`setter` is the seat, combination and fastener that the minimum comes from."""
    source, case = setter[0], setter[1:]
    steps = limits.in_timber(rule, source.group.kind, source.group.diameter, source.forces[case])
    message = (
        f"{seat.joint.name(fastener)} is {millimetres(at.capacity)} {where};"
        f" it needs {millimetres(at.demand)}"
    )
    if row is None:
        row = int(norms(seat.forces[:, fastener]).round(3).argmax())
    return seat.subject.distance(
        f"timber.{rule}",
        at.demand,
        at.capacity,
        message,
        line,
        spacing.table(seat.group.kind),
        steps=steps,
        combination=seat.design.combinations[row] if seat.joint.is_loaded else None,
        values={"fastener": fastener + 1},
    )
