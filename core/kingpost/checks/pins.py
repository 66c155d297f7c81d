"""Pins, and the lugs that they pass through."""

from collections.abc import Iterator

import numpy as np

from kingpost.checks.cables import tensions
from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.sharing import TYPICAL_ARM
from kingpost.checks.subject import KILO, MEGA, Worst
from kingpost.checks.workings import rigging as workings
from kingpost.eurocode import steel as ec3
from kingpost.geometry import rigging
from kingpost.geometry.boundary import clearances
from kingpost.geometry.stack import Layer
from kingpost.geometry.tolerances import SQUARE
from kingpost.materials.steel import Steel, fastener_grade, steel_grade
from kingpost.maths.polygons import cross_2d
from kingpost.maths.vectors import Array, norms
from kingpost.model.connectors import Pin


def force_on(design: Design, pin: Pin, part: str) -> Array:
    """What the pin exerts on one plate, shaped (combinations, 3)."""
    if cable := design.scene.cable_of(pin):
        drawn, found = (
            np.maximum(tensions(design, cable), 0) * rigging.end_at(cable, pin)[2],
            design.pulls.get(pin.id, {}),
        )
        return np.array([found.get(name, row) for name, row in zip(design.combinations, drawn, strict=True)])
    layers = design.scene.stack(pin).layers
    first, middle, last = (float(layer.start[0] + layer.end[0]) / 2 for layer in layers)
    shares = (last - middle) / (last - first), 1, (middle - first) / (last - first)
    return design.loading(pin, part).force * shares[[layer.part for layer in layers].index(part)]


def obstacle(design: Design, pin: Pin) -> str | None:
    """Why the pin cannot be checked."""
    stack, cable = design.scene.stack(pin), design.scene.cable_of(pin)
    if cable:
        return rigging.misfit(design.scene, pin, cable) or (
            None if cable.forces else f'"{cable.id}" has no forces'
        )
    if not stack.layers or any(crossing.is_oblique for crossing in stack.crossings[0]):
        return stack.irregularity
    if len(stack.layers) != 3 or len(pin.through) != 3:
        return "a pin needs a middle plate between two others, or a lug and a cable"
    loading, middle = design.loading(pin, stack.layers[1].part), stack.layers[1].part
    if not loading.force.any():
        return "the pin has no loads"
    if any((middle in load.on) != (len(load.on) == 1) for load in pin.loads):
        return "the outer plates are not loaded alike"
    unwanted = np.abs(loading.force @ stack.frame.z) + norms(loading.moment) / TYPICAL_ARM
    return (
        "a pin takes no moment and no force along it"
        if (unwanted > SQUARE * norms(loading.force)).any()
        else None
    )


def check_pin(design: Design, pin: Pin) -> Iterator[Check]:
    stack, cable, reason = design.scene.stack(pin), design.scene.cable_of(pin), obstacle(design, pin)
    lacking = design.lacking([row.combination for row in (cable.forces if cable else pin.loads)])
    for part in (*pin.through, *([cable.id] if cable and reason else [])):
        subject = design.subject(part, pin.id)
        if part in stack.missed:
            yield subject.fault("connection.fit", f'Pin "{pin.id}" misses "{part}"', pin.origin)
        if reason:
            yield subject.unchecked("pin.shear", reason)
        elif lacking:
            yield subject.unchecked("connection.loads", lacking)
    if not reason:
        yield from _shank(design, pin)
        for layer in stack.layers:
            yield from _lug(design, pin, layer)


def _strengths(design: Design, pin: Pin) -> tuple[float, float]:
    grade = fastener_grade(pin.grade)
    return (
        grade.strengths(design.scene.pin_sizes(pin)[0])
        if isinstance(grade, Steel)
        else (grade.f_y, grade.f_u)
    )


