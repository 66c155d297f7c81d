"""A recompute whose time does not grow with the document.

FreeCAD's own sorts every object, and redraws the window up to a hundred times on the way.
"""

from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter
from typing import Any

from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import DocumentObject

FOLDER = "App::DocumentObjectGroup"


def recompute_around(document: Any, edited: Collection[DocumentObject]) -> bool:
    """Whether that has left the whole document up to date. Errors and foreign objects are left to FreeCAD."""
    if not edited or document.RecomputesFrozen or document.Recomputing or document.OutList or document.InList:
        return False
    # Connectors touch the parts whose holes have moved, which a second pass rebuilds.
    for _ in range(2):
        if (ordered := _with_users([obj for obj in edited if "Touched" in obj.State])) is None:
            return False
        for obj in (obj for obj in ordered if obj.TypeId != FOLDER and "Touched" in obj.State):
            if not recompute_alone(obj):
                return False
            for user in (user for user in obj.InList if user.TypeId != FOLDER):
                user.enforceRecompute()
        edited = {part for obj in ordered if obj.TypeId != FOLDER for part in obj.Proxy.linked(obj)}
    return not document.mustExecute()


def recompute_alone(obj: DocumentObject) -> bool:
    """Whether it has worked. If not, the object stays touched."""
    if has_worked := obj.recompute():
        obj.purgeTouched()
    return has_worked


def _with_users(objects: list[DocumentObject]) -> list[DocumentObject] | None:
    """Each after those that it links to. None unless all are Kingpost's elements or plain folders."""
    order, found = TopologicalSorter(dict.fromkeys(objects, ())), set(objects)
    for obj in objects:
        if obj.TypeId != FOLDER and not is_a(obj, ElementProxy):
            return None
        for user in obj.InList:
            order.add(user, obj)
            if user not in found:
                found.add(user)
                objects.append(user)
    try:
        return list(order.static_order())
    except CycleError:
        return None
