"""What holds a stress-laminated deck together: prestress, friction, bars and anchor plates."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.diagram import peak
from kingpost.checks.members.apex import ApexZone
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst, ratio
from kingpost.checks.workings import deck as workings
from kingpost.eurocode import decks, factors
from kingpost.eurocode.members import BEARING_SPREAD, shear_stress
from kingpost.materials.steel import bolt_size, steel_grade
from kingpost.model.deck import Deck


def check_deck(loaded: Loaded) -> Iterator[Check]:
    if deck := loaded.member.deck:
        form = loaded.member.form
        spread = loaded.member.width / (2 * form.radius + loaded.member.width) * form.is_curved
        spacing = deck.spacing_over(form.axis_length)
        yield from _friction(loaded, deck, spacing * (1 + spread))
        yield from _anchorage(loaded, deck, spacing * (1 - spread))


def _friction(loaded: Loaded, deck: Deck, spacing: float) -> Iterator[Check]:
    """`spacing` is that at the outer edge."""
    member, subject, forces, h = loaded.member, loaded.subject, loaded.forces, loaded.member.depth
    initial = deck.bars_per_station * deck.bar_force * KILO / (spacing * h)
    retained = deck.retained or decks.USUALLY_RETAINED
    lasting = retained * initial
    if deck.retained is None and deck.moisture > decks.WETTEST:
        yield subject.unchecked(
            "deck.prestress", f"above {decks.WETTEST:g} % of moisture, give the share that is retained"
        )
    working = (
        f"sigma_p,min = {retained:g} x {deck.bars_per_station}"
        f" x {deck.bar_force * KILO:.0f} / ({spacing:.0f} x {h:g})"
    )
    values = {"sigma_p_initial": initial, "sigma_p_min": lasting, "spacing": spacing, "k_sys": loaded.f.k_sys}
    at, steps = Worst(decks.LEAST_PRESTRESS, lasting), workings.prestress(loaded, deck, spacing)
    yield subject.resistance("deck.prestress", at, "MPa", working, values, steps=steps)
    if deck.transverse_shear is None:
        reason = "give transverse_shear and transverse_moment; enter zeros if there are none"
        yield subject.unchecked("deck.slip", reason)
    # A moment that straightens a curved deck pulls its laminations apart.
    zone = ApexZone(loaded) if member.form.is_curved else None
    radial = peak(zone.tension) if zone else np.zeros((len(forces.x), 1))
    across = 6 * (deck.transverse_moment or 0) * KILO / h**2
    at = Worst(across + radial, lasting, loaded.is_given)
    working = (
        f"{across:.3f} from the transverse moment and {at(radial):.3f} from the curve, against sigma_p,min"
    )
    steps = workings.gaps(loaded, deck, spacing, zone, at.index[0])
    yield subject.resistance("deck.gaps", at, "MPa", working, steps=steps)
    mu_90, mu_0 = decks.friction(deck.surface, deck.moisture)
    pressure, sections = np.maximum(lasting - radial, 0), loaded.sections
    lengthwise = shear_stress(np.abs(forces.Vy), sections.A, 1) + np.abs(forces.Mx) / sections.W_t
    upright = (deck.transverse_shear or 0) / h
    at = Worst(
        np.hypot(ratio(upright, mu_90 * pressure), ratio(lengthwise, mu_0 * pressure)), where=loaded.is_given
    )
    working = (
        f"sqrt(({upright:.4f} / ({mu_90:.3g} x {at(pressure):.3f}))^2"
        f" + ({at(lengthwise):.4f} / ({mu_0:.3g} x {at(pressure):.3f}))^2)"
    )
    values = {"x": at(forces.x), "mu_90": mu_90, "mu_0": mu_0, "F_vRd": mu_90 * at(pressure) * h}
    steps = workings.slip(loaded, deck, spacing, zone, at.case)
    yield subject.resistance("deck.slip", at, "", working, values, steps=steps)


def _anchorage(loaded: Loaded, deck: Deck, spacing: float) -> Iterator[Check]:
    """At stressing, which is a short-term load. `spacing` is that at the inner edge."""
    design, subject, timber, force = loaded.design, loaded.subject, loaded.f.timber, deck.bar_force * KILO
    size, hole = bolt_size(deck.bar_diameter), np.pi * deck.hole**2 / 4
    length = min(deck.plate_length + 2 * min(BEARING_SPREAD, deck.plate_length), spacing)
    area = length * deck.plate_height - hole
    f_c90d = (
        factors.k_mod(design.model.settings.service_class, "short") * timber.f_c90k / design.gamma_M(timber)
    )
    working = f"sigma = {force:.0f} / {area:.0f}, against {decks.K_C90} x {f_c90d:.3f}"
    at = Worst(force / area, decks.K_C90 * f_c90d)
    values, steps = {"A_ef": area, "k_c90": decks.K_C90}, workings.anchor_bearing(loaded, deck, spacing)
    yield subject.resistance("deck.anchor_bearing", at, "MPa", working, values, steps=steps)

    f_yd = steel_grade(deck.plate_material).strengths(deck.plate_thickness)[0] / design.annex.gamma_M0
    sides = np.array([deck.plate_length, deck.plate_height])
    # Each half of the plate bends about the line through the hole, with its load and half of the nut's.
    moments = force / 2 * (sides / 4 - size.across_flats / 4)
    stress = float(ratio(6 * moments, (sides[::-1] - deck.hole) * deck.plate_thickness**2).max())
    working = "sigma = 6 M / (b_net t^2) in the section through the hole"
    steps = workings.anchor_plate(loaded, deck)
    yield subject.resistance("deck.anchor_plate", Worst(stress, f_yd), "MPa", working, steps=steps)

    capacity = size.stress_area * deck.bar_f_yk / decks.GAMMA_PRESTRESSING_STEEL
    working = f"F_Rd = {size.stress_area:.0f} x {deck.bar_f_yk:g} / {decks.GAMMA_PRESTRESSING_STEEL}"
    values, steps = {"A_s": size.stress_area}, workings.bar(deck)
    yield subject.resistance("deck.bar", Worst(force, capacity), "kN", working, values, steps=steps)
