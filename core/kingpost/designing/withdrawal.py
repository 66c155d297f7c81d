"""Which designs to give up where the whole model gets worse with them."""

from collections.abc import Sequence
from dataclasses import replace

from kingpost.checks.result import Check, severity
from kingpost.designing.outcome import JointDesign
from kingpost.designing.trial import about
from kingpost.model.assemblies import assemblies
from kingpost.model.structure import Model


def withdrawn(model: Model, designs: Sequence[JointDesign], worse: Sequence[Check]) -> list[JointDesign]:
    """Those that the setbacks are about; failing that, those in the same members; failing that, all."""
    joints = {joint.name: joint for joint in assemblies(model)}

    def blamed(design: JointDesign, with_members: bool) -> list[Check]:
        own = (joints[name] for name in design.joints if design.proposals)
        names = {name for joint in own for name in (*joint.own_ids, *(joint.joined if with_members else ()))}
        return list(filter(about(names), worse))

    circles = ([blamed(design, with_members) for design in designs] for with_members in (False, True))
    causes = next(filter(any, circles), [list(worse) if design.proposals else [] for design in designs])
    return [_without(design, own) if own else design for design, own in zip(designs, causes, strict=True)]


def _without(design: JointDesign, causes: Sequence[Check]) -> JointDesign:
    worst = max(causes, key=severity)
    reason = f"Its design was withdrawn, because the whole model did not pass with it. {worst.message}"
    return replace(design, proposals=(), reason=reason, rule=worst.rule)
