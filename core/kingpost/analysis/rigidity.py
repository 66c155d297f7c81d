"""EA, GA_y, GA_z, GJ, EI_y and EI_z of members, shaped (stations, 6)."""

import numpy as np

from kingpost.analysis.composite import Composite, bending_length
from kingpost.analysis.sections import Sections
from kingpost.materials.profiles import Profile
from kingpost.materials.steel import SHEAR_MODULUS, YOUNGS_MODULUS
from kingpost.materials.timber import Timber
from kingpost.maths.vectors import Array, Numbers
from kingpost.model.members import Member

SHEAR_FACTOR = 1.2


def of_timber(member: Member, timber: Timber, x: Array, softening: float = 1.0) -> Array:
    """`softening` is that of the joints in a built-up member."""
    sections = Sections(member, x)
    area, I_y, I_z = sections.A, sections.I_y, sections.I_z
    across_y = across_z = 1.5 * sections.shear_area / SHEAR_FACTOR
    torsion = I_y + I_z if member.is_round else _torsion_constant(sections.b, sections.h)
    if member.built_up:
        about_y, about_z = (
            Composite(member, timber, axis, bending_length(member), softening) for axis in ("y", "z")
        )
        area, I_y, I_z = member.area_at(x), about_y.inertia, about_z.inertia
        across_y, across_z = (1.5 / SHEAR_FACTOR / about.shear_stress for about in (about_z, about_y))
        plies = member.built_up.section(member.width, member.depth)
        torsion = sum(_torsion_constant(ply.width, ply.depth) for ply in plies)
    E, G = timber.E_0mean * (member.deck.continuous_share if member.deck else 1), timber.G_mean
    return np.column_stack(
        np.broadcast_arrays(E * area, G * across_y, G * across_z, G * torsion, E * I_y, E * I_z)
    )


def of_rectangle(b: float, h: float, timber: Timber) -> tuple[float, ...]:
    """The same for one plain section, without the cost of arrays."""
    E, G, shear_area = timber.E_0mean, timber.G_mean, b * h / SHEAR_FACTOR
    return E * b * h, *[G * shear_area] * 2, G * _torsion_constant(b, h), E * b * h**3 / 12, E * h * b**3 / 12


def of_steel(profile: Profile) -> Array:
    """Thin walls; an open section has no warping stiffness."""
    (area, I_y, I_z), b, h, t = profile.properties, profile.b, profile.h, profile.t_w
    if profile.kind == "I":
        across, torsion = (2 * b * profile.t_f / SHEAR_FACTOR, h * t), (2 * b * profile.t_f**3 + h * t**3) / 3
    elif profile.kind == "CHS":
        across, torsion = (area / 2, area / 2), I_y + I_z
    else:
        across = area * b / (b + h), area * h / (b + h)
        torsion = 2 * t * ((b - t) * (h - t)) ** 2 / (b + h - 2 * t)
    E, G = YOUNGS_MODULUS, SHEAR_MODULUS
    return np.array([[E * area, G * across[0], G * across[1], G * torsion, E * I_y, E * I_z]])


def _torsion_constant(b: Numbers, h: Numbers) -> Numbers:
    """Of a rectangle, by Roark's fit."""
    short, long = np.minimum(b, h), np.maximum(b, h)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
