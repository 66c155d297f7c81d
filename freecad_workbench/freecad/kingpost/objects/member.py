"""A glulam or solid timber member: a beam, a strut, a column."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, ClassVar

import numpy as np

import kingpost
from freecad.kingpost.objects.basis import timber_names
from freecad.kingpost.objects.element import COMBINATION, ElementProxy
from freecad.kingpost.objects.fields import (
    ANGLE,
    CHOICE,
    DIRECTION,
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    POSITION,
    SWITCH,
    Field,
    Rows,
    when,
)
from freecad.kingpost.placements import DocumentObject, frame_of, placement_of, plain, vector
from freecad.kingpost.shapes import Shape, body_shape
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Frame, unit
from kingpost.model.record import to_data

ROLES = ("beam", "strut", "column", "chord", "brace", "rafter", "purlin", "post", "joist")
BUCKLING = {"y": "about the strong axis", "z": "about the weak axis", "lateral": "for lateral buckling"}
DEFLECTION = ("w_G", "w_Q", "psi_2", "span_ratio")
FORCES = Rows(
    "Force",
    "forces",
    "Forces",
    "How many rows of internal forces there are",
    (
        COMBINATION,
        Field(
            "AtStation",
            None,
            SWITCH,
            "",
            "Off: the forces hold all along. On: they are linear between stations",
        ),
        Field("X", "x", LENGTH, "", "The station, from the start", shown_if=when("AtStation")),
        Field("N", "N", FORCE, "", "Design axial force; tension is positive"),
        Field("Vy", "Vy", FORCE, "", "Design shear across the width"),
        Field("Vz", "Vz", FORCE, "", "Design shear across the depth"),
        Field("MxInKNm", "Mx", MOMENT, "", "Design torsion in kNm"),
        Field("MyInKNm", "My", MOMENT, "", "Design moment in kNm; positive stretches the underside"),
        Field("MzInKNm", "Mz", MOMENT, "", "Design moment about the weak axis, in kNm"),
    ),
)
CUTS = Rows(
    "Cut",
    "cuts",
    "Machining",
    "How many flat cuts there are",
    (
        Field("End", "end", CHOICE, "", "The end that is cut off", "End", choices=("Start", "End")),
        Field("Setback", "setback", LENGTH, "", "From that end to the cut, along the axis", 100),
        Field("Angle", "angle", ANGLE, "", "0 is square; a positive angle takes more from the top"),
        Field("Bevel", "bevel", ANGLE, "", "0 is square; a positive angle takes more from the back"),
        Field("OffsetUp", "up", LENGTH, "", "Measure the setback this far above the axis"),
        Field("OffsetBack", "back", LENGTH, "", "Measure the setback this far behind the axis"),
    ),
)
NOTCHES = Rows(
    "Notch",
    "notches",
    "Machining",
    "How many notches there are",
    (
        Field("X", "x", LENGTH, "", "Where it begins, from the start"),
        Field("Length", "length", LENGTH, "", "Its length along the member", 200),
        Field("Depth", "depth", LENGTH, "", "How deep it is", 50),
        Field("Side", "side", CHOICE, "", "The face that it is cut into", choices=("bottom", "top")),
    ),
)
HOLES = Rows(
    "Hole",
    "holes",
    "Machining",
    "How many service holes there are",
    (
        Field("X", "x", LENGTH, "", "Its centre, from the start", 500),
        Field("Diameter", "diameter", LENGTH, "", "Its diameter", 50),
        Field("Offset", "offset", LENGTH, "", "Its centre, above the axis"),
    ),
)


class Timber(ElementProxy):
    """What native members and declared solids share."""

    record_type = kingpost.Member
    colour = (0.87, 0.71, 0.47)
    fields: ClassVar[tuple[Field, ...]] = (
        Field(
            "Material", "material", CHOICE, "Timber", "Strength class", "GL24h EN 14080", choices=timber_names
        ),
        Field("Role", "role", CHOICE, "Timber", "What it is in IFC", choices=ROLES),
        *(
            field
            for key, words in BUCKLING.items()
            for own in [f"OwnLength{key.capitalize()}"]
            for field in (
                Field(own, None, SWITCH, "Buckling", f"Off: the length {words} is the member's"),
                Field(
                    f"Length{key.capitalize()}",
                    key,
                    LENGTH,
                    "Buckling",
                    f"The length {words}; 0 is held",
                    3000,
                    shown_if=when(own),
                ),
            )
        ),
        Field("CheckDeflection", None, SWITCH, "Deflection", "Check the final deflection"),
        *(
            Field(name, key, kind, "Deflection", tip, default, shown_if=when("CheckDeflection"))
            for name, key, kind, tip, default in (
                ("PermanentDeflection", "w_G", LENGTH, "Instantaneous, under permanent load", 0),
                ("VariableDeflection", "w_Q", LENGTH, "Instantaneous, under variable load", 0),
                ("QuasiPermanentFactor", "psi_2", NUMBER, "psi_2 of the variable load", 0.3),
                ("SpanRatio", "span_ratio", NUMBER, "The limit is the length over this", 300),
            )
        ),
    )

    def read(self, obj: DocumentObject) -> dict[str, Any]:
        data = super().read(obj)
        buckling, deflection = (
            {key: data.pop(key) for key in keys if key in data} for keys in (BUCKLING, DEFLECTION)
        )
        return data | {"buckling": buckling, "deflection": deflection or None}

    def write(self, obj: DocumentObject, data: Mapping[str, Any]) -> None:
        super().write(obj, {**data, **data.get("buckling", {}), **data.get("deflection", {})})


class Member(Timber):
    """Start, End and Up are the truth. Placement and Length follow them, and move them when edited."""

    icon = "beam"
    fields = (
        Field("Start", "start", POSITION, "Geometry", "The centre of the first end face"),
        Field("End", "end", POSITION, "Geometry", "The centre of the second end face", (3000, 0, 0)),
        Field("Up", "up", DIRECTION, "Geometry", "The direction of the depth", (0, 0, 1)),
        Field("Length", None, LENGTH, "Geometry", "From start to end; changing it moves the end", 3000),
        Field("Width", "width", LENGTH, "Geometry", "Width of the section", 140),
        Field("Depth", "depth", LENGTH, "Geometry", "Depth of the section", 360),
        *Timber.fields,
    )
    lists = (FORCES, CUTS, NOTCHES, HOLES)

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        bound = {path.lstrip(".").split(".")[0] for path, _ in obj.ExpressionEngine}
        for handle, moved in (("Placement", {"Start", "End", "Up"}), ("Length", {"Start", "End"})):
            if handle in bound and moved & bound:
                raise kingpost.InputError(
                    f"{handle} and {min(moved & bound)} move each other; give only one an expression"
                )
        if obj.Length.Value < 0:
            raise kingpost.InputError(f"Length: must be positive, not {obj.Length.Value:g}")
        data, frame, length = self.read(obj), axis_frame(obj), (obj.End - obj.Start).Length
        return data | {"cuts": [_cut(frame, length, **row) for row in data["cuts"]]}

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        cuts = [_cut_row(record.upright_frame, record.length, cut) for cut in record.cuts]
        self.write(obj, to_data(record) | {"cuts": cuts})

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        return body_shape(scene.piece(record.id).body)

    def edited(self, obj: DocumentObject, name: str) -> None:
        if name in ("Start", "End", "Up"):
            obj.Length = (obj.End - obj.Start).Length
            with suppress(kingpost.InputError):
                obj.Placement = placement_of(axis_frame(obj))
        elif name == "Length" and obj.Length.Value >= 0 and (span := obj.End - obj.Start).Length:
            obj.End = vector(plain(obj.Start + span * (obj.Length.Value / span.Length)))
        elif name in ("Placement", "Length") and obj.Length.Value >= 0:
            frame = frame_of(obj.Placement)
            obj.Start, obj.End = (
                vector(plain(frame.origin)),
                vector(plain(frame.to_global([obj.Length.Value]))),
            )
            if name == "Placement":
                obj.Up = vector(plain(frame.z))


def axis_frame(obj: DocumentObject) -> Frame:
    """In the object's container: x along the grain, y towards the back, z up."""
    ends = {"start": tuple(obj.Start), "end": tuple(obj.End), "up": tuple(obj.Up)}
    return kingpost.Member(id="axis", material="any", width=1, depth=1, **ends).upright_frame  # type: ignore[arg-type]


def _cut(
    frame: Frame, length: float, end: str, setback: float, angle: float, bevel: float, up: float, back: float
) -> dict[str, Any]:
    outward, tilt, swing = 1 if end == "End" else -1, np.radians(angle), np.radians(bevel)
    normal = np.array([outward * np.cos(tilt) * np.cos(swing), np.sin(swing), np.sin(tilt) * np.cos(swing)])
    point = frame.to_global([length - setback if outward > 0 else setback, back, up])
    return {"point": plain(point), "normal": plain(normal @ frame.axes)}


def _cut_row(frame: Frame, length: float, cut: kingpost.Cut) -> dict[str, Any]:
    point, normal = frame.to_local(cut.point), frame.axes @ unit(cut.normal)
    if abs(normal[0]) > 0.05:
        point = np.array([point @ normal / normal[0], 0, 0])
    angles = np.degrees([np.arctan2(normal[2], abs(normal[0])), np.arcsin(np.clip(normal[1], -1, 1))])
    figures = plain((length - point[0] if normal[0] > 0 else point[0], *angles, point[2], point[1]))
    return dict(
        zip(("setback", "angle", "bevel", "up", "back"), figures, strict=True),
        end="End" if normal[0] > 0 else "Start",
    )
