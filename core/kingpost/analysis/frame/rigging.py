"""Cables and rods as ties, and what holds their ends."""

from dataclasses import dataclass, field
from math import dist

import numpy as np
from numpy.typing import ArrayLike

from kingpost.analysis.frame.bars import SAME_NODE
from kingpost.analysis.frame.holds import members_at
from kingpost.analysis.frame.layout import Anchor, Layout, nearer_end
from kingpost.errors import InputError
from kingpost.materials.cables import CableProduct
from kingpost.materials.steel import STEEL_WEIGHT
from kingpost.maths.vectors import Array, cross, norms, unit
from kingpost.model.loading import Analysis
from kingpost.model.steel import Cable
from kingpost.model.structure import Model, cable_product_named
from kingpost.solver.mesh import Elements, tie

MODULI = {"cable": 160_000.0, "rod": 210_000.0}
SAG_PIECES = 32


@dataclass(eq=False)
class Rope:
    cable: Cable
    product: CableProduct
    anchors: list[Anchor | None] = field(default_factory=lambda: [None, None])
    nodes: list[int] = field(default_factory=list)
    elements: slice = field(default_factory=lambda: slice(0))

    @property
    def area(self) -> float:
        if self.product.kind == "cable" and not self.product.area:
            raise InputError(f'cable_types "{self.product.name}": needs an area for the analysis')
        return self.product.area or np.pi * self.product.diameter**2 / 4

    @property
    def weight(self) -> float:
        return STEEL_WEIGHT * self.area

    @property
    def points(self) -> Array:
        return self.cable.curve(SAG_PIECES)

    def ties(self) -> list[Elements]:
        """One that sags is drawn as it hangs under its own weight."""
        cable, points = self.cable, self.points
        forces = np.full(len(points) - 1, 1e3 * cable.prestress)
        if cable.sag:
            level = norms(cross(np.diff(points, axis=0), unit(cable.down)))
            lengths = norms(np.diff(points, axis=0))
            forces = self.weight * lengths.sum() * level.sum() / (8 * cable.sag) * lengths / level
        return [
            tie(
                (self.nodes[n], self.nodes[n + 1]),
                points[n : n + 2],
                MODULI[self.product.kind] * self.area,
                force,
            )
            for n, force in enumerate(forces)
        ]


class Rigging:
    """A pin, a junction or a member's axis holds an end; or else it forms a knot with those beside it."""

    def __init__(self, layout: Layout, model: Model, analysis: Analysis) -> None:
        self.layout = layout
        self.ropes = {
            cable.id: Rope(cable, cable_product_named(cable.product, model.cable_types))
            for cable in sorted(model.cables, key=lambda cable: cable.id)
        }
        holders = [(pin.cable, pin.through[0], pin.origin) for pin in model.pins if pin.cable]
        holders += [
            (name, j.parts[0], j.point) for j in analysis.junctions for name in j.parts if name in self.ropes
        ]
        for junction in analysis.junctions:
            for name in {*junction.parts} & self.ropes.keys() - {*self.ending_at(junction.point)}:
                raise InputError(f'junctions "{junction.id}": its point is not at an end of "{name}"')
        for name, part, point in holders:
            self._hold(self.ropes[name], nearer_end(self.ropes[name].cable, point), part)
        loose = [(rope, end) for rope in self.ropes.values() for end in (0, 1) if not rope.anchors[end]]
        points = np.array([rope.points[-end] for rope, end in loose]).reshape(-1, 3)
        for (rope, end), members in zip(loose, members_at(layout, points), strict=True):
            if members:
                self._hold(rope, end, members[0])
        self._knots: list[int] = []
        for cable in (cable for cable in model.cables if cable.sag and analysis.order == 1):
            raise InputError(f'"{cable.id}" sags, which needs an analysis of second order')

    def _hold(self, rope: Rope, end: int, part: str) -> None:
        rope.anchors[end] = self.layout.anchor(part, rope.points[-end])

    def ending_at(self, point: ArrayLike) -> list[str]:
        place = np.asarray(point).tolist()
        return [
            name
            for name, rope in self.ropes.items()
            if min(dist(rope.cable.start, place), dist(rope.cable.end, place)) <= SAME_NODE
        ]

    def settle(self) -> None:
        for name, rope in self.ropes.items():
            points = rope.points
            first, last = (
                self.layout.node(anchor) if anchor else self._knot(points[-end], f'the {word} of "{name}"')
                for end, (anchor, word) in enumerate(zip(rope.anchors, ("start", "end"), strict=True))
            )
            rope.nodes = [first, *(self.layout.add_node(point, f'"{name}"') for point in points[1:-1]), last]

    def _knot(self, point: Array, name: str) -> int:
        for knot in self._knots:
            if np.abs(self.layout.positions[knot] - point).max() <= SAME_NODE:
                return knot
        self._knots.append(self.layout.add_node(point, name))
        return self._knots[-1]

    def node(self, anchor: Anchor) -> int:
        """Of any anchor. On a cable, that must be at one of its ends."""
        if not (rope := self.ropes.get(anchor.part)):
            return self.layout.node(anchor)
        end = nearer_end(rope.cable, anchor.point)
        if norms(rope.points[-end] - anchor.point) > SAME_NODE:
            raise InputError(f'its point is not at an end of "{anchor.part}"; divide the cable there')
        return rope.nodes[-end]

    def is_knot(self, node: int) -> bool:
        return node in self._knots
