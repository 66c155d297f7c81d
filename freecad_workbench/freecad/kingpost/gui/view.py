"""How Kingpost objects look in the tree and the 3D view. The class's name is stored in users' files."""

from typing import Any

from freecad.kingpost import ICONS
from freecad.kingpost.gui import live
from freecad.kingpost.objects.proxy import Stateless


class View(Stateless):
    @classmethod
    def adopt(cls, view: Any) -> None:
        view.Proxy, view.Visibility = cls(), True
        if colour := getattr(view.Object.Proxy, "colour", None):
            view.ShapeColor, view.LineWidth, view.PointSize = colour, 1, 1
            view.Deviation, view.AngularDeflection = 0.1, 15

    def attach(self, view: Any) -> None:
        self.object = view.Object
        live.follow(view.Object.Document)

    def getIcon(self) -> str:
        proxy = self.object.Proxy
        icon = (
            "strut"
            if getattr(self.object, "Role", "") == "strut" and proxy.icon == "beam"
            else getattr(proxy, "icon", "kingpost")
        )
        return str(ICONS / f"{icon}.svg")

    def isShow(self) -> bool:
        """Without this, the tree greys out the design basis, which has nothing to draw."""
        return bool(self.object.Visibility)

    def claimChildren(self) -> list[Any]:
        return [child for name in ("Source", "Sketch") if (child := getattr(self.object, name, None))]

    def onDelete(self, view: Any, subelements: object) -> bool:
        for child in self.claimChildren():
            child.Visibility = True
        return True
