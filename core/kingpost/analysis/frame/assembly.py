"""A model as a mesh, with the way back from elements to its parts."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from kingpost.analysis.frame.holds import (
    hinges,
    junction_links,
    members_at,
    move_as_one,
    on_part,
    support_link,
)
from kingpost.analysis.frame.joints import Link, Seat, connector_links
from kingpost.analysis.frame.layout import Anchor, Layout
from kingpost.analysis.frame.rigging import Rigging
from kingpost.errors import InputError, located, unknown
from kingpost.maths.vectors import Array
from kingpost.model.loading import Analysis, AppliedLoad, Support
from kingpost.model.structure import Model
from kingpost.model.values import require_within
from kingpost.solver.mesh import TIE, Elements, Mesh, beams, spring

PIECES_PER_SPAN = 24
Seats = Mapping[str, Sequence[Seat]]


class Assembly:
    def __init__(self, model: Model, analysis: Analysis, seats: Seats) -> None:
        self.model, self.analysis = model, analysis
        self.layout = layout = Layout(model)
        self.chains = layout.chains
        links = list(connector_links(layout, model, seats))
        links += (junctions := list(junction_links(layout, analysis.junctions)))
        self.hinges = list(hinges(layout, links))
        self.links = [*links, *self.hinges]
        self.rigging = Rigging(layout, model, analysis)
        at_supports = members_at(layout, np.array([support.point for support in analysis.supports]))
        self.supports = {
            s.id: self._support(s, there) for s, there in zip(analysis.supports, at_supports, strict=True)
        }
        self.load_anchors = {load.id: self._load_anchor(load) for load in analysis.loads}
        self.links += self.supports.values()
        watched = [*(limit.member for limit in analysis.deflections), *getattr(analysis.comfort, "decks", ())]
        for name in (name for name in watched if name not in self.chains):
            raise unknown("member", name, self.chains)
        limits = sorted(analysis.deflections, key=lambda limit: -limit.span)
        pieces = {limit.member: limit.span / PIECES_PER_SPAN for limit in limits}
        vibrates = bool(analysis.modes or analysis.comfort)
        # A node has inertia about one member's axis only.
        rigid = [] if vibrates else [link for link in junctions if link.stiffness.all()]
        layout.settle(analysis.order == 2 or vibrates, pieces, ((link.first, link.second) for link in rigid))
        self.rigging.settle()
        self.mesh = self._mesh()
        self._require_held_ends()
        self.links_of = defaultdict(list)
        for link in self.links:
            self.links_of[link.owner].append(link)

    def _support(self, support: Support, there: list[str]) -> Link:
        with located(f'supports "{support.id}"'):
            there = [support.on] if support.on else there or self.rigging.ending_at(support.point)
            if not there:
                raise InputError("no member's axis and no cable's end is at its point; say what it is on")
            holds_turns = {"rx", "ry", "rz"} & {*support.holds}
            if (
                there[1:]
                and there[0] in self.chains
                and (holds_turns or not move_as_one(there, support.point, self.links))
            ):
                raise InputError(f'"{there[0]}" and "{there[1]}" are both at its point; say which it is on')
            return support_link(
                on_part(self.layout, there[0], support.point), support.frame.axes, support.holds
            )

    def _load_anchor(self, load: AppliedLoad) -> Anchor | None:
        """That of a point load. Others get nodes at their edges."""
        with located(f'loads "{load.id}"'):
            if load.on not in self.layout.parts:
                raise unknown("member", load.on, self.chains)
            chain = self.chains.get(load.on)
            if not chain and (load.on not in self.rigging.ropes or not load.point):
                raise InputError("on: must be a member, or for a load with a point also the end of a cable")
            if load.point or not chain:
                return on_part(self.layout, load.on, load.point or ())
            x, length = load.x or 0, chain.member.length
            require_within("x", x, 0, length)
            require_within("length", load.length or 0, 0, length - x + 1)
            if load.kind == "point":
                return self.layout.anchor(load.on, chain.centres(x) + (load.offset or 0) * chain.axes(x)[1])
            chain.wanted += [x, x + (load.length or length)]
            return None

    def _mesh(self) -> Mesh:
        parts, count, chains = [], 0, list(self.chains.values())
        for chain in chains:
            chain.elements, count = slice(count, count + len(chain.x) - 1), count + len(chain.x) - 1
        if chains:
            nodes = np.array([pair for chain in chains for pair in pairwise(chain.nodes.tolist())])
            axes, rigidity, centres = (
                np.concatenate(column)
                for column in zip(
                    *((c.axes(c.gauss_stations), c.rigidity, c.centres(c.gauss_stations)) for c in chains),
                    strict=True,
                )
            )
            parts.append(beams(nodes, np.array(self.layout.positions)[nodes], axes, rigidity, centres))
        self.numbers: dict[Link, int] = {}
        for link in self.links:
            owners = (f'supports "{name}"' for name, own in self.supports.items() if own is link)
            try:
                ends = self.rigging.node(link.first), self.rigging.node(link.second)
            except InputError as error:
                raise InputError(f"{next(owners)}: {error}") from None
            if ends[0] == ends[1] and not link.owner:
                continue
            # Nothing would keep a knot from spinning.
            stiffness = (
                np.r_[link.stiffness[:3], np.full(3, 1e9)]
                if self.rigging.is_knot(ends[0])
                else link.stiffness
            )
            parts.append(spring(ends, link.first.point, link.axes, stiffness, link.kind))
            self.numbers[link], count = count, count + 1
        for rope in self.rigging.ropes.values():
            ties = [self._on_its_knots(piece) for piece in rope.ties()]
            rope.elements, count, parts = slice(count, count + len(ties)), count + len(ties), parts + ties
        if not self.chains and not self.rigging.ropes:
            raise InputError("there is no member or cable to analyse")
        return Mesh(np.array(self.layout.positions), Elements.joined(parts))

    def _on_its_knots(self, piece: Elements) -> Elements:
        ends = zip(piece.nodes[0], piece.points[0], strict=True)
        points = [
            self.layout.positions[node] if self.rigging.is_knot(node) else point for node, point in ends
        ]
        return replace(piece, points=np.array([points]))

    def _require_held_ends(self) -> None:
        elements = self.mesh.elements
        uses = Counter(elements.nodes.ravel().tolist())
        loaded = {self.rigging.node(anchor) for anchor in self.load_anchors.values() if anchor}
        for node in elements.nodes[elements.kind == TIE].ravel():
            if uses[node] == 1 and node not in loaded:
                raise InputError(
                    f"nothing holds {self.layout.names[node]}; add a pin, a junction or a support"
                )

    def scale(self, timber: Mapping[str, float], joints: float) -> Array:
        """Factors on the elements' stiffness: for each family of timber, and for the slip of fasteners."""
        factors = np.ones(len(self.mesh.elements.kind))
        for chain in self.chains.values():
            factors[chain.elements] = timber[chain.timber.family] if chain.timber else 1
        factors[[number for link, number in self.numbers.items() if link.slips]] = joints
        return factors
