"""Elements by id, and what is connected to each."""

from collections.abc import Iterable, Iterator
from typing import Any

from kingpost.memo import Key, Memo, Watched
from kingpost.model.connectors import Connector, Pin
from kingpost.model.structure import Part
from kingpost.model.values import Element


class Index:
    """All is in the order of the ids. `connectors` are by part, and `pins` by cable."""

    def __init__(self, elements: Iterable[Element] = ()) -> None:
        self.memo = Memo()
        self.elements = Watched[Element](self.memo, "element")
        self.parts = Watched[Part](self.memo, "part")
        self.connectors = Watched[list[Connector]](self.memo, "connectors", [])
        self.pins = Watched[list[Pin]](self.memo, "pins", [])
        self.update(elements)

    def update(self, elements: Iterable[Element]) -> set[Key]:
        """Take these in place of the ones before. Returns the keys that the memo has forgotten."""
        old, new = self.elements.entries, {element.id: element for element in elements}
        changed: list[Key] = []
        for name in [name for name, element in new.items() if old.get(name) is not element]:
            if old.get(name) != new[name]:
                changed += self._replace(name, new[name])
        for name in old.keys() - new.keys() if len(old) > len(new) else ():
            changed += self._replace(name, None)
        return self.memo.forget(changed)

    def _replace(self, name: str, element: Element | None) -> Iterator[Key]:
        before = self.elements.entries.get(name)
        yield from _set(self.elements, name, element)
        yield from _set(self.parts, name, element if isinstance(element, Part) else None)
        for own, is_kept in ((before, False), (element, True)):
            lists: list[tuple[Watched[Any], str]] = []
            if isinstance(own, Connector):
                lists += [(self.connectors, part) for part in own.joins]
            if isinstance(own, Pin) and own.cable:
                lists.append((self.pins, own.cable))
            for watched, holder in lists:
                listed = [other for other in watched.entries.get(holder, ()) if other.id != name]
                yield from _set(watched, holder, sorted(listed + [own] * is_kept, key=lambda e: e.id) or None)


def _set(watched: Watched[Any], name: str, value: object) -> Iterator[Key]:
    before = watched.entries.pop(name, None)
    if value is not None:
        watched.entries[name] = value
    if (before is None) != (value is None):
        yield watched.kind, None
    if before is not value:
        yield watched.kind, name
