"""Reads BTLx with compas_timber, and writes each piece's machinings in global coordinates as JSON.

It runs in .venv-oracle, on the files that its arguments name.
"""

import json
import sys
import warnings
import xml.etree.ElementTree as ET

from compas.geometry import Point
from compas_timber.btlx import BTLxReader
from compas_timber.fabrication import MachiningLimits, Slot
from compas_timber.fabrication.btlx import AttributeSpec

# Version 2.2 reads this angle as yes or no.
Slot.ATTRIBUTE_MAP["AddAngleOppPoint"] = AttributeSpec("add_angle_opp_point", float)
# The corners of each face, among those of a slot's and of a lap's polyhedron.
FACES = {
    "Slot": {"Start": (0, 3, 4, 7), "End": (1, 2, 5, 6), "Bottom": (0, 1, 4, 5)},
    "Lap": {"Start": (0, 1, 4, 5), "End": (2, 3, 6, 7), "Bottom": (0, 1, 2, 3)},
}


def machining(feature, beam, element):
    kind, side = feature.PROCESSING_NAME, beam.ref_sides[feature.ref_side_index]
    found = {"kind": kind, "side": feature.ref_side_index + 1}
    if kind == "JackRafterCut":
        plane = feature.plane_from_params_and_beam(beam)
        return found | {"point": list(plane.point), "normal": list(plane.normal)}
    if kind == "Drilling":
        assert not feature.depth_limited
        # It finds no side opposite to an end. Only the axis is taken.
        feature.depth_limited, feature.depth = True, 100
        cylinder = feature.cylinder_from_params_and_element(beam)
        axis = {"point": list(cylinder.frame.point), "axis": list(cylinder.frame.zaxis)}
        return found | axis | {"diameter": 2 * cylinder.radius}
    if kind == "FreeContour":
        # compas_timber skips arcs, so the points are read here and placed on its side.
        segments = [list(segment)[::-1] or [segment] for segment in element.find("{*}Contour")]
        points = [Point(*(float(point.get(axis)) for axis in "XYZ")) for pair in segments for point in pair]
        contour = feature.contour_param_object
        assert feature.counter_sink
        return found | {
            "points": [list(side.to_world_coordinates(point)) for point in points],
            "arcs": [len(pair) == 2 for pair in segments[1:]],
            "normal": list(side.normal),
            "is_through": not contour.depth_bounded,
            "tool": feature.tool_position,
        }
    limits = feature.machining_limits.limits
    if kind == "Slot":
        # It closes an open face with the member's end, which suits only a slot along sides 1 to 4.
        feature.machining_limits = MachiningLimits()
    corners = [list(vertex) for vertex in feature.volume_from_params_and_beam(beam).vertices]
    faces = (face for name, face in FACES[kind].items() if not limits[f"FaceLimited{name}"])
    return found | {"corners": corners, "open": [[corners[index] for index in face] for face in faces]}


def pieces(path):
    """The reader takes one transformation of a part, so each is given to it in turn."""
    root = ET.parse(path).getroot()
    parts = root.find("{*}Project/{*}Parts")
    for part in list(parts):
        places = part.find("{*}Transformations")
        for place in list(places):
            parts[:], places[:] = [part], [place]
            reader = BTLxReader()
            (beam,) = reader.xml_to_model(ET.tostring(root, "unicode")).beams
            assert not reader.errors, reader.errors
            elements = zip(beam.features, part.find("{*}Processings"), strict=True)
            yield {
                "guid": str(beam.guid),
                "name": beam.name,
                "position": int(beam.attributes["single_member_number"]),
                "sizes": [beam.length, beam.width, beam.height],
                "blank": [list(point) for point in beam.blank.points],
                "machinings": [machining(feature, beam, element) for feature, element in elements],
            }


if __name__ == "__main__":
    warnings.simplefilter("error", UserWarning)
    json.dump([list(pieces(path)) for path in sys.argv[1:]], sys.stdout)
