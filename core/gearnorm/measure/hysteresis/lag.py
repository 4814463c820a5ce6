"""How late the torque's channel is. A late torque narrows a loop, so a pass must allow for it.

No passive drive turns back before its load does. So an angle that turns first shows a lag between the channels.
"""

from collections.abc import Sequence

import numpy as np

from gearnorm.base.arrays import Array, Indices

# A turn is fitted over this share of a sweep to each side, and over no fewer readings than the second figure.
TURN_SHARE = 0.06
MIN_TURN_READINGS = 3
# A lag is the stand's, so the first so many turns show it. In each, at most so many rows are tried as the corner.
MAX_TURNS = 7
TRIED_ROWS = 60
# An earlier turn must lower the sum of squares by this many variances: four standard errors.
SIGNIFICANT = 16


def torque_lag_nm(torque: Array, angle: Array, reversals: Sequence[int]) -> float:
    """By how much the torque trails the angle on a ramp: the median over the turns, or 0 if they show no lag."""
    lags = []
    for before, turn, after in zip(reversals[:MAX_TURNS], reversals[1:], reversals[2:], strict=False):
        half_width = max(int(TURN_SHARE * (turn - before)), MIN_TURN_READINGS)
        if half_width > min(turn - before, after - turn):
            continue
        rows = np.arange(turn - half_width, turn + half_width + 1)
        tried = rows[1 : -1 : 1 + rows.size // TRIED_ROWS]
        of_torque, fitted_torque = _corner_fits(rows, torque[rows], tried)
        of_angle, _ = _corner_fits(rows, angle[rows], tried)
        torque_turn, angle_turn = np.argmin(of_torque), np.argmin(of_angle)
        variance = of_angle[angle_turn] / (rows.size - 4)
        if angle_turn < torque_turn and of_angle[torque_turn] - of_angle[angle_turn] > SIGNIFICANT * variance:
            at_turns = fitted_torque[torque_turn][tried[[angle_turn, torque_turn]] - rows[0]]
            lags.append(float(np.ptp(at_turns)))
        else:
            lags.append(0.0)
    return float(np.median(lags)) if lags else 0.0


def _corner_fits(rows: Indices, values: Array, corners: Indices) -> tuple[Array, list[Array]]:
    """Two straight lines that meet at each of `corners`: their sums of squares, and their fitted values."""
    fits = []
    for corner in corners:
        design = np.column_stack([np.ones(rows.size), rows - corner, np.abs(rows - corner)])
        fits.append(design @ np.linalg.lstsq(design, values, rcond=None)[0])
    return np.sum((np.array(fits) - values) ** 2, axis=1), fits
