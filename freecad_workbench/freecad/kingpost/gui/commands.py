"""The commands, and where they appear."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from freecad.kingpost import ICONS
from freecad.kingpost.document import connecting, loading, making
from freecad.kingpost.gui import (
    actions,
    column_opinions,
    doctor,
    durability,
    fix_dialog,
    ifc_export,
    ifc_import,
    report,
    shop_dialog,
    size_dialog,
    stress_field,
)
from freecad.kingpost.gui.bridge_dialog import BridgeDialog
from freecad.kingpost.gui.waiting import CancelledError, progress
from freecad.kingpost.gui.words import tell, tr
from kingpost import InputError, example


@dataclass(frozen=True)
class Command:
    name: str
    icon: str
    title: str
    tip: str
    run: Callable[[], object]
    needs_document: bool = True

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": str(ICONS / f"{self.icon}.svg"),
            "MenuText": tr(self.title),
            "ToolTip": tr(self.tip),
        }

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and (
            not self.needs_document or FreeCAD.ActiveDocument is not None
        )

    def Activated(self) -> None:
        _run(self.title, self.run)


def _run(title: str, work: Callable[[], object]) -> None:
    try:
        with suppress(CancelledError), progress(tr(title)):
            work()
    except InputError as error:
        tell(tr(title), str(error))


def _maker(
    name: str, icon: str, title: str, make: Callable[..., Any], tip: str, on_axes: bool = False
) -> Command:
    return Command(
        name, icon, title, tip, partial(actions.create, make, title, on_axes), needs_document=False
    )


def _member(name: str, icon: str, make: making.MemberMaker, what: str) -> Command:
    return _maker(
        name, icon, make.label, make, f"{what}, between two picked points or along selected edges", True
    )


def _example(name: str, key: str, title: str, tip: str) -> Command:
    return Command(name, "example", title, tip, lambda: actions.show(example(key)), needs_document=False)


PARTS = (
    _member("Beam", "beam", making.beam, "A timber beam"),
    _member("Strut", "strut", making.strut, "A timber strut: to the selected member"),
    _member("TaperedBeam", "tapered-beam", making.tapered_beam, "A tapered glulam beam"),
    _member(
        "CurvedBeam", "curved-beam", making.curved_beam, "A curved beam, a pitched cambered beam or an arch"
    ),
    _member("BuiltUpColumn", "built-up", making.built_up_column, "A member of several pieces"),
    _member("Deck", "deck", making.deck, "A stress-laminated deck"),
    _member("SteelMember", "steel-member", making.steel_member, "A rolled section or a tube"),
    _maker("Cable", "cable", "Cable or rod", making.cable, "A cable or rod, between two picked points", True),
    _maker(
        "TimberSolid",
        "timber-solid",
        "Declare as timber",
        making.timber_solid,
        "Check the selected solid as timber",
    ),
    _maker(
        "SteelSolid",
        "steel-solid",
        "Declare as steel",
        making.steel_solid,
        "Check the selected solid as steel",
    ),
)
CONNECTIONS = (
    _maker(
        "Connect",
        "connect",
        "Connect",
        connecting.connection,
        "Join the selected members, or one and whatever it meets, by a template",
    ),
    Command(
        "CopyConnection",
        "copy-connection",
        "Copy to like nodes",
        "Repeat the selected connection wherever the same members meet",
        actions.copy_connection,
    ),
    _maker(
        "Plate",
        "plate",
        "Steel plate",
        making.plate,
        "A plate on the selected member, round the selected bolts, or from a sketch",
    ),
    _maker(
        "BoltGroup",
        "bolts",
        "Bolts or dowels",
        making.fastener_group,
        "A group on the clicked face, or through the selected parts",
    ),
    _maker(
        "Pin", "pin", "Pin", making.pin, "A pin between the selected cable and lug, or through three plates"
    ),
    _maker("Weld", "weld", "Fillet weld", making.weld, "Fillets where the two selected steel parts touch"),
    _maker("Bearing", "bearing", "Bearing", making.bearing, "Contact between the two selected parts"),
)
ANALYSIS = (
    _maker(
        "Support",
        "support",
        "Support",
        loading.support,
        "Hold the selected member, plate or cable, where it is clicked",
    ),
    _maker(
        "Junction",
        "junction",
        "Junction",
        loading.junction,
        "An ideal joint between the selected members, for the analysis",
    ),
    _maker("Load", "load", "Load", loading.load, "A point, line or area load on the selected member"),
    Command(
        "Analysis",
        "analysis",
        "Analysis...",
        "The load cases, the order, and limits of deflection and vibration",
        actions.edit_analysis,
        False,
    ),
    Command(
        "Footbridge",
        "footbridge",
        "Footbridge...",
        "A new curved suspension footbridge, with its joints and loads",
        lambda: BridgeDialog(lambda model: _run("Footbridge", lambda: actions.show(model))).open(),
        False,
    ),
)
RESULTS = (
    Command(
        "Basis",
        "basis",
        "Design basis...",
        "The annex, the service class and the combinations",
        actions.edit_basis,
        False,
    ),
    Command(
        "Forces", "forces", "Forces...", "Type or paste the design forces of all members", actions.edit_forces
    ),
    Command(
        "ImportForces",
        "import-forces",
        "Import forces...",
        "Take design forces from a CSV or xlsx table of an analysis program",
        actions.import_forces,
    ),
    Command("Check", "check", "Check", "Recompute, check the structure and list the results", actions.check),
    Command("Fix", "fix", "Fix...", "Find the least steel with which a joint passes", fix_dialog.fix),
    Command(
        "SizeMembers",
        "size-members",
        "Size members...",
        "Find the smallest standard section for the selected members, or for all",
        size_dialog.size_members,
    ),
    Command(
        "Colour",
        "colour",
        "Colour by utilisation",
        "Turn the colours of the results on or off",
        actions.toggle_colours,
    ),
    Command("Results", "results", "List results", "Show the list of results", actions.show_results, False),
    Command(
        "ExportIfc",
        "export-ifc",
        "Export IFC...",
        "Write IFC with each element's result, and the failures as BCF",
        ifc_export.export_ifc,
    ),
    Command(
        "Report",
        "report",
        "Calculation report...",
        "Write the checks with their formulas and drawings, as PDF or HTML",
        report.write_report,
    ),
    Command(
        "ExportShop",
        "export-shop",
        "Export for the shop...",
        "Write a bill of materials, plates as DXF, members as BTLx, and drawings",
        shop_dialog.export_shop,
    ),
)
ADVICE = (
    Command(
        "StressField",
        "stress-field",
        "Stress field",
        "Advice: draw the stresses in the selected member, by finite elements",
        stress_field.show_stress_field,
    ),
    Command(
        "ColumnOpinions",
        "column-opinions",
        "Second opinions for a column",
        "Advice: the selected column by the tangent modulus and by second-order theory",
        column_opinions.show_column_opinions,
    ),
    Command(
        "Durability",
        "durability",
        "Review durability",
        "Advice on what rain reaches and where water stays; other selected solids count as covers",
        durability.review,
    ),
    Command(
        "ReportWithAdvice",
        "report",
        "Report with advice...",
        "The calculation report, followed by repairs, stress fields, column curves and durability",
        partial(report.write_report, True),
    ),
)
FILES = (
    Command(
        "ImportIfc",
        "import-ifc",
        "Import IFC...",
        "Take the timber members from an architect's IFC file, or follow its revision",
        ifc_import.import_ifc,
        False,
    ),
    Command(
        "OpenModel",
        "open-model",
        "Open model file...",
        "Open a Kingpost model file as a document",
        actions.open_model,
        False,
    ),
    Command(
        "SaveModel",
        "save-model",
        "Save model file...",
        "Write the structure as a Kingpost model file",
        actions.save_model,
    ),
    Command(
        "Catalogue",
        "catalogue",
        "Import catalogue...",
        "Add cables and rods from a CSV file",
        actions.import_catalogue,
    ),
    Command(
        "Annex", "basis", "Import annex...", "Take national choices from a JSON file", actions.import_annex
    ),
    Command(
        "Doctor",
        "kingpost",
        "Check the installation...",
        "What is installed, and how to get what is missing",
        doctor.show_installation,
        False,
    ),
)
EXAMPLES = (
    _example("Example", "frame", "Bridge frame", "Open a frame of a suspension footbridge, which passes"),
    _example(
        "ExampleAsPublished",
        "frame-as-published",
        "Bridge frame as published",
        "Open the frame with its faults",
    ),
    _example(
        "ExampleBridge", "bridge", "Whole bridge", "Open the footbridge with its 22 frames, and analyse it"
    ),
    _example("ExampleTruss", "truss-node", "Truss node", "Open a node with slotted-in plates"),
    _example("ExampleRoofBeams", "roof-beams", "Roof beams", "Open the shapes of glulam beams, side by side"),
    _example("ExampleBuiltUp", "built-up", "Built-up members", "Open five columns and a jointed beam"),
    _example(
        "ExampleBridgeMembers",
        "bridge-members",
        "Bridge members",
        "Open a curved deck, a pylon and a cross-beam",
    ),
)
ALL = (*PARTS, *CONNECTIONS, *ANALYSIS, *RESULTS, *ADVICE, *FILES, *EXAMPLES)


def register(workbench: Any) -> None:
    for command in ALL:
        FreeCADGui.addCommand(f"Kingpost_{command.name}", command)
    workbench.appendMenu(
        "&Kingpost",
        [
            name
            for listed in (PARTS, CONNECTIONS, ANALYSIS, RESULTS, ADVICE, FILES)
            for name in (*_names(listed), "Separator")
        ],
    )
    workbench.appendMenu(["&Kingpost", tr("Examples")], _names(EXAMPLES))
    workbench.appendToolbar("Kingpost modelling", [*_names(PARTS), "Separator", *_names(CONNECTIONS)])
    workbench.appendToolbar("Kingpost analysis", _names(ANALYSIS))
    workbench.appendToolbar("Kingpost results", _names(RESULTS))
    workbench.appendToolbar("Kingpost advice", _names(ADVICE))


def _names(commands: tuple[Command, ...]) -> list[str]:
    return [f"Kingpost_{command.name}" for command in commands]
