"""The model file."""

import json
from dataclasses import replace
from typing import Any

from kingpost.errors import InputError, located, newer_format
from kingpost.files.annex_file import read_annex
from kingpost.files.catalogue import read_catalogue
from kingpost.files.json_text import parse_object
from kingpost.files.text import FilePath, named_in, read_text, write_text
from kingpost.limits import CATALOGUES
from kingpost.memo import collector_paused
from kingpost.model.extent import require_within_limits
from kingpost.model.record import from_data, to_data
from kingpost.model.structure import ELEMENT_LISTS, Model

FORMAT = "kingpost"
VERSION = 1
LINE_LENGTH = 110


def load(path: FilePath) -> Model:
    """Read a model file. Raises InputError."""
    with located(str(path)), collector_paused():
        data = parse_object(read_text(path), "a model file")
        _take_header(data)
        require_within_limits(data, ELEMENT_LISTS)
        _take_annex_file(data.get("settings"), path)
        catalogues = data.pop("catalogues", [])
        if not isinstance(catalogues, list) or not all(isinstance(name, str) for name in catalogues):
            raise InputError("catalogues: must be a list of file names")
        CATALOGUES.require(len(catalogues))
        own = from_data(Model, {"cable_types": data.get("cable_types", ())})
        listed = [entry for name in catalogues for entry in read_catalogue(named_in(path, name))]
        data["cable_types"] = replace(own, cable_types=(*own.cable_types, *listed)).cable_types
        return from_data(Model, data)


def save(model: Model, path: FilePath) -> None:
    """Write a model file. An existing file is replaced only by a complete one."""
    write_text(path, _laid_out({"format": FORMAT, "version": VERSION, **to_data(model)}, "") + "\n")


def _take_header(data: dict[str, Any]) -> None:
    if data.pop("format", None) != FORMAT:
        raise InputError(f'format: must be "{FORMAT}"; this is not a Kingpost model')
    version = data.pop("version", None)
    if type(version) in (int, float) and version > VERSION:
        raise newer_format(version, VERSION)
    if isinstance(version, bool) or version != VERSION:
        raise InputError(f"version: this Kingpost reads format version {VERSION}, not {json.dumps(version)}")


def _take_annex_file(settings: Any, path: FilePath) -> None:
    name = settings.get("annex") if isinstance(settings, dict) else None
    if isinstance(name, str) and name.lower().endswith(".json"):
        with located("settings: annex"):
            if "own_annex" in settings:
                raise InputError("names a file, so own_annex must be left out")
            settings["annex"], settings["own_annex"] = read_annex(named_in(path, name))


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
