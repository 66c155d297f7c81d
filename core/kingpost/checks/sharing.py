"""A force and a moment, shared elastically among like points."""

from dataclasses import dataclass

import numpy as np

from kingpost.checks.design import Loading
from kingpost.maths.caching import by_value
from kingpost.maths.vectors import Array, Frame, norms

# A component this small beside the whole load is rounding in the input.
NEGLIGIBLE = 2e-3
NOISE = 1e-6
TYPICAL_ARM = 100.0


@dataclass(frozen=True, eq=False)
class Shares:
    lateral: Array
    """(combinations, points, 2), in the frame's plane."""
    axial: Array
    """(combinations, points), along the frame's z."""
    polar_moment: float
    is_complete: bool
    """False where the points cannot take a moment: one point, or a line of them about itself."""

    def __neg__(self) -> "Shares":
        return Shares(-self.lateral, -self.axial, self.polar_moment, self.is_complete)


def unit_shares(points: Array) -> Array:
    """(3, points, 2): the forces under a unit force along x, one along y, and a unit moment."""
    arms, shares = points - points.sum(0) / len(points), np.zeros((3, *points.shape))
    shares[0, :, 0] = shares[1, :, 1] = 1 / len(points)
    shares[2] = arms[:, ::-1] * (-1, 1) / (np.vdot(arms, arms) or 1)
    return shares


def share_out(frame: Frame, points: Array, loading: Loading) -> Shares:
    force, moment = loading.force @ frame.axes.T, loading.moment @ frame.axes.T
    size = (norms(force) + norms(moment) / TYPICAL_ARM)[:, None]
    force[:, 2:] *= np.abs(force[:, 2:]) > NEGLIGIBLE * size
    arms = points - points.sum(0) / len(points)
    polar, in_plane = float(np.vdot(arms, arms)), np.concatenate([force[:, :2], moment[:, 2:]], axis=1)
    lateral = (in_plane @ unit_shares(points).reshape(3, -1)).reshape(len(force), -1, 2)
    # What is left of a zero after turning the model has no direction.
    lateral *= norms(lateral)[..., None] > NOISE * size[..., None]
    tilting = moment[:, :2] * (norms(moment[:, :2])[:, None] > NEGLIGIBLE * size * TYPICAL_ARM)
    levers = np.array([arms[:, 1], -arms[:, 0]])
    # Most groups have none, and the inverse is slow.
    from_tilting = tilting @ (_inverse(levers) if tilting.any() else 0 * levers)
    left_over = norms(from_tilting @ levers.T - tilting) + (polar == 0) * np.abs(moment[:, 2])
    is_complete = bool((left_over <= NEGLIGIBLE * size[:, 0] * TYPICAL_ARM / 10).all())
    return Shares(lateral, force[:, 2:] / len(points) + from_tilting, polar, is_complete)


@by_value(64)
def _inverse(levers: Array) -> Array:
    return np.linalg.pinv(levers, rcond=1e-6).T
