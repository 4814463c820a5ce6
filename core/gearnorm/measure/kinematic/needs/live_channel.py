"""A live channel shows the drive all along the record. One that is dead may still have noise."""

import math

import numpy as np

from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kinematic.findings import DirectionFindings

# A line stands out of the noise from this many standard errors. Noise alone gives that in one line of 270,000.
STANDS_OUT_FROM = 5
# The record is looked at in windows of this share of a turn, and of at least so many points.
WINDOW_TURNS = 0.05
MIN_WINDOW_POINTS = 32
# A window is white noise if half the mean square of its steps is its variance, within this factor.
WHITE_WITHIN = 1.6
# The drive has gone from the record where the variance is this many times less than that of its fast lines elsewhere.
FALLS_BY = 50


def doubt_of_life(direction: DirectionFindings) -> Doubt | None:
    reason = _only_noise(direction) or _falls_silent(direction)
    return Doubt(math.inf, reason) if reason else None


def _only_noise(direction: DirectionFindings) -> str | None:
    stands_out = any(line.amplitude > STANDS_OUT_FROM * line.standard_error for line in direction.lines)
    if stands_out or direction.nicks or direction.error.var() > WHITE_WITHIN * direction.noise**2:
        return None
    return say("the error is only noise, with no line of the drive in it; check the sensor and its column")


def _falls_silent(direction: DirectionFindings) -> str | None:
    """Two windows in a row hold only noise, and two in a row elsewhere hold far more than a parabola."""
    points = max(round(WINDOW_TURNS * direction.coverage.points_per_turn), MIN_WINDOW_POINTS)
    count = direction.error.size // points
    if count < 4:
        return None
    windows = direction.error[: count * points].reshape(count, points)
    variances = windows.var(axis=1)
    of_steps = (np.diff(windows) ** 2).mean(axis=1) / 2
    is_white = (variances < WHITE_WITHIN * of_steps) & (of_steps < WHITE_WITHIN * variances)
    silent = np.flatnonzero(is_white[:-1] & is_white[1:])
    if not silent.size:
        return None

    powers = np.vander(np.linspace(-1, 1, points), 3)
    fast = (windows.T - powers @ np.linalg.lstsq(powers, windows.T)[0]).var(axis=0)
    liveliest = np.minimum(fast[:-1], fast[1:]).max()
    silent = silent[FALLS_BY * np.maximum(variances[silent], variances[silent + 1]) < liveliest]
    if not silent.size:
        return None
    return say(
        "from {angle:.0f}° the error is only noise for a while, as if its sensor had stopped; measure again",
        angle=360 * direction.turns[silent[0] * points],
    )
