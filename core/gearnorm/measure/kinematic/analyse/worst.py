"""Bring the runs and directions of a record together: the worst one decides."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.analyse.intervals import worst_of
from gearnorm.measure.kinematic.findings import DirectionFindings, FoundLine, Name

# Orders that were searched for agree only roughly. Within this many cycles over the record, two lines are one.
SAME_LINE_WITHIN = 0.25


def worst_values(directions: Sequence[DirectionFindings]) -> dict[Name, Estimate]:
    """Each direction has to show a figure, and any of its runs may do so."""
    if len(directions) == 1:
        return dict(directions[0].values)
    runs_by_direction: dict[str, list[DirectionFindings]] = {}
    for one in directions:
        runs_by_direction.setdefault(one.direction, []).append(one)

    values = {}
    for name in directions[0].values:
        each = {direction: _worst_run(name, runs) for direction, runs in runs_by_direction.items()}
        worst = worst_of(list(each.values()))
        if len(each) > 1 and worst.value is not None:
            worst = replace(worst, direction=next(way for way, own in each.items() if own.value == worst.value))
            for other, estimate in each.items():
                if estimate.value is None:
                    reason = say(
                        "{other}, {reason} ({direction} judges one alone)",
                        other=other,
                        reason=estimate.reason,
                        direction=Option("direction"),
                    )
                    worst = replace(worst, bound="at_least", reason=reason)
        values[name] = worst
    return values


def _worst_run(name: Name, runs: Sequence[DirectionFindings]) -> Estimate:
    if name == "kinematic_error" and any(run.values[name].value is not None for run in runs):
        # A run of under a turn cannot show F, but F is at least what it spans.
        name = "error_over_travel"
    return worst_of([run.values[name] for run in runs])


def worst_lines(directions: Sequence[DirectionFindings]) -> Sequence[FoundLine]:
    """Each line once, at its largest amplitude, by rising order."""
    if len(directions) == 1:
        return directions[0].lines
    reverses = len({one.direction for one in directions}) > 1
    within = SAME_LINE_WITHIN / max(float(np.ptp(one.turns)) for one in directions)
    every = [(line, one) for one in directions for line in one.lines]

    kept: list[tuple[FoundLine, DirectionFindings]] = []
    for line, source in sorted(every, key=lambda pair: -pair[0].amplitude):
        rivals = (other for other, its_source in kept if its_source is not source and other.cause == line.cause)
        if all(abs(other.order - line.order) > within for other in rivals):
            kept.append((replace(line, direction=source.direction) if reverses else line, source))
    return sorted((line for line, _ in kept), key=lambda line: line.order)
