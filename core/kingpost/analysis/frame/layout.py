"""The nodes of a frame: along members, one for each cluster of plates, and at the ends of cables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import dist
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from kingpost.analysis.frame.bars import Chain
from kingpost.errors import InputError, unknown
from kingpost.maths.vectors import Array, norms
from kingpost.model.members import Member
from kingpost.model.steel import Cable, Plate, SteelMember, SteelSolid
from kingpost.model.structure import Model, timber_named

GROUND_NAME = ""
SAME_POINT = 1e-6
Name = TypeVar("Name", str, tuple[str, int])


@dataclass(frozen=True, eq=False)
class Anchor:
    """A point that moves with a part. Its node is known once the layout is settled."""

    part: str
    point: Array
    x: float = 0.0


class Clusters(Generic[Name]):
    """Names that belong together."""

    def __init__(self) -> None:
        self._parents: dict[Name, Name] = {}

    def root(self, name: Name) -> Name:
        while name in self._parents:
            name = self._parents[name]
        return name

    def join(self, names: Iterable[Name]) -> None:
        if roots := sorted({self.root(name) for name in names}):
            self._parents |= dict.fromkeys(roots[1:], roots[0])


class Layout:
    def __init__(self, model: Model) -> None:
        self.parts = {element.id: element for element in model.elements}
        bars: list[Member | SteelMember] = [*(m for m in model.members if not m.span), *model.steel_members]
        self.chains = {
            bar.id: Chain(
                bar, timber_named(bar.material, model.materials) if isinstance(bar, Member) else None
            )
            for bar in sorted(bars, key=lambda bar: bar.id)
        }
        self.bodies = Clusters[str]()
        self.positions, self.names = [np.zeros(3)], ["the ground"]
        self._body_nodes: dict[str, int] = {}

    def is_body(self, name: str) -> bool:
        return isinstance(self.parts[name], Plate | SteelSolid)

    def anchor(self, part: str, point: ArrayLike) -> Anchor:
        place = np.asarray(point, dtype=float)
        if chain := self.chains.get(part):
            chain.wanted.append(x := chain.station(place))
            return Anchor(part, place, x)
        if part not in self.parts:
            raise unknown("part", part, self.parts)
        if isinstance(self.parts[part], Member):
            raise InputError(f'"{part}" has a span of its own, so it cannot be part of the analysed frame')
        if not self.is_body(part) and not isinstance(self.parts[part], Cable):
            raise InputError(f'"{part}" is no member, plate or cable')
        return Anchor(part, place)

    def settle(
        self, is_fine: bool, longest_pieces: Mapping[str, float], rigid: Iterable[tuple[Anchor, Anchor]]
    ) -> None:
        """Members share a node where they are `rigid` with each other and both have one at the same place."""
        for name, chain in self.chains.items():
            chain.divide(is_fine, longest_pieces.get(name, np.inf))
        shared = Clusters[tuple[str, int]]()
        for anchors in rigid:
            ends = [(anchor.part, self.chains[anchor.part].nearest(anchor.x)) for anchor in anchors]
            if dist(*(self.chains[name].points[index].tolist() for name, index in ends)) < SAME_POINT:
                shared.join(ends)
        numbers: dict[tuple[str, int], int] = {}
        for name, chain in self.chains.items():
            roots = [shared.root((name, index)) for index in range(len(chain.x))]
            for root, x, point in zip(roots, chain.x.tolist(), chain.points, strict=True):
                if root not in numbers:
                    numbers[root] = self.add_node(point, f'"{name}" at x = {x:.0f} mm')
            chain.nodes = np.array([numbers[root] for root in roots])

    def add_node(self, point: Array, name: str) -> int:
        self.positions.append(point)
        self.names.append(name)
        return len(self.names) - 1

    def node(self, anchor: Anchor) -> int:
        if anchor.part == GROUND_NAME:
            return 0
        if chain := self.chains.get(anchor.part):
            return int(chain.nodes[chain.nearest(anchor.x)])
        root = self.bodies.root(anchor.part)
        if root not in self._body_nodes:
            self._body_nodes[root] = self.add_node(anchor.point, f'"{anchor.part}"')
        return self._body_nodes[root]


def nearer_end(cable: Cable, point: ArrayLike) -> int:
    return int(norms(np.array([cable.start, cable.end]) - point).argmin())
