"""Whether a member that is cut, or shaped elsewhere, still has the section that it is checked with."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import peak
from kingpost.checks.members.loaded import Loaded, forces_at_joint
from kingpost.checks.members.supports import NO_FORCE
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.checks.workings.net_section import shear as measured_shear
from kingpost.checks.workings.openings import notch
from kingpost.eurocode import openings
from kingpost.eurocode.members import shear_stress
from kingpost.geometry.machining import machined, member_blank
from kingpost.geometry.sections import boundary_at, net_section, profile
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.vectors import Array, norms
from kingpost.model.connectors import FastenerGroup

# Multiples of the larger side, over which end cuts may leave less than the full section.
END_ZONE = 1.0
END_ZONE_OF_A_STRUT = 3.0
SHORTEST_SUPPORT = 50.0
SECTIONS = 6


def check_shape(loaded: Loaded) -> Iterator[Check]:
    """A member's own notches, holes and slots have their checks, so only its cuts count here."""
    member, subject, scene = loaded.member, loaded.subject, loaded.design.scene
    if not (member.cuts or member.mesh):
        return
    if member.mesh:
        solid, plates = scene.piece(member.id).solid, scene.plates_fastened_to(member.id)
    else:
        solid, plates = machined(member, *member_blank(member)), []
    shape, side = profile(member, solid, plates), max(member.width, member.depth)
    extent = np.ptp(member.frame.to_local(solid.vertices), axis=0)
    is_strut = not any(forces.any() for forces in loaded.forces[2:])
    longest = side * (END_ZONE_OF_A_STRUT if is_strut else END_ZONE) + WIDEST_GAP
    if (extent[1:] < np.array([member.width, member.depth]) - WIDEST_GAP / 2).any():
        yield subject.unchecked("member.section", "its solid is smaller than its width and depth")
    elif shape.last - shape.first > member.form.axis_length + side:
        yield subject.unchecked("member.section", "its solid is longer than its axis")
    elif shape.is_hollowed:
        yield subject.unchecked(
            "member.section", "a notch, hole, step or bend that its shape lacks weakens it"
        )
    elif not shape.full or max(shape.full[0] - shape.first, shape.last - shape.full[1]) > longest:
        yield subject.unchecked("member.section", "it tapers over a long way; give it a shape that does so")
    elif not is_strut:
        for tip, full in zip((shape.first, shape.last), shape.full, strict=True):
            if abs(full - tip) > SHORTEST_SUPPORT:
                yield from _cut_end(loaded, tip, full)


def _cut_end(loaded: Loaded, tip: float, full: float) -> Iterator[Check]:
    """From the inner edge of the outermost bearing inwards. Fasteners that take the shear have own checks."""
    member, design, subject, f, form = (
        loaded.member,
        loaded.whole_design,
        loaded.subject,
        loaded.f,
        loaded.member.form,
    )
    inward, zone = np.sign(full - tip), abs(full - tip)

    def reach(points: Array) -> Array:
        return inward * (form.distance(member.stations(points)) - tip)

    seats = [
        (reach(contact.rim), contact.normal * (1 if seating.bearing.between[0] == member.id else -1))
        for seating in loaded.seatings
        for contact in seating.contacts
    ]
    seats = sorted(
        (seat for seat in seats if seat[0].min() < zone + member.depth), key=lambda seat: seat[0].max()
    )
    supports = [rim.max() for rim, _ in seats]
    start, fastened = min(supports, default=SHORTEST_SUPPORT), np.zeros(len(design.combinations))
    across = member.axes_at(form.at_distance(tip))[1:]
    for group in design.scene.connectors[member.id]:
        if isinstance(group, FastenerGroup) and reach(group.centres).min() < zone + member.depth:
            fastened += norms(design.loading(group, member.id).force @ across.T)
    at_tip = forces_at_joint(design, member, *np.sort(form.at_distance(tip + inward * np.array([0, start]))))
    is_carried = (
        fastened.max() > NO_FORCE and (fastened >= 0.95 * np.hypot(at_tip.Vy, at_tip.Vz).max(-1)).all()
    )
    if start >= zone - DISTANCE or (is_carried and not supports):
        return
    solid = design.scene.piece(member.id).solid
    if seats:
        yield from _overhanging_seat(
            loaded, float(form.at_distance(tip + inward * start)), *seats[0], zone - start
        )
    for x in form.at_distance(tip + inward * np.linspace(start, zone, SECTIONS)):
        net, forces = net_section(boundary_at(member, solid, x)), loaded.diagram.within(x, x)
        V = peak(np.hypot(forces.Vy, forces.Vz))
        at = Worst(shear_stress(V, net.area, f.k_cr), f.shear)
        working = f"tau_d = 1.5 x {at(V):.0f} / ({f.k_cr:.3f} x {net.area:.0f}), in the cut end"
        values = {"x": x, "V": at(V) / KILO, "k_cr": f.k_cr}
        steps = measured_shear(f, at.index[0], x, at(V), net.area, is_at_joint=False)
        shear = subject.resistance("member.shear", at, "MPa", working, values, steps=steps)
        f_my, f_mz = f.bending_at(forces.x, forces.My)
        bending = f.biaxial(
            ratio(np.abs(forces.My), net.W_y * f_my), ratio(np.abs(forces.Mz), net.W_z * f_mz)
        )
        axial = ratio(np.abs(forces.N), net.area * np.where(forces.N > 0, f.tension, f.compression))
        if supports:
            yield shear
        if (axial + bending > 1).any() or (shear.status != "pass" and not supports):
            reason = (
                f"its cut end is too weak at x = {x:.0f} mm for the forces given there; model its support"
            )
            yield subject.unchecked("member.section", reason)
            return
        if forces.Mx.any():
            yield subject.unchecked("member.section", "its cut end is under torsion")


def _overhanging_seat(
    loaded: Loaded, x: float, rim: Array, outward: Array, run_out: float
) -> Iterator[Check]:
    """A cut that goes on past its bearing, on the supported side, is a sloping notch."""
    member, f = loaded.member, loaded.f
    boundary = boundary_at(member, loaded.design.scene.piece(member.id).solid, x).reshape(-1, 2)
    down, h = float(outward @ member.frame_at(x).z), float(member.sizes_at(x)[1])
    taken = h / 2 - (np.sign(down) * boundary[:, 1]).max(initial=-h / 2)
    if abs(down) < 0.5 or not WIDEST_GAP < taken < h:
        return
    h_ef, forces = float(np.ptp(boundary[:, 1])), loaded.diagram.within(x, x)
    V, k_v = (
        peak(np.hypot(forces.Vy, forces.Vz)),
        openings.k_v(f.timber.family, h_ef + taken, h_ef, np.ptp(rim) / 2, run_out / taken),
    )
    at = Worst(shear_stress(V, member.width * h_ef, f.k_cr), k_v * f.shear)
    working = (
        f"tau_d = 1.5 x {at(V):.0f} / ({f.k_cr:.3f} x {member.width:g} x {h_ef:.4g}), against {k_v:.3f} f_v,d"
    )
    values = {"x": x, "h_ef": h_ef, "i": run_out / taken, "k_v": k_v}
    steps = notch(f, at.index[0], x, at(V), (h_ef + taken, h_ef), np.ptp(rim) / 2, run_out / taken)
    yield loaded.subject.resistance(
        "member.notch", at, "MPa", working, values, "Its seat runs on past the bearing.", steps=steps
    )
