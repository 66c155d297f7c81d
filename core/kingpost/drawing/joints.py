"""A joint as the calculation report shows it: views, sections through the layers, and a key."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import ceil

import numpy as np

from kingpost.checks.result import Check
from kingpost.drawing.canvas import BOLD, SMALL, Canvas
from kingpost.drawing.dimensions import paragraphs
from kingpost.drawing.distances import governing
from kingpost.drawing.joint_view import JointView
from kingpost.drawing.layers import Layers, layer_section, layers_of
from kingpost.drawing.layout import extent, packed, put
from kingpost.drawing.lettering import shortened
from kingpost.drawing.spots import Spot, key_to, spots_of
from kingpost.geometry.fillets import fillets
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Array, Frame, cross, norms, sine_between, square_to
from kingpost.model.assemblies import Assembly
from kingpost.model.bars import Bar
from kingpost.model.connectors import FastenerGroup, Pin, Weld

WIDTH, HEIGHT, MARGIN, GAP = 180, 150, 1.0, 3.0
CAPTION = 5.0
FOR_LABELS, SMALL_ROOM, PLAIN_ROOM = np.array([16.0, 10.0]), np.array([60.0, 50.0]), np.array([86.0, 85.0])
STEPS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
SCALES = sorted({*(step * 10**power for step in STEPS for power in range(9)), 12})
UP = np.array([0.0, 0.0, 1.0])
LEGEND = "Sizes in mm. Dashed: hidden."
GRAIN, SECTIONS = " Barbs: grain.", " Sections: at no. 1."
DISTANCES = " Distances: measured, then least allowed (a in timber; e and p in steel)."


def joint_drawing(scene: Scene, assembly: Assembly, checks: Sequence[Check]) -> str:
    """An `svg` element. Checks of other joints are passed over."""
    spots = spots_of(scene, assembly)
    (frame, _), *others = _aspects(scene, spots)
    main = _view(scene, frame, spots, checks, assembly.name)
    has_timber = any(not scene.piece(name).is_steel for name in main.faces)
    has_groups = isinstance(spots[0].connector, FastenerGroup)
    legend = LEGEND + GRAIN * has_timber + SECTIONS * has_groups + DISTANCES * bool(main.distances)
    key = paragraphs([*key_to(spots, assembly.name), ("", legend)], WIDTH - 2 * MARGIN, SMALL)
    space = np.array([WIDTH - 2 * MARGIN, max(HEIGHT - key.size[1] - GAP - 2 * MARGIN, HEIGHT / 2)])
    needed = list(_sections(scene, spots, FastenerGroup if has_groups else Pin))
    wanted: list[Canvas] = []
    for frame, own in others:
        is_needed = not isinstance(own[0].connector, Pin)
        view = _view(scene, frame, own, checks, assembly.name)
        block = _drawn(view, PLAIN_ROOM - (0, 20) if is_needed else SMALL_ROOM)
        (needed if is_needed else wanted).append(block)
    room = _room(main, space, needed) if has_groups else PLAIN_ROOM
    # Labels may stray beyond the room.
    for share in (1, 0.88, 0.76):
        blocks = [_drawn(main, room * share), *needed]
        if packed(blocks, space, GAP) is not None:
            break
    for block in wanted:
        blocks += [block] * (packed([*blocks, block], space, GAP) is not None)
    return _page(blocks, key)


def _page(blocks: list[Canvas], key: Canvas) -> str:
    width = max(WIDTH, *(ceil(block.size[0] + 2 * MARGIN) for block in blocks))
    places = packed(blocks, np.array([width - 2 * MARGIN, np.inf]), GAP)
    assert places is not None
    right, bottom = extent(blocks, places)
    paper = Canvas()
    put(paper, blocks, places + np.array([(width - right) / 2, MARGIN]))
    put(paper, [key], np.array([(MARGIN, MARGIN + bottom + GAP)]))
    return paper.svg(width, ceil(bottom + GAP + key.size[1] + 2 * MARGIN))


def _scale(view: JointView, room: Array) -> float:
    least = (np.ptp(view.box, axis=0) / np.maximum(room - FOR_LABELS - (0, CAPTION), 20)).max()
    return _at_least(least)


def _at_least(least: float) -> float:
    return next(scale for scale in SCALES if scale >= round(least, 3))


def _room(view: JointView, space: Array, others: list[Canvas]) -> Array:
    """With the other blocks beside it or below it, whichever leaves it larger."""
    sizes = np.reshape([block.size + GAP for block in others], (-1, 2))
    lanes = np.ceil(sizes.sum(0) / (space + GAP))[::-1]
    rooms = space - np.diag(sizes.max(0, initial=0) * lanes) - 1
    return np.maximum(min(rooms, key=lambda room: _scale(view, room)), SMALL_ROOM)


def _view(scene: Scene, frame: Frame, spots: list[Spot], checks: Sequence[Check], prefix: str) -> JointView:
    groups = {spot.connector.id for spot in spots if spot.is_along(frame.z)}
    # Renderers work in single precision, so a site's coordinates must not reach the paper.
    runs = [run for spot in spots for run in spot.runs] or [
        scene.piece(spots[0].connector.joins[0]).solid.vertices
    ]
    frame = Frame(runs[0].mean(0), frame.axes)
    return JointView(scene, frame, spots, governing(checks, groups), prefix)


def _drawn(view: JointView, room: Array) -> Canvas:
    canvas = view.drawn(scale := _scale(view, room), room - (0, CAPTION))
    along = _listed([spot.tag for spot in view.spots if spot.is_along(view.frame.z)])
    canvas.caption(f"View{' along ' * bool(along)}{along}, 1:{scale:g}", BOLD)
    return canvas


def _listed(tags: list[str]) -> str:
    return shortened(", ".join(dict.fromkeys(tags)), 16)


def _sections(scene: Scene, spots: list[Spot], kind: type[FastenerGroup | Pin]) -> Iterator[Canvas]:
    alike: dict[Layers, list[str]] = defaultdict(list)
    for spot in spots:
        if isinstance(spot.connector, kind) and (layers := layers_of(scene, spot.connector)):
            alike[layers].append(spot.tag)
    for layers, tags in alike.items():
        radii, bottoms, tops = np.array(layers.hardware).T
        canvas = layer_section(
            layers, scale := _at_least(max((tops.max() - bottoms.min()) / 32, radii.max() / 6))
        )
        canvas.caption(f"Section {_listed(tags)}, 1:{scale:g}", BOLD)
        yield canvas


def _aspects(scene: Scene, spots: list[Spot]) -> Iterator[tuple[Frame, list[Spot]]]:
    """The ways to look at it, each with the connectors that it is for. The one with most fasteners leads."""
    waiting = sorted(spots, key=lambda s: -len(s.runs) if isinstance(s.connector, FastenerGroup) else 0)
    is_drilled = False
    while waiting:
        first, *waiting = waiting
        if isinstance(drilled := first.connector, FastenerGroup | Pin):
            frame, is_drilled = scene.stack(drilled).frame, True
            seen = [spot for spot in spots if spot.is_along(frame.z)]
            waiting = [spot for spot in waiting if spot.tag not in {other.tag for other in seen}]
            right = _lengthwise(scene, drilled.joins[0], frame.z) if isinstance(drilled, Pin) else frame.x
            yield _upright(frame.z, right), seen
    if is_drilled:
        return
    if isinstance(weld := spots[0].connector, Weld):
        frame = fillets(scene, weld).frame
        yield _upright(frame.x, frame.z), spots
        yield _upright(frame.z, frame.x), spots
    else:
        normal, names = spots[0].touching[0].normal if spots[0].touching else UP, spots[0].connector.joins
        bars = [part for name in names if isinstance(part := scene.parts[name], Bar)]
        ways = [*(-bar.frame.y for bar in bars), cross(normal, _lengthwise(scene, names[0], normal))]
        axis = next(way for way in ways if abs(way @ normal) < 1e-3 * norms(way))
        yield _upright(axis, cross(normal, axis)), spots


def _lengthwise(scene: Scene, name: str, axis: Array) -> Array:
    """Of a part's own directions, the first that is not along `axis`."""
    frame = getattr(scene.parts[name], "frame", None)
    ways = (*(frame.axes if frame else ()), square_to(axis))
    return next(way for way in ways if sine_between(way, axis) > 0.5)


def _upright(axis: Array, right: Array) -> Frame:
    """As the joint stands, unless it is seen from above or below."""
    return Frame.on_plane(np.zeros(3), cross(UP, axis) if sine_between(axis, UP) > 0.1 else right, axis)
