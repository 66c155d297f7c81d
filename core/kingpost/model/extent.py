"""Whether a model is small enough to be checked."""

from collections.abc import Iterable
from typing import Any

import kingpost.limits as limits


def require_within_limits(model: object, element_lists: Iterable[str]) -> None:
    """It also takes what a file holds, so as to refuse that before its records are built."""
    elements = [element for name in element_lists for element in _listed(model, name)]
    limits.ELEMENTS.require(len(elements))
    combinations = len(_listed(model, "combinations"))
    limits.COMBINATIONS.require(combinations)
    limits.PRODUCTS.require(len(_listed(model, "cable_types")))
    fasteners = sum(len(_listed(group, "points")) for group in _listed(model, "fastener_groups"))
    limits.FASTENERS.require(fasteners)
    limits.FORCE_ROWS.require(sum(len(_listed(e, "forces")) + len(_listed(e, "loads")) for e in elements))
    limits.CASES_TO_CHECK.require((len(elements) + fasteners) * combinations)


def counts_in(element: object) -> list[int]:
    """All that the limits count of it."""
    return [len(_listed(element, key)) for key in ("points", "forces", "loads")]


def _listed(holder: object, key: str) -> Any:
    value = holder.get(key) if isinstance(holder, dict) else getattr(holder, key, ())
    return value if isinstance(value, list | tuple) else ()
