"""The largest line of a curve or a spectrum, named or not."""

from collections.abc import Collection
from fractions import Fraction

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings
from gearnorm.measure.kinematic.synthesis import largest_line_left


def largest_line(findings: Findings, main: Collection[Fraction], exempt: Collection[Fraction]) -> Estimate:
    """Of all lines but those `exempt`. It is only a lower bound unless the record shows each of the `main` ones."""
    own = set(map(float, exempt))
    lines = [(line.amplitude, line.order, line.cause) for line in findings.lines if line.order not in own]
    for trace in findings.traces:
        order, amplitude = largest_line_left(trace)
        lines.append((amplitude, order, UNEXPLAINED))
    value, order, cause = max(lines, default=(0.0, 0.0, ""))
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
    doubts = [
        Doubt((findings.values[slot].value or 0) + doubt.more - value, doubt.reason)
        for slot, doubt in findings.doubts
        if isinstance(slot, Fraction) and slot not in exempt
    ]
    return Estimate(value, doubts=doubts, line=line)
