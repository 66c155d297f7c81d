"""A flat part as DXF, in mm, for cutting."""

import io
from collections.abc import Sequence

import numpy as np

from kingpost.geometry.prism import Bore, Prism
from kingpost.geometry.tolerances import DISTANCE
from kingpost.maths.outline import STRAIGHT
from kingpost.maths.vectors import norms
from kingpost.packages import imported
from kingpost.shop.articles import Item
from kingpost.shop.machinings import UnwritableError, drilled_holes

CUT, TEXT = {"layer": "CUT"}, {"layer": "TEXT"}
MILLIMETRES, GREEN = 4, 3
LETTERS_ACROSS = 40


def plate_dxf(item: Item, title: Sequence[str]) -> bytes:
    """Seen against its normal, with its lower left at the origin and the title below it."""
    assert item.flat
    prism, holes = item.flat, _holes(item, item.flat)
    ezdxf = imported("ezdxf", "the output dxf")
    document = ezdxf.new("R2000", units=MILLIMETRES)
    document.layers.add(CUT["layer"])
    document.layers.add(TEXT["layer"], color=GREEN)
    space, polygon = document.modelspace(), prism.outline.polygon(enclosing=True)
    origin, size = polygon.min(0), np.ptp(polygon, axis=0)
    for outline in (prism.outline, *prism.voids):
        corners = outline.corners - origin
        if outline.is_circle:
            space.add_circle(corners.mean(0).tolist(), float(norms(corners[0] - corners[1])) / 2, CUT)
        else:
            bulges = np.tan(outline.sweeps / 4) * (np.abs(outline.sweeps) >= STRAIGHT)
            space.add_lwpolyline(
                np.column_stack([corners, bulges]).tolist(), "xyb", close=True, dxfattribs=CUT
            )
    for *centre, diameter in holes:
        space.add_circle((centre - origin).tolist(), diameter / 2, CUT)
    height = float(size.max()) / LETTERS_ACROSS
    for number, line in enumerate(title):
        space.add_text(line, height=height, dxfattribs=TEXT).set_placement((0, -height * (3 + 1.6 * number)))
    document.set_modelspace_vport(1.5 * float(size.max()), (size / 2).tolist())
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _holes(item: Item, prism: Prism) -> list[Bore]:
    found = list(prism.bores)
    for hole in drilled_holes(item.piece) if item.piece else ():
        start, end = prism.frame.to_local([hole.start, hole.end])[:, :2]
        if norms(end - start) > 10 * DISTANCE:
            raise UnwritableError("a hole is oblique to its faces")
        u, v = ((start + end) / 2).tolist()
        found.append((u, v, hole.diameter))
    return found
