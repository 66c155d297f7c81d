"""What the commands do."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

import kingpost
from freecad.kingpost.document import connecting, results
from freecad.kingpost.document.building import new_document
from freecad.kingpost.document.instances import owner
from freecad.kingpost.document.loading import ensure_analysis
from freecad.kingpost.document.making import MemberMaker
from freecad.kingpost.document.picks import snapped
from freecad.kingpost.document.transactions import transaction
from freecad.kingpost.gui import camera
from freecad.kingpost.gui.files import ask_to_open, ask_to_save, checked
from freecad.kingpost.gui.force_dialog import ForceDialog
from freecad.kingpost.gui.import_dialog import ImportDialog
from freecad.kingpost.gui.panel import results_panel
from freecad.kingpost.gui.task import open_task
from freecad.kingpost.gui.words import tr
from freecad.kingpost.objects.basis import CABLE_TYPES, OWN_ANNEX, basis_of, ensure_basis
from freecad.kingpost.objects.fields import write_fields
from freecad.kingpost.objects.proxy import Proxy, is_a
from kingpost.files.annex_file import read_annex
from kingpost.files.catalogue import read_catalogue
from kingpost.model.record import to_data

MODEL_FILES = "Kingpost model (*.json)"


def create(make: Callable[..., Any], title: str, on_axes: bool = False) -> None:
    """With `on_axes`, points that are picked on members go to their axes."""
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    picked, is_first = FreeCADGui.Selection.getSelectionEx(), not document.Objects
    points = [
        snapped(entry.Object, point) if on_axes else point for entry in picked for point in entry.PickedPoints
    ]
    edges = [edge for entry in picked for edge in _edges_of_wire(entry)]
    with transaction(document, title, keep_open=True):
        is_along = edges and isinstance(make, MemberMaker)
        first, *others = make.along(document, edges) if is_along else [make(document, _selected(), points)]  # type: ignore[attr-defined]
    if is_first:
        show_results()
    task = open_task(first, others)
    if is_first:
        camera.look_at_all(document)
    elif on_axes and not task.joint and (view := camera.view_of(document)) and not points:
        camera.zoom_to(view, camera.corners_of(document.Objects))


def _selected() -> list[Any]:
    return list(dict.fromkeys(owner(obj) for obj in FreeCADGui.Selection.getSelection()))


def _edges_of_wire(entry: Any) -> list[tuple[Any, str]]:
    """The picked edges of a sketch or wire; all of them where it is selected as a whole."""
    shape = getattr(entry.Object, "Shape", None)
    if shape is None or shape.isNull() or shape.Faces or is_a(entry.Object, Proxy):
        return []
    names = entry.SubElementNames or [f"Edge{number + 1}" for number in range(len(shape.Edges))]
    return [(entry.Object, name) for name in names if name.startswith("Edge")]


def copy_connection() -> None:
    with transaction(FreeCAD.ActiveDocument, tr("Copy to like nodes")):
        made = connecting.copies(FreeCAD.ActiveDocument, _selected())
    FreeCADGui.Selection.clearSelection()
    for obj in made:
        FreeCADGui.Selection.addSelection(obj)


def edit_basis() -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with transaction(document, tr("Design basis"), keep_open=True):
        basis = ensure_basis(document)
    open_task(basis)


def edit_analysis() -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with transaction(document, tr("Analysis"), keep_open=True):
        analysis = ensure_analysis(document)
    open_task(analysis)


def edit_forces() -> None:
    ForceDialog(FreeCAD.ActiveDocument).open()


def import_forces() -> None:
    if path := ask_to_open(tr("Import forces"), "Force table (*.csv *.txt *.tsv *.xlsx *.xlsm)"):
        ImportDialog(FreeCAD.ActiveDocument, path).open()


def check() -> None:
    if not basis_of(FreeCAD.ActiveDocument):
        with transaction(FreeCAD.ActiveDocument, tr("Design basis")):
            ensure_basis(FreeCAD.ActiveDocument)
    results.check_document(FreeCAD.ActiveDocument)
    show_results()


def show_results() -> None:
    results_panel().refresh()
    results_panel().show()


def toggle_colours() -> None:
    """The legend is in the list of results."""
    was_on = getattr(basis_of(FreeCAD.ActiveDocument), "ColourByUtilisation", False)
    with transaction(FreeCAD.ActiveDocument, tr("Colour by utilisation")):
        ensure_basis(FreeCAD.ActiveDocument).ColourByUtilisation = not was_on
    if not was_on:
        check()


def show(model: kingpost.Model) -> Any:
    """Open a model as a new document, with its results."""
    with results.suspended():
        document = new_document(model)
    ensure_basis(document).ColourByUtilisation = True
    show_results()
    camera.look_at_all(document)
    check()
    return document


def open_model() -> None:
    if path := ask_to_open(tr("Open a model file"), MODEL_FILES):
        show(kingpost.load(path))


def save_model() -> None:
    model, _ = checked()
    if path := ask_to_save(tr("Save a model file"), MODEL_FILES, ".json"):
        kingpost.save(model, path)


def import_catalogue() -> None:
    """Products of the same name are replaced."""
    if path := ask_to_open(tr("Import cables and rods"), "Catalogue (*.csv *.txt)"):
        products = [to_data(product) for product in read_catalogue(path)]
        with transaction(FreeCAD.ActiveDocument, tr("Import catalogue")):
            basis = ensure_basis(FreeCAD.ActiveDocument)
            merged = {row["id"]: row for row in (*CABLE_TYPES.read(basis), *products)}
            CABLE_TYPES.write(basis, list(merged.values()))


def import_annex() -> None:
    if path := ask_to_open(tr("Import a national annex"), "Annex (*.json)"):
        base, own = read_annex(path)
        with transaction(FreeCAD.ActiveDocument, tr("Import annex")):
            basis = ensure_basis(FreeCAD.ActiveDocument)
            basis.Annex = base
            write_fields(basis, OWN_ANNEX, {"own_annex": to_data(own)})
