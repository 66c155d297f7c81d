"""kingpost shop."""

import argparse

from kingpost.cli.shared import Commands, add_model, checked, loaded, say
from kingpost.errors import located
from kingpost.shop.delivery import OUTPUTS, USUAL_OUTPUTS, chosen_outputs


def add_commands(commands: Commands) -> None:
    shop = commands.add_parser("shop", help="write a bill of materials, DXF, BTLx and drawings")
    add_model(shop)
    shop.add_argument("folder", metavar="FOLDER", help="its files from an earlier export are replaced")
    shop.add_argument(
        "--outputs",
        metavar="LIST",
        default=",".join(USUAL_OUTPUTS),
        help=f"any of {','.join(OUTPUTS)} (default: %(default)s)",
    )
    shop.set_defaults(run=_shop)


def _shop(options: argparse.Namespace) -> int:
    from kingpost.shop.export import write
    from kingpost.shop.wording import status_line

    with located("--outputs"):
        outputs = chosen_outputs(options.outputs)
    model = loaded(options.model)
    delivery = write(model, checked(model, options.model), options.folder, outputs)
    count = len(delivery.files)
    written = f"Wrote {count} {'file' if count == 1 else 'files'} to {options.folder}."
    say("\n".join([written, *delivery.remarks, status_line(delivery.result)]))
    return 0
