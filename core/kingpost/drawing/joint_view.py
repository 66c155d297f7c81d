"""One view of a joint: its parts, cropped, with connectors, names and measured distances."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.checks.annotations import Dimension
from kingpost.drawing import dimensions
from kingpost.drawing.canvas import (
    BLACK,
    BLUE,
    CENTRE,
    EDGE,
    HIDDEN,
    MEDIUM,
    RED,
    STEEL,
    TIMBER,
    WHITE,
    Canvas,
    Font,
    Pen,
)
from kingpost.drawing.labels import label
from kingpost.drawing.lettering import shortened
from kingpost.drawing.projection import Plane, Shown, chained, project
from kingpost.drawing.timberwork import section_text
from kingpost.drawing.workpiece import unslotted
from kingpost.geometry.contact import contacts
from kingpost.geometry.fillets import fillets
from kingpost.geometry.rigging import end_at
from kingpost.geometry.scene import Scene
from kingpost.geometry.solid import bounds_of
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.outline import Outline
from kingpost.maths.polygons import convex_hull
from kingpost.maths.vectors import Array, Frame, norms, sine_between, unit
from kingpost.model.bars import Bar
from kingpost.model.connectors import Bearing, Connector, FastenerGroup, Pin, Weld
from kingpost.model.members import Member
from kingpost.model.steel import SteelMember

NAME, NUMBER, TAG = Font(2.3), Font(2.0), Font(2.8, bold=True)
PASSING, FAILING = Font(2.3, BLUE), Font(2.3, RED, bold=True)
BEARING = Pen(0.9)
STUB = 14.0
"""A cable's length on paper."""


@dataclass(frozen=True, eq=False)
class Spot:
    """Where a connector is: a global run of points for each fastener, fillet or contact."""

    connector: Connector
    runs: list[Array]


def spot_of(scene: Scene, connector: Connector) -> Spot:
    if isinstance(connector, FastenerGroup | Pin):
        stack = scene.stack(connector)
        levels = [[level for crossing in found for level in crossing[:2]] or [0] for found in stack.crossings]
        runs = [
            c + np.outer([min(v), max(v)], stack.frame.z) for c, v in zip(stack.centres, levels, strict=True)
        ]
    elif isinstance(connector, Weld):
        runs = [np.concatenate(prism.rings()) for prism in fillets(scene, connector).prisms()]
    else:
        runs = [contact.rim for contact in contacts(*(scene.piece(name).solid for name in connector.joins))]
    return Spot(connector, runs)


