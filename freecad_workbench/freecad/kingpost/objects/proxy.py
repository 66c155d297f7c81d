"""What all Kingpost objects share: their properties, their version and their state in a file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar

import FreeCAD

from freecad.kingpost.objects.fields import (
    CHOICE,
    FORCE,
    HIDDEN,
    NUMBER,
    READ_ONLY,
    SHOWN,
    Field,
    Rows,
    found,
    read_fields,
    write_fields,
)
from freecad.kingpost.objects.memory import WITHOUT_EFFECT, note_change
from freecad.kingpost.objects.packing import PACKED_VERSION
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError
from kingpost.errors import newer_format

FORMAT_VERSION = 2
TEN_NEWTONS = 1e4


class Stateless:
    """All state is in properties. FreeCAD 0.20 asks for the first pair of methods, 1.0 for the second."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        return None

    dumps = __getstate__
    loads = __setstate__


class Proxy(Stateless):
    icon: ClassVar[str]
    object_type: ClassVar[str] = "Part::FeaturePython"
    fields: ClassVar[tuple[Field, ...]] = ()
    lists: ClassVar[tuple[Rows, ...]] = ()
    main_groups: ClassVar[tuple[str, ...]] = ()
    """Those that its task panel shows first, unfolded."""
    overriding: ClassVar[tuple[Rows, ...]] = ()
    """Lists that replace values given elsewhere, so that its panel must not hide their entries."""
    _is_adjusting = False
    _is_writing = False
    _is_filling = False
    """What counts is settled once, when all is written."""

    @classmethod
    def create(cls, document: Any, label: str) -> DocumentObject:
        from freecad.kingpost.document import results

        results.watch()
        obj, proxy = document.addObject(cls.object_type, cls.__name__), cls()
        obj.Label = label
        obj.addProperty("App::PropertyInteger", "FormatVersion", "Base", "The version of Kingpost's format")
        obj.FormatVersion = FORMAT_VERSION
        proxy.add_properties(obj)
        obj.Proxy = proxy
        _ensure_view(obj)
        return obj

    def add_properties(self, obj: DocumentObject) -> None:
        """Adds those that are missing, and hides those that do not count."""
        obj.setEditorMode("FormatVersion", HIDDEN)
        for field, _ in self.all_fields(obj):
            field.add(obj)
        self.hide_unused(obj)

    def hide_unused(self, obj: DocumentObject) -> None:
        followers = self.followers(obj)
        for field, is_counted in self.all_fields(obj):
            shown = READ_ONLY if field.name in followers else SHOWN
            obj.setEditorMode(field.name, shown if is_counted and field.applies(obj) else HIDDEN)

    def followers(self, obj: DocumentObject) -> set[str]:
        """The properties that follow from others, or give way to them, as it now stands."""
        return set()

    def all_fields(self, obj: DocumentObject) -> Iterator[tuple[Field, bool]]:
        yield from ((field, True) for field in self.fields)
        for rows in self.lists:
            yield rows.counter, True
            counted, is_packed = rows.numbers(obj), bool(rows.packing.size(obj))
            yield from ((field, is_packed) for field in rows.shared if hasattr(obj, field.name))
            for number, row in rows.existing(obj):
                yield from ((field, number in counted) for field in row)

    @classmethod
    @cache
    def _by_name(cls) -> tuple[dict[str, Field], set[str]]:
        """Its fields and the names of its switches, with 1 for the number of any row."""
        fields = [*cls.fields, *(field for rows in cls.lists for field in (rows.counter, *rows.row(1)))]
        return {f.name: f for f in fields}, {switch for f in fields for switch, _ in f.shown_if}

    def refresh_choices(self, obj: DocumentObject, renames: Mapping[Any, tuple[str, str]]) -> None:
        """`renames` holds the old and new name in each list of choices in which one has changed."""
        for field, _ in self.all_fields(obj):
            if field.kind is CHOICE and callable(field.choices):
                chosen = getattr(obj, field.name)
                old, new = renames.get(field.choices, (chosen, chosen))
                field.offer(obj, new if chosen == old else chosen)
        for rows in self.lists:
            # A damaged list is reported when it is read.
            with suppress(InputError):
                rows.rename(obj, renames)

    def read(self, obj: DocumentObject) -> dict[str, Any]:
        if obj.FormatVersion > PACKED_VERSION:
            raise newer_format(obj.FormatVersion, PACKED_VERSION)
        expressions = dict(obj.ExpressionEngine)
        for field, is_counted in self.all_fields(obj) if expressions else ():
            if is_counted and (field.kind.unit or field.kind is NUMBER) and field.name in expressions:
                unit = field.unit_of_expression(obj, expressions[field.name])
                if unit is not None and field.kind is NUMBER:
                    raise InputError(f"{field.name}: is a plain number, so divide its expression by its unit")
                if unit is not None and unit != FreeCAD.Units.Unit(field.kind.unit):
                    raise InputError(
                        f"{field.name}: the unit of its expression is not that of {field.kind.unit}"
                    )
        return read_fields(obj, self.fields, self.lists)

    def write(self, obj: DocumentObject, data: Mapping[str, Any]) -> None:
        self._is_filling = True
        try:
            with self.writing():
                write_fields(obj, self.fields, data)
                for rows in self.lists:
                    rows.write(obj, found(data, rows.key) or ())
        finally:
            self._is_filling = False
            with self.adjusting():
                self._follow_switches(obj)

    def _follow_switches(self, obj: DocumentObject) -> None:
        for rows in self.lists:
            for field in (field for number in rows.numbers(obj) for field in rows.row(number)):
                if not hasattr(obj, field.name):
                    field.add(obj)
        if not self._is_filling:
            self.hide_unused(obj)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Values set inside have their units, however small they are."""
        before, self._is_writing = self._is_writing, True
        try:
            yield
        finally:
            self._is_writing = before

    def row_title(self, obj: DocumentObject, rows: Rows, number: int) -> str:
        return str(number)

    def remove_row(self, obj: DocumentObject, rows: Rows, number: int) -> None:
        rows.remove(obj, number)

    def onDocumentRestored(self, obj: DocumentObject) -> None:
        from freecad.kingpost.document import results

        results.watch()
        note_change(obj, "Proxy")
        was_touched = "Touched" in obj.State
        _ensure_view(obj)
        with self.adjusting():
            # Version 2 only adds properties, whose defaults leave an object as it was.
            self.add_properties(obj)
            obj.FormatVersion = max(obj.FormatVersion, FORMAT_VERSION)
        if not was_touched:
            obj.purgeTouched()

    def onChanged(self, obj: DocumentObject, name: str) -> None:
        if name in WITHOUT_EFFECT:
            return
        # FreeCAD tells its observers later than this.
        note_change(obj, name)
        if self.is_replaying(obj):
            return
        (fields, switches), in_first_row = self._by_name(), re.sub(r"^([A-Za-z]+)\d+_", r"\g<1>1_", name)
        with self.adjusting():
            if name.endswith("Count") or (in_first_row in switches and not self._is_filling):
                self._follow_switches(obj)
            if in_first_row in fields and fields[in_first_row].kind.unit:
                field = replace(fields[in_first_row], name=name)
                field.restore_unit(obj)
                if field.kind is FORCE:
                    self._take_bare_number_as_kilonewtons(obj, field)
            self.edited(obj, name)

    def _take_bare_number_as_kilonewtons(self, obj: DocumentObject, field: Field) -> None:
        """FreeCAD takes it as mN, and a load a million times too small would pass every check."""
        value = getattr(obj, field.name).Value
        if expression := dict(obj.ExpressionEngine).get(field.name):
            is_bare = field.unit_of_expression(obj, expression) is None
        else:
            is_bare = abs(value) < TEN_NEWTONS and not self._is_writing
        if value and is_bare:
            setattr(obj, field.name, f"{value!r} kN")

    def edited(self, obj: DocumentObject, name: str) -> None:
        """A user, a script or an expression has changed a property."""

    def is_replaying(self, obj: DocumentObject) -> bool:
        """Whether the change comes from opening, undoing or the proxy itself."""
        document = obj.Document
        return self._is_adjusting or document.Restoring or document.Importing or document.Transacting

    @contextmanager
    def adjusting(self) -> Iterator[None]:
        before, self._is_adjusting = self._is_adjusting, True
        try:
            yield
        finally:
            self._is_adjusting = before


def _ensure_view(obj: DocumentObject) -> None:
    """A document that was saved without a window has none, and would show nothing."""
    if FreeCAD.GuiUp and not obj.ViewObject.Proxy:
        from freecad.kingpost.gui.view import View

        View.adopt(obj.ViewObject)


def is_a(obj: DocumentObject, kind: type) -> bool:
    """A link answers with its target's Proxy, but is not that object."""
    return not obj.TypeId.startswith("App::Link") and isinstance(getattr(obj, "Proxy", None), kind)
