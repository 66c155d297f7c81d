"""The patterns and places that one group can have with one size and number of fasteners."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from kingpost.designing.bounds import Loaded, Ratio, Rows, fit, pattern_bounds
from kingpost.designing.spot import Pattern, Spot
from kingpost.designing.strength import Strength, angle_index
from kingpost.designing.walls import as_pairs
from kingpost.maths.vectors import Array
from kingpost.model.connectors import FastenerGroup

ALLOWED = 1 + 1e-6
MOST_FORCES = 12_000
"""Layouts times fasteners. Beyond that, the layouts far from the load's line are left out."""


class Miss(NamedTuple):
    """What ruled out the layout that got furthest. The least is the nearest."""

    stages_to_go: int
    ratio: float
    rule: str
    part: str


class Instance(NamedTuple):
    """The group in one of the like joints."""

    spot: Spot
    group: FastenerGroup
    strength: Strength
    places: Array
    plates: frozenset[str]
    """Those whose outline may change."""


class Layouts:
    """Those that meet the bounds in every joint. Each has a pattern, `which`, and a place, `where`."""

    def __init__(self, instances: Sequence[Instance], patterns: Sequence[Pattern], places: Array) -> None:
        """`places` are the indices of those to try."""
        self.patterns, self._instances = patterns, instances
        self.misses: list[Miss] = []
        self._points = [own.spot.points(patterns) for own in instances]
        self.points, self.count = self._points[0], self._points[0].shape[1]
        self.which = self.where = np.zeros(0, int)
        self.usage = cache(self._usage)
        self._needs: list[tuple[Strength, Array, Array]] = []
        self._largest: list[Array] = []
        self._rows: list[list[Rows]] = []
        fits = np.ones((len(patterns), len(places)), bool)
        for own, points in zip(instances, self._points, strict=True):
            walls = (wall for name, wall in own.spot.walls.items() if name not in own.plates)
            ratios = (ratio for wall in walls for ratio in fit(wall, own.group, points, own.places[places]))
            if not (fits := self._meeting(4, ratios, fits)).any():
                return
        for own, points in zip(instances, self._points, strict=True):
            self._rows.append(rows := [Rows(wall, own.group, points) for wall in own.spot.timber])
            ratios = (
                ratio
                for wall, in_wall in zip(own.spot.timber, rows, strict=True)
                for ratio in pattern_bounds(own.spot, wall, in_wall, own.group, own.strength)
            )
            if not (fits := fits & self._meeting(3, ratios, fits.any(-1))[:, None]).any():
                return
        which, where = np.nonzero(fits)
        if len(which) * self.count > MOST_FORCES:
            shifts = instances[0].places[places[where]]
            remoteness = abs(shifts) + 10 * abs((shifts / instances[0].spot.line).imag)
            kept = np.sort(remoteness.argsort(kind="stable")[: MOST_FORCES // self.count])
            which, where = which[kept], where[kept]
        self.which, self.where, self.splitting = which, places[where], np.zeros(len(which))
        # The cheaper bounds come first, and each joint sees only what is left.
        for stages_to_go, stage in ((2, self._strength), (1, self._distances)):
            for own, points, rows in zip(instances, self._points, self._rows, strict=True):
                loaded = Loaded(own.spot, own.group, points, self.which, own.places[self.where])
                self._keep(
                    self._meeting(stages_to_go, stage(own, loaded, rows), np.ones(len(self.which), bool))
                )
                if not len(self.which):
                    return

    @cached_property
    def columns(self) -> Array:
        return np.array([pattern.columns for pattern in self.patterns])[self.which]

    @cached_property
    def in_plates(self) -> Array:
        """Whether each fits the plates' present outlines."""
        (which, pattern), (where, place) = (
            np.unique(a, return_inverse=True) for a in (self.which, self.where)
        )
        fits = np.ones((len(which), len(where)), bool)
        for own, points in zip(self._instances, self._points, strict=True):
            for name in own.plates.intersection(own.spot.walls):
                for ratio in fit(own.spot.walls[name], own.group, points[which], own.places[where]):
                    fits &= ratio.values <= ALLOWED
        return fits[pattern, place]

    @cached_property
    def spans(self) -> Array:
        """Of each layout, across the load and along it."""
        return np.ptp(as_pairs(self.points / self._instances[0].spot.line), axis=1).T[::-1, self.which]

    def _strength(self, own: Instance, loaded: Loaded, rows: list[Rows]) -> Iterator[Ratio]:
        self._largest.append(largest := loaded.sizes.max((0, 1)))
        yield Ratio("fastener.shear", own.group.through[0], largest / own.strength.in_steel.max())
        if own.spot.timber and own.group.kind == "bolt" and own.spot.joint.tension.any():
            pressing = loaded.axial_demand() / max(own.strength.under_washers().max(), 1)
            yield Ratio("fastener.washer_bearing", own.spot.timber[0].part.id, pressing)
        angles = angle_index(loaded.forces).reshape(-1, len(largest))
        for wall, in_wall in zip(own.spot.timber, rows, strict=True):
            single, row = loaded.demands(wall, in_wall)
            along = np.full((1, len(row)), angle_index(np.array(wall.grain)))
            for rule, need, index in (
                ("lateral", single.reshape(angles.shape), angles),
                ("row", row[None], along),
            ):
                self._needs.append((own.strength, need, index))
                yield Ratio(f"fastener.{rule}", wall.part.id, (need / own.strength.best[index]).max(0))

    def _distances(self, own: Instance, loaded: Loaded, rows: list[Rows]) -> Iterator[Ratio]:
        for wall, in_wall in zip(own.spot.timber, rows, strict=True):
            for ratio in loaded.ratios(wall, in_wall, own.strength.thickest(wall.part.id)):
                if ratio.rule.startswith("timber.splitting"):
                    self.splitting = np.maximum(self.splitting, ratio.values)
                yield ratio

    def _keep(self, kept: Array) -> None:
        if not kept.all():
            self.which, self.where, self.splitting = self.which[kept], self.where[kept], self.splitting[kept]
            self._needs = [(strength, need[:, kept], index[:, kept]) for strength, need, index in self._needs]
            self._largest = [forces[kept] for forces in self._largest]

    def _meeting(self, stages_to_go: int, ratios: Iterable[Ratio], candidates: Array) -> Array:
        listed = list(ratios)
        if not listed:
            return candidates
        values = np.array([ratio.values for ratio in listed]).reshape(len(listed), -1)
        worst = np.where(candidates.ravel(), values.max(0), np.inf)
        if (least := float(worst.min())) > ALLOWED:
            self.misses.append(Miss(stages_to_go, least, *listed[values[:, worst.argmin()].argmax()][:2]))
        return (worst <= ALLOWED).reshape(candidates.shape)

    def _usage(self, thickness: int) -> Array:
        """Of the fasteners' capacity at the least, shaped (grades, layouts)."""
        pairs = zip(self._instances, self._largest, strict=True)
        ratios = [forces / own.strength.in_steel[thickness] for own, forces in pairs]
        ratios += [(need / own.in_timber[thickness][:, index]).max(1) for own, need, index in self._needs]
        return np.max(ratios, axis=0)
