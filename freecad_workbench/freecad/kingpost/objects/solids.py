"""Solids that were shaped with other tools, and are declared timber or steel."""

from collections.abc import Mapping
from typing import Any

import FreeCAD
import Part

import kingpost
from freecad.kingpost.objects.element import ElementProxy
from freecad.kingpost.objects.fields import (
    DIRECTION,
    HIDDEN,
    LENGTH,
    LINK,
    POSITION,
    SWITCH,
    Field,
    only,
    when,
)
from freecad.kingpost.objects.plate import STEEL
from freecad.kingpost.objects.timber import SHAPE, Timber
from freecad.kingpost.placements import DocumentObject, Placement, global_placement, plain, surrounding
from freecad.kingpost.shapes import Shape, body_shape, mesh_of, solid_shape
from kingpost.errors import located
from kingpost.geometry.fitting import fitted_axis
from kingpost.geometry.meshes import solid_of
from kingpost.geometry.scene import Scene

SOURCE = Field("Source", None, LINK, "Geometry", "The solid; move and edit that, and this follows")
OWN_AXIS = when("OwnAxis")


class Declared(ElementProxy):
    def add_properties(self, obj: DocumentObject) -> None:
        super().add_properties(obj)
        obj.setEditorMode("Placement", HIDDEN)

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        with located("Source"):
            return self.read(obj) | {"mesh": mesh_of(_source_shape(obj, surrounding(obj).inverse()))}

    def adopt(self, obj: DocumentObject, record: Any, objects: Mapping[str, DocumentObject]) -> None:
        source = obj.Source or obj.Document.addObject("Part::Feature", "Solid")
        source.Label, source.Shape = f"{record.id} (solid)", solid_shape(solid_of(record.mesh))
        source.Placement = FreeCAD.Placement()
        obj.Source, source.Visibility = source, False
        super().adopt(obj, record, objects)

    def shape(self, obj: DocumentObject, scene: Scene, record: Any) -> Shape:
        return body_shape(scene.piece(record.id).bodies[0], _source_shape(obj, FreeCAD.Placement()))


class TimberSolid(Declared, Timber):
    icon = "timber-solid"
    main_groups = ("Timber", "Forces", "Geometry")
    fields = (
        SOURCE,
        Field(
            "Grain",
            None,
            DIRECTION,
            "Geometry",
            "In the solid's own axes; 0 takes its longest edges",
            shown_if=when("OwnAxis", False),
        ),
        Field("Up", "up", DIRECTION, "Geometry", "The direction of the depth; 0 takes the larger side"),
        Field(
            "OwnAxis",
            None,
            SWITCH,
            "Geometry",
            "Off: the axis and the full section are measured on the solid",
        ),
        Field(
            "Start",
            "start",
            POSITION,
            "Geometry",
            "Where its axis begins, in the solid's own axes",
            shown_if=OWN_AXIS,
        ),
        Field("End", "end", POSITION, "Geometry", "Where it ends", shown_if=OWN_AXIS),
        Field("Width", "width", LENGTH, "Geometry", "Of the full section", shown_if=OWN_AXIS),
        Field("Depth", "depth", LENGTH, "Geometry", "Of the full section", shown_if=OWN_AXIS),
        *only(OWN_AXIS, *SHAPE),
        *Timber.fields,
    )

    def data(self, obj: DocumentObject) -> dict[str, Any]:
        data = super().data(obj)
        pose = surrounding(obj).inverse().multiply(global_placement(obj.Source))
        grain, up = (plain(pose.Rotation.multVec(direction)) for direction in (obj.Grain, obj.Up))
        if obj.OwnAxis:
            return data | {
                "start": plain(pose.multVec(obj.Start)),
                "end": plain(pose.multVec(obj.End)),
                "up": up,
            }
        return data | fitted_axis(solid_of(data["mesh"]), grain, up)


class SteelSolid(Declared):
    icon = "steel-solid"
    main_groups = ("Steel", "Geometry")
    record_type = kingpost.SteelSolid
    fields = (SOURCE, STEEL)


def _source_shape(obj: DocumentObject, into: Placement) -> Shape:
    if not obj.Source:
        raise kingpost.InputError("none is chosen")
    if obj.Source.isDerivedFrom("PartDesign::Feature"):
        raise kingpost.InputError(f'"{obj.Source.Label}" is only one step of a body; choose the body')
    shape = Part.getShape(obj.Source)
    if shape.isNull():
        raise kingpost.InputError(f'"{obj.Source.Label}" has no shape')
    return shape.transformed(into.multiply(surrounding(obj.Source)).toMatrix())
