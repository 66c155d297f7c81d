"""What native timber members and declared solids share: class, shape, buckling, deflection and loads."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, get_args

import kingpost
from freecad.kingpost.objects.axis import BUCKLING, FORCES, ROLES
from freecad.kingpost.objects.basis import NO_GRADE, timber_names
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fields import (
    ANGLE,
    CHOICE,
    DIRECTION,
    FORCE,
    HIDDEN,
    LENGTH,
    NUMBER,
    SWITCH,
    TEXT,
    Field,
    Rows,
    only,
    when,
    when_taken,
    write_fields,
)
from freecad.kingpost.placements import DocumentObject
from kingpost.eurocode.factors import Duration
from kingpost.model.record import to_data
from kingpost.model.shapes import KEYS

ON_SPAN, TYPED = when("LoadsOnSpan"), when("LoadsOnSpan", False)
MATERIAL = Field(
    "Material", "material", CHOICE, "Timber", "Strength class", "GL24h EN 14080", choices=timber_names
)
SHAPE = (
    Field(
        "Form",
        "shape.type",
        CHOICE,
        "Form",
        "Its shape; a round member's diameter is its Width",
        choices=tuple(KEYS),
    ),
    *(
        Field(
            name,
            f"shape.{key}",
            kind,
            "Form",
            tip,
            default,
            optional=not default,
            shown_if=when_taken("Form", key, KEYS),
        )
        for name, key, kind, tip, default in (
            ("EndDepth", "end_depth", LENGTH, "The depth at the end; Depth is that at the start", 600),
            ("ApexDepth", "apex_depth", LENGTH, "The depth in the middle", 600),
            (
                "Pitch",
                "pitch",
                ANGLE,
                "The slope of the top edge, from which Depth follows; 0 keeps Depth",
                0,
            ),
            ("InnerRadius", "inner_radius", LENGTH, "The radius of the soffit", 10_000),
            ("LegSlope", "leg_slope", ANGLE, "The slope of the soffit at the ends", 6),
            (
                "CurvedLength",
                "curved_length",
                LENGTH,
                "Of the soffit's arc, along the chord; 0 takes Leg Slope",
                0,
            ),
            (
                "Rise",
                "rise",
                LENGTH,
                "Of the axis over its chord; in plan, positive is towards the back",
                100,
            ),
        )
    ),
    Field(
        "Lamella",
        "lamella",
        LENGTH,
        "Timber",
        "The thickness of the lamellas; 0 assumes 45 mm",
        optional=True,
    ),
)
DEFLECTION = only(
    TYPED,
    Field("CheckDeflection", None, SWITCH, "Deflection", "Check deflections that you type"),
    *only(
        when("CheckDeflection"),
        *(
            Field(name, f"deflection.{key}", kind, "Deflection", tip, default, optional=default is None)
            for name, key, kind, tip, default in (
                ("PermanentDeflection", "w_G", LENGTH, "Instantaneous, under permanent load", 0),
                ("VariableDeflection", "w_Q", LENGTH, "Instantaneous, under variable load", 0),
                ("QuasiPermanentFactor", "psi_2", NUMBER, "psi_2 of the variable load", 0.3),
                ("SpanRatio", "span_ratio", NUMBER, "The final limit is the length over this", 300),
                (
                    "InstantaneousRatio",
                    "instantaneous_ratio",
                    NUMBER,
                    "So too the instantaneous; 0 for none",
                    None,
                ),
            )
        ),
    ),
)
SPAN = (
    Field("LoadsOnSpan", None, SWITCH, "Span", "Give it loads on two supports, in place of internal forces"),
    *only(
        ON_SPAN,
        Field("SelfWeight", "span.self_weight", SWITCH, "Span", "Add its own weight", True),
        Field("Down", "span.down", DIRECTION, "Span", "The direction of the loads", (0, 0, -1)),
        Field("Inset", "span.inset", LENGTH, "Span", "From each end to the line of its support"),
        Field(
            "BearingLength",
            "span.bearing_length",
            LENGTH,
            "Span",
            "Of each support; 0 if they are modelled",
            150,
            optional=True,
        ),
        Field(
            "Thrust",
            "span.thrust",
            SWITCH,
            "Span",
            "Neither support slides, so a curved member acts as an arch",
        ),
        Field(
            "FinalLimit",
            "span.span_ratio",
            NUMBER,
            "Span",
            "The final deflection may be the span over this",
            250,
        ),
        Field(
            "InstantaneousLimit",
            "span.instantaneous_ratio",
            NUMBER,
            "Span",
            "So too the instantaneous one",
            300,
        ),
    ),
)
AT_POINT, ON_STRETCH, IS_VARIABLE = (
    when("Kind", "point"),
    when("Kind", "line"),
    when("Duration", *get_args(Duration)[1:]),
)
LOADS = Rows(
    "Load",
    "span.loads",
    "Span",
    "How many characteristic loads there are",
    (
        Field("Action", "action", TEXT, "", "Loads of one name act together; left empty, it acts on its own"),
        Field(
            "Duration",
            "duration",
            CHOICE,
            "",
            "All but permanent ones are variable",
            choices=get_args(Duration),
        ),
        Field("Kind", None, CHOICE, "", "Spread along the chord, or at one point", choices=("line", "point")),
        Field("QInKNPerM", "q", NUMBER, "", "The load in kN per metre of the chord", shown_if=ON_STRETCH),
        Field("P", "P", FORCE, "", "The load", shown_if=AT_POINT),
        Field("X", "x", LENGTH, "", "Where it acts or begins, from the start"),
        Field(
            "Length",
            "length",
            LENGTH,
            "",
            "How far it reaches; 0 is to the end",
            optional=True,
            shown_if=ON_STRETCH,
        ),
        Field("Psi0", "psi_0", NUMBER, "", "Its share when another action leads", 1, shown_if=IS_VARIABLE),
        Field(
            "Psi2", "psi_2", NUMBER, "", "Its quasi-permanent share, which creeps", 1, shown_if=IS_VARIABLE
        ),
    ),
    ON_SPAN,
)


class Timber(ElementProxy):
    record_type = kingpost.Member
    colour = (0.87, 0.71, 0.47)
    fields: ClassVar[tuple[Field, ...]] = (
        MATERIAL,
        Field("Role", "role", CHOICE, "Timber", "What it is in IFC", choices=ROLES),
        Field(
            "Doubt",
            "doubt",
            TEXT,
            "Timber",
            "Why it cannot pass; clear this once it is settled",
            optional=True,
        ),
        *BUCKLING,
        *DEFLECTION,
        *SPAN,
    )
    lists: ClassVar[tuple[Rows, ...]] = (replace(FORCES, shown_if=TYPED), LOADS)

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        if not hasattr(obj, "Imported"):
            obj.addProperty("App::PropertyString", "Imported", "Base", "What its IFC file said of it")
        obj.setEditorMode("Imported", HIDDEN)

    def read(self, obj: DocumentObject) -> dict[str, Any]:
        data = super().read(obj) | {"imported": json.loads(obj.Imported or "null")}
        if data["material"] == NO_GRADE:
            del data["material"]
        shape = data.get("shape", {})
        if shape.get("curved_length"):
            del shape["leg_slope"]
        if shape.get("pitch") or shape.get("type") == "round":
            data.pop("depth", None)
        for number, load in enumerate(data.get("span", {}).get("loads", ()), 1):
            load["action"] = load["action"] if load["action"].strip() else f"Load{number}"
        return data | {"shape": None if shape.get("type", "straight") == "straight" else shape}

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        self.write(obj, self.as_properties(record))
        self.take_standing(obj, record)

    def take_standing(self, obj: DocumentObject, record: kingpost.Member) -> None:
        """A record's grade, its doubt and its last import, which leave its geometry alone."""
        write_fields(obj, (MATERIAL,), {"material": record.material or NO_GRADE})
        obj.Doubt = record.doubt or ""
        obj.Imported = json.dumps(to_data(record.imported)) if record.imported else ""

    def as_properties(self, record: kingpost.Member) -> dict[str, Any]:
        data = to_data(record)
        for load in data.get("span", {}).get("loads", ()):
            del load["q" if load["P"] else "P"]
        return data
