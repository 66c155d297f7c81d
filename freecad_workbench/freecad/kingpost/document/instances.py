"""The elements that a document object stands for: itself, or the copies that a link places."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from freecad.kingpost.objects.axis import OnAxis
from freecad.kingpost.objects.basis import basis_model
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.memory import depend_on_anything, depend_on_links, depend_on_users, remembered
from freecad.kingpost.objects.plate import Plate
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.solids import Declared
from freecad.kingpost.placements import (
    DocumentObject,
    Placement,
    frame_of,
    global_placement,
    plain,
    surrounding,
)
from freecad.kingpost.shapes import mesh_of
from kingpost import InputError, SteelSolid
from kingpost.errors import located
from kingpost.geometry.fittings import fittings
from kingpost.model import members
from kingpost.model.copies import moved, renamed
from kingpost.model.identity import derived_id
from kingpost.model.values import Element

# Features that take something away from an object, and the property that names it.
CUTTERS = {
    **dict.fromkeys(("Part::Cut", "Part::Common", "Part::Fillet", "Part::Chamfer"), "Base"),
    "Part::MultiCommon": "Shapes",
    "PartDesign::Body": "BaseFeature",
}


def is_link(obj: DocumentObject) -> bool:
    return obj.TypeId == "App::Link"


def elements_of(obj: DocumentObject, as_cut: bool = False) -> tuple[Element, ...]:
    """With `as_cut`, a part that other tools have cut further comes as that solid. Raises InputError."""
    return (_as_cut if as_cut else _uncut)(obj)


@remembered
def _uncut(obj: DocumentObject) -> tuple[Element, ...]:
    return obj.Proxy.records(obj) if is_a(obj, ElementProxy) else _linked(obj, False)


@remembered
def _as_cut(obj: DocumentObject) -> tuple[Element, ...]:
    if is_a(obj, ElementProxy):
        return tuple(_cut_further(obj, record) for record in obj.Proxy.records(obj))
    return _linked(obj, True)


def _linked(obj: DocumentObject, as_cut: bool) -> tuple[Element, ...]:
    if not is_link(obj):
        return ()
    # A link can reach into other documents, and its target may appear without a word.
    depend_on_anything()
    return tuple(_copies(obj, as_cut)) if obj.LinkedObject else ()


def finished(obj: DocumentObject) -> DocumentObject:
    """The last feature that cuts a part further, or else the object itself."""
    return cutters(obj)[-1]


@remembered
def cutters(obj: DocumentObject) -> list[DocumentObject]:
    """The object, followed by the features that cut it further if it is a part."""
    return _cutters(obj) if any(is_a(obj, kind) for kind in (OnAxis, Plate, Declared)) else [obj]


def owner(obj: DocumentObject) -> DocumentObject:
    """The Kingpost object that a feature is cut from or declared by, or else the feature itself."""
    if obj.isDerivedFrom("PartDesign::Feature"):
        obj = obj.getParentGeoFeatureGroup() or obj
    base = obj
    while base and base.TypeId in CUTTERS:
        base = next(iter(bases(base)), None)
    if base and is_a(base, ElementProxy):
        return base
    return next(
        (user for user in obj.InList if is_a(user, ElementProxy) and getattr(user, "Source", None) is obj),
        obj,
    )


def bases(feature: DocumentObject) -> list[DocumentObject]:
    """What a feature cuts; Kingpost's own objects first."""
    named = getattr(feature, CUTTERS[feature.TypeId]) if feature.TypeId in CUTTERS else []
    return sorted(
        named if isinstance(named, list) else [named],
        key=lambda base: not (base and is_a(base, ElementProxy)),
    )


def _cutters(obj: DocumentObject) -> list[DocumentObject]:
    users = {user for user in depend_on_users(obj) if obj in bases(user)}
    for user in set(obj.InList) - users:
        if (
            user.TypeId == "Part::FeaturePython"
            and getattr(user, "Base", None) == obj
            and {"Tool", "Tools"} & {*user.PropertiesList}
        ):
            raise InputError(f'"{user.Label}" changes "{obj.Label}" in a way that is not followed; use a Cut')
    if len(users) > 1:
        names = " and ".join(sorted(f'"{user.Label}"' for user in users))
        raise InputError(f'"{obj.Label}" is the base of {names}; it can be cut further in only one way')
    return [obj, *(_cutters(users.pop()) if users else ())]


