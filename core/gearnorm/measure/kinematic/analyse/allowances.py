"""What is only bounded in one direction's figures and lines, and so widens their intervals by a fixed allowance."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import SLOW_NOISE
from gearnorm.measure.kinematic.analyse.lines import LineAnalysis
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import Name
from gearnorm.measure.kinematic.needs.aliasing import aliases
from gearnorm.measure.kinematic.needs.leakage import leak_into
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.mixed_model.band import SHORT
from gearnorm.signal.noise import rounding_step

RANGES = ("error_over_travel", "kinematic_error")
# Times were rounded if their intervals, to so many decimals, take one value for this many edges at most.
TIME_DECIMALS = 9
ROUNDED_FROM = 100

Allowances = Iterator[tuple[Name, Doubt]]


def for_lag(lag: Lag, context: Context) -> Allowances:
    """While the speed changes, a lag cannot be told from the ranges, or from the lines at which the speed ripples."""
    if lag.speed_range:
        for name in RANGES:
            yield name, lag.doubt(lag.speed_range)
    for slot in context.slots:
        if ripple := lag.ripple.get(float(slot)):
            yield slot, lag.doubt(ripple)


def for_other_lines(
    turns: Array, raw_range: float, coverage: Coverage, fitted: LineAnalysis, context: Context
) -> Allowances:
    """Those that fold on to a slot, or leak into it."""
    for alias in aliases(turns, coverage, context.lines, context.slots):
        yield alias.slot, alias.doubt(fitted.values[alias.slot].value or 0, raw_range)
    for slot in context.slots:
        if leak := leak_into(float(slot), [*fitted.lines, *fitted.unresolved], coverage):
            yield slot, leak


def for_rounded_angle(turns: Array, slots: Mapping[Name, Estimate]) -> Allowances:
    """Against angles that are rounded to a step, a line keeps only the share sinc(order × step) of its amplitude."""
    if step := rounding_step(turns):
        reason = say("the angle is saved too coarsely for this order; save it with more digits")
        for slot, line in slots.items():
            gain = float(np.sinc(min(float(slot) * step, 0.99)))
            yield slot, Doubt(more=(line.value or 0) * (1 / gain - 1), less=0, reason=reason)


def for_coarse_clock(one: Pass, context: Context) -> Allowances:
    """An edge whose time is rounded to a tick is out by up to half of the angle that is turned in a tick.

    At a steady speed that error has a pattern, and so passes for lines and not for noise. It can only add to a range.
    """
    if one.time is None or not context.stand.output_edges:
        return
    intervals = np.unique(np.abs(np.diff(one.time)).round(TIME_DECIMALS))
    if intervals.size > one.time.size / ROUNDED_FROM:
        return
    # Where all intervals are alike, the tick can only be told from their last digit.
    decimals = next(
        count for count in range(TIME_DECIMALS + 1) if np.allclose(intervals.round(count), intervals, 0, 1e-12)
    )
    tick = float(np.diff(intervals).min()) if intervals.size > 1 else 10.0**-decimals
    encoders = 2 if context.stand.input_edges else 1
    angle_of_tick = tick * one.travel / float(np.ptp(one.time))
    reason = say("the times of the edges are too coarse for this limit; time them with a faster clock, or turn slower")
    names: list[Name] = [*RANGES, "local_error", "mean_error", "standard_deviation", *context.slots]
    for name in names:
        yield name, Doubt(more=0, less=encoders * angle_of_tick, reason=reason)


def for_removed_line(change_of_range: float, coverage: Coverage, one_encoder: bool) -> Allowances:
    """In a short record, the straight line that was removed is hard to tell from the drive's own low orders.

    `change_of_range` is what its removal did to the raw peak to peak.
    """
    if coverage.whole_turns:
        if coverage.turns < SHORT:
            for name in RANGES:
                yield name, Doubt(more=0, less=max(change_of_range, 0), reason=SLOW_NOISE)
    elif one_encoder:
        reason = say("in part of a turn, one encoder cannot tell the error's slope from the speed; add the input's")
        yield "error_over_travel", Doubt(more=math.inf, less=0, reason=reason)
    else:
        reason = say(
            "in part of a turn, the straight line that {detrend} removed may be the drive's own; record a whole turn",
            detrend=Option("detrend", True),
        )
        yield "error_over_travel", Doubt(more=max(-change_of_range, 0), less=max(change_of_range, 0), reason=reason)
