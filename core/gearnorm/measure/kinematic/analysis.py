"""From an error curve to its findings, each run and direction apart."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS, TURN
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.angle_column import best_reading
from gearnorm.measure.kinematic.coverage import Coverage, coverage
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.directions import lost_motion, worst_lines, worst_values
from gearnorm.measure.kinematic.drift import drifts
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.findings import Findings, Trace
from gearnorm.measure.kinematic.harmonics import Harmonics, evened, harmonics, setting_for
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.motion import motion
from gearnorm.measure.kinematic.planning import MAX_TURNS
from gearnorm.measure.kinematic.restarts import SEAM
from gearnorm.measure.kinematic.runs import Pass, split_runs
from gearnorm.measure.kinematic.sensor_faults import clipping, coarseness, open_lines, shifted_lines
from gearnorm.measure.kinematic.spikes import find_spikes
from gearnorm.measure.kinematic.stand import Setup
from gearnorm.measure.kinematic.statistics import Stretch, curve_statistics, in_order, joined
from gearnorm.reading.source import SIMULATED

MAX_EVENTS = 200
LEAK_NOTED_FROM = 0.02  # of F


@dataclass(frozen=True, eq=False)
class _Direction:
    trace: Trace
    notes: list[str]
    level: Array
    fitted: Harmonics


def analyse_curve(
    curve: Curve, lines: Sequence[DriveLine], limited: Collection[Fraction], rule: StepGrid, setup: Setup
) -> Findings:
    """`lines` are fitted; those whose order is in `limited` get a value or a reason."""
    if np.ptp(curve.angle) > MAX_TURNS * TURN:
        raise InputError(f"the record spans over {MAX_TURNS:,} output turns. Check the angle's unit.")
    if np.ptp(curve.error) > TURN / 2 and not curve.nominal:
        raise InputError("the error spans over half a turn. Check the error's column and its unit.")
    passes, notes = _passes(curve, setup)
    passes, spikes = _handle_spikes(passes, setup.drop_spikes, curve.time_in_seconds)
    notes += _spike_notes(spikes)
    if setup.direction:
        if not (passes := [p for p in passes if p.direction == setup.direction]):
            raise InputError("the record runs in one direction only. Leave out --direction.")
        notes.append(say("Only the {direction} direction was judged, as asked.", direction=setup.direction))
    groups: dict[tuple[int | None, str], list[Pass]] = {}
    for one in passes:
        groups.setdefault((one.run, one.direction), []).append(one)
    parts = [_direction(group, curve, lines, limited, rule, setup.detrend) for group in groups.values()]
    traces = [part.trace for part in parts]
    values, found = worst_values(traces), worst_lines(traces)
    if reverses := len({trace.direction for trace in traces}) == 2:
        notes.append("The record reverses. Its two directions were judged apart, and the worse one decides.")
        blind = Estimate(reason="one encoder cannot show it; add the input's")
        values["lost_motion"] = blind if curve.steady else lost_motion([(part.trace, part.level) for part in parts])
    for part in parts:
        prefix = (
            say("Run {run}: ", run=part.trace.run) * bool(part.trace.run)
            + f"{part.trace.direction.capitalize()}: " * reverses
        )
        notes += [prefix * any(note not in other.notes for other in parts) + note for note in part.notes]
    if setup.detrend and not curve.steady:
        notes.append("A straight line, fitted jointly with the harmonics, was removed (--detrend).")

    longest = max(passes, key=lambda p: p.travel)
    doubts: list[tuple[str | Fraction | None, Doubt]] = list(open_lines(values, [part.fitted for part in parts]))
    if curve.steady or setup.revolutions:
        doubts += shifted_lines(values, found)
    if curve.seam:
        doubts += [(slot, Doubt(math.inf, SEAM)) for slot in limited]
    if not (curve.steady or SIMULATED in curve.notes):
        for doubt in filter(None, [coarseness(longest.error) or clipping(longest.error)]):
            doubts.append((None, doubt))
            notes.append(say("Warning: {reason}.", reason=doubt.reason))
    events = [*curve.events, *spikes][:MAX_EVENTS]
    return Findings("curve", values, found, notes, events, traces, _motion(longest, curve, rule), doubts)


def _passes(curve: Curve, setup: Setup) -> tuple[list[Pass], list[str]]:
    runs = split_runs(curve, setup.keep_run_up)
    passes, notes = runs.passes, [*curve.notes, *runs.notes]
    if curve.backward:
        back = split_runs(curve.backward, setup.keep_run_up)
        if any(p.direction == "backward" for p in (*passes, *back.passes)):
            raise InputError("the record has a column for each direction, yet its angle reverses. Give one --error.")
        passes = passes + [replace(p, direction="backward") for p in back.passes]
    if curve.steady:
        passes = [_timed_anew(p) for p in passes]
    return passes, notes


def _timed_anew(run: Pass) -> Pass:
    """Take the nominal angle from the steady part's own mean speed."""
    assert run.time is not None
    output = run.angle + run.error
    turns = int(abs(output[-1] - output[0]) / TURN)
    # Over whole turns most of the error cancels, which gives the better first guess.
    last = int(np.argmin(np.abs(np.abs(output - output[0]) - turns * TURN))) if turns else -1
    nominal = output[0] + (run.time - run.time[0]) * (output[last] - output[0]) / (run.time[last] - run.time[0])
    return replace(run, angle=nominal, error=output - nominal)


