"""Supports, junctions and loads. Their points and directions are global."""

from collections.abc import Mapping
from typing import Any, ClassVar

import Part

import kingpost
from freecad.kingpost.objects.analysis import case_names
from freecad.kingpost.objects.axis import OnAxis
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fields import (
    CHOICE,
    DIRECTION,
    FORCE,
    HIDDEN,
    LENGTH,
    LINK,
    LINKS,
    MOMENT,
    NUMBER,
    POSITION,
    SWITCH,
    Field,
    only,
    when,
)
from freecad.kingpost.objects.memory import depend_on_links, remembered
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject, global_placement, vector
from kingpost.errors import located
from kingpost.maths.vectors import norms
from kingpost.model.loading import FREEDOMS
from kingpost.model.record import Record, from_data, to_data
from kingpost.reports import symbols

PLACE = (
    Field(
        "Place", None, CHOICE, "Place", "At an end, it follows its part", choices=("point", "start", "end")
    ),
    Field("Point", None, POSITION, "Place", "Where it is", shown_if=when("Place", "point")),
)


def _holds(count: int, axes: str) -> tuple[Field, ...]:
    return tuple(
        Field(
            _switch(freedom),
            None,
            SWITCH,
            "Holds",
            f"{'A turn about' if freedom[1:] else 'A move along'} {axes} {freedom[-1]}",
            index < count,
        )
        for index, freedom in enumerate(FREEDOMS)
    )


def _switch(freedom: str) -> str:
    return ("Turning" if freedom[1:] else "Moving") + freedom[-1].upper()


class Loading(Proxy):
    """What the analysis takes, in the list named `key`."""

    key: ClassVar[str]
    record_type: ClassVar[type[Record]]
    colour: ClassVar[tuple[float, float, float]] = (0.25, 0.27, 0.32)

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        obj.setEditorMode("Placement", HIDDEN)

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        return [obj.On] if obj.On else []

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        holds = [freedom for freedom in FREEDOMS if getattr(obj, _switch(freedom))]
        return self.read(obj) | {"point": self.point(obj), "holds": holds}

    def point(self, obj: DocumentObject) -> Any:
        if obj.Place == "point":
            return tuple(obj.Point)
        part = next(iter(self.parts(obj)), None)
        if not hasattr(part, "start"):
            raise kingpost.InputError(
                f"Place: only a member or a cable has a {obj.Place}; choose one, or a point"
            )
        return getattr(part, obj.Place)

    def parts(self, obj: DocumentObject) -> list[Any]:
        for other in (other for other in self.linked(obj) if not is_a(other, ElementProxy)):
            raise kingpost.InputError(f'"{other.Label}" is not a Kingpost part')
        return [other.Proxy.own_record(other) for other in self.linked(obj)]

    @remembered
    def record(self, obj: DocumentObject) -> Any:
        """Raises InputError."""
        depend_on_links(obj)
        with located(f'"{obj.Label}"'):
            return from_data(self.record_type, self.data(obj) | {"id": obj.Label})

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        data = to_data(record)
        links = {
            "on": objects.get(data.get("on")),
            "parts": [objects[name] for name in data.get("parts", ())],
        }
        self.write(obj, data | links)
        for freedom in FREEDOMS if "holds" in data else ():
            setattr(obj, _switch(freedom), freedom in record.holds)
        if record.point:
            part = next(iter(self.parts(obj)), None)
            ends = [
                end
                for end in ("start", "end")
                if hasattr(part, end) and norms(vector(getattr(part, end)) - vector(record.point)) < 1e-6
            ]
            obj.Point, obj.Place = vector(record.point), next(iter(ends), "point")

    def lines(self, obj: DocumentObject) -> list[Any]:
        raise NotImplementedError

    def validate(self, obj: DocumentObject) -> None:
        self.record(obj)

    def execute(self, obj: DocumentObject) -> None:
        shape = Part.Compound([Part.makePolygon(list(map(vector, line))) for line in self.lines(obj)])
        shape.Placement = global_placement(obj).inverse()
        obj.Shape = Part.Compound([shape])


