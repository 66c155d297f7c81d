"""Eurocode checks of timber structures, measured on the 3D model.

The names below are the public API. Modules inside the package are not.
"""

from kingpost.checks.result import Check, Result, Verdict
from kingpost.checks.run import check
from kingpost.errors import InputError
from kingpost.files.model_file import load, save
from kingpost.model.basis import CableType, Combination, Material, Overrides, Settings
from kingpost.model.connectors import Bearing, FastenerGroup, Load, Pin, Weld
from kingpost.model.members import Buckling, Cut, Deflection, Forces, Hole, Member, Notch
from kingpost.model.mesh import Mesh
from kingpost.model.steel import Cable, Plate, SteelSolid, Tension
from kingpost.model.structure import Model
from kingpost.templates.examples import example
from kingpost.version import __version__

__all__ = [
    "Bearing",
    "Buckling",
    "Cable",
    "CableType",
    "Check",
    "Combination",
    "Cut",
    "Deflection",
    "FastenerGroup",
    "Forces",
    "Hole",
    "InputError",
    "Load",
    "Material",
    "Member",
    "Mesh",
    "Model",
    "Notch",
    "Overrides",
    "Pin",
    "Plate",
    "Result",
    "Settings",
    "SteelSolid",
    "Tension",
    "Verdict",
    "Weld",
    "__version__",
    "check",
    "example",
    "load",
    "save",
]
