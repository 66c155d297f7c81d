"""How the pieces of a built-up member share a moment, by the gamma method of EN 1995-1-1 Annex B."""

from typing import Literal

import numpy as np

from kingpost.eurocode import built_up as ec5
from kingpost.eurocode import fasteners, nails
from kingpost.materials.timber import Timber, mean_density
from kingpost.model.built_up import Seam
from kingpost.model.members import Member

Axis = Literal["y", "z"]


def slip_modulus(seam: Seam, timber: Timber) -> float:
    """K_ser of one fastener, in N/mm."""
    if seam.diameter is None:
        return np.inf
    if seam.kind == "nail" and not seam.predrilled:
        return nails.slip_modulus(mean_density(timber), seam.diameter)
    return fasteners.slip_modulus(mean_density(timber), seam.diameter, False)


def bending_length(member: Member) -> float:
    assert member.built_up
    return member.built_up.effective_span or member.length - 2 * (member.span.inset if member.span else 0)


class Composite:
    """Arrays run over the plies. `softening` is the joints' stiffness over K_ser. Shafts count as rigid."""

    def __init__(self, member: Member, timber: Timber, axis: Axis, length: float, softening: float) -> None:
        built_up = member.built_up
        assert built_up
        back, up, width, depth = np.array(built_up.section(member.width, member.depth)).T
        place, self.side, self.breadth = (up, depth, width) if axis == "y" else (back, width, depth)
        self.areas, seam = width * depth, built_up.seam
        core = place[1] if built_up.type == "jointed" else place[np.abs(place).round(6).argmin()]
        self.is_core = np.abs(place - core) < 1e-6
        self.seams = 2 if built_up.type == "box" else 1
        self.gamma, self.softening = np.ones(len(place)), softening
        if seam.spacing and not built_up.has_shafts:
            stiffness = softening * slip_modulus(seam, timber) * (seam.rows or 1) * self.seams / seam.spacing
            self.gamma = np.where(self.is_core, 1, ec5.gamma(timber.E_0mean, self.areas, stiffness, length))
        self.offsets = place - np.average(place, weights=self.gamma * self.areas)
        """From the neutral axis, upwards or backwards."""
        self.inertia = float((self.areas * (self.side**2 / 12 + self.gamma * self.offsets**2)).sum())
        self._moments = self.gamma * self.areas * self.offsets

    @property
    def flow(self) -> float:
        """The greatest force per length in a seam, under a shear force of 1."""
        return float(np.abs(self._moments[~self.is_core]).max(initial=0)) / self.seams / self.inertia

    @property
    def shear_stress(self) -> float:
        """The greatest, under a shear force of 1. EN 1995-1-1 (B.9)."""
        lever, half = self.gamma * np.abs(self.offsets), self.side / 2
        own = np.where(lever < half, (lever + half) ** 2 / 2, lever * self.side)
        core = int(self.is_core.argmax())
        # The stress peaks at the neutral axis, so it is summed from the core's edge that is nearer to that.
        outward = (self.offsets - self.offsets[core]) * (-1 if self.offsets[core] > 0 else 1)
        attached = np.abs(self._moments[outward > 1e-6].sum()) / self.breadth[self.is_core].sum()
        in_core = attached + max(half[core] - lever[core], 0) ** 2 / 2
        return float(max(in_core, own[~self.is_core | (lever < 1e-6)].max(initial=0))) / self.inertia
