"""From a curve to its passes, with the lag between its channels taken out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.needs.planning import MAX_TURNS
from gearnorm.measure.kinematic.prepare.lag import Lag, remove_lag, removed_lag_note
from gearnorm.measure.kinematic.prepare.lag_fit import fit_lag, usual_step
from gearnorm.measure.kinematic.prepare.runs import split_runs
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.kinematic.prepare.smooth_clock import with_smooth_clock
from gearnorm.measure.kinematic.stand import Stand

# The lag is fitted to first order, so it is taken out and fitted again up to this many times.
LAG_ROUNDS = 2
# A fitted lag agrees with a stated one up to this many times it, since a stated figure is a round one.
STATED_WITHIN = 1.2


@dataclass(frozen=True, eq=False)
class PreparedCurve:
    """The `passes` of a `curve`, in the order recorded. `lag` is what may remain after `removed_lag_s`."""

    curve: Curve
    passes: list[Pass]
    notes: list[str]
    lag: Lag
    removed_lag_s: float = 0


def prepare_passes(curve: Curve, context: Context) -> PreparedCurve:
    """Cut the curve into passes. If several speeds show a lag between its channels, take that out and cut again."""
    if np.ptp(curve.angle) > MAX_TURNS * TURN:
        raise InputError(f"the record spans over {MAX_TURNS:,} output turns. Check the angle's unit.")
    if np.ptp(curve.error) > TURN / 2 and not curve.nominal:
        raise InputError("the error spans over half a turn. Check the error's column and its unit.")
    stand = context.stand
    if context.drive.travel_mm_per_turn and not curve.steady:
        # No later turn passes the same stretch of a rack, so what lies in the run-up has to be judged there.
        stand = stand.model_copy(update={"keep_run_up": True})
    passes, notes = _split(curve, stand)
    if stand.late_channel and stand.channel_lag_s is None:
        raise InputError("say by how much that channel is late, with {lag}.", lag=Option("channel_lag", "TIME"))
    has_clock = curve.time_in_seconds and all(one.time is not None for one in passes)
    if not _may_lag(curve, stand):
        return PreparedCurve(curve, passes, notes, Lag())
    if has_clock:
        return _without_lag(with_smooth_clock(curve), stand, context)
    if stand.late_channel and stand.channel_lag_s:
        raise InputError(
            "a lag can be taken out only with a rising clock in seconds. Give {time}, or leave out {late}.",
            time=Option("time"),
            late=Option("late_channel"),
        )
    speed = (context.request.conditions.speed_rpm or 0) / 60 * TURN / context.input_order
    return PreparedCurve(curve, passes, notes, Lag(usual_step([passes]), speed, stated=stand.channel_lag_s))


def _without_lag(curve: Curve, stand: Stand, context: Context) -> PreparedCurve:
    """A lag is taken out if the stand states it with its sign, or if several speeds show one that the stand allows."""
    orders = np.array([float(line.order) for line in context.lines])
    stated, left_open = 0.0, stand.channel_lag_s
    if stand.late_channel and left_open:
        stated, left_open = (left_open if stand.late_channel == "input" else -left_open), 0

    fitted = 0.0
    for rounds_left in range(LAG_ROUNDS, -1, -1):
        shifted = remove_lag(curve, stated + fitted)
        passes, notes = _split(shifted, stand)
        with_ramps, _ = _split(shifted, stand.model_copy(update={"keep_run_up": True}))
        lag = fit_lag(by_direction(passes), by_direction(with_ramps), orders, context.input_order)
        # What changes with the speed by more than the stand's lag could is the drive's own.
        is_allowed = left_open is None or abs(fitted + lag.seconds) <= STATED_WITHIN * left_open
        if not (rounds_left and lag.is_seen and is_allowed):
            break
        fitted += lag.seconds
    if stated or fitted:
        notes.append(removed_lag_note(stated + fitted, was_fitted=bool(fitted)))
    return PreparedCurve(curve, passes, notes, replace(lag, stated=left_open), stated + fitted)


def by_direction(passes: Sequence[Pass]) -> list[list[Pass]]:
    """A group for each direction of each run."""
    groups: dict[tuple[int | None, str], list[Pass]] = {}
    for one in passes:
        groups.setdefault((one.run, one.direction), []).append(one)
    return list(groups.values())


def _may_lag(curve: Curve, stand: Stand) -> bool:
    """Whether two angle channels were logged against a clock, or the stand states a lag.

    Pulses are timed by one clock, and so cannot lag.
    """
    if stand.output_pulses or stand.output_edges or curve.steady or curve.from_speed:
        return False
    has_clock = curve.clock_was_dropped or curve.time is not None
    return bool(stand.channel_lag_s) or (curve.nominal and has_clock)


def _split(curve: Curve, stand: Stand) -> tuple[list[Pass], list[str]]:
    """The passes that are to be judged, and the notes on them."""
    runs = split_runs(curve, stand.keep_run_up)
    passes = runs.passes
    notes = [*curve.notes, *runs.notes]
    if curve.backward:
        backward = split_runs(curve.backward, stand.keep_run_up).passes
        if any(one.direction == "backward" for one in (*passes, *backward)):
            raise InputError(
                "the record has a column for each direction, yet its angle reverses. Give one {error}.",
                error=Option("error"),
            )
        passes = passes + [replace(one, direction="backward") for one in backward]
    if curve.steady:
        passes = [_at_mean_speed(one) for one in passes]
    if stand.direction:
        passes = [one for one in passes if one.direction == stand.direction]
        if not passes:
            raise InputError(
                "the record runs in one direction only. Leave out {direction}.", direction=Option("direction")
            )
        notes.append(say("Only the {direction} direction was judged, as asked.", direction=stand.direction))
    return passes, notes


def _at_mean_speed(one: Pass) -> Pass:
    """With one encoder, the nominal angle is the time × the pass's own mean speed."""
    assert one.time is not None
    output = one.angle + one.error
    travel = np.abs(output - output[0])
    # Over whole turns most of the error cancels, which gives the better first guess at that speed.
    whole_turns = int(travel[-1] / TURN)
    last = int(np.argmin(np.abs(travel - whole_turns * TURN))) if whole_turns else -1
    speed = (output[last] - output[0]) / (one.time[last] - one.time[0])
    nominal = output[0] + (one.time - one.time[0]) * speed
    return replace(one, angle=nominal, error=output - nominal)
