"""Measurements in FreeCAD's window, through scripts/in-freecad: in_window.py WORK MODEL OUT."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
import Part

import kingpost
from freecad.kingpost.document import results
from freecad.kingpost.document.building import new_document
from freecad.kingpost.gui.panel import results_panel
from freecad.kingpost.gui.task import open_task
from freecad.kingpost.objects.basis import basis_of
from freecad.kingpost.placements import placement_of, vector
from freecad.kingpost.shapes import body_shape, forget_solids, prism_shape
from kingpost.geometry.body import Body
from kingpost.geometry.prism import Prism
from kingpost.geometry.scene import Scene
from measuring import Figures, medians, timed, weighed
from window import open_workbench, settle

GROUPS, STEPS, RUNS = 8, 5, 3
VERDICTS = ("PASS", "FAIL", "Fasteners only")


def main(work: str, path: str, out: str) -> None:
    open_workbench()
    Path(out).write_text(json.dumps(globals()[work](kingpost.load(path))))


def editing(model: kingpost.Model) -> Figures:
    """Opens it, with colours and the list of results on, and moves groups from all over it."""
    results_panel().show()
    opening = weighed(lambda: new_document(model))
    document = FreeCAD.ActiveDocument
    document.UndoMode, basis_of(document).ColourByUtilisation = 1, True
    settle()
    figures = {"open": opening}
    for kind in sorted({group.kind for group in model.fastener_groups}):
        names = [group.id for group in model.fastener_groups if group.kind == kind]
        count = 3 if model.analysis else GROUPS
        chosen = np.random.default_rng(1).choice(names, min(count, len(names)), replace=False)
        runs = [run for name in chosen for run in _edits(document.getObjectsByLabel(name)[0])]
        for edit in runs[0]:
            figures[f"{kind} {edit}"] = medians([run[edit] for run in runs])
            figures[f"slowest {kind} {edit}"] = max((run[edit] for run in runs), key=lambda run: run["cpu"])
    return figures


def _edits(group: Any) -> Iterator[Figures]:
    """Each leads to a new place. FreeCAD's recompute counts, with its meshing and any frame that it draws."""
    document, along = group.Document, np.array(tuple(group.Placement.Rotation.multVec(vector((1, 0, 0)))))
    FreeCAD.setActiveTransaction("Move", True)
    task = open_task(group)

    def drag() -> None:
        group.Proxy.move_fasteners(group, group.Label, None, along / 4)
        assert task.joint and task.joint.refresh()

    def move() -> None:
        before = group.Through[0].BuiltFrom
        group.Proxy.move_fasteners(group, group.Label, None, along / 4)
        task.preview()
        assert group.Through[0].BuiltFrom != before and task.banner.text().startswith(VERDICTS)
        assert results.outcome_of(document).result or (task.joint and task.joint.is_slow_to_analyse)

    def scripted() -> None:
        group.Proxy.move_fasteners(group, group.Label, None, along / 4)
        document.recompute()
        assert results.outcome_of(document).result

    moves = [timed(move) for _ in range(STEPS)]
    drags = [timed(drag) for _ in range(STEPS)]
    task.reject()
    settle(0.1)
    by_script = timed(scripted)
    FreeCADGui.Selection.clearSelection()
    return (
        {"move": one, "drag": other, "script": by_script} for one, other in zip(moves, drags, strict=True)
    )


def solids(model: kingpost.Model) -> Figures:
    """Both ways start from the same outlines and holes, and must give the same volumes."""
    scene = Scene(model.elements, model.cable_types)
    bodies = [body for name in scene.parts for body in scene.piece(name).bodies]
    drilled = [body for body in bodies if isinstance(body.blank, Prism) and (body.blank.bores or body.tools)]
    ours, theirs, runs = [], [], []
    for _ in range(RUNS):
        forget_solids()
        own = timed(lambda: ours.append([body_shape(body) for body in drilled]))
        runs.append((own, timed(lambda: theirs.append([_cut(body) for body in drilled]))))
    assert np.allclose(*([shape.Volume for shape in own[0]] for own in (ours, theirs)), rtol=1e-9)
    return {"parts": len(drilled), "own": medians([r[0] for r in runs]), "cut": medians([r[1] for r in runs])}


def _cut(body: Body) -> Any:
    blank = body.blank
    assert isinstance(blank, Prism)
    tools = [
        Part.makeCylinder(d / 2, blank.height + 2, vector((u, v, blank.bottom - 1)))
        for u, v, d in blank.bores
    ]
    for tool in tools:
        tool.Placement = placement_of(blank.frame)
    whole = prism_shape(Prism(blank.frame, blank.outline, blank.bottom, blank.top, voids=blank.voids))
    return whole.cut([*tools, *map(prism_shape, body.tools)])
