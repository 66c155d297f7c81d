"""Everything that is taken from a member's blank, as BTLx processings."""

from math import acos, atan2, degrees

import numpy as np

from kingpost.geometry.machining import OVERRUN, member_blank
from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import convex_hull, following, intersection
from kingpost.maths.vectors import Array, norms
from kingpost.model.members import Member
from kingpost.shop.btlx.blank import ANGLE, ON_FACE, Blank, Processing
from kingpost.shop.btlx.slots import slots
from kingpost.shop.machinings import Plane, UnwritableError, effective_cuts, square_ends


def machined_blank(piece: Piece) -> tuple[Blank, list[Processing]]:
    """Raises UnwritableError unless the processings make the whole of the member."""
    member = piece.part
    assert isinstance(member, Member)
    _require_plain(member)
    blank, (body,) = Blank.of(member, piece.solid), piece.bodies
    assert isinstance(body.blank, Prism)
    cuts = effective_cuts(member)
    ends = [end for end in square_ends(member, piece.solid) if end.is_face_of(piece.solid)]
    found = [_cut(blank, plane) for plane in _distinct([*ends, *cuts])]
    view = body.blank.frame
    drillings = [_drilling(blank, view.to_global([u, v]), view.z, d) for u, v, d in body.blank.bores]
    # The first tools are the cuts that the outline could not take.
    for tool in body.tools[len(member_blank(member)[1]) :]:
        along = blank.frame.to_local(np.vstack(tool.rings()))[:, 0]
        if along.max() < ON_FACE or along.min() > blank.sizes[0] - ON_FACE:
            continue
        if tool.outline.is_circle:
            corners = tool.outline.corners
            centre, diameter = tool.frame.to_global(corners.mean(0)), float(norms(corners[0] - corners[1]))
            drillings.append(_drilling(blank, centre, tool.frame.z, diameter))
        elif tool.frame is member.side_view:
            found.append(_opening(blank, tool))
        else:
            found += slots(blank, cuts, tool)
    return blank, found + drillings


def _require_plain(member: Member) -> None:
    reasons = {
        "it is a solid that was shaped elsewhere": member.mesh,
        "it is built up": member.built_up,
        "it is a deck": member.deck,
        f"its shape is {member.shape_type.replace('_', ' ')}": member.shape_type != "straight",
    }
    for reason in filter(reasons.get, reasons):
        raise UnwritableError(reason)


def _distinct(planes: list[Plane]) -> list[Plane]:
    kept: list[Plane] = []
    for plane in planes:
        if not any(
            norms(plane.normal - other.normal) < 1e-6 and abs(other.heights(plane.point)) < ON_FACE
            for other in kept
        ):
            kept.append(plane)
    return kept


def _cut(blank: Blank, plane: Plane) -> Processing:
    """Both angles are those of the timber that stays, at the reference edge and at the reference side."""
    along = float(plane.normal @ blank.frame.x)
    if abs(along) < np.sin(np.radians(ANGLE[0])):
        raise UnwritableError("a cut runs along the grain")
    starts = {side: -float(plane.heights(side.frame.origin)) / along for side in blank.sides[:4]}
    side = min(
        starts,
        key=lambda side: (
            round(abs(float(plane.normal @ side.frame.z)), 6),
            round(max(-starts[side], starts[side] - side.sizes[0], 0), 2),
        ),
    )
    _, across, outward = side.frame.axes @ plane.normal
    values: dict[str, float | str] = {
        "Orientation": "end" if along > 0 else "start",
        "StartX": starts[side],
        "StartY": 0,
        "StartDepth": 0,
        "Angle": degrees(atan2(abs(along), across)),
        "Inclination": degrees(acos(-outward)),
    }
    return Processing("JackRafterCut", "Cut", side, values)


def _drilling(blank: Blank, point: Array, axis: Array, diameter: float) -> Processing:
    """Right through, from a side on which it leans only along x.

    Programs differ in the sense of Angle, which matters for any value but 0 and 180.
    """
    for side in sorted(blank.sides, key=lambda side: -round(abs(float(axis @ side.frame.z)), 6)):
        local, direction = side.frame.to_local(point), side.frame.axes @ axis
        if abs(direction[1]) * side.sizes[2] >= 5 * ON_FACE * abs(direction[2]):
            continue
        lean = -direction[:2] / direction[2]
        entry = local[:2] + local[2] * lean
        if (np.abs(2 * entry - side.sizes[:2]) <= side.sizes[:2] + diameter).all():
            values: dict[str, float | str] = {
                "StartX": entry[0],
                "StartY": entry[1],
                "Angle": 180 if lean[0] > 1e-7 else 0,
                "Inclination": degrees(atan2(1, abs(lean[0]))),
                "DepthLimited": "no",
                "Depth": 0,
                "Diameter": diameter,
            }
            return Processing("Drilling", "Hole", side, values)
    raise UnwritableError("a hole leans sideways to the face that it enters")


def _opening(blank: Blank, tool: Prism) -> Processing:
    """A notch or a service hole, across the whole width."""
    face, (length, height, _) = blank.sides[3], blank.sizes
    corners = face.frame.to_local(tool.frame.to_global(tool.outline.corners))[:, :2]
    if corners[:, 1].min() > 0 and corners[:, 1].max() < height:
        return Processing("FreeContour", "Service hole", face, contour=Outline(corners, tool.outline.sweeps))
    window = Outline.rectangle(-OVERRUN, length + OVERRUN, -2 * OVERRUN, height + 2 * OVERRUN)
    corners = convex_hull(intersection(corners, window.corners))
    if np.abs(following(corners) - corners).min(-1).max() > ON_FACE:
        return Processing("FreeContour", "Notch", face, contour=Outline.straight(corners))
    (first, bottom), (last, top) = np.clip([corners.min(0), corners.max(0)], 0, [length, height])
    side = blank.sides[2 if bottom > 0 else 0]
    values: dict[str, float | str] = {
        "Orientation": "start",
        "StartX": first,
        "StartY": 0,
        "Angle": 90,
        "Inclination": 90,
        "Slope": 0,
        "Length": last - first,
        "Width": side.sizes[1],
        "Depth": top - bottom,
    }
    ends = ("Start",) * bool(first < ON_FACE) + ("End",) * bool(last > length - ON_FACE)
    return Processing("Lap", "Notch", side, values, (*ends, "Front", "Back", "Top"))
