"""The inner corners of notches. The section that a notch leaves is checked with all the others."""

from collections.abc import Iterator

import numpy as np

from kingpost.analysis.sections import BESIDE
from kingpost.checks.diagram import peak
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.supports import Support, supports
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import openings as workings
from kingpost.eurocode import openings as ec5
from kingpost.eurocode.members import shear_stress
from kingpost.geometry.tolerances import DISTANCE
from kingpost.model.machinings import Notch

NO_MOMENT = 1e3
SHEAR_JUMP = 0.25
"""As a share of the greatest shear."""


def check_notches(loaded: Loaded) -> Iterator[Check]:
    member = loaded.member
    held = supports(loaded) if member.notches else []
    for number, notch in enumerate(member.notches, 1):
        first, last = notch.stretch(member.form)
        inside = [support for support in held if _stands_in(support, first, last)]
        for corner, far_end in ((first, last), (last, first)):
            if np.isfinite(corner):
                yield _corner(loaded, notch, f"notch no. {number}", corner, far_end, inside)


def _stands_in(support: Support, first: float, last: float) -> bool:
    """One at the very corner does; one that only ends there does not."""
    is_overlapping = support.last > first + DISTANCE and support.first < last - DISTANCE
    return is_overlapping or first - DISTANCE < support.x < last + DISTANCE


def _corner(
    loaded: Loaded, notch: Notch, name: str, corner: float, far_end: float, inside: list[Support]
) -> Check:
    """A reaction whose place or side is not known is taken at the worst."""
    member, subject, f, form = loaded.member, loaded.subject, loaded.f, loaded.member.form
    is_at_support = bool(inside) or np.isinf(far_end) or _is_loaded_inside(loaded, *sorted((corner, far_end)))
    places = [support.x if support.face else far_end for support in inside] or [
        far_end if is_at_support else corner
    ]
    reaction = float(np.clip(max(places, key=lambda x: abs(x - corner)), 0, member.length))
    beside, between = (
        loaded.diagram.within(corner, corner),
        loaded.diagram.within(*sorted((reaction, corner))),
    )
    V = peak(np.hypot(between.Vy, between.Vz))
    opening = peak(np.maximum(beside.My * (1 if notch.side == "bottom" else -1), 0))
    is_opened, i = opening > NO_MOMENT, notch.ramp / notch.depth
    is_on_far_side = bool(inside) and all(support.face not in (None, notch.side) for support in inside)
    if between.Mx.any():
        return subject.unchecked("member.notch", f"there is no rule for {name} under torsion")
    if not is_at_support and is_opened.any() and i < ec5.FLATTEST_NOTCH:
        least = ec5.FLATTEST_NOTCH * notch.depth
        return subject.unchecked(
            "member.notch", f"{name} is in a stretched edge, so it needs a ramp of {least:g} mm"
        )
    is_hung = is_at_support and not is_on_far_side
    if (
        is_hung
        and loaded.design.model.settings.service_class == 3
        and not loaded.design.annex.notches_in_service_class_3
    ):
        return subject.fault(
            "member.notch", f'In service class 3 this annex does not allow {name} of "{member.id}"'
        )
    h = float(member.sizes_at(corner)[1])
    h_ef = max(h - float(sum(member.notched(corner))), 1e-3)
    # The rule's x stands for M/V.
    x = np.maximum(abs(form.distance(corner) - form.distance(reaction)) * is_hung, opening / np.maximum(V, 1))
    is_pulled_open = is_at_support & (is_hung | is_opened)
    k_v = np.where(is_pulled_open, ec5.k_v(f.timber.family, h, h_ef, x, i), 1)
    at = Worst(
        shear_stress(np.maximum(V, is_opened), member.width * h_ef, f.k_cr), k_v * f.shear, loaded.is_given
    )
    working = (
        f"tau_d = 1.5 x {at(V):.0f} / ({f.k_cr:.3f} x {member.width:g} x {h_ef:.4g}),"
        f" against {at(k_v):.3f} x {at(f.shear):.2f}"
    )
    values = {"x": corner, "V": at(V) / KILO, "h": h, "h_ef": h_ef, "lever": at(x), "i": i, "k_v": at(k_v)}
    note = f"This is {name}."
    if is_hung and not any(support.face for support in inside):
        note += " With no bearing modelled, the reaction is taken at its far end, on the notched side."
    lever = at(x) if at(is_pulled_open) else None
    steps = workings.notch(f, at.index[0], corner, max(at(V), at(is_opened)), (h, h_ef), lever, i)
    return subject.resistance("member.notch", at, "MPa", working, values, note, steps=steps)


def _is_loaded_inside(loaded: Loaded, first: float, last: float) -> bool:
    """Whether the shear shows a support or a point load that is not modelled."""
    change = np.ptp(loaded.diagram.within(first - BESIDE, last + BESIDE).Vz, axis=-1, keepdims=True)
    return bool((change > SHEAR_JUMP * peak(np.abs(loaded.forces.Vz))).any())
