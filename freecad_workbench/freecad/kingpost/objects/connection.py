"""A whole connection from a template: one object that stands for its plates, fasteners, pins and welds.

It links to its members and cables. They read their cuts and ends from its parameters, as they read holes.
"""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

import kingpost
from freecad.kingpost.objects.axis import FORCES
from freecad.kingpost.objects.element import COMBINATION, Joining
from freecad.kingpost.objects.fields import (
    CHOICE,
    COUNT,
    HIDDEN,
    LENGTH,
    LINK,
    LINKS,
    POINTS,
    Field,
    Rows,
    when,
    write_fields,
)
from freecad.kingpost.objects.member import Member
from freecad.kingpost.objects.memory import depend_on_links, remembered
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.rigging import Cable
from freecad.kingpost.placements import DocumentObject, vector
from kingpost.connect.template import Detail, Layout, Parameter, Request, detail_of, template_named, templates
from kingpost.errors import located
from kingpost.maths.vectors import Array
from kingpost.model.identity import derived_id
from kingpost.model.record import from_data
from kingpost.model.values import Element

GROUP = "Connection"
LAYOUTS = Rows(
    "Layout",
    "layouts",
    "Own layouts",
    "How many members have a layout of their own, in the order of Members",
    (
        Field("Columns", "columns", COUNT, "", "0 keeps the connection's"),
        Field("Rows", "rows", COUNT, "", "0 keeps the connection's"),
        Field("Along", "along", LENGTH, "", "Moves the group away from the node"),
        Field("Across", "across", LENGTH, "", "Moves the group across the grain"),
        Field(
            "Moves",
            "moves",
            POINTS,
            "",
            "Moves single fasteners: x along, y across, and z the fastener's number",
        ),
    ),
)
END_FORCES = Rows(
    "Force",
    "forces",
    "Own end forces",
    "How many end forces are typed here; all others are the members' own",
    (
        Field("Member", "member", LINK, "", "Whose forces at the node these are"),
        COMBINATION,
        *FORCES.columns[3:],
    ),
)


def _name(parameter: Parameter) -> str:
    return parameter.key.title().replace("_", "")


def _parameter_fields() -> tuple[Field, ...]:
    """Templates share the property of a key that they share."""
    users: dict[str, dict[str, Parameter]] = {}
    for name, template in templates().items():
        for parameter in template.parameters:
            users.setdefault(parameter.key, {})[name] = parameter
    kinds = {str: CHOICE, int: COUNT, float: LENGTH}
    return tuple(
        Field(
            _name(p),
            f"values.{key}",
            kinds[type(p.default)],
            GROUP,
            p.tip,
            p.default,
            choices=p.choices,
            shown_if=when("Template", *own),
        )
        for key, own in users.items()
        for p in [next(iter(own.values()))]
    )


