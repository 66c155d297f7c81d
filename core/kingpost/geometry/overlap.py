"""Whether two things take up the same space."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import NEXT_CORNER, Solid, bounds_of, boxes_meet
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, SQUARE
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Array, cross, norms, square_to, unit

MOST_PROBES, FEW = 1500, 4
RING = regular(16, 1)


def meeting_points(first: Solid, second: Solid) -> Array:
    """Some points that are well inside both solids; none if they only touch."""
    if not boxes_meet(first.bounds, second.bounds, -DEEPEST_OVERLAP) or _lie_apart(first, second):
        return np.zeros((0, 3))
    probes = zip(_probes(first, second.bounds), _probes(second, first.bounds), strict=True)
    origins, directions = (np.concatenate(pair) for pair in probes)
    one, two = first.spans(origins, directions), second.spans(origins, directions)
    i, j = np.nonzero(one.line[:, None] == two.line)
    start, end = np.maximum(one.start[i], two.start[j]), np.minimum(one.end[i], two.end[j])
    shared = end - start > DEEPEST_OVERLAP
    line = one.line[i][shared]
    points = origins[line] + directions[line] * ((start + end)[shared] / 2)[:, None]
    return points[_well_inside(first, points) & _well_inside(second, points)]


def do_overlap(first: Solid, second: Solid) -> bool:
    """Quick where they are likely to: some of the first's faces then have their middle inside the second."""
    points = first.triangles.sum(1) / 3 - first.normals * DEEPEST_OVERLAP
    inside = points[_well_inside(second, points[:MOST_PROBES]).nonzero()][:FEW]
    return bool(_well_inside(first, inside).any() or len(meeting_points(first, second)))


def _lie_apart(first: Solid, second: Solid) -> bool:
    """Whether they share too thin a slab for any point to be well inside both."""
    normals = np.concatenate([first.main_normals, second.main_normals])
    one, two = first.vertices @ normals.T, second.vertices @ normals.T
    return bool(np.minimum(one.max(0) - two.min(0), two.max(0) - one.min(0)).min() < DEEPEST_OVERLAP / 2)


def _probes(solid: Solid, near: Array) -> tuple[Array, Array]:
    """Lines that follow the edges just under the surface."""
    chosen = solid.near(near, 0)
    starts = solid.triangles[chosen].reshape(-1, 3)
    edges = solid.triangles[chosen].take(NEXT_CORNER, 1).reshape(-1, 3) - starts
    longest = np.argsort(-norms(edges), kind="stable")[:MOST_PROBES]
    directions = edges[longest] / norms(edges[longest])[:, None]
    normals = np.repeat(solid.normals[chosen], 3, axis=0)[longest]
    return starts[longest] + DEEPEST_OVERLAP * (cross(normals, directions) - normals), directions


def _well_inside(solid: Solid, points: Array) -> Array:
    """Along all three axes."""
    covered = np.zeros(3 * len(points), bool)
    if len(points):
        spans = solid.spans(np.concatenate([points] * 3), np.eye(3).repeat(len(points), 0))
        covered[spans.line[(spans.start < -DEEPEST_OVERLAP / 2) & (spans.end > DEEPEST_OVERLAP / 2)]] = True
    return covered.reshape(3, -1).all(0)


