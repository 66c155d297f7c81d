"""All files for the shop, made in memory and then written together."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from kingpost.checks.result import Result
from kingpost.drawing.parts import part_drawing
from kingpost.errors import InputError
from kingpost.files.text import FilePath
from kingpost.geometry.scene import Scene
from kingpost.model.record import to_data
from kingpost.model.structure import Model
from kingpost.progress import steps
from kingpost.shop.bill import as_csv, as_xlsx, bill
from kingpost.shop.btlx.document import btlx_file, btlx_part
from kingpost.shop.delivery import Delivery
from kingpost.shop.dxf import plate_dxf
from kingpost.shop.folder import BILL, MEMBERS, position_file, replace_files
from kingpost.shop.machinings import UnwritableError
from kingpost.shop.positions import Position, positions
from kingpost.shop.wording import status_line, title_lines
from kingpost.version import __version__


def write(model: Model, result: Result, folder: FilePath, outputs: Collection[str]) -> Delivery:
    if not str(folder) or "\0" in str(folder):
        raise InputError(f"{str(folder)!r} is no folder name")
    maker = _Maker(model, result)
    if not maker.positions:
        raise InputError("the model has no parts")
    files: dict[str, bytes] = {}
    if "dxf" in outputs:
        files |= maker.plates()
    if "btlx" in outputs:
        files |= maker.members()
    if "svg" in outputs:
        files |= maker.drawings()
    listed = bill(model.name, maker.positions, result, maker.gaps)
    for suffix, encode in (("csv", as_csv), ("xlsx", as_xlsx)):
        if suffix in outputs:
            files[f"{BILL}.{suffix}"] = encode(listed)
    source = json.dumps([__version__, to_data(model)]).encode()
    set_aside = replace_files(Path(folder), files, source)
    paths = tuple(Path(folder, name) for name in sorted(files))
    return Delivery(result, paths, tuple(maker.left_out()), tuple(set_aside))


class _Maker:
    def __init__(self, model: Model, result: Result) -> None:
        self.model, self.result = model, result
        self.scene = Scene(model.elements, model.cable_types)
        self.positions = positions(model, self.scene)
        self.gaps: dict[int, list[str]] = defaultdict(list)

    def plates(self) -> dict[str, bytes]:
        files = {}
        for position in steps("Writing DXF", [p for p in self.positions if p.first.flat]):
            with self._noting_gaps(position, "No DXF"):
                title = title_lines(position, self.result)
                files[position_file(position.number, "dxf")] = plate_dxf(position.first, title)
        for position in (p for p in self.positions if p.article.kind == "steel solid"):
            self.gaps[position.number].append("No DXF: it is not a flat plate without openings.")
        return files

    def members(self) -> dict[str, bytes]:
        parts, missing = [], []
        for position in steps("Writing BTLx", [p for p in self.positions if p.article.kind == "timber"]):
            missing.append(str(position.number))
            with self._noting_gaps(position, "Not in BTLx"):
                comment = ". ".join(title_lines(position, self.result)[2:])
                parts.append(btlx_part(position, self.model.name, comment))
                missing.pop()
        comment = status_line(self.result) + (f" Left out: position {', '.join(missing)}." if missing else "")
        return {MEMBERS: btlx_file(self.model.name, comment, parts)} if parts else {}

    def drawings(self) -> dict[str, bytes]:
        files = {}
        for position in steps("Drawing the parts", [p for p in self.positions if p.first.piece]):
            with self._noting_gaps(position, "No drawing"):
                files[position_file(position.number, "svg")] = self._sheet(position).encode()
        return files

    def left_out(self) -> Iterator[str]:
        for position in self.positions:
            names = ", ".join(f'"{owner}"' for owner in position.owners)
            yield from (f"Position {position.number} ({names}). {gap}" for gap in self.gaps[position.number])

    def _sheet(self, position: Position) -> str:
        name = position.first.owner
        if not self.scene.piece(name).is_closed:
            raise UnwritableError("its mesh is open")
        try:
            return part_drawing(self.scene, name, title_lines(position, self.result))
        except InputError as error:
            raise UnwritableError(str(error)) from None

    @contextmanager
    def _noting_gaps(self, position: Position, lack: str) -> Iterator[None]:
        try:
            yield
        except UnwritableError as error:
            self.gaps[position.number].append(f"{lack}: {error}.")
