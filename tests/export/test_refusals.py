"""Bad input to the export gives a message, and what was written before survives."""

import random
import re
import subprocess
import sys

import pytest

import kingpost
from builders import strut_joint, written
from ifc_reading import by_tag
from ifc_settings import House
from kingpost.cli import main
from kingpost_ifc import export

ON_MAP = ["--crs", "EPSG:25832", "--origin", "1", "2", "3"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    written(strut_joint(57.9), tmp_path / "model.json")
    for name in ("out.ifc", "out.bcf"):
        (tmp_path / name).write_text("earlier")
    text = House("IFC4", 1000).saved(tmp_path).read_text()
    (tmp_path / "half.ifc").write_text(text[: len(text) // 2])
    (tmp_path / "unitless.ifc").write_text(text.replace("LENGTHUNIT", "TIMEUNIT"))
    (tmp_path / "loop.ifc").write_text(
        re.sub(r"(#\d+)=IFCLOCALPLACEMENT\(\$", r"\1=IFCLOCALPLACEMENT(\1", text)
    )
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--architect", "half.ifc"], "half.ifc: is truncated"),
        (["--architect", "model.json"], "model.json: is no IFC file"),
        (["--architect", "none.ifc"], "none.ifc: cannot be read"),
        (["--architect", "unitless.ifc"], "unitless.ifc: has no length unit"),
        (["--architect", "loop.ifc"], "is defined by itself"),
        (["--architect", "./out.ifc"], "out.ifc: is the architect's file itself"),
        (["--architect", "house.ifc", "--bcf", "house.ifc"], "house.ifc: is the architect's file itself"),
        (["--bcf", "./out.ifc"], "out.ifc: is the IFC file itself"),
        (["--bcf", "model.json"], "model.json: is the model itself"),
        (["--bcf", "nowhere/out.bcf"], "out.bcf: cannot be written"),
        (["--storey", "one\ntwo"], "storey: must be one line of text"),
        (ON_MAP[:2], "needs both --crs and --origin"),
        (["--rotation", "0"], "needs both --crs and --origin"),
        (["--crs", "UTM", *ON_MAP[2:]], "place on the map: crs: must be an EPSG code"),
        ([*ON_MAP[:5], "nan"], "place on the map: height: must be"),
        ([*ON_MAP, "--map-unit", "yard"], "place on the map: unit: unknown value"),
    ],
)
def test_bad_options(folder, capsys, arguments, message):
    before = contents(folder)
    assert main(["export", "model.json", "out.ifc", "--bcf", "out.bcf", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert contents(folder) == before


@pytest.mark.parametrize("name", ["out.ifc", "out.bcf"])
def test_neither_file_is_replaced_if_one_is_read_only(folder, capsys, name):
    (folder / name).chmod(0o444)
    before = contents(folder)
    assert main(["export", "model.json", "out.ifc", "--bcf", "out.bcf"]) == 2
    assert f"{name}: cannot be written: it is read-only" in capsys.readouterr().err
    assert contents(folder) == before


@pytest.mark.parametrize("more", [[], ["--architect", "house.ifc"]])
def test_without_ifcopenshell(folder, more):
    script = "import sys; sys.modules['ifcopenshell'] = None; from kingpost.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "export", "model.json", "out.ifc", *more]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, (folder / "out.ifc").read_text()) == (2, "earlier")
    assert "needs the Python package ifcopenshell" in done.stderr


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_file_with_a_wrong_value_is_used_or_refused(tmp_path, schema):
    text, chance, outcomes = House(schema, 304.8).on_map(1000).file.to_string(), random.Random(1), set()
    values = list(re.finditer(r"(?<=[(,])(#\d+|'[^']*'|[-.\w$]+)(?=[,)])", text))
    for value in chance.sample([value for value in values if value.start() > text.index("DATA;")], 150):
        wrong = chance.choice(["$", "#1", "#4", "'text'", "0.", "-1.", "()", ".SOME.", "1.E300"])
        (tmp_path / "house.ifc").write_text(text[: value.start()] + wrong + text[value.end() :])
        try:
            export(kingpost.Model(), tmp_path / "out.ifc", architect=tmp_path / "house.ifc")
            outcomes.add(by_tag(tmp_path / "out.ifc")[0].schema)
        except kingpost.InputError as error:
            outcomes.add(str(error).partition(":")[0])
    assert outcomes == {"IFC4", str(tmp_path / "house.ifc")}
