"""Which checks apply to each fastener group, by its layers."""

from collections.abc import Container, Iterable, Iterator

from kingpost.checks.block_shear import check_block_shear
from kingpost.checks.distances import check_distances
from kingpost.checks.hardware import check_hardware, check_sizes
from kingpost.checks.joint import Joint
from kingpost.checks.lateral import check_lateral
from kingpost.checks.net_section import check_net_section
from kingpost.checks.plate_holes import check_plate_holes
from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.splitting import check_splitting
from kingpost.model.members import Member


def check_group(joint: Joint) -> Iterator[Check]:
    """All but the timber's side."""
    yield from _fit_and_loads(joint)
    if joint.layers:
        yield from _steel_side(joint)


def check_seats(member: Member, joints: Iterable[Joint], only: Container[str] = ()) -> Iterator[Check]:
    """The timber's side of all the groups in one member, or `only` of some."""
    seats = [Seat(joint, member) for joint in joints if joint.layers and joint.stack.is_across_grain(member)]
    for seat in seats:
        seat.others = [other for other in seats if other is not seat]
        if not only or seat.group.id in only:
            yield from _timber_side(seat)


def _fit_and_loads(joint: Joint) -> Iterator[Check]:
    group = joint.group
    for piece in joint.stack.pieces:
        subject = joint.design.subject(piece.part.id, group.id)
        if (fastener := joint.stack.missed.get(piece.part.id)) is not None:
            message = f'{joint.name(fastener)} misses "{piece.part.id}"'
            yield subject.fault("connection.fit", message, joint.stack.centres[fastener])
        if joint.obstacle:
            yield subject.unchecked(
                "fastener.shear" if piece.is_steel else "fastener.lateral", joint.obstacle
            )
        lacking = not joint.obstacle and joint.design.lacking(group.combination_ids)
        if reason := group.doubt or lacking:
            yield subject.unchecked("connection.loads", reason)


def _steel_side(joint: Joint) -> Iterator[Check]:
    if not joint.stack.irregularity:
        yield from check_plate_holes(joint)
    yield from (check for check in check_sizes(joint) if not joint.obstacle or check.status == "fail")
    if not joint.obstacle:
        yield from check_hardware(joint)


def _timber_side(seat: Seat) -> Iterator[Check]:
    yield from check_distances(seat)
    if not seat.joint.obstacle:
        yield from check_lateral(seat)
        yield from check_splitting(seat)
        yield from check_block_shear(seat)
        yield from check_net_section(seat)
