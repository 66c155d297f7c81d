"""Plates and fastener groups: flat things that stand free, or sit on a member and move with it."""

from math import dist
from typing import Any, ClassVar

import FreeCAD
import numpy as np

import kingpost
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fields import ANGLE, CHOICE, LENGTH, LINK, Field
from freecad.kingpost.objects.member import Member
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.placements import (
    DocumentObject,
    Placement,
    frame_of,
    placement_of,
    plain,
    surrounding,
    vector,
)
from kingpost import InputError
from kingpost.maths.vectors import Frame

GROUP = "Position on host"
FACES = {"Middle": 0, "Front": 1, "Back": -1}
SAME_PLACE = 2e-7


class Hosted(ElementProxy):
    """On a host, Placement follows the host's parameters; dragging it changes the position on the host."""

    fields: ClassVar[tuple[Field, ...]] = (
        Field("Host", None, LINK, GROUP, "The member that it moves with; without one, Placement counts"),
        Field("HostEnd", None, CHOICE, GROUP, "The end that it is measured from", choices=("Start", "End")),
        Field("HostFace", None, CHOICE, GROUP, "Where it lies across the host's width", choices=tuple(FACES)),
        Field("FromEnd", None, LENGTH, GROUP, "From that end to its origin, along the grain"),
        Field("AboveAxis", None, LENGTH, GROUP, "From the axis up to its origin"),
        Field("Forward", None, LENGTH, GROUP, "From that face or the middle towards the front"),
        Field("Turn", None, ANGLE, GROUP, "From the host's grain to its own x axis, seen from the front"),
    )

    def half_thickness(self, obj: DocumentObject) -> float:
        return 0.0

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        frame = frame_of(self.local_placement(obj))
        return self.read(obj) | {
            "origin": plain(frame.origin),
            "x_axis": plain(frame.x),
            "normal": plain(frame.z),
        }

    def place(self, obj: DocumentObject) -> None:
        placement = self.local_placement(obj)
        # After a drag they differ by rounding, and setting it would have the object read once more.
        if dist(placement.toMatrix().A, obj.Placement.toMatrix().A) > SAME_PLACE:
            obj.Placement = placement

    def edited(self, obj: DocumentObject, name: str) -> None:
        if name in ("Placement", "Host") and obj.Host and is_a(obj.Host, Member):
            self._measure_on_host(obj, is_dragged=name == "Placement")

    def local_placement(self, obj: DocumentObject) -> Placement:
        if not obj.Host:
            return obj.Placement
        if not is_a(obj.Host, Member):
            raise InputError(f'Host: "{obj.Host.Label}" is not a Kingpost member')
        offset = vector((0, obj.AboveAxis.Value, obj.Forward.Value))
        datum = self._datum(obj, obj.Host.Proxy.bare(obj.Host), obj.FromEnd.Value)
        return datum.multiply(FreeCAD.Placement(offset, vector((0, 0, 1)), obj.Turn.Value))

    def _datum(self, obj: DocumentObject, host: kingpost.Member, from_end: float) -> Placement:
        """On the host's face, with x along its grain, y up and z towards the front."""
        form = host.form
        s = form.along(
            (from_end - form.axis_length / 2) * (1 if obj.HostEnd == "Start" else -1), form.start_depth / 2
        )
        grain, front, down = host.axes_at(form.station(s))
        face = FACES[obj.HostFace] * (host.width / 2 + self.half_thickness(obj))
        origin = host.side_view.to_global(form.point(s, form.start_depth / 2)) + face * front
        return _between(obj).multiply(placement_of(Frame(origin, np.array([grain, -down, front]))))

    def _measure_on_host(self, obj: DocumentObject, is_dragged: bool) -> None:
        """Dragged out of the host's plane, it leaves the host; given a new host, it turns into its plane."""
        try:
            host = obj.Host.Proxy.bare(obj.Host)
        except InputError:
            return
        form, point = host.form, plain(_between(obj).inverse().multVec(obj.Placement.Base))
        run = float(form.run(form.place(host.side_view.to_local(point)[:2])[0], form.start_depth / 2))
        from_end = round(form.axis_length / 2 + (run if obj.HostEnd == "Start" else -run), 7)
        local = frame_of(self._datum(obj, host, from_end).inverse().multiply(obj.Placement))
        if is_dragged and local.z[2] < 1 - 1e-12:
            obj.Host = None
            return
        obj.FromEnd, obj.AboveAxis, obj.Forward = from_end, *plain(local.origin[1:].round(7))
        obj.Turn = round(float(np.degrees(np.arctan2(local.x[1], local.x[0]))), 8)


def _between(obj: DocumentObject) -> Placement:
    """From the host's container to the object's."""
    return surrounding(obj).inverse().multiply(surrounding(obj.Host))
