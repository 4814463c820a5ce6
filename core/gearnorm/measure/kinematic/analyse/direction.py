"""The lines and figures of one direction of one run."""

import math
from collections.abc import Iterator

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.curve_figures import RANGES, analyse_figures
from gearnorm.measure.kinematic.analyse.denoised_pass import KnownNoise
from gearnorm.measure.kinematic.analyse.intervals import NOTED_FROM, add_bounded_term, add_terms
from gearnorm.measure.kinematic.analyse.lines import LineAnalysis, analyse_lines
from gearnorm.measure.kinematic.analyse.not_shown import not_shown
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.findings import DirectionFindings, Name, as_arrays
from gearnorm.measure.kinematic.needs.aliasing import aliases
from gearnorm.measure.kinematic.needs.established_noise import established_noise
from gearnorm.measure.kinematic.needs.leakage import leak_into
from gearnorm.measure.kinematic.needs.slow_lines import slow_lines
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.measure.kinematic.prepare.nominal_angle import PreparedDirection, points_of
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.noise import rounding_step


def analyse_direction(prepared: PreparedDirection, curve: Curve, lag: Lag, context: Context) -> DirectionFindings:
    passes = prepared.passes
    coverage = prepared.first_fit.coverage
    # With one encoder, a straight line is only a wrong mean speed.
    detrend = context.stand.detrend or curve.steady
    # A rack's cumulative pitch error is a straight line of its own. It belongs to F, and to none of the lines.
    is_rack = bool(context.drive.travel_mm_per_turn)
    keeps_drift = not (detrend or is_rack)

    first_fit = prepared.first_fit.resampled_if_long()
    fitted = analyse_lines(first_fit, context, detrend=detrend or is_rack, rounding=curve.rounding)

    turns, as_recorded = points_of(passes)
    error = as_recorded
    each_pass = [points_of([one]) for one in passes]
    if detrend:
        error = as_recorded - fitted.slope * (turns - turns[0])
        each_pass = [(at, own - fitted.slope * (at - turns[0])) for at, own in each_pass]
    known_noise = KnownNoise(curve.rounding, established_noise(curve, coverage.points_per_turn, context))
    figures = analyse_figures(each_pass, (turns, error), coverage, fitted, context, known_noise, keeps_drift)

    values = fitted.values | figures.values
    raw_range = float(np.ptp(error))
    for name, term in _lag_terms(lag, context):
        if name in values:
            values[name] = add_bounded_term(values[name], term)
    for alias in aliases(turns, coverage, context.lines, context.slots):
        term = alias.doubt(values[alias.slot].value or 0, raw_range)
        values[alias.slot] = add_bounded_term(values[alias.slot], term)
    for slot in context.slots:
        if leak := leak_into(float(slot), [*fitted.lines, *fitted.unresolved], coverage):
            values[slot] = add_bounded_term(values[slot], leak)
    if detrend and not coverage.whole_turns:
        term = _removed_line_term(values["error_over_travel"], as_recorded, curve.steady)
        values["error_over_travel"] = add_terms(values["error_over_travel"], [term])
    if curve.error_column and (angle_step := rounding_step(turns)):
        for slot in context.slots:
            values[slot] = add_bounded_term(values[slot], _rounded_angle_term(values[slot], float(slot) * angle_step))

    doubts: list[tuple[Name, Doubt]] = []
    if slow := slow_lines(turns, error, coverage, as_arrays(fitted.lines), context):
        unseen = Doubt(more=slow.unseen_range, less=0, reason=slow.reason)
        values["kinematic_error"] = add_terms(values["kinematic_error"], [unseen])
        largest = max((line.amplitude for line in fitted.lines), default=0)
        doubts.append((ANY_ORDER, Doubt(more=slow.amplitude - largest, less=0, reason=slow.reason)))
    values |= not_shown(values, coverage, context.grid, detrend)

    notes = list(prepared.notes)
    if keeps_drift:
        notes += _drift_notes(fitted, coverage, raw_range)
    if coverage.gaps:
        template = "The record has gaps ({gaps}); it covers {seen:.3g} of a revolution."
        notes.append(say(template, gaps=coverage.gaps, seen=coverage.seen))

    # A backward column is listed against the angles of the forward one.
    is_backward_column = curve.backward is not None and passes[0].direction == "backward"
    return DirectionFindings(
        direction=passes[0].direction,
        rises=bool(passes[0].angle[-1] > passes[0].angle[0]) != is_backward_column,
        run=passes[0].run,
        turns=turns,
        error=error - error.mean(),
        coverage=coverage,
        values=values,
        lines=fitted.lines,
        unresolved=fitted.unresolved,
        nicks=fitted.nicks,
        curves=figures.curves,
        noise=figures.noise,
        drift=0.0 if is_rack or curve.steady else fitted.drift,
        hidden_line=fitted.hidden_line,
        doubts=doubts,
        notes=notes,
    )


def _removed_line_term(over_travel: Estimate, as_recorded: Array, one_encoder: bool) -> Doubt:
    """In part of a turn, the straight line that was removed may be the drive's own low orders."""
    if one_encoder:
        reason = say("in part of a turn, one encoder cannot tell the error's slope from the speed; add the input's")
        return Doubt(more=math.inf, less=0, reason=reason)
    reason = say(
        "in part of a turn, the straight line that {detrend} removed may be the drive's own; record a whole turn",
        detrend=Option("detrend", True),
    )
    return Doubt(more=max(float(np.ptp(as_recorded)) - (over_travel.value or 0), 0), less=0, reason=reason)


def _rounded_angle_term(line: Estimate, cycles_in_a_step: float) -> Doubt:
    """Against angles that are rounded to a step, a line keeps only the share sinc(order × step) of its amplitude."""
    gain = float(np.sinc(min(cycles_in_a_step, 0.99)))
    reason = say("the angle is saved too coarsely for this order; save it with more digits")
    return Doubt(more=(line.value or 0) * (1 / gain - 1), less=0, reason=reason)


def _lag_terms(lag: Lag, context: Context) -> Iterator[tuple[Name, Doubt]]:
    """While the speed ripples, a lag cannot be told from the ranges, or from the lines at which it ripples."""
    if lag.speed_range:
        for name in RANGES:
            yield name, lag.doubt(lag.speed_range)
    for slot in context.slots:
        if ripple := lag.ripple.get(float(slot)):
            yield slot, lag.doubt(ripple)


def _drift_notes(fitted: LineAnalysis, coverage: Coverage, raw_range: float) -> Iterator[str]:
    if fitted.hidden_line > 4 * NOTED_FROM * raw_range:
        yield (
            "The curve does not close. A drift, or a line between the low orders, leaks into them; "
            "two turns would show which."
        )
    elif abs(fitted.drift) * coverage.turns > NOTED_FROM * raw_range:
        yield say(
            "The error drifts along the record, and that leaks into the lines. {detrend} removes a straight line.",
            detrend=Option("detrend", True),
        )
