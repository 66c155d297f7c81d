"""Where the fillets of a weld lie between its two parts."""

from dataclasses import dataclass

import numpy as np

from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import Solid
from kingpost.geometry.tolerances import SQUARE, WIDEST_GAP
from kingpost.maths.outline import Outline
from kingpost.maths.vectors import Array, Frame, cross, norms, square_to, unit
from kingpost.model.connectors import Weld

STEEPEST_LEAN = np.tan(np.radians(5))
STATIONS = 9


@dataclass(frozen=True, eq=False)
class Fillets:
    """`frame` is at the line's middle: z along it, y out of the second part's face, x across."""

    frame: Frame
    length: float
    leg: float
    roots: tuple[tuple[float, int], ...]
    """The x of each fillet's root, and the direction in which its toe lies."""
    misfit: str | None = None

    def prisms(self) -> list[Prism]:
        triangles = ([(x, 0), (x + side * self.leg, 0), (x, self.leg)][::side] for x, side in self.roots)
        return [Prism(self.frame, Outline.straight(t), -self.length / 2, self.length / 2) for t in triangles]


def fillets(scene: Scene, weld: Weld) -> Fillets:
    """With a `misfit`, the place is only good for showing where the weld is."""
    first, second = (scene.piece(name).solid for name in weld.between)
    middle, line = np.add(weld.start, weld.end) / 2, np.subtract(weld.end, weld.start)
    length, leg = float(norms(line)), weld.throat * 2**0.5
    frame = Frame.on_plane(middle, square_to(line), line)
    misfit = f'its line does not lie on a face of "{weld.between[1]}"'
    for normal in _face_normals(second, middle, frame.z):
        frame = Frame.on_plane(middle, cross(normal, frame.z), frame.z)
        stations = np.linspace(-1, 1, STATIONS) * max(length / 2 - WIDEST_GAP, 0)
        low, high = (_sides(first, frame, y, stations) for y in (WIDEST_GAP, max(leg - 0.5, 2 * WIDEST_GAP)))
        sides = [0, 1] if weld.sides == 2 or low is None else [int(np.abs(low).mean(0).round(3).argmin())]
        if low is None or high is None or np.ptp(low[:, sides], axis=0).max() > WIDEST_GAP:
            misfit = f'"{weld.between[0]}" does not stand on the whole line, as high as the fillet\'s leg'
            continue
        roots = [(float(low[:, side].mean()), 2 * side - 1) for side in sides]
        toes = np.array([(x + side * leg, -WIDEST_GAP, z) for x, side in roots for z in stations])
        under = second.spans(frame.to_global(toes), frame.y)
        if np.abs(high - low)[:, sides].max() > STEEPEST_LEAN * leg:
            misfit = "the faces that it joins are not square to each other"
        elif len(set(under.line[(under.start < 0) & (under.end > 0)])) < len(toes):
            misfit = f'a fillet runs off the edge of "{weld.between[1]}"'
        else:
            return Fillets(frame, length, leg, tuple(roots))
    return Fillets(frame, length, leg, ((0.0, 1),), misfit)


def _face_normals(solid: Solid, point: Array, along: Array) -> list[Array]:
    heights = ((point - solid.triangles[:, 0]) * solid.normals).sum(-1)
    normals = solid.normals[(np.abs(heights) <= WIDEST_GAP) & (np.abs(solid.normals @ along) < SQUARE)]
    return [unit(normal) for normal in np.unique(normals.round(9) + 0.0, axis=0)]


def _sides(solid: Solid, frame: Frame, height: float, stations: Array) -> Array | None:
    """At each station, the x of both sides of the part that stands on the line."""
    origins = frame.to_global([(0, height, z) for z in stations])
    spans = solid.spans(origins, frame.x)
    over = (spans.start <= WIDEST_GAP) & (spans.end >= -WIDEST_GAP)
    return np.column_stack([spans.start, spans.end])[over] if over.sum() == len(stations) else None
