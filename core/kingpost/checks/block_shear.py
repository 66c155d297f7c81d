"""Block and plug shear of timber that steel plates pull towards an end."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import brittle as workings
from kingpost.eurocode import brittle
from kingpost.eurocode.fasteners import ROW_SPACING_FOR_FULL_EFFECT
from kingpost.geometry import patterns
from kingpost.maths.vectors import Array, norms

Depth = tuple[float, float | None, str]
"""Of a layer of the member: its thickness, the least t_ef of its modes, and that mode."""


def check_block_shear(seat: Seat) -> Iterator[Check]:
    """For the group alone, and together with its neighbours."""
    if not seat.joint.has_steel:
        return
    neighbours = seat.neighbours(ROW_SPACING_FOR_FULL_EFFECT * seat.group.diameter)
    for seats in ([seat], [seat, *neighbours]) if neighbours else ([seat],):
        yield from _blocks(seat, seats)


def _blocks(seat: Seat, seats: list[Seat]) -> Iterator[Check]:
    forces = [seat.forces_of(other)[..., 0] * other.joint.reversal for other in seats]
    least = NEGLIGIBLE * norms(seat.forces).sum(-1, keepdims=True) + 1e-6
    x, across = np.concatenate([seat.points_of(other) for other in seats]).T
    reach = np.concatenate([other.around.reach for other in seats])
    hole, count = max(other.joint.hole(seat.member.id) for other in seats), len(seat.points)
    depths = cache(lambda: list(_plug_depths(seat)))
    for end, sign in enumerate((1, -1)):
        (own, *foreign), along = (sign * force for force in forces), sign * x
        pulls = np.concatenate([own, *(pull * (pull.sum(-1, keepdims=True) > 0) for pull in foreign)], axis=1)
        for chosen, pull in patterns.pulled_parts(along, across, hole, pulls):
            is_pulled = (pull > least) & (own @ chosen[:count, None] > least)
            if not np.count_nonzero(is_pulled):
                continue
            block = patterns.block(
                along[chosen], across[chosen], reach[chosen, end], reach[chosen, :1:-1], hole
            )
            # A single row is no block; n_ef covers it.
            if block.rows > 1:
                note = "" if chosen[:count].all() else "The block holds only some of the rows."
                if chosen[count:].any():
                    note = "The block includes the neighbouring groups."
                yield _block(seat, block, depths(), pull, is_pulled, note)


def _block(
    seat: Seat, block: patterns.Block, depths: list[Depth], pull: Array, is_pulled: Array, note: str
) -> Check:
    timber, L_v, L_t = seat.design.timber(seat.member), sum(block.shear), block.tension
    A_net_t = L_t * seat.thickness
    A_net_v = sum(brittle.block_shear_area(L_v, L_t, t, t_ef) for t, t_ef, _ in depths)
    F_bsRk = brittle.block_shear_capacity(A_net_t, A_net_v, timber.f_t0k, timber.f_vk)
    at = Worst(pull, seat.design.connection_factor * F_bsRk, is_pulled)
    working = (
        f"F_bs,Rd = {at(seat.design.connection_factor):.3f}"
        f" x max(1.5 x {A_net_t:.0f} x {timber.f_t0k:g}, 0.7 x {A_net_v:.0f} x {timber.f_vk:g})"
    )
    values = {"F_bsRk": F_bsRk / KILO, "L_net_t": L_t, "L_net_v": L_v, "A_net_t": A_net_t, "A_net_v": A_net_v}
    if plugs := [t_ef for _, t_ef, _ in depths if t_ef is not None]:
        values["t_ef"] = min(plugs)
    steps = workings.block_shear(seat, at.index[0], L_v, L_t, depths)
    is_provisional = any(mode in "dg" for *_, mode in depths)
    return seat.subject.resistance(
        "timber.block_shear", at, "kN", working, values, note, steps=steps, provisional=is_provisional
    )


def _plug_depths(seat: Seat) -> Iterator[Depth]:
    joint, planes = seat.joint, seat.planes_along_grain
    f_h = float(joint.embedment(seat.member, 0))
    indices = [index for index, layer in enumerate(joint.layers) if layer.part == seat.member.id]
    for index, t in zip(indices, seat.thicknesses.tolist(), strict=True):
        plane = planes[min(index, len(planes) - 1)]
        clamping = np.ravel(plane.clamping).tolist()
        modes = {*plane.thin.mode.ravel().tolist()} if min(clamping) < 1 else set()
        modes |= {*plane.thick.mode.ravel().tolist()} if max(clamping) > 0 else set()
        depths = {
            mode: brittle.plug_depth(mode, t, f_h, seat.group.diameter, joint.yield_moment) for mode in modes
        }
        mode = min(sorted(depths), key=lambda mode: depths[mode] or np.inf)
        yield t, depths[mode], mode