def _cut_further(obj: DocumentObject, record: Element) -> Element:
    last = finished(obj)
    if last is obj:
        return record
    depend_on_links(last)
    shift = surrounding(last)
    for feature, base in pairwise(reversed(_cutters(obj))):
        shift = shift.multiply(feature.Placement)
        # A body takes its base without the base's placement.
        if feature.TypeId == "PartDesign::Body":
            shift = shift.multiply(base.Placement.inverse())
    with located(f'"{last.Label}"'):
        mesh = mesh_of(last.Shape.transformed(surrounding(last).toMatrix()))
    if isinstance(record, members.Member):
        if record.built_up or fittings(record):
            raise InputError(
                f'"{last.Label}" cuts "{obj.Label}", which has several pieces; that is not followed'
            )
        axis = moved(record, frame_of(shift.multiply(surrounding(obj).inverse())))
        return replace(axis, mesh=mesh, cuts=(), notches=(), holes=())
    return SteelSolid(id=record.id, global_id=record.global_id, material=obj.Material, mesh=mesh)


def _copies(link: DocumentObject, as_cut: bool) -> Iterator[Element]:
    target = link.LinkedObject
    if isinstance(target, tuple):
        target = target[0].getSubObject(target[1], retType=1)
    is_container = (
        target.hasExtension("App::GroupExtension") and owner(target) is target and not is_link(target)
    )
    originals = _contents(target, as_cut) if is_container else elements_of(owner(target), as_cut)
    if originals and target.Document is not link.Document:
        _require_same_basis(link, target.Document)
    scales = [link.ScaleVector, *(link.ScaleList if link.ElementCount else ())]
    scales += [element.ScaleVector for element in link.ElementList]
    if originals and any(plain(scale) != (1, 1, 1) for scale in scales):
        raise InputError(f'"{link.Label}": a link to Kingpost objects must not be scaled or mirrored')
    for suffix, placement in _poses(link, target) if originals else ():
        is_single = len(originals) == 1 and not is_container
        names = {e.id: link.Label + suffix + ("" if is_single else f": {e.id}") for e in originals}
        for original in originals:
            copy = renamed(moved(original, frame_of(placement)), names)
            yield replace(copy, global_id=derived_id(original.global_id or "", link.Name, suffix))


def _require_same_basis(link: DocumentObject, other: Any) -> None:
    if other.Partial:
        raise InputError(f'"{link.Label}": "{other.Label}" is only partly loaded; open it')
    ours, theirs = basis_model(link.Document), basis_model(other)
    lists = ("combinations", "materials", "cable_types")
    is_same = ours.settings == theirs.settings and all(
        {*getattr(theirs, key)} <= {*getattr(ours, key)} for key in lists
    )
    if not is_same:
        raise InputError(f'"{link.Label}": "{other.Label}" has another design basis; make the two agree')


def _contents(container: DocumentObject, as_cut: bool) -> list[Element]:
    found: dict[str, Element] = {}
    for child in container.Group:
        is_nested = child.hasExtension("App::GroupExtension") and not is_link(child)
        found |= {element.id: element for element in (_contents if is_nested else elements_of)(child, as_cut)}
    return list(found.values())


def _poses(link: DocumentObject, target: DocumentObject) -> Iterator[tuple[str, Placement]]:
    """What takes the target from its own place to each of the link's."""
    keeps_own = link.LinkTransform or not hasattr(target, "Placement")
    back = (surrounding(target) if keeps_own else global_placement(target)).inverse()
    if not link.ElementCount:
        yield "", global_placement(link).multiply(back)
    placements = [element.Placement for element in link.ElementList] or link.PlacementList
    for number, placement in enumerate(placements[: link.ElementCount], 1):
        yield f" {number}", global_placement(link).multiply(placement).multiply(back)
