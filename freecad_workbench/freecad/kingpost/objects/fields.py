"""FreeCAD properties, declared once and read or written in the core's units."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD

from freecad.kingpost.placements import DocumentObject, plain, vector
from kingpost import InputError

MOST_ROWS = 500
SHOWN, READ_ONLY, HIDDEN = 0, 1, 2


@dataclass(frozen=True)
class Kind:
    """`scale` is how many of FreeCAD's internal units make one of the core's."""

    property_type: str
    scale: float | None = None
    unit: str = ""


# Lengths are Distances, because a Length turns a negative value into 0 without a word.
LENGTH = Kind("App::PropertyDistance", 1, "mm")
ANGLE = Kind("App::PropertyAngle", 1, "deg")
AREA = Kind("App::PropertyArea", 1, "mm^2")
FORCE = Kind("App::PropertyForce", 1e6, "kN")
STRESS = Kind("App::PropertyPressure", 1e3, "MPa")
DENSITY = Kind("App::PropertyQuantity", 1e-9, "kg/m^3")
NUMBER = Kind("App::PropertyFloat")
# FreeCAD takes a moment for an energy and asks for it in eV, so it is a number with the unit in its name.
MOMENT = NUMBER
COUNT = Kind("App::PropertyInteger")
SWITCH = Kind("App::PropertyBool")
TEXT = Kind("App::PropertyString")
CHOICE = Kind("App::PropertyEnumeration")
POSITION = Kind("App::PropertyVectorDistance")
DIRECTION = Kind("App::PropertyVector")
POINTS = Kind("App::PropertyVectorList")
LINK = Kind("App::PropertyLinkGlobal")
LINKS = Kind("App::PropertyLinkListGlobal")


@dataclass(frozen=True)
class Field:
    """`key` is the record's, or None where the proxy translates. An `optional` that is 0 is unset."""

    name: str
    key: str | None
    kind: Kind
    group: str
    tip: str
    default: Any = None
    optional: bool = False
    choices: Sequence[str] | Callable[[Any], Sequence[str]] = ()
    shown_if: tuple[str, tuple[Any, ...]] | None = None
    """Another property, and its values for which this one counts."""

    def add(self, obj: DocumentObject) -> None:
        is_new = not hasattr(obj, self.name)
        if is_new:
            obj.addProperty(self.kind.property_type, self.name, self.group, self.tip)
        self.restore_unit(obj)
        if is_new and self.kind is CHOICE:
            offered = self._offered(obj)
            self.offer(obj, self.default or next(iter(offered), ""))
        elif is_new and self.default is not None:
            self.write(obj, self.default)

    def restore_unit(self, obj: DocumentObject) -> None:
        """An expression imposes its own unit, and FreeCAD 0.20 forgets that of a plain quantity on saving."""
        if self.kind.unit and getattr(obj, self.name).Unit != (unit := FreeCAD.Units.Unit(self.kind.unit)):
            setattr(obj, self.name, unit)

    def unit_of_expression(self, obj: DocumentObject, expression: str) -> Any:
        """None if it has none."""
        try:
            unit = getattr(obj.evalExpression(expression), "Unit", None)
        except Exception as error:
            raise InputError(f"{self.name}: its expression cannot be worked out: {error}") from None
        return unit if unit is not None and any(unit.Signature) else None

    def offer(self, obj: DocumentObject, chosen: str) -> None:
        """A choice that is no longer on offer stays, so that the error can name it."""
        offered = list(dict.fromkeys([*self._offered(obj), chosen]))
        if offered != obj.getEnumerationsOfProperty(self.name):
            setattr(obj, self.name, offered)
        if getattr(obj, self.name) != chosen:
            setattr(obj, self.name, chosen)

    def _offered(self, obj: DocumentObject) -> Sequence[str]:
        return self.choices(obj.Document) if callable(self.choices) else self.choices

    def applies(self, obj: DocumentObject) -> bool:
        return self.shown_if is None or getattr(obj, self.shown_if[0], None) in self.shown_if[1]

    def read(self, obj: DocumentObject) -> Any:
        value = getattr(obj, self.name)
        if self.kind.scale:
            value = float(f"{value.Value / self.kind.scale:.14g}")
        elif self.kind in (POSITION, DIRECTION):
            value = plain(value)
        elif self.kind is LINKS:
            value = [linked.Label for linked in value]
        elif self.kind is LINK:
            value = value and value.Label
        return (value or None) if self.optional else value

    def write(self, obj: DocumentObject, value: Any) -> None:
        if self.kind is CHOICE:
            self.offer(obj, str(value))
            return
        if self.kind.scale:
            value = value * self.kind.scale
        elif self.kind in (POSITION, DIRECTION):
            value = vector(value)
        elif self.kind is POINTS:
            value = [vector(point) for point in value]
        setattr(obj, self.name, value)


@dataclass(frozen=True)
class Rows:
    """A list, as numbered groups of properties: Force1_N, Force2_N and so on."""

    prefix: str
    key: str
    group: str
    tip: str
    columns: tuple[Field, ...]

    @property
    def counter(self) -> Field:
        return Field(f"{self.prefix}Count", None, COUNT, self.group, self.tip)

    def row(self, number: int) -> list[Field]:
        label = f"{self.prefix}{number}"
        return [
            replace(
                column,
                name=f"{label}_{column.name}",
                group=label,
                shown_if=column.shown_if and (f"{label}_{column.shown_if[0]}", column.shown_if[1]),
            )
            for column in self.columns
        ]

    def count(self, obj: DocumentObject) -> int:
        return min(max(getattr(obj, self.counter.name), 0), MOST_ROWS)

    def existing(self, obj: DocumentObject) -> Iterator[tuple[int, list[Field]]]:
        """Rows beyond the count are only hidden, so that lowering it by mistake loses nothing."""
        number = 1
        while number <= self.count(obj) or hasattr(obj, f"{self.prefix}{number}_{self.columns[0].name}"):
            yield number, self.row(number)
            number += 1

    def read(self, obj: DocumentObject) -> list[dict[str, Any]]:
        self._require(getattr(obj, self.counter.name))
        return [read_fields(obj, self.row(number + 1)) for number in range(self.count(obj))]

    def write(self, obj: DocumentObject, rows: Sequence[Mapping[str, Any]]) -> None:
        self._require(len(rows))
        setattr(obj, self.counter.name, len(rows))
        for number, row in enumerate(rows, 1):
            write_fields(obj, self.row(number), row)

    def _require(self, count: int) -> None:
        if not 0 <= count <= MOST_ROWS:
            raise InputError(f"{self.counter.name}: must be between 0 and {MOST_ROWS}, not {count}")


def read_fields(obj: DocumentObject, fields: Sequence[Field]) -> dict[str, Any]:
    return {field.key: field.read(obj) for field in fields if field.key and field.applies(obj)}


def write_fields(obj: DocumentObject, fields: Sequence[Field], data: Mapping[str, Any]) -> None:
    """A value that needs a switch to count turns that switch on."""
    for field in fields:
        value = data.get(field.key or "", 0 if field.optional else None)
        if value is not None:
            field.write(obj, value)
            if field.shown_if and field.shown_if[1] == (True,):
                setattr(obj, field.shown_if[0], True)


def when(name: str, *values: Any) -> tuple[str, tuple[Any, ...]]:
    return name, values or (True,)
