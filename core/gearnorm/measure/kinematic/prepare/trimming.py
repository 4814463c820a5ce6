"""Cut from each pass what is no steady turning: jogs, standstill, run-up, pauses and the take-up of backlash."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import MIN_POINTS
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.coverage import WHOLE, weighted_median
from gearnorm.signal.segments import change_rows

# Shares of the steady speed. An end of a pass is run-up if it starts below the first, until it reaches the second.
RUN_UP_BELOW = 0.5
RUN_UP_UNTIL = 0.9
# Radians. Beyond this a slow start is no run-up, but a part of the test at another speed.
MAX_RUN_UP = TURN / 4
# With one encoder, time stands in for the input's angle. A slow end is then an error of its own, so more of it goes.
ONE_ENCODER_RUN_UP_BELOW = 0.8
ONE_ENCODER_RUN_UP_UNTIL = 1.0
# Speed is taken over a 200th of a pass, and over this many points at least.
SPEED_WINDOWS_PER_PASS = 200
MIN_SPEED_WINDOW = 4

# An angle that keeps one value for this many times as long as usual has paused.
PAUSE_DWELLS = 20
# Points. A movement the wrong way at an end of a pass is left in if it is no longer than this.
MAX_IGNORED_JOG = 2

# Backlash at the start of a pass is looked for within this angle (5°, in radians), and within this many points.
MAX_BACKLASH = TURN / 72
MAX_TAKE_UP_POINTS = 100_000
# Shares of the backlash. A pass that starts beyond the first is on its own flank already. Otherwise it gets there at
# the second, and the third is cut as a margin if that comes sooner than the angle has travelled the backlash.
STARTS_ON_FLANK = 0.98
REACHES_FLANK = 0.9
FLANK_MARGIN = 0.15
# Radians. No drive creeps for longer after a reversal.
MAX_CREEP = TURN / 18
# The first step of the error is a jump if it is this many times the largest in so many rows after it.
JUMP_OVER_STEPS = 3
FIRST_ROWS = 500


def point_count(passes: Sequence[Pass]) -> int:
    return sum(one.angle.size for one in passes)


def trim_passes(passes: list[Pass], one_encoder: bool, keep_run_up: bool) -> tuple[list[Pass], list[str]]:
    """The consecutive passes of one run, trimmed, and notes on what was cut."""
    # Rows that were taken at rest show that the rows are a clock, even if the file has no time.
    has_clock = any(
        one.time is not None or _points_at_rest(one.angle) or _points_at_rest(one.angle[::-1]) for one in passes
    )
    steady = [_steady_part(one, one_encoder, drop_run_up=has_clock and not keep_run_up) for one in passes]
    notes = []
    if dropped := point_count(passes) - point_count(steady):
        turns = (sum(one.travel for one in passes) - sum(one.travel for one in steady)) / TURN
        notes.append(
            say(
                "Standstill and run-up were dropped: {dropped:,} points, {turns:.3g} output turn.",
                dropped=dropped,
                turns=max(turns, 0),
            )
        )

    reversal_angles = [float(one.angle[0]) for one in passes]
    on_flank = [steady[0]]
    # A record may begin inside the play, which shows if the way back passes its start.
    if len(steady) > 1 and steady[1].angle.min() < reversal_angles[0] < steady[1].angle.max():
        on_flank = [_drop_take_up(steady[0], steady[1], reversal_angles[0])]
    for (previous, current), reversal_angle in zip(pairwise(steady), reversal_angles[1:], strict=True):
        on_flank.append(_drop_soft_take_up(_drop_take_up(current, previous, reversal_angle), previous))
    if dropped := point_count(steady) - point_count(on_flank):
        notes.append(say("The take-up of backlash after a reversal was dropped: {dropped:,} points.", dropped=dropped))
    return on_flank, notes


def _steady_part(whole: Pass, one_encoder: bool, drop_run_up: bool) -> Pass:
    moving = _drop_jogs(whole)
    moving = _cut(moving, slice(initial_take_up(moving), None))
    if not drop_run_up:
        return _drop_standstill(moving)
    if one_encoder:
        return _drop_standstill(_drop_run_up(_longest_without_pause(moving), one_encoder))
    steady = _drop_standstill(_drop_run_up(moving, one_encoder))
    # With two encoders a slow end is still the drive's error, so it goes only if a whole turn is left without it.
    return steady if steady.travel >= WHOLE * TURN else _drop_standstill(moving)


def _cut(whole: Pass, rows: slice | np.ndarray) -> Pass:
    """These rows of a pass, or all of it if they are too few to judge or do not move."""
    part = whole.part(rows)
    return part if part.angle.size >= MIN_POINTS and part.travel else whole


def _drop_jogs(one: Pass) -> Pass:
    """The pass from its hindmost point to its foremost."""
    progress = one.angle * np.sign(one.angle[-1] - one.angle[0])
    jog_at_start = int(np.argmin(progress))
    jog_at_end = int(np.argmax(progress[::-1]))
    start = jog_at_start if jog_at_start > MAX_IGNORED_JOG else 0
    end = progress.size - jog_at_end if jog_at_end > MAX_IGNORED_JOG else None
    return _cut(one, slice(start, end))


def _drop_standstill(one: Pass) -> Pass:
    """The pass without the rest at either end, and with only the first point of each pause."""
    end = one.angle.size - _points_at_rest(one.angle[::-1])
    one = _cut(one, slice(_points_at_rest(one.angle), end))
    changes = change_rows(one.angle)
    dwells = np.diff(changes, append=one.angle.size)
    paused = np.repeat(dwells > PAUSE_DWELLS * np.median(dwells), dwells)
    paused[changes] = False
    return _cut(one, ~paused) if paused.any() else one


def _points_at_rest(angle: Array) -> int:
    """How many points at the start lie within half a usual step of the first, or 0 if that is no standstill."""
    steps = np.abs(np.diff(angle))
    moves = steps[steps > 0]
    half_step = weighted_median(moves, moves) / 2
    count = int(np.argmax(np.abs(angle - angle[0]) > half_step))
    first_steps = np.diff(angle[:count])
    creeps_on = (first_steps > 0).all() or (first_steps < 0).all()
    # A coarse counter that is read often holds each count for a while, without standing still.
    move_rows = np.flatnonzero(steps > half_step)
    usual_dwell = float(np.median(np.diff(move_rows))) if move_rows.size > 2 else 1
    return count if count > 3 * usual_dwell + 1 and not creeps_on else 0


@dataclass(frozen=True, eq=False)
class _Speeds:
    """`local[i]` is the speed from point i to point i + `window`. `steady` is their median, weighted by travel."""

    local: Array
    steady: float
    window: int


def _clock(one: Pass) -> Array:
    """The time of each point, or else its row."""
    return np.arange(one.angle.size, dtype=float) if one.time is None else one.time


def _change_over(values: Array, window: int) -> Array:
    return np.abs(values[window:] - values[:-window])


def _speed_over(angle: Array, clock: Array, window: int) -> Array:
    return _change_over(angle, window) / np.maximum(_change_over(clock, window), 1e-30)


def _speeds(angle: Array, clock: Array) -> _Speeds:
    window = max(MIN_SPEED_WINDOW, angle.size // SPEED_WINDOWS_PER_PASS)
    local = _speed_over(angle, clock, window)
    return _Speeds(local, steady=weighted_median(local, _change_over(angle, window)), window=window)


def _longest_without_pause(one: Pass) -> Pass:
    """The longest stretch that never slows down much. With one encoder, a pause would count as gear error."""
    speeds = _speeds(one.angle, _clock(one))
    slow_rows = np.flatnonzero(speeds.local < RUN_UP_BELOW * speeds.steady) + speeds.window // 2
    bounds = np.concatenate([[0], slow_rows, [one.angle.size]])
    longest = int(np.argmax(np.diff(bounds)))
    return _cut(one, slice(bounds[longest], bounds[longest + 1]))


def _drop_run_up(one: Pass, one_encoder: bool) -> Pass:
    clock = _clock(one)
    run_up = _run_up_points(one.angle, clock, one_encoder)
    run_down = _run_up_points(one.angle[::-1], clock[::-1], one_encoder)
    return _cut(one, slice(run_up, one.angle.size - run_down))


def _run_up_points(angle: Array, clock: Array, one_encoder: bool) -> int:
    """How many points at the start are taken before the speed is steady."""
    slow_share = ONE_ENCODER_RUN_UP_BELOW if one_encoder else RUN_UP_BELOW
    steady_share = ONE_ENCODER_RUN_UP_UNTIL if one_encoder else RUN_UP_UNTIL
    speeds = _speeds(angle, clock)
    first_window_is_fast = speeds.local[0] >= slow_share * speeds.steady
    # Points that come from pulses are sparse where the shaft is slow, so a short run-up shows only in the first few.
    brief_speeds = _speed_over(angle, clock, MIN_SPEED_WINDOW)
    first_points_are_fast = brief_speeds[0] >= slow_share / 2 * np.quantile(brief_speeds, 0.25)
    if first_window_is_fast and first_points_are_fast:
        return 0

    count = int(np.argmax(speeds.local >= steady_share * speeds.steady))
    if one_encoder:
        return count + count // 4 + speeds.window  # with a margin of a quarter, and one window
    count = min(count, int(np.count_nonzero(np.abs(angle[:count] - angle[0]) < MAX_RUN_UP)))
    return max(count, MIN_SPEED_WINDOW) if first_window_is_fast else count


def initial_take_up(one: Pass) -> int:
    """How many points at the start are taken before the output has made half of the input's way."""
    travel = np.abs(one.angle[:MAX_TAKE_UP_POINTS] - one.angle[0])
    beyond_backlash = np.flatnonzero(travel >= MAX_BACKLASH)
    if beyond_backlash.size:
        travel = travel[: beyond_backlash[0]]
    error_change = np.abs(one.error[: travel.size] - one.error[0])
    # While the output stands, the error changes by as much as the angle does, with either sign.
    standing_rows = np.flatnonzero(np.abs(error_change - travel) < travel / 2)
    if not standing_rows.size:
        return int(_closes_in_first_step(one))
    count = int(standing_rows[-1]) + 1
    mostly_standing = standing_rows.size > np.count_nonzero(travel[:count]) / 2
    return count if mostly_standing or _points_at_rest(one.angle) else 0


