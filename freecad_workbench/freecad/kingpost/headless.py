"""The FreeCAD side of `kingpost check model.FCStd`."""

from pathlib import Path

import FreeCAD

from freecad.kingpost.document.reading import read_model
from freecad.kingpost.document.results import suspended
from freecad.kingpost.objects.proxy import Stateless
from freecad.kingpost.placements import DocumentObject
from kingpost import InputError, save


class StoredShape(Stateless):
    """Stands in for the code of another workbench's object, which is not run."""

    def execute(self, obj: DocumentObject) -> None:
        raise InputError(
            "it is out of date, and its workbench is not run here; recompute and save the document in FreeCAD"
        )


def convert(path: str, folder: str) -> None:
    """Leaves model.json in the folder, or else error.txt."""
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document").SetBool("NoPartialLoading", True)
    try:
        with suspended():
            document = FreeCAD.openDocument(path)
            document.recompute()
        save(read_model(document), Path(folder, "model.json"))
    except (InputError, OSError) as error:
        Path(folder, "error.txt").write_text(str(error), "utf-8")
