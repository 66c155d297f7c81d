"""An import in words."""

from collections import Counter

from kingpost_ifc.importing.reading import Reading
from kingpost_ifc.importing.revision import Revision


def open_materials(reading: Reading) -> Counter[str]:
    """Those for which the file states no known class, with their numbers of members."""
    return Counter(found.substance.name for found in reading.members if not found.substance.grade)


def other_elements(reading: Reading) -> str:
    return ", ".join(f"{number} {kind}" for kind, number in (+reading.others).most_common())


def tally(revision: Revision) -> Counter[str]:
    """How many members each kind of change concerns. Skipped ones may share a name."""
    named = dict.fromkeys((c.kind, c.name, c.kind == "skipped" and n) for n, c in enumerate(revision.changes))
    return Counter(kind for kind, _, _ in named)
