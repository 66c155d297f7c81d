"""Triangles of six nodes over a member's side view, in rows that follow the lamellas.

They are Delaunay's, in a plane where the member is straightened and the mesh's cells are unit squares.
Sides that come out missing or too long are halved, and the points are triangulated again.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, cKDTree

from kingpost.advice.stress_field.boundary import CORNER, Loop
from kingpost.errors import InputError
from kingpost.maths.polygons import contains, cross_2d, following
from kingpost.maths.vectors import Array, norms
from kingpost.model.form import Form
from kingpost.progress import steps

SIDES = np.array([(0, 1), (1, 2), (2, 0)])
"""The corners between which nodes 3, 4 and 5 lie."""
MOST_CELLS = 40_000
MOST_TURN, STRETCH = np.radians(3), 2.5
"""Stretched so much across the grain, timber is nearly isotropic. A hole's turns count in that plane."""
GROWTH, FINE, FINEST, TOO_LONG = 0.45, 0.6, 0.004, 1.6
REFINING_ROUNDS, ROUNDS = 9, 18
UNMESHABLE = "its outline cannot be meshed; holes must not touch each other, a notch or a cut"


@dataclass(frozen=True, eq=False)
class Triangles:
    """`edge` holds the first, last and middle node of each side on the outer edge, anticlockwise."""

    points: Array
    nodes: Array
    edge: Array
    cell: Array
    """Its size along and across the grain."""


class _Grid:
    def __init__(self, form: Form, divisions: tuple[int, int], outer: float) -> None:
        self.form, self.outer, mean_depth = form, outer, form.outline.area / form.axis_length
        self.level = mean_depth / 2
        along, across = form.axis_length / divisions[0], min(mean_depth / divisions[1], outer or np.inf)
        if form.is_curved:
            # A cell's side must bulge much less than the cell is high.
            along = min(along, (form.radius + self.level) * (across / form.radius / 2) ** 0.5)
        self.cell = np.array([along, across])
        if (count := form.outline.area / self.cell.prod()) > MOST_CELLS * 1.001:
            raise InputError(f"mesh: it would have {count:.0f} cells, and may have {MOST_CELLS}")

    def straightened(self, points: Array) -> Array:
        s, t = self.form.place(points)
        return np.stack([self.form.run(s, self.level), t], axis=-1) / self.cell

    def bent(self, points: Array) -> Array:
        run, t = (points * self.cell).T
        return self.form.point(self.form.along(run, self.level), t)

    def lattice(self, outline: Array) -> Array:
        """A row runs along each glue line between two grades."""
        first, last = outline[:, 0].min(), outline[:, 0].max()
        columns = np.linspace(first, last, max(round(last - first), 1) + 1)[1:-1]
        depths = self.form.depth(self.form.along(columns * self.cell[0], self.level)) / self.cell[1]
        outer, points = self.outer / self.cell[1], [np.zeros((0, 2))]
        for column, depth in zip(columns, depths, strict=True):
            for low, high in pairwise(
                (0, outer, depth - outer, depth) if 0 < 2 * outer < depth - 0.5 else (0, depth)
            ):
                rows = np.linspace(low, high, max(round(high - low), 1) + 1)[1:]
                points.append(np.column_stack([np.full(len(rows), column), rows]))
        return np.concatenate(points)

    def divided(self, loop: Loop, is_hole: bool) -> Array:
        """Places at its corners, and between them a cell or a small turn apart."""
        is_corner = np.abs(loop.turns) > CORNER
        turns = Loop(self.straightened(loop.points) * self.cell * (1, STRETCH)).turns
        bends = np.append(0, (np.abs(turns) * ~is_corner * is_hole).cumsum()) / MOST_TURN
        places = np.union1d(loop.places, np.linspace(0, loop.places[-1], 2000))
        lengths = norms(np.diff(self.straightened(loop.at(places)), axis=0))
        counts = np.append(0, np.maximum(lengths, np.diff(np.interp(places, loop.places, bends))).cumsum())
        corners = np.interp(np.union1d(loop.places[[0, -1]], loop.places[:-1][is_corner]), places, counts)
        even = [np.linspace(a, b, max(round(b - a), 1), endpoint=False) for a, b in pairwise(corners)]
        return np.interp(np.append(np.concatenate(even), counts[-1]), counts, places)


class _Rim:
    """The sides on all loops. Their first points are the mesh's first."""

    def __init__(self, grid: _Grid, loops: list[Loop], places: list[Array]) -> None:
        self.grid, self.loops, self.places = grid, loops, places
        self.rings = [grid.straightened(loop.at(own[:-1])) for loop, own in zip(loops, places, strict=True)]
        self.points, self.firsts = (
            np.concatenate(self.rings),
            np.cumsum([len(ring) for ring in self.rings])[:-1],
        )
        numbers = np.arange(len(self.points))
        self.sides = np.column_stack(
            [numbers, np.concatenate([*map(following, np.split(numbers, self.firsts))])]
        )
        self.lengths = norms(np.diff(self.points[self.sides], axis=1)[:, 0])
        self.middles = self.points[self.sides].mean(1)

    def at(self, share: float) -> Array:
        """In the side view, so far along each side."""
        pairs = zip(self.loops, self.places, strict=True)
        return np.concatenate([loop.at(own[:-1] + share * np.diff(own)) for loop, own in pairs])

    def halved(self, is_chosen: Array) -> "_Rim":
        pairs = zip(self.places, np.split(is_chosen, self.firsts), strict=True)
        return _Rim(self.grid, self.loops, [np.union1d(p, ((p[1:] + p[:-1]) / 2)[own]) for p, own in pairs])

    def clear(self, points: Array) -> Array:
        """Those that leave room for the triangles on its sides."""
        distances, nearest = cKDTree(self.middles).query(points, k=3)
        return points[(distances > 0.65 * self.lengths[nearest]).all(1)]

    def is_near_fine(self, points: Array) -> Array:
        reach = 1 / GROWTH + 2
        return cKDTree(self.middles[self.lengths < FINE]).query(points, distance_upper_bound=reach)[0] < reach

    def is_too_long(self, middles: Array, lengths: Array) -> Array:
        """Sizes grow gradually from its short sides."""
        if not (is_fine := self.lengths < FINE).any():
            return np.zeros(len(lengths), bool)
        tree = cKDTree(self.middles[is_fine])
        distances, nearest = tree.query(middles, k=4, distance_upper_bound=1 / GROWTH)
        sizes = (np.append(np.maximum(self.lengths[is_fine], FINEST), 1)[nearest] + GROWTH * distances).min(1)
        return (sizes < 1) & (lengths > TOO_LONG * sizes)

    def encloses(self, points: Array) -> Array:
        outer, *holes = (contains(ring, points) for ring in self.rings)
        return outer & ~np.any(holes, axis=0)


