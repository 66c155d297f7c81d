"""The plane square to a group's fasteners, in coordinates whose x follows the grain."""

import numpy as np
from numpy.typing import ArrayLike

from kingpost.geometry.machining import arc_steps
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Array, Frame, cross, norms
from kingpost.model.members import Member


class GrainPlane:
    """For a straight grain, and for steel. z is the fasteners' axis."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame

    def local(self, points: ArrayLike) -> Array:
        return self.frame.to_local(points)

    def placed(self, local: ArrayLike) -> Array:
        return self.frame.to_global(local)

    def components(self, vectors: Array, points: Array) -> Array:
        """Along the grain and across it, of global vectors (..., points, 3) at global points."""
        return (vectors.reshape(-1, 3) @ self.frame.axes[:2].T).reshape(*vectors.shape[:-1], 2)

    def length(self, first: Array, last: Array, across: Array) -> Array:
        """The true length from one x to another, on the lamella at y = `across`."""
        return last - first

    def edges(self, square: Array, skew: Array) -> tuple[Array, Array]:
        """From the frame's coordinates to these."""
        return square, skew


class BentPlane(GrainPlane):
    """A curved member, straightened. Lengths are true on the innermost fastener's lamella."""

    def __init__(self, member: Member, group: Frame, centres: Array) -> None:
        super().__init__(Frame.on_plane(group.origin, member.frame.x, group.z))
        self.member, self.form = member, member.form
        self._sign = np.sign(self.frame.y @ member.side_view.y)
        self._lamella = max(float(self._place(self.frame.to_local(centres))[1].min()), 0)

    def _place(self, in_frame: Array) -> tuple[Array, Array]:
        return self.form.place(
            self.member.side_view.to_local(self.frame.to_global(in_frame[..., :2]))[..., :2]
        )

    def _straightened(self, in_frame: Array) -> Array:
        s, t = self._place(in_frame)
        return np.stack([self.form.run(s, self._lamella), self._sign * t], axis=-1)

    def local(self, points: ArrayLike) -> Array:
        in_frame = self.frame.to_local(points)
        return np.concatenate([self._straightened(in_frame), in_frame[..., 2:]], axis=-1)

    def placed(self, local: ArrayLike) -> Array:
        x, y, z = np.moveaxis(np.asarray(local, dtype=float), -1, 0)
        points = self.member.side_view.to_global(
            self.form.point(self.form.along(x, self._lamella), self._sign * y)
        )
        return points + (z - self.frame.to_local(points)[..., 2])[..., None] * self.frame.z

    def components(self, vectors: Array, points: Array) -> Array:
        grain = self.member.grain_at(points)
        return np.einsum("...fi,afi->...fa", vectors, [grain, cross(self.frame.z, grain)])

    def length(self, first: Array, last: Array, across: Array) -> Array:
        start, end = (
            self.form.run(self.form.along(x, self._lamella), self._sign * across) for x in (first, last)
        )
        return end - start

    def edges(self, square: Array, skew: Array) -> tuple[Array, Array]:
        """A facet of a curved face stays whole, so that it becomes exactly straight. Longer edges bend."""
        edges = np.concatenate([square, skew])
        facet = 2.02 * self.form.leg_slope / arc_steps(self.form)
        turns = np.ptp(self.form.turn(self._place(edges)[0]), axis=-1)
        lengths = norms(edges[:, 1] - edges[:, 0]) / (facet * (self.form.radius + self.form.start_depth))
        counts = np.where(turns > facet, np.ceil(np.maximum(lengths, turns / facet)), 1).astype(int)
        owner = np.repeat(np.arange(len(edges)), counts)
        steps = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        shares = (steps[:, None] + np.arange(2)) / counts[owner, None]
        pieces = self._straightened(edges[owner, :1] + shares[..., None] * np.diff(edges, axis=1)[owner])
        spans = np.abs(pieces[:, 1] - pieces[:, 0])
        is_square = spans.min(-1) <= SQUARE / 5 * spans.max(-1) + 1e-4
        return pieces[is_square], pieces[~is_square]


def grain_plane(member: Member, group: Frame, centres: Array) -> GrainPlane:
    """`centres` are where the fasteners lie in the member."""
    if member.form.is_curved and norms(cross(member.side_view.z, group.z)) <= SQUARE:
        return BentPlane(member, group, centres)
    return GrainPlane(Frame.on_plane(group.origin, member.grain_at(centres.mean(0)), group.z))
