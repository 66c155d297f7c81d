"""Parts that press on each other, with the contact measured."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from kingpost.checks.design import Design
from kingpost.checks.result import Check
from kingpost.checks.sharing import TYPICAL_ARM
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings import bearings as workings
from kingpost.eurocode import members as ec5
from kingpost.geometry.contact import Contact, contacts
from kingpost.geometry.tolerances import DEEPEST_OVERLAP, DISTANCE, SQUARE, WIDEST_GAP
from kingpost.maths.vectors import Array, cross, norms, unit
from kingpost.model.connectors import Bearing
from kingpost.model.members import Member

# Friction is not relied on, so only this share of a force may run along the faces, as rounding.
STRAY_SHARE = 0.02
LINES = 500


@dataclass(frozen=True, eq=False)
class Pressure:
    """One face of one part. `outward` is its normal, and `force` is shaped (combinations, 1)."""

    bearing: Bearing
    part: str
    contact: Contact
    outward: Array
    force: Array


class Seating:
    """A bearing's force, resolved onto the faces on which its parts touch."""

    def __init__(self, design: Design, bearing: Bearing) -> None:
        self.bearing = bearing
        first, second = (design.scene.piece(name) for name in bearing.between)
        self.is_measurable = first.is_closed and second.is_closed
        self.contacts = contacts(first.solid, second.solid) if self.is_measurable else []
        self.pressures: list[Pressure] = []
        self.obstacle = None if self.is_measurable else "a mesh is open, so it cannot be measured"
        loading = design.loading(bearing, second.part.id)
        if not loading.force.any():
            self.obstacle = "the bearing has no loads"
        elif self.contacts:
            normals = np.array([contact.normal for contact in self.contacts])
            # Weighting by area gives parallel faces the same pressure.
            weights = np.sqrt([contact.area for contact in self.contacts])
            forces = np.maximum(
                loading.force @ np.linalg.pinv(normals * weights[:, None], rcond=1e-3) * weights, 0
            )
            left_over = norms(loading.force - forces @ normals) + norms(loading.moment) / TYPICAL_ARM
            if (unmet := left_over > STRAY_SHARE * norms(loading.force)).any():
                combination = design.combinations[int(unmet.argmax())]
                self.obstacle = (
                    f'in "{combination}" the load pulls, slides or turns, which contact alone cannot carry'
                )
            for contact, force in zip(self.contacts, forces.T, strict=True):
                for part, sign in zip(bearing.between, (1, -1), strict=True):
                    self.pressures.append(
                        Pressure(bearing, part, contact, sign * contact.normal, force[:, None])
                    )


def check_bearing(design: Design, seating: Seating, nearby: Iterable[Seating]) -> Iterator[Check]:
    """`nearby` are all the bearings on its two parts."""
    bearing, pressures = seating.bearing, [pressure for other in nearby for pressure in other.pressures]
    for part in bearing.between:
        subject = design.subject(part, bearing.id)
        if seating.is_measurable and not seating.contacts:
            message = '"{}" and "{}" do not touch'.format(*sorted(bearing.between))
            yield subject.fault("connection.fit", message)
        elif reason := seating.obstacle or design.lacking(load.combination for load in bearing.loads):
            yield subject.unchecked("connection.loads", reason)
    for pressure in seating.pressures:
        pressed = design.scene.parts[pressure.part]
        if pressure.force.any():
            yield (
                _on_timber(design, pressed, pressure, pressures)
                if isinstance(pressed, Member)
                else _on_steel(design, pressure)
            )


def _on_steel(design: Design, pressure: Pressure) -> Check:
    f_y = design.steel_strengths(pressure.part)[0]
    at = Worst(pressure.force / pressure.contact.area, f_y / design.annex.gamma_M0)
    working = f"sigma = {at(pressure.force):.0f} / {pressure.contact.area:.0f}"
    subject, steps = (
        design.subject(pressure.part, pressure.bearing.id),
        workings.on_steel(design, pressure, at.index[0]),
    )
    return subject.resistance("plate.contact", at, "MPa", working, steps=steps)


