"""Stress fields as contours, with the stresses through the apex and a table of the peaks."""

from collections.abc import Iterator

import numpy as np

from kingpost.advice.stress_field.apex import Apex
from kingpost.advice.stress_field.field import StressField, stress_field
from kingpost.checks.result import Result
from kingpost.drawing.canvas import BOLD, MEDIUM, Canvas, Pen
from kingpost.drawing.contours import Scale, merged
from kingpost.drawing.plot import EUROCODE, OPINION, WIDTH, Series, plot, side_by_side
from kingpost.errors import InputError
from kingpost.maths.polygons import regular
from kingpost.maths.vectors import Array
from kingpost.model.structure import Model
from kingpost.progress import steps
from kingpost.reports.advice.members import worst_of_each_kind
from kingpost.reports.calculation.blocks import Block, Column, Drawing, Heading, Paragraph, Table
from kingpost.reports.calculation.typesetting import number

RULES = tuple(
    f"member.{rule}"
    for rule in ("tapered_edge", "apex_bending", "apex_tension", "notch", "hole", "hole_section")
)
COMPONENTS = {"along": "Along the grain", "across": "Across the grain", "shear": "Shear"}
COLUMNS = (
    Column("Peak", 32),
    Column("MPa", 10, "right"),
    Column("At u, v in mm", 25, "center"),
    Column("Depends on the mesh", 33),
)
SPOT = Pen(0.2, dashes="0.6,0.4")
MARGIN, TALLEST, FINENESS = 2.0, 55.0, 0.01


def blocks(model: Model, result: Result) -> Iterator[Block]:
    """For the members whose shape, notches or holes have a check; in the combination that governs it."""
    for title, check in steps("Stress fields", worst_of_each_kind(model, result, RULES)):
        yield Heading(4, f"Stress field: {title}")
        try:
            field = stress_field(model, check.part, check.combination)
        except InputError as error:
            yield Paragraph(f"There is none. {error}.")
            continue
        for component in ("along", "across"):
            yield Drawing(side_by_side([contours(field, component)], 2 * WIDTH))
        if field.apex:
            yield Drawing(side_by_side(apex_plots(field.apex)))
        yield from findings(field)


def scale_of(field: StressField, component: str) -> Scale:
    """What depends on the mesh does not stretch it. Shear is as bad one way as the other."""
    values = getattr(field, component)[~field.depends_on_mesh | field.depends_on_mesh.all()]
    return Scale.of(np.append(values, -values) if component == "shear" else values)


def edges(points: Array, triangles: Array) -> list[Array]:
    return [np.vstack([ring, ring[:1]]) for ring in merged(list(points[triangles]), FINENESS)]


def circles(field: StressField) -> list[Array]:
    return [spot.centre + regular(48, spot.radius)[np.arange(49) % 48] for spot in field.spots]


def legend(field: StressField, component: str, width: float = WIDTH) -> Canvas:
    canvas = Canvas()
    canvas.text(
        f"{COMPONENTS[component]}, MPa" + "; tension is red" * (component != "shear"), (MARGIN, -3), BOLD, 1
    )
    scale_of(field, component).draw(canvas, MARGIN, -5.5, width - 2 * MARGIN)
    return canvas


def contours(field: StressField, component: str) -> Canvas:
    canvas, scale, rings = legend(field, component, 2 * WIDTH), scale_of(field, component), circles(field)
    extent = np.concatenate([field.points, *rings])
    size = float(np.min((2 * (WIDTH - MARGIN), TALLEST) / np.ptp(extent, axis=0)))
    shift = (MARGIN, canvas.bounds[0, 1] - 1) - size * np.array([extent[:, 0].min(), extent[:, 1].max()])
    points = field.points * size + shift
    for code, pieces in zip(
        scale.codes, scale.bands(points, field.triangles, getattr(field, component)), strict=True
    ):
        canvas.fill(merged(pieces, FINENESS), code)
    canvas.lines(edges(points, field.triangles), MEDIUM)
    canvas.lines((ring * size + shift for ring in rings), SPOT)
    return canvas


def apex_plots(apex: Apex) -> list[Canvas]:
    drawn = []
    for way, stresses, code in (
        ("along", apex.along, apex.eurocode_along),
        ("across", apex.across, apex.eurocode_across),
    ):
        own = stresses[0] if way == "along" else stresses.min() if apex.M < 0 else stresses.max()
        where = "at the soffit" if way == "along" else "at most"
        series = [
            Series(
                f"Finite elements (advice): {_stress(own)} {where}",
                np.column_stack([stresses, apex.heights]),
                OPINION,
            )
        ]
        if code is not None:
            series.append(
                Series(
                    f"Eurocode, from M alone: {_stress(code)}",
                    [(code, 0), (code, apex.heights[-1])],
                    EUROCODE,
                )
            )
        drawn.append(
            plot(f"Through the apex, {way} the grain", "Stress, MPa", "Above the soffit, mm", series)
        )
    return drawn


def findings(field: StressField) -> Iterator[Block]:
    rows = [
        [
            peak.kind.capitalize(),
            _stress(peak.stress),
            ", ".join(number(round(at)) for at in peak.point),
            peak.cause and f"Yes: {peak.cause}",
        ]
        for peak in field.peaks
    ]
    if rows:
        yield Table(COLUMNS, rows)
    sentences = [
        f'Design stresses in "{field.combination}".',
        *[f"The ends are held together by {number(field.thrust, 3)} kN."] * bool(field.thrust),
        "Within the dashed circles the stresses depend on the mesh, or on how a force is taken to enter.",
        *field.notes,
    ]
    if field.apex and field.apex.eurocode_along is not None:
        sentences.append(
            f"The Eurocode's values are for {number(field.apex.M)} kNm, the most in the apex zone."
        )
    yield Paragraph(" ".join(sentences))


def _stress(value: float) -> str:
    return number(round(value, 3), 3)
