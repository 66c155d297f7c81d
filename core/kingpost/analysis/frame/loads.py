"""The load cases, as loads on the nodes and along the beams."""

from dataclasses import dataclass

import numpy as np

from kingpost.analysis.frame.assembly import Assembly
from kingpost.analysis.frame.bars import Chain
from kingpost.errors import InputError
from kingpost.materials.steel import STEEL_WEIGHT
from kingpost.maths.vectors import Array, clamp, cross, norms, unit
from kingpost.model.loading import AppliedLoad, LoadCase
from kingpost.model.steel import Plate
from kingpost.solver.mesh import BEAM

DOWN = np.array([0.0, 0.0, -1.0])


@dataclass(frozen=True, eq=False)
class Loads:
    """`along` (elements, 6) is a force and a moment per length. `on_nodes` includes what stands for it."""

    on_nodes: Array
    along: Array


def combined(cases: list[Loads], factors: Array) -> Loads:
    return Loads(
        *(np.tensordot(factors, [getattr(case, name) for case in cases], 1) for name in ("on_nodes", "along"))
    )


def end_loads(assembly: Assembly, along: Array) -> Array:
    """(elements, 2, 6): the opposite of what would hold each element's ends still."""
    elements = assembly.mesh.elements
    lengths = elements.lengths[:, None]
    ends = np.stack([along * lengths / 2] * 2, axis=1)
    fixing = cross(elements.chords, along[:, :3]) * lengths / 12 * (elements.kind == BEAM)[:, None]
    ends[..., 3:] += fixing[:, None] * [[1], [-1]]
    return ends


def loads_of(assembly: Assembly, case: LoadCase) -> Loads:
    mesh = assembly.mesh
    on_nodes, along = np.zeros((len(mesh.positions), 6)), np.zeros((len(mesh.elements.kind), 6))
    if case.self_weight:
        _add_weight(assembly, on_nodes, along)
    for load in (load for load in assembly.analysis.loads if load.case == case.id):
        if anchor := assembly.load_anchors[load.id]:
            node, force = assembly.rigging.node(anchor), 1e3 * load.value * unit(load.direction)
            if load.on not in assembly.chains and not (
                assembly.rigging.is_knot(node) or any(node in c.nodes for c in assembly.chains.values())
            ):
                raise InputError(
                    f'loads "{load.id}": that end of "{load.on}" is pinned to a plate, which takes no load'
                )
            if load.moment and any(load.moment) and load.on not in assembly.chains:
                raise InputError(f'loads "{load.id}": moment: a cable takes none')
            arm = (anchor.point - mesh.positions[node]) * (not assembly.rigging.is_knot(node))
            on_nodes[node] += np.r_[force, cross(arm, force) + 1e6 * np.array(load.moment or (0, 0, 0))]
        else:
            chain = assembly.chains[load.on]
            along[chain.elements] += _spread(chain, load)
    ends = end_loads(assembly, along)
    ends[..., 3:] += cross(mesh.arms, ends[..., :3])
    np.add.at(on_nodes, mesh.elements.nodes, ends)
    return Loads(on_nodes, along)


def _spread(chain: Chain, load: AppliedLoad) -> Array:
    first, direction, offset = load.x or 0, unit(load.direction), load.offset or 0
    x, loaded = chain.x, clamp(chain.x, first, first + (load.length or np.inf))
    shares = (loaded[1:] - loaded[:-1]) / (x[1:] - x[:-1])
    width = (load.width or chain.width) if load.kind == "area" else 0
    middles, spreading = chain.axes((x[1:] + x[:-1]) / 2), np.zeros(len(shares))
    if chain.is_curved:
        # On the outer side of a curve, a strip is longer than the axis.
        spreading = (np.diff(chain.axes(x)[:, 1], axis=0) * middles[:, 0]).sum(-1) / chain.lengths
    size = load.value * shares * (width / 1e3 if width else 1)
    if load.projected:
        size *= np.abs(middles[:, 2] @ direction) if width else norms(cross(middles[:, 0], direction))
    lever = offset + spreading * (offset**2 + width**2 / 12)
    force, moment = (
        (1 + spreading * offset)[:, None] * direction,
        lever[:, None] * cross(middles[:, 1], direction),
    )
    return size[:, None] * np.hstack([force, moment])


def _add_weight(assembly: Assembly, on_nodes: Array, along: Array) -> None:
    """A plate's weight goes to the members that hold it, since its check knows only its connectors."""
    layout = assembly.layout
    carriers: dict[str, set[int]] = {}
    for chain in assembly.chains.values():
        along[chain.elements, :3] += chain.weights[:, None] * DOWN
    for rope in assembly.rigging.ropes.values():
        along[rope.elements, :3] += rope.weight * DOWN
    for link in assembly.links:
        for body, member in ((link.first, link.second), (link.second, link.first)):
            if member.part in assembly.chains and body.part not in assembly.chains:
                carriers.setdefault(layout.bodies.root(body.part), set()).add(layout.node(member))
    for plate in (part for part in layout.parts.values() if isinstance(part, Plate)):
        nodes = sorted(carriers.get(layout.bodies.root(plate.id), ()))
        weight = STEEL_WEIGHT * plate.thickness * abs(plate.contour.area)
        on_nodes[nodes, :3] += weight / max(len(nodes), 1) * DOWN