def meshed(form: Form, loops: list[Loop], divisions: tuple[int, int], outer: float) -> Triangles:
    """`outer` is the thickness of the lamellas of another grade."""
    grid = _Grid(form, divisions, outer)
    rim = _Rim(grid, loops, [grid.divided(loop, loop is not loops[0]) for loop in loops])
    for _ in range(REFINING_ROUNDS):
        if (is_long := rim.is_too_long(rim.middles, rim.lengths)).any():
            rim = rim.halved(is_long)
    inner = rim.clear(grid.lattice(rim.rings[0]))
    # Refining takes many rounds, so the points that it cannot reach wait for the last.
    is_near = rim.is_near_fine(inner)
    inner, waiting = inner[is_near], inner[~is_near]
    for number in steps("Meshing", range(ROUNDS)):
        points = np.vstack([rim.points, inner])
        triangles, is_missing = _triangulated(points, rim)
        added = _middles_of_long_sides(points, triangles, rim) if number < REFINING_ROUNDS else inner[:0]
        if not is_missing.any() and not len(added):
            if not len(waiting):
                return _with_middles(np.vstack([rim.at(0), grid.bent(inner)]), triangles, rim)
            added, waiting = waiting, waiting[:0]
        rim, inner = rim.halved(is_missing), np.vstack([inner, added])
    raise InputError(UNMESHABLE)


def _keys(pairs: Array) -> Array:
    """One number for a side, whichever way it runs."""
    return pairs.min(-1).astype(np.int64) << 32 | pairs.max(-1)


def _triangulated(points: Array, rim: _Rim) -> tuple[Array, Array]:
    """The anticlockwise triangles within the rim, and which of its sides they lack."""
    reach = 2 * np.abs(points).max()
    # Far corners keep straight edges off the hull, and a slight shear decides the diagonals of the cells.
    framed = np.vstack([points, reach * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])])
    found = Delaunay(framed + np.outer(1e-4 * np.abs(framed[:, 0]), (0, 1)) * (np.abs(framed[:, 1:]) < reach))
    triangles, on_rim = found.simplices, _keys(rim.sides)
    opposite = _keys(triangles[:, SIDES[[1, 2, 0]]])
    own, side = np.nonzero(~np.isin(opposite, on_rim) & (found.neighbors >= 0))
    links = coo_matrix((np.ones(len(own)), (own, found.neighbors[own, side])), shape=(len(triangles),) * 2)
    regions = connected_components(links, directed=False)[1]
    samples = framed[triangles[np.unique(regions, return_index=True)[1]]].mean(1)
    triangles = triangles[rim.encloses(samples)[regions] & (triangles < len(points)).all(1)]
    first, second, third = points[triangles.T]
    is_clockwise = cross_2d(second - first, third - first) < 0
    return np.where(is_clockwise[:, None], triangles[:, ::-1], triangles), ~np.isin(on_rim, opposite)


def _middles_of_long_sides(points: Array, triangles: Array, rim: _Rim) -> Array:
    sides = triangles[:, SIDES]
    lengths = norms(points[sides[..., 0]] - points[sides[..., 1]])
    longest = sides[np.arange(len(sides)), lengths.argmax(1)]
    firsts = np.unique(_keys(longest), return_index=True)[1]
    middles = points[longest[firsts]].mean(1)
    return rim.clear(middles[rim.is_too_long(middles, lengths.max(1)[firsts])])


def _with_middles(points: Array, triangles: Array, rim: _Rim) -> Triangles:
    """Those on the rim lie on the true curve."""
    keys, numbers = np.unique(_keys(triangles[:, SIDES]).ravel(), return_inverse=True)
    on_rim, middles = _keys(rim.sides), (points[keys >> 32] + points[keys & 0xFFFFFFFF]) / 2
    is_used, rim_middles = np.isin(on_rim, keys), np.searchsorted(keys, on_rim)
    if not is_used[: len(rim.rings[0])].all():
        raise InputError(UNMESHABLE)
    middles[rim_middles[is_used]] = rim.at(0.5)[is_used]
    nodes = np.hstack([triangles, len(points) + numbers.reshape(-1, 3)])
    edge = np.column_stack([rim.sides, len(points) + rim_middles])[: len(rim.rings[0])]
    used = np.unique(nodes)
    nodes, edge = np.searchsorted(used, nodes), np.searchsorted(used, edge)
    return Triangles(np.vstack([points, middles])[used], nodes, edge, rim.grid.cell)
