"""The sections of a member that holes and slots weaken."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import Stations, peak
from kingpost.checks.members.loaded import forces_at_joint
from kingpost.checks.members.strengths import Strengths
from kingpost.checks.result import Check
from kingpost.checks.seat import Seat, strongest_run
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.checks.workings import net_section as workings
from kingpost.eurocode import spacing
from kingpost.eurocode.members import shear_stress
from kingpost.geometry import patterns
from kingpost.geometry.sections import FULL, Section, boundary_at, net_section, section_frame
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import anticlockwise, cross_2d
from kingpost.maths.vectors import Array


def check_net_section(seat: Seat) -> Iterator[Check]:
    yield from NetSections(seat).checks()


class NetSections:
    """One at each fastener. Forces are the member's, but no less than the joint alone brings about."""

    def __init__(self, seat: Seat) -> None:
        self.seat, self.f = seat, Strengths(seat.design, seat.member)
        solid = seat.design.scene.piece(seat.member.id).solid
        self.x = np.unique(seat.stations.round(3))
        boundaries = [boundary_at(seat.member, solid, x) for x in self.x]
        self.gross = np.array([net_section(boundary).area for boundary in boundaries])
        sections = [_net(seat, x, boundary) for x, boundary in zip(self.x, boundaries, strict=True)]
        self.area, self.W_y, self.W_z = np.array([(net.area, net.W_y, net.W_z) for net in sections]).T
        forwards, backwards = seat.around.reach[:, :2].min(0)
        to_nearer_end = 1 if forwards <= backwards else -1
        self.carried = _carried(seat, self.x, self.gross, to_nearer_end)
        self.forces = _member_forces(seat)
        # Beside a slot that is off centre, the thinner cheek takes as much as the thicker.
        self.uneven = sum(float(layer.thickness.min()) for layer in seat.layers) / seat.thickness
        self.pull = to_nearer_end * seat.forces[..., 0].sum(-1, keepdims=True) * self.uneven
        if abs(forwards - backwards) < DISTANCE:
            self.pull = np.abs(self.pull)

    def checks(self) -> Iterator[Check]:
        subject, f, area = self.seat.subject, self.f, self.area
        tension, compression = (
            self.carried * np.maximum(peak(sign * self.forces.N), np.maximum(sign * self.pull, 0))
            for sign in (1, -1)
        )
        if tension.max() > 1:
            at = Worst(tension, area * f.tension)
            working = f"A_net f_t,0,d = {at(area):.0f} x {at(f.tension):.2f}"
            values = {"x": at(self.x), "A_net": at(area), "f_t0d": at(f.tension)}
            yield subject.resistance(
                "timber.net_tension", at, "kN", working, values, steps=workings.tension(self, at)
            )
        M_y, M_z = self._moments()
        if max(compression.max(), M_y.max() / KILO, M_z.max() / KILO) > 1:
            hogging = np.minimum(self.forces.My.min(-1, keepdims=True), peak(np.abs(self.forces.My)) - M_y)
            f_my, f_mz = f.bending_at(self.x, hogging)
            bending = f.biaxial(ratio(M_y, self.W_y * f_my), ratio(M_z, self.W_z * f_mz))
            pulled, pressed = ratio(tension, area * f.tension), ratio(compression, area * f.compression)
            at = Worst(np.maximum(np.maximum(pulled, pressed**2) + bending, pressed))
            working = f"tension {at(pulled):.3f}, compression {at(pressed):.3f}, bending {at(bending):.3f}"
            values = {"x": at(self.x), "A_net": at(area), "W_y_net": at(self.W_y), "W_z_net": at(self.W_z)}
            steps = workings.stresses(self, at, (tension, compression, M_y, M_z), hogging)
            yield subject.resistance("timber.net_section", at, "", working, values, steps=steps)
        if (V := self._shear()).max() > 1:
            at, k_cr = Worst(shear_stress(V, self.gross, f.k_cr), f.shear), f.k_cr
            working = f"tau_d = 1.5 x {at(V):.0f} / ({k_cr:.3f} x {at(self.gross):.0f})"
            values = {"x": at(self.x), "V": at(V) / KILO, "A": at(self.gross)}
            steps = workings.shear(f, at.index[0], at(self.x), at(V), at(self.gross), is_at_joint=True)
            yield subject.resistance("timber.net_shear", at, "MPa", working, values, steps=steps)

    def _moments(self) -> tuple[Array, Array]:
        """The joint's is taken about the member's axis, so an eccentric group counts."""
        seat = self.seat
        on_axis = seat.points[:, 0].mean(), seat.around.plane.local(seat.section.origin)[1]
        turning = np.abs(cross_2d(seat.points - on_axis, seat.forces).sum(-1, keepdims=True))
        about_y, about_z = np.abs(seat.section.axes[1:] @ seat.around.frame.z)
        return (
            self.carried * np.maximum(peak(np.abs(self.forces.My)), turning * about_y),
            self.carried * np.maximum(peak(np.abs(self.forces.Mz)), turning * about_z),
        )

    def _shear(self) -> Array:
        """The joint's own counts under a moment, and where the member's is too small to account for it."""
        across, given = self.seat.forces[..., 1], peak(np.hypot(self.forces.Vy, self.forces.Vz))
        run = np.maximum(*(strongest_run(self.seat.stations, sign * across) for sign in (1, -1)))
        whole = np.abs(across.sum(-1, keepdims=True))
        counts = (run > 1.05 * whole) | (given < 0.45 * whole)
        return self.carried * self.uneven * np.maximum(given, run * counts)


