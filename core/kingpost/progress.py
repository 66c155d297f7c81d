"""How long work tells how far it is. Whoever listens ends the work by raising an exception."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, int, int], None]
"""Gets the stage, how many of its steps are done, and how many there are."""
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_last: ContextVar[tuple[str, int, int] | None] = ContextVar("last", default=None)


@contextmanager
def reported_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def steps(stage: str, items: Collection[Item]) -> Iterator[Item]:
    for done, item in enumerate(items):
        if listener := _listener.get():
            _last.set((stage, done, len(items)))
            listener(stage, done, len(items))
        yield item


def still_working() -> None:
    """Within a long step, so that the work can be ended there too."""
    if (listener := _listener.get()) and (last := _last.get()):
        listener(*last)
