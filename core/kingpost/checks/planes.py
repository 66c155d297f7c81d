"""The capacity of each shear plane of a fastener, with the equations chosen by the layers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.eurocode import johansen
from kingpost.maths.vectors import Array, Numbers


@dataclass(frozen=True, eq=False)
class Ply:
    """A layer as the equations see it. Steel has no `f_h`; `clamping` is 0 if it is thin and 1 if thick."""

    layer: int
    t: Array
    f_h: Array | None = None
    alpha: Array | None = None
    clamping: Numbers = 1.0

    @cached_property
    def likeness(self) -> Hashable:
        """All that the equations take from it. Layers of one member share their `f_h`."""
        return (
            np.asarray(self.clamping).tobytes()
            if self.f_h is None
            else (id(self.f_h), self.t.round(6).tobytes())
        )


@dataclass(frozen=True, eq=False)
class Failure:
    capacity: Array
    mode: Array
    letters: str
    """Of all the modes that were compared."""


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane next to an outer plate lies between a thin and a thick case; in any other the two are alike."""

    plies: tuple[Ply, Ply]
    """Two of timber are members 1 and 2 of the equations."""
    thin: Failure
    thick: Failure
    clamping: Numbers = 1.0

    @property
    def capacity(self) -> Array:
        if self.thin is self.thick:
            return self.thin.capacity
        return self.thin.capacity + self.clamping * (self.thick.capacity - self.thin.capacity)

    @property
    def mode(self) -> Array:
        if self.thin is self.thick:
            return self.thin.mode
        return np.where(self.clamping > 0.5, self.thick.mode, self.thin.mode)


def shear_planes(plies: Sequence[Ply], d: float, M: float, F_ax: Array) -> list[Plane]:
    """For two plies or an odd number. The rope effect acts only in the outermost planes."""
    if (last := len(plies) - 1) == 1:
        return [_single_shear(plies[0], plies[1], (d, M, F_ax))]
    planes, known = [], dict[Hashable, Plane]()
    for index in range(last):
        outer, inner = (index, index + 1) if 2 * index < last else (index + 1, index)
        is_outermost, pair = outer in (0, last), (plies[outer], plies[inner])
        own = pair[0].likeness, pair[1].likeness
        if (key := own if is_outermost else frozenset(own)) not in known:
            known[key] = (_double_shear if is_outermost else _inner)(*pair, (d, M, F_ax * is_outermost))
        planes.append(Plane(pair, known[key].thin, known[key].thick, known[key].clamping))
    return planes


def mirrored(planes: Sequence[Plane]) -> Array:
    """Capacities (planes, ...). A plane and its mirror image carry the same force, so the weaker counts."""
    capacities = np.array([plane.capacity for plane in planes])
    return np.minimum(capacities, capacities[::-1])


def _single_shear(first: Ply, second: Ply, terms: tuple[float, float, Array]) -> Plane:
    if first.f_h is not None and second.f_h is not None:
        thick, thin = sorted((first, second), key=lambda ply: -ply.t.min().round(2))
        return _plain(
            (thick, thin), johansen.timber_single_shear(thick.f_h, thick.t, thin.f_h, thin.t, *terms)
        )
    plate, timber = (first, second) if first.f_h is None else (second, first)
    cases = johansen.one_thin_plate, johansen.one_thick_plate
    thin_plate, thick_plate = (_weakest(case(timber.f_h, timber.t, *terms)) for case in cases)
    return Plane((plate, timber), thin_plate, thick_plate, plate.clamping)


def _double_shear(side: Ply, middle: Ply, terms: tuple[float, float, Array]) -> Plane:
    if side.f_h is None:
        cases = johansen.two_thin_plates, johansen.two_thick_plates
        thin, thick = (_weakest(case(middle.f_h, middle.t, *terms)) for case in cases)
        return Plane((side, middle), thin, thick, side.clamping)
    if middle.f_h is None:
        return _plain((side, middle), johansen.central_plate(side.f_h, side.t, *terms))
    return _plain(
        (side, middle), johansen.timber_double_shear(side.f_h, side.t, middle.f_h, middle.t, *terms)
    )


def _inner(first: Ply, second: Ply, terms: tuple[float, float, Array]) -> Plane:
    """Symmetry clamps the fastener in an inner plate; an inner timber serves two planes."""
    if first.f_h is None or second.f_h is None:
        timber = second if first.f_h is None else first
        return _plain((first, second), johansen.two_thick_plates(timber.f_h, timber.t, *terms))
    one, other = (
        johansen.timber_double_shear(side.f_h, side.t / 2, middle.f_h, middle.t, *terms)
        for side, middle in ((first, second), (second, first))
    )
    return _plain((first, second), {mode: np.minimum(one[mode], other[mode]) for mode in one})


def _plain(plies: tuple[Ply, Ply], modes: johansen.Modes) -> Plane:
    failure = _weakest(modes)
    return Plane(plies, failure, failure)


def _weakest(modes: johansen.Modes) -> Failure:
    capacities = np.empty((len(modes), *np.broadcast(*modes.values()).shape))
    for index, capacity in enumerate(modes.values()):
        capacities[index] = capacity
    return Failure(capacities.min(0), np.array(list(modes))[capacities.round(3).argmin(0)], "".join(modes))
