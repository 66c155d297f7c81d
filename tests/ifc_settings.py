"""A synthetic architect's file: a turned site, a building on it, and three storeys. Arguments are in mm."""

import ifcopenshell
import ifcopenshell.guid

STOREYS = {"Keller": -2800, "Erdgeschoß 'EG'": 0, "Dach": 3000}


class House:
    def __init__(self, schema, unit):
        self.file, self.unit = ifcopenshell.file(schema=schema), unit
        self.new = self.file.create_entity
        self.context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes((0, 0, 0))
        )
        units = self.new("IfcUnitAssignment", [self._length_unit(unit)])
        self.project = self._rooted("IfcProject", UnitsInContext=units, RepresentationContexts=[self.context])
        self.site = self.add("IfcSite", "Plot", self.project, (40_000, -7000, 200), (0.6, 0.8, 0.0))
        building = self.add("IfcBuilding", "House", self.site, (3000, 1000, 300), (0.0, 1.0, 0.0))
        for name, level in STOREYS.items():
            self.add("IfcBuildingStorey", name, building, (0, 0, level), Elevation=level / unit)

    def add(self, kind, name, parent, origin=(0, 0, 0), x=(1.0, 0.0, 0.0), **attributes):
        placement = self.new(
            "IfcLocalPlacement", getattr(parent, "ObjectPlacement", None), self._axes(origin, x)
        )
        place = self._rooted(
            kind, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT", **attributes
        )
        self._rooted("IfcRelAggregates", RelatingObject=parent, RelatedObjects=[place])
        return place

    def on_map(self, map_unit, **factors):
        offsets = {"Eastings": 691e6, "Northings": 5335e6, "OrthogonalHeight": 520e3}
        figures = {name: value / map_unit for name, value in offsets.items()}
        figures |= {"XAxisAbscissa": 0.28, "XAxisOrdinate": -0.96, "Scale": self.unit / map_unit, **factors}
        if self.file.schema == "IFC2X3":
            self._property_set("ePSet_MapConversion", "IfcReal", figures)
            self._property_set("ePSet_ProjectedCRS", "IfcLabel", {"Name": "EPSG:25832"})
        else:
            crs = self.new("IfcProjectedCRS", "EPSG:25832", MapUnit=self._length_unit(map_unit))
            self.new(
                "IfcMapConversionScaled" if factors else "IfcMapConversion", self.context, crs, **figures
            )
        return self

    def saved(self, folder):
        self.file.write(str(folder / "house.ifc"))
        return folder / "house.ifc"

    def _rooted(self, kind, **attributes):
        return self.new(kind, GlobalId=ifcopenshell.guid.new(), **attributes)

    def _axes(self, origin, x=(1.0, 0.0, 0.0)):
        point = self.new("IfcCartesianPoint", [value / self.unit for value in origin])
        return self.new(
            "IfcAxis2Placement3D", point, *(self.new("IfcDirection", v) for v in ((0.0, 0.0, 1.0), x))
        )

    def _length_unit(self, size):
        prefixes = {1: "MILLI", 10: "CENTI", 1000: None}
        if size in prefixes:
            return self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefixes[size], Name="METRE")
        factor = self.new(
            "IfcMeasureWithUnit", self.new("IfcLengthMeasure", size / 1000), self._length_unit(1000)
        )
        exponents = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self.new(
            "IfcConversionBasedUnit", exponents, "LENGTHUNIT", {304.8: "foot", 25.4: "inch"}[size], factor
        )

    def _property_set(self, name, kind, values):
        entries = [
            self.new("IfcPropertySingleValue", key, None, self.new(kind, v)) for key, v in values.items()
        ]
        found = self._rooted("IfcPropertySet", Name=name, HasProperties=entries)
        self._rooted(
            "IfcRelDefinesByProperties", RelatedObjects=[self.project], RelatingPropertyDefinition=found
        )
