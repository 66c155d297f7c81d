"""One joint to design, and the parts that a choice gives it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from kingpost.connect.template import Request
from kingpost.designing.limits import Limits
from kingpost.designing.sheets import CORNERS, Sheet, sheet_of
from kingpost.designing.spot import PRESENT, Pattern, Spot
from kingpost.designing.trial import Changes, Trial, about, carried
from kingpost.eurocode import spacing
from kingpost.materials.steel import DENSITY
from kingpost.maths.vectors import Frame, norms, sine_between
from kingpost.model.assemblies import Assembly
from kingpost.model.connectors import FastenerGroup
from kingpost.model.members import Member
from kingpost.model.steel import Plate
from kingpost.model.values import Element

KILOGRAMS = DENSITY * 1e-9
"""Of a mm3 of steel."""


class Stock(NamedTuple):
    """What all groups of a joint share. None leaves a size as it is."""

    diameter: float | None
    thickness: float | None
    margin: float | None
    """From the holes to the plates' new outline, in diameters."""
    spacing: float | None = None
    """Along the grain, in diameters, where the groups must agree in it."""


class Choice(NamedTuple):
    """Each group has a pattern, and the index of its place."""

    stock: Stock
    grade: str | None
    layouts: tuple[tuple[Pattern, int], ...]


def groups_of(joint: Assembly) -> list[FastenerGroup]:
    return [connector for connector in joint.connectors if isinstance(connector, FastenerGroup)]


def own_ids(joint: Assembly) -> set[str]:
    """The groups, and the joint's steel parts that they go through."""
    return {name for g in groups_of(joint) for name in (g.id, *set(g.through).intersection(joint.plates))}


