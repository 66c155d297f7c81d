"""Where a member is held or loaded across its grain, and the bearing of a span on its supports."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from kingpost.checks.members.loaded import Loaded
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, Worst
from kingpost.checks.workings.bearings import on_support
from kingpost.eurocode import members as ec5
from kingpost.geometry.sections import FULL, boundary_at, net_section
from kingpost.geometry.tolerances import DISTANCE, SQUARE
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.connectors import Connector, FastenerGroup

NO_FORCE = 1.0
ROUNDED = 0.98
"""A typed load may be this share of the reaction."""


@dataclass(frozen=True)
class Support:
    """`face` is "bottom" or "top" where only that is pressed, and otherwise None. `x` is its middle."""

    first: float
    x: float
    last: float
    face: str | None
    connector: Connector | None = None


def supports(loaded: Loaded) -> list[Support]:
    """Those of its span or of the analysis, and its bearings and fastener groups."""
    found, member = connections(loaded), loaded.member
    found += [Support(x, x, x, None) for x in loaded.design.held.get(member.id, ())]
    if span := member.span:
        for end, x in enumerate(loaded.whole_design.span(member)[0].supports):
            upward = -_reactions(loaded)[:, end] @ member.frame_at(x).z
            face = "bottom" if upward.min() > -NO_FORCE else "top" if upward.max() < NO_FORCE else None
            if span.bearing_length or span.thrust:
                first, last = _contact(loaded, x)
                found.append(Support(first, x, last, None if span.thrust else face))
    return found


def connections(loaded: Loaded) -> list[Support]:
    member, found = loaded.member, []
    for seating in loaded.seatings:
        sign = 1 if seating.bearing.between[0] == member.id else -1
        for contact in seating.contacts:
            x, rim = float(member.stations(contact.centroid)), member.stations(contact.rim)
            down = sign * contact.normal @ member.frame_at(x).z
            face = "bottom" if down > 0.7 else "top" if down < -0.7 else None
            found.append(Support(rim.min(), x, rim.max(), face, seating.bearing))
    for group in loaded.design.scene.connectors[member.id]:
        if isinstance(group, FastenerGroup):
            along = member.stations(loaded.design.scene.stack(group).centres_in(member))
            found.append(Support(along.min(), float(along.mean()), along.max(), None, group))
    return found


def check_span_supports(loaded: Loaded) -> Iterator[Check]:
    member, span, subject = loaded.member, loaded.member.span, loaded.subject
    if not span:
        return
    for end, x in enumerate(loaded.whole_design.span(member)[0].supports):
        reactions, where = _reactions(loaded)[:, end], f"the support at x = {x:g} mm"
        pressed = member.frame_at(x).x * (1, -1)[end] if span.thrust else -unit(span.down)
        near = [
            s.connector
            for s in connections(loaded)
            if s.connector and s.first - member.depth <= x <= s.last + member.depth
        ]
        typed, needed = _typed(loaded, near, reactions), norms(reactions)
        is_modelled = (
            any(isinstance(connector, FastenerGroup) for connector in near) or (typed > NO_FORCE).any()
        )
        bears = bool(span.bearing_length) or (span.thrust and not is_modelled)
        is_short = (
            ~_is_covered(loaded, typed, needed)
            & (needed > NO_FORCE)
            & ((reactions @ pressed < -NO_FORCE) | (not bears))
        )
        if is_short.any():
            row = int((needed * is_short).argmax())
            remedy = "model the joint or bearing there, with that load" + ", or give a bearing_length" * (
                not bears
            )
            reason = (
                f'{where} must hold it with {needed[row] / KILO:.4g} kN in "{subject.combinations[row]}";'
                f" {remedy}"
            )
            yield subject.unchecked("member.support", reason)
        elif bears and (obstacle := _obstacle(loaded, x)):
            yield subject.unchecked("member.support", f"{obstacle}; model {where}")
        elif bears:
            yield _abutment(loaded, x, reactions, pressed) if span.thrust else _bearing(loaded, x, reactions)


def _typed(loaded: Loaded, connectors: list[Connector], reactions: Array) -> Array:
    """What these exert in the direction of each reaction: (the span's combinations, the model's)."""
    design, directions = loaded.whole_design, reactions / np.maximum(norms(reactions), NO_FORCE)[:, None]
    pushes = (
        directions @ design.loading(connector, loaded.member.id).force.T for connector in set(connectors)
    )
    return sum((np.maximum(push, 0) for push in pushes), np.zeros((len(reactions), len(design.combinations))))


def _is_covered(loaded: Loaded, typed: Array, needed: Array) -> Array:
    """Steel must get the whole force, and timber as much for its k_mod."""
    for_timber = (typed / loaded.whole_design.k_mod.T).max(-1) * loaded.design.k_mod[:, 0]
    return np.minimum(typed.max(-1), for_timber) >= ROUNDED * needed


def _obstacle(loaded: Loaded, x: float) -> str | None:
    member, (first, last) = loaded.member, _contact(loaded, x)
    assert member.span
    if member.is_round:
        return "round timber has no flat face to bear on"
    if abs(unit(member.span.down) @ member.frame.y) > 0.7:
        return "it lies on its side"
    if any(first + DISTANCE < step < last - DISTANCE for step in _steps(loaded)):
        return "its bearing straddles a notch's corner"
    return "the end that it bears on is cut" if _is_cut(loaded, first, last) else None


def _steps(loaded: Loaded) -> list[float]:
    """The corners of notches in the face that it bears on."""
    member = loaded.member
    side = "bottom" if member.span and member.span.down @ member.frame.z > 0 else "top"
    return [edge for notch in member.notches if notch.side == side for edge in notch.stretch(member.form)]


def _is_cut(loaded: Loaded, first: float, last: float) -> bool:
    member = loaded.member
    if member.mesh:
        solid, places = (
            loaded.design.scene.piece(member.id).solid,
            np.clip([first, last], 1, member.length - 1),
        )
        return any(net_section(boundary_at(member, solid, x)).area < FULL * member.area_at(x) for x in places)
    signs = np.array([(0, y, z) for y in (-0.5, 0.5) for z in (-0.5, 0.5)])
    corners = np.vstack(
        [member.frame_at(x).to_global(signs * np.array([0, *member.sizes_at(x)])) for x in (first, last)]
    )
    return any(((corners - cut.point) @ unit(cut.normal)).max() > DISTANCE for cut in member.cuts)


def _reactions(loaded: Loaded) -> Array:
    """Global, shaped (combinations, ends, 3)."""
    analysis, combinations = loaded.whole_design.span(loaded.member)
    return np.einsum("kc,cef->kef", np.array([c.factors for c in combinations]), analysis.reactions)


def _contact(loaded: Loaded, x: float) -> tuple[float, float]:
    """Centred on the support, or flush with the end where it would stick out."""
    span, whole = loaded.member.span, loaded.member.length
    length = (span.bearing_length or 0) if span and not span.thrust else 0
    first = float(np.clip(x - length / 2, 0, whole - length))
    return first, first + length


def _bearing(loaded: Loaded, x: float, reactions: Array) -> Check:
    member, f, (first, last) = loaded.member, loaded.f, _contact(loaded, x)
    frame, length, span = member.frame_at(x), last - first, member.span
    assert span
    corners, width = _steps(loaded), (member.deck and member.deck.effective_width) or member.width
    if member.built_up:
        plies = member.built_up.section(member.width, member.depth)
        width = min(sum(ply.width for ply in plies if abs(ply.up - other.up) < DISTANCE) for other in plies)
    alpha, spread = np.arccos(min(abs(float(unit(span.down) @ frame.x)), 1)), np.zeros(0)
    if np.cos(alpha) <= SQUARE:
        behind = first - max([0, *(step for step in corners if step <= first + DISTANCE)])
        ahead = min([member.length, *(step for step in corners if step >= last - DISTANCE)]) - last
        alpha, spread = np.pi / 2, np.clip([behind, ahead], 0, min(ec5.BEARING_SPREAD, length))
    # k_c,90 needs 2h to the other support and to any point load.
    loads = [member.length - x, *(load.x or 0 for load in span.loads if load.P)]
    is_clear = min(max(first - at, at - last) for at in loads) >= 2 * member.form.depths[1]
    k_c90 = (
        ec5.k_c90(f.timber.family, "discrete", length, loaded.design.annex.longest_bearing_for_k_c90)
        if is_clear
        else 1
    )
    force, area = norms(reactions)[:, None], width * (length + spread.sum())
    strength = ec5.compressive_strength_at_angle(f.compression, f.compression_across, k_c90, alpha)
    at = Worst(force / area, strength)
    working = (
        f"sigma = {at(force):.0f} / {area:.0f} at {np.degrees(alpha):.1f} degrees, with k_c,90 = {k_c90:g}"
    )
    values = {"x": x, "force": at(force) / KILO, "A_ef": area, "alpha": np.degrees(alpha), "k_c90": k_c90}
    steps = on_support(f, at.index[0], x, at(force), (width, length), tuple(spread), alpha, k_c90)
    return loaded.subject.resistance("member.support", at, "MPa", working, values, steps=steps)


def _abutment(loaded: Loaded, x: float, reactions: Array, grain: Array) -> Check:
    """The whole reaction on the end face, at its angle to the grain."""
    member, f, force = loaded.member, loaded.f, norms(reactions)[:, None]
    assert member.span
    alpha = np.arccos(np.clip((reactions @ grain)[:, None] / np.maximum(force, NO_FORCE), 0, 1))
    sides = member.width, member.span.bearing_length or member.depth
    area = sides[0] * sides[1]
    at = Worst(force / area, ec5.compressive_strength_at_angle(f.compression, f.compression_across, 1, alpha))
    thrust = loaded.whole_design.span(member)[0].thrusts(reactions).max() / KILO
    working = f"sigma = {at(force):.0f} / {area:.0f} at {np.degrees(at(alpha)):.1f} degrees"
    values = {"x": x, "force": at(force) / KILO, "alpha": np.degrees(at(alpha)), "thrust": thrust}
    note = f"The abutment must take a thrust of {thrust:.4g} kN without giving way."
    steps = on_support(f, at.index[0], x, at(force), sides, (), at(alpha), 1)
    return loaded.subject.resistance("member.support", at, "MPa", working, values, note, steps=steps)
