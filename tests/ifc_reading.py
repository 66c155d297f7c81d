"""Reading an IFC file back with ifcopenshell."""

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np


def by_tag(path):
    """The elements that have a body, which the assemblies do not."""
    file = ifcopenshell.open(str(path))
    return file, {element.Tag: element for element in file.by_type("IfcElement") if element.Representation}


def verdict(element):
    return ifcopenshell.util.element.get_pset(element, "Kingpost_Check")


def triangles(element):
    """In global millimetres."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("mesher-angular-deflection", 0.1)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))] * 1000


def volume(element):
    corners = triangles(element)
    return np.linalg.det(corners - corners[0, 0]).sum() / 6
