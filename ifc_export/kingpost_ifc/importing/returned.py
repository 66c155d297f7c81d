"""Whether a member that was drawn in Kingpost has come back from the architect as it went."""

import numpy as np

from kingpost.geometry.piece import Piece
from kingpost.geometry.solid import Solid
from kingpost.maths.vectors import Array, cross, norms
from kingpost_ifc.importing.fitting import Fit

FACETING = 0.75
"""How far, in mm, two meshes of one curved face may lie apart."""
# From a box's middle to its corners, edges and faces.
DIRECTIONS = np.mgrid[-1:2, -1:2, -1:2].reshape(3, -1).T


def is_unchanged(fit: Fit, piece: Piece) -> bool:
    """The body reaches as far as the piece all round, and lacks no timber but that of its drillings."""
    directions = DIRECTIONS @ fit.bar.frame.axes
    ours, theirs = ((solid.vertices @ directions.T).max(0) for solid in (piece.solid, fit.solid))
    if np.abs(ours - theirs).max() > 2 * FACETING:
        return False
    points = fit.solid.triangles.mean(1) + FACETING * fit.solid.normals
    holes = [(c, d.axis, piece.hole_diameters[d.connector] / 2) for d in piece.drillings for c in d.centres]
    drills = (fitting.hole for fitting in piece.fittings if fitting.hole)
    holes += [(drill.frame.origin, drill.frame.z, float(norms(drill.outline.corners[0]))) for drill in drills]
    for centre, axis, radius in holes:
        points = points[norms(cross(points - centre, axis)) > radius + FACETING]
    points = points[_are_inside(points, piece.solid)]
    return bool(_are_inside(points, fit.solid).all())


def _are_inside(points: Array, solid: Solid) -> Array:
    spans = solid.spans(points, np.array([2, 3, 6]) / 7)
    return np.isin(np.arange(len(points)), spans.line[(spans.start < 0) & (spans.end > 0)])
