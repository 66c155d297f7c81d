"""What automatic design has found, as text for the terminal."""

from collections.abc import Iterator

from kingpost.checks.result import Result, severity
from kingpost.designing.outcome import JointDesign, Redesign, Sizing
from kingpost.reports.wording import DISCLAIMER, STATUS_WORDS, headline, utilisation_text

MOST_LISTED = 10


def weight_text(weight: float) -> str:
    return f"{weight:.2f} kg"


def size_rows(sizing: Sizing) -> Iterator[tuple[str, str, str]]:
    """Each member, its present section, and what becomes of it."""
    logs = {member.id for member in sizing.model.members if member.is_round}
    for size in sizing.members:
        now = f"diameter {size.old[0]:g}" if size.member in logs else _section(size.old)
        new = "stays" if size.new == size.old else size.new and _section(size.new)
        yield size.member, now, ". ".join(filter(None, (new, size.reason)))


def _section(section: tuple[float, float]) -> str:
    return " x ".join(f"{round(size, 1):g}" for size in section)


def redesign_text(redesign: Redesign) -> str:
    lines = [line for joint in redesign.joints for line in (*_joint(joint), "")]
    return "\n".join([*(lines or ["No joint needs a new design.", ""]), *_standing(redesign.result)])


def sizing_text(sizing: Sizing) -> str:
    lines = [f"{member} ({now}): {outcome}" for member, now, outcome in size_rows(sizing)]
    return "\n".join([*(lines or ["The model has no timber members."]), "", *_standing(sizing.result)])


def _joint(joint: JointDesign) -> Iterator[str]:
    yield joint.title + (f" (now {weight_text(joint.weight)} of steel)" if joint.weight else "")
    for number, proposal in enumerate(joint.proposals, 1):
        figures = f"{weight_text(proposal.weight)}, utilisation {utilisation_text(proposal.utilisation)}"
        yield f"  {number}. {proposal.summary}: {figures}"
        yield from (f"       {line}" for line in proposal.details)
    if joint.reason:
        yield f"  {joint.reason}"


def _standing(result: Result) -> Iterator[str]:
    left = sorted((check for check in result.checks if check.status != "pass"), key=severity, reverse=True)
    yield f"The new model: {headline(result)}"
    yield from (f"  {STATUS_WORDS[check.status]}: {check.message}" for check in left[:MOST_LISTED])
    if left[MOST_LISTED:]:
        yield f"  And {len(left) - MOST_LISTED} more."
    yield DISCLAIMER
