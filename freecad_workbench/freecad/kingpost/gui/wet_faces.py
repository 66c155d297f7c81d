"""The shading of what rain reaches. Unlike the overlay's lines, it is hidden by what is in front."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pivy import coin

from kingpost.maths.vectors import Array, cross, norms

NAME = "KingpostWetFaces"
WET = (0.05, 0.35, 1.0)
PROUD = 0.3


class WetFaces:
    def __init__(self, view: Any, wet: Iterable[Array]) -> None:
        self._scene, self._root = view.getSceneGraph(), coin.SoSeparator()
        self._scene.ref()
        self._root.ref()
        self._root.setName(NAME)
        cells = np.concatenate([np.zeros((0, 4, 3)), *wet])
        normals = cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
        normals /= np.maximum(norms(normals), 1e-12)[:, None]
        pick, offset, material = coin.SoPickStyle(), coin.SoPolygonOffset(), coin.SoMaterial()
        pick.style, offset.factor, offset.units = coin.SoPickStyle.UNPICKABLE, -1, -2
        material.diffuseColor.setValue(*WET)
        material.emissiveColor.setValue(*(0.35 * share for share in WET))
        surface, faces = coin.SoVertexProperty(), coin.SoFaceSet()
        surface.vertex.setValues(
            0, 4 * len(cells), (cells + PROUD * normals[:, None]).reshape(-1, 3).tolist()
        )
        surface.normal.setValues(0, len(cells), normals.tolist())
        surface.normalBinding = coin.SoVertexProperty.PER_FACE
        faces.numVertices.setValues(0, len(cells), [4] * len(cells))
        faces.vertexProperty = surface
        for node in (pick, offset, material, faces):
            self._root.addChild(node)
        self._scene.addChild(self._root)

    def remove(self) -> None:
        self._scene.removeChild(self._root)
        self._root.unref()
        self._scene.unref()
