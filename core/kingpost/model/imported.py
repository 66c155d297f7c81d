"""What an IFC file said of a member when it was last imported."""

from dataclasses import dataclass

from kingpost.model.machinings import Cut
from kingpost.model.record import Record
from kingpost.model.values import Direction, Size, Vector


@dataclass(frozen=True, kw_only=True)
class Imported(Record):
    """It tells the architect's later changes from the engineer's. A copy's `global_id` is not this one."""

    source: str
    global_id: str
    start: Vector
    end: Vector
    up: Direction
    width: Size
    depth: Size
    cuts: tuple[Cut, ...] = ()
    body: str = ""
    """A digest of a body that is more than a bar with cuts."""
    grade: str = ""
    material: str = ""
    """As the file names it."""
    drawn: bool | None = None
    """The member was the engineer's before it came back in a file."""
