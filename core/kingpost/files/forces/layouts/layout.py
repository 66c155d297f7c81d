"""What all layouts share: columns found by their titles, and their units."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, ClassVar

from kingpost.errors import InputError, located
from kingpost.files.forces.rows import COMPONENTS, Row, listed
from kingpost.files.forces.sheets import Line, Numbers, Sheet
from kingpost.files.forces.units import QUANTITIES, size_of

WHOLE_SETS = ({*COMPONENTS}, {"N", "Vz", "My"}, {"N"})
"""Those of a space frame, a plane frame and a truss."""
LARGEST_VALUE = 1e9


def load_case(name: str) -> tuple[tuple[str, str]]:
    return (("load-cases", f'"{name}" is a load case, whose forces may lack their partial factors'),)


def envelope(name: str) -> tuple[tuple[str, str]]:
    return (("envelopes", f'"{name}" is an envelope or a spectral result, whose forces do not act together'),)


class Layout:
    """One header, which reads the lines under it in their order."""

    program: ClassVar[str]
    titles: ClassVar[Mapping[str, tuple[str, ...]]]
    """Those that each column may have. Stations and forces are under Kingpost's names."""
    marks: ClassVar[tuple[str, ...]]
    """The columns by which it is recognised."""
    opposite: ClassVar[tuple[str, ...]] = ()
    """The components whose sign is not Kingpost's."""

    @classmethod
    def is_header(cls, titles: Collection[str]) -> bool:
        return all(any(title in titles for title in cls.titles[name]) for name in cls.marks)

    @classmethod
    def is_title(cls, line: Line) -> bool:
        """Whether a line just above the header belongs to this table, not to the one before."""
        return line.is_remark

    def __init__(
        self,
        sheet: Sheet,
        header: Line,
        above: Sequence[Line],
        units: Mapping[str, str],
        workbook: Sequence[Sheet] = (),
    ) -> None:
        """`units` are by quantity, for the columns that have none."""
        self.sheet, self.header, self.above, self.workbook = sheet, header, above, workbook
        self.warnings: list[str] = []
        self.columns: dict[str, int] = {}
        for name, titles in self.titles.items():
            found = [index for index, title in enumerate(self.column_titles()) if title in titles]
            if len(found) > 1:
                raise InputError(f'the column "{header.at(found[1]).text}" occurs twice')
            if found:
                self.columns[name] = found[0]
        self.numeric = {name: self.columns[name] for name in QUANTITIES if name in self.columns}
        self.require_columns()
        self.unit_line = self._unit_line()
        self.sizes = {name: self._size(name, units) for name in self.numeric}

    def column_titles(self) -> list[str]:
        return self.header.titles

    def require_columns(self) -> None:
        if missing := [name for name in COMPONENTS if name not in self.columns]:
            names = listed(self.titles[name][0].upper() for name in missing)
            if {*COMPONENTS} - {*missing} not in WHOLE_SETS:
                raise InputError(f"lacks {names}; export all forces and moments")
            self.warnings.append(f"{self.header.place}: lacks {names}, which are taken as 0")

    def usual_unit(self, quantity: str) -> str:
        """That of a column without one, where the format defines it."""
        return ""

    def identity(self, line: Line, numbers: Numbers) -> dict[str, Any]:
        """The keys of a Row that say whose forces these are, and where."""
        raise NotImplementedError

    def is_caption(self, line: Line) -> bool:
        """Whether the line belongs to the table but holds no forces."""
        return line is self.unit_line

    def row(self, line: Line, numbers: Numbers) -> Row:
        if any(cell.text for index, cell in enumerate(line.cells) if not self.has_title(index)):
            raise InputError("has more cells than the header")
        identity = self.identity(line, numbers)
        values = tuple(
            self.measure(name, line, numbers) * (-1 if name in self.opposite else 1)
            if name in self.columns
            else 0.0
            for name in COMPONENTS
        )
        return Row(self.sheet.name, line.place, values=values, **identity)

    def has_title(self, column: int) -> bool:
        return bool(self.header.at(column).text)

    def text(self, name: str, line: Line) -> str:
        return line.at(self.columns.get(name)).text

    def name(self, name: str, line: Line) -> str:
        if not (text := self.text(name, line)):
            raise InputError(f"{name}: is empty")
        return text

    def measure(self, name: str, line: Line, numbers: Numbers) -> float:
        with located(self.header.at(self.columns[name]).text):
            cell = line.at(self.columns[name])
            if abs(value := cell.number(numbers) * self.sizes[name]) > LARGEST_VALUE:
                raise InputError(f'"{cell.text}" is too large')
            return value

    def _unit_line(self) -> Line | None:
        if line := self.sheet.following.get(self.header.place):
            texts = {name: line.at(column).text for name, column in self.numeric.items()}
            has_unit = any(
                size_of(text, QUANTITIES[name]) or line.at(self.columns[name]).unit
                for name, text in texts.items()
            )
            if has_unit and not any(letter.isdigit() for text in texts.values() for letter in text):
                return line
        return None

    def _size(self, name: str, units: Mapping[str, str]) -> float:
        quantity, heading = QUANTITIES[name], self.header.at(self.columns[name])
        below = self.unit_line.at(self.columns[name]).text if self.unit_line else ""
        stated = [unit for unit in (heading.unit, below) if unit]
        stated = stated or [self._group_unit(name) or units.get(quantity) or self.usual_unit(quantity)]
        if not stated[0]:
            raise InputError(f'"{heading.text}" has no unit; give the units, as in --units kN,m')
        sizes = set()
        for unit in stated:
            if not (size := size_of(unit, quantity)):
                raise InputError(f'unknown unit of {name} "{unit}"; it must be a {quantity}')
            sizes.add(size)
        if len(sizes) > 1:
            raise InputError(f'"{heading.text}" has two units, {listed(stated)}')
        return sizes.pop()

    def _group_unit(self, name: str) -> str:
        """One that stands in the line above, over this column or an earlier one of the same quantity."""
        quantity = QUANTITIES[name]
        alike = [column for other, column in self.numeric.items() if QUANTITIES[other] == quantity]
        columns = sorted((column for column in alike if column <= self.columns[name]), reverse=True)
        cells = (line.at(column) for line in self.above[-1:] for column in columns)
        units = (cell.unit or cell.text for cell in cells if not cell.fault)
        return next((unit for unit in units if size_of(unit, quantity)), "")
