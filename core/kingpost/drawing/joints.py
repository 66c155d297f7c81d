"""A joint as the calculation report shows it: views, sections through the layers, and a key."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

import numpy as np

from kingpost.checks.annotations import FAMILIES, FAR, Dimension, dimension
from kingpost.checks.result import Check, severity
from kingpost.drawing.canvas import BOLD, SMALL, Canvas
from kingpost.drawing.dimensions import paragraphs
from kingpost.drawing.joint_view import JointView, Spot, short_name, spot_of
from kingpost.drawing.layers import Layers, layer_section, layers_of
from kingpost.drawing.layout import packed, put
from kingpost.drawing.lettering import DIAMETER, figure, letter, shortened
from kingpost.geometry.contact import contacts
from kingpost.geometry.fillets import fillets
from kingpost.geometry.scene import Scene
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Array, Frame, cross, norms, sine_between, square_to
from kingpost.model.assemblies import Assembly
from kingpost.model.bars import Bar
from kingpost.model.connectors import Connector, FastenerGroup, Pin, Weld

WIDTH, HEIGHT, GAP = 180.0, 150.0, 3.0
SIDE_COLUMN, FOR_LABELS = 46.0, np.array([22.0, 12.0])
SCALES = (
    1,
    2,
    2.5,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    *(step * 10**power for power in range(8) for step in (10, 12, 15, 20, 25, 30, 40, 50, 60, 75)),
)
MOST_TRIES, MOST_NAMED = 3, 3
UP = np.array([0.0, 0.0, 1.0])
IN_TIMBER = (*FAMILIES[:2], ("timber.a1",), ("timber.a2",))
IN_STEEL = (("plate.edge",), ("plate.pitch",))


def joint_drawing(scene: Scene, assembly: Assembly, checks: Sequence[Check]) -> str:
    """An `svg` element. Checks of other joints are passed over."""
    spots = [spot_of(scene, connector) for connector in assembly.connectors]
    tags, entries = _key(scene, assembly)
    views = list(_views(scene, assembly, spots, checks))
    sections: dict[Layers, list[str]] = defaultdict(list)
    groups = [c for c in assembly.connectors if isinstance(c, FastenerGroup)]
    for connector in groups or [c for c in assembly.connectors if isinstance(c, Pin)]:
        if layers := layers_of(scene, connector):
            sections[layers].append(tags[connector.id])
    key = paragraphs(entries, WIDTH - 2, SMALL)
    has_side = bool(sections) or len(views) > 1
    room = np.array([WIDTH - 2 - SIDE_COLUMN * has_side, max(HEIGHT - key.size[1] - 4 * GAP, HEIGHT / 2)])
    sides = [_section(layers, names) for layers, names in sections.items()]
    sides += [_view(view, tags, assembly.name, np.array([SIDE_COLUMN + 14, 70]), 0) for view in views[1:]]
    for shrink in range(MOST_TRIES):
        blocks = [_view(views[0], tags, assembly.name, room, shrink), *sides]
        width = max(WIDTH, *(ceil(block.size[0]) + 2 for block in blocks))
        places = packed(blocks, np.array([width - 2, np.inf]), GAP)
        assert places is not None
        bottom = max(place[1] + block.size[1] for place, block in zip(places, blocks, strict=True)) + GAP
        if width == WIDTH and bottom + key.size[1] + 2 <= HEIGHT:
            break
    paper = Canvas()
    put(paper, [*blocks, key], np.vstack([places, (0, bottom)]) + 1)
    return paper.svg(width, ceil(bottom + key.size[1] + 2))


def _view(view: JointView, tags: dict[str, str], prefix: str, room: Array, shrink: int) -> Canvas:
    least = (np.ptp(view.box, axis=0) / (room - FOR_LABELS)).max()
    scale = [scale for scale in SCALES if scale >= round(least, 3)][shrink]
    canvas = view.drawn(scale, tags, prefix, room)
    along = sorted({tags[s.connector.id] for s in view.spots if _is_along(s.connector, view.frame.z)})
    canvas.caption(f"View{' along ' * bool(along)}{shortened(', '.join(along), 16)}, 1:{scale:g}", BOLD)
    return canvas


def _section(layers: Layers, tags: list[str]) -> Canvas:
    height = max(top for _, _, top in layers.hardware) - min(bottom for _, bottom, _ in layers.hardware)
    least = max(height / 36, max(radius for radius, _, _ in layers.hardware) / 7)
    canvas = layer_section(layers, scale := next(scale for scale in SCALES if scale >= least))
    canvas.caption(f"Section {shortened(', '.join(dict.fromkeys(tags)), 16)}, 1:{scale:g}", BOLD)
    return canvas


def _is_along(connector: Connector, axis: Array) -> bool:
    return isinstance(connector, FastenerGroup | Pin) and sine_between(connector.normal, axis) <= SQUARE


def _views(
    scene: Scene, assembly: Assembly, spots: list[Spot], checks: Sequence[Check]
) -> Iterator[JointView]:
    """The first shows everything. Fasteners that it does not show end on get a view of their own."""
    drilled = [c for c in assembly.connectors if isinstance(c, FastenerGroup | Pin)]
    drilled.sort(key=lambda c: -len(c.points) if isinstance(c, FastenerGroup) else 0)
    parts = [name for name in (*assembly.joined, *assembly.plates) if name in scene.parts]
    if not drilled:
        for axis, right in _plain_axes(scene, assembly.connectors[0]):
            yield JointView(scene, _upright(axis, right), parts, spots, [])
    is_first = True
    while drilled:
        frame = scene.stack(drilled[0]).frame
        seen = [c for c in drilled if _is_along(c, frame.z)]
        drilled = [c for c in drilled if c not in seen]
        own = [spot for spot in spots if is_first or spot.connector in seen]
        names = [name for name in parts if any(name in spot.connector.joins for spot in own)]
        right = (
            frame.x if isinstance(seen[0], FastenerGroup) else _lengthwise(scene, seen[0].joins[0], frame.z)
        )
        yield JointView(scene, _upright(frame.z, right), names, own, _distances(checks, {c.id for c in seen}))
        is_first = False


def _lengthwise(scene: Scene, name: str, axis: Array) -> Array:
    """Of a part's own directions, the first that is not along `axis`."""
    frame = getattr(scene.parts[name], "frame", None)
    return next(
        way for way in (*(frame.axes if frame else ()), square_to(axis)) if sine_between(way, axis) > 0.5
    )


