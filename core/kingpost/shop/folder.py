"""Replacing the files of an earlier export: all or none, and without losing anything of the user's."""

import json
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from hashlib import sha256
from itertools import count
from pathlib import Path
from uuid import uuid4

from kingpost.errors import InputError, located
from kingpost.files.text import read_bytes, require_writable

RECORD = ".kingpost-shop.json"
SUPERSEDED = "superseded"
BILL, MEMBERS = "bill-of-materials", "members.btlx"
OUR_NAMES = re.compile(
    rf"position-[0-9]{{3,}}\.(dxf|svg)|{BILL}\.(csv|xlsx)|{re.escape(MEMBERS)}", re.IGNORECASE
)


def position_file(number: int, suffix: str) -> str:
    """It holds nothing that a user typed, so it suits every file system."""
    return f"position-{number:03}.{suffix}"


def replace_files(folder: Path, files: Mapping[str, bytes], source: bytes) -> list[Path]:
    """Earlier files stay only if they came from the same `source`. Returns those that were set aside."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _scratch(folder) as scratch:
            return _replace(folder, scratch, files, _digest(source))
    except UnicodeEncodeError:
        raise InputError(
            f"{folder}: cannot be written: the system's locale lacks a letter of its name"
        ) from None
    except OSError as error:
        reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        place = error.filename if error.filename and ".kingpost-" not in str(error.filename) else folder
        raise InputError(f"{place}: cannot be written: {reason}") from None


def _replace(folder: Path, scratch: Path, files: Mapping[str, bytes], source: str) -> list[Path]:
    earlier = _record(folder)
    record = {name: _digest(data) for name, data in files.items()}
    moves, set_aside = [], []
    for path in sorted(path for path in folder.iterdir() if OUR_NAMES.fullmatch(path.name)):
        if earlier.get("source") == source and path.name in earlier and path.name not in files:
            record[path.name] = earlier[path.name]
            continue
        with located(str(path)):
            is_untouched = _digest(read_bytes(path)) in (earlier.get(path.name), record.get(path.name))
        require_writable(path)
        if not is_untouched:
            set_aside.append(_free_name(folder / SUPERSEDED, path))
        moves.append((path, scratch / f"old {path.name}" if is_untouched else set_aside[-1]))
    listing = json.dumps({"source": source, **record}, indent=1).encode()
    for name, data in {**files, RECORD: listing}.items():
        (scratch / name).write_bytes(data)
        moves.append((scratch / name, folder / name))
    if set_aside:
        (folder / SUPERSEDED).mkdir(exist_ok=True)
    _move_all(moves)
    return set_aside


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    # Not by tempfile: on Windows, files from its folders may be readable only by their owner.
    scratch = folder / f".kingpost-{uuid4().hex}.tmp"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """On Windows, a file that another program has open cannot be moved."""
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise


def _record(folder: Path) -> dict[str, str]:
    """The digest of each file as it was written. Without it, every file counts as the user's."""
    with suppress(OSError, ValueError, RecursionError):
        if isinstance(record := json.loads((folder / RECORD).read_bytes()), dict):
            return record
    return {}


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def _free_name(folder: Path, path: Path) -> Path:
    names = (folder / f"{path.stem}-superseded-{number}{path.suffix}" for number in count(1))
    return next(name for name in names if not name.exists())
