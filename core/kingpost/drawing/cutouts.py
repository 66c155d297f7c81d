"""A timber workpiece's cuts, notches, service holes and slots, as labels and notes."""

import numpy as np

from kingpost.drawing.lettering import DIAMETER, angle, figure, sizes
from kingpost.drawing.workpiece import SAME, Callout, Workpiece
from kingpost.geometry.prism import Prism
from kingpost.geometry.solid import Solid, bounds_of
from kingpost.maths.polygons import cross_2d, following
from kingpost.maths.vectors import Array, norms, unit
from kingpost.model.members import Member

MOST_FLOOR_EDGES, FLAT = 12, 0.01


def add_cuts(work: Workpiece, member: Member, solid: Solid) -> None:
    """Those that leave a face, from left to right."""
    faces = []
    for cut in member.cuts:
        on_cut = (np.abs((solid.triangles - cut.point) @ unit(cut.normal)) < 1e-3).all(-1)
        if on_cut.any():
            face = work.datum.to_local(solid.triangles[on_cut])
            middle = np.average(face.mean(1), axis=0, weights=solid.areas[on_cut])
            faces.append((middle, face[..., 0], work.datum.axes @ unit(cut.normal)))
    faces.sort(key=lambda found: tuple((found[0] + 1e-3).round(1)))
    for number, (middle, reach, normal) in enumerate(faces, 1):
        x, *leans = np.abs(normal) * (np.abs(normal) > 1e-6)
        angles = [angle(np.arctan2(x, lean)) for lean in leans]
        view = int(leans[1] > leans[0] + 1e-6)
        work.callouts.append(Callout(f"Cut {number}: {angles[view]}", middle[None], view))
        views = (0, 1) if all(leans) and x else (view,)
        note = " and ".join(f"{angles[index]} to x in the {work.views[index].lower()}" for index in views)
        if member.is_round and x:
            start = work.datum.to_local(member.start) * (0, 1, 1)
            note += f"; it meets the axis at x = {figure((middle - start) @ normal / normal[0])}"
        work.notes.append(f"Cut {number}: {note}.")
        work.details.append((reach.min(), reach.max()))


def add_notches(work: Workpiece, member: Member) -> None:
    form = member.form
    for number, notch in enumerate(member.notches, 1):
        first, last = np.clip(notch.stretch(form), 0, form.length)
        floor = notch.depth if notch.side == "bottom" else form.start_depth - notch.depth
        left, middle, right = (_place(work, member, x, floor) for x in (first, (first + last) / 2, last))
        ramp = f", and runs out over {figure(notch.ramp)}" if notch.ramp else ""
        work.callouts.append(Callout(f"Notch {number}", middle[None]))
        work.notes.append(f"Notch {number}: {figure(notch.depth)} deep in the {notch.side}{ramp}.")
        work.details.append((left[0] - notch.ramp, right[0] + notch.ramp))


def add_openings(work: Workpiece, member: Member) -> None:
    form = member.form
    for number, hole in enumerate(member.holes, 1):
        s = form.section(hole.x)
        centre = _place(work, member, hole.x, float(form.depth(s)) / 2 + hole.offset)
        rounded = f"{sizes(*hole.sizes)}, R{figure(hole.radius)}"
        text = f"Opening {number}: {f'{DIAMETER}{figure(hole.diameter)}' if hole.diameter else rounded}"
        rim = member.side_view.to_global(hole.placed(form, hole.contour).landmarks(2)[1::2])
        work.centres.append(centre[:2])
        work.callouts.append(Callout(text, work.datum.to_local(rim)))
        note = f"{text}, centred on ({figure(centre[0])}, {figure(centre[1])})"
        if not hole.diameter and (turn := abs(float(form.turn(s)))):
            note += f", along the grain at {angle(turn)} to x"
        if hole.plywood:
            plate = sizes(*np.ptp(hole.plate_contour.corners, axis=0), hole.plywood.thickness)
            note += f", with plywood {plate} glued to each face"
        work.notes.append(f"{note}.")


def add_slot(work: Workpiece, slot: Prism, timber: Solid, plate: str) -> None:
    """`timber` is the member without its slots."""
    floor, normal = work.datum.to_local(_floor(slot, timber)), np.abs(work.datum.axes @ slot.frame.z)
    axis, note = int(normal.argmax()), f'Slot for "{plate}": {round(slot.height, 2):g} wide'
    is_square = normal[axis] > 1 - 1e-9
    walls = work.datum.to_local(slot.frame.origin)[axis] + np.array([slot.bottom, slot.top])
    if is_square:
        note += f", from {'xyz'[axis]} = {figure(walls[0])} to {figure(walls[1])}"
    if not len(floor):
        work.notes.append(f"{note}, right through.")
        return
    low, high = bounds_of(floor.reshape(-1, 3))
    work.details.append((low[0], high[0]))
    if is_square and axis:
        work.walls[axis - 1].extend(np.array([low[0], wall]) for wall in walls)
    if len(floor) > MOST_FLOOR_EDGES:
        extent = (f"{'xyz'[i]} = {figure(low[i])} to {figure(high[i])}" for i in range(3) if i != axis)
        note += f". Its floor follows the plate, within {' and '.join(extent)}"
        work.notes.append(f"{note}, and is not dimensioned further.")
    else:
        names = work.add_corners(floor.reshape(-1, 3)[:, : 2 if is_square and axis == 2 else 3])
        work.notes.append(f"{note}. Its floor has the corners {names}.")


def _floor(slot: Prism, timber: Solid) -> Array:
    """The stretches of a slot's outline that lie in the timber, in order from one of its mouths."""
    ring = slot.frame.to_global(_without_flat_corners(slot.outline.corners))
    lengths = norms(following(ring) - ring)
    ways = (following(ring) - ring) / lengths[:, None]
    spans = timber.spans(ring, ways)
    reach = np.clip(np.column_stack([spans.start, spans.end]), 0, lengths[spans.line, None])
    edges = ring[spans.line, None] + reach[..., None] * ways[spans.line, None]
    edges = edges[reach[:, 1] - reach[:, 0] > SAME]
    gaps = norms(edges[:, 0] - np.roll(edges[:, 1], 1, axis=0)).round(1)
    return np.roll(edges, -gaps.argmax(), axis=0) if len(edges) else edges


def _without_flat_corners(corners: Array) -> Array:
    while len(corners) > 3:
        before = np.roll(corners, 1, axis=0)
        chords = following(corners) - before
        heights = np.abs(cross_2d(chords, corners - before)) / norms(chords)
        if heights.min() > FLAT:
            break
        corners = np.delete(corners, heights.argmin(), axis=0)
    return corners


def _place(work: Workpiece, member: Member, x: float, height: float) -> Array:
    """Of a point so high above the soffit."""
    return work.datum.to_local(member.side_view.to_global(member.form.point(member.form.section(x), height)))