def _plain_axes(scene: Scene, connector: Connector) -> list[tuple[Array, Array]]:
    """Two ways to look at a weld or a bearing edge on, each with a direction in that view."""
    if isinstance(connector, Weld):
        frame = fillets(scene, connector).frame
        return [(frame.x, frame.z), (frame.z, frame.x)]
    touching = contacts(*(scene.piece(name).solid for name in connector.joins))
    bars = [part for name in connector.joins if isinstance(part := scene.parts[name], Bar)]
    normal = max(touching, key=lambda contact: round(contact.area)).normal if touching else UP
    ways = [*(-bar.frame.y for bar in bars), *(cross(normal, bar.frame.x) for bar in bars)]
    ways.append(cross(normal, _lengthwise(scene, connector.joins[0], normal)))
    axis = next(way for way in ways if norms(way) > 0.1 and sine_between(way, normal) > 0.99)
    return [(axis, cross(normal, axis))]


def _upright(axis: Array, right: Array) -> Frame:
    """As the joint stands, unless it is seen from above or below."""
    return Frame.on_plane(np.zeros(3), cross(UP, axis) if sine_between(axis, UP) > 0.1 else right, axis)


def _distances(checks: Sequence[Check], groups: set[str]) -> list[Dimension]:
    """All that fail; the tightest of each kind for each group in each member; and the tightest in steel."""
    alike: dict[object, list[Check]] = defaultdict(list)
    shown = []
    for check in checks:
        if check.group in groups and dimension(check):
            if check.status == "fail":
                shown.append(check)
            for family in (f for f in (*IN_TIMBER, *IN_STEEL) if check.rule in f):
                alike[family if family in IN_STEEL else (family, check.group, check.part)].append(check)
    tightest = (max(found, key=severity) for found in alike.values())
    shown += [check for check in tightest if check.status == "pass" and (check.utilisation or 0) > FAR]
    return list(filter(None, map(dimension, shown)))


def _key(scene: Scene, assembly: Assembly) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The letter of each connector, and what each letter stands for. Like pins and welds share one."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for connector in sorted(assembly.connectors, key=lambda c: not isinstance(c, FastenerGroup)):
        own = connector.id if isinstance(connector, FastenerGroup) else ""
        alike[own, _described(scene, connector, assembly.name)].append(connector.id)
    tags, entries = {}, []
    for index, ((_, text), ids) in enumerate(alike.items()):
        tags |= dict.fromkeys(ids, letter(index))
        names = "; ".join(short_name(name, assembly.name) for name in ids[:MOST_NAMED])
        entries.append(
            (
                letter(index),
                f"{names}{f' and {len(ids) - MOST_NAMED} more' * (len(ids) > MOST_NAMED)}: {text}.",
            )
        )
    return tags, entries


def _described(scene: Scene, connector: Connector, prefix: str) -> str:
    if isinstance(connector, FastenerGroup):
        count, grade = len(connector.points), connector.grade or f"f_uk {connector.f_uk:g}"
        met = dict.fromkeys(c.piece.part.id for c in reversed(scene.stack(connector).crossings[0]))
        through = " / ".join(short_name(name, prefix) for name in met or connector.through)
        return f"{count} {connector.kind}{'s' * (count > 1)} {DIAMETER}{connector.diameter:g}, {grade}, through {through}"
    if isinstance(connector, Pin):
        diameter, hole = scene.pin_sizes(connector)
        cable = scene.cable_of(connector)
        return f"pin {DIAMETER}{diameter:g}, {connector.grade}, hole {DIAMETER}{hole:g}" + (
            f", for {shortened(cable.product)}" if cable else ""
        )
    if isinstance(connector, Weld):
        length = figure(norms(np.subtract(connector.end, connector.start)))
        return f"fillet weld a = {connector.throat:g}, {length} long, on {('one side', 'both sides')[connector.sides - 1]}"
    touching = contacts(*(scene.piece(name).solid for name in connector.joins))
    areas = " + ".join(
        f"{contact.area:.0f}" for contact in sorted(touching, key=lambda contact: -contact.area)
    )
    return (
        f"bearing on {areas} mm\N{SUPERSCRIPT TWO} (heavy line)"
        if touching
        else "bearing, but the parts do not touch"
    )
