"""What all connectors share: links to their parts, and loads."""

from collections.abc import Mapping
from typing import Any, ClassVar

from freecad.kingpost.objects.element import COMBINATION, Joining
from freecad.kingpost.objects.fields import FORCE, LINKS, MOMENT, Field, Rows
from freecad.kingpost.placements import DocumentObject
from kingpost.model.record import to_data

FORCES, MOMENTS = ("Fx", "Fy", "Fz"), ("Mx", "My", "Mz")
LOADS = Rows(
    "Load",
    "loads",
    "Loads",
    "How many loads there are: one for each combination",
    (
        COMBINATION,
        Field("On", "on", LINKS, "", "The parts that it exerts the load on; the others take the opposite"),
        *(Field(name, name, FORCE, "", f"Design force along global {name[1]}") for name in FORCES),
        *(
            Field(f"{name}InKNm", name, MOMENT, "", f"Design moment in kNm about global {name[1]}")
            for name in MOMENTS
        ),
    ),
    packs=True,
)


class Connector(Joining):
    parts_key: ClassVar[str] = "through"
    lists = (LOADS,)

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        return list(getattr(obj, self.parts_key.capitalize()))

    def read(self, obj: DocumentObject) -> dict[str, Any]:
        data = super().read(obj)
        for load in data["loads"]:
            load["force"], load["moment"] = (
                [load.pop(name) for name in names] for names in (FORCES, MOMENTS)
            )
        return data

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        loads = [
            dict(
                zip(FORCES + MOMENTS, load.force + load.moment, strict=True),
                combination=load.combination,
                on=[objects[name] for name in load.on],
            )
            for load in record.loads
        ]
        links = {
            self.parts_key: [objects[name] for name in record.joins],
            "cable": objects.get(getattr(record, "cable", "")),
        }
        self.write(obj, to_data(record) | links | {"loads": loads})

    def edited(self, obj: DocumentObject, name: str) -> None:
        super().edited(obj, name)
        if name == LOADS.counter.name:
            for _, (_, on, *_) in LOADS.existing(obj):
                if not on.read(obj):
                    first = obj.LoadPacked_On if LOADS.packing.size(obj) else obj.Load1_On
                    on.write(obj, first or self.linked(obj)[:1])
