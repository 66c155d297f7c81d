"""New objects, set up to suit what the user has selected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import kingpost
from freecad.kingpost import preferences
from freecad.kingpost.document.instances import elements_of
from freecad.kingpost.document.neighbours import neighbourhood
from freecad.kingpost.document.picks import pierced
from freecad.kingpost.objects.axis import OnAxis, with_free_up
from freecad.kingpost.objects.basis import NO_GRADE, combination_names, ensure_basis
from freecad.kingpost.objects.connector import LOADS
from freecad.kingpost.objects.contacts import Bearing, Weld
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fastener_group import FastenerGroup
from freecad.kingpost.objects.member import Member
from freecad.kingpost.objects.plate import AROUND, Plate
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.rigging import Cable, Pin
from freecad.kingpost.objects.solids import SteelSolid, TimberSolid
from freecad.kingpost.objects.steel_member import SteelMember
from freecad.kingpost.placements import DocumentObject, frame_of, global_placement, placement_of, vector
from kingpost import InputError
from kingpost.geometry.contact import contacts
from kingpost.geometry.piece import Piece
from kingpost.geometry.scene import Scene
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Frame, norms, sine_between, square_to
from kingpost.model.structure import Part

Objects = Sequence[DocumentObject]
Points = Sequence[Any]


@dataclass(frozen=True)
class MemberMaker:
    """Between two picked points, or else from `ends`. `properties` suit a member of that length."""

    label: str
    ends: tuple[tuple[float, ...], ...] = ((0, 0, 0), (3000, 0, 0))
    properties: Mapping[str, Any] = field(default_factory=dict)
    kind: type[OnAxis] = Member
    leans: bool = False
    """Whether it runs up to a selected member."""

    def __call__(self, document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
        obj = _new(self.kind, document, self.label)
        obj.Start, obj.End = points if len(points) == 2 else map(vector, self.ends)
        if self.kind is Member:
            obj.Material = preferences.TIMBER.get()
        if self.leans and len(points) < 2 and len(selected) == 1 and is_a(selected[0], Member):
            _lean(obj, selected[0].Proxy.own_record(selected[0]), points)
        with_free_up(obj)
        for name, value in self.properties.items():
            setattr(obj, name, value)
        return obj

    def along(self, document: Any, edges: Sequence[tuple[DocumentObject, str]]) -> list[DocumentObject]:
        """One member for each edge, which it then follows."""
        made = [self(document) for _ in edges]
        for obj, (source, name) in zip(made, edges, strict=True):
            obj.Path = source, [name]
        return made


LEAN = 1200
ROOF = (0, 0, 0), (12_000, 0, 0)
beam = MemberMaker("Beam")
strut = MemberMaker("Strut", ((0, 0, -1500), (1500, 0, 0)), {"Role": "strut", "Depth": 180}, leans=True)
tapered_beam = MemberMaker("Tapered beam", ROOF, {"Form": "double_tapered", "Depth": 540, "ApexDepth": 900})
curved_beam = MemberMaker(
    "Curved beam", ROOF, {"Form": "curved", "Depth": 720, "InnerRadius": 12_000, "LegSlope": 10}
)
built_up_column = MemberMaker(
    "Built-up column",
    ((0, 0, 0), (0, 0, 3000)),
    {"Role": "column", "Width": 180, "Depth": 180, "Section": "spaced"},
)
deck = MemberMaker("Deck", ((0, 0, 0), (6000, 0, 0)), {"Width": 2430, "Depth": 270, "StressLaminated": True})
steel_member = MemberMaker("Steel member", kind=SteelMember)


def plate(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    """From a sketch; or on a member or round a group, first on the front and then on the back."""
    obj = _new(Plate, document, "Plate")
    for other in selected[:1]:
        if is_a(other, FastenerGroup):
            _surround(obj, other)
        elif is_a(other, Member):
            _seat(obj, other, points, from_end=60)
            taken = [p.HostFace for p in _plates_on(other, obj.HostEnd) if p is not obj]
            obj.HostFace = "Back" if "Front" in taken else "Front"
        elif other.isDerivedFrom("Part::Part2DObject"):
            obj.Outline, obj.Sketch, obj.Placement = "Sketch", other, global_placement(other)
        elif not is_a(other, Plate):
            raise InputError(
                f'"{other.Label}" takes no plate. Select a member, a group of bolts or a sketch.'
            )
    return obj


def fastener_group(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    """Through all that lies behind a clicked face; or through the selected parts and a member's plates."""
    if len(selected) == len(points) == 1:
        return _on_face(document, selected[0], points[0])
    parts = _parts(selected, "the parts that the fasteners go through", 1, 100)
    obj, host = _new(FastenerGroup, document, "Bolts"), next((p for p in parts if is_a(p, Member)), None)
    if host:
        plates = [part for part in parts if is_a(part, Plate)]
        _seat(obj, host, points or [global_placement(p).Base for p in plates], from_end=160)
        parts = [host, *(part for part in parts if part is not host)]
        parts += _plates_on(host, obj.HostEnd) if len(parts) == 1 else []
    else:
        obj.Placement = global_placement(parts[0])
    obj.Through = parts
    return _with_loads(obj) if len(parts) > 1 else obj


