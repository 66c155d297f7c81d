"""Makes the picture of the review of durability. Run it with scripts/in-freecad."""

from pathlib import Path

import FreeCAD
import FreeCADGui

from window import button, command, open_workbench, screenshot, select, widget


def frame_under_a_roof() -> object:
    """Reviews the example frame under a plain box, which it returns."""
    import kingpost
    from freecad.kingpost.gui.actions import show

    document = show(kingpost.example("frame"))
    command("Colour")
    roof = document.addObject("Part::Box", "Roof")
    roof.Length, roof.Width, roof.Height = 2700, 1800, 100
    roof.Placement.Base = FreeCAD.Vector(-1350, -900, 400)
    roof.ViewObject.Transparency = 70
    document.recompute()
    select(roof)
    command("Durability")
    return roof


def main(folder: str) -> None:
    open_workbench()
    from freecad.kingpost.gui.camera import look_at_all

    frame_under_a_roof()
    widget("HasGround").click()
    widget("Ground").setValue(-1300)
    button("Review")
    tree = widget("Findings")
    tree.setCurrentItem(tree.topLevelItem(2).child(0))
    FreeCADGui.Selection.clearSelection()
    look_at_all(FreeCAD.ActiveDocument)
    screenshot(Path(folder, "durability.png"))
