"""What every element gets: its identity, its holder, its material, its colour and its verdict."""

from collections import defaultdict
from collections.abc import Sequence

from kingpost import Model, Result
from kingpost.checks.result import Verdict
from kingpost.maths.vectors import Frame
from kingpost.model.identity import derived_id, global_id_of
from kingpost.model.values import Element
from kingpost.reports.colours import LEGEND, colour_of
from kingpost_ifc.entities import FASTENER, Kind
from kingpost_ifc.materials import COLOURS, Material, Materials
from kingpost_ifc.project import Entity, Project
from kingpost_ifc.shapes import Shapes, Style
from kingpost_ifc.spatial import Holder


class Products:
    def __init__(self, project: Project, model: Model, result: Result, shows_verdicts: bool) -> None:
        self.project, self.model, self.result, self.shows_verdicts = project, model, result, shows_verdicts
        self.shapes, self.materials = Shapes(project), Materials(project)
        self.holders: dict[str, Holder] = {}
        """By an element's id. It must have one before it is added."""
        self.written: dict[str, list[Entity]] = defaultdict(list)
        """By an element's id: each fastener of a group, or a part and then its fittings."""
        self._basis = "; ".join(result.basis)
        basis = {"Status": ("IfcLabel", result.status), "Basis": ("IfcText", self._basis)}
        project.add_property_set(project.root, "Kingpost_Basis", basis)

    def style(self, element: Element, material: Material) -> Style:
        if not self.shows_verdicts:
            return material.category, COLOURS[material.category]
        colour = colour_of(self.result.verdict(element.id))
        return next(entry for entry in LEGEND if entry[1] == colour)

    def add(
        self,
        element: Element,
        kind: Kind | None,
        material: Material,
        frame: Frame,
        items: Sequence[Entity],
        suffix: str = "",
    ) -> Entity:
        """Without a `kind`, it is a fastener, and its type says which."""
        global_id, holder = global_id_of(element, self.model.name), self.holders[element.id]
        product = self.project.new(
            kind.entity if kind else FASTENER,
            GlobalId=derived_id(global_id, suffix) if suffix else global_id,
            Name=element.id + suffix,
            Tag=element.id + suffix,
            ObjectPlacement=holder.placement(self.project, frame),
            Representation=self.shapes.product_shape(items),
            **(kind.attributes(self.project) if kind else {}),
        )
        holder.hold(self.project, product)
        self.materials.assign(product, material)
        self.add_verdict(product, self.result.verdict(element.id))
        self.written[element.id].append(product)
        return product

    def add_verdict(self, product: Entity, verdict: Verdict) -> None:
        governing = verdict.governing
        values = {
            "Status": ("IfcLabel", verdict.status),
            "Utilisation": ("IfcRatioMeasure", verdict.utilisation),
            "GoverningRule": ("IfcLabel", governing.rule if governing else ""),
            "GoverningClause": ("IfcLabel", governing.clause if governing else ""),
            "GoverningCombination": ("IfcLabel", (governing and governing.combination) or ""),
            "Message": ("IfcText", governing and governing.message),
            "DesignBasis": ("IfcText", self._basis),
        }
        self.project.add_property_set(product, "Kingpost_Check", values)
