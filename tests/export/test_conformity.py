"""Both schemas, buildingSMART's rules and the IDS, on each ifcopenshell; and that each test can fail."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest

import kingpost
from builders import strut_joint
from ifc_conformity import ON_A_MAP, schema_errors, unmet_specifications
from ifc_models import MACHINED, ODD_MODELS, exported
from ifc_reading import verdict
from ifc_rules import RULES, broken_rules
from kingpost.cli import main
from kingpost.examples import EXAMPLES
from kingpost_ifc.exporter import IDS

TESTS = Path(__file__).parents[1]
OLDER = {version: TESTS.parent / ".venv-ifcopenshell" / version for version in ("0.8.1", "0.8.4")}
FAULTLESS = {"IFC4": {}, "IFC4X3_ADD2": {}}


def checked_file(model, folder):
    path = folder / "checked.pickle"
    path.write_bytes(pickle.dumps((model, kingpost.check(model))))
    return path


def conformity(checked, *python_path):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, python_path))}
    command = [sys.executable, TESTS / "ifc_conformity.py", checked]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_on_every_version(tmp_path, name):
    checked = checked_file(kingpost.example(name), tmp_path)
    assert conformity(checked) == {"version": ifcopenshell.version, "faults": FAULTLESS}
    for version, folder in OLDER.items():
        if not folder.exists():
            pytest.skip(
                f"only {ifcopenshell.version} is tested; scripts/setup-ifcopenshell installs {version}"
            )
        assert conformity(checked, folder) == {"version": version, "faults": FAULTLESS}


@pytest.mark.parametrize("name", ODD_MODELS)
def test_odd_models(tmp_path, name):
    assert conformity(checked_file(kingpost.Model(**ODD_MODELS[name]), tmp_path))["faults"] == FAULTLESS


@pytest.fixture(scope="module")
def sound_text(tmp_path_factory):
    data = strut_joint(57.9, strut=MACHINED)
    file, _ = exported(data, tmp_path_factory.mktemp("sound"), schema="IFC4X3", georeference=ON_A_MAP)
    assert (broken_rules(file), unmet_specifications(file)) == ({}, [])
    return file.to_string()


def setting(kind, attribute, value, index=0):
    """`value` may be a function of the entity."""

    def spoil(file):
        entity = file.by_type(kind)[index]
        setattr(entity, attribute, value(entity) if callable(value) else value)

    return spoil


def removing(*kinds):
    return lambda file: [file.remove(entity) for kind in kinds for entity in file.by_type(kind)]


def renaming(old):
    def spoil(file):
        for entity in file.by_type("IfcPropertySingleValue") + file.by_type("IfcPhysicalQuantity"):
            entity.Name = entity.Name.replace(old, "Other")

    return spoil


def calling_it_passed(file):
    properties = file.by_id(verdict(file.by_type("IfcBeam")[0])["id"]).HasProperties
    next(entry for entry in properties if entry.Name == "Status").NominalValue = file.createIfcLabel("pass")


def containing_a_plate(file):
    relation = file.by_type("IfcRelContainedInSpatialStructure")[0]
    relation.RelatedElements += (file.by_type("IfcPlate")[0],)


def crossing_a_profile(file):
    curve = file.by_type("IfcArbitraryProfileDefWithVoids")[-1].InnerCurves[0]
    curve.Points.CoordList = [(u + 1e4, v) for u, v in curve.Points.CoordList]


def as_a_box(source):
    source.MappedRepresentation.RepresentationIdentifier = "Box"
    return source.MappedRepresentation


def doubled(points):
    return (points.CoordList[1], *points.CoordList[1:])


BREAKING = {
    "IFC102": setting("IfcBuildingStorey", "Elevation", 0.0),
    "OJT001": setting("IfcMechanicalFastener", "PredefinedType", "BOLT"),
    "PSE001": renaming("LoadBearing"),
    "PSE002": setting("IfcPropertySet", "Name", "PSET_Kingpost"),
    "QTY001": setting("IfcElementQuantity", "MethodOfMeasurement", None),
    "SPS003": containing_a_plate,
    "SPS007": removing("IfcRelContainedInSpatialStructure"),
    "OJP001": setting("IfcPlate", "ObjectPlacement", lambda plate: plate.Decomposes[0][4].ObjectPlacement),
    "GEM001": setting("IfcTriangulatedFaceSet", "CoordIndex", lambda faces: faces.CoordIndex[1:]),
    "GEM111": setting("IfcCartesianPointList3D", "CoordList", doubled),
    "GEM112": setting("IfcIndexedPolyCurve", "Segments", lambda curve: curve.Segments[1:]),
    "BRP003": setting("IfcTriangulatedFaceSet", "CoordIndex", [(1, 1, 2)]),
    "SWE001": crossing_a_profile,
    "GEM051": setting("IfcProject", "RepresentationContexts", ()),
    "GEM052": setting("IfcShapeRepresentation", "RepresentationIdentifier", "Box", -1),
    "MPD001": setting("IfcRepresentationMap", "MappedRepresentation", as_a_box),
    "GRF003": removing("IfcMapConversion", "IfcProjectedCRS"),
    "GRF004": setting("IfcProjectedCRS", "Name", "UTM 32"),
    "GRF005": setting("IfcMapConversion", "Scale", 1.0),
    "PJS003": setting("IfcBeam", "GlobalId", "4" * 22),
}


@pytest.mark.parametrize("rule", sorted(RULES.keys() - {"IFC101"}))
def test_each_rule_can_fail(sound_text, rule):
    file = ifcopenshell.file.from_string(sound_text)
    BREAKING[rule](file)
    assert list(RULES[rule](file))


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_the_express_rules_can_fail(sound_text):
    file = ifcopenshell.file.from_string(sound_text)
    file.by_type("IfcElementAssembly")[0].ObjectType = None
    assert "CorrectPredefinedType" in schema_errors(file)[0]


UNMET = {
    "The project states its status and design basis": renaming("Basis"),
    "Every element has a name, a tag, a status and its design basis": setting("IfcPlate", "Tag", None),
    "A checked element names its governing rule": renaming("GoverningClause"),
    "An element that is overloaded fails": calling_it_passed,
    "Every part has a material": removing("IfcRelAssociatesMaterial"),
    "Members and joints are in the spatial structure": removing("IfcRelContainedInSpatialStructure"),
    "Members bear load and have a length": renaming("Length"),
    "Plates bear load and have a thickness and a volume": renaming("Width"),
    "Fastener types have a diameter and a length": setting(
        "IfcMechanicalFastenerType", "NominalLength", None
    ),
    "Bolts have a thread": renaming("ThreadDiameter"),
    "Bolts, dowels, pins and welds belong to a joint": removing("IfcRelAggregates"),
}


@pytest.mark.parametrize("specification", UNMET)
def test_each_specification_can_fail(sound_text, specification):
    file = ifcopenshell.file.from_string(sound_text)
    UNMET[specification](file)
    assert specification in unmet_specifications(file)
    assert IDS.read_text().count("<specification ") == len(UNMET)


def test_the_command_line_gives_the_ids(tmp_path):
    assert main(["ids", str(tmp_path / "out.ids")]) == 0
    assert (tmp_path / "out.ids").read_bytes() == IDS.read_bytes()
