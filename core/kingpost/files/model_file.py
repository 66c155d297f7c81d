"""The model file."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from kingpost.errors import InputError, located
from kingpost.files.catalogue import read_catalogue
from kingpost.files.text import FilePath, read_text, write_text
from kingpost.model.record import from_data, require_distinct, to_data
from kingpost.model.structure import Model

FORMAT = "kingpost"
VERSION = 1
LINE_LENGTH = 110


def load(path: FilePath) -> Model:
    """Read a model file. Raises InputError."""
    with located(str(path)):
        data = _parse(read_text(path))
        _take_header(data)
        catalogues = data.pop("catalogues", [])
        if not isinstance(catalogues, list) or not all(isinstance(name, str) for name in catalogues):
            raise InputError("catalogues: must be a list of file names")
        own = from_data(Model, {"cable_types": data.get("cable_types", ())})
        listed = [entry for name in catalogues for entry in read_catalogue(Path(path).parent / name)]
        data["cable_types"] = replace(own, cable_types=(*own.cable_types, *listed)).cable_types
        return from_data(Model, data)


def save(model: Model, path: FilePath) -> None:
    """Write a model file. An existing file is replaced only by a complete one."""
    write_text(path, _laid_out({"format": FORMAT, "version": VERSION, **to_data(model)}, "") + "\n")


def _parse(text: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError("the file is empty")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeated_keys, parse_int=_integer)
    except json.JSONDecodeError as error:
        truncated = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends early; it may be truncated" if truncated else error.msg
        raise InputError(f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError("lists are nested too deeply for a model file") from None
    if not isinstance(data, dict):
        raise InputError("a model file is a JSON object with keys")
    return data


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


def _take_header(data: dict[str, Any]) -> None:
    if data.pop("format", None) != FORMAT:
        raise InputError(f'format: must be "{FORMAT}"; this is not a Kingpost model')
    version = data.pop("version", None)
    if isinstance(version, bool) or version != VERSION:
        raise InputError(f"version: this Kingpost reads format version {VERSION}, not {json.dumps(version)}")


def _laid_out(value: Any, indent: str) -> str:
    """JSON that keeps on one line whatever fits on one."""
    line = json.dumps(value, ensure_ascii=False)
    if len(indent) + len(line) < LINE_LENGTH or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        rows = [f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
    else:
        rows = [inner + _laid_out(item, inner) for item in value]
    return f"{line[0]}\n" + ",\n".join(rows) + f"\n{indent}{line[-1]}"
