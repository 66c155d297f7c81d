"""A flat steel part as a free body: the balance of its loads, and the stresses on cuts across it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from kingpost.checks.bearings import Seating
from kingpost.checks.design import Design
from kingpost.checks.joint import Joint
from kingpost.checks.plate_buckling import free_length, plate_buckling
from kingpost.checks.plate_loads import WELD_PIECES, Source, UnknownLoadError, sources
from kingpost.checks.result import Check
from kingpost.checks.subject import KILO, MEGA, Subject, Worst
from kingpost.eurocode import steel as ec3
from kingpost.geometry.chords import Chords, chords
from kingpost.geometry.prism import Prism
from kingpost.geometry.tolerances import DISTANCE
from kingpost.materials.steel import steel_grade
from kingpost.maths.polygons import cross_2d, following, nearest_on_segments
from kingpost.maths.vectors import Array, norms

THICKEST = 80.0
UNBALANCED = 0.02
# Bending out of the plane is only estimated, so it may use no more than this share of f_y.
MOST_OUT_OF_PLANE = 0.1
LONG_EDGE = 0.2


@dataclass(frozen=True, eq=False)
class Cuts:
    """Stresses in MPa, shaped (combinations, cuts)."""

    axial: Array
    bending: Array
    shear: Array
    out_of_plane: Array
    net_normal: Array
    net_shear: Array
    length: Array
    net_length: Array
    ends: Array


def check_plate(
    design: Design, part: str, joints: Mapping[str, Joint], seatings: Mapping[str, Seating]
) -> Iterator[Check]:
    piece, subject = design.scene.piece(part), design.subject(part)
    try:
        loads = list(sources(design, part, piece.flat.frame, joints, seatings)) if piece.flat else []
    except UnknownLoadError as error:
        yield subject.unchecked("plate.section", str(error))
        return
    if not piece.flat:
        shape = "it is not a flat plate without openings" if piece.is_closed else "its mesh is open"
        yield subject.unchecked("plate.section", shape)
    elif piece.flat.height > THICKEST:
        yield subject.unchecked("plate.section", f"strengths are known up to a thickness of {THICKEST:g} mm")
    elif not loads:
        yield subject.unchecked("plate.section", "nothing is connected to it")
    else:
        yield from _as_free_body(
            design, subject, piece.flat, steel_grade(piece.part.material).strengths(piece.flat.height), loads
        )


def _as_free_body(
    design: Design, subject: Subject, flat: Prism, strengths: tuple[float, float], loads: list[Source]
) -> Iterator[Check]:
    polygon, t, (f_y, f_u), annex = flat.outline.polygon(), flat.height, strengths, design.annex
    # Without a second connection, the model leaves open what holds the plate.
    is_held_elsewhere = len({load.connector.id for load in loads}) == 1
    if not is_held_elsewhere:
        yield _equilibrium(subject, loads)
    note = (
        "The plate has one connection, and is taken as held along its farthest edge."
        if is_held_elsewhere
        else ""
    )
    for held in _farthest_edges(polygon, loads[0].centre) if is_held_elsewhere else [None]:
        cuts = _cuts(polygon, t, loads, held)
        normal = cuts.axial + cuts.bending + cuts.out_of_plane
        if cuts.out_of_plane.max() > MOST_OUT_OF_PLANE * f_y:
            yield subject.unchecked("plate.section", "it is bent out of its plane, which is not covered")
        at = Worst(np.hypot(normal, 3**0.5 * cuts.shear), f_y / annex.gamma_M0)
        working = f"sqrt({at(normal):.1f}^2 + 3 x {at(cuts.shear):.1f}^2) on {at(cuts.length):.1f} x {t:g}"
        values = {"length": at(cuts.length), "thickness_needed": t * at.demand / at.capacity}
        yield _on_cut(subject.resistance("plate.section", at, "MPa", working, values, note), flat, cuts, at)
        if (holed := cuts.net_length < cuts.length - DISTANCE).any():
            at = Worst(np.hypot(cuts.net_normal / 0.9, 3**0.5 * cuts.net_shear), f_u / annex.gamma_M2, holed)
            working = f"sqrt(({at(cuts.net_normal):.1f} / 0.9)^2 + 3 x {at(cuts.net_shear):.1f}^2) on {at(cuts.net_length):.1f} x {t:g}"
            check = subject.resistance(
                "plate.net_section", at, "MPa", working, {"A_net": at(cuts.net_length) * t}
            )
            yield _on_cut(check, flat, cuts, at)
        yield from plate_buckling(design, subject.part, polygon, t, f_y, loads, held)
        if cuts.bending.max() > 0.01 * f_y:
            length = max(2 * free_length(loads, held), t)
            chi = ec3.buckling_reduction(
                f_y, ec3.strip_lateral_buckling_stress(t, cuts.length, length), ec3.CURVE_D
            )
            at = Worst(cuts.bending, chi * f_y / annex.gamma_M1)
            working = f"chi_LT = {at(chi):.3f} for {at(cuts.length):.0f} x {t:g} over {length:.0f} mm"
            yield subject.resistance(
                "plate.lateral_buckling", at, "MPa", working, {"length": length, "chi": at(chi)}
            )


def _on_cut(check: Check, flat: Prism, cuts: Cuts, at: Worst) -> Check:
    return replace(
        check, points=tuple(map(tuple, flat.frame.to_global(cuts.ends[at.index[1]]).round(3).tolist()))
    )


def _equilibrium(subject: Subject, loads: Sequence[Source]) -> Check:
    centres = np.array([load.centre for load in loads])
    arms = np.column_stack([centres - centres.mean(0), np.zeros(len(loads))])[:, None]
    forces = np.array([load.loading.force for load in loads])
    moments = np.array([load.loading.moment for load in loads])
    force, moment = forces.sum(0), (moments + np.cross(arms, forces)).sum(0)
    points = np.concatenate([load.points for load in loads])
    size = max(2 * float(norms(points - points.mean(0)).max()), 100.0)
    in_plane = (norms(forces[..., :2]) + np.abs(moments[..., 2]) / size).max(0)
    whole = (norms(forces) + norms(moments) / size).max(0)
    left_over = np.column_stack(
        [norms(force[:, :2]), np.abs(moment[:, 2]) / size, np.abs(force[:, 2]), norms(moment[:, :2]) / size]
    )
    at = Worst(left_over, UNBALANCED * np.column_stack([in_plane, in_plane, whole, whole]) + 1)
    row = at.index[0]
    values = {"force": float(norms(force[row])) / KILO, "moment": float(norms(moment[row])) / MEGA}
    working = "{force:.3f} kN and {moment:.3f} kNm are left over".format(**values)
    if at.demand <= at.capacity:
        return subject.resistance("node.equilibrium", at, "kN", working, values)
    reason = (
        f'its loads do not balance in "{subject.combinations[row]}", so one is wrong or missing: {working}'
    )
    return replace(
        subject.unchecked("node.equilibrium", reason), combination=subject.combinations[row], values=values
    )


def _long_edges(polygon: Array) -> Array:
    edges = np.stack([polygon, following(polygon)], axis=1)
    lengths = norms(edges[:, 1] - edges[:, 0])
    return edges[lengths >= LONG_EDGE * lengths.max() - DISTANCE]


def _farthest_edges(polygon: Array, centre: Array) -> list[Array | None]:
    edges = _long_edges(polygon)
    distances = norms(nearest_on_segments(centre[None], edges[:, 0], edges[:, 1])[0] - centre)
    return list(edges[distances > distances.max() - DISTANCE])


def _directions(polygon: Array, loads: Sequence[Source]) -> Array:
    """Along and across the long edges, the lines of fasteners and the lines from one connection to another."""
    vectors = [*np.diff(_long_edges(polygon), axis=1)[:, 0]][: 4 * WELD_PIECES]
    vectors += [first.centre - second.centre for first, second in combinations(loads, 2)]
    for load in loads:
        offsets = load.points[:, None] - load.points
        gaps = np.where(offsets.any(-1), norms(offsets), np.inf)
        vectors += [*offsets[np.isfinite(gaps) & (gaps < gaps.min() + DISTANCE)]]
    angles = np.array([np.arctan2(y, x) for x, y in vectors if np.hypot(x, y) > 1]) % (np.pi / 2)
    angles = angles[np.unique(angles.round(6), return_index=True)[1]]
    angles = np.concatenate([angles, angles + np.pi / 2])
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _cuts(polygon: Array, t: float, loads: Sequence[Source], held: Array | None) -> Cuts:
    if held is None:
        directions = _directions(polygon, loads)
    else:
        directions = np.diff(held, axis=0) / norms(np.diff(held, axis=0))
    through = np.concatenate(
        [polygon, *(load.points if load.hole else load.stretches[[0, -1], [0, 1]] for load in loads)]
    )
    through = np.concatenate([through, [load.centre for load in loads]])
    found = [_stresses(chords(polygon, direction, through), t, loads, held) for direction in directions]
    *stresses, ends = zip(*found, strict=True)
    return Cuts(*(np.concatenate(column, axis=-1) for column in stresses), np.concatenate(ends))  # type: ignore[call-arg]


def _stresses(cut: Chords, t: float, loads: Sequence[Source], held: Array | None) -> tuple[Array, ...]:
    """The fields of Cuts for parallel chords, from the free body on either side of each."""
    stretches = np.concatenate([load.stretches for load in loads])
    points, forces = (
        stretches.mean(1),
        np.concatenate([load.forces * load.concentration for load in loads], axis=1),
    )
    holes = np.concatenate([np.full(len(load.points), load.hole) for load in loads])
    centres = np.array([load.centre for load in loads])
    length, (net_length, net_middle, net_modulus) = (
        cut.end - cut.start,
        cut.net(points[holes > 0], holes[holes > 0]),
    )
    # Loads are not spread finely enough for a chord that only clips a corner.
    shortest = max(4 * float(norms(stretches[:, 1] - stretches[:, 0]).max()), 1.0)
    counts = (length > min(shortest, length.max() / 2)) | (net_length < length - DISTANCE)
    places = np.concatenate(
        [stretches[:, 0], stretches[:, 1], centres, *([] if held is None else [held.mean(0)[None]])]
    )
    beyond, count = cut.beyond(places), len(points)
    first, second, lumps = (
        beyond[:, :count],
        beyond[:, count : 2 * count],
        beyond[:, 2 * count : 2 * count + len(loads)],
    )
    heights = stretches @ cut.normal
    crossing = np.clip(
        (heights.max(-1) - cut.level[:, None]) / np.maximum(np.ptp(heights, axis=-1), 1e-9), 0, 1
    )
    weights = np.where(first == second, first, crossing)
    lifts = np.array([load.loading.force[:, 2] for load in loads]).T
    tilts = np.array([load.loading.moment[:, :2] @ cut.direction for load in loads]).T + lifts * (
        centres @ cut.normal
    )
    sides = []
    for is_beyond in (True, False):
        weight, lump = (weights, lumps) if is_beyond else (1 - weights, ~lumps)
        keep = counts if held is None else counts & (beyond[:, -1] != is_beyond)
        N, V = (forces @ cut.normal) @ weight.T, (forces @ cut.direction) @ weight.T
        about_line = cross_2d(points, forces) @ weight.T + V * cut.level
        out_of_plane = np.abs(tilts @ lump.T - (lifts @ lump.T) * cut.level) / (length * t**2 / 6)
        columns = (
            np.abs(N) / (length * t),
            np.abs(about_line - N * (cut.start + cut.end) / 2) / (length**2 * t / 6),
            np.abs(V) / (length * t),
            out_of_plane,
            np.abs(N) / (net_length * t) + np.abs(about_line - N * net_middle) / (net_modulus * t),
            np.abs(V) / (net_length * t),
            length,
            net_length,
        )
        ends = (
            np.stack([cut.start, cut.end], axis=1)[..., None] * cut.direction
            + cut.level[:, None, None] * cut.normal
        )
        sides.append((*(column[..., keep] for column in columns), ends[keep]))
    *stresses, both_ends = zip(*sides, strict=True)
    return (*(np.concatenate(pair, axis=-1) for pair in stresses), np.concatenate(both_ends))