def _net(seat: Seat, x: float, boundary: Array) -> Section:
    """Holes within half the least spacing of a section lie in it."""
    reach = spacing.a_1(seat.group.kind, seat.group.diameter, 1) / 2
    seats = [seat, *seat.neighbours(reach)]
    near = [(other, np.abs(other.stations - x) < reach - DISTANCE) for other in seats]
    across = np.concatenate([seat.points_of(other)[chosen, 1] for other, chosen in near])
    widths = np.concatenate(
        [np.full(chosen.sum(), other.joint.hole(seat.member.id)) for other, chosen in near]
    )
    frame, own, holes = section_frame(seat.member, x), near[0][1], []
    along, _, middle = seat.around.plane.local(frame.origin)
    for low, high in patterns.merged(across, widths):
        for layer in seat.layers:
            start, end = layer.start[own].min(), layer.end[own].max()
            if seat.member.is_round:
                # The holes go on beyond the square that carries the fasteners.
                start, end = (_to_surface(level, middle, seat.member.width) for level in (start, end))
            corners = seat.around.plane.placed(
                [(along, low, start), (along, high, start), (along, high, end), (along, low, end)]
            )
            holes.append(anticlockwise(frame.to_local(corners)[:, :2]))
    return net_section(boundary, holes)


def _to_surface(level: float, middle: float, diameter: float) -> float:
    is_outer = abs(level - middle) > diameter / 8**0.5 - DISTANCE
    return middle + np.sign(level - middle) * diameter / 2 if is_outer else level


def _carried(seat: Seat, stations: Array, gross: Array, to_nearer_end: int) -> Array:
    """How much of the forces each section carries. In a cut end, only what the fasteners beyond it bring."""
    beyond = (to_nearer_end * (seat.stations - stations[:, None]) > -DISTANCE).mean(-1)
    to_end = seat.around.reach[:, 0 if to_nearer_end > 0 else 1].min()
    left = gross / np.prod(seat.member.sizes_at(stations), axis=0)
    is_in_cut_end = (left < FULL * left.max()) & (to_end < max(seat.member.width, seat.member.depth))
    return np.where(is_in_cut_end, beyond, 1.0)


def _member_forces(seat: Seat) -> Stations:
    """Over the fasteners, and over the whole length of the slots."""
    places = [seat.stations]
    for piece in seat.joint.stack.pieces:
        if len(seat.layers) > 1 and piece.is_steel:
            places.append(seat.member.stations(piece.solid.vertices))
    along = np.concatenate(places)
    return forces_at_joint(seat.design, seat.member, along.min() - DISTANCE, along.max() + DISTANCE)
