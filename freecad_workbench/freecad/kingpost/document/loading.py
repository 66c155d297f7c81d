"""A document's analysis: reading it, building it from a model, and making its objects."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import kingpost
from freecad.kingpost.document.picks import snapped
from freecad.kingpost.objects.analysis import Analysis, analysis_of, case_names
from freecad.kingpost.objects.axis import OnAxis
from freecad.kingpost.objects.basis import ensure_basis
from freecad.kingpost.objects.connector import Connector
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.loading import Junction, Load, Loading, Support
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.rigging import Cable
from freecad.kingpost.objects.roster import roster
from freecad.kingpost.placements import DocumentObject, vector
from kingpost.errors import located, unknown
from kingpost.maths.vectors import norms
from kingpost.model.record import to_data

KINDS = (Support, Junction, Load)
FIRST_CASES = (
    {"id": "G", "duration": "permanent", "self_weight": True},
    {"id": "Q", "duration": "medium", "psi_0": 0.7, "psi_2": 0.3},
)
Objects = Sequence[DocumentObject]


def read_analysis(document: Any) -> kingpost.Analysis | None:
    """Raises InputError."""
    obj, placed = analysis_of(document, is_strict=True), roster(document).of_kind(Loading)
    if obj is None:
        for other in placed:
            raise kingpost.InputError(
                f'"{other.Label}" counts for nothing without an analysis; add one, or delete it'
            )
        return None
    lists = {
        kind.key: tuple(other.Proxy.record(other) for other in placed if is_a(other, kind)) for kind in KINDS
    }
    with located(f'"{obj.Label}"'):
        return replace(obj.Proxy.record(obj), **lists)


def build_analysis(document: Any, analysis: kingpost.Analysis, objects: Mapping[str, DocumentObject]) -> None:
    data = to_data(analysis)
    names = [limit.member for limit in analysis.deflections] + [*getattr(analysis.comfort, "decks", ())]
    names += [entry.on for entry in (*analysis.supports, *analysis.loads) if entry.on]  # type: ignore[attr-defined]
    for name in (*names, *(name for junction in analysis.junctions for name in junction.parts)):
        if name not in objects:
            with located("analysis"):
                raise unknown("part", name, objects)
    for limit in data.get("deflections", ()):
        limit["member"] = objects[limit["member"]]
    if analysis.comfort:
        data["comfort"]["decks"] = [objects[name] for name in analysis.comfort.decks]
    obj = Analysis.create(document, "Analysis")
    obj.Proxy.write(obj, data)
    for kind in KINDS:
        made = []
        for record in getattr(analysis, kind.key):
            made.append(placed := kind.create(document, record.id))
            placed.Proxy.adopt(placed, record, objects)
        if made:
            folder = document.addObject("App::DocumentObjectGroup", "Folder")
            folder.Label, folder.Group = kind.key.capitalize(), made


def ensure_analysis(document: Any) -> DocumentObject:
    """Where no force is typed yet, the typed combinations go, since they could never pass."""
    basis, obj = ensure_basis(document), analysis_of(document)
    if obj is None:
        obj = Analysis.create(document, "Analysis")
        obj.Proxy.write(obj, {"cases": FIRST_CASES})
        connectors = [other for other in document.Objects if is_a(other, Connector)]
        loads = (load for other in connectors for load in other.Proxy.read(other).get("loads", ()))
        has_loads = any(any(load.get("force", ())) or any(load.get("moment", ())) for load in loads)
        if not has_loads and not any(getattr(other, "ForceCount", 0) for other in document.Objects):
            for other in connectors:
                other.LoadCount = 0
            basis.CombinationCount = 0
    return obj


def support(document: Any, selected: Objects = (), points: Sequence[Any] = ()) -> DocumentObject:
    """At a click; or else at the first free end of a member. It holds a member against twisting too."""
    (part,) = _chosen(selected, (ElementProxy,), "the member, plate or cable to support", 1, 1)
    ensure_analysis(document)
    taken = {other.Place for other in part.InList if is_a(other, Support)}
    obj = Support.create(document, "Support")
    obj.On, record = part, part.Proxy.own_record(part)
    _place(obj, part, points, "end" if "start" in taken else "start")
    if is_a(part, OnAxis):
        obj.XAxis, obj.Up, obj.TurningX = vector(record.frame.x), vector(-record.frame.z), True
        obj.MovingX = not taken
    return obj


def junction(document: Any, selected: Objects = (), points: Sequence[Any] = ()) -> DocumentObject:
    """At the end of one of the parts that is nearest to the others."""
    parts = _chosen(selected, (OnAxis, Cable), "the members and cables to join", 2, 100)
    ensure_analysis(document)
    parts.sort(key=lambda part: is_a(part, Cable))
    records = [part.Proxy.own_record(part) for part in parts]
    lines = np.array([(record.start, record.end) for record in records])
    tips, along = lines.reshape(-1, 1, 3), lines[:, 1] - lines[:, 0]
    shares = np.clip(((tips - lines[:, 0]) * along).sum(-1) / norms(along) ** 2, 0, 1)
    nearest = int(norms(tips - lines[:, 0] - shares[..., None] * along).sum(-1).argmin())
    obj = Junction.create(document, "Junction")
    obj.Parts, obj.Point = parts, vector(tips[nearest, 0])
    obj.Place = ("start", "end", "point")[min(nearest, 2)]
    return obj


def load(document: Any, selected: Objects = (), points: Sequence[Any] = ()) -> DocumentObject:
    (part,) = _chosen(selected, (OnAxis, Cable), "the member to load", 1, 1)
    ensure_analysis(document)
    obj = Load.create(document, "Load")
    obj.On = part
    for name in case_names(document)[-1:]:
        obj.Case = name
    if is_a(part, Cable):
        obj.Kind, obj.AtPoint = "point", True
        _place(obj, part, points, "end")
    elif getattr(part, "StressLaminated", False):
        obj.Kind = "area"
    return obj


def _place(obj: DocumentObject, part: DocumentObject, points: Sequence[Any], otherwise: str) -> None:
    record = part.Proxy.own_record(part)
    if not hasattr(record, "start"):
        obj.Point = points[0] if points else vector(getattr(record, "origin", (0, 0, 0)))
    elif points:
        obj.Point = snapped(part, points[0])
        distance, end = min(
            ((obj.Point - vector(getattr(record, end))).Length, end) for end in ("start", "end")
        )
        obj.Place = end if distance < 1 or is_a(part, Cable) else "point"
    else:
        obj.Place = otherwise


def _chosen(
    selected: Objects, kinds: tuple[type, ...], wanted: str, least: int, most: int
) -> list[DocumentObject]:
    if not least <= len(selected) <= most or not all(
        any(is_a(obj, kind) for kind in kinds) for obj in selected
    ):
        raise kingpost.InputError(f"First select {wanted}.")
    return list(selected)
