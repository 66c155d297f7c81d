"""Zip archives of XML, as xlsx and .FCStd are, looked through before anything parses them."""

import io
import zlib
from contextlib import suppress
from typing import IO
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import kingpost.limits as limits
from kingpost.errors import InputError, located

CHUNK = 2**16
ENTRY_MARK = b"PK\x01\x02"
ALWAYS_UNPACKED = 20 * limits.MEGABYTE


class _RootReachedError(Exception):
    """A document type can only be declared before the root."""


def opened_archive(data: bytes, damaged: str) -> ZipFile:
    """One that is whole and within the limits, and whose XML has no entities. Raises InputError."""
    limits.ARCHIVE_ENTRIES.require(data.count(ENTRY_MARK))
    try:
        archive = ZipFile(io.BytesIO(data))
        _look_through(archive, len(data))
    except InputError:
        raise
    except (BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError):
        raise InputError(damaged) from None
    return archive


def _look_through(archive: ZipFile, packed_size: int) -> None:
    # zipfile unpacks no more than an entry declares, except with bzip2 and LZMA.
    size = sum(entry.file_size for entry in archive.infolist())
    limits.UNPACKED_SIZE.require(size / limits.MEGABYTE)
    if size > ALWAYS_UNPACKED:
        limits.INFLATION.require(size / packed_size)
    tags = 0
    for entry in archive.infolist():
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile
        with archive.open(entry) as file, located(entry.filename):
            _refuse_document_type(file)
        with archive.open(entry) as file:
            while chunk := file.read(CHUNK):
                tags += chunk.count(b"<")
                limits.XML_TAGS.require(tags)


def _refuse_document_type(file: IO[bytes]) -> None:
    """Entities and outside files are declared there, and no spreadsheet or FreeCAD writes one."""

    def refuse(*_: object) -> None:
        raise InputError("declares an XML document type, whose entities could read other files")

    def stop(*_: object) -> None:
        raise _RootReachedError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    with suppress(_RootReachedError, expat.ExpatError, LookupError):
        parser.Parse(start := file.read(CHUNK), False)
        # What is no XML has failed by now, so this is a prologue that could hide one further on.
        if len(start) == CHUNK:
            raise InputError("does not reach its first XML element")
