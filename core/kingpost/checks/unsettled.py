"""Members without a grade or with a doubt, and all that depends on them. None of it may pass."""

from collections.abc import Sequence

from kingpost.checks.result import Check
from kingpost.checks.subject import Subject
from kingpost.model.assemblies import assemblies
from kingpost.model.connectors import Connector, Pin
from kingpost.model.members import Member
from kingpost.model.structure import Model

OF_GEOMETRY_ALONE = ("clash.", "connection.fit", "timber.a", "timber.clearance")
OWN_RULES = ("member.grade", "member.doubt")
Place = tuple[str, str | None]
"""A part, and the connector that it is checked at."""


def ungraded_in_analysis(model: Model) -> list[str]:
    return [m.id for m in model.members if model.analysis and not m.span and not m.material]


class Unsettled:
    """A doubt adds `records`. A missing grade also withdraws every figure that it could change."""

    def __init__(self, model: Model) -> None:
        self.records: list[Check] = []
        self.withdrawn: set[str] = set()
        for (part, group), cause in _dependants(model, [m for m in model.members if not m.material]).items():
            self.withdrawn.add(group or part)
            reason = (
                "it has no grade" if cause.id == part else f'it depends on "{cause.id}", which has no grade'
            )
            self.records.append(Subject(part, group).unchecked("member.grade", reason))
        for (part, group), cause in _dependants(model, [m for m in model.members if m.doubt]).items():
            reason = (
                str(cause.doubt) if cause.id == part else f'it depends on "{cause.id}", which is in doubt'
            )
            self.records.append(Subject(part, group).unchecked("member.doubt", reason))

    def leaves(self, check: Check) -> bool:
        is_sure = check.status == "fail" and check.rule.startswith(OF_GEOMETRY_ALONE)
        return is_sure or check.rule in OWN_RULES or self.withdrawn.isdisjoint((check.part, check.group))


def _dependants(model: Model, members: Sequence[Member]) -> dict[Place, Member]:
    """The members, their whole joints, and everything if they are in an analysis; each with its cause."""
    causes = {member.id: member for member in sorted(members, key=lambda member: member.id)}
    found: dict[Place, Member] = {}
    if analysed := next((m for m in causes.values() if model.analysis and not m.span), None):
        for element in model.elements:
            found |= dict.fromkeys(
                _places(element) if isinstance(element, Connector) else [(element.id, None)], analysed
            )
    for assembly in assemblies(model) if causes else ():
        for name in (name for name in assembly.joined if name in causes):
            places = [place for connector in assembly.connectors for place in _places(connector)]
            found |= dict.fromkeys([*places, *((plate, None) for plate in assembly.plates)], causes[name])
    return found | {(name, None): member for name, member in causes.items()}


def _places(connector: Connector) -> list[Place]:
    cable = [connector.cable] if isinstance(connector, Pin) and connector.cable else []
    return [(part, connector.id) for part in (*connector.joins, *cable)]
