"""Features and links that show Kingpost's parts otherwise than they would be checked."""

from collections.abc import Collection
from typing import Any

from freecad.kingpost.document.instances import bases, cutters, is_link
from freecad.kingpost.objects.element import ElementProxy, joinings
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.roster import roster
from freecad.kingpost.objects.solids import Declared
from freecad.kingpost.objects.timber import Timber
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError

MADE_FROM = ("Base", "BaseFeature", "Source", "Shapes", "Links", "Group", "ElementList", "LinkedObject")


def refuse_unfollowed(document: Any, measured: Collection[DocumentObject]) -> None:
    """Raises InputError. `measured` are the objects that stand for elements."""
    everything = roster(document)
    sources = {obj.Source for obj in everything.of_kind(Declared)}
    declared = {step for source in sources for step in _ancestry(source)}
    nearby = {other for obj in everything.foreign for other in (obj, *bases(obj))}
    followed = {feature for obj in nearby if obj in measured for feature in cutters(obj)}
    for obj in (obj for obj in everything.foreign if obj not in followed and obj not in declared):
        cut = [step for base in bases(obj) if base for step in _ancestry(base)]
        if part := next((step for step in cut if is_a(step, ElementProxy) or step in sources), None):
            raise InputError(
                f'"{obj.Label}" cuts "{part.Label}" in a way that is not followed; cut the part itself'
            )
        is_copy = obj.TypeId != "App::LinkElement" and (
            obj.TypeId.startswith("App::Link") or obj.hasExtension("App::LinkBaseExtension")
        )
        if is_copy and any(is_a(step, ElementProxy) for step in _ancestry(obj)):
            raise InputError(
                f'"{obj.Label}" is a kind of link that is not followed; use a plain link or link array'
            )
    for link in (obj for obj in everything.foreign if is_link(obj) and obj in measured):
        if (
            is_a(link.getLinkedObject(), Timber)
            and _is_drilled(link.getLinkedObject())
            and not _is_drilled(link)
        ):
            raise InputError(
                f'"{link.Label}" shows holes without their fasteners; link to a container that holds both'
            )


def _is_drilled(obj: DocumentObject) -> bool:
    return any(hasattr(user.Proxy, "move_fasteners") for user in joinings(obj))


def _ancestry(obj: DocumentObject) -> list[DocumentObject]:
    """The object and all that its shape is made from, down to Kingpost's objects."""
    found = [obj]
    for name in () if is_a(obj, ElementProxy) else {*MADE_FROM} & {*obj.PropertiesList}:
        value = getattr(obj, name)
        linked = value if isinstance(value, list | tuple) else [value]
        found += [step for item in linked if hasattr(item, "InList") for step in _ancestry(item)]
    return found
