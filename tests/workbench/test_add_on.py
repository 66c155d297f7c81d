"""Kingpost as FreeCAD's users install it."""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD

import kingpost
from installations import ROOT, copy_of_project
from kingpost.files.document import run_in_freecad
from kingpost.packages import OPTIONAL

NAME = "Holzbau für Brücken (main)"


def test_a_clone_under_any_name_does_the_main_job_and_says_what_it_lacks(tmp_path):
    clone = copy_of_project(tmp_path / NAME)
    command = [ROOT / "scripts/in-freecad", Path(__file__).with_name("add_on_steps.py"), tmp_path, NAME]
    environment = os.environ | {"KINGPOST_ADD_ON": str(clone)}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr

    # The advised folder is searched, and only after FreeCAD's own packages.
    folder = (
        tmp_path / "home" / re.search(r'--target "(.*?)"', (tmp_path / "advice.txt").read_text("utf-8"))[1]
    )
    folder.mkdir(parents=True)
    for name in ("numpy", "only_here"):
        (folder / f"{name}.py").write_text("is_added = True")
    script = (
        "import numpy, only_here\nos.write(2, str([hasattr(numpy, 'is_added'), only_here.is_added]).encode())"
    )
    assert "[False, True]" in run_in_freecad(script, tmp_path / "home")


def test_freecad_reads_what_the_addon_manager_needs_from_package_xml():
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    assert (metadata.Name, metadata.Version) == ("Kingpost", kingpost.__version__)
    assert metadata.Description and metadata.Maintainer[0]["name"]
    assert (ROOT / metadata.License[0]["file"]).read_text().startswith(metadata.License[0]["name"])
    assert (ROOT / metadata.Icon).is_file()
    (workbench,) = metadata.Content["workbench"]
    start = ROOT / workbench.Subdirectory / "freecad/kingpost/init_gui.py"
    assert f"class {workbench.Classname}(" in start.read_text()


def test_package_xml_asks_only_for_what_the_addon_manager_may_install():
    """It refuses ifcopenshell, and in FreeCAD 0.20 then refuses the add-on, as it ignores `optional`."""
    depends = ElementTree.parse(ROOT / "package.xml").findall("{*}depend")
    optional = {name: {"type": "python", "optional": "true"} for name in OPTIONAL.keys() - {"ifcopenshell"}}
    assert {depend.text: depend.attrib for depend in depends} == {"numpy": {"type": "python"}} | optional
