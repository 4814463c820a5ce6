"""The sentences that lead a result: what decided it, and what it covers."""

from collections.abc import Sequence

from gearnorm.base.messages import figure
from gearnorm.conformity.result import Indicator, Verdict
from gearnorm.norm.criteria import ADVISORY


def names(indicators: Sequence[Indicator], most: int = 6) -> str:
    words = [i.id if i.order is not None else i.title.lower().replace("error f", "error F") for i in indicators]
    words = list(dict.fromkeys(words))
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if len(words) > most else "")


def against_limit(indicator: Indicator) -> str:
    value, unit = indicator.value or 0, indicator.unit
    if indicator.lower_limit is not None and value < indicator.lower_limit:
        return f"{indicator.title} is {figure(value)} {unit}, under its least of {figure(indicator.lower_limit)}"
    limit = indicator.limit or 0
    # A value that fails by a hair must not be printed as equal to its limit.
    text = figure(value) if figure(value) != figure(limit) or value == limit else f"{value:.10g}"
    return f"{indicator.title} is {text} {unit} against a limit of {figure(limit)}"


def summary(verdict: Verdict | None, deciding: Sequence[Indicator], indicators: Sequence[Indicator]) -> str:
    if verdict is None:
        graded = [i for i in indicators if i.graded and i.grade_equivalent is not None]
        worst = max(graded, key=lambda i: i.grade_equivalent or 0, default=None)
        sets = f" The grade is set by {worst.title}, at {figure(worst.value or 0)} {worst.unit}." if worst else ""
        return f"No grade and no limit was asked for.{sets}"
    if not deciding:
        return "Nothing that has a limit was measured."
    first = deciding[0]
    if verdict == "pass":
        return f"The nearest to its limit: {against_limit(first)}."
    if verdict == "fail":
        cause = f" ({first.cause})" if first.cause else ""
        others = f" Also failed: {names(deciding[1:])}." if deciding[1:] else ""
        return f"{against_limit(first)}{cause}.{others}"
    if first.verdict != "not_assessed":
        missing = [indicator for indicator in deciding if indicator.verdict == "not_assessed"]
        band = f"{against_limit(first)}: too near to tell, with an uncertainty of {figure(first.uncertainty or 0)}."
        return f"{band} Not assessed: {names(missing)}." if missing else band
    return f"Nothing failed, but not assessed: {names(deciding)}. {first.title}: {first.reason}."


def coverage(indicators: Sequence[Indicator]) -> str | None:
    """What a result covers, where that is less than everything that has a limit or a grade."""
    counting = [i for i in indicators if i.id not in ADVISORY or i.required]
    measured = [i for i in counting if i.value is not None and i.verdict != "not_assessed"]
    missing = [
        i for i in counting if (i.value is None or i.verdict == "not_assessed") and (i.limit is not None or i.group)
    ]
    if not missing:
        return None
    if not measured:
        return "No indicator could be assessed."
    if len(missing) < len(measured):
        return f"This result does not cover {names(missing, 20)}: not assessed."
    return f"This result covers only {names(measured, 20)}. Not assessed: {names(missing, 20)}."


def uncertainty_notes(indicators: Sequence[Indicator], guarded: bool) -> list[str]:
    judged = [i for i in indicators if i.value is not None and i.limit and i.verdict != "advisory"]
    wide = [i for i in judged if (i.uncertainty or 0) > ((i.limit or 0) - (i.lower_limit or 0)) / 3 * (1 + 1e-9)]
    bare = [i for i in judged if i.uncertainty is None and guarded]
    notes = {
        f"Warning: the uncertainty is over a third of the limit for {names(wide, 20)}.": wide,
        f"No uncertainty is known for {names(bare, 20)}, so the simple rule was used there.": bare,
    }
    return [note for note, concerned in notes.items() if concerned]
