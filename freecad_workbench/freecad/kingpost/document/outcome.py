"""What a check of a document has found, and how that differs from the last one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from freecad.kingpost.placements import DocumentObject
from kingpost import Model, Result, Verdict
from kingpost.checks.result import PartChecks, changed_ids

if TYPE_CHECKING:
    from kingpost.checks.structure.analysed import Analysed

OUT_OF_DATE = "The results are out of date. Recompute, or press Check."
NO_RESULT = Result(())


@dataclass(frozen=True)
class Outcome:
    """A result, or the reason why there is none. `ids` are the elements of each object, by its Name."""

    reason: str = OUT_OF_DATE
    model: Model | None = None
    result: Result | None = None
    ids: dict[str, list[str]] = field(default_factory=dict)
    analysed: "Analysed | None" = None

    def verdict(self, obj: DocumentObject) -> Verdict:
        return (self.result or NO_RESULT).verdict(*self.ids.get(obj.Name, ()))


STALE = Outcome()


def parts_of(result: Result) -> Mapping[str, PartChecks]:
    return result._parts


def changed_objects(before: Outcome, after: Outcome) -> set[str] | None:
    """The Names of those whose verdicts may differ; None for all."""
    if not before.result or not after.result:
        return None
    ids = changed_ids(before.result, after.result)
    names = {name for name, own in after.ids.items() if not ids.isdisjoint(own)}
    if before.ids is not after.ids:
        names |= {name for name in (*before.ids, *after.ids) if before.ids.get(name) != after.ids.get(name)}
    return names
