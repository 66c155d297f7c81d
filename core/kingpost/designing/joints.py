"""Designing a model's joints one after another, and checking the whole again."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace

from kingpost.checks.joint import Joint
from kingpost.checks.result import Check, Result, verdict_of
from kingpost.checks.run import check
from kingpost.connect.template import Request
from kingpost.designing import wording
from kingpost.designing.blocked import explained
from kingpost.designing.case import Case, groups_of, own_ids
from kingpost.designing.limits import Limits
from kingpost.designing.outcome import JointDesign, Proposal, Redesign, changed
from kingpost.designing.search import GRAM, Found, Search
from kingpost.designing.templated import Templated, remade
from kingpost.designing.trial import Changes, Trial, about, setbacks, slack_of
from kingpost.designing.withdrawal import withdrawn
from kingpost.errors import unknown
from kingpost.eurocode.fasteners import LARGEST_DIAMETER, SMALLEST_DIAMETER
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.model.members import Member
from kingpost.model.structure import Model
from kingpost.progress import steps

PROPOSALS = 3
SURCHARGES = (1.02, 1.05, 1.1)
"""Other fasteners shift the forces of an analysis. Each round leaves more room for that."""
OF_THE_INPUT = ("node.equilibrium", "connection.loads", "member.grade", "member.doubt")
NOTHING_LIGHTER = "It passes, and nothing lighter was found."
Kind = Callable[[Assembly], Hashable]


def open_joints(model: Model, result: Result) -> list[Assembly]:
    """Those that do not pass."""
    return [joint for joint in assemblies(model) if result.verdict(*joint.own_ids).status != "pass"]


def named(model: Model, names: Collection[str]) -> list[Assembly]:
    """By their own names, or by the id of one of their plates or connectors."""
    joints = assemblies(model)
    known = {name: joint for joint in joints for name in joint.own_ids} | {
        joint.name: joint for joint in joints
    }
    for name in (name for name in names if name not in known):
        raise unknown("joint", name, known)
    return [joint for joint in joints if any(known[name] is joint for name in names)]


class Designer:
    """`before` is the model's check. `requests` are those of the templates, by the ids of their groups."""

    def __init__(
        self,
        model: Model,
        before: Result,
        limits: Limits,
        kind: Kind | None = None,
        requests: Mapping[str, Request] = {},
    ) -> None:
        """Joints of one `kind` get one design."""
        self._model, self._before, self._limits, self._kind = model, before, limits, kind
        self._requests, self._held = dict(requests), set[str]()
        if analysis := model.analysis:
            self._held = {*(s.on or "" for s in analysis.supports), *(load.on for load in analysis.loads)}
            self._held |= {part for junction in analysis.junctions for part in junction.parts}

    def redesign(self, wanted: Sequence[Assembly] | None = None) -> Redesign:
        """By default, of the joints that do not pass."""
        now, designs = Redesign(self._model, self._before, ()), dict[str, JointDesign]()
        waiting = open_joints(now.model, now.result) if wanted is None else wanted
        for surcharge in SURCHARGES if now.model.analysis else (1,):
            for own in self.designs(now.model, now.result, waiting, surcharge, wanted is not None):
                designs[min(own.joints)] = self._renewed(designs.get(min(own.joints)), own)
            earlier, now = now, self._whole(designs.values(), now)
            names = {name for setback in self.setbacks(now) for name in (setback.part, setback.group)}
            waiting = [joint for joint in assemblies(now.model) if names & own_ids(joint)]
            if now.model == earlier.model or not waiting:
                break
        while worse := self.setbacks(now):
            now = self._whole(withdrawn(self._model, now.joints, worse), now)
        return now

    def _renewed(self, earlier: JointDesign | None, design: JointDesign) -> JointDesign:
        """A later round starts from the earlier proposal, but is measured against the joint as given."""
        if not earlier or earlier.weight is None:
            return design
        own = (name for joint in named(self._model, design.joints) for name in own_ids(joint))
        is_lighter = any(proposal.weight < earlier.weight - GRAM for proposal in design.proposals)
        is_for_less_steel = self._limits.is_free and self._before.verdict(*own).status == "pass"
        if earlier.proposals and is_for_less_steel and not is_lighter:
            return JointDesign(design.joints, earlier.weight, reason=NOTHING_LIGHTER)
        return replace(design, weight=earlier.weight)

    def _whole(self, designs: Collection[JointDesign], last: Redesign) -> Redesign:
        """With the first proposal of each."""
        model = changed(self._model, (e for own in designs for p in own.proposals[:1] for e in p.elements))
        result = (
            self._before if model == self._model else last.result if model == last.model else check(model)
        )
        return Redesign(model, result, tuple(designs))

    def proposed(self, joint: Assembly) -> JointDesign:
        """Without a check of the whole, which whoever takes a proposal must make."""
        surcharge = SURCHARGES[1] if self._model.analysis else 1
        return self.designs(self._model, self._before, [joint], surcharge, is_asked=True)[0]

    def designs(
        self,
        model: Model,
        result: Result,
        joints: Sequence[Assembly],
        surcharge: float = 1,
        is_asked: bool = False,
    ) -> list[JointDesign]:
        """Each is tried with the first proposals of those before it. Unless asked, what passes stays."""
        if not joints:
            return []
        trial, limits = Trial(model, result), replace(self._limits, surcharge=surcharge)
        refused = {joint.name: _refusal(trial, result, joint, is_asked) for joint in joints}
        sets: dict[Hashable, list[Assembly]] = defaultdict(list)
        for joint in (joint for joint in joints if not refused[joint.name]):
            sets[self._key(joint)].append(joint)
        for joint in assemblies(model) if self._kind else ():
            if (
                joint.name not in refused
                and self._key(joint) in sets
                and not _refusal(trial, result, joint, True)
            ):
                sets[self._key(joint)].append(joint)
        found = [self._design(trial, like, limits) for like in steps("Designing the joints", sets.values())]
        return [*found, *filter(None, refused.values())]

    def _key(self, joint: Assembly) -> Hashable:
        request = self._request(joint)
        return (self._kind(joint), request and request.template) if self._kind else joint.name

    def _request(self, joint: Assembly) -> Request | None:
        return next(
            (self._requests[group.id] for group in groups_of(joint) if group.id in self._requests), None
        )

    def setbacks(self, redesign: Redesign) -> list[Check]:
        mended = named(self._model, [name for own in redesign.joints if own.proposals for name in own.joints])
        own = {name for joint in mended for name in own_ids(joint)}
        return setbacks(self._before.checks, redesign.result.checks, about(own), slack_of(self._model))

    def _design(self, trial: Trial, joints: Sequence[Assembly], limits: Limits) -> JointDesign:
        def remake(case: Case, resized: Changes) -> tuple[Case, Changes]:
            return self._case(trial, case.joint, limits, resized)

        search = Search(trial, [self._case(trial, joint, limits, {})[0] for joint in joints]).run(PROPOSALS)
        lead, names = search.cases[0], tuple(joint.name for joint in joints)
        if limits.is_free and all(found.weight > lead.weight({}) - GRAM for found in search.found):
            trial.show({})
            if all(verdict_of(trial.checks(c.jobs, c.must_pass)).status == "pass" for c in search.cases):
                return JointDesign(names, lead.weight({}), reason=NOTHING_LIGHTER)
        if not search.found:
            return explained(trial, search, remake)
        proposals = tuple(_proposal(search.cases, found) for found in search.found[:PROPOSALS])
        trial.adopt(search.found[0].changes, about({name for case in search.cases for name in case.own}))
        for joint, request in zip(joints, proposals[0].requests, strict=False):
            self._requests |= {group.id: request for group in groups_of(joint)}
        return JointDesign(names, lead.weight({}), proposals)

    def _case(self, trial: Trial, joint: Assembly, limits: Limits, resized: Changes) -> tuple[Case, Changes]:
        if not (old := self._request(joint)):
            trial.show(resized)
            return Case(trial, joint, limits, self._held), resized
        sizes = ((member, resized.get(member.id, member)) for member in old.members)
        members = (
            replace(own, width=new.width, depth=new.depth) for own, new in sizes if isinstance(new, Member)
        )
        now = replace(old, members=tuple(members))
        trial.show(changes := remade(trial, old, now) if resized else {})
        return Templated(trial, joint, limits, self._held, old, now), changes


