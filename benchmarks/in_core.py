"""Measurements without FreeCAD. Each runs in a process of its own: in_core.py WORK MODEL OUT."""

import json
import sys
from math import acos, cos, hypot, sin
from pathlib import Path
from random import Random

import kingpost
from kingpost.checks import clashes
from kingpost.checks.design import Design
from kingpost.checks.hardware_clashes import check_hardware_clashes
from kingpost.checks.joint import Joint
from kingpost.checks.site import Site
from kingpost.checks.tasks import TASKS
from kingpost.eurocode import fasteners, johansen, spacing, steel
from measuring import Figures, timed, weighed

SAMPLE = 40
"""Groups, with all their fasteners and combinations."""


def load(path: Path) -> Figures:
    return weighed(lambda: kingpost.load(path))


def check(path: Path) -> Figures:
    model, results = kingpost.load(path), []
    figures = weighed(lambda: results.append(kingpost.check(model)))
    return figures | {"records": len(results[0].checks)}


def export(path: Path) -> Figures:
    from kingpost_ifc.exporter import write

    model = kingpost.load(path)
    result = kingpost.check(model)
    return weighed(lambda: write(model, result, path.with_suffix(".ifc")))


def clash(path: Path) -> Figures:
    """From the records, so with the solids and stacks that the search needs."""
    model = kingpost.load(path)
    searches = [(k, t) for k, t in TASKS if t.__module__ == clashes.__name__ or t is check_hardware_clashes]

    def search() -> None:
        site = Site(Design(model))
        site.scene.update(model.elements)
        for element in model.elements:
            site.place(element.id)
        for number, (kinds, task) in enumerate(searches):
            for element in (element for element in model.elements if isinstance(element, kinds)):
                site.scene.memo.get((number, element.id), lambda: list(task(site, element)))  # noqa: B023

    return weighed(search)


def one_by_one(path: Path) -> Figures:
    """The time that the whole model would take. Measuring, members, plates and clashes are not in it."""
    model = kingpost.load(path)
    design, groups = Design(model), model.fastener_groups
    design.scene.update(model.elements)
    joints = [Joint(design, group) for group in Random(1).sample(groups, SAMPLE)]
    figures = timed(lambda: [_each_case(joint) for joint in joints])
    cases, sampled = (
        sum(len(g.points) * len(g.loads) for g in own) for own in (groups, (j.group for j in joints))
    )
    return {key: value * cases / sampled for key, value in figures.items()} | {
        "cases": cases,
        "sampled": sampled,
    }


def _each_case(joint: Joint) -> float:
    """The formulas for a fastener through timber and steel: distances, every shear plane, and bearing."""
    group, (member,), worst = joint.group, joint.members, 0.0
    d, kind, timber, hole = group.diameter, group.kind, joint.design.timber(member), group.hole_in_steel
    layers = [(layer.piece.is_steel, float(layer.thickness.min())) for layer in joint.layers]
    t_steel, last = min(t for is_steel, t in layers if is_steel), len(layers) - 1
    columns, F_ax = len({round(u) for u, _ in group.points}), float(joint.rope_capacity.min())
    for along, _, across in (joint.forces_on(member.id) @ member.frame.axes.T).reshape(-1, 3).tolist():
        force = hypot(along, across)
        alpha = acos(abs(along) / force) if force else 0.0
        spacing.a_1(kind, d, cos(alpha)), spacing.a_2(kind, d), spacing.a_3t(d), spacing.a_4c(d)
        spacing.a_3c(kind, d, sin(alpha)), spacing.a_4t(d, sin(alpha))
        f_h = fasteners.embedment_strength(d, timber.rho_k, timber.family, alpha)
        M, capacity = fasteners.yield_moment(d, group.tensile_strength), 0.0
        for plane in range(last):
            index = plane + layers[plane][0]
            terms = f_h, layers[index][1], d, M, F_ax
            if index in (0, last):
                capacity += min(johansen.central_plate(*terms).values())
            elif last == 2:
                thin, thick = (
                    min(f(*terms).values()) for f in (johansen.two_thin_plates, johansen.two_thick_plates)
                )
                capacity += thin + fasteners.plate_thickness_share(t_steel, d, hole) * (thick - thin)
            else:
                capacity += min(johansen.two_thick_plates(*terms).values())
        capacity *= fasteners.row_efficiency(fasteners.effective_number(columns, 7 * d, d) / columns, alpha)
        bearing = steel.bearing_factor(2.5 * d, 7 * d, 2.5 * d, 4 * d, hole, 1) * 490 * d * t_steel
        worst = max(worst, force / capacity, force / bearing)
    return worst


if __name__ == "__main__":
    work, model_path, out = sys.argv[1:]
    Path(out).write_text(json.dumps(globals()[work](Path(model_path))))
