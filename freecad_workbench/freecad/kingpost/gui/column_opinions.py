"""The command that gives second opinions on a column."""

from functools import cache

from freecad.kingpost.gui.member_advice import MemberAdvice
from freecad.kingpost.gui.words import tr
from kingpost import Member, Model
from kingpost.advice.columns.opinion import column_opinion
from kingpost.reports.advice.columns import findings, plots


def show_column_opinions() -> None:
    _dock().open()


@cache
def _dock() -> "ColumnOpinions":
    return ColumnOpinions(tr("Column advice"), "KingpostColumns")


class ColumnOpinions(MemberAdvice):
    def suits(self, member: Member) -> bool:
        return member.form.is_plain and not member.deck and any(row.N < 0 for row in member.forces)

    def advise(self, model: Model, member: str, combination: str | None) -> None:
        opinion = column_opinion(model, member, combination)
        self.present(plots(opinion), findings(opinion))
