"""A design in words."""

from collections import Counter

import numpy as np

from kingpost.checks.rules import RULES
from kingpost.designing.case import Case, Choice
from kingpost.designing.spot import PRESENT, Pattern
from kingpost.designing.trial import Changes
from kingpost.model.connectors import FastenerGroup
from kingpost.model.steel import Plate


def summary(case: Case, changes: Changes) -> str:
    counts = Counter[str]()
    for group in _groups(case, changes):
        counts[_fasteners(group)] += len(group.points)
    sizes = dict.fromkeys(f"{plate.thickness:g}" for plate in _plates(case, changes))
    plates = f"; {'plates' if case.sheets[1:] else 'plate'} {' and '.join(sizes)} mm" * bool(sizes)
    return (
        ", ".join(
            f"{count} {name if count > 1 else name.replace('s ', ' ', 1)}" for name, count in counts.items()
        )
        + plates
    )


def details(case: Case, choice: Choice, changes: Changes) -> tuple[str, ...]:
    lines, prefix = [], f"{case.joint.name}: "
    for spot, group, (pattern, _) in zip(case.spots, _groups(case, changes), choice.layouts, strict=True):
        moved = round(float(np.linalg.norm(group.centres.mean(0) - spot.centre)))
        lines.append(
            f"{group.id.removeprefix(prefix)}: {_pattern(pattern)}, "
            + (f"moved {moved} mm" if moved else "in its place")
        )
    alike: dict[str, list[str]] = {}
    for sheet, plate in zip(case.sheets, _plates(case, changes), strict=True):
        length, width = np.ptp(plate.contour.polygon(), axis=0)
        outline = (
            "outline as it is"
            if plate.outline == sheet.plate.outline
            else f"within {length:.0f} x {width:.0f} mm"
        )
        alike.setdefault(f"{plate.thickness:g} mm thick, {outline}", []).append(plate.id.removeprefix(prefix))
    return (*lines, *(f"{' and '.join(names)}: {words}" for words, names in alike.items()))


def blocked_by(rule: str, part: str, ratio: float | None) -> str:
    how_far = f", where the nearest miss is at {ratio:.2f}" if ratio and 1.005 < ratio < 100 else ""
    return f'"{RULES[rule].title}" ({RULES[rule].clause}) blocks it in "{part}"{how_far}.'


def _pattern(pattern: Pattern) -> str:
    if pattern == PRESENT:
        return "pattern as it is"
    along = [f"{pattern.columns} along the grain at {pattern.along:.4g} mm"] * (pattern.columns > 1)
    across = [f"{pattern.rows} across the grain at {pattern.across:.4g} mm"] * (pattern.rows > 1)
    return " by ".join(along + across) + ", slanting" * pattern.slants


def _fasteners(group: FastenerGroup) -> str:
    size = f"bolts M{group.diameter:g}" if group.kind == "bolt" else f"dowels of {group.diameter:g} mm"
    return f"{size} in {f'f_uk {group.f_uk:g}' if group.f_uk else group.grade}"


def _groups(case: Case, changes: Changes) -> list[FastenerGroup]:
    return [group for spot in case.spots if isinstance(group := changes[spot.group.id], FastenerGroup)]


def _plates(case: Case, changes: Changes) -> list[Plate]:
    return [plate for sheet in case.sheets if isinstance(plate := changes[sheet.plate.id], Plate)]
