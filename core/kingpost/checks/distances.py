"""Spacings, end distances and edge distances in timber."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import Worst, millimetres, ratio
from kingpost.checks.workings import limits
from kingpost.eurocode import spacing
from kingpost.geometry.boundary import DIRECTIONS
from kingpost.maths.vectors import Array, Numbers, norms


def check_distances(seat: Seat) -> Iterator[Check]:
    """Without loads, only a distance that no direction of load could save is reported."""
    for check in (*_to_boundary(seat), *_to_skew_face(seat), *_between_fasteners(seat)):
        if seat.joint.is_loaded or check.status == "fail":
            yield check


def _directions(seat: Seat) -> tuple[Array, Array]:
    """Unit vectors of the forces, zero where there is no force; and which cases count."""
    sizes = norms(seat.forces)
    acts = sizes > 0
    return seat.forces * (acts / np.where(acts, sizes, 1))[..., None], acts | ~acts.any(0)


def least_to_boundary(seat: Seat) -> Array:
    """For each of DIRECTIONS, the most that any fastener needs in any combination."""
    return np.max(
        [np.where(applies, least, 0).max((0, 1)) for *_, least, applies in _boundaries(seat)], axis=0
    )


def _boundaries(seat: Seat) -> list[tuple[str, str, Numbers, Array]]:
    """Each rule, what it measures to, its minimum, and where it applies."""
    kind, d = seat.group.kind, seat.group.diameter
    directions, counts = _directions(seat)
    towards, sine = directions @ DIRECTIONS.T, directions[..., 1:]
    is_end = np.array([True, True, False, False])
    loads_end = (towards > -NEGLIGIBLE) & directions.any(-1, keepdims=True)
    loads_edge = towards > NEGLIGIBLE
    cases = (
        ("a3t", "loaded end", spacing.a_3t(d), is_end & loads_end),
        ("a3c", "unloaded end", spacing.a_3c(kind, d, sine), is_end & ~loads_end),
        ("a4t", "loaded edge", spacing.a_4t(d, sine), ~is_end & loads_edge),
        ("a4c", "unloaded edge", spacing.a_4c(d), ~is_end & ~loads_edge),
    )
    return [(rule, boundary, least, applies & counts[..., None]) for rule, boundary, least, applies in cases]


def _to_boundary(seat: Seat) -> Iterator[Check]:
    for rule, boundary, least, applies in _boundaries(seat):
        applies = applies & np.isfinite(seat.around.reach)
        if applies.any():
            at = Worst(least, seat.around.reach, applies)
            row, fastener, direction = at.index
            line = seat.around.line(fastener, DIRECTIONS[direction] * at.capacity)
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
    own_a1, own_a2 = _least_spacings(seat)
    for other in (seat, *seat.others):
        other_a1, other_a2 = _least_spacings(other)
        offsets = seat.points_of(other) - seat.points[:, None]
        if not seat.is_parallel_to(other):
            offsets[..., 1] = 0  # fasteners that cross can only be apart along the grain
        gaps, (x, y) = np.abs(offsets), seat.points.T[..., None]
        lengths = (seat.around.plane.length(x, x + offsets[..., 0], at) for at in (y, y + offsets[..., 1]))
        gaps[..., 0] = np.minimum(*map(np.abs, lengths))
        least_a1, least_a2 = np.maximum(own_a1.max(0)[:, None], other_a1.max(0)), max(own_a2, other_a2)
        along = ratio(least_a1, gaps[..., 0].round(4)).round(7) <= ratio(
            least_a2, gaps[..., 1].round(4)
        ).round(7)
        is_pair = ~np.eye(len(seat.points), dtype=bool) if other is seat else np.ones(along.shape, bool)
        for axis, (least, applies) in enumerate(((least_a1, along & is_pair), (least_a2, ~along & is_pair))):
            if applies.any():
                at = Worst(least, gaps[..., axis], applies)
                first, second = at.index
                row = int(np.maximum(own_a1[:, first], other_a1[:, second]).round(6).argmax())
                name = other.joint.name(second)
                way = ("along", "across")[axis]
                where = f'{way} the grain of "{seat.member.id}" from {name[0].lower()}{name[1:]}'
                line = seat.around.line(first, offsets[first, second] * np.eye(2)[axis])
                is_own = own_a2 >= other_a2 if axis else own_a1[row, first] >= other_a1[row, second]
                setter = (seat, row, first) if is_own else (other, row, second)
                yield _record(seat, f"a{axis + 1}", at, None if axis else row, first, where, line, setter)


def _least_spacings(seat: Seat) -> tuple[Array, float]:
    kind, d = seat.group.kind, seat.group.diameter
    return spacing.a_1(kind, d, _directions(seat)[0][..., 0]), spacing.a_2(kind, d)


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
    check = seat.subject.distance(
        f"timber.{rule}", at.demand, at.capacity, message, line, spacing.table(seat.group.kind), steps=steps
    )
    if row is None:
        row = int(norms(seat.forces[:, fastener]).round(3).argmax())
    combination = seat.design.combinations[row] if seat.joint.is_loaded else None
    return replace(check, combination=combination, values={"fastener": fastener + 1})
