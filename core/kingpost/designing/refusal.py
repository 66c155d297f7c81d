"""Joints that are not searched at all, and why."""

from kingpost.checks.joint import Joint
from kingpost.checks.result import Result
from kingpost.designing.case import groups_of, own_ids
from kingpost.designing.outcome import JointDesign
from kingpost.designing.trial import Trial
from kingpost.eurocode.fasteners import LARGEST_DIAMETER, SMALLEST_DIAMETER
from kingpost.model.assemblies import Assembly

OF_THE_INPUT = ("node.equilibrium", "connection.loads", "member.grade", "member.doubt")


def refusal(trial: Trial, result: Result, joint: Assembly, is_asked: bool) -> JointDesign | None:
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
