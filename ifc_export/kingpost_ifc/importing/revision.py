"""A model with the members of an IFC file taken in, and the list of what that changes."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

import numpy as np

from kingpost.errors import InputError
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Array, Frame
from kingpost.model.copies import moved
from kingpost.model.identity import global_id_of
from kingpost.model.imported import Imported
from kingpost.model.members import Member
from kingpost.model.structure import Model, in_lists, timber_named
from kingpost_ifc.importing import merging
from kingpost_ifc.importing.fitting import Fit
from kingpost_ifc.importing.joints import in_use, joint_shifts
from kingpost_ifc.importing.reading import Found, Reading
from kingpost_ifc.importing.returned import is_unchanged

KINDS = ("added", "moved", "resized", "reshaped", "graded", "removed", "kept", "in doubt", "skipped")
Grades = Mapping[str, str | None]
"""By the name of a material in the file: its class, or None to leave its members out."""


@dataclass(frozen=True)
class Change:
    kind: str
    name: str
    detail: str


@dataclass(frozen=True)
class Host:
    """What a FreeCAD document knows beyond its model, by id."""

    members: Mapping[str, Member] = field(default_factory=dict)
    """As they are before connections and other tools cut them."""
    fixed: Mapping[str, str] = field(default_factory=dict)
    """Why a member's geometry cannot be set."""
    in_use: Collection[str] = ()
    names: Collection[str] = ()


