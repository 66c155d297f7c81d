"""Timber members as workpieces."""

from collections.abc import Iterator

import numpy as np

from kingpost.drawing.canvas import radius_of
from kingpost.drawing.lettering import DEGREES, DIAMETER, TIMES, figure
from kingpost.drawing.projection import SMOOTH, creases
from kingpost.drawing.workpiece import SAME, Callout, Workpiece, measured, unslotted
from kingpost.geometry.machining import arc_steps, machined, member_blank, openings, slots
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import following
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.built_up import BuiltUp
from kingpost.model.members import Member

MOST_MESH_CORNERS, MOST_SLOT_CORNERS = 48, 12


def section_text(member: Member) -> str:
    if member.is_round:
        return f"{DIAMETER}{figure(member.width)}"
    sides = " to ".join(dict.fromkeys(map(figure, member.form.depths)))
    return (
        f"{sides} {TIMES} {figure(member.depth)}"
        if member.lies_flat
        else f"{figure(member.width)} {TIMES} {sides}"
    )


def timber_workpiece(scene: Scene, piece: Piece, member: Member) -> Workpiece:
    plain = unslotted(piece)
    solids = list(plain) if member.built_up else [piece.solid]
    solids += [fitting.solid for fitting in piece.fittings if not fitting.is_steel]
    description = f"{section_text(member)}, {member.material}"
    work = measured(piece, member.side_view.axes, _span(member, piece.solid), solids, description)
    if member.lies_flat:
        work.views = ("Plan", "View on the edge")
    if member.is_round:
        work.section = [Outline.circle(member.width)]
    if member.built_up:
        _built_up(work, member, member.built_up)
    elif member.mesh:
        _mesh(work, piece.solid)
    else:
        _shape(work, member)
        _cuts(work, member, plain[0])
        _openings(work, member)
        for plate in scene.plates_fastened_to(member.id):
            for slot in slots(member, plain[0], [plate]):
                _slot(work, slot, plain[0], plate.id)
    work.notes += _fittings(member)
    return work


def _span(member: Member, solid: Solid) -> Array:
    """Its vertices, and the crests that facets cut off."""
    if member.mesh:
        return np.array(member.mesh.vertices)
    middles = [middle for _, middle, _ in member.form.outline.edges() if middle is not None]
    crests = member.side_view.to_global(np.reshape(middles, (-1, 2)))
    if member.is_round:
        rim = np.vstack([member.frame.axes[1:], -member.frame.axes[1:]]) * member.width / 2
        crests = np.concatenate([end + rim for end in (member.start, member.end)])
    return np.concatenate([solid.vertices, _uncut(member, crests)])


def _uncut(member: Member, points: Array) -> Array:
    for cut in member.cuts:
        points = points[(points - cut.point) @ unit(cut.normal) < 1e-3]
    return points


def _sharp_corners(work: Workpiece, solid: Solid, least: float) -> Array:
    """The ends of the edges that run across the member."""
    edges, first, second = creases(solid)
    edges = work.datum.to_local(edges[(first * second).sum(-1) < np.cos(least)])
    edges = edges[np.abs(edges[:, 1, 2] - edges[:, 0, 2]) > SAME]
    points, ways = edges.reshape(-1, 3), np.repeat(unit_rows(edges[:, 1] - edges[:, 0]), 2, axis=0)
    # Where one edge was found in two stretches, there is no corner.
    carries_on = (norms(points[:, None] - points) < 1e-3) & (np.abs(ways @ ways.T) > 1 - 1e-8)
    return points[carries_on.sum(-1) == 1]


def unit_rows(vectors: Array) -> Array:
    return vectors / norms(vectors)[:, None]


def _in_order(points: Array) -> Array:
    return points[np.lexsort((points + 1e-4).round(1).T[::-1])]


