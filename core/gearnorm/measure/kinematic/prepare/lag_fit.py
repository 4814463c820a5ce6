"""Fit the lag between two channels from the changes of speed that the stand commanded: ramps, and several speeds.

Other changes of speed cannot show it. A short dip may come from a tight spot in the drive, which is an error of its
own, and a ripple at a named order cannot be told from that line. A clock's faults only look like changes of speed.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.prepare.lag import Lag
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.peaks import OVER_NOISE
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.smoothing import running_median

# A speed that varies by less than the first share is steady. By more than the second, there is more than one speed.
STEADY_WITHIN = 1e-4
SEVERAL_SPEEDS_FROM = 0.2
# Speeds from this share of the highest are high.
HIGH_SPEEDS_FROM = 0.7
# A ramp ends at this share of its pass's usual speed.
RAMP_UNTIL = 0.95
# A change of speed is real if it outlasts so many points, and the stretch over which each speed is taken.
LASTS_FOR_POINTS = 6
# So many rows at each end of a pass may belong to the reversal beside it.
END_ROWS = 2

ENOUGH_POINTS = 10_000
# The record is cut into so many blocks, whose errors are taken to be independent.
BLOCKS = 24
# One change of speed cannot check itself. The blocks but the largest must hold this share of what is known of the lag.
LEAST_IN_OTHER_BLOCKS = 0.05


@dataclass(frozen=True, eq=False)
class _Points:
    """Of one direction, in the order recorded.

    `speed` is in rad/s. `lasting` is the same without its noise, and `commanded` without its short dips too.
    """

    turns: Array
    error: Array
    speed: Array
    lasting: Array
    commanded: Array

    def only(self, kept: np.ndarray) -> "_Points":
        return _Points(self.turns[kept], self.error[kept], self.speed[kept], self.lasting[kept], self.commanded[kept])


def fit_lag(
    judged: Sequence[Sequence[Pass]], with_ramps: Sequence[Sequence[Pass]], orders: Array, input_order: float
) -> Lag:
    """What the speed does in the passes of each direction that are `judged`, and the lag from those `with_ramps`."""
    points = [_points_of(passes, input_order) for passes in judged]
    speed = float(np.abs(np.concatenate([one.commanded for one in points])).mean())
    lag = Lag(step=usual_step(judged), speed=speed)
    # An input that stands still, as a dead encoder's does, has no orders to ripple at.
    points = [one for one in points if np.ptp(one.turns)]
    if any(np.ptp(one.speed) > STEADY_WITHIN * speed for one in points):
        ripple = _ripple([_fit_lines(one, one.speed, orders) for one in points], speed)
        speed_range = max(2 * sum(ripple.values()), *(float(np.ptp(one.lasting)) for one in points))
        lag = replace(lag, ripple=ripple, speed_range=speed_range)

    points = [_points_of(passes, input_order) for passes in with_ramps]
    if not _can_show_lag(points, orders, SEVERAL_SPEEDS_FROM * speed):
        return lag
    seconds, standard_error = _regress(points, orders)

    # A lag is in proportion to the speed, and friction is not. So the slope at the highest speeds alone must agree.
    fast = [one.only(np.abs(one.commanded) >= HIGH_SPEEDS_FROM * np.abs(one.commanded).max()) for one in points]
    if _can_show_lag(fast, orders, SEVERAL_SPEEDS_FROM * speed):
        when_fast, its_error = _regress(fast, orders)
        standard_error = math.hypot(standard_error, max(abs(when_fast - seconds) - its_error, 0) / INTERVAL_SIGMAS)
    return replace(lag, seconds=seconds, standard_error=standard_error)


def _can_show_lag(points: Sequence[_Points], orders: Array, least_change: float) -> bool:
    has_several_speeds = any(np.ptp(one.commanded) > least_change for one in points)
    least_points = 4 * orders.size + BLOCKS
    return has_several_speeds and all(one.turns.size >= least_points and np.ptp(one.turns) for one in points)


def usual_step(directions: Sequence[Sequence[Pass]]) -> float:
    """The angle from one row to the next, in radians."""
    passes = [one for direction in directions for one in direction]
    return sum(one.travel for one in passes) / sum(one.angle.size - 1 for one in passes)


def _regress(points: Sequence[_Points], orders: Array) -> tuple[float, float]:
    """The slope of the error against the speed and its standard error, with the commanded speed as the instrument.

    Each direction's level, drift and lines are taken out first.
    """
    fits = [_fit_lines(one, one.error, orders) for one in points]
    errors = np.concatenate([fit.residual for fit in fits])

    def without_lines(each: Iterable[Array]) -> Array:
        return np.concatenate([fit.with_values(values).residual for fit, values in zip(fits, each, strict=True)])

    changes = without_lines(one.speed for one in points)
    instrument = without_lines(one.commanded for one in points)
    information = float(changes @ instrument)
    of_the_others = information - _block_sums(changes * instrument)
    if not (information > 0 and of_the_others.min() > LEAST_IN_OTHER_BLOCKS * information):
        return 0, math.inf
    seconds = float(errors @ instrument) / information
    # The jackknife's standard error: from how far the fit moves when each block is left out.
    scores = _block_sums((errors - seconds * changes) * instrument)
    return seconds, float(np.linalg.norm(scores / of_the_others))


def _block_sums(values: Array) -> Array:
    return np.array([block.sum() for block in np.array_split(values, BLOCKS)])


def _points_of(passes: Sequence[Pass], input_order: float) -> _Points:
    each = [_points_of_pass(one.part(slice(END_ROWS, -END_ROWS)), input_order) for one in passes]
    return _Points(
        turns=np.concatenate([one.turns for one in each]),
        error=np.concatenate([one.error for one in each]),
        speed=np.concatenate([one.speed for one in each]),
        lasting=np.concatenate([one.lasting for one in each]),
        commanded=np.concatenate([one.commanded for one in each]),
    )


def _points_of_pass(one: Pass, input_order: float) -> _Points:
    """The speed is taken over an eighth of an input turn, and over less near the ends of the pass."""
    assert one.time is not None
    count = one.angle.size
    points_per_input_turn = count * TURN / max(one.travel, 1e-12) / input_order
    usual_half = int(np.clip(points_per_input_turn / 16, 1, max(count // 200, 1)))
    stride = 1 + count // ENOUGH_POINTS
    rows = np.arange(1, count - 1, stride)
    half = np.minimum(usual_half, np.minimum(rows, count - 1 - rows))
    duration = np.maximum(one.time[rows + half] - one.time[rows - half], 1e-12)
    speed = (one.angle[rows + half] - one.angle[rows - half]) / duration
    lasting = running_median(speed, max(LASTS_FOR_POINTS, 2 * usual_half // stride))
    return _Points(one.angle[rows] / TURN, one.error[rows], speed, lasting, _commanded(lasting))


def _commanded(speed: Array) -> Array:
    """A pass's speed on the ramps at its ends, and between them the speeds that it holds for an eighth of the pass."""
    blocks = np.array_split(speed, min(BLOCKS, speed.size))
    held = running_median(np.array([np.median(block) for block in blocks]), BLOCKS // 8)
    commanded = np.repeat(held, [block.size for block in blocks])
    is_up_to_speed = np.abs(speed) >= RAMP_UNTIL * np.abs(commanded)
    start, end = int(np.argmax(is_up_to_speed)), speed.size - int(np.argmax(is_up_to_speed[::-1]))
    return np.concatenate([speed[:start], commanded[start:end], speed[end:]])


def _fit_lines(points: _Points, values: Array, orders: Array) -> HarmonicFit:
    """Of those orders with nearly a whole cycle in the record, and clearly over two points in a cycle."""
    cycles = orders * np.ptp(points.turns)
    return fit_harmonics(points.turns, values, orders[(cycles > 0.9) & (cycles < points.turns.size / 2.2)], trend=True)


def _ripple(speed_fits: Sequence[HarmonicFit], mean_speed: float) -> dict[float, float]:
    """The speed's amplitude at each order, in the direction where it is largest. It is 0 if it is within the noise."""
    ripple: dict[float, float] = {}
    for fit in speed_fits:
        is_seen = fit.partial_amplitudes > OVER_NOISE * fit.lone_line_error + 1e-6 * mean_speed
        for order, amplitude in zip(fit.orders.tolist(), np.where(is_seen, fit.amplitudes, 0).tolist(), strict=True):
            ripple[order] = max(ripple.get(order, 0), amplitude)
    return ripple