class Revision:
    """`model` is the outcome. An earlier model without members makes this a first import."""

    def __init__(self, earlier: Model, reading: Reading, grades: Grades, host: Host | None = None) -> None:
        self._earlier, self._reading, self._grades, self._host = earlier, reading, grades, host or Host()
        self._source = f"{reading.file} {reading.project_id}"
        self._in_use = in_use(earlier) | set(self._host.in_use)
        self._names = {element.id for element in earlier.elements} | set(self._host.names)
        self._repeats = Counter(found.name for found in reading.members)
        self.before = {member.id: self._host.members.get(member.id, member) for member in earlier.members}
        self.members, self.changes = dict(self.before), list[Change]()
        self._take_in()
        self.changes.sort(key=lambda change: KINDS.index(change.kind))
        self.shifts: dict[str, Array] = joint_shifts(
            replace(earlier, members=tuple(self.before.values())), self.members
        )

    @cached_property
    def model(self) -> Model:
        others = [
            moved(element, Frame(self.shifts[element.id], np.eye(3)))
            if element.id in self.shifts
            else element
            for element in self._earlier.elements
            if not isinstance(element, Member)
        ]
        return replace(self._earlier, **in_lists([*self.members.values(), *others]))

    def _take_in(self) -> None:
        reading, name = self._reading, self._earlier.name
        known = {global_id_of(element, name): element.id for element in self._earlier.elements}
        for found in reading.members:
            own = known.get(found.global_id)
            if own in self.before:
                self._update(self.before[own], found)
            elif own:
                self._note("skipped", found.name, "the model has it already, though not as a timber member")
            elif self._grades.get(found.substance.name, "") is None:
                self._note("skipped", found.name, f'its material "{found.substance.name}" is left out')
            else:
                member = self._fresh(found, found.fit, self._free_name(found.name))
                self._keep(member, found, [found.fit.doubt, found.doubt])
                self._note("added", member.id, _description(self.members[member.id], found))
        for skipped in reading.skipped:
            self._note("skipped", skipped.name, f"{skipped.reason} ({skipped.global_id})")
            if (old := self.before.get(known.get(skipped.global_id, ""))) and old.imported:
                self._doubt(old, f'in "{reading.file}", {skipped.reason}')
        self._remove_missing({entry.global_id for entry in (*reading.members, *reading.skipped)})  # type: ignore[attr-defined]

    def _fresh(self, found: Found, fit: Fit, name: str) -> Member:
        mesh = None if fit.is_bar else fit.mesh
        imported = self._snapshot(found, fit)
        return replace(
            fit.bar, id=name, global_id=found.global_id, role=found.role, mesh=mesh, imported=imported
        )

    def _snapshot(self, found: Found, fit: Fit) -> Imported:
        body = f"{fit.digest} {found.doubt}".strip()
        stated = {"body": body, "grade": found.substance.grade, "material": found.substance.name}
        return merging.snapshot(fit.bar, self._source, found.global_id, **stated)

    def _free_name(self, name: str) -> str:
        if self._repeats[name] > 1 or name in self._names:
            numbered = (f"{name} {number}" for number in count(1))
            name = next(free for free in numbered if free not in self._names and free not in self._repeats)
        self._names.add(name)
        return name

    def _update(self, member: Member, found: Found) -> None:
        base = _last_import(member, found.global_id)
        fit = found.fit.turned_like(base or member)
        new, doubts = replace(self._snapshot(found, fit), drawn=base.drawn if base else True), list[str]()
        if base is None:  # it was drawn here, exported, and has come back
            is_same = is_unchanged(fit, self._scene.piece(member.id))
            base = new if is_same else merging.snapshot(member, "", "", body="as drawn", drawn=True)
            base = replace(base, grade=new.grade, material=member.material and self._class_of(member))
        changes = merging.differences(base, new)
        if "resized" not in dict(changes) and merging.is_reshaped(base, new):
            changes.append(("reshaped", "its cuts or its body have changed"))
        revised = replace(member, imported=new)
        if changes:
            try:
                revised, doubts = self._followed(member, base, new, found, fit)
            except InputError as error:
                revised, doubts = member, [f'it could not follow "{self._reading.file}": {error}']
        for kind, detail in changes:
            self._note(kind, member.id, detail)
        is_regraded = (new.material, new.grade) != (base.material, base.grade)
        if member.material and is_regraded and new.grade != self._class_of(member):
            what = f"the grade {new.grade}" if new.grade else f'the material "{new.material}"'
            doubts.append(f"the file now gives it {what}")
        self._keep(revised, found, doubts)
        if (grade := self.members[member.id].material) != member.material:
            self._note("graded", member.id, grade)

    def _followed(
        self, member: Member, base: Imported, new: Imported, found: Found, fit: Fit
    ) -> tuple[Member, list[str]]:
        """With the doubts that this raises."""
        if member.id in self._host.fixed:
            raise InputError(self._host.fixed[member.id])
        doubts = [found.doubt, fit.doubt]
        if not self._is_worked_on(member):
            fresh = replace(self._fresh(found, fit, member.id), role=member.role, doubt=member.doubt)
            return replace(fresh, material=member.material), doubts
        revised = replace(merging.merged(member, base, new, fit), imported=new)
        if not fit.is_bar and not member.mesh:
            doubts.append("its body in the file has openings or a shape that it may lack")
        if fit.is_bar and member.shape_type != "straight":
            doubts.append(f'its body in the file is a plain bar, not of the shape "{member.shape_type}"')
        if merging.is_displaced(member, revised):
            doubts.append("it has moved or changed its length; review its forces, supports and joints")
        if merging.overrules(base, member, revised):
            doubts.append(f"the file's place and size have replaced yours, {merging.sizes(member)}")
        return revised, doubts

    def _remove_missing(self, present: set[str]) -> None:
        """The file is a revision of each one that it shares a member with, or its name and project."""
        bases = {
            member.id: base
            for member in self.before.values()
            if (base := _last_import(member, global_id_of(member, self._earlier.name)))
        }
        sources = {self._source} | {base.source for base in bases.values() if base.global_id in present}
        for name, base in bases.items():
            if base.global_id in present or base.source not in sources:
                continue
            if self._is_worked_on(member := self.before[name]):
                self._note("kept", name, "removed from the file, but your work hangs on it")
                self._doubt(replace(member, imported=None), f'it is no longer in "{self._reading.file}"')
            else:
                self._note("removed", name, merging.sizes(self.members.pop(name)))

    def _is_worked_on(self, member: Member) -> bool:
        return member.id in self._in_use or merging.has_own_work(member)

    def _keep(self, member: Member, found: Found, doubts: list[str]) -> None:
        grade = member.material or found.substance.grade or self._grades.get(found.substance.name) or ""
        self._doubt(replace(member, material=grade), *doubts)

    def _doubt(self, member: Member, *doubts: str) -> None:
        fresh = [doubt for doubt in doubts if doubt and doubt not in (member.doubt or "")]
        self.members[member.id] = replace(
            member, doubt="; ".join(filter(None, [member.doubt, *fresh])) or None
        )
        for doubt in fresh:
            self._note("in doubt", member.id, doubt)

    def _note(self, kind: str, name: str, detail: str) -> None:
        self.changes.append(Change(kind, name, detail))

    def _class_of(self, member: Member) -> str:
        return timber_named(member.material, self._earlier.materials).name

    @cached_property
    def _scene(self) -> Scene:
        return Scene(self._earlier.elements, self._earlier.cable_types)


def _last_import(member: Member, global_id: str) -> Imported | None:
    return member.imported if member.imported and member.imported.global_id == global_id else None


def _description(member: Member, found: Found) -> str:
    words = [merging.sizes(member), member.material or "no grade"]
    if member.cuts:
        words.append(f"{len(member.cuts)} cut{'s' * (len(member.cuts) > 1)}")
    if member.mesh:
        words.append("kept as a mesh, as it is no rectangular bar with flat cuts")
    if found.substance.kind == "unknown":
        words.append("the file does not say that it is timber")
    return ", ".join(words)
