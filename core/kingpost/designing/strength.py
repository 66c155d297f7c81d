"""The most that one fastener can carry, for each grade, plate thickness and direction of its force."""

from collections.abc import Collection, Sequence

import numpy as np

from kingpost.checks.planes import Ply, mirrored, shear_planes
from kingpost.checks.subject import KILO
from kingpost.designing.spot import Spot
from kingpost.eurocode import fasteners as ec5
from kingpost.eurocode.steel import bolt_tension
from kingpost.materials.steel import bolt_size
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member

ANGLES = np.linspace(0, np.pi, 361)
BETWEEN_ANGLES = 1.003
ANY_THICKNESS = -1
"""A last row of the tables, with the best of all the others."""


def angle_index(forces: Array) -> Array:
    return (np.angle(forces) % np.pi / ANGLES[1] + 0.5).astype(int)


class Strength:
    """`in_timber` is F_v,Rk over all planes, shaped (thicknesses, grades, angles); `in_steel` is F_Rd."""

    def __init__(
        self,
        spot: Spot,
        groups: Sequence[FastenerGroup],
        plates: Collection[str],
        thicknesses: Sequence[float | None],
    ) -> None:
        """`groups` differ only in their grade. `plates` take the thicknesses."""
        self._spot, self._group, self._design = spot, groups[0], spot.joint.design
        self._f_u = np.array([[group.tensile_strength] for group in groups])
        self._declared = np.array([[(group.F_axRk or 0) * KILO] for group in groups])
        self._parts = [crossing.piece.part for crossing in spot.crossings]
        self._t = np.array([self._layers(plates, t) for t in thicknesses]).T[..., None, None]
        shape = len(thicknesses), len(groups), len(ANGLES)
        in_timber = np.broadcast_to(self._in_timber() * BETWEEN_ANGLES if spot.timber else np.inf, shape)
        in_steel = np.broadcast_to(self._in_steel(), (*shape[:2], 1))
        self.in_timber, self.in_steel = (np.concatenate([t, t.max(0)[None]]) for t in (in_timber, in_steel))
        self.best = self.in_timber[ANY_THICKNESS].max(0)
        sizes = abs(spot.force)
        self.fewest = max((sizes / spot.factor).max() / self.best.max(), sizes.max() / in_steel.max())
        """Fasteners, for the force alone."""

    def thickest(self, name: str) -> float:
        """All layers of a part, with the plates that leave the most of it."""
        return float(self._t[[part.id == name for part in self._parts]].sum(0).max())

    def _layers(self, plates: Collection[str], thickness: float | None) -> Array:
        """A thicker plate in a slot leaves less timber beside it."""
        layers = np.array([crossing.end - crossing.start for crossing in self._spot.crossings])
        for index, part in enumerate(self._parts):
            if thickness and part.id in plates:
                growth, layers[index] = thickness - layers[index], thickness
                if 0 < index < len(layers) - 1:
                    layers[[index - 1, index + 1]] -= growth / 2
        return np.maximum(layers, 1)

    def _in_timber(self) -> Array:
        d, plies = self._group.diameter, []
        for index, (part, t) in enumerate(zip(self._parts, self._t, strict=True)):
            if isinstance(part, Member):
                timber, alpha = self._design.timber(part), ANGLES - np.angle(self._spot.walls[part.id].grain)
                plies.append(
                    Ply(index, t, ec5.embedment_strength(d, timber.rho_k, timber.family, alpha), alpha)
                )
            else:
                plies.append(
                    Ply(index, t, clamping=ec5.plate_thickness_share(t, d, self._group.hole_in_steel))
                )
        moments = np.array([[ec5.yield_moment(d, f_u)] for f_u in self._f_u[:, 0]])
        return mirrored(shear_planes(plies, d, moments, self._rope())).sum(0)  # type: ignore[arg-type]

    def _rope(self) -> Array:
        group, d = self._group, self._group.diameter
        if group.kind == "dowel" or self._design.overrides.rope_effect is False:
            return np.zeros(1)
        if group.F_axRk is not None:
            return self._declared
        bolts = np.array([[bolt_tension(f_u, bolt_size(d).stress_area)] for f_u in self._f_u[:, 0]])
        return np.minimum(bolts, self.under_washers())

    def under_washers(self) -> Array:
        """F_ax,Rk of a bolt in the timber."""
        group, d, most = self._group, self._group.diameter, np.array(np.inf)
        for outer, inner in ((0, 1), (-1, -2)):
            pressed, width = self._parts[outer], np.array(group.timber_washer[0])
            if not isinstance(pressed, Member):
                pressed, width = (
                    self._parts[inner],
                    np.vectorize(ec5.plate_washer_diameter)(self._t[outer], d),
                )
            if isinstance(pressed, Member):
                area = np.pi / 4 * np.maximum(width**2 - group.hole_in_timber**2, 0)
                most = np.minimum(most, ec5.washer_bearing(area, self._design.timber(pressed).f_c90k))
        return most

    def _in_steel(self) -> Array:
        """Shear and bearing, with the greatest factors of EN 1993-1-8 Table 3.4."""
        d, most = self._group.diameter, np.array(np.inf)
        area = bolt_size(d).stress_area if self._group.kind == "bolt" else np.pi * d**2 / 4
        for part, t in zip(self._parts, self._t, strict=True):
            if not isinstance(part, Member):
                layers = sum(other is part for other in self._parts)
                bearing = (
                    2.5
                    * self._design.steel_strengths(part.id)[1]
                    * d
                    * t
                    * layers
                    / self._spot.share(part.id)
                )
                most = np.minimum(most, np.minimum(bearing, 0.6 * self._f_u * area * (len(self._parts) - 1)))
        return most / self._design.annex.gamma_M2
