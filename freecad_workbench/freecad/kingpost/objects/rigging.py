"""Cables and rods, and pins."""

from collections.abc import Mapping
from typing import Any

import kingpost
from freecad.kingpost.objects.basis import product_names
from freecad.kingpost.objects.connector import Connector
from freecad.kingpost.objects.element import COMBINATION
from freecad.kingpost.objects.fields import CHOICE, DIRECTION, FORCE, LENGTH, LINK, LINKS, Field, Rows
from freecad.kingpost.objects.line import Line
from freecad.kingpost.placements import DocumentObject, frame_of, placement_of, plain
from kingpost.materials.steel import fastener_grades
from kingpost.maths.vectors import Frame, square_to


class Cable(Line):
    icon = "cable"
    main_groups = ("Cable", "Forces", "Geometry")
    record_type = kingpost.Cable
    fields = (
        *Line.fields,
        Field(
            "Product", "product", CHOICE, "Cable", "From the catalogue", "strand 20.1", choices=product_names
        ),
        Field("Prestress", "prestress", FORCE, "Cable", "For the analysis: its tension as it is drawn"),
        Field("Sag", "sag", LENGTH, "Geometry", "How far its middle hangs from the chord"),
        Field("Down", "down", DIRECTION, "Geometry", "The direction of the sag", (0, 0, -1)),
    )
    lists = (
        Rows(
            "Force",
            "forces",
            "Forces",
            "How many forces there are: one for each combination",
            (COMBINATION, Field("N", "N", FORCE, "", "The greatest design tension")),
            packs=True,
        ),
    )


class Pin(Connector):
    """Its axis is the z axis of its Placement."""

    icon = "pin"
    main_groups = ("Pin",)
    record_type = kingpost.Pin
    fields = (
        Field("Diameter", "diameter", LENGTH, "Pin", "0 takes that of the cable's fork", optional=True),
        Field("Hole", "hole", LENGTH, "Pin", "0 gives d + 1, or d + 2 from 25 mm", optional=True),
        Field(
            "Grade",
            "grade",
            CHOICE,
            "Pin",
            "Bolt grade or steel grade",
            "8.8",
            choices=list(fastener_grades()),
        ),
        Field("Through", "through", LINKS, "Pin", "Three plates, or the one lug of a cable"),
        Field("Cable", "cable", LINK, "Pin", "The cable whose fork it holds, and whose force it takes"),
    )

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        return super().linked(obj) + ([obj.Cable] if obj.Cable else [])

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        frame = frame_of(obj.Placement)
        return self.read(obj) | {"origin": plain(frame.origin), "normal": plain(frame.z)}

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        super().adopt(obj, record, objects)
        obj.Placement = placement_of(Frame.on_plane(record.origin, square_to(record.normal), record.normal))
