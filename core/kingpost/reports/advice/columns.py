"""Second opinions for columns, plotted with the Eurocode's curves."""

from collections.abc import Iterator

from kingpost.advice.columns.opinion import ColumnOpinion, column_opinion
from kingpost.checks.result import Result
from kingpost.drawing.canvas import Canvas
from kingpost.drawing.plot import EUROCODE, OPINION, OWN, Series, plot, side_by_side
from kingpost.errors import InputError
from kingpost.model.structure import Model
from kingpost.progress import steps
from kingpost.reports.advice.members import worst_of_each_kind
from kingpost.reports.calculation.blocks import Block, Column, Drawing, Heading, Paragraph, Table
from kingpost.reports.calculation.typesetting import number

RULES = ("member.buckling", "built_up.buckling")
COLUMNS = (Column("", 56), Column("Second opinion", 24, "right"), Column("Eurocode", 20, "right"))


def blocks(model: Model, result: Result) -> Iterator[Block]:
    for title, check in steps("Second opinions for columns", worst_of_each_kind(model, result, RULES)):
        try:
            opinion = column_opinion(model, check.part)
        except InputError:
            continue
        if opinion.slenderness:
            yield Heading(4, f"Column: {title}")
            yield Drawing(side_by_side(plots(opinion)))
            yield from findings(opinion)


def plots(opinion: ColumnOpinion) -> list[Canvas]:
    curves, own = opinion.curves, [(opinion.slenderness, opinion.N / opinion.crushing)]
    drawn = [
        plot(
            f"Buckling about {opinion.axis}",
            "Slenderness" + " with rigid joints" * (opinion.B != 1),
            "N over the section's resistance",
            [
                Series("Tangent modulus (advice)", curves[:, :2], OPINION),
                Series("Eurocode", curves[:, ::2], EUROCODE),
                Series("This member", own, OWN),
            ],
        )
    ]
    if second := opinion.second_order:
        series = [
            Series("Second order (advice)", second.curve[:, ::-1], OPINION),
            Series("Eurocode", second.eurocode_curve[:, ::-1], EUROCODE),
            Series("This member", [(second.M, opinion.N)], OWN),
        ]
        drawn.append(plot("Compression with bending", "M about the strong axis, kNm", "N, kN", series))
    return drawn


def findings(opinion: ColumnOpinion) -> Iterator[Block]:
    resistances, second = (opinion.tangent_modulus, opinion.eurocode), opinion.second_order
    rows = [
        ["Resistance to N alone, kN", *map(number, resistances)],
        ["N over that resistance", *(f"{opinion.N / resistance:.3f}" for resistance in resistances)],
    ]
    text = f'In "{opinion.combination}", N = {number(opinion.N)} kN'
    if second:
        ratios = second.utilisation, second.eurocode_utilisation
        rows.append(["N with M: inverse load factor", *(f"{ratio:.3f}" for ratio in ratios)])
        text += f" and M = {number(second.M)} kNm"
        text += f"; the curves allow for {number(second.M_weak)} kNm about the weak axis" * (
            second.M_weak > 5e-4
        )
    text += f". The slenderness is {opinion.slenderness:.1f}" + f", and B = {opinion.B:.3f}" * (
        opinion.B != 1
    )
    text += ". The tangent modulus takes the column as straight, and leaves out its moments."
    yield Table(COLUMNS, rows)
    yield Paragraph(text + " The N-M diagram is only for solid rectangles without notches." * (not second))
