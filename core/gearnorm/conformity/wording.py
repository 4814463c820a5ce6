"""The sentences that lead a result: what decided it, and what it covers."""

import re
from collections.abc import Iterator, Sequence

from gearnorm.base.messages import Verbatim, figure, listed, say
from gearnorm.base.units import said_unit
from gearnorm.base.words import plain_serial
from gearnorm.conformity.indicator import Indicator, Verdict
from gearnorm.conformity.standards.requirement import within
from gearnorm.measure.measurand import ANY_ORDER

OWN_LIMITS_APPLY = "own limits apply"
NAMED_IN_A_NOTE = 20
_SERIAL = r"\b(?:s/?n|serial(?: no| number)?|seriennummer|(?:заводской|серийный) номер)\b[\s.:;,=#№]*([\w-]*\d[\w-]*)"


def short_name(indicator: Indicator) -> str:
    """A line's slot or order, and any other indicator's title."""
    if indicator.order is None or indicator.id == ANY_ORDER:
        return indicator.title
    return say("order {order:.6g}", order=indicator.order) if " " in indicator.id else Verbatim(indicator.id)


def names(indicators: Sequence[Indicator], most: int = 6) -> str:
    """For the middle of a sentence."""
    return listed(dict.fromkeys(_in_lower_case(short_name(one)) for one in indicators), most=most)


def _in_lower_case(name: str) -> str:
    """Only a plain title that starts with a word. A symbol such as F or A1 stays, and so does a Message."""
    starts_with_a_word = name[:2].istitle() and name[1:2].islower()
    return name[0].lower() + name[1:] if starts_with_a_word and type(name) is str else name


def against_limit(indicator: Indicator) -> str:
    indicator = indicator.as_stated()
    value = indicator.value or 0
    least, limit = indicator.lower_limit, indicator.limit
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


def summary(
    verdict: Verdict | None,
    deciding: Sequence[Indicator],
    indicators: Sequence[Indicator],
    missing_files: Sequence[str] = (),
    has_grade: bool = True,
) -> str:
    """Why the unit has its verdict. `deciding` are the indicators that decided it, the weightiest first."""
    if verdict is None:
        return _no_verdict(indicators if has_grade else [])
    if not deciding and missing_files:
        return say("Nothing failed, but a file is missing: {names!s}.", names=", ".join(missing_files))
    if not deciding:
        return say("Nothing that has a limit was measured.")
    if verdict == "pass":
        return say("The nearest to its limit: {what}.", what=against_limit(deciding[0]))
    if verdict == "fail":
        return _why_failed(deciding)
    return _why_undecided(deciding)


def _no_verdict(indicators: Sequence[Indicator]) -> str:
    graded = [one for one in indicators if one.graded and one.grade_equivalent is not None]
    if not graded:
        return say("No grade and no limit was asked for.")
    worst = max(graded, key=lambda one: one.grade_equivalent or 0)
    return say(
        "No grade and no limit was asked for. The grade is set by {what}, at {value} {unit}.",
        what=worst.title,
        value=worst.value or 0,
        unit=worst.unit,
    )


def _why_failed(failed: Sequence[Indicator]) -> str:
    first, *others = failed
    what = say("{what} ({cause})." if first.cause else "{what}.", what=against_limit(first), cause=first.cause)
    return say("{what} Also failed: {names}.", what=what, names=names(others)) if others else what


def _why_undecided(doubtful: Sequence[Indicator]) -> str:
    first = doubtful[0]
    if first.verdict == "not_assessed":
        return say(
            "Nothing failed, but not assessed: {names}. {what}: {reason}.",
            names=names(doubtful),
            what=first.title,
            reason=first.reason,
        )
    too_near = say(
        "{what}: too near to tell, with an uncertainty of {size}.",
        what=against_limit(first),
        size=first.as_stated().uncertainty or 0,
    )
    unassessed = [one for one in doubtful if one.verdict == "not_assessed"]
    return say("{what} Not assessed: {names}.", what=too_near, names=names(unassessed)) if unassessed else too_near


def _counting(indicators: Sequence[Indicator]) -> list[Indicator]:
    """All but the advisory ones of a graded standard."""
    return [one for one in indicators if not (one.advisory and one.group)]


def unshown(indicators: Sequence[Indicator]) -> list[Indicator]:
    """Those that a standard sets, and that no test showed."""

    def is_set(one: Indicator) -> bool:
        return bool(one.limited or one.group or (one.verdict and not one.advisory))

    return [one for one in _counting(indicators) if not one.shown and is_set(one)]


def coverage(indicators: Sequence[Indicator]) -> str | None:
    """What a result covers, where that is less than everything that has a limit or a grade."""
    missing = unshown(indicators)
    if not missing:
        return None
    shown = [one for one in _counting(indicators) if one.shown]
    if not shown:
        return say("No indicator could be assessed.")
    if len(missing) < len(shown):
        return say("This result does not cover {names}: not assessed.", names=names(missing, NAMED_IN_A_NOTE))
    return say(
        "This result covers only {names}. Not assessed: {others}.",
        names=names(shown, NAMED_IN_A_NOTE),
        others=names(missing, NAMED_IN_A_NOTE),
    )


def uncertainty_notes(indicators: Sequence[Indicator], guarded: Sequence[Indicator]) -> Iterator[str]:
    """`guarded` are those of the indicators whose test has the guarded rule."""

    def is_judged(one: Indicator) -> bool:
        return one.value is not None and one.limited and not one.advisory

    def is_too_uncertain(one: Indicator) -> bool:
        tolerance = abs((one.limit or 0) - (one.lower_limit or 0))
        return not within(one.uncertainty or 0, tolerance / 3)

    wide = [one for one in indicators if is_judged(one) and is_too_uncertain(one)]
    if wide:
        yield say(
            "Warning: the uncertainty is over a third of the limit for {names}.", names=names(wide, NAMED_IN_A_NOTE)
        )
    unknown = [one for one in guarded if is_judged(one) and one.uncertainty is None]
    if unknown:
        yield say(
            "No uncertainty is known for {names}, so the simple rule was used there.",
            names=names(unknown, NAMED_IN_A_NOTE),
        )


def too_good(indicators: Sequence[Indicator]) -> Iterator[str]:
    if indicators:
        yield say(
            "Warning: under a thirtieth of the stated limit: {names}. Check the units of the record and of the limit.",
            names=names(indicators, NAMED_IN_A_NOTE),
        )


def rule_in_words(rule: str, guard_band: float) -> str:
    if rule == "simple":
        return say("simple acceptance: a value up to its limit passes, whatever its uncertainty (ILAC-G8)")
    return say(
        "guard band w = {band:g} × U, with k = 2: within w of a limit the verdict is conditional (ILAC-G8)",
        band=guard_band,
    )


def serials_in(texts: Sequence[str]) -> list[str]:
    """The serial numbers that these lines of a file state."""
    return [found for text in texts for found in re.findall(_SERIAL, text, re.IGNORECASE)]


def other_serials(serial: str | None, texts: Sequence[str]) -> Iterator[str]:
    """A warning where a file's title states serial numbers, and none is the unit's. It may be an instrument's."""
    if not serial:
        return
    stated = serials_in(texts)
    if stated and plain_serial(serial) not in map(plain_serial, stated):
        yield say(
            "Warning: a file states the serial number {stated!s}, but this report is for {serial!s}.",
            stated=stated[0],
            serial=serial,
        )
