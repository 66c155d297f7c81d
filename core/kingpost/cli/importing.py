"""kingpost import."""

import argparse
from collections.abc import Collection
from pathlib import Path

from kingpost.cli.shared import Commands, is_document, refuse_to_overwrite, say
from kingpost.errors import InputError, located, unknown
from kingpost.files.model_file import load, save
from kingpost.model.record import require_distinct
from kingpost.model.structure import Model, timber_named
from kingpost.reports.terminal import table

ALL = "*"


def add_commands(commands: Commands) -> None:
    importing = commands.add_parser("import", help="take the timber members from an IFC file")
    add = importing.add_argument
    add("source", metavar="IN.ifc", help="IFC2X3, IFC4 or IFC4X3, also as .ifczip")
    add("out", metavar="OUT.json")
    add(
        "--grade",
        metavar="[MATERIAL=]CLASS",
        action="append",
        default=[],
        help="the class for a material of the file that states none, or for all such; MATERIAL= skips it",
    )
    earlier = importing.add_mutually_exclusive_group().add_argument
    earlier(
        "--update", metavar="MODEL", help="revise this model, keeping your work; OUT may be the same file"
    )
    earlier("--overwrite", action="store_true", help="replace OUT with a fresh import")
    add("--dry-run", action="store_true", help="list the changes, and write nothing")
    importing.set_defaults(run=_import)


def _import(options: argparse.Namespace) -> int:
    from kingpost_ifc.importing.reading import read_members
    from kingpost_ifc.importing.revision import Revision
    from kingpost_ifc.importing.summary import open_materials, other_elements, tally

    reading = read_members(options.source)
    _protect_earlier_work(options)
    earlier = load(options.update) if options.update else Model(name=reading.project)
    materials = open_materials(reading)
    with located("--grade"):
        grades = _grades(options.grade, materials, earlier)
    revision = Revision(earlier, reading, grades)
    rows = [
        (change.kind, change.name, change.detail)
        for change in revision.changes
        if reading.members or change.kind == "skipped"
    ]
    if rows:
        say(table([("Change", "Member", "Details"), *rows], ()) + "\n")
    if others := other_elements(reading):
        say(f"Skipped, as they are no beams, columns or members: {others}.")
    if not reading.members:
        raise InputError(f"{options.source}: holds no timber beam, column or member that can be read")
    if ungraded := sum(not member.material for member in revision.model.members):
        names = ", ".join(f'"{name}"' for name in materials)
        say(f"Without a grade, and so not checked: {ungraded}. Give --grade MATERIAL=CLASS for {names}.")
    if options.update and options.grade:
        say("--grade is for members without a grade; the others keep theirs.")
    counts = ", ".join(f"{number} {kind}" for kind, number in tally(revision).items()) or "no change"
    if not options.dry_run:
        save(revision.model, options.out)
    say(f"{'Would write' if options.dry_run else 'Wrote'} {options.out}: {counts}.")
    return 0


def _protect_earlier_work(options: argparse.Namespace) -> None:
    refuse_to_overwrite(options.source, options.out, "the IFC file")
    for path in filter(is_document, (options.out, options.update or "")):
        raise InputError(f'{path}: is a FreeCAD document; open it and use "Import IFC" there')
    out = Path(options.out)
    if options.overwrite or options.dry_run or not out.is_file() or not out.stat().st_size:
        return
    if not options.update:
        raise InputError(f"{out}: exists; revise it with --update {out}, or replace it with --overwrite")
    if Path(options.update).exists() and not out.samefile(options.update):
        raise InputError(f"{out}: exists, and is not the model to update; choose another name for the output")


def _grades(pairs: list[str], materials: Collection[str], model: Model) -> dict[str, str | None]:
    parts = [(name.strip() or ALL, grade.strip()) for name, _, grade in (p.rpartition("=") for p in pairs)]
    require_distinct("the material", (name for name, _ in parts))
    for name in (name for name, _ in parts if name != ALL and name not in materials):
        raise unknown("material without a grade", name, materials)
    given = {name: timber_named(grade, model.materials).name if grade else None for name, grade in parts}
    return {name: given.get(name, given.get(ALL, "")) for name in materials}
