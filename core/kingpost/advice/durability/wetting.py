"""Which parts of the surfaces rain reaches.

Faces are divided into cells, whose corners are tested. Rain that comes through a thin gap can fall between
the corners, so drops are also followed past every edge. A cell with any wet point in it is wet.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kingpost.advice.durability.shelter import LIFT, UP, Shelter, steepest_side
from kingpost.advice.durability.sky import GRAZING
from kingpost.geometry.solid import NEXT_CORNER
from kingpost.maths.vectors import Array, cross, norms

COARSEST = 8
"""The longest side of a cell, in resolutions."""
INSET = 0.3
"""Points keep this far from their triangle's edges, where a neighbour that lies flush would end."""
HASHING = np.array([1_000_003, 998_244_353_017, 31_415_926_535_897_933], np.int64)
SHARP = np.cos(np.radians(20))


@dataclass(frozen=True, eq=False)
class Cells:
    """Flat quadrilaterals, shaped (count, 4, 3), of which two corners may coincide."""

    corners: Array
    normals: Array
    body: Array

    def __getitem__(self, chosen: Array) -> Cells:
        return Cells(self.corners[chosen], self.normals[chosen], self.body[chosen])

    def __len__(self) -> int:
        return len(self.body)

    @property
    def areas(self) -> Array:
        a, b, c, d = self.corners.transpose(1, 0, 2)
        return norms(cross(c - a, d - b)) / 2


