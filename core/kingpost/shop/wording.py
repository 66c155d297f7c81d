"""What every file for the shop says."""

from kingpost.checks.result import Result
from kingpost.reports.wording import STATUS_WORDS, headline
from kingpost.shop.delivery import Delivery
from kingpost.shop.positions import Position


def status_line(result: Result) -> str:
    return f"{_warning(result)}Check of the model: {headline(result)}"


def summary(delivery: Delivery, folder: str) -> str:
    count = len(delivery.files)
    lines = [f"Wrote {count} {'file' if count == 1 else 'files'} to {folder}.", *delivery.left_out]
    lines += [
        f"A file that Kingpost had not written as it stood is now {path}." for path in delivery.set_aside
    ]
    return "\n".join([*lines, status_line(delivery.result)])


def title_lines(position: Position, result: Result) -> list[str]:
    article, count = position.article, position.count
    return [
        f"Position {position.number}, {count} {'piece' if count == 1 else 'pieces'}",
        f"{article.kind.capitalize()} {article.size}, {article.material}",
        f"Check of this position: {STATUS_WORDS[position.status(result)]}",
        f"{_warning(result)}Check of the model: {result.status.upper()}",
    ]


def _warning(result: Result) -> str:
    return "" if result.status == "pass" else "NOT FOR PRODUCTION. "


def xml_text(text: str) -> str:
    """Without the two characters that a name may hold and XML may not."""
    return text.translate(dict.fromkeys((0xFFFE, 0xFFFF), "\N{REPLACEMENT CHARACTER}"))
