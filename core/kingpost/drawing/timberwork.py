"""Timber members as workpieces."""

from collections.abc import Iterator

import numpy as np

from kingpost.drawing.canvas import radius_of
from kingpost.drawing.cutouts import add_cuts, add_notches, add_openings, add_slot
from kingpost.drawing.lettering import DIAMETER, TIMES, angle, figure, sizes
from kingpost.drawing.projection import SMOOTH, creases
from kingpost.drawing.workpiece import SAME, Callout, Workpiece, measured, unslotted
from kingpost.geometry.machining import arc_steps, machined, member_blank, openings, slots
from kingpost.geometry.piece import Piece
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.built_up import BuiltUp
from kingpost.model.members import Member

MOST_MESH_CORNERS, MOST_MESH_TRIANGLES = 96, 2000


def section_text(member: Member) -> str:
    if member.is_round:
        return f"{DIAMETER}{figure(member.width)}"
    sides = (figure(member.thickness), " to ".join(dict.fromkeys(map(figure, member.form.depths))))
    return f" {TIMES} ".join(sides[:: -1 if member.lies_flat else 1])


def timber_workpiece(scene: Scene, piece: Piece, member: Member) -> Workpiece:
    plain = unslotted(piece)
    glued_on = [fitting.solid for fitting in piece.fittings if not fitting.is_steel]
    solids = [*(plain if member.built_up else [piece.solid]), *glued_on]
    work = measured(piece, member.side_view.axes, _extremes(member, piece.solid), solids)
    work.description = f"{section_text(member)}, {figure(work.size[0])} overall, {member.material}"
    if member.lies_flat:
        work.views = ("Plan", "View on the edge")
    if member.is_round:
        work.section = [Outline.circle(member.width)]
    if member.built_up:
        _add_plies(work, member, member.built_up)
    elif member.mesh:
        _add_mesh(work, piece.solid)
    else:
        _add_shape(work, member, piece)
        add_cuts(work, member, plain[0])
        add_notches(work, member)
        add_openings(work, member)
        for plate in scene.plates_fastened_to(member.id):
            for slot in slots(member, plain[0], [plate]).values():
                add_slot(work, slot, plain[0], plate.id)
    work.notes += _steel_fittings(member)
    if glued_on:
        work.notes.append("The datum and the overall sizes leave out what is fixed to the outside.")
    return work


def _extremes(member: Member, solid: Solid) -> Array:
    """Its vertices, and the crests that facets cut off."""
    if member.mesh:
        return np.array(member.mesh.vertices)
    middles = [middle for _, middle, _ in member.form.outline.edges() if middle is not None]
    crests = member.side_view.to_global(np.reshape(middles, (-1, 2)))
    if member.is_round:
        rim = np.vstack([member.frame.axes[1:], -member.frame.axes[1:]]) * member.width / 2
        crests = np.concatenate([end + rim for end in np.linspace(member.start, member.end, 3)])
    return np.concatenate([solid.vertices, _uncut(member, crests)])


def _uncut(member: Member, points: Array) -> Array:
    for cut in member.cuts:
        points = points[(points - cut.point) @ unit(cut.normal) < 1e-3]
    return points


def _sharp_corners(work: Workpiece, solid: Solid, least: float) -> Array:
    """The ends of the edges that run across the member, where faces meet at more than an angle."""
    edges, first, second = creases(solid)
    edges = work.datum.to_local(edges[(first * second).sum(-1) < np.cos(least)])
    edges = edges[np.abs(edges[:, 1, 2] - edges[:, 0, 2]) > SAME]
    points, spans = edges.reshape(-1, 3), np.repeat(edges[:, 1] - edges[:, 0], 2, axis=0)
    ways = spans / norms(spans)[:, None]
    # Where one edge was found in two stretches, there is no corner.
    carries_on = (norms(points[:, None] - points) < 1e-3) & (np.abs(ways @ ways.T) > 1 - 1e-8)
    return points[carries_on.sum(-1) == 1]


def _in_order(points: Array) -> Array:
    return points[np.lexsort((points + 1e-4).round(1).T[::-1])]


