"""All checks of a model."""

from itertools import chain

from kingpost.analysis.end_forces import with_end_loads
from kingpost.checks.design import Design
from kingpost.checks.groups import check_group, check_seats
from kingpost.checks.incremental import Checker
from kingpost.checks.joint import Joint
from kingpost.checks.result import Result, one_each
from kingpost.checks.unsettled import Unsettled
from kingpost.model.structure import Model


def check(model: Model) -> Result:
    """Every rule that applies. Raises InputError where the model cannot be built."""
    return Checker().check(model)


def check_fasteners(model: Model) -> tuple[Result, dict[str, Joint]]:
    """Only the rules for fastener groups, which are quick enough to follow the mouse."""
    model = with_end_loads(model)
    design, groups = Design(model), sorted(model.fastener_groups, key=lambda group: group.id)
    design.scene.update(model.elements)
    joints = {group.id: Joint(design, group) for group in groups}
    seats = (check_seats(m, (j for j in joints.values() if m.id in j.group.through)) for m in model.members)
    unsettled = Unsettled(model)
    checks = chain(unsettled.records, *map(check_group, joints.values()), *seats)
    return Result(one_each(filter(unsettled.leaves, checks))), joints
