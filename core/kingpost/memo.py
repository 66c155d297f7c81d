"""Results that are kept until something changes that their work has read."""

import gc
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from kingpost.errors import InputError

Value = TypeVar("Value")
Key = tuple[Hashable, str | None]
"""What kind of thing, and whose. None stands for the list of names."""


class Memo:
    """Work must reach whatever can change through `get` or `read`, so that no dependency is left unsaid."""

    def __init__(self) -> None:
        self._values: dict[Key, Any] = {}
        self._readers: dict[Key, set[Key]] = defaultdict(set)
        self._compared: dict[Key, Callable[[], object]] = {}
        self.working: list[Key] = []

    def read(self, key: Key) -> None:
        if self.working:
            self._readers[key].add(self.working[-1])

    def get(self, key: Key, work: Callable[[], Value], is_compared: bool = False) -> Value:
        """A compared value reads only inputs, and troubles its readers only if it comes out differently."""
        self.read(key)
        if key not in self._values:
            self.working.append(key)
            try:
                self._values[key] = work()
            finally:
                self.working.pop()
            if is_compared:
                self._compared[key] = work
        return self._values[key]

    def forget(self, keys: Iterable[Key]) -> set[Key]:
        """These, and all that follows from them. Returns what is gone."""
        gone, waiting = set(), list(keys)
        while waiting:
            if (key := waiting.pop()) not in gone and not self._is_unchanged(key):
                gone.add(key)
                self._values.pop(key, None)
                waiting += self._readers.pop(key, ())
        return gone

    def _is_unchanged(self, key: Key) -> bool:
        if work := self._compared.pop(key, None):
            before = self._values.pop(key)
            with suppress(InputError, KeyError):
                if self.get(key, work, True) == before:
                    return True
            self._compared.pop(key, None)
        return False


class Watched(Mapping[str, Value]):
    """A dictionary whose readers the memo notes. Whoever changes `entries` has the memo forget them."""

    def __init__(self, memo: Memo, kind: str, missing: Value | None = None) -> None:
        self._memo, self.kind, self._missing = memo, kind, missing
        self.entries: dict[str, Value] = {}

    def __getitem__(self, name: str) -> Value:
        self._memo.read((self.kind, name))
        return self.entries[name] if self._missing is None else self.entries.get(name, self._missing)

    def __iter__(self) -> Iterator[str]:
        self._memo.read((self.kind, None))
        return iter(sorted(self.entries))

    def __len__(self) -> int:
        self._memo.read((self.kind, None))
        return len(self.entries)


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that keeps most of what it makes, which Python would search for garbage again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
