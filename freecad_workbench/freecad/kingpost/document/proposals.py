"""Writing what automatic design proposes into a document, as one step to undo."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import kingpost
from freecad.kingpost.document import results
from freecad.kingpost.document.transactions import transaction
from freecad.kingpost.objects.connection import LAYOUTS, Connection
from freecad.kingpost.objects.fastener_group import FastenerGroup
from freecad.kingpost.objects.fields import write_fields
from freecad.kingpost.objects.member import Member
from freecad.kingpost.objects.plate import Plate
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject, frame_of, placement_of, surrounding, vector
from kingpost.checks.result import severity
from kingpost.connect.template import Request
from kingpost.designing.members import own_rules
from kingpost.designing.trial import Concern, setbacks, slack_of
from kingpost.model.copies import moved


def requests_of(document: Any) -> dict[str, Request]:
    """Those of the connections, by the ids of their groups."""
    connections = (obj for obj in document.Objects if is_a(obj, Connection))
    return {name: obj.Proxy.request(obj) for obj in connections for name in obj.Proxy.detail(obj).handles}


def apply_proposal(document: Any, proposal: kingpost.Proposal, own: Collection[str], title: str) -> None:
    """`own` are the ids whose checks must pass with it. Raises InputError, and then changes nothing."""
    objects = {obj.Label: obj for obj in document.Objects}
    with _verified(document, title, lambda check: check.part in own or check.group in own):
        for request in proposal.requests:
            _write_request(objects[request.name], request)
        # A plate's outline may follow its fasteners, so they come first.
        for element in sorted(proposal.elements, key=lambda e: isinstance(e, kingpost.Plate)):
            if not proposal.requests:
                _write_part(objects, element)


def apply_sizes(document: Any, sizes: Sequence[kingpost.MemberSize], title: str) -> None:
    """Raises InputError, and then changes nothing."""
    objects = {obj.Label: obj for obj in document.Objects}
    with _verified(document, title, own_rules([size.member for size in sizes])):
        for size in sizes:
            obj = _editable(objects, size.member, Member)
            for name, old, new in zip(("Width", "Depth"), size.old, size.new or size.old, strict=True):
                if new != old:
                    setattr(obj, name, new)


@contextmanager
def _verified(document: Any, title: str, must_pass: Concern) -> Iterator[None]:
    """Expressions, links and an analysis may make of a change something other than what was tried."""
    before = results.outcome_of(document)
    assert before.model and before.result
    try:
        with results.suspended(), transaction(document, title):
            yield
            if not (after := results.check_document(document)).result:
                raise kingpost.InputError(f"Nothing was changed. {after.reason}")
            if worse := setbacks(
                before.result.checks, after.result.checks, must_pass, slack_of(before.model)
            ):
                worst = max(worse, key=severity)
                raise kingpost.InputError(
                    f"Nothing was changed, since the document did not pass. {worst.message}"
                )
    except BaseException:
        with results.suspended():
            document.recompute()
        raise


def _editable(objects: dict[str, DocumentObject], name: str, kind: type) -> DocumentObject:
    if name not in objects or not is_a(objects[name], kind):
        raise kingpost.InputError(
            f'"{name}" is a copy or a solid of other tools; change its original instead'
        )
    return objects[name]


def _write_request(obj: DocumentObject, request: Request) -> None:
    rows = [
        {
            "columns": layout.columns,
            "rows": layout.rows,
            "along": layout.shift.real,
            "across": layout.shift.imag,
            "moves": [(move.real, move.imag, index + 1) for index, move in layout.moves],
        }
        for layout in request.layouts
    ]
    with obj.Proxy.writing():
        write_fields(obj, obj.Proxy.fields, {"values": dict(request.values)})
        LAYOUTS.write(obj, rows)


def _write_part(objects: dict[str, DocumentObject], element: Any) -> None:
    """What is not changed keeps the way in which it is given: a sketch, a circle, a host or none."""
    is_plate = isinstance(element, kingpost.Plate)
    obj = _editable(objects, element.id, Plate if is_plate else FastenerGroup)
    record, present = moved(element, frame_of(surrounding(obj).inverse())), obj.Proxy.own_record(obj)
    if is_plate:
        obj.Thickness, obj.Placement = record.thickness, placement_of(record.frame)
        if record.outline != present.outline:
            obj.Outline, obj.Corners = "Corners", [vector(corner) for corner in record.outline]
        return
    host, pattern = obj.Host, obj.Pattern
    obj.Pattern = "Rectangular"
    obj.Proxy.adopt(obj, record, objects)
    if record.points == present.points:
        obj.Pattern = pattern
    if not host:
        obj.Host = None
