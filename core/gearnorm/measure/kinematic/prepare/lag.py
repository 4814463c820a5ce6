"""A lag between two angle channels adds lag × speed to the error. Fit it, or say what it may have done."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.prepare.runs import Pass
from gearnorm.signal.harmonic_fit import Samples
from gearnorm.signal.scatter import COVERAGE

# A speed that varies by less than the first share is steady. By more than the second, there is more than one speed.
STEADY_WITHIN = 1e-4
SPEEDS_FROM = 0.2
# Where the record cannot show the lag, a pass allows for the lesser of this and one sampling interval, and a fail for
# the greater.
USUAL_LAG_S = 1e-3
# A note says what lag would explain the lost motion if it is under this, and a line if it is under a tenth of it.
NOTED_UP_TO_S = 0.1
ENOUGH_POINTS = 10_000
BLOCKS = 24


@dataclass(frozen=True)
class Lag:
    """`seconds` ± `error` is the fit. `ripple` holds the lines of the speed, and `sway` its whole range, in rad/s."""

    speed: float = 0
    interval: float = 0
    seconds: float = 0
    error: float = np.inf
    several_speeds: bool = False
    ripple: dict[float, float] = field(default_factory=dict)
    sway: float = 0

    @property
    def is_seen(self) -> bool:
        return abs(self.seconds) > (COVERAGE + 1) * self.error

    def doubts(self, ripple: float) -> Iterator[Doubt]:
        """For a figure that moves by `ripple` for each second of lag."""
        most = abs(self.seconds) + COVERAGE * self.error
        more, less = (most if self.is_seen else min(most, end) for end in sorted([self.interval, USUAL_LAG_S]))
        if ripple:
            reason = say(
                "the speed ripples, so a lag between the channels may be part of it; record runs at two speeds"
            )
            yield Doubt(more * ripple, reason, less * ripple)


def fitted_lag(groups: Sequence[Sequence[Pass]], orders: Array, input_order: float) -> Lag:
    """`groups` are the passes that share a level. Only speed that no line of theirs can stand for shows the lag."""
    tables = [np.hstack([_with_speed(one, input_order) for one in group]) for group in groups]
    speeds = np.abs(np.concatenate([table[2] for table in tables]))
    lag = Lag(float(speeds.mean()), float(np.median(np.diff(np.asarray(groups[0][0].time)[:1000]))))
    if (
        not speeds.std() > STEADY_WITHIN * lag.speed
        or min(table.shape[1] for table in tables) < 4 * orders.size + BLOCKS
    ):
        return lag
    left, spread, ripple = [], 0.0, dict[float, float]()
    for table in tables:
        rows = np.argsort(table[0], kind="stable")
        held = orders[(orders * np.ptp(table[0]) > 0.9) & (orders * np.ptp(table[0]) < rows.size / 2.2)]
        error, speed = (Samples(table[0][rows], column[rows] - column.mean()) for column in table[1:])
        fits = [one.equations(held).solve(trend=True) for one in (error, speed)]
        left.append(np.array([error.residual(fits[0]), speed.residual(fits[1])])[:, np.argsort(rows)])
        for order, size, needed in zip(held.tolist(), fits[1].amplitudes.tolist(), fits[1].needed, strict=True):
            ripple[order] = max(ripple.get(order, 0), size * (needed > 5 * fits[1].lone_error + 1e-6 * lag.speed))
        spread = max(spread, float(np.ptp([part.mean() for part in np.array_split(table[2], BLOCKS)])))
    errors, changes = np.hstack(left)
    lag = replace(lag, ripple=ripple, sway=2 * sum(ripple.values()))
    # The noise of a counter or a clock is no change of speed, and would make any lag look small.
    smooth = np.mean([part.mean() ** 2 for part in np.array_split(changes, changes.size // 32 + 1)])
    if not smooth > max(changes.var() / 4, (STEADY_WITHIN * lag.speed) ** 2):
        return lag
    seconds = float(errors @ changes / (changes @ changes))
    pulls = [part.sum() for part in np.array_split((errors - seconds * changes) * changes, BLOCKS)]
    lag = replace(lag, seconds=seconds, error=float(np.linalg.norm(pulls) / (changes @ changes)))
    return replace(
        lag, several_speeds=spread > SPEEDS_FROM * lag.speed, sway=lag.sway + float(np.ptp(changes)) * lag.is_seen
    )


def _with_speed(run: Pass, input_order: float) -> Array:
    """Turns, error and speed, the last over an eighth of an input turn. The ends of a pass are left out."""
    assert run.time is not None
    count = run.angle.size
    half = int(np.clip(count * TURN / max(run.travel, 1e-12) / input_order / 16, 1, max(count // 50, 1)))
    rows = np.arange(half + count // 50, count - half - count // 50, 1 + count // ENOUGH_POINTS)
    taken = np.maximum(run.time[rows + half] - run.time[rows - half], 1e-12)
    return np.array(
        [run.angle[rows] / TURN, run.error[rows], (run.angle[rows + half] - run.angle[rows - half]) / taken]
    )


def without_lag(curve: Curve, seconds: float) -> Curve:
    """The nominal angle is the smooth channel, so it is the one that is moved in time."""
    assert curve.time is not None
    shifts = []
    for start, end in pairwise([0, *curve.restarts, curve.angle.size]):
        time, angle = curve.time[start:end], curve.angle[start:end]
        at = np.clip(time, time[0] - min(seconds, 0), time[-1] - max(seconds, 0))
        shifts.append(np.interp(at + seconds, time, angle) - np.interp(at, time, angle))
    shift = np.concatenate(shifts)
    return replace(curve, angle=curve.angle + shift, error=curve.error - shift)


def lag_notes(lag: Lag, removed: float, values: Mapping[str | Fraction, Estimate]) -> Iterator[str]:
    """What was taken out, or else how much lag would explain each figure that a lag could make."""
    if removed:
        yield say(
            "One channel lags the other by {lag:.3g} ms. That was fitted from the speeds, and removed.",
            lag=1e3 * abs(removed),
        )
    elif not lag.several_speeds and (lag.speed or lag.ripple):
        for name, size in ((name, one.value) for name, one in values.items() if one.value):
            rate = 2 * lag.speed * (name == "lost_motion") if isinstance(name, str) else lag.ripple.get(float(name), 0)
            most = min(NOTED_UP_TO_S / 10, abs(lag.seconds) + COVERAGE * lag.error)
            if size < rate * (NOTED_UP_TO_S if isinstance(name, str) else most):
                what = say("the lost motion") if isinstance(name, str) else say("order {order:.5g}", order=float(name))
                yield say(
                    "A lag of {lag:.3g} ms between the channels would explain {what}. "
                    "Runs at two speeds would show it.",
                    lag=1e3 * size / rate,
                    what=what,
                )
