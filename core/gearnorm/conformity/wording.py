"""The sentences that lead a result: what decided it, and what it covers."""

import re
from collections.abc import Sequence

from gearnorm.base.messages import Verbatim, figure, listed, say
from gearnorm.base.units import said_unit
from gearnorm.conformity.indicator import Indicator, Verdict
from gearnorm.measure.measurand import ANY_ORDER

OWN_LIMITS_APPLY = "own limits apply"
_SERIAL = r"\b(?:s/?n|serial(?: no| number)?|seriennummer|(?:заводской|серийный) номер)\b[\s.:;,=#№]*([\w-]*\d[\w-]*)"


def short_name(indicator: Indicator) -> str:
    """A line's slot or order, and any other indicator's title."""
    if indicator.order is None or indicator.id == ANY_ORDER:
        return indicator.title
    return say("order {order:.6g}", order=indicator.order) if " " in indicator.id else Verbatim(indicator.id)


def names(indicators: Sequence[Indicator], most: int = 6) -> str:
    """For the middle of a sentence."""
    words = (
        name[0].lower() + name[1:] if name[:2].istitle() and name[1:2].islower() and type(name) is str else name
        for name in map(short_name, indicators)
    )
    return listed(dict.fromkeys(words), most=most)


def against_limit(indicator: Indicator) -> str:
    indicator = indicator.as_stated()
    value, least, limit = indicator.value or 0, indicator.lower_limit, indicator.limit
    fields = {"what": indicator.title, "unit": said_unit(indicator.unit)}
    if least is not None and value < least:
        return say(
            "{what} is {value} {unit}, under its least of {least}", value=_apart(value, least), least=least, **fields
        )
    if limit is None:
        return say("{what} is {value} {unit} against a least of {least}", value=value, least=least, **fields)
    return say("{what} is {value} {unit} against a limit of {limit}", value=_apart(value, limit), limit=limit, **fields)


def _apart(value: float, limit: float) -> float | str:
    """A value that fails by a hair must not be printed as equal to its limit."""
    return value if figure(value) != figure(limit) or value == limit else say("{value:.10g}", value=value)


def summary(verdict: Verdict | None, deciding: Sequence[Indicator], indicators: Sequence[Indicator]) -> str:
    if verdict is None:
        graded = [i for i in indicators if i.graded and i.grade_equivalent is not None]
        if not (worst := max(graded, key=lambda i: i.grade_equivalent or 0, default=None)):
            return say("No grade and no limit was asked for.")
        return say(
            "No grade and no limit was asked for. The grade is set by {what}, at {value} {unit}.",
            what=worst.title,
            value=worst.value or 0,
            unit=worst.unit,
        )
    if not deciding:
        return say("Nothing that has a limit was measured.")
    first = deciding[0]
    if verdict == "pass":
        return say("The nearest to its limit: {what}.", what=against_limit(first))
    if verdict == "fail":
        what = say("{what} ({cause})." if first.cause else "{what}.", what=against_limit(first), cause=first.cause)
        return say("{what} Also failed: {names}.", what=what, names=names(deciding[1:])) if deciding[1:] else what
    if first.verdict != "not_assessed":
        missing = [indicator for indicator in deciding if indicator.verdict == "not_assessed"]
        band = say(
            "{what}: too near to tell, with an uncertainty of {size}.",
            what=against_limit(first),
            size=first.as_stated().uncertainty or 0,
        )
        return say("{what} Not assessed: {names}.", what=band, names=names(missing)) if missing else band
    return say(
        "Nothing failed, but not assessed: {names}. {what}: {reason}.",
        names=names(deciding),
        what=first.title,
        reason=first.reason,
    )


def unshown(indicators: Sequence[Indicator]) -> list[Indicator]:
    """Those that a standard sets, and that no test showed."""
    counting = (i for i in indicators if not (i.advisory and i.group))
    return [i for i in counting if not i.shown and (i.limited or i.group or (i.verdict and not i.advisory))]


def coverage(indicators: Sequence[Indicator]) -> str | None:
    """What a result covers, where that is less than everything that has a limit or a grade."""
    if not (missing := unshown(indicators)):
        return None
    if not (measured := [i for i in indicators if i.shown and not (i.advisory and i.group)]):
        return say("No indicator could be assessed.")
    if len(missing) < len(measured):
        return say("This result does not cover {names}: not assessed.", names=names(missing, 20))
    return say(
        "This result covers only {names}. Not assessed: {others}.", names=names(measured, 20), others=names(missing, 20)
    )


def uncertainty_notes(indicators: Sequence[Indicator], guarded: Sequence[bool]) -> list[str]:
    """`guarded` says of each indicator whether its test's rule is."""
    judged = [
        (i, on)
        for i, on in zip(indicators, guarded, strict=True)
        if i.value is not None and i.limited and not i.advisory
    ]
    notes = []
    if wide := [
        i for i, _ in judged if (i.uncertainty or 0) > abs((i.limit or 0) - (i.lower_limit or 0)) / 3 * (1 + 1e-9)
    ]:
        notes.append(say("Warning: the uncertainty is over a third of the limit for {names}.", names=names(wide, 20)))
    if bare := [i for i, on in judged if on and i.uncertainty is None]:
        notes.append(
            say("No uncertainty is known for {names}, so the simple rule was used there.", names=names(bare, 20))
        )
    return notes


def rule_in_words(rule: str, guard_band: float) -> str:
    if rule == "simple":
        return say("simple acceptance: a value up to its limit passes, whatever its uncertainty (ILAC-G8)")
    return say(
        "guard band w = {band:g} × U, with k = 2: within w of a limit the verdict is conditional (ILAC-G8)",
        band=guard_band,
    )


def other_serials(serial: str | None, texts: Sequence[str]) -> list[str]:
    """A warning where a file's title states serial numbers, and none is the unit's. It may be an instrument's."""
    stated = [found for text in texts for found in re.findall(_SERIAL, text, re.IGNORECASE)] if serial else []
    if not serial or not stated or serial.casefold().lstrip("0") in {one.casefold().lstrip("0") for one in stated}:
        return []
    template = "Warning: a file states the serial number {stated!s}, but this report is for {serial!s}."
    return [say(template, stated=stated[0], serial=serial)]
