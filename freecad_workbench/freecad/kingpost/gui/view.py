"""How Kingpost objects look in the tree and the 3D view. The class's name is stored in users' files."""

from typing import Any

import FreeCADGui

from freecad.kingpost import ICONS
from freecad.kingpost.gui import live
from freecad.kingpost.gui.words import tell, tr
from freecad.kingpost.objects.element import Joining, joinings
from freecad.kingpost.objects.loading import Loading
from freecad.kingpost.objects.proxy import Stateless, is_a


class View(Stateless):
    @classmethod
    def adopt(cls, view: Any) -> None:
        view.Proxy, view.Visibility = cls(), True
        if colour := getattr(view.Object.Proxy, "colour", None):
            view.ShapeColor, view.LineWidth, view.PointSize = colour, 1, 1
            if is_a(view.Object, Loading):
                view.LineColor, view.PointColor, view.LineWidth = colour, colour, 2
            view.Deviation, view.AngularDeflection = 0.1, 28.5

    def attach(self, view: Any) -> None:
        self.object = view.Object
        live.follow(view.Object.Document)

    def getIcon(self) -> str:
        icon = getattr(self.object.Proxy, "icon", "kingpost")
        if icon == "beam":
            icon = _member_icon(self.object)
        return str(ICONS / f"{icon}.svg")

    def isShow(self) -> bool:
        """Without this, the tree greys out the design basis, which has nothing to draw."""
        return bool(self.object.Visibility)

    def claimChildren(self) -> list[Any]:
        return [child for name in ("Source", "Sketch") if (child := getattr(self.object, name, None))]

    def doubleClicked(self, view: Any) -> bool:
        from freecad.kingpost.gui import task

        task.edit(view.Object)
        return True

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        menu.addAction(tr("Edit...")).triggered.connect(lambda *_: self.doubleClicked(view))

    def canDelete(self, part: Any) -> bool:
        """Whether FreeCAD need not warn that this object uses a part; the part's own refusal says more."""
        return is_a(self.object, Joining)

    def onDelete(self, view: Any, subelements: object) -> bool:
        obj, going = view.Object, FreeCADGui.Selection.getSelection()
        if users := [user.Label for user in joinings(obj) if user not in going]:
            names = ", ".join(f'"{name}"' for name in users)
            tell(
                tr("Delete"),
                tr('"{}" is kept, because it is part of {}. Delete that first, or with it.').format(
                    obj.Label, names
                ),
            )
            return False
        for child in self.claimChildren():
            child.Visibility = True
        return True


def _member_icon(obj: Any) -> str:
    """While a document opens, its properties may not all be there."""
    form = getattr(obj, "Form", "straight")
    if getattr(obj, "StressLaminated", False):
        return "deck"
    if getattr(obj, "Section", "solid") != "solid":
        return "built-up"
    if form not in ("straight", "round"):
        return "tapered-beam" if form.endswith("tapered") else "curved-beam"
    return "strut" if getattr(obj, "Role", "") == "strut" else "beam"
