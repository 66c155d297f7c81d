"""The examples, by name."""

from kingpost.materials.tables import find
from kingpost.model.structure import Model
from kingpost.templates.frame import frame
from kingpost.templates.frame_designs import AS_PUBLISHED, REVISED
from kingpost.templates.truss_node import truss_node

EXAMPLES = {
    "frame": lambda: frame(REVISED),
    "frame-as-published": lambda: frame(AS_PUBLISHED),
    "truss-node": truss_node,
}


def example(name: str) -> Model:
    """One of "frame", "frame-as-published" and "truss-node". Raises InputError."""
    return find("example", name, EXAMPLES)()
