"""Text files as people save them, and writing that never leaves half a file."""

import codecs
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from kingpost.errors import InputError
from kingpost.limits import FILE_SIZE, MEGABYTE, Limit

FilePath = str | os.PathLike[str]


def read_text(path: FilePath, size: Limit = FILE_SIZE) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    return decoded(read_bytes(path, size))


def read_bytes(path: FilePath, size: Limit = FILE_SIZE) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size.require(os.fstat(file.fileno()).st_size / MEGABYTE)
            # A pipe has no size until it ends.
            chunks = []
            while chunk := file.read(MEGABYTE):
                chunks.append(chunk)
                size.require(len(chunks))
            return b"".join(chunks)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    except ValueError:
        raise InputError("cannot be read: that is no file name") from None


def named_in(path: FilePath, name: str) -> Path:
    """A file that another names. Reading a pipe or a device in its place might never end."""
    found = Path(path).parent / name
    with suppress(OSError):
        if found.exists() and not found.is_file():
            raise InputError(f"{found}: cannot be read: it is not a file")
    return found


def decoded(data: bytes, code_page: str | None = None) -> str:
    """`code_page` is for text that has no mark and is not UTF-8."""
    try:
        return data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        if code_page and error.encoding == "utf-8" and not data.startswith(codecs.BOM_UTF8):
            return data.decode(code_page, "replace")
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: is not UTF-8 or UTF-16 text; save the file as UTF-8") from None


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8-sig"


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode())


def write_bytes(path: FilePath, data: bytes) -> None:
    write_together({path: data})


def write_together(files: Mapping[FilePath, bytes]) -> None:
    """No file is replaced unless all can be written."""
    with ExitStack() as waiting:
        for path, data in files.items():
            target = waiting.enter_context(_replacing(Path(path)))
            with target.open("wb") as file:
                file.write(data)
                file.flush()
                if target.is_file():
                    os.fsync(file.fileno())


def require_writable(path: Path) -> None:
    """Renaming needs no right to the file itself, so it would replace a read-only one."""
    if path.exists() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"{path}: cannot be written: it is read-only")


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete."""
    try:
        if path.exists() and not path.is_file():
            yield path  # a device or pipe is written to, never replaced
            return
        target = path.resolve()
        require_writable(path)
        scratch = target.with_name(f".kingpost-{uuid4().hex}.tmp")
        try:
            yield scratch
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
