"""The command that exports IFC, in FreeCAD's own window."""

import subprocess
from pathlib import Path
from zipfile import ZipFile

from ifcopenshell.util.element import get_container

from ifc_reading import by_tag


def test_options_are_used_and_remembered(tmp_path):
    here = Path(__file__).parent
    command = [here.parents[1] / "scripts/in-freecad", here / "export_steps.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    file, elements = by_tag(tmp_path / "joint.ifc")
    assert (file.schema, get_container(elements["strut"]).Name) == ("IFC4X3", "Dach")
    assert file.by_type("IfcMapConversion")[0].Eastings == 691_000.125
    with ZipFile(tmp_path / "joint.bcf") as archive:
        assert any(name.endswith("markup.bcf") for name in archive.namelist())
    assert [path.read_text() for path in tmp_path.glob("taken.*")] == ["somebody's comments"]
