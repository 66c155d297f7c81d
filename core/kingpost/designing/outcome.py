"""What automatic design gives back."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from kingpost.checks.result import Check, Result
from kingpost.model.structure import Model, in_lists
from kingpost.model.values import Element

if TYPE_CHECKING:
    from kingpost.connect.template import Request


def changed(model: Model, elements: Iterable[Element]) -> Model:
    """With these in place of the elements that have their ids."""
    new = {element.id: element for element in elements}
    return replace(model, **in_lists(new.get(element.id, element) for element in model.elements))


@dataclass(frozen=True)
class Proposal:
    """`weight` is in kg, of one joint's fasteners and their plates. `details` describe each of them."""

    weight: float
    utilisation: float | None
    summary: str
    details: tuple[str, ...]
    checks: tuple[Check, ...] = field(repr=False)
    elements: tuple[Element, ...] = field(repr=False)
    requests: tuple["Request", ...] = field(default=(), repr=False)

    def applied_to(self, model: Model) -> Model:
        return changed(model, self.elements)


@dataclass(frozen=True)
class JointDesign:
    """For one joint, or for like ones. Without proposals, `reason` says why, and `rule` is what blocks them.

    `sizes` are the ids, widths and depths of members in which a design would pass.
    """

    joints: tuple[str, ...]
    weight: float | None = None
    proposals: tuple[Proposal, ...] = ()
    reason: str = ""
    rule: str | None = None
    sizes: tuple[tuple[str, float, float], ...] = ()

    @property
    def title(self) -> str:
        return self.joints[0] + f", and {len(self.joints) - 1} like it" * bool(self.joints[1:])


@dataclass(frozen=True)
class Redesign:
    """`model` has the first proposal of each joint, and `result` is its check."""

    model: Model
    result: Result
    joints: tuple[JointDesign, ...]


@dataclass(frozen=True)
class MemberSize:
    """Widths and depths. Without a `new` one, `reason` says why; with one, it may warn."""

    member: str
    old: tuple[float, float]
    new: tuple[float, float] | None = None
    reason: str = ""


@dataclass(frozen=True)
class Sizing:
    """`model` has the new sections, and `result` is its check."""

    model: Model
    result: Result
    members: tuple[MemberSize, ...]
