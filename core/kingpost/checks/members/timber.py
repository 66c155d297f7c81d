"""Which checks apply to a timber member."""

from collections.abc import Iterator, Mapping

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.members.apex import check_apex, check_sawn_edge
from kingpost.checks.members.built_up import check_built_up
from kingpost.checks.members.cut_ends import check_shape
from kingpost.checks.members.deck import check_deck
from kingpost.checks.members.deflection import check_deflection
from kingpost.checks.members.holes import check_holes
from kingpost.checks.members.lamellas import check_lamellas
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.notches import check_notches
from kingpost.checks.members.stability import check_stability
from kingpost.checks.members.stresses import Stresses
from kingpost.checks.members.supports import check_span_supports
from kingpost.checks.result import Check
from kingpost.model.members import Member


def check_member(design: Design, member: Member, seatings: Mapping[str, Seating]) -> Iterator[Check]:
    loaded, piece = Loaded(design, member, seatings), design.scene.piece(member.id)
    subject = loaded.subject
    if not member.span and (reason := design.lacking(member.combination_ids)):
        yield subject.unchecked("member.forces", reason)
    yield from check_deflection(design, member)
    yield from check_lamellas(design, member)
    if not piece.is_closed:
        yield subject.unchecked("member.section", "its mesh is open, so it cannot be measured")
        return
    yield from check_shape(loaded)
    if not member.forces and not member.span:
        return
    if reason := loaded.diagram.gap(member.stations(piece.solid.vertices), max(member.width, member.depth)):
        yield subject.unchecked("member.forces", reason)
    yield from check_span_supports(loaded)
    if member.built_up:
        yield from check_built_up(loaded)
        return
    stresses = Stresses(loaded)
    yield from stresses.checks()
    yield from check_stability(stresses)
    for check in (check_sawn_edge, check_apex, check_notches, check_holes, check_deck):
        yield from check(loaded)
