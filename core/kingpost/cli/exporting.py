"""kingpost export and kingpost ids."""

import argparse
from typing import TYPE_CHECKING

from kingpost.cli.shared import Commands, add_model, checked, loaded, say
from kingpost.errors import InputError, located
from kingpost.files.text import write_bytes
from kingpost.reports.wording import headline

if TYPE_CHECKING:
    from kingpost_ifc import Georeference


def add_commands(commands: Commands) -> None:
    exporting = commands.add_parser("export", help="write IFC with the results")
    add_model(exporting)
    exporting.add_argument("out", metavar="OUT.ifc")
    exporting.add_argument(
        "--colours", choices=("material", "utilisation"), default="material", help="what the colours show"
    )
    exporting.add_argument(
        "--schema", type=str.upper, choices=("IFC4", "IFC4X3"), default="IFC4", help="by default IFC4"
    )
    exporting.add_argument(
        "--architect", metavar="FILE.ifc", help="take over this file's site, storeys and map conversion"
    )
    exporting.add_argument(
        "--storey",
        metavar="NAME",
        help="the architect's storey or building to use, or else the storey's name",
    )
    exporting.add_argument("--bcf", metavar="OUT.bcf", help="also write the failing checks as BCF 2.1")
    on_map = exporting.add_argument_group("place on the map")
    on_map.add_argument("--crs", metavar="EPSG:CODE", help="a projected coordinate reference system")
    on_map.add_argument(
        "--origin", nargs=3, type=float, metavar=("EAST", "NORTH", "HEIGHT"), help="of the model, on the map"
    )
    on_map.add_argument(
        "--rotation", type=float, metavar="DEGREES", help="of the model's x axis, anticlockwise from east"
    )
    on_map.add_argument("--map-unit", metavar="UNIT", help='metre (default), foot or "US survey foot"')
    exporting.set_defaults(run=_export)

    ids = commands.add_parser("ids", help="write the IDS file that says what an export holds")
    ids.add_argument("out", metavar="OUT.ids")
    ids.set_defaults(run=_ids)


def _export(options: argparse.Namespace) -> int:
    from kingpost_ifc.exporter import write
    from kingpost_ifc.options import Options

    chosen = Options(
        options.colours,
        options.schema,
        options.architect,
        options.storey,
        _georeference(options),
        options.bcf,
    )
    model = loaded(options.model, options.out, options.bcf)
    result = checked(model, options.model)
    write(model, result, options.out, chosen)
    say(f"Wrote {' and '.join(filter(None, (options.out, options.bcf)))}. {headline(result)}")
    return 0


def _georeference(options: argparse.Namespace) -> "Georeference | None":
    from kingpost_ifc import Georeference

    if all(value is None for value in (options.crs, options.origin, options.rotation, options.map_unit)):
        return None
    if options.crs is None or options.origin is None:
        raise InputError("a place on the map needs both --crs and --origin")
    east, north, height = options.origin
    with located("place on the map"):
        return Georeference(
            crs=options.crs.strip().upper(),
            eastings=east,
            northings=north,
            height=height,
            rotation=options.rotation or 0.0,
            unit=options.map_unit or "metre",
        )


def _ids(options: argparse.Namespace) -> int:
    from kingpost_ifc.exporter import IDS

    write_bytes(options.out, IDS.read_bytes())
    say(f"Wrote {options.out}.")
    return 0