def cable(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    obj = _new(Cable, document, "Cable")
    if len(points) == 2:
        obj.Start, obj.End = points
    return obj


def pin(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    """At the end of a selected cable that is nearer to its lug; or through three plates."""
    cables = [other for other in selected if is_a(other, Cable)][:1]
    count = 1 if cables else 3
    plates = _parts(
        [o for o in selected if o not in cables], "a cable and its lug, or three plates", count, count
    )
    flat = _piece(plates[0]).flat
    if flat is None:
        raise InputError(f'"{plates[0].Label}" is not a flat steel plate')
    middle = flat.frame.to_global(flat.outline.corners.mean(0))
    places = np.array([tuple(point) for point in points or [middle]])
    obj = _new(Pin, document, "Pin")
    obj.Through, obj.Diameter = plates, 30
    for held in cables:
        record = held.Proxy.record(held)
        obj.Cable, places = held, np.array([record.start, record.end])
    origin = places[norms(places - middle).argmin()]
    obj.Placement = placement_of(Frame.on_plane(origin, square_to(flat.frame.z), flat.frame.z))
    return obj if cables else _with_loads(obj)


def weld(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    """Along the middle of the face on which one plate stands on the other."""
    parts = _parts(selected, "two steel parts that touch", 2, 2)
    pieces = [_piece(part) for part in parts]
    touching = contacts(pieces[0].solid, pieces[1].solid)
    if not touching or not all(piece.is_steel for piece in pieces):
        raise InputError("Select two steel parts that touch.")
    contact = max(touching, key=lambda contact: contact.area)
    edges = np.roll(contact.rim, -1, axis=0) - contact.rim
    along = edges[norms(edges).argmax()] / norms(edges).max()
    reach = (contact.rim - contact.centroid) @ along
    obj, flat = _new(Weld, document, "Weld"), pieces[0].flat
    obj.Between = parts[::-1] if flat and sine_between(flat.frame.z, contact.normal) < 0.5 else parts
    obj.Start, obj.End = (vector(contact.centroid + end * along) for end in (reach.min(), reach.max()))
    return _with_loads(obj)


def bearing(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    parts = _parts(selected, "the two parts that press on each other", 2, 2)
    obj = _new(Bearing, document, "Bearing")
    obj.Between = parts
    return _with_loads(obj)


def timber_solid(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    return _declared(TimberSolid, document, selected, "timber")


def steel_solid(document: Any, selected: Objects = (), points: Points = ()) -> DocumentObject:
    return _declared(SteelSolid, document, selected, "steel")


def _new(kind: type[ElementProxy], document: Any, label: str) -> DocumentObject:
    ensure_basis(document)
    return kind.create(document, label)


def _lean(obj: DocumentObject, other: kingpost.Member, points: Points) -> None:
    """From below, at 45 degrees, to the picked point or else the middle."""
    frame = other.frame_at(float(other.stations(tuple(points[0]))) if points else other.length / 2)
    obj.Start, obj.End = vector(frame.to_global([-LEAN, 0, LEAN])), vector(frame.origin)
    obj.Up, obj.Width, obj.Material = vector(-frame.z), other.width, other.material or NO_GRADE


def _declared(kind: type[ElementProxy], document: Any, selected: Objects, material: str) -> DocumentObject:
    if len(selected) != 1 or not hasattr(selected[0], "Placement") or elements_of(selected[0]):
        raise InputError("Select one solid that is not yet a Kingpost part.")
    obj = _new(kind, document, f"{selected[0].Label} ({material})")
    obj.Source, selected[0].Visibility = selected[0], False
    return obj


def _parts(selected: Objects, wanted: str, least: int, most: int) -> list[DocumentObject]:
    for obj in selected:
        if [isinstance(element, Part) for element in elements_of(obj)] != [True]:
            raise InputError(f'"{obj.Label}" is not a timber or steel part. Select {wanted}.')
    if not least <= len(selected) <= most:
        raise InputError(f"First select {wanted}.")
    return list(selected)


def _piece(obj: DocumentObject) -> Piece:
    (part,) = elements_of(obj)
    assert isinstance(part, Part)
    return Piece(part)


def _seat(obj: DocumentObject, host: DocumentObject, points: Points, from_end: float) -> None:
    """At the end that is nearer to the first point."""
    along = frame_of(global_placement(host)).to_local(tuple(points[0]))[0] if points else 0
    obj.Host, obj.HostEnd = host, "End" if along > host.Length.Value / 2 else "Start"
    obj.FromEnd, obj.AboveAxis, obj.Forward, obj.Turn = from_end, 0, 0, 0


def _surround(obj: DocumentObject, group: DocumentObject) -> None:
    """On the first outer face of the group's timber that has no steel."""
    record = group.Proxy.record(group)
    crossings = Scene(neighbourhood(group)).stack(record).crossings[0]
    bare = [
        (side, crossings[index])
        for side, index in ((1, -1), (-1, 0))
        if crossings and not crossings[index].piece.is_steel
    ]
    if not bare:
        raise InputError(f'"{group.Label}" has no bare timber at either end to put a plate on.')
    (side, crossing), frame = bare[0], record.frame
    level = (crossing.end if side > 0 else crossing.start) + side * obj.Thickness.Value / 2
    obj.Outline, obj.Margin = AROUND, 3 * record.diameter
    obj.Placement = placement_of(Frame(frame.to_global([0, 0, level]), frame.axes))
    if group.Host:
        obj.HostEnd, obj.HostFace, obj.Host = group.HostEnd, "Front" if side > 0 else "Back", group.Host
    group.Through = [*group.Through, obj]
    if not group.LoadCount:
        _with_loads(group)


def _on_face(document: Any, part: DocumentObject, point: Any) -> DocumentObject:
    normal, parts = pierced(document, part, np.array(tuple(point)))
    parts.sort(key=lambda other: not is_a(other, Member))
    obj, first = _new(FastenerGroup, document, "Bolts"), parts[0].Proxy.record(parts[0])
    along = first.grain_at(tuple(point)) if isinstance(first, kingpost.Member) else square_to(normal)
    is_side = is_a(parts[0], Member) and sine_between(normal, first.frame.y) < SQUARE
    normal = first.frame.y if is_side else normal
    obj.Placement = placement_of(
        Frame.on_plane(
            tuple(point), along if sine_between(along, normal) > 0.1 else square_to(normal), normal
        )
    )
    if is_side:
        obj.HostEnd = "End" if first.stations(tuple(point)) > first.length / 2 else "Start"
        obj.Host = parts[0]
        obj.FromEnd, obj.AboveAxis, obj.Forward, obj.Turn = (
            round(obj.FromEnd.Value),
            round(obj.AboveAxis.Value),
            0,
            0,
        )
    obj.Through = parts
    return _with_loads(obj) if len(parts) > 1 else obj


def _plates_on(host: DocumentObject, end: str) -> list[DocumentObject]:
    plates = (obj for obj in dict.fromkeys(host.InList) if is_a(obj, Plate))
    return [obj for obj in plates if obj.Host is host and obj.HostEnd == end]


def _with_loads(obj: DocumentObject) -> DocumentObject:
    """An empty row for each combination."""
    names = combination_names(obj.Document)
    LOADS.packing.write(obj, ())
    obj.LoadCount = len(names)
    for number, name in enumerate(names, 1):
        setattr(obj, f"Load{number}_Combination", name)
    return obj
