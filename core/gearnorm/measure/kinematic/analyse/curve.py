"""From an error curve to its findings, each run and direction apart."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.directions import lost_motion, worst_lines, worst_values
from gearnorm.measure.kinematic.analyse.figures import joined
from gearnorm.measure.kinematic.analyse.intervals import NOTED_FROM, with_bound
from gearnorm.measure.kinematic.analyse.lines import Harmonics, harmonics
from gearnorm.measure.kinematic.analyse.motion import motion
from gearnorm.measure.kinematic.analyse.whole_curve import RANGES, Known, whole_curve
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.findings import Findings, Trace
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.needs.aliasing import folded_lines
from gearnorm.measure.kinematic.needs.sensor_faults import clipping, coarseness, shifted_lines
from gearnorm.measure.kinematic.prepare.lag import Lag, lag_notes
from gearnorm.measure.kinematic.prepare.passes import grouped, in_step, on_nominal_angle, stretches_of
from gearnorm.measure.kinematic.prepare.runs import Pass
from gearnorm.measure.kinematic.prepare.sampling import evened
from gearnorm.measure.kinematic.prepare.spikes import handle_spikes, spike_notes
from gearnorm.reading.recording import SIMULATED
from gearnorm.signal.coverage import Coverage

MAX_EVENTS = 200

SEAM = (
    "the curve breaks where its angle starts again, as between two runs; number the runs in a column named run, "
    "or give a file for each"
)


@dataclass(frozen=True, eq=False)
class _Direction:
    trace: Trace
    notes: list[str]
    level: Array
    passes: list[Pass]


def analyse_curve(curve: Curve, context: Context) -> Findings:
    """The context's lines are fitted; those that are `limited` get a value or a reason."""
    setup = context.stand
    passes, notes, lag, removed = in_step(curve, context)
    parts = [_direction(group, curve, context, lag) for group in grouped(passes)]
    passes, spikes = handle_spikes(
        passes, [nick for part in parts for nick in part.trace.nicks], setup.drop_spikes, curve.time_in_seconds
    )
    if spikes and setup.drop_spikes:
        parts = [_direction(group, curve, context, lag) for group in grouped(passes)]
    traces = [part.trace for part in parts]
    values, found = worst_values(traces), worst_lines(traces)
    notes += spike_notes(spikes)
    if reverses := len({trace.direction for trace in traces}) == 2:
        notes.append("The record reverses. Its two directions were judged apart, and the worse one decides.")
        blind = Estimate(reason="one encoder cannot show it; add the input's")
        values["lost_motion"] = blind if curve.steady else lost_motion([(part.trace, part.level) for part in parts])
    notes += [*_notes_of(parts, reverses), *lag_notes(lag, removed, values)]
    if setup.detrend and not curve.steady:
        notes.append("A straight line, fitted jointly with the harmonics, was removed (--detrend).")
    longest, typed = max(passes, key=lambda p: p.travel), bool(setup.revolutions or curve.from_speed)
    faults = _sensor_faults(curve, longest)
    notes += [say("Warning: {reason}.", reason=fault.reason) for fault in faults]
    doubts = [*(shifted_lines(values, found) if curve.steady or typed else ()), *_others(curve, context, faults)]
    events = [*curve.events, *_nick_events(traces), *spikes][:MAX_EVENTS]
    moving = _motion(parts, curve, context.grid) | ({"channel_lag_s": removed} if removed else {})
    return Findings("curve", values, found, notes, events, traces, moving, doubts, angle_was_typed=typed)


def _others(curve: Curve, context: Context, faults: Sequence[Doubt]) -> Iterator[tuple[str | Fraction | None, Doubt]]:
    yield from ((slot, Doubt(math.inf, SEAM)) for slot in context.limited if curve.seam)
    yield from ((None, fault) for fault in faults)


def _sensor_faults(curve: Curve, run: Pass) -> list[Doubt]:
    trusted = curve.steady or SIMULATED in curve.notes
    return [] if trusted else list(filter(None, [coarseness(run.error) or clipping(run.error)]))


def _notes_of(parts: Sequence[_Direction], reverses: bool) -> Iterator[str]:
    for part in parts:
        for note in part.notes:
            own, trace = any(note not in other.notes for other in parts), part.trace
            named = say("{way}: {note}", way=trace.direction.capitalize(), note=note) if own and reverses else note
            yield say("Run {run}: {note}", run=trace.run, note=named) if own and trace.run else named


