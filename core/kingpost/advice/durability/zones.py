"""The places where water does most harm: joints, slots and shoes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.advice.durability.shelter import Obstacle
from kingpost.geometry.contact import contacts
from kingpost.geometry.piece import Piece
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import NEXT_CORNER, Solid, bounds_of
from kingpost.geometry.tolerances import WIDEST_GAP
from kingpost.maths.polygons import clip, regular
from kingpost.maths.vectors import Array, Frame, norms, square_to
from kingpost.model.connectors import Bearing, Connector, FastenerGroup
from kingpost.model.members import Member

ROUND_A_JOINT = 50.0
WIDEST_SLOT, NARROWEST_WALL = 40.0, 10.0
SHOE_CLEARANCE, INSIDE_THE_END = 10.0, 10.0


@dataclass(frozen=True, eq=False)
class Zone:
    """A box in a frame."""

    frame: Frame
    bounds: Array

    @classmethod
    def around(cls, frame: Frame, points: Array, margin: float | Array) -> "Zone":
        return cls(frame, bounds_of(frame.to_local(points)) + np.array([[-1], [1]]) * margin)

    def corners_within(self, cells: Array) -> Array:
        """Of those parts of the cells that lie in it."""
        local = self.frame.to_local(cells)
        beyond = np.concatenate([self.bounds[0] - local, local - self.bounds[1]], axis=-1)
        is_within = (beyond <= 0).all((1, 2))
        found = [local[is_within].reshape(-1, 3)]
        for index in np.flatnonzero(~is_within & ~(beyond > 0).all(1).any(-1)):
            polygon = local[index]
            for side in np.flatnonzero((beyond[index] > 0).any(0)).tolist():
                heights = polygon[:, side % 3] - self.bounds.flat[side]
                polygon = clip(polygon, heights if side > 2 else -heights)
            found.append(polygon)
        return self.frame.to_global(np.concatenate(found))


def joint_zones(scene: Scene, connector: Connector, member: str) -> Iterator[Zone]:
    """The member's timber round the fasteners, or round the faces that bear."""
    if isinstance(connector, FastenerGroup):
        margin = max(ROUND_A_JOINT, 4 * connector.diameter)
        crossed = [
            centre + level * connector.frame.z
            for stack in [scene.stack(connector)]
            for centre, crossings in zip(stack.centres, stack.crossings, strict=True)
            for crossing in crossings
            if crossing.piece.part.id == member
            for level in crossing[:2]
        ]
        if crossed:
            yield Zone.around(connector.frame, np.array(crossed), margin)
    if isinstance(connector, Bearing):
        first, second = (scene.piece(name).solid for name in connector.between)
        for contact in contacts(first, second):
            longest = contact.rim - np.roll(contact.rim, 1, axis=0)
            frame = Frame.on_plane(contact.centroid, longest[norms(longest).argmax()], contact.normal)
            yield Zone.around(frame, contact.rim, ROUND_A_JOINT)


def fastener_ends(scene: Scene, connector: Connector) -> Iterator[tuple[Array, Array]]:
    """Points round the heads and nuts, on the faces that the fasteners come out of; and their normals."""
    if isinstance(connector, FastenerGroup):
        stack, frame = scene.stack(connector), connector.frame
        ring = regular(4, 1.5 * connector.diameter) @ frame.axes[:2]
        for centre, crossings in zip(stack.centres, stack.crossings, strict=True):
            for level, sense in ((crossings[0].start, -1), (crossings[-1].end, 1)) if crossings else ():
                yield from ((point, sense * frame.z) for point in centre + level * frame.z + ring)


def crevice_zone(piece: Piece) -> Zone:
    """Round a joint's steel: water creeps in between that and the timber."""
    return Zone.around(
        piece.flat.frame if piece.flat else Frame(np.zeros(3), np.eye(3)), piece.solid.vertices, WIDEST_GAP
    )


def slot_zones(member: Member, solid: Solid) -> Iterator[Zone]:
    """The walls of its slots, whoever cut them, and their mouths. The gaps of a built-up member are open."""
    if member.built_up:
        return
    widths = 2 * solid.areas / norms(solid.triangles[:, NEXT_CORNER] - solid.triangles).max(-1)
    walls, normals = solid.triangles[widths > NARROWEST_WALL], solid.normals[widths > NARROWEST_WALL]
    spans = solid.spans(walls.mean(1), normals)
    faces_it = (spans.normals[:, 0] * normals[spans.line]).sum(-1) < -0.999
    for wall in np.unique(spans.line[faces_it & (spans.start > 0.01) & (spans.start <= WIDEST_SLOT)]):
        grain, normal = member.grain_at(walls[wall, 0]), normals[wall]
        frame = Frame.on_plane(
            walls[wall, 0], grain if abs(grain @ normal) < 0.9 else square_to(normal), normal
        )
        yield Zone.around(frame, walls[wall], WIDEST_GAP)


def shoes(member: Member, solid: Solid, steel: Sequence[Obstacle]) -> Iterator[tuple[Zone, list[str]]]:
    """Ends that steel closes on three of their five sides, not counting from above; and that steel."""
    for x, sense in ((0.0, -1), (member.length, 1)):
        frame = member.frame_at(x)
        outward = sense * frame.x
        if outward[2] > 0.5:
            continue
        # Off the axis, which may lie in a slot.
        beside = (frame.origin + np.array([0.3, 0.13]) * member.sizes_at(x) @ frame.axes[1:])[None]
        along = solid.spans(beside, outward)
        if not len(along.end):
            continue
        ways = np.array([way for way in (outward, *frame.axes[1:], *-frame.axes[1:]) if way[2] < 0.7])
        origins = np.repeat(beside + (along.end.max() - INSIDE_THE_END) * outward, len(ways), axis=0)
        timber, surface = solid.spans(origins, ways), np.zeros(len(ways))
        np.maximum.at(surface, timber.line, timber.end * (timber.start < member.width + member.depth))
        closing = {}
        for part in steel:
            spans = part.solid.spans(origins, ways)
            gaps = spans.start - surface[spans.line]
            if sides := set(spans.line[(gaps > -WIDEST_GAP) & (gaps <= SHOE_CLEARANCE)].tolist()):
                closing[part] = sides
        if len(set().union(*closing.values())) >= 3:
            points = np.concatenate([part.solid.vertices for part in closing])
            reach = Zone.around(frame, origins, 2 * max(member.width, member.depth)).bounds
            zone = Zone.around(frame, points, ROUND_A_JOINT)
            yield (
                Zone(frame, zone.bounds.clip(*reach + np.array([[-1e3, 0, 0], [1e3, 0, 0]]))),
                [p.name for p in closing],
            )
