"""A lag between two angle channels adds lag × speed to the error. Fit it, or say what it may have done."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import TURN
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.findings import Name
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.kinematic.prepare.trimming import point_count
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.peaks import OVER_NOISE
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.smoothing import running_median

# A speed that varies by less than the first share is steady. By more than the second, there is more than one speed.
STEADY_WITHIN = 1e-4
SEVERAL_SPEEDS_FROM = 0.2
# Where the lag is neither stated nor shown, a pass allows for one sampling interval, and a fail for this at least.
USUAL_LAG_S = 1e-3
# A note says what lag would explain the lost motion, or a line, if that lag is under these.
NOTED_FOR_LOST_MOTION_S = 0.1
NOTED_FOR_A_LINE_S = 0.01

LAG = say(
    "a lag between the channels may be part of it; state it with {channel_lag}, or record runs at two speeds",
    channel_lag=Option("channel_lag", "TIME"),
)

ENOUGH_POINTS = 10_000
# The record is cut into so many blocks, whose errors are taken to be independent.
BLOCKS = 24
# One change of speed cannot check itself. The blocks but the largest must hold this share of what is known of the lag.
LEAST_IN_OTHER_BLOCKS = 0.05
# A change of speed is real if it outlasts so many points, and the stretch over which each speed is taken.
LASTS_FOR_POINTS = 6
# So many rows at each end of a pass may belong to the reversal beside it.
END_ROWS = 2


@dataclass(frozen=True)
class Lag:
    """`seconds` ± `standard_error` is the fit. The default is a record that cannot lag.

    `speed` is the output's mean speed, `ripple` the amplitude of that speed at each named order, and `speed_range` the
    range of its changes that can reach the error, all in rad/s. `interval` is the sampling interval, and `stated` the
    most that the stand says the lag to be.
    """

    speed: float = 0
    interval: float = 0
    seconds: float = 0
    standard_error: float = math.inf
    several_speeds: bool = False
    ripple: Mapping[float, float] = field(default_factory=dict)
    speed_range: float = 0
    stated: float | None = None

    @property
    def is_seen(self) -> bool:
        return abs(self.seconds) > (INTERVAL_SIGMAS + 1) * self.standard_error

    @property
    def most_seconds(self) -> float:
        """The largest lag that the fit allows."""
        return abs(self.seconds) + INTERVAL_SIGMAS * self.standard_error

    def doubt(self, sensitivity: float) -> Doubt:
        """For a figure that moves by `sensitivity` for each second of lag."""
        against_pass = against_fail = self.most_seconds
        if not self.is_seen:
            stated = self.stated
            against_pass = min(against_pass, self.interval if stated is None else stated)
            against_fail = min(against_fail, max(self.interval, USUAL_LAG_S) if stated is None else stated)
        return Doubt(more=against_pass * sensitivity, less=against_fail * sensitivity, reason=LAG)

    def doubt_of_lost_motion(self) -> Doubt:
        """A lag adds lag × speed in one direction, and takes as much away in the other.

        A slight ripple in the speed is too easily the encoder's own to rule out a lag that acts on the whole speed.
        """
        known = self if self.several_speeds or self.is_seen else replace(self, standard_error=math.inf)
        return known.doubt(2 * self.speed)


@dataclass(frozen=True, eq=False)
class _Points:
    """Of one direction, in the order recorded. `speed` is in rad/s, and each is taken over `window` of these points."""

    turns: Array
    error: Array
    speed: Array
    window: int


def fit_lag(
    judged: Sequence[Sequence[Pass]], with_ramps: Sequence[Sequence[Pass]], orders: Array, input_order: float
) -> Lag:
    """From the passes of each direction that are `judged`, or from the same `with_ramps` if those show it better."""
    lag = _regress(judged, orders, input_order)
    has_ramps = sum(map(point_count, with_ramps)) > sum(map(point_count, judged))
    if not has_ramps:
        return lag
    ramps = _regress(with_ramps, orders, input_order)
    if ramps.standard_error >= lag.standard_error:
        return lag
    return replace(lag, seconds=ramps.seconds, standard_error=ramps.standard_error, several_speeds=ramps.several_speeds)


def _regress(directions: Sequence[Sequence[Pass]], orders: Array, input_order: float) -> Lag:
    """The regression of the error on the speed, after each direction's level, drift and lines are taken out of both.

    Speed that ripples at a named order cannot be told from that line, and so says nothing of the lag.
    """
    points = [_points_with_speed(passes, input_order) for passes in directions]
    speeds = np.abs(np.concatenate([one.speed for one in points]))
    first_times = np.asarray(directions[0][0].time)[:1000]
    lag = Lag(speed=float(speeds.mean()), interval=float(np.median(np.diff(first_times))))
    speed_varies = speeds.std() > STEADY_WITHIN * lag.speed
    if not speed_varies or min(one.turns.size for one in points) < 4 * orders.size + BLOCKS:
        return lag

    error_fits = [fit_harmonics(one.turns, one.error, _orders_held(one, orders), trend=True) for one in points]
    speed_fits = [fit.with_values(one.speed) for fit, one in zip(error_fits, points, strict=True)]
    ripple = _ripple(speed_fits, lag.speed)
    lag = replace(lag, ripple=ripple, speed_range=2 * sum(ripple.values()))

    errors = np.concatenate([fit.residual for fit in error_fits])
    changes = np.concatenate([fit.residual for fit in speed_fits])
    # The noise of a counter or a clock is no change of speed, and would make any lag look small. So the changes that
    # last serve as the regression's instrument.
    each_lasting = [
        running_median(fit.residual, max(LASTS_FOR_POINTS, one.window))
        for fit, one in zip(speed_fits, points, strict=True)
    ]
    lasting = np.concatenate(each_lasting)
    information = float(changes @ lasting)
    if not information / lasting.size > max(changes.var() / 2, (STEADY_WITHIN * lag.speed) ** 2):
        return lag

    seconds = float(errors @ lasting) / information
    # The jackknife's standard error: from how far the fit moves when each block is left out.
    scores = _block_sums((errors - seconds * changes) * lasting)
    of_the_others = information - _block_sums(changes * lasting)
    is_in_one_block = of_the_others.min() < LEAST_IN_OTHER_BLOCKS * information
    lasting_range = max(float(np.ptp(one)) for one in each_lasting)
    return replace(
        lag,
        seconds=seconds,
        standard_error=math.inf if is_in_one_block else float(np.linalg.norm(scores / of_the_others)),
        several_speeds=lasting_range > SEVERAL_SPEEDS_FROM * lag.speed and not is_in_one_block,
        speed_range=lag.speed_range + lasting_range,
    )


def _block_sums(values: Array) -> Array:
    return np.array([block.sum() for block in np.array_split(values, BLOCKS)])


def _points_with_speed(passes: Sequence[Pass], input_order: float) -> _Points:
    """The speed is taken over an eighth of an input turn, and over less near the ends of a pass."""
    turns, error, speed = [], [], []
    window = 1
    for whole in passes:
        one = whole.part(slice(END_ROWS, -END_ROWS))
        assert one.time is not None
        count = one.angle.size
        points_per_input_turn = count * TURN / max(one.travel, 1e-12) / input_order
        usual_half = int(np.clip(points_per_input_turn / 16, 1, max(count // 200, 1)))
        stride = 1 + count // ENOUGH_POINTS
        window = max(window, 2 * usual_half // stride)

        rows = np.arange(1, count - 1, stride)
        half = np.minimum(usual_half, np.minimum(rows, count - 1 - rows))
        duration = np.maximum(one.time[rows + half] - one.time[rows - half], 1e-12)
        turns.append(one.angle[rows] / TURN)
        error.append(one.error[rows])
        speed.append((one.angle[rows + half] - one.angle[rows - half]) / duration)
    return _Points(np.concatenate(turns), np.concatenate(error), np.concatenate(speed), window)


def _orders_held(points: _Points, orders: Array) -> Array:
    """Those with nearly a whole cycle in the record, and clearly over two points in a cycle."""
    cycles = orders * np.ptp(points.turns)
    return np.asarray(orders[(cycles > 0.9) & (cycles < points.turns.size / 2.2)])


def _ripple(speed_fits: Sequence[HarmonicFit], mean_speed: float) -> dict[float, float]:
    """The speed's amplitude at each order, in the direction where it is largest. It is 0 if it is within the noise."""
    ripple: dict[float, float] = {}
    for fit in speed_fits:
        is_seen = fit.partial_amplitudes > OVER_NOISE * fit.lone_line_error + 1e-6 * mean_speed
        for order, amplitude in zip(fit.orders.tolist(), np.where(is_seen, fit.amplitudes, 0).tolist(), strict=True):
            ripple[order] = max(ripple.get(order, 0), amplitude)
    return ripple


