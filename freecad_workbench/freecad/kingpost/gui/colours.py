"""Colouring parts by their results."""

from contextlib import suppress
from typing import Any

from freecad.kingpost.document.instances import finished, is_link
from freecad.kingpost.document.results import outcome_of
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.proxy import is_a
from kingpost import InputError, Verdict

Colour = tuple[float, float, float]
FAIL, NOT_CHECKED = (0.86, 0.1, 0.1), (0.62, 0.6, 0.7)
PASSING = ((0.5, (0.2, 0.62, 0.42)), (0.8, (0.55, 0.78, 0.3)), (1.0, (0.95, 0.82, 0.25)))
LEGEND = (
    *((f"up to {limit:.0%}", colour) for limit, colour in PASSING),
    ("fails", FAIL),
    ("not checked", NOT_CHECKED),
)
OWN = "KingpostOwnColour"


def colour_of(verdict: Verdict) -> Colour:
    if verdict.status != "pass":
        return FAIL if verdict.status == "fail" else NOT_CHECKED
    return next((colour for limit, colour in PASSING if (verdict.utilisation or 0) <= limit), PASSING[-1][1])


def repaint(document: Any) -> None:
    basis, outcome = basis_of(document), outcome_of(document)
    wanted = {}
    for obj in document.Objects if basis and basis.ColourByUtilisation else ():
        if is_a(obj, ElementProxy) or obj.Name in outcome.ids:
            wanted[obj] = colour_of(outcome.verdict(obj))
            with suppress(InputError):
                wanted[finished(obj)] = wanted[obj]
        elif hasattr(obj.ViewObject, OWN) and outcome.result is None:
            wanted.setdefault(obj, NOT_CHECKED)
    for obj in document.Objects:
        if obj.ViewObject:
            _paint(obj, wanted.get(obj))


def _paint(obj: Any, colour: Colour | None) -> None:
    """None gives back the colour that the user had."""
    view = obj.ViewObject
    is_painted = OWN in view.PropertiesList
    if colour and not is_painted:
        view.addProperty(
            "App::PropertyColor", OWN, "Kingpost", "Its colour when results are not shown", 0, False, True
        )
        setattr(view, OWN, colour if is_link(obj) else view.ShapeColor[:3])
    if not colour and not is_painted:
        return
    shown = colour or getattr(view, OWN)[:3]
    if is_link(obj):
        view.OverrideMaterial, view.ShapeMaterial.DiffuseColor = bool(colour), shown
    else:
        view.ShapeColor = shown
    if not colour:
        view.removeProperty(OWN)