def _nick_events(traces: Sequence[Trace]) -> Iterator[Event]:
    """Each nick once, though both directions may show it."""
    for nick in {(n.shaft.part, n.tooth or n.places[0]): n for trace in traces[::-1] for n in trace.nicks}.values():
        part, degrees = nick.shaft.part, float(360 * nick.places[0])
        where = say("{part}, tooth {tooth}", part=part, tooth=nick.tooth) if nick.tooth else part
        yield Event("nick", where, "kept", degrees, None, nick.places.size, part, nick.tooth)


def _direction(passes: list[Pass], curve: Curve, context: Context, lag: Lag) -> _Direction:
    passes, setting, notes = on_nominal_angle(passes, curve, context.lines)
    stretches = stretches_of(passes)
    (turns, level), cover, detrend = joined(stretches), setting.cover, context.stand.detrend or curve.steady
    # A rack's cumulative pitch error is a straight line of its own. It belongs to F, and to none of the harmonics.
    stands, error = not context.drive.travel_mm_per_turn, level
    fitted = harmonics(evened(setting), context.limited, context.shafts, detrend or not stands, curve.rounding)
    if fitted.slope and detrend:
        stretches = [(t, e - fitted.slope * (t - turns[0])) for t, e in stretches]
        turns, error = joined(stretches)
    top, reach = max(map(float, context.limited or [context.lines[-1].order])), float(np.ptp(error))
    speeds, drift = sorted({shaft.order for shaft in context.shafts}), fitted.drift * (not detrend and stands)
    known = Known(
        fitted.lines,
        speeds,
        top,
        drift * bool(cover.whole_turns),
        fitted.slow * bool(cover.whole_turns),
        curve.rounding,
    )
    whole, shapes, noise = whole_curve(stretches, cover, known, context.grid)
    values = fitted.values | whole
    for name, term in _bounded_terms(turns, reach, cover, values, context, lag):
        values[name] = with_bound(values[name], term)
    notes += _slope_notes(fitted, cover, reach) if stands and not detrend else ()
    if cover.gaps:
        notes.append(
            say("The record has gaps ({gaps}); it covers {seen:.3g} of a revolution.", gaps=cover.gaps, seen=cover.seen)
        )
    way, run = passes[0].direction, passes[0].run
    drifted = fitted.drift * (stands and not curve.steady)
    trace = Trace(
        way,
        turns,
        error - float(np.mean(error)),
        values,
        fitted.lines,
        cover,
        shapes,
        run,
        noise,
        drifted,
        fitted.hidden,
        fitted.nicks,
        fitted.crowded,
    )
    return _Direction(trace, notes, level, passes)


def _bounded_terms(
    turns: Array, reach: float, cover: Coverage, values: Mapping[str | Fraction, Estimate], context: Context, lag: Lag
) -> Iterator[tuple[str | Fraction, Doubt]]:
    """What a record cannot separate from a figure: a lag while the speed ripples, and a line that folds on to it."""
    if lag.ripple:
        yield from ((name, doubt) for name in RANGES for doubt in lag.doubts(lag.sway))
        yield from ((slot, doubt) for slot in context.limited for doubt in lag.doubts(lag.ripple.get(float(slot), 0)))
    for slot, share, strong, reason in folded_lines(turns, cover, context.lines, context.limited):
        # A weak line may be as large as any in the curve. Either kind may be half of what is read.
        yield slot, Doubt(math.inf if strong else share * reach / 2, reason, share * (values[slot].value or 0) / 2)


def _slope_notes(fitted: Harmonics, cover: Coverage, reach: float) -> Iterator[str]:
    if fitted.hidden > 4 * NOTED_FROM * reach:
        yield (
            "The curve does not close. A drift, or a line between the low orders, leaks into them; "
            "two turns would show which."
        )
    elif abs(fitted.drift) * cover.turns > NOTED_FROM * reach:
        yield "The error drifts along the record, and that leaks into the lines. --detrend removes a straight line."


def _motion(parts: Sequence[_Direction], curve: Curve, rule: StepGrid) -> dict[str, float]:
    """Of the longest pass, from its curve less the noise. Passes that were joined share one shape."""
    pairs = (pair for part in parts for pair in zip(part.passes, cycle(part.trace.shapes)))
    run, shape = max(pairs, key=lambda pair: pair[0].travel)
    if run.time is None or not curve.time_in_seconds or np.count_nonzero(np.diff(run.time) > 0) < run.time.size // 2:
        return {}
    error = np.interp(run.angle / TURN, shape.turns, shape.error)
    return motion(run.time, run.angle, error, rule.points_per_turn).summary()
