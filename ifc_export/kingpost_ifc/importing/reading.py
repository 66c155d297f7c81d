"""The timber members of an IFC file, and what else it holds."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kingpost.errors import InputError, located
from kingpost.files.text import FilePath
from kingpost.model.identity import derived_id
from kingpost.model.mesh import MOST_TRIANGLES
from kingpost.packages import imported
from kingpost.progress import steps
from kingpost_ifc.importing.bodies import MM_PER_METRE, shape_of
from kingpost_ifc.importing.fitting import Fit, fitted
from kingpost_ifc.importing.materials import Substance, substance_of
from kingpost_ifc.opening import open_ifc

ROLES = {"IfcBeam": "beam", "IfcColumn": "column", "IfcMember": "member"}
LONGEST_TEXT = 180
PIECE_OF_BUILT_UP = re.compile(r"(.+)/(?:pack|brace) \d+")


@dataclass(frozen=True, eq=False)
class Found:
    global_id: str
    name: str
    role: str
    substance: Substance
    fit: Fit
    doubt: str


@dataclass(frozen=True)
class Skipped:
    global_id: str
    name: str
    reason: str


@dataclass(frozen=True)
class Reading:
    """`others` counts the elements that are no beams, columns or members, by their IFC class."""

    file: str
    project: str
    project_id: str
    members: list[Found] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)


def read_members(path: FilePath) -> Reading:
    """Raises InputError."""
    imported("scipy.spatial", "importing IFC")
    file = open_ifc(path)
    project = file.by_type("IfcProject")[0]
    with located(str(path)):
        scale = _mm_per_unit(file)
    reading = Reading(_line(Path(path).name), _line(project.Name), _line(project.GlobalId))
    seen: Counter[str] = Counter()
    for element in steps("Reading IFC", sorted(file.by_type("IfcElement"), key=lambda entity: entity.id())):
        kind = next((kind for kind in ROLES if element.is_a(kind)), None)
        if kind is None:
            reading.others[element.is_a()] += not element.is_a("IfcFeatureElement")
            continue
        stated = _line(element.GlobalId)
        is_usable = re.fullmatch(r"[0-3][\w$]{21}", stated, re.ASCII) and not seen[stated]
        global_id = stated if is_usable else derived_id(stated, str(seen[stated]))
        seen[stated] += 1
        name = _line(element.Name) or _line(element.Tag) or ROLES[kind]
        try:
            reading.members.append(_found(element, global_id, name, ROLES[kind], scale))
        except InputError as error:
            reading.skipped.append(Skipped(global_id, name, str(error)))
        except (AttributeError, TypeError, ValueError, RuntimeError):  # the parser takes any value anywhere
            reading.skipped.append(Skipped(global_id, name, "its data do not follow the schema"))
    return reading


def _found(element: Any, global_id: str, name: str, role: str, scale: float) -> Found:
    from ifcopenshell.util.element import get_predefined_type, get_pset

    is_kingposts = get_pset(element, "Kingpost_Check") is not None
    if is_kingposts:
        name = _line(element.Tag) or name
        if whole := PIECE_OF_BUILT_UP.fullmatch(name):
            raise InputError(f'it is a piece of the built-up member "{whole[1]}"')
    substance = substance_of(element, is_kingposts)
    if substance.kind == "other":
        raise InputError(f'its material "{substance.name}" is not timber')
    shaped = shape_of(element, scale)
    if len(shaped.solid.triangles) > MOST_TRIANGLES:
        raise InputError(f"its body has more than {MOST_TRIANGLES} triangles")
    stated = _line(get_predefined_type(element))
    if stated not in ("", "NOTDEFINED", "USERDEFINED") and (is_kingposts or stated.isupper()):
        role = stated.lower()
    return Found(global_id, name, role, substance, fitted(shaped, is_kingposts), shaped.doubt)


def _mm_per_unit(file: Any) -> float:
    from ifcopenshell.util.unit import calculate_unit_scale, get_project_unit

    try:
        if get_project_unit(file, "LENGTHUNIT") and (metres := calculate_unit_scale(file)) > 0:
            return metres * MM_PER_METRE
    except (AttributeError, TypeError, IndexError, RuntimeError):
        raise InputError("is damaged: its units cannot be read") from None
    raise InputError("states no unit of length, so its sizes are unknown")


def _line(text: object) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in str(text or ""))
    return " ".join(printable.split())[:LONGEST_TEXT]