class Probes:
    """Lines through convex prisms, for finding what stands in their way."""

    def __init__(self, prisms: Sequence[Prism]) -> None:
        origins = [prism.frame.to_global(_spots(prism.outline)) for prism in prisms]
        counts = np.array([len(spots) for spots in origins])
        self._owner = np.repeat(np.arange(len(prisms)), counts)
        self._origins = np.concatenate(origins)
        self._axes = np.array([prism.frame.z for prism in prisms])
        self._bottom, self._top = np.array([(prism.bottom, prism.top) for prism in prisms]).T
        self._base = (np.array([prism.frame.origin for prism in prisms]) * self._axes).sum(-1)
        ends = [self._origins + (z[:, None] * self._axes)[self._owner] for z in (self._bottom, self._top)]
        firsts = np.cumsum(counts) - counts
        self.bounds = np.stack(
            [extreme.reduceat(extreme(*ends), firsts) for extreme in (np.minimum, np.maximum)], axis=1
        )

    def hitting(self, solid: Solid, among: Array | bool = True) -> Array:
        """The numbers of the prisms that run into a solid."""
        near = np.flatnonzero(among & boxes_meet(self.bounds, solid.bounds))
        # A washer or a socket that only rests on the solid needs no lines.
        levels = self._axes[near] @ solid.vertices.T - self._base[near, None]
        depth = np.minimum(levels.max(-1), self._top[near]) - np.maximum(levels.min(-1), self._bottom[near])
        near = near[depth > DEEPEST_OVERLAP]
        if not len(near):
            return near
        is_near, axes = np.zeros(len(self._axes), bool), self._axes[near]
        is_near[near] = True
        lines = is_near[self._owner].nonzero()[0]
        directions = axes[0] if (axes == axes[0]).all() else self._axes[self._owner[lines]]
        spans = solid.spans(self._origins[lines], directions)
        prism = self._owner[lines[spans.line]]
        shared = np.minimum(spans.end, self._top[prism]) - np.maximum(spans.start, self._bottom[prism])
        return np.unique(prism[shared > 2 * DEEPEST_OVERLAP])


@lru_cache(maxsize=64)
def _spots(outline: Outline) -> Array:
    """Where the lines pass through an outline."""
    middle = outline.corners.mean(0)
    radius = norms(outline.corners[0] - middle)
    rim = RING * radius if outline.is_circle else outline.polygon() - middle
    rim = rim * (1 - DEEPEST_OVERLAP / norms(rim))[:, None]
    return middle + np.vstack([[0, 0], rim / 2, rim])


@dataclass(frozen=True, eq=False)
class Rods:
    """Parallel cylinders, each from `bottom` to `top` along `axis` from its origin."""

    origins: Array
    axis: Array
    bottom: Array
    top: Array
    radius: Array

    @cached_property
    def bounds(self) -> Array:
        ends = [self.origins + level[:, None] * self.axis for level in (self.bottom, self.top)]
        return bounds_of(np.concatenate(ends)) + np.array([[-1], [1]]) * self.radius.max()

    def meeting(self, other: "Rods") -> tuple[Array, Array]:
        """Which of these overlap which of the others. Rods that cross are taken to have round ends."""
        common = cross(self.axis, other.axis)
        is_parallel = norms(common) < SQUARE
        apart = square_to(self.axis) if is_parallel else unit(common)
        first, second = _pairs_within(
            self.origins @ apart, other.origins @ apart, self.radius.max() + other.radius.max()
        )
        offsets, radius, others_radius = (
            other.origins[second] - self.origins[first],
            self.radius[first],
            other.radius[second],
        )
        bottom, top, others_ends = (
            self.bottom[first],
            self.top[first],
            np.array([other.bottom, other.top])[:, second],
        )
        if is_parallel:
            distance = norms(cross(offsets, self.axis))
            ends = offsets @ self.axis + np.sign(self.axis @ other.axis) * others_ends
            meet = np.minimum(ends.max(0), top) - np.maximum(ends.min(0), bottom) > DEEPEST_OVERLAP
        else:
            distance, sine = np.abs(offsets @ apart), norms(common)
            ours, theirs = (offsets @ cross(axis, apart) / sine for axis in (other.axis, self.axis))
            meet = (ours > bottom - sine * others_radius) & (ours < top + sine * others_radius)
            meet &= (theirs > others_ends[0] - sine * radius) & (theirs < others_ends[1] + sine * radius)
        meet &= distance < radius + others_radius - DEEPEST_OVERLAP
        return first[meet], second[meet]


def _pairs_within(ours: Array, theirs: Array, reach: float) -> tuple[Array, Array]:
    first, second = np.nonzero((theirs > ours[:, None] - reach) & (theirs < ours[:, None] + reach))
    return first, second
