"""An object whose lists give names, which other objects choose from."""

from collections.abc import Callable
from typing import Any, ClassVar

from freecad.kingpost.objects.fields import Rows
from freecad.kingpost.objects.proxy import Proxy, is_a
from freecad.kingpost.placements import DocumentObject

Names = Callable[[Any], list[str]]


class Naming(Proxy):
    """A name that is changed is changed wherever it is chosen."""

    named: ClassVar[tuple[tuple[Rows, Names], ...]]
    _name_before = ""

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name.endswith("_Id"):
            self._name_before = getattr(obj, name)

    def edited(self, obj: DocumentObject, name: str) -> None:
        for rows, names in self.named:
            if not name.startswith(rows.prefix):
                continue
            for number, (first, *_) in rows.existing(obj):
                if not first.read(obj) and name == rows.counter.name:
                    first.write(obj, f"{rows.prefix} {number}")
            renames = self._renames(obj, name, names) if name.endswith("_Id") else {}
            for other in obj.Document.Objects:
                if is_a(other, Proxy) and other is not obj:
                    if name.endswith(("_Id", "Count")):
                        other.Proxy.refresh_choices(other, renames)
                    other.touch()

    def _renames(self, obj: DocumentObject, name: str, names: Names) -> dict[Any, tuple[str, str]]:
        """Every keystroke arrives here, so references wait while the text is another entry's name."""
        waiting = self.__dict__.setdefault("_waiting", {})
        old, new, known = waiting.pop(name, self._name_before), getattr(obj, name), names(obj.Document)
        if known.count(new) > 1:
            waiting[name] = old
        return {} if name in waiting or old in known else {names: (old, new)}
