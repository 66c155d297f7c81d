"""Cable and rod products: Pfeifer's 2011 figures as quoted by Kleinhenz, TVBK-5217, Lund 2012."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from kingpost.materials.tables import read_table


@dataclass(frozen=True)
class CableProduct:
    """Sizes in mm and mm2, forces in kN. `area` is the metal area where that is less than the circle's."""

    name: str
    kind: Literal["cable", "rod"]
    diameter: float
    area: float | None
    breaking_force: float | None
    design_force: float | None
    pin_diameter: float | None


@cache
def cable_products() -> dict[str, CableProduct]:
    return {row["name"]: CableProduct(**row) for row in read_table("cables")}
