"""Members of any material: placed by two points or along an edge, with roll and justification."""

from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import Any, ClassVar, TypeVar

import numpy as np

from freecad.kingpost.objects.edges import ends_and_bulge
from freecad.kingpost.objects.element import COMBINATION, OUTPUT, ElementProxy
from freecad.kingpost.objects.fields import (
    ANGLE,
    CHOICE,
    DIRECTION,
    EDGE,
    FORCE,
    HIDDEN,
    LENGTH,
    MOMENT,
    POSITION,
    SWITCH,
    Field,
    Rows,
    when,
)
from freecad.kingpost.placements import DocumentObject, frame_of, placement_of, plain, vector
from kingpost import InputError
from kingpost.errors import located
from kingpost.maths.vectors import Array, Frame
from kingpost.model.bars import Bar

AnyBar = TypeVar("AnyBar", bound=Bar)
ROLES = ("beam", "strut", "column", "chord", "brace", "rafter", "purlin", "post", "joist")
# Where the axis lies from the line, in half sizes along local y and z.
ACROSS, UPRIGHT = {"Centre": 0, "Front": -1, "Back": 1}, {"Centre": 0, "Top": 1, "Bottom": -1}
BUCKLING = tuple(
    field
    for key, words in {
        "y": "about the strong axis",
        "z": "about the weak axis",
        "lateral": "for lateral buckling",
    }.items()
    for own in [f"OwnLength{key.capitalize()}"]
    for field in (
        Field(own, None, SWITCH, "Buckling", f"Off: the length {words} is the member's"),
        Field(
            f"Length{key.capitalize()}",
            f"buckling.{key}",
            LENGTH,
            "Buckling",
            f"The length {words}; 0 is held",
            3000,
            shown_if=when(own),
        ),
    )
)
FORCES = Rows(
    "Force",
    "forces",
    "Forces",
    "How many rows of internal forces there are",
    (
        COMBINATION,
        Field(
            "AtStation",
            None,
            SWITCH,
            "",
            "Off: the forces hold all along. On: they are linear between stations",
        ),
        Field("X", "x", LENGTH, "", "The station, from the start", shown_if=when("AtStation")),
        Field("N", "N", FORCE, "", "Design axial force; tension is positive"),
        Field("Vy", "Vy", FORCE, "", "Design shear across the width"),
        Field("Vz", "Vz", FORCE, "", "Design shear across the depth"),
        Field("MxInKNm", "Mx", MOMENT, "", "Design torsion in kNm"),
        Field("MyInKNm", "My", MOMENT, "", "Design moment in kNm; positive stretches the underside"),
        Field("MzInKNm", "Mz", MOMENT, "", "Design moment about the weak axis, in kNm"),
    ),
    packs=True,
)


