"""Things that run from one point to another."""

from typing import ClassVar

from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fields import POSITION, Field
from freecad.kingpost.placements import DocumentObject


class Line(ElementProxy):
    """Moving its Placement carries Start and End along."""

    fields: ClassVar[tuple[Field, ...]] = (
        Field("Start", "start", POSITION, "Geometry", "Where it begins"),
        Field("End", "end", POSITION, "Geometry", "Where it ends", (2000, 0, 2000)),
    )

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        super().onBeforeChange(obj, name)
        if name == "Placement":
            self._placement_before = obj.Placement.copy()

    def edited(self, obj: DocumentObject, name: str) -> None:
        super().edited(obj, name)
        if name == "Placement":
            step = obj.Placement.multiply(self._placement_before.inverse())
            obj.Start, obj.End = step.multVec(obj.Start), step.multVec(obj.End)
