"""The typed forces of all members of a document, as one table."""

from collections.abc import Sequence
from typing import Any

from freecad.kingpost.objects.axis import FORCES
from freecad.kingpost.objects.basis import combination_names
from freecad.kingpost.objects.proxy import is_a
from freecad.kingpost.objects.steel_member import SteelMember
from freecad.kingpost.objects.timber import Timber
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError
from kingpost.errors import located
from kingpost.files.force_table import forces_of
from kingpost.model.record import Record, to_data


def members_with_forces(document: Any) -> dict[str, DocumentObject]:
    """By label. A member that has loads on its span takes none."""
    members = (obj for obj in document.Objects if is_a(obj, Timber) or is_a(obj, SteelMember))
    return {obj.Label: obj for obj in members if not getattr(obj, "LoadsOnSpan", False)}


def typed_forces(document: Any) -> dict[str, list[dict[str, Any]]]:
    return {label: FORCES.read(obj) for label, obj in members_with_forces(document).items()}


def apply_table(document: Any, rows: Sequence[Sequence[str]]) -> None:
    """The rows, under their header, become all the typed forces. On an InputError, abort the transaction."""
    members = members_with_forces(document)
    table = forces_of(rows, members, combination_names(document))
    for label, obj in members.items():
        write_forces(obj, table.get(label, []))


def write_forces(obj: DocumentObject, forces: Sequence[Record]) -> None:
    """In place of those that a member or cable has. On an InputError, abort the transaction."""
    rows, wanted = next(rows for rows in obj.Proxy.lists if rows.key == FORCES.key), to_data(tuple(forces))
    if wanted == [{"combination": ""} | row for row in rows.read(obj)]:
        return
    if any(path.lstrip(".").startswith(rows.prefix) for path, _ in obj.ExpressionEngine):
        raise InputError(f'The forces of "{obj.Label}" come from expressions; change them there.')
    with located(f'"{obj.Label}"'), rows.replaced(obj, 0 if rows.is_packed(obj, wanted) else len(wanted)):
        rows.write(obj, wanted)
    obj.Proxy.record(obj)
