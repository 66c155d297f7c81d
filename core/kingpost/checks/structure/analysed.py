"""A model's analysis, with what the checks take from it."""

from collections.abc import Iterator
from functools import cached_property

from kingpost.analysis.frame.connectors import ConnectorLoads
from kingpost.analysis.frame.filling import filled
from kingpost.analysis.frame.solution import FrameSolution
from kingpost.checks.result import Check
from kingpost.checks.structure.forks import check_forks
from kingpost.checks.structure.service import check_comfort, check_deflection
from kingpost.checks.structure.sway import check_sway
from kingpost.errors import InputError, located
from kingpost.geometry.contact import contacts
from kingpost.geometry.scene import Scene
from kingpost.maths.vectors import Array
from kingpost.model.structure import Model


class Analysed:
    """`model` has the forces filled in. Raises InputError."""

    def __init__(self, model: Model) -> None:
        if model.analysis is None:
            raise InputError('the model has no "analysis"')
        scene = Scene(model.elements, model.cable_types)
        seats = {
            bearing.id: [
                (contact.centroid, contact.normal, contact.area)
                for contact in contacts(*(scene.piece(name).solid for name in bearing.between))
            ]
            for bearing in model.bearings
        }
        with located("analysis"):
            self.frame = FrameSolution(model, model.analysis, seats)
            self.connectors = ConnectorLoads(self.frame.assembly, self.frame.ultimate)

    @cached_property
    def model(self) -> Model:
        with located("analysis"):
            return filled(self.frame, self.connectors)

    @cached_property
    def frequencies(self) -> tuple[float, ...]:
        with located("analysis"):
            count = self.frame.analysis.modes
            return tuple(self.frame.modes(count)[0].tolist()) if count else ()

    @property
    def pulls(self) -> dict[str, dict[str, Array]]:
        """What the cables exert, by pin and combination."""
        names = [combination.name for combination in self.frame.combinations]
        return {pin: dict(zip(names, rows, strict=True)) for pin, rows in self.connectors.pulls.items()}

    @property
    def held(self) -> dict[str, list[float]]:
        """By member, the stations of its supports, junctions and hinges."""
        found: dict[str, list[float]] = {}
        for link in self.frame.assembly.links_of[""]:
            for anchor in (link.first, link.second):
                found.setdefault(anchor.part, []).append(anchor.x)
        return found

    def checks(self) -> Iterator[Check]:
        analysis = self.frame.analysis
        with located("analysis"):
            yield from check_sway(self.frame)
            yield from check_forks(self.frame)
            for limit in analysis.deflections:
                yield from check_deflection(self.frame, limit)
            if analysis.comfort:
                yield from check_comfort(self.frame, analysis.comfort)

    def basis(self) -> tuple[str, ...]:
        analysis = self.frame.analysis
        lines = [
            f"Analysis of {('first', 'second')[analysis.order - 1]} order. Ideal, and not checked:"
            f" supports ({len(analysis.supports)}), junctions ({len(analysis.junctions)}),"
            f" hinges where members meet ({len(self.frame.assembly.hinges)})"
        ]
        if comfort := analysis.comfort:
            runner = " or a runner" * comfort.runner
            lines.append(f"Comfort: {comfort.walkers:g} walkers{runner}, damping {100 * comfort.damping:g} %")
        return tuple(lines)