def _proposal(cases: Sequence[Case], found: Found) -> Proposal:
    return Proposal(
        found.weight,
        verdict_of(found.checks).utilisation,
        wording.summary(cases[0], found.changes),
        wording.details(cases[0], found.choice, found.changes),
        found.checks,
        tuple(found.changes.values()),
        tuple(filter(None, (case.request(found.choice) for case in cases))),
    )


def _refusal(trial: Trial, result: Result, joint: Assembly, is_asked: bool) -> JointDesign | None:
    """For a joint that no choice of fasteners and plates can mend."""
    own = result.verdict(*sorted(own_ids(joint)))
    if not groups_of(joint) or (own.status == "pass" and not is_asked):
        worst = result.verdict(*joint.own_ids).governing
        reason = "Only bolts, dowels and their plates are designed."
        if worst and worst.status != "pass":
            return JointDesign((joint.name,), reason=f"{reason} {worst.message}", rule=worst.rule)
        return JointDesign((joint.name,), reason=reason)
    unchecked = [
        c for name in sorted(own_ids(joint)) for c in result.checks_of(name) if c.status == "not_checked"
    ]
    stuck = {group.id for group in groups_of(joint) if not _is_mendable(trial.site.joint(group.id))}
    for record in (record for record in unchecked if record.rule in OF_THE_INPUT or record.group in stuck):
        return JointDesign(
            (joint.name,), reason=f"No design can mend this. {record.message}", rule=record.rule
        )
    return None


def _is_mendable(joint: Joint) -> bool:
    """Whether its layers and loads are known, so that other fasteners could be checked."""
    stack, group = joint.stack, joint.group
    met = max(stack.crossings, key=len)
    is_known = joint.is_loaded and len({crossing.piece for crossing in met}) == len(group.through) > 1
    if not is_known or not all(m.material and stack.is_across_grain(m) for m in joint.members):
        return False
    is_covered = SMALLEST_DIAMETER <= group.diameter <= LARGEST_DIAMETER
    return not (joint.obstacle and stack.layers and is_covered and joint.shares[group.through[0]].is_complete)
