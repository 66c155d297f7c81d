"""A document as what an IFC file revises, and the revision as changes to its objects."""

import re
from dataclasses import replace
from typing import Any

import FreeCAD

import kingpost
from freecad.kingpost.document.building import new_object
from freecad.kingpost.document.reading import read_model
from freecad.kingpost.objects.basis import ensure_basis
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.solids import Declared
from freecad.kingpost.objects.timber import Timber
from freecad.kingpost.placements import DocumentObject, frame_of, is_identity, surrounding, vector
from kingpost.errors import located
from kingpost.maths.vectors import Array
from kingpost.model.copies import moved
from kingpost.progress import steps
from kingpost_ifc.importing.revision import Host, Revision

GEOMETRY = re.compile(r"\.?(Start|End|Up|Length|Placement|Roll|Width|Depth|Cut\d+_\w+)\b")
FOLDER = "App::DocumentObjectGroup"


def present_state(document: Any) -> tuple[kingpost.Model, Host]:
    """Raises InputError while the document has errors."""
    model, objects = read_model(document), _objects(document, Timber)
    copies = {member.id: "it is a link's copy" for member in model.members if member.id not in objects}
    fixed = {label: reason for label, obj in objects.items() if (reason := _why_fixed(obj))} | copies
    used = {label for label, obj in objects.items() if _has_users(obj)}
    members = {label: obj.Proxy.own_record(obj) for label, obj in objects.items()}
    return model, Host(members, fixed, {*used, *fixed}, {obj.Label for obj in document.Objects})


def apply_revision(document: Any, revision: Revision, title: str) -> None:
    """New members go into a folder with this title. On an InputError, abort the transaction."""
    objects, added = _objects(document, ElementProxy), []
    ensure_basis(document)
    for name in revision.before.keys() - revision.members.keys():
        _remove(objects[name])
    for name, member in steps("Making the members", revision.members.items()):
        with located(f'"{name}"'):
            if name not in revision.before:
                added.append(new_object(document, member, "", {}))
            elif name in objects and member != revision.before[name]:
                _revise(objects[name], revision.before[name], member)
    for name in revision.shifts.keys() & objects.keys():
        _shift(objects[name], revision.shifts[name])
    if added:
        folder = document.addObject(FOLDER, "Folder")
        folder.Label, folder.Group = title, added


def _objects(document: Any, kind: type) -> dict[str, DocumentObject]:
    return {obj.Label: obj for obj in document.Objects if is_a(obj, kind)}


def _why_fixed(obj: DocumentObject) -> str:
    if getattr(obj, "Path", None):
        return "it follows an edge"
    if is_a(obj, Declared) and (obj.Source.TypeId != "Part::Feature" or _is_contained(obj, obj.Source)):
        return "its solid is shaped or placed with other tools"
    bound = (match[1] for path, _ in obj.ExpressionEngine if (match := GEOMETRY.match(path)))
    return next((f"its {name} has an expression" for name in bound), "")


def _is_contained(*objects: DocumentObject) -> bool:
    return not all(is_identity(surrounding(obj)) for obj in objects)


def _has_users(obj: DocumentObject) -> bool:
    """Other than a folder. Its own expressions count, and whatever else is built on its solid."""
    source_users = obj.Source.InList if is_a(obj, Declared) else []
    users = {user for user in (*obj.InList, *source_users) if user is not obj and user.TypeId != FOLDER}
    return bool(users or obj.ExpressionEngine)


def _revise(obj: DocumentObject, old: kingpost.Member, new: kingpost.Member) -> None:
    local = moved(new, frame_of(surrounding(obj).inverse()))
    if replace(old, material=new.material, doubt=new.doubt, imported=new.imported) == new:
        obj.Proxy.take_standing(obj, local)
    elif bool(old.mesh) != bool(new.mesh):
        document, folder = obj.Document, obj.getParentGroup()
        _remove(obj)
        made = new_object(document, new, "", {})
        if folder:
            folder.addObject(made)
    else:
        if not new.mesh:  # the record gives the axis itself
            obj.Roll, obj.LineInDepth, obj.LineInWidth = 0, "Centre", "Centre"
        obj.Proxy.adopt(obj, local, {})


def _remove(obj: DocumentObject) -> None:
    document = obj.Document
    for name in [obj.Name, *([obj.Source.Name] if is_a(obj, Declared) else [])]:
        document.removeObject(name)


def _shift(obj: DocumentObject, shift: Array) -> None:
    """What has a host has already gone with it, and a bearing has no place of its own."""
    if getattr(obj, "Host", None) or obj.Proxy.record_type is kingpost.Bearing:
        return
    target = obj.Source if is_a(obj, Declared) else obj
    step = surrounding(target).Rotation.inverted().multVec(vector(shift))
    target.Placement = FreeCAD.Placement(step, FreeCAD.Rotation()).multiply(target.Placement)
