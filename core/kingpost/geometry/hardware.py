"""The shapes of cables, pins and welds."""

from kingpost.geometry.fillets import fillets
from kingpost.geometry.prism import Prism
from kingpost.geometry.rigging import cable_prisms, pin_prisms
from kingpost.geometry.scene import Scene
from kingpost.model.connectors import Pin, Weld
from kingpost.model.steel import Cable


def prisms_of(scene: Scene, element: Cable | Pin | Weld) -> list[Prism]:
    if isinstance(element, Cable):
        return cable_prisms(scene, element)
    return pin_prisms(scene, element) if isinstance(element, Pin) else fillets(scene, element).prisms()
