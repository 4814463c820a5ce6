"""The largest line of a curve or a spectrum, named or not."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, End, Estimate
from gearnorm.measure.kinematic.analyse.intervals import NOISE, SLOW_NOISE
from gearnorm.measure.kinematic.findings import UNEXPLAINED, DirectionFindings, Findings, FoundLine, as_arrays
from gearnorm.signal.coverage import WHOLE
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.spectra import tallest_peak


def largest_line(findings: Findings, slots: Collection[Fraction], exempt: Collection[Fraction]) -> Estimate:
    """Of all lines but those `exempt`. It is only a lower bound unless the record shows each of the other `slots`."""
    exempt_orders = {float(order) for order in exempt}
    lines = [line for line in findings.lines if line.order not in exempt_orders]
    lines += [_tallest_in_residual(direction) for direction in findings.directions]
    largest = max(lines, key=lambda line: (line.amplitude, line.order), default=None)
    value = largest.amplitude if largest else 0.0
    source = (largest.order, largest.cause) if largest and largest.order else None

    for slot in sorted(set(slots) - set(exempt)):
        estimate = findings.values[slot]
        if estimate.value is None or estimate.bound == "at_least":
            reason = say("order {order:.5g}: {reason}", order=float(slot), reason=estimate.reason)
            return _largest_proven(lines, reason)
    tops = list(_slot_tops(findings, slots, exempt))

    if not (findings.directions and largest):
        if findings.unlisted is None:
            reason = say(
                "the list may leave out other peaks; if it holds every peak above some level, give that as {floor}",
                floor=Option("floor"),
            )
            return Estimate(value, reason, bound="at_least", line=source)
        if findings.unlisted > value:
            return Estimate(findings.unlisted, "the spectrum has no line above that", bound="at_most")
        return Estimate(value, doubts=_up_to_the_highest(tops, value), line=source)

    most = max(line.amplitude + INTERVAL_SIGMAS * line.standard_error for line in lines)
    least = max(line.amplitude - INTERVAL_SIGMAS * line.standard_error for line in lines)
    unresolved = max(_largest_unresolved(direction, exempt_orders) for direction in findings.directions)
    tops += [End(most, NOISE), End(unresolved, SLOW_NOISE, one_sided=True)]
    doubts = [*_up_to_the_highest(tops, value), Doubt(more=0, less=value - least, reason=NOISE)]
    return Estimate(value, standard_error=largest.standard_error, doubts=doubts, line=source)


def _largest_proven(lines: Collection[FoundLine], reason: str) -> Estimate:
    """The line with the highest lower end. A tall line that a short pass fits badly proves nothing."""
    if not lines:
        return Estimate(0.0, reason, bound="at_least")
    line = max(lines, key=lambda one: (one.amplitude - INTERVAL_SIGMAS * one.standard_error, one.order))
    noise = Doubt(more=0, less=INTERVAL_SIGMAS * line.standard_error, reason=NOISE)
    source = (line.order, line.cause) if line.order else None
    return Estimate(line.amplitude, reason, bound="at_least", doubts=[noise], line=source)


def _slot_tops(findings: Findings, slots: Collection[Fraction], exempt: Collection[Fraction]) -> Iterator[End]:
    """The upper end of each slot's own interval."""
    for slot in sorted(set(slots) - set(exempt)):
        own = findings.values[slot]
        of_the_record = [replace(doubt, adds=True) for name, doubt in findings.doubts if name == slot]
        yield replace(replace(own, doubts=[*own.doubts, *of_the_record]).interval().most, one_sided=True)


def _up_to_the_highest(tops: Collection[End], value: float) -> list[Doubt]:
    """The largest line may be any one at the top of its interval. Only one is the largest, so these do not add up."""
    top = max(tops, key=lambda end: end.value, default=None)
    if top is None or top.value <= value:
        return []
    return [Doubt(more=top.value - value, less=None if top.one_sided else 0, reason=top.reason or NOISE)]


def _largest_unresolved(direction: DirectionFindings, exempt: Collection[float]) -> float:
    """How large a line may be that the record holds a cycle of, but cannot resolve."""
    tops = [
        line.amplitude + INTERVAL_SIGMAS * line.standard_error
        for line in direction.unresolved
        if line.order not in exempt and line.order * direction.coverage.turns >= WHOLE
    ]
    return max([direction.hidden_line, *tops])


def _tallest_in_residual(direction: DirectionFindings) -> FoundLine:
    """The tallest peak that the fitted lines leave. It takes the standard error of the nearest of them.

    In part of a turn it may be no more than what the unresolved lines leave, so its interval reaches down to nothing.
    """
    fitted = as_arrays([*direction.lines, *direction.unresolved])
    residual = direction.error - fitted.at(direction.turns)
    order, amplitude = tallest_peak(direction.turns, residual, direction.coverage.points_per_turn / 2)
    standard_error = amplitude / INTERVAL_SIGMAS
    if direction.lines and direction.coverage.whole_turns:
        nearest = min(direction.lines, key=lambda line: abs(line.order - order))
        standard_error = min(standard_error, nearest.standard_error)
    return FoundLine(order, amplitude, UNEXPLAINED, standard_error=standard_error)