def _shape(work: Workpiece, member: Member) -> None:
    form = member.form
    if member.is_round or (form.is_plain and not member.cuts and not member.notches):
        return
    blank, pockets = member_blank(member)
    solid = machined(member, blank, pockets + openings(member)[: len(member.notches)])
    facet = 2 * form.leg_slope / arc_steps(form) if form.is_curved else 0
    corners = _sharp_corners(work, solid, 1.5 * facet + 1e-3)
    # Where an arc runs into a leg there is no edge, but the press needs the point.
    faces = [np.insert(form.outline.corners, 2, z, axis=1) for z in (blank.bottom, blank.top)]
    own = member.side_view.to_global(np.concatenate(faces))
    own = own[norms(own[:, None] - solid.vertices).min(-1) < SAME]
    work.add_corners(_in_order(np.concatenate([corners, work.datum.to_local(own)])))
    for (start, middle, end), sweep in zip(form.outline.edges(), form.outline.sweeps, strict=True):
        if middle is not None:
            points = _uncut(
                member,
                member.side_view.to_global(
                    Outline(np.array([start, end]), np.array([sweep, 0])).landmarks(8)[3:6]
                ),
            )
            if len(points):
                work.callouts.append(
                    Callout(f"R{figure(radius_of(start, end, sweep))}", work.datum.to_local(points))
                )
    if form.is_curved:
        x, y, _ = map(figure, work.datum.to_local(member.side_view.to_global(form.centre)))
        work.notes.append(
            f"The inner edge has R{figure(form.radius)} about ({x}, {y}), over {_angle(2 * form.leg_slope)}."
            f" Lamellas are {member.lamella_thickness:g} thick, and follow it."
        )
    if form.is_sawn:
        slope = form.pitch if form.pitch is not None else float(form.taper(0.0))
        work.notes.append(f"The top edge is sawn at {_angle(slope)} to x.")


def _angle(radians: float) -> str:
    return f"{round(float(np.degrees(radians)) + 1e-6, 2):g}{DEGREES}"


def _cuts(work: Workpiece, member: Member, solid: Solid) -> None:
    faces = []
    for cut in member.cuts:
        normal = unit(cut.normal)
        on_cut = (np.abs((solid.triangles - cut.point) @ normal) < 1e-3).all(-1)
        if on_cut.any():
            middle = np.average(solid.triangles[on_cut].mean(1), axis=0, weights=solid.areas[on_cut])
            faces.append((work.datum.to_local(middle), work.datum.to_local(solid.triangles[on_cut]), normal))
    for number, (middle, face, normal) in enumerate(sorted(faces, key=lambda f: tuple(f[0].round(1))), 1):
        x, y, z = np.abs(work.datum.axes @ normal).round(9)
        side, top = (_angle(np.arctan2(x, other)) if x or other else None for other in (y, z))
        view = int(z > y + 1e-6)
        work.callouts.append(Callout(f"Cut {number}: {(side, top)[view]}", middle[None], view))
        angles = [
            f"{a} to x in the {name.lower()}" for a, name in zip((side, top), work.views, strict=True) if a
        ]
        note = f"Cut {number}: {' and '.join(angles if y and z else angles[-view:][:1])}"
        if member.is_round and x:
            axis = np.array([0, *work.datum.to_local(member.start)[1:]])
            way = work.datum.axes @ normal
            note += f"; it meets the axis at x = {figure((middle - axis) @ way / way[0])}"
        work.notes.append(f"{note}.")
        work.details.append((face[..., 0].min(), face[..., 0].max()))


def _openings(work: Workpiece, member: Member) -> None:
    form = member.form

    def place(x: float, height: float) -> Array:
        return work.datum.to_local(member.side_view.to_global(form.point(form.section(x), height)))

    for number, notch in enumerate(member.notches, 1):
        ends = np.clip(notch.stretch(form), 0, form.length)
        floor = notch.depth if notch.side == "bottom" else form.start_depth - notch.depth
        work.callouts.append(Callout(f"Notch {number}", place(ends.mean(), floor)[None]))
        ramp = f", and runs out over {figure(notch.ramp)}" if notch.ramp else ""
        first, last = (place(end, floor)[0] for end in ends)
        work.notes.append(
            f"Notch {number} is {figure(notch.depth)} deep in the {notch.side}, right across{ramp}."
        )
        work.details.append((first - notch.ramp, last + notch.ramp))
    for number, hole in enumerate(member.holes, 1):
        centre = place(hole.x, float(form.depth(form.section(hole.x))) / 2 + hole.offset)
        sizes = f" {TIMES} ".join(map(figure, hole.sizes)) + f", R{figure(hole.radius)}"
        sizes = f"{DIAMETER}{figure(hole.diameter)}" if hole.diameter else sizes
        rim = member.side_view.to_global(hole.placed(form, hole.contour).landmarks(2))
        work.centres.append(centre[:2])
        work.callouts.append(Callout(f"Opening {number}: {sizes}", work.datum.to_local(rim)))
        note = f"Opening {number}: {sizes}, centred on ({figure(centre[0])}, {figure(centre[1])})"
        if not hole.diameter and (turn := abs(float(form.turn(form.section(hole.x))))):
            note += f", along the grain at {_angle(turn)} to x"
        if hole.plywood:
            plate = f" {TIMES} ".join(
                map(figure, (*np.ptp(hole.plate_contour.corners, axis=0), hole.plywood.thickness))
            )
            note += f", with plywood {plate} glued to each face"
        work.notes.append(f"{note}.")


