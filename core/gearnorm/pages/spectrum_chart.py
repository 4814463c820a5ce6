"""The spectrum of a unit's error: a stem for each line, against the allowances."""

import math
from collections.abc import Sequence
from dataclasses import replace

from gearnorm.base.document import Chart, Series, Tone
from gearnorm.base.messages import listed, say
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.indicator import Indicator
from gearnorm.measure.kinematic.records import ResultLine
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.pages.verdict_series import Point, series_by_verdict, series_of, tone_of

# A line without an indicator of its own has its order written over it from this share of the chart's highest mark.
TAGGED_FROM = 0.16
# The limit of any other line reaches beyond the first and the last order by this factor.
OVERHANG = 1.1


def spectrum_chart(lines: Sequence[ResultLine], unit: Assessment) -> Chart | None:
    """The unit's indicators of single lines, among the `lines` that a test found. None if nothing was measured."""
    slots = _slots(unit)
    on_any_order = [one for one in unit.indicators if one.id == ANY_ORDER and one.unit == unit.unit]
    any_order = min(on_any_order, key=_upper_limit, default=None)
    general_limit = any_order.limit if any_order else None
    stems, allowances = _stems_and_allowances(slots)
    if not stems and not lines:
        return None

    other_lines = [line for line in _strongest_at_each_order(lines) if line.order not in slots]
    heights = [point.y for point in (*stems, *allowances)] + [line.amplitude for line in other_lines]
    highest = max([*heights, general_limit or 0])
    others = [_other_stem(line, any_order, highest) for line in other_lines]

    series = []
    if faint := [point for point in others if point.tone == "faint"]:
        series.append(series_of("other lines" if general_limit else "no limit", faint, "stems", "faint"))
    orders = [point.x for point in (*stems, *allowances, *others)]
    if general_limit and orders:
        ends = [min(orders) / OVERHANG, max(orders) * OVERHANG]
        series.append(Series("limit of any other line", ends, [general_limit, general_limit], "dashed"))
    series += series_by_verdict([*stems, *others], "stems")
    if allowances:
        series.append(series_of("allowance", allowances, "limits"))
    return Chart(
        "Spectrum against its allowances",
        "Order, cycles per output revolution",
        say("Amplitude, {unit}", unit=unit.unit),
        series,
        log_x=True,
    )


def _upper_limit(indicator: Indicator) -> float:
    return indicator.limit or math.inf


def _slots(unit: Assessment) -> dict[float, Indicator]:
    """The indicators of single lines, by rising order. Where several standards limit one order, the tightest."""
    by_order: dict[float, list[Indicator]] = {}
    for one in unit.indicators:
        if one.order and one.id != ANY_ORDER and one.unit == unit.unit:
            by_order.setdefault(one.order, []).append(one)
    return {order: min(by_order[order], key=_upper_limit) for order in sorted(by_order)}


def _strongest_at_each_order(lines: Sequence[ResultLine]) -> list[ResultLine]:
    strongest = {line.order: line for line in sorted(lines, key=lambda line: line.amplitude)}
    return [strongest[order] for order in sorted(strongest)]


def _stems_and_allowances(slots: dict[float, Indicator]) -> tuple[list[Point], list[Point]]:
    """A value that is only an upper bound gets no stem. A slot's tag goes over the higher of its two marks."""
    stems, allowances = [], []
    for order, one in slots.items():
        has_short_id = " " not in one.id
        tag = say("{id!s} · {order:.6g}" if has_short_id else "{order:.6g}", id=one.id, order=order)
        name = listed(filter(None, [one.title, one.cause]), ": ")
        value = None if one.bound == "at_most" else one.value
        tag_on_stem = value is not None and value > (one.limit or 0)
        if value is not None:
            stems.append(Point(order, value, tone_of(one), tag=tag if tag_on_stem else "", name=name))
        if one.limit:
            allowances.append(Point(order, one.limit, tag="" if tag_on_stem else tag, name=name))
    return stems, allowances


def _other_stem(line: ResultLine, any_order: Indicator | None, highest: float) -> Point:
    """Such a line is faint, unless it is the one that keeps the limit on any order from being met."""
    tone: Tone = "faint"
    if any_order and any_order.order == line.order and tone_of(any_order) != "plain":
        tone = tone_of(any_order)
    name = listed([say("Order {order:.6g}", order=line.order), line.cause], ": ")
    stem = Point(line.order, line.amplitude, tone, name=name)
    if tone != "faint" or line.amplitude > TAGGED_FROM * highest:
        return replace(stem, tag=say("{order}", order=line.order))
    return stem
