"""The one error that bad input raises, and the wording that its messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

MOST_NAMES_LISTED = 12
LONGEST_MESSAGE = 2000


class InputError(ValueError):
    """Input that Kingpost cannot use. The message names the place and the cause."""

    def __init__(self, message: str) -> None:
        """It may quote a whole file. The place is at its start and the cause may be at its end."""
        half = LONGEST_MESSAGE // 2
        super().__init__(
            message if len(message) <= LONGEST_MESSAGE else f"{message[:half]}...{message[3 - half :]}"
        )


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def newer_format(found: float, known: int) -> InputError:
    return InputError(
        f"has format version {found:g}, from a newer Kingpost; this one reads up to version {known}"
    )


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """An error for a name that is not among `known`, suggesting the nearest one."""
    names, name = list(known), name[:LONGEST_MESSAGE]
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5)
    if nearest:
        hint = f'did you mean "{by_lower_case[nearest[0]]}"?'
    elif names:
        more = ", ..." if len(names) > MOST_NAMES_LISTED else ""
        hint = f"known are {', '.join(names[:MOST_NAMES_LISTED])}{more}"
    else:
        hint = "none is defined"
    return InputError(f'unknown {what} "{name}"; {hint}')
