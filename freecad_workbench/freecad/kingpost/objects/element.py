"""An object that stands for one element of the model.

Links run one way, from a connector to its parts. A part finds its connectors in its InList and reads their
parameters, never their shapes. When a connector has been recomputed, it touches the parts whose holes are out
of date, and FreeCAD rebuilds those in the second pass of the same recompute.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, ClassVar

import Part

from freecad.kingpost.objects.basis import combination_names
from freecad.kingpost.objects.fields import CHOICE, HIDDEN, READ_ONLY, Field
from freecad.kingpost.objects.memory import depend_on_links, depend_on_users, remembered
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject, frame_of, global_placement, is_identity, surrounding
from freecad.kingpost.shapes import Shape, are_same, element_shape
from kingpost import InputError
from kingpost.errors import located
from kingpost.geometry.scene import Scene
from kingpost.model.copies import moved
from kingpost.model.identity import new_id
from kingpost.model.record import from_data, to_data
from kingpost.model.values import Element

TRANSIENT, OUTPUT = 2, 8
RESULTS = {
    "Status": "pass, FAIL, not checked or out of date",
    "Utilisation": "The highest ratio of demand to capacity; distances do not count",
    "Governing": "The check that matters most",
}
COMBINATION = Field(
    "Combination", "combination", CHOICE, "", "One of the design basis", choices=combination_names
)


class ElementProxy(Proxy):
    record_type: ClassVar[type[Element]]
    colour: ClassVar[tuple[float, float, float]] = (0.62, 0.65, 0.7)

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        if not hasattr(obj, "GlobalId"):
            obj.addProperty("App::PropertyString", "GlobalId", "Base", "Its identity in IFC", OUTPUT)
            obj.addProperty("App::PropertyString", "BuiltFrom", "Base", "A digest of what shapes it", OUTPUT)
            obj.GlobalId = new_id()
        obj.setEditorMode("GlobalId", READ_ONLY)
        obj.setEditorMode("BuiltFrom", HIDDEN)
        for name, tip in RESULTS.items():
            if not hasattr(obj, name):
                obj.addProperty("App::PropertyString", name, "Result", tip, TRANSIENT | OUTPUT)
            obj.setEditorMode(name, READ_ONLY)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        super().onDocumentRestored(obj)
        if obj.Document.Importing:
            obj.GlobalId = new_id()
            for name in RESULTS:
                setattr(obj, name, "")

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        """The record's keys, in the coordinates of the object's container."""
        return self.read(obj)

    @remembered
    def own_record(self, obj: DocumentObject) -> Element:
        """In global coordinates, before any connection cuts it or moves its end. Raises InputError."""
        depend_on_links(obj)
        with located(f'"{obj.Label}"'):
            record = from_data(
                self.record_type, self.data(obj) | {"id": obj.Label, "global_id": obj.GlobalId}
            )
            around = surrounding(obj)
            return record if is_identity(around) else moved(record, frame_of(around))

    @remembered
    def record(self, obj: DocumentObject) -> Element:
        record = self.own_record(obj)
        for joining in joinings(obj):
            # A connection's fault is marked on the connection; its parts do without it.
            with suppress(InputError):
                record = joining.Proxy.applied_to(joining, record)
        return record

    def records(self, obj: DocumentObject) -> tuple[Element, ...]:
        """All that it stands for."""
        return (self.record(obj),)

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        """Take over a record's values. `objects` are those made so far, by id."""
        self.write(obj, to_data(record))

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        """The objects that it connects."""
        return []

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        """In global coordinates."""
        return element_shape(scene, record)

    def place(self, obj: DocumentObject) -> None:
        """Set the Placement, where that follows from other properties."""

    def prepare(self, obj: DocumentObject) -> None:
        """Set the properties that follow from other objects. Raises InputError."""

    def validate(self, obj: DocumentObject) -> None:
        from freecad.kingpost.document.shaping import scene_of

        self.prepare(obj)
        scene = scene_of(obj)
        for record in (record for record in self.records(obj) if record.id in scene.parts):
            scene.piece(record.id)

    def execute(self, obj: DocumentObject) -> None:
        """An error marks the object and leaves its last shape."""
        from freecad.kingpost.document.shaping import digest, require_sound, scene_of

        self.prepare(obj)
        require_sound(obj)
        with self.adjusting():
            self.place(obj)
            if obj.BuiltFrom != (wanted := digest(obj)):
                scene = scene_of(obj)
                shapes = [self.shape(obj, scene, record) for record in self.records(obj)]
                for shape in shapes:
                    shape.Placement = global_placement(obj).inverse().multiply(shape.Placement)
                # The compound keeps the inner placements, which FreeCAD would replace with the object's own.
                if not are_same(shapes, obj.Shape.childShapes(False, False) if obj.BuiltFrom else []):
                    obj.Shape = Part.Compound(shapes)
                obj.BuiltFrom = wanted
        for other in self.linked(obj):
            with suppress(InputError):
                if is_a(other, ElementProxy) and other.BuiltFrom != digest(other):
                    other.touch()

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name == "Shape" and not self.is_replaying(obj):
            obj.BuiltFrom = ""
        super().onChanged(obj, name)

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name in ("Through", "Cable", "Members", "Cables") and not self.is_replaying(obj):
            for other in self.linked(obj):
                other.touch()


class Joining(ElementProxy):
    """What links to parts in order to connect them."""

    colour = (0.36, 0.38, 0.42)

    def applied_to(self, obj: DocumentObject, record: Element) -> Element:
        """One of its parts, as it needs that part to be."""
        return record


@remembered
def joinings(part: DocumentObject) -> list[DocumentObject]:
    users = (u for u in depend_on_users(part) if is_a(u, Joining) and part in u.Proxy.linked(u))
    return sorted(users, key=lambda user: user.ID)
