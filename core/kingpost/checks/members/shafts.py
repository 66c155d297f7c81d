"""Spaced and lattice columns: their slenderness across the gap, and what joins their shafts."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from kingpost.analysis.composite import slip_modulus
from kingpost.checks.members.seams import Fastening
from kingpost.checks.result import Check
from kingpost.checks.steps import Working
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import shafts as workings
from kingpost.checks.workings.sheet import Sheet
from kingpost.eurocode import built_up as ec5
from kingpost.eurocode import nails
from kingpost.eurocode.members import k_c, relative_slenderness, shear_stress, torsion_modulus
from kingpost.geometry.braces import Brace, braces
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import cross_2d, following, intersection, signed_area
from kingpost.maths.vectors import Array, Numbers

if TYPE_CHECKING:
    from kingpost.checks.members.built_up import Pieces

LAYOUT = "built_up.layout"


class Shafts:
    def __init__(self, whole: "Pieces") -> None:
        self.whole, loaded = whole, whole.loaded
        assert loaded.member.built_up
        self.loaded, self.member, self.subject, self.f = loaded, loaded.member, loaded.subject, loaded.f
        self.built_up, self.is_glued = loaded.member.built_up, loaded.member.built_up.seam.kind == "glue"
        first, second, *_ = self.built_up.section(self.member.width, self.member.depth)
        self.t, self.centres = first.width, second.back - first.back
        self.bay = float(np.diff(self.built_up.nodes(self.member.length))[0])
        self.shaft_slenderness = 12**0.5 * self.bay / self.t
        # Where grains cross, a glue line fails in rolling shear. EN 1995-1-1 6.1.7(1).
        self.rolling_shear = 2 * self.f.tension_across

    def _joint(
        self,
        demand: Numbers,
        capacity: Numbers,
        unit: str,
        what: str,
        V_d: Array,
        steps: Callable[[int], Working],
    ) -> Check:
        """`steps` takes the governing combination."""
        at = Worst(demand, capacity, self.loaded.is_given)
        working = f"{what}, under V_d = {at(V_d) / KILO:.3g} kN"
        return self.subject.resistance(
            "built_up.seam", at, unit, working, {"V_column": at(V_d) / KILO}, steps=steps(at.index[0])
        )

    def _count(self, what: str, count: int) -> Iterator[Check]:
        if count < ec5.FEWEST_NAILS:
            message = (
                f'{what} of "{self.member.id}" has room for {count}'
                f" of the {ec5.FEWEST_NAILS} nails that it needs"
            )
            yield self.subject.fault(LAYOUT, message)


class Spaced(Shafts):
    def slenderness(self, length: float, rigid: float) -> Array:
        return ec5.spaced_slenderness(rigid, self.shaft_slenderness, self.built_up.plies or 2, self._eta())

    def slenderness_steps(self, sheet: Sheet, row: int) -> str:
        return workings.spaced_slenderness(sheet, self, self._eta()[row, 0])

    def _eta(self) -> Array:
        return ec5.eta(bool(self.built_up.gusset), self.is_glued, self.loaded.design.is_long_term[:, None])

    def checks(self, V_d: Array) -> Iterator[Check]:
        gusset, length, gap, name = (
            self.built_up.gusset,
            self.built_up.spacer_length or 0,
            self.centres - self.t,
            self.member.id,
        )
        widest, shortest = (6, 2) if gusset else (3, 1.5)
        what, steps = f'The gap between the shafts of "{name}"', workings.most(self, "a", f"{widest} * t_sh")
        yield self.subject.at_most(LAYOUT, what, gap, widest * self.t, steps)
        what, steps = f'The length of the spacers of "{name}"', workings.least(self, "l_2", f"{shortest} * a")
        yield self.subject.at_least(LAYOUT, what, length, shortest * gap, steps)
        T, f = V_d * self.bay / self.centres, self.f
        if gusset:
            tau, sigma = (
                shear_stress(T / 2, gusset * length, f.k_cr),
                6 * T / 2 * self.centres / 2 / (gusset * length**2),
            )
            at = Worst(np.maximum(tau / f.shear, sigma / f.bending_z), where=self.loaded.is_given)
            working = (
                f"Each gusset: max(tau_d = {at(tau):.2f} over f_v,d, sigma_m,d = {at(sigma):.2f} over f_m,d)"
            )
        else:
            at = Worst(shear_stress(T, length * self.member.depth, f.k_cr), f.shear, self.loaded.is_given)
            working = f"tau_d = 1.5 x {at(T):.0f} / ({f.k_cr:.3f} x {length:g} x {self.member.depth:g})"
        unit, steps = "" if gusset else "MPa", workings.spacer(self, at.index[0])
        yield self.subject.resistance(
            "built_up.spacer", at, unit, working, {"T_d": at(T) / KILO}, steps=steps
        )
        if not self.is_glued:
            yield from self._nails(V_d, T, length, gap)
        elif gusset:
            tau = T / 2 * (1.5 / (self.t * length) + self.centres / 2 / torsion_modulus(self.t, length))
            yield self._joint(
                tau,
                self.rolling_shear,
                "MPa",
                "Shear and torsion in a gusset's glue line",
                V_d,
                partial(workings.gusset_glue, self),
            )

    def _nails(self, V_d: Array, T: Array, length: float, gap: float) -> Iterator[Check]:
        gusset, depth = self.built_up.gusset, self.member.depth
        fastening = Fastening(self.loaded, *((gusset, depth) if gusset else (self.t, gap)))
        least, rows = fastening.least, fastening.rows
        # The end spacers lie at the shafts' ends.
        in_row = max(int((length - 2 * least.a_3t) / fastening.a_1 + 1e-9) + 1, 0) * (
            length >= 2 * least.a_3t
        )
        yield from self._count("A row in a spacer", in_row)
        yield from fastening.layout(self.t if gusset else depth, bool(gusset), from_both_sides=True)
        in_row = max(in_row, 2)
        count = rows * nails.effective_number(in_row, fastening.a_1, fastening.d)
        force = T / count
        if gusset:
            along, across = (
                np.arange(n) * step - (n - 1) * step / 2
                for n, step in ((in_row, fastening.a_1), (rows, least.a_1))
            )
            turning = T / 2 * self.centres / 2 / (rows * along @ along + in_row * across @ across)
            force = np.hypot(force / 2 + turning * across[-1], turning * along[-1])
        what = f"The worst of {rows} x {in_row} nails in a spacer"
        steps = partial(workings.spacer_nails, self, fastening=fastening, in_row=in_row)
        yield self._joint(force, fastening.F_vRd, "kN", what, V_d, steps)


class Lattice(Shafts):
    def __init__(self, whole: "Pieces") -> None:
        super().__init__(whole)
        assert self.built_up.brace
        self.breadth, self.board = self.built_up.brace
        boards = braces(self.member)
        self.is_v = self.built_up.bracing == "v"
        self.boards = boards[:1] if self.is_v else [boards[0], boards[-1]]
        self.fastening = None if self.is_glued else Fastening(self.loaded, self.board, self.member.depth)

    def slenderness(self, length: float, rigid: float) -> Array:
        """Never less than that of one chord between its nodes."""
        timber, h = self.f.timber, self.centres
        if self.fastening:
            stiffness = (
                self._nails_in_diagonal() * ec5.ULTIMATE_SLIP * slip_modulus(self.built_up.seam, timber)
            )
            theta = float(np.arccos(self.boards[0].direction[0]))
            mu = ec5.mu_nailed(
                self.is_v, timber.E_0mean * self.t * self.member.depth, stiffness, theta, h, length
            )
        else:
            mu = ec5.mu_glued(self.is_v, self.built_up.eccentricity or 0, self.t, h, length)
        return np.array(max(ec5.lattice_slenderness(length, h, mu), self.shaft_slenderness))

    def slenderness_steps(self, sheet: Sheet, row: int) -> str:
        return workings.lattice_slenderness(sheet, self, self._nails_in_diagonal())

    def _nails_in_diagonal(self) -> int:
        return 2 * max(self._nails(self.boards[0], self.fastening).sum(), 1) if self.fastening else 0

    def checks(self, V_d: Array) -> Iterator[Check]:
        most, timber = ec5.MOST_SLENDER_CHORD * self.t / 12**0.5, self.f.timber
        yield self.subject.at_most(
            LAYOUT,
            f'The distance between the nodes of "{self.member.id}"',
            self.bay,
            most,
            workings.most(self, "l_1", f"{ec5.MOST_SLENDER_CHORD:g} * t_sh / sqrt(12)"),
        )
        for board in self.boards:
            sine = abs(float(board.direction[1]))
            force, slenderness = V_d / 2 / sine, self.centres / sine * 12**0.5 / min(self.board, self.breadth)
            k = k_c(relative_slenderness(slenderness, timber.f_c0k, timber.E_005), timber.family)
            strength = np.minimum(k * self.f.compression, self.f.tension)
            at = Worst(force / (self.breadth * self.board), strength, self.loaded.is_given)
            working = (
                f"A brace: sigma = {at(force):.0f} / ({self.breadth:g} x {self.board:g}), with k_c = {k:.3f}"
            )
            values, steps = {"force": at(force) / KILO}, workings.brace(self, at.index[0], board)
            yield self.subject.resistance("built_up.spacer", at, "MPa", working, values, steps=steps)
            if fastening := self.fastening:
                rows = self._nails(board, fastening)
                count = sum(nails.effective_number(n, fastening.a_1, fastening.d) for n in rows)
                yield from self._count("The end of a brace", int(rows.sum()))
                yield from fastening.layout(self.breadth, from_both_sides=True)
                what, capacity = f"The {rows.sum()} nails in a brace's end", count * fastening.F_vRd
                joint = partial(workings.brace_nails, self, board=board, fastening=fastening, rows=rows)
            else:
                lap = self._lap(board, 0)
                area = abs(signed_area(lap)) if len(lap) else 0.0
                what, capacity = (
                    f"The {area:.0f} mm2 of glue at a brace's end",
                    area * self.rolling_shear / 1.5,
                )
                joint = partial(workings.brace_glue, self, board=board, area=area)
            yield self._joint(force, capacity, "kN", what, V_d, joint)

    def _lap(self, board: Brace, edge: float) -> Array:
        """Where a board lies on the first chord, at least `edge` from that chord's edges."""
        half, length = self.member.width / 2, self.member.length
        if 2 * edge >= self.t:
            return board.corners[:0]
        return intersection(
            board.corners, Outline.rectangle(0, length, edge - half, self.t - edge - half).corners
        )

    def _nails(self, board: Brace, fastening: Fastening) -> Array:
        """How many fit in each row along a board's end."""
        least, lap = fastening.least, self._lap(board, fastening.least.a_4t)
        counts = []
        for aside in (np.arange(fastening.rows) - (fastening.rows - 1) / 2) * least.a_2:
            on_chord, on_board = (_crossings(corners, board, aside) for corners in (lap, board.corners))
            room = on_chord.max() - max(on_chord.min(), on_board.min() + least.a_3t) if len(on_chord) else -1
            counts.append(int(room / fastening.a_1 + 1e-9) + 1 if room >= 0 else 0)
        return np.array(counts)


def _crossings(corners: Array, board: Brace, aside: float) -> Array:
    """How far along a board a polygon meets the line that runs `aside` of the board's middle."""
    along, across = (
        (corners - board.origin) @ board.direction,
        cross_2d(board.direction, corners - board.origin) - aside,
    )
    crosses = (across > 0) != (following(across) > 0)
    shares = across[crosses] / (across - following(across))[crosses]
    return along[crosses] + shares * (following(along) - along)[crosses]
