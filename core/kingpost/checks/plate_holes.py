"""A group's holes in a steel part: distances, bearing and block tearing."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property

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


Recorder = Callable[["PlateHoles"], Check]
"""It makes the record for any plate that is like the one it was found in."""


def check_plate_holes(joint: Joint) -> Iterator[Check]:
    known: dict[Hashable, list[Recorder]] = {}
    for holes in (PlateHoles(joint, piece.part.id) for piece in joint.stack.pieces if piece.is_steel):
        if (likeness := holes.likeness) not in known:
            known[likeness] = list(holes.findings())
        checks = (finding(holes) for finding in known[likeness])
        yield from (check for check in checks if joint.is_loaded or check.status == "fail")


class PlateHoles:
    """Coordinates are the group's own."""

    def __init__(self, joint: Joint, part: str) -> None:
        self.joint, self.part, self.annex = joint, part, joint.design.annex
        self.subject = joint.design.subject(part, joint.group.id)
        self.around, self.d_0 = joint.surroundings(part), joint.hole(part)
        layers = joint.stack.layers_of(part)
        self.t = round(min(float(layer.thickness.min()) for layer in layers), 6)
        self.grade, self.share = layers[0].piece.part.material, joint.share(part) / len(layers)
        self.f_y, self.f_u = steel_grade(self.grade).strengths(self.t)
        self.offsets, self.pair_d_0 = self._all_holes()

    @property
    def likeness(self) -> Hashable:
        """All that the findings take from the plate."""
        around = self.around
        arrays = around.reach, around.square_reach, around.nearest, self.offsets, self.pair_d_0
        side = self.joint.shares[self.part]
        return self.grade, self.t, self.d_0, self.share, side, *(array.tobytes() for array in arrays)

    @cached_property
    def pitches(self) -> Array:
        pitches = norms(self.offsets)
        np.fill_diagonal(pitches, np.inf)
        return pitches

    def findings(self) -> Iterator[Recorder]:
        forces = self.joint.shares[self.part].lateral * self.share
        yield from self._distances(forces)
        if not self.joint.obstacle:
            yield self._bearing(forces)
            yield from self._block_tearing(forces)

    def _all_holes(self) -> tuple[Array, Array]:
        """From the group's holes to every hole in the part, its own first; and the larger diameter."""
        piece, frame = self.joint.design.scene.piece(self.part), self.around.frame
        points, diameters = [self.around.points], [self.d_0] * len(self.around.points)
        for drilling in piece.drillings:
            if drilling.connector != self.joint.group.id and sine_between(drilling.axis, frame.z) <= SQUARE:
                points.append(frame.to_local(drilling.centres)[:, :2])
                diameters += [max(piece.hole_diameters[drilling.connector], self.d_0)] * len(drilling.centres)
        return np.concatenate(points) - self.around.points[:, None], np.array(diameters)

    def _distances(self, forces: Array) -> Iterator[Recorder]:
        at = Worst(ec3.LEAST_EDGE * self.d_0, norms(self.around.nearest))
        yield self._distance("plate.edge", at, "the edge of", self.around.nearest[at.index[0]], "e", self.d_0)
        if np.isfinite(self.pitches).any():
            least = np.full(self.pitches.shape, ec3.LEAST_PITCH_ACROSS)
            # Only pairs that can govern need the direction of their forces.
            tightness = ratio(self.pair_d_0, self.pitches)
            own, other = np.nonzero(
                tightness >= tightness.max() * ec3.LEAST_PITCH_ALONG / ec3.LEAST_PITCH_ACROSS
            )
            askew = np.abs(cross_2d(forces.take(own, 1), self.offsets[own, other]))
            in_line = (askew <= norms(forces).take(own, 1) * (IN_LINE * self.pitches[own, other])).all(0)
            least[own[in_line], other[in_line]] = ec3.LEAST_PITCH_ALONG
            at = Worst(least * self.pair_d_0, self.pitches, np.isfinite(self.pitches))
            yield self._distance(
                "plate.pitch", at, "the next hole in", self.offsets[at.index], "p", at(self.pair_d_0)
            )

    def _distance(self, rule: str, at: Worst, what: str, vector: Array, symbol: str, d_0: float) -> Recorder:
        sizes = {"d_0": (d_0, "diameter of the hole")}
        steps = minimum(symbol, f"{at.demand / d_0:g} * d_0", sizes, "EN 1993-1-8 Table 3.3")
        name, measured, least = self.joint.name(at.index[0]), millimetres(at.capacity), millimetres(at.demand)

        def record(holes: PlateHoles) -> Check:
            message = f'{name} is {measured} from {what} "{holes.part}"; it needs {least}'
            line = holes.around.line(at.index[0], vector)
            return holes.subject.distance(rule, at.demand, at.capacity, message, line, steps=steps)

        return record

    def _bearing(self, forces: Array) -> Recorder:
        """Each component against the group's weakest hole in that direction, combined in quadrature."""
        d = self.joint.group.diameter
        factors = self.bearing_factors().min(-1)
        factors *= 0.8 if ec3.is_oversize(d, self.d_0) else 1
        is_single_lap = (self.joint.plane_count == 1) & (factors > 1.5)
        if np.count_nonzero(is_single_lap):
            is_single_lap &= np.ptp(self.around.points @ DIRECTIONS.T, axis=0) < self.d_0
        F_bRd = np.where(is_single_lap, 1.5, factors) * (self.f_u * d * self.t / self.annex.gamma_M2)
        along_axes, sizes = forces.transpose(2, 0, 1), norms(forces)
        resisting = np.where(along_axes > 0, F_bRd[::2, None, None], F_bRd[1::2, None, None])
        used = np.hypot(*ratio(along_axes * (np.abs(along_axes) > 1e-6), resisting))
        at = Worst(sizes, np.where(used > 0, ratio(sizes, used), F_bRd.min()))
        components = np.maximum(DIRECTIONS @ forces[at.index], 0)
        main = int(components.round(3).argmax())
        working = (
            "F_b,Rd = k_1 alpha_b f_u d t / gamma_M2,"
            f" with k_1 alpha_b = {factors[main]:.3f}, d = {d:g}, t = {self.t:g}"
        )
        values = {
            "fastener": at.index[1] + 1,
            "F_bRd_u": F_bRd[:2].min() / KILO,
            "F_bRd_v": F_bRd[2:].min() / KILO,
        }
        steps = workings.bearing(self, at.case, components, is_single_lap)
        return lambda holes: holes.subject.resistance(
            "plate.bearing", at, "kN", working, values, steps=steps, provisional=bool(is_single_lap[main])
        )

    def bearing_factors(self) -> Array:
        """k_1 alpha_b, shaped (DIRECTIONS, holes)."""
        strength_ratio = self.joint.group.tensile_strength / self.f_u
        return ec3.bearing_factor(*self.bearing_distances(), self.d_0, strength_ratio)

    def bearing_distances(self) -> tuple[Array, Array, Array, Array]:
        """e_1, p_1, e_2 and p_2, each shaped like the factors."""
        (x, y), reach = self.offsets.transpose(2, 0, 1), self.around.square_reach.T
        ahead = np.array([x, -x, y, -y])
        aside = np.abs(ahead[::-1])
        p_1 = np.where(ahead >= aside - DISTANCE, self.pitches, np.inf).min(-1)
        p_2 = np.where(aside[::-1] <= aside + DISTANCE, self.pitches, np.inf).min(-1)
        return reach, p_1, np.minimum(reach[[2, 2, 0, 0]], reach[[3, 3, 1, 1]]), p_2

    def _block_tearing(self, forces: Array) -> Iterator[Recorder]:
        yield from self._whole_block(forces)
        for index, direction in enumerate(DIRECTIONS.sum(-1).tolist() if len(self.around.points) > 2 else ()):
            axis, points = index // 2, self.around.points
            along, pulls = direction * points[:, axis], direction * forces[..., axis]
            for chosen, pull in patterns.pulled_parts(along, points[:, 1 - axis], self.d_0, pulls):
                if 1 < np.count_nonzero(chosen) < len(chosen) and pull.max() > 1:
                    block = self._weakest(self._block(index, chosen), eccentric=True)
                    at = Worst(pull, block[0])
                    yield self._tearing(at, block, [(index, at.demand, block)])

    def _whole_block(self, forces: Array) -> Iterator[Recorder]:
        by_fastener = forces.swapaxes(0, 1).copy()
        resultant = by_fastener.sum(0)
        components, size = np.maximum(resultant @ DIRECTIONS.T, 0), norms(resultant)[:, None]
        components *= components > NEGLIGIBLE * size + 1
        if len(self.around.points) < 2 or not components.any():
            return
        is_turned = np.maximum(*(by_fastener.max(0) - by_fastener.min(0)).T)[:, None] > NEGLIGIBLE * size
        is_eccentric = is_turned | ((components > 0).sum(-1, keepdims=True) > 1)
        blocks = np.ones((2, len(DIRECTIONS), 4))
        for index in components.any(0).nonzero()[0].tolist():
            whole = self._block(index)
            blocks[:, index] = self._weakest(whole, False), self._weakest(whole, True)
        capacities = np.where(is_eccentric, blocks[1, :, 0], blocks[0, :, 0])
        used = norms(ratio(components, capacities))[:, None]
        at = Worst(size, ratio(size, used), used > 0)
        paths, pulls = blocks[int(at(is_eccentric))].tolist(), components[at.index[0]]
        loaded = [(index, pull, paths[index]) for index, pull in enumerate(pulls.tolist()) if pull]
        yield self._tearing(at, paths[pulls.round(3).argmax()], loaded)

    def _tearing(
        self, at: Worst, main: Sequence[float], loaded: Sequence[tuple[int, float, Sequence[float]]]
    ) -> Recorder:
        V_effRd, A_nt, A_nv, _ = main
        working = f"V_eff,Rd = {V_effRd / KILO:.1f} kN, from A_nt = {A_nt:.0f} and A_nv = {A_nv:.0f}"
        values, steps = {"A_nt": A_nt, "A_nv": A_nv}, workings.tearing(self, loaded)
        return lambda holes: holes.subject.resistance(
            "plate.block_tearing", at, "kN", working, values, steps=steps
        )

    def _block(self, index: int, chosen: Array | slice = EVERY) -> patterns.Block:
        points, reach = self.around.points[chosen], self.around.reach[chosen]
        across, sides = (1, reach[:, :1:-1]) if index < 2 else (0, reach[:, 1::-1])
        return patterns.block(points @ DIRECTIONS[index], points[:, across], reach[:, index], sides, self.d_0)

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
