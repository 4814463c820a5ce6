"""Find where a record turns back or jumps, so that it can be cut into stretches that move one way."""

import math

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.coverage import GAP_STEPS, WHOLE

# Callers refuse a record that turns back more often than this: its column is probably no position.
MAX_REVERSALS = 2000

# Radians. A shorter step is never a jump, since a turn that lacks this much still counts as a whole one.
MIN_JUMP = (1 - WHOLE) * math.tau
# Steps. An angle that moves fewer times than this has no usual step to compare a jump with.
MIN_MOVES = 8
# A shaft stands if it moves by less than this share of the step that it usually makes when the other one moves.
STANDS_WITHIN = 0.1


def turning_points(position: Array, threshold: float) -> list[int]:
    """The first row, each row from which `position` turns back by more than `threshold`, and the last row.

    Between two neighbours in the list the position moves one way, but for wobbles of up to `threshold`, which is in
    the position's unit. Where it rests at an extreme, the first row of the rest is given.

    >>> turning_points(np.array([0, 2, 1.9, 4, 1, -3, 0]), threshold=0.5)
    [0, 3, 5, 6]
    """
    last_row = position.size - 1
    steps = np.diff(position)
    moves = np.flatnonzero(steps)
    rising = steps[moves] > 0
    local_extremes = moves[:-1][rising[1:] != rising[:-1]] + 1
    candidates = [*local_extremes.tolist(), last_row]

    points = [0]
    direction = 0  # 1 or −1, once the position has left its start by more than the threshold
    extreme_row = 0
    extreme = float(position[0])
    for row, value in zip(candidates, position[candidates].tolist(), strict=True):
        if direction == 0:
            if abs(value - extreme) > threshold:
                direction = 1 if value > extreme else -1
                extreme_row, extreme = row, value
        elif (value - extreme) * direction > 0:
            extreme_row, extreme = row, value
        elif (extreme - value) * direction > threshold:
            points.append(extreme_row)
            direction = -direction
            extreme_row, extreme = row, value
    return [*points, last_row]


def angle_jumps(angle: Array) -> Indices:
    """The rows that an angle, in radians, reaches by a jump: over 20 median steps, and over 0.5 % of a turn.

    >>> angle_jumps(np.r_[0:1:0.01, 0:1:0.01]).tolist()
    [100]
    """
    steps = np.abs(np.diff(angle))
    moves = steps[steps > 0]
    if moves.size < MIN_MOVES:
        return np.empty(0, dtype=np.intp)
    usual_step = float(np.median(moves))
    return 1 + np.flatnonzero(steps > max(GAP_STEPS * usual_step, MIN_JUMP))


def change_rows(values: Array) -> Indices:
    """The first row of each stretch of equal values.

    >>> change_rows(np.array([5.0, 5, 6, 6, 6, 5])).tolist()
    [0, 2, 5]
    """
    return np.flatnonzero(np.diff(values, prepend=np.inf))


def first_rows_of_stops(angle: Array, other_shaft: Array) -> np.ndarray:
    """A mask of all rows but those that repeat a stop, in which `angle` keeps its value while the other shaft stands.

    Rows in which the other shaft moves on are no stop: there the angle's encoder is coarse, or was not read again.

    >>> first_rows_of_stops(np.array([0.0, 0, 5, 5, 9, 9]), np.array([0.0, 0.01, 1, 1.5, 2, 2.01])).tolist()
    [True, False, True, True, True, False]
    """
    moves = np.diff(angle) != 0
    if moves.all() or not moves.any():
        return np.ones(angle.size, dtype=bool)
    other_steps = np.abs(np.diff(other_shaft))
    return np.append(True, moves | (other_steps > STANDS_WITHIN * np.median(other_steps[moves])))
