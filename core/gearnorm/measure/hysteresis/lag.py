"""How late the torque's channel is. A late torque narrows a loop, so a pass must allow for it.

No passive drive turns back before its load does. So an angle that turns first shows a lag between the channels.
At each turn, each channel is fitted by two straight lines that meet in a corner or, if the load is a sine, by two half
parabolas that meet in their crest. The lag is the stand's, so the turns share it, and their misfits are summed for each
lag that is tried: its profile likelihood.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.smoothing import block_means

# A turn is fitted over this share of a sweep to each side, and over no fewer readings than the second figure.
TURN_SHARE = 0.06
MIN_TURN_READINGS = 3
# With fewer readings in a sweep, those would reach into the play, so the readings are compared one by one.
MIN_SWEEP_READINGS = 20
# The angle has then turned back if it returns by this share of its mean step, which is far beyond its noise.
TURNED_BACK_SHARE = 0.1
# A turn with more readings than this to each side is first averaged in blocks.
MAX_TURN_READINGS = 60
# Rows. Corners are tried so far apart, since the load may turn between two readings.
CORNER_STEP = 0.5
# The first so many turns show the lag.
MAX_TURNS = 6
# A lag must lower the sum of squares by this many variances: four standard errors.
SIGNIFICANT = 16
# No fit is taken to be closer than this share of its channel's movement, which is the rounding of arithmetic.
NEGLIGIBLE = 1e-9
# The power of the distance from a turn by which each kind of load falls off.
RAMP = 1
SINE = 2


class Lag(NamedTuple):
    """By how much the torque trails the angle on a ramp, in N·m."""

    likeliest_nm: float = 0
    most_nm: float = 0


NO_LAG = Lag()


def torque_lag(torque: Array, angle: Array, reversals: Sequence[int]) -> Lag:
    """It is 0 if the turns show no lag."""
    turns = reversals[1:-1][:MAX_TURNS]
    sweep_readings = np.diff(reversals[: MAX_TURNS + 2])
    if np.median(sweep_readings) < MIN_SWEEP_READINGS:
        return _lag_of_sparse_turns(torque, angle, reversals[: MAX_TURNS + 2])
    half_width = max(int(TURN_SHARE * np.median(sweep_readings)), MIN_TURN_READINGS)
    block = 1 + half_width // MAX_TURN_READINGS

    # The first and the last sweep of a record may be parts of one.
    longest = int(np.argmax(sweep_readings))
    power = SINE if _is_sine(torque[reversals[longest] : reversals[longest + 1] + 1]) else RAMP
    profiles = []
    rates_nm = []
    for before, turn, after in zip(reversals, turns, reversals[2:], strict=False):
        if half_width > min(turn - before, after - turn):
            continue
        rows = slice(turn - half_width, turn + half_width + 1)
        of_torque = _corner_misfits(block_means(torque[rows], block), power)
        of_angle = _corner_misfits(block_means(angle[rows], block), power)
        if of_torque is not None and of_angle is not None:
            # For each lag in steps of the corner, from 0 up, the least misfit of two corners that lie so far apart.
            profiles.append([np.min(of_torque[lag:] + of_angle[: of_angle.size - lag]) for lag in range(of_angle.size)])
            mean_rate_nm = CORNER_STEP * block * abs(torque[turn] - torque[before]) / (turn - before)
            # A sine crosses zero at π/2 times its mean rate.
            rates_nm.append(mean_rate_nm * np.pi / 2 if power == SINE else mean_rate_nm)
    if not profiles:
        return NO_LAG

    profile = np.sum(profiles, axis=0)
    if profile[0] - profile.min() <= SIGNIFICANT:
        return NO_LAG
    longest_lag = np.flatnonzero(profile <= profile.min() + INTERVAL_SIGMAS**2)[-1]
    rate_nm = float(np.median(rates_nm))
    # The lag need not be a whole number of steps.
    return Lag(int(np.argmin(profile)) * rate_nm, (int(longest_lag) + 0.5) * rate_nm)


def _is_sine(sweep: Array) -> bool:
    """Whether a sweep of torque, from one turn to the next, is more like half a cosine than like a straight line."""
    progress = np.linspace(0, 1, sweep.size)
    like_sine, like_ramp = np.abs(np.corrcoef([sweep, np.cos(np.pi * progress), progress])[0, 1:])
    return bool(like_sine > like_ramp)


def _lag_of_sparse_turns(torque: Array, angle: Array, reversals: Sequence[int]) -> Lag:
    """The most that the torque goes on in a sweep after the angle has turned back."""
    lag_nm = 0.0
    for start, end in pairwise(reversals):
        advance = np.sign(angle[end] - angle[start]) * angle[start : end + 1]
        furthest = int(np.argmax(advance))
        if advance[furthest] - advance[-1] > TURNED_BACK_SHARE * np.ptp(advance) / (end - start):
            lag_nm = max(lag_nm, abs(float(torque[end] - torque[start + furthest])))
    return Lag(lag_nm, lag_nm)


def _corner_misfits(values: Array, power: int) -> Array | None:
    """For a corner at each place between the ends, the sum of squares in variances of the best fit.

    It is None if the values do not turn back, as an angle does not that only stops or creeps on.
    """
    corners = np.arange(1, values.size - 2 + CORNER_STEP, CORNER_STEP)
    from_corner = np.arange(values.size) - corners[:, None]
    from_corner = np.sign(from_corner) * np.abs(from_corner) ** power
    # One design matrix for each corner: a level, the slope before it and the slope after it.
    designs = np.stack([np.ones_like(from_corner), np.minimum(from_corner, 0), np.maximum(from_corner, 0)], axis=-1)
    weights = np.linalg.pinv(designs) @ values
    squares = np.sum((np.einsum("crw,cw->cr", designs, weights) - values) ** 2, axis=1)
    _, before, after = weights[np.argmin(squares)]
    if before * after >= 0 or not np.ptp(values):
        return None
    variance = max(squares.min() / (values.size - 4), (NEGLIGIBLE * np.ptp(values)) ** 2)
    return np.asarray(squares / variance)