def _slot(work: Workpiece, slot: Prism, timber: Solid, plate: str) -> None:
    ring = slot.frame.to_global(slot.outline.corners)
    lengths = norms(following(ring) - ring)
    ways = (following(ring) - ring) / lengths[:, None]
    spans = timber.spans(ring, ways)
    reach = np.clip(np.column_stack([spans.start, spans.end]), 0, lengths[spans.line, None])
    floor = (ring[spans.line, None] + reach[..., None] * ways[spans.line, None])[
        reach[:, 1] - reach[:, 0] > SAME
    ]
    floor, way = work.datum.to_local(floor.reshape(-1, 3)), np.abs(work.datum.axes @ slot.frame.z)
    axis, note = int(way.argmax()), f'Slot for "{plate}": {round(slot.height, 2):g} wide'
    if way[axis] > 1 - 1e-9:
        middle = work.datum.to_local(slot.frame.origin)[axis]
        note += f", from {'xyz'[axis]} = {figure(middle + slot.bottom)} to {figure(middle + slot.top)}"
    if not len(floor):
        work.notes.append(f"{note}, right through.")
        return
    work.details.append((floor[:, 0].min(), floor[:, 0].max()))
    if len(floor) > 2 * MOST_SLOT_CORNERS:
        extent = (
            f"{name} = {figure(v.min())} to {figure(v.max())}" for name, v in zip("xyz", floor.T, strict=True)
        )
        note += (
            f". Its floor follows the plate, within {', '.join(e for i, e in enumerate(extent) if i != axis)}"
        )
        work.notes.append(f"{note}, and is not dimensioned further.")
    else:
        names = work.add_corners(floor[:, :2] if way[2] > 1 - 1e-9 else floor)
        work.notes.append(f"{note}. Its floor has the corners {names}.")


def _mesh(work: Workpiece, solid: Solid) -> None:
    work.notes.append(
        "It was shaped as a solid. Only its overall sizes and what the tables list are dimensioned."
    )
    if len(solid.triangles) < 40 * MOST_MESH_CORNERS:
        corners = _sharp_corners(work, solid, SMOOTH)
        if len(corners) <= 2 * MOST_MESH_CORNERS:
            work.add_corners(_in_order(corners))


def _built_up(work: Workpiece, member: Member, built_up: BuiltUp) -> None:
    plies, seam = built_up.section(member.width, member.depth), built_up.seam
    work.section = [Outline.rounded(ply.width, ply.depth, 0).moved((ply.back, ply.up)) for ply in plies]
    sizes = [f"{figure(ply.width)} {TIMES} {figure(ply.depth)}" for ply in plies]
    pieces = ", ".join(f"{sizes.count(size)} of {size}" for size in dict.fromkeys(sizes))
    work.notes.append(f"Built up ({built_up.type}) from these pieces: {pieces}.")
    if seam.kind == "glue":
        work.notes.append("The seams are glued.")
    else:
        work.notes.append(
            f"Seams: {seam.kind}s {DIAMETER}{seam.diameter:g} {TIMES} {seam.length:g}, {seam.spacing:g} apart,"
            f" {seam.rows or 1} side by side{', predrilled' * bool(seam.predrilled)}. They are not drawn or located."
        )
    if built_up.has_shafts:
        work.centres += [np.array([x, member.depth / 2]) for x in built_up.nodes(member.length)]
    if built_up.brace:
        brace = f" {TIMES} ".join(map(figure, built_up.brace))
        work.notes.append(
            f"Braces {brace} on both faces. Only their nodes on the first chord are dimensioned."
        )
    elif built_up.spacer_length:
        kind = (
            f"Gussets {built_up.gusset:g} thick on both faces"
            if built_up.gusset
            else "Packs that fill the gaps"
        )
        work.notes.append(f"{kind}, {built_up.spacer_length:g} long, are dimensioned to their middles.")


def _fittings(member: Member) -> Iterator[str]:
    if rods := member.reinforcement:
        yield f"The apex is reinforced with {rods.kind.replace('_', ' ')}s {DIAMETER}{rods.diameter:g}, set in from the top."
    if deck := member.deck:
        plate = f" {TIMES} ".join(map(figure, (deck.plate_length, deck.plate_height, deck.plate_thickness)))
        yield (
            f"Laminations {deck.lamination:g} thick, stressed by bars {DIAMETER}{deck.bar_diameter:g} on anchor plates"
            f" {plate}. Laminations, butt joints, bars and plates are not drawn."
        )
