"""The smallest standard section with which each member passes."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from kingpost.checks.result import Check, Result, severity
from kingpost.checks.run import check
from kingpost.designing.blocked import OF_ONE_DEPTH, has_plain_section
from kingpost.designing.outcome import MemberSize, Sizing, changed
from kingpost.designing.trial import Concern, Trial, setbacks, slack_of
from kingpost.errors import InputError, unknown
from kingpost.materials.sizes import standard_sections
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member
from kingpost.model.structure import Model, timber_named
from kingpost.progress import steps

ROUNDS = 4
"""In an analysis, the forces follow the sections."""
OF_THE_INPUT = ("member.grade", "member.doubt", "member.forces")
POWERS = {
    "member.shear": 1,
    "member.compression": 1,
    "member.tension_bending": 2,
    "member.apex_bending": 2,
    "member.deflection": 3,
    "member.deflection_inst": 3,
}
"""No resistance to these grows faster than this power of the width or the depth."""
NO_LIMIT = "It is less stiff now, and nothing limits its deflection."
Section = tuple[float, float]


def sized(model: Model, names: Collection[str] | None) -> Sizing:
    known = [member.id for member in model.members]
    for name in (name for name in names or () if name not in known):
        raise unknown("member", name, known)
    before, wanted = check(model), [name for name in known if names is None or name in names]
    # A limit on the whole structure, such as its vibration, may forbid the smaller sections.
    for may_shrink in (True, False):
        sizing, worse = _settled(model, before, wanted, may_shrink)
        if not worse:
            return sizing
    reason = f"Its size was withdrawn, because the whole model got worse. {max(worse, key=severity).message}"
    return Sizing(
        model, before, tuple(replace(s, new=None, reason=s.reason or reason) for s in sizing.members)
    )


def _settled(model: Model, before: Result, wanted: list[str], may_shrink: bool) -> tuple[Sizing, list[Check]]:
    """After the first round, members only grow."""
    sizes, result, waiting = dict[str, MemberSize](), before, wanted
    for number in range(ROUNDS if model.analysis else 1):
        trial = Trial(model, result)
        for name in steps("Sizing the members", waiting):
            found = _size(trial, model, name, may_shrink and not number, result)
            sizes[name] = replace(found, old=sizes.get(name, found).old)
        if (resized := changed(model, trial.given.values())) != model:
            result = check(model := resized)
        must_pass = own_rules({name for name, size in sizes.items() if size.new})
        worse = setbacks(before.checks, result.checks, must_pass, slack_of(model))
        if not (waiting := [name for name in wanted if any(c.part == name and must_pass(c) for c in worse)]):
            break
    return Sizing(model, result, tuple(sizes.values())), worse


def own_rules(names: Collection[str]) -> Concern:
    """Those of the joints in a member need only get no worse."""
    return lambda check: check.part in names and check.group is None


def _sag(result: Result, name: str) -> float:
    """The ratio of its deflection in the analysis, which a trial does not repeat."""
    return max(
        (c.utilisation or 0 for c in result.checks_of(name) if c.rule.startswith("frame.deflection")),
        default=0,
    )


def _size(trial: Trial, model: Model, name: str, may_shrink: bool, result: Result) -> MemberSize:
    member = trial.given[name]
    assert isinstance(member, Member)
    old = member.width, member.depth
    if reason := _obstacle(model, member, result):
        return MemberSize(name, old, reason=reason)
    trial.show({})
    jobs = trial.jobs_about([name], np.array([member.start, member.end]))
    must_pass, objections = own_rules([name]), dict[Section, Check]()
    sag = _sag(result, name)
    if (
        not may_shrink
        and sag <= 1
        and all(record.status == "pass" for record in trial.checks(jobs, must_pass))
    ):
        return MemberSize(name, old, old)
    for width, depth in _sections(trial, member, may_shrink):
        if not _keeps_its_loads(model, member, width, depth):
            continue
        if width * depth**3 < sag * member.width * member.depth**3:
            continue
        if any(_is_hopeless((width, depth), *failure) for failure in objections.items()):
            continue
        try:
            changes = {name: replace(member, width=width, depth=depth)}
            objection = trial.objection(changes, jobs, must_pass)
        except InputError:
            continue
        if not objection:
            trial.adopt(changes, must_pass)
            is_softer = width * depth**3 < member.width * member.depth**3
            is_bent = any(row.My or row.Mz for row in getattr(trial.scene.parts[name], "forces", ()))
            has_limit = any("deflection" in record.rule for record in result.checks_of(name))
            return MemberSize(name, old, (width, depth), NO_LIMIT * (is_softer and is_bent and not has_limit))
        objections[width, depth] = objection
    if not objections:
        return MemberSize(name, old, reason="No standard section fits its shape and its connections.")
    nearest = min(objections.values(), key=lambda record: (must_pass(record), record.utilisation or np.inf))
    return MemberSize(name, old, reason=f"No standard section passes. {nearest.message}")


def _keeps_its_loads(model: Model, member: Member, width: float, depth: float) -> bool:
    """An area load may take its width from the member, and a support or a load must go on touching it."""
    if not model.analysis:
        return True
    loads = [load for load in model.analysis.loads if load.on == member.id]
    if width != member.width and any(load.kind == "area" and not load.width for load in loads):
        return False
    points = [s.point for s in model.analysis.supports if s.on == member.id]
    points += [load.point for load in loads if load.point]
    places = (member.frame_at(float(member.stations(point))).to_local(point)[1:] for point in points)
    least = np.minimum(
        np.max([np.zeros(2), *map(np.abs, places)], axis=0), (member.width / 2, member.depth / 2)
    )
    return bool((np.array([width, depth]) / 2 >= least - 1e-6).all())


def _is_hopeless(section: Section, failed: Section, objection: Check) -> bool:
    growth = max(section[0] / failed[0], 1) * max(section[1] / failed[1], 1)
    return objection.rule in POWERS and (objection.utilisation or 0) > 1.01 * growth ** POWERS[objection.rule]


def _obstacle(model: Model, member: Member, result: Result) -> str:
    for record in result.checks_of(member.id):
        if record.rule in OF_THE_INPUT and record.group is None:
            return record.message
    if not has_plain_section(member) or member.is_round or member.lies_flat:
        return "Only solid rectangles are sized."
    if timber_named(member.material, model.materials).family != "glulam":
        return "The standard sections are of glulam."
    return ""


def _sections(trial: Trial, member: Member, may_shrink: bool) -> Iterator[Section]:
    """By area. What lies on its sides holds its width, and a taper holds its depths."""
    sections = set(standard_sections(member.lamella_thickness))
    if any(isinstance(connector, FastenerGroup) for connector in trial.scene.connectors[member.id]):
        sections = {(member.width, depth) for _, depth in sections if 0.8 <= depth / member.width <= 10}
    if member.shape_type not in OF_ONE_DEPTH:
        sections = {(width, member.depth) for width, _ in sections}
    for width, depth in sorted(sections, key=lambda section: (section[0] * section[1], section[0])):
        is_as_stiff = all(width * depth**n >= member.width * member.depth**n for n in (1, 3))
        # Typed deflections belong to the present section.
        if is_as_stiff or (may_shrink and not member.deflection):
            yield width, depth
