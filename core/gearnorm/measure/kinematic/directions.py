"""Bring the runs and directions of a record together: the worst one decides."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.findings import FoundLine, Trace


def _size(estimate: Estimate) -> float:
    return -1 if estimate.value is None else estimate.value


def worst_values(traces: Sequence[Trace]) -> dict[str | Fraction, Estimate]:
    """Each direction has to show an indicator, and any of its runs may do so."""
    if len(traces) == 1:
        return dict(traces[0].values)
    ways = {trace.direction: [t for t in traces if t.direction == trace.direction] for trace in traces}
    values = {}
    for key in traces[0].values:
        each = {way: _over_runs(key, runs) for way, runs in ways.items()}
        way, worst = max(each.items(), key=lambda item: _size(item[1]))
        if len(ways) > 1 and worst.value is not None:
            worst = replace(worst, direction=way)
            for other, estimate in each.items():
                if estimate.value is None:
                    reason = say(
                        "{other}, {reason} (--direction judges one alone)", other=other, reason=estimate.reason
                    )
                    worst = replace(worst, bound="at_least", reason=reason)
        values[key] = worst
    return values


def _over_runs(key: str | Fraction, runs: Sequence[Trace]) -> Estimate:
    worst = max((run.values[key] for run in runs), key=_size)
    if key == "kinematic_error" and worst.value is not None:
        # A run of under a turn cannot show F, but F is at least what it spans.
        return Estimate(max(float(np.ptp(run.error)) for run in runs))
    return worst


def worst_lines(traces: Sequence[Trace]) -> Sequence[FoundLine]:
    """Each line once, at its largest amplitude. Orders that were searched for agree only roughly."""
    if len(traces) == 1:
        return traces[0].lines
    reverses = len({trace.direction for trace in traces}) > 1
    near = 0.25 / max(float(np.ptp(trace.turns)) for trace in traces)
    kept: list[tuple[FoundLine, Trace]] = []
    for line, trace in sorted(((line, t) for t in traces for line in t.lines), key=lambda pair: -pair[0].amplitude):
        if all(abs(k.order - line.order) > near for k, t in kept if k.cause == line.cause and t is not trace):
            kept.append((replace(line, direction=trace.direction) if reverses else line, trace))
    return sorted((line for line, _ in kept), key=lambda line: line.order)


def lost_motion(levels: Sequence[tuple[Trace, Array]]) -> Estimate:
    """The mean offset between a run's directions, over the angles that both pass. Each error keeps its own level."""
    offsets = []
    for (one, first), (other, second) in combinations(levels, 2):
        start, end = max(one.turns[0], other.turns[0]), min(one.turns[-1], other.turns[-1])
        if one.run == other.run and start < end:
            grid = np.linspace(start, end, max(first.size, second.size))
            offsets.append(np.mean(np.interp(grid, one.turns, first) - np.interp(grid, other.turns, second)))
    return Estimate(float(np.abs(offsets).max())) if offsets else Estimate(reason="the two directions share no angle")