def remove_lag(curve: Curve, seconds: float) -> Curve:
    """The nominal angle is the smooth channel, so it is the one that is moved in time."""
    assert curve.time is not None
    if not seconds:
        return curve
    shifts = []
    for start, end in pairwise([0, *curve.restarts, curve.angle.size]):
        time, angle = curve.time[start:end], curve.angle[start:end]
        # At the end of a run, where the lag would reach beyond it, the last shift that is known goes on.
        at = np.clip(time, time[0] - min(seconds, 0), time[-1] - max(seconds, 0))
        shifts.append(np.interp(at + seconds, time, angle) - np.interp(at, time, angle))
    shift = np.concatenate(shifts)
    return replace(curve, angle=curve.angle + shift, error=curve.error - shift)


def removed_lag_note(seconds: float, was_fitted: bool) -> str:
    if not was_fitted:
        return say("The stated lag of {lag:.3g} ms between the channels was removed.", lag=1e3 * abs(seconds))
    return say(
        "One channel lags the other by {lag:.3g} ms. That was fitted from the speeds, and removed.",
        lag=1e3 * abs(seconds),
    )


def possible_lag_notes(lag: Lag, values: Mapping[Name, Estimate]) -> Iterator[str]:
    """For each figure that a likely lag could make on its own, how much lag that would take."""
    if lag.several_speeds or lag.stated is not None:
        return
    for name, estimate in values.items():
        if name == "lost_motion":
            # The speed changes its sign between the directions.
            sensitivity, longest = 2 * lag.speed, NOTED_FOR_LOST_MOTION_S
        elif isinstance(name, str):
            continue
        else:
            sensitivity, longest = lag.ripple.get(float(name), 0), min(NOTED_FOR_A_LINE_S, lag.most_seconds)
        if estimate.value and estimate.value < sensitivity * longest:
            yield say(
                "A lag of {lag:.3g} ms between the channels would explain {what}. Runs at two speeds would show it.",
                lag=1e3 * estimate.value / sensitivity,
                what=say("the lost motion") if isinstance(name, str) else say("order {order:.5g}", order=float(name)),
            )
