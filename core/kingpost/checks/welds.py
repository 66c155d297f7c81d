"""Fillet welds, by the directional method."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.subject import Worst, millimetres
from kingpost.checks.workings import welds as workings
from kingpost.eurocode import steel as ec3
from kingpost.geometry.fillets import Fillets, fillets
from kingpost.materials.steel import steel_grade
from kingpost.maths.vectors import Array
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
            steps = workings.size(weld, shape, name, least)
            yield subject.distance(f"weld.{name}", least, size, message, steps=steps)
        if shape.misfit:
            yield subject.unchecked("weld.stress", shape.misfit)
        elif not any(any(load.force + load.moment) for load in weld.loads):
            yield subject.unchecked("weld.stress", "the weld has no loads")
        else:
            yield _stress(design, weld, shape, length, part)
            yield _parent(design, weld, shape, part)
            if reason := design.lacking(load.combination for load in weld.loads):
                yield subject.unchecked("connection.loads", reason)


def _per_length(
    design: Design, weld: Weld, shape: Fillets, length: float
) -> tuple[Array, Array, Array, Array]:
    """At the worse end: the force off the face, across the line and along it, and the moment about it."""
    loading = design.loading(weld, weld.between[0])
    Fx, Fy, Fz = np.abs(shape.frame.axes @ loading.force.T)[..., None] / length
    Mx, My, Mz = np.abs(shape.frame.axes @ loading.moment.T)[..., None] / length
    return Fy + 6 * Mx / length, Fx + 6 * My / length, Fz, Mz


def _parent(design: Design, weld: Weld, shape: Fillets, part: str) -> Check:
    """The plate's thickness along the line, which also keeps a block from tearing out round lap welds."""
    subject, piece = design.subject(part, weld.id), design.scene.piece(part)
    if not piece.flat:
        return subject.unchecked("weld.parent", "it is not a flat plate")
    t, (off, across, along, _) = piece.flat.height, _per_length(design, weld, shape, shape.length)
    lies_flat = abs(piece.flat.frame.z @ shape.frame.y) > 0.7
    normal, transverse = (across, off) if lies_flat else (off, across)
    # Under a plate that stands on it, a plate carries on both sides.
    carrying = t * (2 if lies_flat and weld.sides == 2 and part == weld.between[1] else 1)
    sigma, tau = normal / carrying, np.hypot(along, transverse) / carrying
    f_y = design.steel_strengths(part)[0]
    at = Worst(np.hypot(sigma, 3**0.5 * tau), f_y / design.annex.gamma_M0)
    working = f"sqrt({at(sigma):.1f}^2 + 3 x {at(tau):.1f}^2) on {shape.length:.0f} x {carrying:g}"
    steps = workings.parent(design, weld, shape, at.index[0], part, carrying, bool(lies_flat))
    return subject.resistance("weld.parent", at, "MPa", working, steps=steps)


def _stress(design: Design, weld: Weld, shape: Fillets, length: float, part: str) -> Check:
    subject, a = design.subject(part, weld.id), weld.throat
    off, across, along, moment = _per_length(design, weld, shape, length)
    lever = shape.roots[-1][0] - shape.roots[0][0] if weld.sides == 2 else a
    off, across, along = off / weld.sides + moment / lever, across / weld.sides, along / weld.sides
    if weld.sides == 1 and (off > STRAY_SHARE * np.hypot(across, along)).any():
        return subject.unchecked("weld.stress", "a single fillet that is pulled or bent opens its root")
    signs = np.array([1, -1])
    sigma_perp, tau_perp = (off + signs * across) / (a * 2**0.5), (off - signs * across) / (a * 2**0.5)
    strengths = [
        (design.steel_strengths(name)[1], steel_grade(design.scene.parts[name].material).beta_w)
        for name in weld.between
    ]
    (f_u, beta_w), long_weld = min(strengths), ec3.long_weld_factor(length, a)
    at = Worst(
        ec3.weld_stress(sigma_perp, tau_perp, along / a, beta_w), long_weld * f_u / design.annex.gamma_M2
    )
    stresses = {"sigma_perp": abs(at(sigma_perp)), "tau_perp": abs(at(tau_perp)), "tau_par": at(along) / a}
    working = "max({0:g} sqrt({1:.1f}^2 + 3 ({2:.1f}^2 + {3:.1f}^2)), {1:.1f} / 0.9)".format(
        beta_w, *stresses.values()
    )
    values = {**stresses, "length": length, "throat_needed": a * at.demand * design.annex.gamma_M2 / f_u}
    steps = workings.stress(design, weld, shape, at.case, lever, f_u, beta_w)
    return subject.resistance(
        "weld.stress", at, "MPa", working, values, steps=steps, provisional=long_weld < 1
    )