class OnAxis(ElementProxy):
    """Start, End and Up are the truth. Placement and Length follow them, and move them when edited."""

    fields: ClassVar[tuple[Field, ...]] = (
        Field("Start", "start", POSITION, "Position", "Where its line begins"),
        Field("End", "end", POSITION, "Position", "Where its line ends", (3000, 0, 0)),
        Field("Up", "up", DIRECTION, "Position", "The direction of the depth, before any roll", (0, 0, 1)),
        Field("Length", None, LENGTH, "Size", "From start to end; changing it moves the end", 3000),
        Field("Path", None, EDGE, "Position", "An edge of a sketch or wire that Start and End follow"),
        Field("Roll", None, ANGLE, "Position", "Turns it about its line, clockwise as seen from the start"),
        Field(
            "LineInDepth",
            None,
            CHOICE,
            "Position",
            "Where the line lies in the depth at the start",
            choices=tuple(UPRIGHT),
        ),
        Field(
            "LineInWidth", None, CHOICE, "Position", "Where the line lies in the width", choices=tuple(ACROSS)
        ),
    )

    def add_properties(self, obj: DocumentObject) -> None:
        if not hasattr(obj, "PathMemory"):
            obj.addProperty(
                "App::PropertyVectorList", "PathMemory", "Base", "Where its edge last lay", OUTPUT
            )
        obj.setEditorMode("PathMemory", HIDDEN)
        super().add_properties(obj)

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        """With `up` rolled, but not yet justified."""
        bound = {path.lstrip(".").split(".")[0] for path, _ in obj.ExpressionEngine}
        for handle, moved in (("Placement", {"Start", "End", "Up"}), ("Length", {"Start", "End"})):
            if handle in bound and moved & bound:
                raise InputError(
                    f"{handle} and {min(moved & bound)} move each other; give only one an expression"
                )
        if obj.Length.Value < 0:
            raise InputError(f"Length: must be positive, not {obj.Length.Value:g}")
        data, (_, back, up), roll = self.read(obj), _line_frame(obj).axes, np.radians(obj.Roll.Value)
        return data | {"up": plain(np.cos(roll) * up - np.sin(roll) * back)} if roll else data

    def prepare(self, obj: DocumentObject) -> None:
        if obj.Path:
            with self.adjusting():
                self.follow(obj, *ends_and_bulge(obj))
                self.edited(obj, "Start")
        with self.adjusting(), located(f'"{obj.Label}"'):
            self.derive(obj)
        self._evaluate_again(obj)

    def derive(self, obj: DocumentObject) -> None:
        """Show the values that follow from others."""

    def followers(self, obj: DocumentObject) -> set[str]:
        return {"Start", "End", "Length"} if obj.Path else set()

    def _evaluate_again(self, obj: DocumentObject) -> None:
        """FreeCAD works out an object's expressions first, but they may use what has just followed."""
        followers, expressions = (
            self.followers(obj),
            [(path.lstrip("."), text) for path, text in obj.ExpressionEngine],
        )
        for path, text in expressions * len(expressions) if followers else ():
            name = path.split(".")[0]
            if name in followers or (obj.Path and name == "Placement"):
                raise InputError(
                    f'"{obj.Label}": {name}: follows from other values, so it takes no expression'
                )
            value = obj.evalExpression(text)
            if "." not in path:
                setattr(
                    obj,
                    path,
                    value
                    if hasattr(getattr(obj, path), "Unit") or not hasattr(value, "Unit")
                    else value.Value,
                )
            elif abs(float(value) - float(attrgetter(path)(obj))) > 1e-7:
                raise InputError(
                    f'"{obj.Label}": {path}: its expression must not use {", ".join(sorted(followers))}'
                )

    def follow(self, obj: DocumentObject, start: Any, end: Any, bulge: Any) -> None:
        """`bulge` leads from the middle of the chord to that of the edge."""
        if bulge.Length:
            raise InputError(f'"{obj.Label}": Path: must be a straight edge')
        obj.Start, obj.End = start, end
        with_free_up(obj)

    def edited(self, obj: DocumentObject, name: str) -> None:
        # FreeCAD 1.0 itself marks an edge that it has lost, and then the memory is needed.
        if name == "Path" and not (obj.Path and any(edge.startswith("?") for edge in obj.Path[1])):
            obj.PathMemory = []
        if name in ("Path", "Pitch", "CurvedLength", "OtherTube"):
            self.hide_unused(obj)
        if name in ("Start", "End", "Up"):
            obj.Length = (obj.End - obj.Start).Length
            with suppress(InputError):
                obj.Placement = placement_of(_line_frame(obj))
        elif name == "Length" and obj.Length.Value >= 0 and (span := obj.End - obj.Start).Length:
            obj.End = vector(plain(obj.Start + span * (obj.Length.Value / span.Length)))
        elif name in ("Placement", "Length") and obj.Length.Value >= 0:
            frame = frame_of(obj.Placement)
            obj.Start, obj.End = (
                vector(plain(frame.origin)),
                vector(plain(frame.to_global([obj.Length.Value]))),
            )
            if name == "Placement":
                obj.Up = vector(plain(frame.z))


def justified(obj: DocumentObject, bar: AnyBar, width: float, depth: float, end_axes: Array) -> AnyBar:
    """Moved off its line. `end_axes` are the local axes of its two end faces."""
    shift = np.array([0, ACROSS[obj.LineInWidth] * width, UPRIGHT[obj.LineInDepth] * depth]) / 2
    start, end = np.array([bar.start, bar.end]) + shift @ end_axes
    return replace(bar, start=plain(start), end=plain(end)) if shift.any() else bar  # type: ignore[arg-type]


def with_free_up(obj: DocumentObject) -> None:
    """Turn Up away from the line, where it lies along it."""
    line = obj.End - obj.Start
    if line.cross(obj.Up).Length < 1e-3 * line.Length * obj.Up.Length:
        obj.Up = vector((1, 0, 0) if abs(line.z) > abs(line.x) else (0, 0, 1))


def _line_frame(obj: DocumentObject) -> Frame:
    """In the object's container: x along the line, y towards the back, z up."""
    return Bar(id="line", start=tuple(obj.Start), end=tuple(obj.End), up=tuple(obj.Up)).upright_frame
