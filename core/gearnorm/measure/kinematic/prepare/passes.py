"""From a curve to the passes that are judged: its channels in step, and against the nominal angle."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.base.yamlfile import UserData
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.acquire.inputs import read_measurement
from gearnorm.measure.kinematic.analyse.figures import Stretch, in_order, joined
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.needs.planning import MAX_TURNS
from gearnorm.measure.kinematic.prepare.angle_column import best_reading
from gearnorm.measure.kinematic.prepare.lag import Lag, fitted_lag, lag_notes, without_lag
from gearnorm.measure.kinematic.prepare.runs import Pass, split_runs
from gearnorm.measure.kinematic.prepare.sampling import Setting, setting_for
from gearnorm.measure.kinematic.prepare.spikes import handle_spikes, spike_notes
from gearnorm.measure.kinematic.stand import Setup, Stand
from gearnorm.measure.options import StandLike
from gearnorm.reading.opening import open_recording
from gearnorm.signal.coverage import Coverage, coverage

LAG_ROUNDS = 2


def curve_passes(
    drive: Drive, data: Any, stand: StandLike = None, **options: Any
) -> tuple[Curve, list[Pass], list[str]]:
    """A record as `check` reads it: the curve, its passes against the nominal angle, and the notes on both.

    Each pass is in the order recorded, in radians, with the error's own sign and level.
    """
    setup, notes = Stand.load(stand, UserData(options, "option")), list[str]()
    if not isinstance(data, Curve | Spectrum):
        with open_recording(data, setup) as recording, located(recording.name):
            data, notes = read_measurement(recording, drive, setup, setup.speed_rpm), list(recording.unsettled)
    if not isinstance(data, Curve):
        raise InputError("a spectrum has no phases. Give the error curve itself.")
    context = Context.of(Request(setup, drive))
    passes, own, _, removed = in_step(data, context)
    passes, spikes = handle_spikes(passes, (), setup.drop_spikes, data.time_in_seconds)
    notes, found = [*own, *notes, *spike_notes(spikes), *lag_notes(Lag(), removed, {})], dict[Pass, Pass]()
    for group in grouped(passes):
        moved, _, more = on_nominal_angle(group, data, context.lines)
        found |= dict(zip(group, moved, strict=True))
        notes += more
    return data, [found[one] for one in passes], list(dict.fromkeys(notes))


def grouped(passes: Sequence[Pass]) -> list[list[Pass]]:
    groups: dict[tuple[int | None, str], list[Pass]] = {}
    for one in passes:
        groups.setdefault((one.run, one.direction), []).append(one)
    return list(groups.values())


def in_step(curve: Curve, context: Context) -> tuple[list[Pass], list[str], Lag, float]:
    """The passes with their notes, what is known of the lag between two angle channels, and the lag taken out."""
    if float(np.ptp(curve.angle)) > MAX_TURNS * TURN:
        raise InputError(f"the record spans over {MAX_TURNS:,} output turns. Check the angle's unit.")
    if float(np.ptp(curve.error)) > TURN / 2 and not curve.nominal:
        raise InputError("the error spans over half a turn. Check the error's column and its unit.")
    setup, removed = context.stand, 0.0
    passes, notes = _passes(curve, setup)
    # Pulses are timed by one clock, and so cannot lag.
    exempt = curve.steady or curve.from_speed or setup.output_pulses or setup.output_edges
    if exempt or not (curve.nominal and curve.time_in_seconds) or any(one.time is None for one in passes):
        return passes, notes, Lag(), 0
    orders = np.array([float(line.order) for line in context.lines])
    for tries in range(LAG_ROUNDS + 1):
        lag = fitted_lag(grouped(passes), orders, abs(float(context.drive.ratio)))
        if tries == LAG_ROUNDS or not (lag.several_speeds and lag.is_seen):
            break
        removed += lag.seconds
        passes, notes = _passes(without_lag(curve, removed), setup)
    return passes, notes, lag, removed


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
    if setup.direction:
        if not (passes := [p for p in passes if p.direction == setup.direction]):
            raise InputError("the record runs in one direction only. Leave out --direction.")
        notes.append(say("Only the {direction} direction was judged, as asked.", direction=setup.direction))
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


def on_nominal_angle(
    passes: list[Pass], curve: Curve, lines: Sequence[DriveLine]
) -> tuple[list[Pass], Setting, list[str]]:
    """The passes of one direction with their angle put right, their samples ready to be fitted, and a note on that."""
    stretches = stretches_of(passes)
    turns, error = joined(stretches)
    cover = _coverage(stretches, turns)
    setting = setting_for(turns, error, cover, lines)
    reading, note = (0, None) if curve.nominal else best_reading(turns, error, setting, lines)
    if reading:
        passes = [replace(p, angle=p.angle - reading * (p.error - error.mean()), reading=reading) for p in passes]
    elif curve.steady:
        passes = [_at_fitted_speed(one, cover, lines) for one in passes]
    if reading or curve.steady:
        setting = setting_for(*joined(stretches_of(passes)), cover, lines)
    return passes, setting, [note] if note else []


def stretches_of(passes: Sequence[Pass]) -> list[Stretch]:
    return [in_order(one.angle / TURN, one.error) for one in passes]


def _coverage(stretches: Sequence[Stretch], turns: Array) -> Coverage:
    """Passes over the same angles add no density: they may sample the same points."""
    cover = coverage(turns)
    if len(stretches) == 1:
        return cover
    return replace(cover, points_per_turn=max(coverage(t).points_per_turn for t, _ in stretches))


def _at_fitted_speed(run: Pass, cover: Coverage, lines: Sequence[DriveLine]) -> Pass:
    """A wrong mean speed puts every order off, so correct it by the jointly fitted slope."""
    # In less than a turn, a slope cannot be told from the low orders, and the fit would only spoil the speed.
    for _ in range(3 if cover.whole_turns else 0):
        setting = setting_for(*stretches_of([run])[0], cover, lines)
        drift = setting.with_trend.slope / setting.samples.span * (run.angle - run.angle.min()) / TURN
        run = replace(run, angle=run.angle + drift, error=run.error - drift)
    return replace(run, error=run.error - run.error.mean())