class JointView:
    """`own` connectors are those that it is for. The others are drawn, if at all, without their numbers."""

    def __init__(
        self,
        scene: Scene,
        frame: Frame,
        parts: Sequence[str],
        spots: Sequence[Spot],
        distances: Sequence[Dimension],
    ) -> None:
        self.scene, self.frame, self.spots, self.distances = scene, frame, spots, distances
        self.shown: dict[str, list[Shown]] = {}
        for name in parts:
            piece = scene.piece(name)
            crop = self._crop(piece.part, parts) if isinstance(piece.part, Bar) else ()
            self.shown[name] = [Shown(solid, crop) for solid in unslotted(piece)]
        self.edges = project([one for found in self.shown.values() for one in found], frame)
        self.faces = {
            name: [face for one in found for face in one.faces(frame)] for name, found in self.shown.items()
        }
        points = [
            self.edges.visible.reshape(-1, 2),
            *(self._flat(run) for spot in spots for run in spot.runs),
        ]
        self.box = bounds_of(np.concatenate(points))

    def _flat(self, points: Array) -> Array:
        return self.frame.to_local(points)[..., :2]

    def _crop(self, bar: Bar, parts: Sequence[str]) -> tuple[Plane, ...]:
        """Square to the bar, a little beyond its connectors, their plates and their distances."""
        own = [spot for spot in self.spots if bar.id in spot.connector.joins]
        points = [run for spot in own for run in spot.runs]
        for name in {name for spot in own for name in spot.connector.joins}.intersection(parts):
            if not isinstance(self.scene.parts[name], Bar):
                points.append(self.scene.piece(name).solid.vertices)
        if not points:
            return ()
        points += [line.ends for line in self.distances]
        place = bar.stations if isinstance(bar, Member) else lambda points: bar.frame.to_local(points)[:, 0]
        count = sum(map(len, points[: len(points) - len(self.distances)]))
        stations, whole = (
            place(np.concatenate(points)[:count]),
            place(self.scene.piece(bar.id).solid.vertices),
        )
        depth = bar.depth if isinstance(bar, Member) else bar.section.h if isinstance(bar, SteelMember) else 0
        margin, planes = float(np.clip(0.45 * depth, 60, 200)), []
        for sign in (-1, 1):
            last = max((sign * stations).max(), (sign * whole).min()) + margin
            if last + 2.5 * margin < (sign * whole).max():
                at = (
                    bar.frame_at(sign * last)
                    if isinstance(bar, Member)
                    else Frame(bar.frame.to_global([sign * last]), bar.frame.axes)
                )
                planes.append((at.origin, sign * at.x))
        return tuple(planes)

    def drawn(self, scale: float, tags: Mapping[str, str], prefix: str, room: Array) -> Canvas:
        """`room` is the width and height that it should keep within."""
        canvas = Canvas()
        for is_steel, colour in ((False, TIMBER), (True, STEEL)):
            for name, faces in self.faces.items():
                if self.scene.piece(name).is_steel == is_steel:
                    canvas.fill((face / scale for face in faces), colour)
        canvas.lines((run / scale for run in chained(self.edges.hidden)), HIDDEN)
        canvas.lines((run / scale for run in chained(self.edges.visible)), EDGE)
        names = [
            *self._members(canvas, scale, prefix),
            *self._cables(canvas, scale, prefix),
            *self._plates(scale, prefix),
        ]
        marks = [mark for spot in self.spots for mark in self._connector(canvas, spot, scale)]
        lines = [(line, self._flat(line.ends) / scale) for line in self.distances]
        for line, ends in lines:
            dimensions.arrows(canvas, ends, Pen(0.2, BLUE) if line.passes else Pen(0.4, RED), 1.5)
        box = self.box.mean(0) / scale + np.outer([-0.5, 0.5], room)
        for text, point, clear in marks:
            label(canvas, [text], point, NUMBER, clear, box, on_line=2)
        for line, ends in sorted(lines, key=lambda found: found[0].passes):
            anchors = ends[0] + np.outer([0.5, 0.7], ends[1] - ends[0])
            label(canvas, [line.text], anchors, PASSING if line.passes else FAILING, 0, box)
        done = set()
        for spot in (spot for spot in self.spots if spot.runs):
            points = np.array([self._flat(run).mean(0) for run in spot.runs]) / scale
            if (key := (tags[spot.connector.id], *(points.mean(0) / 2).round())) not in done:
                done.add(key)
                label(canvas, [tags[spot.connector.id]], points[[0, -1]], TAG, 0, box)
        for texts, anchors in names:
            label(canvas, texts, anchors, NAME, 0, box)
        return canvas

    def _members(self, canvas: Canvas, scale: float, prefix: str) -> Iterator[tuple[list[str], Array]]:
        for name, found in self.shown.items():
            bar = self.scene.parts[name]
            if not isinstance(bar, Bar) or not self.faces[name]:
                continue
            points, anchors = np.concatenate(self.faces[name]), []
            for origin, normal in found[0].crop:
                if sine_between(normal, self.frame.z) > 0.2:
                    along = unit(self.frame.axes[:2] @ normal)
                    cut = np.concatenate(
                        [
                            one.solid.section(
                                plane := Frame.on_plane(origin, self.frame.z, normal), 0
                            ).reshape(-1, 2)
                            for one in found
                        ]
                    )
                    cut = self._flat(plane.to_global(cut[norms(cut) < bar.length / 2 + 1e3])) / scale
                    if len(cut):
                        across = cut @ dimensions.square(along)
                        ends = cut[[across.argmin(), across.argmax()]]
                        dimensions.break_line(canvas, *ends)
                        anchors.append((ends[0] + 0.25 * (ends[1] - ends[0]) - 4.5 * along, along))
                        anchors.append((ends[0] + 0.75 * (ends[1] - ends[0]) - 4.5 * along, along))
            grain = self.frame.axes[:2] @ bar.frame.x
            anchors = anchors or [(bounds_of(points).mean(0) / scale, grain)]
            if isinstance(bar, Member):
                for point, along in anchors[::2]:
                    canvas.lines(
                        [
                            point
                            + np.array([(-1.6, 0.8), (-3, 0), (3, 0), (1.6, -0.8)])
                            @ [along, along[::-1] * (-1, 1)]
                        ],
                        MEDIUM,
                    )
            section = (
                section_text(bar)
                if isinstance(bar, Member)
                else bar.section.name
                if isinstance(bar, SteelMember)
                else ""
            )
            yield (
                [short_name(name, prefix), f"{section}, {shortened(bar.material)}"],
                np.array([point for point, _ in anchors[1::2] or anchors]),
            )

    def _plates(self, scale: float, prefix: str) -> Iterator[tuple[list[str], Array]]:
        """Those that lie behind one another share a label."""
        alike: dict[tuple[float, ...], list[str]] = {}
        for name, faces in self.faces.items():
            if not isinstance(self.scene.parts[name], Bar) and faces:
                alike.setdefault(tuple((bounds_of(np.concatenate(faces)).ravel() + 1e-3).round()), []).append(
                    name
                )
        for names in alike.values():
            largest = sorted(self.faces[names[0]], key=lambda face: -round(Outline.straight(face).area))[:3]
            texts = []
            for name in names:
                flat = self.scene.piece(name).flat
                texts.append(short_name(name, prefix) + (f", t = {round(flat.height, 2):g}" if flat else ""))
            corners = np.concatenate([0.8 * face + 0.2 * face.mean(0) for face in largest])
            yield texts, corners[:6] / scale

    def _cables(self, canvas: Canvas, scale: float, prefix: str) -> Iterator[tuple[list[str], Array]]:
        stubs: dict[tuple[float, ...], tuple[list[str], Array]] = {}
        for pin in (spot.connector for spot in self.spots):
            if isinstance(pin, Pin) and (cable := self.scene.cable_of(pin)) and self._is_end_on(pin):
                _, start, pull = end_at(cable, pin)
                along, start = self.frame.axes[:2] @ pull, self._flat(start) / scale
                if norms(along) > 0.2:
                    radius = self.scene.product(cable).diameter / 2 / scale
                    end, aside = start + along * (STUB + 4 * radius), dimensions.square(along) * radius
                    key = tuple((np.append(start, end) + 1e-3).round())
                    if key not in stubs:
                        canvas.lines([[start + side, end + side] for side in (aside, -aside)], MEDIUM)
                        canvas.lines([[start, end + 2 * along]], CENTRE)
                        dimensions.break_line(canvas, end - aside, end + aside)
                    stubs.setdefault(key, ([], end))[0].append(short_name(cable.id, prefix))
        return iter(stubs.values())

    def _is_end_on(self, connector: FastenerGroup | Pin) -> bool:
        return sine_between(connector.normal, self.frame.z) <= SQUARE

    def _connector(self, canvas: Canvas, spot: Spot, scale: float) -> list[tuple[str, Array, float]]:
        """Draws it, and returns the texts that go beside it, each with its place and the room to leave."""
        connector, runs = spot.connector, [self._flat(run) / scale for run in spot.runs]
        if isinstance(connector, Weld):
            canvas.fill(filter(len, map(convex_hull, runs)), BLACK)
            return []
        if isinstance(connector, Bearing):
            marks = []
            for run in runs:
                hull = convex_hull(run.round(2))
                far = norms(run[:, None] - run)
                if len(hull) > 2 and Outline.straight(hull).area > 0.2 * far.max():
                    canvas.outline(Outline.straight(hull), BEARING)
                else:
                    ends = run[list(np.unravel_index(far.argmax(), far.shape))]
                    canvas.lines([ends], BEARING)
            return marks
        assert isinstance(connector, FastenerGroup | Pin)
        is_group = isinstance(connector, FastenerGroup)
        radius = (
            (
                connector.diameter
                if isinstance(connector, FastenerGroup)
                else self.scene.pin_sizes(connector)[0]
            )
            / 2
            / scale
        )
        if not self._is_end_on(connector):
            canvas.lines(runs, CENTRE)
            return []
        for run in runs:
            canvas.circle(run[0], radius, MEDIUM, WHITE)
            canvas.lines([run[0] + np.outer([-radius, radius], way) for way in np.eye(2)])
        return [(str(number), run[0], radius + 0.1) for number, run in enumerate(runs, 1) if is_group]


def short_name(name: str, prefix: str) -> str:
    """Without the joint's own name in front."""
    return shortened(name.removeprefix(f"{prefix}: ") or name)
