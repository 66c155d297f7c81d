"""One view of a joint: its parts, cropped, with connectors, names and measured distances."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kingpost.checks.annotations import Dimension
from kingpost.checks.result import Check
from kingpost.drawing.canvas import BLUE, CENTRE, EDGE, HIDDEN, MEDIUM, RED, STEEL, TIMBER, Canvas, Font, Pen
from kingpost.drawing.dimensions import break_line, square
from kingpost.drawing.distances import SPACINGS, draw_distance, draw_row
from kingpost.drawing.labels import alongside, label, pointer
from kingpost.drawing.lettering import figure, shortened
from kingpost.drawing.projection import Shown, chained, project
from kingpost.drawing.spots import Spot, short_name
from kingpost.drawing.stubs import END_ON, Stub
from kingpost.drawing.workpiece import unslotted
from kingpost.geometry.rigging import end_at
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import contains, convex_hull, segments_of, signed_area
from kingpost.maths.vectors import Array, Frame, norms
from kingpost.model.bars import Bar
from kingpost.model.connectors import FastenerGroup, Pin, Weld
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember

NAME, NUMBER, TAG = Font(2.3), Font(2.0), Font(2.8, bold=True)
PASSING, FAILING = Font(2.3, BLUE), Font(2.3, RED, bold=True)
BEARING, WELD = Pen(0.8), "#8a8a8a"
GRAIN_ARROW = np.array([(-1.4, 0.8), (-2.8, 0), (2.8, 0), (1.4, -0.8)])
CABLE_LENGTH = 8.0
"""Beyond its lug, on paper."""


class Name(NamedTuple):
    lines: list[str]
    anchors: Array


class JointView:
    """Of `spots` and the parts that they join. Names lose `prefix`."""

    def __init__(
        self,
        scene: Scene,
        frame: Frame,
        spots: Sequence[Spot],
        distances: Sequence[tuple[Check, Dimension]],
        prefix: str,
    ) -> None:
        self.scene, self.frame, self.spots, self.prefix = scene, frame, spots, prefix
        self.stubs: dict[str, Stub] = {}
        shown, self.faces = [], {}
        pieces = [scene.piece(name) for name in {name for spot in spots for name in spot.connector.joins}]
        # From the back to the front.
        pieces.sort(key=lambda p: (round((p.solid.vertices @ frame.z).max(initial=-1e9), 2), p.part.id))
        for piece in pieces:
            name = piece.part.id
            if isinstance(piece.part, Member | SteelMember) and len(piece.solid.triangles):
                wanted = self._around(name) + [line.ends for check, line in distances if check.part == name]
                self.stubs[name] = Stub(piece.part, piece.solid, np.concatenate(wanted))
            own = [
                Shown(one, self.stubs[name].crop if name in self.stubs else ()) for one in unslotted(piece)
            ]
            self.faces[name] = [face for one in own for face in one.faces(frame)]
            shown += own
        self.edges = project(shown, frame)
        # The same distance in parts that lie behind one another is drawn once.
        lines = {
            (line.text, *np.sort(self._flat(line.ends) + 0.013, axis=0).round().ravel()): (check, line)
            for check, line in distances
        }
        self.distances = sorted(lines.values(), key=lambda found: found[1].passes)
        points = [self.edges.visible.reshape(-1, 2), *(self._flat(run) for s in spots for run in s.runs)]
        self.box = bounds_of(np.concatenate(points))

    def _flat(self, points: Array) -> Array:
        return self.frame.to_local(points)[..., :2]

    def _around(self, member: str) -> list[Array]:
        """Points of its connectors and of their plates. Without any, it is shown whole."""
        own = [spot for spot in self.spots if member in spot.connector.joins]
        others = {name for spot in own for name in spot.connector.joins}
        plates = [self.scene.piece(name) for name in others if not isinstance(self.scene.parts[name], Bar)]
        points = [*(run for spot in own for run in spot.runs), *(plate.solid.vertices for plate in plates)]
        return [found for found in points if len(found)] or [self.scene.piece(member).solid.vertices]

    def drawn(self, scale: float, room: Array) -> Canvas:
        """`room` is the width and height that it should keep within."""
        canvas = Canvas()
        for name, faces in self.faces.items():
            colour, opacity = (STEEL, 1) if self.scene.piece(name).is_steel else (TIMBER, 0.6)
            canvas.fill((face / scale for face in faces), colour, opacity)
        for spot in (spot for spot in self.spots if isinstance(spot.connector, Weld)):
            canvas.fill((convex_hull(self._flat(run)) / scale for run in spot.runs), WELD)
        canvas.lines((run / scale for run in chained(self.edges.hidden)), HIDDEN)
        canvas.lines((run / scale for run in chained(self.edges.visible)), EDGE)
        names = [*self._members(canvas, scale), *self._cables(canvas, scale), *self._plates(scale)]
        numbers = [number for spot in self.spots for number in self._connector(canvas, spot, scale)]
        lines = self._distance_lines(canvas, scale)
        box = self.box.mean(0) / scale + np.outer([-0.5, 0.5], room)
        for text, point, clear in numbers:
            label(canvas, [text], point, NUMBER, clear, box, on_line=3)
        lines = [line for line in lines if not alongside(canvas, *line)]
        self._tags(canvas, scale, box)
        for text, ends, font in lines:
            pointer(canvas, [text], ends[0] + np.outer([0.5, 0.65], ends[1] - ends[0]), font, box)
        for texts, anchors in names:
            pointer(canvas, texts, anchors, NAME, box)
        return canvas

    def _distance_lines(self, canvas: Canvas, scale: float) -> list[tuple[str, Array, Font]]:
        lines: list[tuple[str, Array, Font]] = []
        groups = (spot for spot in self.spots if isinstance(spot.connector, FastenerGroup))
        centres = self._flat(np.reshape([run[0] for spot in groups for run in spot.runs], (-1, 3))) / scale
        for check, line in self.distances:
            pen, font = (Pen(0.2, BLUE), PASSING) if line.passes else (Pen(0.4, RED), FAILING)
            if check.rule in SPACINGS:
                draw_row(canvas, self._flat(line.ends) / scale, centres, pen.colour)
            ends = draw_distance(canvas, self._flat(line.ends) / scale, pen, [ends for _, ends, _ in lines])
            lines.append((line.text, ends, font))
            canvas.leaders = np.concatenate([canvas.leaders, [ends]])
        for spot in self.spots if len(self.spots) == 1 else ():
            for rim in filter(_is_edge_on, map(self._flat, spot.runs if spot.touching else ())):
                ends = _furthest_apart(rim)
                moved = draw_distance(canvas, ends / scale, Pen(0.2, BLUE), [ends / scale])
                lines.append((f"contact {figure(norms(ends[1] - ends[0]))}", moved, PASSING))
        return lines

    def _tags(self, canvas: Canvas, scale: float, box: Array) -> None:
        """Once for connectors that are alike and close together."""
        done: list[tuple[str, Array]] = []
        for spot in (spot for spot in self.spots if spot.runs):
            points = np.array([self._flat(run).mean(0) for run in spot.runs]) / scale
            reach = 5 if spot.is_along(self.frame.z) else 30
            if not any(tag == spot.tag and norms(place - points[0]) < reach for tag, place in done):
                done.append((spot.tag, points[0]))
                if isinstance(spot.connector, Weld) or spot.touching:
                    ends = _furthest_apart(self._flat(spot.runs[0])) / scale
                    points = ends[0] + np.outer([0.5, 0.15, 0.85], ends[1] - ends[0])
                pointer(canvas, [spot.tag], points[:: len(points) // 5 + 1], TAG, box)
            if isinstance(spot.connector, FastenerGroup) and len(hull := convex_hull(points)):
                canvas.strokes = np.concatenate([canvas.strokes, segments_of(hull)])

    def _members(self, canvas: Canvas, scale: float) -> Iterator[Name]:
        for name, stub in self.stubs.items():
            anchors = []
            for rim in stub.rims(self.frame):
                first, last = rim.ends / scale
                if rim.is_broken:
                    break_line(canvas, first, last)
                arrow, anchor = first + np.outer([0.25, 0.75], last - first) - np.outer([4, 2], rim.outward)
                anchors.append(anchor)
                if isinstance(stub.bar, Member):
                    canvas.lines([arrow + GRAIN_ARROW @ [rim.outward, square(rim.outward)]], MEDIUM)
            if self.faces[name]:
                anchors = anchors or [bounds_of(np.concatenate(self.faces[name])).mean(0) / scale]
                yield Name(
                    [short_name(name, self.prefix), f"{stub.section}, {shortened(stub.bar.material, 18)}"],
                    np.array(anchors),
                )

    def _plates(self, scale: float) -> Iterator[Name]:
        """Those that lie behind one another share a label."""
        alike: dict[tuple[float, ...], Name] = {}
        for name, faces in self.faces.items():
            if name not in self.stubs and faces:
                key = tuple((bounds_of(np.concatenate(faces)).ravel() + 0.013).round())
                if key not in alike:
                    alike[key] = Name([], _inside_edges([face / scale for face in faces]))
                flat = self.scene.piece(name).flat
                thickness = f", t = {round(flat.height, 2):g}" if flat else ""
                alike[key].lines.append(short_name(name, self.prefix) + thickness)
        return iter(alike.values())

    def _cables(self, canvas: Canvas, scale: float) -> Iterator[Name]:
        alike: dict[tuple[float, ...], Name] = {}
        for spot in self.spots:
            pin = spot.connector
            if isinstance(pin, Pin) and (cable := self.scene.cable_of(pin)) and spot.is_along(self.frame.z):
                _, centre, pull = end_at(cable, pin)
                along, start = self.frame.axes[:2] @ pull, self._flat(centre) / scale
                if norms(along) > END_ON:
                    radius = self.scene.product(cable).diameter / 2 / scale
                    lug = self.scene.piece(pin.through[0]).solid.spans(centre[None], pull)
                    length = lug.end[lug.start < 0].max(initial=0) / scale + CABLE_LENGTH
                    end, aside = start + along * length, square(along) * radius
                    if (key := tuple((np.append(start, end) + 0.013).round())) not in alike:
                        canvas.lines([[start + side, end + side] for side in (aside, -aside)], MEDIUM)
                        canvas.lines([[start, end]], CENTRE)
                        break_line(canvas, end - aside, end + aside)
                    alike.setdefault(key, Name([], end - 2 * along)).lines.append(
                        short_name(cable.id, self.prefix)
                    )
        return iter(alike.values())

    def _connector(self, canvas: Canvas, spot: Spot, scale: float) -> Iterator[tuple[str, Array, float]]:
        """Draws it, and yields each fastener's number, place and radius."""
        connector, runs = spot.connector, [self._flat(run) for run in spot.runs]
        for rim in runs if spot.touching else ():
            if _is_edge_on(rim):
                canvas.lines([_furthest_apart(rim) / scale], BEARING)
            else:
                canvas.outline(Outline.straight(rim / scale), BEARING)
        if not isinstance(connector, FastenerGroup | Pin):
            return
        if not spot.is_along(self.frame.z):
            canvas.lines((run / scale for run in runs), CENTRE)
            return
        diameter = self.scene.pin_sizes(connector)[0] if isinstance(connector, Pin) else connector.diameter
        for number, run in enumerate(runs, 1):
            canvas.hole(run[0] / scale, diameter / 2 / scale)
            if isinstance(connector, FastenerGroup):
                yield str(number), run[0] / scale, diameter / 2 / scale + 0.1


def _inside_edges(faces: list[Array]) -> Array:
    """Points on the faces, just inside the longest edges of their hull."""
    edges = segments_of(convex_hull(np.concatenate(faces).round(3)))
    edges = edges[np.argsort(-norms(edges[:, 1] - edges[:, 0]).round(1), kind="stable")[:4]]
    points = np.reshape([edge.mean(0) + 0.6 * square(edge[1] - edge[0]) for edge in edges], (-1, 2))
    points = points[np.any([contains(face, points) for face in faces], axis=0)]
    return points if len(points) else max(faces, key=lambda face: abs(signed_area(face))).mean(0)


def _furthest_apart(points: Array) -> Array:
    points = points[np.lexsort((points + 1e-3).round(1).T)]
    lengths = norms(points[:, None] - points).round(2)
    return points[list(np.unravel_index(lengths.argmax(), lengths.shape))]


def _is_edge_on(rim: Array) -> bool:
    return abs(signed_area(rim)) < float(norms(np.ptp(rim, axis=0)))