class Case:
    """A joint of loose parts, as the trial's scene shows it now."""

    def __init__(self, trial: Trial, joint: Assembly, limits: Limits, held: Collection[str]) -> None:
        """`held` are the parts that an analysis supports or loads."""
        self.joint, self.limits, self.own = joint, limits, own_ids(joint)
        self.must_pass = about(self.own)
        joints = [trial.site.joint(group.id) for group in groups_of(joint)]
        middle = np.mean([own.stack.centres.mean(0) for own in joints], axis=0)
        members = {member.id: member for own in joints for member in own.members}
        self.members: list[Member] = [members[name] for name in sorted(members)]
        towards = np.mean([middle, *(point for m in self.members for point in (m.start, m.end))], axis=0)
        given = {c.id: c for c in trial.given.values() if isinstance(c, FastenerGroup)}
        self.spots = sorted(
            (Spot(own, given[own.group.id], towards, limits.surcharge) for own in joints), key=_rank
        )
        plates = (part for name in sorted(self.own) if isinstance(part := trial.scene.elements[name], Plate))
        self.sheets: list[Sheet] = [sheet_of(trial.scene, p, self.spots, p.id in held) for p in plates]
        self.places = [spot.places(() if "position" in limits.locks else limits.steps) for spot in self.spots]
        parts = [name for name in (*joint.plates, *joint.joined) if name in trial.scene.parts]
        self.jobs = trial.jobs_about(parts, np.concatenate([spot.group.centres for spot in self.spots]))
        self.sized = cache(lambda number, diameter, grade: self.spots[number].sized(diameter, grade))

    @property
    def styles(self) -> list[tuple[float | None, float | None]]:
        """The margins and spacings that a stock can have."""
        is_free = self.sheets and "plate" not in self.limits.locks
        return [(margin, None) for margin in (None, *(self.limits.margins if is_free else ()))]

    def admits(self, stock: Stock, pattern: Pattern) -> bool:
        return True

    def patterns(self, number: int, diameter: float | None, columns: int, rows: int) -> list[Pattern]:
        group, slants = self.sized(number, diameter, None), bool(rows > 1 and self.spots[number].slant)
        least = spacing.a_2(group.kind, 1)
        steps = [step * group.diameter for step in self.limits.spacings if step >= least]
        return [
            Pattern(columns, rows, along, across, slant)
            for along in (steps if columns > 1 else [0])
            for across in (steps if rows > 1 else [0])
            for slant in (False, True)[: 1 + slants]
        ]

    def request(self, choice: Choice) -> Request | None:
        """What its template is asked for, if it has one."""
        return None

    def changes(self, choice: Choice) -> Changes:
        stock, found, corners = choice.stock, list[Element](), []
        for number, (spot, (pattern, place)) in enumerate(zip(self.spots, choice.layouts, strict=True)):
            group, centre = self.sized(number, stock.diameter, choice.grade), self.places[number][place]
            found.append(_laid(spot, group, pattern, centre))
            points = spot.points([pattern])[0] + centre
            corners.append((points[:, None] + (stock.margin or 0) * group.diameter * CORNERS).ravel())
        for sheet in self.sheets:
            own = [
                sheet.placed(spot, corners[number]) for number, spot in sheet.spots.items() if stock.margin
            ]
            found.append(sheet.shaped(stock.thickness, own))
        return {element.id: element for element in found}

    def stays_held(self, choice: Choice) -> bool:
        if not (sheets := [sheet for sheet in self.sheets if sheet.held_edges]):
            return True
        changes: Mapping[str, Any] = self.changes(choice)
        return all(
            sheet.stays_held(
                changes[sheet.plate.id],
                np.mean([changes[spot.group.id].centres.mean(0) for spot in sheet.spots.values()], axis=0),
            )
            for sheet in sheets
        )

    def fastener_weight(self, number: int, group: FastenerGroup, thicknesses: Sequence[float]) -> float:
        """Less the holes that it makes. There is a thickness for each sheet."""
        own = [(s, t) for s, t in zip(self.sheets, thicknesses, strict=True) if number in s.spots]
        growth = sum(t - sheet.plate.thickness for sheet, t in own if sheet.outward)
        holes = np.pi / 4 * group.hole_in_steel**2 * sum(t for _, t in own)
        return (self.spots[number].volume(group.diameter, growth) - holes) * KILOGRAMS

    def weight(self, changes: Changes) -> float:
        """Of the fasteners and their plates, in kg."""
        plates = [p for s in self.sheets if isinstance(p := changes.get(s.plate.id, s.plate), Plate)]
        groups = [g for s in self.spots if isinstance(g := changes.get(s.group.id, s.group), FastenerGroup)]
        thicknesses = [plate.thickness for plate in plates]
        fasteners = (len(g.points) * self.fastener_weight(n, g, thicknesses) for n, g in enumerate(groups))
        return round(sum(fasteners) + sum(p.contour.area * p.thickness for p in plates) * KILOGRAMS, 4)


def _rank(spot: Spot) -> tuple[object, ...]:
    """An order that like joints share, however their parts are named."""
    members = spot.joint.members
    sizes = sorted((member.width, member.depth, round(member.length)) for member in members)
    spread = round(float(norms(spot.group.centres - spot.centre).sum()))
    return sizes, len(spot.group.points), spread, spot.group.diameter


def _laid(spot: Spot, group: FastenerGroup, pattern: Pattern, centre: complex) -> FastenerGroup:
    shift = np.array([centre.real, centre.imag]) @ spot.frame.axes[:2]
    if pattern == PRESENT:
        origin = (group.origin + shift).round(9).tolist() if centre else group.origin
    else:
        origin = (spot.centre + shift).round(9).tolist()
        is_aligned = sine_between(group.frame.x, spot.frame.x) < 1e-9
        x_axis = group.x_axis if is_aligned else spot.frame.x.round(12).tolist()
        offsets = spot.points([pattern])[0]
        vectors = np.column_stack([offsets.real, offsets.imag]) @ spot.frame.axes[:2]
        points = Frame.on_plane(np.zeros(3), x_axis, group.normal).to_local(vectors)[:, :2].round(4)
        group = replace(group, x_axis=x_axis, points=points[np.lexsort(points.T)].tolist())
    return replace(group, origin=origin, loads=carried(group.loads, shift) if centre else group.loads)
