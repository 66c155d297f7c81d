"""The base of all records: their type hints convert and validate whatever they are given."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from functools import cache
from math import isfinite
from numbers import Real
from sys import intern
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from kingpost.errors import InputError, located, unknown

AnyRecord = TypeVar("AnyRecord", bound="Record")
Converter = Callable[[Any], Any]
LONGEST_QUOTE = 40


@dataclass(frozen=True, kw_only=True)
class Record:
    def __post_init__(self) -> None:
        kind: type = type(self)
        for name, convert in _converters(kind).items():
            try:
                object.__setattr__(self, name, convert(getattr(self, name)))
            except InputError as error:
                separator = " " if isinstance(error, _ItemError) else ": "
                raise InputError(f"{name}{separator}{error}") from None
        self._validate()

    def _validate(self) -> None:
        """Raise InputError where fields that are each valid do not fit together."""


class _ItemError(InputError):
    """Its message starts with the item's id or number, which reads on from the list's name."""


def from_data(kind: type[AnyRecord], data: object) -> AnyRecord:
    """A record from what JSON holds."""
    if isinstance(data, kind):
        return data
    if not isinstance(data, Mapping):
        raise InputError(f"must be an object with keys, not {_quote(data)}")
    known = [field.name for field in fields(kind)]
    for key in data:
        if key not in known:
            raise unknown("key", str(key), known)
    for field in fields(kind):
        if field.name not in data and field.default is MISSING:
            raise InputError(f'the key "{field.name}" is missing')
    return kind(**data)


def to_data(value: Any) -> Any:
    """What JSON should hold. Values that are None or empty are left out."""
    if isinstance(value, Record):
        items = ((field.name, to_data(getattr(value, field.name))) for field in fields(value))
        return {name: item for name, item in items if item not in (None, "", [], {})}
    return [to_data(item) for item in value] if isinstance(value, tuple) else value


def require_distinct(what: str, values: Iterable[object]) -> None:
    seen = set()
    for value in values:
        if value in seen:
            raise InputError(f"{what} {_quote(value)} occurs twice")
        seen.add(value)


@cache
def _converters(kind: type) -> dict[str, Converter]:
    hints = get_type_hints(kind, include_extras=True)
    return {field.name: _converter(hints[field.name]) for field in fields(kind)}


def _converter(hint: Any) -> Converter:
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        plain = _converter(arguments[0])
        return lambda value: _apply(plain(value), arguments[1:])
    if origin in (Union, UnionType):
        (present,) = (_converter(argument) for argument in arguments if argument is not NoneType)
        return lambda value: None if value is None else present(value)
    if origin is Literal:
        return lambda value: _choice(value, arguments)
    if origin is tuple:
        item = _converter(arguments[0])
        return lambda value: _items(value, item, None if arguments[-1] is ... else len(arguments))
    if issubclass(hint, Record):
        return lambda value: from_data(hint, value)
    scalars: dict[type, Converter] = {float: _number, int: _whole_number, str: _text, bool: _truth}
    return scalars[hint]


def _apply(value: Any, rules: Iterable[Callable[[Any], object]]) -> Any:
    for rule in rules:
        rule(value)
    return value


def _items(value: Any, convert: Converter, count: int | None) -> tuple[Any, ...]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"must be a list, not {_quote(value)}")
    items = []
    for number, item in enumerate(value, 1):
        try:
            items.append(convert(item))
        except InputError as error:
            name = item.get("id") if isinstance(item, Mapping) else None
            place = _quote(name) if name and isinstance(name, str) else f"no. {number}"
            raise _ItemError(f"{place}: {error}") from None
    if count is not None and len(items) != count:
        raise InputError(f"must have {count} values, not {len(items)}")
    return tuple(items)


def _choice(value: Any, choices: tuple[Any, ...]) -> Any:
    if isinstance(value, str) and isinstance(choices[0], str):
        if value.strip().lower() not in choices:
            raise unknown("value", value, choices)
        return value.strip().lower()
    if isinstance(value, bool) or value not in choices:
        raise InputError(f"must be one of {', '.join(map(str, choices))}, not {_quote(value)}")
    return choices[choices.index(value)]


def _number(value: Any) -> float:
    if type(value) is float and abs(value) < 1e300:
        # A copy, so that the memory of the parsed file can be given back.
        return value + 0.0 if value else 0.0
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise InputError(f"must be a number, not {_quote(value)}")
    if abs(float(min(max(value, -1e300), 1e300))) == 1e300 or not isfinite(value):
        raise InputError(f"must be a finite number, not {_quote(value).replace('nan', 'NaN')}")
    return float(value) + 0.0


def _whole_number(value: Any) -> int:
    if not _number(value).is_integer():
        raise InputError(f"must be a whole number, not {_quote(value)}")
    return int(value)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"must be text in quotes, not {_quote(value)}")
    if value.isprintable():
        # A large model names each combination thousands of times.
        return intern(value) if type(value) is str else value
    with located(ascii(value[:LONGEST_QUOTE])):
        if any(
            (letter < " " and letter not in "\n\r\t") or "\ud800" <= letter <= "\udfff" for letter in value
        ):
            raise InputError("holds a character that is not text")
    return value


def _truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"must be true or false, not {_quote(value)}")
    return value


def _quote(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    text = "null" if value is None else str(value)
    return text if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}..."
