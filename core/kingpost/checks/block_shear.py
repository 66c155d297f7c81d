"""Block and plug shear of timber that steel plates pull towards an end."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.sharing import NEGLIGIBLE
from kingpost.checks.subject import KILO, Worst
from kingpost.eurocode import brittle
from kingpost.eurocode.fasteners import ROW_SPACING_FOR_FULL_EFFECT
from kingpost.geometry import patterns
from kingpost.maths.vectors import norms


def check_block_shear(seat: Seat) -> Iterator[Check]:
    """For the group alone, and together with its neighbours."""
    if not seat.joint.has_steel:
        return
    neighbours = seat.neighbours(ROW_SPACING_FOR_FULL_EFFECT * seat.group.diameter)
    for end, sign in enumerate((1, -1)):
        for seats in ([seat], [seat, *neighbours]) if neighbours else ([seat],):
            yield from _block(seat, seats, end, sign)


def _block(seat: Seat, seats: list[Seat], end: int, sign: int) -> Iterator[Check]:
    pulls = [
        np.maximum(sign * seat.design_forces_of(other)[..., 0].sum(-1, keepdims=True), 0) for other in seats
    ]
    is_pulled = pulls[0] > NEGLIGIBLE * norms(seat.forces).sum(-1, keepdims=True) + 1e-6
    along, across = np.concatenate([seat.points_of(other) for other in seats]).T
    reach = np.concatenate([other.around.reach for other in seats])
    hole = max(other.joint.hole(seat.member.id) for other in seats)
    block = patterns.block(sign * along, across, reach[:, end], reach[:, [3, 2]], hole)
    # A single row is no block; n_ef covers it.
    if not is_pulled.any() or block.rows < 2:
        return
    timber, L_v, L_t = seat.design.timber(seat.member), sum(block.shear), block.tension
    depths = list(_plug_depths(seat))
    A_net_t = L_t * seat.thickness
    A_net_v = sum(brittle.block_shear_area(L_v, L_t, t, t_ef) for t, t_ef, _ in depths)
    F_bsRk = brittle.block_shear_capacity(A_net_t, A_net_v, timber.f_t0k, timber.f_vk)
    at = Worst(sum(pulls), seat.design.connection_factor * F_bsRk, is_pulled)
    working = (
        f"F_bs,Rd = {at(seat.design.connection_factor):.3f}"
        f" x max(1.5 x {A_net_t:.0f} x {timber.f_t0k:g}, 0.7 x {A_net_v:.0f} x {timber.f_vk:g})"
    )
    values = {"F_bsRk": F_bsRk / KILO, "L_net_t": L_t, "L_net_v": L_v, "A_net_t": A_net_t, "A_net_v": A_net_v}
    if plugs := [t_ef for _, t_ef, _ in depths if t_ef is not None]:
        values["t_ef"] = min(plugs)
    note = "The block includes the neighbouring groups." if len(seats) > 1 else ""
    check = seat.subject.resistance("timber.block_shear", at, "kN", working, values, note)
    yield replace(check, provisional=any(mode in "dg" for *_, mode in depths))


def _plug_depths(seat: Seat) -> Iterator[tuple[float, float | None, str]]:
    """For each layer of the member: its thickness, the least t_ef of its modes, and that mode."""
    joint = seat.joint
    planes = joint.planes_under(seat.member.frame.x)
    f_h = float(joint.embedment(seat.member, 0))
    indices = [index for index, layer in enumerate(joint.layers) if layer.part == seat.member.id]
    for index, t in zip(indices, seat.thicknesses.tolist(), strict=True):
        plane = planes[min(index, len(planes) - 1)]
        modes = {*plane.thin.mode.ravel()} if np.min(plane.clamping) < 1 else set()
        modes |= {*plane.thick.mode.ravel()} if np.max(plane.clamping) > 0 else set()
        depths = {
            mode: brittle.plug_depth(mode, t, f_h, seat.group.diameter, joint.yield_moment) for mode in modes
        }
        mode = min(sorted(depths), key=lambda mode: depths[mode] or np.inf)
        yield t, depths[mode], mode
