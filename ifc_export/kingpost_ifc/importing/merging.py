"""One member after a revision: the architect's changes since the last import, with the engineer's own."""

from collections.abc import Sequence
from dataclasses import replace
from math import dist
from typing import Any

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.piece import Piece
from kingpost.maths.vectors import Frame, norms, unit
from kingpost.model.bars import Bar, Buckling
from kingpost.model.imported import Imported
from kingpost.model.machinings import Cut
from kingpost.model.members import Member
from kingpost_ifc.importing.faces import FLAT
from kingpost_ifc.importing.fitting import Fit

Placed = Member | Imported
OWN_WORK = ("forces", "shape", "lamella", "built_up", "deck", "notches", "holes", "deflection", "span")
BOX = ("start", "end", "up", "width", "depth")


def snapshot(bar: Member, source: str, global_id: str, **rest: Any) -> Imported:
    keys = {key: getattr(bar, key) for key in (*BOX, "cuts")}
    return Imported(source=source, global_id=global_id, **keys, **rest)


def differences(old: Placed, new: Placed) -> list[tuple[str, str]]:
    """Each kind of change, with its figures."""
    found, length, new_length = [], dist(old.start, old.end), dist(new.start, new.end)
    before, after = _frame(old), _frame(new)
    ends = np.array([new.start, new.end]) - [old.start, old.end]
    shifts, is_stretched = norms(ends), abs(new_length - length) > FLAT
    if shifts.min() > FLAT or norms(ends @ before.axes[1:].T).max() > FLAT:
        found.append(("moved", f"its start by {_mm(shifts[0])} and its end by {_mm(shifts[1])} mm"))
    elif norms(after.z - before.z) * max(old.width, old.depth) / 2 > FLAT:
        found.append(
            ("moved", f"rolled by {np.degrees(np.arccos(np.clip(after.z @ before.z, -1, 1))):.1f} degrees")
        )
    if is_stretched or _has_other_section(old, new):
        found.append(("resized", f"from {sizes(old)} to {sizes(new)}"))
    return found


def sizes(bar: Placed) -> str:
    return f"{_mm(bar.width)} x {_mm(bar.depth)} x {_mm(dist(bar.start, bar.end))} mm"


def is_reshaped(old: Imported, new: Imported) -> bool:
    """Otherwise than by its place and its sizes."""
    return old.body != new.body or not _are_alike(_carried(old.cuts, old, new), new.cuts, new)


def has_own_work(member: Member) -> bool:
    base = member.imported
    is_altered = not base or bool(differences(base, member)) or not _are_alike(base.cuts, member.cuts, member)
    is_own = bool(base and (base.drawn or _has_own_mesh(member, base))) or member.buckling != Buckling()
    return is_altered or is_own or any(getattr(member, key) for key in OWN_WORK)


def _has_own_mesh(member: Member, base: Imported) -> bool:
    return bool(member.mesh and (base.drawn or not base.body))


def overrules(base: Imported, member: Member, revised: Member) -> bool:
    """Whether a size or the place that the engineer had changed is changed again."""
    pairs = (base, member), (member, revised)
    return all(is_displaced(*pair) for pair in pairs) or any(
        all(abs(getattr(old, key) - getattr(new, key)) > FLAT for old, new in pairs)
        for key in ("width", "depth")
    )


def merged(member: Member, base: Imported, new: Imported, fit: Fit) -> Member:
    """What the file has not changed since `base` stays as the engineer has it. Raises InputError."""
    if member.shape_type not in ("straight", "round") and not fit.is_bar:
        raise InputError(f'its shape "{member.shape_type}" cannot be fitted to the new body')
    if _has_own_mesh(member, base):
        raise InputError("its solid is your own")
    if member.mesh:
        return _refitted(member, {key: getattr(new, key) for key in BOX} | {"mesh": fit.mesh})
    changes: dict[str, Any] = {
        key: getattr(new, key)
        for key in ("width", "depth")
        if abs(getattr(new, key) - getattr(base, key)) > FLAT
    }
    if is_displaced(base, new):
        changes |= {"start": new.start, "end": new.end, "up": new.up}
    placed = replace(snapshot(member, "", ""), **changes)
    own = [cut for cut in member.cuts if not any(_are_alike([cut], [old], member) for old in base.cuts)]
    kept = [old for old in base.cuts if any(_are_alike([cut], [old], member) for cut in member.cuts)]
    if not fit.is_bar or _are_alike(_carried(base.cuts, base, new), new.cuts, new):
        cuts = _carried([*kept, *own], member, placed)
    else:
        cuts = [*new.cuts, *_carried(own, member, placed)]
    return _refitted(member, changes | {"cuts": cuts})


def is_displaced(old: Placed, new: Placed) -> bool:
    is_stretched = abs(dist(old.start, old.end) - dist(new.start, new.end)) > FLAT
    return is_stretched or "moved" in dict(differences(old, new))


def _refitted(member: Member, changes: dict[str, Any]) -> Member:
    """Stations of forces stretch with it; notches and holes keep their distance from the nearer end."""
    growth = dist(changes.get("start", member.start), changes.get("end", member.end)) - member.length
    if abs(growth) > FLAT:
        scale, middle = 1 + growth / member.length, member.length / 2
        changes = changes | {
            "forces": [replace(row, x=row.x and round(row.x * scale, 3)) for row in member.forces],
            "notches": [replace(n, x=n.x + growth * (n.x + n.length / 2 > middle)) for n in member.notches],
            "holes": [replace(hole, x=hole.x + growth * (hole.x > middle)) for hole in member.holes],
        }
    refitted = replace(member, **changes)
    Piece(refitted)
    return refitted


def _carried(cuts: Sequence[Cut], old: Placed, new: Placed) -> list[Cut]:
    """Each goes with the nearer end."""
    before, after, carried = _frame(old), _frame(new), []
    for cut in cuts:
        is_far = dist(cut.point, old.end) < dist(cut.point, old.start)
        origin, target = (old.end, new.end) if is_far else (old.start, new.start)
        offset, normal = np.array([np.subtract(cut.point, origin), cut.normal]) @ before.axes.T @ after.axes
        carried.append(Cut(point=(offset + target).round(6).tolist(), normal=normal.round(10).tolist()))
    return carried


def _are_alike(cuts: Sequence[Cut], others: Sequence[Cut], bar: Placed) -> bool:
    def is_same(one: Cut, other: Cut) -> bool:
        tilt = float(norms(unit(one.normal) - unit(other.normal))) * max(bar.width, bar.depth)
        return max(tilt, abs(float(np.subtract(one.point, other.point) @ unit(one.normal)))) < 2 * FLAT

    return len(cuts) == len(others) and all(any(is_same(cut, other) for other in others) for cut in cuts)


def _has_other_section(old: Placed, new: Placed) -> bool:
    return max(abs(new.width - old.width), abs(new.depth - old.depth)) > FLAT


def _frame(bar: Placed) -> Frame:
    return Bar(id="axis", start=bar.start, end=bar.end, up=bar.up).frame


def _mm(length: float) -> str:
    return f"{round(float(length), 1):.10g}"
