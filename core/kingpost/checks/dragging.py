"""Only the rules for fastener groups, which are quick enough to follow the mouse."""

from collections.abc import Container, Iterable
from functools import partial

from kingpost.analysis.end_forces import end_loaded
from kingpost.checks.design import Design
from kingpost.checks.groups import check_group, check_seats
from kingpost.checks.joint import Joint
from kingpost.checks.result import Check, Result, one_each
from kingpost.checks.site import Site
from kingpost.checks.unsettled import Unsettled
from kingpost.model.index import Index
from kingpost.model.structure import Model


class FastenerChecker:
    """It keeps what it has measured from one model to the next. They must all have the basis of `basis`."""

    def __init__(self, basis: Model) -> None:
        self.basis = self._model = basis
        self._site, self._given = Site(Design(basis)), Index()

    def measure(self, model: Model, groups: Iterable[str]) -> dict[str, Joint]:
        """Raises InputError."""
        self._model, given, site = model, self._given, self._site
        given.update(model.elements)
        site.scene.update([*model.elements, *(end_loaded(group, given) for group in model.fastener_groups)])
        return {name: site.joint(name) for name in groups}

    def check(self, joints: dict[str, Joint]) -> Result:
        """The records of the joints that were measured last. Raises InputError."""
        unsettled = Unsettled(self._model)
        memo = self._site.scene.memo
        members = sorted({member.id for joint in joints.values() for member in joint.members})
        found = [memo.get(("steel side", name), partial(self._of_group, name)) for name in joints]
        found += [self._of_member(name, joints) for name in members]
        own = (check for checks in (unsettled.records, *found) for check in checks if check.group in joints)
        return Result(one_each(filter(unsettled.leaves, own)))

    def _of_group(self, name: str) -> list[Check]:
        return list(check_group(self._site.joint(name)))

    def _of_member(self, name: str, groups: Container[str]) -> list[Check]:
        joints = self._site.joints_in(name).values()
        member = next(member for joint in joints for member in joint.members if member.id == name)
        return list(check_seats(member, joints, groups))