class _Trail:
    """The small cubes in which wet points lie, for each plane of each body."""

    def __init__(self, size: float) -> None:
        self._size, self._planes, self._cubes = size, np.zeros(0, int), np.zeros(0, np.int64)

    def add(self, points: Array, planes: Array) -> None:
        self._planes = np.union1d(self._planes, planes)
        self._cubes = np.union1d(self._cubes, self._keys(points, planes))

    def touches(self, cells: Array, planes: Array) -> Array:
        """Which cells have a side that passes through one."""
        near = np.isin(planes, self._planes)
        starts, spans = cells[near], np.roll(cells[near], -1, axis=1) - cells[near]
        counts = np.ceil(2 * norms(spans).ravel() / self._size).astype(int)
        side, numbers = _numbered(counts)
        points = starts.reshape(-1, 3)[side] + (numbers / counts[side])[:, None] * spans.reshape(-1, 3)[side]
        cell = np.flatnonzero(near)[side // 4]
        keys = self._keys(points, planes[cell])
        is_met = self._cubes[np.searchsorted(self._cubes, keys) % max(len(self._cubes), 1)] == keys
        return np.isin(np.arange(len(cells)), cell[is_met])

    def _keys(self, points: Array, planes: Array) -> Array:
        """Should two be the same by chance, a cell is only tested more finely."""
        return np.floor(points / self._size + 0.37).astype(np.int64) @ HASHING + planes


def wet_cells(shelter: Shelter, bodies: Array, resolution: float) -> Cells:
    """Of these bodies. Cells at the edge of a wet zone are no longer than `resolution`."""
    is_wanted = np.isin(shelter.body, bodies) & (steepest_side(shelter.normals, shelter.spread) > GRAZING)
    faces = np.flatnonzero(is_wanted)
    met, drops = _drops(shelter, resolution)
    drops, holder = drops[is_wanted[met]], np.searchsorted(faces, met[is_wanted[met]])
    cells, cut = _halved_at_altitude(shelter.triangles[faces])
    holder += len(faces) * _is_beyond(drops, cut[holder], shelter.normals[faces[holder]])
    faces = np.tile(faces, 2)
    states = np.full((len(faces), 4), np.nan)
    found = [(np.zeros((0, 4, 3)), np.zeros(0, int))]
    planes = np.unique(
        np.column_stack([shelter.body, shelter.normals.round(2) + 0.0]), axis=0, return_inverse=True
    )[1].ravel()
    trail = _Trail(resolution)
    while len(faces):
        sides = norms(np.roll(cells, -1, axis=1) - cells)
        sizes = np.maximum(sides.max(-1), norms(cells[:, :2] - cells[:, 2:]).max(-1))
        is_large = sides.max(-1) > COARSEST * resolution
        if is_large.any():
            is_kept, is_split = ~is_large, is_large
        else:
            _test(shelter, cells, faces, states)
            is_wet = states.any(-1) | np.isin(np.arange(len(faces)), holder)
            is_split = is_wet & ~states.all(-1) & (sizes > resolution)
            is_done = is_wet & ~is_split
            found.append((cells[is_done], faces[is_done]))
            cell, corner = np.nonzero(states)
            trail.add(cells[cell, corner], planes[faces[cell]])
            # A wet band can run between a cell's corners, so dry cells wait for a wet neighbour.
            is_kept = ~is_wet & (sizes > resolution)
            is_split[is_kept] = trail.touches(cells[is_kept], planes[faces[is_kept]])
            is_kept &= ~is_split & is_split.any()
        turn = (np.arange(4) + sides[is_split].argmax(-1)[:, None]) % 4
        rows = np.flatnonzero(is_split)[:, None]
        halves, cut = _halved(cells[rows, turn])
        known = np.full((2, len(rows), 4), np.nan)
        known[0][:, [0, 3]], known[1][:, [1, 2]] = (
            states[rows, turn[:, [0, 3]]],
            states[rows, turn[:, [1, 2]]],
        )
        drops, holder = drops[(is_kept | is_split)[holder]], holder[(is_kept | is_split)[holder]]
        moves, place = is_split[holder], np.cumsum(is_split)[holder] - 1
        beyond = _is_beyond(drops[moves], cut[place[moves]], shelter.normals[faces[holder[moves]]])
        holder = np.cumsum(is_kept)[holder] - 1
        holder[moves] = is_kept.sum() + place[moves] + len(rows) * beyond
        cells, states = np.concatenate([cells[is_kept], halves]), np.concatenate([states[is_kept], *known])
        faces = np.concatenate([faces[is_kept], faces[is_split], faces[is_split]])
    corners, faces = map(np.concatenate, zip(*found, strict=True))
    return Cells(corners, shelter.normals[faces], shelter.body[faces])


def _test(shelter: Shelter, corners: Array, faces: Array, states: Array) -> None:
    """Fills in the `states` that are unknown. Cells share corners, and each is tested once."""
    cell, corner = np.nonzero(np.isnan(states))
    keys = np.column_stack([corners[cell, corner].round(3), faces[cell]])
    order = np.lexsort(keys.T)
    cell, corner = cell[order], corner[order]
    is_new = np.concatenate([[True], np.diff(keys[order], axis=0).any(-1)])
    face = faces[cell[is_new]]
    points = _inset(corners[cell, corner][is_new], shelter.triangles[face], shelter.normals[face])
    reached, _ = shelter.openings(
        points + LIFT * shelter.normals[face], shelter.normals[face], shelter.body[face]
    )
    states[cell, corner] = np.isin(np.cumsum(is_new) - 1, reached)


def _halved_at_altitude(triangles: Array) -> tuple[Array, Array]:
    """Two right triangles for each, as cells with their sharpest corner twice; and the cut between them."""
    longest = norms(triangles[:, NEXT_CORNER] - triangles).argmax(-1)
    a, b, c = triangles[np.arange(len(triangles)), (np.arange(3)[:, None] + longest) % 3]
    foot = a + (b - a) * (((c - a) * (b - a)).sum(-1) / norms(b - a) ** 2)[:, None]
    halves = [
        np.where(
            (norms(first - foot) > norms(second - foot))[:, None, None],
            np.stack([foot, second, first, first], axis=1),
            np.stack([first, foot, second, second], axis=1),
        )
        for first, second in ((a, c), (c, b))
    ]
    return np.concatenate(halves), np.stack([foot, c], axis=1)


def _inset(points: Array, triangles: Array, normals: Array) -> Array:
    """Each is pushed square off its triangle's edges; and in a sharp corner, towards the inscribed circle."""
    spans = triangles[:, NEXT_CORNER] - triangles
    lengths = norms(spans)
    inward = cross(normals[:, None], spans) / lengths[..., None]
    centre = np.einsum("tc,tci->ti", lengths[:, NEXT_CORNER] / lengths.sum(-1, keepdims=True), triangles)
    radius = np.einsum("ti,ti->t", centre - triangles[:, 0], inward[:, 0])[:, None]
    inset = np.minimum(INSET, radius / 2)

    def lacking(at: Array) -> Array:
        return np.maximum(inset - np.einsum("tci,tci->tc", at[:, None] - triangles, inward), 0)

    pushed = points + np.einsum("tc,tci->ti", lacking(points), inward)
    short = lacking(pushed)
    return pushed + (centre - pushed) * (short / np.maximum(radius - inset + short, 1e-12)).max(
        -1, keepdims=True
    )


def _halved(cells: Array) -> tuple[Array, Array]:
    """Across their first side; and the cut."""
    a, b, c, d = cells.transpose(1, 0, 2)
    near, far = (a + b) / 2, (c + d) / 2
    halves = np.stack([a, near, far, d], axis=1), np.stack([near, b, c, far], axis=1)
    return np.concatenate(halves), np.stack([near, far], axis=1)


def _is_beyond(points: Array, cuts: Array, normals: Array) -> Array:
    return (cross(cuts[:, 1] - cuts[:, 0], points - cuts[:, 0]) * normals).sum(-1) < 0


def _numbered(counts: Array) -> tuple[Array, Array]:
    """For so many points on each line: their lines, and their numbers on them."""
    line = np.repeat(np.arange(len(counts)), counts)
    return line, np.arange(len(line)) - (np.cumsum(counts) - counts)[line]


def _drops(shelter: Shelter, spacing: float) -> tuple[Array, Array]:
    """Where rain lands that just passes an edge. A gap ends below in edges, so no upper ones are needed."""
    edges = shelter.edges
    left, right = edges.left[:, 2], edges.right[:, 2]
    bend = (edges.left * edges.right).sum(-1)
    is_free = bend < 1e-9 - 1
    is_convex = (cross(edges.left, edges.right) * (edges.ends[:, 1] - edges.ends[:, 0])).sum(-1) > 0
    drips = is_convex & (
        ((bend < SHARP) & (left + right < 0.1)) | ((left > GRAZING) != (right > GRAZING)) & (bend >= SHARP)
    )
    edges, is_free = edges[drips | is_free], is_free[drips | is_free]
    spans = edges.ends[:, 1] - edges.ends[:, 0]
    ways = spans / norms(spans)[:, None]
    # Beside the steeper face, since something may lie against the other.
    is_left = np.abs(edges.left[:, 2:]) <= np.abs(edges.right[:, 2:])
    aside = np.where(is_left, edges.left + cross(edges.left, ways), edges.right - cross(edges.right, ways))
    # Just under a sheet's plane, so that a sheet that adjoins it stops the drop.
    under = np.where(edges.left[:, 2:] > 0, edges.right, edges.left)
    aside = np.where(is_free[:, None], cross(ways, edges.left) + under / 2, aside)
    counts = np.ceil(norms(spans) / spacing).astype(int)
    edge, numbers = _numbered(counts)
    points = (
        edges.ends[edge, 0] + ((numbers + 0.5) / counts[edge])[:, None] * spans[edge] + LIFT * aside[edge]
    )
    # Slanting rain fans out behind an opening, so it is followed from fewer points.
    passed, directions = shelter.openings(
        points, np.tile(UP, (len(points), 1)), thorough=numbers % COARSEST == 0
    )
    return shelter.landings(points[passed], directions)
