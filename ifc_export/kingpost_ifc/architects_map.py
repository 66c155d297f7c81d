"""The length unit and the map conversion of an architect's file."""

from collections.abc import Mapping
from math import isclose
from typing import Any

from kingpost.errors import InputError
from kingpost_ifc.project import LONGEST_LABEL, Entity
from kingpost_ifc.setting import MAP_UNITS, Conversion

Unit = tuple[str, float]
"""Its name, and its size in mm."""
METRE: Unit = ("metre", 1000.0)
LARGEST = 1e15
CRS_WORDS = ("Name", "Description", "GeodeticDatum", "VerticalDatum", "MapProjection", "MapZone")
OFFSETS = ("Eastings", "Northings", "OrthogonalHeight")
OTHER_FIGURES = ("XAxisAbscissa", "XAxisOrdinate", "FactorX", "FactorY", "FactorZ")
UNIT_WORDS = MAP_UNITS | {"meter": 1000.0, "m": 1000.0, "millimetre": 1.0, "millimeter": 1.0, "mm": 1.0}


def measure(value: Any) -> float:
    if not abs(number := float(value)) < LARGEST:
        raise InputError(f"is damaged: {number:g} is too large for a length or a factor")
    return number


def length_unit(project: Entity) -> Unit:
    units = project.UnitsInContext.Units if project.UnitsInContext else ()
    for unit in units:
        if getattr(unit, "UnitType", None) == "LENGTHUNIT":
            return _unit(unit)
    raise InputError("has no length unit")


def _unit(unit: Entity) -> Unit:
    from ifcopenshell.util.unit import get_prefix_multiplier

    if unit.is_a("IfcSIUnit"):
        return f"{unit.Prefix or ''}metre".lower(), 1000.0 * get_prefix_multiplier(unit.Prefix)
    factor = unit.ConversionFactor
    size = measure(factor.ValueComponent.wrappedValue) * _unit(factor.UnitComponent)[1]
    if size < 1 / LARGEST:
        raise InputError(f'its unit "{unit.Name}" has no size')
    return str(unit.Name), size


def conversion_in(file: Any, context: Entity, unit: Unit) -> Conversion | None:
    """The same conversion for a model in mm: only Scale changes, as the offsets are in the map's unit."""
    if file.schema == "IFC2X3":
        figures, crs = (_by_convention(file, name) for name in ("MapConversion", "ProjectedCRS"))
        word = str(crs.get("MapUnit")).strip().lower()
        map_unit = (word, UNIT_WORDS[word]) if word in UNIT_WORDS else None
        return _converted(figures, crs, map_unit, unit) if figures else None
    operations = file.by_type("IfcCoordinateOperation")
    if not operations:
        return None
    operation = max(operations, key=lambda found: found.SourceCRS == context)
    target = operation.TargetCRS
    if not target.is_a("IfcProjectedCRS"):
        raise InputError("is georeferenced by latitude and longitude; only a projected CRS can be taken over")
    crs = target.get_info()
    crs["Text"] = next((str(text.WellKnownText) for text in getattr(target, "WellKnownText", ())), None)
    figures = operation.get_info()
    if operation.is_a("IfcRigidOperation"):
        shift = (
            operation.FirstCoordinate.wrappedValue,
            operation.SecondCoordinate.wrappedValue,
            operation.Height,
        )
        figures = dict(zip(OFFSETS, shift, strict=True))
    return _converted(figures, crs, _unit(target.MapUnit) if target.MapUnit else None, unit)


def _by_convention(file: Any, name: str) -> dict[str, Any]:
    """IFC2X3 has no such entities, so programs put a property set on the project or the site."""
    from ifcopenshell.util.element import get_psets

    for owner in (*file.by_type("IfcProject"), *file.by_type("IfcSite")):
        for title, values in get_psets(owner).items():
            if str(title).lower() == f"epset_{name.lower()}":
                return values
    return {}


def _converted(
    figures: Mapping[str, Any], crs: Mapping[str, Any], map_unit: Unit | None, unit: Unit
) -> Conversion:
    scale = measure(figures.get("Scale") or 1) / unit[1]
    if map_unit is None and not isclose(unit[1], 1):
        # Left out again, the map's unit would be read as the export's mm.
        map_unit = next(
            (found for found in (unit, METRE) if isclose(found[1] * scale, 1, rel_tol=0.01)), None
        )
    return Conversion(
        {"Name": "unknown"} | {name: str(crs[name])[:LONGEST_LABEL] for name in CRS_WORDS if crs.get(name)},
        map_unit,
        {name: measure(figures.get(name) or 0) for name in OFFSETS}
        | {name: measure(figures[name]) for name in OTHER_FIGURES if figures.get(name) is not None}
        | {"Scale": scale},
        crs.get("Text"),
    )
