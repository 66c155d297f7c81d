"""A braced glulam hall for the benchmarks: mono-pitch Warren trusses on pinned columns.

No two frames have the same span, depth or pitch. Their kinds of joint repeat every fourth bay, so that a
tenth of the hall holds the same mix as the whole.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import radians, tan
from typing import Any

import numpy as np

from kingpost import Buckling, Combination, FastenerGroup, Forces, Load, Member, Model
from kingpost.connect.template import Layout, Request, detail_of
from kingpost.maths.vectors import Array
from kingpost.model.structure import in_lists
from kingpost.model.values import Element

BAYS, PANELS, BAY, EAVES, OVERHANG = 40, 8, 6000.0, 4200.0, 700.0
STAND_OFF = 60.0
ACTIONS = np.array([[0.55, 0.55], [0.8, 0], [0, 0.8], [-0.7, -0.4], [-0.4, -0.7]])
"""In kN/m2 on the two halves of the roof: its weight, snow on either half, and wind from either side."""
STYLES = (
    ("GL28h", 200.0, "truss_node", {"diameter": 10.0, "plates": 2}),
    ("GL30c", 160.0, "outer_plates", {"diameter": 16.0, "plate_thickness": 8.0}),
    ("GL24h", 240.0, "slotted_plates", {"diameter": 12.0, "plates": 3, "plate_thickness": 8.0}),
    ("GL32c", 280.0, "truss_node", {"diameter": 10.0, "plates": 4}),
)


@dataclass(frozen=True)
class Bar:
    """Points and forces are x + 1j z. `forces` holds the outer forces by point, for each combination."""

    name: str
    role: str
    nodes: tuple[complex, ...]
    depth: float
    forces: dict[complex, Any]
    overhang: float = 0.0

    @property
    def along(self) -> complex:
        return (self.nodes[-1] - self.nodes[0]) / abs(self.nodes[-1] - self.nodes[0])


def hall(bays: int = BAYS, combinations: int = 100) -> Model:
    """By default ten times the bridge. `bays=4` is a tenth of that."""
    names, factors = _combinations(combinations)
    elements = [element for bay in range(bays) for element in _frame(bay, names, factors)]
    return Model(name="Hall", combinations=names, **in_lists(elements))


def _combinations(count: int) -> tuple[tuple[Combination, ...], Array]:
    random = np.random.default_rng(1995)
    factors = random.uniform(0.5, 1.5, (count, len(ACTIONS))) * (random.random((count, len(ACTIONS))) < 0.6)
    factors[:, 0] = random.choice([1.0, 1.35], count)
    factors[:, 4] *= factors[:, 3] == 0
    factors[0] = 1.35, 0, 0, 0, 0
    durations = ["short" if row[3:].any() else "medium" if row[1:].any() else "permanent" for row in factors]
    return tuple(Combination(id=f"ULS {n}", duration=d) for n, d in enumerate(durations, 1)), factors


def _bars(bay: int, factors: Array) -> list[Bar]:
    """The frame's statics, with a pin at each node. Purlins load the top chord at and between its nodes."""
    random = np.random.default_rng(bay)
    panel, height = 10.0 * random.integers(210, 260), 10.0 * random.integers(165, 200)
    pitch = tan(radians(random.uniform(1.5, 3.5)))
    bottom = [complex(n * panel, EAVES) for n in range(PANELS + 1)]
    top = [complex(x, EAVES + height + pitch * x) for x in (np.arange(PANELS) + 0.5) * panel]
    webs = [(bottom[(n + 1) // 2], top[n // 2]) for n in range(2 * PANELS)]
    columns = [(complex(head.real, STAND_OFF), head) for head in (bottom[0], bottom[-1])]
    pressure = factors @ ACTIONS * BAY * panel / 2e6

    def purlin(point: complex) -> Any:
        return -1j * pressure[:, int(point.real > PANELS * panel / 2)]

    purlins = {node: purlin(node) for node in top}
    nodes, lines = [*bottom, *top], [*webs, *columns, *pairwise(bottom), *pairwise(top)]
    loads = np.array([purlins.get(node, 0 * purlin(node)) for node in nodes])
    for start, end in pairwise(top):
        purlins[(start + end) / 2] = purlin((start + end) / 2)
        loads[[nodes.index(start), nodes.index(end)]] += purlins[(start + end) / 2] / 2
    pulls = np.array([[(b - a) / abs(b - a) * ((n == a) - (n == b)) for a, b in lines] for n in nodes])
    tensions = np.linalg.lstsq(*(np.vstack([m.real, m.imag]) for m in (pulls, -loads)), rcond=None)[0]

    bars, on_nodes = [], dict.fromkeys(nodes, 0 * loads[0])
    for number, ((start, end), N) in enumerate(zip([*webs, *columns], tensions, strict=False), 1):
        pull, is_web = N * (end - start) / abs(end - start), number <= len(webs)
        name = f"Web {number}" if is_web else f"Column {number - len(webs)}"
        depth = 200.0 + 40 * (abs(number - PANELS - 0.5) > 5) if is_web else 280.0
        bars.append(
            Bar(name, "brace" if is_web else "column", (start, end), depth, {start: -pull, end: pull})
        )
        on_nodes[start], on_nodes[end] = on_nodes.get(start, 0) + pull, on_nodes[end] - pull
    depth = 320.0 + 40 * (bay % 3)
    lower = Bar("Bottom chord", "chord", tuple(bottom), depth, {node: on_nodes[node] for node in bottom})
    on_top = {point: load + on_nodes.get(point, 0) for point, load in purlins.items()}
    return [lower, Bar("Top chord", "chord", tuple(top), depth, on_top, OVERHANG), *bars]


def _frame(bay: int, combinations: tuple[Combination, ...], factors: Array) -> Iterator[Element]:
    material, width, template, values = STYLES[bay % len(STYLES)]
    bars, y, prefix = _bars(bay, factors), bay * BAY, f"Frame {bay + 1}"
    members = {bar.name: _member(bar, f"{prefix} {bar.name.lower()}", y, material, width) for bar in bars}
    cuts: dict[str, list[Any]] = {member.id: [] for member in members.values()}
    for number, node in enumerate(dict.fromkeys(node for bar in bars for node in bar.nodes), 1):
        meeting = [bar for bar in bars if node in bar.nodes]
        brought = [
            bar.forces[node] if not bar.overhang else -sum(other.forces[node] for other in meeting[1:])
            for bar in meeting
        ]
        is_base = len(meeting) == 1
        request = Request(
            f"{prefix} node {number}",
            "column_base" if is_base else template,
            tuple(members[bar.name] for bar in meeting),
            values=tuple(({"diameter": 16.0, "rows": 3} if is_base else values | {"rows": 3}).items()),
            layouts=tuple(Layout(columns=2 + int(abs(force).max() // 60)) for force in brought),
        )
        detail, forces = detail_of(request), iter(brought)
        for name, added in detail.cuts.items():
            cuts[name] += added
        for element in detail.elements:
            if isinstance(element, FastenerGroup):
                element = replace(element, loads=_loads(element, node, next(forces), combinations))
            yield element
    for bar in bars:
        member = members[bar.name]
        yield replace(member, cuts=tuple(cuts[member.id]), forces=_internal(bar, combinations))


def _member(bar: Bar, name: str, y: float, material: str, width: float) -> Member:
    start, end = bar.nodes[0] - bar.overhang * bar.along, bar.nodes[-1] + bar.overhang * bar.along
    held, up = round(abs(bar.nodes[1] - bar.nodes[0])), 1j * bar.along
    return Member(
        id=name,
        role=bar.role,
        material=material,
        start=(start.real, y, start.imag),
        end=(end.real, y, end.imag),
        up=(up.real, 0, up.imag),
        width=width,
        depth=bar.depth,
        buckling=Buckling(y=held, z=held, lateral=held),
    )


def _loads(
    group: FastenerGroup, node: complex, force: Any, combinations: tuple[Combination, ...]
) -> tuple[Load, ...]:
    """The force acts through the node."""
    x, _, z = group.centres.mean(0)
    moments = -((node - complex(x, z)).conjugate() * force).imag / 1000
    rows = np.column_stack([force.real, force.imag, moments]).round(5).tolist()
    return tuple(
        Load(combination=combination.id, on=group.through[:1], force=(Fx, 0.0, Fz), moment=(0.0, My, 0.0))
        for combination, (Fx, Fz, My) in zip(combinations, rows, strict=True)
    )


def _internal(bar: Bar, combinations: tuple[Combination, ...]) -> tuple[Forces, ...]:
    """From the balance of the piece before each section."""
    if len(bar.nodes) == 2:
        tensions = (bar.forces[bar.nodes[1]] / bar.along).real.round(5).tolist()
        return tuple(Forces(combination=c.id, N=N) for c, N in zip(combinations, tensions, strict=True))
    points = sorted(bar.forces, key=lambda point: point.real)
    places = np.array([abs(point - points[0]) + bar.overhang for point in points])
    forces = np.array([bar.forces[point] / bar.along for point in points])
    sections = [(x, count + side) for count, x in enumerate(places) for side in (0, 1)]
    length = places[-1] + bar.overhang
    sections = [(0.0, 0), *sections, (length, len(points))] if bar.overhang else sections[1:-1]
    rows = []
    for x, count in sections:
        before, moments = forces[:count].sum(0), (x - places[:count]) @ forces[:count].imag / 1000
        values = np.column_stack([-before.real, before.imag, moments]).round(5).tolist()
        rows.append(
            [
                Forces(combination=combination.id, x=round(float(x), 3), N=N, Vz=Vz, My=My)
                for combination, (N, Vz, My) in zip(combinations, values, strict=True)
            ]
        )
    return tuple(row for combination in zip(*rows, strict=True) for row in combination)
