"""Connections between two parts that touch: welds and bearings."""

from typing import Any

import Part

import kingpost
from freecad.kingpost.objects.connector import Connector
from freecad.kingpost.objects.fields import CHOICE, COUNT, HIDDEN, LENGTH, LINKS, SWITCH, Field
from freecad.kingpost.objects.line import Line
from freecad.kingpost.placements import DocumentObject, vector
from freecad.kingpost.shapes import Shape, prisms_shape
from kingpost.geometry.contact import contacts
from kingpost.geometry.fillets import fillets
from kingpost.geometry.scene import Scene


class Weld(Connector, Line):
    icon = "weld"
    record_type = kingpost.Weld
    parts_key = "between"
    fields = (
        *Line.fields,
        Field(
            "Between",
            "between",
            LINKS,
            "Weld",
            "First the part that stands on the line, then the one whose face it lies on",
        ),
        Field("Throat", "throat", LENGTH, "Weld", "Throat thickness a", 5),
        Field("Sides", "sides", COUNT, "Weld", "1 or 2 fillets", 2),
        Field("FullSizeEnds", "full_size_ends", SWITCH, "Weld", "Off: 2a of its length does not count"),
    )

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        return prisms_shape(fillets(scene, record).prisms())


class Bearing(Connector):
    """Shown as the outline of the contact."""

    icon = "bearing"
    record_type = kingpost.Bearing
    parts_key = "between"
    fields = (
        Field("Between", "between", LINKS, "Bearing", "The two parts that press on each other"),
        Field(
            "Support",
            "support",
            CHOICE,
            "Bearing",
            "How the timber is held, for k_c,90",
            choices=("unspecified", "continuous", "discrete"),
        ),
    )

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        obj.setEditorMode("Placement", HIDDEN)

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        rims = (contact.rim for contact in contacts(*(scene.piece(name).solid for name in record.between)))
        return Part.Compound([Part.makePolygon([vector(point) for point in (*rim, rim[0])]) for rim in rims])