def _add_shape(work: Workpiece, member: Member, piece: Piece) -> None:
    form, solid = member.form, piece.solid
    if member.is_round or (form.is_plain and not member.cuts and not member.notches):
        return
    blank, pockets = member_blank(member)
    if member.holes or piece.drillings:
        solid = machined(member, blank, pockets + openings(member)[: len(member.notches)])
    facet = 2 * form.leg_slope / arc_steps(form) if form.is_curved else 0
    # Where an arc runs into a leg there is no edge, but the press needs the point.
    faces = [np.insert(form.outline.corners, 2, z, axis=1) for z in (blank.bottom, blank.top)]
    own = member.side_view.to_global(np.concatenate(faces))
    own = work.datum.to_local(own[norms(own[:, None] - solid.vertices).min(-1) < SAME])
    work.add_corners(_in_order(np.concatenate([_sharp_corners(work, solid, 1.5 * facet + 1e-3), own])))
    on_edges = member.side_view.to_global(form.outline.landmarks(8)).reshape(-1, 8, 3)[:, 3:6]
    for (start, _, end), sweep, points in zip(
        form.outline.edges(), form.outline.sweeps, on_edges, strict=True
    ):
        if sweep and len(points := _uncut(member, points)):
            work.callouts.append(
                Callout(f"R{figure(radius_of(start, end, sweep))}", work.datum.to_local(points))
            )
    if form.is_curved:
        x, y, _ = map(figure, work.datum.to_local(member.side_view.to_global(form.centre)))
        swept = angle(2 * form.leg_slope)
        work.notes.append(f"The inner edge has R{figure(form.radius)} about ({x}, {y}), over {swept}.")
    if form.is_sawn:
        slope = form.pitch if form.pitch is not None else float(form.taper(0.0))
        work.notes.append(f"The top edge is sawn at {angle(slope)} to x.")
    if member.lamella or (form.is_curved and not member.lies_flat):
        work.notes.append(f"Lamellas are at most {member.lamella_thickness:g} thick.")


def _add_mesh(work: Workpiece, solid: Solid) -> None:
    work.notes.append("Shaped as a solid: only its overall sizes and what the tables list are dimensioned.")
    if len(solid.triangles) <= MOST_MESH_TRIANGLES:
        corners = _sharp_corners(work, solid, SMOOTH)
        if len(corners) <= MOST_MESH_CORNERS:
            work.add_corners(_in_order(corners))


def _add_plies(work: Workpiece, member: Member, built_up: BuiltUp) -> None:
    plies, seam = built_up.section(member.width, member.depth), built_up.seam
    work.section = [Outline.rounded(ply.width, ply.depth, 0).moved((ply.back, ply.up)) for ply in plies]
    listed = [sizes(ply.width, ply.depth) for ply in plies]
    pieces = ", ".join(f"{listed.count(size)} of {size}" for size in dict.fromkeys(listed))
    work.notes.append(f"Built up ({built_up.type}) from these pieces: {pieces}.")
    if seam.kind == "glue":
        work.notes.append("The seams are glued.")
    else:
        work.notes.append(
            f"Seams: {seam.kind}s {DIAMETER}{sizes(seam.diameter or 0, seam.length or 0)},"
            f" {seam.spacing:g} apart, {seam.rows or 1} side by side{', predrilled' * bool(seam.predrilled)}."
            " They are not drawn or located."
        )
    if not built_up.has_shafts:
        return
    nodes = built_up.nodes(member.length)
    work.walls[1].extend(np.array([x, 0]) for x in nodes)
    places = f"x = {', '.join(map(figure, nodes))}"
    if built_up.brace:
        work.notes.append(
            f"Braces {sizes(*built_up.brace)} on both faces meet one chord at {places}."
            " Their ends are not dimensioned."
        )
    else:
        kind = f"Gussets {built_up.gusset:g} thick on both faces" if built_up.gusset else "Packs in the gaps"
        work.notes.append(f"{kind}, {built_up.spacer_length:g} long, are centred on {places}.")


def _steel_fittings(member: Member) -> Iterator[str]:
    if rods := member.reinforcement:
        yield f"The apex is reinforced with {rods.kind.replace('_', ' ')}s {DIAMETER}{rods.diameter:g}."
    if deck := member.deck:
        yield (
            f"Laminations {deck.lamination:g} thick, stressed by bars {DIAMETER}{deck.bar_diameter:g} on"
            f" anchor plates {sizes(deck.plate_length, deck.plate_height, deck.plate_thickness)}."
            " Laminations, butt joints, bars and plates are not drawn."
        )