def _shank(design: Design, pin: Pin) -> Iterator[Check]:
    layers, (d, _), (f_yp, f_up) = (
        design.scene.stack(pin).layers,
        design.scene.pin_sizes(pin),
        _strengths(design, pin),
    )
    middle = layers[len(layers) // 2]
    b, subject = float(middle.thickness[0]), design.subject(middle.part, pin.id)
    a, c = rigging.CHEEK_SHARE * b, rigging.FORK_GAP
    if len(layers) == 3:
        a = max(float(layers[0].thickness[0]), float(layers[2].thickness[0]))
        c = max(float(middle.start[0] - layers[0].end[0]), float(layers[2].start[0] - middle.end[0]), 0)
    force = norms(force_on(design, pin, middle.part))[:, None]
    shear = (
        force / 2
        if pin.cable
        else np.maximum(*(norms(force_on(design, pin, outer.part)) for outer in layers[::2]))[:, None]
    )
    F_vRd, M_Rd = (
        ec3.pin_shear(d, f_up) / design.annex.gamma_M2,
        ec3.pin_bending(d, f_yp) / design.annex.gamma_M0,
    )
    working = f"F_v,Rd = 0.6 x {np.pi * d**2 / 4:.0f} x {f_up:g} / {design.annex.gamma_M2:g}, per plane"
    at = Worst(shear, F_vRd)
    steps = workings.shank(design, pin, (f_yp, f_up), at(force), at(shear))
    yield subject.resistance("pin.shear", at, "kN", working, steps=steps)
    moment = ec3.pin_moment(force, b, a, c)
    at = Worst(np.hypot(moment / M_Rd, shear / F_vRd))
    working = (
        f"sqrt(({at(moment) / MEGA:.3f} / {M_Rd / MEGA:.3f})^2 +"
        f" ({at(shear) / KILO:.1f} / {F_vRd / KILO:.1f})^2)"
    )
    values = {"M_Ed": at(moment) / MEGA, "M_Rd": M_Rd / MEGA, "a": a, "b": b, "c": c}
    note = f"The fork's cheeks are taken as {a:g} mm thick, {c:g} mm from the lug." if pin.cable else ""
    steps = workings.shank(design, pin, (f_yp, f_up), at(force), at(shear), (a, b, c))
    yield subject.resistance("pin.bending", at, "", working, values, note, steps=steps)


def _lug(design: Design, pin: Pin, layer: Layer) -> Iterator[Check]:
    stack, subject, gamma = design.scene.stack(pin), design.subject(layer.part, pin.id), design.annex.gamma_M0
    d, d_0, t = design.scene.pin_sizes(pin)[0], layer.piece.hole_diameters[pin.id], float(layer.thickness[0])
    f_y = steel_grade(layer.piece.part.material).strengths(t)[0]
    forces = force_on(design, pin, layer.part)
    sizes, lower_f_y = norms(forces)[:, None], min(f_y, _strengths(design, pin)[0])
    at = Worst(sizes, 1.5 * t * d * lower_f_y / gamma)
    working = f"F_b,Rd = 1.5 x {t:g} x {d:g} x {lower_f_y:g} / {gamma:g}"
    steps = workings.bearing(design, pin, _strengths(design, pin), layer)
    yield subject.resistance("pin.bearing", at, "kN", working, steps=steps)

    frame = stack.frame
    pulls = np.where(forces.any(-1, keepdims=True), forces @ frame.axes[:2].T, (1, 0))
    directions = pulls / norms(pulls)[:, None]
    reach, nearest = clearances(frame, layer, directions)
    ends, side = reach[:, None] - d_0 / 2, nearest - d_0 / 2
    # Two holes share the steel between them.
    for other in (drilling for drilling in layer.piece.drillings if drilling.connector != pin.id):
        centres = frame.to_local(other.centres)[:, :2]
        clear = np.hypot(*centres.T) - (d_0 + layer.piece.hole_diameters[other.connector]) / 2
        is_ahead = directions @ centres.T > np.abs(cross_2d(directions[:, None], centres))
        side = min(side, float(clear.min()) / 2)
        ends = np.minimum(ends, np.where(is_ahead, clear, np.inf).min(-1, keepdims=True))
    at = Worst(sizes, ec3.lug_resistance(ends, side, d_0, t, f_y) / gamma)
    working = (
        f"2 x {t:g} x {f_y:g} x min({at(ends):.1f} - 2 x {d_0:g} / 3, {side:.1f} - {d_0:g} / 3) / {gamma:g}"
    )
    values = {"a": at(ends), "c": side, "d_0": d_0, "t": t}
    steps = workings.lug(design, layer, d_0, at(ends), side)
    yield subject.resistance("pin.lug", at, "kN", working, values, steps=steps)
