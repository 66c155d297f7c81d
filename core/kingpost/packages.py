"""The optional Python packages: importing one late, and saying how to get it."""

import sys
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from kingpost.errors import InputError


@dataclass(frozen=True)
class Package:
    versions: str
    serves: str
    first_used: str = ""
    """A module in it with compiled code, which may fail to load where the package itself does not."""


OPTIONAL = {
    "scipy": Package(
        ">=1.10", "the analysis, checking a model that has one, IFC import and stress fields", "sparse.linalg"
    ),
    # FreeCAD's own BIM workbench does not work with 0.9.
    "ifcopenshell": Package(">=0.8.1,<0.9", "IFC export and import", "geom"),
    "openpyxl": Package(">=3.0", "xlsx tables"),
    "ezdxf": Package(">=1.0", "writing DXF"),
}


def imported(module: str, work: str) -> Any:
    """A module of a package in OPTIONAL, or an InputError that says what `work` needs and how to get it."""
    name = module.partition(".")[0]
    try:
        return import_module(module)
    # One that was built for another numpy or system raises ValueError, AttributeError, OSError and more.
    except Exception as error:
        raise InputError(
            f"{work} needs the Python package {name}, which {fault(name, error)}. {remedy(name)}"
        ) from None


def fault(name: str, error: Exception) -> str:
    is_missing = isinstance(error, ModuleNotFoundError) and (error.name or "").partition(".")[0] == name
    return "is not installed" if is_missing else f"does not load ({' '.join(str(error).split())})"


def remedy(name: str) -> str:
    """Naming the numpy that is there keeps pip from replacing it, and from choosing what needs another."""
    wanted = f'"{name}{OPTIONAL[name].versions}" "numpy=={np.__version__}"'
    freecad = sys.modules.get("FreeCAD")
    if freecad is None:
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        return f"To get it, run: {python} -m pip install {wanted}"
    major, minor = sys.version_info[:2]
    # FreeCAD searches this folder last, so nothing in it hides a package that FreeCAD ships.
    folder = Path(freecad.getUserAppDataDir(), "AdditionalPythonPackages")
    if int(freecad.Version()[0]) >= 1:
        folder /= f"py{major}{minor}"
    return (
        f'To get it, run this in a terminal and restart FreeCAD: pip install --upgrade --target "{folder}"'
        f" --python-version {major}.{minor} --only-binary :all: {wanted}"
    )
