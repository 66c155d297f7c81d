"""What a line of the bill says of one piece."""

from dataclasses import dataclass

from kingpost.geometry.piece import Piece
from kingpost.geometry.prism import Prism
from kingpost.materials.steel import DENSITY
from kingpost.shop.likeness import Likeness

CUBIC_METRE = 1e9
KINDS = {
    "timber": "Timber",
    **dict.fromkeys(("pack", "gusset", "brace"), "Timber"),
    "plywood plate": "Plywood",
    **dict.fromkeys(("plate", "anchor plate", "steel member", "steel solid"), "Steel parts"),
    **dict.fromkeys(("bolt", "nut", "washer", "dowel", "pin", "glued rod", "screw", "bar"), "Fasteners"),
    **dict.fromkeys(("cable", "rod"), "Cables and rods"),
    "weld": "Welds",
}
"""In the order of their numbers, each with the total that it counts towards."""


@dataclass(frozen=True)
class Article:
    """Sizes in mm, the net volume in m3 and the weight in kg. None is unknown, or does not apply."""

    kind: str
    size: str
    material: str
    length: float | None = None
    width: float | None = None
    depth: float | None = None
    volume: float | None = None
    weight: float | None = None
    note: str = ""


@dataclass(frozen=True, eq=False)
class Item:
    """One piece, which is or belongs to the element `owner`. Without a likeness, its article says it all."""

    owner: str
    article: Article
    likeness: Likeness | None = None
    piece: Piece | None = None
    """If it is a part of the model."""
    flat: Prism | None = None
    """If it is cut from a sheet."""


def steel_weight(volume: float) -> float:
    """From mm3. Rounded, so that like pieces weigh the same."""
    return round(volume / CUBIC_METRE * DENSITY, 6)


def size_text(*sizes: float) -> str:
    return " x ".join(f"{size:.1f}".removesuffix(".0") for size in sizes)
