"""Installed by pip, with and without the optional packages."""

import re
import subprocess
import sys
from email import message_from_bytes
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
from packaging.requirements import Requirement

import kingpost
from installations import ROOT, Environment, copy_of_project
from kingpost.packages import OPTIONAL

GALLOWS = ROOT / "tests/workbench/stored/version-1-analysis.json"
ONLY_KINGPOST = [f"kingpost-{kingpost.__version__}"]
# Debian 12 and 13, and the official installers, whose ifcopenshell 0.8.0 calls itself 0.0.0.
SHIPPED = {
    "numpy": ("1.24.2", "1.26.4", "2.2.4"),
    "scipy": ("1.10.1", "1.15.3"),
    "ifcopenshell": ("0.0.0", "0.8.0", "0.8.2", "0.8.4"),
    "lxml": ("4.9.2", "5.4.0"),
}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def assert_does_the_main_job(environment):
    assert environment.run("kingpost", "example", "frame-as-published", "frame.json").returncode == 0
    checked = environment.run("kingpost", "check", "frame.json")
    assert (checked.returncode, "Highest utilisation 1.065" in checked.stdout) == (1, True), checked.stderr
    assert environment.run("kingpost", "export", "frame.json", "frame.ifc").returncode == 0
    assert "Right strut" in (environment.folder / "frame.ifc").read_text()


def assert_the_doctor_finds_everything(environment):
    report = environment.run("kingpost", "doctor").stdout
    assert f"{kingpost.__version__} in {environment.site / 'kingpost'}\n" in report
    assert re.search(r"^FreeCAD +\d+\.\d+\.\d+, .*freecadcmd$", report, re.MULTILINE | re.IGNORECASE)
    assert f"{np.__version__} in {environment.packages / 'numpy'}\n" in report


def test_the_wheel(tmp_path, wheel):
    environment = Environment(tmp_path / "my environment")
    assert environment.install(wheel) == ONLY_KINGPOST
    assert_does_the_main_job(environment)
    assert_the_doctor_finds_everything(environment)
    document = environment.run("kingpost", "check", GALLOWS.with_name("version-2-analysis.FCStd"))
    assert "Highest utilisation" in document.stdout, document.stderr


def test_a_git_url(tmp_path):
    repository = copy_of_project(tmp_path / "repository")
    git = ["git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "All"]):
        subprocess.run([*git, *arguments], cwd=repository, check=True, capture_output=True)
    environment = Environment(tmp_path / "environment")
    assert environment.install(f"git+{repository.as_uri()}") == ONLY_KINGPOST
    assert_does_the_main_job(environment)


def test_the_wheel_accepts_what_freecad_ships(wheel):
    with ZipFile(wheel) as archive:
        name = next(name for name in archive.namelist() if name.endswith("/METADATA"))
        required = [
            Requirement(line) for line in message_from_bytes(archive.read(name)).get_all("Requires-Dist")
        ]
    pairs = [(wanted, shipped) for wanted in required for shipped in SHIPPED.get(wanted.name, ())]
    assert {wanted.name for wanted, _ in pairs} >= {"numpy", "scipy", "ifcopenshell"}
    assert [(wanted, shipped) for wanted, shipped in pairs if shipped not in wanted.specifier] == []


@pytest.fixture(scope="module")
def bare(tmp_path_factory, wheel):
    """With numpy alone."""
    environment = Environment(tmp_path_factory.mktemp("bare"), without=(*OPTIONAL, "lxml"))
    environment.install("--no-deps", wheel)
    kingpost.save(kingpost.example("truss-node"), environment.folder / "node.json")
    openpyxl.Workbook().save(environment.folder / "forces.xlsx")
    return environment


def test_checking_needs_only_numpy(bare):
    done = bare.run("kingpost", "check", "node.json", "--json", "result.json")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("package", "arguments"),
    [
        ("scipy", ["analyse", GALLOWS]),
        ("scipy", ["check", GALLOWS]),
        ("ifcopenshell", ["export", "node.json", "node.ifc"]),
        ("openpyxl", ["check", "node.json", "--forces", "forces.xlsx"]),
    ],
)
def test_a_missing_package_stops_its_command_and_says_how_to_get_it(bare, package, arguments):
    done = bare.run("kingpost", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    assert f"needs the Python package {package}, which is not installed" in done.stderr
    assert f'{bare.folder}/bin/python -m pip install "{package}' in done.stderr
    assert f'"numpy=={np.__version__}"' in done.stderr


def test_the_doctor_names_what_is_off(bare):
    done = bare.run("kingpost", "doctor", PATH="")
    rows = dict(line.split(maxsplit=1) for line in done.stdout.partition("\n\n")[0].splitlines())
    assert [rows[name] for name in OPTIONAL] == ["is not installed"] * len(OPTIONAL)
    assert (done.returncode, rows["FreeCAD"]) == (0, "is not found")
    assert done.stdout.count("Off: ") == len(OPTIONAL) + 1
    assert all(f'pip install "{name}' in done.stdout for name in OPTIONAL)


def test_a_package_that_is_there_but_broken(bare, tmp_path):
    (tmp_path / "scipy.py").write_text("raise ValueError('numpy.dtype size changed')")
    for arguments in (["doctor"], ["analyse", GALLOWS]):
        done = bare.run("kingpost", *arguments, PYTHONPATH=str(tmp_path))
        assert "does not load (numpy.dtype size changed)" in done.stdout + done.stderr
        assert "Traceback" not in done.stderr
