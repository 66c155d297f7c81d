"""The plates of a joint: what of them may change, and their outlines round new fasteners."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from kingpost.checks.plate_restraint import farthest_edges
from kingpost.designing.spot import Spot
from kingpost.designing.walls import as_complex, as_pairs
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost.maths.polygons import convex_hull
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member
from kingpost.model.steel import Plate

CORNERS = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
AROUND = np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Points are complex numbers in the plate's plane."""

    plate: Plate
    spots: Mapping[int, Spot]
    """Those that go through it, by their number in the joint."""
    anchors: Array
    """What any new outline keeps."""
    outward: float | None
    """The side that grows: 1 or -1 on a face and 0 in a slot. With None, the thickness stays."""
    held_edges: Callable[[Plate, Array], list[Array]] | None = None
    """Of a plate with one connection: where the check takes it to be held, from the fasteners' middle."""

    def stays_held(self, plate: Plate, middle: Array) -> bool:
        """A new outline or pattern must not make the check rely on an edge that nothing holds."""
        if not self.held_edges:
            return True
        before = self._held_before
        after = np.sort(as_complex(np.reshape(self.held_edges(plate, middle), (-1, 2, 2))).round(2))
        return bool(len(before) or not len(after)) and all(
            (abs(after - edge).max(-1) < 0.02).any() for edge in before
        )

    @cached_property
    def _held_before(self) -> Array:
        assert self.held_edges
        edges = self.held_edges(self.plate, np.mean([spot.centre for spot in self.spots.values()], axis=0))
        return np.sort(as_complex(np.reshape(edges, (-1, 2, 2))).round(2))

    @cached_property
    def area(self) -> float:
        return self.plate.contour.area

    def placed(self, spot: Spot, points: Array) -> Array:
        """From a spot's plane."""
        origin, x, y = as_complex(self.plate.frame.to_local(spot.frame.to_global([(0, 0), (1, 0), (0, 1)])))
        return origin + points.real * (x - origin) + points.imag * (y - origin)

    def thickness(self, wanted: float | None) -> float:
        return wanted if wanted and self.outward is not None else self.plate.thickness

    def shaped(self, thickness: float | None, corners: Sequence[Array]) -> Plate:
        """Without corners, it keeps its outline."""
        plate, t = self.plate, self.thickness(thickness)
        origin = plate.origin + plate.frame.z * (self.outward or 0) * (t - plate.thickness) / 2
        hull = convex_hull(as_pairs(np.concatenate([self.anchors, *corners])).round(3)) if corners else None
        outline = plate.outline if hull is None else hull.tolist()
        return replace(plate, thickness=t, origin=origin.round(9).tolist(), outline=outline)


def sheet_of(scene: Scene, plate: Plate, spots: Sequence[Spot], is_held: bool) -> Sheet:
    """`is_held` says that an analysis has a support, junction or load on it."""
    own = {number: spot for number, spot in enumerate(spots) if plate.id in spot.walls}
    others = [c for c in scene.connectors[plate.id] if not isinstance(c, FastenerGroup)]
    # A declared F_ax,Rk may rest on the plate as a washer.
    is_held = is_held or any(spot.group.F_axRk and _outward(plate, spot) for spot in own.values())
    anchors, held_edges = np.zeros((0, 2)), None
    if others or is_held:
        anchors = plate.contour.polygon()
    elif len({frozenset(spot.group.through) for spot in own.values()}) == 1:
        held_edges = partial(
            _held_edges, [scene.piece(w.part.id).solid for w in next(iter(own.values())).timber]
        )
        edges = held_edges(plate, np.mean([spot.centre for spot in own.values()], axis=0))
        anchors = np.concatenate(edges) if edges else plate.contour.polygon()
    sides = {_outward(plate, spot) for spot in own.values()}
    outward = sides.pop() if len(sides) == 1 else None
    # What is welded or pinned to an outer plate would have to move with it.
    return Sheet(
        plate, own, as_complex(anchors), None if outward and (others or is_held) else outward, held_edges
    )


def _outward(plate: Plate, spot: Spot) -> float | None:
    parts = [None, *(crossing.piece.part for crossing in spot.crossings), None]
    index = parts.index(plate)
    before, after = parts[index - 1], parts[index + 1]
    if isinstance(before, Member) and before is after:
        return None if before.mesh or before.built_up else 0.0
    if (before and after) or not isinstance(before or after, Member):
        return None
    return float(np.sign(plate.frame.z @ spot.group.frame.z)) * (1 if before else -1)


def _held_edges(timber: Sequence[Solid], plate: Plate, middle: Array) -> list[Array]:
    def is_exposed(points: Array) -> Array:
        covered = [solid.spans(plate.frame.to_global(points), plate.frame.z).line for solid in timber]
        return ~np.isin(np.arange(len(points)), np.concatenate([[], *covered]))

    return farthest_edges(plate.contour, plate.frame.to_local(middle)[:2], is_exposed)


def outmost(points: Array) -> Array:
    """Of points along the last axis, the furthest in each direction of AROUND."""
    return np.take_along_axis(points, (points[..., None] * AROUND.conj()).real.argmax(-2), axis=-1)


def area_round(rings: Sequence[Array], fixed: Array) -> Array:
    """Inside the outmost points of several sets and some fixed ones. It is hardly less than their hull's."""
    ring, reach = rings[0], (rings[0] * AROUND.conj()).real
    for other in (*rings[1:], *([outmost(fixed)] if len(fixed) else ())):
        further = (other * AROUND.conj()).real
        ring, reach = np.where(further > reach, other, ring), np.maximum(further, reach)
    return (ring.conj() * np.roll(ring, -1, axis=-1)).imag.sum(-1) / 2
