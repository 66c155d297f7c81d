"""A glulam or solid timber member of any shape: a beam, a strut, a column, a deck."""

from dataclasses import replace
from typing import Any

import numpy as np

import kingpost
from freecad.kingpost.objects.axis import OnAxis, justified
from freecad.kingpost.objects.element import OUTPUT
from freecad.kingpost.objects.fields import CHOICE, HIDDEN, LENGTH, Field, offer, when
from freecad.kingpost.objects.machining import CUTS, HOLES, NOTCHES, cut_of, cut_row
from freecad.kingpost.objects.make_up import BUILT_UP, DECK, REINFORCEMENT
from freecad.kingpost.objects.memory import depend_on_links, remembered
from freecad.kingpost.objects.timber import SHAPE, Timber
from freecad.kingpost.placements import DocumentObject, plain, vector
from kingpost.materials.sizes import LAMELLAS, standard_sections
from kingpost.model.members import USUAL_LAMELLA
from kingpost.model.record import from_data, to_data
from kingpost.model.shapes import KEYS

OTHER = "other"
NOT_ROUND = when("Form", *(form for form in KEYS if form != "round"))
ARCS = ("arch", "curved_in_plan")
GEOMETRY = ("start", "end", "up", "width", "depth", "shape", "material")


class Member(OnAxis, Timber):
    icon = "beam"
    main_groups = ("Size", "Timber", "Forces", "Form")
    fields = (
        *OnAxis.fields,
        Field("Width", "width", LENGTH, "Size", "Width of the section", 140),
        Field(
            "Depth", "depth", LENGTH, "Size", "Depth of the section, at the start", 360, shown_if=NOT_ROUND
        ),
        Field(
            "StandardSize",
            None,
            CHOICE,
            "Size",
            "Sets Width and Depth to a usual glulam size",
            OTHER,
            shown_if=NOT_ROUND,
        ),
        Field("StandardLamella", None, CHOICE, "Timber", "Sets Lamella to a usual thickness", OTHER),
        *SHAPE,
        *Timber.fields,
        *REINFORCEMENT,
        *BUILT_UP,
        *DECK,
    )
    lists = (*Timber.lists, CUTS, NOTCHES, HOLES)

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        if not hasattr(obj, "RiseFromPath"):
            obj.addProperty(
                "App::PropertyBool", "RiseFromPath", "Base", "Whether its edge was an arc", OUTPUT
            )
        obj.setEditorMode("RiseFromPath", HIDDEN)
        _offer_sizes(obj)

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        data = super().data(obj)
        bare = _bare(obj, data)
        if data["built_up"]["type"] == "solid":
            del data["built_up"]
        elif data["built_up"].get("bottom") == [None, None]:
            del data["built_up"]["bottom"]
        if data.get("reinforcement", {}).get("kind") == "none":
            del data["reinforcement"]
        placed = {"start": bare.start, "end": bare.end, "shape": bare.shape}
        return data | placed | {"cuts": [cut_of(bare, **row) for row in data["cuts"]]}

    @remembered
    def bare(self, obj: DocumentObject) -> kingpost.Member:
        """Its place, section and shape alone, in its container. Raises InputError."""
        depend_on_links(obj)
        return _bare(obj, super().data(obj))

    def as_properties(self, record: kingpost.Member) -> dict[str, Any]:
        holes = [
            to_data(hole) | ({} if hole.diameter else {"corner_radius": hole.radius}) for hole in record.holes
        ]
        return super().as_properties(record) | {
            "cuts": [cut_row(record, cut) for cut in record.cuts],
            "holes": holes,
        }

    def followers(self, obj: DocumentObject) -> set[str]:
        names = super().followers(obj) | ({"LegSlope"} if obj.CurvedLength.Value else set())
        return names | {"Depth", "StandardSize"} if _is_pitched(obj) else names

    def derive(self, obj: DocumentObject) -> None:
        if _is_pitched(obj) and obj.Depth.Value != (depth := self.bare(obj).depth):
            obj.Depth = depth
            _offer_sizes(obj)

    def follow(self, obj: DocumentObject, start: Any, end: Any, bulge: Any) -> None:
        """An arc that bulges more along Up than across it makes an arch; any other is curved in plan."""
        if not bulge.Length:
            super().follow(obj, start, end, bulge)
            obj.Form = "straight" if obj.Form in ARCS and obj.RiseFromPath else obj.Form
        elif obj.Roll.Value:
            raise kingpost.InputError(
                f'"{obj.Label}": Roll: must be 0, or it would leave the arc of its Path'
            )
        else:
            rising = bulge / bulge.Length
            square = (end - start).cross(rising).normalize()
            is_flat, side = abs(square.dot(obj.Up)) > abs(rising.dot(obj.Up)), np.sign(square.dot(obj.Up))
            obj.Start, obj.End, obj.Form = start, end, ARCS[is_flat]
            obj.Up, obj.Rise = (
                vector(plain(square * side if is_flat else rising)),
                bulge.Length * (side if is_flat else 1),
            )
        obj.RiseFromPath = bool(bulge.Length)
        self.hide_unused(obj)

    def edited(self, obj: DocumentObject, name: str) -> None:
        super().edited(obj, name)
        if name == "StandardSize" and obj.StandardSize != OTHER:
            obj.Width, obj.Depth = map(float, obj.StandardSize.split(" x "))
        elif name == "StandardLamella" and obj.StandardLamella != OTHER:
            obj.Lamella = obj.StandardLamella
        if name in ("Width", "Depth", "Lamella", "StandardLamella"):
            _offer_sizes(obj)


def _bare(obj: DocumentObject, data: dict[str, Any]) -> kingpost.Member:
    member = from_data(kingpost.Member, {key: data[key] for key in GEOMETRY if key in data} | {"id": "axis"})
    # A pitched member's end faces stand square to the chord; any other's are square to the grain.
    faces = (
        member.axes_at(np.array([0, member.length])) if member.form.pitch is None else [member.frame.axes] * 2
    )
    moved = justified(obj, replace(member, shape=None), member.width, member.depth, np.array(faces))
    shape = member.shape
    if shape and shape.rise:
        shape = replace(shape, rise=shape.rise * moved.length / member.length)
    return replace(moved, shape=shape)


def _is_pitched(obj: DocumentObject) -> bool:
    return obj.Form in ("double_tapered", "pitched_cambered") and bool(obj.Pitch.Value)


def _offer_sizes(obj: DocumentObject) -> None:
    lamella = obj.Lamella.Value if obj.Lamella.Value >= 1 else USUAL_LAMELLA
    sizes = [f"{width:g} x {depth:g}" for width, depth in standard_sections(lamella)]
    for name, choices, own in (
        ("StandardSize", sizes, f"{obj.Width.Value:g} x {obj.Depth.Value:g}"),
        ("StandardLamella", [f"{thickness} mm" for thickness in LAMELLAS], f"{obj.Lamella.Value:g} mm"),
    ):
        offer(obj, name, [OTHER, *choices], own if own in choices else OTHER)
