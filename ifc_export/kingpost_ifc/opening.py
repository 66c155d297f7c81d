"""Opening somebody else's IFC file.

ifcopenshell reads what it can of a damaged file, drops raw umlauts, and in some versions ends the process
over a stray backslash. So the text is checked and made regular before the parser sees it.
"""

import io
import re
import zlib
from graphlib import CycleError, TopologicalSorter
from typing import Any
from zipfile import BadZipFile, ZipFile

from kingpost.errors import InputError, located
from kingpost.files.text import FilePath, decoded, read_bytes
from kingpost.packages import imported

LARGEST_UNPACKED_MB = 500
# Programs wrote "IFC4X3" before its addenda were named, and ifcopenshell 0.9 knows only the last.
SCHEMAS = {"IFC2X3": "IFC2X3", "IFC4": "IFC4"} | {
    f"IFC4X3{end}": "IFC4X3_ADD2" for end in ("", "_TC1", "_ADD1", "_ADD2")
}
STRING_OR_COMMENT = re.compile(r"'[^']*(?:''[^']*)*'|/\*.*?\*/", re.DOTALL)
ESCAPE_OR_IRREGULAR = re.compile(
    r"(\\(?:\\|X\\[0-9A-F]{2}|X2\\(?:[0-9A-F]{4})+\\X0\\|X4\\(?:[0-9A-F]{8})+\\X0\\"
    r"|S\\(?:''|[ -&(-~])|P[A-I]\\))|[^ -\[\]-~]"
)
SCHEMA_NAME = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'")
STATEMENT = re.compile(
    r"""\s*(?:(?:END-)?ISO-10303-21|HEADER|DATA|ENDSEC|(?:#\d+\s*=\s*|FILE_)\w+\s*\([\w\s#$*.,()+"'-]*\))\s*"""
)
# An unknown word of an enumeration, or a value too many, loses nothing that Kingpost reads.
LOSS = re.compile(r"(?:Entity with name|Instance reference|Overwriting instance).*")
TOO_FEW_VALUES = re.compile(r"Expected (\d+) attribute values, found (\d+) for instance (#\d+)")
NESTING = (
    "IfcLocalPlacement",
    "IfcMappedItem",
    "IfcRepresentationMap",
    "IfcRepresentation",
    "IfcBooleanResult",
)


def open_ifc(path: FilePath) -> Any:
    """The `ifcopenshell.file` of an .ifc or .ifczip file. Raises InputError unless all of it can be read."""
    ifcopenshell = imported("ifcopenshell", "reading IFC")
    with located(str(path)):
        data = read_bytes(path)
        text = _regular(decoded(_unpacked(data) if data.startswith(b"PK") else data, "cp1252"))
        ifcopenshell.get_log()
        try:
            file = ifcopenshell.file.from_string(text)
            is_read = bool(file.good()) and bool(file.by_type("IfcProject"))
        except (ifcopenshell.Error, RuntimeError, OSError):
            is_read = False
        _refuse_losses(ifcopenshell.get_log())
        if not is_read:
            raise InputError("is damaged: its header cannot be read, or it has no IfcProject")
        _refuse_loops(file)
        return file


def _unpacked(data: bytes) -> bytes:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            entries = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
            ]
            if len(entries) != 1:
                raise InputError(f"is an archive with {len(entries)} .ifc files; it must hold one")
            if entries[0].file_size > LARGEST_UNPACKED_MB * 10**6:
                raise InputError(f"unpacks to more than the limit of {LARGEST_UNPACKED_MB} MB")
            with archive.open(entries[0]) as packed:
                return packed.read(entries[0].file_size)
    except (BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"is an archive that is truncated, damaged or locked ({error})") from None


def _regular(text: str) -> str:
    """The same content in plain ASCII, without comments."""
    skeleton = STRING_OR_COMMENT.sub(_emptied, text)
    if not skeleton.lstrip().startswith("ISO-10303-21"):
        raise InputError("is no IFC file: it does not begin with ISO-10303-21 (ifcXML cannot be read)")
    if "END-ISO-10303-21" not in text:
        raise InputError("is truncated: it does not end with END-ISO-10303-21; ask for the file again")
    _refuse_broken_statements(skeleton.rstrip("\0\x1a \t\r\n"))
    text = STRING_OR_COMMENT.sub(_escaped, text).strip("\0\x1a \t\r\n")
    named = SCHEMA_NAME.search(text)
    name = named[1] if named else ""
    if named is None or name.upper() not in SCHEMAS:
        raise InputError(f'has the unknown schema "{name}"; IFC2X3, IFC4 and IFC4X3 can be read')
    return f"{text[: named.start(1)]}{SCHEMAS[name.upper()]}{text[named.end(1) :]}\n"


def _emptied(match: re.Match[str]) -> str:
    return ("''" if match[0].startswith("'") else "") + "\n" * match[0].count("\n")


def _escaped(match: re.Match[str]) -> str:
    if not match[0].startswith("'"):
        return " "
    return ESCAPE_OR_IRREGULAR.sub(_escape, match[0].replace("\r", "").replace("\n", ""))


def _escape(match: re.Match[str]) -> str:
    text = match[0]
    if text.startswith("\\X2\\"):  # some programs put surrogate pairs here, which the parser drops
        text = bytes.fromhex(text[4:-4]).decode("utf-16-be", "replace")
    elif match[1]:
        return text
    codes = map(ord, text)
    return "".join(f"\\X2\\{n:04X}\\X0\\" if n <= 0xFFFF else f"\\X4\\{n:08X}\\X0\\" for n in codes)


def _refuse_broken_statements(skeleton: str) -> None:
    line = 1
    for statement in skeleton.removesuffix(";").split(";"):
        if not STATEMENT.fullmatch(statement) or statement.count("(") != statement.count(")"):
            line += statement.removesuffix(statement.lstrip()).count("\n")
            raise InputError(f"line {line}: is damaged: this is no complete IFC statement")
        line += statement.count("\n")


def _refuse_loops(file: Any) -> None:
    """The kernel would follow one until the process ends."""
    order: TopologicalSorter[int] = TopologicalSorter()
    for entity in (entity for kind in NESTING for entity in file.by_type(kind)):
        values = (item for value in entity for item in (value if isinstance(value, tuple) else [value]))
        order.add(entity.id(), *(value.id() for value in values if hasattr(value, "is_a")))
    for relation in file.by_type("IfcRelAggregates"):
        if hasattr(whole := relation.RelatingObject, "is_a") and isinstance(relation.RelatedObjects, tuple):
            order.add(whole.id(), *(part.id() for part in relation.RelatedObjects if hasattr(part, "is_a")))
    try:
        order.prepare()
    except CycleError as error:
        raise InputError(f"is damaged: #{error.args[1][0]} is defined by itself") from None


def _refuse_losses(log: str) -> None:
    if loss := LOSS.search(log):
        raise InputError(f"is damaged: {loss[0].partition(' at offset')[0]}")
    for expected, found, instance in TOO_FEW_VALUES.findall(log):
        if int(found) < int(expected):
            raise InputError(f"is damaged: {instance} has {found} values; its schema demands {expected}")
