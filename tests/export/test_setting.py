"""Storeys and the place on the map: one's own, and those of an architect's file."""

from math import cos, radians, sin
from pathlib import Path
from zipfile import ZipFile

import ifcopenshell
import numpy as np
import pytest
from ifcopenshell.util.element import get_container
from ifcopenshell.util.geolocation import auto_xyz2enh
from ifcopenshell.util.placement import get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale
from pytest import approx

from builders import model, strut_joint, timber, written
from ifc_conformity import schema_errors, unmet_specifications
from ifc_models import exported
from ifc_reading import by_tag, triangles
from ifc_rules import broken_rules
from ifc_settings import House
from kingpost import InputError
from kingpost.cli import main
from kingpost_ifc import Georeference

SAMPLE = Path(__file__).parents[3] / "shared/samples/Building-Structural.ifc"
POINT = np.array([12_345.0, -6_789.0, 2_500.0])


def places(file):
    """The name and the global placement in mm, by GlobalId."""
    found, size = {}, calculate_unit_scale(file) * 1000
    for place in file.by_type("IfcSpatialStructureElement"):
        matrix = get_local_placement(place.ObjectPlacement)
        found[place.GlobalId] = place.Name, (matrix[:3] * [1, 1, 1, size]).ravel().tolist()
    return found


def assert_same_setting(theirs, ours):
    assert places(ours) == {key: (name, approx(at, abs=1e-5)) for key, (name, at) in places(theirs).items()}
    their_point = POINT / 1000 / calculate_unit_scale(theirs)
    assert auto_xyz2enh(ours, *POINT) == approx(auto_xyz2enh(theirs, *their_point), abs=1e-5, rel=0)


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
@pytest.mark.parametrize(
    ("theirs", "unit", "map_unit"),
    [
        ("IFC2X3", 304.8, 1000),
        ("IFC4", 1000, 1000),
        ("IFC4", 10, 304.8),
        ("IFC4", 1, 1),
        ("IFC4X3_ADD2", 25.4, 1000),
    ],
)
def test_parts_land_where_they_are_in_the_world_and_on_the_map(tmp_path, schema, theirs, unit, map_unit):
    house = House(theirs, unit).on_map(map_unit)
    _, alone = exported(strut_joint(), tmp_path)
    file, elements = exported(strut_joint(), tmp_path, schema=schema, architect=house.saved(tmp_path))
    assert_same_setting(house.file, file)
    for tag in ("strut", "front", "bolts/3"):
        assert np.sort(triangles(elements[tag]), None) == approx(
            np.sort(triangles(alone[tag]), None), abs=1e-4
        )
    assert (broken_rules(file), file.by_type("IfcProjectedCRS")[0].Name) == ({}, "EPSG:25832")
    levels = [storey.Elevation for storey in file.by_type("IfcBuildingStorey")]
    assert levels == (approx([-2800, 0, 3000]) if schema == "IFC4" else [None] * 3)


def test_an_omitted_map_unit_stays_the_architects_own(tmp_path):
    house = House("IFC4", 1000).on_map(1000)
    house.file.by_type("IfcProjectedCRS")[0].MapUnit = house.file.by_type("IfcMapConversion")[0].Scale = None
    file, _ = exported({}, tmp_path, architect=house.saved(tmp_path))
    assert_same_setting(house.file, file)
    assert (file.by_type("IfcProjectedCRS")[0].MapUnit.Prefix, broken_rules(file)) == (None, {})


def test_a_map_that_is_scaled_along_each_axis(tmp_path):
    house = House("IFC4X3_ADD2", 1000).on_map(1000, FactorX=0.9996, FactorY=0.9996, FactorZ=1.0)
    assert_same_setting(
        house.file, exported({}, tmp_path, schema="IFC4X3", architect=house.saved(tmp_path))[0]
    )
    with pytest.raises(InputError, match="only IFC4X3"):
        exported({}, tmp_path, architect=house.saved(tmp_path))
    house.file.by_type("IfcMapConversion")[0].FactorZ = 0.9996
    assert_same_setting(house.file, exported({}, tmp_path, architect=house.saved(tmp_path))[0])


def storeys_of(data, folder, **options):
    _, elements = exported(data, folder, **options)
    return {tag: get_container(element).Name for tag, element in elements.items()}


@pytest.mark.parametrize("by_elevation", [False, True])
def test_each_part_is_in_the_storey_at_its_level(tmp_path, by_elevation):
    """The floors are at z = -2300, 500 and 3500."""
    house = House("IFC4", 1000)
    for storey in house.file.by_type("IfcBuildingStorey") if by_elevation else ():
        storey.ObjectPlacement.RelativePlacement.Location.Coordinates = (0.0, 0.0, 0.0)
    data = strut_joint()
    data["members"] += [
        timber("pile", 100, angle=90, before=0, centre=(0, 1000, -9000)),
        timber("column", 100, angle=90, before=100, after=7000, centre=(0, 2000, 500)),
        timber("joist", 100, 200, centre=(0, 3000, 3400)),
        timber("sill", 100, 60, centre=(0, 4000, 3530)),
    ]
    found = storeys_of(data, tmp_path, architect=house.saved(tmp_path))
    expected = ["Keller"] * 3 + ["Erdgeschoß 'EG'"] * 2 + ["Dach"]
    assert [found[tag] for tag in ("pile", "strut", "bolts/1", "column", "joist", "sill")] == expected
    assert set(storeys_of(data, tmp_path, architect=house.saved(tmp_path), storey="Dach").values()) == {
        "Dach"
    }