def _handle_spikes(passes: list[Pass], drop: bool, in_seconds: bool) -> tuple[list[Pass], list[Event]]:
    kept, events = [], []
    for run in passes:
        rows = find_spikes(run.error)
        for row in rows:
            degrees = float(run.angle[row] / RADIANS["deg"])
            time = float(run.time[row]) if in_seconds and run.time is not None else None
            events.append(Event("spike", f"output angle {degrees:.6g}°", "dropped" if drop else "kept", degrees, time))
        kept.append(run.part(np.delete(np.arange(run.angle.size), rows)) if drop and rows.size else run)
    return kept, events


def _spike_notes(spikes: Sequence[Event]) -> Iterator[str]:
    if spikes:
        places = ", ".join(f"{spike.angle_deg:.6g}°" for spike in spikes[:5]) + ", …" * (len(spikes) > 5)
        fate = "Dropped, as asked" if spikes[0].action == "dropped" else "Kept; --drop-spikes leaves spikes out"
        yield f"{len(spikes)} isolated {'spike' if len(spikes) == 1 else 'spikes'} at output angle {places}. {fate}."


def _direction(
    passes: list[Pass],
    curve: Curve,
    lines: Sequence[DriveLine],
    limited: Collection[Fraction],
    rule: StepGrid,
    detrend: bool,
) -> _Direction:
    notes: list[str] = []
    stretches = [in_order(p.angle / TURN, p.error) for p in passes]
    turns, error = joined(stretches)
    cover = _coverage(stretches, turns)
    setting, reading = setting_for(turns, error, cover, lines), 0
    if not curve.nominal:
        reading, note = best_reading(turns, error, setting, lines)
        notes += filter(None, [note])
    if reading:
        stretches = [in_order(t - reading * (e - error.mean()) / TURN, e) for t, e in stretches]
    elif curve.steady:
        stretches = [_at_fitted_speed(stretch, cover, lines) for stretch in stretches]
        stretches = [(t, e - e.mean()) for t, e in stretches]
    if reading or curve.steady:
        turns, error = joined(stretches)
        setting = setting_for(turns, error, cover, lines)

    fitted = harmonics(evened(setting), limited, detrend or curve.steady)
    level = error
    if fitted.slope:
        stretches = [(t, e - fitted.slope * (t - turns[0])) for t, e in stretches]
        turns, error = joined(stretches)
    elif drifts(turns, error, 1):
        notes.append(
            "The error drifts along the record, and that leaks into the lines. --detrend removes a straight line."
        )
    elif max(fitted.leaks.values(), default=0) > LEAK_NOTED_FROM * np.ptp(error):
        notes.append(
            "The curve does not close. A drift, or a line between the low orders, leaks into them; "
            "two turns would show which."
        )
    unsure = (size for slot, size in fitted.unsure.items() if fitted.values[slot].value is not None)
    if max(unsure, default=0) > LEAK_NOTED_FROM * np.ptp(error):
        notes.append("The curve is rough, which leaves close lines unsure in a record this short. Record two turns.")
    if cover.gaps:
        notes.append(
            say("The record has gaps ({gaps}); it covers {seen:.3g} of a revolution.", gaps=cover.gaps, seen=cover.seen)
        )
    values = fitted.values | curve_statistics((turns, error), cover, stretches, rule)
    trace = Trace(
        passes[0].direction, turns, error - error.mean(), values, fitted.lines, cover, stretches, passes[0].run
    )
    return _Direction(trace, notes, level, fitted)


def _coverage(stretches: Sequence[Stretch], turns: Array) -> Coverage:
    """Passes over the same angles add no density: they may sample the same points."""
    cover = coverage(turns)
    if len(stretches) == 1:
        return cover
    return replace(cover, points_per_turn=max(coverage(t).points_per_turn for t, _ in stretches))


def _at_fitted_speed(stretch: Stretch, cover: Coverage, lines: Sequence[DriveLine]) -> Stretch:
    """A wrong mean speed puts every order off, so correct it by the jointly fitted slope."""
    turns, error = stretch
    # In less than a turn, a slope cannot be told from the low orders, and the fit would only spoil the speed.
    for _ in range(3 if cover.whole_turns else 0):
        setting = setting_for(turns, error, cover, lines)
        slope = setting.equations.solve(trend=True).slope / setting.samples.span
        drift = slope * (turns - turns[0])
        turns, error = turns + drift / TURN, error - drift
    return turns, error


def _motion(run: Pass, curve: Curve, rule: StepGrid) -> dict[str, float]:
    if run.time is None or not curve.time_in_seconds or np.count_nonzero(np.diff(run.time) > 0) < run.time.size // 2:
        return {}
    nominal = run.angle if curve.nominal else run.angle - run.error
    return motion(run.time, nominal, run.error, rule.points_per_turn).summary()
