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
from kingpost.geometry.sections import FULL, boundaries_at, net_section, section_frame
from kingpost.geometry.solid import Solid
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.polygons import area_within, cross_2d
from kingpost.maths.vectors import Array

SIDES = np.array([0, 1, 1, 2, 2, 3, 3, 0])
ROUNDING = 1e-6
BESIDE = 0.02
"""How far from a corner the sections on its two sides are taken."""


def check_net_section(seat: Seat) -> Iterator[Check]:
    yield from NetSections(seat).checks()


class NetSections:
    """Forces are the member's, but no less than the joint alone brings about."""

    def __init__(self, seat: Seat) -> None:
        self.seat, self.f = seat, Strengths(seat.design, seat.member)
        solid = seat.design.scene.piece(seat.member.id).solid
        self.x = _stations(seat, solid)
        boundaries = boundaries_at(seat.member, solid, self.x)
        self.gross = np.array([area if (area := area_within(own)) >= 1 else 0.0 for own in boundaries])
        sections = list(map(net_section, boundaries, _holes(seat, self.x)))
        self.area, self.W_y, self.W_z = np.array([(net.area, net.W_y, net.W_z) for net in sections]).T
        forwards, backwards = seat.around.reach[:, :2].min(0)
        to_nearer_end = 1 if forwards <= backwards else -1
        self.carried = _carried(seat, self.x, self.gross, to_nearer_end)
        # Beside a slot that is off centre, the thinner cheek takes as much as the thicker.
        self.uneven = sum(float(layer.thickness.min()) for layer in seat.layers) / seat.thickness
        self.pull = to_nearer_end * seat.forces[..., 0].sum(-1, keepdims=True) * self.uneven
        if abs(forwards - backwards) < DISTANCE:
            self.pull = np.abs(self.pull)

    def checks(self) -> Iterator[Check]:
        subject, f, area, forces = self.seat.subject, self.f, self.area, _member_forces(self.seat)
        tension, compression = (
            self.carried * np.maximum(peak(sign * forces.N), np.maximum(sign * self.pull, 0))
            for sign in (1, -1)
        )
        if tension.max() > 1:
            at = Worst(tension, area * f.tension)
            working = f"A_net f_t,0,d = {at(area):.0f} x {at(f.tension):.2f}"
            values = {"x": at(self.x), "A_net": at(area), "f_t0d": at(f.tension)}
            yield subject.resistance(
                "timber.net_tension", at, "kN", working, values, steps=workings.tension(self, at)
            )
        M_y, M_z = self._moments(forces)
        if max(compression.max(), M_y.max() / KILO, M_z.max() / KILO) > 1:
            hogging = np.minimum(forces.My.min(-1, keepdims=True), peak(np.abs(forces.My)) - M_y)
            hogging = hogging * (np.abs(hogging) > ROUNDING * M_y)
            f_my, f_mz = f.bending_at(self.x, hogging)
            bending = f.biaxial(ratio(M_y, self.W_y * f_my), ratio(M_z, self.W_z * f_mz))
            pulled, pressed = ratio(tension, area * f.tension), ratio(compression, area * f.compression)
            at = Worst(np.maximum(np.maximum(pulled, pressed**2) + bending, pressed))
            working = f"tension {at(pulled):.3f}, compression {at(pressed):.3f}, bending {at(bending):.3f}"
            values = {"x": at(self.x), "A_net": at(area), "W_y_net": at(self.W_y), "W_z_net": at(self.W_z)}
            steps = workings.stresses(self, at, (tension, compression, M_y, M_z), hogging)
            yield subject.resistance("timber.net_section", at, "", working, values, steps=steps)
        if (V := self._shear(forces)).max() > 1:
            at, k_cr = Worst(shear_stress(V, self.gross, f.k_cr), f.shear), f.k_cr
            working = f"tau_d = 1.5 x {at(V):.0f} / ({k_cr:.3f} x {at(self.gross):.0f})"
            values = {"x": at(self.x), "V": at(V) / KILO, "A": at(self.gross)}
            steps = workings.shear(f, at.index[0], at(self.x), at(V), at(self.gross), is_at_joint=True)
            yield subject.resistance("timber.net_shear", at, "MPa", working, values, steps=steps)

    def _moments(self, forces: Stations) -> tuple[Array, Array]:
        """The joint's is taken about the member's axis, so an eccentric group counts."""
        seat = self.seat
        on_axis = seat.points[:, 0].mean(), seat.around.plane.local(seat.section.origin)[1]
        turning = np.abs(cross_2d(seat.points - on_axis, seat.forces).sum(-1, keepdims=True))
        about_y, about_z = np.abs(seat.section.axes[1:] @ seat.around.frame.z)
        return (
            self.carried * np.maximum(peak(np.abs(forces.My)), turning * about_y),
            self.carried * np.maximum(peak(np.abs(forces.Mz)), turning * about_z),
        )

    def _shear(self, forces: Stations) -> Array:
        """The joint's own counts under a moment, and where the member's is too small to account for it."""
        across, given = self.seat.forces[..., 1], peak(np.hypot(forces.Vy, forces.Vz))
        run = np.maximum(*(strongest_run(self.seat.stations, sign * across) for sign in (1, -1)))
        whole = np.abs(across.sum(-1, keepdims=True))
        counts = (run > 1.05 * whole) | (given < 0.45 * whole)
        return self.carried * self.uneven * np.maximum(given, run * counts)


