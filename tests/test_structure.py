"""The rules that keep the project in shape."""

import ast
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import kingpost
from kingpost.checks.rules import RULES

ROOT = Path(__file__).parents[1]
BASE = {"errors", "eurocode", "limits", "materials", "maths", "memo", "packages", "progress", "version"}
MAY_IMPORT = {
    "maths": {"maths"},
    "materials": {"errors", "maths", "materials"},
    "eurocode": BASE,
    "model": {*BASE, "model"},
    "geometry": {*BASE, "model", "geometry"},
    "solver": {"maths", "solver"},
    "analysis": {*BASE, "model", "solver", "analysis"},
    "files": {*BASE, "model", "files"},
    "templates": {*BASE, "model", "templates"},
    "connect": {*BASE, "model", "geometry", "analysis", "templates", "connect"},
    "bridge": {*BASE, "model", "connect", "bridge"},
    "checks": {*BASE, "model", "geometry", "solver", "analysis", "checks"},
    "advice": {*BASE, "model", "geometry", "analysis", "checks", "advice"},
    "designing": {*BASE, "model", "geometry", "analysis", "templates", "connect", "checks", "designing"},
    "reports": {
        *BASE,
        "designing",
        "model",
        "analysis",
        "checks",
        "files",
        "solution",
        "geometry",
        "drawing",
        "advice",
        "reports",
    },
    "drawing": {*BASE, "model", "geometry", "checks", "drawing"},
    "shop": {*BASE, "model", "geometry", "checks", "files", "reports", "drawing", "shop"},
}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_in_the_core_point_backwards(package):
    used = {
        f"{name}.".split(".")[1]
        for name in imports(f"core/kingpost/{package}")
        if name.startswith("kingpost")
    }
    assert used <= MAY_IMPORT[package]


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("core", {"kingpost", "kingpost_ifc", "numpy", "scipy", "openpyxl", "ezdxf"}),
        ("ifc_export", {"kingpost", "kingpost_ifc", "numpy", "scipy", "ifcopenshell"}),
        (
            "freecad_workbench",
            {
                "kingpost",
                "kingpost_ifc",
                "numpy",
                "freecad",
                "FreeCAD",
                "FreeCADGui",
                "Part",
                "PySide",
                "pivy",
            },
        ),
    ],
)
def test_dependencies(folder, allowed):
    assert {name.split(".")[0] for name in imports(folder)} - sys.stdlib_module_names <= allowed


def test_the_workbench_holds_no_formulas():
    used = {name for name in imports("freecad_workbench") if name.startswith("kingpost.eurocode")}
    assert used <= {"kingpost.eurocode.annex", "kingpost.eurocode.factors"}


def test_nothing_can_be_imported_under_a_top_level_folders_name():
    assert not [*ROOT.glob("*/__init__.py"), *ROOT.glob("freecad_workbench/freecad/__init__.py")]


def test_the_add_on_has_the_packages_version():
    assert f"<version>{kingpost.__version__}</version>" in (ROOT / "package.xml").read_text()


def test_the_table_of_rules_lists_every_rule_as_it_is():
    rows = [
        [cell.strip() for cell in line.split("|")[1:-1]]
        for line in (ROOT / "docs/rules.md").read_text().splitlines()
        if line.startswith("| `")
    ]
    table = {row[0].strip("`"): row for row in rows}
    assert table.keys() == RULES.keys()
    for name, (_, _, clause, _, verified_by, provisional) in table.items():
        assert (clause, provisional == "yes") == (RULES[name].clause, RULES[name].provisional), name
        files = [ROOT / "tests/core" / f"test_{word}.py" for word in re.findall(r"\[(\w+)\]", verified_by)]
        assert any(f'"{name}"' in file.read_text() for file in files), name


def test_the_python_in_the_docs_runs(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(blocks)], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stderr, done.stdout.splitlines()[0]) == ("", "fail 1.065")


def test_one_wheel_holds_everything_and_works_alone(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        names = set(wheel.namelist())
    assert {
        "freecad/kingpost/init_gui.py",
        "freecad/kingpost/icons/beam.svg",
        "kingpost_ifc/exporter.py",
        "kingpost_ifc/kingpost.ids",
    } <= names
    assert "freecad/__init__.py" not in names
    script = "import kingpost as k; print(k.__file__, k.check(k.example('frame')).status)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "site", capture_output=True, text=True
    )
    assert done.stdout.split() == [str(tmp_path / "site/kingpost/__init__.py"), "pass"]
