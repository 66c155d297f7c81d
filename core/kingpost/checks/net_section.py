"""The sections of a member that holes and slots weaken."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import Diagram, Stations
from kingpost.checks.members import Strengths, biaxial
from kingpost.checks.result import Check
from kingpost.checks.seat import Seat
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.eurocode import spacing
from kingpost.geometry import patterns
from kingpost.geometry.sections import FULL, Section, net_section, section_frame
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import anticlockwise
from kingpost.maths.vectors import Array, cross


def check_net_section(seat: Seat) -> Iterator[Check]:
    member, f = seat.member, Strengths(seat.design, seat.member)
    solid, frame = seat.design.scene.piece(member.id).solid, section_frame(member)
    stations = np.unique(seat.stations.round(3))
    boundaries = [solid.section(frame, x) for x in stations]
    gross = np.array([net_section(boundary).area for boundary in boundaries])
    sections = [_net(seat, x, boundary) for x, boundary in zip(stations, boundaries, strict=True)]
    area, W_y, W_z = np.array([(section.area, section.W_y, section.W_z) for section in sections]).T

    to_nearer_end = 1 if seat.around.reach[:, 0].min() <= seat.around.reach[:, 1].min() else -1
    is_slotted = len(seat.layers) > 1
    carried = _carried(seat, stations, gross, to_nearer_end)
    forces = _member_forces(seat, is_slotted)
    pull = to_nearer_end * seat.forces[..., 0].sum(-1, keepdims=True)
    if abs(seat.around.reach[:, 0].min() - seat.around.reach[:, 1].min()) < DISTANCE:
        pull = np.abs(pull)
    tension = carried * np.maximum(_peak(forces.N), np.maximum(pull, 0))
    compression = carried * np.maximum(_peak(-forces.N), np.maximum(-pull, 0))
    turning = cross(
        seat.joint.stack.centres - seat.joint.stack.centres.mean(0), seat.joint.forces_on(member.id)
    )
    joint_moment = np.abs(turning.sum(1) @ member.frame.axes[1:].T) * seat.joint.share(member.id)
    M_y = carried * np.maximum(_peak(np.abs(forces.My)), joint_moment[:, :1])
    M_z = carried * np.maximum(_peak(np.abs(forces.Mz)), joint_moment[:, 1:])

    if tension.max() > 1:
        at = Worst(tension, area * f.tension)
        working = f"A_net f_t,0,d = {at(area):.0f} x {at(f.tension):.2f}"
        values = {"x": at(stations), "A_net": at(area), "f_t0d": at(f.tension)}
        yield seat.subject.resistance("timber.net_tension", at, "kN", working, values)
    if max(compression.max(), M_y.max() / KILO, M_z.max() / KILO) > 1:
        bending = biaxial(ratio(M_y, W_y * f.bending_y), ratio(M_z, W_z * f.bending_z))
        pulled, pressed = ratio(tension, area * f.tension), ratio(compression, area * f.compression)
        at = Worst(np.maximum(np.maximum(pulled, pressed**2) + bending, pressed))
        working = f"tension {at(pulled):.3f}, compression {at(pressed):.3f}, bending {at(bending):.3f}"
        values = {"x": at(stations), "A_net": at(area), "W_y_net": at(W_y), "W_z_net": at(W_z)}
        yield seat.subject.resistance("timber.net_section", at, "", working, values)
    V = carried * _peak(np.hypot(forces.Vy, forces.Vz))
    if is_slotted and V.any():
        k_cr = seat.design.k_cr(f.timber)
        at = Worst(ratio(1.5 * V, k_cr * gross), f.shear)
        working = f"tau_d = 1.5 x {at(V):.0f} / ({k_cr:.3f} x {at(gross):.0f})"
        yield seat.subject.resistance(
            "timber.net_shear", at, "MPa", working, {"x": at(stations), "A": at(gross)}
        )


def _net(seat: Seat, x: float, boundary: Array) -> Section:
    """Holes within half the least spacing of a section lie in it."""
    reach = spacing.a_1(seat.group.kind, seat.group.diameter, 0) / 2
    seats = [seat, *seat.neighbours(reach)]
    near = [(other, np.abs(other.stations - x) < reach - DISTANCE) for other in seats]
    across = np.concatenate([seat.points_of(other)[chosen, 1] for other, chosen in near])
    widths = np.concatenate(
        [np.full(chosen.sum(), other.joint.hole(seat.member.id)) for other, chosen in near]
    )
    frame, own, holes = section_frame(seat.member), near[0][1], []
    for low, high in patterns.merged(across, widths):
        for layer in seat.layers:
            start, end = layer.start[own].min(), layer.end[own].max()
            corners = seat.around.frame.to_global(
                [(0, low, start), (0, high, start), (0, high, end), (0, low, end)]
            )
            holes.append(anticlockwise(frame.to_local(corners)[:, :2]))
    return net_section(boundary, holes)


def _carried(seat: Seat, stations: Array, gross: Array, to_nearer_end: int) -> Array:
    """How much of the forces each section carries. In a cut end, only what the fasteners beyond it bring."""
    beyond = (to_nearer_end * (seat.stations - stations[:, None]) > -DISTANCE).mean(-1)
    to_end = seat.around.reach[:, 0 if to_nearer_end > 0 else 1].min()
    is_in_cut_end = (gross < FULL * gross.max()) & (to_end < max(seat.member.width, seat.member.depth))
    return np.where(is_in_cut_end, beyond, 1.0)


def _member_forces(seat: Seat, is_slotted: bool) -> Stations:
    """Over the fasteners, and over the whole length of the slots."""
    places = [seat.stations]
    for piece in seat.joint.stack.pieces:
        if is_slotted and piece.is_steel:
            places.append(seat.member.frame.to_local(piece.solid.vertices)[:, 0])
    along = np.concatenate(places)
    return Diagram(seat.member, seat.design.combinations).within(
        along.min() - DISTANCE, along.max() + DISTANCE
    )


def _peak(values: Array) -> Array:
    return values.max(-1, keepdims=True)