def _closes_in_first_step(one: Pass) -> bool:
    """Whether the error jumps after the first row alone, and by no more than the angle moves."""
    changes = np.abs(np.diff(one.error[:FIRST_ROWS]))
    return bool(JUMP_OVER_STEPS * changes[1:].max() < changes[0] <= abs(one.angle[1] - one.angle[0]))


def _drop_soft_take_up(one: Pass, opposite: Pass) -> Pass:
    """An elastic drive creeps on to its other flank. That is dropped if a whole turn is left without it.

    The error is taken to have settled at twice the angle in which it makes nine tenths of its way.
    """
    shared = (one.angle >= opposite.angle.min()) & (one.angle <= opposite.angle.max())
    if opposite.direction == one.direction or not shared[0]:
        return one
    offset = _offset_from(opposite, one)
    gap = float(np.median(offset[shared]))
    crossed = offset * np.sign(gap)
    if crossed[0] >= REACHES_FLANK * abs(gap):
        return one
    travel = np.abs(one.angle - one.angle[0])
    settled = 2 * travel[np.argmax(crossed >= REACHES_FLANK * abs(gap))]
    if settled > MAX_CREEP or one.travel - settled < WHOLE * TURN:
        return one
    return _cut(one, slice(int(np.argmax(travel >= settled)), None))


