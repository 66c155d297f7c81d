"""JSON, with errors that name the place."""

import json
import re
from itertools import accumulate
from typing import Any

from kingpost.errors import InputError, located
from kingpost.limits import JSON_VALUES, NESTING
from kingpost.model.record import require_distinct

STEPS = dict(zip(b"[{]}", (1, 1, -1, -1), strict=True))
NEITHER_BRACKET_NOR_QUOTE = bytes(set(range(256)) - set(b'[{]}"'))


def parse_object(text: str, what: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError("the file is empty")
    _require_within_limits(text)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeated_keys, parse_int=_integer)
    except json.JSONDecodeError as error:
        truncated = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends early; it may be truncated" if truncated else error.msg
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    if not isinstance(data, dict):
        raise InputError(f"{what} is a JSON object with keys")
    return data


def _require_within_limits(text: str) -> None:
    JSON_VALUES.require(text.count(",") + text.count("[") + text.count("{"))
    marks = (
        text.encode().replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, NEITHER_BRACKET_NOR_QUOTE)
    )
    brackets = re.sub(rb'"[^"]*"?', b"", marks.replace(b'""', b""))
    NESTING.require(max(accumulate(map(STEPS.__getitem__, brackets)), default=0))


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 18 else float(digits)


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        with located(
            f'"{record["id"]}"' if "id" in record else f'the object that starts with "{pairs[0][0]}"'
        ):
            require_distinct("the key", (key for key, _ in pairs))
    return record
