"""Which of the model's members or combinations a table's names stand for."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping

from kingpost.errors import InputError, located, unknown
from kingpost.files.forces.rows import Row

OTHERS = "*"
Names = Mapping[str, str | None]
"""From the table's name to the model's. None skips it; under "*", all that the model lacks."""


def matcher(known: Collection[str]) -> Callable[[str], str | None]:
    """Finds the same name, or the only one that differs in capitals, spaces or a whole number's ".0"."""
    exact = set(known)
    alike: dict[str, str | None] = {}
    for name in exact:
        alike[_folded(name)] = None if _folded(name) in alike else name
    return lambda name: name if name in exact else alike.get(_folded(name))


def resolved(what: str, rows: Iterable[Row], known: Collection[str], chosen: Names) -> dict[str, str | None]:
    """`what` is "member" or "combination"."""
    places: dict[str, str] = {}
    for row in rows:
        places.setdefault(getattr(row, what), row.place)
    for name in chosen.keys() - places.keys() - {OTHERS}:
        raise unknown(f"{what} of the table", name, places)
    if chosen.get(OTHERS):
        raise InputError(f'"{OTHERS}" can only be skipped, not given a {what}')
    found: dict[str, str | None] = {}
    sources: dict[str, str] = {}
    match = matcher(known)
    for name, place in places.items():
        with located(place):
            wanted = chosen.get(name, name)
            target = found[name] = match(wanted) if wanted else None
            if wanted and not target and (name in chosen or OTHERS not in chosen):
                raise InputError(f"{unknown(what, wanted, known)} (map or skip it with --{what})")
            if target and _folded(sources.setdefault(target, name)) != _folded(name):
                raise InputError(f'"{sources[target]}" and "{name}" both stand for the {what} "{target}"')
    return found


def _folded(name: str) -> str:
    words = unicodedata.normalize("NFC", name).casefold().split()
    return re.sub(r"^(\d+)[.,]0$", r"\1", " ".join(words))