def _offset_from(opposite: Pass, one: Pass) -> Array:
    """The pass's error less that of the opposite one at the same angles."""
    order = np.argsort(opposite.angle)
    return np.asarray(one.error - np.interp(one.angle, opposite.angle[order], opposite.error[order]))


def _drop_take_up(one: Pass, opposite: Pass, reversal_angle: float) -> Pass:
    """Drop the start of a pass while its error is still crossing from the level of the `opposite` flank to its own."""
    shared = (one.angle >= opposite.angle.min()) & (one.angle <= opposite.angle.max())
    if opposite.direction == one.direction or not shared.any():
        return one
    offset = _offset_from(opposite, one)
    travel = np.abs(one.angle - reversal_angle)

    # The backlash varies round the turn, so its median is taken again over the 2 % of the pass just beyond the take-up.
    gap = float(np.median(offset[shared]))
    just_beyond = (travel > 1.5 * abs(gap)) & (travel < 1.5 * abs(gap) + one.travel / 50)
    if just_beyond.any():
        gap = float(np.median(offset[just_beyond]))
    backlash = abs(gap)
    crossed = offset * np.sign(gap)

    on_flank = (crossed >= REACHES_FLANK * backlash) | (travel > 2 * backlash)
    if (on_flank[0] and travel[0] > backlash) or crossed[0] >= STARTS_ON_FLANK * backlash:
        return one
    take_up_travel = travel[np.argmax(on_flank)]
    if take_up_travel < backlash:
        take_up_travel += FLANK_MARGIN * backlash
    return _cut(one, slice(int(np.argmax(travel >= take_up_travel)), None))
