"""Bring the runs and directions of a record together: the worst one decides."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import NOISE, with_terms, worst_of
from gearnorm.measure.kinematic.findings import FoundLine, Trace
from gearnorm.signal.scatter import COVERAGE


def worst_values(traces: Sequence[Trace]) -> dict[str | Fraction, Estimate]:
    """Each direction has to show an indicator, and any of its runs may do so."""
    if len(traces) == 1:
        return dict(traces[0].values)
    ways = {trace.direction: [t for t in traces if t.direction == trace.direction] for trace in traces}
    values = {}
    for key in traces[0].values:
        each = {way: _over_runs(key, runs) for way, runs in ways.items()}
        worst = worst_of(list(each.values()))
        if len(ways) > 1 and worst.value is not None:
            worst = replace(worst, direction=next(way for way, own in each.items() if own.value == worst.value))
            for other, estimate in each.items():
                if estimate.value is None:
                    reason = say(
                        "{other}, {reason} (--direction judges one alone)", other=other, reason=estimate.reason
                    )
                    worst = replace(worst, bound="at_least", reason=reason)
        values[key] = worst
    return values


def _over_runs(key: str | Fraction, runs: Sequence[Trace]) -> Estimate:
    own = [run.values[key] for run in runs]
    if key == "kinematic_error" and any(one.value is not None for one in own):
        # A run of under a turn cannot show F, but F is at least what it spans.
        own = [run.values["error_over_travel"] for run in runs]
    return worst_of(own)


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
            offset = abs(float(np.mean(np.interp(grid, one.turns, first) - np.interp(grid, other.turns, second))))
            counts = [np.ptp(np.searchsorted(trace.turns, [start, end])) + 1 for trace in (one, other)]
            error = math.hypot(one.noise / math.sqrt(counts[0]), other.noise / math.sqrt(counts[1]))
            offsets.append(
                with_terms(Estimate(offset, standard_error=error), [Doubt(COVERAGE * error, NOISE, COVERAGE * error)])
            )
    return worst_of(offsets) if offsets else Estimate(reason="the two directions share no angle")
