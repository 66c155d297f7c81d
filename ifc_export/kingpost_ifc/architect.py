"""The setting of an architect's file. The model's coordinates are that file's world coordinates, in mm."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from kingpost.errors import InputError, located
from kingpost.files.text import FilePath
from kingpost.maths.vectors import Array, Frame, sine_between
from kingpost.model.identity import derived_id
from kingpost_ifc.architects_map import conversion_in, length_unit, measure
from kingpost_ifc.opening import open_ifc
from kingpost_ifc.project import LONGEST_LABEL, Entity
from kingpost_ifc.setting import STOREY, WORLD, Place, Setting

WORDS = ("Description", "LongName", "ObjectType")
CHOICES = ("CompositionType", "PredefinedType", "UsageType")
HEIGHTS = ("RefElevation", "Elevation", "ElevationOfRefHeight", "ElevationOfTerrain")
ANGLES = ("RefLatitude", "RefLongitude")


def setting_of(path: FilePath) -> Setting:
    file = open_ifc(path)
    with located(str(path)):
        try:
            return _Reader(file).setting()
        except InputError:
            raise
        except (AttributeError, TypeError, ValueError, ArithmeticError, LookupError, RuntimeError) as error:
            raise InputError(f"is damaged: its units, storeys or map cannot be read ({error})") from None


class _Reader:
    def __init__(self, file: Any) -> None:
        self.file, self.project = file, file.by_type("IfcProject")[0]
        self.unit = length_unit(self.project)
        self._read: set[int] = set()
        self._global_ids: set[str] = set()

    def setting(self) -> Setting:
        contexts = self.file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        context = max(contexts, key=lambda found: found.ContextType == "Model", default=None)
        world, north = (getattr(context, name, None) for name in ("WorldCoordinateSystem", "TrueNorth"))
        return Setting(
            tuple(self._places(self.project, None)),
            conversion_in(self.file, context, self.unit),
            self._axes(world) if world else WORLD,
            (measure(north.DirectionRatios[0]), measure(north.DirectionRatios[1])) if north else None,
        )

    def _places(self, whole: Entity, parent: Place | None) -> Iterator[Place]:
        parts = {
            part.id(): part
            for relation in whole.IsDecomposedBy
            for part in relation.RelatedObjects
            if part.is_a("IfcSpatialStructureElement") and not part.is_a("IfcSpace")
            if part.id() not in self._read
        }
        self._read.update(parts)
        places = _levelled([self._place(part, parent) for part in parts.values()])
        for part, place in zip(parts.values(), places, strict=True):
            yield place
            yield from self._places(part, place)

    def _place(self, entity: Entity, parent: Place | None) -> Place:
        given = {name: value for name, value in entity.get_info().items() if value is not None}
        attributes: dict[str, Any] = {
            **{name: str(given[name])[:LONGEST_LABEL] for name in WORDS if name in given},
            **{name: measure(given[name]) * self.unit[1] for name in HEIGHTS if name in given},
            **{name: tuple(map(int, given[name])) for name in ANGLES if name in given},
        }
        for choice in (choice for choice in CHOICES if choice in given):
            attributes[choice] = str(given[choice])
            setattr(entity, choice, attributes[choice])  # raises unless the schema knows the word
        global_id, name = str(entity.GlobalId), str(entity.Name or "")
        if global_id in self._global_ids or not re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", global_id):
            global_id = derived_id(global_id, str(entity.id()))
        self._global_ids.add(global_id)
        outer = parent.frame if parent else WORLD
        with located(f'{entity.is_a()} "{name}"'):
            frame = self._frame(entity.ObjectPlacement) or _raised(outer, attributes.get("Elevation", 0))
        return Place(entity.is_a(), global_id, name, parent, frame, attributes)

    def _frame(self, placement: Entity) -> Frame | None:
        """None unless it is a chain of local placements; a place on a grid or alignment is not followed."""
        frame = None
        while placement:
            if not placement.is_a("IfcLocalPlacement"):
                return None
            outer = self._axes(placement.RelativePlacement)
            frame = Frame(outer.to_global(frame.origin), frame.axes @ outer.axes) if frame else outer
            placement = placement.PlacementRelTo
        return frame

    def _axes(self, axes: Entity) -> Frame:
        axis = getattr(axes, "Axis", None)
        z = _in_space(axis.DirectionRatios if axis else (0, 0, 1))
        x = _in_space(
            axes.RefDirection.DirectionRatios if axes.RefDirection else (1, 0) if z[1:].any() else (0, 1)
        )
        if not (x.any() and z.any()) or sine_between(x, z) < 1e-9:
            raise InputError(f"the placement #{axes.id()} has axes that are parallel or zero")
        return Frame.on_plane(_in_space(axes.Location.Coordinates) * self.unit[1], x, z)


def _in_space(numbers: tuple[float, ...]) -> Array:
    return np.array([*map(measure, numbers), 0.0][:3])


def _raised(frame: Frame, height: float) -> Frame:
    return Frame(frame.to_global([0, 0, height]), frame.axes)


def _levelled(places: list[Place]) -> list[Place]:
    """Some programs place all storeys at one level, and tell them apart by their Elevation alone."""
    storeys = [place for place in places if place.kind == STOREY]
    if len(storeys) < 2 or np.ptp([storey.frame.origin[2] for storey in storeys]) > 1e-3:
        return places
    if len({storey.attributes.get("Elevation", 0) for storey in storeys}) == 1:
        return places
    return [
        replace(place, frame=_raised(place.frame, place.attributes.get("Elevation", 0))) for place in places
    ]
