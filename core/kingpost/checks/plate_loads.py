"""Everything that acts on one flat steel part, in the coordinates of its plane."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kingpost.checks import pins
from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design, Loading
from kingpost.checks.joint import Joint
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Array, Frame, sine_between
from kingpost.model.connectors import Connector, FastenerGroup, Pin, Weld

WELD_PIECES = 24
DIGITS = 4


@dataclass(frozen=True, eq=False)
class Source:
    """One connector's load, shared elastically among short stretches (pieces, 2, 2)."""

    connector: Connector
    stretches: Array
    loading: Loading
    """The whole of it in the plate's axes, about `centre`."""
    hole: float = 0.0
    concentration: float = 1.0
    holds: bool = True
    """Whether it keeps the plate from moving sideways."""

    @cached_property
    def points(self) -> Array:
        return (self.stretches[:, 0] + self.stretches[:, 1]) / 2

    @cached_property
    def centre(self) -> Array:
        return self.points.sum(0) / len(self.points)

    @property
    def place(self) -> object:
        """All but its load, for telling like plates."""
        return self.stretches, self.hole, self.holds

    @property
    def figures(self) -> object:
        return self.place, self.loading.force, self.loading.moment, self.concentration


class UnknownLoadError(Exception):
    """A connector's load on the plate cannot be told. The message says why."""


def sources(
    design: Design, part: str, frame: Frame, joints: Mapping[str, Joint], seatings: Mapping[str, Seating]
) -> Iterator[Source]:
    for connector in design.scene.connectors[part]:
        if isinstance(connector, FastenerGroup | Pin) and sine_between(connector.normal, frame.z) > SQUARE:
            raise UnknownLoadError(f'"{connector.id}" is not square to it')
        if isinstance(connector, FastenerGroup):
            yield _of_group(joints[connector.id], part, frame)
        elif isinstance(connector, Pin):
            _require(connector, pins.obstacle(design, connector))
            force, hole = (
                pins.force_on(design, connector, part),
                design.scene.piece(part).hole_diameters[connector.id],
            )
            stretches = np.array([[connector.origin] * 2])
            yield _spread(
                connector, frame, stretches, Loading(force, 0 * force), hole, holds=not connector.cable
            )
        elif isinstance(connector, Weld):
            _require(connector, None if connector.loads else "it has no loads")
            ends = np.linspace(connector.start, connector.end, WELD_PIECES + 1)
            yield _spread(
                connector, frame, np.stack([ends[:-1], ends[1:]], axis=1), design.loading(connector, part)
            )
        else:
            seating = seatings[connector.id]
            _require(connector, seating.obstacle or (None if seating.contacts else "its parts do not touch"))
            for pressure in seating.pressures:
                if pressure.part == part:
                    force, stretches = (
                        -pressure.force * pressure.outward,
                        np.array([[pressure.contact.centroid] * 2]),
                    )
                    yield _spread(connector, frame, stretches, Loading(force, 0 * force), holds=False)


def _require(connector: Connector, obstacle: str | None) -> None:
    if obstacle:
        raise UnknownLoadError(f'the load from "{connector.id}" is not known, because {obstacle}')


def _of_group(joint: Joint, part: str, frame: Frame) -> Source:
    _require(joint.group, joint.obstacle)
    whole, share = joint.loadings[part], joint.nominal_share(part)
    stretches = joint.stack.centres[:, None].repeat(2, 1)
    loading = Loading(whole.force * share, whole.moment * share)
    return _spread(joint.group, frame, stretches, loading, joint.hole(part), joint.share(part) / share)


def _spread(
    connector: Connector,
    frame: Frame,
    stretches: Array,
    loading: Loading,
    hole: float = 0.0,
    concentration: float = 1.0,
    holds: bool = True,
) -> Source:
    """Loads are taken to act in the mid-plane, as is usual for lapped plates."""
    # Rounded, so that like plates get the very same figures.
    flat = frame.to_local(stretches)[..., :2].round(DIGITS) + 0.0
    local = Loading(*((own @ frame.axes.T).round(DIGITS) + 0.0 for own in (loading.force, loading.moment)))
    return Source(connector, flat, local, hole, round(concentration, 12), holds)
