"""A document's objects by their kind, without a search for every question."""

from dataclasses import dataclass, field
from typing import Any

from freecad.kingpost.objects.memory import depend_on_roster, remembered
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject


@dataclass(eq=False)
class Roster:
    """All is in the document's order. `foreign` objects are not Kingpost's."""

    objects: list[DocumentObject]
    foreign: list[DocumentObject]
    _of_kind: dict[type, list[DocumentObject]] = field(default_factory=dict)

    def of_kind(self, kind: type) -> list[DocumentObject]:
        if kind not in self._of_kind:
            self._of_kind[kind] = [obj for obj in self.objects if is_a(obj, kind)]
        return self._of_kind[kind]


@remembered
def roster(document: Any) -> Roster:
    depend_on_roster()
    return Roster(objects := document.Objects, [obj for obj in objects if not is_a(obj, Proxy)])
