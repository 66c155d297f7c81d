"""FreeCAD properties, declared once and read or written in the core's units."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import FreeCAD

from freecad.kingpost.objects.packing import Packing
from freecad.kingpost.placements import DocumentObject, plain, vector
from kingpost import InputError

MOST_ROWS, LONGEST_UNPACKED = 500, 50
SHOWN, READ_ONLY, HIDDEN = 0, 1, 2
Conditions = tuple[tuple[str, tuple[Any, ...]], ...]
"""Other properties, each with its values for which something counts."""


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
EDGE = Kind("App::PropertyLinkSubGlobal")
LINKS = Kind("App::PropertyLinkListGlobal")
EMPTY = {TEXT: "", SWITCH: False, POINTS: (), LINK: None}


@dataclass(frozen=True, eq=False)
class Field:
    """`key` is the record's, with dots for nesting, or None where the proxy translates.

    An `optional` that is 0 is unset.
    """

    name: str
    key: str | None
    kind: Kind
    group: str
    tip: str
    default: Any = None
    optional: bool = False
    choices: Sequence[str] | Callable[[Any], Sequence[str]] = ()
    shown_if: Conditions = ()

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
        elif self.choices and not callable(self.choices):
            self.offer(obj, getattr(obj, self.name))

    def restore_unit(self, obj: DocumentObject) -> None:
        """An expression imposes its own unit, and FreeCAD 0.20 forgets that of a plain quantity on saving."""
        if self.kind.unit and getattr(obj, self.name).Unit != (unit := _unit(self.kind.unit)):
            setattr(obj, self.name, unit)

    def unit_of_expression(self, obj: DocumentObject, expression: str) -> Any:
        """None if it has none."""
        try:
            unit = getattr(obj.evalExpression(expression), "Unit", None)
        except Exception as error:
            # Some of FreeCAD's errors print as a dictionary.
            cause = told[1] if (told := re.search("'sErrMsg': '([^']+)'", str(error))) else error
            raise InputError(f"{self.name}: its expression cannot be worked out: {cause}") from None
        return unit if unit is not None and any(unit.Signature) else None

    def offer(self, obj: DocumentObject, chosen: str) -> None:
        """A choice that is no longer on offer stays, so that the error can name it."""
        offer(obj, self.name, list(dict.fromkeys([*self._offered(obj), chosen])), chosen)

    def _offered(self, obj: DocumentObject) -> Sequence[str]:
        return self.choices(obj.Document) if callable(self.choices) else self.choices

    def applies(self, obj: DocumentObject) -> bool:
        return all(getattr(obj, name, None) in values for name, values in self.shown_if)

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

    def set(self, obj: DocumentObject, value: Any) -> None:
        """To a value as FreeCAD holds it."""
        if self.kind is CHOICE:
            self.offer(obj, value)
        else:
            setattr(obj, self.name, value)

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


@dataclass(frozen=True, eq=False)
class Rows:
    """A list, as numbered groups of properties: Force1_N, Force2_N and so on.

    One that `packs` is packed when many rows are written at once. Those rows have no properties, and share
    the links of the row `Packed`.
    """

    prefix: str
    key: str
    group: str
    tip: str
    columns: tuple[Field, ...]
    shown_if: Conditions = ()
    packs: bool = False

    @cached_property
    def packing(self) -> Packing:
        return Packing(self.prefix, self.group)

    @cached_property
    def shared(self) -> list[Field]:
        return [field for field in _row(self, "Packed") if field.kind is LINKS]

    @cached_property
    def counter(self) -> Field:
        return Field(f"{self.prefix}Count", None, COUNT, self.group, self.tip, shown_if=self.shown_if)

    @property
    def title(self) -> str:
        return self.key.rpartition(".")[2].replace("_", " ").capitalize()

    def row(self, number: int) -> list[Field]:
        return _row(self, number)

    def count(self, obj: DocumentObject) -> int:
        most = self.packing.size(obj) + MOST_ROWS
        return min(max(getattr(obj, self.counter.name), 0), most) * self.counter.applies(obj)

    def numbers(self, obj: DocumentObject) -> range:
        """Of the rows that count and have properties."""
        return range(self.packing.size(obj) + 1, self.count(obj) + 1)

    def names(self, obj: DocumentObject) -> list[str]:
        return [getattr(obj, f"{self.prefix}{row + 1}_Id") for row in range(self.count(obj))]

    def existing(self, obj: DocumentObject) -> Iterator[tuple[int, list[Field]]]:
        """Rows beyond the count are only hidden, so that lowering it by mistake loses nothing."""
        counted = self.numbers(obj)
        for start in dict.fromkeys((1, counted.start)):
            number = start
            while number in counted or hasattr(obj, self.row(number)[0].name):
                yield number, self.row(number)
                if (number := number + 1) == counted.start:
                    break

    def read(self, obj: DocumentObject) -> list[dict[str, Any]]:
        self._require(getattr(obj, self.counter.name), self.packing.size(obj) + MOST_ROWS)
        packed = self.packing.read(obj)[: self.count(obj)]
        shared = read_fields(obj, self.shared) if packed else {}
        return [row | shared for row in packed] + [read_fields(obj, self.row(n)) for n in self.numbers(obj)]

    def is_packed(self, obj: DocumentObject, rows: Sequence[Mapping[str, Any]]) -> bool:
        """Rows that have properties keep them while they can, since expressions and scripts may use them."""
        keys = [field.key or "" for field in self.shared]
        is_long = self.packs and len(rows) > (MOST_ROWS if any(self.existing(obj)) else LONGEST_UNPACKED)
        return is_long and all(row[key] == rows[0][key] for key in keys for row in rows)

    def _remove_properties(self, obj: DocumentObject) -> None:
        """Left behind, they would seem to count. Raises InputError."""
        names = {field.name for _, row in self.existing(obj) for field in row} & {*obj.PropertiesList}
        for user in (obj, *obj.InList) if names else ():
            texts = [text for pair in user.ExpressionEngine for text in pair]
            if user.isDerivedFrom("Spreadsheet::Sheet") or names & {*re.findall(r"\w+", " ".join(texts))}:
                raise InputError(
                    f'{self.counter.name}: must be at most {MOST_ROWS} while "{user.Label}" may use the rows'
                    " in an expression"
                )
        for name in names:
            obj.removeProperty(name)

    def write(self, obj: DocumentObject, rows: Sequence[Mapping[str, Any]]) -> None:
        if self.is_packed(obj, rows):
            self._remove_properties(obj)
            for field in self.shared:
                field.add(obj)
                field.write(obj, rows[0][field.key or ""])
            links = {field.key for field in self.shared}
            self.packing.write(obj, [{k: v for k, v in row.items() if k not in links} for row in rows])
            setattr(obj, self.counter.name, len(rows))
            return
        self._require(len(rows))
        self.packing.write(obj, ())
        setattr(obj, self.counter.name, len(rows))
        for number, row in enumerate(rows, 1):
            write_fields(obj, self.row(number), row)

    def unpack(self, obj: DocumentObject) -> None:
        """Give every row its properties. Raises InputError."""
        rows, count = self.packing.read(obj), self.count(obj)
        links = {field.key or "": getattr(obj, field.name) for field in self.shared if rows}
        expressions = dict(obj.ExpressionEngine)
        later = {f: getattr(obj, f.name) for number in self.numbers(obj) for f in self.row(number)}
        with self.replaced(obj, max(count, len(rows))), obj.Proxy.writing():
            for number, row in enumerate(rows, 1):
                write_fields(obj, self.row(number), row | links)
            for field, value in later.items():
                field.set(obj, value)
                obj.setExpression(field.name, expressions.get(field.name))
        setattr(obj, self.counter.name, count)

    def rename(self, obj: DocumentObject, renames: Mapping[Any, tuple[str, str]]) -> None:
        """In the packed rows. `renames` holds the old and the new name, by list of choices."""
        for column in (c for c in self.columns if callable(c.choices) and c.choices in renames):
            key, (old, new), rows = column.key or "", renames[column.choices], self.packing.read(obj)
            self.packing.write(obj, [row | {key: new} if row.get(key) == old else row for row in rows])

    def reset(self, obj: DocumentObject, number: int) -> None:
        """Give a row its defaults, if it is there."""
        for field in (field for field in self.row(number) if hasattr(obj, field.name)):
            obj.setExpression(field.name, None)
            if field.kind is CHOICE:
                field.write(obj, field.default or next(iter(obj.getEnumerationsOfProperty(field.name)), ""))
            elif field.kind is not LINKS:
                field.write(obj, field.default if field.default is not None else EMPTY.get(field.kind, 0))

    def remove(self, obj: DocumentObject, number: int) -> None:
        """The rows after it move up, with their expressions."""
        count, expressions = self.count(obj), dict(obj.ExpressionEngine)
        with obj.Proxy.adjusting():
            for earlier in range(number, count):
                for field, later in zip(self.row(earlier), self.row(earlier + 1), strict=True):
                    field.set(obj, getattr(obj, later.name))
                    obj.setExpression(field.name, expressions.get(later.name))
        setattr(obj, self.counter.name, count - 1)

    @contextmanager
    def replaced(self, obj: DocumentObject, count: int) -> Iterator[None]:
        """By so many fresh rows, to be filled in. Nothing counts as renamed; an InputError restores all."""
        self._require(count)
        packed = self.packing.state(obj)
        proxy, old_count, expressions = obj.Proxy, self.count(obj), dict(obj.ExpressionEngine)
        before = {field: getattr(obj, field.name) for _, row in self.existing(obj) for field in row}
        try:
            with proxy.adjusting():
                self.packing.write(obj, ())
                setattr(obj, self.counter.name, count)
                proxy.add_properties(obj)
                for number in range(1, count + 1):
                    self.reset(obj, number)
                yield
        except InputError:
            with proxy.adjusting():
                self.packing.restore(obj, packed)
                setattr(obj, self.counter.name, old_count)
                for field, value in before.items():
                    field.set(obj, value)
                    obj.setExpression(field.name, expressions.get(field.name))
            raise
        finally:
            proxy.onChanged(obj, self.counter.name)

    def _require(self, count: int, most: int = MOST_ROWS) -> None:
        if not 0 <= count <= most:
            raise InputError(f"{self.counter.name}: must be between 0 and {most}, not {count}")


@cache
def _row(rows: Rows, number: int | str) -> list[Field]:
    label = f"{rows.prefix}{number}"
    return [
        replace(
            column,
            name=f"{label}_{column.name}",
            group=label,
            shown_if=tuple((f"{label}_{name}", values) for name, values in column.shown_if),
        )
        for column in rows.columns
    ]


@cache
def _unit(name: str) -> Any:
    return FreeCAD.Units.Unit(name)


def offer(obj: DocumentObject, name: str, choices: list[str], chosen: str) -> None:
    if choices != obj.getEnumerationsOfProperty(name):
        setattr(obj, name, choices)
    if getattr(obj, name) != chosen:
        setattr(obj, name, chosen)


def read_fields(obj: DocumentObject, fields: Sequence[Field], lists: Sequence[Rows] = ()) -> dict[str, Any]:
    values = {field.key: field.read(obj) for field in fields if field.key and field.applies(obj)}
    return _nested(values | {rows.key: rows.read(obj) for rows in lists if rows.counter.applies(obj)})


def write_fields(obj: DocumentObject, fields: Sequence[Field], data: Mapping[str, Any]) -> None:
    """A value that needs a switch to count sets that switch, unless the record has its own key for it."""
    switches = {field.name for field in fields if not field.key}
    for field in fields:
        if (value := found(data, field.key or "")) is not None:
            field.write(obj, value)
            for name, (wanted, *others) in field.shown_if:
                if name in switches and not others and getattr(obj, name) != wanted:
                    setattr(obj, name, wanted)
        elif field.optional and (field.applies(obj) or not field.default):
            field.write(obj, EMPTY.get(field.kind, 0))


def found(data: Any, key: str) -> Any:
    """The value under a key with dots, or None."""
    for step in key.split("."):
        if data is not None:
            data = data[int(step)] if step.isdigit() else data.get(step)
    return data


def _nested(values: Mapping[str, Any]) -> Any:
    inner: dict[str, dict[str, Any]] = {}
    for key, value in values.items():
        first, _, rest = key.partition(".")
        inner.setdefault(first, {})[rest] = value
    data = {key: items[""] if "" in items else _nested(items) for key, items in inner.items()}
    return list(data.values()) if "0" in data else data


def when(name: str, *values: Any) -> Conditions:
    return ((name, values or (True,)),)


def when_taken(name: str, key: str, keys: Mapping[str, Sequence[Sequence[str]]]) -> Conditions:
    """For the choices whose records take this key."""
    return when(name, *(kind for kind, lists in keys.items() if any(key in listed for listed in lists)))


def only(conditions: Conditions, *fields: Field) -> tuple[Field, ...]:
    return tuple(replace(field, shown_if=conditions + field.shown_if) for field in fields)
