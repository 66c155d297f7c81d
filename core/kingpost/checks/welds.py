"""Fillet welds, by the directional method."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst, millimetres
from kingpost.eurocode import steel as ec3
from kingpost.geometry.fillets import Fillets, fillets
from kingpost.materials.steel import steel_grade
from kingpost.model.connectors import Weld

THINNEST_THROAT = 3.0
# A single fillet may be pulled off its face by this share of its load, as rounding.
STRAY_SHARE = 0.02


def check_weld(design: Design, weld: Weld) -> Iterator[Check]:
    shape = fillets(design.scene, weld)
    length = max(shape.length - (0 if weld.full_size_ends else 2 * weld.throat), 0.1)
    for part in weld.between:
        subject = design.subject(part, weld.id)
        sizes = (("throat", weld.throat, THINNEST_THROAT), ("length", length, max(30, 6 * weld.throat)))
        for name, size, least in sizes:
            message = (
                f'The effective {name} of "{weld.id}" is {millimetres(size)}; it needs {millimetres(least)}'
            )
            yield subject.distance(f"weld.{name}", least, size, message)
        if shape.misfit:
            yield subject.unchecked("weld.stress", shape.misfit)
        elif not any(any(load.force + load.moment) for load in weld.loads):
            yield subject.unchecked("weld.stress", "the weld has no loads")
        else:
            yield _stress(design, weld, shape, length, part)
            if reason := design.lacking(load.combination for load in weld.loads):
                yield subject.unchecked("connection.loads", reason)


def _stress(design: Design, weld: Weld, shape: Fillets, length: float, part: str) -> Check:
    subject, loading, a = design.subject(part, weld.id), design.loading(weld, weld.between[0]), weld.throat
    Fx, Fy, Fz = np.abs(shape.frame.axes @ loading.force.T)[..., None]
    Mx, My, Mz = np.abs(shape.frame.axes @ loading.moment.T)[..., None]
    total, modulus = weld.sides * length, weld.sides * length**2 / 6
    lever = shape.roots[-1][0] - shape.roots[0][0] if weld.sides == 2 else a
    # Forces per length at the worst end of the worse fillet: off the face, across the line and along it.
    off, across, along = (
        Fy / total + Mx / modulus + Mz / (lever * length),
        Fx / total + My / modulus,
        Fz / total,
    )
    if weld.sides == 1 and (off > STRAY_SHARE * np.hypot(across, along)).any():
        return subject.unchecked("weld.stress", "a single fillet that is pulled or bent opens its root")
    signs = np.array([1, -1])
    sigma_perp, tau_perp = (off + signs * across) / (a * 2**0.5), (off - signs * across) / (a * 2**0.5)
    strengths = []
    for piece in map(design.scene.piece, weld.between):
        grade = steel_grade(piece.part.material)
        strengths.append((grade.strengths(piece.flat.height if piece.flat else np.inf)[1], grade.beta_w))
    (f_u, beta_w), long_weld = min(strengths), ec3.long_weld_factor(length, a)
    at = Worst(
        ec3.weld_stress(sigma_perp, tau_perp, along / a, beta_w), long_weld * f_u / design.annex.gamma_M2
    )
    stresses = {"sigma_perp": abs(at(sigma_perp)), "tau_perp": abs(at(tau_perp)), "tau_par": at(along) / a}
    working = "max({0:g} sqrt({1:.1f}^2 + 3 ({2:.1f}^2 + {3:.1f}^2)), {1:.1f} / 0.9)".format(
        beta_w, *stresses.values()
    )
    values = {**stresses, "length": length, "throat_needed": a * at.demand * design.annex.gamma_M2 / f_u}
    return replace(subject.resistance("weld.stress", at, "MPa", working, values), provisional=long_weld < 1)
