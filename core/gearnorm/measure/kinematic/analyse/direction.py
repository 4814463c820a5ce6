"""The lines and figures of one direction of one run."""

from collections.abc import Iterator

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.analyse import allowances
from gearnorm.measure.kinematic.analyse.curve_figures import analyse_figures
from gearnorm.measure.kinematic.analyse.denoised_pass import KnownNoise
from gearnorm.measure.kinematic.analyse.intervals import NOTED_FROM, add_bounded_term
from gearnorm.measure.kinematic.analyse.lines import LineAnalysis, analyse_lines
from gearnorm.measure.kinematic.analyse.not_shown import not_shown
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.findings import DirectionFindings, Name, as_arrays
from gearnorm.measure.kinematic.needs.established_noise import established_noise
from gearnorm.measure.kinematic.needs.holes import doubt_of_hole
from gearnorm.measure.kinematic.needs.slow_lines import slow_lines
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.measure.kinematic.prepare.nominal_angle import PreparedDirection, points_of
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.signal.coverage import Coverage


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

    raw_range = float(np.ptp(error))
    terms = [
        *allowances.for_lag(lag, context),
        *allowances.for_coarse_clock(passes[0], context),
        *allowances.for_other_lines(turns, raw_range, coverage, fitted, context),
    ]
    if curve.error_column:
        terms += allowances.for_rounded_angle(turns, fitted.values)
    if detrend:
        terms += allowances.for_removed_line(raw_range - float(np.ptp(as_recorded)), coverage, curve.steady)
    if hole := doubt_of_hole(turns, context):
        terms += [(name, hole) for name in (*allowances.RANGES, "local_error")]
    doubts: list[tuple[Name, Doubt]] = []
    if slow := slow_lines(turns, error, coverage, as_arrays(fitted.lines), context, detrend):
        terms.append(("kinematic_error", Doubt(more=slow.unseen_range, less=0, reason=slow.reason)))
        largest = max((line.amplitude for line in fitted.lines), default=0)
        doubts.append((ANY_ORDER, Doubt(more=slow.amplitude - largest, less=0, reason=slow.reason)))

    values = fitted.values | figures.values
    for name, term in terms:
        if name in values:
            values[name] = add_bounded_term(values[name], term)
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
        has_slow_lines=slow is not None,
        hidden_line=fitted.hidden_line,
        doubts=doubts,
        notes=notes,
    )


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
