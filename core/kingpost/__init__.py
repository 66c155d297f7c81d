"""Eurocode checks of timber structures, measured on the 3D model.

The names below are the public API. Modules inside the package are not.
"""

from kingpost.advice.columns.opinion import ColumnOpinion, column_opinion
from kingpost.advice.durability.findings import Durability, Finding
from kingpost.advice.durability.review import review_durability
from kingpost.advice.stress_field.field import StressField, stress_field
from kingpost.bridge.model import footbridge
from kingpost.checks.result import Check, Result, Verdict
from kingpost.checks.run import check
from kingpost.designing.outcome import JointDesign, MemberSize, Proposal, Redesign, Sizing
from kingpost.errors import InputError
from kingpost.examples import example
from kingpost.files.forces.importing import import_forces
from kingpost.files.model_file import load, save
from kingpost.model.bars import Buckling, Forces
from kingpost.model.basis import CableType, Combination, Material, Overrides, OwnAnnex, Settings
from kingpost.model.built_up import BuiltUp, Seam
from kingpost.model.connectors import Bearing, FastenerGroup, Load, Pin, Weld
from kingpost.model.deck import Deck
from kingpost.model.loading import (
    Analysis,
    AppliedLoad,
    Comfort,
    DeflectionLimit,
    Junction,
    LoadCase,
    Support,
)
from kingpost.model.machinings import Cut, Hole, Notch, Plywood, Reinforcement
from kingpost.model.members import Member
from kingpost.model.mesh import Mesh
from kingpost.model.shapes import Shape
from kingpost.model.span import Deflection, Span, SpanLoad
from kingpost.model.steel import Cable, Plate, SteelMember, SteelSolid, Tension
from kingpost.model.structure import Model
from kingpost.proposing import design, size_members
from kingpost.reporting import report
from kingpost.shop.delivery import export_shop
from kingpost.solution import Reaction, Solution, analyse
from kingpost.version import __version__

__all__ = [
    "Analysis",
    "AppliedLoad",
    "Bearing",
    "Buckling",
    "BuiltUp",
    "Cable",
    "CableType",
    "Check",
    "ColumnOpinion",
    "Combination",
    "Comfort",
    "Cut",
    "Deck",
    "Deflection",
    "DeflectionLimit",
    "Durability",
    "FastenerGroup",
    "Finding",
    "Forces",
    "Hole",
    "InputError",
    "JointDesign",
    "Junction",
    "Load",
    "LoadCase",
    "Material",
    "Member",
    "MemberSize",
    "Mesh",
    "Model",
    "Notch",
    "Overrides",
    "OwnAnnex",
    "Pin",
    "Plate",
    "Plywood",
    "Proposal",
    "Reaction",
    "Redesign",
    "Reinforcement",
    "Result",
    "Seam",
    "Settings",
    "Shape",
    "Sizing",
    "Solution",
    "Span",
    "SpanLoad",
    "SteelMember",
    "SteelSolid",
    "StressField",
    "Support",
    "Tension",
    "Verdict",
    "Weld",
    "__version__",
    "analyse",
    "check",
    "column_opinion",
    "design",
    "example",
    "export_shop",
    "footbridge",
    "import_forces",
    "load",
    "report",
    "review_durability",
    "save",
    "size_members",
    "stress_field",
]
