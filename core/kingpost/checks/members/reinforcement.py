"""Rods or screws that take all of the tension across the grain of an apex zone."""

from collections.abc import Iterator
from math import floor
from typing import TYPE_CHECKING

from kingpost.checks.diagram import peak
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.checks.workings import apex as workings
from kingpost.checks.workings import limits
from kingpost.eurocode import apex as ec5
from kingpost.eurocode.steel import bolt_tension
from kingpost.geometry.fittings import rod_levels, rod_places
from kingpost.materials.steel import bolt_size, fastener_grade

if TYPE_CHECKING:
    from kingpost.checks.members.apex import ApexZone


def check_reinforcement(zone: "ApexZone") -> Iterator[Check]:
    loaded, tension = zone.loaded, peak(zone.tension)
    member, design, subject, form = loaded.member, loaded.design, loaded.subject, loaded.member.form
    rods = member.reinforcement
    assert rods
    (places, spacing), d = rod_places(member, rods), rods.diameter
    foot, heads = rod_levels(member, rods, places)
    l_ad = max(float(heads.min()) - foot, 1) / 2
    force = tension * member.width * spacing / rods.rows
    if rods.grade:
        anchorage, shortest, edge = ec5.glued_rod_capacity(d, l_ad), ec5.shortest_bond(d), 2.5 * d
        steel = bolt_tension(fastener_grade(rods.grade).f_u, bolt_size(d).stress_area) / design.annex.gamma_M2
    else:
        anchorage, shortest, edge = (
            ec5.screw_withdrawal(d, l_ad, loaded.f.timber.rho_k, rods.f_axk),
            6 * d,
            4 * d,
        )
        steel = (rods.F_tensRk or 0) * KILO / design.gamma_M_connection
    # The stress along a rod is uneven, so half of its anchorage counts.
    held = design.connection_factor * anchorage / 2
    h_ap = float(form.depth(0.0))
    at_top = spacing * (form.radius + h_ap) / (form.radius + h_ap / 2) if form.is_curved else spacing
    highest = max(float(ratio(force, held).max()), float(force.max()) / steel, 1e-9)
    widest = floor(spacing * min(1 / highest, 0.75 * h_ap / at_top))
    note = f"These rods may be up to {widest} mm apart."
    if widest * at_top / spacing < ec5.LEAST_ROD_SPACING:
        note = "No allowed spacing is close enough for these rods; take thicker ones, or more rows."
    values = {"count": len(places) * rods.rows, "spacing": spacing, "largest_spacing": widest, "l_ad": l_ad}
    for rule, capacity, formula in (
        ("member.apex_anchorage", held, f"half of the anchorage over {l_ad:.0f} mm"),
        ("member.apex_rods", steel, "the steel's tensile resistance"),
    ):
        at = Worst(force, capacity, loaded.is_given)
        working = (
            f"F_t,90,d = {at(tension):.3f} x {member.width:g} x {spacing:.0f} / {rods.rows},"
            f" against {formula}"
        )
        steps = workings.rod(zone, at.index[0], spacing, l_ad, is_anchorage=capacity is held)
        yield subject.resistance(
            rule, at, "kN", working, values | {"sigma_t90d": at(tension)}, note, steps=steps
        )
    rule, of_rods = "member.apex_layout", f'of the apex rods of "{member.id}"'
    what, least = f"The spacing {of_rods} at the top edge", ec5.LEAST_ROD_SPACING
    yield subject.at_least(rule, what, at_top, least, workings.rod_spacing(zone, spacing, least))
    yield subject.at_most(rule, what, at_top, 0.75 * h_ap, workings.rod_spacing(zone, spacing, None))
    sizes = {"d": (d, "diameter of a rod")}
    steps = limits.minimum("a_4", "2.5 * d" if rods.grade else "4 * d", sizes)
    yield subject.at_least(rule, f"The edge distance {of_rods}", member.width / rods.rows / 2, edge, steps)
    steps = limits.minimum("l_ad", "max(0.5 * d^2, 10 * d)" if rods.grade else "6 * d", sizes)
    yield subject.at_least(rule, f"The anchorage {of_rods}", l_ad, shortest, steps)
