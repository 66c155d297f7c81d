"""An object that stands for one element of the model.

Links run one way, from a connector to its parts. A part finds its connectors in its InList and reads their
parameters, never their shapes. When a connector has been recomputed, it touches the parts whose holes are out
of date, and FreeCAD rebuilds those in the second pass of the same recompute.
"""

from collections.abc import Mapping
from hashlib import sha256
from typing import Any, ClassVar

import Part

from freecad.kingpost.objects.basis import basis_model, combination_names
from freecad.kingpost.objects.fields import CHOICE, HIDDEN, READ_ONLY, Field
from freecad.kingpost.objects.proxy import Proxy
from freecad.kingpost.placements import DocumentObject, frame_of, global_placement, is_identity, surrounding
from freecad.kingpost.shapes import Shape
from kingpost import InputError
from kingpost.errors import located
from kingpost.geometry.scene import Scene
from kingpost.model.copies import moved
from kingpost.model.identity import new_id
from kingpost.model.record import from_data, to_data
from kingpost.model.structure import validate_against_basis, validate_links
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

    def record(self, obj: DocumentObject) -> Element:
        """In global coordinates. Raises InputError."""
        with located(f'"{obj.Label}"'):
            record = from_data(
                self.record_type, self.data(obj) | {"id": obj.Label, "global_id": obj.GlobalId}
            )
            around = surrounding(obj)
            return record if is_identity(around) else moved(record, frame_of(around))

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        """Take over a record's values. `objects` are those made so far, by id."""
        self.write(obj, to_data(record))

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        """The objects that it connects."""
        return []

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        """In global coordinates."""
        raise NotImplementedError

    def place(self, obj: DocumentObject) -> None:
        """Set the Placement, where that follows from other properties."""

    def execute(self, obj: DocumentObject) -> None:
        """An error marks the object and leaves its last shape."""
        from freecad.kingpost.document.neighbours import neighbourhood

        record, basis = self.record(obj), basis_model(obj.Document)
        elements = neighbourhood(obj)
        with located(f'"{obj.Label}"'):
            validate_against_basis(record, basis)
            validate_links(record, {element.id: element for element in elements})
        shape = self.shape(obj, Scene(elements, basis.cable_types), record)
        with self.adjusting():
            self.place(obj)
            shape.Placement = global_placement(obj).inverse().multiply(shape.Placement)
            # The compound keeps the inner placement, which FreeCAD would replace with the object's own.
            obj.Shape = Part.Compound([shape])
            obj.BuiltFrom = _digest(elements)
        for other in self.linked(obj):
            if other.TypeId == self.object_type and hasattr(other, "BuiltFrom"):
                try:
                    is_current = other.BuiltFrom == _digest(neighbourhood(other))
                except InputError:
                    continue
                if not is_current:
                    other.touch()

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name in ("Through", "Cable") and not self.is_replaying(obj):
            for other in self.linked(obj):
                other.touch()


def _digest(elements: list[Element]) -> str:
    return sha256(repr(sorted(elements, key=lambda element: element.id)).encode()).hexdigest()[:24]
