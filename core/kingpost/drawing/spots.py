"""Where the connectors of a joint are, and the key that says what they are."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from kingpost.drawing.lettering import DIAMETER, figure, letter, shortened
from kingpost.geometry.contact import Contact, contacts
from kingpost.geometry.fillets import fillets
from kingpost.geometry.scene import Scene
from kingpost.geometry.tolerances import SQUARE
from kingpost.maths.vectors import Array, norms, sine_between
from kingpost.model.assemblies import MOST_NAMED, Assembly
from kingpost.model.connectors import Connector, FastenerGroup, Pin, Weld


@dataclass(frozen=True, eq=False)
class Spot:
    """`runs` holds global points for each fastener, fillet or contact. Like pins and welds share a `tag`."""

    connector: Connector
    tag: str
    description: str
    runs: list[Array]
    touching: Sequence[Contact]

    def is_along(self, axis: Array) -> bool:
        drilled = self.connector
        return isinstance(drilled, FastenerGroup | Pin) and sine_between(drilled.normal, axis) <= SQUARE


def spots_of(scene: Scene, assembly: Assembly) -> list[Spot]:
    """Fastener groups come first."""
    tags: dict[tuple[str, str], str] = {}
    spots = []
    for connector in sorted(assembly.connectors, key=lambda c: not isinstance(c, FastenerGroup)):
        touching: list[Contact] = []
        if isinstance(connector, FastenerGroup | Pin):
            runs, text = _axes(scene, connector), _drilled(scene, connector, assembly.name)
        elif isinstance(connector, Weld):
            runs = [np.concatenate(prism.rings()) for prism in fillets(scene, connector).prisms()]
            length = figure(norms(np.subtract(connector.end, connector.start)))
            sides = ("one side", "both sides")[connector.sides - 1]
            text = f"fillet weld, throat {connector.throat:g}, {length} long, on {sides}"
        else:
            touching = contacts(*(scene.piece(name).solid for name in connector.joins))
            touching.sort(key=lambda contact: -round(contact.area))
            runs, areas = [c.rim for c in touching], " + ".join(f"{c.area + 1e-3:.0f}" for c in touching)
            text = (
                f"bearing on {areas} mm² (heavy line)" if touching else "bearing, but the parts do not touch"
            )
        own = connector.id if isinstance(connector, FastenerGroup) else ""
        spots.append(Spot(connector, tags.setdefault((own, text), letter(len(tags))), text, runs, touching))
    return spots


def key_to(spots: Sequence[Spot], prefix: str) -> list[tuple[str, str]]:
    alike = defaultdict(list)
    for spot in spots:
        alike[spot.tag, spot.description].append(f'"{short_name(spot.connector.id, prefix)}"')
    entries = []
    for (tag, text), names in alike.items():
        more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
        entries.append((tag, f"{', '.join(names[:MOST_NAMED])}{more}: {text}."))
    return entries


def short_name(name: str, prefix: str) -> str:
    """Without the joint's own name in front."""
    return shortened(name.removeprefix(f"{prefix}: ") or name)


def _axes(scene: Scene, connector: FastenerGroup | Pin) -> list[Array]:
    stack = scene.stack(connector)
    levels = ([level for crossing in found for level in crossing[:2]] or [0] for found in stack.crossings)
    return [
        centre + np.outer([min(found), max(found)], stack.frame.z)
        for centre, found in zip(stack.centres, levels, strict=True)
    ]


def _drilled(scene: Scene, connector: FastenerGroup | Pin, prefix: str) -> str:
    if isinstance(connector, Pin):
        (diameter, hole), cable = scene.pin_sizes(connector), scene.cable_of(connector)
        held = f", for {shortened(cable.product)}" if cable else ""
        return f"pin {DIAMETER}{diameter:g}, {connector.grade}, in a hole {DIAMETER}{hole:g}{held}"
    count = len(connector.points)
    grade = f"f_uk {connector.f_uk:g}" if connector.f_uk else f"grade {connector.grade}"
    parts = ", ".join(f'"{short_name(name, prefix)}"' for name in sorted(connector.through))
    return (
        f"{count} {connector.kind}{'s' * (count > 1)} {DIAMETER}{connector.diameter:g}, {grade}, in {parts}"
    )
