"""Where a model stands: its site, building and storeys, and its place on the map. Lengths are in mm."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import cos, radians, sin
from typing import Annotated, Any, Literal

import numpy as np

from kingpost.errors import InputError, unknown
from kingpost.maths.vectors import Array, Frame
from kingpost.model.identity import derived_id
from kingpost.model.record import Record
from kingpost.model.values import between

WORLD = Frame(np.zeros(3), np.eye(3))
STOREY, BUILDING, SITE = "IfcBuildingStorey", "IfcBuilding", "IfcSite"
DEEPEST_FOOT = 500.0
"""A part may reach this far below the level of its storey, as a column does through the floor's finish."""
MAP_UNITS = {"metre": 1000.0, "foot": 304.8, "us survey foot": 1_200_000 / 3937}
MapCoordinate = Annotated[float, between(-1e9, 1e9)]


@dataclass(frozen=True)
class Conversion:
    """The attributes of an IfcProjectedCRS, and of an IfcMapConversion from a model in mm."""

    crs: Mapping[str, str]
    unit: tuple[str, float] | None
    """The name and the size of the map's unit."""
    figures: Mapping[str, float]
    well_known_text: str | None = None


def _epsg_code(text: str) -> None:
    if not re.fullmatch(r"EPSG:[1-9][0-9]{3,4}", text):
        raise InputError(f'must be an EPSG code such as "EPSG:25832", not "{text}"')


@dataclass(frozen=True, kw_only=True)
class Georeference(Record):
    """The model's origin on a map, in `unit`. Its x axis is `rotation` degrees anticlockwise from east."""

    crs: Annotated[str, _epsg_code]
    eastings: MapCoordinate
    northings: MapCoordinate
    height: MapCoordinate
    rotation: Annotated[float, between(-360, 360)] = 0.0
    unit: Literal["metre", "foot", "us survey foot"] = "metre"


def conversion_to(place: Georeference) -> Conversion:
    figures = {
        "Eastings": place.eastings,
        "Northings": place.northings,
        "OrthogonalHeight": place.height,
        "XAxisAbscissa": round(cos(radians(place.rotation)), 15),
        "XAxisOrdinate": round(sin(radians(place.rotation)), 15),
        "Scale": 1 / MAP_UNITS[place.unit],
    }
    return Conversion({"Name": place.crs}, (place.unit.replace("us ", "US "), MAP_UNITS[place.unit]), figures)


@dataclass(frozen=True, eq=False)
class Place:
    """A site, a building or other facility, or a storey or other part of one. `frame` is global."""

    kind: str
    global_id: str
    name: str
    parent: Place | None
    frame: Frame = WORLD
    attributes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> str:
        return f"{self.parent.name}/{self.name}" if self.parent else self.name

    @property
    def lineage(self) -> tuple[Place, ...]:
        """Itself, and all that it is in."""
        return (self, *(self.parent.lineage if self.parent else ()))


@dataclass(frozen=True)
class Setting:
    """`places` list a parent before its children. `world` is the context's WorldCoordinateSystem."""

    places: tuple[Place, ...] = ()
    conversion: Conversion | None = None
    world: Frame = WORLD
    true_north: tuple[float, float] | None = None

    def names(self) -> dict[str, Place]:
        """Each place by its name; where that is not its alone, by its path or its GlobalId."""
        return {
            next(name for name in _spellings(place) if name and self._called(name) == [place]): place
            for place in self.places
        }

    def _called(self, name: str) -> list[Place]:
        return [place for place in self.places if name in _spellings(place)]

    def containers(self, name: str | None) -> list[Place]:
        """The places that may hold elements: the one that is named, or the storeys in it."""
        named = self._called(name) if name else []
        if name and not named:
            raise unknown("storey", name, self.names())
        if len(named) > 1:
            raise self._choice(f'{len(named)} places are called "{name}"', named)
        if named and named[0].kind == STOREY:
            return named
        within = [place for place in self.places if not named or named[0] in place.lineage]
        storeys = [place for place in within if place.kind == STOREY]
        # A site comes last, and an outer facility before its parts.
        wholes = [
            next((outer for outer in reversed(place.lineage) if outer.kind != SITE), place)
            for place in storeys or [place for place in within if place.kind != SITE]
        ]
        if named and not storeys:
            return named
        if len(set(wholes)) > 1:
            raise self._choice(f"there are {len(set(wholes))} buildings", wholes)
        return storeys or wholes[:1] or within[:1]

    def _choice(self, problem: str, places: list[Place]) -> InputError:
        names = ", ".join(f'"{name}"' for name, place in self.names().items() if place in places)
        return InputError(f"{problem}; as the storey, name one of {names}")


def _spellings(place: Place) -> tuple[str, str, str]:
    return place.name, place.path, place.global_id


def own_places(project: str, storey: str | None) -> tuple[Place, ...]:
    """A site, a building and one storey, all at the origin."""
    places: list[Place] = []
    parent, parent_id = None, derived_id("IfcProject", project)
    for kind, name in ((SITE, "Site"), (BUILDING, project), (STOREY, storey or "Level 0")):
        parent_id = derived_id(kind, parent_id)
        parent = Place(kind, parent_id, name, parent)
        places.append(parent)
    return tuple(places)


def at_level(containers: list[Place], bounds: Array) -> Place:
    """The highest that a part stands on or above, or else the lowest."""
    bottom, top = bounds[:, 2]
    foot = bottom + min((top - bottom) / 2, DEEPEST_FOOT) + 0.01
    below = [place for place in containers if place.frame.origin[2] <= foot]
    return (max if below else min)(below or containers, key=lambda place: place.frame.origin[2])
