"""Colouring parts by their results."""

from contextlib import suppress
from math import dist
from typing import Any

from freecad.kingpost.document.instances import CUTTERS, finished, is_link
from freecad.kingpost.document.results import outcome_of
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.connection import Connection
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, Result
from kingpost.reports.colours import NOT_CHECKED, Colour, colour_of

OWN, OWN_FACES = "KingpostOwnColour", "KingpostOwnFaceColours"


def repaint(document: Any, objects: list[DocumentObject] | None = None) -> None:
    """These objects, with the features that cut them further; by default all."""
    basis, outcome = basis_of(document), outcome_of(document)
    is_coloured = bool(basis and basis.ColourByUtilisation)
    # Which features cut a part can change with an edit to any of them.
    listed = document.Objects if objects is None or any(map(_may_cut, objects)) else objects
    wanted = {}
    for obj in listed if is_coloured else ():
        if is_a(obj, ElementProxy) or obj.Name in outcome.ids:
            wanted[obj] = colour_of(outcome.verdict(obj))
            with suppress(InputError):
                wanted[finished(obj)] = wanted[obj]
        elif hasattr(obj.ViewObject, OWN) and outcome.result is None:
            wanted.setdefault(obj, NOT_CHECKED)
    for obj in dict.fromkeys((*listed, *wanted)):
        if obj.ViewObject:
            _paint(obj, wanted.get(obj))
            if obj in wanted and is_a(obj, Connection) and outcome.result:
                _paint_pieces(obj, outcome.ids.get(obj.Name, []), outcome.result)


def _may_cut(obj: DocumentObject) -> bool:
    return obj.TypeId in CUTTERS


def _paint_pieces(obj: DocumentObject, ids: list[str], result: Result) -> None:
    pieces = zip(ids, obj.Shape.childShapes(), strict=False)
    obj.ViewObject.DiffuseColor = [
        colour
        for name, piece in pieces
        for colour in [colour_of(result.verdict(name))] * piece.countElement("Face")
    ]
    # Colouring faces makes them opaque.
    if transparency := obj.ViewObject.Transparency:
        obj.ViewObject.Transparency = 0
        obj.ViewObject.Transparency = transparency


def _has_colour(view: Any, colour: Colour) -> bool:
    """FreeCAD holds colours less exactly."""
    own = [view.ShapeColor, *view.DiffuseColor]
    return len(own) == 2 and all(dist(each[:3], colour) < 0.004 for each in own)


def _paint(obj: Any, colour: Colour | None) -> None:
    """None gives back the colour that the user had."""
    view = obj.ViewObject
    is_painted = OWN in view.PropertiesList
    if colour and not is_painted:
        view.addProperty(
            "App::PropertyColor", OWN, "Kingpost", "Its colour when results are not shown", 0, False, True
        )
        setattr(view, OWN, colour if is_link(obj) else view.ShapeColor[:3])
        if not is_link(obj) and len(view.DiffuseColor) > 1:
            view.addProperty(
                "App::PropertyColorList", OWN_FACES, "Kingpost", "Its faces' own colours", 0, False, True
            )
            setattr(view, OWN_FACES, view.DiffuseColor)
    if not colour and not is_painted:
        return
    shown = colour or getattr(view, OWN)[:3]
    if is_link(obj):
        view.OverrideMaterial, view.ShapeMaterial.DiffuseColor = bool(colour), shown
    elif not _has_colour(view, shown):
        view.ShapeColor = shown
        view.DiffuseColor = [view.ShapeColor]
    if not colour:
        view.removeProperty(OWN)
        if OWN_FACES in view.PropertiesList:
            view.DiffuseColor = getattr(view, OWN_FACES)
            view.removeProperty(OWN_FACES)
