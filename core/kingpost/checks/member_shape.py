"""Whether a member that is cut, or shaped elsewhere, still has the section that it is checked with."""

from collections.abc import Iterator, Mapping

import numpy as np

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.diagram import Diagram, peak
from kingpost.checks.members import Strengths, biaxial
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.geometry.sections import net_section, profile, section_frame
from kingpost.geometry.tolerances import DISTANCE, WIDEST_GAP
from kingpost.maths.vectors import norms
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member

# Multiples of the larger side, over which end cuts may leave less than the full section.
END_ZONE = 1.0
END_ZONE_OF_A_STRUT = 3.0
SHORTEST_SUPPORT = 50.0
SECTIONS = 6


def check_shape(design: Design, member: Member, seatings: Mapping[str, Seating]) -> Iterator[Check]:
    subject, piece = design.subject(member.id), design.scene.piece(member.id)
    if member.notches or member.holes or not piece.is_closed or not (member.cuts or member.mesh):
        return
    shape = profile(member, piece.solid, design.scene.plates_fastened_to(member.id))
    side, extent = (
        max(member.width, member.depth),
        np.ptp(member.frame.to_local(piece.solid.vertices), axis=0),
    )
    is_strut = not any(row.Vy or row.Vz or row.My or row.Mz for row in member.forces)
    longest = side * (END_ZONE_OF_A_STRUT if is_strut else END_ZONE) + WIDEST_GAP
    if (extent[1:] < np.array([member.width, member.depth]) - WIDEST_GAP / 2).any():
        yield subject.unchecked("member.section", "its solid is smaller than its width and depth")
    elif extent[0] > member.length + side:
        yield subject.unchecked("member.section", "its solid is longer than its axis")
    elif shape.is_hollowed:
        yield subject.unchecked("member.section", "a notch, hole or step weakens it")
    elif not shape.full or max(shape.full[0] - shape.first, shape.last - shape.full[1]) > longest:
        yield subject.unchecked("member.section", "it is tapered, and tapered edges are not covered")
    elif not is_strut:
        for tip, full in zip((shape.first, shape.last), shape.full, strict=True):
            if abs(full - tip) > SHORTEST_SUPPORT:
                yield from _cut_end(design, member, seatings, tip, full)


def _cut_end(
    design: Design, member: Member, seatings: Mapping[str, Seating], tip: float, full: float
) -> Iterator[Check]:
    """From the inner edge of the outermost bearing inwards. Fasteners that take the shear have own checks."""
    inward, zone, subject = np.sign(full - tip), abs(full - tip), design.subject(member.id)
    supports, fastened = [], np.zeros(len(design.combinations))
    for connector in design.scene.connectors[member.id]:
        if isinstance(connector, FastenerGroup):
            if (inward * (member.frame.to_local(connector.centres)[:, 0] - tip)).min() < zone + member.depth:
                fastened += norms(design.loading(connector, member.id).force @ member.frame.axes[1:].T)
        else:
            reaches = (
                inward * (member.frame.to_local(c.rim)[:, 0] - tip) for c in seatings[connector.id].contacts
            )
            supports += [reach.max() for reach in reaches if reach.min() < zone + member.depth]
    start = min(supports, default=SHORTEST_SUPPORT)
    f, diagram = Strengths(design, member), Diagram(member, design.combinations)
    at_tip = diagram.within(*sorted((tip, tip + inward * start)))
    is_carried = fastened.any() and (fastened >= 0.95 * np.hypot(at_tip.Vy, at_tip.Vz).max(-1)).all()
    if start >= zone - DISTANCE or (is_carried and not supports):
        return
    solid, k_cr = design.scene.piece(member.id).solid, design.k_cr(f.timber)
    for x in tip + inward * np.linspace(start, zone, SECTIONS):
        net, forces = net_section(solid.section(section_frame(member), x)), diagram.within(x, x)
        V = peak(np.hypot(forces.Vy, forces.Vz))
        at = Worst(ratio(1.5 * V, k_cr * net.area), f.shear)
        working = f"tau_d = 1.5 x {at(V):.0f} / ({k_cr:.3f} x {net.area:.0f}), in the cut end"
        shear = subject.resistance(
            "member.shear", at, "MPa", working, {"x": x, "V": at(V) / KILO, "k_cr": k_cr}
        )
        bending = biaxial(
            ratio(np.abs(forces.My), net.W_y * f.bending_y), ratio(np.abs(forces.Mz), net.W_z * f.bending_z)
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