def _reach(seat: Seat) -> float:
    """Holes within half the least spacing of a section lie in it: EN 1995-1-1, 5.2(4)."""
    return spacing.a_1(seat.group.kind, seat.group.diameter, 1) / 2


def _stations(seat: Seat, solid: Solid) -> Array:
    """One at each fastener, and those within its reach where a notch, a hole or a step leaves less."""
    member, own = seat.member, np.array(sorted(set(seat.stations.round(3).tolist())))
    if not (member.notches or member.holes or member.mesh):
        return own
    reach, corners = _reach(seat) - 2 * DISTANCE, np.unique(member.stations(solid.vertices).round(2))
    tried = np.unique([*corners - BESIDE, *corners + BESIDE, *own - reach, *own + reach])
    gaps = np.abs(tried[:, None] - own)
    is_near = gaps.min(1) < reach + DISTANCE / 2
    tried, nearest = tried[is_near], gaps.argmin(1)[is_near]
    left, usual = (np.array(list(map(area_within, boundaries_at(member, solid, x)))) for x in (tried, own))
    return np.union1d(own, tried[(left >= 1) & (left < FULL * usual[nearest])])


def _holes(seat: Seat, stations: Array) -> Iterator[Array]:
    """For each section, the segments round its holes."""
    member, plane, count, reach = seat.member, seat.around.plane, len(seat.points), _reach(seat)
    seats = [seat, *seat.neighbours(reach)]
    across = np.concatenate([seat.points_of(other)[:, 1] for other in seats])
    widths = np.array([other.joint.hole(member.id) for other in seats]).repeat([len(s.points) for s in seats])
    is_near = (
        np.abs(np.concatenate([other.stations for other in seats]) - stations[:, None]) < reach - DISTANCE
    )
    starts, ends = np.array([(layer.start, layer.end) for layer in seat.layers]).swapaxes(0, 1)
    for x, near in zip(stations.tolist(), is_near, strict=True):
        frame, own = section_frame(member, x), near[:count]
        along, _, middle = plane.local(frame.origin).tolist()
        levels = np.array([starts[:, own].min(1), ends[:, own].max(1)]).T
        if member.is_round:
            # The holes go on beyond the square that carries the fasteners.
            is_outer = np.abs(levels - middle) > member.width / 8**0.5 - DISTANCE
            levels = np.where(is_outer, middle + np.sign(levels - middle) * member.width / 2, levels)
        corners = [
            value
            for low, high in patterns.merged(across[near], widths[near]).tolist()
            for start, end in levels.tolist()
            for value in (along, low, start, along, high, start, along, high, end, along, low, end)
        ]
        rings = frame.to_local(plane.placed(np.array(corners).reshape(-1, 3)))[:, :2].reshape(-1, 4, 2)
        segments = rings.take(SIDES, 1).reshape(-1, 2, 2)
        yield segments if area_within(segments) < 0 else segments[:, ::-1]


def _carried(seat: Seat, stations: Array, gross: Array, to_nearer_end: int) -> Array:
    """How much of the forces each section carries. In a cut end, only what the fasteners beyond it bring."""
    to_end = seat.around.reach[:, 0 if to_nearer_end > 0 else 1].min()
    if to_end >= max(seat.member.width, seat.member.depth):
        return np.ones(len(stations))
    beyond = (to_nearer_end * (seat.stations - stations[:, None]) > -DISTANCE).sum(-1) / len(seat.points)
    left = gross / np.multiply(*seat.member.sizes_at(stations))
    return np.where(left < FULL * left.max(), beyond, 1.0)


def _member_forces(seat: Seat) -> Stations:
    """Over the fasteners, and over the whole length of the slots."""
    along = seat.stations
    if len(seat.layers) > 1 and seat.joint.has_steel:
        corners = np.concatenate(
            [piece.solid.vertices for piece in seat.joint.stack.pieces if piece.is_steel]
        )
        along = np.concatenate([along, seat.member.stations(corners)])
    return forces_at_joint(seat.design, seat.member, along.min() - DISTANCE, along.max() + DISTANCE)