def test_of_two_buildings_one_must_be_named(tmp_path):
    house, data = House("IFC4", 1), model(timber("beam", 100))
    barn = house.add("IfcBuilding", "Barn", house.site)
    loft = house.add("IfcBuildingStorey", "Dach", barn)
    path = house.saved(tmp_path)
    for storey, message in (
        (None, 'house.ifc: there are 2 buildings; as the storey, name one of "House", "Barn"'),
        ("Dach", 'name one of "House/Dach", "Barn/Dach"'),
        ("keler", 'did you mean "Keller"'),
    ):
        with pytest.raises(InputError, match=message):
            exported(data, tmp_path, architect=path, storey=storey)
    for storey in ("Barn", "Barn/Dach", loft.GlobalId):
        _, elements = exported(data, tmp_path, architect=path, storey=storey)
        assert get_container(elements["beam"]).GlobalId == loft.GlobalId


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(("schema", "kind"), [("IFC4", "IfcBuildingStorey"), ("IFC4X3", "IfcBridgePart")])
def test_a_bridge_and_its_parts(tmp_path, schema, kind):
    house = House("IFC4X3_ADD2", 1000).on_map(304.8)
    bridge = house.add("IfcBridge", "Bridge", house.site, PredefinedType="GIRDER")
    house.add("IfcBridgePart", "Deck", bridge, UsageType="LONGITUDINAL", PredefinedType="DECK")
    file, elements = exported(
        strut_joint(), tmp_path, schema=schema, architect=house.saved(tmp_path), storey="Deck"
    )
    assert_same_setting(house.file, file)
    assert (get_container(elements["strut"]).is_a(), schema_errors(file), unmet_specifications(file)) == (
        kind,
        [],
        [],
    )


@pytest.mark.skipif(not SAMPLE.exists(), reason="buildingSMART's sample is not beside this clone")
def test_buildingsmarts_sample(tmp_path):
    file, elements = exported(strut_joint(), tmp_path, architect=SAMPLE)
    assert_same_setting(ifcopenshell.open(str(SAMPLE)), file)
    assert (get_container(elements["strut"]).Name, broken_rules(file)) == ("00 groundfloor", {})


def test_a_place_on_the_map_is_given_and_never_invented(tmp_path):
    command = ["export", written(strut_joint(), tmp_path / "model.json"), str(tmp_path / "model.ifc")]
    assert main([*command, "--storey", "Über Grund"]) == 0
    file, elements = by_tag(command[2])
    assert (list(broken_rules(file)), get_container(elements["strut"]).Name) == (["GRF003"], "Über Grund")
    for unit, size in (("metre", 1000), ("US survey foot", 304.800609601)):
        on_map = ["--crs", "epsg:2263", "--origin", "691000", "5335000", "-3.5", "--rotation", "30"]
        assert main([*command, *on_map, "--map-unit", unit]) == 0
        file, _ = by_tag(command[2])
        expected = 691_000 + 10 * cos(radians(30)), 5_335_000 + 10 * sin(radians(30)), -1.5
        assert auto_xyz2enh(file, 10 * size, 0, 2 * size) == approx(expected, abs=1e-6, rel=0)
        assert broken_rules(file) == {}


def test_a_crs_may_be_added_to_a_file_that_has_none(tmp_path):
    house, place = House("IFC4", 1), Georeference(crs="EPSG:2056", eastings=2.6e6, northings=1.2e6, height=0)
    file, _ = exported({}, tmp_path, architect=house.saved(tmp_path), georeference=place)
    assert (file.by_type("IfcProjectedCRS")[0].Name, len(places(file))) == ("EPSG:2056", 5)
    with pytest.raises(InputError, match="has a place on the map already"):
        exported({}, tmp_path, architect=house.on_map(1000).saved(tmp_path), georeference=place)


def test_zipped_files_in_and_out(tmp_path):
    house, source = House("IFC2X3", 1000).on_map(1000), written(strut_joint(), tmp_path / "model.json")
    with ZipFile(tmp_path / "house.ifczip", "w") as archive:
        archive.write(house.saved(tmp_path), "house.ifc")
    out = tmp_path / "model.ifczip"
    assert main(["export", source, str(out), "--schema", "ifc4x3", "--architect", archive.filename]) == 0
    assert_same_setting(house.file, ifcopenshell.open(str(out)))
