"""A lag between two angle channels adds lag × speed to the error. Take it out, or say what it may have done."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.findings import Name
from gearnorm.signal.noise import INTERVAL_SIGMAS

# Where the lag is neither stated nor shown, a pass allows for one sampling interval, and a fail for this at least.
USUAL_LAG_S = 1e-3
# A note says what lag would explain the lost motion, or a line, if that lag is under these.
NOTED_FOR_LOST_MOTION_S = 0.1
NOTED_FOR_A_LINE_S = 0.01

LAG = say(
    "a lag between the channels may be part of it; state it with {channel_lag}, or record runs at two speeds",
    channel_lag=Option("channel_lag", "TIME"),
)
NO_SPEED = say(
    "a lag between the channels may be part of it, and there is no clock to say how much; give {speed}",
    speed=Option("speed_rpm", "RPM"),
)


@dataclass(frozen=True)
class Lag:
    """`seconds` ± `standard_error` is the fit. The default is a record that cannot lag.

    `step` is the angle from one row to the next. `speed` is the output's mean speed, or 0 if that is not known.
    `ripple` is the amplitude of the speed at each named order, and `speed_range` the range of its changes that can
    reach the error. All of these are in radians and seconds. `stated` is the most that the stand says the lag to be.
    """

    step: float = 0
    speed: float = 0
    seconds: float = 0
    standard_error: float = math.inf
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
        if self.stated is not None:
            against_pass = against_fail = min(self.most_seconds, self.stated)
        elif not self.is_seen:
            likely = max(self.step / self.speed, abs(self.seconds))
            against_pass = min(against_pass, likely)
            against_fail = min(against_fail, max(likely, USUAL_LAG_S))
        return Doubt(more=against_pass * sensitivity, less=against_fail * sensitivity, reason=LAG)

    def doubt_of_lost_motion(self) -> Doubt:
        """A lag adds lag × speed in one direction, and takes as much away in the other."""
        if self.speed:
            return self.doubt(2 * self.speed)
        if self.stated:
            return Doubt(more=math.inf, less=math.inf, reason=NO_SPEED)
        of_one_row = 2 * self.step if self.stated is None else 0
        return Doubt(more=of_one_row, less=of_one_row, reason=LAG)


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
    if lag.standard_error < math.inf or lag.stated is not None:
        return
    for name, estimate in values.items():
        if name == "lost_motion":
            # The speed changes its sign between the directions.
            sensitivity, longest = 2 * lag.speed, NOTED_FOR_LOST_MOTION_S
        elif isinstance(name, str):
            continue
        else:
            sensitivity, longest = lag.ripple.get(float(name), 0), NOTED_FOR_A_LINE_S
        if estimate.value and estimate.value < sensitivity * longest:
            yield say(
                "A lag of {lag:.3g} ms between the channels would explain {what}. Runs at two speeds would show it.",
                lag=1e3 * estimate.value / sensitivity,
                what=say("the lost motion") if isinstance(name, str) else say("order {order:.5g}", order=float(name)),
            )
