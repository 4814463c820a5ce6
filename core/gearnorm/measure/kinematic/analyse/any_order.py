"""The largest line of a curve or a spectrum, named or not."""

from collections.abc import Collection
from fractions import Fraction

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import NOISE, SLOW_NOISE
from gearnorm.measure.kinematic.analyse.synthesis import largest_line_left
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, Trace
from gearnorm.signal.coverage import WHOLE
from gearnorm.signal.scatter import COVERAGE


def largest_line(findings: Findings, main: Collection[Fraction], exempt: Collection[Fraction]) -> Estimate:
    """Of all lines but those `exempt`. It is only a lower bound unless the record shows each of the `main` ones."""
    own = set(map(float, exempt))
    lines = _lines(findings, own)
    value, order, cause, error = max(lines, default=(0.0, 0.0, "", 0.0))
    line = (order, cause) if order else None
    for slot in sorted(set(main) - set(exempt)):
        if findings.values[slot].value is None or findings.values[slot].bound == "at_least":
            reason = say("order {order:.5g}: {reason}", order=float(slot), reason=findings.values[slot].reason)
            return Estimate(value, reason, "at_least", line=line)
    if not findings.traces:
        if findings.unlisted is None:
            reason = "the list may leave out other peaks; if it holds every peak above some level, give that as --floor"
            return Estimate(value, reason, "at_least", line=line)
        if findings.unlisted > value:
            return Estimate(findings.unlisted, "the spectrum has no line above that", "at_most")
    slots = [(slot, doubt) for slot in main for doubt in findings.values[slot].doubts]
    doubts = [
        Doubt((findings.values[slot].value or 0) + doubt.more - value, doubt.reason)
        for slot, doubt in (*slots, *findings.doubts)
        if isinstance(slot, Fraction) and slot not in exempt
    ]
    if not findings.traces:
        return Estimate(value, doubts=doubts, line=line)
    most, least = (max(size + way * COVERAGE * own for size, _, _, own in lines) for way in (1, -1))
    doubts += [
        Doubt(most - value, NOISE, value - least),
        Doubt(max(_hidden(trace, own) for trace in findings.traces) - value, SLOW_NOISE),
    ]
    return Estimate(value, standard_error=error, doubts=doubts, line=line)


def _hidden(trace: Trace, own: Collection[float]) -> float:
    """How large a line may be that the record holds a cycle of, but cannot resolve."""
    crowded = (line for line in trace.crowded if line.order not in own and line.order * trace.cover.turns >= WHOLE)
    return max([trace.hidden, *(line.amplitude + COVERAGE * line.error for line in crowded)])


def _lines(findings: Findings, own: Collection[float]) -> list[tuple[float, float, str, float]]:
    """Amplitude, order, cause and standard error: of the fitted lines, and of the highest peak that they leave."""
    lines = [(line.amplitude, line.order, line.cause, line.error) for line in findings.lines if line.order not in own]
    for trace in findings.traces:
        order, amplitude = largest_line_left(trace)
        near = min(trace.lines, key=lambda line: abs(line.order - order), default=None)
        lines.append((amplitude, order, UNEXPLAINED, min(near.error if near else amplitude, amplitude / COVERAGE)))
    return lines
