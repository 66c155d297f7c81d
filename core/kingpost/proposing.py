"""Automatic design, for programs. The search is loaded only when it runs."""

from collections.abc import Iterable

from kingpost.checks.run import check
from kingpost.designing.outcome import Redesign, Sizing
from kingpost.model.record import from_data
from kingpost.model.structure import Model


def design(
    model: Model,
    joints: Iterable[str] | None = None,
    *,
    common: bool = False,
    locks: Iterable[str] = (),
    diameters: Iterable[float] = (),
    grades: Iterable[str] = (),
    thicknesses: Iterable[float] = (),
) -> Redesign:
    """The least steel for these joints; by default, for those that do not pass. Raises InputError.

    With `common`, like joints get one design. `locks` may be diameter, grade, pattern, position and plate.
    """
    from kingpost.designing.joints import Designer, named
    from kingpost.designing.limits import Limits
    from kingpost.reports.calculation.likeness import Likeness

    limits = from_data(
        Limits, {"locks": locks, "diameters": diameters, "grades": grades, "thicknesses": thicknesses}
    )
    wanted = None if joints is None else named(model, _listed(joints))
    return Designer(model, check(model), limits, Likeness(model).of_joint if common else None).redesign(
        wanted
    )


def size_members(model: Model, members: Iterable[str] | None = None) -> Sizing:
    """The smallest standard glulam section for these members; by default, for all. Raises InputError."""
    from kingpost.designing.members import sized

    return sized(model, None if members is None else _listed(members))


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
