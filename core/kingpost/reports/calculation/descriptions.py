"""Elements in words, and the forces that they were checked for."""

from collections.abc import Iterable, Iterator, Sequence

from kingpost.checks.result import Check
from kingpost.model.bars import Bar
from kingpost.model.connectors import Bearing, Connector, FastenerGroup, Pin, Weld
from kingpost.model.members import Member
from kingpost.model.record import to_data
from kingpost.model.steel import Cable, Plate, SteelMember, SteelSolid
from kingpost.model.values import Element
from kingpost.reports.calculation.blocks import Block, Column, table
from kingpost.reports.calculation.typesetting import number, numbers
from kingpost.reports.diagrams import FORCES

BY = " \N{MULTIPLICATION SIGN} "
DETAILS = (
    "shape",
    "lamella",
    "built_up",
    "deck",
    "notches",
    "holes",
    "reinforcement",
    "buckling",
    "deflection",
    "span",
)


def description(element: Element) -> str:
    match element:
        case Member():
            section = number(element.width) + BY + number(element.depth)
            section = "a solid of its own" if element.mesh else section
            return f"{element.material or 'no grade'}, {section}, {number(element.length)} from start to end"
        case SteelMember():
            return f"{element.section.name}, {element.material}, {number(element.length)} from start to end"
        case Plate():
            return f"plate, {element.material}, {number(element.thickness)} thick"
        case SteelSolid():
            return f"steel part, {element.material}"
        case Cable():
            return element.product
        case FastenerGroup():
            grade = f"tensile strength {number(element.f_uk)} MPa" if element.f_uk else element.grade
            return f"{len(element.points)}{BY}{element.kind}, diameter {number(element.diameter)}, {grade}"
        case Pin():
            size = f"diameter {number(element.diameter)}" if element.diameter else "as catalogued"
            return f"pin, {size}, {element.grade}"
        case Weld():
            return f"{element.sides}{BY}fillet weld, throat {number(element.throat)}"
    assert isinstance(element, Bearing)
    return f"bearing between {' and '.join(element.between)}"


def details(element: Element) -> list[Block]:
    """As the model file has them."""
    data = {key: to_data(getattr(element, key, None)) for key in DETAILS}
    rows = ((key.replace("_", " "), in_words(value)) for key, value in data.items() if value)
    return table("Further input", (Column("", 16), Column("", 84)), rows)


def in_words(data: object) -> str:
    match data:
        case dict():
            return ", ".join(f"{key} {_nested(value)}" for key, value in data.items())
        case list():
            return ("; " if any(isinstance(item, dict) for item in data) else ", ").join(map(in_words, data))
        case bool():
            return "yes" if data else "no"
        case float():
            return number(data, 6)
    return str(data)


def _nested(data: object) -> str:
    return f"({in_words(data)})" if isinstance(data, dict | list) else in_words(data)


def extreme_forces(elements: Sequence[Element]) -> list[Block]:
    """For each component, the rows in which it is least and greatest."""
    rows = [(e.id, row) for e in elements if isinstance(e, Bar | Cable) for row in e.forces]
    chosen = dict.fromkeys(
        pick(rows, key=lambda entry: getattr(entry[1], key, 0))
        for key in FORCES
        for pick in (min, max)
        if any(getattr(row, key, 0) for _, row in rows)
    )
    columns = Column("Part", 19), Column("Combination", 25), *(Column(k, 8, "right") for k in ("x", *FORCES))
    cells = (
        (
            name,
            row.combination,
            "all" if (x := getattr(row, "x", None)) is None else number(round(x)),
            *(number(round(getattr(row, key, 0), 2)) for key in FORCES),
        )
        for name, row in chosen
    )
    return table("Design forces, where each is least and greatest (mm, kN, kNm)", columns, cells)


def joint_loads(elements: dict[str, Element], checks: Iterable[Check]) -> list[Block]:
    columns = Column("Connector", 24), Column("On", 18), Column("Combination", 20)
    columns += Column("Force X, Y, Z", 20), Column("Moment X, Y, Z", 18)  # type: ignore[assignment]
    cases = {(check.group or "", check.combination) for check in checks}
    return table("Loads in the governing combinations (global, kN, kNm)", columns, _loads(elements, cases))


def _loads(elements: dict[str, Element], cases: set[tuple[str, str | None]]) -> Iterator[Sequence[str]]:
    for name in sorted({name for name, _ in cases}):
        connector = elements.get(name)
        for load in connector.loads if isinstance(connector, Connector) else ():
            if (name, load.combination) in cases:
                vectors = (
                    numbers(round(value, 2) for value in vector) for vector in (load.force, load.moment)
                )
                yield name, ", ".join(load.on), load.combination, *vectors
