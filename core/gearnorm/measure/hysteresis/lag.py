"""How late the torque's channel is. A late torque narrows a loop, so a pass must allow for it.

No passive drive turns back before its load does. So an angle that turns first shows a lag between the channels.
At each turn, each channel is fitted by two straight lines that meet in a corner. The lag is the stand's, so the turns
share it, and their misfits are summed for each lag that is tried: its profile likelihood.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.smoothing import block_means

# A turn is fitted over this share of a sweep to each side, and over no fewer readings than the second figure.
TURN_SHARE = 0.06
MIN_TURN_READINGS = 3
# A turn with more readings than this to each side is first averaged in blocks.
MAX_TURN_READINGS = 60
# The first so many turns show the lag.
MAX_TURNS = 6
# A lag must lower the sum of squares by this many variances: four standard errors.
SIGNIFICANT = 16
# No fit is taken to be closer than this share of its channel's movement, which is the rounding of arithmetic.
NEGLIGIBLE = 1e-9


class Lag(NamedTuple):
    """By how much the torque trails the angle on a ramp, in N·m."""

    likeliest_nm: float = 0
    most_nm: float = 0


NO_LAG = Lag()


def torque_lag(torque: Array, angle: Array, reversals: Sequence[int]) -> Lag:
    """It is 0 if the turns show no lag."""
    turns = reversals[1:-1][:MAX_TURNS]
    sweep_readings = np.diff(reversals[: MAX_TURNS + 2])
    half_width = max(int(TURN_SHARE * np.median(sweep_readings)), MIN_TURN_READINGS)
    block = 1 + half_width // MAX_TURN_READINGS

    profiles = []
    rates_nm = []
    for before, turn, after in zip(reversals, turns, reversals[2:], strict=False):
        if half_width > min(turn - before, after - turn):
            continue
        rows = slice(turn - half_width, turn + half_width + 1)
        of_torque = _corner_misfits(block_means(torque[rows], block))
        of_angle = _corner_misfits(block_means(angle[rows], block))
        if of_torque is not None and of_angle is not None:
            # For each lag in blocks, from 0 up, the least misfit of two corners that lie so far apart.
            profiles.append([np.min(of_torque[lag:] + of_angle[: of_angle.size - lag]) for lag in range(of_angle.size)])
            rates_nm.append(block * abs(torque[turn] - torque[before]) / (turn - before))
    if not profiles:
        return NO_LAG

    profile = np.sum(profiles, axis=0)
    if profile[0] - profile.min() <= SIGNIFICANT:
        return NO_LAG
    longest_lag = np.flatnonzero(profile <= profile.min() + INTERVAL_SIGMAS**2)[-1]
    rate_nm = float(np.median(rates_nm))
    # The lag need not be a whole number of rows.
    return Lag(int(np.argmin(profile)) * rate_nm, (int(longest_lag) + 0.5) * rate_nm)


def _corner_misfits(values: Array) -> Array | None:
    """For a corner at each inner row, the sum of squares in variances of the best fit.

    It is None if the values do not turn back, as an angle does not that only stops or creeps on.
    """
    rows = np.arange(values.size)
    slopes = []
    squares = []
    for corner in rows[1:-1]:
        design = np.column_stack([np.ones(rows.size), np.minimum(rows - corner, 0), np.maximum(rows - corner, 0)])
        weights = np.linalg.lstsq(design, values, rcond=None)[0]
        slopes.append(weights[1:])
        squares.append(np.sum((design @ weights - values) ** 2))
    before, after = slopes[int(np.argmin(squares))]
    if before * after >= 0 or not np.ptp(values):
        return None
    variance = max(min(squares) / (values.size - 4), (NEGLIGIBLE * np.ptp(values)) ** 2)
    return np.asarray(np.array(squares) / variance)
