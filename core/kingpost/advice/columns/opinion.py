"""A column beside the tangent-modulus curve and the second-order N-M diagram."""

from dataclasses import dataclass

import numpy as np

from kingpost.advice.columns.interaction import Interaction
from kingpost.advice.columns.theories import tangent_modulus_share
from kingpost.advice.members import chosen_row, loaded_member
from kingpost.analysis.composite import Composite
from kingpost.checks.diagram import peak
from kingpost.checks.members.built_up import AXES, Pieces
from kingpost.checks.members.loaded import Loaded
from kingpost.checks.members.stability import Stability
from kingpost.checks.members.stresses import Stresses
from kingpost.checks.subject import KILO, MEGA
from kingpost.errors import InputError, located
from kingpost.eurocode import members as ec5
from kingpost.eurocode.built_up import ULTIMATE_SLIP
from kingpost.maths.vectors import Array, Numbers
from kingpost.model.structure import Model

PLOTTED_SLENDERNESS = 200.0


@dataclass(frozen=True, eq=False, kw_only=True)
class SecondOrder:
    """Design values in kN and kNm. A utilisation is 1 over the factor by which all forces may grow."""

    M: float
    """About the strong axis."""
    M_weak: float
    utilisation: float
    eurocode_utilisation: float
    curve: Array
    """Rows of N and M at which it fails, with `M_weak` as it is."""
    eurocode_curve: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnOpinion:
    """Advice, about the more slender `axis`. Forces are design values in kN, and compression is positive."""

    member: str
    combination: str
    axis: str
    slenderness: float
    """With rigid joints."""
    B: float
    """The square of that over the effective slenderness; 1 in a solid column."""
    N: float
    crushing: float
    """A f_c,0,d."""
    tangent_modulus: float
    eurocode: float
    """These two are resistances to N alone."""
    curves: Array
    """Rows of slenderness, F_cr / F_u and k_c."""
    second_order: SecondOrder | None
    """Only for a solid rectangle without notches."""


def column_opinion(model: Model, member: str, combination: str | None = None) -> ColumnOpinion:
    """Second opinions on a straight timber member in compression; by default in its worst combination.

    Raises InputError.
    """
    loaded = loaded_member(model, member)
    with located(f'members "{member}"'):
        return _opinion(loaded, combination)


def _opinion(loaded: Loaded, combination: str | None) -> ColumnOpinion:
    member, timber = loaded.member, loaded.f.timber
    if not member.form.is_plain or member.deck:
        raise InputError(
            "the theories of columns are for straight members of constant depth, and not for decks"
        )
    N = peak(np.maximum(-loaded.forces.N, 0))[:, 0]
    if not N.any():
        raise InputError("is never in compression")
    stability = None if member.built_up else Stability(Stresses(loaded))
    area, rigid, effective = _solid(stability) if stability else _built_up(loaded)
    crushing = area * loaded.f.compression[:, 0]
    severity = N / crushing / tangent_modulus_share(effective.max(1), timber.E_005, timber.f_c0k)
    interaction = Interaction(stability) if stability and not member.is_round and not member.notches else None
    if interaction:
        severity = interaction.utilisations(interaction.column.holds) * (N > 0)
    row = chosen_row(loaded, combination, severity)
    if not N[row]:
        raise InputError(f'is not in compression in "{combination}"')
    axis = int(effective[row].argmax())
    slenderness = float(rigid[axis])
    B = float(slenderness / effective[row, axis]) ** 2 if slenderness else 1.0

    def shares(slenderness: Numbers) -> tuple[Numbers, Numbers]:
        relative = ec5.relative_slenderness(slenderness / B**0.5, timber.f_c0k, timber.E_005)
        return tangent_modulus_share(slenderness, timber.E_005, timber.f_c0k, B), ec5.k_c(
            relative, timber.family
        )

    plotted = np.linspace(0, max(PLOTTED_SLENDERNESS, 1.1 * slenderness), 201)
    tangent_modulus, eurocode = (float(share * crushing[row] / KILO) for share in shares(slenderness))
    return ColumnOpinion(
        member=member.id,
        combination=loaded.design.combinations[row],
        axis=AXES[axis],
        slenderness=slenderness,
        B=B,
        N=float(N[row] / KILO),
        crushing=float(crushing[row] / KILO),
        tangent_modulus=tangent_modulus,
        eurocode=eurocode,
        curves=np.column_stack([plotted, *shares(plotted)]),
        second_order=_second_order(interaction, row) if interaction else None,
    )


def _solid(stability: Stability) -> tuple[float, Array, Array]:
    """The area, the slenderness about y and z, and the effective one for each combination."""
    timber = stability.f.timber
    slenderness = stability.slenderness / ec5.relative_slenderness(1.0, timber.f_c0k, timber.E_005)
    return float(stability.sections.A.min()), slenderness, np.tile(slenderness, (len(stability.c), 1))


def _built_up(loaded: Loaded) -> tuple[float, Array, Array]:
    pieces = Pieces(loaded, ULTIMATE_SLIP)
    inertias = [Composite(loaded.member, loaded.f.timber, axis, np.inf, 1).inertia for axis in AXES]
    effective = np.hstack([np.broadcast_to(own, pieces.pressure.shape) for own in pieces.slenderness])
    return pieces.area, pieces.lengths * np.sqrt(pieces.area / np.array(inertias)), effective


def _second_order(interaction: Interaction, row: int) -> SecondOrder:
    theory, eurocode = interaction.column.holds, interaction.meets_eurocode
    _, M, M_weak = (interaction.forces[row] / MEGA).tolist()
    return SecondOrder(
        M=M,
        M_weak=M_weak,
        utilisation=float(interaction.utilisations(theory)[row]),
        eurocode_utilisation=float(interaction.utilisations(eurocode)[row]),
        curve=interaction.curve(theory, row) / (KILO, MEGA),
        eurocode_curve=interaction.curve(eurocode, row) / (KILO, MEGA),
    )
