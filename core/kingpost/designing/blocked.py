"""Why no design passes, and in what timber one would."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from math import floor

from kingpost.checks.incremental import Job
from kingpost.checks.result import Check, severity
from kingpost.designing.case import Case
from kingpost.designing.outcome import JointDesign
from kingpost.designing.search import Search
from kingpost.designing.trial import Changes, Concern, Trial
from kingpost.designing.wording import blocked_by
from kingpost.errors import InputError
from kingpost.model.members import Member
from kingpost.model.values import Element

MOST_LAMELLAS = 15
WIDENINGS = (0, 50, 100)
OF_ONE_DEPTH = ("straight", "curved", "arch")
Remake = Callable[[Case, Changes], tuple[Case, Changes]]
"""The same joint in these members and plates, and all that changes for it."""


def has_plain_section(member: Member) -> bool:
    return not (member.mesh or member.built_up or member.deck)


def explained(trial: Trial, search: Search, remake: Remake) -> JointDesign:
    lead, misses = search.cases[0], [slot.miss for slot in search.candidates.slots]
    slots = [number for number, miss in enumerate(misses) if miss]
    if slots:
        _, ratio, rule, part = max(filter(None, misses))
        reason = blocked_by(rule, part, ratio)
    elif search.objections:
        commonest = max(
            search.objections, key=lambda check: sum(o.rule == check.rule for o in search.objections)
        )
        nearest = min((check for check in search.objections if check.rule == commonest.rule), key=severity)
        rule, reason = nearest.rule, f"{blocked_by(nearest.rule, nearest.part, None)} {nearest.message}"
        if isinstance(trial.given.get(nearest.part), Member):
            slots = [number for number, spot in enumerate(lead.spots) if spot.group.id == nearest.group]
    else:
        rule, reason = None, "The groups have no size, grade and plate in common that suits them all."
    sizes = _larger_timber(trial, search.cases, slots, remake) if slots else []
    if sizes:
        listed = " and ".join(f'"{member.id}" were {member.width:g} x {member.depth:g}' for member in sizes)
        reason += f" One would pass if {listed}."
    elif slots:
        reason += " No larger section was found that would help."
    locks = f", with {', '.join(lead.limits.locks)} locked" * bool(lead.limits.locks)
    return JointDesign(
        tuple(case.joint.name for case in search.cases),
        lead.weight({}),
        reason=f"No design was found{locks}. {reason}",
        rule=rule,
        sizes=tuple((member.id, member.width, member.depth) for member in sizes),
    )


def _larger_timber(trial: Trial, cases: Sequence[Case], slots: list[int], remake: Remake) -> list[Member]:
    """The blocked groups' members get deeper. Failing that, all of the joint's get wider too."""

    @cache
    def passes(widening: float, lamellas: int) -> bool:
        try:
            remade = [remake(case, _grown(case, slots, widening, lamellas)) for case in cases]
            fixed = {name: element for _, changes in remade for name, element in changes.items()}
            return bool(
                Search(trial, [case for case, _ in remade], partial(_judged, trial, fixed)).run(0).found
            )
        except InputError:
            return False

    can_widen = all(
        len(spot.timber) == 1
        and len(spot.walls) == 1 + sum(spot in s.spots.values() for s in cases[0].sheets)
        for spot in cases[0].spots
    ) and all(sheet.outward is not None for sheet in cases[0].sheets)
    for widening in WIDENINGS if can_widen else (0,):
        if passes(widening, MOST_LAMELLAS):
            least = int(not widening)
            lamellas = bisect_left(range(MOST_LAMELLAS), True, least, key=partial(passes, widening))
            return [e for e in _grown(cases[0], slots, widening, lamellas).values() if isinstance(e, Member)]
    return []


def _judged(
    trial: Trial, fixed: Changes, changes: Changes, jobs: list[Job], must_pass: Concern
) -> Check | None:
    """Larger timber needs other cuts and seats too, so only the joint's own rules count."""

    def counts(check: Check) -> bool:
        return must_pass(check) and not check.rule.startswith("clash.")

    return trial.objection({**fixed, **changes}, jobs, must_pass, counts)


def _grown(case: Case, slots: list[int], widening: float, lamellas: int) -> Changes:
    blocked = {member.id for number in slots for member in case.spots[number].joint.members}
    found: list[Element] = []
    for member in filter(has_plain_section, case.members):
        step, depth = member.lamella_thickness, member.depth
        if lamellas and member.id in blocked and member.shape_type in OF_ONE_DEPTH:
            depth = (floor(depth / step + 1e-6) + lamellas) * step
        if widening or depth != member.depth:
            found.append(replace(member, width=member.width + widening, depth=depth))
    for sheet in case.sheets if widening else ():
        origin = sheet.plate.origin + sheet.plate.frame.z * (sheet.outward or 0) * widening / 2
        found.append(replace(sheet.plate, origin=origin.round(9).tolist()))
    return {element.id: element for element in found}