class Connection(Joining):
    icon = "connect"
    main_groups = (GROUP,)
    fields = (
        Field("Template", "template", CHOICE, GROUP, "The kind of connection", choices=tuple(templates())),
        *_parameter_fields(),
        Field("Members", None, LINKS, "Parts", "The timber members that it joins"),
        Field("Cables", None, LINKS, "Parts", "The cables and rods that it holds"),
        Field(
            "End",
            "end",
            CHOICE,
            "Parts",
            "Where a single member is connected; automatic is its lower end",
            choices=("automatic", "start", "end"),
        ),
    )
    lists = (LAYOUTS, END_FORCES)
    overriding = (END_FORCES,)
    _before: Any = None

    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        obj.setEditorMode("Placement", HIDDEN)

    def row_title(self, obj: DocumentObject, rows: Rows, number: int) -> str:
        return (
            obj.Members[number - 1].Label if rows is LAYOUTS and number <= len(obj.Members) else str(number)
        )

    def linked(self, obj: DocumentObject) -> list[DocumentObject]:
        return [*obj.Members, *obj.Cables]

    def request(self, obj: DocumentObject) -> Request:
        """Raises InputError."""
        data, parts = self.read(obj), []
        for name, kind in (("Members", Member), ("Cables", Cable)):
            for other in (other for other in getattr(obj, name) if not is_a(other, kind)):
                raise kingpost.InputError(
                    f'{name}: "{other.Label}" is not a Kingpost {kind.__name__.lower()}'
                )
            parts.append(tuple(other.Proxy.own_record(other) for other in getattr(obj, name)))
        layouts = tuple(
            Layout(
                row["columns"],
                row["rows"],
                complex(row["along"], row["across"]),
                tuple((round(p.z) - 1, complex(p.x, p.y)) for p in row["moves"]),
            )
            for row in data["layouts"]
        )
        forces = tuple((row.pop("member"), from_data(kingpost.Forces, row)) for row in data["forces"])
        for number, (name, _) in enumerate(forces, 1):
            if name not in (member.id for member in parts[0]):
                raise kingpost.InputError(f"Force{number}: Member: must be one of its Members")
        return Request(
            obj.Label,
            data["template"],
            parts[0],
            parts[1],
            tuple(data.get("values", {}).items()),
            layouts,
            forces,
            data["end"],
        )

    @remembered
    def detail(self, obj: DocumentObject) -> Detail:
        depend_on_links(obj)
        with located(f'"{obj.Label}"'):
            request = self.request(obj)
            detail = detail_of(request)
            for member in request.members:
                with located(f'"{member.id}"'):
                    _changed(member, detail)
            return detail

    @remembered
    def records(self, obj: DocumentObject) -> tuple[Element, ...]:
        counts: Counter[str] = Counter()
        found = []
        for element in self.detail(obj).elements:
            counts[kind := type(element).__name__] += 1
            found.append(replace(element, global_id=derived_id(obj.GlobalId, kind, str(counts[kind]))))
        return tuple(found)

    def applied_to(self, obj: DocumentObject, record: Element) -> Element:
        return _changed(record, self.detail(obj))

    def remove_row(self, obj: DocumentObject, rows: Rows, number: int) -> None:
        """A layout's place says whose it is."""
        (rows.reset if rows is LAYOUTS else rows.remove)(obj, number)

    def onBeforeChange(self, obj: DocumentObject, name: str) -> None:
        if name in ("Template", "Members") and not self.is_replaying(obj):
            self._before = getattr(obj, name)

    def edited(self, obj: DocumentObject, name: str) -> None:
        if name == "Template" and obj.Template in templates():
            self._take_defaults(obj, self._before)
        elif name == "Members":
            self._reorder_layouts(obj, self._before or [])

    def _take_defaults(self, obj: DocumentObject, earlier: str) -> None:
        """What the user has changed from the earlier template's defaults stays."""
        defaults = (
            {p.key: p.default for p in templates()[earlier].parameters} if earlier in templates() else {}
        )
        for parameter in template_named(obj.Template).parameters:
            value = getattr(obj, _name(parameter))
            if parameter.key not in defaults or getattr(value, "Value", value) == defaults[parameter.key]:
                setattr(obj, _name(parameter), parameter.default)

    def _reorder_layouts(self, obj: DocumentObject, earlier: list[DocumentObject]) -> None:
        layouts = dict(zip(earlier, LAYOUTS.read(obj), strict=False))
        obj.LayoutCount = len(obj.Members)
        self.add_properties(obj)
        for number, member in enumerate(obj.Members, 1):
            if earlier[number - 1 : number] != [member]:
                LAYOUTS.reset(obj, number)
                write_fields(obj, LAYOUTS.row(number), layouts.get(member, {}))

    def move_fasteners(self, obj: DocumentObject, group: str, fastener: int | None, shift: Array) -> None:
        index, *axes = self.detail(obj).handles[group]
        along, across = np.round(np.array(axes) @ shift, 6)
        obj.LayoutCount, row = max(obj.LayoutCount, index + 1), f"Layout{index + 1}"
        if fastener is None:
            for name, step in ((f"{row}_Along", along), (f"{row}_Across", across)):
                setattr(obj, name, getattr(obj, name).Value + step)
            return
        moves = {round(move.z): move for move in getattr(obj, f"{row}_Moves")}
        moves[fastener + 1] = moves.get(fastener + 1, vector((0, 0, fastener + 1))) + vector(
            (along, across, 0)
        )
        setattr(obj, f"{row}_Moves", list(moves.values()))


def _changed(record: Any, detail: Detail) -> Any:
    if cuts := detail.cuts.get(record.id):
        return replace(record, cuts=(*record.cuts, *cuts))
    return replace(record, **detail.ends[record.id]) if record.id in detail.ends else record
