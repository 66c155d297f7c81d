"""Remembering what pure functions of arrays give, since like parts ask the same."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def by_value(
    most: int, key: Callable[..., object] = lambda *arguments: arguments
) -> Callable[[Function], Function]:
    """For the last `most` calls. `key` picks what counts of the arguments. Results must not be changed."""

    def decorate(function: Function) -> Function:
        known: dict[Hashable, Any] = {}

        @wraps(function)
        def recall(*arguments: Any) -> Any:
            own = _frozen(key(*arguments))
            value = known[own] = known.pop(own) if own in known else function(*arguments)
            if len(known) > most:
                del known[next(iter(known))]
            return value

        return cast(Function, recall)

    return decorate


def _frozen(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype.char, value.tobytes()
    return tuple(map(_frozen, value)) if isinstance(value, tuple | list) else value