def _on_timber(design: Design, member: Member, pressure: Pressure, everywhere: Sequence[Pressure]) -> Check:
    timber, contact = design.timber(member), pressure.contact
    x = member.stations(contact.centroid)
    grain, *across = member.axes_at(x)
    along = contact.rim @ grain
    length, cosine = float(np.ptp(along)), min(abs(float(pressure.outward @ grain)), 1.0)
    gaps = _gaps_to_next(pressure, grain, everywhere, 1)
    # A discrete support must also be clear of point loads on the face opposite.
    opposite = _gaps_to_next(pressure, grain, everywhere, -1)
    l_1 = np.minimum(gaps, opposite) if pressure.bearing.support == "discrete" else gaps
    h = float(np.abs(across @ pressure.outward) @ np.array(member.sizes_at(x)))
    raised = ec5.k_c90(
        timber.family, pressure.bearing.support, length, design.annex.longest_bearing_for_k_c90
    )
    k_c90 = np.where(l_1.min(-1, keepdims=True) >= 2 * h - DISTANCE, raised, 1.0)
    backed = _backed_share(design, member, pressure, h) if member.built_up and cosine < 0.7 else 1.0
    if not backed:
        reason = "no web lies behind the contact, so a flange or a shaft would carry it alone"
        return design.subject(member.id, pressure.bearing.id).unchecked("timber.bearing", reason)
    factor, area, alpha = design.timber_factor(timber), np.array(backed * contact.area), np.arccos(cosine)
    spread = np.zeros((len(gaps), 0))
    if cosine <= SQUARE:
        room = np.minimum(min(ec5.BEARING_SPREAD, length), _timber_beyond(design, member, pressure))
        spread = np.minimum(room, gaps / 2)
        area = area * (1 + spread.sum(-1, keepdims=True) / length)
        alpha = np.pi / 2
    strength = ec5.compressive_strength_at_angle(factor * timber.f_c0k, factor * timber.f_c90k, k_c90, alpha)
    at = Worst(pressure.force / area, strength)
    values = {
        "force": at(pressure.force) / KILO,
        "alpha": np.degrees(alpha),
        "area": contact.area,
        "A_ef": at(area),
        "length": length,
        "k_c90": at(k_c90),
    }
    working = (
        f"sigma = {at(pressure.force):.0f} / {at(area):.0f} at {values['alpha']:.1f} degrees,"
        f" with k_c,90 = {at(k_c90):g}"
    )
    row = at.index[0]
    steps = workings.on_timber(
        design, timber, pressure, row, backed, length, tuple(spread[row]), alpha, at(k_c90)
    )
    check = design.subject(member.id, pressure.bearing.id).resistance(
        "timber.bearing", at, "MPa", working, values, steps=steps
    )
    return replace(check, provisional=bool((l_1 < gaps)[row].any()))


def _backed_share(design: Design, member: Member, pressure: Pressure, size: float) -> float:
    """Of a contact's width, how much has timber behind it for most of the section's `size`."""
    contact, across = pressure.contact, unit(cross(pressure.outward, member.frame.x))
    edges = (contact.rim - contact.centroid) @ across
    places = edges.min() + np.ptp(edges) * (np.arange(LINES) + 0.5) / LINES
    spans = design.scene.piece(member.id).solid.spans(
        contact.centroid + np.outer(places, across), -pressure.outward
    )
    touching = (spans.start < WIDEST_GAP) & (spans.end > 0)
    return float((touching & (spans.end > 0.6 * size)).sum() / max(touching.sum(), 1))


def _gaps_to_next(pressure: Pressure, grain: Array, everywhere: Sequence[Pressure], facing: int) -> Array:
    """(combinations, 2): backwards and forwards to loaded contacts on this face (1) or the opposite (-1)."""
    gaps: Array = np.full((len(pressure.force), 2), np.inf)
    own = pressure.contact.rim @ grain
    for other in everywhere:
        if (
            other is not pressure
            and other.part == pressure.part
            and facing * other.outward @ pressure.outward > 0.99
        ):
            theirs = other.contact.rim @ grain
            ahead = np.array([own.min() - theirs.max(), theirs.min() - own.max()])
            lies_there = ahead >= ahead.max() - DISTANCE
            gaps = np.where((other.force > 1) & lies_there, np.minimum(gaps, np.maximum(ahead, 0)), gaps)
    return gaps


def _timber_beyond(design: Design, member: Member, pressure: Pressure) -> Array:
    """How far the pressed face runs on past the contact, backwards and forwards."""
    contact, grain = pressure.contact, member.grain_at(pressure.contact.centroid)
    along = (contact.rim - contact.centroid) @ grain
    origin = contact.centroid - 20 * DEEPEST_OVERLAP * pressure.outward
    spans = design.scene.piece(member.id).solid.spans(origin[None], grain)
    under = (spans.start < 0) & (spans.end > 0)
    if not under.any():
        return np.zeros(2)
    return np.maximum([along.min() - spans.start[under][0], spans.end[under][0] - along.max()], 0)
