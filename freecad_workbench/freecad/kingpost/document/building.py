"""A model as document objects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import FreeCAD

import kingpost
from freecad.kingpost.document.loading import build_analysis
from freecad.kingpost.document.recomputing import recompute_alone
from freecad.kingpost.document.results import suspended
from freecad.kingpost.objects.basis import Basis
from freecad.kingpost.objects.contacts import Bearing, Weld
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fastener_group import FastenerGroup
from freecad.kingpost.objects.member import Member
from freecad.kingpost.objects.plate import Plate
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.rigging import Cable, Pin
from freecad.kingpost.objects.solids import SteelSolid, TimberSolid
from freecad.kingpost.objects.steel_member import SteelMember
from freecad.kingpost.placements import DocumentObject
from kingpost.errors import located
from kingpost.model.identity import global_id_of
from kingpost.model.record import to_data
from kingpost.model.structure import ELEMENT_LISTS
from kingpost.model.values import Element
from kingpost.progress import steps

NATIVE: tuple[type[ElementProxy], ...] = (
    Member,
    Plate,
    SteelMember,
    SteelSolid,
    Cable,
    FastenerGroup,
    Pin,
    Weld,
    Bearing,
)


def new_document(model: kingpost.Model) -> Any:
    """A document that holds the model, recomputed. Raises InputError."""
    document = FreeCAD.newDocument()
    try:
        _fill(document, model)
        with suspended():
            for obj in steps(
                "Building the solids", [obj for obj in document.Objects if is_a(obj, ElementProxy)]
            ):
                recompute_alone(obj)
    except BaseException:
        FreeCAD.closeDocument(document.Name)
        raise
    document.recompute()
    return document


def _fill(document: Any, model: kingpost.Model) -> None:
    document.Label = model.name or document.Label
    objects: dict[str, DocumentObject] = {}
    basis = Basis.create(document, "Design basis")
    basis.Proxy.write(basis, to_data(replace(model, analysis=None, **dict.fromkeys(ELEMENT_LISTS, ()))))  # type: ignore[arg-type]
    for name in ELEMENT_LISTS:
        made = []
        for element in getattr(model, name):
            with located(f'{name} "{element.id}"'):
                objects[element.id] = new_object(document, element, model.name, objects)
            made.append(objects[element.id])
        if made:
            folder = document.addObject("App::DocumentObjectGroup", "Folder")
            folder.Label, folder.Group = name.replace("_", " ").capitalize(), made
    if model.analysis:
        build_analysis(document, model.analysis, objects)


def new_object(
    document: Any, element: Element, model_name: str, objects: Mapping[str, DocumentObject]
) -> DocumentObject:
    """`objects` are those that it may link to, by id."""
    obj = _proxy_type(element).create(document, element.id)
    obj.GlobalId = global_id_of(element, model_name)
    obj.Proxy.adopt(obj, element, objects)
    return obj


def _proxy_type(element: Element) -> type[ElementProxy]:
    if isinstance(element, kingpost.Member) and element.mesh:
        return TimberSolid
    return next(kind for kind in NATIVE if kind.record_type is type(element))
