"""The patterns and places that one group can have with one size and number of fasteners."""

from collections.abc import Iterable, Sequence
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
        self._points = [np.array([own.spot.points(p) for p in patterns]) for own in instances]
        self.points, self.count = self._points[0], self._points[0].shape[1]
        self.which = self.where = self.columns = np.zeros(0, int)
        self.usage = cache(self._usage)
        self._needs: list[tuple[Strength, Array, Array]] = []
        self._largest: list[Array] = []
        fits, in_plates = self._fit(places)
        if not fits.any():
            return
        rows = [
            [Rows(wall, own.group, points) for wall in own.spot.timber]
            for own, points in zip(instances, self._points, strict=True)
        ]
        bounds = (
            bound
            for own, listed in zip(instances, rows, strict=True)
            for wall, in_wall in zip(own.spot.timber, listed, strict=True)
            for bound in pattern_bounds(own.spot, wall, in_wall, own.group, own.strength)
        )
        which, where = np.nonzero(fits & self._meeting(2, bounds, fits.any(-1))[:, None])
        if len(which) * self.count > MOST_FORCES:
            shifts = instances[0].places[places[where]]
            remoteness = abs(shifts) + 10 * abs((shifts / instances[0].spot.line).imag)
            kept = np.sort(remoteness.argsort(kind="stable")[: MOST_FORCES // self.count])
            which, where = which[kept], where[kept]
        if len(which):
            kept = self._load(rows, which, places[where])
            self.which, self.where = which[kept], places[where[kept]]
            self.columns = np.array([pattern.columns for pattern in patterns])[self.which]
            self.in_plates = in_plates[which[kept], where[kept]]
            """Whether it fits the plates' present outlines."""

    @cached_property
    def spans(self) -> Array:
        """Of each layout, across the load and along it."""
        return np.ptp(as_pairs(self.points / self._instances[0].spot.line), axis=1).T[::-1, self.which]

    def _fit(self, places: Array) -> tuple[Array, Array]:
        fixed, in_plates = list[Ratio](), np.ones((len(self.patterns), len(places)), bool)
        for own, points in zip(self._instances, self._points, strict=True):
            for name, wall in own.spot.walls.items():
                ratios = list(fit(wall, own.group, points, own.places[places]))
                if name in own.plates:
                    in_plates &= ratios[0].values <= ALLOWED
                else:
                    fixed += ratios
        return self._meeting(3, fixed, np.ones(in_plates.shape, bool)), in_plates

    def _load(self, rows: list[list[Rows]], which: Array, where: Array) -> Array:
        ratios, needs, largest = list[Ratio](), [], []
        for own, points, listed in zip(self._instances, self._points, rows, strict=True):
            loaded = Loaded(own.spot, own.group, points, which, own.places[where])
            largest.append(loaded.sizes.max((0, 1)))
            ratios.append(
                Ratio("fastener.shear", own.group.through[0], largest[-1] / own.strength.in_steel.max())
            )
            angles, best = angle_index(loaded.forces).reshape(-1, len(which)), own.strength.best
            if own.spot.timber and own.group.kind == "bolt" and own.spot.joint.tension.any():
                pressing = loaded.axial_demand() / max(own.strength.under_washers().max(), 1)
                ratios.append(Ratio("fastener.washer_bearing", own.spot.timber[0].part.id, pressing))
            for wall, in_wall in zip(own.spot.timber, listed, strict=True):
                single, row = loaded.demands(wall, in_wall)
                along = angle_index(np.full((1, len(which)), wall.grain))
                for rule, need, index in (
                    ("lateral", single.reshape(angles.shape), angles),
                    ("row", row[None], along),
                ):
                    needs.append((own.strength, need, index))
                    ratios.append(Ratio(f"fastener.{rule}", wall.part.id, (need / best[index]).max(0)))
                ratios += loaded.ratios(wall, in_wall, own.strength.thickest(wall.part.id))
        kept = self._meeting(1, ratios, np.ones(len(which), bool))
        self._needs = [(strength, need[:, kept], index[:, kept]) for strength, need, index in needs]
        self._largest = [forces[kept] for forces in largest]
        splits = [ratio.values[kept] for ratio in ratios if ratio.rule.startswith("timber.splitting")]
        self.splitting = np.max(splits, axis=0) if splits else np.zeros(kept.sum())
        return kept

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