class Support(Loading):
    icon, key, record_type = "support", "supports", kingpost.Support
    main_groups = ("Place", "Holds")
    fields = (
        Field("On", "on", LINK, "Place", "What it holds; without one, whatever is at its point"),
        *PLACE,
        *_holds(3, "its"),
        Field("XAxis", "x_axis", DIRECTION, "Axes", "The direction of its x", (1, 0, 0)),
        Field("Up", "up", DIRECTION, "Axes", "Its z leans this way", (0, 0, 1)),
    )

    def lines(self, obj: DocumentObject) -> list[Any]:
        return symbols.support(self.record(obj))


class Junction(Loading):
    icon, key, record_type = "junction", "junctions", kingpost.Junction
    main_groups = ("Place", "Holds")
    fields = (
        Field("Parts", "parts", LINKS, "Place", "The first is a member, and holds the others"),
        *PLACE,
        *_holds(6, "each held member's"),
    )

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        return list(obj.Parts)

    def lines(self, obj: DocumentObject) -> list[Any]:
        return symbols.junction(self.record(obj))


class Load(Loading):
    icon, key, record_type = "load", "loads", kingpost.AppliedLoad
    colour = (0.1, 0.25, 0.9)
    main_groups = ("Load", "Place")
    fields = (
        Field("Case", "case", CHOICE, "Load", "One of the analysis", choices=case_names),
        Field("Kind", "kind", CHOICE, "Load", "How it is spread", choices=("line", "point", "area")),
        Field("Force", "value", FORCE, "Load", "Characteristic", 1, shown_if=when("Kind", "point")),
        Field("LoadInKNPerM", "value", NUMBER, "Load", "Characteristic", 1, shown_if=when("Kind", "line")),
        Field("LoadInKNPerM2", "value", NUMBER, "Load", "Characteristic", 1, shown_if=when("Kind", "area")),
        Field("On", "on", LINK, "Place", "The member that it acts on"),
        Field(
            "AtPoint", None, SWITCH, "Place", "At a point, not at a station", shown_if=when("Kind", "point")
        ),
        *only(when("Kind", "point") + when("AtPoint"), *PLACE),
        Field("FromStart", "x", LENGTH, "Place", "Where it acts or begins, along the chord"),
        Field(
            "Length",
            "length",
            LENGTH,
            "Place",
            "0 runs to the end",
            optional=True,
            shown_if=when("Kind", "line", "area"),
        ),
        Field(
            "Width",
            "width",
            LENGTH,
            "Place",
            "0 is the member's",
            optional=True,
            shown_if=when("Kind", "area"),
        ),
        Field("Offset", "offset", LENGTH, "Place", "From the axis, along the member's y", optional=True),
        Field("Direction", "direction", DIRECTION, "Direction", "In which it acts", (0, 0, -1)),
        Field(
            "Projected",
            "projected",
            SWITCH,
            "Direction",
            "Per length or area square to its direction, as for snow",
            shown_if=when("Kind", "line", "area"),
        ),
        *(
            Field(
                f"M{axis}InKNm",
                f"moment.{index}",
                MOMENT,
                "Moment",
                "About the global axis",
                shown_if=when("Kind", "point"),
            )
            for index, axis in enumerate("xyz")
        ),
    )

    def followers(self, obj: DocumentObject) -> set[str]:
        return {"FromStart", "Offset"} if self._has_point(obj) else set()

    def _has_point(self, obj: DocumentObject) -> bool:
        return getattr(obj, "Kind", "") == "point" and getattr(obj, "AtPoint", False)

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        if not obj.On:
            raise kingpost.InputError("On: choose the member that it acts on")
        return self.read(obj) | (
            {"point": self.point(obj), "x": None, "offset": None} if self._has_point(obj) else {}
        )

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        obj.AtPoint = bool(record.point)
        super().adopt(obj, record, objects)

    def lines(self, obj: DocumentObject) -> list[Any]:
        record = self.record(obj)
        if not record.point and not is_a(obj.On, OnAxis):
            raise kingpost.InputError(f'"{obj.Label}": On: must be a member, unless the load is at a point')
        cases = case_names(obj.Document)
        return symbols.load(
            record, self.parts(obj)[0], cases.index(record.case) if record.case in cases else 0
        )
