"""Supports, junctions, and the hinges where members meet without a connection."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from kingpost.analysis.frame.bars import SAME_NODE
from kingpost.analysis.frame.joints import Link
from kingpost.analysis.frame.layout import GROUND_NAME, Anchor, Clusters, Layout
from kingpost.errors import InputError, located
from kingpost.maths.polygons import contains, following, nearest_on_segments
from kingpost.maths.vectors import Array, Frame, cross, norms
from kingpost.model.loading import FREEDOMS, Junction
from kingpost.model.steel import Cable, Plate
from kingpost.solver.mesh import RIGID

IN_PLANE, TOUCHING = 0.05, 20.0
# In a member's largest sides: how far beside it and beyond its end something may act, and a joint's reach.
LONGEST_ARM, LONGEST_TIP, JOINT_SIZE = 5.0, 1.5, 10.0


def stiffness_of(holds: Iterable[str]) -> Array:
    return RIGID * [freedom in holds for freedom in FREEDOMS]


def members_at(layout: Layout, points: Array) -> list[list[str]]:
    """For each point, those whose axis passes through it. First one that runs on, or else the longest."""
    found: list[list[tuple[bool, int, float, str]]] = [[] for _ in points]
    if len(points) and layout.chains:
        ends = np.array([(chain.member.start, chain.member.end) for chain in layout.chains.values()])
        reach = norms(ends[:, 1] - ends[:, 0]) / 2 + SAME_NODE
        nearby = cKDTree(points).query_ball_point(ends.mean(1), reach)
        for (name, chain), pair, indices in zip(layout.chains.items(), ends, nearby, strict=True):
            is_end = (norms(points[indices, None] - pair) <= SAME_NODE).any(-1)
            for index, at_end in zip(indices, is_end, strict=True):
                if at_end or norms(chain.centres(chain.station(points[index])) - points[index]) <= SAME_NODE:
                    found[index].append(
                        (at_end, -round(chain.member.length), -chain.width * chain.depth, name)
                    )
    return [[name for *_, name in sorted(listed)] for listed in found]


def held(layout: Layout, part: str, point: ArrayLike) -> Anchor:
    """An anchor that the user has placed, and which may have been left behind by its member."""
    anchor = layout.anchor(part, point)
    if chain := layout.chains.get(part):
        arm = anchor.point - chain.centres(anchor.x)
        if norms(arm) > LONGEST_ARM * chain.side:
            raise InputError(f'its point is {norms(arm):.0f} mm from the axis of "{part}"')
        # Such an arm would lengthen a column unseen.
        if (beyond := abs(arm @ chain.axes(anchor.x)[0])) > LONGEST_TIP * chain.side:
            raise InputError(f'its point is {beyond:.0f} mm beyond the end of "{part}"')
    elif isinstance(plate := layout.parts[part], Plate):
        local, polygon = plate.frame.to_local(point)[None], plate.contour.polygon()
        outside = norms(nearest_on_segments(local[:, :2], polygon, following(polygon)) - local[:, :2]).min()
        if abs(local[0, 2]) > plate.thickness or (
            outside > SAME_NODE and not contains(polygon, local[:, :2])[0]
        ):
            raise InputError(f'its point is not on "{part}"')
    return anchor


def on_part(layout: Layout, part: str, point: ArrayLike) -> Anchor:
    """A support or a load must touch its member; an arm out to it would never be checked."""
    anchor = held(layout, part, point)
    if chain := layout.chains.get(part):
        width, depth = chain.shaped.sizes_at(anchor.x) if chain.shaped else (chain.width, chain.depth)
        local = chain.axes(anchor.x) @ (anchor.point - chain.centres(anchor.x))
        # Where members meet at a slight angle, the corner between them lies just beyond their ends.
        mitre = float(norms(local[1:])) / 5
        if (outside := (np.abs(local) - np.array([mitre, width, depth]) / 2).max()) > TOUCHING:
            raise InputError(f'its point is {outside:.0f} mm outside "{part}"')
    return anchor


def support_link(anchor: Anchor, axes: Array, holds: Iterable[str]) -> Link:
    return Link("", anchor, Anchor(GROUND_NAME, anchor.point), axes, stiffness_of(holds))


def junction_links(layout: Layout, junctions: Sequence[Junction]) -> Iterator[Link]:
    for junction in sorted(junctions, key=lambda junction: junction.id):
        with located(f'junctions "{junction.id}"'):
            first, *others = (held(layout, name, junction.point) for name in junction.parts)
            for anchor in (first, *others):
                # A plate's check would not see what a junction brings.
                if layout.is_body(anchor.part):
                    raise InputError(f'"{anchor.part}" is a plate; join it with fasteners, a pin or a weld')
            if first.part not in layout.chains:
                raise InputError("its first part must be a member")
            for other in (other for other in others if not isinstance(layout.parts[other.part], Cable)):
                axes = layout.chains[other.part].axes(other.x)
                yield Link("", other, first, axes, stiffness_of(junction.holds))


def hinges(layout: Layout, links: Sequence[Link]) -> Iterator[Link]:
    """Wherever a member ends on the axis of another that it is not joined to there already."""
    places = np.array([link.first.point for link in links]).reshape(-1, 3)
    tips = np.array([(c.member.start, c.member.end) for c in layout.chains.values()]).reshape(-1, 3)
    repeated = {later for _, later in cKDTree(tips).query_pairs(SAME_NODE)} if len(tips) else set()
    tips = np.delete(tips, sorted(repeated), axis=0)
    for point, names in zip(tips, members_at(layout, tips), strict=True):
        chains, joined = [layout.chains[name] for name in names], Clusters[str]()
        reach = min(
            JOINT_SIZE * max(chain.side for chain in chains), max(chain.member.length for chain in chains) / 2
        )
        for index in np.flatnonzero(norms(places - point) <= reach):
            joined.join(
                layout.bodies.root(anchor.part) for anchor in (links[index].first, links[index].second)
            )
        for name in (name for name in names if joined.root(name) != joined.root(names[0])):
            joined.join((name, names[0]))
            yield _hinge(layout, layout.anchor(name, point), layout.anchor(names[0], point))


def _hinge(layout: Layout, anchor: Anchor, holder: Anchor) -> Link:
    """It keeps the held member from twisting; and the holder too, if it is met from above or below."""
    axes, (along, across, _) = (layout.chains[end.part].axes(end.x) for end in (anchor, holder))
    if abs(axes[0] @ across) < IN_PLANE < norms(normal := cross(along, axes[0])):
        return Link(
            "", anchor, holder, Frame.on_plane(anchor.point, axes[0], normal).axes, stiffness_of(FREEDOMS[:5])
        )
    return Link("", anchor, holder, axes, stiffness_of(FREEDOMS[:4]))


def move_as_one(names: Sequence[str], point: ArrayLike, links: Sequence[Link]) -> bool:
    """Whether hinges or junctions hold these members together at a point."""
    joined = Clusters[str]()
    for link in links:
        if (
            not link.owner
            and link.first.part in names
            and link.stiffness[:3].all()
            and norms(link.first.point - point) <= SAME_NODE
        ):
            joined.join((link.first.part, link.second.part))
    return len(set(map(joined.root, names))) == 1
