"""What every file for the shop says."""

from kingpost.checks.result import Result
from kingpost.reports.wording import STATUS_WORDS, headline
from kingpost.shop.articles import size_text
from kingpost.shop.positions import Position


def status_line(result: Result) -> str:
    return f"{_warning(result)}Check of the model: {headline(result)}"


def title_lines(position: Position, result: Result) -> list[str]:
    article, count = position.article, position.count
    thickness = f", {size_text(flat.height)} mm thick" if (flat := position.first.flat) else ""
    return [
        f"Position {position.number}, {count} {'piece' if count == 1 else 'pieces'}",
        f"{article.kind.capitalize()}{thickness}, {article.material}",
        f"Check of this position: {STATUS_WORDS[position.status(result)]}",
        f"{_warning(result)}Check of the model: {result.status.upper()}",
    ]


def _warning(result: Result) -> str:
    return "" if result.status == "pass" else "NOT FOR PRODUCTION. "


def xml_text(text: str) -> str:
    """Without the two characters that a name may hold and XML may not."""
    return text.translate(dict.fromkeys((0xFFFE, 0xFFFF), "\N{REPLACEMENT CHARACTER}"))
