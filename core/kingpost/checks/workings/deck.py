"""Prestress, friction and anchorage of a stress-laminated deck."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kingpost.checks.workings import apex, steel, timber
from kingpost.checks.workings.limits import lengths
from kingpost.checks.workings.sections import forces, section
from kingpost.checks.workings.sheet import Sheet, deferred, total
from kingpost.eurocode import decks, factors
from kingpost.materials.steel import bolt_size, steel_grade
from kingpost.model.deck import Deck

if TYPE_CHECKING:
    from kingpost.checks.members.apex import ApexZone
    from kingpost.checks.members.loaded import Loaded


def _bar_force(sheet: Sheet, deck: Deck) -> str:
    return sheet.given("F_p", 1000 * deck.bar_force, "N", "force in a bar at stressing")


def _lasting(sheet: Sheet, loaded: Loaded, deck: Deck, spacing: float) -> None:
    _bar_force(sheet, deck)
    sheet.given("n_p", deck.bars_per_station, "", "bars at a station")
    lengths(
        sheet, {"s": (spacing, "spacing of the bars at the outer edge"), "h": (loaded.member.depth, "depth")}
    )
    sheet.let("sigma_p", "n_p * F_p / (s * h)", "MPa", "at stressing")
    source = "as given" if deck.retained else "EN 1995-2 6.1.2"
    sheet.given("k_ret", deck.retained or decks.USUALLY_RETAINED, "", f"the share that lasts; {source}")
    sheet.let("sigma_p,min", "k_ret * sigma_p", "MPa")


@deferred
def prestress(sheet: Sheet, loaded: Loaded, deck: Deck, spacing: float) -> None:
    _lasting(sheet, loaded, deck, spacing)
    sheet.against(sheet.given("sigma_p,req", decks.LEAST_PRESTRESS, "MPa", "EN 1995-2 6.1.2"), "sigma_p,min")


@deferred
def gaps(sheet: Sheet, loaded: Loaded, deck: Deck, spacing: float, zone: ApexZone | None, row: int) -> None:
    _lasting(sheet, loaded, deck, spacing)
    sheet.given("m_Ed", 1000 * (deck.transverse_moment or 0), "Nmm/mm", "transverse moment, as given")
    if zone:
        apex.tension_across(sheet, zone, row)
    sheet.let("sigma_d", total("6 * m_Ed / h^2", "sigma_t,90,d" * bool(zone)), "MPa", "that opens the joints")
    sheet.against("sigma_d", "sigma_p,min")


@deferred
def slip(
    sheet: Sheet, loaded: Loaded, deck: Deck, spacing: float, zone: ApexZone | None, case: tuple[int, int]
) -> None:
    _lasting(sheet, loaded, deck, spacing)
    section(sheet, loaded.member, forces(sheet, loaded.forces, case))
    pressure = "sigma_p,min"
    if zone:
        apex.tension_across(sheet, zone, case[0])
        pressure = sheet.let(
            "sigma_p,ef", "max(sigma_p,min - sigma_t,90,d, 0)", "MPa", "what the curve leaves"
        )
    for angle, mu in zip((90, 0), decks.friction(deck.surface, deck.moisture), strict=True):
        sheet.given(
            f"mu_{angle},d",
            mu,
            "",
            f"{deck.surface}, at {deck.moisture:g} % of moisture; EN 1995-2 Table 6.1",
        )
    sheet.given("v_Ed", deck.transverse_shear or 0, "N/mm", "transverse shear, as given")
    sheet.let("tau_90", "v_Ed / h", "MPa", "across the grain")
    sheet.let(
        "tau_0",
        total("1.5 * abs(V_y,Ed) / A", "abs(T_Ed) / W_tor" * bool(sheet["T_Ed"])),
        "MPa",
        "along the grain",
    )
    for angle in (90, 0):
        sheet.ratio(f"eta_{angle}", f"tau_{angle}", f"mu_{angle},d * {pressure}")
    sheet.conclude("sqrt(eta_90^2 + eta_0^2)")


def _anchor(sheet: Sheet, deck: Deck) -> None:
    _bar_force(sheet, deck)
    sizes = {
        "l_a": (deck.plate_length, "length of an anchor plate"),
        "h_a": (deck.plate_height, "its height"),
        "t_a": (deck.plate_thickness, "its thickness"),
        "d_0": (deck.hole, "hole of a bar"),
    }
    lengths(sheet, sizes)


@deferred
def anchor_bearing(sheet: Sheet, loaded: Loaded, deck: Deck, spacing: float) -> None:
    design = loaded.design
    _anchor(sheet, deck)
    sheet.given("s", spacing, "mm", "spacing of the bars at the inner edge")
    sheet.let("l_ef", "min(l_a + 2 * min(30, l_a), s)", "mm", "EN 1995-1-1 6.1.5(1)")
    sheet.let("A_ef", "l_ef * h_a - pi * d_0^2 / 4", "mm2")
    sheet.let("sigma_c,90,d", "F_p / A_ef", "MPa")
    timber.characteristic(sheet, loaded.f.timber)
    sheet.given(
        "k_mod", factors.k_mod(design.model.settings.service_class, "short"), "", "stressing is short-term"
    )
    timber.gamma_M(sheet, design, loaded.f.timber)
    sheet.given("k_c,90", decks.K_C90, "", "EN 1995-2 6.1.2")
    sheet.against("sigma_c,90,d", sheet.let("f_c,90,ef", "k_c,90 * k_mod * f_c,90,k / gamma_M", "MPa"))


@deferred
def anchor_plate(sheet: Sheet, loaded: Loaded, deck: Deck) -> None:
    _anchor(sheet, deck)
    sheet.given("s_n", bolt_size(deck.bar_diameter).across_flats, "mm", "the nut's width across flats")
    for number, (along, across) in enumerate((("l_a", "h_a"), ("h_a", "l_a")), 1):
        moment = sheet.let(
            f"M_{number}", f"F_p / 2 * ({along} - s_n) / 4", "Nmm", "about a line through the hole"
        )
        sheet.let(f"sigma_{number}", f"6 * {moment} / (({across} - d_0) * t_a^2)", "MPa")
    grade = steel_grade(deck.plate_material)
    steel.material(sheet, loaded.design.annex, grade.name, *grade.strengths(deck.plate_thickness))
    steel.against_yield(sheet, sheet.let("sigma_d", "max(sigma_1, sigma_2)", "MPa"))


@deferred
def bar(sheet: Sheet, deck: Deck) -> None:
    force = _bar_force(sheet, deck)
    sheet.given("A_s", bolt_size(deck.bar_diameter).stress_area, "mm2", "stress area of a bar")
    sheet.given("f_y,k", deck.bar_f_yk, "MPa", "as given")
    sheet.given("gamma_M,s", decks.GAMMA_PRESTRESSING_STEEL, "", "EN 1995-2 Table 2.1")
    sheet.against(force, sheet.let("F_Rd", "A_s * f_y,k / gamma_M,s", "N"))
