"""A group's holes in a steel part: distances, bearing and block tearing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from kingpost.checks.joint import Joint
from kingpost.checks.result import Check
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import KILO, Worst, millimetres, ratio
from kingpost.checks.workings import plate_holes as workings
from kingpost.checks.workings.limits import minimum
from kingpost.eurocode import steel as ec3
from kingpost.geometry import patterns
from kingpost.geometry.boundary import DIRECTIONS
from kingpost.geometry.tolerances import DISTANCE, SQUARE
from kingpost.materials.steel import steel_grade
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Array, norms, sine_between

EVERY = slice(None)
IN_LINE = np.sin(np.radians(10))


class PlateHoles:
    """Coordinates are the group's own."""

    def __init__(self, joint: Joint, part: str) -> None:
        self.joint, self.part, self.annex = joint, part, joint.design.annex
        self.subject = joint.design.subject(part, joint.group.id)
        self.around, self.d_0 = joint.surroundings(part), joint.hole(part)
        layers = joint.stack.layers_of(part)
        self.t = min(float(layer.thickness.min()) for layer in layers)
        self.f_y, self.f_u = steel_grade(layers[0].piece.part.material).strengths(self.t)
        self.forces = joint.shares[part].lateral * joint.share(part) / len(layers)
        self.offsets, self.pair_d_0 = self._all_holes()
        self.pitches = norms(self.offsets)
        np.fill_diagonal(self.pitches, np.inf)

    def _all_holes(self) -> tuple[Array, Array]:
        """From the group's holes to every hole in the part, its own first; and the larger diameter."""
        piece, frame = self.joint.design.scene.piece(self.part), self.around.frame
        points, diameters = [self.around.points], [np.full(len(self.around.points), self.d_0)]
        for drilling in piece.drillings:
            if drilling.connector != self.joint.group.id and sine_between(drilling.axis, frame.z) <= SQUARE:
                points.append(frame.to_local(drilling.centres)[:, :2])
                diameters.append(np.full(len(drilling.centres), piece.hole_diameters[drilling.connector]))
        return np.concatenate(points) - self.around.points[:, None], np.maximum(
            np.concatenate(diameters), self.d_0
        )

    def distances(self) -> Iterator[Check]:
        at = Worst(ec3.LEAST_EDGE * self.d_0, norms(self.around.nearest))
        yield self._distance("plate.edge", at, "the edge of", self.around.nearest[at.index[0]], "e", self.d_0)
        if np.isfinite(self.pitches).any():
            least = np.full(self.pitches.shape, ec3.LEAST_PITCH_ACROSS)
            # Only pairs that can govern need the direction of their forces.
            tightness = ratio(self.pair_d_0, self.pitches)
            own, other = np.nonzero(
                tightness >= tightness.max() * ec3.LEAST_PITCH_ALONG / ec3.LEAST_PITCH_ACROSS
            )
            askew = np.abs(cross_2d(self.forces[:, own], self.offsets[own, other]))
            in_line = (askew <= IN_LINE * norms(self.forces[:, own]) * norms(self.offsets[own, other])).all(0)
            least[own[in_line], other[in_line]] = ec3.LEAST_PITCH_ALONG
            at = Worst(least * self.pair_d_0, self.pitches, np.isfinite(self.pitches))
            yield self._distance(
                "plate.pitch", at, "the next hole in", self.offsets[at.index], "p", at(self.pair_d_0)
            )

    def _distance(self, rule: str, at: Worst, what: str, vector: Array, symbol: str, d_0: float) -> Check:
        name, line = self.joint.name(at.index[0]), self.around.line(at.index[0], vector)
        message = (
            f'{name} is {millimetres(at.capacity)} from {what} "{self.part}";'
            f" it needs {millimetres(at.demand)}"
        )
        sizes = {"d_0": (d_0, "diameter of the hole")}
        steps = minimum(symbol, f"{at.demand / d_0:g} * d_0", sizes, "EN 1993-1-8 Table 3.3")
        return self.subject.distance(rule, at.demand, at.capacity, message, line, steps=steps)

    def bearing(self) -> Check:
        """Each component against the group's weakest hole in that direction, combined in quadrature."""
        d = self.joint.group.diameter
        factors = np.array([self.bearing_factors(index).min() for index in range(len(DIRECTIONS))])
        factors *= 0.8 if ec3.is_oversize(d, self.d_0) else 1
        lengths = np.ptp(self.around.points @ DIRECTIONS.T, axis=0)
        is_single_lap = (self.joint.plane_count == 1) & (lengths < self.d_0) & (factors > 1.5)
        F_bRd = np.where(is_single_lap, 1.5, factors) * self.f_u * d * self.t / self.annex.gamma_M2
        components, sizes = np.maximum(self.forces @ DIRECTIONS.T, 0), norms(self.forces)
        used = norms(ratio(components * (components > 1e-6), F_bRd))
        at = Worst(sizes, np.where(used > 0, ratio(sizes, used), F_bRd.min()))
        main = int(components[at.index].round(3).argmax())
        working = (
            "F_b,Rd = k_1 alpha_b f_u d t / gamma_M2,"
            f" with k_1 alpha_b = {factors[main]:.3f}, d = {d:g}, t = {self.t:g}"
        )
        values = {
            "fastener": at.index[1] + 1,
            "F_bRd_u": F_bRd[:2].min() / KILO,
            "F_bRd_v": F_bRd[2:].min() / KILO,
        }
        steps = workings.bearing(self, at.case, components[at.index], is_single_lap)
        check = self.subject.resistance("plate.bearing", at, "kN", working, values, steps=steps)
        return replace(check, provisional=bool(is_single_lap[main]))

    def bearing_factors(self, index: int) -> Array:
        """k_1 alpha_b of each hole, towards one of DIRECTIONS."""
        strength_ratio = self.joint.group.tensile_strength / self.f_u
        return ec3.bearing_factor(*self.bearing_distances(index), self.d_0, strength_ratio)

    def bearing_distances(self, index: int) -> tuple[Array, Array, Array, Array]:
        """e_1, p_1, e_2 and p_2."""
        ahead, aside = self.offsets @ DIRECTIONS[index], np.abs(cross_2d(DIRECTIONS[index], self.offsets))
        p_1 = np.where(ahead >= aside - DISTANCE, self.pitches, np.inf).min(-1)
        p_2 = np.where(np.abs(ahead) <= aside + DISTANCE, self.pitches, np.inf).min(-1)
        reach = self.around.square_reach
        e_2 = (reach[:, 2:] if index < 2 else reach[:, :2]).min(-1)
        return reach[:, index], p_1, e_2, p_2

    def block_tearing(self) -> Iterator[Check]:
        yield from self._whole_block()
        for index, direction in enumerate(DIRECTIONS):
            along, across = self.around.points @ direction, self.around.points[:, int(index < 2)]
            for chosen, pull in patterns.pulled_parts(along, across, self.d_0, self.forces @ direction):
                if 1 < chosen.sum() < len(chosen) and pull.max() > 1:
                    block = self._weakest(self._block(index, chosen), eccentric=True)
                    at = Worst(pull, block[0])
                    yield self._tearing(at, block, [(index, at.demand, block)])

    def _whole_block(self) -> Iterator[Check]:
        resultant = self.forces.sum(1)
        components, size = np.maximum(resultant @ DIRECTIONS.T, 0), norms(resultant)[:, None]
        components *= components > NEGLIGIBLE * size + 1
        if len(self.around.points) < 2 or not components.any():
            return
        is_turned = np.ptp(self.forces, axis=1).max(-1, keepdims=True) > NEGLIGIBLE * size
        is_eccentric = is_turned | ((components > 0).sum(-1, keepdims=True) > 1)
        whole = [self._block(index) for index in range(len(DIRECTIONS))]
        blocks = np.array(
            [[self._weakest(block, eccentric) for block in whole] for eccentric in (False, True)]
        )
        capacities = np.where(is_eccentric, blocks[1, :, 0], blocks[0, :, 0])
        used = norms(ratio(components, capacities))[:, None]
        at = Worst(size, ratio(size, used), used > 0)
        paths, forces = blocks[int(at(is_eccentric))], components[at.index[0]]
        loaded = [(int(index), forces[index], paths[index]) for index in np.flatnonzero(forces)]
        yield self._tearing(at, paths[forces.round(3).argmax()], loaded)

    def _tearing(
        self, at: Worst, main: Sequence[float], loaded: Sequence[tuple[int, float, Sequence[float]]]
    ) -> Check:
        V_effRd, A_nt, A_nv, _ = main
        working = f"V_eff,Rd = {V_effRd / KILO:.1f} kN, from A_nt = {A_nt:.0f} and A_nv = {A_nv:.0f}"
        values, steps = {"A_nt": A_nt, "A_nv": A_nv}, workings.tearing(self, loaded)
        return self.subject.resistance("plate.block_tearing", at, "kN", working, values, steps=steps)

    def _block(self, index: int, chosen: Array | slice = EVERY) -> patterns.Block:
        points, reach = self.around.points[chosen], self.around.reach[chosen]
        across, sides = (1, [3, 2]) if index < 2 else (0, [1, 0])
        return patterns.block(
            points @ DIRECTIONS[index], points[:, across], reach[:, index], reach[:, sides], self.d_0
        )

    def _weakest(self, block: patterns.Block, eccentric: bool) -> tuple[float, float, float, bool]:
        """V_eff,Rd, A_nt and A_nv of the weakest way to tear out, and whether that is eccentric."""
        paths = [
            (block.tension, sum(block.shear), eccentric),
            (sum(block.flanks), sum(block.shear), eccentric),
        ]
        if eccentric or abs(block.flanks[0] - block.flanks[1]) > self.d_0 / 2:
            paths += [(block.tension + block.flanks[side], block.shear[1 - side], True) for side in (0, 1)]
        strengths = self.f_u / self.annex.gamma_M2, self.f_y / self.annex.gamma_M0
        return min(
            (
                ec3.block_tearing(tension * self.t, shear * self.t, *strengths, halved),
                tension * self.t,
                shear * self.t,
                halved,
            )
            for tension, shear, halved in paths
        )
