"""Designing a model's joints one after another, and checking the whole again."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace

from kingpost.checks.result import Check, Result, one_each, verdict_of
from kingpost.checks.run import check
from kingpost.connect.template import Request
from kingpost.designing import wording
from kingpost.designing.blocked import explained
from kingpost.designing.case import Case, groups_of, own_ids
from kingpost.designing.limits import Limits
from kingpost.designing.outcome import JointDesign, Proposal, Redesign, changed
from kingpost.designing.refusal import refusal
from kingpost.designing.search import GRAM, Found, Search
from kingpost.designing.templated import Templated, remade
from kingpost.designing.trial import Changes, Trial, about, setbacks, slack_of
from kingpost.designing.withdrawal import withdrawn
from kingpost.errors import unknown
from kingpost.model.assemblies import Assembly, assemblies
from kingpost.model.members import Member
from kingpost.model.structure import Model
from kingpost.progress import steps

PROPOSALS = 3
SURCHARGES = (1.02, 1.05, 1.1)
"""Other fasteners shift the forces of an analysis. Each round leaves more room for that."""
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
        self._given = Redesign(model, before, ())
        self._requests, self._held = dict(requests), set[str]()
        if analysis := model.analysis:
            self._held = {*(s.on or "" for s in analysis.supports), *(load.on for load in analysis.loads)}
            self._held |= {part for junction in analysis.junctions for part in junction.parts}

    def redesign(self, wanted: Sequence[Assembly] | None = None) -> Redesign:
        """By default, of the joints that do not pass."""
        is_asked = wanted is not None
        waiting = open_joints(self._model, self._before) if wanted is None else wanted
        tried = self._in_rounds(self._given, waiting, self._limits, is_asked)
        kept = self._cleared(tried)
        lost = _mended(tried) - _mended(kept)
        if not lost or not self._model.analysis or "position" in self._limits.locks:
            return kept
        # A group that moves takes a node of the analysis along, which no trial sees.
        in_place = replace(self._limits, locks=(*self._limits.locks, "position"))
        again = self._cleared(self._in_rounds(kept, named(self._model, lost), in_place, is_asked))
        return again if _mended(again) > _mended(kept) else kept

    def _in_rounds(
        self, now: Redesign, waiting: Sequence[Assembly], limits: Limits, is_asked: bool
    ) -> Redesign:
        """Joints that fail once the whole is solved again are designed anew."""
        designs = {min(own.joints): own for own in now.joints}
        for surcharge in SURCHARGES if self._model.analysis else (1,):
            for own in self._designs(now, waiting, replace(limits, surcharge=surcharge), is_asked):
                designs[min(own.joints)] = self._renewed(designs.get(min(own.joints)), own)
            earlier, now = now, self._whole(designs.values(), now)
            names = {name for setback in self.setbacks(now) for name in (setback.part, setback.group)}
            waiting = [joint for joint in assemblies(now.model) if names & own_ids(joint)]
            if now.model == earlier.model or not waiting:
                break
        return now

    def _cleared(self, redesign: Redesign) -> Redesign:
        while worse := self.setbacks(redesign):
            redesign = self._whole(withdrawn(self._model, redesign.joints, worse), redesign)
        return redesign

    def _renewed(self, earlier: JointDesign | None, design: JointDesign) -> JointDesign:
        """A later round starts from the earlier proposal, but is measured against the joint as given."""
        if not earlier or earlier.weight is None:
            return design
        if not earlier.proposals and not design.proposals:
            return earlier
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
        return Redesign(model, result, tuple(_as_checked(design, model, result) for design in designs))

    def proposed(self, joint: Assembly) -> JointDesign:
        """Without a check of the whole, which whoever takes a proposal must make."""
        limits = replace(self._limits, surcharge=SURCHARGES[1] if self._model.analysis else 1)
        return self._designs(self._given, [joint], limits, is_asked=True)[0]

    def designs(self, joints: Sequence[Assembly]) -> list[JointDesign]:
        """For the present forces, and without a check of the whole."""
        return self._designs(self._given, joints, self._limits, is_asked=False)

    def _designs(
        self, now: Redesign, joints: Sequence[Assembly], limits: Limits, is_asked: bool
    ) -> list[JointDesign]:
        """Each is tried with the first proposals of those before it. Unless asked, what passes stays."""
        if not joints:
            return []
        model, result = now.model, now.result
        trial = Trial(model, result)
        refused = {joint.name: refusal(trial, result, joint, is_asked) for joint in joints}
        sets: dict[Hashable, list[Assembly]] = defaultdict(list)
        for joint in (joint for joint in joints if not refused[joint.name]):
            sets[self._key(joint)].append(joint)
        for joint in assemblies(model) if self._kind else ():
            if (
                joint.name not in refused
                and self._key(joint) in sets
                and not refusal(trial, result, joint, True)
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
        own = {name for joint in named(self._model, _mended(redesign)) for name in own_ids(joint)}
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


def _mended(redesign: Redesign) -> set[str]:
    return {name for design in redesign.joints if design.proposals for name in design.joints}


def _as_checked(design: JointDesign, model: Model, result: Result) -> JointDesign:
    """An analysis gives the first proposal other forces than those that it was tried with."""
    if not model.analysis or not design.proposals:
        return design
    own = sorted(name for joint in named(model, design.joints) for name in own_ids(joint))
    checks, (first, *others) = one_each(c for name in own for c in result.checks_of(name)), design.proposals
    first = replace(first, checks=checks, utilisation=verdict_of(checks).utilisation)
    return replace(design, proposals=(first, *others))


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
