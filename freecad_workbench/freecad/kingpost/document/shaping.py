"""What an object's shape is made from: the scene round it, and a digest that tells when that has changed."""

from collections.abc import Collection
from dataclasses import fields
from hashlib import sha256
from typing import Any
from weakref import finalize

import kingpost
from freecad.kingpost.document.neighbours import neighbourhood
from freecad.kingpost.objects.basis import basis_model
from freecad.kingpost.objects.element import Joining
from freecad.kingpost.objects.memory import depend_on_links, remembered
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject, global_placement, plain
from kingpost import Cable, Member
from kingpost.errors import located
from kingpost.geometry.scene import Scene
from kingpost.model.connectors import Connector
from kingpost.model.structure import validate_against_basis, validate_links
from kingpost.model.values import Element

SHAPELESS = ("forces", "loads", "global_id")
_geometries: dict[int, str] = {}
"""By a record's identity, while it lasts. Its hash would take as long as the work that this spares."""


class _Scene(Scene):
    """It is filled a neighbourhood at a time, and keeps the pieces that have not changed."""

    def take(self, elements: Collection[Element], whole: Collection[str]) -> None:
        """`elements` hold all the connectors of those named in `whole`."""
        new = {element.id: element for element in elements}
        held = {c.id for name in whole for c in (*self.connectors[name], *self.pins[name])}
        changes = [(name, None) for name in held - new.keys()]
        fresh = [(name, e) for name, e in new.items() if self.elements.entries.get(name) is not e]
        self.memo.forget([key for change in (*changes, *fresh) for key in self._replace(*change)])


@remembered
def _scene(document: Any) -> _Scene:
    return _Scene((), basis_model(document).cable_types)


def scene_of(obj: DocumentObject) -> Scene:
    """It holds for this object until another's is asked for. Raises InputError for the object's faults."""
    require_sound(obj)
    scene, elements, own = _scene(obj.Document), neighbourhood(obj), obj.Proxy.records(obj)
    whole = [element.id for element in (elements if isinstance(own[0], Cable) else own)]
    scene.take(elements, whole + [part.Label for part in obj.Proxy.linked(obj)])
    return scene


@remembered
def require_sound(obj: DocumentObject) -> None:
    """Raises InputError for the object's own faults."""
    records, basis = obj.Proxy.records(obj), basis_model(obj.Document)
    others = {element.id: element for element in neighbourhood(obj)}
    with located(f'"{obj.Label}"'):
        for record in records:
            validate_against_basis(record, basis)
            validate_links(record, others)


@remembered
def digest(obj: DocumentObject) -> str:
    """It changes whenever the shape does. Raises InputError."""
    depend_on_links(obj)
    elements, own = neighbourhood(obj), obj.Proxy.records(obj)
    names = {record.id for record in own}
    if is_a(obj, Joining):
        # Others' holes are no boundary, unless a mesh has them already. Their slots are.
        is_meshed = any(getattr(element, "mesh", None) for element in elements)
        names |= {part.Label for part in obj.Proxy.linked(obj)}
        is_shaping = [e.id in names or is_meshed or isinstance(e, kingpost.Plate) for e in elements]
    else:
        # Counting other members would pass a change on without end.
        is_shaping = [e.id in names or not isinstance(e, Member | Cable) for e in elements]
    lines = sorted(_geometry(e) if full else _ties(e) for e, full in zip(elements, is_shaping, strict=True))
    place = plain(global_placement(obj).toMatrix().A)
    context = kingpost.__version__, basis_model(obj.Document).cable_types, place
    return sha256(repr((context, lines)).encode()).hexdigest()[:24]


def _geometry(element: Element) -> str:
    if id(element) not in _geometries:
        values = [getattr(element, field.name) for field in fields(element) if field.name not in SHAPELESS]
        _geometries[id(element)] = sha256(repr(values).encode()).hexdigest()
        finalize(element, _geometries.pop, id(element))
    return _geometries[id(element)]


def _ties(element: Element) -> str:
    """What counts of an element whose own place does not: which plates are slotted in, and a pin's size."""
    return repr((element.joins if isinstance(element, Connector) else (), getattr(element, "product", "")))
